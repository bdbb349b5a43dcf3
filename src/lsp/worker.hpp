// Each check runs in a process of its own. So it can be stopped at once, its memory goes with it, and a solver that
// crashes takes nothing else along.
#pragma once

#include <sys/types.h>

#include "couplet/check/check.hpp"

#include "channel.hpp"

namespace couplet::lsp {

/// It starts its solver, and then waits for one job.
class Worker {
 public:
  /// Throws std::system_error if no process can be started.
  explicit Worker(const check::Options& options);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Tells it to stop, without waiting.
  ~Worker();

  Channel& channel() { return *channel_; }
  /// Shows it the text that its job is likely to be about, which it reads while the server does.
  void foresee(const std::string& uri, const std::string& text);

 private:
  pid_t pid_ = 0;
  int socket_ = -1;
  std::optional<Channel> channel_;
};

/// Collects the workers that have ended. With `wait`, waits for all to end.
void reap_workers(bool wait);

/// In a worker. A job has the `uri`, `text` and `imports` of a document, and either `easycrypt` or the `settled`
/// verdicts. Each reply is a `progress`, or a finding under its `key`. The last is that of the whole file.
/// Any number of messages with a `uri` and a `text` alone may come before the job.
void do_job(Channel& server, const check::Options& options);

}  // namespace couplet::lsp
