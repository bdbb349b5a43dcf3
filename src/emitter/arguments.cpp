#include "arguments.hpp"

#include <fmt/core.h>

#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

#include "list_cases.hpp"

namespace couplet::emitter {
namespace {

using logic::Argument;
using logic::SumPart;
namespace step = logic::step;

std::string atoms(const Terms& terms, const Printer& printer) {
  return join(mapped(terms, [&](const Term& each) { return printer(each, Printer::Atom); }), " ");
}

std::string proof_of(const SumPart& part, const Printer& printer, Needs& needs) {
  append(needs.terms, joined(part.terms, {part.factor, part.total()}));
  if (part.kind == SumPart::Kind::Constant) return "has_sum_constant " + atoms(part.terms, printer);
  if (part.kind == SumPart::Kind::Point) return "has_sum_point " + atoms(part.terms, printer);
  const Term& sum = part.terms[0];
  const Term value = summand(sum, sum.binders()[0]);
  const bool whole = sum.type().is(Kind::Int);
  if (part.kind == SumPart::Kind::Steps) needs.numbers.insert("steps");
  const char* lemma = part.kind == SumPart::Kind::Steps ? "has_sum_steps" : whole ? "has_sum_int" : "has_sum_real";
  return fmt::format("{} {} {}", lemma, atoms(slice(sum.args(), 0, 2), printer),
                     printer(lang::Lambda{sum.binders()[0], whole ? value.arg(0) : value}));
}

void add_terms(const Argument& argument, Terms& terms, Terms& introduced) {
  for (const logic::Step& each : argument) {
    if (const auto* naming = std::get_if<step::Introduce>(&each)) introduced.push_back(naming->variable);
    if (const auto* taking = std::get_if<step::Take>(&each)) introduced.push_back(taking->variable);
    if (const auto* cut = std::get_if<step::Cut>(&each)) terms.push_back(cut->formula);
    if (const auto* use = std::get_if<step::Use>(&each)) terms.push_back(conclusion_of(use->law));
    if (const auto* cases = std::get_if<step::Cases>(&each)) terms.push_back(cases->condition);
    if (each.reason() != nullptr) add_terms(*each.reason(), terms, introduced);
  }
}

/// Those that are not numbers, and stand under no binder. Outer ones come first.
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

class Writer {
 public:
  Writer(Emitter& emitter, Printer printer, Sources sources, const Origin& where)
      : emitter_(emitter), print_(std::move(printer)), sources_(std::move(sources)), where_(where) {}

  Script write(const Argument& argument, logic::Sequent sequent) {
    Script script;
    std::string names;
    for (const logic::Step& each : argument) {
      const Term goal = sequent.goal;
      side_ = advance(sequent, each).value_or(logic::Sequent());
      if (const auto* naming = std::get_if<step::Introduce>(&each)) {
        names += " " + (naming->variable ? print_.introduce(naming->variable)
                                         : assume(conjuncts(goal.arg(0)), fresh("h")));
        continue;
      }
      if (!names.empty()) append(script, fill("numbers/introduce", {{"names", std::exchange(names, {})}}, where_));
      append(script, std::visit([this](const auto& one) { return this->take(one); },
                                static_cast<const logic::Step::variant&>(each)));
    }
    return script;
  }

 private:
  std::string fresh(const char* stem) { return print_.fresh(stem + std::to_string(++count_)); }

  std::string assume(const Terms& formulas, const std::string& name) {
    for (const Term& each : formulas) {
      sources_.hypotheses[each] = name;
      formulas.size() == 1 ? void(sources_.whole.insert(each)) : void(sources_.whole.erase(each));
    }
    return name;
  }

  std::string formula(const Term& term) { return print_(emitter_.needs.terms.emplace_back(term)); }
  [[nodiscard]] Script reason(const Argument& argument) const { return Writer(*this).write(argument, side_); }

  static Script take(const step::Introduce& /*step*/) { return {}; }

  Script take(const step::Take& step) {
    side_.goal = step.existential;
    Script known = take(step::Leaf{{step.existential}});
    return fill("numbers/take",
                {{"formula", formula(step.existential)},
                 {"variable", print_.introduce(step.variable)},
                 {"name", assume(conjuncts(step.existential.body_at({step.variable})), fresh("h"))}},
                where_, {{"reason", std::move(known)}});
  }

  Script take(const step::Cut& step) {
    Script shown = reason(step.reason);
    return fill("numbers/cut", {{"formula", formula(step.formula)}, {"name", assume({step.formula}, fresh("f"))}},
                where_, {{"reason", std::move(shown)}});
  }

