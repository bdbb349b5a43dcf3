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
  /// Those that are coupled by a map or by their order.
  std::vector<Pair<Type>> pairings;
  std::set<std::size_t> products;
  /// What `rnd` brings into goals: the sizes of groups, coins, ranges, and a range that must have all the mass.
  std::set<std::size_t> rewritten_products;
  bool coins = false;
  bool ranges = false;
  bool range_alone = false;
  std::set<const lang::Table*> drawn_alone;
  bool bernoulli_mass = false;
  /// The kinds of distribution that only a law names.
  std::set<lang::Distribution::Kind> laws;
  /// The sections of the library on numbers and loops, by their names in its templates.
  std::set<std::string> numbers;
};

/// What a procedure returns: the program's result, and then the other variables that claims read at its end.
class Outputs {
 public:
  Outputs(const lang::Spec& spec, const lang::Program& program);

  [[nodiscard]] Term value() const { return lang::tuple(parts_); }
  [[nodiscard]] Terms others() const { return without_first(parts_, 1); }
  /// Makes `printer` print the final variables of one side as parts of `res`.
  void spell(Printer& printer, Side side, const std::string& res) const;

 private:
  const lang::Program& program_;
  Terms parts_;
};

/// `res = e` for each side that returns a computed `e`, where something is later derived from the postcondition.
/// The kernel reads `res` as `e`; past the end of a procedure, EasyCrypt knows only what the postcondition says.
Terms result_equations(const lang::Spec& spec, const lang::Coupling& coupling);

class GoalWriter;

struct Emitter {
  const lang::Spec& spec;
  const Selection& selection;
  /// The name of the spec, made safe for comments.
  std::string source;
  Names names;
  Needs needs = {};
  std::vector<std::string> claims = {};

  /// What the theorem at hand needs before it, and keeps to itself.
  Script helpers = {};
  /// The names of those helpers that several steps may share, by what they are for.
  std::map<std::string, std::string> shared_helpers = {};
  /// How many of the shapes of sums belong to the spec's statements.
  std::size_t stated_sums = 0;
  /// Names are given by address, so these must stay.
  std::vector<std::shared_ptr<const lang::Table>> joint_tables = {};

  /// The name of the file that a place is in, made safe for comments.
  [[nodiscard]] std::string source_of(const Span& span) const;
};

Script emit_definitions(Emitter& emitter);
Script emit_code(Emitter& emitter, const lang::Block& code);
Script emit_table_lemmas(Emitter& emitter);
/// A program that a proof keeps to itself, with the tables that are new in it.
Script emit_local_program(Emitter& emitter, const lang::Program& program);

/// Names each sum in these terms, after those inside it.
void name_sums(Emitter& emitter, const Terms& terms);
/// The operators for the sums that are named, from `first` up to `end`, and for those inside them; and the
/// abbreviations that are named.
Script emit_sums(Emitter& emitter, std::size_t first, std::size_t end, bool local);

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
Script emit_coupling(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justification& justification);
/// The tactics for a proof whose goal is the bodies of these programs.
Script emit_tactics(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof,
                    Pair<const lang::Program*> programs, const Pair<lang::Block>& with_calls = {});
/// For a step by a map or by order: the tactics that leave the existence of a coupling to be shown, those that show
/// it, and those for what follows from it.
void describe_pairing(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof, const Origin& where,
                      Fields& fields, Parts& parts);
/// The lemma that gives the masses of a proper distribution.
std::string mass_lemma(Emitter& emitter, const lang::Distribution& distribution);
/// The theorems of a claim, and the numeric conclusions of a coupling. Those that are `local` serve another's
/// proof.
Script emit_numbers(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Proof& proof,
                    bool local = false);
/// The theorems of a coupling that is proved by a path.
Script emit_path(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                 const kernel::Justified& proof);
/// The name of the lemma that states a conclusion.
std::string lemma_name(Emitter& emitter, const lang::Coupling& coupling, const lang::Conclusion& conclusion);

/// Adds a paragraph, with an empty line before it.
void add_paragraph(Script& script, const Script& paragraph);

}  // namespace couplet::emitter
