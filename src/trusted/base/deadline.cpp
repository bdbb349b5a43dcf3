#include "couplet/trusted/base/deadline.hpp"

#include <algorithm>

namespace couplet {
namespace {

thread_local Deadline* innermost = nullptr;
thread_local std::size_t ticks = 0;

}  // namespace

Deadline::Deadline(Seconds limit)
    : outer_(innermost), due_(std::chrono::steady_clock::now() + std::min(limit, time_left())) {
  innermost = this;
}

Deadline::~Deadline() { innermost = outer_; }

Seconds time_left() {
  constexpr Seconds years(1e8);
  return innermost == nullptr ? years : Seconds(innermost->due_ - std::chrono::steady_clock::now());
}

void check_deadline() {
  if (time_left() <= Seconds(0)) throw OutOfTime();
}

void tick(std::size_t steps) {
  constexpr std::size_t between_looks = 256;
  if ((ticks += steps) % between_looks < steps) check_deadline();
}

std::size_t work_done() { return ticks; }

void make_once(std::once_flag& made, const std::function<void()>& make) {
  const std::size_t before = ticks;
  std::call_once(made, make);
  ticks = before;
}

}  // namespace couplet
