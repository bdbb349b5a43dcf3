// `exp`, `ln` and `sqrt`.
#include "entries.hpp"

namespace couplet::lang {
namespace {

Term exp_of(const Term& x) { return apply(Op::Exp, {x}); }

Term exp_sum(const Terms& x) {
  return implies(equal(x[0], plus(x[1], x[2])), equal(exp_of(x[0]), times(exp_of(x[1]), exp_of(x[2]))));
}
Term exp_tangent(const Terms& x) { return ordered(plus(real(1), x[0]), exp_of(x[0])); }
Term exp_zero(const Terms& x) { return implies(is_zero(x[0]), equal(exp_of(x[0]), real(1))); }
Term exp_sign(const Terms& x) { return positive(exp_of(x[0])); }
Term exp_order(const Terms& x) {
  return apply(Op::Iff, {ordered(x[0], x[1]), ordered(exp_of(x[0]), exp_of(x[1]))});
}

/// r, t
Term power_below_exp(const Terms& x) {
  return implies(all_of({at_least_zero(x[0]), at_least_zero(x[1])}),
                 ordered(apply(Op::Power, x), exp_of(times(minus(x[0], real(1)), as_real(x[1])))));
}

Term ln_law(const Terms& x) {
  const Term logarithm = apply(Op::Ln, x);
  return apply(Op::If, {positive(x[0]), equal(exp_of(logarithm), x[0]), is_zero(logarithm)});
}

Term sqrt_law(const Terms& x) {
  const Term root = apply(Op::Sqrt, x);
  return all_of({at_least_zero(root), equal(times(root, root), apply(Op::If, {positive(x[0]), x[0], real(0)}))});
}

Term integer_above(const Terms& x) {
  const Term whole = unique_variable("k", Type::integer());
  return binding(Op::Exists, {whole}, {apply(Op::Less, {x[0], as_real(whole)})});
}

Result exact_root(Number a, Number /*unused*/) {
  if (a <= 0) return 0;
  const Rational root(sqrt(a.get_num()), sqrt(a.get_den()));
  return root * root == a ? Result(root) : std::nullopt;
}

}  // namespace

std::vector<Operator> exponential_operators() {
  return {
      called(Op::Exp, "exp", "rr", "Analysis.exp",
             [](Number a, Number) { return a == 0 ? Result(1) : std::nullopt; },
             {{"exp_sum", "Exponentials", "rrr", exp_sum},
              {"exp_tangent", "Exponentials", "r", exp_tangent},
              {"exp_zero", "Exponentials", "r", exp_zero},
              {"exp_sign", "Exponentials", "r", exp_sign},
              {"exp_order", "Exponentials", "rr", exp_order},
              {"power_below_exp", "Rates", "ri", power_below_exp}}),
      called(Op::Ln, "ln", "rr", "Analysis.ln",
             [](Number a, Number) { return sgn(a) <= 0 || a == 1 ? Result(0) : std::nullopt; },
             {{"ln_law", "Exponentials", "r", ln_law}}),
      called(Op::Sqrt, "sqrt", "rr", "Analysis.sqrt", exact_root,
             {{"sqrt_law", "Exponentials", "r", sqrt_law}, {"integer_above", "Exponentials", "r", integer_above}})};
}

}  // namespace couplet::lang
