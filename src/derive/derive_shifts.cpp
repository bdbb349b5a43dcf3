// The steps for two loops that do not run in step.
#include "couplet/derive/progress.hpp"

#include "deriver.hpp"

namespace couplet::derive {

std::vector<Derivation> Deriver::paced_rounds(const Stage& stage, const kernel::Pace& pace,
                                              const Formulas& invariant, const Descent& descent) {
  std::vector<Derivation> rounds;
  for (const Side side : both_sides)
    rounds.push_back(
        derive_round(stage.inner[number_of(side)], invariant, {pace.alone(side), stage.guard(side)}, descent));
  const Terms both = {pace.together(), stage.guard(Side::Left), stage.guard(Side::Right)};
  const bool never = session_.problem.solver.proves(joined(session_.problem.facts, both), lang::boolean(false));
  rounds.push_back(never ? Derivation{{rule::Absurd(), descent.span}}
                         : derive_round(stage.inner[0], invariant, both, descent));
  return rounds;
}

void Deriver::advance(const Stage& stage, const kernel::Pace& pace) {
  const lang::LoopHint& hint = *session_.hints.find(stage.loops);
  lang::Clause joint = hint.variant ? lang::Clause{hint.variant->term, hint.variant->span} : lang::Clause();
  if (!joint.term) {
    const auto always_falls = [&](Side side) {
      const lang::LoopHint* own = session_.hints.find(lang::oriented(side, stage.loops[side]));
      return own != nullptr && own->variant && !own->variant->ceiling &&
             !mentions_side(own->variant->term, opposite(side));
    };
    const bool both_fall = std::ranges::all_of(both_sides, always_falls);
    Pair<lang::VariantHint> variants;
    for (const Side side : both_sides) {
      // A loop that never moves alone need not end, unless the product has to.
      if (both_fall || !pace.when[side].is_false() || !session_.problem.coupling.measures().empty())
        variants[side] = variant_of(stage, side);
    }
    if (!both_fall) return advance_almost_surely(stage, pace, variants);
    const Terms parts = mapped(both_sides, [&](Side side) {
      return lang::apply(Op::Max, {lang::integer(0), variants[side].term});
    });
    joint = {lang::apply(Op::Add, parts), hint.span};
  }
  const Formulas formulas = invariant(stage);
  cut_at_invariant(formulas);
  const Descent descent = {joint.term, new_ghost("rounds", lang::Type::integer()), joint.span};
  leave_loops(stage, {rule::Advance{formulas, pace, joint.term, descent.ghost, potentials(stage)}, hint.span},
              paced_rounds(stage, pace, formulas, descent));
}

/// The parts of the pair's invariant that stay true of one loop by itself, if they are true of it at all: those on
/// its own variables, and those on the other's that are true of its own too.
Formulas Deriver::own_invariant(const Stage& stage, Side side, const Formulas& invariant) {
  const Terms written = stage.targets(side);
  const auto is_own = [&](const Formula& each) {
    const Terms read = free_variables(each.term);
    return !mentions_side(each.term, opposite(side)) || std::ranges::find_first_of(read, written) == read.end();
  };
  Formulas own = filtered(invariant, is_own);
  const Terms variables = on_side(session_.problem.coupling.programs[side]->variables, side);
  for (const Formula& each : invariant) {
    const Term mirrored = move_side(each.term, opposite(side), side);
    if (!mentions_side(each.term, side) && mirrored != each.term && reads_only(mirrored, variables) &&
        session_.problem.solver.proves(joined(session_.problem.facts, terms_of(invariant)), mirrored))
      add_parts(own, mirrored, each.span, each.role);
  }
  return own;
}

void Deriver::advance_almost_surely(const Stage& stage, const kernel::Pace& pace,
                                    const Pair<lang::VariantHint>& variants) {
  const Span span = span_of(stage);
  for_each_stage(stage.inner[0], [&](const Stage& inner) {
    if (inner.is(Stage::Kind::Loop) && !inner.alone() && !session_.problem.coupling.measures().empty())
      throw InputError(span, "limit",
                       "a bound over loops out of step, with loops in step inside them, needs one variant that "
                       "falls in every round");
  });
  rule::AdvanceAlmostSurely step = {invariant(stage), pace, {}, {}, potentials(stage)};
  for (const Side side : both_sides) {
    const lang::LoopHint* own = session_.hints.find(lang::oriented(side, stage.loops[side]));
    for (const lang::Clause& clause : own != nullptr ? own->invariants : lang::Clauses())
      add_parts(step.invariant, clause.term, clause.span, kernel::Role::Invariant);
  }
  cut_at_invariant(step.invariant);
  const Derivation* const before = hole_;
  for (const Side side : both_sides) {
    step.progress[side] = {lang::integer(0), lang::integer(0), lang::real(1), {}, span};
    if (!variants[side].term) continue;
    const Terms given = joined(session_.problem.facts, terms_of(own_invariant(stage, side, step.invariant)));
    step.progress[side] =
        settled(progress_for(session_.problem, stage, side, variants[side], given), stage, step.invariant);
  }
  if (hole_ != before) cut_at_invariant(step.invariant);
  std::vector<Derivation> rounds = paced_rounds(stage, pace, step.invariant, {.span = span});
  for (const Side side : both_sides) {
    step.own_invariant[side] =
        variants[side].term ? own_invariant(stage, side, step.invariant) : Formulas{{lang::boolean(false), span}};
    rounds.push_back(
        derive_round(stage.inner[number_of(side)], step.own_invariant[side], {stage.guard(side)}, {.span = span}));
  }
  leave_loops(stage, {step, span}, std::move(rounds));
}

void Deriver::nest(const Stage& stage, rule::Nest step) {
  const lang::VariantHint variant = variant_of(stage, step.side);
  step.invariant = invariant(stage);
  cut_at_invariant(step.invariant);
  step.variant = variant.term;
  step.ghost = new_ghost("rounds", lang::Type::integer());
  step.potentials = potentials(stage);
  Derivation round =
      derive_round(stage.inner[0], step.invariant, {stage.guard(step.side), equal(step.mark, step.marked)},
                   {step.variant, step.ghost, variant.span});
  leave_loops(stage, {step, variant.span}, {std::move(round)});
}

}  // namespace couplet::derive
