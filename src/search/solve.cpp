// Proves a claim by solving for its hints: the potentials, why the loops end, and the limit for optional stopping.
#include "couplet/derive/derive.hpp"
#include "couplet/derive/potentials.hpp"
#include "couplet/prover/terms.hpp"
#include "couplet/surface/print.hpp"

#include "state_graph.hpp"
#include "templates.hpp"

namespace couplet::search {
namespace {

using Range = lang::VariantHint::Range;
using Solved = std::vector<std::pair<Goal, Solution>>;

/// The forms in which a claim may be proved, from the plainest.
std::vector<lang::Coupling> forms_of(const lang::Coupling& claim) {
  const Hints& hints = hints_of(claim);
  if (hints.fading() != nullptr) return {claim.with_fading()};
  const auto signs = [](const lang::Coupling& each) {
    return std::ranges::count_if(each.measures(), &lang::Measure::is_signed);
  };
  std::vector<lang::Coupling> forms = {claim.with_any_sign(true), claim.with_any_sign()};
  if (signs(forms[0]) == signs(forms[1]) || (hints.stopping && signs(forms[0]) == 0)) forms.erase(forms.begin());
  const Block loops = statements_of<form::While>(claim.programs.left->body);
  if (!claim.is_partial() && claim.with_fading().is_partial() && !hints.stopping && loops.size() == 1 &&
      contains(claim.programs.left->body, loops[0]))
    forms.push_back(claim.with_fading());
  return forms;
}

class Solver {
 public:
  Solver(const Problem& problem, std::vector<std::string>& notes)
      : problem_(problem),
        machine_(problem.coupling),
        written_(hints_of(problem.coupling)),
        notes_(notes),
        forms_(forms_of(problem.coupling)) {}

  std::optional<Attempt> by_chain(std::size_t most) try {
    if (has_potentials()) return std::nullopt;
    const std::vector<StateGraph> graphs = graphs_within(most);
    has_chain = !graphs.empty();
    for (const lang::Coupling& form : has_chain ? forms_ : std::vector<lang::Coupling>()) {
      std::optional<Setup> setup = solve_chain(problem_.about(form), machine_, graphs);
      // These hints are exact, so they get the prover's full effort at once.
      if (auto attempt = setup ? prove_with(form, setup->hints, setup->plain, true) : std::nullopt) return attempt;
    }
    return std::nullopt;
  } catch (const exact::GaveUp&) {
    return std::nullopt;
  } catch (const exact::ImproperDraw&) {
    return std::nullopt;
  }

  std::optional<Attempt> by_templates() {
    sample();
    for (const lang::Coupling& form : forms_) {
      Hints hints = written_;
      Solved solved;
      if (!add_potentials(form, hints, solved)) continue;
      if (auto attempt = with_endings(form, hints, solved)) return attempt;
    }
    return std::nullopt;
  }

  bool has_chain = false;
  /// The first hints that fit the samples and were not proved.
  std::vector<std::string> near_miss;

 private:
  [[nodiscard]] lang::Clause inferred(const Term& term) const { return {term, problem_.coupling.span, true}; }
  [[nodiscard]] std::span<const Machine::Stop> loops() const { return std::span(machine_.stops).subspan(1); }
  lang::LoopHint& hint_at(Hints& hints, std::size_t stop) const {
    return hints.at(machine_.stops[stop].label(), problem_.coupling.span);
  }
  [[nodiscard]] bool has_potentials() const {
    return std::ranges::any_of(written_.loops, [](const lang::LoopHint& each) { return !each.potentials.empty(); });
  }

  /// A count that is both averaged and compared with a number has few states for each use, but not for both.
  [[nodiscard]] std::vector<StateGraph> graphs_within(std::size_t most) const {
    const Terms all = mapped(goals_of(problem_.coupling.with_any_sign()), std::mem_fn(&Goal::value));
    if (std::optional<StateGraph> graph = explore(problem_, machine_, all, most)) return {std::move(*graph)};
    const auto is_chance = [](const Term& each) { return each.is(Op::If); };
    std::vector<StateGraph> graphs;
    for (const Terms& some : {filtered(all, std::not_fn(is_chance)), filtered(all, is_chance)}) {
      std::optional<StateGraph> graph =
          some.empty() || some == all ? std::nullopt : explore(problem_, machine_, some, most);
      if (!graph) return {};
      graphs.push_back(std::move(*graph));
    }
    return graphs;
  }

