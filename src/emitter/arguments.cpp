#include "arguments.hpp"

#include <fmt/core.h>

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

#include "distributions.hpp"
#include "list_cases.hpp"
#include "patterns.hpp"

namespace couplet::emitter {
namespace {

using logic::Argument;
namespace step = logic::step;

bool has_lambdas(const Terms& values) {
  return std::ranges::any_of(values, [](const Term& each) { return each.is(Op::Lambda); });
}

class Writer {
 public:
  Writer(Emitter& emitter, const Lemma& lemma, Printer printer, Sources sources, bool in_parts, const Origin& where)
      : emitter_(emitter),
        lemma_(lemma),
        print_(std::move(printer)),
        sources_(std::move(sources)),
        in_parts_(in_parts),
        where_(where),
        count_(sources_.hypotheses.size()) {}

  /// From the step at `first` on. `names` are still to be given.
  Script write(const Argument& argument, logic::Sequent sequent, std::size_t first = 0, std::string names = {}) {
    Script script;
    for (std::size_t at = first; at < argument.size(); ++at) {
      const logic::Step& each = argument[at];
      const Term goal = sequent.goal;
      if (!emitter_.words.glossary.is_settled()) emitter_.words.glossary.record_unseen(goal);
      side_ = advance(sequent, each).value_or(logic::Sequent());
      if (const auto* naming = std::get_if<step::Introduce>(&each)) {
        names += " " + (naming->variable ? print_.introduce(naming->variable)
                                         : assume(conjuncts(goal.arg(0)), fresh("h")));
        continue;
      }
      if (!names.empty()) append(script, fill("numbers/introduce", {{"names", std::exchange(names, {})}}, where_));
      if (const auto* leaf = std::get_if<step::Leaf>(&each)) return chained(script, take(*leaf));
      const auto* use = std::get_if<step::Use>(&each);
      if (const std::string instance = use != nullptr ? instance_of(use->law) : ""; !instance.empty()) {
        waiting_.emplace_back(emitter_.needs.terms.emplace_back(conclusion_of(use->law)), instance);
        continue;
      }
      append(script, name_waiting());
      if (const auto* induction = std::get_if<step::Induct>(&each)) append(script, induct(*induction, sequent));
      if (const auto* cases = std::get_if<step::Cases>(&each))
        return joined(script, take(*cases, goal, argument, sequent, at + 1));
      const Script taken = std::visit([this](const auto& one) { return this->take(one); },
                                      static_cast<const logic::Step::variant&>(each));
      const auto rewrites = [&](std::size_t i) { return std::holds_alternative<step::Rewrite>(argument[i]); };
      if (at > first && rewrites(at) && rewrites(at - 1)) {
        script.back() = chained({script.back()}, taken).at(0);
      } else {
        append(script, taken);
      }
    }
    return script;
  }

 private:
  std::string fresh(const char* stem) { return print_.fresh(stem + std::to_string(++count_)); }

  [[nodiscard]] std::string applied(const logic::SchemaLaw& law) const {
    return fmt::format("{}.{} {}", law.schema->theory, law.schema->name, atoms(law.arguments, print_));
  }

  /// Empty unless the function recurses on an integer.
  std::string equation_at(const Term& call) {
    if (!call.function().recurses_on(Kind::Int)) return {};
    return equation_of(emitter_, call.function()) + " " + atoms(call.args(), print_);
  }

  /// The law as a lemma at some terms; empty if it is none.
  std::string instance_of(const logic::Law& law) {
    if (const auto* schema = std::get_if<logic::SchemaLaw>(&law))
      return schema->takes_functions() ? "" : applied(*schema);
    if (const auto* definition = std::get_if<logic::DefinitionLaw>(&law);
        definition != nullptr && !lang::involves({definition->call.function().body}, lang::is_symbolic_division))
      return equation_at(definition->call);
    const auto* general = std::get_if<logic::QuantifierLaw>(&law);
    if (general == nullptr || !general->quantified.is(Op::Forall) ||
        !sources_.whole.contains(general->quantified) || has_lambdas(general->values))
      return {};
    const Term& all = general->quantified;
    return (sources_.hypotheses.contains(all) ? sources_.hypotheses : sources_.theorems).at(all) + " " +
           atoms(general->values, print_);
  }

