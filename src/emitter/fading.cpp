// A lower bound on a chance, where some runs never end. The program is cut into the code before its loop, a round,
// and the code after it.
#include "loops.hpp"
#include "numbers.hpp"

namespace couplet::emitter {
namespace {

using kernel::Derivation;
namespace rule = kernel::rule;

/// What it takes for each draw of some runs to be proper.
Term all_proper(const kernel::Runs& runs) {
  if (runs.kind == kernel::Runs::Kind::Stop) return lang::boolean(true);
  const Term first = all_proper(runs.next[0]);
  if (runs.kind == kernel::Runs::Kind::Choice)
    return lang::all_of({implies(runs.subject, first), implies(negation(runs.subject), all_proper(runs.next[1]))});
  const Term rest =
      mentions(first, runs.subject)
          ? lang::binding(Op::Forall, {runs.subject}, {implies(runs.distribution.supports(runs.subject), first)})
          : first;
  return lang::simplify(lang::all_of({runs.distribution.proper(), rest}));
}

/// That code with no loop ends, since its draws are proper.
Derivation surely_ending(const lang::Block& code, const Span& span) {
  Derivation straight = {{rule::Skip(), span}};
  for (std::size_t at = 0; at < code.size(); ++at) {
    const lang::Statement& statement = *code[at];
    if (lang::is_deterministic({code[at]})) {
      auto* last = std::get_if<rule::Assign>(&straight.step.rule);
      if (last == nullptr) straight = {{rule::Assign{{1, 0}}, span}, {straight}};
      if (last != nullptr) ++last->counts.left;
    } else if (statement.is<lang::form::Sample>()) {
      straight = {{rule::SampleOneSide{Side::Left}, span}, {straight}};
    } else {
      const kernel::Passage rest(without_first(code, at), Side::Left, {}, {}, {{}, {lang::real(0)}}, {}, {});
      Derivation fork = {{rule::IfOneSide{Side::Left}, span}};
      for (const lang::Block* branch : {&statement.body(), &statement.otherwise()})
        fork.premises.push_back(surely_ending(joined(*branch, without_first(code, at + 1)), span));
      return {{rule::Sequence{{at, 0}, {{lang::simplify(all_proper(rest.calculus.whole())), span}}}, span},
              {straight, fork}};
    }
  }
  return straight;
}

/// A program in three pieces, each of which takes and returns all its variables.
struct Pieces {
  Pieces(const lang::Coupling& claim, Printer printer)
      : plain(std::move(printer)), state(Printer(plain).fresh("s")) {
    const lang::Program& program = *claim.programs.left;
    const auto found =
        std::ranges::find_if(program.body, [](const auto& each) { return has_loop(lang::Block{each}); });
    loop = *found;
    // A state has at least one part.
    variables = program.variables.empty() ? Terms{lang::variable("no state", Side::Own, Type::boolean())}
                                          : program.variables;
    const auto piece = [&](const std::string& what, const lang::Block& body) {
      return lang::Program{claim.name + " " + what, claim.span, variables, variables, body, lang::tuple(variables)};
    };
    programs = {piece("before", {program.body.begin(), found}), piece("round", loop->body()),
                piece("after", {found + 1, program.body.end()}), piece("whole", program.body)};
  }

  [[nodiscard]] std::string type() const { return plain(lang::tuple(variables).type()); }
  /// It spells the variables as the parts of `whole`.
  [[nodiscard]] Printer inside(const std::string& whole) const {
    Printer printer = plain;
    printer.fresh("s");
    for (std::size_t i = 0; i < variables.size(); ++i)
      printer.spell(on_side(variables[i], Side::Left),
                    variables.size() == 1 ? whole : fmt::format("{}.`{}", whole, i + 1));
    return printer;
  }
  [[nodiscard]] std::string function_of(const Term& body) const {
    return fmt::format("(fun ({} : {}) => {})", state, type(), inside(state)(body));
  }
  [[nodiscard]] std::string listed(const Terms& some) const {
    return join(mapped(some, [&](const Term& each) { return plain(each); }), ", ");
  }

