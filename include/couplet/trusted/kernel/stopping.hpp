// Optional stopping: what a potential of any sign needs, where the rounds are not few.
#pragma once

#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::kernel {

/// Null for a rule that has no limit.
const rule::Limited* limit_in(const TheoremRule& rule);

/// The value that `limit` has at each stop, in terms of the inputs. No term if the code may change it.
Term first_value(const lang::Block& code, const lang::Coupling& claim, const Term& limit);

/// The conditions on one measure.
struct Stopping {
  const Calculus& calculus;
  Term limit;
  Span span;

  /// That a value of the potential is within the limit, which is read in `state`.
  [[nodiscard]] SideCondition within(const Terms& known, const Term& value, const lang::Bindings& state = {}) const;
  /// That the move to the stop of one run is.
  [[nodiscard]] SideCondition move(const Stretch& stretch, const Terms& known, const Runs& stop) const;
  /// The runs of a stretch, with the square of the move at each stop; and that the mean of those is small.
  [[nodiscard]] Runs squares(const Stretch& stretch) const;
  [[nodiscard]] SideCondition mean_square(const Stretch& stretch) const;
};

/// The potentials that count the rounds to come.
Calculus rounds_to_come(const Product& product, const lang::Coupling& claim);
/// Their mean falls by 1 in a round, and does not grow from one loop to the next.
SideCondition counted_down(const Calculus& rounds, const Stretch& stretch);

}  // namespace couplet::kernel
