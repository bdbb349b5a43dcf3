#include "arguments.hpp"

#include <fmt/core.h>

#include "reminders.hpp"

namespace couplet::emitter {
namespace {

using smt::Argument;
using smt::SumPart;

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

class Writer {
 public:
  Writer(Emitter& emitter, Printer printer, Sources sources, const Origin& where)
      : emitter_(emitter), print_(std::move(printer)), sources_(std::move(sources)), where_(where) {}

  Script write(const Argument& argument) {
    std::string names;
    for (const Term& each : argument.introduced)
      names += " " + (each.is(Op::Variable) ? print_.introduce(each) : assume(conjuncts(each.arg(0)), "h"));
    Script facts;
    for (const smt::Fact& fact : argument.facts) append(facts, write(fact));
    return fill("numbers/argument", {{"introduces", !names.empty()}, {"names", names}}, where_,
                {{"facts", facts},
                 {"rest", argument.condition           ? cases(argument)
                          : argument.equations.empty() ? leaf(argument)
                                                       : rewritten(argument)}});
  }

 private:
  std::string assume(const Terms& formulas, const char* stem) {
    const std::string name = print_.fresh(stem + std::to_string(++count_));
    for (const Term& each : formulas) sources_.hypotheses[each] = name;
    return name;
  }

  std::string formula(const Term& term) { return print_(emitter_.needs.terms.emplace_back(term)); }

  Script write(const smt::Fact& fact) {
    Parts parts = {{"reason", fact.reason.empty() ? Script() : Writer(*this).write(fact.reason[0])}};
    Fields fields = {{"name", assume({fact.formula}, "f")}};
    if (const auto* law = std::get_if<smt::PowerLaw>(&fact.law)) {
      constexpr std::array lemmas = {"power_zero",  "power_sign",  "power_step", "power_sum",  "power_product",
                                     "power_range", "power_order", "power_base", "power_whole"};
      const std::string lemma = lemmas.at(static_cast<std::size_t>(law->kind));
      emitter_.needs.numbers.insert({lemma, "power_laws"});
      emitter_.needs.terms.push_back(fact.formula);
      fields.values.insert({{"law", lemma}, {"arguments", atoms(law->arguments, print_)}});
      return fill("numbers/power_law", fields, where_);
    }
    fields.values["formula"] = formula(fact.formula);
    if (const auto* law = std::get_if<smt::ChanceLaw>(&fact.law))
      return write(*law, fact, std::move(fields), parts["reason"]);
    if (const auto* image = std::get_if<smt::ImageLaw>(&fact.law)) {
      emitter_.needs.numbers.insert("image");
      const auto counted = [&](const Term& count) {
        return atoms(slice(count.args(), 0, 2), print_) + " " +
               print_(lang::Lambda{count.binders()[0], count.arg(2)});
      };
      fields.values.insert(
          {{"premise", formula(fact.reason[0].statement)},
           {"values", counted(image->values)},
           {"members", counted(image->members)},
           {"image", print_(lang::Lambda{image->member, emitter_.needs.terms.emplace_back(image->image)})},
           {"sourced", bool(image->source)},
           {"source", image->source ? print_(lang::Lambda{image->member, image->source}) : ""}});
      return fill("numbers/image_law", fields, where_, std::move(parts));
    }
    const auto* law = std::get_if<smt::SumLaw>(&fact.law);
    if (law == nullptr) return fill("numbers/cut", fields, where_, std::move(parts));
    emitter_.needs.numbers.insert("sum_laws");
    fields.values["premise"] = formula(fact.reason[0].statement);
    fields.values["equal"] = law->relation == Op::Equal;
    fields.values["parts"] = mapped(law->parts, [&](const SumPart& part) {
      return Fields{{"factor", atoms({part.factor}, print_)}, {"part", proof_of(part, print_, emitter_.needs)}};
    });
    return fill("numbers/sum_law", fields, where_, std::move(parts));
  }

  Script write(const smt::ChanceLaw& law, const smt::Fact& fact, Fields fields, const Script& reason) {
    emitter_.needs.numbers.insert("chance_law");
    const Term sample = lang::unique_variable("v", law.distribution.type());
    const auto events = mapped(law.events(sample), [&](const Term& each) {
      return print_(lang::Lambda{sample, each});
    });
    const auto chances = mapped(law.chances, [&](const Term& each) {
      const std::string why = each.is_number(0)   ? "mu0"
                              : each.is_number(1) ? emitter_.names.lemma_of(*law.distribution.masses, "lossless")
                                                  : "eq_refl";
      return Fields{{"reason", why}, {"more", &each != &law.chances.back()}};
    });
    fields.values.insert({{"premise", formula(fact.reason[0].statement)},
                          {"distribution", print_(law.distribution, true)},
                          {"events", join(events, " ")},
                          {"sample", Printer(print_).introduce(sample)},
                          {"chances", chances}});
    return fill("numbers/chance_law", fields, where_, {{"argument", reason}});
  }

  Script cases(const Argument& argument) {
    const Term& condition = argument.condition;
    const Fields fields = {{"condition", formula(condition)}, {"name", assume({}, "h")}};
    const auto in_case = [&](const Terms& known, const Argument& inner) {
      Writer writer = *this;
      for (const Term& each : known)
        writer.sources_.hypotheses[each] = std::get<std::string>(fields.values.at("name"));
      return writer.write(inner);
    };
    return fill("numbers/cases", fields, where_,
                {{"first", in_case(conjuncts(condition), argument.cases[0])},
                 {"rest", in_case({negation(condition)}, argument.cases[1])}});
  }

