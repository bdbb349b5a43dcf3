// Tries alignments and couplings from the simplest up. Those that survive simulation get invariants from Houdini.
// Every bound here counts work, never time, so the same spec always gives the same proof.
#include "search.hpp"

#include <fmt/core.h>

#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"

namespace couplet::search {
namespace {

constexpr std::size_t wanted_instances = 40;
constexpr std::size_t most_repairs = 200'000;
constexpr std::size_t most_simulation_work = 1'500'000;
constexpr std::size_t most_proof_attempts = 8;
/// An attempt on a long program takes seconds.
constexpr std::size_t most_long_attempts = 2;
constexpr std::size_t houdini_rounds = 150;
constexpr std::size_t minimizing_rounds = 400;
constexpr std::size_t deepest_in_pairs = 16;

/// For each unhinted draw, the number of its choice.
using Picks = std::vector<std::size_t>;

class Search {
 public:
  explicit Search(const Problem& problem)
      : problem_(problem),
        draws_(guess_couplings(problem, hints_of(problem.coupling))),
        instances_(test_instances(problem)) {}

  Found run() {
    const std::vector<Hints> alignments = guess_alignments(problem_);
    for (const Hints& each : alignments) plans_.push_back({each, draws_});
    for (const int changes : {0, 1, 2}) {
      for (std::size_t i = 0; i < plans_.size(); ++i) {
        if (changes == 0) plans_[i].base = valid_picks(plans_[i]);
        for (const Picks& picks : variations(plans_[i], changes)) {
          if (work_ > scale_ * most_simulation_work ||
              attempts_ >= (scale_ > 1 ? most_long_attempts : most_proof_attempts) || rounds_left_ == 0)
            return give_up();
          if (auto hints = attempt(combine(plans_[i], picks))) return {std::move(*hints), true};
        }
        // Loops are reshaped only once they are seen not to line up as they are.
        if (changes == 0 && i + 1 == alignments.size()) add_reshapings(alignments);
      }
    }
    return give_up();
  }

 private:
  /// A way to line up the loops, and the ways to couple the draws under it.
  struct Plan {
    Hints hints;
    std::vector<DrawOptions> draws;
    Picks base = {};
    /// Whether it fails however the draws are coupled.
    bool hopeless = false;
  };

  void add_reshapings(const std::vector<Hints>& alignments) {
    const Hints with_laws = guess_laws(problem_, instances_);
    if (with_laws.laws.size() > hints_of(problem_.coupling).laws.size())
      plans_.push_back({with_laws, guess_couplings(problem_, with_laws)});
    for (const Hints& each : guess_reshapings(problem_, alignments)) plans_.push_back({each, draws_});
  }

  /// A choice that takes a variable overrides the choices of the draws after it.
  static Hints combine(const Plan& plan, const Picks& picks) {
    Hints hints = plan.hints;
    Pair<Terms> taken;
    for (std::size_t i = 0; i < picks.size(); ++i) {
      const Choice& choice = plan.draws[i].choices[picks[i]];
      const auto clashes = [&](const lang::DrawHint& hint) {
        return std::ranges::any_of(both_sides, [&](Side side) {
          return std::ranges::find_first_of(hint.variables[side], taken[side]) != hint.variables[side].end();
        });
      };
      if (std::ranges::any_of(choice, clashes)) continue;
      append(hints.draws, choice);
      for (const lang::DrawHint& hint : choice) {
        for (const Side side : both_sides) append(taken[side], hint.variables[side]);
      }
    }
    return hints;
  }

  std::optional<Trace> trial(const Hints& hints, bool persist) {
    constexpr std::size_t work_a_variable = 40;
    work_ += work_a_variable * state_variables(problem_.coupling).size();
    try {
      Trace trace = simulate(problem_, hints, align(problem_, hints), instances_, persist);
      work_ += trace.steps;
      return trace;
    } catch (const InputError&) {
      return std::nullopt;  // The guessed hints do not fit the programs.
    }
  }

