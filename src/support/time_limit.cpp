#include "couplet/support/time_limit.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace couplet {
namespace {

thread_local TimeLimit* innermost = nullptr;

}  // namespace

TimeLimit::TimeLimit(Seconds limit) : deadline_(limit), outer_(std::exchange(innermost, this)), limit_(limit) {}

TimeLimit::~TimeLimit() { innermost = outer_; }

Diagnostic TimeLimit::explain(const Span& place, const std::string& otherwise) const {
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
  if (account_ != nullptr) *account_ += std::chrono::steady_clock::now() - start_;
}

}  // namespace couplet
