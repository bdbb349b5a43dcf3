// A program whose loops carry laws, in step with one draw. From the end backwards, that draw is replaced by the
// draws that give its law, and a draw from a loop's last law by the loop.
#include "reversals.hpp"

#include <fmt/core.h>

#include "patterns.hpp"

namespace couplet::emitter {
namespace {

using kernel::Balance;
using kernel::Carriage;

/// The parts of an output for which `is_kept` holds, and `witness` for each other.
std::string kept_parts(const Term& value, const std::string& path, const Printer& printer,
                       const std::function<bool(const Term&)>& is_kept) {
  if (is_kept(value)) return path;
  if (!value.is(Op::Tuple)) return fmt::format("witness<:{}>", printer(value.type()));
  std::vector<std::string> parts;
  for (const Term& part : value.args())
    parts.push_back(kept_parts(part, fmt::format("{}.`{}", path, parts.size() + 1), printer, is_kept));
  return "(" + join(parts, ", ") + ")";
}

class ReversalWriter {
 public:
  ReversalWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim, const kernel::Justified& proof)
      : emitter_(emitter),
        goals_(goals),
        claim_(claim),
        program_(*claim.programs.left),
        proof_(proof),
        reversed_(*proof.reversed),
        stated_(emitter, claim),
        first_values_(substitute(stated_.inputs, reversed_.inputs)),
        pre_(substitute(lang::all_of(terms_of(claim.pre)), reversed_.inputs)),
        given_(emitter.words),
        where_(goals.origin(claim.span)) {
    for (const Term& each : first_values_) given_.introduce(each);
    for (const Carriage& each : reversed_.loops) add_loop(each);
  }

  Script laws() {
    Script theorems;
    for (std::size_t i = 0; i < claim_.conclusions.size(); ++i)
      add_paragraph(theorems, law(claim_.conclusions[i], reversed_.finishes[i]));
    return theorems;
  }

  Script restated() {
    lang::Program drawn = *proof_.restated->programs.left;
    drawn.name = fmt::format("{} with laws {}", program_.name, claim_.name);
    // So it returns what the user's program does.
    drawn.starts = program_.starts != nullptr ? program_.starts : &program_;
    lang::Coupling claim = *proof_.restated;
    claim.programs.left = &drawn;
    emitter_.stand_in = stand_in(drawn);
    Script theorems = emit_numbers(emitter_, goals_, claim, proof_.premises.at(0), false, &proof_);
    emitter_.stand_in.reset();
    return theorems;
  }

 private:
  struct Loop {
    const Carriage* carriage;
    /// The spare variables that follow the loop.
    Term state;
    Term counter;
    /// Those of `laws/loop` that are the same wherever it is used.
    Fields fields = {};
  };

  [[nodiscard]] std::string helper(const std::string& what) const {
    return emitter_.names.numbered(NameKind::Theorem, claim_.name + " " + what);
  }

  /// A new variable, for the program that is put in step with the user's.
  Term spare(const std::string& stem, const Type& type) {
    return spares_.emplace_back(lang::variable(fmt::format("{} drawn#{}", stem, spares_.size()), Side::Own, type));
  }

  [[nodiscard]] std::string named(const Term& variable, const char* suffix = "") const {
    return emitter_.names.of(NameKind::Variable, variable.name()) + suffix;
  }

  [[nodiscard]] std::string agreeing(const Terms& variables) const {
    return join(mapped(variables, [&](const Term& each) { return named(each); }), ", ");
  }

  /// Gives its name.
  std::string abbreviate(const std::string& what, const char* meaning, const std::string& body) {
    std::string name = emitter_.names.numbered(NameKind::Function, claim_.name + " " + what);
    add_paragraph(
        emitter_.helpers,
        joined({{fmt::format("(* {}. *)", meaning), where_}},
               fill("numbers/abbreviation",
                    {{"name", name}, {"parameters", given_.declarations(first_values_)}, {"body", body}}, where_)));
    return name;
  }

