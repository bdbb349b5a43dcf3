#include "couplet/smt/chances.hpp"

#include <functional>

#include "couplet/lang/simplify.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::smt {

using lang::apply;
using lang::Op;
using lang::Term;
using lang::Terms;

Term law_of_masses(const Term& mass) {
  const Term within = between(lang::real(0), mass, lang::real(1));
  const Terms weights = mapped(distribution_in(mass).rows(), std::mem_fn(&lang::Row::weight));
  return weights.empty() ? within : lang::all_of({within, equal(sum(weights), lang::real(1))});
}

Terms ChanceLaw::events(const Term& sample) const {
  return mapped(chances, [&](const Term& chance) {
    if (chance.is_number(0) || chance.is_number(1)) return lang::boolean(chance.is_number(1));
    if (distribution_in(chance) != distribution) throw lang::IllTyped("a law of chances is about one distribution");
    return event_of(chance, sample);
  });
}

Term ChanceLaw::premise() const {
  const Term sample = lang::unique_variable("v", distribution.type());
  const Terms all = events(sample);
  const Terms first = slice(all, 0, 2);
  const Terms last = slice(all, 2, 4);
  const Term fewer = lang::all_of({implies(any_of(first), any_of(last)), implies(all_of(first), all_of(last))});
  return lang::binding(Op::Forall, {sample}, {implies(distribution.supports(sample), simplify(fewer))});
}

Term ChanceLaw::conclusion() const {
  return apply(Op::AtMost, {apply(Op::Add, {chances[0], chances[1]}), apply(Op::Add, {chances[2], chances[3]})});
}

}  // namespace couplet::smt
