// The long run of a Markov chain with finitely many states.
#pragma once

#include "absorption.hpp"

namespace couplet::exact {

/// A row for each state. Each sums to 1, and holds no 0.
using Chain = std::vector<Row>;
using Class = std::vector<std::size_t>;

/// The least sets of states that are never left.
std::vector<Class> closed_classes_of(const Chain& chain);
std::size_t period_of(const Chain& chain, const Class& closed);
/// The one stationary distribution on a closed class.
Row stationary_on(const Chain& chain, const Class& closed, Evaluator& budget);
/// The least number of rounds after which the distance to `limit` is at most `nearness`, from every state. The
/// chain must tend to `limit`, and `nearness` be positive.
std::size_t rounds_to_mix(const Chain& chain, const Row& limit, const Value& nearness, Evaluator& budget);

}  // namespace couplet::exact