  Script name_waiting() {
    std::vector<std::string> haves;
    for (const auto& [conclusion, instance] : std::exchange(waiting_, {})) {
      haves.push_back(fmt::format("have {} := {}", assume({conclusion}, fresh("f")), instance));
      // The file may have a law in a form of its own.
      sources_.whole.erase(conclusion);
    }
    return haves.empty() ? Script() : Script{{join(haves, "; ") + ".", where_}};
  }

  std::string assume(const Terms& formulas, const std::string& name) {
    for (const Term& each : formulas) {
      sources_.hypotheses[each] = name;
      formulas.size() == 1 ? void(sources_.whole.insert(each)) : void(sources_.whole.erase(each));
    }
    return name;
  }

  std::string formula(const Term& term) { return print_(emitter_.needs.terms.emplace_back(term)); }
  [[nodiscard]] Script reason(const Argument& argument, bool is_exact = true, std::size_t first = 0) const {
    constexpr std::size_t longest_part = 14;
    Writer whole = *this;
    whole.in_parts_ = false;
    if (is_exact) whole.cases_ = {};
    Script script = whole.write(argument, side_, first);
    if (!in_parts_ || wrapped(script).size() <= longest_part) return script;
    Argument rest;
    rest.assign(argument.begin() + static_cast<std::ptrdiff_t>(first), argument.end());
    const Terms used = hypotheses_used(rest, side_);
    std::vector<std::string> names;
    for (const Term& each : used) {
      if (sources_.hypotheses.contains(each)) add_unique(names, sources_.hypotheses.at(each));
    }
    const Lemma part = {lemma_.stem + " part",
                        "a part of a lemma below, which would be too long with it",
                        {used, side_.goal},
                        lemma_.theorems,
                        &rest};
    return state_lemma(emitter_, part, where_)
        .use(print_, where_, join(names, " "), is_exact, join(cases_.kept, " "));
  }

  /// `write` takes these itself.
  static Script take(const step::Introduce& /*step*/) { return {}; }
  static Script take(const step::Cases& /*step*/) { return {}; }
  static Script take(const step::Induct& /*step*/) { return {}; }

  /// `after` is what the step has left.
  Script induct(const step::Induct& step, const logic::Sequent& after) {
    const Term& hypothesis = after.hypotheses.back();
    const std::string variables =
        join(mapped(step.variables, [&](const Term& each) { return print_.introduce(each); }), " ");
    Printer inner = print_;
    std::string others;
    Term rest = hypothesis;
    for (std::size_t i = 0; i < step.variables.size(); ++i, rest = Term(rest.arg(0)))
      others += " " + inner.introduce(rest.binders()[0]);
    const Fields fields = {{"variables", variables},
                           {"declared", print_.declarations(step.variables)},
                           {"others", others.substr(1)},
                           {"measure", atoms({logic::written_out(step.measure)}, print_)},
                           {"smaller", atoms({rest.arg(0).arg(0).arg(1)}, inner)},
                           {"claim", formula(after.goal)},
                           {"hypothesis", formula(hypothesis)},
                           {"height", inner.fresh("height")},
                           {"below", inner.fresh("below")},
                           {"is_height", inner.fresh("is_height")},
                           {"less", inner.fresh("less")},
                           {"name", assume({hypothesis}, fresh("h"))}};
    return fill("numbers/induct", fields, where_);
  }

