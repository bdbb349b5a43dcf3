// Equations between long products, such as the masses of a round and of its reverse. No search among products of
// constraints reaches their degree, so powers are split until both sides have like factors, and those are
// cancelled.
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

#include "arguer.hpp"

namespace couplet::prover {
namespace {

namespace step = logic::step;

constexpr std::size_t fewest_factors = 3;
constexpr int most_splits = 12;
constexpr std::size_t most_raised = 6;

/// As reals; a divisor `d` is the factor `1 / d`.
Terms factors_of(const Term& number) {
  if (number.is(Op::ToReal)) return factors_of(number.arg(0));
  if (number.is(Op::Multiply)) return joined(factors_of(number.arg(0)), factors_of(number.arg(1)));
  if (number.is(Op::Divide))
    return joined(factors_of(number.arg(0)), {number.with({lang::real(1), number.arg(1)})});
  return number.is_number(1) ? Terms() : Terms{as_real(number)};
}

/// A mass is 0 outside its support.
bool is_guarded(const Term& factor) { return is_choice(factor) && factor.arg(2).is_number(0); }

Term product_of(const Terms& factors) {
  Term product;
  for (const Term& each : factors) product = product ? times(product, each) : each;
  return product ? product : lang::real(1);
}

Terms of_kind(const Terms& terms, Op op) {
  return filtered(terms, [&](const Term& each) { return each.is(op); });
}

/// An instance of a law `premise => whole = product`.
using Splits = std::vector<SchemaLaw>;

/// Ways to write a factor in terms of two that stand on the `other` side, or of their exponents.
Splits splits_of(const Term& factor, const Terms& own, const Terms& other) {
  Splits splits;
  const Terms alike = of_kind(other, factor.op());
  if (contains(other, factor) || (!factor.is(Op::Exp) && !factor.is(Op::Power))) return splits;
  for (std::size_t i = 0; i < alike.size(); ++i) {
    const Term& first = alike[i];
    for (const Term& second : without_first(alike, i + 1)) {
      if (contains(own, first) || contains(own, second)) continue;
      if (factor.is(Op::Exp)) {
        splits.push_back({"exp_sum", {factor.arg(0), first.arg(0), second.arg(0)}});
      } else if (constant_difference(factor.arg(1), plus(first.arg(1), second.arg(1))) == 0) {
        splits.push_back({"power_sum", joined(factor.args(), {first.arg(1), second.arg(1)})});
      } else if (first.arg(1) == factor.arg(1) && second.arg(1) == factor.arg(1)) {
        splits.push_back({"power_product", {factor.arg(0), first.arg(0), second.arg(0), factor.arg(1)}});
      }
    }
    if (factor.is(Op::Power) && first.arg(0) == factor.arg(0) &&
        constant_difference(factor.arg(1), first.arg(1)) == 1)
      splits.push_back({"power_step", joined(factor.args(), {first.arg(1)})});
  }
  return splits;
}

/// That an integer in the goal is a shorter one which is there too; or no term.
Term shorter_spelling(const Term& goal) {
  logic::Ring ring;
  std::map<logic::Polynomial, Term> shortest;
  Terms integers = ground_terms({goal}, [](const Term& each) { return each.type().is(lang::Kind::Int); });
  std::ranges::stable_sort(integers, {}, &Term::size);
  for (const Term& each : integers) {
    const Term& first = shortest.try_emplace(ring(each), each).first->second;
    if (first != each) return equal(each, first);
  }
  return {};
}

}  // namespace

bool equates_long_products(const Term& goal) {
  const auto is_long = [](const Term& side) {
    std::size_t count = 0;
    for (const Term& each : factors_of(side)) count += is_guarded(each) ? factors_of(each.arg(1)).size() : 1;
    return count >= fewest_factors;
  };
  return goal.is(Op::Equal) && goal.arg(0).type().is_number() && std::ranges::all_of(goal.args(), is_long);
}

void Arguer::rewrite_goal(const Term& equation) {
  goal_ = replaced(goal_, equation.arg(0), equation.arg(1));
  taken_.push_back({step::Rewrite{equation}, {}, {equation}});
}

void Arguer::settle_factors() {
  for (const Term& known : Terms(context_.hypotheses)) {
    if (known.is(Op::Less) && known.arg(0).is_number(0) && is_guarded(known.arg(1)))
      knows(known.arg(1).arg(0), {known}, Effort::Brief, Keenness::Needed);
  }
  const Terms plain = filtered(context_.hypotheses, std::not_fn(has_products));
  // That a sample can be drawn may say that a quotient is positive.
  const Terms rational = filtered(
      context_.hypotheses, [](const Term& each) { return is_ground(each) && !lang::involves_series({each}); });
  for (const Term& side : Terms(goal_.args())) {
    for (const Term& choice : filtered(factors_of(side), is_guarded)) {
      const Term& test = choice.arg(0);
      if (!contains(ground_terms({goal_}, is_choice), choice) ||
          (!knows(test, plain) && !(is_ground(test) && knows(test, rational, Effort::Brief, Keenness::Needed))))
        continue;
      if (const Term value = equal(choice, choice.arg(1)); knows(value, {choice.arg(0)})) rewrite_goal(value);
    }
  }
  split_choices();
  do {
    for (Term same; (same = shorter_spelling(goal_)) && knows(same, {});) rewrite_goal(same);
  } while (split_a_factorial());
}

void Arguer::add_choice_in(const Term& product) {
  if (!product.is(Op::Multiply) || !is_choice(product.arg(1))) return;
  const Term& choice = product.arg(1);
  for (const Term& branch : without_first(choice.args(), 1)) {
    if (!knows(equal(choice, branch), filtered(context_.hypotheses, std::not_fn(has_products)))) continue;
    const SchemaLaw law("times_zero", {minus(choice, branch), product.arg(0)});
    add(step::Use{law}, law.conclusion());
    return;
  }
}

void Arguer::split_choices() {
  for (const Term& ways : ground_terms({goal_}, [](const Term& each) { return each.is(Op::Choose); })) {
    const SchemaLaw law("choose_law", ways.args());
    const Term equation = law.conclusion().arg(1);
    const Terms below = without_first(factors_of(equation.arg(0)), 1);
    Terms known = {law.conclusion(), law.conclusion().arg(0)};
    if (!knows(known[1], linear_among(context_.hypotheses))) continue;
    const Terms inverses = mapped(below, [](const Term& each) {
      return lang::apply(Op::Divide, {lang::real(1), each});
    });
    const auto is_one = [&](std::size_t i) { return minus(times(below[i], inverses[i]), lang::real(1)); };
    const Splits laws = {law,
                         {"inverse_law", {below[0]}},
                         {"inverse_law", {below[1]}},
                         {"times_zero", {as_real(minus(equation.arg(0), equation.arg(1))), product_of(inverses)}},
                         {"times_zero", {is_one(0), product_of({as_real(ways), below[1], inverses[1]})}},
                         {"times_zero", {is_one(1), as_real(ways)}}};
    for (const SchemaLaw& each : laws) add(step::Use{each}, known.emplace_back(each.conclusion()));
    for (const Term& factorial : ground_terms({equation}, [](const Term& each) { return each.is(Op::Factorial); }))
      known.push_back(add_sign_of_factorial(factorial));
    const Term value = equal(as_real(ways), product_of(joined({as_real(equation.arg(1))}, inverses)));
    if (knows(value, known)) rewrite_goal(value);
  }
}

bool Arguer::split_a_factorial() {
  const Terms factorials = ground_terms({goal_}, [](const Term& each) { return each.is(Op::Factorial); });
  const auto inverse = [](const Term& number) { return lang::apply(Op::Divide, {lang::real(1), as_real(number)}); };
  for (const Term& high : factorials) {
    const auto is_lower = [&](const Term& each) {
      return constant_difference(high.arg(0), each.arg(0)).value_or(0) == 1;
    };
    const auto low = std::ranges::find_if(factorials, is_lower);
    const Term is_positive = compare(Op::Less, lang::integer(0), high.arg(0));
    if (low == factorials.end() || !context_.treated.insert(lang::tuple({high, *low})).second ||
        !knows(is_positive, linear_among(context_.hypotheses)))
      continue;
    const SchemaLaw law("factorial_law", high.args());
    add(step::Use{law}, law.conclusion());
    const Term steps = equal(high, times(high.arg(0), *low));
    if (!knows(steps, {law.conclusion(), is_positive})) continue;
    const Term divides = equal(inverse(high), times(inverse(high.arg(0)), inverse(*low)));
    const bool is_divisor = contains(ground_terms({goal_}, lang::is_nonlinear), inverse(high));
    if (is_divisor && knows(divides, {steps, is_positive, add_sign_of_factorial(*low)}, Effort::Quick))
      rewrite_goal(divides);
    if (contains(ground_terms({goal_}, lang::is_opaque), high)) rewrite_goal(steps);
    return true;
  }
  return false;
}

bool Arguer::split_a_factor() {
  const Terms plain = filtered(context_.hypotheses, [](const Term& each) {
    return is_ground(each) && !lang::involves({each}, lang::is_opaque);
  });
  for (const std::size_t side : {0, 1}) {
    const Terms own = factors_of(goal_.arg(side));
    for (const Term& factor : own) {
      for (const SchemaLaw& law : splits_of(factor, own, factors_of(goal_.arg(1 - side)))) {
        const Term whole = law.conclusion();
        if (!context_.treated.insert(whole).second ||
            !std::ranges::all_of(conjuncts(whole.arg(0)),
                                 [&](const Term& each) { return knows(each, plain, Effort::Quick); }))
          continue;
        add(step::Use{law}, whole);
        if (!knows(whole.arg(1), joined({whole}, conjuncts(whole.arg(0))))) continue;
        rewrite_goal(whole.arg(1));
        return true;
      }
    }
  }
  return false;
}

bool Arguer::cancel_factors() {
  settle_factors();
  const Terms given = filtered(context_.hypotheses,
                               [](const Term& each) { return !each.is(Op::Equal) || !is_guarded(each.arg(0)); });
  if (lang::involves_outside_sums({goal_}, [](const Term& each) { return each.is(Op::Exp); })) {
    add_last_terms();
    for (const Term& sum : ground_terms({goal_}, lang::is_sum)) use(not_negative(sum), Keenness::Guess);
    for (const logic::QuantifierLaw& law : instances_for(formulas(), false)) {
      if (contains(given, law.quantified)) knows(written_out(law.instance()), {law.quantified});
    }
  }
  for (int splits = 0; splits < most_splits && split_a_factor();) ++splits;
  Terms common;
  Terms left;
  Terms right = factors_of(goal_.arg(1));
  for (const Term& each : factors_of(goal_.arg(0))) {
    const auto same = std::ranges::find(right, each);
    (same == right.end() ? left : common).push_back(each);
    if (same != right.end()) right.erase(same);
  }
  const auto is_counted = [](const Term& each) { return each.is(Op::Product) || each.is(Op::Factorial); };
  if (common.size() < 2 && !lang::involves_outside_sums({goal_}, is_counted)) return false;
  const Term rest = equal(product_of(left), product_of(right));
  const Terms gone =
      filtered(ground_terms(common, [](const Term& each) { return has_shape(each) || is_opaque(each); }),
               [&](const Term& each) {
                 return ground_terms({rest}, [&](const Term& part) { return part == each; }).empty();
               });
  const auto is_idle = [&](const Term& known) {
    return !ground_terms({known}, [&](const Term& part) { return contains(gone, part); }).empty();
  };
  validity_ = cut(rest, keenness_,
                  {.hypotheses = filtered(given, std::not_fn(is_idle)), .is_main = true, .has_cancelled = true});
  // A common factor that may be 0 is rare, and the search that could use that is slow.
  if (!valid()) return budget_.effort != Effort::Full;
  const SchemaLaw scaled("times_zero", {minus(rest.arg(0), rest.arg(1)), product_of(common)});
  add(step::Use{scaled}, scaled.conclusion());
  const Leaves::Outcome outcome = ask({written_out(rest), scaled.conclusion()}, goal_, Effort::Brief);
  if (outcome.valid()) close(outcome);
  return outcome.valid();
}

bool Arguer::by_exponents() {
  const Terms raised = ground_terms({goal_}, [](const Term& each) {
    return each.is(Op::Power) && !ground_terms({each.arg(1)}, lang::is_sum).empty();
  });
  const Terms tables = ground_terms({goal_}, [](const Term& each) { return each.is(Op::Product); });
  if (const Term condition = raised.size() > 1 || tables.size() > 1 ? condition_in({goal_}) : Term()) {
    by_cases(condition);
    return true;
  }
  if (raised.size() < 2 || raised.size() > most_raised) return false;
  const Terms described = ground_terms(context_.hypotheses, lang::is_sum);
  for (const Term& write : ground_terms(formulas(), [](const Term& each) { return each.is(Op::Store); }))
    knows(equal(write, write.arg(0)), linear_among(context_.hypotheses));
  const Terms sums = ground_terms({goal_}, lang::is_sum);
  for (const Term& sum : sums) {
    const std::optional<SumLaw> law = contains(described, sum) ? std::nullopt : reduction_of(sum, sums);
    if (law) use(*law, Keenness::Guess);
  }
  const Terms plain = filtered(context_.hypotheses, std::not_fn(has_products));
  for (const Term& high : raised) {
    const Terms alike =
        filtered(raised, [&](const Term& each) { return each != high && each.arg(0) == high.arg(0); });
    for (const Term& low : alike) {
      const bool is_there = contains(ground_terms({goal_}, lang::is_power), low);
      if (low.size() <= high.size() && is_there && knows(equal(high, low), plain)) rewrite_goal(equal(high, low));
    }
  }
  const Terms left = ground_terms({goal_}, [&](const Term& each) { return contains(raised, each); });
  use_for_powers(basic_power_laws(left));
  for (const Term& high : left) {
    const Terms alike =
        filtered(left, [&](const Term& each) { return each != high && each.arg(0) == high.arg(0); });
    for (std::size_t i = 0; i < alike.size(); ++i) {
      use_for_powers({{"power_step", joined(high.args(), {alike[i].arg(1)})}});
      for (const Term& other : slice(alike, 0, i))
        use_for_powers({{"power_sum", joined(high.args(), {alike[i].arg(1), other.arg(1)})}});
    }
  }
  return attempt(std::min(budget_.effort, Effort::Quick));
}

bool Arguer::by_factors() {
  if (context_.has_cancelled) return context_.is_main && by_exponents();
  if (!context_.is_main || !equates_long_products(goal_)) return false;
  // A coefficient is told from its neighbour only once a sample has its value.
  if (const Term condition =
          condition_in(ground_terms({goal_}, [](const Term& each) { return each.is(Op::Choose); }))) {
    by_cases(condition);
    return true;
  }
  Arguer trial(budget_, context_, keenness_);
  trial.goal_ = goal_;
  context_.has_cancelled = true;
  if (!trial.cancel_factors()) return false;
  go_on(trial.found());
  return true;
}

}  // namespace couplet::prover
