// Types, terms and distributions in EasyCrypt's syntax.
#pragma once

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "glossary.hpp"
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

/// Whether a sum or a chance runs over a family of quantities. It then reads a memory, and cannot be an operator.
bool has_family_inside(const Term& shaped);

/// What all the printers of one file share.
struct Vocabulary {
  Names names;
  Glossary& glossary;
  /// While this is set, the terms of proofs are printed as those of statements are.
  bool is_stating = false;
  /// The entries of the glossary that have been printed, in order.
  std::vector<const Glossary::Entry*> used = {};
  /// The kinds of distribution that have been printed; and their tables, each after those that it is made of.
  std::set<lang::Distribution::Kind> kinds = {};
  std::vector<std::shared_ptr<const lang::Table>> tables = {};

  void note(const lang::Distribution& distribution);
};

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

  enum class Style {
    Statement,   // as the spec has it
    Definition,  // the same, but with each sum as an operator that comes before it
    Code,        // these three go by the glossary, as `Shortening` says
    Proof,
    Arithmetic
  };

  explicit Printer(Vocabulary& vocabulary, Style style = Style::Proof)
      : vocabulary_(&vocabulary), names_(&vocabulary.names), style_(style) {}

  [[nodiscard]] Names& names() const { return *names_; }
  /// Prints `variable` as `text`, which binds as tightly as an atom.
  void spell(const Term& variable, std::string text) { spelt_[variable] = std::move(text); }
  /// Says how to print each call of the function of a quantity, as an atom.
  using QuantityWriter = std::function<std::string(const Term& call, const Printer& printer)>;
  void spell_quantities(QuantityWriter writer) { quantity_ = std::move(writer); }
  /// Makes it print each mean over a run as one over the user's module, in the memory `&m`.
  void spell_runs() { runs_are_modules_ = true; }
  /// For the definition of a sum, which must be what is printed with these arguments put in. EasyCrypt reads
  /// `a <= b <= c` with `&&`, and does not take that for `/\`.
  void match_instance(lang::Bindings arguments) { instance_ = std::move(arguments); }
  /// A copy for use once the two memories are in the context, where EasyCrypt refuses `={x}`.
  [[nodiscard]] Printer in_context() const {
    Printer copy = *this;
    copy.writes_agreement_ = false;
    return copy;
  }
  [[nodiscard]] Printer in_style(Style style) const {
    Printer copy = *this;
    copy.style_ = style;
    return copy;
  }
  /// A copy for a lemma or a definition that binds all its variables, and so may give them any names.
  [[nodiscard]] Printer closed() const {
    Printer copy = *this;
    copy.is_closed_ = true;
    return copy;
  }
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
  /// A conjunction for the solvers, in which a run of parts may have a name.
  [[nodiscard]] std::string assertion(const Terms& parts, Level place = Anything) const;
  /// A sum, a count or a chance, written out one level.
  [[nodiscard]] std::string sum_in_full(const Term& shaped) const;

 private:
  struct Printed {
    std::string text;
    Level level;
  };

  [[nodiscard]] Style style() const;
  [[nodiscard]] bool has_theories() const { return names_->in_revision() >= first_with_theories; }
  [[nodiscard]] std::string ours(const char* theory, const std::string& name) const;
  [[nodiscard]] Printed print(const Term& term, bool typed, bool list = false) const;
  [[nodiscard]] Printed call(const Term& term) const;
  [[nodiscard]] std::string mean(const Term& term) const;
  [[nodiscard]] Printed in_full(const Term& term, bool typed) const;
  [[nodiscard]] Printed literal(const Term& term) const;
  [[nodiscard]] std::string variable(const Term& term) const;
  [[nodiscard]] Printed application(const std::string& function, const Terms& args, bool typed = false) const;
  [[nodiscard]] Printed conjunction(const Terms& parts) const;
  [[nodiscard]] Printed comparison(const Term& term) const;
  [[nodiscard]] Printed binding(const Term& term) const;
  [[nodiscard]] bool agree(const Term& term) const;

  Vocabulary* vocabulary_;
  Names* names_;
  Style style_;
  bool writes_agreement_ = true;
  bool is_closed_ = false;
  bool runs_are_modules_ = false;
  std::unordered_map<Term, std::string> spelt_;
  lang::Bindings instance_;
  QuantityWriter quantity_;
};

}  // namespace couplet::emitter
