// Linear forms, and what they suggest about powers and quotients.
#include "couplet/lang/simplify.hpp"

#include "guesses.hpp"

namespace couplet::smt {
namespace {

using lang::apply;
using lang::integer;
using lang::Op;
using lang::Rational;
using lang::real;
using PowerKind = PowerLaw::Kind;

constexpr std::size_t most_powers = 12;

void collect(const Term& term, const std::function<bool(const Term&)>& test, lang::TermSet& seen, Terms& found) {
  if (!seen.insert(term).second) return;
  const std::size_t outside = term.args().size() - (term.binders().empty() ? 0 : 1);
  for (const Term& arg : lang::has_shape(term) ? lang::shape_of(term).arguments : slice(term.args(), 0, outside))
    collect(arg, test, seen, found);
  if (test(term)) found.push_back(term);
}

void add(Linear& form, const Term& basis, const Term& coefficient) {
  const auto same = std::ranges::find(form, basis, &Linear::value_type::first);
  if (same == form.end()) return form.push_back({basis, coefficient});
  same->second = apply(Op::Add, {same->second, coefficient});
}

bool is_monomial_in(const Term& basis, const Term& index) {
  return basis.is_number(1) || (index && basis == as_real(index)) ||
         (basis.is(Op::Multiply) && is_monomial_in(basis.arg(0), index) && is_monomial_in(basis.arg(1), index));
}

/// Powers of the index are written as `(j * j) * j`, so that equal ones are the same term.
Term basis_product(const Term& a, const Term& b) {
  if (a.is_number(1) || b.is_number(1)) return a.is_number(1) ? b : a;
  return b.is(Op::Multiply) ? basis_product(basis_product(a, b.arg(0)), b.arg(1)) : apply(Op::Multiply, {a, b});
}

struct Linearizer {
  const std::function<bool(const Term&)>& varies;
  const Term& index;

  Linear operator()(const Term& term) const {
    if (!varies(term)) return {{real(1), as_real(term)}};
    const auto scaled = [&](const Term& part, Op op, const Term& by) {
      Linear form = (*this)(part);
      for (auto& each : form) each.second = apply(op, {each.second, by});
      return form;
    };
    if (term.is(Op::ToReal)) return (*this)(term.arg(0));
    if (term.is(Op::Negative)) return scaled(term.arg(0), Op::Multiply, real(-1));
    if (term.is(Op::Divide) && !varies(term.arg(1))) return scaled(term.arg(0), Op::Divide, term.arg(1));
    if (term.is(Op::Multiply)) return product(term);
    if (!term.is(Op::Add) && !term.is(Op::Subtract)) return {{as_real(term), real(1)}};
    Linear form = (*this)(term.arg(0));
    for (const auto& [basis, coefficient] : scaled(term.arg(1), Op::Multiply, real(term.is(Op::Add) ? 1 : -1)))
      add(form, basis, coefficient);
    return form;
  }

