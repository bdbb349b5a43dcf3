// Other ways to state a goal, which are valid just when it is and cost the solver less. This is trusted.
#pragma once

#include "couplet/smt/solver.hpp"

namespace couplet::smt {

/// An equation between numbers that reads one variable of a small type, as one equation for each of its values.
/// Most of its terms then vanish. Any other goal is left as it is.
Term split_at_values(const Term& goal);

bool has_many_extremes(const Term& goal);
/// A goal with many `min` and `max`, with a new variable for each and the bounds that define it as premises.
/// The solver can use a bound at once, where it would have to guess its way into a choice.
Term with_named_extremes(const Term& goal);

}  // namespace couplet::smt
