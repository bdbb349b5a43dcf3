// The parse tree, with no ANTLR type in it.
#pragma once

#include <variant>

#include "couplet/trusted/base/source.hpp"
#include "couplet/trusted/front/tokens.hpp"

namespace couplet::syntax {

struct Node {
  /// A rule of grammar/CoupletParser.g4, or a token of grammar/CoupletLexer.g4.
  std::string kind;
  /// The text of a token or of a name.
  std::string text;
  Span span;
  std::vector<Node> children;

  [[nodiscard]] bool is(std::string_view wanted) const { return kind == wanted; }

  [[nodiscard]] std::vector<const Node*> all(std::string_view wanted) const {
    std::vector<const Node*> found;
    for (const Node& child : children) {
      if (child.is(wanted)) found.push_back(&child);
    }
    return found;
  }

  [[nodiscard]] const Node* find(std::string_view wanted, std::size_t skip = 0) const {
    for (const Node& child : children) {
      if (child.is(wanted) && skip-- == 0) return &child;
    }
    return nullptr;
  }

  /// A child that the grammar guarantees.
  [[nodiscard]] const Node& get(std::string_view wanted, std::size_t skip = 0) const {
    return *all(wanted).at(skip);
  }
};

/// The nodes of one kind in a tree, in source order. It looks inside an expression only if told to.
std::vector<const Node*> all_within(const Node& node, std::string_view kind, bool in_expressions = false);

struct ParsedFile {
  /// One of kind "broken", with the declaration's names as its children, stands for each that did not parse.
  std::vector<Node> declarations;
  Diagnostics diagnostics;
};

struct Guide;
ParsedFile parse_file(const Source& source, const Guide& guide);

enum class Start { Declarations, Expression, Type, Distribution };
/// Throws InputError past a limit.
std::variant<Node, Mismatch> parse(const Tokens& tokens, Start start);

}  // namespace couplet::syntax
