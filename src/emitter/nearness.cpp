// The distance from a result to a distribution: at most a bound for each event, or at least that for some.
#include <fmt/core.h>

#include "couplet/trusted/kernel/product.hpp"

#include "distributions.hpp"
#include "product.hpp"
#include "reversals.hpp"

namespace couplet::emitter {
namespace {

using lang::conclude::Nearness;

std::string gap_at(const ClaimedRun& stated, const Nearness& goal, const std::string& event) {
  return fmt::format("`|Pr[{} : {} {}] - mu {} {}|", stated.run, event,
                     stated.at_end("res")(goal.subject, Printer::Atom, true), stated.start(goal.distribution, true),
                     event);
}

std::string as_argument(const Terms& inputs, const Printer& printer) {
  return inputs.empty() ? "tt" : printer(lang::tuple(inputs), Printer::Atom);
}

class MixingWriter {
 public:
  MixingWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim, const kernel::rule::Mixing& step,
               const kernel::Mixed& mixed)
      : emitter_(emitter),
        goals_(goals),
        claim_(claim),
        near_(*step.near),
        stationary_(*step.law),
        mixed_(mixed),
        goal_(claim.conclusions[0].get<Nearness>()),
        law_(mixed.law->get<lang::conclude::Law>()),
        stated_(emitter, claim),
        event_(stated_.start.bind(lang::unique_variable("event", Type()), {})),
        context_(stated_.start),
        where_(goals.origin(claim.conclusions[0].span)) {}

  Script write() {
    emitter_.needs.laws.insert({goal_.distribution.kind, law_.distribution.kind});
    add_law();
    if (mixed_.start) add_start();
    const std::string within = context_.fresh("within");
    const Terms others = substitute(on_side(near_.programs.right->inputs, Side::Right), mixed_.inputs);
    fields_.values.insert({{"event", event_},
                           {"draws", static_cast<bool>(mixed_.start)},
                           {"near_lemma", lemma_name(emitter_, near_, *mixed_.near)},
                           {"near_arguments", applied_to("", joined(stated_.inputs, others), context_)},
                           {"within", within}});
    add_requirement("near", near_, mixed_.inputs, mixed_.near_requires);
    parts_["is_within"] = have_condition(goals_, within, mixed_.bound.at(0), known_, context_);
    const auto claimed = [&] {
      return fmt::format("{} <= {}", gap_at(stated_, goal_, event_), stated_.start(goal_.bound, Printer::Sum));
    };
    return stated_.theorem(claim_.conclusions[0],
                           fmt::format(" ({} : {} -> bool)", event_, context_(goal_.subject.type())), claimed,
                           fill("laws/mixing", fields_, where_, parts_), where_);
  }

 private:
  /// Shows what a theorem requires, at these values of its inputs. Gives the name of that fact.
  std::string add_requirement(const std::string& role, const lang::Coupling& theorem, const lang::Bindings& inputs,
                              const kernel::SideConditions& owed) {
    Script& script = parts_[role + "_requires"];
    fields_.values[role + "_premise"] = std::string();
    if (theorem.pre.empty()) return "pre";
    Script reason;
    Printer inner = context_;
    std::string parts = known_;
    for (const kernel::SideCondition& each : owed) {
      const std::string name = inner.fresh("required");
      append(reason, have_condition(goals_, name, each, known_, inner));
      parts = (&each == owed.data() ? "" : parts + " ") + name;
    }
    reason.push_back({fmt::format("by move: {}; clear; smt().", parts), where_});
    std::string name = context_.fresh(role + "_requires");
    script = have(name, context_(substitute(lang::all_of(terms_of(theorem.pre)), inputs)), reason, where_);
    fields_.values[role + "_premise"] = " " + name;
    return name;
  }

  [[nodiscard]] std::string type_of(const Terms& inputs) const {
    return inputs.empty() ? "unit" : context_(lang::tuple(inputs).type());
  }

