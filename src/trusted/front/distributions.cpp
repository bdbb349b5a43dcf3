// What follows `~~`.
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Distribution;

Distribution uniform_on(const Type& type, const Node& application, const Scope& scope) {
  check_arguments(application, {}, scope);
  const Terms values = values_of(type);
  if (values.empty())
    throw InputError(
        application.span, "type", fmt::format("`{}` is a type with no uniform distribution", application.text),
        {fmt::format("declare one with `dist d : {}`, or draw from a range or a table", application.text)});
  if (type.is(Kind::Bool)) return {};
  const auto rows = mapped(values, [&](const Term& value) {
    return lang::Row{value, lang::real(lang::Rational(1, values.size())), application.span};
  });
  return scope.globals.uniform->try_emplace(type.name(), tabulated(rows, application.span)).first->second;
}

/// Null if the spec has that name for something of its own.
const lang::Family* family_named(const std::string& name, const Globals& globals) {
  static const std::map<std::string, Distribution::Kind> kinds = {{"Geometric", Distribution::Kind::Geometric},
                                                                  {"Poisson", Distribution::Kind::Poisson},
                                                                  {"Laplace", Distribution::Kind::Laplace},
                                                                  {"Binomial", Distribution::Kind::Binomial},
                                                                  {"Permutation", Distribution::Kind::Permutation}};
  const auto found = kinds.find(builtin_name(name));
  const bool is_free = !globals.distributions.contains(name) && !globals.types.contains(name);
  return found != kinds.end() && is_free ? lang::family_of({found->second}) : nullptr;
}

Distribution read_cells(const Node& node, const std::optional<Type>& type, const Scope& scope) {
  const Terms ends =
      mapped(node.get("range").all("expr"), [&](const Node* end) { return check(*end, Type::integer(), scope); });
  Scope inner = scope;
  const Term index = inner.bind(node.get("name"), Type::integer());
  const auto cell = type && type->is(Kind::Array) ? std::optional(type->element()) : std::nullopt;
  return lang::compounded(
      {Distribution::Kind::Each, {read_distribution(node.get("distribution"), cell, inner)}, ends, index},
      node.span);
}

Distribution read_weighting(const Node& node, const std::optional<Type>& type, const Scope& scope) {
  const Distribution base = read_distribution(node.get("distribution"), type, scope);
  if (!base.is_finite())
    throw InputError(node.get("distribution").span, "type",
                     "only a distribution with finitely many values can be weighted");
  Scope inner = scope;
  const Term value = inner.bind(node.get("name"), base.type());
  return lang::compounded(
      {Distribution::Kind::Weighted, {base}, {check(node.get("expr"), Type::real(), inner)}, value}, node.span);
}

Distribution read_named(const Node& application, const Scope& scope) {
  const Globals& globals = scope.globals;
  if (builtin_name(application.text) == "Bern" && !globals.distributions.contains(application.text) &&
      (application.text == "Bern" || !globals.types.contains(application.text))) {
    return {Distribution::Kind::Bernoulli, check_arguments(application, {lang::real(0)}, scope)};
  }
  if (const lang::Family* family = family_named(application.text, globals)) {
    const std::string_view letters = family->signature.substr(0, family->signature.size() - 1);
    const Terms parameters =
        mapped(letters, [](char each) { return lang::default_value(lang::type_of_letter(each)); });
    return {family->kind, check_arguments(application, parameters, scope)};
  }
  if (!globals.distributions.contains(application.text)) {
    if (globals.types.contains(application.text))
      return uniform_on(globals.types.at(application.text), application, scope);
    globals.unknown(application.get("name"), "distribution",
                    joined({"Bern", "Geometric", "Poisson", "Binomial", "Permutation", "Laplace"},
                           Globals::keys_of(globals.distributions)));
  }
  const NamedDistribution& named = globals.distributions.at(application.text);
  Distribution distribution = named.distribution;
  distribution.args = substitute(
      distribution.args, lang::bind(named.parameters, check_arguments(application, named.parameters, scope)));
  return distribution;
}

}  // namespace

std::vector<lang::Row> read_rows(const Node& weights, const std::optional<Type>& type, const Scope& scope) {
  const auto nodes = weights.all("row");
  if (nodes.size() > limits::table_rows)
    throw InputError(weights.span, "limit",
                     fmt::format("this table has {} rows, and the limit is {}", nodes.size(), limits::table_rows));
  const auto value_of = [&](const Node* row) {
    return type ? check(row->get("expr"), *type, scope) : infer(row->get("expr"), scope);
  };
  const Terms values = unify(mapped(nodes, value_of), weights.span, scope);
  std::vector<lang::Row> rows;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Term value = widen(values[i], values[i].type().settled(), nodes[i]->span, scope);
    rows.push_back({value, check(nodes[i]->get("expr", 1), Type::real(), scope), nodes[i]->span});
  }
  return rows;
}

Distribution read_distribution(const Node& node, const std::optional<Type>& type, const Scope& scope) {
  const Node& form = node.children[0];
  if (form.is("weights")) return tabulated(read_rows(form, type, scope), form.span);
  if (form.is("application")) return read_named(form, scope);
  if (form.is("cells")) return read_cells(form, type, scope);
  if (form.is("weighting")) return read_weighting(form, type, scope);
  if (form.is("range"))
    return {Distribution::Kind::Range,
            mapped(form.all("expr"), [&](const Node* end) { return check(*end, Type::integer(), scope); })};
  if (form.get("INTEGER").text != "0" || form.get("INTEGER", 1).text != "1")
    throw InputError(form.span, "syntax", "a fair coin is written `{0,1}`",
                     {"for a uniform integer, write `[a..b]`"});
  return {};
}

bool is_distribution(const Node& node, const Scope& scope) {
  const Node& form = node.children[0];
  if (node.children.size() != 1 || !form.is("application")) return node.is("distribution");
  const Globals& globals = scope.globals;
  const auto is_variable = [&](const Frame* frame) {
    return frame != nullptr && frame->declared.contains(form.text);
  };
  const bool is_value = globals.is_value(form.text) || form.text == "res" || is_variable(scope.own) ||
                        is_variable(scope.sides.left) || is_variable(scope.sides.right) ||
                        contains(mapped(scope.locals, std::mem_fn(&Scope::Local::name)), form.text);
  return !is_value && (globals.distributions.contains(form.text) || globals.types.contains(form.text) ||
                       builtin_name(form.text) == "Bern" || family_named(form.text, globals) != nullptr);
}

std::vector<const Node*> variation_in(const Node& operand, const Scope& scope) {
  if (operand.is("variation")) return {&operand.children[2], &operand.children[4]};
  const Node* arguments = operand.is("application") && operand.text == "tv" ? operand.find("arguments") : nullptr;
  if (arguments == nullptr || scope.globals.is_value("tv") || scope.find_function(operand.get("name"))) return {};
  const auto both = arguments->all("expr");
  return both.size() == 2 && is_distribution(*both[1], scope) ? both : std::vector<const Node*>();
}

void check_drawn_type(const Distribution& law, const Type& type, const Span& span) {
  if (law.type() == type) return;
  throw InputError(
      span, "type",
      fmt::format("this draws `{}`, but the value has type `{}`", to_string(law.type()), to_string(type)));
}

}  // namespace couplet::syntax
