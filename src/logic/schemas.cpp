// The laws that are one formula each.
#include "couplet/logic/laws.hpp"

namespace couplet::logic {
namespace {

using lang::all_of;
using lang::any_of;
using lang::apply;
using lang::integer;
using lang::Op;
using lang::real;

Term power(const Term& base, const Term& exponent) { return apply(Op::Power, {base, exponent}); }
Term ordered(const Term& a, const Term& b) { return apply(Op::AtMost, {a, b}); }
Term against_zero(Op op, const Term& number) { return apply(op, {lang::literal(0, number.type()), number}); }
Term not_negative(const Term& number) { return against_zero(Op::AtMost, number); }
Term positive(const Term& number) { return against_zero(Op::Less, number); }
Term is_zero(const Term& number) { return equal(number, lang::literal(0, number.type())); }
Term is_fraction(const Term& number) { return between(real(0), number, real(1)); }

Term times_zero(const Terms& x) { return implies(is_zero(x[0]), is_zero(times(x[0], x[1]))); }
Term times_weak(const Terms& x) {
  return implies(all_of({not_negative(x[0]), not_negative(x[1])}), not_negative(times(x[0], x[1])));
}
Term times_strict(const Terms& x) {
  return implies(all_of({positive(x[0]), positive(x[1])}), positive(times(x[0], x[1])));
}
Term square(const Terms& x) { return not_negative(times(x[0], x[0])); }
Term inverse(const Terms& x) {
  const Term inverted = apply(Op::Divide, {real(1), x[0]});
  return apply(Op::If, {is_zero(x[0]), is_zero(inverted), equal(times(x[0], inverted), real(1))});
}

/// x, m
Term quotient(const Terms& x) {
  const Term whole = apply(Op::Div, x);
  return all_of({equal(x[0], plus(times(whole, x[1]), apply(Op::Mod, x))), implies(is_zero(x[1]), is_zero(whole))});
}
/// x, m, q, r
Term digits(const Terms& x) {
  return implies(all_of({equal(x[0], plus(times(x[2], x[1]), x[3])), not_negative(x[3]),
                         apply(Op::Less, {x[3], apply(Op::Abs, {x[1]})})}),
                 all_of({equal(apply(Op::Div, {x[0], x[1]}), x[2]), equal(apply(Op::Mod, {x[0], x[1]}), x[3])}));
}

// The laws of powers take their bases, and then their exponents.

Term power_zero(const Terms& x) {
  return implies(any_of({is_zero(x[1]), equal(x[0], real(1))}), equal(power(x[0], x[1]), real(1)));
}
Term power_sign(const Terms& x) {
  const Term raised = power(x[0], x[1]);
  return all_of({implies(not_negative(x[0]), not_negative(raised)), implies(positive(x[0]), positive(raised))});
}
Term power_step(const Terms& x) {
  return implies(
      all_of({equal(x[1], plus(x[2], integer(1))), any_of({not_negative(x[2]), negation(is_zero(x[0]))})}),
      equal(power(x[0], x[1]), times(x[0], power(x[0], x[2]))));
}
Term power_sum(const Terms& x) {
  return implies(all_of({equal(x[1], plus(x[2], x[3])),
                         any_of({all_of({not_negative(x[2]), not_negative(x[3])}), negation(is_zero(x[0]))})}),
                 equal(power(x[0], x[1]), times(power(x[0], x[2]), power(x[0], x[3]))));
}
Term power_product(const Terms& x) {
  return implies(all_of({equal(x[0], times(x[1], x[2])), not_negative(x[3])}),
                 equal(power(x[0], x[3]), times(power(x[1], x[3]), power(x[2], x[3]))));
}
/// That `high` is at most `low` for a base in [0, 1], and at least `low` for one of at least 1.
Term by_base(const Term& base, const Term& high, const Term& low) {
  return all_of(
      {implies(is_fraction(base), ordered(high, low)), implies(ordered(real(1), base), ordered(low, high))});
}
Term power_range(const Terms& x) { return implies(not_negative(x[1]), by_base(x[0], power(x[0], x[1]), real(1))); }
Term power_order(const Terms& x) {
  return implies(between(integer(0), x[2], x[1]), by_base(x[0], power(x[0], x[1]), power(x[0], x[2])));
}
Term power_base(const Terms& x) {
  return implies(all_of({not_negative(x[2]), between(real(0), x[0], x[1])}),
                 ordered(power(x[0], x[2]), power(x[1], x[2])));
}
Term power_whole(const Terms& x) {
  return equal(as_real(apply(Op::Pow, x)), power(as_real(x[0]), apply(Op::Max, {x[1], integer(0)})));
}

}  // namespace

const std::vector<Schema>& schemas() {
  static const std::vector<Schema> all = {{"times_zero", "times_laws", "rr", times_zero},
                                          {"times_weak", "times_laws", "rr", times_weak},
                                          {"times_strict", "times_laws", "rr", times_strict},
                                          {"times_self", "times_laws", "r", square},
                                          {"times_zero_int", "times_laws", "ii", times_zero},
                                          {"times_weak_int", "times_laws", "ii", times_weak},
                                          {"times_strict_int", "times_laws", "ii", times_strict},
                                          {"times_self_int", "times_laws", "i", square},
                                          {"inverse_law", "inverse", "r", inverse},
                                          {"quotient_law", "quotient", "ii", quotient},
                                          {"division_law", "division", "iiii", digits},
                                          {"power_zero", "power_laws", "ri", power_zero},
                                          {"power_sign", "power_laws", "ri", power_sign},
                                          {"power_step", "power_laws", "rii", power_step},
                                          {"power_sum", "power_laws", "riii", power_sum},
                                          {"power_product", "power_laws", "rrri", power_product},
                                          {"power_range", "power_laws", "ri", power_range},
                                          {"power_order", "power_laws", "rii", power_order},
                                          {"power_base", "power_laws", "rri", power_base},
                                          {"power_whole", "power_laws", "ii", power_whole}};
  return all;
}

SchemaLaw::SchemaLaw(std::string_view name, Terms terms) : arguments(std::move(terms)) {
  const auto found = std::ranges::find(schemas(), name, &Schema::name);
  if (found == schemas().end()) throw lang::IllTyped("there is no such law");
  schema = &*found;
}

Term SchemaLaw::conclusion() const {
  const auto fits = [](char letter, const Term& term) {
    return term.type().is(letter == 'r' ? lang::Kind::Real : lang::Kind::Int);
  };
  if (!std::ranges::equal(schema->parameters, arguments, fits))
    throw lang::IllTyped("a law has the wrong arguments");
  return schema->formula(arguments);
}

}  // namespace couplet::logic
