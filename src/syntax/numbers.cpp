// Powers, sums, chances and means.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/lang/simplify.hpp"
#include "couplet/lang/sums.hpp"
#include "couplet/support/limits.hpp"

#include "expressions.hpp"

namespace couplet::syntax {

Term read_power(const Node& expr, const Scope& scope) {
  constexpr int most_factors = 4;
  const Node& first = expr.get("expr");
  const Term written = infer(first, scope);
  if (written.type().is(Kind::Bool))
    throw InputError(expr.span, "type", "`^` raises a number to a power", {"exclusive or is written `xor`"});
  const Term base = widen(written, Type::real(), first.span, scope);
  const Term exponent = check(expr.get("expr", 1), Type::integer(), scope);
  if (!exponent.is(Op::Literal)) return lang::apply(Op::Power, {base, exponent});
  if (base.is(Op::Literal)) {
    if (const auto value = lang::raised(base.value(), exponent.value(), limits::number_digits))
      return lang::real(*value);
  }
  if (exponent.value() < 1 || exponent.value() > most_factors) return lang::apply(Op::Power, {base, exponent});
  // Solvers know products, and no powers.
  Term product = base;
  for (int factors = 1; factors < exponent.value(); ++factors) product = lang::apply(Op::Multiply, {product, base});
  return product;
}

Term read_series(const Node& series, const Scope& scope) {
  Terms args =
      mapped(series.get("range").all("expr"), [&](const Node* end) { return check(*end, Type::integer(), scope); });
  Scope inner = scope;
  const Term index = inner.bind(series.get("name"), Type::integer());
  const bool counts = series.text == "count";
  args.push_back(counts ? check(series.get("expr"), Type::boolean(), inner) : number(series.get("expr"), inner));
  return lang::binding(counts ? Op::Count : Op::Sum, {index}, args);
}

Term read_chance(const Node& chance, const Scope& scope) {
  const lang::Distribution law = read_distribution(chance.get("distribution"), std::nullopt, scope);
  Scope inner = scope;
  const Term sample = inner.bind(chance.get("pattern"), law.type());
  const Term event = check(chance.get("expr"), Type::boolean(), inner);
  // The chance of one value is its mass, whichever way round that is written.
  const bool reversed = event.is(Op::Equal) && event.arg(1) == sample;
  const Term value = law.chance(sample, reversed ? equal(sample, event.arg(0)) : event);
  return law.is(lang::Distribution::Kind::Range) || law.is_unlisted() ? value : lang::simplify(value);
}

Term read_quantity(const Node& operand, const Node& subscript, const Scope& scope) {
  const Node* name = operand.find("application");
  if (name == nullptr || name->children.size() != 1 || (name->text != "Pr" && name->text != "E")) return {};
  const auto function = scope.globals.functions.find(name->text);
  const Term own = function != scope.globals.functions.end() ? lang::default_value(function->second->result)
                                                             : scope.find(name->get("name"));
  if (own && (own.type().is(Kind::Array) || scope.quantities == nullptr)) return {};
  if (scope.quantities == nullptr) {
    const auto is_variable = [&](Side side) {
      return scope.sides[side] != nullptr && scope.sides[side]->declared.contains(name->text);
    };
    if (scope.globals.lines.contains(name->text) || std::ranges::any_of(lang::both_sides, is_variable)) return {};
    throw InputError(operand.span, "syntax",
                     fmt::format("`{}[...]` can stand only in a `conclude`, and not inside another", name->text),
                     {"`ensures` and hints speak of single runs; for a chance or a mean, write `conclude`"});
  }
  const Node& inside = subscript.get("expr");
  if (name->text == "Pr" && infer(inside, *scope.at_end).type().is_number())
    throw InputError(inside.span, "type", "`Pr[...]` takes an event, and this is a number",
                     {"compare it, as in `Pr[x > 0]`, or take its mean with `E[...]`"});
  const Term subject =
      name->text == "Pr" ? check(inside, Type::boolean(), *scope.at_end) : number(inside, *scope.at_end);
  const auto known = std::ranges::find(*scope.quantities, subject, &lang::Quantity::subject);
  if (known != scope.quantities->end()) return known->name;
  const Term stands_for =
      lang::unique_variable(fmt::format("{}[{}]", name->text, to_string(subject)), Type::real());
  return scope.quantities->emplace_back(lang::Quantity{stands_for, subject}).name;
}

}  // namespace couplet::syntax
