// Whether a number is sure not to be negative at the end of any run, including the runs that were cut off.
#pragma once

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {

/// `number` reads the final state of the program on the left. False means only that it cannot be told.
bool is_never_negative(const Term& number, const lang::Program& program, const Instance& instance,
                       Evaluator& evaluator);

}  // namespace couplet::exact
