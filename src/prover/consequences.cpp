#include "consequences.hpp"

namespace couplet::prover {
namespace {

using lang::Rational;
using logic::operator*;

constexpr std::size_t largest_polynomial = 400;
constexpr std::size_t largest_divisor = 6;

Rational constant_of(const Polynomial& polynomial) {
  const auto found = polynomial.find({});
  return found == polynomial.end() ? 0 : found->second;
}

/// The positive number that leaves whole coefficients with no common factor.
Rational content_of(const Polynomial& polynomial) {
  mpz_class numerator = 0;
  mpz_class denominator = 1;
  for (const auto& each : polynomial) {
    numerator = gcd(numerator, each.second.get_num());
    denominator = lcm(denominator, each.second.get_den());
  }
  return numerator == 0 ? Rational(1) : Rational(numerator, denominator);
}

Polynomial primitive(const Polynomial& polynomial) {
  const Rational content = content_of(polynomial);
  return content == 1 ? polynomial : scaled(1 / content, polynomial);
}

const Polynomial::value_type& leading(const Polynomial& polynomial) {
  return *std::ranges::max_element(polynomial, [](const auto& a, const auto& b) {
    return a.first.size() != b.first.size() ? a.first.size() < b.first.size() : a.first < b.first;
  });
}

std::optional<Polynomial> divided(Polynomial dividend, const Polynomial& divisor) {
  const auto& [first, lead] = leading(divisor);
  Polynomial quotient;
  while (!dividend.empty()) {
    const auto& [top, coefficient] = leading(dividend);
    if (!std::ranges::includes(top, first)) return std::nullopt;
    Monomial rest;
    std::ranges::set_difference(top, first, std::back_inserter(rest));
    const Polynomial part = {{rest, coefficient / lead}};
    quotient.insert(*part.begin());
    logic::add_multiple(dividend, -1, part * divisor);
  }
  return quotient;
}

bool holds_atom(const Polynomial& polynomial, std::size_t atom) {
  return std::ranges::any_of(polynomial, [&](const auto& each) { return contains(each.first, atom); });
}

}  // namespace

std::pair<Polynomial, Polynomial> by_atom(const Polynomial& polynomial, std::size_t atom) {
  std::pair<Polynomial, Polynomial> parts;
  for (const auto& [monomial, coefficient] : polynomial) {
    Monomial others = monomial;
    const auto place = std::ranges::find(others, atom);
    const bool holds_it = place != others.end();
    if (holds_it) others.erase(place);
    (holds_it ? parts.first : parts.second).emplace(std::move(others), coefficient);
  }
  return parts;
}

Polynomial without_constant(Polynomial polynomial) {
  polynomial.erase(Monomial());
  return polynomial;
}

Consequences::Consequences(const Branch& branch, const Constraints& more)
    : branch_(branch), twins_(branch.twins()) {
  for (const Constraint& each : joined(branch.constraints, more)) active.push_back(tightened(linear(each, {})));
  for (const Polynomial& root : branch.squared) active.push_back(square(root));
  do {
    tidy();
  } while (!absurd && (join_twins() || solve_an_equation() || clear_a_denominator()));
  for (std::size_t i = 0; i < active.size() && !absurd; ++i) {
    while (cancel_a_factor(i)) {
    }
  }
  for (Number& each : active) each = tightened(each);
  tidy();
}

Consequences::Number Consequences::add(Fact fact) {
  tick();
  facts_.push_back(std::move(fact));
  return facts_.size() - 1;
}

Consequences::Number Consequences::linear(Constraint constraint, std::vector<Number> parents) {
  constraint.polynomial = primitive(constraint.polynomial);
  return add({std::move(constraint), std::move(parents)});
}

Consequences::Number Consequences::tightened(Number number) {
  const auto& [polynomial, sign] = (*this)[number];
  if (sign == Sign::Zero || degree_of(polynomial) == 0 || !branch_.is_whole(polynomial)) return number;
  Polynomial varying = without_constant(polynomial);
  const Rational step = content_of(varying);
  if (step == 1 && sign == Sign::Weak) return number;
  const mpz_class slack = constant_of(polynomial).get_num() - (sign == Sign::Strict ? 1 : 0);
  mpz_class rounded;
  mpz_fdiv_q(rounded.get_mpz_t(), slack.get_mpz_t(), step.get_num_mpz_t());
  return linear({difference(scaled(1 / step, varying), of_number(-rounded)), Sign::Weak}, {number});
}

Consequences::Number Consequences::product(Number first, Number second) {
  const Constraint& a = (*this)[first];
  const Constraint& b = (*this)[second];
  if (a.sign == Sign::Zero) return multiple(first, b.polynomial);
  if (b.sign == Sign::Zero) return multiple(second, a.polynomial);
  const Sign sign = std::min(a.sign, b.sign);
  return add({{a.polynomial * b.polynomial, sign},
              {first, second},
              Multiplication{sign == Sign::Strict ? "times_strict" : "times_weak", {a.polynomial, b.polynomial}}});
}

Consequences::Number Consequences::multiple(Number equation, const Polynomial& factor) {
  const Polynomial& zero = (*this)[equation].polynomial;
  Fact fact;
  fact.constraint = {zero * factor, Sign::Zero};
  fact.parents = {equation};
  if (const Polynomial varying = without_constant(factor); !varying.empty())
    fact.by = {"times_zero", {zero, scaled(sgn(varying.begin()->second), varying)}};
  return add(std::move(fact));
}

Consequences::Number Consequences::square(const Polynomial& root) {
  const Polynomial plain = primitive(root);
  return add({{plain * plain, Sign::Weak}, {}, Multiplication{"times_self", {plain}}});
}

/// Of constraints that differ only in their constants, the tightest is kept; two opposite ones become an equation.
void Consequences::tidy() {
  std::map<Polynomial, std::size_t> places;
  std::vector<Number> kept;
  std::vector<Rational> slacks;
  for (const Number number : std::exchange(active, {})) {
    const auto& [polynomial, sign] = (*this)[number];
    if (degree_of(polynomial) == 0 && !meets(constant_of(polynomial), sign)) absurd = number;
    if (degree_of(polynomial) == 0 || polynomial.size() > largest_polynomial) continue;
    if (sign == Sign::Zero) {
      active.push_back(number);
      continue;
    }
    const Rational content = content_of(without_constant(polynomial));
    const Rational slack = constant_of(polynomial) / content;
    const auto [place, is_new] = places.try_emplace(scaled(1 / content, without_constant(polynomial)), kept.size());
    if (is_new) {
      kept.push_back(number);
      slacks.push_back(slack);
    } else if (slack < slacks[place->second] ||
               (slack == slacks[place->second] && sign > (*this)[kept[place->second]].sign)) {
      kept[place->second] = number;
      slacks[place->second] = slack;
    }
  }
  std::vector<bool> is_paired(kept.size());
  for (const auto& [varying, i] : places) {
    const auto opposite = varying.begin()->second > 0 ? places.find(scaled(-1, varying)) : places.end();
    if (opposite == places.end() || slacks[i] + slacks[opposite->second] > 0) continue;
    const std::vector<Number> pair = {kept[i], kept[opposite->second]};
    if (slacks[i] + slacks[opposite->second] < 0 ||
        std::max((*this)[pair[0]].sign, (*this)[pair[1]].sign) == Sign::Strict)
      absurd = linear({{}, Sign::Strict}, pair);
    active.push_back(linear({(*this)[pair[0]].polynomial, Sign::Zero}, pair));
    is_paired[i] = is_paired[opposite->second] = true;
  }
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (!is_paired[i]) active.push_back(kept[i]);
  }
}

