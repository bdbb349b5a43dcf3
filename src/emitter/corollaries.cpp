// A corollary is argued for any runs of which its facts hold, and then taken at the user's modules.
#include "couplet/surface/runs.hpp"
#include "couplet/trusted/lang/runs.hpp"

#include "goals.hpp"

namespace couplet::emitter {
namespace {

using lang::Conclusion;

class CorollaryWriter {
 public:
  CorollaryWriter(Emitter& emitter, const lang::Fact& corollary)
      : emitter_(emitter),
        corollary_(corollary),
        goals_(emitter, corollary.name, corollary.span),
        where_(goals_.origin(corollary.span)),
        stating_(emitter.words, Printer::Style::Statement) {
    stating_.spell_runs();
    for (const auto& program : emitter.spec.programs) stating_.spell(run_of(*program), chances_of(*program));
    list_sources();
  }

  Script write() {
    const kernel::Obligation due = kernel::lemma_obligations(corollary_).at(0);
    const Terms known = mapped(sources_, std::mem_fn(&Source::fact));
    const StepLemma general = goals_.step_for(known, due);
    const logic::Arguments::Entry argued = goals_.argued(known, due.formula);
    std::vector<Fields> premises;
    for (const Term& premise :
         argued ? filtered(argued->premises,
                           [](const Term& each) { return std::ranges::any_of(free_variables(each), lang::is_run); })
                : Terms()) {
      const auto gives = [&](const Source& each) {
        return contains(conjuncts(logic::written_out(each.fact)), premise);
      };
      const Source& source = *std::ranges::find_if(sources_, gives);
      premises.push_back(
          {{"fact", lemma_for(source)}, {"whole", logic::written_out(source.fact) == premise}, {"more", false}});
    }
    for (std::size_t i = 0; i + 1 < premises.size(); ++i) premises[i].values["more"] = true;
    const std::string arguments =
        join(mapped(general.arguments,
                    [&](const Term& each) {
                      return stating_(is_run(each) ? each : default_value(each.type()), Printer::Atom);
                    }),
             " ");
    const Fields fields = {
        {"name", emitter_.claims.emplace_back(emitter_.names.of(NameKind::Theorem, corollary_.name))},
        {"formula", stating_(corollary_.formula)},
        {"general", general.name + (arguments.empty() ? "" : " " + arguments)},
        {"conditional", general.conditional},
        {"premises", premises}};
    return fill("corollaries/corollary", emitter_.heading(corollary_.span, "a corollary of the spec", fields),
                where_);
  }

 private:
  struct Source {
    Term fact;
    std::string stem;
    /// Its proof in the memory `&m`. Empty if the fact is a theorem of that name already.
    std::function<Script()> prove = {};
  };

  [[nodiscard]] std::string module_of(const lang::Program& program) const {
    return emitter_.names.of(NameKind::Program, program.name);
  }

  /// The arguments of a program, from the one value that a run takes.
  static std::string spread(const std::string& input, std::size_t count) {
    std::vector<std::string> parts;
    while (parts.size() < count)
      parts.push_back(count == 1 ? input : fmt::format("{}.`{}", input, parts.size() + 1));
    return join(parts, ", ");
  }

  std::string chances_of(const lang::Program& program) {
    Printer print = stating_;
    const std::vector<Type> types = run_of(program).type().parts();
    const std::string input = print.fresh("x");
    const std::string event = print.fresh("event");
    return fmt::format("(fun ({0} : {1}) ({2} : {3} -> bool) => Pr[{4}.main({5}) @ &m : {2} res])", input,
                       print(types[0]), event, print(types[1]), module_of(program),
                       spread(input, program.inputs.size()));
  }