  [[nodiscard]] std::string at_start(const std::string& name) const {
    return first_values_.empty() ? name : "(" + applied_to(name, first_values_, given_) + ")";
  }

  /// Gives its name.
  std::string balance(const Balance& what, const std::string& stem, const char* purpose, const Term& counter = {}) {
    std::string name = helper(stem);
    state_balance(emitter_, goals_,
                  {what, name, purpose, what.backward[0].span, given_, first_values_, pre_, counter});
    return name;
  }

  void add_loop(const Carriage& loop) {
    const std::string starts = balance(loop.start, "starts", "the code before the loop gives its first law");
    const std::string keeps = balance(loop.round, "carries", "a round takes each law to the next", loop.counter);
    const kernel::Drawn& old = loop.round.forward[0];
    Printer inner = given_;
    inner.introduce(loop.counter);
    const std::string laws = fmt::format("(fun{} => {})", inner.declarations({loop.counter}), inner(old.law));
    inner.introduce(old.sample);
    const std::string start = abbreviate("start", "The state when the loop starts",
                                         nested_draws(loop.start.forward, loop.start.images[0], given_));
    const std::string round =
        abbreviate("round", "The state after a round",
                   fmt::format("fun{} => {}", inner.declarations({loop.counter, old.sample}),
                               nested_draws(without_first(loop.round.forward, 1), loop.round.images[0], inner)));
    Loop made = {&loop, spare(stem_of(old.sample), old.sample.type()),
                 spare(stem_of(loop.counter), Type::integer())};
    append(emitter_.needs.terms, {loop.first, loop.last});
    made.fields = {{"theory", clone_at(emitter_, "Carrying", claim_, {{"state", given_(old.sample.type())}})},
                   {"state", named(made.state)},
                   {"counter", named(made.counter)},
                   {"first", given_(loop.first, Printer::Atom)},
                   {"last", given_(loop.last, Printer::Atom)},
                   {"down", std::string(loop.step->counts_down ? "true" : "false")},
                   {"stride", std::string(loop.step->counts_down ? "-" : "+")},
                   {"start", at_start(start)},
                   {"round", at_start(round)},
                   {"laws", laws},
                   {"last_law", given_(last_law(loop))},
                   {"starts", applied_to(starts, first_values_, given_)},
                   {"keeps", applied_to(keeps, first_values_, given_)},
                   {"ordered", add_counting(loop)},
                   {"start_length", std::to_string(loop.start.forward.size() + 1)},
                   {"round_length", std::to_string(loop.round.forward.size())}};
    loops_.push_back(std::move(made));
  }

  static lang::Distribution last_law(const Carriage& loop) {
    return loop.round.forward[0].law.at({{loop.counter, loop.last}});
  }

  /// Adds the facts about a loop's guard, and gives the name of the one that says that it starts in order.
  std::string add_counting(const Carriage& loop) {
    std::string ordered = given_.fresh("ordered");
    const std::string running = given_.fresh("running");
    const std::string stopped = given_.fresh("stopped");
    Printer inner = given_;
    const std::string counter = inner.introduce(loop.counter);
    const std::string inside = inner.fresh("inside");
    const kernel::SideCondition& runs = loop.counting[1];
    const Origin where = goals_.origin(runs.obligation.blame.span, {runs.obligation});
    const Term range = lang::all_of(without_first(runs.hypotheses, runs.hypotheses.size() - 2));
    append(counting_, have_condition(goals_, ordered, loop.counting[0], "pre", given_));
    append(counting_,
           have(running,
                fmt::format("forall{}, {}", inner.declarations({loop.counter}),
                            inner(lang::apply(Op::Implies, {range, runs.obligation.formula}))),
                chained({{fmt::format("move=> {} {}.", counter, inside), where}},
                        goals_.step_for(runs.hypotheses, runs.obligation).use(inner, where, "pre " + inside)),
                where));
    append(counting_, have_condition(goals_, stopped, loop.counting[3], "pre", given_));
    append(counting_names_, {ordered, running, stopped});
    return ordered;
  }

