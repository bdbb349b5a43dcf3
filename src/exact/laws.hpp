// Conclusions about the whole distribution of one program. `missing` is the mass that was cut off.
#pragma once

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

Finding judge_termination(const Rational& endless, const Rational& missing);

Finding judge_law(const lang::Conclusion& conclusion, const Masses& masses, const Rational& missing,
                  const Instance& instance, Evaluator& evaluator);

/// `joint` has the pairs of the two values.
Finding judge_independence(const lang::Conclusion& conclusion, const Masses& joint, const Rational& missing);

}  // namespace couplet::exact
