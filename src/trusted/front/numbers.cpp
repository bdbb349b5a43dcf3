// Powers, sums, chances and means.
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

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
  if (const Node* type = series.find("typeExpr")) {
    if (series.text != "sum") throw InputError(type->span, "syntax", "only `sum` ranges over a whole type");
    Scope inner = scope;
    const Term value = inner.bind(series.get("name"), read_type(*type, scope.globals));
    return lang::binding(Op::Total, {value}, {check(series.get("expr"), Type::real(), inner)});
  }
  Terms args =
      mapped(series.get("range").all("expr"), [&](const Node* end) { return check(*end, Type::integer(), scope); });
  Scope inner = scope;
  const Term index = inner.bind(series.get("name"), Type::integer());
  static const std::map<std::string, Op> words = {
      {"count", Op::Count}, {"sum", Op::Sum}, {"product", Op::Product}, {"least", Op::Least}, {"array", Op::Cells}};
  const Op op = words.at(series.text);
  const Node& body = series.get("expr");
  args.push_back(op == Op::Count || op == Op::Least ? check(body, Type::boolean(), inner)
                 : op == Op::Cells                  ? infer_settled(body, inner)
                                                    : number(body, inner));
  return lang::binding(op, {index}, args);
}

Term read_chance(const Node& chance, const Scope& scope) {
  const lang::Distribution law = read_distribution(chance.get("distribution"), std::nullopt, scope);
  Scope inner = scope;
  const Term sample = inner.bind(chance.get("pattern"), law.type());
  const Term event = check(chance.get("expr"), Type::boolean(), inner);
  // The chance of one value is its mass, whichever way round that is written.
  const bool reversed = event.is(Op::Equal) && event.arg(1) == sample;
  const Term value = law.chance(sample, reversed ? equal(sample, event.arg(0)) : event);
  if (!value)
    throw InputError(
        chance.span, "mean", "this chance has no closed form",
        {law.is_averaged() ? "the event may test the sample for equality, or read a few cells of a table"
         : law.is(lang::Distribution::Kind::Laplace)
             ? "the event may compare the sample with a few integers"
             : "over infinitely many values, the event may compare the sample with small numbers, or test "
               "it for equality"});
  // The closed form takes the masses to sum to 1.
  if ((law.is_infinite() || law.is_compound()) && !lang::simplify(law.proper()).is_true())
    return lang::apply(Op::If, {lang::simplify(law.proper()), lang::simplify(value), lang::real(0)});
  return law.is(lang::Distribution::Kind::Range) || law.is_unlisted() ? value : lang::simplify(value);
}

Term read_variation(const std::vector<const Node*>& laws, const Scope& scope) {
  if (!is_distribution(*laws[0], scope))
    throw InputError(laws[0]->span, "type", "as a number, `tv` is between two distributions",
                     {"for a result, write `conclude tv(e, D) <= b` in a claim"});
  const lang::Distribution first = read_distribution(*laws[0], std::nullopt, scope);
  const lang::Distribution second = read_distribution(*laws[1], first.type(), scope);
  check_drawn_type(second, first.type(), laws[1]->span);
  return distance_between(first, second);
}

Term read_quantity(const Node& operand, const Node& subscript, const Scope& scope) {
  const Node* name = operand.find("application");
  if (name == nullptr || name->children.size() != 1 || (name->text != "Pr" && name->text != "E")) return {};
  Term own = scope.find(name->get("name"));
  if (const auto function = scope.globals.functions.find(name->text);
      !own && function != scope.globals.functions.end())
    own = lang::default_value(function->second->result);
  if (own && (own.type().is(Kind::Array) || scope.quantities == nullptr)) return {};
  const InputError misplaced(
      operand.span, "syntax",
      fmt::format("`{}[...]` can stand only in a `conclude`, and not inside another", name->text),
      {scope.has_runs ? fmt::format("a corollary names the run: write `{}[Program(...) : ...]`", name->text)
                      : "`ensures` and hints speak of single runs; for a chance or a mean, write `conclude`"});
  if (scope.quantities == nullptr) {
    const auto is_variable = [&](Side side) {
      return scope.sides[side] != nullptr && scope.sides[side]->declared.contains(name->text);
    };
    if (scope.globals.lines.contains(name->text) || std::ranges::any_of(lang::both_sides, is_variable)) return {};
    throw InputError(misplaced);
  }
  const Node& inside = subscript.get("expr");
  lang::Bindings stand_ins;
  const Scope at_the_end = scope.at_the_end(stand_ins);
  if (name->text == "Pr" && infer(inside, at_the_end).type().is_number())
    throw InputError(inside.span, "type", "`Pr[...]` takes an event, and this is a number",
                     {"compare it, as in `Pr[x > 0]`, or take its mean with `E[...]`"});
  const Term subject = name->text == "Pr" ? check(inside, Type::boolean(), at_the_end) : number(inside, at_the_end);
  if (lang::involves({subject}, lang::is_quantity)) throw InputError(misplaced);
  const Terms arguments = filtered(free_variables(subject), [&](const Term& each) {
    return each.side() == Side::Logical && !contains(scope.globals.parameters, each);
  });
  const lang::Quantity read =
      lang::quantity_of(subject, name->text + "[" + scope.globals.guide.print(subject) + "]", arguments);
  const auto known = std::ranges::find(*scope.quantities, read.subject, &lang::Quantity::subject);
  const lang::Quantity& quantity = known != scope.quantities->end() ? *known : scope.quantities->emplace_back(read);
  return arguments.empty() ? quantity.name : lang::call(*quantity.function, substitute(arguments, stand_ins));
}

}  // namespace couplet::syntax
