// Runs the generated parser, one declaration at a time.
#include <algorithm>
#include <variant>

#include <fmt/core.h>

#include "couplet/support/collections.hpp"
#include "couplet/support/deadline.hpp"
#include "couplet/support/limits.hpp"

#include "CoupletLexer.h"
#include "CoupletParser.h"
#include "pasted.hpp"
#include "prediction.hpp"
#include "tokens.hpp"
#include "tree.hpp"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;
using Parser = grammar::CoupletParser;
using RuleContext = antlr4::ParserRuleContext;

InputError too_deep(const Span& span) {
  return {span, "limit",
          fmt::format("this is nested or chained deeper than the limit of {} levels", limits::expression_depth)};
}

void check_nesting(const Tokens& tokens) {
  std::size_t depth = 0;
  for (const Token& token : tokens) {
    const std::size_t type = token.type;
    if (type == Lexer::OPEN || type == Lexer::OPEN_SQUARE || type == Lexer::OPEN_CURLY ||
        type == Lexer::OPEN_TARGETS || type == Lexer::FOR || type == Lexer::WHILE || type == Lexer::MATCH)
      ++depth;
    if ((type == Lexer::CLOSE || type == Lexer::CLOSE_SQUARE || type == Lexer::CLOSE_CURLY || type == Lexer::END) &&
        depth > 0)
      --depth;
    if (depth > limits::nesting) {
      throw InputError(token.span, "limit",
                       fmt::format("this is nested deeper than the limit of {} levels", limits::nesting));
    }
  }
}

class GuardedParser : public grammar::CoupletParser {
 public:
  GuardedParser(antlr4::TokenStream* stream, const Tokens& tokens) : CoupletParser(stream), tokens_(tokens) {
    removeErrorListeners();
    setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
    // The parser owns it, and deletes the one that it replaces.
    setInterpreter(
        std::make_unique<Prediction>(*this, *getInterpreter<antlr4::atn::ParserATNSimulator>()).release());
  }

  using Parser::enterRecursionRule;
  void enterRecursionRule(RuleContext* context, size_t state, size_t rule, int precedence) override {
    Parser::enterRecursionRule(context, state, rule, precedence);
    check_depth(context);
  }
  void enterRule(RuleContext* context, size_t state, size_t rule) override {
    Parser::enterRule(context, state, rule);
    check_depth(context);
  }

  Node convert(antlr4::tree::ParseTree& tree, std::size_t depth) {
    if (auto* leaf = dynamic_cast<antlr4::tree::TerminalNode*>(&tree)) {
      const Token& token = token_at(leaf->getSymbol());
      return {
          std::string(getVocabulary().getSymbolicName(leaf->getSymbol()->getType())), token.text, token.span, {}};
    }
    auto& context = dynamic_cast<RuleContext&>(tree);
    const Token& first = token_at(context.getStart());
    const Span last = context.children.empty() ? first.span : token_at(context.getStop()).span;
    Node node = {getRuleNames()[context.getRuleIndex()],
                 first.text,
                 {first.span.line, first.span.column, last.end_line, last.end_column},
                 {}};
    if (node.is("name")) return node;
    // An operand with no operator adds nothing to the depth.
    if ((node.is("expr") && context.children.size() > 1) || node.is("strategy")) ++depth;
    if (depth > limits::expression_depth) throw too_deep(node.span);
    for (antlr4::tree::ParseTree* child : context.children) node.children.push_back(convert(*child, depth));
    return node;
  }

  Mismatch mismatch(const antlr4::RecognitionException& failure) {
    Mismatch result = {.at = failure.getOffendingToken()->getTokenIndex(), .expected = {}, .rules = {}};
    for (const ssize_t type : failure.getExpectedTokens().toList())
      result.expected.push_back(static_cast<std::size_t>(type));
    for (auto* open = dynamic_cast<RuleContext*>(failure.getCtx()); open != nullptr;
         open = dynamic_cast<RuleContext*>(open->parent)) {
      result.rules.push_back({getRuleNames()[open->getRuleIndex()], open->getStart()->getTokenIndex()});
    }
    return result;
  }

 private:
  const Token& token_at(const antlr4::Token* token) const {
    return tokens_[token == nullptr ? tokens_.size() - 1 : std::min(token->getTokenIndex(), tokens_.size() - 1)];
  }
  void check_depth(RuleContext* context) {
    // This only keeps the stack small. Each level of brackets or blocks is a few rules deep.
    tick();
    if (static_cast<std::size_t>(context->depth()) > limits::expression_depth + 5 * limits::nesting)
      throw too_deep(token_at(getCurrentToken()).span);
  }

  const Tokens& tokens_;
};

template <class Rule>
std::variant<Node, Mismatch> parse(const Tokens& tokens, Rule rule) {
  check_nesting(tokens);
  std::vector<std::unique_ptr<antlr4::Token>> input;
  for (const Token& token : tokens) input.push_back(std::make_unique<antlr4::CommonToken>(token.type, token.text));
  input.push_back(std::make_unique<antlr4::CommonToken>(antlr4::Token::EOF, "end"));
  antlr4::ListTokenSource source(std::move(input));
  antlr4::CommonTokenStream stream(&source);
  GuardedParser parser(&stream, tokens);
  try {
    return parser.convert(*(parser.*rule)(), 0);
  } catch (const antlr4::ParseCancellationException& cancelled) {
    try {
      std::rethrow_if_nested(cancelled);
    } catch (const antlr4::RecognitionException& failure) {
      return parser.mismatch(failure);
    }
    throw;
  }
}

