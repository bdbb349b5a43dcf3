// Running the real EasyCrypt, and believing only what a run can show.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>

#include "couplet/driver/transcript.hpp"
#include "couplet/trusted/base/deadline.hpp"

namespace couplet::driver {

struct Installation {
  std::filesystem::path program;
  Configuration configuration;
  /// Why it cannot be used, and what to install; empty if it can.
  std::string problem;

  /// The names that `-p` takes.
  [[nodiscard]] std::vector<std::string> prover_names() const;
  /// Those of Z3 and CVC5 that EasyCrypt does not know.
  [[nodiscard]] std::vector<std::string> missing_provers() const;
};

/// `program` is a path, or a name on PATH.
Installation discover(const std::string& program, Seconds time_limit);

struct RunOptions {
  Seconds time_limit = Seconds(600);
  /// For each goal that goes to the provers.
  int prover_seconds = 20;
  /// Where accepted files are remembered; empty for nowhere.
  std::filesystem::path cache = {};
  std::function<void(int line, int lines)> on_progress = {};
  /// Whether the provers were just seen to work, which saves trying them after an unproved goal.
  bool provers_work = false;
};

struct Run {
  enum class Result { Accepted, Rejected, Unknown };
  Result result = Result::Unknown;
  /// For a rejection, where and why; otherwise only the reason that the result is unknown.
  Transcript::Error error = {};
  bool cached = false;
};

/// Checks a file that has `assumptions` axioms, in a fresh folder, and the theories of ours that it loads. An
/// unproved goal is a rejection only if the provers work.
Run run_easycrypt(const Installation& installation, const std::string& text, std::size_t assumptions,
                  const RunOptions& options);

/// A crashed prover reads as "cannot prove goal". This asks each for a trivial proof, and says what is wrong if one
/// fails.
std::optional<std::string> probe_provers(const Installation& installation, const RunOptions& options);

/// The usual place for `RunOptions::cache`; empty if the user has no home.
std::filesystem::path default_cache();

}  // namespace couplet::driver
