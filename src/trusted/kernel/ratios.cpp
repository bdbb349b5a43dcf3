// The two rules for `ratio` and `private`.
#include "couplet/trusted/kernel/ratios.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;
using lang::conclude::Ratio;

const Ratio& only_ratio(const lang::Coupling& coupling) {
  if (coupling.ratio() == nullptr) throw Misapplied("this rule proves a ratio");
  require(coupling.conclusions.size() == 1 && coupling.ensures.empty(), "a ratio is all that its coupling states");
  return *coupling.ratio();
}

/// The parameters, and the inputs of these sides.
Terms at_the_start(const lang::Coupling& coupling, const std::vector<Side>& sides = {Side::Left, Side::Right}) {
  Terms known = coupling.parameters;
  for (const Side side : sides) append(known, on_side(coupling.programs[side]->inputs, side));
  return known;
}

bool read_only(const Terms& terms, const Terms& variables) {
  return std::ranges::all_of(terms, [&](const Term& each) { return each && reads_only(each, variables); });
}

SideCondition at_most(const lang::Coupling& coupling, const Term& smaller, const Term& larger,
                      std::string_view fault, const Terms& more = {}) {
  return {joined(precondition(coupling), more),
          {apply(Op::AtMost, {smaller, larger}), {coupling.conclusions[0].span, fault, {smaller, larger}}, true}};
}

/// An output that the left program never has would else go unchecked.
SideConditions signs_of(const lang::Coupling& coupling) {
  const Ratio& goal = only_ratio(coupling);
  SideConditions owed;
  if (!goal.eps) oblige(owed, at_most(coupling, lang::real(0), goal.weight, "ratio-sign"));
  if (goal.delta) oblige(owed, at_most(coupling, lang::real(0), goal.delta, "ratio-sign/delta"));
  return owed;
}

}  // namespace

Terms changed_inputs(const lang::Coupling& coupling) {
  Terms changed;
  for (const Side side : both_sides) append(changed, on_side(written_by(coupling.programs[side]->body), side));
  return filtered(changed, [&](const Term& each) { return mentions(only_ratio(coupling).weight, each); });
}

lang::Limit rare_limit(const rule::Ratio& step, const lang::Coupling& coupling) {
  const lang::Coupling& rare = *step.rare;
  // With a table deferred a program keeps its place, and its name grows. The rule for that step checks the event.
  const lang::Program& program = *coupling.programs.left;
  const bool is_same =
      rare.programs.left->span == program.span && program.name.starts_with(rare.programs.left->name);
  require(rare.is_claim() && !rare.started && is_same, "a claim is about another program");
  const std::vector<lang::Limit> limits = rare.conclusions.at(0).arithmetic().limits();
  require(!limits.empty() && limits[0].quantity.is_chance() && limits[0].relation == Op::AtMost,
          "a claim does not bound a chance from above");
  if (step.arguments.size() != rare.parameters.size()) throw Misapplied("a parameter has no value");
  require(read_only(step.arguments, at_the_start(coupling)), "a parameter's value reads more than first values");
  const lang::Bindings values = lang::bind(rare.parameters, step.arguments);
  lang::Limit limit = limits.at(0);
  require(substitute(limit.quantity.subject, values) == limit.quantity.subject,
          "the event that is left out reads a parameter that stands for something else");
  limit.bound = substitute(limit.bound, values);
  return limit;
}

Judgment judgment_of(const rule::Ratio& step, const lang::Coupling& coupling) {
  const Ratio& goal = only_ratio(coupling);
  const Span& span = coupling.conclusions[0].span;
  Judgment judgment = with_calls_kept(coupling, step.callees);
  const Terms changed = changed_inputs(coupling);
  if (step.ghosts.size() != changed.size()) throw Misapplied("a first value has no ghost");
  for (std::size_t i = 0; i < changed.size(); ++i) {
    declare_ghost(judgment, step.ghosts[i]);
    judgment.pre.push_back(equal(step.ghosts[i], changed[i]));
  }
  const auto& [cost, finite] = judgment.tally = step.tally;
  declare_ghost(judgment, cost);
  declare_ghost(judgment, finite);
  append(judgment.pre, {finite, equal(cost, lang::real(0))});

  const Term left_out = step.rare != nullptr ? rare_limit(step, coupling).quantity.subject : lang::boolean(false);
  const Term matters =
      coupling.expand_results(lang::all_of({equal(goal.subject.left, goal.outcome), negation(left_out)}));
  const Terms compared = {goal.eps ? cost : apply(Op::Exp, {cost}),
                          substitute(goal.eps ? goal.eps : goal.weight, lang::bind(changed, step.ghosts))};
  const Terms outputs = {coupling.expand_results(goal.subject.left), coupling.expand_results(goal.subject.right)};
  oblige(judgment.post, implies(matters, equal(outputs[1], goal.outcome)), {span, "ratio-output", outputs});
  oblige(judgment.post, implies(matters, finite), {span, "ratio-finite"});
  oblige(judgment.post, implies(matters, apply(Op::AtMost, compared)),
         {span, goal.eps ? "ratio-cost" : "ratio-cost/weight", compared});
  return judgment;
}

