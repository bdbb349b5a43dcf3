// A lower bound on a chance, where some runs never end. Let w = 1 - u be a potential for failing. Where u is at
// least a > 0 the variant is at most B / a, and is likely to fall, so with probability 1 the loop ends or u drops
// below a. To give up there costs at most a, and a is as small as we like.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// `start` holds the precondition and the ghosts.
Faded faded_measure(const rule::Fading& step, const lang::Block& code, std::size_t at, const Judgment& start,
                    const lang::Measure& measure, const Potential& failing) {
  const lang::Statement& loop = *code[at];
  const Term guard = on_side(loop.guard(), Side::Left);
  const Terms invariant = terms_of(step.invariant);
  const Span& claimed = measure.conclusion->span;
  const auto passage = [&](const lang::Block& part, const Terms& known, const Potential& bound, const Stop& end,
                           std::string_view fault) {
    return std::make_shared<const Passage>(part, Side::Left, known, bound, end, std::vector<Stop>(),
                                           Faults{.start = fault}, true);
  };
  const Stop head = {step.invariant, failing};
  const Term hopeful = lang::all_of({guard, lang::apply(Op::Less, {failing.value, lang::real(1)})});
  Faded faded = {{passage(slice(code, 0, at), start.pre, {measure.bound, claimed}, head, "potential-start"),
                  passage(loop.body(), joined({guard}, invariant), failing, head, "potential-round"),
                  passage(without_first(code, at + 1), joined({negation(guard)}, invariant), failing,
                          {{}, {measure.value, claimed}}, "potential-end")},
                 lang::shared({form::While{hopeful, loop.body()}, loop.span}),
                 {}};
  const Judgment round = {joined(invariant, conjuncts(hopeful)), {}, {}, start.ghosts};
  const auto& [variant, ceiling, floor, lucky, span] = step.progress;
  const SideCondition falls = likely_to_fall(step.progress, *faded.loop, Side::Left, round);
  require(variant.type().is(lang::Kind::Int), "a variant is not an integer");
  const Term& w = failing.value;
  const Term u = w.is(Op::Subtract) && w.arg(0).is_number(1) ? w.arg(1) : minus(lang::real(1), w);
  oblige(faded.progress, {round.pre, positive_while(lang::boolean(true), variant, span)});
  oblige(
      faded.progress,
      {round.pre,
       {lang::apply(Op::AtMost, {times(as_real(variant), u), ceiling}), {span, "variant-bound/potential"}, true}});
  oblige(faded.progress, falls);
  return faded;
}

}  // namespace

Justified apply_rule(const rule::Fading& step, const Justification& by, const lang::Coupling& coupling) {
  Justified justified = restating(by, coupling);
  const lang::Program& program = *coupling.programs.left;
  const auto loop =
      std::ranges::find_if(program.body, [](const auto& each) { return each->template is<form::While>(); });
  require(loop != program.body.end(), "this rule is for a program with one loop, in no branch");
  require(step.ghosts.size() == step.values.size(), "a ghost has no first value");
  Judgment start = {precondition(coupling), {}, {}, coupling.parameters};
  const Terms given = joined(on_side(program.inputs, Side::Left), coupling.parameters);
  for (std::size_t i = 0; i < step.ghosts.size(); ++i) {
    require(step.values[i] && reads_only(step.values[i], given), "a first value reads more than the inputs");
    declare_ghost(start, step.ghosts[i]);
    start.pre.push_back(equal(step.ghosts[i], step.values[i]));
  }
  check_scope(terms_of(step.invariant), start);
  const std::vector<lang::Measure> measures = justified.restated->measures();
  for (std::size_t i = 0; i < measures.size(); ++i) {
    if (!measures[i].fades()) continue;
    if (i >= step.potentials.size()) throw Misapplied("a loop has no potential");
    check_scope({step.potentials[i].value}, start);
    justified.faded.emplace(
        i, faded_measure(step, program.body, static_cast<std::size_t>(loop - program.body.begin()), start,
                         measures[i], step.potentials[i]));
  }
  return justified;
}

SideConditions fading_conditions(const Faded& faded) {
  SideConditions owed;
  for (const auto& each : faded.passages) append(owed, each->side_conditions());
  // As for any potential, EasyCrypt has to be told.
  owed.push_back(faded.passages[0]->calculus.sign_of_bound());
  return joined(owed, faded.progress);
}

}  // namespace couplet::kernel
