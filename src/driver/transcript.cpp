#include "couplet/driver/transcript.hpp"

#include <charconv>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::driver {
namespace {

constexpr const char* unknown_version = "unknown";

bool skip(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

int number(std::string_view& text) {
  int value = 0;
  text.remove_prefix(
      static_cast<std::size_t>(std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data()));
  return std::max(value, 0);
}

void skip_columns(std::string_view& text) {
  const std::size_t end = text.find(')');
  if (text.starts_with(" (") && end != std::string_view::npos) text.remove_prefix(end + 1);
}

/// `x.ec: line 2 (24-30) message`, `x.ec: line 76 (0) to line 78 (75) message`, or `x.ec:40 message`.
Transcript::Error read_error(std::string_view text, const std::string& file) {
  Transcript::Error error;
  if (skip(text, file + ":")) {
    skip(text, " line ");
    error.line = error.last_line = number(text);
    skip_columns(text);
    if (skip(text, " to line ")) error.last_line = std::max(error.line, number(text));
    skip_columns(text);
  }
  error.message = replaced(replaced(std::string(trimmed(text)), "\\n", " "), "\\\\", "\\");
  return error;
}

}  // namespace

bool Transcript::Error::unproved() const { return message.starts_with("cannot prove goal"); }

std::optional<int> read_progress(const std::string& line) {
  std::string_view text = line;
  return skip(text, "P ") ? std::optional(number(text)) : std::nullopt;
}

Transcript read_transcript(const std::string& output, const std::string& file) {
  Transcript transcript;
  for (const std::string& line : lines_of(output)) {
    std::string_view text = line;
    if (skip(text, "E critical ") && !transcript.error) transcript.error = read_error(text, file);
    if (!read_progress(line) && !trimmed(line).empty()) transcript.last_words = trimmed(line);
  }
  return transcript;
}

std::string name_with(const std::string& version) {
  return version == unknown_version ? "EasyCrypt" : "EasyCrypt " + version;
}

std::optional<Configuration> read_configuration(const std::string& output) {
  static const std::vector<std::string> solvers = {"Z3", "CVC5", "CVC4", "Alt-Ergo"};
  Configuration configuration = {unknown_version, {}};
  bool names_why3_file = false;
  for (const std::string& line : lines_of(output)) {
    std::string_view text = line;
    if (std::exchange(names_why3_file, text == "why3 configuration file") && trimmed(text).starts_with('/'))
      configuration.why3_file = trimmed(text);
    if (skip(text, "git-hash:") && !trimmed(text).empty() && trimmed(text) != "n/a")
      configuration.version = trimmed(text);
    if (!skip(text, "known provers:")) continue;

    for (const std::string& entry : lines_of(replaced(std::string(text), ",", "\n"))) {
      const std::string prover(trimmed(entry));
      // Brackets mark a variant of a prover, or one that EasyCrypt has evicted.
      if (prover.find('[') == std::string::npos && contains(solvers, prover.substr(0, prover.find('@'))))
        configuration.provers.push_back(prover);
    }
    return configuration;
  }
  return std::nullopt;
}

}  // namespace couplet::driver