/// Drops the line of an error if the rest keeps its shape without it, so that later errors can be found too.
bool drop_line(Tokens& tokens, int line) {
  int open = 0;
  for (const Token& token : tokens) {
    if (token.span.line != line) continue;
    if (token.type <= Lexer::WITH) return false;
    open += (token.type == Lexer::OPEN_CURLY ? 1 : 0) - (token.type == Lexer::CLOSE_CURLY ? 1 : 0);
  }
  return open == 0 && std::erase_if(tokens, [&](const Token& token) { return token.span.line == line; }) > 0;
}

Node broken(const Tokens& tokens) {
  Node node = {"broken", tokens.front().text, tokens.front().span, {}};
  const bool declares_many = tokens.front().type == Lexer::TYPE || tokens.front().type == Lexer::CONST;
  for (std::size_t at = 1; at < tokens.size() && (at == 1 || declares_many); ++at) {
    if (is_name(tokens[at])) node.children.push_back({"name", tokens[at].text, tokens[at].span, {}});
  }
  return node;
}

/// The declarations in `tokens`: one, or none if there are only semicolons.
std::vector<Node> parse_declaration(Tokens tokens, Diagnostics& diagnostics) {
  const Node failed = broken(tokens);
  for (bool first = true; !tokens.empty() && diagnostics.size() <= limits::errors; first = false) {
    auto parsed = parse(tokens, &Parser::spec);
    if (auto* node = std::get_if<Node>(&parsed)) {
      if (!first) break;
      std::erase_if(node->children, [](const Node& child) { return !child.kind.ends_with("Decl"); });
      return std::move(node->children);
    }
    const Mismatch& mismatch = std::get<Mismatch>(parsed);
    const Diagnostic error = explain(mismatch, tokens);
    // Past a dropped line, only a fault that lies within one later line is certain not to be its echo.
    const bool in_body = mismatch.at < tokens.size() &&
                         (failed.text == "program" || failed.text == "coupling" || failed.text == "claim");
    const bool contained = in_body && tokens[mismatch.at].span.line == error.span.line;
    if (first || (contained && error.span.line > diagnostics.back().span.line + 1)) diagnostics.push_back(error);
    if (!contained || !drop_line(tokens, error.span.line)) break;
  }
  return {failed};
}

template <class Rule>
Node parse_alone(const std::string& text, Rule rule) {
  Diagnostics diagnostics;
  const Tokens tokens = tokenize(Source("", text).text(), diagnostics);
  if (!diagnostics.empty()) throw InputError(diagnostics.front());
  if (tokens.empty()) throw InputError({}, "syntax", "expected an expression, but there is nothing");
  auto parsed = parse(tokens, rule);
  if (const auto* mismatch = std::get_if<Mismatch>(&parsed)) throw InputError(explain(*mismatch, tokens));
  return std::move(std::get<Node>(parsed).children.front());
}

bool looks_like_easycrypt(const Tokens& tokens) {
  const auto has = [&](std::string_view word) {
    return std::ranges::any_of(tokens, [&](const Token& token) { return token.text == word; });
  };
  const std::string& first = tokens.front().text;
  return first == "require" || first == "module" || first == "op" ||
         (has("proof") && has("qed") && !has("program") && has("."));
}

}  // namespace

ParsedFile parse_file(const Source& source) {
  ParsedFile file;
  const Tokens tokens = tokenize(source.text(), file.diagnostics);
  if (!file.diagnostics.empty()) return file;
  if (tokens.empty()) {
    file.diagnostics.push_back(
        {{}, "empty", "this file is empty: a spec declares programs, and a coupling between them"});
    return file;
  }
  if (looks_like_easycrypt(tokens)) {
    file.diagnostics.push_back(
        {tokens.front().span,
         "not-a-spec",
         "this is an EasyCrypt file, not a spec",
         {"couplet reads `.cpl` specs and writes `.ec` files; check this one with `easycrypt`"}});
    return file;
  }
  const auto foreign = std::ranges::find_if(tokens, [](const Token& token) {
    return std::ranges::any_of(token.text, [](char byte) { return static_cast<signed char>(byte) < 0; });
  });
  if (source.guessed_encoding() && foreign != tokens.end()) {
    file.diagnostics.push_back(
        {foreign->span,
         "encoding",
         fmt::format("this file is not valid UTF-8, so it was read as Windows-1252, which gives `{}` here",
                     foreign->text),
         {"save the file as UTF-8 to remove the doubt"},
         Severity::Warning});
  }
  for (Tokens& declaration : split_declarations(tokens)) {
    const Node failed = broken(declaration);
    try {
      for (Node& node : parse_declaration(std::move(declaration), file.diagnostics))
        file.declarations.push_back(std::move(node));
    } catch (const InputError& error) {
      file.diagnostics.push_back(error.diagnostic());
      file.declarations.push_back(failed);
    }
  }
  append(file.diagnostics, find_deceptive_characters(source));
  return file;
}

Node parse_expression(const std::string& text) { return parse_alone(text, &Parser::loneExpr); }
Node parse_type(const std::string& text) { return parse_alone(text, &Parser::loneType); }

Node parse_distribution(const std::string& text) { return parse_alone(text, &Parser::loneDistribution); }

std::vector<const Node*> all_within(const Node& node, std::string_view kind, bool in_expressions) {
  std::vector<const Node*> found;
  const std::function<void(const Node&)> collect = [&](const Node& part) {
    if (part.is(kind)) found.push_back(&part);
    if (in_expressions || !part.is("expr")) std::ranges::for_each(part.children, std::cref(collect));
  };
  collect(node);
  return found;
}

}  // namespace couplet::syntax
