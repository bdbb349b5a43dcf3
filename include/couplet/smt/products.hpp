// A law of whole products, which Z3 can work out but is often slow to.
#pragma once

#include "couplet/lang/term.hpp"

namespace couplet::smt {

/// For two products in these formulas with a factor `c` in common: `c * a + c <= c * b` if `0 <= c` and `a < b`.
/// Nothing if there are many products.
lang::Terms steps_between_products(const lang::Terms& formulas);

}  // namespace couplet::smt
