// The distributions that are made of others: tables of cells, weightings, and the maximal coupling.
#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

using Shape = Distribution::Kind;

Term index_in_range(const Compound& each) { return between(each.terms[0], each.bound, each.terms[1]); }
Term weight_at(const Compound& weighted, const Term& value) {
  return substitute(weighted.terms[0], {{weighted.bound, value}});
}

}  // namespace

Type Compound::type() const {
  const Type first = parts.at(0).type();
  return kind == Shape::Each ? Type::array(first) : kind == Shape::Maximal ? Type::tuple({first, first}) : first;
}

Compound Compound::at(Bindings values) const {
  const Term renamed = bound ? values[bound] = unique_variable(bound.name(), bound.type()) : Term();
  return {kind, mapped(parts, [&](const Distribution& each) { return each.at(values); }), substitute(terms, values),
          renamed};
}

Term Compound::proper() const {
  const Term first = parts[0].proper();
  if (kind == Shape::Maximal) return all_of({first, parts[1].proper()});
  if (kind == Shape::Each)
    return first.is_true() ? first : binding(Op::Forall, {bound}, {implies(index_in_range(*this), first)});
  return all_of({first, binding(Op::Forall, {bound}, {implies(parts[0].supports(bound), at_least_zero(terms[0]))}),
                 binding(Op::Exists, {bound}, {supports(bound)})});
}

Term Compound::mass(const Term& value) const {
  if (kind == Shape::Maximal) throw IllTyped("the maximal coupling has no formula for its masses");
  if (kind == Shape::Weighted) {
    const auto unscaled = [&](const Term& each) { return times(parts[0].mass(each), weight_at(*this, each)); };
    return apply(Op::Divide, {unscaled(value), binding(Op::Total, {bound}, {unscaled(bound)})});
  }
  const Term cell = parts[0].mass(apply(Op::Select, {value, bound}));
  return apply(Op::If, {supports(value), binding(Op::Product, {bound}, {terms[0], terms[1], cell}), real(0)});
}

Term Compound::supports(const Term& value) const {
  if (kind == Shape::Weighted) return all_of({parts[0].supports(value), positive(weight_at(*this, value))});
  if (kind == Shape::Each) {
    const Term cell = apply(Op::Select, {value, bound});
    const Term is_blank = equal(cell, default_value(cell.type()));
    return binding(Op::Forall, {bound},
                   {apply(Op::If, {index_in_range(*this), parts[0].supports(cell), is_blank})});
  }
  const Terms sides = components(value, 2);
  const auto is_likelier = [&](std::size_t own) {
    return apply(Op::Less, {parts[1 - own].mass(sides[own]), parts[own].mass(sides[own])});
  };
  return all_of({parts[0].supports(sides[0]), parts[1].supports(sides[1]),
                 any_of({equal(sides[0], sides[1]), all_of({is_likelier(0), is_likelier(1)})})});
}

Distribution compounded(const Compound& compound, const Span& span, const std::string& name, Terms parameters) {
  Terms read = compound.terms;
  for (const Distribution& each : compound.parts) append(read, each.args);
  read = name.empty() ? filtered(free_variables(read), [&](const Term& each) { return each != compound.bound; })
                      : parameters;
  for (const Term& each : name.empty() ? read : Terms())
    parameters.push_back(fresh_variable(each.name(), each.type(), parameters));
  const Compound closed = compound.at(lang::bind(read, parameters));
  const Term any = unique_variable("v", closed.type());
  const Term weight = closed.kind == Shape::Maximal ? indicator(closed.supports(any)) : closed.mass(any);
  const Row all = {any, apply(Op::If, {closed.proper(), weight, real(0)}), span};
  return {compound.kind, read,
          std::make_shared<Table>(Table{name, parameters, closed.type(), {all}, span, !name.empty(), closed})};
}

Compound parts_of(const Distribution& compound) {
  return compound.table->compound.at(lang::bind(compound.table->parameters, compound.args));
}

std::vector<std::shared_ptr<const Table>> tables_in(const Distribution& distribution) {
  std::vector<std::shared_ptr<const Table>> tables;
  if (!distribution.table) return tables;
  for (const Distribution& part : distribution.table->compound.parts) append(tables, tables_in(part));
  return joined(tables, {distribution.table});
}

Term distance_between(const Distribution& a, const Distribution& b) {
  const auto smaller = [&](const Term& value) { return apply(Op::Min, {a.mass(value), b.mass(value)}); };
  const Term any = unique_variable("v", a.type());
  Terms values = values_of(a.type());
  for (const Distribution* each : {&a, &b}) {
    if (values.empty() && each->is(Shape::Table)) values = mapped(each->rows(), std::mem_fn(&Row::value));
  }
  Terms shared;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Term is_again =
        any_of(mapped(slice(values, 0, i), [&](const Term& earlier) { return equal(values[i], earlier); }));
    shared.push_back(simplify(apply(Op::If, {is_again, real(0), smaller(values[i])})));
  }
  for (const Distribution* each : {&a, &b}) {
    if (shared.empty() && each->is(Shape::Range))
      shared = {binding(Op::Sum, {any}, joined(each->args, {smaller(any)}))};
    if (shared.empty() && each->is(Shape::Binomial))
      shared = {binding(Op::Sum, {any}, {integer(0), each->args[0], smaller(any)})};
  }
  return minus(real(1), shared.empty() ? binding(Op::Total, {any}, {smaller(any)}) : sum(shared));
}

}  // namespace couplet::lang
