// Congruences that rest on hypotheses, by dividing one polynomial by the others.
#include "branch.hpp"
#include "remainders.hpp"

namespace couplet::prover {
namespace {

using logic::operator*;

/// By degree first, so that each step of a division leads to smaller monomials.
const Polynomial::value_type& highest_term(const Polynomial& polynomial) {
  return *std::ranges::max_element(polynomial, {},
                                   [](const auto& each) { return std::pair(each.first.size(), each.first); });
}

/// Whole factors with which the divisors add up to the polynomial; nothing if division leaves a rest.
std::optional<std::vector<Polynomial>> cofactors_of(Polynomial rest, const std::vector<Polynomial>& divisors) {
  constexpr int most_steps = 60;
  std::vector<Polynomial> cofactors(divisors.size());
  for (int step = 0; step < most_steps && !rest.empty(); ++step) {
    const auto [monomial, coefficient] = highest_term(rest);
    const auto divides = [&, &whole = monomial, &number = coefficient](const Polynomial& each) {
      return !each.empty() && std::ranges::includes(whole, highest_term(each).first) &&
             lang::Rational(number / highest_term(each).second).get_den() == 1;
    };
    const auto divisor = std::ranges::find_if(divisors, divides);
    if (divisor == divisors.end()) break;
    Monomial left;
    std::ranges::set_difference(monomial, highest_term(*divisor).first, std::back_inserter(left));
    const Polynomial factor = {{left, coefficient / highest_term(*divisor).second}};
    logic::add_multiple(cofactors[static_cast<std::size_t>(divisor - divisors.begin())], 1, factor);
    logic::add_multiple(rest, -1, factor * *divisor);
  }
  return rest.empty() ? std::optional(cofactors) : std::nullopt;
}

Term whole_term(const Polynomial& polynomial, const logic::Ring& ring) {
  Term total = lang::integer(0);
  for (const auto& [monomial, coefficient] : polynomial) {
    Term product = lang::integer(coefficient);
    for (const std::size_t atom : monomial) product = times(product, ring.atom(atom));
    total = plus(total, product);
  }
  return lang::simplify(total);
}

}  // namespace

std::vector<logic::Law> congruences_by_equations(const Terms& formulas) {
  constexpr std::size_t most_equations = 24;
  const auto is_equation = [](const Term& each) {
    return each.is(Op::Equal) && each.arg(0).type().is(lang::Kind::Int);
  };
  const auto is_remainder = [](const Term& each) { return each.is(Op::Mod) && is_symbolic_division(each); };
  Terms gaps = mapped(filtered(without_first(formulas, 1), is_equation),
                      [](const Term& each) { return minus(each.arg(0), each.arg(1)); });
  gaps.resize(std::min(gaps.size(), most_equations));
  std::vector<logic::Law> laws;
  for (const Term& wanted : gaps.empty() ? Terms() : ground_terms({formulas[0]}, is_equation)) {
    const std::size_t first = is_remainder(wanted.arg(0)) ? 0 : 1;
    if (!is_remainder(wanted.arg(first))) continue;
    const Term& modulus = wanted.arg(first).arg(1);
    const Term& dividend = wanted.arg(first).arg(0);
    const Term& other = wanted.arg(1 - first);
    const bool is_reduced = is_remainder(other) && other.arg(1) == modulus;
    Term shifted = is_reduced ? other.arg(0) : other;
    logic::Ring ring;
    const auto residue = [&](const Term& number) {
      ModuloLaw ignored = {modulus, {}};
      return ring(strip(number, ignored));
    };
    const Polynomial gap = residue(minus(dividend, shifted));
    const auto cofactors = cofactors_of(gap, mapped(gaps, residue));
    if (gap.empty() || !cofactors) continue;
    if (!is_reduced) laws.emplace_back(ModuloLaw{modulus, {{lang::integer(1), other}}});
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      if ((*cofactors)[i].empty()) continue;
      const Term factor = whole_term((*cofactors)[i], ring);
      laws.emplace_back(logic::SchemaLaw("times_zero_int", {gaps[i], factor}));
      shifted = plus(shifted, times(gaps[i], factor));
    }
    ModuloLaw law = {modulus, {}};
    strip(minus(dividend, shifted), law);
    law.congruent = {shifted, dividend};
    // A product that is too large to multiply out would make the law refuse these.
    try {
      static_cast<void>(law.conclusion());
      laws.emplace_back(law);
    } catch (const lang::IllTyped&) {
      continue;
    }
  }
  return laws;
}

}  // namespace couplet::prover
