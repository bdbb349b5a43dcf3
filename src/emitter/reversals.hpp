// The theorems that rest on a law: those that a loop carries, and the distance to one.
#pragma once

#include "goals.hpp"

namespace couplet::emitter {

/// The parts of a statement about one run of a claim's program.
struct ClaimedRun {
  ClaimedRun(Emitter& of, const lang::Coupling& about);

  /// `start`, with the final variables as parts of `result`.
  [[nodiscard]] Printer at_end(const std::string& result) const;
  /// States a conclusion. Its script finds the precondition in the context, as `pre`.
  [[nodiscard]] Script theorem(const lang::Conclusion& conclusion, const std::string& more_parameters,
                               const std::function<std::string()>& claimed, const Script& steps,
                               const Origin& where) const;

  Emitter& emitter;
  const lang::Coupling& claim;
  Terms inputs;
  /// It spells the inputs as the parameters of a theorem.
  Printer start;
  std::string run;
};

std::string module_of(Emitter& emitter, const lang::Program& program);
/// A lemma or an operator at some terms, with no parentheses.
std::string applied_to(const std::string& name, const Terms& arguments, const Printer& printer);
/// `have name : ...` for a side condition, whose hypotheses follow from those that `known` names.
Script have_condition(GoalWriter& goals, const std::string& name, const kernel::SideCondition& due,
                      const std::string& known, const Printer& printer);
/// Clones a theory of ours among the helpers, and gives the clone's name.
std::string clone_at(Emitter& emitter, const std::string& theory, const lang::Coupling& claim,
                     const std::vector<std::pair<std::string, std::string>>& types);

/// The distribution of `value` after these draws, in the form that `rndsem` gives to their code.
std::string nested_draws(const std::vector<kernel::Drawn>& draws, const Term& value, Printer printer);

/// A lemma which says that the forward draws of a balance give its first law.
struct BalanceLemma {
  const kernel::Balance& balance;
  std::string name;
  std::string purpose;
  Span span;
  /// It spells the parameters, of which `given` is assumed.
  const Printer& printer;
  Terms parameters;
  Term given;
  /// For a round: the counter. What is last `known` is its range.
  Term counter = {};
};
void state_balance(Emitter& emitter, GoalWriter& goals, const BalanceLemma& lemma);

/// The place of the bracket that closes one which is open at `from`.
std::size_t closing_bracket(const std::string& text, std::size_t from);
/// The text of an event, with `name` for `res`.
std::string with_result_named(const std::string& event, const std::string& name);

/// A claim about a stand-in, as one about the user's program.
std::string as_the_users(const StandIn& stand_in, const std::string& claim);
/// The tactics that lead from the second to the first. `arguments` are the memory and the inputs.
Script to_stand_in(const StandIn& stand_in, const std::string& claim, const std::string& arguments,
                   const Type& output, Printer printer, const Origin& where);

/// The theorems of a claim under `Reversal` or `ReversalThen`.
Script emit_reversal(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim,
                     const kernel::Justified& proof);
Script emit_mixing(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim,
                   const kernel::Justified& proof);
Script emit_event(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim, const kernel::Justified& proof);

}  // namespace couplet::emitter