std::optional<std::pair<Consequences::Number, int>> Consequences::sign_of(const Polynomial& polynomial, bool weak) {
  const Polynomial varying = without_constant(polynomial);
  std::optional<std::pair<Number, int>> at_least_zero;
  for (const Number number : active) {
    const auto& [known, sign] = (*this)[number];
    if (sign == Sign::Zero || !known.contains(varying.begin()->first)) continue;
    const Rational ratio = varying.begin()->second / known.at(varying.begin()->first);
    const Polynomial gap = scaled(sgn(ratio), difference(polynomial, scaled(ratio, known)));
    if (degree_of(gap) > 0 || constant_of(gap) < 0) continue;
    const Sign found = gap.empty() ? sign : Sign::Strict;
    at_least_zero = {linear({scaled(sgn(ratio), polynomial), found}, {number}), sgn(ratio)};
    if (found == Sign::Strict) return at_least_zero;
  }
  if (at_least_zero && weak) return at_least_zero;
  // The other sign, if it is possible, is left to another round.
  const int seen = degree_of(polynomial) == 1 ? sgn(branch_.value(polynomial)) : 0;
  if (seen == 0) return std::nullopt;
  return std::pair(linear({scaled(seen, polynomial), Sign::Strict}, {}), seen);
}

void Consequences::eliminate(std::size_t atom, Number equation, std::optional<Number> positive) {
  const auto [slope, rest] = by_atom((*this)[equation].polynomial, atom);
  std::erase(active, equation);
  for (Number& number : active) {
    while (holds_atom((*this)[number].polynomial, atom) &&
           (*this)[number].polynomial.size() <= largest_polynomial) {
      std::optional<Polynomial> factor = divided(by_atom((*this)[number].polynomial, atom).first, slope);
      if (!factor) {
        number = product(number, positive.value());
        continue;
      }
      const Number zero = multiple(equation, *factor);
      number = linear({difference((*this)[number].polynomial, (*this)[zero].polynomial), (*this)[number].sign},
                      {number, zero});
    }
    if (degree_of((*this)[number].polynomial) == 1) number = tightened(number);
  }
  if (positive) return;
  for (Twins& each : twins_) {
    for (Polynomial& gap : each.differences) {
      if (holds_atom(gap, atom))
        gap = difference(gap,
                         scaled(1 / constant_of(slope), by_atom(gap, atom).first * (*this)[equation].polynomial));
    }
    while (holds_atom(each.gap, atom) && degree_of(each.gap) == 1 && degree_of(rest) <= 1)
      each.gap =
          difference(each.gap, scaled(each.gap.at({atom}) / constant_of(slope), (*this)[equation].polynomial));
  }
}

