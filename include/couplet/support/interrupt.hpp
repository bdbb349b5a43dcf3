// Ctrl-C ends couplet at once, unless there are children or temporary files to remove first.
#pragma once

#include <exception>

namespace couplet {

void install_interrupt_handlers();

class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// Whoever holds an InterruptDelay for long calls this often.
void throw_if_interrupted();

/// Holds back a signal. When the last of these goes, the signal ends the process.
class InterruptDelay {
 public:
  InterruptDelay();
  InterruptDelay(const InterruptDelay&) = delete;
  InterruptDelay& operator=(const InterruptDelay&) = delete;
  ~InterruptDelay();
};

}  // namespace couplet
