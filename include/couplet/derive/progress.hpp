// From `variant e up to B` to the samples that make it fall, and a floor for their chances.
#pragma once

#include "couplet/derive/alignment.hpp"

namespace couplet::derive {

/// For the loop on one side of a stage. With no ceiling, the variant is to fall whatever is drawn. The ceiling and
/// the floor may still read variables.
kernel::Progress progress_for(const Problem& problem, const Stage& stage, Side side,
                              const lang::VariantHint& variant, const Terms& known);

/// Whether the solver finds that the variant is in range and likely to fall, wherever the loop runs.
bool makes_progress(const Problem& problem, const Stage& stage, Side side, const kernel::Progress& progress,
                    const Terms& known);

}  // namespace couplet::derive
