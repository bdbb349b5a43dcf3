// Runs the generated parser, one declaration at a time.
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/guide.hpp"

#include "CoupletLexer.h"
#include "prediction.hpp"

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
    if (depth > limits::nesting)
      throw InputError(token.span, "limit",
                       fmt::format("this is nested deeper than the limit of {} levels", limits::nesting));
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
    if ((node.is("expr") && context.children.size() > 1) || node.is("strategy") || node.is("stepList") ||
        node.is("cells") || node.is("weighting"))
      ++depth;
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

Node broken(const Tokens& tokens) {
  Node node = {"broken", tokens.front().text, tokens.front().span, {}};
  const bool declares_many = tokens.front().type == Lexer::TYPE || tokens.front().type == Lexer::CONST;
  for (std::size_t at = 1; at < tokens.size() && (at == 1 || declares_many); ++at) {
    if (is_name(tokens[at])) node.children.push_back({"name", tokens[at].text, tokens[at].span, {}});
  }
  return node;
}

}  // namespace

std::variant<Node, Mismatch> parse(const Tokens& tokens, Start start) {
  check_nesting(tokens);
  std::vector<std::unique_ptr<antlr4::Token>> input;
  for (const Token& token : tokens) input.push_back(std::make_unique<antlr4::CommonToken>(token.type, token.text));
  input.push_back(std::make_unique<antlr4::CommonToken>(antlr4::Token::EOF, "end"));
  antlr4::ListTokenSource source(std::move(input));
  antlr4::CommonTokenStream stream(&source);
  GuardedParser parser(&stream, tokens);
  try {
    if (start == Start::Declarations) return parser.convert(*parser.spec(), 0);
    if (start == Start::Expression) return parser.convert(*parser.loneExpr(), 0);
    return start == Start::Type ? parser.convert(*parser.loneType(), 0)
                                : parser.convert(*parser.loneDistribution(), 0);
  } catch (const antlr4::ParseCancellationException& cancelled) {
    try {
      std::rethrow_if_nested(cancelled);
    } catch (const antlr4::RecognitionException& failure) {
      return parser.mismatch(failure);
    }
    throw;
  }
}

ParsedFile parse_file(const Source& source, const Guide& guide) {
  ParsedFile file;
  const Tokens tokens = tokenize(source.text(), file.diagnostics);
  if (file.diagnostics.empty()) file.diagnostics = guide.inspect(source, tokens);
  if (has_errors(file.diagnostics)) return file;
  for (const Tokens& declaration : split_declarations(tokens)) {
    try {
      auto parsed = parse(declaration, Start::Declarations);
      if (const auto* node = std::get_if<Node>(&parsed)) {
        append(file.declarations,
               filtered(node->children, [](const Node& each) { return each.kind.ends_with("Decl"); }));
        continue;
      }
      if (file.diagnostics.size() <= limits::errors)
        append(file.diagnostics, guide.explain(std::get<Mismatch>(parsed), declaration));
    } catch (const InputError& error) {
      file.diagnostics.push_back(error.diagnostic());
    }
    file.declarations.push_back(broken(declaration));
  }
  return file;
}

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
