// Terms that repeat their parts. Each `if` that reads what the last one wrote makes a term several times as long
// in print, though it grows by only a few nodes in memory.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

/// Whether most of the term, in print, would be copies.
bool is_repetitive(const Term& term);
/// An equal term, in which a `let` names each repeated part if it is repetitive.
Term with_lets(const Term& term);

}  // namespace couplet::lang
