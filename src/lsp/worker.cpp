#include "worker.hpp"

#include <csignal>
#include <system_error>

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "couplet/support/interrupt.hpp"

namespace couplet::lsp {
namespace {

/// A worker is collected only after it was told to stop, so the id that is signalled is always its own.
std::vector<pid_t>& stopping() {
  static std::vector<pid_t> workers;
  return workers;
}

[[noreturn]] void become_worker(int socket, pid_t server, const check::Options& options) {
  // On SIGTERM a worker first ends EasyCrypt and removes its folder, also when the server was killed.
  install_interrupt_handlers();
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(socket, STDIN_FILENO);
  dup2(socket, STDOUT_FILENO);
  closefrom(STDERR_FILENO + 1);
  try {
    Channel channel(STDIN_FILENO, STDOUT_FILENO);
    if (getppid() == server) do_job(channel, options);
  } catch (const Interrupted&) {
    // The server has no more use for the answer.
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "couplet: internal error: %s\n", error.what()));
  }
  _exit(0);
}

}  // namespace

Worker::Worker(const check::Options& options) {
  std::array<int, 2> ends = {};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category());
  const pid_t server = getpid();
  pid_ = fork();
  const int failure = errno;
  if (pid_ == 0) become_worker(ends[1], server, options);
  close(ends[1]);
  socket_ = ends[0];
  channel_.emplace(socket_, socket_);
  if (pid_ > 0) return;
  close(socket_);
  throw std::system_error(failure, std::generic_category());
}

void Worker::foresee(const std::string& uri, const std::string& text) {
  // A long text that turns out to be broken would keep the worker from its real job.
  constexpr std::size_t longest = 20'000;
  if (text.size() <= longest) channel_->send({{"uri", uri}, {"text", text}});
}

Worker::~Worker() {
  kill(pid_, SIGTERM);
  close(socket_);
  stopping().push_back(pid_);
}

void reap_workers(bool wait) {
  std::erase_if(stopping(), [&](pid_t each) { return waitpid(each, nullptr, wait ? 0 : WNOHANG) != 0; });
}

}  // namespace couplet::lsp
