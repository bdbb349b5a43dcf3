// Arguments, as scripts.
#pragma once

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
  /// Those that are the whole of what their names stand for.
  lang::TermSet whole = {};
};

/// Whether it is one leaf, perhaps after some names are given.
bool is_one_leaf(const logic::Argument& argument);
/// The variables of its steps that it does not introduce itself.
Terms strays_in(const logic::Argument& argument);
Script emit_argument(Emitter& emitter, const logic::Argument& argument, const logic::Sequent& sequent,
                     Printer printer, Sources sources, const Origin& where);

/// The lemmas about the operators in these terms that the provers do not know.
std::vector<std::string> operator_laws(Names& names, const Terms& terms);
/// What an obligation asks for, under all its premises.
Term conclusion_under(Term formula);

}  // namespace couplet::emitter
