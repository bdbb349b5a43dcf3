// `Laplace(c, b)`. Its functions take the center and the scale first.
#pragma once

#include <optional>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

Term mass_of_laplace(const Terms& arguments, const Term& value);
/// The integers `t` at which `value` may differ between the samples `t - 1` and `t`. Two of them may be equal.
/// Nothing if it reads the sample other than through a few comparisons of integers.
std::optional<Terms> breaks_of(const Term& sample, const Term& value);
/// No term if there are no such breaks.
Term mean_of_laplace(const Terms& arguments, const Term& sample, const Term& value);

}  // namespace couplet::lang