  Script take(const step::Instance& step) {
    const Term& all = step.of.quantified;
    Script script;
    if (!sources_.whole.contains(all)) {
      side_.goal = all;
      const Script known = take(step::Leaf{{all}});
      const std::string stated = formula(all);
      script = have(assume({all}, fresh("h")), stated, known, where_);
    }
    const std::string instance =
        (sources_.hypotheses.contains(all) ? sources_.hypotheses : sources_.theorems).at(all) + " " +
        atoms(step.of.values, print_);
    const Term given = emitter_.needs.terms.emplace_back(logic::written_out(step.of.instance()));
    const std::string name = assume(conjuncts(given), fresh("f"));
    // With a function put in, its sums have other names. And a divisor in a call could not be hidden.
    if (has_lambdas(step.of.values) || (stated_form(all) != all && !divisors_in({given}).empty()))
      return joined(script, have(name, formula(given), {{"exact (" + instance + ").", where_}}, where_));
    for (const Term& each : conjuncts(given)) as_stated_[each] = stated_form(all);
    return joined(script, {{fmt::format("have {} := {}.", name, instance), where_}});
  }

  /// A lemma of the spec is stated with its calls.
  [[nodiscard]] Term stated_form(const Term& known) const {
    const auto fact = std::ranges::find(emitter_.spec.facts, known,
                                        [](const lang::Fact& each) { return logic::written_out(each.formula); });
    return fact != emitter_.spec.facts.end() ? fact->formula
           : as_stated_.contains(known)      ? as_stated_.at(known)
                                             : known;
  }

  Script take(const step::Take& step) {
    side_.goal = step.existential;
    Script known = take(step::Leaf{{step.existential}});
    const std::string stated = formula(step.existential);
    const std::string variable = print_.introduce(step.variable);
    return have(
        fmt::format("[{} {}]", variable, assume(conjuncts(step.existential.body_at({step.variable})), fresh("h"))),
        stated, known, where_);
  }

  Script take(const step::Cut& step) {
    const Script shown = reason(step.reason);
    const std::string stated = formula(step.formula);
    const Script written = have(assume({step.formula}, fresh("f")), stated, shown, where_);
    return step.line == 0 ? written
                          : joined({{fmt::format("(* The step at line {}. *)", step.line), where_}}, written);
  }

  Script take(const step::Rewrite& step) {
    // EasyCrypt may take two spellings of one number for the same, and would then rewrite for ever.
    const Terms& sides = step.equation.args();
    const bool once = sides[0].type().is_number() && logic::Ring()(lang::apply(Op::Subtract, sides)).empty();
    const bool inverts = sides[0].is(Op::Divide) && sides[0].arg(0).is_number(1);
    return fill("numbers/rewritten",
                {{"name", sources_.hypotheses.at(step.equation)}, {"once", once}, {"inverts", inverts}}, where_);
  }

  /// With all that follows it.
  Script take(const step::Cases& step, const Term& goal, const Argument& argument, const logic::Sequent& otherwise,
              std::size_t next) {
    const std::string name = fresh("h");
    Fields fields = {{"condition", formula(step.condition)}, {"name", name}};
    if (cases_.goal_differs) cases_.kept.push_back(name);
    cases_.goal_differs = cases_.goal_differs || is_under_connective(step.condition, goal);
    Writer holding = *this;
    holding.assume(conjuncts(step.condition), name);
    const Script first = holding.reason(step.reason, false);
    assume({negation(step.condition)}, name);
    // EasyCrypt keeps a double negation.
    sources_.whole.erase(negation(step.condition));
    const Script last = write(argument, otherwise, next);
    const bool first_follows = first.size() > 1 && last.size() == 1;
    fields.values[first.size() == 1 ? "first_is_brief" : first_follows ? "last_is_brief" : "in_full"] = true;
    return joined(fill("numbers/cases", fields, where_, {{"first", first}, {"last", last}}),
                  first_follows ? first : last);
  }

