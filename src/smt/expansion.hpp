// Products, written so that many steps of an argument are linear in the monomials that are left. This is trusted.
#pragma once

#include <functional>

#include "couplet/smt/solver.hpp"

namespace couplet::smt {

/// An `abs`, a `min` or a `max`.
bool is_extreme(const Term& term);
/// An equal formula, in which each quotient is a product with an inverse.
Term with_inverses(const Term& formula);
/// The same, and its products hold no choice if they are small.
Term with_plain_factors(const Term& formula);
/// An equal formula, split at a few of its tests `x = e`, with `e` for `x` where they hold.
Term split_at_equations(const Term& formula);

/// Asks whether the hypotheses give the goal.
using Ask = std::function<Answer(const Terms& hypotheses, const Term& goal)>;

/// In the formulas with products, replaces each extreme by its value where the linear hypotheses say which that is.
/// Returns those of them that it used.
Terms settle_extremes(Query& query, const Ask& ask);
/// `sum = value`, for each sum in the goal whose value a hypothesis gives.
Terms known_sums(const Terms& hypotheses, const Term& goal);
inline bool has_known_sum(const Terms& hypotheses, const Term& goal) {
  return !known_sums(hypotheses, goal).empty();
}
/// Writes such sums out in the goal, and powers in terms of lower ones. Then asks in each case of a few extremes.
Answer by_expansion(Query query, const Ask& ask);

}  // namespace couplet::smt
