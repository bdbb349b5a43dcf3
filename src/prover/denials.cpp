// A leaf does not look inside a quantifier over arrays, so De Morgan's laws for those are taken as steps.
#include "draft.hpp"

namespace couplet::prover {
namespace {

namespace step = logic::step;

bool is_over_arrays(const Term& formula) {
  return lang::is_quantifier(formula) && formula.binders()[0].type().is(lang::Kind::Array);
}

Term dual_of(const Term& quantified) {
  return lang::binding(quantified.is(Op::Exists) ? Op::Forall : Op::Exists, quantified.binders(),
                       {negation(quantified.arg(0))});
}

/// Why `general` holds where `existential`, its dual, does not.
step::Cut for_want_of_a_witness(const Term& general, const Term& existential) {
  const Term name = lang::unique_variable(general.binders()[0].name(), general.binders()[0].type());
  const logic::QuantifierLaw law = {existential, {name}};
  return {general,
          {step::Introduce{name}, step::Use{law}, step::Leaf{{negation(existential), conclusion_of(law)}}}};
}

}  // namespace

void Draft::turn_denials() {
  for (const Term& written : filtered(std::exchange(sight.denied, {}), is_over_arrays)) {
    const Term denied = written_out(written);
    const Term dual = written_out(dual_of(written));
    const step::Cut by_cases = {dual,
                                {step::Cases{dual, {step::Leaf{{dual}}}}, for_want_of_a_witness(denied, dual),
                                 step::Leaf{{negation(denied), denied}}}};
    if (!knows(dual)) take(denied.is(Op::Exists) ? for_want_of_a_witness(dual, denied) : by_cases, false);
    see(dual_of(written));
  }
}

}  // namespace couplet::prover
