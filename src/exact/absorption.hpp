// Where a Markov chain with finitely many states ends up.
#pragma once

#include <map>
#include <vector>

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {

/// The chances of moving from one state to each other. A state with no row is final.
using Row = std::map<std::size_t, Rational>;

/// The chance of reaching each final state from `start`. What they leave of its mass stays in the chain for ever.
Row absorbed(const Row& start, std::map<std::size_t, Row> rows, Evaluator& budget);

}  // namespace couplet::exact
