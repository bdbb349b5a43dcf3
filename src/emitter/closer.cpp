// The first-order goals at the leaves of a proof.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/lang/simplify.hpp"
#include "couplet/smt/division.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

bool is_arrays_equal(const Term& term) { return term.is(Op::Equal) && term.arg(0).type().is(Kind::Array); }

/// What an obligation asks for, under all its premises.
Term conclusion_of(Term formula) {
  while (formula.is(Op::Implies)) formula = Term(formula.arg(1));
  return formula;
}

/// The laws on `div` that say something of the conclusion, and can be stated outside its binders.
std::vector<smt::DivisionLaw> divisions_in(const Term& formula) {
  return filtered(smt::division_laws_for({conclusion_of(formula)}), [&](const smt::DivisionLaw& law) {
    return !law.quotient.is_number(0) && reads_only(law.formula(), free_variables(formula));
  });
}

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
  std::set<std::string> laws;
  lang::for_each_subterm(joined(facts_, terms), true, [&](const Term& term) {
    if (term.is(Op::Length)) laws.insert({"size_ge0", "size_eq0"});
    if (lang::is_symbolic_division(term))
      laws.insert({"modulo_range", term.is(Op::Div) ? "quotient_law" : "modulo_range"});
    if (term.is(Op::Divide) && lang::is_nonlinear(term)) laws.insert("inverse_law");
  });
  for (const std::string& lemma : joined({laws.begin(), laws.end()}, more)) add_unique(lemmas, lemma);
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

std::vector<smt::ModuloLaw> Closer::laws_for(const Goal& goal, const Term& formula) {
  const int question = questions_++;
  const Terms known = joined(facts_, goal.pre);
  std::vector<smt::Recipe> recipes;
  if (const auto& chosen = emitter_.selection.laws; !chosen) {
    if (!emitter_.solver) emitter_.solver = std::make_unique<smt::Solver>();
    recipes = mapped(emitter_.solver->check({known, formula, {}, smt::Effort::Full}).laws,
                     std::mem_fn(&smt::ModuloLaw::recipe));
  } else if (chosen->contains(theorem_)) {
    for (const std::vector<int>& choice : chosen->at(theorem_)) {
      if (!choice.empty() && choice[0] == question) recipes.push_back(without_first(choice, 1));
    }
  }
  for (const smt::Recipe& recipe : recipes) emitter_.laws[theorem_].push_back(joined({question}, recipe));
  const Terms named = joined(free_variables(joined(goal.pre, {formula})), goal.bound);
  return filtered(smt::laws_from(recipes, known, formula),
                  [&](const smt::ModuloLaw& law) { return reads_only(law.formula(), named); });
}

Script Closer::have(const Goal& goal, const Single& single, Printer printer, const Terms& leading,
                    const std::string& name) {
  const Terms open = filtered(free_variables(joined(leading, {single.formula})), [&](const Term& free) {
    return (free.side() == Side::Logical || goal.opener.empty()) && !contains(goal.bound, free);
  });
  std::string variables;
  for (const Term& each : open)
    variables += " " + (each.side() == Side::Logical ? printer.introduce(each) : printer.bind(each, {}));
  const auto atoms = [&](const Terms& terms) {
    return join(mapped(terms, [&](const Term& each) { return printer(each, Printer::Atom); }), " ");
  };
  const auto instances = mapped(single.laws, [&](const smt::ModuloLaw& law) {
    const auto parts = mapped(law.parts, [](const smt::ModuloLaw::Part& part) {
      return lang::Row{part.factor, part.dividend};
    });
    (law.congruent.empty() ? emitter_.needs.gap_law : emitter_.needs.congruence_law) = true;
    return Fields{{"congruence", !law.congruent.empty()},
                  {"pair", atoms(law.congruent)},
                  {"modulus", atoms({law.modulus})},
                  {"offset", atoms({law.offset})},
                  {"parts", printer(parts)}};
  });
  const auto divisions = mapped(divisions_in(single.formula), [&](const smt::DivisionLaw& law) {
    emitter_.needs.division_law = true;
    return Fields{{"arguments", atoms({law.dividend, law.modulus, law.quotient, law.remainder})}};
  });
  const std::string smt_call = smt(joined(goal.pre, {single.formula}));
  const std::string statement =
      (open.empty() ? "" : "forall" + printer.declarations(open) + ", ") + printer(single.formula);
  Script steps = fill("rules/laws",
                      {{"binds", !open.empty()},
                       {"variables", variables},
                       {"laws", instances},
                       {"divisions", divisions},
                       {"smt", smt_call}},
                      single.origin);
  return fill("rules/obligation",
              {{"name", name.empty() ? "" : name + " "},
               {"formula", statement},
               {"plain", instances.empty() && divisions.empty()},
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
    const bool modular = lang::involves(joined(joined(facts_, goal.pre), {formula}), lang::is_symbolic_division);
    const bool alone = needs_own_step(goal, obligation);
    for (const smt::Sequent& sequent : modular ? smt::sequents_of(formula, joined(goal.pre, goal.bound))
                                               : std::vector<smt::Sequent>{{{}, {}, formula}}) {
      const Term premise = lang::all_of(sequent.premises);
      if (kernel::is_evident(joined(goal.pre, conjuncts(premise)), sequent.goal)) continue;
      Single single = {lang::implies(premise, sequent.goal), {}, own};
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
      for (smt::ModuloLaw& law : singles[i].laws) law.for_each_term(in_parts);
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
