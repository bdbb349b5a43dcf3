// The claim of a coupling.
#include <fmt/core.h>

#include "couplet/support/collections.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Conclusion;

/// The arguments of `name(...)`, if that is what `expr` is.
std::vector<const Node*> arguments_of(const Node& expr, std::string_view name) {
  const Node* application = expr.find("application");
  if (application == nullptr || application->text != name || application->find("arguments") == nullptr) return {};
  return application->get("arguments").all("expr");
}

/// The event of `Pr[...]`, if that is what `expr` is.
const Node* event_of(const Node& expr) {
  const Node* subscript = expr.find("subscript");
  if (subscript == nullptr || expr.text != "Pr" || expr.children[0].find("application") == nullptr) return nullptr;
  return subscript->find("expr", 1) == nullptr ? subscript->find("expr") : nullptr;
}

/// Gives each of two terms to the side that it reads.
void place_subjects(Conclusion& conclusion, const Terms& terms, const std::vector<const Node*>& nodes) {
  const auto fits = [&](std::size_t i, Side side) { return !mentions_side(terms[i], opposite(side)); };
  for (const Side side : lang::both_sides) {
    if (!fits(0, side) || !fits(1, opposite(side))) continue;
    conclusion.first = side;
    conclusion.subject[side] = terms[0];
    conclusion.subject[opposite(side)] = terms[1];
    return;
  }
  const bool first_is_mixed = !fits(0, Side::Left) && !fits(0, Side::Right);
  throw InputError(nodes[first_is_mixed ? 0 : 1]->span, "side",
                   "a conclusion compares the two programs: one part reads only `{1}`, and the other only `{2}`");
}

void read_values(Conclusion& conclusion, const std::vector<const Node*>& nodes, const Scope& scope) {
  Terms values = unify({infer(*nodes[0], scope), infer(*nodes[1], scope)}, conclusion.span, scope);
  for (Term& value : values) value = widen(value, value.type().settled(), conclusion.span, scope);
  place_subjects(conclusion, values, nodes);
}

bool read_probabilities(Conclusion& conclusion, const Node& expr, const Scope& scope) {
  static const std::map<std::string, Op> relations = {
      {"EQUAL", Op::Equal}, {"AT_MOST", Op::AtMost}, {"AT_LEAST", Op::AtLeast}};
  if (expr.children.size() != 3 || !relations.contains(expr.children[1].kind)) return false;
  const Op relation = relations.at(expr.children[1].kind);
  const Node* bound = event_of(expr.children[2]);
  const auto compared = arguments_of(expr.children[0], "tv");
  if (bound != nullptr && compared.size() == 2 && relation == Op::AtMost) {
    conclusion.kind = Conclusion::Kind::Distance;
    read_values(conclusion, compared, scope);
    conclusion.bound = check(*bound, Type::boolean(), scope);
    if (!mentions_side(conclusion.bound, Side::Right)) return true;
    throw InputError(
        bound->span, "side", "the event that bounds a distance may read the left program only",
        {"its chance is taken over one program; name a left-side event that covers every way to differ"});
  }
  const Node* event = event_of(expr.children[0]);
  if (event == nullptr || bound == nullptr) return false;
  conclusion.kind = Conclusion::Kind::Probability;
  place_subjects(conclusion, {check(*event, Type::boolean(), scope), check(*bound, Type::boolean(), scope)},
                 {event, bound});
  const Op reversed = relation == Op::AtMost ? Op::AtLeast : Op::AtMost;
  conclusion.relation = relation == Op::Equal || conclusion.first == Side::Left ? relation : reversed;
  return true;
}

