#include "couplet/trusted/logic/polynomial.hpp"

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/base/limits.hpp"

namespace couplet::logic {

using lang::Op;
using lang::Term;

void add_multiple(Polynomial& sum, const lang::Rational& factor, const Polynomial& more) {
  for (const auto& [monomial, coefficient] : more) {
    const auto entry = sum.try_emplace(monomial).first;
    if ((entry->second += factor * coefficient) == 0) sum.erase(entry);
  }
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  for (const auto& [first, x] : a) {
    for (const auto& [second, y] : b) {
      tick();
      Monomial monomial(first.size() + second.size());
      std::ranges::merge(first, second, monomial.begin());
      product[std::move(monomial)] += x * y;
    }
  }
  std::erase_if(product, [](const auto& each) { return each.second == 0; });
  return product;
}

const Polynomial& Ring::operator()(const Term& number) {
  const auto found = expanded_.find(number);
  return found != expanded_.end() ? found->second : expanded_.emplace(number, expand(number)).first->second;
}

Polynomial Ring::as_atom(const Term& number) {
  const auto [entry, is_new] = numbers_.try_emplace(number, atoms_.size());
  if (is_new) atoms_.push_back(number);
  return {{{entry->second}, 1}};
}

Polynomial Ring::expand(const Term& number) {
  Ring& of = *this;
  const lang::Terms& args = number.args();
  Polynomial result;
  switch (number.op()) {
    case Op::Literal: return number.is_number(0) ? result : Polynomial{{{}, number.value()}};
    case Op::ToReal: return of(args[0]);
    case Op::Add:
    case Op::Subtract: result = of(args[0]); [[fallthrough]];
    case Op::Negative: add_multiple(result, number.is(Op::Add) ? 1 : -1, of(args.back())); return result;
    case Op::Multiply:
      if (number.degree() > limits::factors || of(args[0]).size() * of(args[1]).size() > limits::monomials) break;
      return of(args[0]) * of(args[1]);
    case Op::Divide:
      if (const Polynomial& divisor = of(args[1]); divisor.size() == 1 && divisor.contains({})) {
        add_multiple(result, 1 / divisor.at({}), of(args[0]));
        return result;
      }
      return of(args[0]) * as_atom(number.with({lang::real(1), args[1]}));
    default: break;
  }
  return as_atom(number);
}

}  // namespace couplet::logic
