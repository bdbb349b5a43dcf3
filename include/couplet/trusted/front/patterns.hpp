// What the names in a pattern stand for, and which values it matches.
#pragma once

#include "couplet/trusted/front/scope.hpp"

namespace couplet::syntax {

/// Makes a plain name, or the names of a pattern that cannot fail, stand for `value` and its parts.
void name_parts(Scope& scope, const Node& pattern, const Term& value);

/// Equations, each between a part of a value and a member of an enumeration.
using Tests = Terms;

/// The same for the patterns of one case of a `match`, each with its value. Returns when that case is taken.
Tests match_parts(Scope& scope, const std::vector<const Node*>& patterns, const Terms& values);

/// Tests that include `given`, and under which none of the `cases` is taken; nothing if there are no such tests.
std::optional<Tests> find_uncovered(const std::vector<Tests>& cases, const Tests& given);

}  // namespace couplet::syntax
