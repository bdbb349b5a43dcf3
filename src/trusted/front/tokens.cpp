#include "couplet/trusted/front/tokens.hpp"

#include <algorithm>
#include <map>

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"

#include "CoupletLexer.h"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;

bool is_ascii(const std::string& text) {
  return std::ranges::all_of(text, [](char byte) { return static_cast<signed char>(byte) >= 0; });
}

/// Text copied from a PDF may spell `fi` with a ligature, and `q1` with a subscript.
void canonicalize(Token& token) {
  const std::optional<std::string> name = canonical_name(token.text);
  if (!name) {
    token.type = Lexer::STRAY;
    return;
  }
  token.text = *name;
  Diagnostics ignored;
  if (is_ascii(*name)) token.type = tokenize(*name, ignored).front().type;
}

bool opens_declaration(const Tokens& tokens, std::size_t at) {
  const auto type = [&](std::size_t index) { return type_at(tokens, index); };
  const Token& token = tokens[at];
  if (token.type == Lexer::CLAIM || token.type == Lexer::IMPORT || token.type == Lexer::COROLLARY) return true;
  if (token.type < Lexer::TYPE || token.type > Lexer::COUPLING) return false;
  // Anything else is a reserved word used as a name, or the `fun` of a hint.
  if (at + 1 < tokens.size() && !is_name(tokens[at + 1]) && token.type != Lexer::ASSUME) return false;
  if (token.type == Lexer::FUN) return type(at + 2) != Lexer::ARROW && type(at + 2) != Lexer::IMPLIES;
  return type(at + 1) != Lexer::ASSIGN && type(at + 1) != Lexer::SAMPLE;
}

/// For each round bracket that opens, the place after the one that closes it.
std::map<std::size_t, std::size_t> ends_of_brackets(const Tokens& tokens) {
  std::map<std::size_t, std::size_t> ends;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].type == Lexer::OPEN) open.push_back(at);
    if (tokens[at].type != Lexer::CLOSE || open.empty()) continue;
    ends[open.back()] = at + 1;
    open.pop_back();
  }
  return ends;
}

/// Whether what comes before this place is complete, so that two names in a row cannot go on with it.
bool may_open_declaration(const Tokens& tokens, std::size_t at) {
  constexpr std::array<std::size_t, 12> last = {
      Lexer::NAME,       Lexer::INTEGER, Lexer::DECIMAL,      Lexer::PROJECTION,  Lexer::STRING, Lexer::TRUE_WORD,
      Lexer::FALSE_WORD, Lexer::CLOSE,   Lexer::CLOSE_SQUARE, Lexer::CLOSE_CURLY, Lexer::END,    Lexer::SEMICOLON};
  // A word such as `table` may be a name, or may still want one.
  return at == 0 || contains(last, tokens[at - 1].type) || (is_name(tokens[at - 1]) && tokens[at].span.column == 1);
}

/// Whether one of the arguments between two places is a distribution that could be no expression.
bool has_distribution(const Tokens& tokens, std::size_t first, std::size_t end) {
  int depth = 0;
  bool in_square_argument = false;
  for (std::size_t at = first; at < end; ++at) {
    const std::size_t type = tokens[at].type;
    const auto ahead = [&](std::size_t distance) { return type_at(tokens, at + distance); };
    if (at == first || (depth == 0 && tokens[at - 1].type == Lexer::COMMA)) {
      in_square_argument = type == Lexer::OPEN_SQUARE;
      const bool binds =
          contains(std::array{"each", "weighted"}, tokens[at].text) && at + 1 < end && is_name(tokens[at + 1]);
      if (binds || (type == Lexer::OPEN_CURLY && ahead(2) == Lexer::COMMA) ||
          (type == Lexer::TABLE && ahead(1) == Lexer::OPEN_CURLY && ahead(3) != Lexer::CLOSE_CURLY))
        return true;
    }
    if (type == Lexer::DOTS && depth == 1 && in_square_argument) return true;
    if (type == Lexer::OPEN || type == Lexer::OPEN_SQUARE || type == Lexer::OPEN_CURLY) ++depth;
    if (type == Lexer::CLOSE || type == Lexer::CLOSE_SQUARE || type == Lexer::CLOSE_CURLY) --depth;
  }
  return false;
}

