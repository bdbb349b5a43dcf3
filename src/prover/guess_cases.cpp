// The tests at which a goal is best split.
#include "guesses.hpp"

namespace couplet::prover {

using lang::Op;

bool is_choice(const Term& term) { return term.is(Op::If); }

Term condition_in(const Terms& terms) {
  const Terms choices = ground_terms(terms, is_choice);
  return choices.empty()
             ? Term()
             : std::ranges::min(choices, {}, [](const Term& each) { return each.arg(0).size(); }).arg(0);
}

bool compares_arrays(const Term& test) { return test.is(Op::Equal) && test.arg(0).type().is(lang::Kind::Array); }

bool has_idle_test(const Term& goal) {
  return std::ranges::any_of(ground_terms({goal}, compares_arrays),
                             [](const Term& test) { return test.arg(0) == test.arg(1); });
}

Term first_condition_in(const Term& goal) {
  // Two sums are compared by how far apart their ends are.
  for (const Term& sum : ground_terms({goal}, lang::is_sum)) {
    const Terms ends = slice(sum.args(), 0, 2);
    if (const Term test = lang::involves(ends, lang::is_sum) ? condition_in(ends) : Term()) return test;
  }
  const bool is_plain = ground_terms({goal}, lang::is_sum).empty() && !involves_array_laws({goal});
  for (const Term& choice : is_plain ? Terms() : ground_terms({goal}, is_choice)) {
    const Term& test = choice.arg(0);
    if (test.is(Op::Variable) && lang::involves_outside_sums({goal}, lang::is_nonlinear)) return test;
    // Each term of a listed sum brings its own powers, so only one such sum is taken at a time.
    const auto has_listed_powers = [](const Term& part) {
      return std::ranges::any_of(ground_terms({part}, is_listed),
                                 [](const Term& sum) { return lang::involves({sum}, lang::is_power); });
    };
    if (has_listed_powers(choice.arg(1)) && has_listed_powers(choice.arg(2))) return test;
    if (compares_arrays(test) && test.arg(0).is(Op::Variable) && test.arg(1).is(Op::Variable)) return test;
  }
  return condition_in(factors_in(goal));
}

bool rewrites(const Term& test) {
  if (!test.is(Op::Equal) ||
      !ground_terms({test.arg(1)}, [&](const Term& part) { return part == test.arg(0); }).empty())
    return false;
  return test.arg(0).is(Op::Mod) ||
         (test.arg(0).is(Op::Variable) && (test.arg(1).is(Op::Variable) || test.arg(1).is(Op::Literal)));
}

Term test_of(const Term& choice) {
  return choice.is(Op::Abs) ? lang::apply(Op::AtMost, {lang::literal(0, choice.type()), choice.arg(0)})
                            : lang::apply(Op::AtMost, choice.args());
}

}  // namespace couplet::prover
