// The rules. Each checks that it fits a judgment, and says what is left to prove.
#pragma once

#include "couplet/trusted/kernel/justification.hpp"
#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::kernel {

using lang::both_sides;
using lang::Op;
namespace form = lang::form;

struct Application {
  std::vector<Judgment> premises = {};
  Obligations obligations = {};
  /// The statements that the rule dealt with.
  Pair<lang::Block> code = {};
  Pair<Term> samples = {};
  std::shared_ptr<const LoopClaim> law = {};
  Pair<SideConditions> progress = {};
  std::shared_ptr<const Passage> passage = {};
};

/// `x{1}`, as the name of a variable that stands for a value of that one.
inline std::string name_after(const Term& variable) {
  const bool is_sided = variable.side() == Side::Left || variable.side() == Side::Right;
  return is_sided ? variable.name() + "{" + std::to_string(number_of(variable.side())) + "}" : variable.name();
}

/// Makes logical variables that occur nowhere else. A `#` in their names tells them from ghosts in messages.
class FreshNames {
 public:
  /// A new value for a program variable.
  Term like(const Term& variable);

 private:
  std::size_t made_ = 0;
};

inline Terms precondition(const lang::Coupling& coupling) {
  return conjuncts(lang::all_of(terms_of(coupling.pre)));
}

/// Every syntactic side condition goes through here.
inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Misapplied(otherwise);
}

/// Every logical side condition goes through here.
inline void oblige(Obligations& obligations, Term formula, Blame blame) {
  obligations.push_back({std::move(formula), std::move(blame)});
}

/// The same, for one with hypotheses of its own.
inline void oblige(SideConditions& owed, SideCondition due) { owed.push_back(std::move(due)); }

Obligations substitute(Obligations obligations, const lang::Bindings& bindings);
/// Each obligation, under one more premise.
Obligations assuming(const Term& premise, Obligations obligations);
/// What a midpoint obliges the code before it to establish.
Obligations established(const Formulas& formulas);
Judgment also_assuming(Judgment judgment, const Term& formula);
/// Removes the last `count` statements of a block, and returns them.
lang::Block take_last(lang::Block& block, std::size_t count);
lang::StatementPtr take_first(lang::Block& block, bool fits);
/// Removes the first statement of a block, which must have this form, and returns it.
template <class Form>
lang::StatementPtr take_first(lang::Block& block) {
  return take_first(block, !block.empty() && block.front()->is<Form>());
}
/// Makes `ghost` a ghost of the judgment.
void declare_ghost(Judgment& judgment, const Term& ghost);
/// The terms of a step must be there, and may read only the judgment's ghosts and the two programs. The kernel's
/// own variables stand for every value, and only in a postcondition.
void check_scope(const Terms& terms, const Judgment& judgment, Pair<Side> programs = {Side::Left, Side::Right});

/// Independent draws on one side, seen as one draw of a tuple.
struct Group {
  Terms variables;
  lang::Distributions distributions;

  [[nodiscard]] Term fresh_value(FreshNames& fresh) const {
    const std::string name = variables.size() == 1 ? name_after(variables[0]) : "sample";
    return fresh.like(lang::variable(name, Side::Logical, type_of(distributions)));
  }
  [[nodiscard]] lang::Bindings set_to(const Term& value) const {
    if (value.type() != type_of(distributions)) throw Misapplied("a sample has another type than its draw");
    return lang::bind(variables, components(value, variables.size()));
  }
};

/// Also obliges each distribution to be proper, which all that follows relies on.
Group read_group(const lang::Block& draws, Side side, Obligations& obligations);
void check_map(const lang::Lambda& map, const Judgment& judgment);

/// The theorem's judgment, in whose code the calls of these programs stay calls.
Judgment with_calls_kept(const lang::Coupling& coupling, const Pair<std::vector<const lang::Program*>>& callees);

// What the rules for loops share.

void check_potentials(const Potentials& potentials, const Judgment& judgment);
/// A leading loop's invariant is the precondition itself, which the step repeats with the places to blame.
void check_invariant(const Formulas& invariant, const Judgment& judgment);
/// The judgment that `code` keeps an invariant, where `condition` holds too at its start.
Judgment round_of(const Formulas& invariant, const Term& condition, Pair<lang::Block> code, const Terms& ghosts);
/// Makes a round lower `variant`, whose bound is the new `ghost`.
void add_descent(Judgment& round, const Term& variant, const Term& ghost, const Span& span);
/// That `variant` is positive where `running` holds.
Obligation positive_while(const Term& running, const Term& variant, const Span& span);
/// What it takes for a loop to end with probability 1, given that each `round` keeps its invariant.
SideConditions progress_conditions(const Progress& progress, const lang::Statement& loop, Side side,
                                   const Judgment& round);

/// That a round is likely to lower the variant or to stop the loop, from where `round.pre` holds.
SideCondition likely_to_fall(const Progress& progress, const lang::Statement& loop, Side side,
                             const Judgment& round);

/// What a rule needs besides its parameters and its judgment.
struct Site {
  /// The place to blame.
  Span span;
  FreshNames& fresh;
};

Application apply_rule(const rule::Skip& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Assign& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Sequence& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Conseq& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Case& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Absurd& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Remember& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::If& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::IfOneSide& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::While& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhilePartial& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileOneSide& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileAlmostSurely& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileUnbounded& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileByRounds& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileSkipped& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileAsDraw& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Advance& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::AdvanceAlmostSurely& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Nest& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Unroll& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Sample& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleOneSide& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleJoint& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleMap& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleMonotone& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleMaximal& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Call& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::SampleAtCost& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::CallAtCost& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::WhileLed& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Swap& step, Judgment judgment, const Site& site);
Application apply_rule(const rule::Split& step, Judgment judgment, const Site& site);
Justified apply_rule(const rule::KeepCalls& step, const Justification& by, const lang::Coupling& coupling);
Justified apply_rule(const rule::Path& step, const Justification& by, const lang::Coupling& coupling);
Justified apply_rule(const rule::Via& step, const Justification& by, const lang::Coupling& coupling);

Justified apply_rule(const rule::Fading& step, const Justification& by, const lang::Coupling& coupling);

Justified apply_rule(const rule::Ratio& step, const Justification& by, const lang::Coupling& coupling);
Justified apply_rule(const rule::RatioOfLaws& step, const Justification& by, const lang::Coupling& coupling);
Justified apply_rule(const rule::Defer& step, const Justification& by, const lang::Coupling& coupling);
Mixed mixed_by(const rule::Mixing& step, const lang::Coupling& claim, const Span& span);
lang::Coupling restated_for(const rule::Event& step, lang::Coupling claim);

/// The premise of a rule that restates a claim.
Justified restating(const Justification& by, const lang::Coupling& coupling);
SideConditions few_rounds(const Product& product, const lang::Coupling& claim);
SideConditions limit_conditions(const Justified& justified);
SideConditions fading_conditions(const Faded& faded);

/// What the numeric conclusions, and the laws of loops, need beyond the derivation and the rule for the theorem.
SideConditions numeric_conditions(const Proof& proof, const lang::Coupling& coupling);

/// With `by_bound`, the code is a whole round, and the bound of its potential stands in for the value at its end.
/// With an `origin`, the value at each stop is the square of its distance from that.
Runs run_to_stops(const Product& product, const Future& future, const Stops& stops, bool by_bound,
                  const Term& origin = {});

}  // namespace couplet::kernel
