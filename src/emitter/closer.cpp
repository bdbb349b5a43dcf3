#include "closer.hpp"

#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/lang/simplify.hpp"

#include "reminders.hpp"

namespace couplet::emitter {
namespace {

bool is_arrays_equal(const Term& term) { return term.is(Op::Equal) && term.arg(0).type().is(Kind::Array); }

/// Takes nothing else apart: the laws must keep the very terms of the formula.
Term replaced_by_parts(const Term& term, const Term& sample, const Terms& parts) {
  return rewrite(substitute(term, {{sample, lang::tuple(parts)}}), [](const Term& each) {
    return each.is(Op::Project) && each.arg(0).is(Op::Tuple) ? each.arg(0).arg(each.index()) : each;
  });
}

}  // namespace

Closer::Closer(Emitter& emitter, std::string theorem, const Span& span)
    : emitter_(emitter), theorem_(std::move(theorem)), detailed_(emitter.selection.detailed.contains(theorem_)) {
  for (const lang::Fact* fact : emitter.spec.facts_before(span)) {
    if (emitter.selection.omitted.contains(fact->name)) continue;
    fact_names_.push_back(emitter.names.of(NameKind::Theorem, fact->name));
    facts_.push_back(fact->formula);
  }
}

Closer::Closer(Emitter& emitter, const lang::Coupling& coupling) : Closer(emitter, coupling.name, coupling.span) {
  constexpr std::size_t many_variables = 32;
  large_memories_ = std::max(coupling.programs.left->variables.size(), coupling.programs.right->variables.size()) >=
                    many_variables;
}

Terms Closer::Goal::terms() const {
  return joined(pre, mapped(obligations, std::mem_fn(&kernel::Obligation::formula)));
}

Terms Closer::Goal::program_variables() const {
  return filtered(free_variables(terms()), [](const Term& free) { return free.side() != Side::Logical; });
}

Origin Closer::origin(const Span& span, const kernel::Obligations& obligations) const {
  return {theorem_, span, mapped(obligations, std::mem_fn(&kernel::Obligation::blame))};
}

std::string Closer::smt(const Terms& terms, const std::vector<std::string>& more) const {
  std::vector<std::string> lemmas = fact_names_;
  append(emitter_.needs.terms, terms);
  for (const std::string& lemma : joined(operator_laws(emitter_.names, joined(facts_, terms)), more))
    add_unique(lemmas, lemma);
  return "smt(" + join(lemmas, " ") + ")";
}

/// While a memory is in the context, each `smt` call takes time that grows with the square of its size: two
/// seconds at a hundred variables. So the goal is made general in the few that it reads, and the memories go.
Terms Closer::generalized(const Goal& goal) const {
  return large_memories_ && !goal.opener.empty() ? goal.program_variables() : Terms();
}

Fields Closer::opening(const Goal& goal, Printer& printer) const {
  std::vector<Fields> variables;
  std::vector<std::string> names;
  for (const Term& variable : generalized(goal)) {
    const std::string in_memory = printer(variable);
    variables.push_back({{"variable", in_memory}, {"name", names.emplace_back(printer.introduce(variable))}});
  }
  return {
      {"tactic", goal.opener}, {"general", !names.empty()}, {"variables", variables}, {"names", join(names, " ")}};
}

bool Closer::needs_own_step(const Goal& goal, const kernel::Obligation& obligation) const {
  const Term& formula = obligation.formula;

  // EasyCrypt's own rules accept a distribution that is not proper, so this is never left to them.
  if (detailed_ || obligation.blame.code == "proper") return true;

  // Solvers cope with one hard obligation, but seldom with several at once.
  const bool several = goal.obligations.size() > 1;
  return several && lang::involves({conclusion_of(formula)}, [&](const Term& term) {
           return lang::is_quantifier(term) || lang::is_nonlinear(term) ||
                  (is_arrays_equal(term) && lang::involves(goal.pre, lang::is_quantifier));
         });
}

smt::Answers Closer::answers_to(const std::function<smt::Answers(smt::Solver&)>& ask) {
  const int question = questions_++;
  smt::Answers answers;
  if (const auto& chosen = emitter_.selection.laws; !chosen) {
    if (!emitter_.solver) emitter_.solver = std::make_unique<smt::Solver>();
    answers = ask(*emitter_.solver);
  } else if (chosen->contains(theorem_)) {
    for (const std::vector<int>& choice : chosen->at(theorem_)) {
      if (!choice.empty() && choice[0] == question) answers.push_back(without_first(choice, 1));
    }
  }
  for (const std::vector<int>& answer : answers) emitter_.laws[theorem_].push_back(joined({question}, answer));
  return answers;
}

smt::Argument Closer::argue(const Terms& hypotheses, const Term& formula, const kernel::Blame& blame) {
  const Terms known = joined(facts_, hypotheses);
  smt::Oracle recorded(answers_to([&](smt::Solver& solver) {
    smt::Answers answers;
    smt::Oracle live(solver, answers);
    smt::argue(known, formula, smt::Effort::Full, live);
    return answers;
  }));
  smt::Argument argument = smt::argue(known, formula, smt::Effort::Full, recorded);
  if (!argument.valid()) emitter_.unargued.push_back({theorem_, blame.span, {blame}});
  return argument;
}

StepLemma Closer::state(const Terms& hypotheses, const smt::Argument& argument, const kernel::Blame& blame) {
  const lang::TermSet used = used_in(argument);
  Terms premises;
  for (const Term& part : conjuncts(smt::written_out(sealed(lang::all_of(hypotheses), argument.sealed)))) {
    if (used.contains(part) || !argument.valid()) add_unique(premises, part);
  }
  append(emitter_.needs.terms, joined(premises, {argument.statement}));
  const std::string stem =
      fmt::format("{} {}", theorem_, replaced(replaced(blame.code, "potential-", ""), "-", " "));
  // The steps of an argument may name variables that its statement has lost.
  const StepLemma lemma = {emitter_.names.numbered(NameKind::Theorem, stem),
                           free_variables(joined(joined(premises, {argument.statement}),
                                                 argument.valid() ? strays_in(argument) : Terms())),
                           !premises.empty()};
  Printer printer = Printer(emitter_.names).shortening();
  for (const Term& each : lemma.arguments) printer.bind(each, {});
  Sources sources;
  for (std::size_t i = 0; i < facts_.size(); ++i) {
    for (const Term& part : conjuncts(smt::written_out(sealed(facts_[i], argument.sealed))))
      sources.theorems[part] = fact_names_[i];
  }
  std::string pattern;
  for (auto each = premises.rbegin(); each != premises.rend(); ++each) {
    const std::string& name = sources.hypotheses[*each] = printer.fresh(fmt::format("h{}", premises.rend() - each));
    pattern = pattern.empty() ? name : fmt::format("[{} {}]", name, pattern);
  }
  const Origin where = {theorem_, blame.span, {blame}};
  const Script script = argument.valid() ? emit_argument(emitter_, argument, printer, sources, where)
                                         : Script{{smt(joined(premises, {argument.statement})) + ".", where}};
  add_paragraph(
      emitter_.helpers,
      fill("numbers/step",
           {{"source", emitter_.source_of(blame.span)},
            {"line", std::to_string(blame.span.line)},
            {"name", lemma.name},
            {"parameters", printer.declarations(lemma.arguments)},
            {"conditional", lemma.conditional},
            {"premise",
             join(mapped(premises, [&](const Term& each) { return printer(each, Printer::Negation); }), " /\\ ")},
            {"claim", printer(argument.statement)},
            {"pattern", pattern}},
           where, {{"script", script}}));
  return lemma;
}

StepLemma Closer::step_for(const Terms& hypotheses, const kernel::Obligation& obligation) {
  const Term whole = lang::implies(lang::all_of(hypotheses), obligation.formula);
  if (!steps_.contains(whole))
    steps_[whole] = state(hypotheses, argue(hypotheses, obligation.formula, obligation.blame), obligation.blame);
  return steps_[whole];
}

std::vector<smt::ModuloLaw> Closer::laws_for(const Goal& goal, const Term& formula) {
  const Terms known = joined(facts_, goal.pre);
  const std::vector<smt::Recipe> recipes = answers_to([&](smt::Solver& solver) {
    return mapped(solver.check({known, formula, {}, smt::Effort::Full}).laws, std::mem_fn(&smt::ModuloLaw::recipe));
  });
  const Terms named = joined(free_variables(joined(goal.pre, {formula})), goal.bound);
  return filtered(smt::laws_from(recipes, known, formula),
                  [&](const smt::ModuloLaw& law) { return reads_only(law.formula(), named); });
}

/// Only the solver's second try takes apart a list that no `match` does. EasyCrypt's provers never do.
bool Closer::needs_cases_on_lists(const Goal& goal, const Term& formula) {
  if (!lang::involves({formula}, is_recursive_call)) return false;
  const auto ask = [&](smt::Solver& solver) {
    return smt::Answers(solver.proves(joined(facts_, goal.pre), formula) ? 0 : 1);
  };
  return !answers_to(ask).empty();
}

Script Closer::have(const Goal& goal, const Single& single, Printer printer, const Terms& leading,
                    const std::string& name) {
  const Terms open = filtered(free_variables(joined(leading, {single.formula})), [&](const Term& free) {
    return (free.side() == Side::Logical || goal.opener.empty()) && !contains(goal.bound, free);
  });
  std::string variables;
  for (const Term& each : open)
    variables += " " + (each.side() == Side::Logical ? printer.introduce(each) : printer.bind(each, {}));
  const std::string smt_call = smt(joined(goal.pre, {single.formula}));
  const std::string statement =
      (open.empty() ? "" : "forall" + printer.declarations(open) + ", ") + printer(single.formula);
  Fields fields = law_instances(emitter_, single.laws, single.formula, printer);
  fields.values.insert({{"binds", !open.empty()}, {"variables", variables}, {"smt", smt_call}});
  Script steps = fill("rules/laws", fields, single.origin);
  const Script reminded = reminders(single.formula, single.by_cases, single.lists, printer, single.origin);
  steps.insert(steps.begin() + (open.empty() ? 0 : 1), reminded.begin(), reminded.end());
  if (single.lemma)
    steps = joined(slice(steps, 0, open.empty() ? 0 : 1), single.lemma->use(printer, single.origin));
  return fill(
      "rules/obligation",
      {{"name", name.empty() ? "" : name + " "},
       {"formula", statement},
       {"plain", !single.lemma && reminded.empty() && single.laws.empty() && divisions_in(single.formula).empty()},
       {"smt", smt_call}},
      single.origin, {{"steps", std::move(steps)}});
}

std::vector<Closer::Single> Closer::singles_of(const Goal& goal, const Origin& where,
                                               kernel::Obligations& left_over) {
  std::vector<Single> singles;
  Terms stated;
  for (const kernel::Obligation& obligation : goal.obligations) {
    const Term formula = lang::simplify(obligation.formula);
    if (kernel::is_evident(goal.pre, obligation.formula) || kernel::is_evident(goal.pre, formula) ||
        !add_unique(stated, formula))
      continue;
    Origin own = origin(obligation.blame.span, {obligation});
    own.step = where.step;
    if (lang::involves_series(joined(joined(facts_, goal.pre), {formula}))) {
      const smt::Argument argument = argue(goal.pre, formula, obligation.blame);
      const bool plain =
          argument.facts.empty() && argument.cases.empty() && argument.laws.empty() &&
          (!argument.valid() || matched_lists({argument.goal}, free_variables(argument.goal)).empty());
      if (plain && !needs_own_step(goal, obligation)) {
        left_over.push_back(obligation);
      } else {
        singles.push_back(
            {formula, {}, own, plain ? std::nullopt : std::optional(state(goal.pre, argument, obligation.blame))});
      }
      continue;
    }
    const bool modular = lang::involves(joined(joined(facts_, goal.pre), {formula}), lang::is_symbolic_division);
    const bool by_cases = needs_cases_on_lists(goal, formula);
    const auto lists_of = [&](const Term& part) {
      const Terms in_context =
          filtered(free_variables(goal.pre), [](const Term& each) { return each.side() != Side::Logical; });
      return matched_lists(joined({part}, goal.pre), joined(joined(free_variables(part), in_context), goal.bound));
    };
    const bool matches = !lists_of(with_values_named(formula)).empty();
    const bool alone = by_cases || matches || hides_arrays(formula) || needs_own_step(goal, obligation);
    for (const smt::Sequent& sequent : modular ? smt::sequents_of(formula, joined(goal.pre, goal.bound))
                                               : std::vector<smt::Sequent>{{{}, {}, formula}}) {
      const Term premise = lang::all_of(sequent.premises);
      if (kernel::is_evident(joined(goal.pre, conjuncts(premise)), sequent.goal)) continue;
      Single single = {lang::implies(premise, sequent.goal), {}, own, {}, by_cases};
      if (matches) single.lists = lists_of(single.formula = with_values_named(single.formula));
      if (modular) single.laws = laws_for(goal, single.formula);
      if (alone || !single.laws.empty() || !divisions_in(single.formula).empty())
        singles.push_back(std::move(single));
    }
    if (!alone) left_over.push_back(obligation);
  }
  return singles;
}

Script Closer::singled_out(const Goal& goal, const Printer& printer, const Origin& where) {
  Script script;
  kernel::Obligations left_over;
  for (const Single& single : singles_of(goal, where, left_over))
    append(script, have(goal, single, printer.in_context()));
  return script;
}

/// The provers cannot match a fact about every sample with a goal, through arithmetic or inside a tuple. So the
/// goal's samples get names, part by part, and each fact is taken at them.
Script Closer::by_sample(const Goal& goal, std::vector<Single> singles, const Printer& printer, Fields& fields) {
  const std::array<std::string, 2> places = {"last", "right"};
  std::vector<Terms> leading(singles.size());
  const auto fact = [](std::size_t index) { return fmt::format("fact_{}", index + 1); };
  for (std::size_t place = 0; place < goal.samples.size(); ++place) {
    const Sample& sample = goal.samples[place];
    const Terms parts = mapped(
        sample.targets, [](const Term& target) { return lang::unique_variable(to_string(target), target.type()); });
    Printer naming = printer;
    const std::string names = join(mapped(parts, [&](const Term& part) { return naming.introduce(part); }), " ");
    std::string facts;
    for (std::size_t i = 0; i < singles.size(); ++i) {
      if (!mentions(singles[i].formula, sample.value)) continue;
      const auto in_parts = [&](Term& term) { term = replaced_by_parts(term, sample.value, parts); };
      in_parts(singles[i].formula);
      std::ranges::for_each(singles[i].lists, in_parts);
      for (smt::ModuloLaw& law : singles[i].laws) law.for_each_term(in_parts);
      if (singles[i].lemma) std::ranges::for_each(singles[i].lemma->arguments, in_parts);
      leading[i] = parts;
      facts += fmt::format(" ({} {})", fact(i), names);
    }
    fields.values[places.at(place)] = parts.size() == 1 ? names : "[" + names + "]";
    fields.values[places.at(place) + "_facts"] = facts;
  }
  fields.values["paired"] = goal.samples.size() == 2;
  Script script;
  for (std::size_t i = 0; i < singles.size(); ++i)
    append(script, have(goal, singles[i], printer.in_context(), leading[i], fact(i)));
  return script;
}

Script Closer::close(const Goal& goal, Printer printer, const Origin& where) {
  const Fields entry = opening(goal, printer);
  kernel::Obligations left_over;
  const std::vector<Single> singles = singles_of(goal, where, left_over);
  Origin rest = origin(where.span, left_over);
  rest.step = where.step;
  Fields fields = {
      {"opener", !goal.opener.empty()}, {"tactic", goal.opener}, {"smt", smt(goal.terms(), goal.lemmas)}};
  const bool names_samples = std::ranges::any_of(goal.samples, [&](const Sample& sample) {
    return sample.targets.size() > 1 ||
           std::ranges::any_of(singles, [&](const Single& each) { return mentions(each.formula, sample.value); });
  });
  if (!names_samples && singles.empty() && generalized(goal).empty()) return fill("rules/close", fields, rest);
  Script facts = names_samples ? by_sample(goal, singles, printer, fields) : Script();
  for (const Single& single : names_samples ? std::vector<Single>() : singles)
    append(facts, have(goal, single, printer.in_context()));
  return fill(names_samples ? "rules/close_by_sample" : "rules/close_in_detail", fields, rest,
              {{"enter", goal.opener.empty() ? Script() : fill("rules/enter", entry, rest)},
               {"obligations", std::move(facts)}});
}

}  // namespace couplet::emitter