//  {P and cost = 0} c1 ~ c2 {e = v and not B => f = v and exp(cost) <= w}    P => 0 <= w    P => Pr[B] <= delta
// --------------------------------------------------------------------------------------------------------------
//        where P holds, Pr[e = v and not B] <= w * Pr[f = v]; and so, summed, Pr[e in S] <= w * Pr[f in S] + delta
Justified apply_rule(const rule::Ratio& step, const Justification& by, const lang::Coupling& coupling) {
  const Judgment judgment = judgment_of(step, coupling);
  Justified justified = {&by, {apply_rules(by.premises.at(0), judgment)}, judgment.code};
  justified.conditions = signs_of(coupling);
  if (step.rare == nullptr) return justified;
  const Term& delta = only_ratio(coupling).delta;
  if (!delta) throw Misapplied("with no `delta`, no run is left out");
  const lang::Bindings values = lang::bind(step.rare->parameters, step.arguments);
  for (const Term& part : precondition(*step.rare)) {
    const Blame blame = {by.span, "via-requires", {}, step.rare->name, part};
    oblige(justified.conditions, {precondition(coupling), {substitute(part, values), blame}});
  }
  oblige(justified.conditions, at_most(coupling, rare_limit(step, coupling).bound, delta, "ratio-delta"));
  return justified;
}

lang::Coupling claim_of(const rule::RatioOfLaws& step, const lang::Coupling& coupling, Side side) {
  const Ratio& goal = only_ratio(coupling);
  const Terms own = at_the_start(coupling, {side});
  require(read_only(terms_of(step.given[side]), own), "what a program is given reads more than its inputs");
  require(read_only({step.masses[side]}, joined(own, {goal.outcome})), "a mass reads more than its inputs");
  const auto as_left = [&](const Term& term) { return move_side(term, side, Side::Left); };
  const Span& span = coupling.conclusions[0].span;
  lang::Coupling claim = {.name = coupling.name + " " + name_of(side),
                          .span = coupling.span,
                          .programs = {coupling.programs[side], &lang::no_program()},
                          .parameters = coupling.outcomes()};
  for (const Formula& each : step.given[side]) claim.pre.push_back({as_left(each.term), each.span});
  const lang::Quantity chance =
      lang::quantity_of(equal(as_left(goal.subject[side]), goal.outcome), "Pr[the output]");
  claim.conclusions = {
      {lang::conclude::Arithmetic{equal(chance.name, as_left(step.masses[side])), {chance}, true}, span}};
  return claim;
}

//  Pr[e = v] = p(v)    Pr[f = v] = q(v)    P => p(v) <= w * q(v), for each v outside U
//  P => the sum over U of max(0, p(u) - w * q(u)) <= delta
// -------------------------------------------------------------------------------------
//                 where P holds, Pr[e in S] <= w * Pr[f in S] + delta
Justified apply_rule(const rule::RatioOfLaws& step, const Justification& by, const lang::Coupling& coupling) {
  const Ratio& goal = only_ratio(coupling);
  Justified justified = {.by = &by, .conditions = signs_of(coupling)};
  for (const Side side : both_sides) {
    const auto& claim =
        justified.claims.emplace_back(std::make_shared<lang::Coupling>(claim_of(step, coupling, side)));
    justified.premises.push_back(apply_rules(by.premises.at(number_of(side) - 1), *claim));
    for (const Obligation& each : established(step.given[side])) {
      oblige(justified.conditions, {precondition(coupling), each});
    }
  }
  require(read_only(step.values, at_the_start(coupling)), "an output reads more than first values");
  require(goal.delta || step.values.empty(), "with no `delta`, no output may be too likely");
  const Term allowed = times(goal.weight, step.masses.right);
  const Terms elsewhere =
      mapped(step.values, [&](const Term& each) { return negation(equal(goal.outcome, each)); });
  oblige(justified.conditions, at_most(coupling, step.masses.left, allowed, "ratio-laws", elsewhere));
  if (step.values.empty() || !goal.delta) return justified;
  const Term excess = apply(Op::Max, {lang::real(0), minus(step.masses.left, allowed)});
  const Terms excesses = mapped(step.values, [&](const Term& each) {
    return substitute(excess, {{goal.outcome, each}});
  });
  oblige(justified.conditions, at_most(coupling, lang::sum(excesses), goal.delta, "ratio-delta"));
  return justified;
}

}  // namespace couplet::kernel
