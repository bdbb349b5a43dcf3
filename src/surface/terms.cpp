#include "couplet/surface/terms.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

bool needs_laws(const Terms& formulas) {
  return involves(formulas, [](const Term& each) {
    return has_shape(each) || is_opaque(each) || is_nonlinear(each) || is_symbolic_division(each) ||
           // Z3 can make up such an array, where EasyCrypt's provers cannot.
           (each.is(Op::Exists) && each.binders()[0].type().is(Kind::Array)) ||
           (each.is(Op::Call) && each.function().recurses_on(Kind::Int));
  });
}

Term subject_at(const Term& call) {
  for (const Term& argument : call.args()) {
    if (mentions_side(argument, Side::Left) || mentions_side(argument, Side::Right))
      throw IllTyped("an initial value would pass for a final one");
  }
  return substitute(call.function().measured, lang::bind(call.function().parameters, call.args()));
}

Term formula_in_full(const conclude::Arithmetic& claim) {
  return claim.formula_at(
      mapped(claim.quantities, [](const Quantity& each) { return call(*each.function, each.parameters()); }));
}

Terms initial_terms(const Conclusion& conclusion) {
  if (const auto* law = conclusion.as<conclude::Law>())
    return {law->distribution.proper(), law->distribution.mass(law->outcome)};
  if (const auto* ratio = conclusion.as<conclude::Ratio>())
    return ratio->delta ? Terms{ratio->weight, ratio->delta} : Terms{ratio->weight};
  if (const auto* near = conclusion.as<conclude::Nearness>())
    return {near->distribution.proper(), near->distribution.mass(default_value(near->distribution.type())),
            near->bound};
  return conclusion.is<conclude::Arithmetic>() ? Terms{conclusion.arithmetic().formula}
                                               : mapped(measures_of(conclusion), std::mem_fn(&Measure::bound));
}

Terms assumptions_of(const Spec& spec) {
  return mapped(filtered(spec.facts, std::mem_fn(&Fact::assumed)), std::mem_fn(&Fact::formula));
}

bool involves_series(const Terms& terms) {
  return involves(terms, [](const Term& term) { return has_shape(term) || is_opaque(term); });
}

Term unsealed(const Term& term) {
  return rewrite(term, [](const Term& part) {
    return part.is(Op::Call) && part.function().original != nullptr ? call(*part.function().original, part.args())
                                                                    : part;
  });
}

std::optional<std::vector<Row>> listed_rows(const Distribution& distribution) {
  if (!distribution.is_finite() || distribution.is_averaged() || distribution.is(Distribution::Kind::Binomial))
    return std::nullopt;
  if (distribution.table) return distribution.rows();
  if (!distribution.is(Distribution::Kind::Range))
    return mapped(distribution.rows(), [](const Row& row) { return Row{row.value, simplify(row.weight)}; });
  const Term width = simplify(apply(Op::Subtract, {distribution.args[1], distribution.args[0]}));
  if (!width.is(Op::Literal) || width.value() < 0 || width.value() >= limits::table_rows) return std::nullopt;
  std::vector<Row> rows;
  while (rows.size() <= width.value())
    rows.push_back(
        {simplify(apply(Op::Add, {distribution.args[0], integer(rows.size())})), real(1 / (width.value() + 1))});
  return rows;
}

}  // namespace couplet::lang
