// The distance from the law of a result to a distribution.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

namespace conclude = lang::conclude;

const conclude::Nearness& only_nearness(const lang::Coupling& claim, Op relation) {
  require(claim.is_claim() && !claim.started && claim.ensures.empty() && claim.conclusions.size() == 1,
          "this rule proves one distance, from given inputs");
  const auto& nearness = claim.conclusions[0].get<conclude::Nearness>();
  require(nearness.relation == relation, "this rule bounds a distance from the other side");
  return nearness;
}

Term as_left(const Term& term) { return move_side(term, Side::Right, Side::Left); }

/// The program that a claim was stated of, with the draw that it makes first, if any.
std::pair<const lang::Program*, lang::StatementPtr> unstarted(const lang::Coupling& claim) {
  const lang::Program& program = *claim.programs.left;
  if (program.starts == nullptr) return {&program, nullptr};
  require(!program.body.empty() && program.body[0]->is<form::Sample>() &&
              without_first(program.body, 1) == program.starts->body && program.result == program.starts->result,
          "a program does more than draw the input of another");
  return {program.starts, program.body[0]};
}

}  // namespace

// for each x that D0 gives: tv(e of P, f of Q(x)) <= b'        x ~~ D0; Q(x) gives f the law D        b' <= b
// -----------------------------------------------------------------------------------------------------------
//                                           tv(e of P, D) <= b
Mixed mixed_by(const rule::Mixing& step, const lang::Coupling& claim, const Span& span) {
  const conclude::Nearness& goal = only_nearness(claim, Op::AtMost);
  const lang::Coupling& near = *step.near;
  const lang::Coupling& stationary = *step.law;
  const auto fits = [&](bool condition, std::string_view fault, const std::string& name) {
    if (!condition) throw Misfit({span, fault, {}, name});
  };
  const auto [other, draw] = unstarted(stationary);
  fits(near.parameters.empty() && stationary.parameters.empty() && claim.parameters.empty(), "via/parameters", {});
  fits(!near.is_claim() && near.programs.left == claim.programs.left, "via/near", near.name);
  fits(stationary.is_claim() && near.programs.right == other, "via/law", stationary.name);

  Mixed mixed;
  for (const lang::Conclusion& each : near.conclusions) {
    const auto* bound = each.as<conclude::DistanceBound>();
    if (bound == nullptr || near.expand_results(bound->subject.left) != claim.expand_results(goal.subject))
      continue;
    for (const lang::Conclusion& law : stationary.conclusions) {
      if (mixed.law == nullptr && law.is<conclude::Law>() &&
          stationary.expand_results(law.get<conclude::Law>().subject) ==
              as_left(near.expand_results(bound->subject.right)))
        std::tie(mixed.near, mixed.law) = std::pair(&each, &law);
    }
  }
  fits(mixed.law != nullptr, "via/subject", near.name);

  const Terms pre = precondition(claim);
  Terms known = pre;
  for (const Term& input : other->inputs) {
    const bool is_drawn = draw && input == draw->target();
    fits(is_drawn || contains(claim.programs.left->inputs, input), "via/input", input.name());
    mixed.inputs[on_side(input, Side::Right)] =
        is_drawn ? mixed.start = lang::unique_variable(input.name() + "'", input.type())
                 : on_side(input, Side::Left);
  }
  if (draw) {
    require(!contains(stationary.programs.left->inputs, draw->target()) &&
                !contains(free_variables(
                              joined(precondition(stationary), mixed.law->get<conclude::Law>().distribution.args)),
                          on_side(draw->target(), Side::Left)) &&
                !contains(free_variables(draw->distribution().args), draw->target()),
            "a claim reads the first value of the input that it draws");
    require(bool(mixed.start), "a claim draws what is no input");
    mixed.start_law = draw->distribution().on_side(Side::Left);
    append(known, conjuncts(mixed.start_law.supports(mixed.start)));
  }
  for (const Term& part : precondition(stationary)) {
    oblige(mixed.law_requires, {pre, {part, {span, "via-requires", {}, stationary.name, part}}});
  }
  if (draw) {
    oblige(mixed.law_requires, {precondition(stationary), {mixed.start_law.proper(), {draw->span, "law-proper"}}});
  }
  for (const Term& part : precondition(near)) {
    oblige(mixed.near_requires,
           {known, {substitute(part, mixed.inputs), {span, "via-requires", {}, near.name, part}}});
  }
  const Term given = substitute(mixed.near->get<conclude::DistanceBound>().bound, mixed.inputs);
  const Span& claimed = claim.conclusions[0].span;
  oblige(mixed.bound, {known,
                       {lang::apply(Op::AtMost, {given, goal.bound}),
                        {claimed, "via-bound", {given, goal.bound}, near.name},
                        true}});
  const conclude::Law& law = mixed.law->get<conclude::Law>();
  if (law.distribution == goal.distribution) return mixed;
  const Blame differ = {claimed, "via-law", {}, stationary.name};
  oblige(mixed.same_law, {pre, {goal.distribution.proper(), differ}});
  oblige(mixed.same_law, {precondition(stationary), {law.distribution.proper(), differ}});
  oblige(mixed.same_law,
         {pre, {equal(goal.distribution.mass(law.outcome), law.distribution.mass(law.outcome)), differ, true}});
  return mixed;
}

// D is proper    Pr[F(e)] <= D(F) - b
// -----------------------------------
//            tv(e, D) >= b
lang::Coupling restated_for(const rule::Event& step, lang::Coupling claim) {
  const conclude::Nearness goal = only_nearness(claim, Op::AtLeast);
  const Span span = claim.conclusions[0].span;
  const Terms inputs = on_side(claim.programs.left->inputs, Side::Left);
  const Term& value = step.event.parameter;
  require(value.type() == goal.subject.type() && step.event.body.type().is(lang::Kind::Bool) &&
              value.is(Op::Variable) && value.side() == Side::Logical && !contains(claim.parameters, value) &&
              reads_only(step.event.body, joined(joined(inputs, claim.parameters), {value})),
          "an event reads more than its value and the first values");
  const Term chance = mean_over(goal.distribution, value, indicator(step.event.body));
  if (!chance)
    throw InputError(span, "mean", "the chance of this `event` under the distribution has no closed form");
  // At the end, an input that is written no longer has its first value.
  const Terms changed = filtered(on_side(written_by(claim.programs.left->body), Side::Left),
                                 [&](const Term& each) { return mentions(step.event.body, each); });
  require(step.ghosts.size() == changed.size(), "a first value has no ghost");
  Judgment named = {{}, {}, {}, joined(claim.parameters, {value})};
  for (std::size_t i = 0; i < changed.size(); ++i) {
    declare_ghost(named, step.ghosts[i]);
    claim.parameters.push_back(step.ghosts[i]);
    claim.pre.push_back({equal(step.ghosts[i], changed[i]), span});
  }
  lang::Bindings at_the_end = lang::bind(changed, step.ghosts);
  at_the_end[value] = goal.subject;
  const lang::Quantity event = lang::quantity_of(substitute(step.event.body, at_the_end), "Pr[the event]");
  conclude::Arithmetic bound = {lang::apply(Op::AtMost, {event.name, minus(chance, goal.bound)}), {event}};
  bound.exact = !has_loop(claim.programs.left->body);
  claim.conclusions = {{bound, span}};
  return claim;
}

}  // namespace couplet::kernel
