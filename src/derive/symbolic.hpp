// What is known after a stretch of code, as a formula about the variables at its end.
#pragma once

#include "couplet/derive/alignment.hpp"

namespace couplet::derive {

using kernel::Formula;
using kernel::Formulas;

/// Adds each conjunct of `term` that is not there yet.
void add_parts(Formulas& formulas, const Term& term, const Span& span, kernel::Role role = kernel::Role::Routine);

Formulas with(Formulas formulas, const Terms& more, const Span& span);

struct Midpoint {
  Formulas formulas;
  /// The ghosts in them, each with the variable whose value at the start of the stretch it stands for.
  std::vector<std::pair<Term, Term>> ghosts;
};

/// Runs code forwards on symbols. Inside, a program variable stands for its value at the start of the stretch.
class Symbolic {
 public:
  explicit Symbolic(Formulas known) : facts_(std::move(known)) {}

  void run(const Pair<Block>& code);
  /// Gives variables new values, of which `relation` holds. It takes the values, and its program variables
  /// mean those just before the draw.
  void draw(const Terms& variables, const Span& span, const std::function<Term(const Terms&)>& relation);
  /// Whether writing these would lose the only name of a sample.
  [[nodiscard]] bool holds_sample(const Terms& variables) const;
  [[nodiscard]] std::size_t size() const;

  /// All that is known about the `wanted` variables. Nothing is said of the values of those `forgotten`.
  /// New ghosts are added to `taken`.
  Midpoint midpoint(const std::function<bool(const Term&)>& wanted, const Terms& forgotten, const Span& span,
                    Terms& taken) const;

 private:
  Formulas facts_;
  lang::Bindings values_;
  /// In order of first writing, so that midpoints do not depend on hashing.
  Terms written_;
  /// The variable that holds each sample.
  lang::Bindings holders_;
};

}  // namespace couplet::derive
