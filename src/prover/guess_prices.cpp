// The laws that the price of a shifted `Laplace` calls for, and those of its tails.
#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::real;

Term inverse_of(const Term& number) { return lang::apply(Op::Divide, {real(1), number}); }

/// A difference of two distances, over a scale.
bool is_price(const Term& term) {
  if (!term.is(Op::Divide) || !is_nonlinear(term) || !term.arg(0).is(Op::ToReal)) return false;
  const Term& steps = term.arg(0).arg(0);
  return steps.is(Op::Subtract) && steps.arg(0).is(Op::Abs);
}

void add_sign_of_inverse(const Term& number, std::vector<logic::Law>& laws) {
  append(laws, {SchemaLaw("inverse_law", {number}),
                SchemaLaw("times_weak", {lang::apply(Op::Negative, {inverse_of(number)}), number})});
}

/// A scale is mostly a quotient `a / d`, and then `a * (1 / scale) = d`. A bound may divide by a multiple of `a`.
void add_scale(const Term& scale, const Terms& divisors, const Terms& reaches, std::vector<logic::Law>& laws) {
  const Term unit = inverse_of(scale);
  add_sign_of_inverse(scale, laws);
  if (!scale.is(Op::Divide) || !is_nonlinear(scale)) return;
  const Term& above = scale.arg(0);
  const Term& below = scale.arg(1);
  const auto is_one = [](const Term& number) { return minus(times(number, inverse_of(number)), real(1)); };
  add_sign_of_inverse(below, laws);
  append(laws,
         {SchemaLaw("times_strict", {above, inverse_of(below)}), SchemaLaw("times_zero", {is_one(scale), below}),
          SchemaLaw("times_zero", {is_one(below), times(above, unit)})});
  for (const Term& other : above.is(Op::Literal) ? Terms() : divisors) {
    if (other == scale || other == below) continue;
    laws.emplace_back(SchemaLaw("times_zero", {minus(times(above, unit), below), inverse_of(other)}));
    for (const Term& reach : joined({real(1)}, reaches))
      laws.emplace_back(SchemaLaw("times_zero", {is_one(other), simple_product(reach, unit)}));
  }
}

/// The unknown integers that something is known to stay within.
Terms reaches_in(const Terms& formulas) {
  constexpr std::size_t most_reaches = 2;
  Terms reaches;
  const Terms free = free_variables(formulas);
  lang::for_each_subterm(formulas, false, [&](const Term& part) {
    if (!part.is(Op::AtMost) || !part.arg(0).is(Op::Abs) || !part.arg(0).type().is(lang::Kind::Int)) return;
    const Term& reach = part.arg(1);
    if (!reach.is(Op::Literal) && reads_only(reach, free) && reaches.size() < most_reaches)
      add_unique(reaches, as_real(reach));
  });
  return reaches;
}

Terms tails_in(const Terms& formulas) {
  constexpr std::size_t most_tails = 8;
  Terms tails = ground_terms(formulas, [](const Term& each) { return each.is(Op::Tail); });
  tails.resize(std::min(tails.size(), most_tails));
  return tails;
}

Term mirrored(const Term& tail) {
  return tail.with({lang::simplify(minus(lang::integer(1), tail.arg(0))), tail.arg(1)});
}

}  // namespace

std::vector<logic::Law> price_laws_for(const Terms& formulas) {
  constexpr int most_steps = 4;
  const Terms prices = ground_terms(formulas, is_price);
  const Terms tails = tails_in(formulas);
  std::vector<logic::Law> laws;
  if (prices.empty() && tails.empty()) return laws;
  Terms divisors;
  for (const Term& each :
       ground_terms(formulas, [](const Term& part) { return part.is(Op::Divide) && is_nonlinear(part); }))
    add_unique(divisors, each.arg(1));
  const Terms reaches = reaches_in(formulas);
  for (const Term& each : joined(prices, tails)) add_scale(each.arg(1), divisors, reaches, laws);
  for (const Term& each : prices) {
    Terms bounds;
    for (int steps = -1; steps <= most_steps; ++steps) bounds.push_back(real(steps));
    for (const Term& reach : reaches) append(bounds, {reach, times(real(2), reach)});
    for (const Term& bound : bounds)
      laws.emplace_back(SchemaLaw("times_weak", {minus(bound, each.arg(0)), inverse_of(each.arg(1))}));
  }
  for (const Term& each : tails) {
    const Term other = mirrored(each);
    append(laws, {SchemaLaw("tail_range", each.args()), SchemaLaw("tail_range", other.args()),
                  SchemaLaw("tail_bound", each.args()), SchemaLaw("tail_bound", other.args()),
                  SchemaLaw("tail_mirror", joined(each.args(), {other.arg(0)}))});
  }
  return laws;
}

std::vector<logic::Law> further_tail_laws(const Terms& stated) {
  const Terms tails = tails_in(stated);
  std::vector<logic::Law> laws;
  for (const Term& each : tails) {
    bool has_next = false;
    for (const Term& other : tails) {
      if (other == each || other.arg(1) != each.arg(1)) continue;
      const Terms arguments = joined(each.args(), {other.arg(0)});
      const auto gap = constant_difference(other.arg(0), each.arg(0));
      laws.emplace_back(SchemaLaw(gap == 1 ? "tail_step" : "tail_order", arguments));
      has_next = has_next || gap == 1 || gap == -1;
    }
    if (!has_next)
      append(laws, {SchemaLaw("tail_exact", each.args()), SchemaLaw("tail_exact", mirrored(each).args())});
  }
  return laws;
}

}  // namespace couplet::prover