  Script take(const step::Rewrite& step) {
    return fill("numbers/rewritten", {{"name", sources_.hypotheses.at(step.equation)}}, where_);
  }

  Script take(const step::Cases& step) {
    const Fields fields = {{"condition", formula(step.condition)}, {"name", fresh("h")}};
    const auto& name = std::get<std::string>(fields.values.at("name"));
    Writer first = *this;
    first.assume(conjuncts(step.condition), name);
    assume({negation(step.condition)}, name);
    // EasyCrypt keeps a double negation.
    sources_.whole.erase(negation(step.condition));
    return fill("numbers/cases", fields, where_, {{"first", first.write(step.reason, side_)}});
  }

  /// The provers get only what the solver needed.
  Script take(const step::Leaf& step) {
    const Terms terms = joined(step.used, {side_.goal});
    std::vector<std::string> hypotheses;
    std::vector<std::string> lemmas;
    for (const Term& each : step.used) {
      if (sources_.hypotheses.contains(each)) {
        add_unique(hypotheses, sources_.hypotheses[each]);
      } else if (sources_.theorems.contains(each)) {
        add_unique(divisors_in({each}).empty() ? lemmas : hypotheses, sources_.theorems[each]);
      }
    }
    append(lemmas, filtered(operator_laws(emitter_.names, terms),
                            [](const std::string& law) { return law != "inverse_law"; }));
    // An inverse under a quantifier cannot be hidden, and must still match those that are not under one.
    const Terms free = free_variables(terms);
    const bool hides = !lang::involves_outside_sums(
        terms, [&](const Term& part) { return part.is(Op::Divide) && !reads_only(part.arg(1), free); });
    const auto divisors = mapped(hides ? divisors_in(terms) : Terms(), [&](const Term& each) {
      return Fields{{"divisor", atoms({each}, print_)}};
    });
    if (!divisors.empty()) emitter_.needs.numbers.insert("inverse");
    const bool by_cases = step.thorough && lang::involves({side_.goal}, is_recursive_call);
    return fill("numbers/leaf",
                {{"absurd", step.absurd},
                 {"used", !hypotheses.empty()},
                 {"names", join(hypotheses, " ")},
                 {"divides", !divisors.empty()},
                 {"divisors", divisors},
                 {"smt", "smt(" + join(lemmas, " ") + ")"}},
                where_,
                {{"reminders", list_cases(by_cases ? side_.goal : lang::boolean(true), by_cases,
                                          matched_lists(terms, free), print_, where_)}});
  }

  Script take(const step::Use& step) {
    const Term conclusion = emitter_.needs.terms.emplace_back(conclusion_of(step.law));
    Fields fields = {{"name", fresh("f")}};
    Parts parts;
    if (side_.goal) {
      fields.values.insert({{"formula", formula(conclusion)}, {"premise", formula(side_.goal)}});
      parts["reason"] = reason(step.reason);
    }
    const char* form = std::visit([&](const auto& law) { return this->describe(law, fields); }, step.law);
    assume({conclusion}, std::get<std::string>(fields.values.at("name")));
    // The file may have a law in a form of its own.
    if (!side_.goal) sources_.whole.erase(conclusion);
    return fill(form, fields, where_, std::move(parts));
  }

  // Each of these gives the fields of a law, and returns its template.

  const char* describe(const logic::SchemaLaw& law, Fields& fields) {
    const std::string name(law.schema->name);
    emitter_.needs.numbers.insert({name, std::string(law.schema->theory)});
    fields.values.insert({{"law", name}, {"arguments", atoms(law.arguments, print_)}});
    return "numbers/instance";
  }

  const char* describe(const logic::SumLaw& law, Fields& fields) {
    emitter_.needs.numbers.insert("sum_laws");
    fields.values["equal"] = law.relation == Op::Equal;
    fields.values["parts"] = mapped(law.parts, [&](const SumPart& part) {
      return Fields{{"factor", atoms({part.factor}, print_)}, {"part", proof_of(part, print_, emitter_.needs)}};
    });
    return "numbers/sum_law";
  }

  const char* describe(const logic::ImageLaw& law, Fields& fields) {
    emitter_.needs.numbers.insert("image");
    const auto counted = [&](const Term& count) {
      return atoms(slice(count.args(), 0, 2), print_) + " " +
             print_(lang::Lambda{count.binders()[0], count.arg(2)});
    };
    fields.values.insert({{"values", counted(law.values)},
                          {"members", counted(law.members)},
                          {"image", print_(lang::Lambda{law.member, emitter_.needs.terms.emplace_back(law.image)})},
                          {"sourced", bool(law.source)},
                          {"source", law.source ? print_(lang::Lambda{law.member, law.source}) : ""}});
    return "numbers/image_law";
  }

