// The clock on the solver. Z3 cannot be stopped while it works on huge fractions, which products of unknowns can
// lead it to, and in some versions its own timer then blocks every other solver. So such questions are asked on a
// thread that can be left behind.
#pragma once

#include <functional>
#include <memory>
#include <thread>

#include "couplet/smt/solver.hpp"

namespace couplet::smt {

class Watchdog {
 public:
  Watchdog();
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// Runs `task` on the watched thread. False if a call in it was overdue: then the task never goes on, and all
  /// that the call uses must be kept for ever, this watchdog included.
  [[nodiscard]] bool run(const std::function<void()>& task);
  /// For a task: makes a call, which is asked to `stop` after `limit` and is overdue soon after that.
  void within(Seconds limit, const std::function<void()>& call, std::function<void()> stop);

 private:
  struct State;
  void serve();

  std::unique_ptr<State> state_;
  std::thread thread_;
};

}  // namespace couplet::smt
