// The steps for loops that run in step, or alone.
#include <fmt/core.h>

#include "couplet/derive/potentials.hpp"
#include "couplet/derive/progress.hpp"
#include "couplet/surface/print.hpp"

#include "deriver.hpp"

namespace couplet::derive {

/// The loop's hinted invariants, the bounds of its counters, and all that is known about what it leaves alone.
Formulas Deriver::invariant(const Stage& stage, const Terms& ghosts) {
  add_unique(session_.result.loops, stage.loops);
  Formulas formulas;
  if (const lang::LoopHint* hint = session_.hints.find(stage.loops)) {
    for (const lang::Clause& clause : hint->invariants)
      add_parts(formulas, clause.term, clause.span, kernel::Role::Invariant);
  }
  for (const Term& fact : counter_facts(stage)) {
    // A loop that is led may run past its own end.
    if (ghosts.empty() || mentions_side(fact, Side::Left))
      add_parts(formulas, fact, stage.code[stage.first_side()][0]->span, kernel::Role::Invariant);
  }
  const Midpoint frame = midpoint(joined(stage.targets(), ghosts));
  remember(frame);
  for (const Formula& formula : frame.formulas) add_parts(formulas, formula.term, formula.span);
  return formulas;
}

/// The loop's hinted potentials. `choose_potentials` later gives each measure its own.
kernel::Potentials Deriver::potentials(const Stage& stage) const {
  const lang::LoopHint* hint = session_.hints.find(stage.loops);
  if (hint == nullptr) return {};
  return mapped(hint->potentials, [&](const lang::PotentialHint& each) { return expanded(each, stage); });
}

Span Deriver::span_of(const Stage& stage) const {
  const lang::LoopHint* hint = session_.hints.find(stage.loops);
  return hint != nullptr ? hint->span : session_.problem.coupling.span;
}

Term Deriver::new_ghost(const std::string& stem, const lang::Type& type) {
  return session_.taken.emplace_back(lang::fresh_variable(stem, type, session_.taken));
}

Derivation Deriver::derive_body(const Alignment& body, Formulas pre, Terms goals) {
  const Terms needed = free_variables(goals);
  return Deriver(session_, std::move(pre), stages_of(body), {std::move(goals), {needed.begin(), needed.end()}})
      .derive(body.preparation);
}

Derivation Deriver::derive_round(const Alignment& body, const Formulas& invariant, const Terms& conditions,
                                 const Descent& descent) {
  if (contains(joined(terms_of(invariant), conditions), lang::boolean(false)))
    return {{rule::Absurd(), descent.span}};
  Formulas pre = invariant;
  for (Formula& formula : pre) formula.role = kernel::Role::Routine;
  Terms goals = terms_of(invariant);
  if (descent.ghost) {
    const Term before = lang::apply(Op::Add, {descent.ghost, lang::integer(1)});
    pre = with(pre, {lang::apply(Op::AtMost, {descent.variant, before})}, descent.span);
    goals.push_back(lang::apply(Op::AtMost, {descent.variant, descent.ghost}));
  }
  return derive_body(body, with(pre, conditions, descent.span), goals);
}

/// With no hint, a variant that is bound to fail at the loop.
lang::VariantHint Deriver::variant_of(const Stage& stage, Side side) {
  const LoopPair alone = lang::oriented(side, stage.loops[side]);
  add_unique(session_.result.loops, alone);
  const lang::LoopHint* hint = session_.hints.find(alone);
  if (hint != nullptr && !stage.alone() &&
      (hint->variant ? hint->variant->range != lang::VariantHint::Range::Fixed : bool(hint->rounds.term)))
    throw InputError(hint->span, "hint", "a loop that moves out of step needs a variant with a bound");
  if (hint != nullptr && hint->variant) return *hint->variant;
  const Span& span = stage.code[side][0]->span;
  if (const auto counter =
          stage.code[side][0]->is_counted() ? counter_of(*stage.code[side][0], side) : std::nullopt)
    return {counter->rounds_left.arg(1), span};
  const char* why = session_.problem.coupling.is_claim() ? "the claim needs it to end"
                    : stage.alone()                      ? "it runs alone"
                                                         : "it does not run in step";
  session_.result.unended.push_back(span);
  session_.result.remarks.emplace_back(
      span,
      fmt::format("{}, so it needs `variant at {}: e`, where `e` falls in every round", why, to_string(alone)));
  if (!stage.nest)
    session_.result.remarks.emplace_back(
        span, "if it ends only with probability 1, write `e up to B`, where `e` has a chance to fall" +
                  std::string(stage.alone() ? "; or `e without bound`, where its mean does not grow; or `rounds "
                                              "r`, where `r` bounds the mean number of rounds"
                                            : ""));
  if (const lang::Coupling& claim = session_.problem.coupling; claim.is_claim() && claim.with_fading().is_partial())
    session_.result.remarks.emplace_back(span, "if some runs never end, write `variant e up to B / potential`");
  return {lang::integer(0), span};
}

/// Names the values that the ceiling and the floor read, so that the loops cannot change them. The segment must be
/// empty. What is then known goes into `invariant`.
kernel::Progress Deriver::settled(kernel::Progress progress, const Stage& stage, Formulas& invariant) {
  const Span& span = progress.span;
  if (!progress.ceiling) {
    // A variant that falls in every round stays below its first value.
    progress.ceiling = new_ghost("most", lang::Type::integer());
    extend({rule::Remember{progress.ceiling, progress.variant}, span});
    add_parts(invariant, lang::apply(Op::AtMost, {progress.variant, progress.ceiling}), span,
              kernel::Role::Invariant);
  }
  for (const Term& read : free_variables(Terms{progress.ceiling, progress.floor})) {
    if (read.side() == Side::Logical) continue;
    const Term ghost = new_ghost(fmt::format("first_{}{}", read.name(), number_of(read.side())), read.type());
    extend({rule::Remember{ghost, read}, span});
    for (Term* term : {&progress.ceiling, &progress.floor}) *term = substitute(*term, {{read, ghost}});
    if (contains(stage.targets(), read)) {
      session_.result.remarks.emplace_back(
          span, fmt::format("the loop changes `{}`, so it cannot bound a variant or a chance", to_string(read)));
    } else {
      add_parts(invariant, equal(ghost, read), span);
    }
  }
  return progress;
}

/// Puts in a step for leading loops, whose invariant is the precondition.
void Deriver::leave_loops(const Stage& stage, Step step, std::vector<Derivation> rounds) {
  const Span span = step.span;
  std::ranges::move(rounds, extend(std::move(step)).premises.begin());
  for (const Side side : both_sides) {
    if (!stage.code[side].empty()) assume(with(pre_, {negation(stage.guard(side))}, span));
  }
  ++next_;
}

void Deriver::loops(const Stage& stage) {
  if (stage.pace) return advance(stage, *stage.pace);
  if (stage.nest) return nest(stage, *stage.nest);
  if (is_led(stage)) return loop_led(stage);
  if (stage.alone() && skip_loop(stage)) return;
  stage.alone() && !session_.problem.coupling.is_partial() ? loop_alone(stage) : loop_in_step(stage);
}

/// What is left of an unrolled loop may have no more rounds to make.
bool Deriver::skip_loop(const Stage& stage) {
  const Side side = stage.first_side();
  const auto is_it = [&](const lang::UnrollHint& each) {
    return each.side == side && each.loop == stage.loops[side];
  };
  if (std::ranges::none_of(session_.hints.unrolls, is_it)) return false;
  cut();
  if (!session_.problem.solver.proves(known(), negation(stage.guard(side)))) return false;
  extend({rule::WhileSkipped{side}, stage.code[side][0]->span});
  ++next_;
  return true;
}

void Deriver::loop_in_step(const Stage& stage) {
  const Span span = span_of(stage);
  const Formulas formulas = invariant(stage);
  Terms guards = {stage.guard(Side::Left)};
  Terms goals = terms_of(formulas);
  Derivation step = {{rule::WhilePartial{formulas, potentials(stage)}, span}};
  if (!stage.alone()) {
    guards.push_back(stage.guard(Side::Right));
    goals.push_back(lang::apply(Op::Iff, guards));
    step.step.rule = rule::While{formulas, potentials(stage)};
  }
  step.premises.push_back(derive_body(stage.inner[0], with(formulas, guards, span), goals));
  add(std::move(step), stage.code);
  ++next_;

  const Formulas afterwards = with(formulas, mapped(guards, lang::negation), span);
  if (only_code_follows() && !session_.delicate) {
    segment_.state = Symbolic(afterwards);
  } else {
    cut_at(afterwards);
  }
}

void Deriver::loop_alone(const Stage& stage) {
  const Side side = stage.first_side();
  const lang::LoopHint* hint = session_.hints.find(stage.loops);
  if (hint != nullptr && hint->rounds.term && !hint->variant && !stage.code[side][0]->is_counted())
    return loop_by_rounds(stage, hint->rounds);
  const lang::VariantHint variant = variant_of(stage, side);
  Formulas formulas = invariant(stage);
  note_invariant(stage, formulas);
  cut_at_invariant(formulas);
  if (variant.range == lang::VariantHint::Range::Unbounded) return loop_unbounded(stage, variant, formulas);
  if (!variant.ceiling) {
    const Descent descent = {variant.term, new_ghost("rounds", lang::Type::integer()), variant.span};
    return leave_loops(
        stage, {rule::WhileOneSide{side, formulas, variant.term, descent.ghost, potentials(stage)}, variant.span},
        {derive_round(stage.inner[0], formulas, {stage.guard(side)}, descent)});
  }
  const Derivation* const before = hole_;
  const kernel::Progress progress =
      settled(progress_for(session_.problem, stage, side, variant, known()), stage, formulas);
  if (hole_ != before) cut_at_invariant(formulas);
  leave_loops(stage, {rule::WhileAlmostSurely{side, formulas, progress, potentials(stage)}, variant.span},
              {derive_round(stage.inner[0], formulas, {stage.guard(side)}, {.span = variant.span})});
}

}  // namespace couplet::derive
