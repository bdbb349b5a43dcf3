// A proof from the hints that are written, or else from a search for more. Nothing here is trusted.
#pragma once

#include "couplet/derive/follow.hpp"
#include "couplet/surface/hints.hpp"

namespace couplet::search {

/// Throws InputError for hints that do not fit the programs.
derive::Attempt prove(const derive::Problem& problem, bool infer);

struct Completion {
  const lang::Coupling* coupling;
  const lang::Hints* hints;
  /// Where its `end` stands in the text.
  std::size_t end;
};

/// The text of a spec with the inferred hints of each coupling written in before its `end`.
std::string with_hints(const std::string& text, const lang::Spec& spec, const std::vector<Completion>& completions);

}  // namespace couplet::search
