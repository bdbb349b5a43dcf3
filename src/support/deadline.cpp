#include "couplet/support/deadline.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace couplet {
namespace {

thread_local Deadline* innermost = nullptr;
thread_local unsigned ticks = 0;

}  // namespace

Deadline::Deadline(Seconds limit)
    : outer_(innermost), limit_(limit), due_(Clock::now() + std::min(limit, time_left())) {
  innermost = this;
}

Deadline::~Deadline() { innermost = outer_; }

Diagnostic Deadline::explain(const Span& place, const std::string& otherwise) const {
  const std::string start = fmt::format("time ran out after {:g} s, ", limit_.count());
  const auto slowest = std::ranges::max_element(spent_, {}, [](const auto& entry) { return entry.second; });
  // The task at hand when the clock stops may be a trivial one.
  if (slowest == spent_.end() || slowest->second < std::max(limit_ / 3, Seconds(0.1)))
    return {place, "timeout", start + otherwise, {"`--timeout` gives more time"}};
  return {slowest->first.first.line > 0 ? slowest->first.first : place,
          "timeout",
          start + "much of it on this: " + slowest->first.second,
          {"a `lemma` may help, or more time with `--timeout`"}};
}

Task::Task(const Span& place, const std::string& what) {
  if (innermost != nullptr) account_ = &innermost->spent_[{place, what}];
}

Task::~Task() {
  if (account_ != nullptr) *account_ += Deadline::Clock::now() - start_;
}

Seconds time_left() {
  constexpr Seconds years(1e8);
  return innermost == nullptr ? years : Seconds(innermost->due_ - Deadline::Clock::now());
}

void check_deadline() {
  if (time_left() <= Seconds(0)) throw OutOfTime();
}

void tick() {
  constexpr unsigned between_looks = 256;
  if (++ticks % between_looks == 0) check_deadline();
}

}  // namespace couplet
