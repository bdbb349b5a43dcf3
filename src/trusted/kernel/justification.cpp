#include "couplet/trusted/kernel/justification.hpp"

#include "rules.hpp"

namespace couplet::kernel {

Justified justify(const Justification& justification, const lang::Coupling& coupling) {
  if (justification.premises.size() != justification.shape().premises)
    throw Misapplied("a rule has the wrong number of premises");
  const auto derived = [&](const rule::Direct&) {
    Justified justified = {&justification};
    justified.premises.push_back(apply_rules(justification.premises[0], coupling));
    return justified;
  };
  const auto in_few_rounds = [&](const rule::FewRounds&) {
    require(coupling.is_claim(), "only a claim can have potentials of any sign");
    Justified justified = {.by = &justification,
                           .restated = std::make_shared<lang::Coupling>(coupling.with_any_sign())};
    justified.premises.push_back(apply_rules(justification.premises[0], *justified.restated));
    return justified;
  };
  return std::visit(Overloaded{derived, in_few_rounds,
                               [&](const auto& step) { return apply_rule(step, justification, coupling); }},
                    justification.rule);
}

std::vector<std::pair<const lang::Coupling*, Span>> couplings_used(const Justification& justification,
                                                                   const lang::Coupling& coupling) {
  std::vector<std::pair<const lang::Coupling*, Span>> used;
  if (const auto& via = coupling.via) used = {{via->first, via->span}, {via->second, via->span}};
  for (auto open = mapped(justification.premises, [](const Derivation& each) { return &each; }); !open.empty();) {
    const Derivation& next = *open.back();
    open.pop_back();
    if (const auto* call = next.step.as<rule::Call>()) used.emplace_back(call->by, next.step.span);
    for (const Derivation& premise : next.premises) open.push_back(&premise);
  }
  return used;
}

void for_each_obligation(const Justified& justified, const Visitor& visit) {
  for (const SideCondition& due :
       justified.path ? joined(justified.path->counting, justified.path->joining) : SideConditions())
    visit(due.hypotheses, {due.obligation});
  for (const Proof& premise : justified.premises) for_each_obligation(premise, visit);
}

SideConditions numeric_conditions(const Justified& justified, const lang::Coupling& coupling) {
  if (justified.restated) return numeric_conditions(justified.premises.at(0), *justified.restated);
  if (justified.by->is<rule::Direct>()) return numeric_conditions(justified.premises.at(0), coupling);
  const bool has_numbers =
      coupling.is_claim() || std::ranges::any_of(coupling.conclusions, &lang::Conclusion::is_numeric);
  require(justified.path || !has_numbers, "this rule proves no number");
  SideConditions owed;
  for (std::size_t i = 0; i < justified.premises.size(); ++i)
    append(owed, numeric_conditions(justified.premises[i],
                                    justified.path ? justified.path->parts.at(i).claim : coupling));
  return owed;
}

bool is_evident(const Terms& hypotheses, const Term& formula) {
  if (formula.is_true() || contains(hypotheses, formula)) return true;
  if (formula.is(Op::Implies)) return is_evident(joined(hypotheses, conjuncts(formula.arg(0))), formula.arg(1));
  if (formula.is(Op::And))
    return std::ranges::all_of(formula.args(), [&](const Term& part) { return is_evident(hypotheses, part); });
  return (formula.is(Op::Equal) || formula.is(Op::Iff)) && formula.arg(0) == formula.arg(1);
}

void for_each_obligation(const Proof& proof, const Visitor& visit) {
  visit(proof.pre, proof.obligations);
  for (const SideCondition& due : joined(proof.progress.left, proof.progress.right))
    visit(due.hypotheses, {due.obligation});
  for (const Proof& premise : proof.premises) for_each_obligation(premise, visit);
}

}  // namespace couplet::kernel