  /// The draws of a balance and its first image, as code on spare variables. `state` stands for its first sample.
  Script code_of_draws(const Balance& what, const Term& target, const Term& state, Printer printer,
                       bool draws_state) {
    Script code;
    for (const kernel::Drawn& each : what.forward) {
      const bool is_state = state && &each == what.forward.data();
      const std::string variable = named(is_state ? state : spare(stem_of(each.sample), each.sample.type()));
      if (!is_state || draws_state) code.push_back({fmt::format("{} <$ {};", variable, printer(each.law)), where_});
      printer.spell(each.sample, variable);
    }
    code.push_back({fmt::format("{} <- {};", named(target), printer(what.images[0])), where_});
    return code;
  }

  /// The same, for the code that follows the first `loops` loops.
  Script code_after(std::size_t loops, const Balance& what, const Term& target) {
    return code_of_draws(what, target, loops > 0 ? loops_[loops - 1].state : Term(), given_, true);
  }

  /// The variables that have a value at a loop's head, on which no draw has a bearing.
  [[nodiscard]] Terms steady_in(const Carriage& loop) const {
    const Terms assigned = assigned_before(program_, program_.body[loop.position].get());
    return filtered(
        on_side(filtered(program_.variables, [&](const Term& each) { return contains(assigned, each); }),
                Side::Left),
        [&](const Term& each) { return loop.steady.contains(each); });
  }

  /// What holds at the head of a loop, with this value of its counter.
  [[nodiscard]] std::string at_head(const Loop& loop, const std::string& counter) const {
    const kernel::rule::Carried& step = *loop.carriage->step;
    std::vector<std::string> parts = {
        fmt::format("{} = {}", named(loop.state, "{2}"), Printer(emitter_.words)(lang::tuple(step.state))),
        fmt::format("{} = {}", named(step.counter, "{1}"), counter)};
    for (const Term& each : steady_in(*loop.carriage)) {
      const Term value = emitter_.needs.terms.emplace_back(loop.carriage->steady.at(each));
      parts.push_back(fmt::format("{} = {}", named(each, "{1}"), given_(value, Printer::Sum, true)));
    }
    return join(parts, " /\\ ");
  }

  /// Takes some draws of the two sides together. Before them is the start, or the end of `earlier`.
  [[nodiscard]] Script in_step(std::size_t draws, const Loop* earlier, const Origin& where) const {
    return fill(
        "laws/in_step",
        {{"draws", std::vector<Fields>(draws)},
         {"follows", earlier != nullptr},
         {"middle", earlier != nullptr ? at_head(*earlier, given_(earlier->carriage->last, Printer::Sum)) : ""},
         {"counts", !counting_names_.empty()},
         {"counting", join(counting_names_, " ")}},
        where);
  }

  /// For a goal whose sides are the first `loops` loops, with some draws after them.
  Script back_from(std::size_t loops, std::size_t draws) {
    if (loops == 0) return in_step(draws, nullptr, where_);
    const Loop& loop = loops_[loops - 1];
    const Carriage& carriage = *loop.carriage;
    const Origin where = goals_.origin(carriage.step->span);
    const std::string counter = named(loop.counter, "{2}");
    Pair<std::string> ends = {given_(carriage.first, Printer::Sum), given_(carriage.last, Printer::Sum)};
    if (carriage.step->counts_down) std::swap(ends.left, ends.right);
    Fields fields = loop.fields;
    fields.values["invariant"] =
        fmt::format("{} /\\ {} <= {} <= {}", at_head(loop, counter), ends.left, counter, ends.right);
    Printer inner = given_;
    inner.spell(carriage.counter, named(loop.counter));
    Parts parts = {{"start_code", code_after(loops - 1, carriage.start, loop.state)},
                   {"round_code", code_of_draws(carriage.round, loop.state, loop.state, inner, false)},
                   {"in_step", in_step(carriage.round.forward.size() - 1, nullptr, where)}};
    const Script script = joined(in_step(draws, &loop, where), fill("laws/loop", fields, where, std::move(parts)));
    return joined(script, back_from(loops - 1, carriage.start.forward.size() - (loops > 1 ? 1 : 0)));
  }

