// Spreading independent tasks over the cores.
#pragma once

#include <cstddef>
#include <functional>

namespace couplet {

/// Runs `task(0)` to `task(count - 1)` on up to `jobs` threads. If some throw, rethrows the first by index.
void for_each_index(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& task);

/// Gives every thread started from now on a stack of limits::stack_bytes, and runs `task` on one.
void on_large_stack(const std::function<void()>& task);

}  // namespace couplet
