// Tidying terms without changing what they mean.
#pragma once

#include "couplet/lang/term.hpp"

namespace couplet::lang {

/// Folds constants, and takes apart tuples and lists that were just put together.
Term simplify(const Term& term);

/// Only resolves each `match` on `[]` or on `h :: t`.
Term reduce_matches(const Term& term);

}  // namespace couplet::lang