  void list_sources() {
    const lang::Spec& spec = emitter_.spec;
    for (const auto& each : spec.programs) {
      const lang::Program* program = each.get();
      const Terms facts = basic_facts_of(*program);
      sources_.push_back({facts[0], program->name + " runs", [this, program] { return has_laws(*program); }});
      if (facts.size() > 1)
        sources_.push_back(
            {facts[1], program->name + " returns", [this] { return fill("corollaries/returns", {}, where_); }});
    }
    for (const auto& each : spec.couplings) {
      const lang::Coupling* theorem = each.get();
      if (!spec.is_before(theorem->span, corollary_.span) || !emitter_.selection.couplings.contains(theorem))
        continue;
      const Terms facts = facts_of(*theorem);
      for (std::size_t i = 0; i < facts.size(); ++i)
        sources_.push_back({facts[i], theorem->name + " on runs",
                            [this, theorem, i, fact = facts[i]] { return restated(*theorem, i, fact); }});
    }
    for (const lang::Fact* each : spec.facts_before(corollary_.span)) {
      if (each->is_corollary && !emitter_.selection.omitted.contains(each->name))
        sources_.push_back({each->formula, each->name});
    }
  }

  std::string lemma_for(const Source& source) {
    if (!source.prove) return emitter_.names.of(NameKind::Theorem, source.stem);
    if (emitter_.run_facts.contains(source.fact)) return emitter_.run_facts.at(source.fact);
    const Script proof = source.prove();
    const std::string name = emitter_.run_facts[source.fact] =
        emitter_.names.numbered(NameKind::Theorem, source.stem);
    add_paragraph(emitter_.helpers,
                  fill("corollaries/fact",
                       {{"name", name}, {"formula", stating_(emitter_.needs.terms.emplace_back(source.fact))}},
                       where_, {{"script", proof}}));
    return name;
  }

  Script has_laws(const lang::Program& program) {
    const std::string theory = emitter_.names.numbered(NameKind::Program, "Runs " + program.name);
    const std::vector<Type> types = run_of(program).type().parts();
    add_paragraph(emitter_.helpers, fill("numbers/clone",
                                         {{"theory", std::string("Runs")},
                                          {"name", theory},
                                          {"input", program.inputs.empty() ? "unit" : stating_(types[0])},
                                          {"output", stating_(types[1])}},
                                         where_));
    const std::string input = Printer(stating_).fresh("x");
    return fill("corollaries/runs",
                {{"theory", theory},
                 {"program", module_of(program)},
                 {"input", input},
                 {"arguments", program.inputs.empty() ? "tt" : "(" + spread(input, program.inputs.size()) + ")"}},
                where_);
  }

  /// A bound on the ratio at each output, summed over an event.
  Script summed(const lang::Coupling& theorem) {
    const lang::conclude::Ratio& ratio = *theorem.ratio();
    const Pair<Terms> inputs = {on_side(theorem.programs.left->inputs, Side::Left),
                                on_side(theorem.programs.right->inputs, Side::Right)};
    Printer print = stating_;
    std::string names;
    for (const Term& each : joined(theorem.parameters, joined(inputs.left, inputs.right))) {
      print.spell(each, print.fresh(sided_name(each)));
      names += " " + print(each);
    }
    const bool has_pre = !lang::all_of(terms_of(theorem.pre)).is_true();
    const bool varies = mentions(ratio.weight, ratio.outcome);
    Fields fields = {
        {"names", names + (has_pre ? " pre" : "")},
        {"event", print.fresh("event")},
        {"varies", varies},
        {"weight", varies ? print(lang::Lambda{ratio.outcome, ratio.weight}) : print(ratio.weight, Printer::Atom)},
        {"lemma", lemma_name(emitter_, theorem, theorem.conclusions[0])},
        {"pre", std::string(has_pre               ? " pre"
                            : theorem.pre.empty() ? ""
                                                  : " (eq_refl true)")}};
    for (const Side side : both_sides) {
      const lang::Program& program = *theorem.programs[side];
      const Outputs outputs(emitter_.spec, program);
      Printer end = print;
      const std::string result = end.fresh("r");
      outputs.spell(end, side, result);
      const std::string digit = std::to_string(number_of(side));
      fields.values.insert(
          {{"runs" + digit, lemma_for(*std::ranges::find(sources_, basic_facts_of(program)[0], &Source::fact))},
           {"input" + digit, print(lang::input_of(inputs[side]), Printer::Atom)},
           {"subject" + digit,
            fmt::format("(fun ({} : {}) => {})", result, end(outputs.value().type()), end(ratio.subject[side]))}});
    }
    const Term outcome = lang::unique_variable("v", ratio.outcome.type());
    fields.values["outcome"] = print.introduce(outcome);
    fields.values["arguments"] =
        atoms(joined(joined(inputs.left, inputs.right), joined(theorem.parameters, {outcome})), print);
    return fill("corollaries/summed", fields, where_);
  }

