// The rules for two loops that do not run in step.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// Takes the leading loop off each side, and returns the guards.
Pair<Term> take_loops(Judgment& judgment, Application& result) {
  Pair<Term> guards;
  for (const Side side : both_sides) {
    result.code[side] = {take_first<form::While>(judgment.code[side])};
    guards[side] = on_side(result.code[side][0]->guard(), side);
  }
  return guards;
}

Judgment after_both(Judgment judgment, const Pair<Term>& guards) {
  return also_assuming(std::move(judgment), lang::all_of({negation(guards.left), negation(guards.right)}));
}

/// The three kinds of round, as the first premises: left alone, right alone, and both.
void add_rounds(const Formulas& invariant, const Pace& pace, const Pair<Term>& guards, const Judgment& judgment,
                const Span& span, Application& result) {
  check_invariant(invariant, judgment);
  check_scope({pace.when.left, pace.when.right}, judgment);
  Pair<lang::Block> both;
  for (const Side side : both_sides) {
    Pair<lang::Block> alone;
    alone[side] = both[side] = result.code[side][0]->body();
    oblige(result.obligations, implies(pace.alone(side), guards[side]), {span, "advance", {}, name_of(side)});
    result.premises.push_back(
        round_of(invariant, lang::all_of({pace.alone(side), guards[side]}), alone, judgment.ghosts));
  }
  oblige(result.obligations, implies(pace.together(), lang::apply(Op::Iff, {guards.left, guards.right})),
         {span, "lock-step/together"});
  result.premises.push_back(
      round_of(invariant, lang::all_of({pace.together(), guards.left, guards.right}), both, judgment.ghosts));
}

}  // namespace

// With L, R and T for the states in which the left loop moves alone, the right does, and both do:
//
// P => (L => e1) and (R => e2) and (T => (e1 <=> e2))    P and (e1 or e2) => v > 0    z is fresh
// {P and L and v <= z + 1} b1 ~ skip {P and v <= z}, and likewise skip ~ b2 from R, and b1 ~ b2 from T and e1
// {P and not e1 and not e2} c1 ~ c2 {Q}
// -----------------------------------------------------------------------------------------------------------
//                         {P} while e1 do b1 end; c1 ~ while e2 do b2 end; c2 {Q}
Application apply_rule(const rule::Advance& step, Judgment judgment, const Site& site) {
  check_potentials(step.potentials, judgment);
  Application result;
  const Pair<Term> guards = take_loops(judgment, result);
  add_rounds(step.invariant, step.pace, guards, judgment, site.span, result);
  for (Judgment& round : result.premises) add_descent(round, step.variant, step.ghost, site.span);
  const Obligation positive = positive_while(lang::any_of({guards.left, guards.right}), step.variant, site.span);
  oblige(result.obligations, positive.formula, positive.blame);
  result.premises.push_back(after_both(std::move(judgment), guards));
  return result;
}

// As above with no variant, and for each side, as here for the left:
//
// P and L => J    {J and e1} b1 ~ skip {J}    J and e1 => 0 < v <= K, and a round is likely to lower v
//
// Then neither loop moves alone for ever, so each makes all the rounds that it would make by itself.
Application apply_rule(const rule::AdvanceAlmostSurely& step, Judgment judgment, const Site& site) {
  check_potentials(step.potentials, judgment);
  Application result;
  const Pair<Term> guards = take_loops(judgment, result);
  add_rounds(step.invariant, step.pace, guards, judgment, site.span, result);
  for (const Side side : both_sides) {
    check_scope(terms_of(step.own_invariant[side]), judgment);
    for (const Obligation& each : assuming(step.pace.alone(side), established(step.own_invariant[side]))) {
      oblige(result.obligations, each.formula, each.blame);
    }
  }
  for (const Side side : both_sides) {
    const lang::Statement& loop = *result.code[side][0];
    Judgment round = round_of(step.own_invariant[side], guards[side], {}, judgment.ghosts);
    round.code[side] = loop.body();
    // By itself the loop leaves P, so its progress may lean only on J.
    result.progress[side] = progress_conditions(step.progress[side], loop, side, round);
    result.premises.push_back(std::move(round));
  }
  result.premises.push_back(after_both(std::move(judgment), guards));
  return result;
}

// P => (e2 => e1)    P and e1 => v > 0    z and m are fresh    c reads the right program and ghosts
// {P and e1 and v <= z + 1 and m = a} b1 ~ while e2 and c do b2 end {P and v <= z}    {P and not e1 and not e2} c1
// ~ c2 {Q}
// ------------------------------------------------------------------------------------------------------------------------
//                 {P} while e1 do b1 end; c1 ~ while e2 do b2 end; c2 {Q}    and likewise on the right
Application apply_rule(const rule::Nest& step, Judgment judgment, const Site& site) {
  check_potentials(step.potentials, judgment);
  check_invariant(step.invariant, judgment);
  check_scope({step.marked}, judgment);
  Application result;
  const Pair<Term> guards = take_loops(judgment, result);
  const Side flat = opposite(step.side);
  oblige(result.obligations, implies(guards[flat], guards[step.side]), {site.span, "lock-step/outer"});
  Judgment round = round_of(step.invariant, guards[step.side], {}, judgment.ghosts);
  add_descent(round, step.variant, step.ghost, site.span);
  const Obligation positive = positive_while(guards[step.side], step.variant, site.span);
  oblige(result.obligations, positive.formula, positive.blame);
  declare_ghost(round, step.mark);
  check_scope({step.condition}, round, {Side::Own, Side::Own});
  round.code[step.side] = result.code[step.side][0]->body();
  round.code[flat] = {split_loop(*result.code[flat][0], step.condition).at(0)};
  result.premises = {also_assuming(std::move(round), equal(step.mark, step.marked)),
                     after_both(std::move(judgment), guards)};
  return result;
}

}  // namespace couplet::kernel
