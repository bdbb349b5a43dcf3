#include "watchdog.hpp"

#include <condition_variable>
#include <future>

#include <pthread.h>

namespace couplet::smt {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds between_looks(50);
constexpr std::chrono::seconds grace(2);
/// Past the deadline, there is no answer to wait for.
constexpr std::chrono::milliseconds brief_grace(200);

}  // namespace

struct Watchdog::State {
  std::mutex mutex;
  std::condition_variable changed;
  std::packaged_task<void()> task;
  /// These two are set during a call.
  Clock::time_point due;
  std::function<void()> stop;
  bool closing = false;
  bool abandoned = false;
};

Watchdog::Watchdog() : state_(std::make_unique<State>()) {}

Watchdog::~Watchdog() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(state_->mutex);
    state_->closing = true;
  }
  state_->changed.notify_one();
  thread_.join();
}

void Watchdog::serve() {
  for (;;) {
    std::unique_lock lock(state_->mutex);
    state_->changed.wait(lock, [&] { return state_->closing || state_->task.valid(); });
    if (state_->closing) return;
    std::packaged_task<void()> task = std::move(state_->task);
    lock.unlock();
    task();
  }
}

bool Watchdog::run(const std::function<void()>& task) {
  try {
    if (!thread_.joinable()) thread_ = std::thread([this] { serve(); });
  } catch (const std::system_error&) {
    // Under a cap on memory or threads, an answer with no watch over it is better than none.
    task();
    return true;
  }
  std::unique_lock lock(state_->mutex);
  state_->task = std::packaged_task<void()>(task);
  std::future<void> done = state_->task.get_future();
  lock.unlock();
  state_->changed.notify_one();
  while (done.wait_for(between_looks) != std::future_status::ready) {
    const std::lock_guard looking(state_->mutex);
    if (!state_->stop || Clock::now() < state_->due) continue;
    state_->stop();
    if (Clock::now() < state_->due + (time_left() > Seconds(0) ? grace : brief_grace)) continue;
    state_->abandoned = true;
    const sched_param lowest = {};
    pthread_setschedparam(thread_.native_handle(), SCHED_IDLE, &lowest);
    thread_.detach();
    return false;
  }
  done.get();
  return true;
}

void Watchdog::within(Seconds limit, const std::function<void()>& call, std::function<void()> stop) {
  std::unique_lock lock(state_->mutex);
  state_->due = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
  state_->stop = std::move(stop);
  lock.unlock();
  std::exception_ptr failure;
  try {
    call();
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  // What the task was working on may be gone by now, so it must not even unwind.
  state_->changed.wait(lock, [&] { return !state_->abandoned; });
  state_->stop = nullptr;
  if (failure) std::rethrow_exception(failure);
}

}  // namespace couplet::smt
