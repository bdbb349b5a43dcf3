// A proof by path coupling. The library's theorem is about three procedures and some functions of a state, so the
// program is first shown to be made of those.
#include "couplet/trusted/kernel/paths.hpp"

#include <fmt/core.h>

#include "numbers.hpp"

namespace couplet::emitter {
namespace {

using kernel::PathClaims;

class PathWriter {
 public:
  PathWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Justified& proof)
      : emitter_(emitter),
        goals_(goals),
        coupling_(coupling),
        proof_(proof),
        step_(std::get<kernel::rule::Path>(proof.by->rule)),
        claims_(*proof.path),
        program_(*coupling.programs.left),
        where_(goals.origin(proof.by->span)),
        plain_(emitter.words) {}

  Script write() {
    // These are named first, so that no helper takes a name that a statement would have.
    for (const Conclusion& conclusion : coupling_.conclusions) lemma_name(emitter_, coupling_, conclusion);
    add_procedures();
    add_definitions();
    add_metric();
    shared_.values["keeps"] = add_alone(1, "keeps", "A round keeps the invariant, and counts as one.");
    if (!lang::is_deterministic(claims_.finish.body))
      add_alone(3, "proper finish", "Each draw after the loop is proper.");
    shared_.values["step"] = closeness_of(2).at(0);
    const std::vector<std::string> starts = closeness_of(0, std::get<std::string>(shared_.values.at("theory")));
    Script theorems;
    for (std::size_t i = 0; i < starts.size(); ++i)
      add_paragraph(theorems, theorem(coupling_.conclusions[i], starts[i]));
    return theorems;
  }

 private:
  [[nodiscard]] std::string named(NameKind kind, const std::string& what) const {
    return emitter_.names.numbered(kind, coupling_.name + " " + what);
  }
  [[nodiscard]] std::string module_of(const lang::Program& program) const {
    return emitter_.names.of(NameKind::Program, program.name);
  }
  [[nodiscard]] Script filled(const std::string& name, Fields fields, const Origin& where, Parts parts = {}) const {
    fields.values.insert(shared_.values.begin(), shared_.values.end());
    return fill("paths/" + name, std::move(fields), where, std::move(parts));
  }
  void add(const std::string& name, Fields fields, Parts parts = {}) {
    add_paragraph(emitter_.helpers, filled(name, std::move(fields), where_, std::move(parts)));
  }
  static std::string listed(const Terms& terms, const Printer& printer, const char* between = ", ") {
    return join(mapped(terms, [&](const Term& each) { return printer(each, Printer::Atom); }), between);
  }
  [[nodiscard]] Terms state(Side side) const { return on_side(claims_.state, side); }

  /// Names each variable of a state, and gives the pattern that takes it apart.
  std::string take_apart(Side side, Printer& printer) const {
    const auto names = mapped(state(side), [&](const Term& each) { return printer.introduce(each); });
    return names.size() == 1 ? names[0] : "[" + join(names, " ") + "]";
  }

  /// Spells the variables as the parts of one value.
  static void spell(Printer& printer, const Terms& variables, const std::string& whole) {
    for (std::size_t i = 0; i < variables.size(); ++i)
      printer.spell(variables[i], variables.size() == 1 ? whole : fmt::format("{}.`{}", whole, i + 1));
  }

  [[nodiscard]] Terms finals() const { return free_variables(claims_.finish.result); }

  /// What a conclusion compares, from what `Finish` returns.
  [[nodiscard]] std::string from_finish(const Conclusion& conclusion, Printer printer,
                                        const std::string& result) const {
    spell(printer, on_side(finals(), Side::Left), result);
    return printer(coupling_.expand_results(conclusion.compared().subject.left), Printer::Atom, true);
  }
  [[nodiscard]] std::string from_program(const Conclusion& conclusion, Printer printer,
                                         const std::string& result) const {
    Outputs(emitter_.spec, program_).spell(printer, Side::Left, result);
    return printer(conclusion.compared().subject.left, Printer::Atom, true);
  }

