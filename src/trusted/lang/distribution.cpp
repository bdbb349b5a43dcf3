#include "couplet/trusted/lang/distribution.hpp"

#include "couplet/trusted/lang/averages.hpp"
#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

Type Distribution::type() const {
  if (is(Kind::Unknown)) return masses->parameters.back().type();
  if (table) return table->type;
  return type_of_letter(family_of(*this)->signature.back());
}

Distribution Distribution::on_side(Side side) const {
  return {kind, mapped(args, [&](const Term& arg) { return lang::on_side(arg, side); }), table, masses};
}

Distribution Distribution::at(const Bindings& values) const {
  return {kind, substitute(args, values), table, masses};
}

bool Distribution::is_finite() const {
  if (is(Kind::Maximal) || is_unlisted() || is_infinite()) return false;
  return !is_compound() || table->compound.parts[0].is_finite();
}

std::vector<Row> Distribution::rows() const {
  if (is_infinite() || is_averaged()) throw IllTyped("this distribution has too many values to list");
  if (!table) return mapped(values_of(type()), [&](const Term& value) { return Row{value, mass(value)}; });
  const Bindings actual = lang::bind(table->parameters, args);
  return mapped(table->rows, [&](const Row& row) {
    return Row{substitute(row.value, actual), substitute(row.weight, actual), row.span};
  });
}

Term Distribution::proper() const {
  if (const Family* family = family_of(*this)) return family->proper(args);
  if (is(Kind::Unknown)) return boolean(true);
  if (is_compound()) return parts_of(*this).proper();
  const Terms weights = mapped(rows(), [](const Row& row) { return row.weight; });
  Terms conditions = mapped(weights, [](const Term& weight) { return compare(Op::AtMost, real(0), weight); });
  conditions.push_back(equal(sum(weights), real(1)));
  return all_of(conditions);
}

Term Distribution::mass(const Term& value) const {
  if (const Family* family = family_of(*this)) return family->mass(args, value);
  if (is_compound()) return parts_of(*this).mass(value);
  return is(Kind::Table) ? weight_of(rows(), value) : call(*masses, joined(args, {value}));
}

Term Distribution::supports(const Term& value) const {
  if (is_compound()) return parts_of(*this).supports(value);
  const Family* family = family_of(*this);
  return family != nullptr ? family->supports(args, value) : compare(Op::Less, real(0), mass(value));
}

Term Distribution::size() const { return apply(Op::Add, {apply(Op::Subtract, {args[1], args[0]}), integer(1)}); }

Term Distribution::chance(const Term& sample, const Term& event) const {
  if (is_infinite() || is(Kind::Binomial) || is_averaged()) return mean_of(*this, sample, indicator(event));
  if (is(Kind::Range))
    return apply(Op::Divide, {as_real(binding(Op::Count, {sample}, {args[0], args[1], event})), as_real(size())});
  if (!is_unlisted()) {
    return sum(mapped(rows(), [&](const Row& row) {
      return apply(Op::If, {substitute(event, {{sample, row.value}}), row.weight, real(0)});
    }));
  }
  if (event.is(Op::Equal) && event.arg(0) == sample && !mentions(event.arg(1), sample)) return mass(event.arg(1));
  return binding(Op::Chance, {sample}, {tuple({mass(sample), event})});
}

Distribution distribution_in(const Term& chance) {
  const Term& mass = chance.is(Op::Chance) ? chance.arg(0).arg(0) : chance;
  if (!is_mass(mass)) throw IllTyped("this is no chance");
  return {Distribution::Kind::Unknown, slice(mass.args(), 0, mass.args().size() - 1), {}, &mass.function()};
}

Term event_of(const Term& chance, const Term& sample) {
  if (!chance.is(Op::Chance) && !is_mass(chance)) throw IllTyped("this is no chance");
  return chance.is(Op::Chance) ? chance.body_at({sample}).arg(1) : equal(sample, chance.args().back());
}

Type type_of(const Distributions& group) {
  return Type::tuple(mapped(group, [](const Distribution& each) { return each.type(); }));
}

Term mass(const Distributions& group, const Term& value) {
  const Terms parts = components(value, group.size());
  Term product = group[0].mass(parts[0]);
  for (std::size_t i = 1; i < group.size(); ++i) product = apply(Op::Multiply, {product, group[i].mass(parts[i])});
  return product;
}

Term supports(const Distributions& group, const Term& value) {
  Terms parts = components(value, group.size());
  for (std::size_t i = 0; i < group.size(); ++i) parts[i] = group[i].supports(parts[i]);
  return all_of(parts);
}

Term weight_of(const std::vector<Row>& rows, const Term& value) {
  return sum(mapped(rows, [&](const Row& row) {
    return apply(Op::If, {equal(row.value, value), row.weight, real(0)});
  }));
}

Distribution tabulated(std::vector<Row> rows, const Span& span) {
  Terms cells;
  for (const Row& row : rows) append(cells, {row.value, row.weight});
  const Terms read = free_variables(cells);
  Terms parameters;
  for (const Term& each : read) parameters.push_back(fresh_variable(each.name(), each.type(), parameters));
  const Bindings closing = lang::bind(read, parameters);
  for (Row& row : rows) row = {substitute(row.value, closing), substitute(row.weight, closing), row.span};
  const Type drawn = rows.at(0).value.type();
  return {Distribution::Kind::Table, read, std::make_shared<Table>(Table{"", parameters, drawn, rows, span})};
}

}  // namespace couplet::lang
