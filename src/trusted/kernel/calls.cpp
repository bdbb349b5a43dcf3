// The rules for calls.
#include "rules.hpp"

namespace couplet::kernel {

// A call does what its code does, but for the copies of the callee's variables, which no claim can read.
Judgment with_calls_kept(const lang::Coupling& coupling, const Pair<std::vector<const lang::Program*>>& callees) {
  Judgment judgment = judgment_of(coupling);
  for (const Side side : both_sides) {
    const lang::Block& written = coupling.programs[side]->written;
    if (!written.empty()) judgment.code[side] = with_calls_of(written, callees[side]);
  }
  return judgment;
}

Justified apply_rule(const rule::KeepCalls& step, const Justification& by, const lang::Coupling& coupling) {
  const Judgment judgment = with_calls_kept(coupling, step.callees);
  return {&by, {apply_rules(by.premises.at(0), judgment)}, judgment.code};
}

//  {R} A ~ B {S}     {P} c1 ~ c2 {R[a, b / the inputs] and forall states of A and B, S => Q[their results / x, y]}
// -----------------------------------------------------------------------------------------------------------------
//                                   {P} c1; x := A(a) ~ c2; y := B(b) {Q}
Application apply_rule(const rule::Call& step, Judgment judgment, const Site& site) {
  if (step.by == nullptr) throw Misapplied("a pair of calls needs a coupling");
  const lang::Coupling& by = *step.by;
  require(by.is_relational(), "this coupling states no judgment on two programs");
  require(by.parameters.empty(), "a coupling with parameters does not stand for a pair of calls");
  Application result;
  lang::Bindings inputs;
  lang::Bindings finals;
  lang::Bindings returned;
  for (const Side side : both_sides) {
    result.code[side] = take_last(judgment.code[side], 1);
    const lang::Statement& statement = *result.code[side].at(0);
    if (!statement.is<form::Call>()) throw Misapplied("the code does not end with a call");
    const lang::Program& callee = *by.programs[side];
    require(statement.call().callee == &callee, "this coupling is about another program");
    inputs.merge(lang::bind(on_side(callee.inputs, side), on_side(statement.call().arguments, side)));
    for (const Term& each : on_side(callee.variables, side)) finals[each] = site.fresh.like(each);
    returned[on_side(statement.target(), side)] = substitute(on_side(callee.result, side), finals);
  }
  Obligations before;
  for (const Term& part : conjuncts(lang::all_of(terms_of(by.pre)))) {
    oblige(before, substitute(part, inputs), {site.span, "call", {}, by.name, part});
  }
  const Term known = substitute(by.expand_results(lang::all_of(terms_of(by.post()))), finals);
  judgment.post = joined(before, assuming(known, substitute(std::move(judgment.post), returned)));
  result.premises.push_back(std::move(judgment));
  return result;
}

}  // namespace couplet::kernel
