// From text to tokens, and what to say when tokens do not fit the grammar.
#pragma once

#include <optional>

#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet::syntax {

struct Token {
  /// A token type of the generated lexer.
  std::size_t type = 0;
  std::string text;
  Span span;
};

using Tokens = std::vector<Token>;

/// Stray characters stay in the result, so that the parser reports them in their place.
Tokens tokenize(const std::string& text, Diagnostics& diagnostics);

/// Cuts the tokens before each word that opens a declaration, so that an error in one does not spread.
std::vector<Tokens> split_declarations(const Tokens& tokens);

bool is_name(const Token& token);
/// 0 past the end, and so too for an index that has wrapped round from before the start.
inline std::size_t type_at(const Tokens& tokens, std::size_t index) {
  return index < tokens.size() ? tokens[index].type : 0;
}

/// Where and how the parser stopped.
struct Mismatch {
  /// The index of the token that did not fit; past the end if the tokens ran out.
  std::size_t at = 0;
  std::vector<std::size_t> expected;
  struct OpenRule {
    std::string name;
    std::size_t first_token;
  };
  /// Innermost first.
  std::vector<OpenRule> rules;
};

}  // namespace couplet::syntax
