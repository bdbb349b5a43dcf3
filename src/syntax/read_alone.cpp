// Terms, types and distributions outside a spec file: in a certificate, or after `--set`.
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "mistakes.hpp"

namespace couplet::syntax {

struct Vocabulary {
  Globals globals{our_guide()};
  View view;
};

std::shared_ptr<const Vocabulary> vocabulary_of(const lang::Spec& spec, const lang::Coupling* coupling) {
  auto names = std::make_shared<Vocabulary>();
  for (const Type& type : spec.enumerations) names->globals.add_enumeration(type);
  for (const Type& type : spec.abstract_types) names->globals.types[type.name()] = type;
  for (const auto& function : spec.functions) names->globals.add_function(*function);
  for (const auto& table : spec.tables) {
    if (table->declared)
      names->globals.distributions[table->name] = {table->parameters,
                                                   {table->compound.kind, table->parameters, table}};
  }
  if (coupling == nullptr) return names;
  for (const Side side : lang::both_sides)
    names->view.frames[side] = Frame::of(*coupling->programs[side], coupling->programs[side]->variables, "");
  return names;
}

namespace {

Node parse_alone(const std::string& text, Start start) {
  Diagnostics diagnostics;
  const Tokens tokens = tokenize(Source("", text).text(), diagnostics);
  if (!diagnostics.empty()) throw InputError(diagnostics.front());
  if (tokens.empty()) throw InputError({}, "syntax", "expected an expression, but there is nothing");
  auto parsed = parse(tokens, start);
  if (const auto* mismatch = std::get_if<Mismatch>(&parsed)) throw InputError(explain(*mismatch, tokens));
  return std::move(std::get<Node>(parsed).children.front());
}

template <class Read>
auto within(const Context& context, Read read) {
  const auto names = context.vocabulary ? context.vocabulary : vocabulary_of(context.spec, context.coupling);
  Scope scope = {.globals = names->globals, .concrete = context.concrete};
  lang::Pair<Frame> with_results;
  if (context.coupling != nullptr) {
    for (const Side side : lang::both_sides) {
      scope.sides[side] = &names->view.frames[side];
      if (!context.has_results) continue;
      with_results[side] = *scope.sides[side];
      with_results[side].result = on_side(context.coupling->programs[side]->result, side);
      scope.sides[side] = &with_results[side];
    }
    if (context.own) scope.own = scope.sides[*context.own];
  }
  for (const Term& local : context.locals) scope.locals.push_back({local.name(), local});
  return read(scope);
}

}  // namespace

Term read_term(const std::string& text, const Context& context, const std::optional<Type>& expected) {
  const Node expr = parse_alone(text, Start::Expression);
  return within(context, [&](const Scope& scope) {
    return expected ? check(expr, *expected, scope) : infer_settled(expr, scope);
  });
}

lang::Distribution read_distribution(const std::string& text, const Context& context, const Type& type) {
  const Node node = parse_alone(text, Start::Distribution);
  return within(context, [&](const Scope& scope) { return read_distribution(node, type, scope); });
}

Term read_function(const std::string& text, const Context& context, const Type& type) {
  const std::size_t word = text.find("fun");
  const std::size_t arrow = text.find("->");
  if (word >= arrow || arrow == std::string::npos || !trimmed(text.substr(0, word)).empty())
    throw InputError({}, "type", "expected a function, as in `fun j -> j + 1`");
  // It is read as a `let`, which names the parts of a value in the same way.
  const Term parameter = lang::unique_variable("given'", type.parts()[0]);
  Context inside = context;
  inside.locals.push_back(parameter);
  const std::string named =
      "let " + text.substr(word + 3, arrow - word - 3) + " = given' in " + text.substr(arrow + 2);
  return lambda(parameter, read_term(named, inside, type.parts()[1]));
}

Type read_type(const std::string& text, const Context& context) {
  const Node node = parse_alone(text, Start::Type);
  return within(context, [&](const Scope& scope) { return read_type(node, scope.globals); });
}

}  // namespace couplet::syntax
