// Arguments, as scripts.
#pragma once

#include "emitter.hpp"

namespace couplet::emitter {

/// A closed lemma that a proof applies to some of its own terms.
struct StepLemma {
  std::string name;
  Terms arguments;
  bool conditional = false;
  /// The equations of the functions that it has written out, and that the provers do not see into.
  std::string equations = {};
  /// Whether the equations in the hypothesis `pre`, if there is one, are put in before the provers get its premise.
  bool substitutes = false;

  /// Closes a goal that is its claim. Its premise must follow from the context, or from `source` alone.
  /// Unless the goal `is_exact`, it need only be what the claim simplifies to in these `cases`.
  [[nodiscard]] Script use(const Printer& printer, const Origin& where, const std::string& source = {},
                           bool is_exact = true, const std::string& cases = {}) const;
};

/// What the context calls each formula that an argument may use.
struct Sources {
  std::unordered_map<Term, std::string> hypotheses = {};
  std::unordered_map<Term, std::string> theorems = {};
  /// For each of the latter, the theorem as the file states it, with its calls.
  lang::Bindings stated = {};
  /// Those that are the whole of what their names stand for.
  lang::TermSet whole = {};
};

/// Whether it is one leaf, perhaps after some names are given.
bool is_one_leaf(const logic::Argument& argument);
/// The hypotheses of the sequent that it rests on.
Terms hypotheses_used(const logic::Argument& argument, const logic::Sequent& sequent);

/// A first-order lemma among the helpers.
struct Lemma {
  /// What to name it after, and what it is for.
  std::string stem;
  std::string purpose;
  /// Of its hypotheses, those that `theorems` does not give become its premises.
  logic::Sequent sequent;
  Sources theorems;
  /// Null if it has none, and `otherwise` is tried.
  const logic::Argument* argument = nullptr;
  std::string otherwise = {};
};

StepLemma state_lemma(Emitter& emitter, const Lemma& lemma, const Origin& where);
/// Its proof, which starts by giving `names` to its premises. With `in_parts`, each long step is a lemma of its
/// own.
Script emit_argument(Emitter& emitter, const Lemma& lemma, Printer printer, Sources sources,
                     const std::string& names, bool in_parts, const Origin& where);

/// A law of sums, with its parts on the two sides of a relation.
struct Termwise {
  explicit Termwise(const logic::SumLaw& law);

  /// Of the sums, or with an index of their terms there.
  [[nodiscard]] Term formula(const Term& index = {}) const;
  /// The lemmas that lead from the first to the second, as `apply/` takes them.
  [[nodiscard]] std::string lemmas(const Printer& printer) const;

  Op relation;
  Pair<std::vector<logic::SumPart>> sides;
};

/// Adds the fields of the template `numbers/image_law`.
void describe_image(const logic::ImageLaw& law, const Printer& printer, Fields& fields);

std::string atoms(const Terms& terms, const Printer& printer);
/// The lemmas about the operators in these terms that the provers do not know.
std::vector<std::string> operator_laws(Emitter& emitter, const Terms& terms);
/// Those that are not numbers, and stand under no binder. Outer ones come first.
Terms divisors_in(const Terms& formulas);
/// What an obligation asks for, under all its premises.
Term conclusion_under(Term formula);

/// The divisors whose inverses a leaf hides from the provers.
std::vector<std::string> hidden_divisors(const logic::step::Leaf& leaf, const Term& goal, const Sources& sources,
                                         const Printer& printer);
/// If a short leaf with an `exists` holds by its connectives alone: the tactic that hides its quantified parts,
/// which the provers may not take for the same where they repeat.
std::string idle_quantifiers(const logic::step::Leaf& leaf, const Term& goal, const Printer& printer);
/// The proof term for a goal with a `match` that is an instance of the one theorem which its leaf uses; or empty.
/// The provers do not instantiate a theorem at a `match`.
std::string as_instance(const logic::step::Leaf& leaf, const Term& goal, const Sources& sources,
                        const Printer& printer);

}  // namespace couplet::emitter
