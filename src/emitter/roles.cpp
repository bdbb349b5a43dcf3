// What a proof offers the glossary, and the definitions of what it takes.
#include <fmt/core.h>

#include "couplet/trusted/kernel/paths.hpp"
#include "couplet/trusted/logic/laws.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

namespace rule = kernel::rule;

class Offers {
 public:
  explicit Offers(Emitter& emitter) : emitter_(emitter) {}

  void term(const std::string& name, const char* meaning, const Term& pattern, const Span& span) {
    if (!pattern) return;
    const std::string place =
        span.line > 0 ? fmt::format(" ({}, line {})", emitter_.source_of(span), span.line) : "";
    emitter_.words.glossary.offer(name, meaning + place, pattern);
    lang::for_each_subterm({pattern}, false, [&](const Term& part) {
      if (part.is(Op::Power) && free_variables(part.arg(0)).empty())
        emitter_.words.glossary.offer("rate", {}, part.arg(0));
    });
  }

  /// Each quantified part is also proved by itself, so it is offered by itself.
  void formula(const std::string& name, const char* meaning, const Terms& parts, const Span& span) {
    const Term whole = lang::all_of(parts);
    const Terms clauses = whole.is(Op::And) ? whole.args() : Terms{whole};
    if (clauses.size() > 1) term(name, meaning, whole, span);
    for (const Term& clause : filtered(clauses, lang::is_quantifier)) {
      const std::vector<std::string> names = telling_names(clause);
      const Term claim = conclusion_of(clause);
      const bool agree =
          claim.is(Op::Equal) && mentions_side(claim, Side::Left) && mentions_side(claim, Side::Right);
      emitter_.words.glossary.offer((clause.is(Op::Exists) ? "some_"
                                     : agree               ? "same_"
                                                           : "all_") +
                                        (names.empty() ? name : names[0]),
                                    {}, clause);
    }
    if (clauses.size() == 1) term(name, meaning, whole, span);
  }

  void derivation(const kernel::Derivation& whole) {
    const kernel::Step& step = whole.step;
    if (const kernel::Formulas* invariant = step.invariant())
      formula("invariant", "The invariant", terms_of(*invariant), step.span);
    for (const kernel::Potential& each : step.potentials() != nullptr ? *step.potentials() : kernel::Potentials()) {
      term("potential", "The potential", each.value, each.span);
      if (const Term opened = each.value ? logic::written_out(each.value) : Term(); opened != each.value)
        term("potential'", "The potential, written out", opened, each.span);
      term("after_round", "At least the potential after a round", each.bound, each.bound_span);
    }
    if (const auto* loop = step.as<rule::WhileByRounds>())
      term("rounds_left", "At least the mean number of rounds to come", loop->rounds, step.span);
    if (const auto* draw = step.as<rule::Sample>())
      term("partner", "The right sample, from the left one", draw->map.body, step.span);
    for (const kernel::Derivation& each : whole.premises) derivation(each);
  }

  void path(const rule::Path& step, const kernel::PathClaims& claims, const Span& span) {
    term("rate", "The rate", step.rate, span);
    formula("invariant", "The invariant", terms_of(step.invariant), span);
    for (const kernel::Potential& each : step.cover)
      term("after_round", "At least the distance after a round", each.value, each.span);
    formula("adjacent", "Two neighbours, before a round", terms_of(claims.parts[2].claim.pre), span);
    for (const lang::Conclusion& each : claims.parts[2].claim.conclusions)
      formula("stepped", "What holds of them after it", {each.needs()}, span);
    for (const lang::Conclusion& each : claims.parts[0].claim.conclusions) {
      const auto& start = each.get<lang::conclude::PartOfPath>();
      formula("started", "What holds when the loop starts", {start.known}, span);
      term("potential", "The distance, times the rate for each round that is left", start.value, span);
    }
  }

 private:
  static Term conclusion_of(Term formula) {
    while (lang::is_quantifier(formula) || formula.is(Op::Implies)) formula = Term(formula.args().back());
    return formula;
  }

  Emitter& emitter_;
};

