// The theorems for `ratio` and `private`: a bound at each output, and its sum over a set.
#include <fmt/core.h>

#include "couplet/surface/faults.hpp"

#include "deferrals.hpp"
#include "led_product.hpp"

namespace couplet::emitter {
namespace {

/// A theorem's programs, run from inputs that are logical variables.
class StatedRuns {
 public:
  StatedRuns(Emitter& emitter, const lang::Coupling& theorem)
      : start(emitter.words), emitter_(emitter), theorem_(theorem) {
    for (const Term& each : theorem.outcomes()) emitter.names.of(NameKind::Ghost, each.name());
    for (const Side side : both_sides) {
      for (const Term& input : inputs_of(side)) {
        // The inputs keep their names in use, so that no bound variable takes one.
        const Term named = lang::unique_variable(input.name() + std::to_string(number_of(side)), input.type());
        start.spell(inputs.emplace_back(input), start.bind(named, {}));
      }
    }
  }

  [[nodiscard]] Terms inputs_of(Side side) const { return on_side(theorem_.programs[side]->inputs, side); }
  [[nodiscard]] std::string input(Side side) const {
    return inputs_of(side).empty() ? "tt" : start(lang::tuple(inputs_of(side)), Printer::Atom);
  }
  [[nodiscard]] std::string module(Side side) const {
    return emitter_.names.of(NameKind::Program, theorem_.programs[side]->name);
  }
  [[nodiscard]] Type output_type(Side side) const {
    return Outputs(emitter_.spec, *theorem_.programs[side]).value().type();
  }
  /// A printer for the final state of one side, which has returned `result`.
  [[nodiscard]] Printer at_end(Side side, const std::string& result = "res") const {
    Printer end = start;
    Outputs(emitter_.spec, *theorem_.programs[side]).spell(end, side, result);
    return end;
  }
  [[nodiscard]] std::string chance(Side side, const std::string& event) const {
    const auto names = mapped(inputs_of(side), [&](const Term& each) { return start(each); });
    return fmt::format("Pr[{}.main({}) @ &m : {}]", module(side), join(names, ", "), event);
  }
  /// `fun r => ...`, of what a side returns.
  [[nodiscard]] std::string function_of(Side side, const std::function<std::string(const Printer&)>& body) const {
    StatedRuns inner = *this;
    const Term result = lang::unique_variable("r", output_type(side));
    const std::string name = inner.start.bind(result, {});
    return fmt::format("(fun{} => {})", inner.start.declarations({result}), body(inner.at_end(side, name)));
  }
  [[nodiscard]] std::string function_of(Side side, const Term& value) const {
    return function_of(side, [&](const Printer& end) { return end(value); });
  }
  /// Empty if there is none.
  [[nodiscard]] std::string pre() const {
    return theorem_.pre.empty() ? "" : start(lang::all_of(terms_of(theorem_.pre)), Printer::Disjunction);
  }

  Printer start;
  Terms inputs;

 private:
  Emitter& emitter_;
  const lang::Coupling& theorem_;
};

class RatioWriter {
 public:
  RatioWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Justified& proof)
      : emitter_(emitter),
        goals_(goals),
        coupling_(coupling),
        proof_(proof),
        goal_(*coupling.ratio()),
        name_(lemma_name(emitter, coupling, coupling.conclusions[0])),
        where_(goals.origin(coupling.conclusions[0].span)),
        runs_(emitter, coupling),
        start_(runs_.start),
        led_(std::get_if<kernel::rule::Ratio>(&proof.by->rule)),
        compared_(std::get_if<kernel::rule::RatioOfLaws>(&proof.by->rule)) {
    if (led_ != nullptr && led_->rare != nullptr) rare_ = kernel::rare_limit(*led_, coupling);
    append(emitter.needs.terms, {goal_.weight, goal_.delta ? goal_.delta : goal_.weight});
  }

  Script write() {
    for (std::size_t i = 0; i < proof_.claims.size(); ++i) {
      const Script stated = emit_numbers(emitter_, goals_, *proof_.claims[i], proof_.premises[i], true);
      append(emitter_.helpers, stated);
    }
    if (compared_ != nullptr && !compared_->values.empty()) return for_each_set("summed_but", by_excess());
    const Script steps = led_ != nullptr ? by_product() : by_laws();
    if (!goal_.eps) return at_each_output(name_, steps);
    const std::string each = emitter_.names.numbered(NameKind::Theorem, coupling_.name + " at each output");
    add_paragraph(emitter_.helpers, at_each_output(each, steps));
    const Line use = {
        fmt::format("move=> {}; exact ({} &m {}{}).", start_(goal_.outcome), each,
                    atoms(joined(parameters(), {goal_.outcome}), start_), coupling_.pre.empty() ? "" : " pre"),
        where_};
    if (rare_)
      return for_each_set("summed_unless", {{runs_.function_of(Side::Left, rare_->quantity.subject),
                                             atoms({rare_->bound, goal_.delta}, start_)},
                                            {{use}, rarely(), shown("ratio-delta")}});
    if (goal_.delta)
      return for_each_set("summed_plus", {{atoms({goal_.delta}, start_)}, {{use}, shown("ratio-sign/delta")}});
    return for_each_set("summed", {{}, {{use}}});
  }

