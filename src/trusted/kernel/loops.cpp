// The rules for `while`.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

Blame not_preserved(const Span& span) { return {span, "invariant-step"}; }

/// The trailing loops of these sides, run in step.
Application in_step(const Formulas& formulas, const std::vector<Side>& sides, Judgment judgment, const Site& site) {
  Application result;
  const Terms invariant = terms_of(formulas);
  check_scope(invariant, judgment);
  Judgment round = {invariant, {}, {}, judgment.ghosts, judgment.partial};
  Terms guards;
  lang::Bindings afterwards;
  for (const Side side : sides) {
    result.code[side] = take_last(judgment.code[side], 1);
    const lang::Statement& loop = *result.code[side].at(0);
    require(loop.is<form::While>(), "the code does not end with a loop");
    guards.push_back(on_side(loop.guard(), side));
    round.code[side] = loop.body();
    for (const Term& written : on_side(written_by(loop.body()), side))
      afterwards[written] = site.fresh.like(written);
  }
  const Term together = guards.size() == 2 ? lang::apply(Op::Iff, guards) : lang::boolean(true);
  const Term finished = lang::all_of(joined(invariant, mapped(guards, lang::negation)));
  const Obligations exit = substitute(assuming(finished, std::move(judgment.post)), afterwards);

  for (const Formula& formula : formulas) {
    oblige(round.post, formula.term, not_preserved(formula.span));
  }
  oblige(round.post, together, {site.span, "lock-step"});
  judgment.post.clear();
  for (const Obligation& each : established(formulas)) {
    oblige(judgment.post, each.formula, each.blame);
  }
  oblige(judgment.post, together, {site.span, "lock-step/start"});
  for (const Obligation& each : exit) {
    oblige(judgment.post, each.formula, each.blame);
  }
  result.premises = {also_assuming(std::move(round), lang::all_of(guards)), std::move(judgment)};
  return result;
}

/// The premises of a leading loop that runs alone. The rule must add why it ends.
template <class Rule>
Application alone(const Rule& step, Judgment judgment) {
  check_potentials(step.potentials, judgment);
  check_invariant(step.invariant, judgment);
  const lang::StatementPtr loop = take_first<form::While>(judgment.code[step.side]);
  const Term guard = on_side(loop->guard(), step.side);
  Application result;
  result.code[step.side] = {loop};
  Judgment round = round_of(step.invariant, guard, {}, judgment.ghosts);
  round.code[step.side] = loop->body();
  result.premises = {std::move(round), also_assuming(std::move(judgment), negation(guard))};
  return result;
}

}  // namespace

void check_potentials(const Potentials& potentials, const Judgment& judgment) {
  for (const Potential& each : potentials) {
    if (each.value) check_scope({each.value, each.bound ? each.bound : each.value}, judgment);
  }
}

void check_invariant(const Formulas& invariant, const Judgment& judgment) {
  require(terms_of(invariant) == judgment.pre, "a loop that runs alone needs its invariant as the precondition");
}

Judgment round_of(const Formulas& invariant, const Term& condition, Pair<lang::Block> code, const Terms& ghosts) {
  Judgment round = {terms_of(invariant), std::move(code), {}, ghosts};
  for (const Formula& formula : invariant) {
    oblige(round.post, formula.term, not_preserved(formula.span));
  }
  return also_assuming(std::move(round), condition);
}

void add_descent(Judgment& round, const Term& variant, const Term& ghost, const Span& span) {
  check_scope({variant}, round);
  declare_ghost(round, ghost);
  round.pre.push_back(lang::apply(Op::AtMost, {variant, lang::apply(Op::Add, {ghost, lang::integer(1)})}));
  oblige(round.post, lang::apply(Op::AtMost, {variant, ghost}), {span, "variant-falls"});
}

Obligation positive_while(const Term& running, const Term& variant, const Span& span) {
  return {lang::implies(running, lang::apply(Op::Less, {lang::integer(0), variant})), {span, "variant-positive"}};
}

// {I and e1 and e2} b1 ~ b2 {I and (e1 <=> e2)}
// {P} c1 ~ c2 {I and (e1 <=> e2) and forall what b1 and b2 write, I and not e1 and not e2 => Q}
// ---------------------------------------------------------------------------------------------
//              {P} c1; while e1 do b1 end ~ c2; while e2 do b2 end {Q}
Application apply_rule(const rule::While& step, Judgment judgment, const Site& site) {
  check_potentials(step.potentials, judgment);
  return in_step(step.invariant, {Side::Left, Side::Right}, std::move(judgment), site);
}

// {I and e} b {I}    {P} c {I and forall what b writes, I and not e => Q}
// -----------------------------------------------------------------------    if Q need hold only where runs end
//                      {P} c; while e do b end {Q}
Application apply_rule(const rule::WhilePartial& step, Judgment judgment, const Site& site) {
  require(judgment.partial, "this claim needs its loops to end");
  check_potentials(step.potentials, judgment);
  return in_step(step.invariant, {Side::Left}, std::move(judgment), site);
}

