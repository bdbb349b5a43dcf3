// From a `path` and its hints to a derivation.
#pragma once

#include "couplet/derive/derive.hpp"
#include "couplet/trusted/kernel/paths.hpp"

namespace couplet::derive {

/// The step for a hint, with what goes without saying added to its invariant. Throws InputError where no path fits.
rule::Path path_step(const Problem& problem, const lang::PathHint& hint);

Proposal derive_path(const Problem& problem, const Hints& hints, Midpoints midpoints);

}  // namespace couplet::derive
