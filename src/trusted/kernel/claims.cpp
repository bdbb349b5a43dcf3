// From what a spec claims to what must be proved: judgments, transitivity, conclusions and lemmas.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

Terms parts_of(const lang::Clauses& clauses) { return conjuncts(lang::all_of(terms_of(clauses))); }

Obligations postcondition(const lang::Coupling& coupling, const char* verb) {
  Obligations post;
  for (const lang::Clause& clause : coupling.post()) {
    for (const Term& part : conjuncts(clause.term)) {
      const bool concluded = std::ranges::find(coupling.conclusions, clause.span, &lang::Conclusion::span) !=
                             coupling.conclusions.end();
      oblige(post, coupling.expand_results(part),
             {clause.span, concluded ? "postcondition/needed" : "postcondition", {}, verb, part});
    }
  }
  return post;
}

/// A stage's postcondition, with the middle program's variables as values that could be anything.
Term stage_post(const lang::Coupling& stage, Side middle) {
  const Term post = stage.expand_results(lang::all_of(terms_of(stage.post())));
  lang::Bindings anything;
  for (const Term& variable : stage.programs[middle]->variables) {
    anything[on_side(variable, middle)] =
        lang::variable(variable.name() + "#middle", Side::Logical, variable.type());
  }
  return lang::substitute(post, anything);
}

}  // namespace

Judgment judgment_of(const lang::Coupling& coupling) {
  return {parts_of(coupling.pre),
          {coupling.programs.left->body, coupling.programs.right->body},
          postcondition(coupling, "hold at the end"),
          coupling.outcomes(),
          coupling.is_partial()};
}

// {P1} c1 ~ c {Q1}    {P2} c ~ c2 {Q2}    P => P1[a / inputs of c] and P2[a / inputs of c]    Q1 and Q2 => Q
// ----------------------------------------------------------------------------------------------------------
//                                             {P} c1 ~ c2 {Q}
Justified apply_rule(const rule::Via& /*step*/, const Justification& by, const lang::Coupling& coupling) {
  static const Step step = {rule::Skip()};
  if (!coupling.via) throw Misapplied("transitivity is used only where the coupling says `via`");
  const lang::Via& route = *coupling.via;
  Proof start = {&step, parts_of(coupling.pre), {}};
  for (const Side middle : {Side::Right, Side::Left}) {
    const lang::Coupling& stage = middle == Side::Right ? *route.first : *route.second;
    require(stage.ratio() == nullptr, "an approximate coupling is no stage");
    const lang::Bindings inputs = lang::bind(on_side(route.middle->inputs, middle), route.arguments);
    for (const Term& part : parts_of(stage.pre)) {
      oblige(start.obligations, lang::substitute(part, inputs), {route.span, "via", {}, stage.name, part});
    }
  }
  Proof finish = {&step, {stage_post(*route.first, Side::Right), stage_post(*route.second, Side::Left)}, {}};
  for (const Obligation& each : postcondition(coupling, "follow from the postconditions of the two stages")) {
    oblige(finish.obligations, each.formula, each.blame);
  }
  return {&by, {std::move(start), std::move(finish)}};
}

Obligations conclusion_obligations(const lang::Coupling& coupling) {
  // The part of the precondition that speaks only of constants still holds at the end.
  const Terms lasting =
      filtered(parts_of(coupling.pre), [](const Term& part) { return free_variables(part).empty(); });
  const Term known = lang::all_of(joined(lasting, parts_of(coupling.post())));
  Obligations obligations;
  for (const lang::Conclusion& conclusion : coupling.conclusions) {
    const Blame blame = {conclusion.span, "conclusion/needed", {}, {}, conclusion.needs()};
    oblige(obligations, coupling.expand_results(implies(known, conclusion.needs())), blame);
  }
  return obligations;
}

// F([])    forall h T, F(T) => F(h :: T)        forall n <= 0, F(n)    forall n >= 0, F(n) => F(n + 1)
// --------------------------------------        ------------------------------------------------------
//            forall H, F(H)                                        forall n, F(n)
Obligations lemma_obligations(const lang::Fact& lemma) {
  Obligations obligations;
  if (!lemma.induction) {
    oblige(obligations, lemma.formula, {lemma.span, "lemma"});
    return obligations;
  }
  const Term& subject = lemma.induction;
  const Term claim = lemma.induction_claim();
  const auto at = [&](const Term& value) { return lang::substitute(claim, {{subject, value}}); };
  const Term zero = lang::integer(0);
  const bool on_list = subject.type().is(lang::Kind::List);
  const Term base =
      on_list ? at(lang::nil(subject.type().element())) : implies(lang::apply(Op::AtMost, {subject, zero}), claim);
  const Term known = on_list ? claim : lang::all_of({lang::apply(Op::AtMost, {zero, subject}), claim});
  const Term next =
      on_list ? lang::apply(Op::Cons, {lang::variable("head#", Side::Logical, subject.type().element()), subject})
              : lang::apply(Op::Add, {subject, lang::integer(1)});
  oblige(obligations, base, {lemma.span, on_list ? "lemma-base/list" : "lemma-base", {}, subject.name()});
  oblige(obligations, implies(known, at(next)), {lemma.span, "lemma-step"});
  return obligations;
}

}  // namespace couplet::kernel
