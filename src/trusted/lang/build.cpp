// Shorthands that build terms.
#include "nameless.hpp"

namespace couplet::lang {
namespace {

Term connect(Op op, Terms formulas, bool neutral) {
  Terms parts;
  for (Term& formula : formulas) {
    if (formula.is(op)) {
      append(parts, formula.args());
    } else if (!(neutral ? formula.is_true() : formula.is_false())) {
      parts.push_back(std::move(formula));
    }
  }
  if (parts.empty()) return boolean(neutral);
  return parts.size() == 1 ? parts[0] : apply(op, std::move(parts));
}

}  // namespace

Term literal(Rational value, Type type) {
  value.canonicalize();
  const std::size_t values = type.is(Kind::Bool) ? 2 : type.members().size();
  const bool is_numbered = type.is(Kind::Int) || type.is(Kind::Abstract) || (value >= 0 && value < values);
  if (!type.is(Kind::Real) && (value.get_den() != 1 || !is_numbered)) throw IllTyped("a type has no such value");
  return Nameless::make({.op = Op::Literal, .type = std::move(type), .value = std::move(value)});
}

Term boolean(bool value) { return literal(value ? 1 : 0, Type::boolean()); }
Term integer(const Rational& value) { return literal(value, Type::integer()); }
Term real(const Rational& value) { return literal(value, Type::real()); }

Term variable(std::string name, Side side, Type type) {
  return Nameless::make({.op = Op::Variable, .type = std::move(type), .name = std::move(name), .side = side});
}

Term nil(Type element) { return Nameless::make({.op = Op::Nil, .type = Type::list(std::move(element))}); }

Term member(Term number, Type abstract) {
  if (number.is(Op::Literal)) return literal(number.value(), std::move(abstract));
  return Nameless::make({.op = Op::Member, .type = std::move(abstract), .args = {std::move(number)}});
}

Term call(const Function& function, Terms args) {
  return Nameless::make({.op = Op::Call, .args = std::move(args), .name = function.name, .function = &function});
}

Term apply(Op op, Terms args) { return Nameless::make({.op = op, .args = std::move(args)}); }

Term project(Term tuple, std::size_t index) {
  return Nameless::make({.op = Op::Project, .args = {std::move(tuple)}, .index = index});
}

Term tuple(Terms parts) { return parts.size() == 1 ? parts[0] : apply(Op::Tuple, std::move(parts)); }

Terms components(const Term& whole, std::size_t count) {
  if (count == 1) return {whole};
  if (count > 1 && whole.type().parts().size() != count) throw IllTyped("a tuple has another number of parts");
  if (whole.is(Op::Tuple)) return whole.args();
  Terms parts;
  for (std::size_t i = 0; i < count; ++i) parts.push_back(project(whole, i));
  return parts;
}

Term all_of(Terms formulas) { return connect(Op::And, std::move(formulas), true); }
Term any_of(Terms formulas) { return connect(Op::Or, std::move(formulas), false); }

Term negation(const Term& formula) {
  if (formula.is(Op::Not)) return formula.arg(0);
  if (formula.is(Op::Equal)) return apply(Op::Unequal, formula.args());
  if (formula.is(Op::Unequal)) return apply(Op::Equal, formula.args());
  return apply(Op::Not, {formula});
}

Term implies(const Term& premise, Term conclusion) {
  return premise.is_true() ? conclusion : apply(Op::Implies, {premise, std::move(conclusion)});
}

Term equal(Term a, Term b) { return apply(Op::Equal, {std::move(a), std::move(b)}); }

Term compare(Op op, const Term& a, const Term& b) {
  if (a.type().is_number() || op == Op::Equal || op == Op::Unequal) return apply(op, {a, b});
  return apply(op, {apply(Op::Rank, {a}), apply(Op::Rank, {b})});
}

Term between(const Term& low, const Term& middle, const Term& high) {
  return all_of({compare(Op::AtMost, low, middle), compare(Op::AtMost, middle, high)});
}

Term sum(const Terms& reals) {
  Term total;
  for (const Term& each : reals) total = total ? apply(Op::Add, {total, each}) : each;
  return total ? total : real(0);
}

Term as_real(const Term& number) {
  if (number.type().is(Kind::Real)) return number;
  return number.is(Op::Literal) ? real(number.value()) : apply(Op::ToReal, {number});
}

Term indicator(const Term& formula) { return apply(Op::If, {formula, real(1), real(0)}); }

Terms values_of(const Type& type) {
  Terms values;
  while (values.size() < (type.is(Kind::Bool) ? 2 : type.members().size()))
    values.push_back(literal(values.size(), type));
  return values;
}

bool is_comparison(Op op) { return op >= Op::Equal && op <= Op::AtLeast; }

bool is_symbolic_division(const Term& term) {
  return (term.is(Op::Div) || term.is(Op::Mod)) && (!term.arg(1).is(Op::Literal) || term.arg(1).is_number(0));
}

Term default_value(const Type& type) {
  switch (type.kind()) {
    case Kind::Tuple: return tuple(mapped(type.parts(), default_value));
    case Kind::List: return nil(type.element());
    case Kind::Array: return apply(Op::Fill, {default_value(type.element())});
    case Kind::Function: return lambda(unique_variable("x", type.parts()[0]), default_value(type.parts()[1]));
    default: return literal(0, type);
  }
}

}  // namespace couplet::lang