bool Consequences::join_twins() {
  const auto agree = [](const Twins& each) { return std::ranges::all_of(each.differences, &Polynomial::empty); };
  for (const Twins& each : twins_) {
    if (agree(each)) active.push_back(linear({each.gap, Sign::Zero}, {}));
  }
  return std::erase_if(twins_, agree) > 0;
}

bool Consequences::solve_an_equation() {
  std::set<std::size_t> multiplied;
  for (const Number number : active) {
    for (const auto& each : (*this)[number].polynomial) {
      if (each.first.size() > 1) multiplied.insert(each.first.begin(), each.first.end());
    }
  }
  // Best are a linear equation, an atom whose loss forgets no integer and costs no law, and one that is long.
  using Merit = std::tuple<bool, bool, bool, bool, std::size_t>;
  std::optional<std::tuple<Merit, std::size_t, Number>> best;
  for (const Number number : active) {
    const auto& [polynomial, sign] = (*this)[number];
    if (sign != Sign::Zero) continue;
    const bool is_linear = degree_of(polynomial) == 1;
    for (const auto& [monomial, coefficient] : polynomial) {
      if (monomial.size() != 1 || (!is_linear && by_atom(polynomial, monomial[0]).first.size() > 1)) continue;
      const Term& atom = branch_.atom(monomial[0]);
      const bool keeps_integers =
          atom.type().is(lang::Kind::Real) || (abs(coefficient) == 1 && branch_.is_whole(polynomial));
      const Merit merit = {is_linear, keeps_integers, !multiplied.contains(monomial[0]), !atom.is(Op::Divide),
                           atom.size()};
      if (!best || merit > std::get<0>(*best)) best = {merit, monomial[0], number};
    }
  }
  if (best) eliminate(std::get<1>(*best), std::get<2>(*best), std::nullopt);
  return best.has_value();
}

