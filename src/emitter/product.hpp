// The product program as a module, and the proofs that its two parts are the user's programs.
#pragma once

#include "goals.hpp"

namespace couplet::emitter {

/// How the variables of some code are written.
struct CodeView {
  /// In an assertion, and once the memory `&hr` is in the context.
  Printer own;
  Printer in_memory;
  /// The equations between parameters and their copies, in the same two places.
  std::vector<std::string> frame = {};
  std::vector<std::string> frame_in_memory = {};
  /// Whether the code is a `Passage`, which has a lemma for the sign at its end.
  bool is_passage = false;
};

/// For a procedure that has these variables of one side under their own names.
CodeView view_of(const Terms& variables, Side side, const Printer& printer);

struct ProductModule {
  ProductModule(Emitter& emitter, const lang::Coupling& coupling, const kernel::Proof& proof);
  /// For code that has further inputs, after the parameters, and further variables.
  ProductModule(Emitter& emitter, const lang::Coupling& coupling, kernel::Product code, const Terms& more_inputs,
                const Terms& more_variables);

  /// A printer for the product's variables, with `suffix` after each.
  [[nodiscard]] Printer printer(Vocabulary& words, const std::string& suffix) const;
  /// The same, but it reads the copies of the parameters, as the code does.
  [[nodiscard]] Printer code_printer(Vocabulary& words) const;
  /// That each of the `framed` equals its copy.
  [[nodiscard]] std::vector<std::string> frame(Vocabulary& words, const std::string& suffix) const;
  [[nodiscard]] CodeView view(Vocabulary& words) const;

  kernel::Product product;
  /// For each variable of `product`, that of `program`.
  lang::Bindings variables;
  /// It takes the inputs of both sides, and returns what both return.
  lang::Program program;
  /// These are in the variables of `product`.
  Terms inputs;
  Term result;
  /// The user's parameters that the code reads. Assertions read them as logical variables, equal to their copies.
  Terms framed;
  /// All the user's parameters.
  Terms logical;
  /// The ghosts that the code keeps up to date. Assertions read the product's variables for them.
  Terms counters;
};

/// A derivation of `product ~ one side`, with each variable of that side equal to its copy.
struct Marginal {
  kernel::Judgment judgment;
  kernel::Derivation derivation;
};

Marginal marginal_of(const ProductModule& module, const lang::Spec& spec, const lang::Coupling& coupling,
                     const kernel::Proof& proof, Side side);

/// A stretch of a product, and of one side.
struct ProductPart {
  lang::Block code;
  /// Its inputs are the variables that equal their copies at the start.
  const lang::Program& program;
  Terms ghosts;
  Terms tied_after;
};
/// The same for that stretch, which is all that `proof` is about. `post` is to hold of the product at its end.
Marginal marginal_of_part(const ProductModule& module, const ProductPart& part, const kernel::Proof& proof,
                          kernel::Obligations post, Side side);

/// Shows what is known at a stop, from what is `known` on the way there.
Script emit_arrival(GoalWriter& goals, const kernel::Stop& stop, const Terms& known, const Printer& printer,
                    const Origin& where);
/// The runs as a term: `bind` joins a draw to what follows it, and `leaf` prints a stop.
std::string tree_of(const kernel::Runs& runs, const char* bind,
                    const std::function<std::string(const kernel::Runs&, const Printer&)>& leaf, Printer printer);
constexpr const char* stopping_family = "Stopping.tends";
using AtStop = std::function<Script(const kernel::Runs&, const Terms& known, const Printer&)>;
/// Walks runs, with what is known on the way in the context. The lemmas that it applies have names that start with
/// `family`.
Script emit_walk(Emitter& emitter, GoalWriter& goals, const std::string& family, const kernel::Runs& runs,
                 const Terms& known, const Printer& printer, const AtStop& at_stop, const Origin& where);
/// What `emit_stretches` asks for: an assertion, and the tactics for each stretch of code with no loop.
struct Stretches {
  std::function<std::string(const kernel::Future&)> assertion;
  std::function<Script()> start;
  std::function<Script(const lang::Statement& loop)> round;
  std::function<Script(const lang::Statement& loop, const kernel::Future& after)> exit;
};
/// Cuts an `ehoare` goal at each loop.
Script emit_stretches(const lang::Block& code, const Stretches& stretches, const Origin& where);
/// The tactics that bound a mean, for a goal on the code of the calculus.
Script emit_potential(Emitter& emitter, GoalWriter& goals, const CodeView& view, const kernel::Calculus& calculus,
                      const Origin& where);
/// The runs of a product with no loop, as the distribution of its result.
std::string law_of(const kernel::Runs& runs, const Term& result, const Printer& printer);
/// The tactics that give the mean of those runs.
Script emit_exact_mean(Emitter& emitter, GoalWriter& goals, const kernel::Runs& runs, const Terms& known,
                       const Printer& printer, const Origin& where, const std::string& family);
/// The start of the names of the lemmas that work out a quantity over these runs.
std::string exact_family(const kernel::Runs& runs, bool is_chance);

/// These are about the loop that `proof` makes. `moves` takes the variables of both sides to the product's.
kernel::Progress progress_on_product(const ProductModule& module, const lang::Bindings& moves,
                                     const kernel::Progress& progress, Side side, const kernel::Proof& proof);
/// The stop for each loop in its body, still in the variables of the two sides.
std::vector<kernel::Stop> stops_on_product(const ProductModule& module, const kernel::rule::WhileByRounds& rule,
                                           const kernel::Proof& proof);
kernel::Progress joint_progress(const ProductModule& module, const lang::Bindings& moves,
                                const kernel::rule::AdvanceAlmostSurely& rule, const kernel::Proof& proof);

}  // namespace couplet::emitter
