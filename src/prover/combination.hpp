// A linear program: which of some vectors, with positive weights, add up to a given one.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace couplet::prover {

/// Each entry has the key of its row.
using Column = std::vector<std::pair<std::uint64_t, double>>;

/// The numbers of a few columns that give 1 in the row `target` and 0 in all others. It works in floating point, so
/// the answer may be wrong either way; it is the same on every run.
std::optional<std::vector<std::size_t>> find_combination(const std::vector<const Column*>& columns,
                                                         std::uint64_t target);

}  // namespace couplet::prover
