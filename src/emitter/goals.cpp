#include "goals.hpp"

#include <fmt/core.h>

#include "couplet/surface/faults.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/steps.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "distributions.hpp"
#include "list_cases.hpp"

namespace couplet::emitter {
namespace {

bool is_arrays_equal(const Term& term) { return term.is(Op::Equal) && term.arg(0).type().is(Kind::Array); }

bool rests_on_script(const lang::Spec& spec, const lang::Fact& fact) {
  return !fact.script.empty() || std::ranges::any_of(theorems_named_by(fact), [&](const lang::Item* each) {
    const auto named = std::ranges::find(spec.facts, each->source, &lang::Fact::span);
    return named != spec.facts.end() && rests_on_script(spec, *named);
  });
}

/// Takes nothing else apart: the laws must keep the very terms of the formula.
Term replaced_by_parts(const Term& term, const Term& sample, const Terms& parts) {
  return rewrite(substitute(term, {{sample, lang::tuple(parts)}}), [](const Term& each) {
    return each.is(Op::Project) && each.arg(0).is(Op::Tuple) ? each.arg(0).arg(each.index()) : each;
  });
}

}  // namespace

GoalWriter::GoalWriter(Emitter& emitter, std::string theorem, const Span& span)
    : emitter_(emitter), theorem_(std::move(theorem)), detailed_(emitter.selection.detailed.contains(theorem_)) {
  for (const lang::Fact* fact : emitter.spec.facts_before(span)) {
    if (emitter.selection.omitted.contains(fact->name) || fact->is_corollary) continue;
    earlier_.push_back(fact);
    if (fact->assumed || (is_seen_unnamed(emitter.spec, *fact) && !rests_on_script(emitter.spec, *fact)))
      name_in_proofs(emitter, *seen_.emplace_back(fact));
    facts_.push_back(fact->formula);
  }
  constexpr std::ptrdiff_t many_laws = 6;
  is_crowded_ = std::ranges::count_if(seen_, [](const lang::Fact* each) { return each->formula.is(Op::Forall); }) >=
                many_laws;
}

GoalWriter::GoalWriter(Emitter& emitter, const lang::Coupling& coupling)
    : GoalWriter(emitter, coupling.name, coupling.span) {
  constexpr std::size_t many_variables = 32;
  large_memories_ = std::max(coupling.programs.left->variables.size(), coupling.programs.right->variables.size()) >=
                    many_variables;
  has_costs_ = coupling.ratio() != nullptr;
}

Terms GoalWriter::Goal::terms() const {
  return joined(pre, mapped(obligations, std::mem_fn(&kernel::Obligation::formula)));
}

Terms GoalWriter::Goal::program_variables() const {
  return filtered(free_variables(terms()), [](const Term& free) { return free.side() != Side::Logical; });
}

Origin GoalWriter::origin(const Span& span, const kernel::Obligations& obligations) const {
  return {theorem_, span, mapped(obligations, std::mem_fn(&kernel::Obligation::blame))};
}

std::string GoalWriter::smt(const Terms& terms, const std::vector<std::string>& more) const {
  std::vector<std::string> lemmas =
      mapped(seen_, [&](const lang::Fact* each) { return name_in_proofs(emitter_, *each); });
  append(emitter_.needs.terms, terms);
  for (const Term& each : emitter_.words.glossary.is_settled() ? Terms() : terms)
    emitter_.words.glossary.record_unseen(each);
  for (const std::string& lemma :
       joined(operator_laws(emitter_, joined(mapped(seen_, std::mem_fn(&lang::Fact::formula)), terms)), more))
    add_unique(lemmas, lemma);
  return "smt(" + join(lemmas, " ") + ")";
}

/// While a memory is in the context, each `smt` call takes time that grows with the square of its size: two
/// seconds at a hundred variables. So the goal is made general in the few that it reads, and the memories go.
Terms GoalWriter::generalized(const Goal& goal) const {
  return large_memories_ && !goal.opener.empty() ? goal.program_variables() : Terms();
}

Fields GoalWriter::opening(const Goal& goal, Printer& printer) const {
  std::vector<Fields> variables;
  std::vector<std::string> names;
  for (const Term& variable : generalized(goal)) {
    const std::string in_memory = printer(variable);
    variables.push_back({{"variable", in_memory}, {"name", names.emplace_back(printer.introduce(variable))}});
  }
  return {
      {"tactic", goal.opener}, {"general", !names.empty()}, {"variables", variables}, {"names", join(names, " ")}};
}

bool GoalWriter::needs_own_step(const Goal& goal, const kernel::Obligation& obligation) const {
  const Term& formula = obligation.formula;

  // EasyCrypt's own rules accept a distribution that is not proper, so this is never left to them.
  if (detailed_ || code_of(obligation.blame) == "proper") return true;

  // Solvers cope with one hard obligation, but seldom with several at once.
  const bool several = goal.obligations.size() > 1;
  return several && lang::involves({conclusion_under(formula)}, [&](const Term& term) {
           return lang::is_quantifier(term) || lang::is_nonlinear(term) ||
                  (is_arrays_equal(term) && lang::involves(goal.pre, lang::is_quantifier));
         });
}

GoalWriter::Found GoalWriter::argument_for(const Terms& hypotheses, const Term& formula) const {
  const logic::Sequent sequent = {joined(facts_, hypotheses), formula};
  const lang::Bindings names = lasting_names(sequent);
  const auto& look_up = emitter_.selection.argument_for;
  Found found = {look_up ? look_up(theorem_, renamed(sequent, names)) : nullptr, {}};
  for (const auto& [variable, name] : names) found.variables[name] = variable;
  return found;
}

StepLemma GoalWriter::state(const Terms& hypotheses, const kernel::Obligation& obligation, const Found& found) {
  const kernel::Blame& blame = obligation.blame;
  const logic::Argued* argued = found.argued.get();
  const logic::Functions sealed = argued != nullptr ? argued->sealed : logic::Functions();
  Sources sources;
  for (std::size_t i = 0; argued != nullptr && i < facts_.size(); ++i) {
    const Terms parts = logic::opened({{facts_[i]}, lang::boolean(true)}, sealed).hypotheses;
    if (std::ranges::find_first_of(parts, argued->premises) == parts.end()) continue;
    const std::string name = name_in_proofs(emitter_, *earlier_[i]);
    for (const Term& part : parts) {
      sources.theorems.try_emplace(part, name);
      sources.stated.try_emplace(part, facts_[i]);
    }
    if (parts.size() == 1 && facts_[i].is(Op::Forall) && sources.theorems[parts[0]] == name)
      sources.whole.insert(parts[0]);
  }
  const std::string stem =
      fmt::format("{} {}", theorem_, replaced(replaced(code_of(blame), "potential-", ""), "-", " "));
  Lemma lemma = {stem, purpose_of(blame), {hypotheses, obligation.formula}, sources};
  if (argued != nullptr) {
    lemma.sequent = {argued->premises, logic::opened({{}, argued->goal}, sealed).goal};
    lemma.argument = &argued->argument;
  } else {
    lemma.otherwise = smt(joined(hypotheses, {obligation.formula}));
  }
  StepLemma stated = state_lemma(emitter_, lemma, {theorem_, blame.span, {blame}});
  stated.arguments = substitute(stated.arguments, found.variables);
  return stated;
}

StepLemma GoalWriter::step_for(const Terms& hypotheses, const kernel::Obligation& obligation) {
  const Term whole = lang::implies(lang::all_of(hypotheses), obligation.formula);
  if (!steps_.contains(whole))
    steps_[whole] = state(hypotheses, obligation, argument_for(hypotheses, obligation.formula));
  return steps_[whole];
}

Script GoalWriter::have(const Goal& goal, const Single& single, Printer printer, const Terms& leading,
                        const std::string& name) {
  const Terms open = filtered(free_variables(joined(leading, {single.formula})), [&](const Term& free) {
    return (free.side() == Side::Logical || goal.opener.empty()) && !contains(goal.bound, free);
  });
  std::string variables;
  for (const Term& each : open)
    variables += " " + (each.side() == Side::Logical ? printer.introduce(each) : printer.bind(each, {}));
  const std::string smt_call = smt(joined(goal.pre, {single.formula}));
  std::string unfolding;
  const Term named = with_tests_named(emitter_, single.formula, goal.lemmas, printer, unfolding);
  const std::string statement = (open.empty() ? "" : "forall" + printer.declarations(open) + ", ") + printer(named);
  const Script cases_of_lists = list_cases(single.formula, single.by_cases, single.lists, printer, single.origin);
  const Script naming = open.empty() ? Script() : fill("numbers/introduce", {{"names", variables}}, single.origin);
  const Script steps = single.lemma ? single.lemma->use(printer, single.origin)
                                    : joined(cases_of_lists, {{smt_call + ".", single.origin}});
  const bool is_plain = !single.lemma && cases_of_lists.empty();
  Script reason = is_plain ? steps : chained(naming, steps);
  if (!unfolding.empty()) reason = chained({{"rewrite" + unfolding + ".", single.origin}}, reason);
  return emitter::have(name, statement, reason, single.origin);
}

std::vector<GoalWriter::Single> GoalWriter::singles_of(const Goal& goal, const Origin& where,
                                                       kernel::Obligations& left_over) {
  std::vector<Single> singles;
  Terms stated;
  for (const kernel::Obligation& obligation : goal.obligations) {
    const Term formula = lang::simplify(obligation.formula);
    if (kernel::is_evident(goal.pre, obligation.formula) || kernel::is_evident(goal.pre, formula) ||
        !add_unique(stated, formula))
      continue;
    Single single = {formula, origin(obligation.blame.span, {obligation})};
    single.origin.step = where.step;
    const Found found = argument_for(goal.pre, obligation.formula);
    const auto is_unseen = [&](const lang::Fact* each) {
      const Terms parts =
          contains(seen_, each) ? Terms() : logic::opened({{each->formula}, each->formula}, {}).hypotheses;
      return std::ranges::find_first_of(parts, found.argued->premises) != parts.end();
    };
    if (found.argued && (!is_one_leaf(found.argued->argument) || std::ranges::any_of(earlier_, is_unseen))) {
      singles.push_back({obligation.formula, single.origin, state(goal.pre, obligation, found)});
      singles.back().lemma->substitutes = has_costs_;
      continue;
    }
    // Only the solver's second try takes apart a list that no `match` does. EasyCrypt's provers never do.
    single.by_cases = found.argued && std::get<logic::step::Leaf>(found.argued->argument.back()).thorough &&
                      lang::involves({formula}, is_recursive_call);
    const Terms in_context =
        filtered(free_variables(goal.pre), [](const Term& each) { return each.side() != Side::Logical; });
    const Term open = with_values_named(formula);
    single.lists =
        matched_lists(joined({open}, goal.pre), joined(joined(free_variables(open), in_context), goal.bound));
    if (found.argued && is_crowded_ && (single.by_cases || !single.lists.empty())) {
      singles.push_back({obligation.formula, single.origin, state(goal.pre, obligation, found)});
      singles.back().lemma->substitutes = has_costs_;
      continue;
    }
    if (!single.lists.empty()) single.formula = open;
    if (single.by_cases || !single.lists.empty() || hides_arrays(formula) || needs_own_step(goal, obligation))
      singles.push_back(std::move(single));
    else
      left_over.push_back(obligation);
  }
  return singles;
}

Script GoalWriter::singled_out(const Goal& goal, const Printer& printer, const Origin& where) {
  Script script;
  kernel::Obligations left_over;
  for (const Single& single : singles_of(goal, where, left_over))
    append(script, have(goal, single, printer.in_context()));
  return script;
}

/// The provers cannot match a fact about every sample with a goal, through arithmetic or inside a tuple. So the
/// goal's samples get names, part by part, and each fact is taken at them.
Script GoalWriter::by_sample(const Goal& goal, std::vector<Single> singles, const Printer& printer,
                             Fields& fields) {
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

Script GoalWriter::close(const Goal& goal, Printer printer, const Origin& where) {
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
