// How fast powers fall, and other facts that take an induction.
#include "draft.hpp"

namespace couplet::prover {

namespace step = logic::step;

/// A geometric sequence outruns its index. No law says so, and so the argument holds the induction.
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

Term Arguer::add_sign_of_factorial(const Term& factorial) {
  const Term k = lang::unique_variable("k", lang::Type::integer());
  const Term lemma = lang::binding(Op::Forall, {k}, {compare(Op::AtMost, lang::integer(1), factorial.with({k}))});
  if (!contains(context_.hypotheses, lemma)) {
    Draft draft(budget_.leaves, {{}, lemma}, Effort::Quick);
    const Term smaller = draft.take(step::Induct{{k}, k}, false).at(0);
    draft.take(step::Instance{{smaller, {minus(k, lang::integer(1))}}});
    if (draft.close() != Validity::Valid) return lang::boolean(true);
    add(step::Cut{lemma, draft.finished().steps}, lemma);
  }
  const logic::QuantifierLaw here = {lemma, factorial.args()};
  add(step::Cut{here.instance(), {step::Instance{here}, step::Leaf{{here.instance()}}}}, here.instance(), {lemma});
  return here.instance();
}

void Arguer::add_sign_of_product(const Term& product) {
  const Term k = lang::unique_variable("k", lang::Type::integer());
  const Term shorter = product.with({product.arg(0), k, product.arg(2)});
  const Term lemma = lang::binding(Op::Forall, {k},
                                   {implies(compare(Op::AtMost, k, product.arg(1)),
                                            compare(Op::AtMost, lang::literal(0, product.type()), shorter))});
  const Terms known = filtered(context_.hypotheses, std::not_fn(has_products));
  if (!context_.treated.insert(lemma).second) return;
  Draft draft(budget_.leaves, {known, lemma}, Effort::Brief);
  for (const Term& each : known) draft.see(each);
  const Term smaller = draft.take(step::Induct{{k}, plus(minus(k, product.arg(0)), lang::integer(1))}, false).at(0);
  draft.introduce_all();
  draft.take(step::Instance{{smaller, {minus(k, lang::integer(1))}}});
  if (draft.close() != Validity::Valid) return;
  Found reason = draft.finished();
  std::erase_if(reason.uses, [&](const Term& each) { return !contains(known, each); });
  add(step::Cut{lemma, std::move(reason.steps)}, lemma, std::move(reason.uses));
  const logic::QuantifierLaw here = {lemma, {product.arg(1)}};
  add(step::Use{here}, conclusion_of(here));
}

void Arguer::add_counting_signs() {
  const auto is_factorial = [](const Term& each) { return each.is(Op::Factorial); };
  if (!context_.is_main || goal_.is(Op::Equal)) return;
  for (const Term& each : ground_terms({goal_}, is_factorial)) add_sign_of_factorial(each);
  for (const Term& each : ground_terms({goal_}, [](const Term& part) { return part.is(Op::Product); })) {
    // The induction has such goals itself.
    if (!budget_.is_stepwise) add_sign_of_product(each);
  }
  for (const Term& ways : ground_terms({goal_}, [](const Term& each) { return each.is(Op::Choose); })) {
    const SchemaLaw law("choose_law", ways.args());
    add(step::Use{law}, law.conclusion());
    Terms known = {law.conclusion()};
    for (const Term& each : ground_terms(known, is_factorial)) known.push_back(add_sign_of_factorial(each));
    knows(compare(Op::AtMost, lang::integer(0), ways), known, Effort::Quick, Keenness::Needed);
  }
}

bool Arguer::by_threshold() {
  if (!context_.is_main || !goal_.is(Op::AtMost) || !goal_.arg(0).is(Op::Divide) ||
      ground_terms({goal_}, lang::is_sum).empty())
    return false;
  const Term& quotient = goal_.arg(0);
  for (const Term& known : Terms(context_.hypotheses)) {
    if (!known.is(Op::AtLeast) && !known.is(Op::AtMost)) continue;
    const std::size_t high = known.is(Op::AtLeast) ? 0 : 1;
    const Term least = as_real(known.arg(1 - high));
    if (as_real(known.arg(high)) != quotient.arg(1) || !has_products(least)) continue;
    const Term scaled = compare(Op::AtMost, quotient.arg(0), times(goal_.arg(1), least));
    if (cut(scaled, keenness_) == Validity::Valid && attempt(Effort::Brief)) return true;
  }
  return false;
}

/// If `(r - 1) * t + ln(m)` is at most `c`, then `m * r ^ t` is at most `exp(c)`; and so for several logarithms.
bool Arguer::by_rate() {
  const auto of = [](const Terms& formulas, Op op) {
    return ground_terms(formulas, [&](const Term& each) { return each.is(op); });
  };
  const auto is_plain = [&](const Term& each) {
    return is_ground(each) &&
           !lang::involves({each}, [](const Term& part) { return lang::is_power(part) || lang::is_sum(part); });
  };
  const Terms plain = filtered(context_.hypotheses, is_plain);
  const Terms logarithms = of(plain, Op::Ln);
  const Terms falling = of({goal_}, Op::Power);
  const Terms limits = of({goal_}, Op::Exp);
  if (falling.size() != 1 || limits.size() > 1 || (logarithms.empty() && limits.empty()) || !context_.is_main ||
      goal_.is(Op::Equal) || !context_.treated.insert(lang::tuple({goal_, falling[0]})).second)
    return false;
  // A time in another base than e is for the laws of powers.
  const auto divides_by_one = [&](const Term& each) { return !of({each.arg(1)}, Op::Ln).empty(); };
  if (std::ranges::any_of(of(plain, Op::Divide), divides_by_one)) return false;
  const SchemaLaw decays("power_below_exp", falling[0].args());
  const Term limit = limits.empty() ? lang::real(0) : limits[0].arg(0);
  std::vector<Terms> choices = {logarithms};
  for (const Term& each : logarithms.size() > 1 ? logarithms : Terms()) choices.push_back({each});
  for (const Terms& chosen : choices) {
    std::vector<SchemaLaw> laws = {decays, {"exp_zero", {limit}}};
    Terms premises = conjuncts(decays.conclusion().arg(0));
    Term exponent = decays.conclusion().arg(1).arg(1).arg(0);
    Term scaled = falling[0];
    Terms links;
    for (const Term& each : chosen) {
      append(laws, {{"ln_law", each.args()}, {"exp_sum", {plus(exponent, each), exponent, each}}});
      premises.push_back(compare(Op::Less, lang::real(0), each.arg(0)));
      exponent = plus(exponent, each);
      scaled = times(scaled, each.arg(0));
      links.push_back(compare(Op::AtMost, scaled, lang::apply(Op::Exp, {exponent})));
    }
    laws.push_back({"exp_order", {exponent, limit}});
    premises.push_back(compare(Op::AtMost, exponent, limit));
    links.push_back(compare(Op::AtMost, scaled, limits.empty() ? lang::real(1) : limits[0]));
    if (!std::ranges::all_of(premises,
                             [&](const Term& each) { return knows(written_out(each), plain, Effort::Full); }))
      continue;
    Terms known = mapped(premises, written_out);
    for (const SchemaLaw& law : laws)
      add(step::Use{law}, known.emplace_back(*context_.treated.insert(law.conclusion()).first));
    for (const Term& link : links) {
      if (knows(link, known)) known.push_back(link);
    }
    const auto is_apart = [&](const Term& each) {
      return each == links.back() ||
             !lang::involves({each}, [](const Term& part) { return part.is(Op::Ln) || part.is(Op::Exp); });
    };
    const Leaves::Outcome outcome = ask(filtered(context_.hypotheses, is_apart), goal_, Effort::Quick);
    if (outcome.valid()) close(outcome);
    return outcome.valid();
  }
  return false;
}

}  // namespace couplet::prover
