// What is left to prove once the rules are applied.
#include "couplet/trusted/kernel/paths.hpp"

#include "rules.hpp"

namespace couplet::kernel {

bool is_evident(const Terms& hypotheses, const Term& formula) {
  if (formula.is_true() || contains(hypotheses, formula)) return true;
  if (formula.is(Op::Implies)) return is_evident(joined(hypotheses, conjuncts(formula.arg(0))), formula.arg(1));
  if (formula.is(Op::And))
    return std::ranges::all_of(formula.args(), [&](const Term& part) { return is_evident(hypotheses, part); });
  return (formula.is(Op::Equal) || formula.is(Op::Iff)) && formula.arg(0) == formula.arg(1);
}

void for_each_obligation(const Proof& proof, const Visitor& visit) {
  visit(proof.pre, proof.obligations);
  for (const Duty& duty : joined(proof.progress.left, proof.progress.right))
    visit(duty.hypotheses, {duty.obligation});
  for (const Proof& premise : proof.premises) for_each_obligation(premise, visit);
}

}  // namespace couplet::kernel
