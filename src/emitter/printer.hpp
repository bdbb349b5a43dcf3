// Types, terms and distributions in EasyCrypt's syntax.
#pragma once

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "names.hpp"

namespace couplet::emitter {

using lang::both_sides;
using lang::Kind;
using lang::Op;
using lang::Pair;
using lang::Side;
using lang::Term;
using lang::Terms;
using lang::Type;

/// What the abbreviation for a term stands for: the same, with its variables renamed in order. No term if it
/// needs none.
Term abbreviated(const Term& term);

/// Whether a sum or a chance runs over a family of quantities. It then reads a memory, and cannot be an operator.
bool has_family_inside(const Term& shaped);
/// The operator of our library for a sum, a count or a chance.
const char* operator_of(const Term& shaped);

/// A copy may bind more variables, and leaves the original as it was.
class Printer {
 public:
  /// How tightly the place of a term binds, loosest first.
  enum Level {
    Anything,
    Implication,
    Equivalence,
    Disjunction,
    Conjunction,
    Negation,
    Equality,
    Order,
    Sum,
    Product,
    Cons,
    Application,
    Atom
  };

  explicit Printer(Names& names) : names_(&names) {}

  [[nodiscard]] Names& names() const { return *names_; }
  /// Prints `variable` as `text`, which binds as tightly as an atom.
  void spell(const Term& variable, std::string text) { spelt_[variable] = std::move(text); }
  /// Says how to print each call of the function of a quantity, as an atom.
  using QuantityWriter = std::function<std::string(const Term& call, const Printer& printer)>;
  void spell_quantities(QuantityWriter writer) { quantity_ = std::move(writer); }
  /// A copy for use once the two memories are in the context, where EasyCrypt refuses `={x}`.
  [[nodiscard]] Printer in_context() const {
    Printer copy = *this;
    copy.writes_agreement_ = false;
    return copy;
  }
  /// A copy for the helpers of a theorem, which prints a repetitive term by an abbreviation.
  [[nodiscard]] Printer shortening() const {
    Printer copy = *this;
    copy.shortens_ = true;
    return copy;
  }
  /// A term that has an abbreviation, written out one level.
  [[nodiscard]] std::string expansion(const Term& term) const { return in_full(term, false).text; }
  /// A name for a hypothesis, which hides nothing.
  std::string fresh(const std::string& stem) { return introduce(lang::unique_variable(stem, Type::boolean())); }
  /// Names a variable that is bound in these terms.
  std::string bind(const Term& variable, const Terms& scope);
  /// Names a variable that enters the context of a proof, where it must hide no program variable.
  std::string introduce(const Term& variable);
  /// ` (x y : int) (b : bool)`, for variables that have names already.
  [[nodiscard]] std::string declarations(const Terms& variables) const;

  [[nodiscard]] std::string operator()(const Type& type, bool as_argument = false) const;
  /// `typed` says that the place fixes the type, so that `[]` needs no annotation.
  [[nodiscard]] std::string operator()(const Term& term, Level place = Anything, bool typed = false) const;
  [[nodiscard]] std::string operator()(const lang::Distribution& distribution, bool as_argument = false) const;
  [[nodiscard]] std::string operator()(const lang::Distributions& group) const;
  [[nodiscard]] std::string operator()(const std::vector<lang::Row>& rows) const;
  [[nodiscard]] std::string operator()(const lang::Lambda& lambda) const;
  /// The arguments of `operator_of` a term: what it runs over, and then its body.
  [[nodiscard]] Pair<std::string> parts_of(const Term& shaped) const;

 private:
  struct Printed {
    std::string text;
    Level level;
  };

  [[nodiscard]] Printed print(const Term& term, bool typed) const;
  [[nodiscard]] Printed in_full(const Term& term, bool typed) const;
  [[nodiscard]] Printed literal(const Term& term) const;
  [[nodiscard]] std::string variable(const Term& term) const;
  [[nodiscard]] Printed application(const std::string& function, const Terms& args, bool typed = false) const;
  [[nodiscard]] Printed conjunction(const Terms& parts) const;
  [[nodiscard]] Printed comparison(const Term& term) const;
  [[nodiscard]] Printed binding(const Term& term) const;
  [[nodiscard]] bool agree(const Term& term) const;

  Names* names_;
  bool writes_agreement_ = true;
  bool shortens_ = false;
  std::unordered_map<Term, std::string> spelt_;
  QuantityWriter quantity_;
};

}  // namespace couplet::emitter
