// What the parts of the emitter share.
#pragma once

#include "printer.hpp"
#include "script.hpp"

namespace couplet::emitter {

/// What the proofs turned out to use. Only that is defined at the top of the file.
struct Needs {
  /// Every term that is printed, or that a printed one stands for.
  Terms terms;
  /// The pairs of types that are coupled by a joint table.
  std::vector<Pair<Type>> joints;
  std::set<std::size_t> products;
  std::set<const lang::Table*> drawn_alone;
  bool bernoulli_mass = false;
  /// The two forms of the law of `mod`.
  bool gap_law = false;
  bool congruence_law = false;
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

  struct Goal {
    Terms pre = {};
    kernel::Obligations obligations = {};
    /// The logical variables that are in the context already.
    Terms bound = {};
    /// The tactic that leaves `forall &1 &2, pre => ...`; empty where there are no memories.
    std::string opener = {};
    /// Lemmas about the distributions in the goal.
    std::vector<std::string> lemmas = {};

    /// The precondition, and the formulas of the obligations.
    [[nodiscard]] Terms terms() const;
    [[nodiscard]] Terms program_variables() const;
  };

  /// The fields of `rules/enter`, which leaves the precondition in the context as `pre`. Makes `printer` fit for
  /// that context.
  Fields opening(const Goal& goal, Printer& printer) const;

  /// One call of the solvers if the goal is easy, and otherwise one for each obligation first.
  Script close(const Goal& goal, Printer printer, const Origin& where);
  /// A `have` for each obligation that is better proved by itself. The others are added to `left_over`.
  Script singled_out(const Goal& goal, const Printer& printer, const Origin& where,
                     kernel::Obligations* left_over = nullptr);

 private:
  [[nodiscard]] Terms generalized(const Goal& goal) const;
  [[nodiscard]] bool needs_own_step(const Goal& goal, const kernel::Obligation& obligation) const;
  std::vector<smt::ModuloLaw> laws_for(const Goal& goal, const smt::Sequent& sequent);
  Script have(const Goal& goal, const smt::Sequent& sequent, const std::vector<smt::ModuloLaw>& laws,
              Printer printer, const Origin& where);

  Emitter& emitter_;
  std::string theorem_;
  std::vector<std::string> fact_names_;
  Terms facts_;
  bool detailed_;
  bool large_memories_ = false;
};

Script emit_definitions(Emitter& emitter);
Script emit_library(const Emitter& emitter);
Script emit_lemma(Emitter& emitter, const lang::Fact& lemma);
Script emit_coupling(Emitter& emitter, const lang::Coupling& coupling, const kernel::Derivation& derivation);
/// The tactics for a proof whose goal is the two procedures' bodies.
Script emit_tactics(Emitter& emitter, Closer& closer, const kernel::Proof& proof);

/// Adds a paragraph, with an empty line before it.
void add_paragraph(Script& script, const Script& paragraph);

}  // namespace couplet::emitter
