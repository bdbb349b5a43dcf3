// The clock behind `--timeout`. Work that can take long looks at it, and is unwound once it has run out, so a clock
// can stop a proof but never change one.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <stdexcept>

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

 private:
  friend Seconds time_left();
  Deadline* outer_;
  std::chrono::time_point<std::chrono::steady_clock, Seconds> due_;
};

/// Years, where there is no deadline.
Seconds time_left();
/// Throws OutOfTime.
void check_deadline();
/// The same for small steps among many. It reads the clock only now and then.
void tick(std::size_t steps = 1);
/// The steps that this thread has taken.
std::size_t work_done();
/// Runs `make` once for all threads. None counts its steps, since chance decides which comes first.
void make_once(std::once_flag& made, const std::function<void()>& make);

}  // namespace couplet
