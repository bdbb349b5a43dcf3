// What the parts of the emitter share.
#pragma once

#include "printer.hpp"
#include "script.hpp"

namespace couplet::emitter {

/// What the proofs turned out to use. Only that goes into the file.
struct Needs {
  /// Every term that is printed, or that a printed one stands for.
  Terms terms;
  /// The pairs of types that are coupled by a joint table.
  std::vector<Pair<Type>> joints;
  std::set<std::size_t> products;
  /// What `rnd` brings into goals: the sizes of groups, coins, ranges, and a range that must have all the mass.
  std::set<std::size_t> rewritten_products;
  bool coins = false;
  bool ranges = false;
  bool range_alone = false;
  std::set<const lang::Table*> drawn_alone;
  bool bernoulli_mass = false;
  /// The two forms of the law of `mod`.
  bool gap_law = false;
  bool congruence_law = false;
  bool division_law = false;
};

/// What a procedure returns: the program's result, and then the other variables that claims read at its end.
class Outputs {
 public:
  Outputs(const lang::Spec& spec, const lang::Program& program);

  [[nodiscard]] Term value() const { return lang::tuple(parts_); }
  /// Makes `printer` print the final variables of one side as parts of `res`.
  void spell(Printer& printer, Side side, const std::string& res) const;

 private:
  const lang::Program& program_;
  Terms parts_;
};

/// `res = e` for each side that returns a computed `e`, where something is later derived from the postcondition.
/// The kernel reads `res` as `e`; past the end of a procedure, EasyCrypt knows only what the postcondition says.
Terms result_equations(const lang::Spec& spec, const lang::Coupling& coupling);

struct Emitter {
  const lang::Spec& spec;
  const Selection& selection;
  /// The name of the spec, made safe for comments.
  std::string source;
  Names names;
  Needs needs = {};
  std::vector<std::string> claims = {};

  LawChoices laws = {};
  /// Made only if some obligation needs laws of `mod`.
  std::unique_ptr<smt::Solver> solver = {};
};

/// Closes first-order goals in the proof of one theorem.
class Closer {
 public:
  Closer(Emitter& emitter, std::string theorem, const Span& span);
  Closer(Emitter& emitter, const lang::Coupling& coupling);

  [[nodiscard]] Origin origin(const Span& span, const kernel::Obligations& obligations = {}) const;
  /// `smt(...)`, naming the user's facts, the laws of the operators in `terms`, and `more`.
  [[nodiscard]] std::string smt(const Terms& terms, const std::vector<std::string>& more = {}) const;

  /// The kernel's variable for a sample, and the variables of the program that it goes into.
  struct Sample {
    Term value;
    Terms targets;
  };

  struct Goal {
    Terms pre = {};
    kernel::Obligations obligations = {};
    /// The logical variables that are in the context already.
    Terms bound = {};
    /// The tactic that leaves `forall &1 &2, pre => ...`; empty where there are no memories.
    std::string opener = {};
    /// Lemmas about the distributions in the goal.
    std::vector<std::string> lemmas = {};
    /// If the goal is what `rnd` leaves: the sample of its last part, and then that of the parts before, if any.
    std::vector<Sample> samples = {};

    /// The precondition, and the formulas of the obligations.
    [[nodiscard]] Terms terms() const;
    [[nodiscard]] Terms program_variables() const;
  };

  /// The fields of `rules/enter`, which leaves the precondition in the context as `pre`. Makes `printer` fit for
  /// that context.
  Fields opening(const Goal& goal, Printer& printer) const;

  /// One call of the solvers if the goal is easy, and otherwise one for each obligation first.
  Script close(const Goal& goal, Printer printer, const Origin& where);
  /// A `have` for each obligation that is better proved by itself.
  Script singled_out(const Goal& goal, const Printer& printer, const Origin& where);

 private:
  /// A part of an obligation that is proved by itself.
  struct Single {
    Term formula;
    std::vector<smt::ModuloLaw> laws;
    Origin origin;
  };

  [[nodiscard]] Terms generalized(const Goal& goal) const;
  [[nodiscard]] bool needs_own_step(const Goal& goal, const kernel::Obligation& obligation) const;
  std::vector<smt::ModuloLaw> laws_for(const Goal& goal, const Term& formula);
  /// The other obligations are added to `left_over`.
  std::vector<Single> singles_of(const Goal& goal, const Origin& where, kernel::Obligations& left_over);
  /// Quantifies `leading` first. With no `name`, the fact is left on the goal as a premise.
  Script have(const Goal& goal, const Single& single, Printer printer, const Terms& leading = {},
              const std::string& name = {});
  Script by_sample(const Goal& goal, std::vector<Single> singles, const Printer& printer, Fields& fields);

  Emitter& emitter_;
  std::string theorem_;
  std::vector<std::string> fact_names_;
  Terms facts_;
  bool detailed_;
  /// How many goals have been given their laws.
  int questions_ = 0;
  bool large_memories_ = false;
};

Script emit_definitions(Emitter& emitter);
Script emit_table_lemmas(Emitter& emitter);

struct Library {
  /// What must come before the user's definitions.
  Script opening;
  Script lemmas = {};
  /// The simplifier's extra rules, which come last so that no lemma's proof meets them.
  Script rewriting = {};
  /// As in `Document::library`.
  std::string everything = {};
};

Library emit_library(const Emitter& emitter);
Script emit_lemma(Emitter& emitter, const lang::Fact& lemma);
Script emit_coupling(Emitter& emitter, const lang::Coupling& coupling, const kernel::Derivation& derivation);
/// The tactics for a proof whose goal is the two procedures' bodies.
Script emit_tactics(Emitter& emitter, Closer& closer, const kernel::Proof& proof);

/// Adds a paragraph, with an empty line before it.
void add_paragraph(Script& script, const Script& paragraph);

}  // namespace couplet::emitter