/// These words are names, except where no earlier spec can have had them.
void mark_new_words(Tokens& tokens) {
  const auto name_at = [&](std::size_t index) { return index < tokens.size() && is_name(tokens[index]); };
  bool binding = false;
  const std::map<std::size_t, std::size_t> ends = ends_of_brackets(tokens);
  const auto after_group = [&](std::size_t index) {
    return type_at(tokens, ends.contains(index) ? ends.at(index) : index + 1);
  };
  int squares = 0;
  // Until the parameters of a declaration, or of a `have`, have ended.
  std::size_t heading_end = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    Token& token = tokens[at];
    const auto ahead = [&](std::size_t distance) { return type_at(tokens, at + distance); };
    if (token.text == "claim" && !binding && name_at(at + 1) && ahead(2) == Lexer::COLON && name_at(at + 3))
      token.type = Lexer::CLAIM;
    if (token.type == Lexer::NAME && !binding && name_at(at + 1) && may_open_declaration(tokens, at)) {
      if (token.text == "claim" && ahead(2) == Lexer::OPEN) token.type = Lexer::CLAIM;
      if (token.text == "corollary" && (ahead(2) == Lexer::OPEN || ahead(2) == Lexer::COLON))
        token.type = Lexer::COROLLARY;
      if (token.text == "import") token.type = Lexer::IMPORT;
    }
    const bool opens_heading = (token.type >= Lexer::TYPE && token.type <= Lexer::COUPLING) ||
                               token.type == Lexer::CLAIM || token.type == Lexer::COROLLARY ||
                               (token.type == Lexer::HAVE && after_group(at + 2) == Lexer::COLON);
    std::size_t named = at + 1;
    while (token.type == Lexer::CONST && type_at(tokens, named + 1) == Lexer::COMMA) named += 2;
    if (opens_heading && token.type != Lexer::ASSUME && ends.contains(named + 1)) heading_end = ends.at(named + 1);
    const bool declares = type_at(tokens, at - 1) == Lexer::LEMMA || type_at(tokens, at - 1) == Lexer::COROLLARY;
    const bool has_run =
        name_at(at + 2) && (ahead(3) == Lexer::OPEN ? after_group(at + 3) : ahead(3)) == Lexer::COLON;
    if ((token.text == "Pr" || token.text == "E") && ahead(1) == Lexer::OPEN_SQUARE && has_run)
      token.type = Lexer::MEASURE;
    if (token.text == "tv" && ahead(1) == Lexer::OPEN && has_run && ahead(3) == Lexer::OPEN && !declares)
      token.type = Lexer::DISTANCE;
    const auto is_in = [&](std::size_t distance) {
      return ahead(distance) == Lexer::IN || ahead(distance) == Lexer::ELEMENT;
    };
    const bool sums_all = token.text == "sum" && ahead(3) == Lexer::COLON && at >= heading_end;
    if (contains(std::array{"count", "sum", "product", "least", "array"}, token.text) && ahead(1) == Lexer::OPEN &&
        name_at(at + 2) && (is_in(3) || sums_all))
      token.type = Lexer::SERIES;
    if ((token.text == "each" || token.text == "weighted") && !binding && name_at(at + 1) && is_in(2))
      token.type = token.text == "each" ? Lexer::EACH : Lexer::WEIGHTED;
    if (token.type == Lexer::NAME && token.text == "tv" && ends.contains(at + 1) &&
        has_distribution(tokens, at + 2, ends.at(at + 1)))
      token.type = Lexer::VARIATION;
    if (token.text == "import" && ahead(1) == Lexer::STRING) token.type = Lexer::IMPORT;
    if (token.text == "for" && !binding && name_at(at + 1) &&
        (ahead(2) == Lexer::IN || ahead(2) == Lexer::ELEMENT) && ahead(3) == Lexer::OPEN_SQUARE)
      token.type = Lexer::FOR;
    if (token.text == "chance" && ahead(1) == Lexer::OPEN && after_group(at + 2) == Lexer::SAMPLE)
      token.type = Lexer::CHANCE;
    // Inside a subscript, `:=` writes a cell of a value.
    if (token.type == Lexer::OPEN && squares == 0 && after_group(at) == Lexer::ASSIGN)
      token.type = Lexer::OPEN_TARGETS;
    squares = std::max(
        0, squares + (token.type == Lexer::OPEN_SQUARE ? 1 : 0) - (token.type == Lexer::CLOSE_SQUARE ? 1 : 0));
    binding = token.type == Lexer::FORALL || token.type == Lexer::EXISTS || (binding && is_name(token));
  }
}

}  // namespace

bool is_name(const Token& token) {
  return token.type == Lexer::NAME || (token.type >= Lexer::WHERE && token.type <= Lexer::ARRAY);
}

Tokens tokenize(const std::string& text, Diagnostics& diagnostics) {
  antlr4::ANTLRInputStream input(text);
  Lexer lexer(&input);
  lexer.removeErrorListeners();
  Tokens tokens;
  Span comment;
  for (auto next = lexer.nextToken(); next->getType() != antlr4::Token::EOF; next = lexer.nextToken()) {
    const int line = static_cast<int>(next->getLine());
    const int column = static_cast<int>(next->getCharPositionInLine()) + 1;
    const int length = static_cast<int>(next->getStopIndex() - next->getStartIndex()) + 1;
    Token token = {next->getType(), next->getText(), {line, column, line, column + length}};
    if (token.type == Lexer::OPEN_COMMENT) {
      comment = token.span;
      continue;
    }
    if (token.type == Lexer::NAME && !is_ascii(token.text)) canonicalize(token);
    if (token.type == Lexer::IF && !tokens.empty() && tokens.back().type == Lexer::ELSE &&
        tokens.back().span.line == line) {
      token.type = Lexer::CHAINED_IF;
    }
    if (token.type >= Lexer::PROJECTION && token.type <= Lexer::INTEGER &&
        replaced(token.text, ".", "").size() > limits::number_digits) {
      diagnostics.push_back(
          {token.span, "limit",
           fmt::format("this number is longer than the limit of {} digits", limits::number_digits)});
    }
    tokens.push_back(std::move(token));
  }
  if (!lexer.modeStack.empty())
    diagnostics.push_back({comment, "syntax", "this comment is never closed: `*)` is missing"});
  mark_new_words(tokens);
  return tokens;
}

std::vector<Tokens> split_declarations(const Tokens& tokens) {
  std::vector<Tokens> declarations;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (at == 0 || opens_declaration(tokens, at)) declarations.emplace_back();
    declarations.back().push_back(tokens[at]);
  }
  return declarations;
}

}  // namespace couplet::syntax