  /// What the two lemmas that put the program in step with another share.
  [[nodiscard]] Fields in_step_fields(const Span& span, const char* purpose) const {
    return emitter_.heading(span, purpose,
                            {{"name", helper("in step")},
                             {"parameters", given_.declarations(first_values_)},
                             {"given", given_(pre_, Printer::Disjunction)},
                             {"program", module_of(emitter_, program_)}});
  }

  [[nodiscard]] Parts in_step_parts(Script code, Script rest) const {
    const Script inlined = program_.written.empty()
                               ? Script()
                               : fill("rules/inlined", {{"side", std::string("1")}, {"goal", std::string("first")}},
                                      where_, {{"code", emit_code(emitter_, program_.body)}});
    return {{"counting", counting_}, {"inlined", inlined}, {"code", std::move(code)}, {"rest", std::move(rest)}};
  }

  [[nodiscard]] std::vector<std::string> inputs_given(const char* side) const {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < first_values_.size(); ++i)
      parts.push_back(fmt::format("{} = {}", named(program_.inputs[i], side), given_(first_values_[i])));
    return parts;
  }

  Script law(const lang::Conclusion& conclusion, const Balance& finish) {
    const auto& law = conclusion.get<lang::conclude::Law>();
    const Origin where = goals_.origin(conclusion.span);
    const std::string finishes =
        balance(finish, "finishes", "the code after the last loop gives the law that is claimed");
    const std::string tree =
        abbreviate("outcome", "What the claim is about", nested_draws(finish.forward, finish.images[0], given_));
    const Term result = spare("result", law.subject.type());
    Script code = code_after(loops_.size(), finish, result);
    Script rest = back_from(loops_.size(), finish.forward.size() - (loops_.empty() ? 0 : 1));
    const std::string module = emitter_.names.numbered(NameKind::Program, "drawn " + claim_.name);
    Printer end = given_;
    Outputs(emitter_.spec, program_).spell(end, Side::Left, "res{1}");
    Fields fields = in_step_fields(conclusion.span, "the program gives what one draw does");
    fields.values.insert({{"module", module},
                          {"argument", emitter_.names.of(NameKind::Variable, "law drawn")},
                          {"type", given_(result.type())},
                          {"type_argument", given_(result.type(), true)},
                          {"locals", mapped(spares_,
                                            [&](const Term& each) {
                                              return Fields{{"name", named(each)}, {"type", given_(each.type())}};
                                            })},
                          {"result", named(result)},
                          {"inputs", join(joined(inputs_given("{1}"), {""}), " /\\ ")},
                          {"tree", at_start(tree)},
                          {"subject", end(law.subject, Printer::Sum)}});
    add_paragraph(emitter_.helpers,
                  fill("laws/one_draw", fields, where, in_step_parts(std::move(code), std::move(rest))));
    const auto here = [&](const std::string& name) { return applied_to(name, stated_.inputs, stated_.start); };
    const auto claimed = [&] {
      return fmt::format("Pr[{} : {}] = mu1 {} {}", stated_.run,
                         stated_.at_end("res")(equal(law.subject, law.outcome)),
                         stated_.start(law.distribution, true), stated_.start(law.outcome));
    };
    const Fields steps = {{"finishes", here(finishes)},
                          {"module", module},
                          {"tree", "(" + here(tree) + ")"},
                          {"outcome", stated_.start(law.outcome)},
                          {"draws", here(std::get<std::string>(fields.values.at("name")))}};
    return stated_.theorem(conclusion, stated_.start.declarations({law.outcome}), claimed,
                           fill("laws/has_law", steps, where), where);
  }

