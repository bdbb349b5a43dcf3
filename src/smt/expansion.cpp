#include "expansion.hpp"

#include <algorithm>

#include "couplet/lang/substitute.hpp"
#include "couplet/support/collections.hpp"

#include "arguer.hpp"
#include "guesses.hpp"

namespace couplet::smt {
namespace {

using lang::apply;

constexpr std::size_t largest_formula = 3000;
constexpr std::size_t most_branches = 64;
constexpr int most_splits = 3;

Term as_choice(const Term& term) {
  if (term.is(Op::Abs)) return apply(Op::If, {test_of(term), term.arg(0), apply(Op::Negative, term.args())});
  if (term.is(Op::Min)) return apply(Op::If, {test_of(term), term.arg(0), term.arg(1)});
  return term.is(Op::Max) ? apply(Op::If, {test_of(term), term.arg(1), term.arg(0)}) : term;
}

Term as_product(const Term& term) {
  if (!term.is(Op::Divide) || !lang::is_nonlinear(term)) return term;
  return apply(Op::Multiply, {term.arg(0), term.with({lang::real(1), term.arg(1)})});
}

/// How many products a product with this number becomes; 1 if it holds no choice.
std::size_t branches_of(const Term& number) {
  const Term term = as_choice(number);
  if (term.is(Op::Negative) || term.is(Op::ToReal)) return branches_of(term.arg(0));
  if (term.is(Op::If)) return branches_of(term.arg(1)) + branches_of(term.arg(2));
  if (!term.is(Op::Add) && !term.is(Op::Subtract) && !term.is(Op::Multiply)) return 1;
  const std::size_t first = branches_of(term.arg(0));
  const std::size_t second = branches_of(term.arg(1));
  return std::min(most_branches + 1, term.is(Op::Multiply) ? first * second : first + second - 1);
}

Term distributed(const Term& factor, const Term& other) {
  if (branches_of(factor) == 1)
    return branches_of(other) == 1 ? apply(Op::Multiply, {factor, other}) : distributed(other, factor);
  const bool widened = factor.is(Op::ToReal);
  const Term term = as_choice(widened ? factor.arg(0) : factor);
  if (term.is(Op::Multiply) && widened)
    return distributed(as_real(term.arg(0)), distributed(as_real(term.arg(1)), other));
  if (term.is(Op::Multiply)) return distributed(term.arg(0), distributed(term.arg(1), other));
  Terms args = term.args();
  for (std::size_t i = term.is(Op::If) ? 1 : 0; i < args.size(); ++i)
    args[i] = distributed(widened ? as_real(args[i]) : args[i], other);
  return apply(term.op(), args);
}

Term split(const Term& formula, int tests_left) {
  const Terms choices =
      ground_terms({formula}, [](const Term& each) { return is_choice(each) && rewrites(each.arg(0)); });
  if (choices.empty() || tests_left == 0) return formula;
  const Term& test = choices[0].arg(0);
  const auto where = [&](bool holds) { return written_out(replaced(formula, test, lang::boolean(holds))); };
  return apply(Op::If, {test, split(replaced(where(true), test.arg(0), test.arg(1)), tests_left - 1),
                        split(where(false), tests_left - 1)});
}

/// `0 = -1 * sum + value`, as a law of sums writes it, where the sum stands in the goal.
bool gives_sum(const Term& fact, const Term& goal) {
  if (!fact.is(Op::Equal) || !fact.arg(0).is_number(0) || !fact.arg(1).is(Op::Add)) return false;
  const Term& first = fact.arg(1).arg(0);
  return first.is(Op::Multiply) && first.arg(0).is_number(-1) &&
         contains(ground_terms({goal}, lang::is_sum), first.arg(1));
}

/// `condition => power = base * lower`, where the power stands in the goal.
bool gives_power(const Term& fact, const Term& goal) {
  return fact.is(Op::Implies) && fact.arg(1).is(Op::Equal) && fact.arg(1).arg(1).is(Op::Multiply) &&
         contains(ground_terms({goal}, lang::is_power), fact.arg(1).arg(0));
}

Answer by_cases(Query query, const Ask& ask, int splits_left) {
  Terms used = settle_extremes(query, ask);
  const Terms open = ground_terms(ground_terms({query.goal}, lang::is_nonlinear),
                                  [](const Term& each) { return is_extreme(each) && !has_products(each); });
  if (open.empty() || splits_left == 0) {
    Answer answer = ask(query.hypotheses, query.goal);
    append(answer.used, used);
    return answer;
  }
  const Term extreme = std::ranges::min(open, {}, &Term::size);
  const bool is_gap = extreme.is(Op::Abs) && extreme.arg(0).is(Op::Subtract);
  const Terms ends = (is_gap ? extreme.arg(0) : test_of(extreme)).args();
  for (const Op order : {Op::Less, Op::Greater, Op::Equal}) {
    // Polynomials that differ may agree where the two are equal, which shows only once one stands for the other.
    const Term goal = order == Op::Equal ? replaced(query.goal, ends[0], ends[1]) : query.goal;
    const Answer answer = by_cases({joined(query.hypotheses, {apply(order, ends)}), goal}, ask, splits_left - 1);
    if (!answer.valid()) return answer;
    append(used, answer.used);
  }
  return {.validity = Validity::Valid, .used = used};
}

}  // namespace

bool is_extreme(const Term& term) { return term.is(Op::Abs) || term.is(Op::Min) || term.is(Op::Max); }

Term with_inverses(const Term& formula) { return rewrite_around_sums(formula, as_product); }

Term with_plain_factors(const Term& formula) {
  return rewrite_around_sums(formula, [&](const Term& part) {
    if (!lang::is_nonlinear(part)) return part;
    const Term product = as_product(part);
    const bool small = formula.size() <= largest_formula && product.size() <= largest_formula &&
                       branches_of(product) <= most_branches;
    return small ? distributed(product.arg(0), product.arg(1)) : product;
  });
}

Term split_at_equations(const Term& formula) {
  return formula.size() <= largest_formula ? split(formula, 2) : formula;
}

Terms settle_extremes(Query& query, const Ask& ask) {
  Terms used;
  const Terms linear = linear_among(query.hypotheses);
  const Terms free = free_variables(joined(query.hypotheses, {query.goal}));
  lang::Bindings settled;
  const auto settle = [&](const Term& part) {
    if (!is_extreme(part) || has_products(part) || !reads_only(part, free)) return part;
    const auto [entry, is_new] = settled.try_emplace(part, part);
    for (const Term& value : is_new ? slice(as_choice(part).args(), 1, 3) : Terms()) {
      const Answer answer = ask(linear, equal(part, value));
      if (!answer.valid()) continue;
      append(used, answer.used);
      return entry->second = value;
    }
    return entry->second;
  };
  for (Term& each : query.hypotheses) each = has_products(each) ? rewrite_around_sums(each, settle) : each;
  query.goal = rewrite_around_sums(query.goal, settle);
  return used;
}

Terms known_sums(const Terms& hypotheses, const Term& goal) {
  return mapped(filtered(hypotheses, [&](const Term& each) { return gives_sum(each, goal); }),
                [](const Term& fact) { return equal(fact.arg(1).arg(0).arg(1), fact.arg(1).arg(1)); });
}

Answer by_expansion(Query query, const Ask& ask) {
  const Terms given = query.hypotheses;
  const Terms linear = linear_among(given);
  Terms used;
  for (const Term& fact : filtered(given, [&](const Term& each) { return gives_sum(each, query.goal); })) {
    query.goal = replaced(query.goal, fact.arg(1).arg(0).arg(1), fact.arg(1).arg(1));
    std::erase(query.hypotheses, used.emplace_back(fact));
  }
  for (const Term& fact : filtered(given, [&](const Term& each) { return gives_power(each, query.goal); })) {
    std::erase(query.hypotheses, fact);
    const Answer applies = ask(linear, fact.arg(0));
    if (!applies.valid()) continue;
    query.goal = replaced(query.goal, fact.arg(1).arg(0), fact.arg(1).arg(1));
    append(used, joined(applies.used, {fact}));
  }
  // The others are rewritten on the way, so there is no telling which of them a proof has used.
  append(used, filtered(query.hypotheses, has_products));
  Answer answer = by_cases(std::move(query), ask, most_splits);
  append(used, answer.used);
  answer.used = filtered(given, [&](const Term& each) { return contains(used, each); });
  return answer;
}

}  // namespace couplet::smt
