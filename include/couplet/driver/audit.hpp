// Reading an EasyCrypt file for what would make its acceptance meaningless.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "couplet/support/theories.hpp"

namespace couplet::driver {

/// The file's commands, without comments and with single spaces.
std::vector<std::string> sentences_of(const std::string& text);

/// The names and keywords in a command.
std::vector<std::string> words_of(const std::string& sentence);

/// The theories of ours that it loads, directly or not.
Theories theories_loaded_by(const std::string& text);

/// What in `text` lets EasyCrypt accept a false lemma: a skipped proof, a pragma, an axiom beyond the first
/// `assumptions`, a file from outside its standard library and ours. Nothing if there is no such thing.
std::optional<std::string> find_loophole(const std::string& text, std::size_t assumptions);

}  // namespace couplet::driver