  /// From the theorem as it is stated, which takes its inputs before its parameters.
  Script restated(const lang::Coupling& theorem, std::size_t place, const Term& fact) {
    if (theorem.ratio() != nullptr && place == theorem.conclusions.size()) return summed(theorem);
    const kernel::Justification* by = emitter_.selection.couplings.at(&theorem);
    while (const auto* step = std::get_if<kernel::rule::Defer>(&by->rule)) by = step->then.get();
    const lang::Coupling proved = kernel::restated_by(by->rule, theorem);
    const Conclusion* conclusion = place < proved.conclusions.size() ? &proved.conclusions[place] : nullptr;
    const Terms inputs = joined(on_side(theorem.programs.left->inputs, Side::Left),
                                on_side(theorem.programs.right->inputs, Side::Right));
    // A ratio is stated for each output, or for each event, once its precondition holds.
    const Terms outcomes = conclusion != nullptr && theorem.ratio() == nullptr ? conclusion->outcomes() : Terms();
    Printer print = stating_;
    std::string names;
    for (const Term& each : joined(joined(theorem.parameters, inputs), outcomes)) {
      print.spell(each, print.fresh(sided_name(each)));
      names += " " + print(each);
    }
    std::string arguments = "&m " + atoms(joined(joined(inputs, theorem.parameters), outcomes), print);
    Term rest = fact;
    for (std::size_t i = 0; i < theorem.parameters.size() + inputs.size() + outcomes.size(); ++i)
      rest = Term(rest.arg(0));
    const bool has_pre = !lang::all_of(terms_of(theorem.pre)).is_true();
    names += has_pre ? " pre" : "";
    if ((has_pre ? rest.arg(1) : rest).is(Op::Forall) &&
        (conclusion->as<lang::conclude::Compared>() != nullptr || theorem.ratio() != nullptr)) {
      const std::string event = print.fresh("event");
      names += " " + event;
      arguments += " " + event;
    }
    arguments += has_pre ? " pre" : theorem.pre.empty() ? "" : " (eq_refl true)";
    const auto existence =
        conclusion != nullptr ? emitter_.existence.find(conclusion->span) : emitter_.existence.end();
    Fields fields = {
        {"names", names},
        {"general", !names.empty()},
        {"arguments", arguments},
        {"lemma", conclusion != nullptr ? lemma_name(emitter_, proved, *conclusion)
                                        : emitter_.names.of(NameKind::Theorem, theorem.name)},
        {"existence", mapped(existence == emitter_.existence.end() ? std::vector<std::string>() : existence->second,
                             [](const std::string& each) {
                               return Fields{{"exists", each}};
                             })}};
    const auto* law = conclusion != nullptr ? conclusion->as<lang::conclude::Law>() : nullptr;
    if (law == nullptr) return fill("corollaries/restated", fields, where_);
    const kernel::SideCondition proper = kernel::law_condition(theorem, *conclusion);
    fields.values.insert({{"proper", print(proper.obligation.formula)},
                          {"mass", mass_lemma(emitter_, law->distribution)},
                          {"weights", print.fresh("weights")}});
    return fill("corollaries/law", fields, where_,
                {{"is_proper", GoalWriter(emitter_, theorem)
                                   .step_for(proper.hypotheses, proper.obligation)
                                   .use(print, where_, has_pre ? "pre" : "")}});
  }

  Emitter& emitter_;
  const lang::Fact& corollary_;
  GoalWriter goals_;
  Origin where_;
  Printer stating_;
  std::vector<Source> sources_;
};

}  // namespace

Script emit_corollary(Emitter& emitter, const lang::Fact& corollary) {
  return CorollaryWriter(emitter, corollary).write();
}

}  // namespace couplet::emitter