void define(Emitter& emitter, const Glossary::Entry& entry, Script& script) {
  if (!emitter.defined.insert(&entry).second) return;
  const lang::Function& function = entry.function;
  Printer print = Printer(emitter.words, Printer::Style::Statement).closed();
  const bool one_sided = !mentions_side(function.body, Side::Left) || !mentions_side(function.body, Side::Right);
  for (const Term& each : function.parameters)
    print.spell(each, print.bind(one_sided ? lang::unique_variable(each.name(), each.type()) : each, {}));
  const bool is_sum = entry.kind == Glossary::Entry::Kind::Sum;
  const Fields fields = {{"local", std::string("local ")},
                         {"name", function.name},
                         {"parameters", print.declarations(function.parameters)},
                         {"type", print(function.result)},
                         {"body", print(emitter.words.glossary.definition_of(entry))}};
  for (const Glossary::Entry* inner : std::exchange(emitter.words.used, {})) define(emitter, *inner, script);
  if (!entry.meaning.empty()) script.push_back({fmt::format("(* {}. *)", entry.meaning)});
  append(script, fill(is_sum ? "numbers/sum" : "numbers/abbreviation", fields));
}

}  // namespace

void offer_functions(Emitter& emitter) {
  for (const auto& each : emitter.spec.functions) {
    if (!each->body || each->shrinking || each->measured) continue;
    const std::string& name = emitter.names.of(*each);
    constexpr std::size_t largest = 200;
    if (each->body.size() <= largest &&
        !lang::involves({each->body}, [](const Term& part) { return part.is(Op::Let); }))
      emitter.words.glossary.offer(name + "'", fmt::format("`{}`, written out", name), each->body);
  }
}

void offer_roles(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justified& proof) {
  if (emitter.words.glossary.is_settled()) return;
  Offers offers(emitter);
  if (proof.path) offers.path(std::get<rule::Path>(proof.by->rule), *proof.path, proof.by->span);
  for (const kernel::Derivation& each : proof.by->premises) offers.derivation(each);
  if (coupling.measures().empty() && !proof.path) return;
  offers.formula("required", "The precondition", terms_of(coupling.pre),
                 coupling.pre.empty() ? Span() : coupling.pre[0].span);
  for (const lang::Measure& each : coupling.measures())
    offers.term("claimed", "The bound that is claimed", each.bound, each.conclusion->span);
}

Script emit_new_names(Emitter& emitter) {
  const auto is_repeat = [](const Glossary::Entry* each) { return each->kind == Glossary::Entry::Kind::Repeat; };
  const bool had_repeats = std::ranges::any_of(emitter.defined, is_repeat);
  Script script;
  for (const Glossary::Entry* each : std::exchange(emitter.words.used, {})) define(emitter, *each, script);
  if (!had_repeats && std::ranges::any_of(emitter.defined, is_repeat))
    script.insert(script.begin(),
                  {"(* A name with no comment only shortens a term that the arithmetic below repeats. *)"});
  return script;
}

std::string short_type(Emitter& emitter, const std::string& name, const Type& type) {
  constexpr std::size_t longest = 24;
  const std::string text = Printer(emitter.words)(type);
  if (text.size() <= longest) return text;
  std::string& alias = emitter.shared_helpers["type " + text];
  if (!alias.empty()) return alias;
  alias = emitter.names.numbered(NameKind::Type, name);
  const std::string parts =
      type.is(Kind::Tuple)
          ? join(mapped(type.parts(),
                        [&](const Type& part) {
                          const auto known = emitter.shared_helpers.find("type " + Printer(emitter.words)(part));
                          return known != emitter.shared_helpers.end() ? known->second
                                                                       : Printer(emitter.words)(part, true);
                        }),
                 " * ")
          : text;
  const bool follows_one = !emitter.helpers.empty() && emitter.helpers.back().text.starts_with("local type ");
  append(emitter.helpers,
         joined(follows_one ? Script() : Script(1), fill("numbers/type", {{"name", alias}, {"type", parts}})));
  return alias;
}

}  // namespace couplet::emitter
