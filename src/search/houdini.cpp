// Flanagan and Leino's Houdini: assume all candidates, drop those that do not then follow, and repeat.
#include <set>

#include "couplet/derive/derive.hpp"
#include "couplet/derive/potentials.hpp"
#include "couplet/derive/ratios.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/logic/argument.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

/// A candidate has no line, so its obligations are known by a span on line 0 that holds its number.
Span tag(std::size_t candidate) { return {0, 0, 0, static_cast<int>(candidate) + 1}; }
bool is_candidate(const kernel::Obligation& obligation) {
  const kernel::Blame& blame = obligation.blame;
  return blame.span.line == 0 && blame.span.end_column > 0 && code_of(blame).starts_with("invariant");
}

struct Round {
  const Problem& problem;
  bool persist;
  std::set<std::size_t> dropped = {};
  bool proved = true;

  /// Prices make every goal of an approximate coupling slow, and most need none of them.
  [[nodiscard]] std::vector<bool> which_follow(const Terms& known, const Terms& goals) const {
    const auto& ratio = hints_of(problem.coupling).ratio;
    if (!ratio) return problem.solver.proves_each(known, goals);
    const auto is_plain = [](const Term& each) { return !lang::needs_laws({each}); };
    const auto is_free = [&](const Term& each) { return !mentions(each, ratio->cost); };
    const std::vector<bool> free = problem.solver.proves_each(filtered(known, is_plain), filtered(goals, is_free));
    std::size_t next = 0;
    return mapped(
        goals, [&](const Term& each) { return is_free(each) ? free[next++] : problem.solver.proves(known, each); });
  }

  /// What must hold fails with fewer candidates too, so it is tried first.
  void check(const kernel::Proof& proof, bool candidates) {
    if (!proved && !persist) return;
    const kernel::Obligations open = filtered(proof.obligations, [&](const kernel::Obligation& each) {
      const bool settled = candidates && dropped.contains(static_cast<std::size_t>(each.blame.span.end_column) - 1);
      // A loop that is led repeats its invariant after each test, which holds whatever that is.
      const bool is_repeated = proof.step->is<rule::WhileLed>() && each.blame.fault == "midpoint";
      return is_candidate(each) == candidates && !settled && !is_repeated &&
             !kernel::is_evident(proof.pre, each.formula);
    });
    const Terms known = joined(problem.facts, proof.pre);
    const Terms goals = mapped(open, std::mem_fn(&kernel::Obligation::formula));
    if (!candidates) {
      const lang::TermSet plain = proved ? problem.solver.proved_at_once(known, goals) : lang::TermSet();
      proved = proved && std::ranges::all_of(open, [&](const kernel::Obligation& each) {
                 return plain.contains(each.formula) || problem.try_quickly({proof.pre, each}).valid();
               });
    } else {
      const std::vector<bool> holds = which_follow(known, goals);
      for (std::size_t i = 0; i < open.size(); ++i) {
        if (!holds[i]) dropped.insert(static_cast<std::size_t>(open[i].blame.span.end_column) - 1);
      }
    }
    for (const kernel::Proof& premise : proof.premises) check(premise, candidates);
  }
};

/// Why the loops end that rest on a mean.
kernel::SideConditions endings_in(const kernel::Proof& proof) {
  kernel::SideConditions owed =
      proof.passage ? joined(proof.progress.left, proof.progress.right) : kernel::SideConditions();
  for (const kernel::Proof& premise : proof.premises) append(owed, endings_in(premise));
  return owed;
}

}  // namespace

