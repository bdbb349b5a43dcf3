// Steps made easier for a prover, by hiding terms whose values do not matter or by splitting further.
#include "arguer.hpp"
#include "expansion.hpp"

namespace couplet::smt {

void Arguer::make_plainer() {
  const Terms products = ground_terms(joined(argument_.used, {goal()}), lang::is_nonlinear);
  if (products.empty() || holds_without(products)) return;
  const Term condition = has_products(goal()) ? condition_in({goal()}) : Term();
  if (!condition) return hide_quotients();
  Arguer in_cases(shared_, context_, keenness_);
  in_cases.argument_.goal = goal();
  in_cases.by_cases(condition);
  if (!in_cases.argument_.valid()) return;
  argument_.condition = condition;
  argument_.cases = std::move(in_cases.argument_.cases);
  argument_.used.clear();
  argument_.laws.clear();
}

bool Arguer::holds_without(Terms parts) {
  std::ranges::stable_sort(parts, std::greater(), &Term::size);
  Terms terms = joined(argument_.used, {goal()});
  Terms hidden;
  for (const Term& part : parts) {
    const Terms before = terms;
    const Term name = lang::unique_variable("p", part.type());
    for (Term& each : terms) each = replaced(each, part, name);
    if (terms != before) hidden.push_back(part);
  }
  const Answer answer = ask(slice(terms, 0, terms.size() - 1), terms.back(), Effort::Brief);
  if (!answer.valid() || !answer.laws.empty()) return false;
  argument_.opaque = hidden;
  argument_.laws.clear();
  return true;
}

bool Arguer::by_expanding() {
  Terms equations =
      filtered(known_sums(context_.hypotheses, goal()), [&](const Term& each) { return knows(each); });
  Terms extremes = ground_terms({goal()}, [](const Term& each) { return is_extreme(each) && !has_products(each); });
  // An outer one must be rewritten while it still has its first shape.
  std::ranges::stable_sort(extremes, std::greater(), &Term::size);
  const Terms linear = linear_among(context_.hypotheses);
  for (const Term& extreme : equations.empty() ? extremes : Terms()) {
    const Terms values =
        extreme.is(Op::Abs) ? Terms{extreme.arg(0), lang::apply(Op::Negative, extreme.args())} : extreme.args();
    const auto value =
        std::ranges::find_if(values, [&](const Term& each) { return knows(equal(extreme, each), linear); });
    if (value != values.end()) equations.push_back(equal(extreme, *value));
  }
  if (!equations.empty()) by_rewriting(equations);
  return !equations.empty();
}

void Arguer::hide_quotients() {
  const Terms quotients = filtered(factors_in(goal()), [](const Term& each) {
    return each.is(Op::Div) && each.arg(1).is(Op::Literal) && each.arg(1).value() > 0;
  });
  if (quotients.empty() || holds_without(quotients)) return;
  for (const Term& each : quotients) {
    const Term rest = lang::apply(Op::Subtract, {each.arg(0), lang::apply(Op::Multiply, {each.arg(1), each})});
    const Term bounds = lang::between(lang::integer(0), rest, lang::integer(each.arg(1).value() - 1));
    if (knows(bounds)) argument_.used.push_back(bounds);
  }
  holds_without(quotients);
}

}  // namespace couplet::smt
