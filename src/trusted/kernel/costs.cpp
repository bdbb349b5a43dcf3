// The rules that write the cost.
//
// Under a tally, {P} c1 ~ c2 {Q} says that c1 and c2 can be run together, so that c1 has its own law and Q holds at
// the end; and that each run in which the cost stays finite, with its chance divided by exp(what it adds to the
// cost), can be given a share of its own in the law of c2. Any exact coupling is one that adds nothing.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using lang::Distribution;

/// Its mass, if it can be drawn at all.
Term mass_if_possible(const Distribution& law, const Term& value) {
  if (law.is(Distribution::Kind::Table) && law.table->rows.size() == 1) return lang::real(1);
  const Term mass = law.mass(value);
  return mass.is(Op::If) && mass.arg(0) == law.supports(value) ? mass.arg(1) : mass;
}

Term mass_if_possible(const lang::Distributions& group, const Term& value) {
  const Terms parts = components(value, group.size());
  Term product = lang::real(1);
  for (std::size_t i = 0; i < group.size(); ++i)
    product = simple_product(product, mass_if_possible(group[i], parts[i]));
  return product;
}

Charge by_factor(const Term& possible, const Term& factor) { return {possible, apply(Op::Ln, {factor}), factor}; }

Obligations after_paying(const Charge& charge, const Judgment& judgment, lang::Bindings written) {
  written.merge(charge.paid(judgment.tally));
  return assuming(charge.fact(judgment.tally), substitute(judgment.post, written));
}

/// The values of the callees' inputs.
lang::Bindings inputs_at(const lang::Coupling& by, const Pair<lang::Block>& calls) {
  lang::Bindings inputs;
  for (const Side side : both_sides) {
    inputs.merge(
        lang::bind(on_side(by.programs[side]->inputs, side), on_side(calls[side].at(0)->call().arguments, side)));
  }
  return inputs;
}

/// Each of these rules takes all the code that is left.
Application charging(Judgment& judgment) {
  require(bool(judgment.tally.cost), "this rule is for the proof of a ratio, outside any exact loop");
  return {.code = std::move(judgment.code)};
}

}  // namespace

// The factor is positive since `supports` is exact: a proper law gives each value in it a positive mass.
Term Charge::fact(const Tally& tally) const {
  if (!factor) return lang::boolean(true);
  const Term scaled = times(apply(Op::Exp, {tally.cost}), factor);
  return implies(possible, lang::all_of({apply(Op::Less, {lang::real(0), factor}),
                                         equal(apply(Op::Exp, {plus(tally.cost, price)}), scaled)}));
}

lang::Bindings Charge::paid(const Tally& tally) const {
  return {{tally.cost, plus(tally.cost, price)}, {tally.finite, lang::all_of({tally.finite, possible})}};
}

lang::Distributions laws_of(const lang::Block& draws, Side side) {
  return mapped(draws, [&](const lang::StatementPtr& each) {
    return each->is<form::Assign>() ? lang::tabulated({{on_side(each->value(), side), lang::real(1)}}, each->span)
                                    : each->distribution().on_side(side);
  });
}

Charge charge_of(const Pair<lang::Distributions>& laws, const Pair<Term>& samples) {
  const auto is_laplace = [](const Distribution& each) { return each.is(Distribution::Kind::Laplace); };
  if (laws.left.size() != laws.right.size() || !std::ranges::all_of(joined(laws.left, laws.right), is_laplace)) {
    const Terms masses = {mass_if_possible(laws.left, samples.left), mass_if_possible(laws.right, samples.right)};
    return by_factor(lang::simplify(supports(laws.right, samples.right)),
                     lang::simplify(apply(Op::Divide, masses)));
  }
  Terms same_scales;
  Terms prices;
  for (std::size_t i = 0; i < laws.left.size(); ++i) {
    const auto distance = [&](Side side) {
      return apply(Op::Abs, {minus(components(samples[side], laws.left.size())[i], laws[side][i].args[0])});
    };
    const Term& scale = laws.left[i].args[1];
    same_scales.push_back(lang::simplify(equal(scale, laws.right[i].args[1])));
    prices.push_back(apply(Op::Divide, {as_real(minus(distance(Side::Right), distance(Side::Left))), scale}));
  }
  return {lang::all_of(same_scales), lang::sum(prices)};
}

bool serves_calls(const lang::Coupling& coupling) {
  const lang::conclude::Ratio* ratio = coupling.ratio();
  const auto is_result = [&](Side side) {
    return coupling.expand_results(ratio->subject[side]) == on_side(coupling.programs[side]->result, side);
  };
  return ratio != nullptr && !ratio->delta && coupling.parameters.empty() &&
         std::ranges::all_of(both_sides, is_result);
}

