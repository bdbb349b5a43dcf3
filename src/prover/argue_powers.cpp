// A geometric sequence outruns its index. No law says so, and so the argument holds the induction.
#include "draft.hpp"

namespace couplet::prover {

namespace step = logic::step;

bool Arguer::by_geometric_decay() {
  const Terms outrun =
      filtered(ground_terms({goal_}, [](const Term& each) { return each.is(Op::Power); }), [&](const Term& power) {
        const Term elsewhere =
            rewrite(goal_, [](const Term& each) { return lang::is_power(each) ? each.arg(0) : each; });
        const Terms read = free_variables(power.arg(1));
        return !power.arg(0).is(Op::ToReal) &&
               std::ranges::any_of(read, [&](const Term& each) { return mentions(elsewhere, each); });
      });
  if (outrun.size() != 1 || !context_.is_main || !has_products(goal_) || goal_.is(Op::Equal)) return false;
  const Term k = lang::unique_variable("k", lang::Type::integer());
  const Term r = lang::unique_variable("r", lang::Type::real());
  const Term one = lang::real(1);
  const Term power = lang::apply(Op::Power, {r, k});
  const Term premise = lang::all_of({compare(Op::AtMost, lang::integer(0), k),
                                     compare(Op::AtMost, lang::real(0), r), compare(Op::AtMost, r, one)});
  const Term decays = compare(Op::AtMost, times(times(as_real(k), power), minus(one, r)), minus(one, power));
  const Term lemma = lang::binding(Op::Forall, {k}, {lang::binding(Op::Forall, {r}, {implies(premise, decays)})});
  const logic::QuantifierLaw here = {lemma, {outrun[0].arg(1), outrun[0].arg(0)}};
  if (!context_.treated.insert(here.instance()).second ||
      !ask(context_.hypotheses, here.instance().arg(0), Effort::Brief).valid())
    return false;

  Draft draft(budget_.leaves, {{}, lemma}, Effort::Quick);
  const Term smaller = draft.take(step::Induct{{k, r}, k}, false).at(0);
  draft.introduce_all();
  draft.take(step::Instance{{smaller, {minus(k, lang::integer(1)), r}}});
  if (draft.close() != Validity::Valid) return false;
  taken_.push_back({step::Cut{lemma, draft.finished().steps}, {lemma}});
  const Term fact = logic::written_out(here.instance());
  taken_.push_back({step::Instance{here}, {fact}, {lemma}});
  context_.hypotheses.push_back(fact);
  return attempt(Effort::Quick);
}

}  // namespace couplet::prover