 private:
  /// What one of the lemmas of `Ratios` takes after the event, and the proofs of its premises.
  struct Summing {
    std::vector<std::string> arguments;
    std::vector<Script> premises;
  };

  [[nodiscard]] Terms parameters() const { return joined(runs_.inputs, coupling_.parameters); }
  [[nodiscard]] std::string has_output(Side side, const Printer& end) const {
    std::string event = end(goal_.subject[side], Printer::Sum) + " = " + start_(goal_.outcome);
    if (side == Side::Left && rare_) event += " /\\ !" + end(rare_->quantity.subject, Printer::Atom);
    return event;
  }
  [[nodiscard]] std::vector<std::pair<std::string, Type>> types() const {
    return {{"left_input", input_type_of(runs_.inputs_of(Side::Left))},
            {"left_output", runs_.output_type(Side::Left)},
            {"right_input", input_type_of(runs_.inputs_of(Side::Right))},
            {"right_output", runs_.output_type(Side::Right)},
            {"value_type", goal_.outcome.type()}};
  }

  /// Closes a goal that is the side condition with this fault, or that it simplifies to.
  Script shown(std::string_view fault, const std::string& known = "pre", bool is_exact = true) {
    const auto due = std::ranges::find_if(proof_.conditions,
                                          [&](const auto& each) { return each.obligation.blame.fault == fault; });
    const Origin blamed = goals_.origin(due->obligation.blame.span, {due->obligation});
    return goals_.step_for(due->hypotheses, due->obligation).use(start_, blamed, known, is_exact);
  }

  /// Closes a goal that is the precondition of another theorem, by the side conditions that `gives` picks.
  Script required(const std::function<bool(const kernel::Obligation&)>& gives) {
    GoalWriter::Goal goal = {
        conjuncts(lang::all_of(terms_of(coupling_.pre))),
        filtered(mapped(proof_.conditions, std::mem_fn(&kernel::SideCondition::obligation)), gives)};
    goal.bound = free_variables(goal.terms());
    return goals_.close(goal, start_, where_);
  }

  Script theorem(const std::string& name, const std::string& last_parameter,
                 const std::function<std::string()>& claim, const Script& steps) {
    const auto statement = [&] {
      return Statement{start_.declarations(parameters()) + last_parameter, runs_.pre(), claim()};
    };
    const Script opening = coupling_.pre.empty() ? Script{{"have pre : true by done.", where_}} : Script();
    const bool is_local = name != name_;
    return emit_conclusion(emitter_, coupling_, name,
                           is_local ? "the bound at one output" : purpose_of(coupling_.conclusions[0]), is_local,
                           statement, joined(opening, steps), where_);
  }

  [[nodiscard]] std::string within_weight(const std::function<std::string(Side, const Printer&)>& event) const {
    const auto chance = [&](Side side) { return runs_.chance(side, event(side, runs_.at_end(side))); };
    return fmt::format("{} <= {} * {}", chance(Side::Left), start_(goal_.weight, Printer::Product),
                       chance(Side::Right));
  }

  Script at_each_output(const std::string& name, const Script& steps) {
    const auto claim = [&] {
      return within_weight([&](Side side, const Printer& end) { return has_output(side, end); });
    };
    return theorem(name, start_.declarations({goal_.outcome}), claim, steps);
  }

  Script for_each_set(const std::string& lemma, const Summing& summing) {
    const std::string event = Printer(start_).fresh("event");
    const auto happens = [&](Side side, const Printer& end) {
      return event + " " + end(goal_.subject[side], Printer::Atom, true);
    };
    const auto claim = [&] {
      return within_weight(happens) + (goal_.delta ? " + " + start_(goal_.delta, Printer::Product) : "");
    };
    const std::vector<std::string> words = {runs_.module(Side::Left),
                                            runs_.module(Side::Right),
                                            "&m",
                                            runs_.input(Side::Left),
                                            runs_.input(Side::Right),
                                            runs_.function_of(Side::Left, goal_.subject.left),
                                            runs_.function_of(Side::Right, goal_.subject.right),
                                            start_(goal_.weight, Printer::Atom),
                                            event};
    Script steps = {
        {fmt::format("apply ({}.{} {}).", clone_at(emitter_, "Ratios.Of_types", "sets " + coupling_.name, types()),
                     lemma, join(joined(words, summing.arguments), " ")),
         where_}};
    for (const Script& each : summing.premises)
      append(steps,
             &each == &summing.premises.back() ? each : fill("ratios/premise", {}, where_, {{"script", each}}));
    return theorem(name_, fmt::format(" ({} : {} -> bool)", event, start_(goal_.outcome.type())), claim, steps);
  }

