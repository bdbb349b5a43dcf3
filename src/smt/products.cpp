#include "couplet/smt/products.hpp"

#include "couplet/lang/substitute.hpp"

namespace couplet::smt {

using lang::Op;
using lang::Term;
using lang::Terms;

Terms steps_between_products(const Terms& formulas) {
  constexpr std::size_t most_products = 4;
  const Terms free = free_variables(formulas);
  Terms products;
  lang::for_each_subterm(formulas, false, [&](const Term& part) {
    const bool whole = part.is(Op::Multiply) && part.type().is(lang::Kind::Int) && lang::is_nonlinear(part);
    if (whole && reads_only(part, free)) products.push_back(part);
  });
  if (products.size() > most_products) return {};
  Terms steps;
  for (const Term& low : products) {
    for (const Term& high : products) {
      for (const auto& [i, j] : {std::pair{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
        const Term& factor = low.arg(i);
        if (low == high || factor != high.arg(j)) continue;
        const Term apart = lang::all_of({lang::compare(Op::AtMost, lang::integer(0), factor),
                                         lang::compare(Op::Less, low.arg(1 - i), high.arg(1 - j))});
        steps.push_back(implies(apart, lang::compare(Op::AtMost, lang::apply(Op::Add, {low, factor}), high)));
      }
    }
  }
  return steps;
}

}  // namespace couplet::smt
