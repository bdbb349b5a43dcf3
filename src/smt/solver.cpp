// What is asked of Z3, and in what order: short cuts first, and arguments in steps for sums and powers.
#include "couplet/smt/solver.hpp"

#include <numeric>

#include "couplet/lang/sums.hpp"
#include "couplet/smt/argument.hpp"
#include "couplet/support/collections.hpp"

#include "restate.hpp"

namespace couplet::smt {

Answer Solver::check(const Query& query) {
  if (!query.numeric && !lang::involves_series(joined(query.hypotheses, {query.goal})))
    return check_directly(query);
  Oracle oracle(*this);
  const Argument argument = argue(query.hypotheses, query.goal, query.effort, oracle);
  if (argument.validity == Validity::Unknown && query.effort == Effort::Full) {
    // The short cuts can lead astray where the small steps that EasyCrypt gets do not.
    Answers unused;
    Oracle stepwise(*this, unused);
    if (argue(query.hypotheses, query.goal, query.effort, stepwise).valid()) return {Validity::Valid};
  }
  if (argument.validity != Validity::Invalid || query.show.empty()) return {argument.validity};
  Terms values = check_directly({query.hypotheses, query.goal, query.show, Effort::Brief}).values;
  values.resize(query.show.size());
  return {Validity::Invalid, values};
}

std::optional<Terms> Solver::recall(const Terms& hypotheses, const Term& goal) const {
  const auto [first, end] = proved_.equal_range(goal);
  const auto found = std::find_if(first, end, [&](const auto& entry) {
    return std::ranges::all_of(entry.second, [&](const Term& each) { return contains(hypotheses, each); });
  });
  return found == end ? std::nullopt : std::optional(found->second);
}

lang::TermSet Solver::proved_at_once(const Terms& hypotheses, const Terms& goals) {
  // The choices in one equation multiply with those of the other goals.
  const Terms plain = filtered(goals, [](const Term& each) {
    return !lang::involves({each}, lang::is_quantifier) && !(each.is(lang::Op::Equal) && has_many_extremes(each));
  });
  const Terms formulas = joined(hypotheses, plain);
  const auto is_hard = [](const Term& each) {
    return lang::is_nonlinear(each) || lang::is_symbolic_division(each);
  };
  if (plain.size() <= 2 || lang::involves_series(formulas) || lang::involves(formulas, is_hard)) return {};
  const Term all = lang::all_of(mapped(plain, split_at_values));
  if (!check_directly({hypotheses, all, {}, Effort::Brief}).valid()) return {};
  return {plain.begin(), plain.end()};
}

std::vector<bool> Solver::proves_each(const Terms& hypotheses, const Terms& goals, Effort effort) {
  std::vector<bool> holds(goals.size(), true);
  std::vector<std::size_t> open(goals.size());
  std::iota(open.begin(), open.end(), 0);
  std::erase_if(open, [&](std::size_t i) { return contains(hypotheses, goals[i]); });
  // The state in which a sum or a power fails says nothing of the other goals.
  const bool in_steps = lang::involves_series(joined(hypotheses, goals));
  while (open.size() > 1 && !in_steps) {
    const Terms asked = mapped(open, [&](std::size_t i) { return goals[i]; });
    const Answer answer = check({hypotheses, lang::all_of(asked), asked, effort});
    if (answer.valid()) return holds;
    for (std::size_t i = 0; i < answer.values.size(); ++i)
      holds[open[i]] = !answer.values[i] || answer.values[i].is_true();
    if (std::erase_if(open, [&](std::size_t i) { return !holds[i]; }) == 0) break;
  }
  for (const std::size_t i : open) holds[i] = check({hypotheses, goals[i], {}, effort}).valid();
  return holds;
}

}  // namespace couplet::smt