  const char* describe(const logic::ChanceLaw& law, Fields& fields) {
    emitter_.needs.numbers.insert("chance_law");
    const lang::Distribution distribution = law.distribution();
    const Term sample = lang::unique_variable("v", distribution.type());
    const auto events = mapped(law.events(sample), [&](const Term& each) {
      return print_(lang::Lambda{sample, each});
    });
    const auto chances = mapped(law.chances, [&](const Term& each) {
      const std::string why = each.is_number(0)   ? "mu0"
                              : each.is_number(1) ? emitter_.names.lemma_of(*distribution.masses, "lossless")
                                                  : "eq_refl";
      return Fields{{"why", why}, {"more", &each != &law.chances.back()}};
    });
    fields.values.insert({{"distribution", print_(distribution, true)},
                          {"events", join(events, " ")},
                          {"sample", Printer(print_).introduce(sample)},
                          {"chances", chances}});
    return "numbers/chance_law";
  }

  const char* describe(const logic::ModuloLaw& law, Fields& fields) {
    emitter_.needs.numbers.insert(law.congruent.empty() ? "gap" : "congruence");
    const auto parts = mapped(law.parts, [](const logic::ModuloLaw::Part& part) {
      return lang::Row{part.factor, part.dividend};
    });
    fields.values.insert({{"congruence", !law.congruent.empty()},
                          {"pair", atoms(law.congruent, print_)},
                          {"modulus", atoms({law.modulus}, print_)},
                          {"offset", atoms({law.offset}, print_)},
                          {"parts", print_(parts)}});
    return "numbers/modulo_law";
  }

  const char* describe(const logic::QuantifierLaw& law, Fields& fields) {
    const Term& all = law.quantified;
    const std::string values = atoms(law.values, print_);
    if (all.is(Op::Forall) && sources_.whole.contains(all)) {
      fields.values.insert(
          {{"law", (sources_.hypotheses.contains(all) ? sources_.hypotheses : sources_.theorems).at(all)},
           {"arguments", values}});
      return "numbers/instance";
    }
    fields.values.insert({{"formula", formula(law.conclusion())},
                          {"general", all.is(Op::Forall)},
                          {"values", values},
                          {"given", Printer(print_).fresh("given")}});
    return "numbers/quantifier_law";
  }

  const char* describe(const logic::DefinitionLaw& law, Fields& fields) {
    fields.values["formula"] = formula(logic::conclusion_of(law));
    return "numbers/definition_law";
  }

  Emitter& emitter_;
  Printer print_;
  Sources sources_;
  const Origin& where_;
  std::size_t count_ = 0;
  /// What the step at hand leaves to its reason, or to the provers.
  logic::Sequent side_;
};

}  // namespace

Script StepLemma::use(const Printer& printer, const Origin& where, const std::string& source) const {
  return fill("numbers/use_step",
              {{"instance", arguments.empty() ? name : name + " " + atoms(arguments, printer)},
               {"conditional", conditional},
               {"clearing", source.empty() ? "" : "move: " + source + "; clear; "}},
              where);
}

bool is_one_leaf(const Argument& argument) {
  return std::ranges::all_of(argument, [](const logic::Step& each) {
    return std::holds_alternative<step::Introduce>(each) || std::holds_alternative<step::Leaf>(each);
  });
}

Terms strays_in(const Argument& argument) {
  Terms terms;
  Terms introduced;
  add_terms(argument, terms, introduced);
  return filtered(free_variables(terms), [&](const Term& each) { return !contains(introduced, each); });
}

Script emit_argument(Emitter& emitter, const Argument& argument, const logic::Sequent& sequent, Printer printer,
                     Sources sources, const Origin& where) {
  return Writer(emitter, std::move(printer), std::move(sources), where).write(argument, sequent);
}

std::vector<std::string> operator_laws(Names& names, const Terms& terms) {
  std::set<std::string> laws;
  lang::for_each_outside_sums(terms, [&](const Term& term) {
    if (is_mass(term)) laws.insert(names.lemma_of(term.function(), "masses"));
    if (term.is(Op::Length)) laws.insert({"size_ge0", "size_eq0"});
    if (lang::is_symbolic_division(term))
      laws.insert({"modulo_range", term.is(Op::Div) ? "quotient_law" : "modulo_range"});
    if (term.is(Op::Divide) && lang::is_nonlinear(term)) laws.insert("inverse_law");
  });
  return {laws.begin(), laws.end()};
}

Term conclusion_under(Term formula) {
  while (formula.is(Op::Implies)) formula = Term(formula.arg(1));
  return formula;
}

}  // namespace couplet::emitter
