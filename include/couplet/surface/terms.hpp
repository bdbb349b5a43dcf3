// Questions about terms that no proof depends on.
#pragma once

#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::lang {

/// Whether there is one of these, or a power, in these terms, or in a function that they call.
bool involves_series(const Terms& terms);
Term unsealed(const Term& term);
/// Each value with its weight, if there are few enough to list.
std::optional<std::vector<Row>> listed_rows(const Distribution& distribution);

inline Term simple_sum(const Term& a, const Term& b) { return simplify(plus(a, b)); }
inline Term simple_difference(const Term& a, const Term& b) { return simplify(minus(a, b)); }

}  // namespace couplet::lang