  Script rewritten(const Argument& argument) {
    const auto names =
        mapped(argument.equations, [&](const Term& each) { return "?" + sources_.hypotheses.at(each); });
    return fill("numbers/rewritten", {{"names", join(names, " ")}}, where_,
                {{"rest", write(argument.cases.at(0))}});
  }

  /// The provers get only what the solver needed, since products with anything more can defeat them.
  Script leaf(const Argument& argument) {
    const Term goal = argument.absurd ? lang::boolean(false) : argument.goal;
    const Terms terms = joined(argument.used, {goal});
    std::vector<std::string> hypotheses;
    std::vector<std::string> lemmas;
    for (const Term& each : argument.used) {
      if (sources_.hypotheses.contains(each)) {
        add_unique(hypotheses, sources_.hypotheses[each]);
      } else if (sources_.theorems.contains(each)) {
        add_unique(lemmas, sources_.theorems[each]);
      }
    }
    append(lemmas, filtered(operator_laws(emitter_.names, terms),
                            [](const std::string& law) { return law != "inverse_law"; }));
    // A theorem of the spec goes to the provers as it is, so its products cannot be hidden.
    const bool hides = !argument.opaque.empty() && std::ranges::none_of(argument.used, [&](const Term& each) {
      return !sources_.hypotheses.contains(each) &&
             lang::involves({each}, [&](const Term& part) { return contains(argument.opaque, part); });
    });
    std::string hidden;
    for (const Term& product : hides ? argument.opaque : Terms())
      hidden.insert(0, " " + print_(product, Printer::Atom));
    const bool linear = hides && lang::is_nonlinear(argument.opaque[0]);
    const bool widens = !linear && lang::involves_outside_sums(terms, lang::is_nonlinear) &&
                        lang::involves_outside_sums(terms, [](const Term& each) {
                          return each.is(Op::ToReal) && lang::involves_outside_sums({each}, lang::is_nonlinear);
                        });
    std::vector<Fields> inverses;
    Terms divisors;
    for (const Term& division : smt::ground_terms(linear ? Terms() : terms, [](const Term& each) {
           return each.is(Op::Divide) && lang::is_nonlinear(each);
         })) {
      if (add_unique(divisors, division.arg(1)))
        inverses.push_back({{"divisor", atoms({division.arg(1)}, print_)}});
    }
    const auto can_be_named = [&](const smt::ModuloLaw& law) {
      return reads_only(law.formula(), free_variables(terms));
    };
    Fields fields = law_instances(emitter_, filtered(argument.laws, can_be_named), goal, print_);
    fields.values.insert({{"cleared", true},
                          {"used", hypotheses.empty() ? "" : " " + join(hypotheses, " ")},
                          {"bare", hypotheses.empty()},
                          {"hides", hides},
                          {"hidden", hidden},
                          {"widens", widens},
                          {"smt", "smt(" + join(lemmas, " ") + ")"}});
    return fill("numbers/leaf", {{"inverses", inverses}, {"absurd", argument.absurd}}, where_,
                {{"laws", joined(reminders(lang::boolean(true), false, matched_lists(terms, free_variables(terms)),
                                           print_, where_),
                                 fill("rules/laws", fields, where_))}});
  }

  Emitter& emitter_;
  Printer print_;
  Sources sources_;
  const Origin& where_;
  std::size_t count_ = 0;
};

}  // namespace

Script StepLemma::use(const Printer& printer, const Origin& where, const std::string& source) const {
  return fill("numbers/use_step",
              {{"instance", arguments.empty() ? name : name + " " + atoms(arguments, printer)},
               {"conditional", conditional},
               {"clearing", source.empty() ? "" : "move: " + source + "; clear; "}},
              where);
}

Terms strays_in(const Argument& argument) {
  Terms terms;
  Terms introduced;
  for_each_step(argument, [&](const Argument& step) {
    append(introduced, step.introduced);
    append(terms, mapped(step.facts, std::mem_fn(&smt::Fact::formula)));
  });
  return filtered(free_variables(terms), [&](const Term& each) { return !contains(introduced, each); });
}

Script emit_argument(Emitter& emitter, const Argument& argument, Printer printer, Sources sources,
                     const Origin& where) {
  return Writer(emitter, std::move(printer), std::move(sources), where).write(argument);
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

Term conclusion_of(Term formula) {
  while (formula.is(Op::Implies)) formula = Term(formula.arg(1));
  return formula;
}

std::vector<smt::DivisionLaw> divisions_in(const Term& formula) {
  return filtered(smt::division_laws_for({conclusion_of(formula)}), [&](const smt::DivisionLaw& law) {
    return !law.quotient.is_number(0) && reads_only(law.formula(), free_variables(formula));
  });
}

Fields law_instances(Emitter& emitter, const std::vector<smt::ModuloLaw>& laws, const Term& formula,
                     const Printer& printer) {
  const auto instances = mapped(laws, [&](const smt::ModuloLaw& law) {
    const auto parts = mapped(law.parts, [](const smt::ModuloLaw::Part& part) {
      return lang::Row{part.factor, part.dividend};
    });
    (law.congruent.empty() ? emitter.needs.gap_law : emitter.needs.congruence_law) = true;
    return Fields{{"congruence", !law.congruent.empty()},
                  {"pair", atoms(law.congruent, printer)},
                  {"modulus", atoms({law.modulus}, printer)},
                  {"offset", atoms({law.offset}, printer)},
                  {"parts", printer(parts)}};
  });
  const auto divisions = mapped(divisions_in(formula), [&](const smt::DivisionLaw& law) {
    emitter.needs.division_law = true;
    return Fields{{"arguments", atoms({law.dividend, law.modulus, law.quotient, law.remainder}, printer)}};
  });
  return {{"laws", instances}, {"divisions", divisions}};
}

}  // namespace couplet::emitter
