// The cost of an approximate coupling, as hints speak of it.
#pragma once

#include "couplet/surface/hints.hpp"

namespace couplet::lang {

/// `cost <= e` or `exp(cost) <= e`, which is false where the cost is infinite.
Term if_finite(const RatioHints& ratio, const Term& comparison);
/// An invariant as the user writes it, with no word of whether the cost is finite.
Term as_hint(const RatioHints& ratio, const Term& invariant);

/// What the precondition says of one side's inputs.
struct OneSided {
  /// The other side's inputs that equal one of these.
  Bindings alike;
  /// The parts that then read only this side, and the rest.
  Clauses own;
  Clauses others;
};
OneSided precondition_on(const Coupling& coupling, Side side);

}  // namespace couplet::lang
