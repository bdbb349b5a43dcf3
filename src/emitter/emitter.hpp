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
  /// The compounds that need `facts_lemma`.
  std::vector<std::shared_ptr<const lang::Table>> with_named_test;
  /// The kinds of distribution that only a law names.
  std::set<lang::Distribution::Kind> laws;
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

/// A local program whose theorems are stated of one of the user's, which gives their events the same chances.
struct StandIn {
  std::string module;
  std::string stated_module;
  /// The lemma that says so.
  std::string same_chances;
  /// Whether the two agree on all that they return.
  bool is_whole;
};

/// A local program in which a table is deferred. It returns what the written one does, but for that table.
struct DeferredTable {
  Side side;
  std::string module;
  std::string written_module;
  /// The type of what both return, and the part of it that is the table, if any.
  Type output;
  std::optional<std::size_t> hidden_part;
  /// That the law is proper, as a formula on the inputs of each side of a judgment.
  Pair<std::string> proper = {};
  /// The lemmas: that it is so, that the two programs then agree, and that their chances are alike.
  std::string is_proper = {};
  std::string same_results = {};
  std::string alike = {};
};

struct Emitter {
  const lang::Spec& spec;
  const Selection& selection;
  /// The name of the spec, made safe for comments.
  std::string source;
  Vocabulary words;
  Names& names = words.names;
  Needs needs = {};
  std::vector<std::string> claims = {};

  /// What the theorem at hand needs before it, and keeps to itself.
  Script helpers = {};
  /// The names of those helpers that several steps may share, by what they are for.
  std::map<std::string, std::string> shared_helpers = {};
  /// The names of its first-order lemmas, by the `canonical` form of their statements.
  std::unordered_map<Term, std::string> stated = {};
  /// The names of the twins of facts and functions, in which sums are operators, that have been stated.
  std::set<std::string> twins = {};
  /// For each shape of sum that is among the spec's definitions, the arguments that it first had.
  std::unordered_map<Term, Terms> first_sums = {};
  /// The entries of the glossary that have been defined.
  std::set<const Glossary::Entry*> defined = {};
  /// For each exact conclusion with means: the lemmas which say that they exist.
  std::map<Span, std::vector<std::string>> existence = {};
  /// The lemmas that restate a theorem as a fact about runs, by that fact.
  std::unordered_map<Term, std::string> run_facts = {};
  /// Names are given by address, so these must stay.
  std::vector<std::shared_ptr<const lang::Table>> joint_tables = {};
  std::optional<StandIn> stand_in = {};
  /// Those of the theorem at hand, from the user's programs inwards.
  std::vector<DeferredTable> deferred = {};

  /// The name of the file that a place is in, made safe for comments.
  [[nodiscard]] std::string source_of(const Span& span) const;
  /// The fields of the comment that says where a lemma comes from, and what it is for.
  [[nodiscard]] Fields heading(const Span& span, const std::string& purpose, Fields more = {}) const;
  /// What `print` gives if each term is printed as the spec has it.
  template <class Print>
  auto as_stated(Print print) {
    words.is_stating = true;
    auto printed = print();
    words.is_stating = false;
    return printed;
  }
};

Script emit_definitions(Emitter& emitter);
Script emit_code(Emitter& emitter, const lang::Block& code, Printer::Style style = Printer::Style::Code);
Script emit_table_lemmas(Emitter& emitter);
/// A program that a proof keeps to itself, with the tables that are new in it. A functor has its `parameter`, and
/// `code` in the place of its body.
Script emit_local_program(Emitter& emitter, const lang::Program& program, const std::string& purpose,
                          const std::string& parameter = {}, const Script& code = {});