  /// The provers get only what the solver needed.
  Script take(const step::Leaf& step) {
    if (const std::string instance = as_instance(step, side_.goal, sources_, print_); !instance.empty())
      return {{"exact (" + instance + ").", where_}};
    const Terms terms = joined(step.used, {side_.goal});
    std::vector<std::string> hypotheses = step.absurd ? std::vector<std::string>() : cases_.kept;
    std::vector<std::string> lemmas;
    Terms stated;
    for (const Term& each : step.used) {
      if (!emitter_.words.glossary.is_settled()) emitter_.words.glossary.record_unseen(each);
      if (const auto law = std::ranges::find(waiting_, each, &Waiting::first); law != waiting_.end()) {
        add_unique(hypotheses, "(" + law->second + ")");
      } else if (sources_.hypotheses.contains(each)) {
        add_unique(hypotheses, sources_.hypotheses[each]);
      } else if (sources_.theorems.contains(each)) {
        add_unique(divisors_in({each}).empty() ? lemmas : hypotheses, sources_.theorems[each]);
        if (sources_.stated.contains(each)) append(stated, {sources_.stated[each]});
      }
    }
    // Nothing can be hidden in a theorem that the provers are given by name.
    const std::string opaque = lemmas.empty() ? idle_quantifiers(step, side_.goal, print_) : "";
    for (const Term& each : terms) stated.push_back(as_stated_.contains(each) ? as_stated_[each] : each);
    append(lemmas, filtered(operator_laws(emitter_, joined(terms, stated)),
                            [](const std::string& law) { return law != "Signs.inverse_law"; }));
    // With this law, the provers get lost in a power whose exponent is a length.
    if (lang::involves(terms, [](const Term& each) { return each.is(Op::Power) && each.arg(1).is(Op::Length); }))
      std::erase(lemmas, "size_eq0");
    const std::vector<std::string> hidden = hidden_divisors(step, side_.goal, sources_, print_);
    const bool by_cases = step.thorough && lang::involves({side_.goal}, is_recursive_call);
    Script script = list_cases(by_cases ? side_.goal : lang::boolean(true), by_cases,
                               matched_lists(terms, free_variables(terms)), print_, where_);
    const bool is_alone = script.empty();
    const auto as_field = [](const std::string& each) { return Fields{{"divisor", each}}; };
    if (step.absurd && !is_alone) script.insert(script.begin(), {"suff // : false.", where_});
    return joined(script, fill("numbers/leaf",
                               {{"absurd", step.absurd && is_alone},
                                {"used", !hypotheses.empty()},
                                {"names", join(hypotheses, " ")},
                                {"divides", !hidden.empty()},
                                {"opaque", opaque},
                                {"divisors", mapped(hidden, as_field)},
                                {"smt", "smt(" + join(lemmas, " ") + ")"}},
                               where_));
  }

  /// EasyCrypt finds the summands in the definitions of the sums, where no call is written out.
  Script termwise(const logic::SumLaw& law, const Argument& argument) {
    const Termwise parts(law);
    const auto* naming = std::get_if<step::Introduce>(&argument.at(0));
    const Term index = naming != nullptr ? naming->variable : lang::unique_variable("j", Type::integer());
    const Term claim = parts.formula(index);
    const Term opened = logic::written_out(claim);
    const bool is_plain = is_one_leaf(argument) && !lang::needs_laws({opened}) &&
                          !lang::involves({claim}, [](const Term& each) { return each.is(Op::Match); });
    Writer inner = *this;
    Fields fields = {{"parts", parts.lemmas(print_)}, {"restated", opened != claim && !is_plain}};
    if (naming != nullptr) {
      advance(inner.side_, argument[0]);
      fields.values["index"] = " => " + inner.print_.introduce(index);
    }
    if (opened != claim && !is_plain)
      fields.values["claim"] =
          inner.formula(naming != nullptr ? opened : lang::binding(Op::Forall, {index}, {opened}));
    const Script rest = inner.reason(argument, false, naming != nullptr ? 1 : 0);
    fields.values["brief"] = rest.size() == 1 && (opened == claim || is_plain);
    const Script shown = fill("numbers/termwise", fields, where_, {{"reason", rest}, {"rest", rest}});
    const std::string stated = formula(parts.formula());
    const Term conclusion = emitter_.needs.terms.emplace_back(logic::conclusion_of(law));
    const std::string name = assume({conclusion}, fresh("f"));
    sources_.whole.erase(conclusion);
    as_stated_[conclusion] = parts.formula();
    return fill("numbers/cut", {{"name", name + " "}, {"formula", stated}}, where_, {{"reason", shown}});
  }

