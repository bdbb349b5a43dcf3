// Linear forms, and the terms that stand under no binder.
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::Op;
using lang::Rational;
using lang::real;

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

Term opposite(const Term& number) {
  return number.is(Op::Negative) ? number.arg(0) : apply(Op::Negative, {number});
}

struct Linearizer {
  const std::function<bool(const Term&)>& varies;
  const Term& index;

  Linear operator()(const Term& term) const {
    if (!varies(term)) return {{real(1), as_real(term)}};
    const auto scaled = [&](const Term& part, Op op, const Term& by) {
      Linear form = (*this)(part);
      for (auto& each : form) each.second = by.is_number(-1) ? opposite(each.second) : apply(op, {each.second, by});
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

std::vector<logic::SchemaLaw> sign_laws_for(const Term& goal) {
  constexpr std::size_t most = 8;
  if (!goal.is(Op::AtMost) || !goal.arg(0).is_number(0)) return {};
  const Terms products = ground_terms({goal}, [](const Term& each) {
    return (each.is(Op::Multiply) || each.is(Op::Divide)) && is_nonlinear(each);
  });
  std::vector<logic::SchemaLaw> laws;
  for (const Term& each : products.size() <= most ? products : Terms()) {
    const std::string of_type = each.type().is(lang::Kind::Int) ? "_int" : "";
    const Term& last = each.arg(1);
    if (each.is(Op::Multiply)) {
      each.arg(0) == last ? laws.emplace_back("times_self" + of_type, Terms{last})
                          : laws.emplace_back("times_weak" + of_type, each.args());
      continue;
    }
    laws.emplace_back("inverse_law", Terms{last});
    laws.emplace_back("times_strict", Terms{each.with({real(-1), last}), last});
    laws.emplace_back("times_weak", Terms{each.arg(0), each.with({real(1), last})});
  }
  return laws;
}

std::optional<Rational> constant_difference(const Term& a, const Term& b) {
  const Linear form = linear_form(lang::simplify(apply(Op::Subtract, {a, b})),
                                  [](const Term& part) { return !part.is(Op::Literal); });
  if (form.empty()) return 0;
  return form.size() == 1 && form[0].first.is_number(1) && form[0].second.is(Op::Literal)
             ? std::optional(form[0].second.value())
             : std::nullopt;
}

}  // namespace couplet::prover
