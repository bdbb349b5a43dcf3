// The first-order goals at the leaves of a proof.
#include <fmt/core.h>

#include "couplet/lang/simplify.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

bool is_arrays_equal(const Term& term) { return term.is(Op::Equal) && term.arg(0).type().is(Kind::Array); }

/// `a <= v and v <= b`, on integers.
bool is_range(const Term& term) {
  return term.is(Op::And) && term.args().size() == 2 && term.arg(0).is(Op::AtMost) && term.arg(1).is(Op::AtMost) &&
         term.arg(0).arg(1) == term.arg(1).arg(0) && term.arg(0).arg(1).type().is(Kind::Int);
}

/// What an obligation asks for, under all its premises.
Term conclusion_of(Term formula) {
  while (formula.is(Op::Implies)) formula = Term(formula.arg(1));
  return formula;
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

std::vector<smt::ModuloLaw> Closer::laws_for(const Goal& goal, const smt::Sequent& sequent) {
  const Term formula = lang::implies(lang::all_of(sequent.premises), sequent.goal);
  if (!emitter_.solver) emitter_.solver = std::make_unique<smt::Solver>();
  const Terms named = joined(free_variables(joined(goal.pre, {formula})), goal.bound);
  return filtered(emitter_.solver->check({joined(facts_, goal.pre), formula, {}, smt::Effort::Full}).laws,
                  [&](const smt::ModuloLaw& law) {
                    return std::ranges::all_of(free_variables(law.formula()),
                                               [&](const Term& free) { return contains(named, free); });
                  });
}

Script Closer::have(const Goal& goal, const smt::Sequent& sequent, const std::vector<smt::ModuloLaw>& laws,
                    Printer printer, const Origin& where) {
  const Term formula = lang::implies(lang::all_of(sequent.premises), sequent.goal);
  const Terms open = filtered(free_variables(formula), [&](const Term& free) {
    return (free.side() == Side::Logical || goal.opener.empty()) && !contains(goal.bound, free);
  });
  std::string variables;
  for (const Term& each : open)
    variables += " " + (each.side() == Side::Logical ? printer.introduce(each) : printer.bind(each, {}));
  const auto instances = mapped(laws, [&](const smt::ModuloLaw& law) {
    const auto parts = mapped(law.parts, [](const smt::ModuloLaw::Part& part) {
      return lang::Row{part.factor, part.dividend};
    });
    (law.congruent.empty() ? emitter_.needs.gap_law : emitter_.needs.congruence_law) = true;
    const std::string pair =
        join(mapped(law.congruent, [&](const Term& each) { return printer(each, Printer::Atom); }), " ");
    return Fields{{"congruence", !pair.empty()},
                  {"pair", pair},
                  {"modulus", printer(law.modulus, Printer::Atom)},
                  {"offset", printer(law.offset, Printer::Atom)},
                  {"parts", printer(parts)}};
  });
  // The goal says `v \in [a..b]` of a sample. Saying it here too gives the solvers a term to match, free of
  // arithmetic.
  std::string statement;
  Terms premises = sequent.premises;
  std::erase_if(premises, [&](const Term& premise) {
    if (!contains(goal.lemmas, "supp_dinter") || !is_range(premise) || !contains(open, premise.arg(0).arg(1)))
      return false;
    const lang::Distribution range = {lang::Distribution::Kind::Range,
                                      {premise.arg(0).arg(0), premise.arg(1).arg(1)}};
    statement += fmt::format("{} \\in {} => ", printer(premise.arg(0).arg(1)), printer(range));
    return true;
  });
  const std::string smt_call =
      smt(joined(goal.pre, {formula}),
          statement.empty() ? std::vector<std::string>() : std::vector<std::string>{"supp_dinter"});
  statement += printer(lang::implies(lang::all_of(premises), sequent.goal));
  if (!open.empty()) statement = fmt::format("forall{}, {}", printer.declarations(open), statement);
  Script steps =
      fill("rules/laws",
           {{"binds", !open.empty()}, {"variables", variables}, {"laws", instances}, {"smt", smt_call}}, where);
  return fill("rules/obligation", {{"formula", statement}, {"plain", laws.empty()}, {"smt", smt_call}}, where,
              {{"steps", std::move(steps)}});
}

Script Closer::singled_out(const Goal& goal, const Printer& printer, const Origin& where,
                           kernel::Obligations* left_over) {
  Script script;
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
      if (kernel::is_evident(joined(goal.pre, conjuncts(lang::all_of(sequent.premises))), sequent.goal)) continue;
      const auto laws = modular ? laws_for(goal, sequent) : std::vector<smt::ModuloLaw>();
      if (alone || !laws.empty()) append(script, have(goal, sequent, laws, printer.in_context(), own));
    }
    if (!alone && left_over != nullptr) left_over->push_back(obligation);
  }
  return script;
}

Script Closer::close(const Goal& goal, Printer printer, const Origin& where) {
  const Fields entry = opening(goal, printer);
  kernel::Obligations left_over;
  Script singles = singled_out(goal, printer, where, &left_over);
  Origin rest = origin(where.span, left_over);
  rest.step = where.step;
  const Fields fields = {
      {"opener", !goal.opener.empty()}, {"tactic", goal.opener}, {"smt", smt(goal.terms(), goal.lemmas)}};
  if (singles.empty() && generalized(goal).empty()) return fill("rules/close", fields, rest);
  return fill("rules/close_in_detail", fields, rest,
              {{"enter", goal.opener.empty() ? Script() : fill("rules/enter", entry, rest)},
               {"obligations", std::move(singles)}});
}

}  // namespace couplet::emitter
