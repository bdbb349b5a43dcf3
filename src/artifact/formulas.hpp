// Terms as a paper would print them.
#pragma once

#include <set>

#include "couplet/surface/runs.hpp"
#include "couplet/trusted/lang/spec.hpp"

#include "notation.hpp"

namespace couplet::artifact {

using lang::Term;
using lang::Terms;

namespace sign {
constexpr Sign equal = {"=", "="};
constexpr Sign at_most = {"\\le", "≤"};
constexpr Sign at_least = {"\\ge", "≥"};
constexpr Sign in = {"\\in", "∈"};
constexpr Sign drawn = {"\\sim", "∼"};
constexpr Sign minus = {"-", "−"};
constexpr Sign times = {"\\cdot", "⋅"};
constexpr Sign colon = {":", ":"};
constexpr Sign comma = {",\\penalty800\\relax", ","};
}  // namespace sign

class Formulas {
 public:
  /// In a claim about one program, variables are not `sided`.
  Formulas(const Notation& notation, const lang::Spec& spec, bool sided);

  /// These inputs get a subscript where they have their last value: under `at_end`, and in a chance or a mean.
  void mark_last_values(Terms inputs) { changed_ = std::move(inputs); }
  [[nodiscard]] Formulas at_end() const;
  /// As in a spec, a constant takes `()` if a variable has its name.
  [[nodiscard]] std::string name_of(const lang::Function& function) const;

  [[nodiscard]] const Notation& notation() const { return notation_; }
  [[nodiscard]] std::string operator()(const Term& term) const { return print(term).text; }
  /// To stand beside `=` or `<=`.
  [[nodiscard]] std::string operand(const Term& term) const { return at(Cons, term); }
  /// To stand in a product.
  [[nodiscard]] std::string factor(const Term& term) const { return at(Product, term); }
  [[nodiscard]] std::string operator()(const lang::Type& type) const;
  [[nodiscard]] std::string operator()(const lang::Distribution& distribution) const;
  [[nodiscard]] std::string operator()(const std::vector<lang::Row>& rows) const;
  /// What a table or a compound is made of, even if it has a name.
  [[nodiscard]] std::string definition_of(const lang::Distribution& distribution) const;
  /// The set of the permutations of this size.
  [[nodiscard]] std::string orders(const Term& size) const;
  [[nodiscard]] std::string distance(const std::string& first, const std::string& second) const;
  [[nodiscard]] std::string related(const std::string& left, Sign relation, const std::string& right) const {
    return notation_.row({left, notation_.sign(relation), right});
  }
  [[nodiscard]] std::string listed(const Pieces& items) const;
  /// With no arguments, just the head.
  [[nodiscard]] std::string applied(const std::string& head, const Terms& arguments) const;
  /// `Pr[...]` of an event, or `E[...]` of a number.
  [[nodiscard]] std::string measured(const Term& subject) const;
  /// The parts of a conjunction, with `a <= b` and `b <= c` as one.
  [[nodiscard]] Pieces conjuncts_of(const Term& formula) const;

 private:
  /// Loosest first. A `Series` is a product that ends in a sum sign and its summand.
  enum Level { Loosest, Implies, Or, And, Not, Comparison, Cons, Sum, Series, Product, Unary, Raised, Atom };
  struct Printed {
    std::string text;
    Level level = Atom;
    /// Whether it is an addition whose last term is a `Series`.
    bool ends_in_series = false;
  };

  [[nodiscard]] std::string at(Level place, const Term& term) const;
  [[nodiscard]] std::string whole(const lang::Rational& number) const;
  [[nodiscard]] std::string run(const lang::WrittenRun& written) const;
  [[nodiscard]] std::string range(const Term& low, const Term& high) const;
  [[nodiscard]] Printed print(const Term& term) const;
  [[nodiscard]] Printed literal(const Term& term) const;
  [[nodiscard]] Printed variable(const Term& term) const;
  [[nodiscard]] Printed product(const Term& term) const;
  [[nodiscard]] Printed choice(const Term& term) const;
  [[nodiscard]] Printed quantified(const Term& term, const Term& bound, const Term& body) const;
  [[nodiscard]] Printed least(const Term& term, const Term& bound, const Term& body) const;
  [[nodiscard]] Printed binding(const Term& term) const;
  [[nodiscard]] std::optional<Printed> infix(const Term& term) const;

  const Notation& notation_;
  bool sided_;
  /// The names of the programs' variables, and of each parameter that hides a constant from a body that reads it.
  std::set<std::string> variables_;
  Terms changed_;
  bool is_at_end_ = false;
};

}  // namespace couplet::artifact
