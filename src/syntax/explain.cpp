// Syntax errors in the user's terms.
#include <map>

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/front/tokens.hpp"

#include "CoupletLexer.h"
#include "mistakes.hpp"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;
using Words = std::vector<std::string>;

const Words declaration_words = {"import", "type",  "const",   "assume",   "fun",
                                 "dist",   "lemma", "program", "coupling", "claim"};
const Words statement_words = {"while", "for", "if", "else", "fi", "end", "return", "skip"};
const Words clause_words = {"requires",  "ensures", "conclude", "invariant", "variant", "split",
                            "couple",    "via",     "unless",   "defer",     "for",     "potential",
                            "contracts", "bound",   "end",      "advance",   "unroll",  "nest",
                            "law",       "path",    "rounds",   "stays",     "moves"};

const std::map<std::size_t, std::string> spellings = {
    {Lexer::THEN, "then"},      {Lexer::ELSE, "else"},    {Lexer::DO, "do"},
    {Lexer::IN, "in"},          {Lexer::WITH, "with"},    {Lexer::BY, "by"},
    {Lexer::AT, "at"},          {Lexer::AS, "as"},        {Lexer::EQUAL, "="},
    {Lexer::ASSIGN, ":="},      {Lexer::ARROW, "->"},     {Lexer::TILDE, "~"},
    {Lexer::COLON, ":"},        {Lexer::COMMA, ","},      {Lexer::DOTS, ".."},
    {Lexer::OPEN, "("},         {Lexer::CLOSE, ")"},      {Lexer::OPEN_SQUARE, "["},
    {Lexer::CLOSE_SQUARE, "]"}, {Lexer::OPEN_CURLY, "{"}, {Lexer::CLOSE_CURLY, "}"},
    {Lexer::END, "end"},        {Lexer::FUN, "fun"},      {Lexer::INDUCTION, "induction"},
    {Lexer::TO, "to"},          {Lexer::WHEN, "when"},    {Lexer::WITHIN, "within"},
    {Lexer::ROUNDS, "rounds"},  {Lexer::BOUND, "bound"},
};

/// What a rule that failed at its very start was waiting for.
const std::map<std::string, std::string> awaited = {
    {"expr", "an expression"},
    {"name", "a name"},
    {"pattern", "a name"},
    {"group", "the name of a drawn variable"},
    {"arm", "a pattern such as `[]` or `x :: T`"},
    {"typeFactor", "a type such as `int` or `bool list`"},
    {"distribution", "a distribution: `{0,1}`, `[a..b]`, `Bern(p)`, `table { ... }` or a declared one"},
    {"strategy", "a coupling: `identity`, `mirror`, `monotone`, `independent`, `fun v -> e` or `table { ... }`"},
};

/// How each part of a theorem is written, for an error inside it.
const std::map<std::string, std::string> usages = {
    {"contractsHint", "`contracts d by r`, where `r` is the factor by which the mean of `d` shrinks in a round"},
    {"potentialHint", "`potential u`, or for one of several loops `potential at L: u`"},
    {"invariantHint", "`invariant F`, or for one of several loops `invariant at L: F`"},
    {"variantHint", "`variant e`, or `variant e up to B` if `e` only has a chance to fall"},
    {"roundsHint", "`rounds r`, where `r` is at least the mean number of rounds to come"},
    {"staysHint", "`stays within B`, where `B` bounds the size of the potential"},
    {"movesHint", "`moves by c`, where `c` bounds the change of the potential in a round"},
    {"boundHint", "`bound e`, or for one of several loops `bound at L: e`"},
    {"advanceHint", "`advance left when F` or `advance right when F`"},
    {"splitHint", "`split L{1} at c as A, B`"},
    {"nestHint", "`nest L{1} in M by N as part`, where `part` is a new label"},
    {"lawHint", "`law at L{1}: x ~~ D`"},
    {"pathHint", "`path over x by r` or `path over a[1..n] at u by r`, with no side on a variable"},
    {"deferHint", "`defer a{1} as fresh`, or in a claim `defer a as fresh`, where `fresh` is a new name"},
    {"outputHint", "`for each output v`, where `v` is a new name"},
    {"viaHint", "`via P(args) by first, second`"},
    {"series", "`sum(j in [a..b], e)` or `count(j in [a..b], F)`"}};

