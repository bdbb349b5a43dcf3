// A proof from the hints that are written, or else from a search for more. Nothing here is trusted.
#pragma once

#include "couplet/derive/follow.hpp"

namespace couplet::search {

/// Throws InputError for hints that do not fit the programs.
derive::Attempt prove(const derive::Problem& problem, bool infer);

/// The text of a spec with the inferred hints of each coupling written in before its `end`.
std::string with_hints(const std::string& text, const lang::Spec& spec,
                       const std::vector<std::pair<std::size_t, const lang::Hints*>>& ends);

}  // namespace couplet::search
