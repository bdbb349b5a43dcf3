// Conclusions that compare chances and means with numbers.
#pragma once

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

/// A number that missing mass may have left in doubt.
struct Estimate {
  Value seen;
  /// How much less and how much more it may be; empty if there is no telling.
  std::optional<Rational> below = 0;
  std::optional<Rational> above = 0;
};

/// Its binary logarithm, to within 1.
inline long magnitude_of(const Rational& number) {
  return static_cast<long>(mpz_sizeinbase(number.get_num_mpz_t(), 2)) -
         static_cast<long>(mpz_sizeinbase(number.get_den_mpz_t(), 2));
}

Rational mass_of(const Masses& masses, const Value& value);
/// "x = 1", or "x is one of 1, 2, 3".
std::string event_text(const Term& subject, const Values& values);

/// The chance of an event, or the mean of a number, over the runs that ended.
Value mean_of(const Masses& masses);

/// `what` names the estimate in the explanation.
Finding against_bound(const Estimate& estimate, lang::Op relation, const Value& bound, const std::string& what);

/// For an `Arithmetic` conclusion that is a conjunction of limits, given an estimate of each of its quantities.
Finding judge_limits(const lang::Conclusion& conclusion, const std::vector<Estimate>& estimates,
                     const Instance& instance, Evaluator& evaluator);
/// For any other, given each quantity over the runs that ended, as a term in its parameters.
Finding judge_formula(const lang::Conclusion& conclusion, const Terms& values, bool is_complete,
                      const Instance& instance, Evaluator& evaluator);

}  // namespace couplet::exact
