// Lucky runs: those of a round in which the variant falls, and each sample that matters has a chance above a floor.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

/// The runs of code with no loop. Every term reads the state at its start, and the samples above it.
struct Descent {
  enum class Kind { End, Choice, Draw };

  Kind kind = Kind::End;
  /// What is enough for some run from here to be lucky.
  Term enough = {};
  /// The condition of a choice, or the variable for a sample.
  Term subject = {};
  lang::Distribution distribution = {};
  GoodSamples lucky = {};
  std::vector<Descent> next = {};

  /// Whether the lucky samples need the floor only together, since no one value is known to have a mass.
  [[nodiscard]] bool is_by_event() const {
    return lucky.needed && lucky.samples.empty() && distribution.is_unlisted();
  }
};

/// A stretch of a round between the statements that hold loops. Nothing is known of what those write.
struct Leg {
  std::size_t first;
  std::size_t end;
  Descent descent;
  /// What a lucky run has reached when it ends.
  Term goal;
};

/// The legs of a round, in order, where `before` is the variant's value at its start. Throws InputError past a
/// limit.
std::vector<Leg> legs_of(const lang::Statement& loop, Side side, const Progress& progress, const Term& before);

}  // namespace couplet::kernel
