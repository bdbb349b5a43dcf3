// Sums, counts, chances and powers. No solver sees inside them.
#pragma once

#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

inline bool is_sum(const Term& term) { return term.is(Op::Sum) || term.is(Op::Count); }
/// A term that ranges over an index, a sample or the output of a run.
inline bool has_shape(const Term& term) { return term.op() >= Op::Sum && term.op() <= Op::HasMean; }
inline bool is_power(const Term& term) { return term.is(Op::Power) || term.is(Op::Pow); }

/// What a sum or a count adds at an index, as a real.
Term summand(const Term& sum, const Term& index);

/// A sum as a function of its two ends, and of each largest part of its body that does not depend on the index.
/// Substitution changes only the arguments, so a solver can know each shape by a name. A chance has no ends, and is
/// otherwise the same.
struct SumShape {
  /// The sum, with the parameters in place of the arguments. Sums of one shape have the same term here.
  Term shape;
  Terms parameters;
  Terms arguments;
};

const SumShape& shape_of(const Term& sum);

/// What a solver sees: each subterm, those of the functions called too, but of a sum only its arguments.
void for_each_outside_sums(const Terms& terms, const std::function<void(const Term&)>& visit);

/// With each call of one of these functions as a call of its unknown twin. What holds then holds of the function.
Term sealed(const Term& term, const std::vector<const Function*>& functions);

}  // namespace couplet::lang
