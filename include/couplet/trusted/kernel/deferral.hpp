// The principle of deferred decisions: a program that touches a table one cell at a time cannot tell whether a cell
// was drawn with the table, or when it was first read.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

/// These name variables as that side's own code does.
struct Deferral {
  Side side = Side::Left;
  Term table = {};
  /// Two new variables: which cells are still to be drawn, and the sample of one.
  Term fresh = {};
  Term sample = {};
};

/// A theorem, about the program in which the table is deferred.
struct Deferred {
  /// Throws Misfit at the use of the table that prevents it, and else blames `hint`.
  Deferred(const Deferral& step, const lang::Coupling& original, const Span& hint);
  Deferred(const Deferred&) = delete;
  Deferred& operator=(const Deferred&) = delete;

  /// It has the place of the original.
  lang::Program program;
  lang::Coupling coupling;
  /// The law of the cell `index`, as the code reads it.
  Term index;
  lang::Distribution law;
  /// The draws of the original that only make a cell fresh again.
  lang::Block redraws;
  /// That the law is proper at every index. A draw that is put off may never be made.
  SideConditions conditions;
};

/// The indices of the cells of `table` that these terms read, innermost first and then from the left.
Terms cells_read(const Terms& terms, const Term& table);

}  // namespace couplet::kernel