  void add_procedures() {
    for (const auto& [stage, purpose] :
         {std::pair(&claims_.start, "The code before the loop."), std::pair(&claims_.round, "A round of the loop."),
          std::pair(&claims_.finish, "The code after the loop.")})
      add_paragraph(emitter_.helpers, emit_local_program(emitter_, trimmed(*stage), purpose));
    shared_ = {{"source", emitter_.source_of(coupling_.span)},
               {"program", module_of(program_)},
               {"start", module_of(claims_.start)},
               {"round", module_of(claims_.round)},
               {"finish", module_of(claims_.finish)},
               {"staged", named(NameKind::Program, "in stages")},
               {"theory", named(NameKind::Program, "paths")},
               {"nothing", named(NameKind::Program, "nothing")},
               {"state_type", short_type(emitter_, "state", claims_.round.result.type())},
               {"cells", !step_.cell.empty()},
               {"weighted", bool(step_.weight)}};
  }

  static lang::Program trimmed(lang::Program program) {
    program.variables = free_variables(
        joined(joined(program.inputs, joined(written_by(program.body), read_by(program.body))), {program.result}));
    return program;
  }

  void add_definitions() {
    std::vector<Fields> definitions;
    const auto define = [&](const char* what, const std::vector<Side>& sides, const Term& body,
                            const Terms& more = {}) {
      Printer printer = plain_;
      std::string parameters;
      for (const Side side : sides) {
        const std::string name = printer.fresh(sides.size() == 1 ? "s" : fmt::format("s{}", number_of(side)));
        spell(printer, state(side), name);
        parameters += name + " ";
      }
      for (const Term& each : more) printer.introduce(each);
      const std::string name = named(NameKind::Function, what);
      shared_.values[what] = name;
      definitions.push_back({{"name", name},
                             {"parameters", parameters},
                             {"more", printer.declarations(more)},
                             {"type", plain_(body.type())},
                             {"body", printer(emitter_.needs.terms.emplace_back(body))}});
    };
    const Terms length = step_.weight ? Terms{lang::unique_variable("length", Type::real())} : Terms();
    Term neighbours =
        step_.weight ? lang::all_of({equal(length[0], step_.weight), claims_.neighbours}) : claims_.neighbours;
    for (const Term& cell : step_.cell) {
      const Term bound = lang::unique_variable(cell.name(), cell.type());
      neighbours = lang::binding(Op::Exists, {bound}, {substitute(neighbours, {{cell, bound}})});
    }
    define("running", {Side::Left}, on_side(claims_.loop->guard(), Side::Left));
    define("rounds", {Side::Left}, step_.rounds);
    define("rate", {Side::Left}, step_.rate);
    define("valid", {Side::Left}, lang::all_of(terms_of(step_.invariant)));
    define("alike", {Side::Left, Side::Right}, claims_.alike);
    define("distance", {Side::Left, Side::Right}, claims_.distance);
    if (step_.weight) define("steps", {Side::Left, Side::Right}, claims_.steps);
    define("neighbours", {Side::Left, Side::Right}, neighbours, length);
    add("definitions",
        {{"definitions", definitions},
         {"input_type", program_.inputs.empty() ? "unit" : plain_(lang::tuple(program_.inputs).type())},
         {"output_type", plain_(claims_.finish.result.type())}});
    add_stages();
  }

  void add_stages() {
    const auto declared = [&](const Term& each) { return plain_(each) + " : " + plain_(each.type()); };
    const Terms locals = without_first(free_variables(joined(joined(program_.inputs, claims_.state), finals())),
                                       program_.inputs.size());
    const auto agree = mapped(coupling_.conclusions, [&](const Conclusion& each) {
      return from_program(each, plain_, "res{1}") + " = " + from_finish(each, plain_, "res{2}");
    });
    shared_.values.insert(
        {{"same", named(NameKind::Theorem, "in stages")}, {"repeats", named(NameKind::Theorem, "repeats")}});
    add("stages", {{"declared", join(mapped(program_.inputs, declared), ", ")},
                   {"locals", mapped(locals,
                                     [&](const Term& each) {
                                       return Fields{{"local", declared(each)}};
                                     })},
                   {"inputs", listed(program_.inputs, plain_)},
                   {"arguments", listed(claims_.state, plain_)},
                   {"state", plain_(claims_.round.result)},
                   {"left_state", plain_(on_side(claims_.round.result, Side::Left))},
                   {"test", plain_.in_style(Printer::Style::Code)(claims_.loop->guard())},
                   {"result", plain_(claims_.finish.result)},
                   {"finals", listed(finals(), plain_)},
                   {"agree", join(agree, " /\\ ")}});
  }