  /// The bound on the chance of the runs that are left out, from the claim that gives it.
  Script rarely() {
    const lang::Coupling& rare = *led_->rare;
    const Term pre = substitute(lang::all_of(terms_of(rare.pre)), lang::bind(rare.parameters, led_->arguments));
    const Terms arguments = joined(runs_.inputs_of(Side::Left), led_->arguments);
    const Fields fields = {{"conditional", !rare.pre.empty()},
                           {"pre", start_(emitter_.needs.terms.emplace_back(pre))},
                           {"lemma", lemma_name(emitter_, rare, rare.conclusions[0])},
                           {"arguments", arguments.empty() ? "" : " " + atoms(arguments, start_)}};
    const auto is_asked = [](const kernel::Obligation& each) { return each.blame.fault == "via-requires"; };
    const Script back = to_written_bound(
        emitter_, coupling_, runs_.function_of(Side::Left, rare_->quantity.subject), rare_->bound, start_, where_);
    return joined(back, fill("ratios/rarely", fields, where_, {{"required", required(is_asked)}}));
  }

  /// Closes the goal that a side's chance of the output is its mass.
  Script law_of_side(Side side) {
    const lang::Coupling& claim = *proof_.claims.at(static_cast<std::size_t>(number_of(side)) - 1);
    const Line use = {fmt::format("apply ({} &m {}).", lemma_name(emitter_, claim, claim.conclusions[0]),
                                  atoms(joined(runs_.inputs_of(side), claim.parameters), start_)),
                      where_};
    const Terms given = terms_of(compared_->given[side]);
    const auto is_given = [&](const kernel::Obligation& each) { return contains(given, each.formula); };
    return given.empty() ? Script{use} : joined({use}, required(is_given));
  }

  Script by_laws() {
    Script steps;
    for (const Side side : both_sides) {
      const std::string mass = start_(emitter_.needs.terms.emplace_back(compared_->masses[side]), Printer::Sum);
      append(steps, have("->", runs_.chance(side, has_output(side, runs_.at_end(side))) + " = " + mass,
                         law_of_side(side), where_));
    }
    return joined(steps, shown("ratio-laws", "pre", false));
  }

  Summing by_excess() {
    Summing summing;
    const std::string outcome = start_(goal_.outcome);
    for (const Side side : both_sides) {
      summing.arguments.push_back(
          start_(lang::Lambda{goal_.outcome, emitter_.needs.terms.emplace_back(compared_->masses[side])}));
      summing.premises.push_back(joined({{fmt::format("move=> {}; beta.", outcome), where_}}, law_of_side(side)));
    }
    const auto values =
        mapped(compared_->values, [&](const Term& each) { return start_(each, Printer::Implication); });
    append(summing.arguments, {"[" + join(values, "; ") + "]", start_(goal_.delta, Printer::Atom)});
    summing.premises.push_back(joined({{fmt::format("move=> {} elsewhere; beta.", outcome), where_}},
                                      shown("ratio-laws", "pre elsewhere", false)));
    summing.premises.push_back(shown("ratio-delta", "pre", false));
    return summing;
  }

  /// Gives a callee's law a name, with the facts that it is that.
  Script obtain(const CalleeLaw& law, const std::string& chances) {
    const lang::Coupling alone = {.name = {}, .span = {}, .programs = {law.program, &lang::no_program()}};
    const StatedRuns callee(emitter_, alone);
    const Terms read = free_variables(Outputs(emitter_.spec, *law.program).value());
    const auto names = mapped(read, [&](const Term& each) { return Printer(emitter_.words)(each); });
    return fill("ratios/callee_law",
                {{"law", start_(law.ghost)},
                 {"chances", chances},
                 {"is_draw", law.is_draw},
                 {"theory", law.theory},
                 {"program", callee.module(Side::Left)},
                 {"stated", callee.function_of(Side::Left, law.stated)},
                 {"used", callee.function_of(Side::Left, law.program->result_variable(Side::Left))},
                 {"same", names.empty() ? "true" : "={" + join(names, ", ") + "}"}},
                where_);
  }