bool Consequences::clear_a_denominator() {
  for (const Number number : std::vector(active)) {
    const auto& [polynomial, sign] = (*this)[number];
    if (sign != Sign::Zero || !polynomial.contains({})) continue;
    for (const std::size_t atom : atoms_in(polynomial)) {
      const auto [slope, rest] = by_atom(polynomial, atom);
      if (!branch_.atom(atom).is(Op::Divide) || holds_atom(slope, atom) || degree_of(rest) > 0) continue;
      const auto positive = sign_of(slope, false);
      if (!positive) continue;
      add_unique(denominators_, (*this)[positive->first].polynomial);
      eliminate(atom, number, positive->first);
      return true;
    }
  }
  return false;
}

bool Consequences::cancel_a_factor(std::size_t place) {
  const Number number = active[place];
  const auto& [polynomial, sign] = (*this)[number];
  if (sign == Sign::Zero || degree_of(polynomial) < 2) return false;
  std::vector<Polynomial> divisors = denominators_;
  for (const std::size_t atom : std::set(polynomial.begin()->first.begin(), polynomial.begin()->first.end()))
    divisors.push_back(of_atom(atom));
  for (const Number other : active) {
    if ((*this)[other].polynomial.size() <= largest_divisor) divisors.push_back((*this)[other].polynomial);
  }
  for (const Polynomial& divisor : divisors) {
    const std::size_t degree = degree_of(divisor);
    const auto quotient =
        degree > 0 && degree < degree_of(polynomial) ? divided(polynomial, divisor) : std::nullopt;
    const auto known = quotient ? sign_of(divisor, sign == Sign::Strict) : std::nullopt;
    if (!known) continue;
    // Were the quotient not so, the product would have the other sign.
    const Polynomial rest = primitive(scaled(known->second, *quotient));
    const Multiplication otherwise = {sign == Sign::Strict ? "times_weak" : "times_strict",
                                      {(*this)[known->first].polynomial, scaled(-1, rest)}};
    const Number whole = std::exchange(active[place], add({{rest, sign}, {number, known->first}, otherwise}));
    if ((*this)[known->first].sign == Sign::Weak) {
      // Nor can the divisor be 0.
      const Number zero = multiple(linear({divisor, Sign::Zero}, {}), rest);
      active.push_back(linear({(*this)[known->first].polynomial, Sign::Strict}, {whole, known->first, zero}));
    }
    return true;
  }
  return false;
}

std::vector<logic::SchemaLaw> Consequences::laws_for(const std::vector<Number>& numbers) const {
  std::set<Number> needed(numbers.begin(), numbers.end());
  // A parent comes before its child.
  for (Number each = facts_.size(); each-- > 0;) {
    if (needed.contains(each)) needed.insert(facts_[each].parents.begin(), facts_[each].parents.end());
  }
  std::vector<logic::SchemaLaw> laws;
  for (const Number number : needed) {
    if (!facts_[number].by) continue;
    const std::vector<Polynomial> factors = mapped(facts_[number].by->factors, primitive);
    const bool whole = std::ranges::all_of(factors, [&](const Polynomial& each) { return branch_.is_whole(each); });
    laws.emplace_back(facts_[number].by->law + (whole ? "_int" : ""),
                      mapped(factors, [&](const Polynomial& each) { return branch_.term_of(each, whole); }));
  }
  return laws;
}

}  // namespace couplet::prover
