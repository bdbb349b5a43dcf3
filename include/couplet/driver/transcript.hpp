// What EasyCrypt prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace couplet::driver {

struct Transcript {
  struct Error {
    /// 0 if EasyCrypt named no line of the file.
    int line = 0;
    int last_line = 0;
    std::string message;

    /// Whether the provers were asked and found no proof, as against a script that does not fit its goal.
    [[nodiscard]] bool unproved() const;
  };

  std::optional<Error> error;
  /// The last line that was not progress, for when there is no error to show.
  std::string last_words;
};

/// The output of `easycrypt compile -script FILE`.
Transcript read_transcript(const std::string& output, const std::string& file);
/// The line number in a `P` line of that output.
std::optional<int> read_progress(const std::string& line);

struct Configuration {
  /// "unknown" for a build that does not know its own.
  std::string version;
  /// Such as `Z3@4.13.3`, for each SMT solver that EasyCrypt can use.
  std::vector<std::string> provers;
  /// The file that lists them; empty for Why3's own.
  std::string why3_file = {};
};

/// "EasyCrypt r2026.06", or just "EasyCrypt" if the version is unknown.
std::string name_with(const std::string& version);

/// The output of `easycrypt config`; nothing if it is not that.
std::optional<Configuration> read_configuration(const std::string& output);

}  // namespace couplet::driver