Conclusion read_conclusion(const Node& node, const Scope& scope) {
  const auto parts = node.all("expr");
  Conclusion conclusion = {
      .span = {parts[0]->span.line, parts[0]->span.column, node.span.end_line, node.span.end_column}};
  if (parts.size() == 2) {
    conclusion.kind = Conclusion::Kind::Dominance;
    read_values(conclusion, parts, scope);
    const Type& type = conclusion.subject.left.type();
    if (!type.is_ordered())
      throw InputError(conclusion.span, "type",
                       fmt::format("`dominates` needs an order, and `{}` has none", to_string(type)));
  } else if (const auto same = arguments_of(*parts[0], "same"); same.size() == 2) {
    read_values(conclusion, same, scope);
  } else if (!read_probabilities(conclusion, *parts[0], scope)) {
    throw InputError(conclusion.span, "syntax", "this is not one of the forms of conclusion",
                     {"write `tv(e{1}, f{2}) <= Pr[B]`, `e{1} dominates f{2}`, `same(e{1}, f{2})`, or `Pr[A] = "
                      "Pr[B]` with `=`, `<=` or `>=`"});
  }
  return conclusion;
}

lang::Via read_via(const Node& node, const lang::Coupling& coupling, const Scope& scope) {
  const Globals& globals = scope.globals;
  if (coupling.via)
    throw InputError(node.span, "duplicate", "a coupling has at most one `via`",
                     {"to go through two programs, chain two couplings"});
  const Node& application = node.get("application");
  const lang::Program* middle = globals.lookup(globals.programs, application.get("name"), "program");
  const auto stage = [&](std::size_t index, const lang::Pair<const lang::Program*>& wanted) {
    const Node& name = node.get("name", index);
    const lang::Coupling* found = globals.lookup(globals.couplings, name, "earlier coupling");
    if (found->programs == wanted) return found;
    throw InputError(
        name.span, "via",
        fmt::format("`{}` relates `{} ~ {}`, but this stage needs `{} ~ {}`", name.text, found->programs.left->name,
                    found->programs.right->name, wanted.left->name, wanted.right->name));
  };
  const Terms arguments = check_arguments(application, middle->inputs, scope);
  return {middle, arguments, stage(0, {coupling.programs.left, middle}),
          stage(1, {middle, coupling.programs.right}), node.span};
}

}  // namespace

std::unique_ptr<lang::Coupling> read_coupling(const Node& node, const Globals& globals, Diagnostics& diagnostics) {
  auto coupling = std::make_unique<lang::Coupling>(
      lang::Coupling{node.get("name").text, node.get("name").span, node.get("END").span});
  View start;
  View finish;
  for (const Side side : lang::both_sides) {
    const lang::Program& program = *(
        coupling->programs[side] = globals.lookup(globals.programs, node.get("name", number_of(side)), "program"));
    start.frames[side] = Frame::of(program, program.inputs, "at the start, where only the inputs have values");
    finish.frames[side] = Frame::of(program, assigned_before(program, nullptr), "at the end of the program");
    finish.frames[side].result = program.result_variable(side);
  }
  const auto clauses = mapped(node.all("clause"), [](const Node* clause) { return clause->children.data(); });
  bool complete = true;
  for (const Node* clause : clauses) {
    const auto formula = [&](const View& view) {
      return lang::Clause{check(clause->get("expr"), Type::boolean(), view.scope(globals)),
                          clause->get("expr").span};
    };
    complete &= attempt(diagnostics, [&] {
      if (clause->is("precondition")) coupling->pre.push_back(formula(start));
      if (clause->is("postcondition")) coupling->ensures.push_back(formula(finish));
      if (clause->is("conclusion"))
        coupling->conclusions.push_back(read_conclusion(*clause, finish.scope(globals)));
      if (clause->is("viaHint")) coupling->via = read_via(*clause, *coupling, start.scope(globals));
    });
  }
  if (!read_hints(clauses, globals, *coupling, diagnostics) || !complete) return nullptr;
  if (coupling->ensures.empty() && coupling->conclusions.empty()) {
    throw InputError(coupling->span, "no-claim", "this coupling claims nothing",
                     {"add an `ensures` or a `conclude`"});
  }
  if (coupling->via && !coupling->hints.empty()) {
    throw InputError(coupling->via->span, "via",
                     "`via` is the whole proof, so the other hints here would not be used",
                     {"give them to the couplings of the two stages"});
  }
  return coupling;
}

}  // namespace couplet::syntax
