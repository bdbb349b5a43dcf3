// Laws that loops carry: a round takes one law to the next if it can be read backwards with the same mass.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

namespace rule {

/// A draw of the reversed round. In both of its parts the counter has its value before the round.
struct ReversedDraw {
  Term ghost = {};
  /// It reads the old state, and each ghost as the sample of the round.
  Term value = {};
  /// It reads the new state, and each earlier ghost as the reversed sample.
  lang::Distribution law = {};
  Span span = {};
};

/// At the head of a loop, some variables have a law. The terms read the left side.
struct Carried {
  Terms state = {};
  lang::Distribution law = {};
  Term counter = {};
  bool counts_down = false;
  /// The counter's last value, as read where the loop starts.
  Term last = {};
  std::vector<ReversedDraw> draws = {};
  Span span = {};
};

/// A law for each of the program's first loops.
struct Carrying {
  std::vector<Carried> loops = {};
};

/// No loop is left after those, and each conclusion is a law that the rest of the code gives one to one.
struct Reversal : Carrying {
  static constexpr Shape shape = {"reversal", 0};
};

/// The premise is the claim about the program in which each of those loops is one draw.
struct ReversalThen : Carrying {
  static constexpr Shape shape = {"reversal-then", 1};
};

}  // namespace rule

/// A variable for a sample. Its law reads the samples before it.
struct Drawn {
  Term sample;
  lang::Distribution law;
  Span span;
};

/// That the forward draws give the first image the first backward law: each run of them has the mass that the
/// backward draws give to its images, and no two runs have the same. Besides samples, the terms read first values
/// and a counter.
struct Balance {
  Terms known;
  std::vector<Drawn> forward;
  std::vector<Drawn> backward;
  Terms images;

  /// Each under the samples before it. Those of the backward draws are at the images.
  SideConditions forward_proper = {};
  SideConditions backward_proper = {};
  SideCondition masses = {};
  /// The forward samples of a second run; and that it is the first run if it has the same images.
  Terms others = {};
  SideCondition one_to_one = {};
};

/// One loop, with its rule applied.
struct Carriage {
  const rule::Carried* step;
  /// Where the loop stands in the program's body.
  std::size_t position;
  /// The values of the variables that depend on no draw, and that the loop leaves alone.
  lang::Bindings steady;
  /// The counter's first and last values, and the variable that stands for it in `round`.
  Term first;
  Term last;
  Term counter;
  /// From the start of the program, or from the law with which the loop before it ends.
  Balance start;
  /// The first forward draw is the old state.
  Balance round;
  /// The first value is not past the last; until then the guard holds; a round moves the counter by one; and at
  /// the last value the guard fails.
  SideConditions counting;
};

struct Reversed {
  /// For each input that the code writes, a variable for its first value. Any other stands for its own.
  lang::Bindings inputs;
  std::vector<Carriage> loops = {};
  /// Under `Reversal`, one for each conclusion.
  std::vector<Balance> finishes = {};

  [[nodiscard]] SideConditions side_conditions() const;
};

/// A rule that does not fit the code of a spec, for a reason that its author can mend.
class Misfit : public Misapplied {
 public:
  explicit Misfit(Blame why) : Misapplied("a law does not fit its loop"), blame(std::move(why)) {}
  Blame blame;
};

/// These throw Misapplied.
Reversed reversed_by(const rule::Carrying& step, const lang::Coupling& claim, bool finishes);
lang::Coupling with_loops_drawn(const rule::Carrying& step, lang::Coupling claim);

}  // namespace couplet::kernel
