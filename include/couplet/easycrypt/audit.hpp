// Reading an EasyCrypt file for what would make its acceptance meaningless.
#pragma once

#include "couplet/easycrypt/emit.hpp"

namespace couplet::easycrypt {

/// The file's commands, without comments and with single spaces.
std::vector<std::string> sentences_of(const std::string& text);

/// What in `text` lets EasyCrypt accept a false lemma: a skipped proof, a pragma, an axiom beyond the first
/// `assumptions`, a file from outside its standard library. Nothing if there is no such thing.
std::optional<std::string> find_loophole(const std::string& text, std::size_t assumptions);

/// How `text` differs from `expected` in more than its proofs and helper lemmas; nothing if it does not.
std::optional<std::string> find_other_statement(const std::string& text, const Document& expected);

}  // namespace couplet::easycrypt