  /// The simplest choice for each draw that at least gives both sides their own distributions.
  Picks valid_picks(Plan& plan) {
    const std::vector<DrawOptions>& draws = plan.draws;
    Picks picks(draws.size());
    while (!draws.empty() && work_ < scale_ * most_simulation_work / 2) {
      const std::optional<Trace> trace = trial(combine(plan, picks), true);
      plan.hopeless = trace && trace->broke_before_draws;
      const auto bad = std::ranges::find_if(
          draws, [&](const DrawOptions& each) { return trace && contains(each.variables, trace->bad_draw); });
      if (bad == draws.end()) break;
      std::size_t& pick = picks[static_cast<std::size_t>(bad - draws.begin())];
      if (pick + 1 == bad->choices.size()) break;
      ++pick;
    }
    return picks;
  }

  /// The picks that differ from `base` in one draw, or in the same way in several, or in any two.
  static std::vector<Picks> variations(const Plan& plan, int changes) {
    const Picks& base = plan.base;
    if (changes == 0) return {base};
    if (plan.hopeless) return {};
    std::size_t deepest = 0;
    for (const DrawOptions& draw : plan.draws) deepest = std::max(deepest, draw.choices.size());
    std::vector<Picks> found;
    const auto changed = [&](Picks picks, std::size_t draw, std::size_t choice) {
      if (choice < plan.draws[draw].choices.size()) picks[draw] = choice;
      return picks;
    };
    for (std::size_t choice = 0; choice < deepest; ++choice) {
      Picks everywhere = base;
      for (std::size_t i = 0; i < base.size(); ++i) {
        const Picks once = changed(base, i, choice);
        everywhere = changed(everywhere, i, choice);
        if (once != base && changes == 1) found.push_back(once);
        for (std::size_t j = 0;
             once != base && changes == 2 && j < base.size() && found.size() < most_simulation_work / 100; ++j) {
          for (std::size_t other = 0; j != i && other < std::min(choice + 1, deepest_in_pairs); ++other) {
            if (const Picks twice = changed(once, j, other); twice != once) found.push_back(twice);
          }
        }
      }
      if (changes == 1 && everywhere != base && !contains(found, everywhere)) found.push_back(everywhere);
    }
    return found;
  }