  [[nodiscard]] Linear product(const Term& term) const {
    const std::array<Linear, 2> factors = {(*this)(term.arg(0)), (*this)(term.arg(1))};
    const auto in_index = [&](const auto& each) { return is_monomial_in(each.first, index); };
    if (varies(term.arg(0)) && varies(term.arg(1)) &&
        !std::ranges::all_of(joined(factors[0], factors[1]), in_index))
      return {{as_real(term), real(1)}};
    Linear form;
    for (const auto& a : factors[0]) {
      for (const auto& b : factors[1])
        add(form, basis_product(a.first, b.first), apply(Op::Multiply, {a.second, b.second}));
    }
    return form;
  }
};

Term real_power(const Term& power) {
  if (power.is(Op::Power)) return power;
  return apply(Op::Power, {as_real(power.arg(0)), apply(Op::Max, {power.arg(1), integer(0)})});
}

/// The powers as real ones, with those that lie between two whose exponents are a few apart.
Terms filled_in(const Terms& powers) {
  constexpr int widest = 8;
  Terms all;
  for (const Term& power : powers) add_unique(all, real_power(power));
  for (const Term& high : Terms(all)) {
    Terms lows = mapped(filtered(all, [&](const Term& each) { return each.arg(0) == high.arg(0); }),
                        [](const Term& each) { return each.arg(1); });
    for (const Term& low : joined(lows, {integer(0)})) {
      const Rational gap = constant_difference(high.arg(1), low).value_or(0);
      for (int step = 0; step < gap && gap <= widest; ++step) {
        const Term exponent = lang::simplify(apply(Op::Add, {low, integer(step)}));
        if (std::ranges::any_of(lows, [&](const Term& each) { return constant_difference(each, exponent) == 0; }))
          continue;
        all.push_back(high.with({high.arg(0), lows.emplace_back(exponent)}));
      }
    }
  }
  all.resize(std::min(all.size(), most_powers));
  return all;
}

}  // namespace

Terms ground_terms(const Terms& formulas, const std::function<bool(const Term&)>& test) {
  lang::TermSet seen;
  Terms found;
  for (const Term& formula : formulas) collect(formula, test, seen, found);
  return found;
}

Linear linear_form(const Term& number, const std::function<bool(const Term&)>& varies, const Term& index) {
  Linear form = Linearizer{varies, index}(number);
  for (auto& each : form) each.second = lang::simplify(each.second);
  return filtered(form, [](const auto& each) { return !each.second.is_number(0); });
}

std::optional<Rational> constant_difference(const Term& a, const Term& b) {
  const Linear form = linear_form(lang::simplify(apply(Op::Subtract, {a, b})),
                                  [](const Term& part) { return !part.is(Op::Literal); });
  if (form.empty()) return 0;
  return form.size() == 1 && form[0].first.is_number(1) && form[0].second.is(Op::Literal)
             ? std::optional(form[0].second.value())
             : std::nullopt;
}

std::vector<PowerLaw> basic_power_laws(const Terms& powers) {
  std::vector<PowerLaw> laws;
  for (const Term& power : powers) {
    if (power.is(Op::Pow)) laws.push_back({PowerKind::Whole, power.args()});
  }
  const Terms all = filled_in(powers);
  for (const Term& power : all) {
    append(laws, {{PowerKind::Sign, power.args()}, {PowerKind::Zero, power.args()}});
    for (const Term& other : all) {
      if (other.arg(0) == power.arg(0) && constant_difference(power.arg(1), other.arg(1)).value_or(1) == 1)
        laws.push_back({PowerKind::Step, joined(power.args(), {other.arg(1)})});
    }
  }
  return laws;
}

std::vector<PowerLaw> further_power_laws(const Terms& powers) {
  std::vector<PowerLaw> laws;
  const Terms all = filled_in(powers);
  for (const Term& power : all) {
    const Term& base = power.arg(0);
    const Term& exponent = power.arg(1);
    append(laws, {{PowerKind::Range, power.args()},
                  {PowerKind::Zero, {base, integer(0)}},
                  {PowerKind::Step, {base, exponent, integer(0)}}});
    for (const Term& other : filtered(all, [&](const Term& each) { return each != power; })) {
      if (other.arg(0) == base) {
        laws.push_back({PowerKind::Order, {base, exponent, other.arg(1)}});
      } else {
        append(laws, {{PowerKind::Base, {base, other.arg(0), exponent}},
                      {PowerKind::Step, {base, exponent, other.arg(1)}},
                      {PowerKind::Product, {real(1), base, other.arg(0), exponent}},
                      {PowerKind::Zero, {real(1), exponent}}});
      }
      for (const Term& third :
           filtered(all, [&](const Term& each) { return each != power && all.size() <= most_powers / 2; })) {
        if (other.arg(0) == base && third.arg(0) == base)
          laws.push_back({PowerKind::Sum, {base, exponent, other.arg(1), third.arg(1)}});
        if (other.arg(0) != base && third.arg(0) != base)
          laws.push_back({PowerKind::Product, {base, other.arg(0), third.arg(0), exponent}});
      }
    }
  }
  return laws;
}

}  // namespace couplet::smt
