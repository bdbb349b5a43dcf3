// Keeping the two programs level through straight-line code.
#pragma once

#include "couplet/derive/alignment.hpp"

namespace couplet::derive {

using Stages = std::vector<const Stage*>;

/// Stages, and the places between them where both programs have done the same work. A simple relation such as
/// `x{1} >= x{2}` is likely to hold only there. A round goes from one such place to the next.
struct Rounds {
  Stages stages;
  /// For each stage, whether its round goes on after it.
  std::vector<bool> unfinished;
};

/// Reorders each stretch of `Code` stages so that statements which write the same variables follow one another.
/// Each side keeps its own order, so this needs no step of the proof.
Rounds in_rounds(const Stages& stages);

}  // namespace couplet::derive
