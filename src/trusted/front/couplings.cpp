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
  if (node.find("BY") == nullptr)
    throw InputError(node.span, "via", "in a coupling, `via` names a program and two stages",
                     {"write `via Middle(...) by first, second`"});
  const Node& application = node.get("application");
  const lang::Program* middle = globals.lookup(globals.programs, application.get("name"), "program");
  const auto stage = [&](std::size_t index, const lang::Pair<const lang::Program*>& wanted) {
    const Node& name = node.get("name", index);
    const lang::Coupling* found = globals.lookup(globals.couplings, name, "earlier coupling");
    if (!found->parameters.empty())
      throw InputError(name.span, "via", fmt::format("`{}` has parameters, and a stage takes none", name.text),
                       {"combine the two in a `corollary`"});
    if (found->ratio() != nullptr)
      throw InputError(name.span, "via",
                       fmt::format("`{}` is an approximate coupling, and a stage is exact", name.text),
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

/// `requires x ~~ D`. The claim is then about a program that makes this draw first.
void draw_input(const Node& node, lang::Coupling& claim, View start, const Globals& globals) {
  if (!claim.is_claim())
    throw InputError(node.span, "syntax", "only a `claim` can draw an input",
                     {"a coupling holds for all inputs that meet its `requires`"});
  if (claim.started)
    throw InputError(node.span, "duplicate", "a claim draws at most one input", {"make one input of a tuple"});
  const Term input = move_side(infer_settled(node.get("expr"), start.scope(globals)), Side::Left, Side::Own);
  Terms others = claim.programs.left->inputs;
  if (std::erase(others, input) == 0)
    throw InputError(node.get("expr").span, "type", "only an input of the program can be drawn");
  start.frames.left.assigned.erase(input.name());
  start.frames.left.place = "in its own distribution";
  lang::Distribution law = read_distribution(node.get("distribution"), input.type(), start.scope(globals));
  check_drawn_type(law, input.type(), node.get("distribution").span);
  law.args = mapped(law.args, [](const Term& each) { return move_side(each, Side::Left, Side::Own); });
  if (!reads_only(lang::tuple(joined(law.args, {lang::boolean(true)})), others))
    throw InputError(node.get("distribution").span, "type",
                     "this may read constants and the other inputs, and no more");
  claim.start_with(draw_of(input, law, node.span));
}

/// A claim that `is_near` a distribution may have hints for the coupling of two starts.
void check_place_of(const Node& clause, const lang::Coupling& coupling, bool is_near) {
  constexpr std::array relational = {"drawHint", "splitHint", "advanceHint", "nestHint", "pathHint"};
  if (coupling.is_claim() &&
      ((contains(relational, clause.kind) && !is_near) || (clause.is("viaHint") && clause.find("BY") != nullptr)))
    throw InputError(clause.span, "hint",
                     fmt::format("`{}` relates two programs, and a claim is about one", clause.text));
  if (!coupling.parameters.empty() && (clause.is("viaHint") || clause.is("pathHint")))
    throw InputError(clause.span, "hint", fmt::format("`{}` is for a coupling with no parameters", clause.text),
                     {"declare a `const` instead"});
}

/// A ratio is all that its coupling states.
void check_alone(const std::vector<const Node*>& clauses) {
  bool has_conclusion = false;
  for (const Node* clause : clauses) {
    const bool is_second = clause->is("conclusion") && std::exchange(has_conclusion, true);
    if (is_second || clause->is("postcondition") || clause->is("viaHint") || clause->is("pathHint"))
      throw InputError(
          clause->span, "syntax",
          "a coupling with a `ratio` or a `private` has one `conclude`, and no `ensures`, `via` or `path`",
          {"state the rest in a coupling of its own"});
  }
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
  const auto clauses = mapped(node.all("clause"), [](const Node* clause) { return clause->children.data(); });
  const auto draws = [](const Node* clause) {
    return clause->is("precondition") && clause->find("distribution") != nullptr;
  };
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
  for (const Node* clause : filtered(clauses, draws)) {
    draw_input(*clause, *coupling, start, globals);
    const Term& input = coupling->started->body[0]->target();
    start.frames.left.assigned.erase(input.name());
    start.frames.left.place =
        "at the start: only the inputs have values there, and that which is drawn has none yet";
    for (View* view : {&start, &finish}) view->frames.left.initial.erase(input);
  }
  const bool is_near = std::ranges::any_of(
      clauses, [](const Node* each) { return each->is("conclusion") && each->get("expr").text == "tv"; });
  const auto names_output = std::ranges::find(clauses, "outputHint", &Node::kind);
  const std::string output = names_output == clauses.end() ? "" : (*names_output)->get("name").text;
  bool complete = true;
  for (const Node* clause : clauses) {
    const auto formula = [&](const View& view) {
      return lang::Clause{check(clause->get("expr"), Type::boolean(), view.scope(globals)),
                          clause->get("expr").span};
    };
    complete &= attempt(diagnostics, [&] {
      check_place_of(*clause, *coupling, is_near);
      if (clause->is("precondition") && !draws(clause)) coupling->pre.push_back(formula(start));
      if (clause->is("postcondition")) coupling->ensures.push_back(formula(finish));
      if (clause->is("conclusion"))
        coupling->conclusions.push_back(
            read_conclusion(*clause, *coupling, start.scope(globals), finish.scope(globals), output));
      if (clause->is("viaHint") && !is_claim) coupling->via = read_via(*clause, *coupling, start.scope(globals));
    });
  }
  if (complete && coupling->ratio() != nullptr) check_alone(clauses);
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
