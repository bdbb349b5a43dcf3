// Each numeric conclusion, as a theorem.
#include <fmt/core.h>

#include "couplet/surface/terms.hpp"

#include "numbers.hpp"

namespace couplet::emitter {

Script NumberWriter::theorem(const std::string& name, const std::string& more_parameters, const std::string& claim,
                             const Script& steps, const Origin& where) {
  if (!local_) emitter_.claims.push_back(name);
  const bool conditional = !coupling_.pre.empty();
  return fill("conclusion",
              {{"source", emitter_.source_of(where.span)},
               {"line", std::to_string(where.span.line)},
               {"name", name},
               {"local", std::string(local_ ? "local " : "")},
               {"parameters", start_.declarations(module_.inputs) + more_parameters},
               {"conditional", conditional},
               {"pre", shared_.values["given"]},
               {"claim", claim}},
              where,
              {{"script", joined({{conditional ? "move=> pre." : "have pre : true by done.", where}}, steps)}});
}

Script NumberWriter::postcondition() {
  const Origin where = goals_.origin(coupling_.ensures[0].span);
  const std::string holds =
      on_program(Side::Left, start_, "res")(lang::all_of(terms_of(coupling_.ensures)), Printer::Atom);
  return theorem(emitter_.names.of(NameKind::Theorem, coupling_.name), "",
                 fmt::format("Pr[{} : !{}] = 0%r", runs_.left, holds), filled("ensures", {}, where), where);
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
    return fmt::format("{} /\\ {} <= {}", printer(pre(), Printer::Atom), printer(measure.bound, Printer::Sum),
                       limit);
  };
  const std::string limit = Printer(start_).fresh("limit");
  const std::string name = helper("potential");
  const Printer end = on_product(Printer(emitter_.names), "res");
  const Script tactics = emit_potential(emitter_, goals_, module_, calculus, where);
  add_paragraph(emitter_.helpers, filled("potential",
                                         {{"name", name},
                                          {"limit", limit},
                                          {"outcomes", start_.declarations(outcomes)},
                                          {"pre", starts(module_.printer(emitter_.names, ""), limit)},
                                          {"needs", end(needs, Printer::Atom)},
                                          {"value", end(measure.value, Printer::Atom)}},
                                         where, {{"script", tactics}}));
  const kernel::SideCondition sign = calculus.sign_of_bound();
  const std::string bound = start_(measure.bound, Printer::Atom);
  const std::string sign_name = context.fresh("sign");
  append(steps, fill("numbers/sign", {{"name", sign_name}, {"bound", bound}}, where,
                     {{"proof", goals_.step_for(sign.hypotheses, sign.obligation).use(start_, where, "pre")}}));
  return {{"bound", bound},
          {"sign", sign_name},
          {"starts", of_inputs([&](const Printer& printer) { return starts(printer, bound); })},
          {"ending", fmt::format("{} {} {} ({} {}{})", function_of({}, needs), function_of({}, measure.value),
                                 bound, name, bound, outcomes.empty() ? "" : " " + start_(outcomes[0]))}};
}

Script NumberWriter::distance(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  emitter_.needs.numbers.insert("distances");
  Printer context = start_;
  const std::string event = context.bind(lang::unique_variable("event", Type()), {});
  const Printer naming = context;
  Script steps;
  Fields fields = add_potential(measures_of(conclusion).at(0), context, steps, where);
  Pair<std::string> chances;
  for (const Side side : both_sides) {
    const auto happens = [&](const Printer& printer, const std::string& /*result*/) {
      return event + " " + printer(conclusion.compared().subject[side], Printer::Atom, true);
    };
    chances[side] = fmt::format("Pr[{} : {}]", runs_[side], happens(on_program(side, naming, "res"), ""));
    fields.values[fmt::format("event{}", number_of(side))] = function_of(side, happens, naming);
    fields.values[fmt::format("joint{}", number_of(side))] = function_of({}, happens, naming);
  }
  return theorem(name, fmt::format(" ({} : {} -> bool)", event, start_(conclusion.compared().subject.left.type())),
                 fmt::format("`|{} - {}| <= {}", chances.left, chances.right,
                             start_(conclusion.get<lang::conclude::DistanceBound>().bound, Printer::Sum)),
                 joined(steps, filled("distance", fields, where)), where);
}

