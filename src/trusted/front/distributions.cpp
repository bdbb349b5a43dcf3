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

Distribution read_named(const Node& application, const Scope& scope) {
  const Globals& globals = scope.globals;
  if (builtin_name(application.text) == "Bern" && !globals.distributions.contains(application.text) &&
      (application.text == "Bern" || !globals.types.contains(application.text))) {
    return {Distribution::Kind::Bernoulli, check_arguments(application, {lang::real(0)}, scope)};
  }
  for (const auto& [name, kind] :
       {std::pair{"Geometric", Distribution::Kind::Geometric}, {"Poisson", Distribution::Kind::Poisson}}) {
    if (builtin_name(application.text) == name && !globals.distributions.contains(application.text) &&
        !globals.types.contains(application.text))
      return {kind, check_arguments(application, {lang::real(0)}, scope)};
  }
  if (!globals.distributions.contains(application.text)) {
    if (globals.types.contains(application.text))
      return uniform_on(globals.types.at(application.text), application, scope);
    globals.unknown(application.get("name"), "distribution",
                    joined({"Bern", "Geometric", "Poisson"}, Globals::keys_of(globals.distributions)));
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
  if (form.is("range"))
    return {Distribution::Kind::Range,
            mapped(form.all("expr"), [&](const Node* end) { return check(*end, Type::integer(), scope); })};
  if (form.get("INTEGER").text != "0" || form.get("INTEGER", 1).text != "1")
    throw InputError(form.span, "syntax", "a fair coin is written `{0,1}`",
                     {"for a uniform integer, write `[a..b]`"});
  return {};
}

void check_drawn_type(const Distribution& law, const Type& type, const Span& span) {
  if (law.type() == type) return;
  throw InputError(
      span, "type",
      fmt::format("this draws `{}`, but the value has type `{}`", to_string(law.type()), to_string(type)));
}

}  // namespace couplet::syntax