  Printer plain;
  std::string state;
  lang::StatementPtr loop;
  Terms variables;
  /// The three, and then the whole.
  std::vector<lang::Program> programs;
};

}  // namespace

void NumberWriter::add_pieces() {
  const lang::Program& program = *coupling_.programs.left;
  const Printer plain(emitter_.words);
  const Pieces pieces(coupling_, plain);
  constexpr std::array purposes = {"The code before the loop.", "A round of the loop.", "The code after the loop.",
                                   "The whole program, on all its variables."};
  for (std::size_t i = 0; i < purposes.size(); ++i) {
    add_paragraph(emitter_.helpers, emit_local_program(emitter_, pieces.programs[i], purposes.at(i)));
    shared_.values[fmt::format("piece{}", i)] = module_of(pieces.programs[i]);
  }
  const auto first_values = mapped(pieces.variables, [&](const Term& each) {
    return contains(program.inputs, each) ? start_(on_side(each, Side::Left)) : "witness";
  });
  shared_.values.insert({{"staged", helper("staged")},
                         {"ending_of", emitter_.names.numbered(NameKind::Program, "Ending " + coupling_.name)},
                         {"pause", emitter_.names.of(NameKind::Program, coupling_.name + " pause")},
                         {"state_type", pieces.type()},
                         {"guard", pieces.function_of(on_side(pieces.loop->guard(), Side::Left))},
                         {"first_values", join(first_values, ", ")}});
  const auto agree = [&](const Terms& some) { return some.empty() ? "true" : "={" + pieces.listed(some) + "}"; };
  const Term output = outputs(Side::Left).value();
  const Term state = lang::tuple(pieces.variables);
  const Fields fields = {{"returned", plain(output.type())},
                         {"program", module_of(program)},
                         {"widened", helper("widened")},
                         {"in_pieces", helper("in pieces")},
                         {"event", Printer(start_).fresh("event")},
                         {"output", pieces.inside("res")(on_side(output, Side::Left), Printer::Atom)},
                         {"output2", pieces.inside("res{2}")(on_side(output, Side::Left), Printer::Atom)},
                         {"same_inputs", agree(program.inputs)},
                         {"same_outputs", agree(free_variables(output))},
                         {"state", plain(state, Printer::Atom)},
                         {"old_state", plain(on_side(state, Side::Left), Printer::Atom)},
                         {"variables", pieces.listed(pieces.variables)},
                         {"test", plain.in_style(Printer::Style::Code)(pieces.loop->guard())}};
  const Script inlined = program.written.empty()
                             ? Script()
                             : fill("rules/inlined", {{"side", std::string("1")}, {"goal", std::string("first")}},
                                    where_, {{"code", emit_code(emitter_, program.body)}});
  add_paragraph(emitter_.helpers, filled("staged", fields, where_, {{"inlined", inlined}}));
}

Script NumberWriter::faded_chance(const Term& subject, const std::string& name, const Origin& where) {
  if (!shared_.values.contains("staged")) add_pieces();
  const auto& step = std::get<rule::Fading>(justified_->by->rule);
  const kernel::Faded& faded = justified_->faded.at(measures_done_);
  const lang::Measure measure = coupling_.measures().at(measures_done_);
  const Printer plain(emitter_.words);
  const Pieces pieces(coupling_, plain);
  const auto used = [&](const Term& term) { return emitter_.needs.terms.emplace_back(term); };
  const auto of_state = [&](const Term& body) { return pieces.function_of(used(body)); };
  const Terms ghosts = joined(coupling_.parameters, step.ghosts);
  Printer printer = plain;
  const Term before = lang::unique_variable("before", Type::integer());
  const std::string first = printer.fresh("first state");
  const Printer at_state = pieces.inside(pieces.state).in_style(Printer::Style::Arithmetic);
  Fields fields = {{"name", helper("fades")},
                   {"ghosts", plain.declarations(ghosts)},
                   {"start", first},
                   {"line", std::to_string(where.span.line)},
                   {"known", of_state(lang::all_of(faded.passages[0]->calculus.aim().known))},
                   {"invariant", of_state(lang::all_of(terms_of(step.invariant)))},
                   {"event", of_state(coupling_.expand_results(subject))},
                   {"bound", of_state(measure.bound)},
                   {"failing", of_state(step.potentials.at(measures_done_++).value)},
                   {"value", of_state(measure.value)},
                   {"variant", of_state(step.progress.variant)},
                   {"ceiling", plain(used(step.progress.ceiling), Printer::Atom)},
                   {"floor", plain(used(step.progress.floor), Printer::Atom)},
                   {"draws", std::to_string(lucky_draws(pieces.loop->body()))},
                   {"share", at_state(faded.progress[1].obligation.formula.arg(0).arg(1), Printer::Atom)},
                   {"limit", printer.fresh("limit")},
                   {"before", printer.introduce(before)},
                   {"state", pieces.state}};
  Parts parts;
  for (std::size_t i = 0; i < faded.passages.size(); ++i) {
    const kernel::Calculus& calculus = faded.passages.at(i)->calculus;
    const lang::Program& piece = pieces.programs[i];
    const Derivation ending = surely_ending(piece.body, where.span);
    const kernel::Proof proof = apply_rules(ending, {calculus.aim().known, {piece.body, {}}, {}, ghosts});
    const Fields judgment = {{"pre", plain.assertion({lang::all_of(proof.pre)}, Printer::Implication)},
                             {"post", std::string("true")}};
    parts[fmt::format("ends{}", i)] =
        fill("loops/round", judgment, where,
             {{"script", emit_tactics(emitter_, goals_, proof, {&piece, &lang::no_program()})}});
    parts[fmt::format("mean{}", i)] =
        emit_potential(emitter_, goals_, view_of(pieces.variables, Side::Left, printer), calculus, where);
  }
  parts["legs"] = emit_luck(emitter_, goals_, *faded.loop, Side::Left, step.progress, faded.progress.at(2), before,
                            pieces.variables, printer);
  const auto shown = [&](const kernel::SideCondition& due, const Printer& place) {
    return goals_.step_for(due.hypotheses, due.obligation)
        .use(place, goals_.origin(due.obligation.blame.span, {due.obligation}), "pre");
  };
  parts["sign"] = shown(faded.passages[1]->calculus.sign(nullptr), at_state);
  parts["positive"] = shown(faded.progress[0], at_state);
  parts["small"] = shown(faded.progress[1], at_state);
  parts["first_sign"] = shown(faded.passages[0]->calculus.sign_of_bound(), pieces.inside(first));
  add_paragraph(emitter_.helpers, filled("fades", fields, where, std::move(parts)));

  fields.values.insert({{"fact", name},
                        {"arguments", arguments_},
                        {"values", atoms(joined(coupling_.parameters, step.values), start_)},
                        {"wanted", on_program(Side::Left, start_, "res")(subject)},
                        {"happens", function_of(Side::Left, subject)},
                        {"first_bound", start_(measure.bound, Printer::Atom)}});
  return filled("faded_chance", fields, where);
}

}  // namespace couplet::emitter
