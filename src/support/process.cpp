#include "couplet/support/process.hpp"

#include <array>
#include <csignal>
#include <fstream>
#include <mutex>
#include <sstream>
#include <utility>

#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

// Boost 1.86 gave this interface a folder and a namespace of its own, and 1.88 left it nowhere else.
#if __has_include(<boost/process/v1/child.hpp>)
#include <boost/process/v1/args.hpp>
#include <boost/process/v1/child.hpp>
#include <boost/process/v1/env.hpp>
#include <boost/process/v1/environment.hpp>
#include <boost/process/v1/exe.hpp>
#include <boost/process/v1/extend.hpp>
#include <boost/process/v1/io.hpp>
#include <boost/process/v1/start_dir.hpp>
namespace bp = boost::process::v1;
#else
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/env.hpp>
#include <boost/process/environment.hpp>
#include <boost/process/exe.hpp>
#include <boost/process/extend.hpp>
#include <boost/process/io.hpp>
#include <boost/process/start_dir.hpp>
namespace bp = boost::process;
#endif

#include "couplet/support/files.hpp"
#include "couplet/support/limits.hpp"

namespace couplet {
namespace {

std::vector<pid_t> processes_of(pid_t session) {
  std::vector<pid_t> members;
  std::error_code ignored;
  for (fs::directory_iterator entry("/proc", ignored); entry != fs::directory_iterator();
       entry.increment(ignored)) {
    const auto pid = static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    if (pid > 0 && getsid(pid) == session) members.push_back(pid);
  }
  return members;
}

/// Kills every process of a session, including those that took a process group of their own.
void kill_session(pid_t session) {
  kill(-session, SIGKILL);
  for (const pid_t pid : processes_of(session)) {
    if (kill(pid, SIGKILL) == 0) waitpid(pid, nullptr, 0);
  }
  while (waitpid(-session, nullptr, 0) > 0) {
  }
}

/// A child in a session of its own, so that it and its descendants can be told from every other process.
class Child {
 public:
  explicit Child(const Command& command) {
    // One thread's pipe must not leak into the child of another.
    static std::mutex starting;
    const std::lock_guard lock(starting);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pipe_.emplace();
    fcntl(pipe_->native_source(), F_SETFD, FD_CLOEXEC);
    bp::environment environment = boost::this_process::environment();
    environment["TMPDIR"] = command.folder.string();
    for (const auto& [name, value] : command.environment) {
      environment.erase(name);
      if (!value.empty()) environment[name] = value;
    }
    const auto isolate = [](auto& /*executor*/) {
      setsid();
      prctl(PR_SET_PDEATHSIG, SIGKILL);
    };
    bp::child child(bp::exe = command.program.string(), bp::args = command.arguments,
                    bp::start_dir = command.folder.string(), environment, (bp::std_in < bp::null),
                    (bp::std_out & bp::std_err) > *pipe_, bp::extend::on_exec_setup = isolate);
    pid_ = child.id();
    child.detach();
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { kill_session(pid_); }

  /// What the child prints within a short wait.
  std::string read() {
    constexpr int wait_ms = 10;
    pollfd source = {closed_ ? -1 : pipe_->native_source(), POLLIN, 0};
    if (poll(&source, 1, wait_ms) <= 0) return {};
    std::array<char, 1 << 14> buffer = {};
    const ssize_t count = ::read(source.fd, buffer.data(), buffer.size());
    closed_ = count == 0;
    return count > 0 ? std::string(buffer.data(), static_cast<std::size_t>(count)) : std::string();
  }

  /// Leaves the child unreaped, so that its id still names its session when that is killed.
  [[nodiscard]] std::optional<siginfo_t> ending() const {
    siginfo_t info = {};
    if (waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == 0)
      return {};
    return info;
  }

  /// Whether a descendant of this name has ended, with its parent yet to notice, and no other has taken its place.
  [[nodiscard]] bool has_lost(const std::string& name) const {
    const std::string named = " (" + name + ") ";
    bool ended = false;
    for (const pid_t pid : processes_of(pid_)) {
      std::string status;
      std::getline(std::ifstream("/proc/" + std::to_string(pid) + "/stat"), status);
      const std::size_t at = status.find(named);
      if (at == std::string::npos) continue;
      if (status[at + named.size()] != 'Z') return false;
      ended = true;
    }
    return ended;
  }

 private:
  std::optional<bp::pipe> pipe_;
  pid_t pid_ = 0;
  bool closed_ = false;
};

/// Notices a child that has lost its helper and then stayed silent for a while. One that is ending loses it too.
class HangDetector {
 public:
  HangDetector(const Child& child, const std::string& helper) : child_(child), helper_(helper) {}

  bool hangs(bool printed) {
    constexpr int looks_needed = 3;
    constexpr std::chrono::seconds between_looks(1);
    const auto now = std::chrono::steady_clock::now();
    if (!printed && now - last_look_ < between_looks) return false;
    last_look_ = now;
    looks_ = !printed && !helper_.empty() && child_.has_lost(helper_) ? looks_ + 1 : 0;
    return looks_ >= looks_needed;
  }

 private:
  const Child& child_;
  const std::string& helper_;
  std::chrono::steady_clock::time_point last_look_ = std::chrono::steady_clock::now();
  int looks_ = 0;
};

Finished supervise(Child& child, const Command& command) {
  const auto start = std::chrono::steady_clock::now();
  Finished finished = {.how = Finished::How::TimedOut, .output = {}};
  std::size_t reported = 0;
  HangDetector detector(child, command.helper);
  while (std::chrono::steady_clock::now() - start < command.time_limit) {
    throw_if_interrupted();
    const std::optional<siginfo_t> ending = child.ending();
    const std::string more = child.read();
    if (ending && more.empty()) {
      finished.how = ending->si_code == CLD_EXITED ? Finished::How::Exited : Finished::How::Signalled;
      finished.status = ending->si_status;
      break;
    }
    if (detector.hangs(!more.empty())) {
      finished.how = Finished::How::LostHelper;
      break;
    }
    if (finished.output.size() < limits::artifact_bytes) finished.output += more;
    for (std::size_t end = 0;
         command.on_line && (end = finished.output.find('\n', reported)) != std::string::npos;) {
      command.on_line(finished.output.substr(reported, end - reported));
      reported = end + 1;
    }
  }
  return finished;
}

bool is_executable(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

}  // namespace

Finished run_command(const Command& command) {
  const InterruptDelay delay;
  throw_if_interrupted();
  try {
    Child child(command);
    return supervise(child, command);
  } catch (const bp::process_error& error) {
    return {.output = error.what()};
  }
}

std::optional<fs::path> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos)
    return is_executable(name) ? std::optional(fs::absolute(name)) : std::nullopt;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (is_executable(fs::path(folder) / name)) return fs::absolute(fs::path(folder) / name);
  }
  return std::nullopt;
}

}  // namespace couplet