bool Houdini::numbers_hold(kernel::Derivation derivation, const Candidates& candidates) {
  const auto follows = [&](const Candidate& each) {
    const Candidates beside =
        filtered(candidates, [&](const Candidate& other) { return other.loops == each.loops; });
    return contains(candidates, each) ||
           problem_.solver.proves(mapped(beside, std::mem_fn(&Candidate::invariant)), each.invariant);
  };
  if (needed_) return std::ranges::all_of(*needed_, follows);
  const kernel::Justification by = justification_for(problem_, hints_, std::move(derivation));
  const kernel::Justified justified = justify(by, problem_.theorem());
  lang::TermSet used;
  for (kernel::SideCondition due :
       joined(endings_in(justified.premises[0]), numeric_conditions(justified, problem_.coupling))) {
    if (is_candidate(due.obligation)) continue;
    // An argument tells the invariants that it needs.
    due.obligation.numeric = due.obligation.numeric || code_of(due.obligation.blame).starts_with("variant");
    const prover::Answer answer = problem_.try_quickly(due);
    if (!answer.valid()) return false;
    if (answer.argued) used.insert(answer.argued->premises.begin(), answer.argued->premises.end());
  }
  needed_ = filtered(candidates, [&](const Candidate& each) {
    return std::ranges::any_of(conjuncts(logic::written_out(each.invariant)),
                               [&](const Term& part) { return used.contains(part); });
  });
  return true;
}

bool Houdini::prune(Candidates& candidates, bool persist) {
  const bool is_long = scale_of(problem_.coupling) > 1;
  while (rounds_left_ > 0) {
    const std::size_t work_before = problem_.solver.solver().work();
    Hints hints = hints_;
    for (std::size_t i = 0; i < candidates.size(); ++i)
      hints.at(candidates[i].loops, problem_.coupling.span)
          .invariants.push_back({candidates[i].invariant, tag(i), true});
    const Derived derived = build_derivation(problem_, hints, product_, Midpoints::BriefWhereNeeded);
    const kernel::Proof proof = apply_rules(derived.derivation, judgment_for(problem_, hints));
    Round round = {.problem = problem_, .persist = persist, .proved = !is_idle_};
    round.check(proof, false);
    round.check(proof, true);
    constexpr std::size_t work_a_round = 250'000;
    // However long a program is, it gets a few rounds.
    constexpr std::size_t cost_when_long = 15;
    rounds_left_ -=
        std::min(rounds_left_,
                 is_long ? cost_when_long : 1 + (problem_.solver.solver().work() - work_before) / work_a_round);
    if (!round.proved && !persist) return false;
    if (round.dropped.empty()) return round.proved && (persist || numbers_hold(derived.derivation, candidates));
    std::size_t next = 0;
    candidates = filtered(candidates, [&](const Candidate& /*each*/) { return !round.dropped.contains(next++); });
  }
  return false;
}

void Houdini::keep_inductive(Candidates& candidates) {
  is_idle_ = true;
  prune(candidates, true);
  is_idle_ = false;
  if (rounds_left_ == 0) candidates.clear();
}

void Houdini::minimize(Candidates& candidates) {
  // From the last, which are the least simple: drop as long a run as will go, then keep one and go on.
  std::size_t kept = 0;
  for (std::size_t run = candidates.size(); kept < candidates.size() && rounds_left_ > 0;) {
    const std::size_t end = candidates.size() - kept;
    run = std::min(run, end);
    Candidates fewer = joined(slice(candidates, 0, end - run), without_first(candidates, end));
    if (prune(fewer, false)) {
      const Candidates needed = without_first(candidates, end);
      kept = static_cast<std::size_t>(
          std::ranges::count_if(fewer, [&](const Candidate& each) { return contains(needed, each); }));
      candidates = std::move(fewer);
    } else if (run > 1) {
      run /= 2;
    } else {
      run = std::max<std::size_t>(1, (candidates.size() - ++kept) / 2);
    }
  }
}

Hints Houdini::completed(const Candidates& candidates) const {
  Hints hints = hints_;
  const Span& span = problem_.coupling.span;
  for (const Candidate& candidate : candidates)
    hints.at(candidate.loops, span).invariants.push_back({candidate.invariant, span, true});
  const std::vector<LoopPair> reached =
      build_derivation(problem_, hints, product_, Midpoints::BriefWhereNeeded).loops;
  std::erase_if(hints.loops,
                [&](const lang::LoopHint& hint) { return hint.inferred && !contains(reached, hint.loops); });
  return hints;
}

}  // namespace couplet::search