Script NumberWriter::means(Fields fields, const Pair<Term>& subject, const Origin& where) {
  emitter_.needs.numbers.insert({"means", "tosses", "whole_laws"});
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
  const std::string claim = fmt::format(
      "(summable {0} <=> summable {1}) /\\ (summable {0} => `|RealSeries.sum {0} - RealSeries.sum {1}| <= {2})",
      series(Side::Left, conclusion.compared().subject.left),
      series(Side::Right, conclusion.compared().subject.right),
      start_(conclusion.get<lang::conclude::MeanGap>().bound, Printer::Sum));
  return theorem(name, "", claim, joined(steps, means(fields, conclusion.compared().subject, where)), where);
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
  Script steps;
  Fields fields = add_potential(measure, context, steps, where);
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
  return joined(steps, filled("chance", fields, where));
}

Script NumberWriter::has_law(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  emitter_.needs.numbers.insert({"laws", "whole_laws"});
  const auto& [subject, distribution, outcome] = conclusion.get<lang::conclude::Law>();
  emitter_.needs.laws.insert(distribution.kind);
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
      name, start_.declarations({outcome}),
      fmt::format("Pr[{} : {}] = mu1 {} {}", runs_.left, on_program(Side::Left, start_, "res")(event), law,
                  start_(outcome)),
      filled("has_law", fields, where,
             {{"is_proper", goals_.step_for(proper.hypotheses, proper.obligation).use(start_, where, "pre")},
              {"steps", std::move(steps)}}),
      where);
}

Script NumberWriter::limits(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  Printer context = start_;
  Script steps;
  std::string exist;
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
      const Fields fields = add_potential(*measure, context, steps, where);
      const std::string fact = context.fresh("limited");
      facts += " " + fact;
      const std::string exists = context.fresh("exists_mean");
      const std::string summable = "summable " + series(Side::Left, quantity.subject);
      exist += summable + " /\\ ";
      splits.push_back({fmt::format("split; first exact {}.", exists), where});
      append(steps, fill("numbers/cut",
                         {{"name", fmt::format("[{} {}]", exists, fact)},
                          {"formula", fmt::format("{} /\\ {} <= {}", summable, text_of(quantity),
                                                  start_(bound, Printer::Sum))}},
                         where, {{"reason", means(fields, {quantity.subject}, where)}}));
    }
  }
  // The provers need not see inside a series.
  std::string hidden;
  for (const Quantity& each : conclusion.arithmetic().quantities)
    hidden += each.is_chance() ? "" : fmt::format("move: {} => ?; ", text_of(each));
  append(steps, joined(splits, {{fmt::format("move:{}; {}clear; smt().", facts, hidden), where}}));
  return theorem(name, "", exist + formula_of(conclusion), steps, where);
}

std::string NumberWriter::closeness(const Conclusion& conclusion) {
  const Origin where = goals_.origin(conclusion.span);
  const lang::Measure measure = measures_of(conclusion).at(0);
  Printer context = start_;
  Script steps;
  Fields fields = add_potential(measure, context, steps, where);
  std::string name = helper("close");
  const std::string event = Printer(start_).fresh("event");
  const auto chances = [&](Side side) { return fmt::format("(fun {0} => Pr[{1} : {0} res])", event, runs_[side]); };
  const std::string claim = fmt::format("are_close {} {} {} {} {}", chances(Side::Left), chances(Side::Right),
                                        function_of({}, conclusion.needs()), function_of({}, measure.value),
                                        start_(measure.bound, Printer::Atom));
  fields.values.insert({{"event", event},
                        {"joint", context.fresh("joint")},
                        {"chances", context.fresh("chances")},
                        {"scaled", context.fresh("scaled")}});
  add_paragraph(emitter_.helpers, theorem(name, "", claim, joined(steps, filled("close", fields, where)), where));
  return name;
}

Script NumberWriter::conclude(const Conclusion& conclusion) {
  const Origin where = goals_.origin(conclusion.span);
  const std::string name = lemma_name(emitter_, coupling_, conclusion);
  using namespace lang::conclude;
  const auto misplaced = []() -> Script { throw std::logic_error("no potential gives this conclusion"); };
  return conclusion.match([&](const DistanceBound&) { return distance(conclusion, name, where); },
                          [&](const MeanGap&) { return mean_gap(conclusion, name, where); },
                          [&](const Arithmetic& it) {
                            return it.exact ? exactly(conclusion, name, where) : limits(conclusion, name, where);
                          },
                          [&](const Law&) { return has_law(conclusion, name, where); },
                          [&](const Termination&) {
                            return theorem(name, "", fmt::format("Pr[{} : true] = 1%r", runs_.left),
                                           filled("terminates", {}, where), where);
                          },
                          [&](const Compared&) { return misplaced(); },
                          [&](const PartOfPath&) { return misplaced(); });
}

}  // namespace couplet::emitter
