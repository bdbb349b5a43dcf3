#include "layout.hpp"

#include <algorithm>

#include "couplet/trusted/base/collections.hpp"

namespace couplet::syntax {
namespace {

bool is_one_of(const Node& node, std::initializer_list<std::string_view> kinds) {
  return contains(kinds, node.kind);
}

bool opens_bracket(const Node& node) {
  return is_one_of(node, {"OPEN", "OPEN_TARGETS", "OPEN_SQUARE", "OPEN_CURLY"});
}
bool closes_bracket(const Node& node) { return is_one_of(node, {"CLOSE", "CLOSE_SQUARE", "CLOSE_CURLY"}); }

/// `1/2` is one number to a reader, so it may stay as one word.
bool is_fraction(const Node& node) {
  if (node.children.size() != 3 || !node.children[1].is("SLASH")) return false;
  const Span& slash = node.children[1].span;
  return node.children[0].span.end_column == slash.column && slash.end_column == node.children[2].span.column &&
         std::isdigit(static_cast<unsigned char>(node.children[2].text[0])) != 0;
}

/// Whether no space stands between a node's child and the one before it.
bool is_tight(const Node& node, const Node& before, const Node& child) {
  if (opens_bracket(before) || closes_bracket(child)) return !node.is("weights");
  if (child.is("COLON")) return is_one_of(node, {"draw", "whileLoop", "forLoop", "row", "place"});
  if (before.is("DOTS") || node.is("coin") || node.is("code") || is_fraction(node)) return true;
  if (opens_bracket(child))
    return is_one_of(node, {"series", "chance", "target", "agreement", "item", "measure", "distance", "variation"});
  if (node.is("assignment") && before.is("LESS")) return true;
  const bool is_sign = before.is("MINUS") || (before.is("NOT") && before.text != "not");
  return (is_sign && &before == node.children.data()) || (child.is("range") && node.is("pathHint")) ||
         is_one_of(child, {"COMMA", "SEMICOLON", "DOTS", "PROJECTION", "INCREMENT", "DECREMENT", "arguments",
                           "parameters", "generals", "sideTag", "subscript"});
}

class Placer {
 public:
  explicit Placer(const Tokens& tokens) : placements(tokens.size()), tokens_(tokens) {}

  /// A block, and each link of a chain of operators, is indented from the start of what it belongs to.
  void place(const Node& node, std::size_t anchor) {
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      const Node& child = node.children[i];
      if (is_one_of(child, {"block", "stepList"}) && child.children.empty()) continue;
      const std::size_t first = first_token(child);
      if (i > 0) {
        Placement& placement = placements[first];
        placement.closes = closes_bracket(child) || is_one_of(child, {"END", "FI"}) ||
                           (child.is("ELSE") && is_one_of(node, {"conditional", "casesStep"}));
        const bool is_level = placement.closes || child.is("steps") || (node.is("matching") && child.is("BAR")) ||
                              ((child.is("ELSE") || node.children[i - 1].is("IN")) &&
                               is_one_of(node.children[0], {"LET", "IF", "CHAINED_IF"}) && starts_line(anchor));
        placement.joins_left = is_tight(node, node.children[i - 1], child);
        placement.anchor = anchor;
        // The body of an arm is set in from its pattern, which stands after a bar.
        placement.steps = is_level ? 0 : 1 + (node.is("arm") ? 1 : 0);
      }
      const bool continues =
          is_one_of(child, {"block", "stepList", "link"}) || node.is("link") ||
          (child.kind == node.kind && (child.is("expr") || child.is("strategy")) && !node.children[0].is("LET"));
      place(child, continues ? anchor : first);
    }
  }

  [[nodiscard]] std::size_t first_token(const Node& node) const {
    const auto start = [](const Token& token) { return std::pair(token.span.line, token.span.column); };
    return static_cast<std::size_t>(
        std::ranges::lower_bound(tokens_, std::pair(node.span.line, node.span.column), {}, start) -
        tokens_.begin());
  }

  std::vector<Placement> placements;

 private:
  [[nodiscard]] bool starts_line(std::size_t token) const {
    return token == 0 || tokens_[token - 1].span.line < tokens_[token].span.line;
  }

  const Tokens& tokens_;
};

}  // namespace

std::vector<Placement> placements_of(const Tokens& tokens, const std::vector<Node>& declarations) {
  Placer placer(tokens);
  for (const Node& declaration : declarations) placer.place(declaration, placer.first_token(declaration));
  // Those between declarations are in no tree.
  for (std::size_t i = 0; i < tokens.size(); ++i) placer.placements[i].joins_left |= tokens[i].text == ";";
  return placer.placements;
}

}  // namespace couplet::syntax
