// From hints about laws to the rule that carries them through loops.
#pragma once

#include "couplet/derive/follow.hpp"

namespace couplet::derive {

/// With `invariant x ~~ D` for each first loop that has no hint, in a claim that draws `x` and concludes a law.
lang::Hints with_stationary_laws(const lang::Coupling& claim, lang::Hints hints);

/// Throws kernel::Misfit, and InputError.
kernel::rule::Carrying carrying_step(const Problem& problem, const lang::Hints& hints);

}  // namespace couplet::derive
