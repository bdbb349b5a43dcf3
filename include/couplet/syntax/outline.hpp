// What an editor needs to know of a text, which may be half written.
#pragma once

#include <map>

#include "couplet/support/source.hpp"
#include "couplet/trusted/front/read.hpp"
#include "couplet/trusted/lang/type.hpp"

namespace couplet::syntax {

/// A name, a keyword, a number or a symbol.
struct Word {
  std::string text;
  Span span;
  bool is_name = false;
  /// Two words with one text differ in this if the grammar tells them apart.
  std::size_t type = 0;
};

struct Declaration {
  /// Never empty.
  std::vector<Word> words;
  /// Which of those are the names that it declares.
  std::vector<std::size_t> names = {};

  [[nodiscard]] const std::string& keyword() const { return words.front().text; }
  [[nodiscard]] bool is_theorem() const {
    return keyword() == "lemma" || keyword() == "coupling" || keyword() == "claim" || keyword() == "corollary";
  }
  [[nodiscard]] const Word& title() const { return words[names.empty() ? 0 : names.front()]; }
  [[nodiscard]] Span span() const { return spanning(words.front().span, words.back().span); }
};

/// `file` goes into each span.
std::vector<Declaration> outline(const Source& source, int file);

}  // namespace couplet::syntax
