// The clock behind `--timeout`. Work that can take long looks at it, and is unwound once it has run out, so a clock
// can stop a proof but never change one.
#pragma once

#include <chrono>
#include <map>
#include <optional>

#include "couplet/support/diagnostic.hpp"

namespace couplet {

using Seconds = std::chrono::duration<double>;

/// Work was stopped, and nothing is known of its outcome.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class OutOfTime : public Stopped {
 public:
  OutOfTime() : Stopped("time ran out") {}
};

/// Limits the work of this thread while it lives. An earlier deadline around it still holds.
class Deadline {
 public:
  explicit Deadline(Seconds limit);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

  /// "time ran out after 2 s", at the task that took much of the time, or else at `place` and with `otherwise`.
  [[nodiscard]] Diagnostic explain(const Span& place, const std::string& otherwise) const;

 private:
  friend class Task;
  friend Seconds time_left();
  using Clock = std::chrono::steady_clock;

  Deadline* outer_;
  Seconds limit_;
  std::chrono::time_point<Clock, Seconds> due_;
  std::map<std::pair<Span, std::string>, Seconds> spent_;
};

/// While it lives, the time of the innermost deadline counts as spent on this.
class Task {
 public:
  Task(const Span& place, const std::string& what);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task();

 private:
  Seconds* account_ = nullptr;
  Deadline::Clock::time_point start_ = Deadline::Clock::now();
};

/// Years, where there is no deadline.
Seconds time_left();
/// Throws OutOfTime.
void check_deadline();
/// The same for one small step among many. It reads the clock only now and then.
void tick();

}  // namespace couplet
