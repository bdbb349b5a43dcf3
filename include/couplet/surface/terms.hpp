// Questions about terms that no proof depends on.
#pragma once

#include "couplet/trusted/lang/spec.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::lang {

/// Whether there is one of these, or a power, in these terms, or in a function that they call.
bool involves_series(const Terms& terms);
/// Whether there is a sum, a power, a product of unknowns or a `mod` by one, of which a leaf by itself knows
/// little.
bool needs_laws(const Terms& formulas);
/// What stands in the brackets at one call of a quantity's function. Its arguments must read no program variable.
Term subject_at(const Term& call);
/// The formula with every quantity as a call of its function.
Term formula_in_full(const conclude::Arithmetic& claim);
/// What a conclusion reads at the start of the programs.
Terms initial_terms(const Conclusion& conclusion);
Terms assumptions_of(const Spec& spec);
Term unsealed(const Term& term);
/// Each value with its weight, if there are few enough to list.
std::optional<std::vector<Row>> listed_rows(const Distribution& distribution);

inline Term simple_sum(const Term& a, const Term& b) { return simplify(plus(a, b)); }
inline Term simple_difference(const Term& a, const Term& b) { return simplify(minus(a, b)); }

}  // namespace couplet::lang
