// Tidying terms without changing what they mean.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

/// Folds constants, and takes apart tuples and lists that were just put together.
Term simplify(const Term& term);

/// Only resolves each `match` on `[]` or on `h :: t`.
Term reduce_matches(const Term& term);

inline Term simple_sum(const Term& a, const Term& b) { return simplify(plus(a, b)); }
inline Term simple_difference(const Term& a, const Term& b) { return simplify(minus(a, b)); }
inline Term simple_product(const Term& a, const Term& b) { return simplify(times(a, b)); }

}  // namespace couplet::lang