class Explainer {
 public:
  Explainer(const Mismatch& mismatch, const Tokens& tokens) : mismatch_(mismatch), tokens_(tokens) {
    const Span last = tokens.empty() ? Span{1, 1, 1, 1} : tokens.back().span;
    found_ = ran_out() ? Token{0, "", {last.end_line, last.end_column, last.end_line, last.end_column}}
                       : tokens[mismatch.at];
  }

  Diagnostic explain() {
    if (found_.type == Lexer::STRAY) return stray();
    if (const auto slip = find_slip(mismatch_, tokens_)) return *slip;
    if (const auto unclosed = missing_closer()) return *unclosed;
    const bool reserved = found_.type >= Lexer::TYPE && found_.type <= Lexer::NOT;
    if (reserved && (rule() == "name" || next_is(Lexer::ASSIGN) || next_is(Lexer::SAMPLE))) {
      return error(fmt::format("`{}` is a reserved word, and cannot be a name", found_.text));
    }
    if (found_.text == "import") return error("an import is written `import \"file.cpl\"`");
    if (rule() == "spec")
      return expected("a declaration, such as `const`, `program` or `coupling`", declaration_words);
    if ((rule() == "couplingDecl" || rule() == "claimDecl") && expects(Lexer::END)) {
      return expected("a clause, such as `requires`, `invariant` or `couple`, or `end`", clause_words);
    }
    if (rule() == "block") return bad_statement();
    if (expects(Lexer::RETURN) || expects(Lexer::FI) || (rule().ends_with("Loop") && expects(Lexer::END))) {
      return expected("a statement", statement_words);
    }
    if (rule() == "sideTag") return error("a side is written `{1}` or `{2}`");
    Words words;
    for (const std::size_t type : mismatch_.expected) {
      if (spellings.contains(type)) words.push_back(spellings.at(type));
    }
    const bool at_start = mismatch_.rules.front().first_token == mismatch_.at || mismatch_.expected.size() > 4;
    if (at_start && awaited.contains(rule())) return expected(awaited.at(rule()), {});
    if (words.empty() || words.size() > 3)
      return error(ran_out() ? "this is unfinished" : fmt::format("`{}` does not belong here", found_.text));
    return expected(listed(words, "or"), words);
  }

 private:
  [[nodiscard]] bool ran_out() const { return mismatch_.at >= tokens_.size(); }
  [[nodiscard]] const std::string& rule() const { return mismatch_.rules.front().name; }
  [[nodiscard]] bool expects(std::size_t type) const { return contains(mismatch_.expected, type); }
  [[nodiscard]] bool next_is(std::size_t type) const { return type_at(tokens_, mismatch_.at + 1) == type; }

  [[nodiscard]] Diagnostic error(std::string message, Words details = {}) const {
    return {found_.span, "syntax", std::move(message), std::move(details)};
  }

  [[nodiscard]] Diagnostic expected(const std::string& what, const Words& likely) const {
    if (ran_out()) return error(fmt::format("expected {} after this", what));
    Words details = suggestion(found_.text, likely);
    if (found_.type == Lexer::ASSIGN && rule() != "assignment")
      details = {"`:=` assigns; to compare or define, write `=`"};
    return error(fmt::format("expected {}, but found `{}`", what, found_.text), details);
  }

