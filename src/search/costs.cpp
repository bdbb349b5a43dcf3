// The search for the hints of a `ratio` or a `private`. Shifts that survive test runs get invariants from Houdini.
#include "couplet/derive/ratios.hpp"
#include "couplet/support/text.hpp"

#include "led_runs.hpp"

namespace couplet::search {
namespace {

constexpr std::size_t rounds_of_houdini = 150;

/// The same theorem, with another `eps` or weight.
lang::Coupling at_cost(lang::Coupling coupling, const Term& bound, bool is_weight) {
  auto& ratio = std::get<lang::conclude::Ratio>(coupling.conclusions[0].form);
  ratio.eps = is_weight ? Term() : bound;
  ratio.weight = is_weight ? bound : lang::apply(Op::Exp, {bound});
  return coupling;
}

class CostSearch {
 public:
  explicit CostSearch(const Problem& problem)
      : problem_(problem),
        written_(hints_of(problem.coupling)),
        draws_(guess_shifts(problem, written_)),
        instances_(test_instances(problem)) {}

  /// Nothing if no hints do better than the user's own.
  std::optional<Attempt> run() {
    for (std::size_t cases = 0; cases <= draws_.size() && !proved_; ++cases) choose(written_, 0, cases);
    if (proved_) return follow(problem_, *proved_, most_failures);
    notes.push_back("the search tried " + counted(tried_, "coupling"));
    if (std::optional<Attempt> dear = at_its_cost()) return dear;
    notes.emplace_back(
        attempts_ > 0 ? "the claim survived test runs, so an `invariant` is most likely missing"
        : dear_.empty()
            ? "under no coupling that was tried did test runs end with equal outputs; if the claim is true, "
              "say how the draws relate with `couple x by fun s -> ...`"
            : "under each coupling that was tried, some test run cost more than this or ended with another output");
    if (!closest_) return std::nullopt;
    // With what is inductive, the errors are about what really stands in the way.
    std::size_t rounds_left = rounds_of_houdini;
    Houdini houdini(problem_, closest_->first, rounds_left);
    houdini.keep_inductive(closest_->second);
    return follow(problem_, houdini.completed(closest_->second), most_failures);
  }

  std::vector<std::string> notes;

 private:
  /// Goes through the couplings in which just `cases` of the draws from this one on are shifted by cases.
  void choose(const Hints& hints, std::size_t draw, std::size_t cases) {
    constexpr std::size_t most_work = 3'000'000;
    constexpr std::size_t most_attempts = 4;
    if (proved_ || work_ > most_work || attempts_ >= most_attempts || cases > draws_.size() - draw) return;
    if (draw == draws_.size()) return test(hints);
    for (std::size_t i = 0; i < (cases > 0 ? draws_[draw].choices.size() : draws_[draw].plain); ++i) {
      Hints more = hints;
      append(more.draws, draws_[draw].choices[i]);
      choose(more, draw + 1, cases - (i < draws_[draw].plain ? 0 : 1));
    }
  }

  void test(const Hints& hints) try {
    constexpr std::size_t work_of_aligning = 300;
    ++tried_;
    const Alignment product = align(problem_, hints);
    // A cost that depends on the sample may be less than the runs make it, so the user's own maps are always tried.
    const bool is_own = hints.draws.size() == written_.draws.size();
    LedRuns runs = run_led(problem_, hints, product, instances_, !is_own);
    work_ += work_of_aligning + runs.steps;
    if (!runs.agree) return;
    if (runs.excess > 0) dear_.push_back(hints);
    if (runs.excess > 0 && !(is_own && !has_loop(problem_.coupling.programs.left->body))) return;
    attempts_ += runs.excess > 0 ? 0 : 1;
    const Candidates candidates = guess_led_invariants(problem_, hints, product, runs);
    if (!closest_) closest_ = {hints, candidates};
    proved_ = completed(problem_, hints, candidates);
  } catch (const InputError&) {
    // The guessed hints do not fit the programs.
  }

  static std::optional<Hints> completed(const Problem& problem, const Hints& hints, Candidates candidates) {
    std::size_t rounds_left = rounds_of_houdini;
    Houdini houdini(problem, hints, rounds_left);
    if (!houdini.prune(candidates, false)) return std::nullopt;
    rounds_left = rounds_of_houdini;
    if (problem.is_read) houdini.minimize(candidates);
    return houdini.completed(candidates);
  }

