// A deadline that can say what the time went on.
#pragma once

#include <map>

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet {

class TimeLimit {
 public:
  explicit TimeLimit(Seconds limit);
  TimeLimit(const TimeLimit&) = delete;
  TimeLimit& operator=(const TimeLimit&) = delete;
  ~TimeLimit();

  /// "time ran out after 2 s", at the task that took much of the time, or else at `place` and with `otherwise`.
  [[nodiscard]] Diagnostic explain(const Span& place, const std::string& otherwise) const;

 private:
  friend class Task;
  Deadline deadline_;
  TimeLimit* outer_;
  Seconds limit_;
  mutable std::map<std::pair<Span, std::string>, Seconds> spent_;
};

/// While it lives, the time of the innermost limit counts as spent on this.
class Task {
 public:
  Task(const Span& place, const std::string& what);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task();

 private:
  Seconds* account_ = nullptr;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace couplet