  /// `fun v => ...` of what the law's program returns.
  [[nodiscard]] std::string of_result(const std::string& before) const {
    const Outputs outputs(emitter_.spec, *stationary_.programs.left);
    const Term result = lang::unique_variable("v", outputs.value().type());
    Printer inner = context_;
    outputs.spell(inner, Side::Left, inner.introduce(result));
    return fmt::format("(fun{} => {}{})", inner.declarations({result}), before,
                       inner(law_.subject, Printer::Atom, true));
  }

  /// The distribution's chance of the event is that of the law's program.
  void add_law() {
    const lang::Program& program = *stationary_.programs.left;
    const Terms inputs = on_side(program.inputs, Side::Left);
    const Outputs outputs(emitter_.spec, program);
    Printer end = context_;
    outputs.spell(end, Side::Left, "res");
    law_requires_ = add_requirement(
        "law", stationary_, {}, slice(mixed_.law_requires, 0, mixed_.law_requires.size() - (mixed_.start ? 1 : 0)));
    fields_.values.insert(
        {{"events", clone_at(emitter_, "Events", claim_,
                             {{"input_type", type_of(inputs)},
                              {"output_type", context_(outputs.value().type())},
                              {"value_type", context_(law_.subject.type())}})},
         {"law", context_(law_.distribution, true)},
         {"law_program", module_of(emitter_, program)},
         {"law_run", fmt::format("{}.main({}) @ &m", module_of(emitter_, program),
                                 join(mapped(inputs, [&](const Term& each) { return context_(each); }), ", "))},
         {"law_input", as_argument(inputs, context_)},
         {"law_inputs", inputs.empty() ? "" : fmt::format("arg{{1}} = {} /\\ ", as_argument(inputs, context_))},
         {"law_arguments", applied_to("", inputs, context_)},
         {"law_subject", end(law_.subject, Printer::Atom, true)},
         {"law_lemma", lemma_name(emitter_, stationary_, *mixed_.law)},
         {"subject", of_result("")},
         {"outcome", Printer(context_).fresh("outcome")}});
    parts_["same_law"] = mixed_.same_law.empty() ? Script() : same_law();
  }

  [[nodiscard]] Script same_law() const {
    Printer inner = context_;
    const std::string claimed = inner.fresh("weights claimed");
    const std::string proper = inner.fresh("weights");
    const std::string are_equal = inner.fresh("same_mass");
    const Fields fields = {{"claimed", inner(goal_.distribution)},
                           {"law", inner(law_.distribution)},
                           {"claimed_mass", lemmas_of(emitter_, goal_.distribution, inner).mass},
                           {"mass", lemmas_of(emitter_, law_.distribution, inner).mass},
                           {"outcome", inner.introduce(law_.outcome)},
                           {"claimed_proper", claimed},
                           {"proper", proper},
                           {"equal", are_equal}};
    return fill(
        "laws/same_law", fields, where_,
        {{"are_proper", joined(have_condition(goals_, claimed, mixed_.same_law.at(0), known_, inner),
                               have_condition(goals_, proper, mixed_.same_law.at(1), law_requires_, inner))},
         {"are_equal", have_condition(goals_, are_equal, mixed_.same_law.at(2), known_, inner)}});
  }

