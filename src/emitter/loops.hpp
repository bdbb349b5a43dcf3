// The tactics for loops that end with probability 1, run out of step, or stand for draws.
#pragma once

#include <fmt/core.h>

#include "goals.hpp"

namespace couplet::emitter {

/// `count` statements on one side and none on the other, as `seq` takes them.
inline std::string counts(Side side, std::size_t count) {
  return side == Side::Left ? fmt::format("{} 0", count) : fmt::format("0 {}", count);
}

/// Fills in the template of one step, but for its last premise.
class LoopWriter {
 public:
  /// `premise` gives the tactics of each premise, and must be asked for them in order.
  LoopWriter(Emitter& emitter, GoalWriter& goals, Pair<const lang::Program*> programs, const kernel::Proof& proof,
             const Origin& where, std::function<Script(std::size_t)> premise, Fields& fields, Parts& parts)
      : emitter_(emitter),
        goals_(goals),
        programs_(programs),
        proof_(proof),
        where_(where),
        premise_(std::move(premise)),
        fields_(fields),
        parts_(parts),
        print_(emitter.words) {}

  // loops.cpp
  void describe(const kernel::rule::WhileSkipped& step);
  void describe(const kernel::rule::Advance& step);
  void describe(const kernel::rule::Nest& step);
  void describe(const kernel::rule::WhileAsDraw& step);
  // repetitions.cpp
  void describe(const kernel::rule::WhileAlmostSurely& step);
  void describe(const kernel::rule::WhileUnbounded& step);
  void describe(const kernel::rule::WhileByRounds& step);
  void describe(const kernel::rule::AdvanceAlmostSurely& step);

 private:
  // loops.cpp
  [[nodiscard]] const lang::Statement& loop(Side side) const { return *proof_.code[side].at(0); }
  [[nodiscard]] Term guard(Side side) const { return on_side(loop(side).guard(), side); }
  std::string formula(const Terms& parts, Printer::Level level = Printer::Anything);
  Script close(const Terms& pre, const kernel::Obligations& obligations, const std::string& opener);
  /// A premise, for a goal that says the same in other words.
  Script round(std::size_t premise, const Terms& post);
  /// Sets the fields of an induction on a variant, and returns what holds after each round.
  Terms descend(const Term& variant, const Term& ghost);
  std::string law_lemma(const kernel::rule::WhileAsDraw& step, const kernel::LoopClaim& law);

  // repetitions.cpp: each side's variables as one value, and a round as a procedure on it
  [[nodiscard]] Terms variables(Side side) const;
  [[nodiscard]] std::string state(Side side, const Printer& printer) const;
  [[nodiscard]] std::string state_type(Side side) const;
  /// Spells the variables of a side as the parts of a new name, which it returns.
  std::string name_state(Side side, Printer& printer) const;
  std::string function_of(const std::vector<Side>& sides, const Term& body);
  /// The name of a module or a theory, which is declared the first time that it is needed.
  std::string shared_helper(const std::string& purpose, const std::string& stem,
                            const std::function<Script(const std::string&)>& declare);
  std::string procedure(Side side, bool moves);
  /// Sets what the rules for one loop share. Gives the name of the clone of our theory `source`.
  std::string begin_alone(Side side, const std::string& source);
  /// The same for a rule that rests on a mean over a round.
  void begin_by_mean(Side side, const Term& number);
  Script repeated(Side side, const std::string& theory);
  Script facts(const std::vector<Side>& sides, const Terms& known, const kernel::Obligations& obligations);
  /// The arguments that say why a loop ends, and the proof that its variant is in range.
  std::pair<std::string, Script> reasons(Side side, const Terms& invariant, const kernel::Progress& progress);
  Script progress(Side side, const std::string& theory, const kernel::Progress& progress, Script kept);

  Emitter& emitter_;
  GoalWriter& goals_;
  Pair<const lang::Program*> programs_;
  const kernel::Proof& proof_;
  const Origin& where_;
  std::function<Script(std::size_t)> premise_;
  Fields& fields_;
  Parts& parts_;
  Printer print_;
  /// What the clone at hand calls the type of each side's state.
  Pair<std::string> type_names_;
};

/// How many draws of a round may have to be lucky.
std::size_t lucky_draws(const lang::Block& body);

/// The tactics that show a round likely to lower its variant, for a goal on the round's body. `printer` spells the
/// other side's variables and `before`, the variant's value at the start.
Script emit_luck(Emitter& emitter, GoalWriter& goals, const lang::Statement& loop, Side side,
                 const kernel::Progress& progress, const kernel::SideCondition& due, const Term& before,
                 const Terms& variables, const Printer& printer);

}  // namespace couplet::emitter