  /// The conditions share their hypotheses, which are in the context.
  Script shown(const kernel::SideConditions& owed, const Printer& printer) {
    GoalWriter::Goal goal = {owed.empty() ? Terms() : owed[0].hypotheses,
                             mapped(owed, std::mem_fn(&kernel::SideCondition::obligation))};
    goal.bound = free_variables(goal.terms());
    return goals_.close(goal, printer, goals_.origin(owed.empty() ? where_.span : owed[0].obligation.blame.span));
  }

  void add_metric() {
    Printer printer = plain_;
    shared_.values.insert(
        {{"counts", named(NameKind::Theorem, "counts")}, {"joins", named(NameKind::Theorem, "joins")}});
    Fields fields = {{"left", take_apart(Side::Left, printer)}, {"right", take_apart(Side::Right, printer)}};
    for (const Term& cell : step_.cell) {
      Printer inner = printer;
      const Terms arrays = {state(Side::Left)[0], state(Side::Right)[0]};
      for (const Term& each : arrays) inner.bind(each, {});
      fields.values.insert(
          {{"ends", listed(step_.ends, printer, " ")},
           {"differing", fmt::format("(fun{} => {})", inner.declarations(arrays), inner(claims_.steps))},
           {"arrays", listed(arrays, printer, " ")},
           {"cell", printer.introduce(cell)}});
    }
    fields.values["nearer"] =
        printer(lang::tuple(joined({claims_.nearer}, without_first(state(Side::Left), 1))), Printer::Atom);
    add("counts", fields, {{"counting", shown(claims_.counting, printer)}});
    Parts parts = {{"joining", shown(claims_.joining, printer)}};
    if (!step_.weight) return add("metric", fields, std::move(parts));
    describe_lengths(printer, fields);
    parts["weighing"] = shown(claims_.weighing, printer);
    add("lengths", fields, std::move(parts));
  }

  void describe_lengths(Printer printer, Fields& fields) {
    const Terms two = {state(Side::Left)[0], state(Side::Right)[0]};
    const Term& place = step_.cell.empty() ? step_.variable : step_.cell[0];
    const Term j = lang::unique_variable("j", Type::integer());
    const auto weight_at = [&](const Term& at) { return substitute(step_.weight, {{place, at}}); };
    const Term lower = step_.cell.empty() ? lang::apply(Op::Min, {step_.variable, claims_.nearer}) : place;
    const Terms others =
        mapped(two, [](const Term& each) { return lang::unique_variable(each.name(), each.type()); });
    Printer inner = printer;
    for (const Term& each : others) inner.introduce(each);
    shared_.values["long"] = named(NameKind::Theorem, "long steps");
    fields.values.insert({{"weights", printer(lang::Lambda{j, weight_at(j)})},
                          {"summed", fmt::format("(fun{} => {})", inner.declarations(others),
                                                 inner(substitute(claims_.distance, lang::bind(two, others))))},
                          {"two", listed(two, printer, " ")},
                          {"first_length", printer(weight_at(lower), Printer::Atom)},
                          {"length", printer.fresh("length")}});
  }

  /// A premise about one program, as a judgment against no code.
  std::string add_alone(std::size_t premise, const std::string& what, const std::string& purpose) {
    const kernel::PathPart& part = claims_.parts.at(premise);
    for (const Term& ghost : part.claim.parameters) emitter_.names.of(NameKind::Ghost, ghost.name());
    Printer end = plain_;
    Outputs(emitter_.spec, *part.claim.programs.left).spell(end, Side::Left, "res{1}");
    std::string name = named(NameKind::Theorem, what);
    Script tactics = emit_tactics(emitter_, goals_, proof_.premises.at(premise), part.claim.programs);
    add("alone",
        {{"name", name},
         {"purpose", purpose},
         {"module", module_of(*part.claim.programs.left)},
         {"ghosts", plain_.declarations(part.claim.parameters)},
         {"pre", plain_(lang::all_of(terms_of(part.claim.pre)), Printer::Implication)},
         {"post", end(lang::all_of(terms_of(part.claim.ensures)))}},
        {{"script", std::move(tactics)}});
    return name;
  }

  std::vector<std::string> closeness_of(std::size_t premise, const std::string& theory = {}) {
    return NumberWriter(emitter_, goals_, claims_.parts.at(premise).claim, proof_.premises.at(premise), true)
        .write_closeness(theory);
  }

