// Conclusions about the whole distribution of one program. `missing` is the mass that was cut off.
#pragma once

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

Finding judge_termination(const Rational& endless, const Rational& missing);

Finding judge_law(const lang::Conclusion& conclusion, const Masses& masses, const Rational& missing,
                  const Instance& instance, Evaluator& evaluator);

/// The masses of the distribution that a conclusion names. Throws InputError if it is not proper.
Masses masses_of(lang::Distribution law, const Span& span, const Instance& instance, Evaluator& evaluator);

/// `masses` has the subject's on the left, and the distribution's on the right.
Finding judge_nearness(const lang::conclude::Nearness& nearness, const lang::Pair<Masses>& masses,
                       const Rational& missing, const Value& bound);

/// `joint` has the pairs of the two values.
Finding judge_independence(const lang::Conclusion& conclusion, const Masses& joint, const Rational& missing);

}  // namespace couplet::exact