  Script take(const step::Use& step) {
    if (const auto* law = std::get_if<logic::SumLaw>(&step.law)) return termwise(*law, step.reason);
    const Term conclusion = emitter_.needs.terms.emplace_back(conclusion_of(step.law));
    Fields fields = {{"name", fresh("f")}};
    Parts parts;
    if (const auto* law = std::get_if<logic::SchemaLaw>(&step.law)) {
      fields.values.insert(
          {{"formula", formula(conclusion)}, {"law", applied(*law)}, {"conditional", bool(side_.goal)}});
      if (side_.goal) fields.values["premise"] = formula(side_.goal);
      if (side_.goal) parts["reason"] = reason(step.reason);
      assume({conclusion}, std::get<std::string>(fields.values.at("name")));
      return fill("numbers/function_law", fields, where_, std::move(parts));
    }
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

  template <class Law>
  static const char* describe(const Law& /*law*/, Fields& /*fields*/) {
    throw std::logic_error("this law is written in another way");
  }

  const char* describe(const logic::ImageLaw& law, Fields& fields) {
    emitter_.needs.terms.push_back(law.image);
    describe_image(law, print_, fields);
    return "numbers/image_law";
  }

  const char* describe(const logic::ChanceLaw& law, Fields& fields) {
    const lang::Distribution distribution = law.distribution();
    const Term sample = lang::unique_variable("v", distribution.type());
    const auto events = mapped(law.events(sample), [&](const Term& each) {
      return print_(lang::Lambda{sample, each});
    });
    const auto chances = mapped(law.chances, [&](const Term& each) {
      const std::string why = each.is_number(0)   ? "mu0"
                              : each.is_number(1) ? emitter_.names.lemma_of(*distribution.masses, "lossless")
                                                  : "eq_refl";
      return Fields{{"why", why}};
    });
    fields.values.insert({{"distribution", print_(distribution, true)},
                          {"events", join(events, " ")},
                          {"values", atoms(Terms(law.chances.begin(), law.chances.end()), print_)},
                          {"sample", Printer(print_).introduce(sample)},
                          {"chances", chances}});
    return "numbers/chance_law";
  }

  const char* describe(const logic::OverlapLaw& law, Fields& fields) {
    describe_overlap(emitter_, law, print_, fields);
    return "numbers/overlap_law";
  }

  const char* describe(const logic::ModuloLaw& law, Fields& fields) {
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
    fields.values.insert({{"formula", formula(law.conclusion())},
                          {"general", all.is(Op::Forall)},
                          {"values", values},
                          {"given", Printer(print_).fresh("given")}});
    return "numbers/quantifier_law";
  }

  const char* describe(const logic::DefinitionLaw& law, Fields& fields) {
    fields.values["formula"] = formula(logic::conclusion_of(law));
    // A remainder by an argument is another operator once that is a numeral.
    if (const std::string equation = equation_at(law.call); !equation.empty()) fields.values["equation"] = equation;
    return "numbers/definition_law";
  }

  /// What a law concludes, and the lemma that says so.
  using Waiting = std::pair<Term, std::string>;

  Emitter& emitter_;
  const Lemma& lemma_;
  Printer print_;
  Sources sources_;
  bool in_parts_;
  const Origin& where_;
  std::size_t count_;
  /// After a case, the kernel simplifies connectives and `iota` does not. A later case may then miss its condition
  /// in the goal, so its hypothesis is kept for the provers.
  struct {
    bool goal_differs = false;
    std::vector<std::string> kept;
  } cases_;
  /// Laws that have no name yet, and need none if a leaf comes next.
  std::vector<Waiting> waiting_;
  /// The laws of sums, which the file states with their calls not written out.
  lang::Bindings as_stated_;
  /// What the step at hand leaves to its reason, or to the provers.
  logic::Sequent side_;
};

}  // namespace

Script emit_argument(Emitter& emitter, const Lemma& lemma, Printer printer, Sources sources,
                     const std::string& names, bool in_parts, const Origin& where) {
  return Writer(emitter, lemma, std::move(printer), std::move(sources), in_parts, where)
      .write(*lemma.argument, lemma.sequent, 0, names.empty() ? "" : " " + names);
}

}  // namespace couplet::emitter
