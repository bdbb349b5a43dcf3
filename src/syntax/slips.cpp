// Habits from other languages, which the parser would describe only by the token that it expected.
#include <fmt/core.h>

#include "couplet/trusted/front/tokens.hpp"

#include "CoupletLexer.h"
#include "mistakes.hpp"

namespace couplet::syntax {
namespace {

using Lexer = grammar::CoupletLexer;

class SlipFinder {
 public:
  SlipFinder(const Mismatch& mismatch, const Tokens& tokens) : mismatch_(mismatch), tokens_(tokens) {}

  /// `x := {0,1}`. A PDF prints a draw as an arrow under a dollar sign, and a copy may keep the arrow alone.
  [[nodiscard]] std::optional<Diagnostic> assigned_distribution() const {
    const std::string& rule = mismatch_.rules.front().name;
    const std::size_t opener = mismatch_.rules.front().first_token;
    const bool coin = rule == "row" && type(mismatch_.at) == Lexer::COMMA && type(opener - 1) == Lexer::OPEN_CURLY;
    const bool range = rule == "listLiteral" && type(mismatch_.at) == Lexer::DOTS;
    const bool table = rule == "sideTag" && type(opener - 1) == Lexer::TABLE;
    if (!coin && !range && !table) return std::nullopt;
    const std::size_t start = range ? opener : opener - 1;
    const bool arrow = type(start - 1) == Lexer::MINUS && type(start - 2) == Lexer::LESS;
    if (type(start - 1) != Lexer::ASSIGN && !arrow) return std::nullopt;
    return at(start, "this is a distribution, not a value",
              fmt::format("draw from it with `~~`, not `{}`", arrow ? "<-" : tokens_[start - 1].text));
  }

  /// `while c { ... }`, which reads as a side of `c`.
  [[nodiscard]] std::optional<Diagnostic> braces() const {
    if (mismatch_.rules.front().name != "sideTag") return std::nullopt;
    for (const auto& rule : mismatch_.rules) {
      if (rule.name == "sideTag" || rule.name == "expr") continue;
      if (rule.name != "whileLoop" && rule.name != "conditional") break;
      return at(mismatch_.rules.front().first_token, "a block is not written in braces",
                rule.name == "whileLoop" ? "write `while c do ... end`" : "write `if c then ... else ... fi`");
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Diagnostic> set_of_values() const {
    if (mismatch_.rules.front().name != "coin") return std::nullopt;
    return at(mismatch_.rules.front().first_token, "a fair coin is written `{0,1}`",
              "for a uniform integer, write `[a..b]`; for other values, `table { v: p; ... }`");
  }

  [[nodiscard]] std::optional<Diagnostic> compound_assignment() const {
    const std::size_t found = type(mismatch_.at);
    const bool arithmetic = found == Lexer::PLUS || found == Lexer::MINUS || found == Lexer::TIMES;
    if (mismatch_.rules.front().name != "block" || !arithmetic || type(mismatch_.at + 1) != Lexer::EQUAL)
      return std::nullopt;
    const std::string& sign = tokens_[mismatch_.at].text;
    return at(mismatch_.at, fmt::format("there is no `{}=`", sign), fmt::format("write `x := x {} e`", sign));
  }

  /// Notation from a paper, and the wrong kind of theorem.
  [[nodiscard]] std::optional<Diagnostic> notation() const {
    const std::size_t here = mismatch_.at;
    const std::string& rule = mismatch_.rules.front().name;
    const std::size_t into = here - mismatch_.rules.front().first_token;
    if (type(here) == Lexer::TIMES && type(here - 1) == Lexer::TIMES)
      return at(here - 1, "there is no `**`", "a power is written `x ^ n`");
    if (type(here) == Lexer::BAR && rule == "subscript")
      return at(here, "there is no conditional chance", "bound `Pr[A and B]` and `Pr[B]` each by itself");
    if (type(here) == Lexer::BAR && rule == "expr" && into == 0)
      return at(here, "bars do not give a size", "write `abs(x)`, `length(L)` or `count(j in [a..b], F)`");
    if (rule == "claimDecl" && into == 4 && type(here) == Lexer::TILDE)
      return at(here, "a claim is about one program", "to compare two, write `coupling` for `claim`");
    if (rule == "couplingDecl" && into == 4 && type(here) != 0)
      return at(here - 1, "a coupling relates two programs, as in `P ~ Q`",
                "for one program, write `claim` for `coupling`");
    if (rule != "claimDecl" && rule != "couplingDecl") return std::nullopt;
    if (type(here) == Lexer::TILDE) return at(here, "a law is written with two tildes", "write `conclude e ~~ D`");
    if (type(here) == Lexer::NAME && tokens_[here].text == "upto")
      return at(here, "`up to` is two words", "write `variant e up to B`");
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::size_t type(std::size_t index) const { return type_at(tokens_, index); }

  [[nodiscard]] Diagnostic at(std::size_t index, std::string message, std::string advice) const {
    return {tokens_.at(index).span, "syntax", std::move(message), {std::move(advice)}};
  }

  const Mismatch& mismatch_;
  const Tokens& tokens_;
};

}  // namespace

std::optional<Diagnostic> find_slip(const Mismatch& mismatch, const Tokens& tokens) {
  const SlipFinder finder(mismatch, tokens);
  for (const auto find : {&SlipFinder::assigned_distribution, &SlipFinder::braces, &SlipFinder::set_of_values,
                          &SlipFinder::compound_assignment, &SlipFinder::notation}) {
    if (auto slip = (finder.*find)()) return slip;
  }
  return std::nullopt;
}

}  // namespace couplet::syntax
