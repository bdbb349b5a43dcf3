// One layout for every spec.
#pragma once

#include "couplet/support/source.hpp"

namespace couplet::syntax {

/// Sets the indentation and the spaces. Words, comments and line breaks stay, since `else if` depends on those.
/// Throws InputError for a text that does not parse.
std::string formatted(const Source& source);

}  // namespace couplet::syntax
