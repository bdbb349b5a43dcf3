// A wrong translation is the one fault that EasyCrypt cannot catch, so it is tested against exact evaluation.
#pragma once

#include <cstdint>
#include <string>

namespace couplet::soundness {

struct Translation {
  /// Random functions, and lemmas that give some expressions the values that `exact` computes.
  std::string spec;
  /// What the emitter makes of it, with each lemma proved by computation.
  std::string proof;
  std::size_t values = 0;
};

/// With `spoilt`, the last value is a wrong one.
Translation random_translation(std::uint32_t seed, bool spoilt = false);

}  // namespace couplet::soundness
