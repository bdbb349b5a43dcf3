// First-order lemmas: how one is stated, and how it is used.
#include <fmt/core.h>

#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

#include "arguments.hpp"
#include "patterns.hpp"

namespace couplet::emitter {
namespace {

using logic::Argument;
namespace step = logic::step;

void add_terms(const Argument& argument, Terms& terms, Terms& introduced) {
  for (const logic::Step& each : argument) {
    if (const auto* naming = std::get_if<step::Introduce>(&each)) introduced.push_back(naming->variable);
    if (const auto* taking = std::get_if<step::Take>(&each)) introduced.push_back(taking->variable);
    if (const auto* induction = std::get_if<step::Induct>(&each)) append(introduced, induction->variables);
    if (const auto* instance = std::get_if<step::Instance>(&each)) append(terms, instance->of.values);
    if (const auto* cut = std::get_if<step::Cut>(&each)) terms.push_back(cut->formula);
    if (const auto* use = std::get_if<step::Use>(&each)) terms.push_back(conclusion_of(use->law));
    if (const auto* cases = std::get_if<step::Cases>(&each)) terms.push_back(cases->condition);
    if (each.reason() != nullptr) add_terms(*each.reason(), terms, introduced);
  }
}

/// The variables of its steps that it does not introduce itself.
Terms strays_in(const Argument& argument) {
  Terms terms;
  Terms introduced;
  add_terms(argument, terms, introduced);
  return filtered(free_variables(terms), [&](const Term& each) { return !contains(introduced, each); });
}

void add_used(const Argument& argument, lang::TermSet& used) {
  for (const logic::Step& each : argument) {
    if (const auto* leaf = std::get_if<step::Leaf>(&each)) used.insert(leaf->used.begin(), leaf->used.end());
    if (const auto* taking = std::get_if<step::Take>(&each)) used.insert(taking->existential);
    if (const auto* instance = std::get_if<step::Instance>(&each)) used.insert(instance->of.quantified);
    if (const auto* rewriting = std::get_if<step::Rewrite>(&each)) used.insert(rewriting->equation);
    if (each.reason() != nullptr) add_used(*each.reason(), used);
  }
}

/// Any function of the spec that has a sum may have left it in the formulas.
std::string equations_behind(Emitter& emitter, const Terms& formulas) {
  std::vector<std::string> equations;
  const auto is_named = [](const Term& part) {
    return lang::is_sum(part) || part.is(Op::Least) || part.is(Op::Cells) || part.is(Op::Total);
  };
  if (!lang::involves(formulas, is_named)) return {};
  for (const auto& each : emitter.spec.functions) {
    if (writes_sums(*each)) equations.push_back(equation_of(emitter, *each));
  }
  return join(equations, " ");
}

/// The truth of a formula, where each bit of `truths` gives that of one of its `parts`, to which it adds.
bool holds_if(const Term& formula, Terms& parts, unsigned truths) {
  if (formula.is_true() || formula.is_false()) return formula.is_true();
  if (!formula.is(Op::Not) && !formula.is(Op::And) && !formula.is(Op::Or) && !formula.is(Op::Implies)) {
    add_unique(parts, formula);
    const auto place = std::ranges::find(parts, formula) - parts.begin();
    return truths != 0 && (truths >> place & 1U) != 0;
  }
  std::vector<bool> values;
  for (const Term& each : formula.args()) values.push_back(holds_if(each, parts, truths));
  if (formula.is(Op::Not)) return !values[0];
  if (formula.is(Op::Implies)) return !values[0] || values[1];
  const bool has_false = std::find(values.begin(), values.end(), false) != values.end();
  return formula.is(Op::And) ? !has_false : std::find(values.begin(), values.end(), true) != values.end();
}

}  // namespace

std::string atoms(const Terms& terms, const Printer& printer) {
  return join(mapped(terms, [&](const Term& each) { return printer(each, Printer::Atom); }), " ");
}

Terms hypotheses_used(const Argument& argument, const logic::Sequent& sequent) {
  lang::TermSet used;
  add_used(argument, used);
  return filtered(sequent.hypotheses, [&](const Term& each) { return used.contains(each); });
}

StepLemma state_lemma(Emitter& emitter, const Lemma& lemma, const Origin& where) {
  constexpr std::size_t longest = 120;
  constexpr std::size_t room_in_heading = 96;
  constexpr std::size_t room_in_line = 100;
  Sources sources = lemma.theorems;
  const Terms premises =
      filtered(lemma.sequent.hypotheses, [&](const Term& each) { return !sources.theorems.contains(each); });
  const Terms stated = joined(premises, {lemma.sequent.goal});
  append(emitter.needs.terms, stated);
  // The steps of an argument may name variables that its statement has lost.
  const Terms parameters =
      free_variables(joined(stated, lemma.argument != nullptr ? strays_in(*lemma.argument) : Terms()));
  StepLemma made = {{}, parameters, !premises.empty(), equations_behind(emitter, stated)};
  // One with no argument may fail, and must then be blamed on its own line.
  const Term key = lemma.argument != nullptr && parameters == free_variables(stated)
                       ? canonical(lang::tuple(joined(stated, {lang::boolean(true)})))
                       : Term();
  if (key && emitter.stated.contains(key)) {
    made.name = emitter.stated.at(key);
    return made;
  }
  made.name = emitter.names.numbered(NameKind::Theorem, lemma.stem);
  Printer printer = Printer(emitter.words, Printer::Style::Arithmetic).closed();
  for (const Term& each : parameters) printer.bind(each, {});
  sources.whole.insert(premises.begin(), premises.end());
  std::string pattern;
  for (auto each = premises.rbegin(); each != premises.rend(); ++each) {
    const std::string& name = sources.hypotheses[*each] = printer.fresh(fmt::format("h{}", premises.rend() - each));
    pattern = pattern.empty() ? name : fmt::format("[{} {}]", name, pattern);
  }
  const std::string claim = printer(lemma.sequent.goal);
  const std::string premise =
      join(mapped(premises, [&](const Term& each) { return printer(each, Printer::Negation); }), " /\\ ");
  Fields fields = emitter.heading(
      where.span, lemma.purpose,
      {{"name", made.name},
       {"parameters", printer.declarations(parameters)},
       {"conditional", made.conditional},
       {"short", made.name.size() + printer.declarations(parameters).size() + premise.size() + claim.size() <=
                     room_in_heading},
       {"premise", premise},
       {"one_line", premise.size() + claim.size() <= room_in_line},
       {"claim", claim}});
  const auto written = [&](bool in_parts) {
    Script steps =
        lemma.argument != nullptr
            ? emit_argument(emitter, lemma, printer, sources, pattern, in_parts, where)
            : Script{{(pattern.empty() ? "" : "move=> " + pattern + "; ") + lemma.otherwise + ".", where}};
    fields.values["one_sentence"] = steps.size() == 1;
    if (steps.size() == 1) steps[0].text += " qed.";
    return fill("numbers/step", fields, where, {{"script", steps}});
  };
  Script script = written(false);
  if (wrapped(script).size() > longest) script = written(true);
  add_paragraph(emitter.helpers, script);
  if (key) emitter.stated[key] = made.name;
  return made;
}

Script StepLemma::use(const Printer& printer, const Origin& where, const std::string& source, bool is_exact,
                      const std::string& cases) const {
  const std::string keeping = cases.empty() ? "" : "move: " + cases + "; ";
  return fill("numbers/use_step",
              {{"instance", arguments.empty() ? name : name + " " + atoms(arguments, printer)},
               {"conditional", conditional},
               {"equations", equations},
               {"clearing", !source.empty() ? "move: " + source + "; clear; "
                            : substitutes   ? "try (move: pre => |>); "
                                            : ""},
               {"closing", is_exact ? "apply" : keeping + "clear; smt(" + equations + ")"}},
              where);
}

bool is_one_leaf(const Argument& argument) {
  return std::ranges::all_of(argument, [](const logic::Step& each) {
    return std::holds_alternative<step::Introduce>(each) || std::holds_alternative<step::Leaf>(each);
  });
}

std::vector<std::string> operator_laws(Emitter& emitter, const Terms& terms) {
  std::set<std::string> laws;
  lang::for_each_outside_sums(terms, [&](const Term& term) {
    if (is_mass(term)) laws.insert(emitter.names.lemma_of(term.function(), "masses"));
    if (term.is(Op::Call) && writes_sums(term.function())) laws.insert(equation_of(emitter, term.function()));
    if (term.is(Op::Length)) laws.insert({"size_ge0", "size_eq0"});
    if (lang::is_symbolic_division(term))
      laws.insert({"Division.modulo_range", term.is(Op::Div) ? "Division.quotient_law" : "Division.modulo_range"});
    if (term.is(Op::Divide) && lang::is_nonlinear(term)) laws.insert("Signs.inverse_law");
  });
  return {laws.begin(), laws.end()};
}

Terms divisors_in(const Terms& formulas) {
  const Terms free = free_variables(formulas);
  logic::Ring ring;
  Terms divisors;
  lang::for_each_subterm(formulas, false, [&](const Term& part) {
    if (!part.is(Op::Divide) || !reads_only(part.arg(1), free)) return;
    const logic::Polynomial& divisor = ring(part.arg(1));
    if (divisor.size() != 1 || !divisor.contains({})) add_unique(divisors, part.arg(1));
  });
  std::ranges::stable_sort(divisors, std::greater(), &Term::size);
  return divisors;
}

std::string idle_quantifiers(const step::Leaf& leaf, const Term& goal, const Printer& printer) {
  constexpr std::size_t most_parts = 6;
  const Term whole = lang::apply(Op::Implies, {lang::all_of(leaf.used), goal});
  Terms parts;
  holds_if(whole, parts, 0);
  const auto is_exists = [](const Term& each) { return each.is(Op::Exists); };
  if (leaf.absurd || parts.size() > most_parts || std::ranges::none_of(parts, is_exists)) return {};
  for (unsigned truths = 0; truths < 1U << parts.size(); ++truths) {
    if (!holds_if(whole, parts, truths)) return {};
  }
  return join(mapped(filtered(parts, is_exists),
                     [&](const Term& each) { return "(try move: " + atoms({each}, printer) + "); "; }),
              "");
}

std::vector<std::string> hidden_divisors(const step::Leaf& leaf, const Term& goal, const Sources& sources,
                                         const Printer& printer) {
  const Terms terms = joined(leaf.used, {goal});
  // An inverse in the definition of a function that a theorem calls cannot be hidden.
  const auto divides_unseen = [&](const Term& each) {
    return sources.stated.contains(each) && std::ranges::any_of(divisors_in({each}), [&](const Term& divisor) {
             return !contains(divisors_in({sources.stated.at(each)}), divisor);
           });
  };
  if (std::ranges::any_of(leaf.used, divides_unseen)) return {};
  // An inverse under a quantifier cannot be hidden, and must still match those that are not under one.
  const Terms free = free_variables(terms);
  const bool hides = !lang::involves_outside_sums(
      terms, [&](const Term& part) { return part.is(Op::Divide) && !reads_only(part.arg(1), free); });
  std::vector<std::string> hidden;
  // A divisor that holds another comes before it, also if the two are alike only once they are tidied.
  Terms ordered;
  for (const Term& each : hides ? divisors_in(terms) : Terms()) {
    const Terms inside = mapped(divisors_in({each}), [](const Term& part) { return tidied(part); });
    const auto is_inside = [&](const Term& other) { return contains(inside, tidied(other)); };
    ordered.insert(std::ranges::find_if(ordered, is_inside), each);
  }
  for (const Term& each : ordered) {
    add_unique(hidden, atoms({each}, printer));
    // The definition of an invariant or a potential is not tidied.
    if (tidied(each) != each) add_unique(hidden, atoms({each}, printer.in_style(Printer::Style::Code)));
  }
  return hidden;
}

std::string as_instance(const step::Leaf& leaf, const Term& goal, const Sources& sources, const Printer& printer) {
  if (leaf.used.size() != 1 || !sources.theorems.contains(leaf.used[0]) || !sources.whole.contains(leaf.used[0]) ||
      !lang::involves({goal}, [](const Term& each) { return each.is(Op::Match); }))
    return {};
  Terms bound;
  Term body = leaf.used[0];
  for (; body.is(Op::Forall); body = Term(body.arg(0))) append(bound, body.binders());
  lang::Bindings found;
  if (!matches(body, goal, found) ||
      !std::ranges::all_of(bound, [&](const Term& each) { return found.contains(each); }))
    return {};
  return sources.theorems.at(leaf.used[0]) + " " + atoms(substitute(bound, found), printer);
}

Term conclusion_under(Term formula) {
  while (formula.is(Op::Implies)) formula = Term(formula.arg(1));
  return formula;
}

}  // namespace couplet::emitter
