#include "couplet/trusted/front/expressions.hpp"

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::syntax {
namespace {

using lang::apply;

const std::map<std::string, Op> operators = {
    {"TIMES", Op::Multiply},   {"SLASH", Op::Divide},   {"DIV", Op::Div},        {"MOD", Op::Mod},
    {"PLUS", Op::Add},         {"MINUS", Op::Subtract}, {"CONS", Op::Cons},      {"EQUAL", Op::Equal},
    {"UNEQUAL", Op::Unequal},  {"LESS", Op::Less},      {"AT_MOST", Op::AtMost}, {"GREATER", Op::Greater},
    {"AT_LEAST", Op::AtLeast}, {"AND", Op::And},        {"OR", Op::Or},          {"XOR", Op::Xor},
    {"IMPLIES", Op::Implies},  {"IFF", Op::Iff},
};

std::optional<Op> infix_of(const Node& expr) {
  if (expr.children.size() != 3 || !operators.contains(expr.children[1].kind)) return std::nullopt;
  return operators.at(expr.children[1].kind);
}

Term expect(Term term, bool fits, const std::string& what, const Span& span) {
  if (fits) return term;
  throw InputError(span, "type",
                   fmt::format("expected {} here, but this has type `{}`", what, to_string(term.type())));
}

/// Arithmetic on literals is done at once, so that `1/4` and `-1` are literals too.
Term arithmetic(Op op, const Terms& args) {
  const Term term = apply(op, args);
  const auto small = [](const Term& arg) {
    return arg.is(Op::Literal) && arg.value().get_str().size() < limits::number_digits;
  };
  return std::ranges::all_of(args, small) ? lang::simplify(term) : term;
}

Term comparison(Op op, const Terms& operands, const Span& span, const Scope& scope) {
  Terms sides = unify(operands, span, scope);
  for (Term& side : sides) side = scope.provisional ? side : widen(side, side.type().settled(), span, scope);
  expect(sides[0], op == Op::Equal || op == Op::Unequal || sides[0].type().is_ordered(),
         "values that have an order", span);
  return lang::compare(op, sides[0], sides[1]);
}

/// `a <= b < c` arrives as `(a <= b) < c`, and means `a <= b and b < c`. Returns the last operand.
Term comparison_chain(const Node& expr, const Scope& scope, Terms& links) {
  const std::optional<Op> op = infix_of(expr);
  if (!op || !lang::is_comparison(*op)) return infer(expr, scope);
  if (const Node* distance = expr.children[0].find("distance"); distance != nullptr && *op == Op::AtMost) {
    Term bound = check(expr.children[2], Type::real(), scope);
    links.push_back(read_distance(*distance, bound, scope));
    return bound;
  }
  const Term left = comparison_chain(expr.children[0], scope, links);
  Term right = infer(expr.children[2], scope);
  links.push_back(comparison(*op, {left, right}, expr.span, scope));
  return right;
}

Term cons(const Term& head, const Term& tail, const Span& span, const Scope& scope) {
  expect(tail, tail.type().is(Kind::List), "a list after `::`", span);
  const Terms lists = unify({apply(Op::Cons, {head, lang::nil(head.type())}), tail}, span, scope);
  return apply(Op::Cons, {lists[0].arg(0), lists[1]});
}

Term store(const Term& array, const Term& index, const Term& value, const Span& span, const Scope& scope) {
  const Terms arrays = unify({array, apply(Op::Fill, {value})}, span, scope);
  return apply(Op::Store, {arrays[0], index, arrays[1].arg(0)});
}

Term infix(Op op, const Node& expr, const Scope& scope) {
  const Node& left = expr.children[0];
  const Node& right = expr.children[2];
  const auto both = [&](const Type& type) { return Terms{check(left, type, scope), check(right, type, scope)}; };
  switch (op) {
    case Op::And: return lang::all_of(both(Type::boolean()));
    case Op::Or: return lang::any_of(both(Type::boolean()));
    case Op::Xor:
    case Op::Implies:
    case Op::Iff: return apply(op, both(Type::boolean()));
    case Op::Divide: return arithmetic(op, both(Type::real()));
    case Op::Div:
    case Op::Mod: return arithmetic(op, both(Type::integer()));
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply: return arithmetic(op, unify({number(left, scope), number(right, scope)}, expr.span, scope));
    case Op::Cons: {
      const Term head = infer(left, scope);
      return cons(head, infer(right, scope), expr.span, scope);
    }
    default: break;
  }
  Terms links;
  comparison_chain(expr, scope, links);
  return lang::all_of(links);
}

Term constant(const Node& token) {
  if (token.is("TRUE_WORD") || token.is("FALSE_WORD")) return lang::boolean(token.is("TRUE_WORD"));
  if (token.is("INTEGER")) return lang::integer(lang::Rational(token.text, 10));
  const std::size_t places = token.text.size() - token.text.find('.') - 1;
  return lang::real(lang::Rational(replaced(token.text, ".", "") + "/1" + std::string(places, '0'), 10));
}

std::vector<const Node*> argument_nodes(const Node& application, std::size_t count) {
  const Node* arguments = application.find("arguments");
  auto nodes = arguments == nullptr ? std::vector<const Node*>() : arguments->all("expr");
  if (nodes.size() == count) return nodes;
  throw InputError(
      application.span, "type",
      fmt::format("`{}` takes {}, but here it has {}", application.text, counted(count, "argument"), nodes.size()),
      count == 0 ? std::vector{fmt::format("a product is written `{} * (...)`", application.text)}
                 : std::vector<std::string>());
}

/// `old(e)`, where `e` reads inputs.
Term initial_value(const Node& application, const Scope& scope) {
  Scope then = scope;
  then.old = application.span;
  return infer(*argument_nodes(application, 1)[0], then);
}

Term builtin(const Node& application, const Scope& scope) {
  const std::string name = builtin_name(application.text);
  if (name == "min" || name == "max") {
    const auto nodes = argument_nodes(application, 2);
    const Terms args = unify({infer(*nodes[0], scope), infer(*nodes[1], scope)}, application.span, scope);
    if (args[0].type().is_number()) return apply(name == "min" ? Op::Min : Op::Max, args);
    return apply(Op::If, {comparison(name == "min" ? Op::AtMost : Op::AtLeast, args, application.span, scope),
                          args[0], args[1]});
  }
  for (const lang::Operator& each : lang::operators()) {
    if (!each.is_called || !each.is_opaque || each.name != name) continue;
    Terms args;
    for (const Node* node : argument_nodes(application, each.signature.size() - 1))
      args.push_back(check(*node, lang::type_of_letter(each.signature[args.size()]), scope));
    // A number such as `factorial(5)` is a literal too.
    const bool is_closed = each.gives_way && each.value != nullptr &&
                           std::ranges::all_of(args, [](const Term& arg) { return arg.is(Op::Literal); });
    const auto value = is_closed ? each.value(args.front().value(), args.back().value()) : std::nullopt;
    const Term term = apply(each.op, args);
    return value && value->get_str().size() < limits::number_digits ? lang::literal(*value, term.type()) : term;
  }
  if ((name == "count" || name == "sum" || name == "product") && !scope.globals.lines.contains(name))
    throw InputError(application.span, "syntax", fmt::format("`{}` needs an index and its range", name),
                     {fmt::format("write `{}(j in [a..b], ...)`", name)});
  if (application.text == "old") return initial_value(application, scope);
  if (name == "abs") return apply(Op::Abs, {number(*argument_nodes(application, 1)[0], scope)});
  if (name == "array") return apply(Op::Fill, {infer(*argument_nodes(application, 1)[0], scope)});
  if (name != "length") scope.unknown_value(application.get("name"));
  const Term list = infer_settled(*argument_nodes(application, 1)[0], scope);
  return apply(Op::Length, {expect(list, list.type().is(Kind::List), "a list", application.span)});
}

Term application(const Node& node, const Scope& scope) {
  const Node& name = node.get("name");
  const bool called = node.find("arguments") != nullptr;
  if (const Term function = scope.find_function(name)) {
    const Type& domain = function.type().parts()[0];
    const std::size_t count = called && domain.is(Kind::Tuple) && node.get("arguments").find("expr", 1) != nullptr
                                  ? domain.parts().size()
                                  : 1;
    const Terms parameters = components(lang::unique_variable("x", domain), count);
    return lang::applied(function, lang::tuple(check_arguments(node, parameters, scope)));
  }
  if (!called) {
    if (Term found = scope.find(name)) return found;
  }
  const auto function = scope.globals.functions.find(name.text);
  if (function != scope.globals.functions.end())
    return lang::call(*function->second, check_arguments(node, function->second->parameters, scope));
  // `Up()`, like `n()`, reaches past a variable of that name.
  if (const auto member = scope.globals.members.find(name.text);
      member != scope.globals.members.end() && called && node.get("arguments").find("expr") == nullptr)
    return member->second;
  if (scope.globals.distributions.contains(name.text) || name.text == "Bern")
    throw InputError(node.span, "type", fmt::format("`{}` is a distribution, not a value", name.text),
                     {"draw from it with `~~`, not `:=`"});
  static const std::vector<std::string> builtins = joined(lang::builtin_names(), {"old"});
  static const std::vector<std::string> over_programs = joined(lang::builtin_names(true), {"old"});
  if (scope.globals.programs.contains(name.text) && called && !contains(over_programs, builtin_name(name.text)))
    throw InputError(node.span, "type",
                     fmt::format("`{}` is a program, so a call of it is a statement of its own", name.text),
                     {fmt::format("write `x := {}(...)`, and then use `x`", name.text)});
  if (!called) scope.unknown_value(name);
  if (!contains(builtins, builtin_name(name.text)) && scope.find(name))
    throw InputError(node.span, "type", fmt::format("`{}` is not a function", name.text),
                     {"a cell of an array is written `a[i]`, and a product `a * (b)`"});
  return builtin(node, scope);
}

Term array_literal(const Node& node, const Scope& scope) {
  const auto rows = node.all("row");
  if (rows.size() > limits::table_rows)
    throw InputError(node.span, "limit",
                     fmt::format("this has more cells than the limit of {}", limits::table_rows));
  const Terms values = unify(
      mapped(rows, [&](const Node* row) { return infer_settled(row->get("expr", 1), scope); }), node.span, scope);
  if (!values.empty() && values[0].type().mentions(Kind::Abstract))
    throw InputError(node.span, "type", "an abstract type has no zero for the other cells",
                     {"write `array(v)[1 := w]`"});
  Term array = apply(Op::Fill, {lang::default_value(values.empty() ? Type::integer() : values[0].type())});
  for (std::size_t i = 0; i < rows.size(); ++i)
    array = apply(Op::Store, {array, check(rows[i]->get("expr"), Type::integer(), scope), values[i]});
  return array;
}

void refuse_sides(const Node& node, const Scope& scope) {
  if (!scope.sideless) return;
  throw InputError(node.span, "side", "a claim is about one program, so its variables have no side",
                   {"write the bare name; to compare two programs, state a `coupling`"});
}

Term primary(const Node& node, const Scope& scope) {
  if (const auto laws = variation_in(node, scope); !laws.empty()) return read_variation(laws, scope);
  if (node.is("application")) return application(node, scope);
  if (node.is("range") || node.is("coin") || node.is("weights") || node.is("cells") || node.is("weighting"))
    throw InputError(node.span, "type", "this is a distribution, not a value");
  if (node.is("constant")) return constant(node.children[0]);
  if (node.is("matching")) return read_match(node, scope);
  if (node.is("series")) return read_series(node, scope);
  if (node.is("chance")) return read_chance(node, scope);
  if (node.is("measure")) return read_measure(node, scope);
  if (node.is("distance"))
    throw InputError(node.span, "type", "between two runs, `tv` stands only on the left of `<=`",
                     {"write `tv(...) <= b`"});
  if (node.is("arrayLiteral")) return array_literal(node, scope);
  if (node.is("agreement")) {
    refuse_sides(node, scope);
    return lang::all_of(mapped(node.all("name"), [&](const Node* name) {
      return comparison(Op::Equal, {scope.variable_on(Side::Left, *name), scope.variable_on(Side::Right, *name)},
                        name->span, scope);
    }));
  }
  if (const Node* written = node.find("typeExpr")) {
    const Type type = read_type(*written, scope.globals);
    const Node& inside = node.get("expr");
    const bool is_witness = type.is(Kind::Abstract) && inside.children[0].is("application") &&
                            builtin_name(inside.text) == "witness" && !scope.globals.is_value(inside.text) &&
                            !scope.find(inside);
    return is_witness ? lang::default_value(type) : check(inside, type, scope);
  }
  const Terms parts = mapped(node.all("expr"), [&](const Node* part) { return infer(*part, scope); });
  if (node.is("parenthesised")) return lang::tuple(parts);
  if (parts.size() > limits::table_rows)
    throw InputError(node.span, "limit",
                     fmt::format("this has more items than the limit of {}", limits::table_rows));
  Term list = lang::nil(Type());
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) list = cons(*part, list, node.span, scope);
  return list;
}

Term tagged(const Node& operand, const Node& tag, const Scope& scope) {
  refuse_sides(tag, scope);
  const Side side = read_side(tag);
  const Node& inner = operand.children[0];
  const bool bare_name = operand.children.size() == 1 && inner.is("application") && inner.children.size() == 1;
  if (bare_name || scope.sides[side] == nullptr) return scope.variable_on(side, inner);
  Scope within = scope;
  within.tagged = side;
  return infer(operand, within);
}

Term postfix(const Node& operand, const Node& suffix, const Scope& scope) {
  if (suffix.is("sideTag")) return tagged(operand, suffix, scope);
  if (suffix.is("PROJECTION")) {
    const Term whole = infer_settled(operand, scope);
    expect(whole, whole.type().is(Kind::Tuple), "a tuple", operand.span);
    const mpz_class index(suffix.text.substr(1), 10);
    if (index >= 1 && index <= whole.type().parts().size()) return lang::project(whole, index.get_ui() - 1);
    throw InputError(suffix.span, "type",
                     fmt::format("the parts of this tuple are `.1` to `.{}`", whole.type().parts().size()));
  }
  const Node* update = suffix.find("expr", 1);
  if (Term quantity = update == nullptr ? read_quantity(operand, suffix, scope) : Term()) return quantity;
  const Term array = update != nullptr ? infer(operand, scope) : infer_settled(operand, scope);
  expect(array, array.type().is(Kind::Array), "an array", operand.span);
  const Term index = check(suffix.get("expr"), Type::integer(), scope);
  return update != nullptr ? store(array, index, infer(*update, scope), suffix.span, scope)
                           : apply(Op::Select, {array, index});
}

Term infer_unlimited(const Node& expr, const Scope& scope) {
  const Node& first = expr.children[0];
  if (expr.children.size() == 1) return primary(first, scope);
  if (first.is("MINUS")) return arithmetic(Op::Negative, {number(expr.children[1], scope)});
  if (first.is("NOT")) return apply(Op::Not, {check(expr.children[1], Type::boolean(), scope)});
  if (first.is("LET")) return read_let(expr, scope);
  if (first.is("FORALL") || first.is("EXISTS")) return read_quantifier(expr, scope);
  if (expr.children.size() == 2) return postfix(first, expr.children[1], scope);
  if (expr.children[1].is("CARET")) return read_power(expr, scope);
  if (const std::optional<Op> op = infix_of(expr)) return infix(*op, expr, scope);
  const Term condition = check(expr.get("expr"), Type::boolean(), scope);
  const Terms branches =
      unify({infer(expr.get("expr", 1), scope), infer(expr.get("expr", 2), scope)}, expr.span, scope);
  return apply(Op::If, {condition, branches[0], branches[1]});
}

}  // namespace

Term number(const Node& expr, const Scope& scope) {
  const Term term = infer(expr, scope);
  return term.type().is(Kind::Bool) ? widen(term, Type::integer(), expr.span, scope)
                                    : expect(term, term.type().is_number(), "a number", expr.span);
}

Term infer(const Node& expr, const Scope& scope) {
  Term term = infer_unlimited(expr, scope);
  if (term.type().size() > limits::type_size)
    throw InputError(expr.span, "limit",
                     fmt::format("the type of this has more parts than the limit of {}", limits::type_size));
  if (term.size() > limits::expanded_terms || term.depth() > 2 * limits::expression_depth)
    throw InputError(expr.span, "limit", "written out in full, this is larger than the limit for one expression");
  return scope.concrete && term.type().is(Kind::Abstract) ? apply(Op::Rank, {term}) : term;
}

Terms check_arguments(const Node& application, const Terms& parameters, const Scope& scope) {
  const auto nodes = argument_nodes(application, parameters.size());
  Terms args;
  for (std::size_t i = 0; i < nodes.size(); ++i) args.push_back(check(*nodes[i], parameters[i].type(), scope));
  return args;
}

}  // namespace couplet::syntax