  std::optional<Hints> attempt(Hints hints) {
    ++simulated_;
    const std::optional<Trace> trace = trial(hints, false);
    if (!trace || !trace->plausible || !keep_paces_seen(hints, *trace)) return std::nullopt;
    try {
      constexpr std::size_t work_of_potentials = 25'000;
      const bool numeric = !problem_.coupling.measures().empty();
      const std::optional<Hints> with_potentials =
          numeric ? guess_potentials(problem_, hints, *trace, instances_) : hints;
      work_ += numeric ? work_of_potentials : 0;
      lacks_potential_ = lacks_potential_ || !with_potentials;
      if (!with_potentials) return std::nullopt;
      ++attempts_;
      cut_short_ = cut_short_ || trace->cut_short;
      const Setup setup = set_up(problem_, *with_potentials, *trace);
      if (!best_) best_ = setup;
      candidates_ += setup.plain.size() + setup.guarded.size();
      Houdini houdini(problem_, setup.hints, rounds_left_);
      Candidates candidates = setup.plain;
      if (!houdini.prune(candidates, false)) {
        candidates = joined(setup.plain, setup.guarded);
        if (setup.guarded.empty() || !houdini.prune(candidates, false)) return std::nullopt;
      }
      rounds_left_ = minimizing_rounds;
      // Idle invariants would slow the argument for a number more than it costs to drop them.
      if (problem_.is_read || numeric) houdini.minimize(candidates);
      return houdini.completed(candidates);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  [[nodiscard]] std::string advice() const {
    const bool has_loops = std::ranges::any_of(both_sides, [&](Side side) {
      return !statements_of<form::While>(problem_.coupling.programs[side]->body).empty();
    });
    if (cut_short_)
      return "some test runs were too long to finish, so they say little of the claim; if it is true, an "
             "`invariant` or a `variant` is most likely missing";
    const bool recurses =
        std::ranges::any_of(problem_.spec.functions, [](const auto& each) { return each->shrinking.has_value(); });
    if (attempts_ > 0 && has_loops && problem_.coupling.is_claim() &&
        std::ranges::any_of(problem_.coupling.conclusions,
                            [](const lang::Conclusion& each) { return each.is<lang::conclude::Termination>(); }))
      return "test runs cannot show that a loop ends; if it does, an `invariant` or a `variant` is most likely "
             "missing";
    if (attempts_ > 0 && has_loops && std::ranges::any_of(problem_.coupling.measures(), &lang::Measure::is_signed))
      return "the claim survived test runs, so an `invariant` or a limit for optional stopping is most likely "
             "missing";
    if (attempts_ > 0 && has_loops)
      return std::string("the claim survived test runs, so an `invariant` is most likely missing") +
             (recurses ? "; a fact about a recursive function may need a `lemma`" : "");
    if (attempts_ > 0) return "the claim survived test runs, so the solver most likely needs a `lemma`";
    if (lacks_potential_ && has_loops) {
      const bool given = std::ranges::any_of(hints_of(problem_.coupling).loops,
                                             [](const lang::LoopHint& each) { return !each.potentials.empty(); });
      return std::string(given ? "test runs break a potential as written; check it"
                               : "no potential that was tried survived test runs; if the bound is true, write a "
                                 "`potential` or a `contracts`") +
             (draws_.empty() ? "" : ", and say how the draws relate with `couple x by ...`");
    }
    if (draws_.empty() || plans_[0].hopeless) {
      return std::string("test runs break the claim or a hint as written; check those first") +
             (plans_.size() > 1 ? ", and then whether the loops need a `split`" : "");
    }
    return std::string(
               "no coupling that was tried survived test runs; if the claim is true, say how the draws relate with "
               "`couple x by ...`") +
           (plans_.size() > 1 ? ", or how the loops line up with `split`" : "");
  }

  /// The hints that come closest, so that the errors are about what really stands in the way.
  Found give_up() {
    const std::string couplings =
        problem_.coupling.is_claim()
            ? ""
            : fmt::format("{} over {}, and ", counted(simulated_, "coupling"), counted(plans_.size(), "alignment"));
    Found found = {hints_of(problem_.coupling),
                   false,
                   {"the search tried " + couplings + counted(candidates_, "candidate invariant"), advice()}};
    const Hints hints = combine(plans_[0], plans_[0].base);
    if (const auto trace = best_ ? std::nullopt : trial(hints, true)) best_ = set_up(problem_, hints, *trace);
    if (!best_) return found;
    rounds_left_ = houdini_rounds / 4;
    Houdini houdini(problem_, best_->hints, rounds_left_);
    houdini.prune(best_->plain, true);
    if (rounds_left_ > 0) found.hints = houdini.completed(best_->plain);
    return found;
  }

  const Problem& problem_;
  std::size_t scale_ = scale_of(problem_.coupling);
  std::vector<DrawOptions> draws_;
  std::vector<Plan> plans_;
  std::vector<exact::Instance> instances_;
  std::optional<Setup> best_;
  std::size_t work_ = 0;
  std::size_t rounds_left_ = houdini_rounds;
  std::size_t simulated_ = 0;
  std::size_t attempts_ = 0;
  std::size_t candidates_ = 0;
  bool cut_short_ = false;
  bool lacks_potential_ = false;
};

}  // namespace

std::vector<exact::Instance> test_instances(const Problem& problem) {
  std::vector<exact::Instance> instances;
  exact::InstanceSource source(problem.spec, problem.coupling, problem.solver);
  // With the potential written, the runs only have to weed out invariants.
  const bool has_potential = std::ranges::any_of(hints_of(problem.coupling).loops,
                                                 [](const auto& each) { return !each.potentials.empty(); });
  const std::size_t wanted = has_potential ? wanted_instances / 2 : wanted_instances;
  for (std::size_t tries = 0;
       tries < 2 * wanted_instances && instances.size() < wanted && source.repairs() < most_repairs; ++tries) {
    if (auto instance = source.next(3 + static_cast<int>(tries % 5))) instances.push_back(std::move(*instance));
  }
  // With `requires n >= 1000` there is no small instance, and the beginnings of a few long runs must do.
  const int large = instances.empty() && source.allow_large() ? 6 : 0;
  for (int tries = 0; tries < large; ++tries) {
    if (auto instance = source.next(3 + tries)) instances.push_back(std::move(*instance));
  }
  return instances;
}

Found find_hints(const Problem& problem) { return Search(problem).run(); }

}  // namespace couplet::search
