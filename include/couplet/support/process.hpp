// Running another program under a time limit, leaving nothing behind.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace couplet {

struct Command {
  std::filesystem::path program;
  std::vector<std::string> arguments;
  /// The working folder. It is also the child's TMPDIR, so that a killed child leaves no files elsewhere.
  std::filesystem::path folder;
  std::chrono::duration<double> time_limit;
  std::function<void(const std::string& line)> on_line = {};
  /// The name of a process that the program starts, and hangs without.
  std::string helper = {};
  /// Variables to set in its environment, or with an empty value to remove.
  std::map<std::string, std::string> environment = {};
};

struct Finished {
  enum class How { Exited, Signalled, TimedOut, LostHelper, NotStarted };
  How how = How::NotStarted;
  /// The exit status, or the signal.
  int status = 0;
  /// Standard output and standard error, interleaved.
  std::string output;
};

/// Ends the program and all its children before it returns or throws.
Finished run_command(const Command& command);

/// The absolute path of an executable, given by a path or by a name on PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

}  // namespace couplet