  /// The integers that may count the payments of a whole run.
  [[nodiscard]] Terms limits_of_loops() const {
    const lang::Program& program = *problem_.coupling.programs.left;
    const Terms inputs =
        filtered(program.inputs, [&](const Term& each) { return !contains(written_by(program.body), each); });
    Terms found;
    for (const lang::StatementPtr& loop : statements_of<form::While>(program.body)) {
      for (const Term& test : atoms_of(loop->guard())) {
        for (const Term& each : lang::is_comparison(test.op()) ? test.args() : Terms()) {
          if (each.type().is(Kind::Int) && !each.is(Op::Literal) && reads_only(each, inputs))
            add_unique(found, on_side(each, Side::Left));
        }
      }
    }
    return found;
  }

  /// The cheapest coupling under which the outputs agree, if a proof shows what it costs. Only the last step of
  /// that proof then fails.
  std::optional<Attempt> at_its_cost() {
    constexpr std::size_t most_compared = 40;
    std::optional<std::pair<Hints, LedRuns>> best;
    for (Hints hints : slice(dear_, 0, std::min(dear_.size(), most_compared))) {
      std::erase_if(hints.loops, [](const lang::LoopHint& each) {
        return each.loops.left == each.loops.right && !each.advances();
      });
      LedRuns runs = run_led(problem_, hints, align(problem_, hints), instances_, false);
      if (runs.agree && (!best || runs.excess < best->second.excess)) best = {std::move(hints), std::move(runs)};
    }
    if (!best) return std::nullopt;
    const Hints& hints = best->first;
    const LedRuns& runs = best->second;
    const Candidates candidates = guess_led_invariants(problem_, hints, align(problem_, hints), runs);
    const bool is_weight = is_multiplied(problem_, runs);
    for (const Term& bound : fit_costs(problem_, runs, mapped(runs.ends, [](const Reached& each) { return &each; }),
                                       limits_of_loops())) {
      const lang::Coupling coupling = at_cost(problem_.coupling, bound, is_weight);
      const lang::Coupling theorem = at_cost(problem_.theorem(), bound, is_weight);
      Problem dearer = problem_.about(coupling);
      dearer.stated = &theorem;
      const std::optional<Hints> found = completed(dearer, hints, candidates);
      if (!found || !follow(dearer, *found, 1).checked.proved()) continue;
      const bool is_ratio = is_weight || !problem_.coupling.ratio()->eps;
      notes.push_back(fmt::format("the cheapest coupling that it found {} `{}`, and is proved with that",
                                  is_ratio ? "has the ratio" : "costs",
                                  to_string(is_ratio && !is_weight ? lang::apply(Op::Exp, {bound}) : bound)));
      const auto has_invariants = [](const lang::LoopHint& each) { return !each.invariants.empty(); };
      if (std::ranges::any_of(written_.loops, has_invariants)) return follow(problem_, written_, most_failures);
      return follow(problem_, *found, most_failures);
    }
    return std::nullopt;
  }

  const Problem& problem_;
  const Hints& written_;
  std::vector<Shifts> draws_;
  std::vector<exact::Instance> instances_;
  std::optional<Hints> proved_;
  /// The first hints that survived the test runs, with their candidates.
  std::optional<std::pair<Hints, Candidates>> closest_;
  /// The couplings under which a run cost too much before any was seen to disagree.
  std::vector<Hints> dear_;
  std::size_t work_ = 0;
  std::size_t tried_ = 0;
  std::size_t attempts_ = 0;
};

}  // namespace

Attempt by_costs(const Problem& problem, bool infer) {
  const Hints& hints = hints_of(problem.coupling);
  const bool compares = has_listed_laws(problem.coupling) && problem.stated == nullptr && !hints.ratio.value().rare;
  const bool by_laws_first = compares && hints.empty();
  Attempt first = by_laws_first ? compare_laws(problem, most_failures) : follow(problem, hints, most_failures);
  if (first.checked.proved() || (!infer && !by_laws_first)) return first;
  if (compares) {
    Attempt second = by_laws_first ? follow(problem, hints, 1) : compare_laws(problem, 1);
    if (second.checked.proved()) return second;
  }
  if (!infer || by_laws_first) return first;
  CostSearch search(problem);
  Attempt attempt = search.run().value_or(std::move(first));
  if (!attempt.checked.proved()) attempt.search_notes = search.notes;
  return attempt;
}

}  // namespace couplet::search
