// A proof in steps, as the user wrote it. Nothing here is trusted: it only leads the prover to an argument.
#pragma once

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// What follows `by`: a fact, for all arguments or for some.
struct Item {
  enum class Kind { Theorem, Have, Smaller };
  Kind kind = Kind::Theorem;
  std::string name;
  Span span = {};
  /// What it states. A claim or a coupling may state several things; the lemma that is being proved, none.
  Terms formulas = {};
  /// The place of what it names.
  Span source = {};
  Terms arguments = {};
};

struct ProofStep;

struct Proof {
  /// Of the formula that it proves.
  Span span = {};
  /// What it calls the parameters, and then the variables of the leading `forall`s.
  Terms variables = {};
  std::vector<Item> items = {};
  /// For an induction: an integer, and how many of the variables its hypothesis is general in.
  Term measure = {};
  std::size_t general = 0;
  /// With a default, Clang would want the type of a step to be complete here.
  std::vector<ProofStep> steps;

  /// Such a proof sees no lemma but those that it names.
  [[nodiscard]] bool is_explicit() const { return !items.empty() || !steps.empty(); }
};

struct ProofStep {
  enum class Kind { Have, Take, Cases };
  Kind kind = Kind::Have;
  Span span = {};
  /// What is shown, with its `forall`s or its `exists`; or the condition.
  Term formula = {};
  Proof proof = {};
  /// Whether later steps see it only by naming it.
  bool has_parameters = false;
  Terms witnesses = {};
  /// Where the condition holds, and where it does not.
  std::array<std::vector<ProofStep>, 2> branches = {};
};

/// The proof of each obligation that a message calls `code`.
struct ShowHint {
  std::string code;
  Span span;
  /// If it is for one loop, the place of that.
  std::optional<Span> loop;
  Proof proof;
};

/// Those of its steps too.
std::vector<const Item*> items_in(const Proof& proof);
/// What its steps and its items state.
Terms formulas_in(const Proof& proof);
/// The lemmas, corollaries, claims and couplings that the proofs of a theorem name.
std::vector<const Item*> theorems_named_by(const Fact& fact);
std::vector<const Item*> theorems_named_by(const Coupling& coupling);

/// The premises, cases and earlier steps at the step that starts with the word at this place; nothing if none does.
std::optional<Terms> known_at_step(const Spec& spec, const Span& word);
/// Whether a proof sees this fact without naming it.
bool is_seen_unnamed(const Spec& spec, const Fact& fact);
inline bool is_in_library(const Spec& spec, const Span& place) {
  return place.file > 0 && spec.imports.at(static_cast<std::size_t>(place.file) - 1).is_library;
}

}  // namespace couplet::lang
