// Path coupling: what it takes to bound the distance between two runs of a program, by coupling only neighbours.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

namespace rule {

/// Path coupling, for a whole program against itself. But for the `cover`, the terms read the left side.
struct Path {
  static constexpr Shape shape = {"path", 4};
  /// An integer, or an array.
  Term variable = {};
  /// For an array: the first and the last of its cells that may differ.
  Terms ends = {};
  Term rate = {};
  /// How many rounds are left.
  Term rounds = {};
  Formulas invariant = {};
  /// For an array, the ghost for the cell in which neighbours differ.
  Terms cell = {};
  /// A ghost for each of `followed`, for its value before a round.
  Terms before = {};
  /// At most one: a real that is at least the distance after a round, as the `bound` of a potential is.
  Potentials cover = {};
  /// If set, a real: the length of the step up from the variable, or of that in the cell.
  Term weight = {};

  /// The rounds, and then those of the rate and the ends that read the state.
  [[nodiscard]] Terms followed() const;
};

}  // namespace rule

/// A part of the program, and what a premise must show of it.
struct PathPart {
  lang::Coupling claim;
  /// The claim's postcondition, each part with its own blame.
  Obligations post;

  [[nodiscard]] Judgment judgment() const;
};

/// The program is cut into the code before its loop, a round, and the code after it. Each is a program of its own.
struct PathClaims {
  /// Throws Misapplied.
  PathClaims(const rule::Path& step, const lang::Coupling& coupling, const Span& span);
  PathClaims(const PathClaims&) = delete;
  PathClaims& operator=(const PathClaims&) = delete;

  /// The variables that matter at the head of the loop, that of the path first. They are the program's own.
  Terms state;
  lang::StatementPtr loop;
  lang::Program start;
  lang::Program round;
  /// It returns the path's variable, and then the others that the conclusions read.
  lang::Program finish;

  /// These read the two sides. Neighbours are alike, but do not say so.
  Term distance;
  /// The number of steps between them, which is the distance unless the steps have weights.
  Term steps;
  Term alike;
  Term neighbours;
  /// The value that takes the left state one step towards the right one.
  Term nearer;

  /// In the order of the premises: the start, that a round keeps the invariant, the step, and the finish.
  std::array<PathPart, 4> parts;
  /// That the loop counts its rounds.
  SideConditions counting;
  /// That the path between two states stays within the invariant, part by part.
  SideConditions joining;
  /// That no step is shorter than 1.
  SideConditions weighing;
};

}  // namespace couplet::kernel
