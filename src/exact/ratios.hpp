// The conclusions `ratio` and `private`. Each true chance lies between the one that was seen, and that plus the
// mass that is missing on its side.
#pragma once

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

Finding judge_ratio(const lang::conclude::Ratio& goal, const lang::Pair<Masses>& masses,
                    const lang::Pair<Rational>& missing, const Instance& instance, Evaluator& evaluator,
                    Leak& leak);

/// A first `Limits::window`. The weight multiplies what is missing on the right, so a large one needs a wide
/// window.
long window_for(const lang::conclude::Ratio& goal, const Instance& instance, const Limits& limits);

}  // namespace couplet::exact