/// A sum in a program, a table or a recursive function is an operator among the spec's definitions. This names
/// those.
void name_global_sums(Emitter& emitter);
/// The spec's tables, and then those that only hints have.
std::vector<std::shared_ptr<const lang::Table>> global_tables(const Emitter& emitter);
/// Names the sums of the latter, once the proofs have shown which they are.
void name_hinted_sums(Emitter& emitter);
Script emit_global_sum(Emitter& emitter, const Term& shape);
/// For a recursion on an integer: the template `descent`, or `descent_equation`.
Script emit_descent(Emitter& emitter, const lang::Function& function, const std::string& part);
/// Whether a function is defined with a sum written out. The solvers then know it only by its twin.
bool writes_sums(const lang::Function& function);
/// Whether a statement about these terms holds a sum, and so is not what the solvers are given.
bool has_sums(const Terms& terms);
bool states_sums(const lang::Coupling& coupling);
/// The name by which proofs use each of these: its own, or that of a twin in which its sums are operators.
std::string name_in_proofs(Emitter& emitter, const lang::Fact& fact);
std::string name_in_proofs(Emitter& emitter, const lang::Coupling& coupling);
std::string equation_of(Emitter& emitter, const lang::Function& function);

/// Offers the glossary the spec's functions, and then the hints of a proof.
void offer_functions(Emitter& emitter);
void offer_roles(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justified& proof);
/// The entries of the glossary that have been printed, and are not defined yet.
Script emit_new_names(Emitter& emitter);
/// The type, or a name for it that is declared among the helpers, if it is long.
std::string short_type(Emitter& emitter, const std::string& name, const Type& type);

/// What a lemma says, in a few words.
std::string purpose_of(const kernel::Blame& blame);
std::string purpose_of(const lang::Conclusion& conclusion);

/// A theorem about chances.
struct Statement {
  std::string parameters;
  /// Empty if it has no precondition.
  std::string pre;
  std::string claim;
};
/// `statement` is asked once as the spec has it, and again for the proof if that differs. The script finds the
/// precondition in the context, as `pre`.
Script emit_conclusion(Emitter& emitter, const lang::Coupling& coupling, const std::string& name,
                       const std::string& purpose, bool local, const std::function<Statement()>& statement,
                       const Script& script, const Origin& where);

/// Puts the file together: what it loads, our theories if it stands alone, the definitions, and then `proofs`.
Document with_library(Emitter& emitter, const Script& summary, const Script& proofs);
Script emit_lemma(Emitter& emitter, const lang::Fact& lemma);
Script emit_corollary(Emitter& emitter, const lang::Fact& corollary);
inline bool has_corollaries(const lang::Spec& spec) {
  return std::ranges::any_of(spec.facts, &lang::Fact::is_corollary);
}
Script emit_coupling(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justification& justification);
/// The theorem of a coupling that concludes a `ratio` or a `private`.
Script emit_ratio(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                  const kernel::Justified& proof);
/// The tactics that replace each call by its code, but for those that `with_calls` still has.
Script emit_inlining(Emitter& emitter, const GoalWriter& goals, Pair<const lang::Program*> programs,
                     const Pair<lang::Block>& with_calls);
/// The tactics for a proof whose goal is the bodies of these programs.
Script emit_tactics(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof,
                    Pair<const lang::Program*> programs, const Pair<lang::Block>& with_calls = {});
/// For a step by a map or by order: the tactics that leave the existence of a coupling to be shown, those that show
/// it, and those for what follows from it.
void describe_pairing(Emitter& emitter, GoalWriter& goals, const kernel::Proof& proof, const Origin& where,
                      Fields& fields, Parts& parts);
/// The lemma that says that a proper distribution has all the mass.
std::string lossless_lemma(Emitter& emitter, const lang::Distribution& distribution);
/// The lemma that gives the masses of a proper distribution.
std::string mass_lemma(Emitter& emitter, const lang::Distribution& distribution);
/// The theorems of a claim, and the numeric conclusions of a coupling. Those that are `local` serve another's
/// proof.
Script emit_numbers(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Proof& proof,
                    bool local, const kernel::Justified* justified = nullptr);
/// The theorems of a coupling that is proved by a path.
Script emit_path(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                 const kernel::Justified& proof);
/// The name of the lemma that states a conclusion.
std::string lemma_name(Emitter& emitter, const lang::Coupling& coupling, const lang::Conclusion& conclusion);

/// Adds a paragraph, with an empty line before it.
void add_paragraph(Script& script, const Script& paragraph);

}  // namespace couplet::emitter