Charge charge_of(const lang::Coupling& by, const Pair<lang::Block>& calls, const Term& result) {
  const lang::conclude::Ratio& ratio = *by.ratio();
  lang::Bindings values = inputs_at(by, calls);
  values[ratio.outcome] = result;
  // The result has a chance on the left, and so its weight is positive.
  return ratio.eps ? Charge{lang::boolean(true), substitute(ratio.eps, values)}
                   : by_factor(lang::boolean(true), substitute(ratio.weight, values));
}

//  P => d1 and d2 are proper, and f is one-to-one on d1, and
//       forall v in d1, Q[v / x1, f(v) / x2, cost + ln(d1(v) / d2(f(v))) / cost]
// ------------------------------------------------------------------------------
//                        {P} x1 ~~ d1 ~ x2 ~~ d2 {Q}
Application apply_rule(const rule::SampleAtCost& step, Judgment judgment, const Site& site) {
  check_map(step.map, judgment);
  Application result = charging(judgment);
  Pair<Group> groups;
  for (const Side side : both_sides) {
    const lang::Block draws = mapped(result.code[side], [&](const lang::StatementPtr& each) {
      return each->is<form::Assign>() ? draw_of(each->target(), laws_of({each}, Side::Own)[0], each->span) : each;
    });
    groups[side] = read_group(draws, side, result.obligations);
  }
  const lang::Distributions& source = groups.left.distributions;
  const Term sample = groups.left.fresh_value(site.fresh);
  const Term other = groups.left.fresh_value(site.fresh);
  const Term image = step.map(sample);
  result.samples = {sample, other};
  const Term meet =
      lang::all_of({supports(source, sample), supports(source, other), equal(image, step.map(other))});
  oblige(result.obligations, implies(meet, equal(sample, other)),
         {site.span, "one-to-one", {sample, other, image}});

  lang::Bindings drawn = groups.left.set_to(sample);
  drawn.merge(groups.right.set_to(image));
  const Charge charge = charge_of({source, groups.right.distributions}, {sample, image});
  for (const Obligation& each : assuming(supports(source, sample), after_paying(charge, judgment, drawn))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  return result;
}

//  where R holds, ratio(A, B) <= w        P => R[a, b / the inputs] and forall v, Q[v / x, v / y, cost + ln(w(v)) /
//  cost]
// ----------------------------------------------------------------------------------------------------------------
//                                            {P} x := A(a) ~ y := B(b) {Q}
Application apply_rule(const rule::CallAtCost& step, Judgment judgment, const Site& site) {
  if (step.by == nullptr || step.by->ratio() == nullptr) throw Misapplied("a pair of calls needs a ratio");
  const lang::Coupling& by = *step.by;
  require(serves_calls(by), "this coupling does not bound the ratio of two whole results");
  Application result = charging(judgment);
  const Term value = result.samples.left = site.fresh.like(by.ratio()->outcome);
  lang::Bindings returned;
  for (const Side side : both_sides) {
    const lang::Block& code = result.code[side];
    if (code.size() != 1 || !code[0]->is<form::Call>()) throw Misapplied("this rule takes one call a side");
    require(code[0]->call().callee == by.programs[side], "this coupling is about another program");
    returned[on_side(code[0]->target(), side)] = value;
  }
  for (const Term& part : precondition(by)) {
    oblige(result.obligations, substitute(part, inputs_at(by, result.code)),
           {site.span, "call", {}, by.name, part});
  }
  for (const Obligation& each : after_paying(charge_of(by, result.code, value), judgment, returned)) {
    oblige(result.obligations, each.formula, each.blame);
  }
  return result;
}

// Let F' be F where the cost is infinite unless e1 <=> e2.
//
//  I and e1 => M'    {M} b1 ~ b2 {I}    I and not e1 => Q'
// ---------------------------------------------------------    Neither loop has to end.
//     {I} while e1 do b1 end ~ while e2 do b2 end {Q}
Application apply_rule(const rule::WhileLed& step, Judgment judgment, const Site& /*site*/) {
  check_invariant(step.invariant, judgment);
  check_scope(terms_of(step.entered), judgment);
  Application result = charging(judgment);
  Judgment round = round_of(step.invariant, lang::boolean(true), {}, judgment.ghosts);
  round.pre = terms_of(step.entered);
  round.tally = judgment.tally;
  Terms guards;
  for (const Side side : both_sides) {
    const lang::Block& code = result.code[side];
    require(code.size() == 1 && code[0]->is<form::While>(), "this rule takes one loop a side, and nothing else");
    guards.push_back(on_side(code.at(0)->guard(), side));
    round.code[side] = code[0]->body();
  }
  const Term& finite = judgment.tally.finite;
  const lang::Bindings tested = {{finite, lang::all_of({finite, apply(Op::Iff, guards)})}};
  for (const Obligation& each : assuming(guards[0], substitute(established(step.entered), tested))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  for (const Obligation& each : assuming(negation(guards[0]), substitute(std::move(judgment.post), tested))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  result.premises.push_back(std::move(round));
  return result;
}

}  // namespace couplet::kernel
