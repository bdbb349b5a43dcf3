// The solver's arguments about sums, powers and `mod`, as scripts.
#pragma once

#include "couplet/smt/argument.hpp"
#include "couplet/smt/division.hpp"

#include "emitter.hpp"

namespace couplet::emitter {

/// A closed lemma that a proof applies to some of its own terms.
struct StepLemma {
  std::string name;
  Terms arguments;
  bool conditional = false;

  /// Closes a goal that is its claim. Its premise must follow from the context, or from `source` alone.
  [[nodiscard]] Script use(const Printer& printer, const Origin& where, const std::string& source = {}) const;
};

/// What the context calls each formula that an argument may use.
struct Sources {
  std::unordered_map<Term, std::string> hypotheses = {};
  std::unordered_map<Term, std::string> theorems = {};
};

/// The variables of its facts that it does not introduce itself.
Terms strays_in(const smt::Argument& argument);
Script emit_argument(Emitter& emitter, const smt::Argument& argument, Printer printer, Sources sources,
                     const Origin& where);

/// The lemmas about the operators in these terms that the provers do not know.
std::vector<std::string> operator_laws(Names& names, const Terms& terms);
/// The laws on `div` that say something of the conclusion, and can be stated outside its binders.
std::vector<smt::DivisionLaw> divisions_in(const Term& formula);
/// The fields of `rules/laws` that give the provers these laws for a formula.
Fields law_instances(Emitter& emitter, const std::vector<smt::ModuloLaw>& laws, const Term& formula,
                     const Printer& printer);
/// What an obligation asks for, under all its premises.
Term conclusion_of(Term formula);

}  // namespace couplet::emitter
