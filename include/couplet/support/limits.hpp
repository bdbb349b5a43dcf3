// The limits that no proof depends on.
#pragma once

#include "couplet/trusted/base/limits.hpp"

namespace couplet::limits {

constexpr std::size_t artifact_bytes = std::size_t{64} << 20;
constexpr std::size_t states = 200'000;

/// Deep enough for the recursion that the limits on a spec allow.
constexpr std::size_t stack_bytes = std::size_t{64} << 20;

}  // namespace couplet::limits
