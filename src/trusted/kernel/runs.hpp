// Runs a stretch of a product program on symbols.
#pragma once

#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::kernel {

/// Gives the stop at the head of a loop, or for null at the end of the program.
using Stops = std::function<Stop(const lang::Statement*)>;

/// With `by_bound`, the code is a whole round, and the bound of its potential stands in for the value at its end.
Runs run_to_stops(const Product& product, const Future& future, const Stops& stops, bool by_bound);

}  // namespace couplet::kernel