  /// Defines what an earlier theorem says of two laws, and gives the steps that show it.
  Script on_laws(const LedProduct& product, const CalleeRatio& ratio, const std::string& chances) {
    const lang::Coupling& earlier = *ratio.theorem;
    const lang::conclude::Ratio& bound = *earlier.ratio();
    StatedRuns callee(emitter_, earlier);
    Printer& print = callee.start;
    Fields fields = {
        {"predicate", ratio.predicate},
        {"hypothesis", ratio.hypothesis},
        {"theorem", lemma_name(emitter_, earlier, earlier.conclusions[0])},
        {"chances", chances},
        {"conditional", !earlier.pre.empty()},
        {"on_sets", static_cast<bool>(bound.eps)},
        {"laws", atoms({product.laws[ratio.laws.left].ghost, product.laws[ratio.laws.right].ghost}, start_)}};
    Terms laws;
    for (const Side side : both_sides) {
      const Type type = product.laws[ratio.laws[side]].ghost.type();
      fields.values[name_of(side)] =
          print.bind(laws.emplace_back(lang::unique_variable("law", type)), {}) + " " + callee.input(side);
    }
    fields.values.insert({{"outcome", print.bind(bound.outcome, {})},
                          {"parameters", print.declarations(laws)},
                          {"variables", print.declarations(joined(callee.inputs, {bound.outcome}))},
                          {"pre", earlier.pre.empty() ? "true" : callee.pre()},
                          {"weight", print(bound.weight, Printer::Product)}});
    add_paragraph(emitter_.helpers, fill("ratios/on_laws", fields, where_));
    Printer naming = start_;
    const auto names = mapped(callee.inputs, [&](const Term& each) { return naming.fresh(each.name()) + " "; });
    fields.values["inputs"] = join(names, "");
    fields.values["outcome"] = naming.fresh("output");
    return fill("ratios/callee_ratio", fields, where_);
  }

  Script by_product() {
    const LedProduct product(emitter_, coupling_, proof_);
    Script callees;
    std::vector<std::string> chances;
    Pair<std::string> hypotheses;
    for (const CalleeLaw& law : product.laws) {
      chances.push_back(emitter_.names.numbered(NameKind::Theorem, in_lower_case(law.program->name) + " chances"));
      append(callees, obtain(law, chances.back()));
      hypotheses.left = hypotheses.right += " " + law.is_draw;
    }
    for (const CalleeRatio& ratio : product.ratios) {
      append(callees,
             on_laws(product, ratio, fmt::format("?{} ?{}", chances[ratio.laws.left], chances[ratio.laws.right])));
      hypotheses.left += " " + ratio.hypothesis;
    }
    product.declare();
    const ProductModule& module = product.module();
    const lang::Bindings first_values = lang::bind(led_->ghosts, kernel::changed_inputs(coupling_));
    const std::string weight = start_(goal_.weight, Printer::Atom);
    const Term limit = lang::variable("allowed weight", Side::Logical, Type::real());
    Fields fields = {
        {"product", emitter_.names.of(NameKind::Program, module.program.name)},
        {"input", start_(lang::tuple(substitute(module.inputs, first_values)), Printer::Atom)},
        {"event", runs_.function_of(Side::Left, [&](const Printer& end) { return has_output(Side::Left, end); })},
        {"subject", runs_.function_of(Side::Right, goal_.subject.right)},
        {"outcome", start_(goal_.outcome)},
        {"weight", weight}};
    for (const Side side : both_sides) {
      const std::string name =
          emitter_.names.numbered(NameKind::Theorem, fmt::format("{} led by {}", coupling_.name, name_of(side)));
      const Script lemma = emit_led(product, goals_, side, name, limit);
      add_paragraph(emitter_.helpers, lemma);
      std::string ghosts = atoms(substitute(product.ghosts_at(*product.whole.proof), first_values), start_);
      if (side == Side::Left) ghosts += " " + weight;
      const std::string digit = std::to_string(number_of(side));
      fields.values.insert({{"led" + digit, name + " " + ghosts + hypotheses[side]},
                            {"program" + digit, runs_.module(side)},
                            {"input" + digit, runs_.input(side)}});
    }
    auto all_types = types();
    all_types.emplace_back("input_type", input_type_of(module.inputs));
    fields.values["theory"] = clone_at(emitter_, "Costs.Of_types", "costs " + coupling_.name, all_types);
    Script sign = {{"exact Ratios.weight_sign.", where_}};
    if (!goal_.eps) sign = shown("ratio-sign");
    return fill("ratios/reweigh", fields, where_, {{"callees", callees}, {"sign", sign}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const lang::Coupling& coupling_;
  const kernel::Justified& proof_;
  const lang::conclude::Ratio& goal_;
  std::string name_;
  Origin where_;
  StatedRuns runs_;
  const Printer& start_;
  /// One of these is null.
  const kernel::rule::Ratio* led_;
  const kernel::rule::RatioOfLaws* compared_;
  std::optional<lang::Limit> rare_;
};

}  // namespace

Script emit_ratio(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                  const kernel::Justified& proof) {
  return RatioWriter(emitter, goals, coupling, proof).write();
}

}  // namespace couplet::emitter