  std::optional<Attempt> prove_with(const lang::Coupling& form, const Hints& hints, Candidates candidates,
                                    bool is_exact = false) try {
    constexpr std::size_t rounds = 400;
    const Problem problem = problem_.about(form);
    std::size_t rounds_left = rounds;
    Houdini houdini(problem, hints, rounds_left);
    if (is_exact) {
      if (!candidates.empty()) houdini.keep_inductive(candidates);
    } else if (houdini.prune(candidates, false)) {
      houdini.minimize(candidates);
    } else {
      if (near_miss.empty()) near_miss = inferred_lines(hints, form, problem.spec);
      return std::nullopt;
    }
    Attempt attempt = follow(problem, houdini.completed(candidates), 1);
    return attempt.checked.proved() ? std::optional(std::move(attempt)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }

  /// Finds the invariants that test runs suggest, and then states that meet them.
  void sample() {
    constexpr std::size_t rounds = 150;
    const Problem problem = problem_.about(forms_[0]);
    instances_ = test_instances(problem);
    aligned_ = align(problem, written_);
    trace_ = simulate(problem, written_, aligned_, instances_, true);
    for (const Machine::Stop& loop : loops()) {
      const Stage* stage = stage_of(loop);
      for (const Term& each :
           stage == nullptr ? Terms() : guess_invariants(problem, written_, *stage, trace_.at(loop.label())).plain)
        candidates_.push_back({loop.label(), each});
    }
    std::size_t rounds_left = rounds;
    Houdini houdini(problem, written_, rounds_left);
    houdini.keep_inductive(candidates_);
    const kernel::Derivation derivation =
        build_derivation(problem, houdini.completed(candidates_), aligned_, Midpoints::BriefWhereNeeded).derivation;
    const kernel::Proof proof = apply_rules(derivation, forms_[0]);
    std::vector<Terms> known(machine_.stops.size(), {lang::boolean(false)});
    known[0] = proof.pre;
    add_known(proof, known);
    samples_.emplace(problem, machine_, known, trace_, instances_);
  }

  /// Where a loop is reached in several ways, only what holds in each is known.
  void add_known(const kernel::Proof& proof, std::vector<Terms>& known) const {
    for (const kernel::Proof& premise : proof.premises) add_known(premise, known);
    for (std::size_t stop = 1; proof.step->invariant() != nullptr && stop < known.size(); ++stop) {
      if (proof.code.left.at(0)->label != machine_.stops[stop].source->label) continue;
      const Terms here = terms_of(*proof.step->invariant());
      known[stop] = known[stop] == Terms{lang::boolean(false)}
                        ? here
                        : filtered(known[stop], [&](const Term& each) { return contains(here, each); });
    }
  }

  [[nodiscard]] const Stage* stage_of(const Machine::Stop& loop) const {
    const Stage* found = nullptr;
    for_each_stage(aligned_, [&](const Stage& each) {
      if (found == nullptr && each.is(Stage::Kind::Loop) && each.loops == loop.label()) found = &each;
    });
    return found;
  }

  /// The user's potentials for the goal in this place, if each loop has some.
  std::optional<Solution> written_for(std::size_t place) {
    Solution potentials(1);
    for (const Machine::Stop& loop : loops()) {
      const lang::LoopHint* hint = written_.find(loop.label());
      if (hint == nullptr || hint->potentials.empty() || stage_of(loop) == nullptr) return std::nullopt;
      potentials.push_back(
          expanded(hint->potentials[std::min(place, hint->potentials.size() - 1)], *stage_of(loop)).value);
    }
    return potentials;
  }

  bool add_potentials(const lang::Coupling& form, Hints& hints, Solved& solved) {
    for (const Goal& goal : goals_of(form)) {
      // A law has a potential by default, and the samples have no value for its outcome.
      if (goal.name.empty()) continue;
      if (const std::optional<Solution> given = written_for(solved.size())) {
        solved.emplace_back(goal, *given);
        continue;
      }
      const std::optional<Fitted>& fitted = fit_once(goal);
      // With no sign, a potential says nothing unless optional stopping applies, and where a run may not end it
      // does not.
      const bool is_sure = goal.relation == Op::AtMost || !trace_.cut_short;
      if (fitted && !fitted->gives_bound && notes_.empty() && is_sure) note_best(goal, fitted->potentials);
      if (!fitted || !fitted->gives_bound) return false;
      solved.emplace_back(goal, fitted->potentials);
      for (std::size_t stop = 1; stop < machine_.stops.size(); ++stop)
        hint_at(hints, stop).potentials.push_back({inferred(fitted->potentials[stop])});
    }
    return true;
  }

  const std::optional<Fitted>& fit_once(const Goal& goal) {
    const Term key = lang::tuple({goal.value, goal.bound ? goal.bound : goal.value,
                                  lang::integer(static_cast<int>(goal.relation)), lang::boolean(goal.is_signed),
                                  lang::boolean(goal.counts_rounds())});
    const auto [place, is_new] = fitted_.try_emplace(key);
    if (is_new) place->second = fit(problem_, machine_, *samples_, goal);
    return place->second;
  }

  void note_best(const Goal& goal, const Solution& potentials) {
    const auto text = [&](const Term& term) { return as_written(problem_.coupling, to_string(term)); };
    const char* relation = goal.relation == Op::AtMost ? "<=" : goal.relation == Op::AtLeast ? ">=" : "=";
    const Term mean = lang::simplify(machine_.calculus(goal, potentials).whole().mean);
    const bool is_named = potentials.size() == 2 && potentials[1] != mean;
    // With a sign, only the start is missing from a proof. Otherwise optional stopping is too.
    notes_.push_back(fmt::format(
        "the best potential that was found{} {} `{} {} {}`", is_named ? ", `" + text(potentials[1]) + "`," : "",
        goal.is_signed || goal.relation != Op::AtMost ? "would give" : "proves", goal.name, relation, text(mean)));
  }

  /// A variant among the distances to the exit, for which each sample in which the loop runs passes a test.
  Term variant_with(std::size_t stop,
                    const std::function<bool(const Term&, const Samples::Sample&, const Rational&)>& passes) {
    for (const Term& each : joined(distances_to_exit(machine_.stops[stop].guard), {lang::integer(1)})) {
      const bool fits = std::ranges::all_of(samples_->all, [&](const Samples::Sample& sample) {
        const Rational* before = samples_->points[sample.point].stop == stop && sample.runs
                                     ? samples_->value(each, sample.point)
                                     : nullptr;
        return before == nullptr || (*before >= 1 && passes(each, sample, *before));
      });
      if (fits) return each;
    }
    return {};
  }

  /// The variant after a round, with 0 for it once the loop stops.
  [[nodiscard]] Rational after(const Term& variant, std::size_t point) {
    const Term& guard = machine_.stops[samples_->points[point].stop].guard;
    const Rational* value = samples_->value(lang::apply(Op::If, {guard, variant, lang::integer(0)}), point);
    return value != nullptr ? *value : Rational(0);
  }

  std::optional<lang::VariantHint> variant_for(std::size_t stop, std::optional<Range> range) {
    const Machine::Stop& loop = machine_.stops[stop];
    const Span& span = problem_.coupling.span;
    if (range == Range::Fixed)
      return stage_of(loop) == nullptr
                 ? std::nullopt
                 : guess_variant(problem_, *stage_of(loop), Side::Left, trace_.at(loop.label()),
                                 joined(problem_.facts, samples_->known[stop]));
    if (has_loop(loop.source->body())) return std::nullopt;
    const Term variant =
        variant_with(stop, [&](const Term& each, const Samples::Sample& sample, const Rational& before) {
          Rational mean = 0;
          std::size_t falls = 0;
          for (const auto& [point, chance] : sample.next) {
            mean += chance * after(each, point);
            const Rational* value = samples_->value(each, point);
            falls += (range ? after(each, point) < before : value != nullptr && *value < before) ? 1 : 0;
          }
          if (!range) return falls == sample.next.size();
          return (falls > 0 || samples_->has_tails) && (range == Range::Fading || mean <= before);
        });
    if (!variant) return std::nullopt;
    return {{variant, span, true, range ? lang::any_level() : Term(), {}, range.value_or(Range::Fixed)}};
  }

  /// Gives each loop that has no way to end yet a variant of this range, or with none a plain one.
  bool add_variants(Hints& hints, std::optional<Range> range) {
    bool are_all_there = true;
    for (std::size_t stop = 1; stop < machine_.stops.size(); ++stop) {
      lang::LoopHint& hint = hint_at(hints, stop);
      if (hint.variant || hint.rounds.term || machine_.stops[stop].source->is_counted()) continue;
      hint.variant = variant_for(stop, range);
      are_all_there = are_all_there && hint.variant;
    }
    return are_all_there;
  }

  bool add_rounds(Hints& hints) {
    const auto has_rounds = [&](const Machine::Stop& loop) {
      const lang::LoopHint* hint = hints.find(loop.label());
      return (hint != nullptr && hint->rounds.term) || (loops().size() == 1 && loop.source->is_counted());
    };
    if (std::ranges::all_of(loops(), has_rounds)) return true;
    const std::optional<Fitted>& fitted = fit_once({lang::real(0)});
    for (std::size_t stop = 1; fitted && stop < machine_.stops.size(); ++stop) {
      if (!hint_at(hints, stop).rounds.term) hint_at(hints, stop).rounds = inferred(fitted->potentials[stop]);
    }
    return fitted.has_value();
  }

  std::optional<Attempt> with_limit(const lang::Coupling& form, Hints hints, const Solved& solved) {
    const auto is_plain = [&](const Machine::Stop& loop) {
      const lang::LoopHint* hint = hints.find(loop.label());
      return hint != nullptr && hint->variant ? !hint->variant->ceiling : loop.source->is_counted();
    };
    if (std::ranges::none_of(form.measures(), &lang::Measure::is_signed) ||
        (!hints.stopping && std::ranges::all_of(loops(), is_plain) && !samples_->has_tails))
      return prove_with(form, hints, candidates_);
    if (hints.stopping)
      return !hints.stopping->is_on_moves || add_rounds(hints) ? prove_with(form, hints, candidates_)
                                                               : std::nullopt;
    std::vector<std::pair<Term, bool>> tried;
    for (const Room room : {Room::None, Room::Twice, Room::Products}) {
      for (const bool on_moves : {false, true}) {
        Hints limited = hints;
        const Term limit = fit_limit(machine_, *samples_, solved, on_moves, room);
        if (!limit || !add_unique(tried, {limit, on_moves}) || (on_moves && !add_rounds(limited))) continue;
        limited.stopping = {inferred(limit), on_moves};
        if (auto attempt = prove_with(form, limited, candidates_)) return attempt;
      }
    }
    return std::nullopt;
  }

  std::optional<Attempt> with_fading(const lang::Coupling& form, Hints hints, const Solved& solved) {
    std::optional<lang::VariantHint>& variant = hint_at(hints, 1).variant;
    if (variant) return prove_with(form, hints, candidates_);
    variant = variant_for(1, Range::Fading);
    if (!variant) return std::nullopt;
    // `k * r ^ k` stays below `1 / (1 - r)`.
    for (const Term& power : prover::ground_terms(without_first(solved.at(0).second, 1),
                                                  [](const Term& each) { return each.is(Op::Power); })) {
      variant->ceiling =
          lang::simplify(lang::apply(Op::Divide, {lang::real(1), minus(lang::real(1), power.arg(0))}));
      if (auto attempt = prove_with(form, hints, candidates_)) return attempt;
    }
    std::vector<std::pair<std::size_t, Rational>> needs;
    for (const auto& [goal, potentials] : solved) {
      for (const Samples::Sample& sample : samples_->all) {
        const Rational* size = sample.runs && goal.relation != Op::AtMost
                                   ? samples_->value(times(as_real(variant->term), potentials[1]), sample.point)
                                   : nullptr;
        if (size != nullptr) needs.emplace_back(sample.point, *size);
      }
    }
    variant->ceiling = limit_above(machine_, *samples_, needs);
    return variant->ceiling ? prove_with(form, hints, candidates_) : std::nullopt;
  }

  std::optional<Attempt> with_endings(const lang::Coupling& form, Hints hints, const Solved& solved) {
    if (std::ranges::any_of(form.measures(), &lang::Measure::fades)) return with_fading(form, hints, solved);
    if (form.is_partial() || add_variants(hints, {})) return with_limit(form, hints, solved);
    if (Hints counted = hints; add_rounds(counted)) {
      if (auto attempt = with_limit(form, counted, solved)) return attempt;
    }
    if (!add_variants(hints, Range::Fixed) && !add_variants(hints, Range::Unbounded)) return std::nullopt;
    return with_limit(form, hints, solved);
  }

  const Problem& problem_;
  Machine machine_;
  const Hints& written_;
  std::vector<std::string>& notes_;
  std::vector<lang::Coupling> forms_;
  std::vector<exact::Instance> instances_;
  Alignment aligned_;
  Trace trace_;
  Candidates candidates_;
  std::optional<Samples> samples_;
  std::unordered_map<Term, std::optional<Fitted>> fitted_;
};

}  // namespace

bool may_be_solved(const lang::Coupling& claim) {
  const Hints& hints = hints_of(claim);
  return claim.is_claim() && has_loop(claim.programs.left->body) && hints.laws.empty() && hints.unrolls.empty() &&
         std::ranges::none_of(claim.with_any_sign().conclusions, &lang::Conclusion::is_exact);
}

std::optional<Attempt> solve(const Problem& problem, std::vector<std::string>& notes) try {
  // A formula reads better than a long table, and is quicker to check.
  constexpr std::size_t short_table = 40;
  constexpr std::size_t longest_table = 2000;
  Solver solver(problem, notes);
  if (auto attempt = solver.by_chain(short_table)) return attempt;
  if (auto attempt = solver.by_templates()) return attempt;
  auto attempt = solver.has_chain ? std::nullopt : solver.by_chain(longest_table);
  if (!attempt && !solver.near_miss.empty())
    notes.assign(
        1,
        fmt::format("these hints fit the states that were tried; write them in, to see what is left to prove: `{}`",
                    join(solver.near_miss, "`, `")));
  return attempt;
} catch (const InputError&) {
  return std::nullopt;  // The program has too many paths, or the hints do not fit it.
} catch (const exact::GaveUp&) {
  return std::nullopt;
}

}  // namespace couplet::search
