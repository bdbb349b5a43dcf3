// A coupling or a claim, clause by clause.
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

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
    if (!found->parameters.empty())
      throw InputError(name.span, "via", fmt::format("`{}` has parameters, and a stage takes none", name.text),
                       {"combine the two in a `corollary`"});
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

std::unique_ptr<lang::Coupling> read_coupling(const Node& node, const Globals& outer, const lang::Spec& spec,
                                              Diagnostics& diagnostics) {
  std::optional<Globals> with_parameters;
  const Globals& globals = node.find("parameters") != nullptr ? with_parameters.emplace(outer) : outer;
  auto coupling = std::make_unique<lang::Coupling>(
      lang::Coupling{node.get("name").text, node.get("name").span, node.get("END").span});
  const bool is_claim = node.is("claimDecl");
  View start = {{}, is_claim};
  View finish = start;
  for (const Side side : lang::both_sides) {
    const Node* name = node.find("name", number_of(side));
    coupling->programs[side] =
        name == nullptr ? &lang::no_program() : globals.lookup(globals.programs, *name, "program");
    const lang::Program& program = *coupling->programs[side];
    start.frames[side] = Frame::of(program, program.inputs, "at the start, where only the inputs have values");
    finish.frames[side] = Frame::of(program, assigned_before(program, nullptr), "at the end of the program");
    finish.frames[side].result = program.result_variable(side);
    for (const Term& each : program.hidden) finish.frames[side].hidden.insert(each.name());
    start.frames[side].initial = lang::bind(program.inputs, program.inputs);
  }
  for (const auto& [name, type] : read_parameters(node.find("parameters"), globals)) {
    const auto is_variable = [&, &text = name->text](Side side) {
      return finish.frames[side].declared.contains(text);
    };
    if (globals.is_value(name->text) || name->text == "res" || std::ranges::any_of(lang::both_sides, is_variable))
      throw InputError(name->span, "duplicate",
                       fmt::format("`{}` already names a constant or a variable here", name->text),
                       {"give the parameter another name"});
    with_parameters->parameters.push_back(
        coupling->parameters.emplace_back(lang::variable(name->text, Side::Logical, type)));
  }
  const auto clauses = mapped(node.all("clause"), [](const Node* clause) { return clause->children.data(); });
  bool complete = true;
  for (const Node* clause : clauses) {
    const auto formula = [&](const View& view) {
      return lang::Clause{check(clause->get("expr"), Type::boolean(), view.scope(globals)),
                          clause->get("expr").span};
    };
    complete &= attempt(diagnostics, [&] {
      constexpr std::array relational = {"viaHint", "drawHint", "splitHint", "advanceHint", "nestHint", "pathHint"};
      if (is_claim && contains(relational, clause->kind))
        throw InputError(clause->span, "hint",
                         fmt::format("`{}` relates two programs, and a claim is about one", clause->text));
      if (!coupling->parameters.empty() && (clause->is("viaHint") || clause->is("pathHint")))
        throw InputError(clause->span, "hint",
                         fmt::format("`{}` is for a coupling with no parameters", clause->text),
                         {"declare a `const` instead"});
      if (clause->is("precondition")) coupling->pre.push_back(formula(start));
      if (clause->is("postcondition")) coupling->ensures.push_back(formula(finish));
      if (clause->is("conclusion"))
        coupling->conclusions.push_back(
            read_conclusion(*clause, *coupling, start.scope(globals), finish.scope(globals)));
      if (clause->is("viaHint")) coupling->via = read_via(*clause, *coupling, start.scope(globals));
    });
  }
  if (!is_claim || complete)
    coupling->hints = globals.guide.read_hints(clauses, globals, spec, *coupling, complete, diagnostics);
  if (!coupling->hints || !complete) return nullptr;
  if (coupling->ensures.empty() && coupling->conclusions.empty())
    throw InputError(coupling->span, "no-claim",
                     is_claim ? "this claim states nothing" : "this coupling claims nothing",
                     {"add an `ensures` or a `conclude`"});
  if (coupling->via && !coupling->measures().empty())
    throw InputError(coupling->via->span, "via", "`via` proves no bound by a number",
                     {"couple the two programs directly"});
  return coupling;
}

}  // namespace couplet::syntax