  /// The last loop's law is drawn, and each of `live` gets the value that it has after that loop.
  [[nodiscard]] Script code_for(const Terms& live, const lang::Bindings& values) const {
    const Loop& loop = loops_.back();
    Script code = {{fmt::format("{} <$ {};", named(loop.state), given_(last_law(*loop.carriage))), where_}};
    for (const Term& each : on_side(live, Side::Left))
      code.push_back({fmt::format("{} <- {};", named(each), given_(values.at(each))), where_});
    return code;
  }

  /// States `drawn` among the helpers, and that it gives the claim's events the chances that the program does.
  StandIn stand_in(lang::Program drawn) {
    const Carriage& last = *loops_.back().carriage;
    lang::Bindings values = lang::bind(last.step->state, components(loops_.back().state, last.step->state.size()));
    values[last.step->counter] = last.last;
    for (const Term& each : steady_in(last)) values[each] = last.steady.at(each);
    const lang::Block rest = without_first(program_.body, last.position + 1);
    const auto is_kept = [&](const Term& value) {
      return std::ranges::all_of(on_side(live_before(rest, {value}), Side::Left),
                                 [&](const Term& each) { return values.contains(each); });
    };
    const Term output = Outputs(emitter_.spec, program_).value();
    Terms read = filtered(free_variables(output), is_kept);
    if (read.empty()) read = {move_side(last.step->counter, Side::Left, Side::Own)};
    const Terms live =
        free_variables(joined(live_before(rest, read), {move_side(last.step->counter, Side::Left, Side::Own)}));
    const auto kept = [&](const std::string& result) { return kept_parts(output, result, given_, is_kept); };
    Parts parts = in_step_parts(code_for(live, values), back_from(loops_.size(), 0));
    append(drawn.variables, spares_);
    add_paragraph(emitter_.helpers,
                  emit_local_program(emitter_, drawn, "The program, with one draw for the loops that carry laws."));
    StandIn made = {module_of(emitter_, drawn), module_of(emitter_, program_), helper("same chances"),
                    is_kept(output)};
    Fields fields = in_step_fields(last.step->span, "the loops are as good as that draw");
    fields.values.insert(
        {{"module", made.module},
         {"inputs", join(joined(joined(inputs_given("{1}"), inputs_given("{2}")), {"true"}), " /\\ ")},
         {"kept", kept("res")},
         {"kept1", kept("res{1}")},
         {"kept2", kept("res{2}")},
         {"read", agreeing(read)},
         {"live", agreeing(live)},
         {"left", std::to_string(last.position + 1)},
         {"right", std::to_string(drawn.body.size() - rest.size())},
         {"chances", made.same_chances},
         {"event", Printer(given_).fresh("event")},
         {"type", given_(output.type())},
         {"arguments", join(mapped(first_values_, [&](const Term& each) { return given_(each); }), ", ")},
         {"instance", applied_to(std::get<std::string>(fields.values.at("name")), first_values_, given_)}});
    add_paragraph(emitter_.helpers, fill("laws/stands_in", fields, where_, std::move(parts)));
    return made;
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const lang::Coupling& claim_;
  const lang::Program& program_;
  const kernel::Justified& proof_;
  const kernel::Reversed& reversed_;
  ClaimedRun stated_;
  /// The parameters of each helper, and what it assumes of them.
  Terms first_values_;
  Term pre_;
  /// It spells those, by names that hide no program variable.
  Printer given_;
  Origin where_;
  std::vector<Loop> loops_;
  Terms spares_;
  Script counting_;
  std::vector<std::string> counting_names_;
};

}  // namespace

Script emit_reversal(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim,
                     const kernel::Justified& proof) {
  ReversalWriter writer(emitter, goals, claim, proof);
  return proof.restated ? writer.restated() : writer.laws();
}

}  // namespace couplet::emitter