  /// The parts of the library's theorem that do not depend on the inputs.
  Fields about_rounds(Printer printer) {
    Fields fields = {{"left", take_apart(Side::Left, printer)}, {"right", take_apart(Side::Right, printer)}};
    for (const Term& cell : step_.cell) fields.values["cell"] = printer.introduce(cell);
    if (step_.weight) fields.values["length"] = printer.fresh("length");
    fields.values["followed"] = listed(step_.followed(), printer, " ");
    fields.values["neighbouring"] =
        listed(joined(joined(state(Side::Left), state(Side::Right)), step_.cell), printer, " ");
    const Conclusion& step = claims_.parts[2].claim.conclusions.at(0);
    const std::string pair = printer.fresh("v");
    const std::string type =
        short_type(emitter_, "results", lang::tuple({claims_.round.result, claims_.round.result}).type());
    for (const Side side : both_sides) spell(printer, state(side), fmt::format("{}.`{}", pair, number_of(side)));
    fields.values["known"] = fmt::format("(fun ({} : {}) => {})", pair, type, printer(step.needs()));
    fields.values["measured"] =
        fmt::format("(fun ({} : {}) => {})", pair, type, printer(step.get<lang::conclude::PartOfPath>().value));
    return fields;
  }

  Script theorem(const Conclusion& conclusion, const std::string& starts) {
    const Origin where = goals_.origin(conclusion.span);
    Printer start = plain_;
    const Pair<Terms> inputs = {on_side(program_.inputs, Side::Left), on_side(program_.inputs, Side::Right)};
    for (const Term& input : joined(inputs.left, inputs.right)) {
      // The inputs keep their names in use, so that no bound variable takes one.
      start.spell(input, start.bind(lang::unique_variable(input.name() + std::to_string(number_of(input.side())),
                                                          input.type()),
                                    {}));
    }
    const std::string event = start.bind(lang::unique_variable("event", Type()), {});
    const std::string declared =
        fmt::format(" ({} : {} -> bool)", event, start(conclusion.compared().subject.left.type()));
    const auto chance = [&](Side side) {
      return fmt::format("Pr[{}.main({}) @ &m : {} {}]", module_of(program_), listed(inputs[side], start), event,
                         from_program(conclusion, start, "res"));
    };
    const auto input = [&](Side side) {
      return inputs[side].empty() ? "tt" : start(lang::tuple(inputs[side]), Printer::Atom);
    };
    const std::string result = Printer(start).fresh("v");
    Fields fields = about_rounds(start);
    fields.values.insert(
        {{"chances", named(NameKind::Theorem, "chances")},
         {"parameters", start.declarations(inputs.left) + declared},
         {"chance", chance(Side::Left)},
         {"event", event},
         {"happens", fmt::format("{} {}", event, from_finish(conclusion, start, "res"))},
         {"test", fmt::format("(fun ({} : {}) => {} {})", result, plain_(claims_.finish.result.type()), event,
                              from_finish(conclusion, start, result))},
         {"starts", starts},
         {"conditional", !coupling_.pre.empty()}});
    for (const Side side : both_sides) {
      fields.values[fmt::format("input{}", number_of(side))] = input(side);
      fields.values[fmt::format("inputs{}", number_of(side))] = listed(inputs[side], start, " ");
    }
    add("chances", fields);
    const auto statement = [&] {
      return Statement{
          start.declarations(joined(inputs.left, inputs.right)) + declared,
          coupling_.pre.empty() ? "" : start(lang::all_of(terms_of(coupling_.pre)), Printer::Disjunction),
          fmt::format("`|{} - {}| <= {}", chance(Side::Left), chance(Side::Right),
                      start(conclusion.get<lang::conclude::DistanceBound>().bound, Printer::Sum))};
    };
    return emit_conclusion(emitter_, coupling_, lemma_name(emitter_, coupling_, conclusion), purpose_of(conclusion),
                           false, statement, filled(step_.weight ? "weighted_theorem" : "theorem", fields, where),
                           where);
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const lang::Coupling& coupling_;
  const kernel::Justified& proof_;
  const kernel::rule::Path& step_;
  const PathClaims& claims_;
  const lang::Program& program_;
  Origin where_;
  Printer plain_;
  /// The fields that many templates have.
  Fields shared_;
};

}  // namespace

Script emit_path(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                 const kernel::Justified& proof) {
  return PathWriter(emitter, goals, coupling, proof).write();
}

}  // namespace couplet::emitter
