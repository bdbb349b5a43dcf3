// The files of a spec.
#pragma once

#include "couplet/trusted/front/read.hpp"
#include "couplet/trusted/front/tree.hpp"

namespace couplet::syntax {

/// Parses the spec and all that it imports. Each file comes after those that it reaches, so the spec is the last.
/// Fills in the reading's imports and those of its spec, and adds to its diagnostics.
std::optional<std::vector<std::vector<Node>>> parse_with_imports(const Source& source, const Files& files,
                                                                 const Guide& guide, Reading& reading);

}  // namespace couplet::syntax
