// Terms, with no more parentheses than the precedence needs.
#pragma once

#include <optional>

#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"

namespace couplet::lang {

class TermPrinter {
 public:
  /// How tightly the place of a term binds, loosest first.
  enum Level { Loosest, Iff, Implies, Or, And, Not, Comparison, Cons, Sum, Product, Unary, Raised, Atom };

  explicit TermPrinter(const Style& style) : style_(style) {}

  /// For a place that fixes the type of the term.
  [[nodiscard]] std::string text(const Term& term, int place = Loosest) const { return at(place, print(term)); }
  /// For a place that takes its type from the term.
  [[nodiscard]] std::string typed(const Term& term, int place = Loosest) const {
    return at(place, print_typed(term));
  }
  /// For places that share one type, which they take from the terms.
  [[nodiscard]] std::vector<std::string> alike(const Terms& terms, int first = Loosest, int others = Loosest) const;
  /// `(a, b)`
  [[nodiscard]] std::string arguments(const Terms& args) const;
  /// A spec may take the name of something built in for its own. The built-in one then answers to it with primes.
  [[nodiscard]] std::string builtin_name(std::string name) const;
  /// Variables named like `bound`, but so that they hide nothing in the text of `bodies`.
  [[nodiscard]] Terms printable(const Terms& bound, const Terms& bodies) const;

 private:
  struct Printed {
    std::string text;
    int level;
  };

  static std::string at(int place, Printed printed);
  [[nodiscard]] Printed print(const Term& term) const;
  [[nodiscard]] Printed print_typed(const Term& term) const;
  [[nodiscard]] Printed print_literal(const Term& term) const;
  [[nodiscard]] Printed print_constant(const std::string& name) const;
  [[nodiscard]] Printed print_builtin(const std::string& name, const Terms& args) const;
  [[nodiscard]] Printed print_quantifier(const Term& term, const Term& bound, const Term& body) const;
  [[nodiscard]] Printed print_chance(const Distribution& law, const Lambda& event) const;
  [[nodiscard]] Printed print_binding(const Term& term) const;
  [[nodiscard]] std::string print_run(const WrittenRun& run) const;
  [[nodiscard]] std::optional<Printed> print_infix(const Term& term) const;
  [[nodiscard]] std::string value_to_bind(const Term& value) const;

  Style style_;
};

}  // namespace couplet::lang
