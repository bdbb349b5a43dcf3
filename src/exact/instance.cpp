// What an instance makes of unknown distributions and abstract types.
#include <set>

#include <fmt/core.h>

#include "couplet/exact/evaluator.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::exact {

using lang::apply;
using lang::Op;

const Term& Instance::body_of(const lang::Function& function) const {
  if (function.body) return function.body;
  const auto found = unknowns.find(&function);
  if (found == unknowns.end()) throw GaveUp(fmt::format("`{}` has no value", function.name));
  return found->second;
}

Terms Instance::values_of(const lang::Type& abstract) const {
  const auto second = [](const auto& entry) { return entry.second; };
  std::set<Rational> numbers;
  lang::for_each_subterm(joined(mapped(unknowns, second), mapped(inputs, second)), false, [&](const Term& term) {
    if (term.is(Op::Literal) && term.type() == abstract) numbers.insert(term.value());
  });
  if (numbers.empty() || witnessed.contains(abstract.name())) numbers.insert(0);
  return mapped(numbers, [&](const Rational& number) { return lang::literal(number, abstract); });
}

Term Instance::spelt_out(const Term& term) const {
  return rewrite_around_sums(term, [&](const Term& part) {
    if (lang::is_quantifier(part) && part.binders()[0].type().is(lang::Kind::Abstract)) {
      const Terms cases = mapped(values_of(part.binders()[0].type()),
                                 [&](const Term& value) { return lang::simplify(part.body_at({value})); });
      return part.is(Op::Forall) ? all_of(cases) : any_of(cases);
    }
    if (!part.is(Op::Chance) && !is_mass(part)) return part;
    const lang::Distribution law = distribution_in(part);
    const lang::Bindings arguments = lang::bind(slice(law.masses->parameters, 0, law.args.size()), law.args);
    return sum(mapped(rows_in(substitute(body_of(*law.masses), arguments)), [&](const lang::Row& row) {
      return apply(Op::If, {spelt_out(event_of(part, row.value)), row.weight, lang::real(0)});
    }));
  });
}

Term as_body(const std::vector<lang::Row>& rows) {
  Term body = lang::nil(lang::Type::tuple({rows.at(0).value.type(), lang::Type::real()}));
  for (auto row = rows.rbegin(); row != rows.rend(); ++row)
    body = apply(Op::Cons, {lang::tuple({row->value, row->weight}), body});
  return body;
}

std::vector<lang::Row> rows_in(Term body) {
  std::vector<lang::Row> rows;
  for (; body.is(Op::Cons); body = Term(body.arg(1))) rows.push_back({body.arg(0).arg(0), body.arg(0).arg(1)});
  return rows;
}

Terms inputs_of(const lang::Coupling& coupling) {
  return joined(coupling.parameters, joined(on_side(coupling.programs.left->inputs, lang::Side::Left),
                                            on_side(coupling.programs.right->inputs, lang::Side::Right)));
}

std::string setting_name(const Term& unknown) {
  return is_mass(unknown) ? to_string(distribution_in(unknown)) : to_string(unknown);
}

}  // namespace couplet::exact
