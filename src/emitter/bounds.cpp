// Each numeric conclusion, as a theorem.
#include <fmt/core.h>

#include "couplet/surface/terms.hpp"

#include "numbers.hpp"
#include "reversals.hpp"

namespace couplet::emitter {

Script NumberWriter::theorem(const std::string& name, const std::string& purpose,
                             const std::string& more_parameters, const std::function<std::string()>& claim,
                             const Script& steps, const Origin& where) {
  const auto& stand_in = emitter_.stand_in;
  const auto statement = [&] {
    return Statement{start_.declarations(module_.inputs) + more_parameters,
                     coupling_.pre.empty() ? "" : start_(pre(), Printer::Disjunction),
                     stand_in ? as_the_users(*stand_in, claim()) : claim()};
  };
  const Script opening =
      stand_in ? to_stand_in(*stand_in, claim(), arguments_, outputs(Side::Left).value().type(), start_, where)
               : Script();
  return emit_conclusion(emitter_, coupling_, name, purpose, local_, statement,
                         joined(coupling_.pre.empty() ? Script{{"have pre : true by done.", where}} : Script(),
                                joined(opening, steps)),
                         where);
}

Script NumberWriter::postcondition() {
  const Origin where = goals_.origin(coupling_.ensures[0].span);
  const auto claim = [&] {
    return fmt::format(
        "Pr[{} : !{}] = 0%r", runs_.left,
        on_program(Side::Left, start_, "res")(lang::all_of(terms_of(coupling_.ensures)), Printer::Atom));
  };
  return theorem(emitter_.names.of(NameKind::Theorem, coupling_.name), "no run ends outside the postcondition", "",
                 claim, filled("ensures", {}, where), where);
}

Fields NumberWriter::add_potential(const lang::Measure& measure, Printer& context, Script& steps,
                                   const Origin& where) {
  const kernel::Calculus calculus(module_.product, coupling_, coupling_.measures().at(measures_done_),
                                  measures_done_);
  ++measures_done_;
  const Term needs = measure.conclusion->needs();
  const Terms outcomes = measure.conclusion->outcomes();
  append(emitter_.needs.terms, {measure.value, measure.bound, needs});
  const auto starts = [&](const Printer& printer, const std::string& limit) {
    return fmt::format("{} /\\ {} <= {}", printer(pre(), Printer::Negation), printer(measure.bound, Printer::Sum),
                       limit);
  };
  const std::string limit = Printer(start_).fresh("limit");
  const std::string name = helper("potential");
  const Printer end = on_product(Printer(emitter_.words), "res");
  const Script tactics = emit_potential(emitter_, goals_, module_.view(emitter_.words), calculus, where);
  add_paragraph(emitter_.helpers, filled("potential",
                                         {{"name", name},
                                          {"limit", limit},
                                          {"line", std::to_string(where.span.line)},
                                          {"outcomes", start_.declarations(joined(module_.logical, outcomes))},
                                          {"pre", join(joined(module_.frame(emitter_.words, ""),
                                                              {starts(module_.printer(emitter_.words, ""), limit)}),
                                                       " /\\ ")},
                                          {"needs", end(needs, Printer::Atom)},
                                          {"value", end(measure.value, Printer::Atom)}},
                                         where, {{"script", tactics}}));
  const kernel::SideCondition sign = calculus.sign_of_bound();
  const std::string bound = start_(measure.bound, Printer::Atom);
  const std::string sign_name = context.fresh("sign");
  append(steps, have(sign_name, "0%r <= " + start_(measure.bound, Printer::Sum),
                     goals_.step_for(sign.hypotheses, sign.obligation).use(start_, where, "pre"), where));
  return {{"bound", bound},
          {"sign", sign_name},
          {"starts", of_inputs([&](const Printer& printer) { return starts(printer, bound); }, true)},
          {"ending",
           fmt::format(
               "{} {} {} ({} {}{})", function_of({}, needs), function_of({}, measure.value), bound, name, bound,
               join(mapped(joined(module_.logical, outcomes), [&](const Term& each) { return " " + start_(each); }),
                    ""))},
          {"framed", !module_.framed.empty()}};
}

Script NumberWriter::distance(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  Printer context = start_;
  const std::string event = context.bind(lang::unique_variable("event", Type()), {});
  const Printer naming = context;
  Script steps;
  Fields fields = add_potential(measures_of(conclusion).at(0), context, steps, where);
  add_clone("chances_of", "Chances");
  const auto at_end = [&](Side side, const Printer& printer) {
    return event + " " + printer(conclusion.compared().subject[side], Printer::Atom, true);
  };
  const auto chance = [&](Side side) {
    return fmt::format("Pr[{} : {}]", runs_[side], at_end(side, on_program(side, naming, "res")));
  };
  const auto claim = [&] {
    return fmt::format("`|{} - {}| <= {}", chance(Side::Left), chance(Side::Right),
                       start_(conclusion.get<lang::conclude::DistanceBound>().bound, Printer::Sum));
  };
  for (const Side side : both_sides) {
    const auto happens = [&](const Printer& printer, const std::string& /*result*/) {
      return at_end(side, printer);
    };
    const bool is_whole = at_end(side, on_program(side, naming, "res")) == event + " res";
    fields.values[fmt::format("event{}", number_of(side))] = is_whole ? event : function_of(side, happens, naming);
    fields.values[fmt::format("joint{}", number_of(side))] = function_of({}, happens, naming);
    fields.values[fmt::format("happens{}", number_of(side))] = at_end(side, on_product(naming, "res"));
  }
  return theorem(name, purpose_of(conclusion),
                 fmt::format(" ({} : {} -> bool)", event, start_(conclusion.compared().subject.left.type())), claim,
                 joined(steps, filled("distance", fields, where)), where);
}

Script NumberWriter::means(Fields fields, const Pair<Term>& subject, const Origin& where) {
  add_clone("laws_of", "Laws");
  fields.values["gap"] = !coupling_.is_claim();
  for (const Side side : sides()) {
    fields.values[fmt::format("masses{}", number_of(side))] = masses(side);
    fields.values[fmt::format("value{}", number_of(side))] = function_of(side, as_real(subject[side]));
  }
  return filled("means", std::move(fields), where);
}

Script NumberWriter::mean_gap(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  Printer context = start_;
  Script steps;
  const Fields fields = add_potential(measures_of(conclusion).at(0), context, steps, where);
  const auto claim = [&] {
    return fmt::format(
        "(summable {0} <=> summable {1}) /\\ (summable {0} => `|RealSeries.sum {0} - RealSeries.sum {1}| <= {2})",
        series(Side::Left, conclusion.compared().subject.left),
        series(Side::Right, conclusion.compared().subject.right),
        start_(conclusion.get<lang::conclude::MeanGap>().bound, Printer::Sum));
  };
  return theorem(name, purpose_of(conclusion), "", claim,
                 joined(steps, means(fields, conclusion.compared().subject, where)), where);
}

std::string NumberWriter::formula_of(const Conclusion& conclusion) const {
  Printer printer = start_;
  for (const Quantity& each : conclusion.arithmetic().quantities) {
    if (each.name) printer.spell(each.name, text_of(each));
  }
  printer.spell_quantities(
      [&](const Term& call, const Printer& outer) { return text_of(subject_at(call), outer); });
  return printer(conclusion.arithmetic().formula);
}

/// Bounds the chance of `subject`, or of its complement. The names of what is then known are added to `facts`.
Script NumberWriter::chance(const lang::Measure& measure, const Term& subject, Printer& context, std::string& facts,
                            const Origin& where) {
  if (measure.fades()) {
    const std::string fact = context.fresh("limited");
    facts += " " + fact;
    return faded_chance(subject, fact, where);
  }
  Script steps;
  const bool is_signed = measure.is_signed();
  Fields fields = is_signed ? Fields{{"signed", true}, {"bound", start_(measure.bound, Printer::Atom)}}
                            : add_potential(measure, context, steps, where);
  const Script law = is_signed ? signed_mean(where) : Script();
  if (!is_signed) add_clone("chances_of", "Chances");
  const std::string fact = context.fresh("limited");
  const std::string whole = context.fresh("whole");
  const Term event = measure.reversed ? lang::apply(Op::Not, {subject}) : subject;
  const Printer end = on_program(Side::Left, start_, "res");
  fields.values.insert({{"name", fact},
                        {"event", end(event)},
                        {"event1", function_of(Side::Left, event)},
                        {"reversed", measure.reversed},
                        {"wanted", end(subject)},
                        {"whole", whole}});
  facts += " " + fact + (measure.reversed ? " " + whole : "");
  return joined(steps, filled("chance", fields, where, {{"signed_mean", law}}));
}

Script NumberWriter::has_law(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  const auto& [subject, distribution, outcome] = conclusion.get<lang::conclude::Law>();
  emitter_.needs.laws.insert(distribution.kind);
  add_clone("laws_of", "Laws");
  const lang::Measure measure = measures_of(conclusion).at(0);
  const Term event = equal(subject, outcome);
  Printer context = start_;
  std::string fact;
  Script steps = chance(measure, event, context, fact, where);
  const kernel::SideCondition proper = kernel::law_condition(coupling_, conclusion);
  const std::string law = start_(distribution, true);
  const Fields fields = {{"outcome", start_(outcome)},
                         {"program", module_of(*coupling_.programs.left)},
                         {"subject", function_of(Side::Left, subject)},
                         {"law", law},
                         {"bound", start_(measure.bound, Printer::Atom)},
                         {"proper", start_(proper.obligation.formula)},
                         {"proper_name", context.fresh("weights")},
                         {"mass", mass_lemma(emitter_, distribution)},
                         {"name", fact.substr(1)}};
  return theorem(
      name, purpose_of(conclusion), start_.declarations({outcome}),
      [&] {
        const auto& stated = conclusion.get<lang::conclude::Law>();
        return fmt::format("Pr[{} : {}] = mu1 {} {}", runs_.left, on_program(Side::Left, start_, "res")(event),
                           start_(stated.distribution, true), start_(stated.outcome));
      },
      filled("has_law", fields, where,
             {{"is_proper", goals_.step_for(proper.hypotheses, proper.obligation).use(start_, where, "pre")},
              {"steps", std::move(steps)}}),
      where);
}

Script NumberWriter::limits(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  Printer context = start_;
  Script steps;
  Terms means_bounded;
  std::string facts;
  Script splits;
  const std::vector<lang::Measure> measures = measures_of(conclusion);
  auto measure = measures.begin();
  for (const auto& [quantity, relation, bound] : conclusion.arithmetic().limits()) {
    for (int count = relation == Op::Equal ? 2 : 1; count > 0; --count, ++measure) {
      if (quantity.is_chance()) {
        append(steps, chance(*measure, quantity.subject, context, facts, where));
        continue;
      }
      const bool is_signed = conclusion.arithmetic().is_signed;
      const Fields fields = is_signed ? Fields{{"reversed", measure->reversed},
                                               {"masses", masses(Side::Left)},
                                               {"value", function_of(Side::Left, as_real(quantity.subject))}}
                                      : add_potential(*measure, context, steps, where);
      const std::string fact = context.fresh("limited");
      facts += " " + fact;
      const std::string exists = context.fresh("exists_mean");
      if (count == 1) {
        means_bounded.push_back(quantity.subject);
        splits.push_back({fmt::format("split; first exact {}.", exists), where});
      }
      const std::string limit = start_(bound, Printer::Sum);
      append(steps, have(fmt::format("[{} {}]", exists, fact),
                         fmt::format("summable {} /\\ {} <= {}", series(Side::Left, quantity.subject),
                                     measure->reversed ? limit : text_of(quantity),
                                     measure->reversed ? text_of(quantity) : limit),
                         is_signed ? filled("signed_series", fields, where, {{"signed_mean", signed_mean(where)}})
                                   : means(fields, {quantity.subject}, where),
                         where));
    }
  }
  // The provers need not see inside a series.
  std::string hidden;
  for (const Quantity& each : conclusion.arithmetic().quantities)
    hidden += each.is_chance() ? "" : fmt::format("move: {} => ?; ", text_of(each));
  append(steps, joined(splits, {{fmt::format("move:{}; {}clear; smt().", facts, hidden), where}}));
  const auto claim = [&] {
    const auto exist =
        mapped(means_bounded, [&](const Term& each) { return "summable " + series(Side::Left, each); });
    return join(joined(exist, {formula_of(conclusion)}), " /\\ ");
  };
  return theorem(name, purpose_of(conclusion), "", claim, steps, where);
}

Script NumberWriter::by_coupling(const lang::Measure& measure, const Origin& where) {
  Printer context = start_;
  Script steps;
  Fields fields = add_potential(measure, context, steps, where);
  add_clone("laws_of", "Laws");
  for (const char* name : {"event", "joint", "chances", "scaled"}) fields.values[name] = context.fresh(name);
  return joined(steps, filled("close", fields, where));
}

Script NumberWriter::by_points(const lang::Measure& measure, const std::string& theory, const Origin& where) {
  const kernel::Calculus calculus(module_.product, coupling_, measure, measures_done_++);
  const kernel::Runs runs = calculus.whole();
  const Printer plain = start_.in_style(Printer::Style::Arithmetic);
  const auto shown = [&](const kernel::SideCondition& due) {
    return goals_.step_for(due.hypotheses, due.obligation).use(plain, where, "pre");
  };
  append(emitter_.needs.terms, {measure.value, measure.bound, measure.conclusion->needs(), runs.mean});
  Fields fields = {{"theory", theory},
                   {"program", module_of(*coupling_.programs.left)},
                   {"mean", plain(runs.mean, Printer::Atom)}};
  for (const Side side : both_sides) {
    const Terms inputs = on_side(coupling_.programs[side]->inputs, side);
    fields.values[fmt::format("input{}", number_of(side))] =
        inputs.empty() ? "tt" : plain(lang::tuple(inputs), Printer::Atom);
    fields.values[fmt::format("state{}", number_of(side))] =
        plain(substitute(on_side(outputs(side).value(), side), runs.state), Printer::Atom, true);
  }
  return filled("points", fields, where,
                {{"sign", shown(calculus.sign_of_bound())},
                 {"compare", shown(calculus.start())},
                 {"known", emit_arrival(goals_, runs.stop, calculus.start().hypotheses, plain, where)}});
}

std::string NumberWriter::closeness(const Conclusion& conclusion, const std::string& theory) {
  const Origin where = goals_.origin(conclusion.span);
  const lang::Measure measure = measures_of(conclusion).at(0);
  const Script steps = theory.empty() ? by_coupling(measure, where) : by_points(measure, theory, where);
  std::string name = helper("close");
  const std::string event = Printer(start_).fresh("event");
  const auto chances = [&](Side side) { return fmt::format("(fun {0} => Pr[{1} : {0} res])", event, runs_[side]); };
  const std::string claim = fmt::format("Closeness.are_close {} {} {} {} {}", chances(Side::Left),
                                        chances(Side::Right), function_of({}, conclusion.needs()),
                                        function_of({}, measure.value), start_(measure.bound, Printer::Atom));
  add_paragraph(emitter_.helpers, theorem(
                                      name, purpose_of(conclusion), "", [&] { return claim; }, steps, where));
  return name;
}

Script NumberWriter::conclude(const Conclusion& conclusion) {
  const Origin where = goals_.origin(conclusion.span);
  const std::string name = lemma_name(emitter_, coupling_, conclusion);
  using namespace lang::conclude;
  const auto misplaced = []() -> Script { throw std::logic_error("no potential gives this conclusion"); };
  return conclusion.match(
      [&](const DistanceBound&) { return distance(conclusion, name, where); },
      [&](const MeanGap&) { return mean_gap(conclusion, name, where); },
      [&](const Arithmetic& it) {
        return it.exact ? exactly(conclusion, name, where) : limits(conclusion, name, where);
      },
      [&](const Law&) { return has_law(conclusion, name, where); },
      [&](const Termination&) {
        return theorem(
            name, purpose_of(conclusion), "", [&] { return fmt::format("Pr[{} : true] = 1%r", runs_.left); },
            filled("terminates", {}, where), where);
      },
      [&](const Nearness&) { return misplaced(); }, [&](const Compared&) { return misplaced(); },
      [&](const PartOfPath&) { return misplaced(); });
}

}  // namespace couplet::emitter