// P and e => v > 0    {P and e and v <= z + 1} b ~ skip {P and v <= z}    {P and not e} c1 ~ c2 {Q}    z is fresh
// ---------------------------------------------------------------------------------------------------------------
//                             {P} while e do b end; c1 ~ c2 {Q}    and likewise on the right
Application apply_rule(const rule::WhileOneSide& step, Judgment judgment, const Site& site) {
  check_potentials(step.potentials, judgment);
  check_invariant(step.invariant, judgment);
  const lang::StatementPtr loop = take_first<form::While>(judgment.code[step.side]);
  const Term guard = on_side(loop->guard(), step.side);
  Application result;
  result.code[step.side] = {loop};
  Judgment round = round_of(step.invariant, lang::boolean(true), {}, judgment.ghosts);
  round.code[step.side] = loop->body();
  add_descent(round, step.variant, step.ghost, site.span);
  const Obligation positive = positive_while(guard, step.variant, site.span);
  oblige(result.obligations, positive.formula, positive.blame);
  result.premises = {also_assuming(std::move(round), guard), also_assuming(std::move(judgment), negation(guard))};
  return result;
}

// P and e => 0 < v <= K, and a round is likely to lower v    {P and e} b ~ skip {P}    {P and not e} c1 ~ c2 {Q}
// --------------------------------------------------------------------------------------------------------------
//                            {P} while e do b end; c1 ~ c2 {Q}    and likewise on the right
Application apply_rule(const rule::WhileAlmostSurely& step, Judgment judgment, const Site& /*site*/) {
  Application result = alone(step, std::move(judgment));
  result.progress[step.side] =
      progress_conditions(step.progress, *result.code[step.side][0], step.side, result.premises[0]);
  return result;
}

// As that rule, where v has no bound:  P and e => 0 < v, and mean(b, e ? v : 0) <= v;  and for each k, from v <= k
// a round is likely to lower v. The loop leaves the levels up to k with probability 1, and it goes above k with a
// chance of at most v / k.
Application apply_rule(const rule::WhileUnbounded& step, Judgment judgment, const Site& /*site*/) {
  Application result = alone(step, std::move(judgment));
  const lang::Statement& loop = *result.code[step.side][0];
  const auto& [variant, level, floor, lucky, span] = step.progress;
  Judgment round = result.premises[0];
  check_scope({variant}, round);
  require(variant.type().is(lang::Kind::Int), "a variant is not an integer");
  const Term after = lang::apply(Op::If, {on_side(loop.guard(), step.side), as_real(variant), lang::real(0)});
  const auto passage_by = [&, &variant = variant, &span = span](const Term& bound) {
    result.passage = std::make_shared<Passage>(
        loop.body(), step.side, round.pre, Potential{as_real(variant), span},
        Stop{step.invariant, {after, span, bound, span, true}}, std::vector<Stop>(),
        Faults{.sign = "variant-positive", .start = "variant-mean", .cover = "variant-mean/leaving"});
    return result.passage->side_conditions();
  };
  SideConditions of_mean;
  try {
    of_mean = passage_by({});
  } catch (const InputError&) {
    // The guard cuts a tail with no closed form. If v is not negative on leaving, its own mean is no less.
    of_mean = passage_by(as_real(variant));
  }
  SideConditions& owed = result.progress[step.side];
  oblige(owed, {round.pre, positive_while(lang::boolean(true), variant, span)});
  declare_ghost(round, level);
  round.pre.push_back(lang::apply(Op::AtMost, {variant, level}));
  oblige(owed, likely_to_fall(step.progress, loop, step.side, round));
  append(owed, of_mean);
  return result;
}

// As that rule, with a real r in the place of v:  P => 0 <= r,  and  P and e => mean(b, r + 1) <= r.
// Each round ends, so the mean number of rounds is at most r.
Application apply_rule(const rule::WhileByRounds& step, Judgment judgment, const Site& site) {
  Application result = alone(step, std::move(judgment));
  const Judgment& round = result.premises[0];
  check_scope({step.rounds}, round);
  for (const Stop& each : step.inner) check_scope(joined(terms_of(each.known), {each.potential.value}), round);
  result.passage = std::make_shared<Passage>(
      result.code[step.side][0]->body(), step.side, round.pre, Potential{step.rounds, site.span},
      Stop{step.invariant, {plus(step.rounds, lang::real(1)), site.span}}, step.inner,
      Faults{"rounds-sign", "rounds-fall", "rounds-fall/inner", "rounds-end/inner"});
  SideConditions& owed = result.progress[step.side];
  const Term is_plain = lang::apply(Op::AtMost, {lang::real(0), step.rounds});
  oblige(owed,
         {terms_of(step.invariant), {is_plain, {site.span, "rounds-sign", {lang::real(0), step.rounds}}, true}});
  append(owed, result.passage->side_conditions());
  return result;
}

//   P => not e    {P} c1 ~ c2 {Q}
// ---------------------------------    and likewise on the right
// {P} while e do b end; c1 ~ c2 {Q}
Application apply_rule(const rule::WhileSkipped& step, Judgment judgment, const Site& site) {
  const lang::StatementPtr loop = take_first<form::While>(judgment.code[step.side]);
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = {loop};
  oblige(result.obligations, negation(on_side(loop->guard(), step.side)), {site.span, "unrolled"});
  return result;
}

}  // namespace couplet::kernel
