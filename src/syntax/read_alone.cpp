// Terms, types and distributions outside a spec file: in a certificate, or after `--set`.
#include "couplet/syntax/read.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

Globals globals_of(const lang::Spec& spec) {
  Globals globals;
  for (const Type& type : spec.enumerations) globals.add_enumeration(type);
  for (const Type& type : spec.abstract_types) globals.types[type.name()] = type;
  for (const auto& function : spec.functions) globals.add_function(*function);
  return globals;
}

template <class Read>
auto within(const Context& context, Read read) {
  const Globals globals = globals_of(context.spec);
  View view;
  Scope scope = {.globals = globals, .concrete = context.concrete};
  if (context.coupling != nullptr) {
    for (const Side side : lang::both_sides) {
      const lang::Program& program = *context.coupling->programs[side];
      view.frames[side] = Frame::of(program, program.variables, "");
      scope.sides[side] = &view.frames[side];
    }
    if (context.own) scope.own = scope.sides[*context.own];
  }
  for (const Term& local : context.locals) scope.locals.push_back({local.name(), local});
  return read(scope);
}

}  // namespace

Term read_term(const std::string& text, const Context& context, const std::optional<Type>& expected) {
  const Node expr = parse_expression(text);
  return within(context, [&](const Scope& scope) {
    return expected ? check(expr, *expected, scope) : infer_settled(expr, scope);
  });
}

lang::Distribution read_distribution(const std::string& text, const Context& context, const Type& type) {
  const Node node = parse_distribution(text);
  return within(context, [&](const Scope& scope) { return read_distribution(node, type, scope); });
}

Type read_type(const std::string& text, const lang::Spec& spec) {
  return read_type(parse_type(text), globals_of(spec));
}

}  // namespace couplet::syntax
