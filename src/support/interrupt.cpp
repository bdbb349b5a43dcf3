#include "couplet/support/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace couplet {
namespace {

std::atomic<int> pending_signal = 0;
std::atomic<int> delays = 0;

void deliver(int signal) {
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

extern "C" void on_signal(int signal) {
  pending_signal = signal;
  if (delays == 0) deliver(signal);
}

}  // namespace

void install_interrupt_handlers() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // Under nohup a hang-up stays ignored.
    if (std::signal(signal, on_signal) == SIG_IGN && signal == SIGHUP)
      static_cast<void>(std::signal(signal, SIG_IGN));
  }
  // A write past the file size limit should fail and be reported, not end the process halfway.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

void throw_if_interrupted() {
  if (pending_signal != 0) throw Interrupted();
}

InterruptDelay::InterruptDelay() { ++delays; }

InterruptDelay::~InterruptDelay() {
  if (--delays == 0 && pending_signal != 0) deliver(pending_signal);
}

}  // namespace couplet