  [[nodiscard]] Diagnostic stray() const {
    static const std::map<std::string, std::string> advice = {
        {"#", "comments start with `//`"},
        {"%", "the remainder is written `mod`, and comments start with `//`"},
        {"&", "conjunction is written `and`"},
        {"$", "a draw is written `x ~~ d`"},
        {"\\", "a spec is plain text, without LaTeX or RTF commands"},
        {".", "a range is written `[a..b]`, and a part of a tuple `t.1`"},
    };
    const auto found = advice.find(found_.text);
    const bool visible = static_cast<unsigned char>(found_.text.front()) > ' ';
    return error(
        fmt::format("{}({}) cannot appear in a spec outside a comment",
                    visible ? "`" + found_.text + "` " : "a control character ", describe_character(found_.text)),
        found == advice.end() ? Words() : Words{found->second});
  }

  [[nodiscard]] std::optional<Diagnostic> missing_closer() const {
    static const std::map<std::string, std::pair<std::size_t, std::string>> closers = {
        {"conditional", {Lexer::FI, "this `if` has no `fi`"}},
        {"whileLoop", {Lexer::END, "this `while` has no `end`"}},
        {"forLoop", {Lexer::END, "this `for` has no `end`"}},
        {"matching", {Lexer::END, "this `match` has no `end`"}},
        {"couplingDecl", {Lexer::END, "this coupling has no `end`"}},
        {"claimDecl", {Lexer::END, "this claim has no `end`"}},
        {"programDecl", {Lexer::RETURN, "this program has no `return`"}},
    };
    const bool closes = found_.type == Lexer::END || found_.type == Lexer::FI || found_.type == Lexer::ELSE;
    if (!ran_out() && !closes && found_.type != Lexer::RETURN) return std::nullopt;
    if (rule() == "programDecl" && closes && expects(Lexer::RETURN)) {
      return error(
          fmt::format("this `{}` belongs to no `{}`", found_.text, found_.type == Lexer::END ? "while" : "if"),
          {found_.type == Lexer::END ? "a program ends with `return`"
                                     : "`else if` on one line shares the `fi` of its chain"});
    }
    const auto closer = closers.find(rule());
    if (closer == closers.end() || !expects(closer->second.first)) return std::nullopt;
    Diagnostic unclosed = {tokens_[mismatch_.rules.front().first_token].span, "syntax", closer->second.second};
    if (!ran_out())
      unclosed.details = {fmt::format("it is still open at the `{}` on line {}", found_.text, found_.span.line)};
    return unclosed;
  }

  /// A line that starts with a name and goes on as no statement does.
  [[nodiscard]] Diagnostic bad_statement() const {
    if (mismatch_.at == 0 || !is_name(tokens_[mismatch_.at - 1])) return expected("`:=` or `~~`", {});
    const Token& word = tokens_[mismatch_.at - 1];
    Words details = suggestion(word.text, statement_words);
    if (word.text == "for") details = {"a count is written `for i in [a..b] do ... end`"};
    if (word.text == "elif" || word.text == "elsif" || word.text == "elseif") details = {"write `else if`"};
    if (found_.type == Lexer::TILDE) details = {"a draw is written with two tildes: `x ~~ d`"};
    return {word.span, "syntax", fmt::format("expected `:=` or `~~` after `{}`", word.text), details};
  }

  const Mismatch& mismatch_;
  const Tokens& tokens_;
  Token found_;
};

}  // namespace

Diagnostic explain(const Mismatch& mismatch, const Tokens& tokens) {
  Diagnostic error = Explainer(mismatch, tokens).explain();
  for (const Mismatch::OpenRule& rule : mismatch.rules) {
    if (!error.details.empty() || rule.name == "expr") break;
    if (!usages.contains(rule.name)) continue;
    error.details = {"write " + usages.at(rule.name)};
    // What is missing at the end of a clause is noticed only on the next line.
    const Span& last = tokens[std::min(mismatch.at, tokens.size()) - 1].span;
    if (error.span.line > last.line)
      error = {last, "syntax", fmt::format("this `{}` is unfinished", tokens[rule.first_token].text),
               error.details};
  }
  return error;
}

}  // namespace couplet::syntax