  /// The law's program is a draw and a call, and so is near if the callee is near from each value of that draw.
  void add_start() {
    const lang::Program& other = *near_.programs.right;
    const Term output = Outputs(emitter_.spec, other).value();
    const LawLemmas lemmas = lemmas_of(emitter_, mixed_.start_law, context_);
    const std::string proper = context_.fresh("weights");
    const std::string possible = context_.fresh("possible");
    const auto listed = [&](const Terms& variables) {
      return join(mapped(variables, [&](const Term& each) { return Printer(emitter_.words)(each); }), ", ");
    };
    parts_["is_proper"] = have_condition(goals_, proper, mixed_.law_requires.back(), law_requires_, context_);
    const Term inputs = substitute(lang::tuple(on_side(other.inputs, Side::Right)), mixed_.inputs);
    fields_.values.insert(
        {{"starts", clone_at(emitter_, "Starts", claim_,
                             {{"start_type", context_(mixed_.start.type())},
                              {"input_type", type_of(other.inputs)},
                              {"output_type", context_(output.type())}})},
         {"other", module_of(emitter_, other)},
         {"other_inputs", listed(other.inputs)},
         {"other_outputs", listed(free_variables(output).empty() ? other.inputs : free_variables(output))},
         {"start_law", context_(mixed_.start_law, true)},
         {"inputs", context_(lang::Lambda{mixed_.start, inputs})},
         {"happens", of_result(event_ + " ")},
         {"lossless", lemmas.lossless},
         {"support", lemmas.support},
         {"proper", proper},
         {"possible", possible},
         {"drawn", context_.fresh("drawn")},
         {"start", context_.introduce(mixed_.start)},
         {"supported", context_(mixed_.start_law.supports(mixed_.start))}});
    known_ += " " + possible;
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const lang::Coupling& claim_;
  const lang::Coupling& near_;
  const lang::Coupling& stationary_;
  const kernel::Mixed& mixed_;
  const Nearness& goal_;
  const lang::conclude::Law& law_;
  ClaimedRun stated_;
  std::string event_;
  Printer context_;
  Origin where_;
  /// The names of the hypotheses from which those of the side conditions follow.
  std::string known_ = "pre";
  std::string law_requires_;
  Fields fields_;
  Parts parts_;
};

}  // namespace

Script emit_mixing(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim,
                   const kernel::Justified& proof) {
  return MixingWriter(emitter, goals, claim, std::get<kernel::rule::Mixing>(proof.by->rule), *proof.mixed).write();
}

Script emit_event(Emitter& emitter, GoalWriter& goals, const lang::Coupling& claim,
                  const kernel::Justified& proof) {
  const auto& step = std::get<kernel::rule::Event>(proof.by->rule);
  const lang::Conclusion& conclusion = claim.conclusions[0];
  const auto& goal = conclusion.get<Nearness>();
  const lang::Coupling& restated = *proof.restated;
  const Origin where = goals.origin(conclusion.span);
  const ClaimedRun stated(emitter, claim);
  const Script bounded = emit_numbers(emitter, goals, restated, proof.premises.at(0), true, &proof);
  append(emitter.helpers, bounded);
  emitter.needs.laws.insert(goal.distribution.kind);
  emitter.needs.terms.push_back(step.event.body);

  const Term& value = step.event.parameter;
  const kernel::Product one_draw = {{draw_of(value, goal.distribution, conclusion.span)}};
  const kernel::Runs runs = exact_runs(one_draw, indicator(step.event.body));
  const std::string family = exact_family(runs, true);
  // The last clauses of the precondition give each ghost its input.
  const Terms changed =
      mapped(without_first(restated.pre, claim.pre.size()), [](const auto& each) { return each.term.arg(1); });
  const Fields fields = {
      {"event", stated.start(step.event)},
      {"law", stated.start(goal.distribution, true)},
      {"tree", law_of(runs, value, stated.start)},
      {"mean", stated.start(runs.mean, Printer::Sum)},
      {"unlisted", family != "Exact.mean"},
      {"conditional", !restated.pre.empty()},
      {"bounded", applied_to(lemma_name(emitter, restated, restated.conclusions[0]) + " &m",
                             joined(joined(stated.inputs, claim.parameters), changed), stated.start)}};
  const Script steps =
      fill("laws/event", fields, where,
           {{"runs", emit_exact_mean(emitter, goals, runs, conjuncts(lang::all_of(terms_of(claim.pre))),
                                     stated.start, where, family)}});
  const auto claimed = [&] {
    ClaimedRun inner = stated;
    const std::string event = inner.start.bind(lang::unique_variable("event", Type()), {});
    return fmt::format("exists ({} : {} -> bool), {} <= {}", event, inner.start(value.type()),
                       inner.start(goal.bound, Printer::Sum), gap_at(inner, goal, event));
  };
  return stated.theorem(conclusion, "", claimed, steps, where);
}

}  // namespace couplet::emitter
