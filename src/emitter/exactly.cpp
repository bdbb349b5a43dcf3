// The conclusions in which each chance and mean is worked out, which leaves arithmetic.
#include <fmt/core.h>

#include "numbers.hpp"

namespace couplet::emitter {

/// A `have` that gives the quantity its value. With no name, the tactics that show that it exists.
Script NumberWriter::work_out(const Quantity& quantity, const kernel::Runs& runs, const std::string& name,
                              const Printer& context, const Origin& where) {
  const std::string family = exact_family(runs, quantity.is_chance());
  const Script walk = emit_exact_mean(emitter_, goals_, runs, conjuncts(pre()), context, where, family);
  return filled(
      "exact",
      {{"name", name},
       {"quantity", text_of(quantity)},
       {"mean", start_.in_style(Printer::Style::Arithmetic)(runs.mean, Printer::Sum)},
       {"chance", quantity.is_chance()},
       {"unlisted", family != "Exact.mean"},
       {"exists", name.empty()},
       {"series", std::string(family == "Exact.mean" ? name.empty() ? "Runs.finite_exists" : "Exact.exact_series"
                              : name.empty()         ? "Moments.plain_exists"
                                                     : "Moments.plain_series")},
       {"subject", function_of(Side::Left, quantity.is_chance() ? quantity.subject : quantity.value())},
       {"masses", masses(Side::Left)}},
      where, {{"runs", walk}});
}

Script NumberWriter::by_equations(const Conclusion& conclusion, const Script& arithmetic, const Origin& where) {
  Printer context = start_;
  Script steps;
  std::string equations;
  for (const Quantity& quantity : conclusion.arithmetic().quantities) {
    const kernel::Runs runs = exact_runs(module_.product, coupling_.expand_results(quantity.value()));
    const std::string equation = context.fresh("equation");
    equations += " ?" + equation;
    append(steps, work_out(quantity, runs, equation, context, where));
  }
  steps.push_back({"rewrite" + equations + ".", where});
  return joined(steps, arithmetic);
}

/// EasyCrypt rewrites nothing that reads a bound variable. So the formula is shown for any functions that equal the
/// values, and then taken at the quantities.
Script NumberWriter::by_families(const Conclusion& conclusion, const Script& arithmetic, const Origin& where) {
  Printer context = start_;
  Script steps;
  Terms means;
  std::vector<Fields> families;
  std::map<const lang::Function*, std::string> stand_ins;
  for (const Quantity& quantity : conclusion.arithmetic().quantities) {
    const kernel::Runs runs = exact_runs(module_.product, coupling_.expand_results(quantity.value()));
    means.push_back(runs.mean);
    const std::string equation = context.fresh("equation");
    const std::string& stand_in = stand_ins[quantity.function.get()] = context.fresh("quantity");
    const Printer outside = std::exchange(start_, context);
    std::string type;
    std::vector<Fields> parameters;
    for (const Term& each : quantity.parameters()) {
      parameters.push_back({{"parameter", start_.introduce(each)}});
      type += start_(each.type(), true) + " -> ";
    }
    const auto as_function = [&](const std::string& body) {
      return parameters.empty() ? "(" + body + ")"
                                : fmt::format("(fun{} => {})", start_.declarations(quantity.parameters()), body);
    };
    const Fields& family =
        families.emplace_back(Fields{{"equation", equation},
                                     {"stand_in", stand_in},
                                     {"type", type + "real"},
                                     {"quantity", as_function(text_of(quantity))},
                                     {"mean", as_function(start_.in_style(Printer::Style::Arithmetic)(runs.mean))},
                                     {"each", parameters}});
    append(steps, filled("family", family, where, {{"value", work_out(quantity, runs, equation, start_, where)}}));
    start_ = outside;
  }
  Printer general = context;
  for (const Quantity& each : conclusion.arithmetic().quantities) {
    if (each.name) general.spell(each.name, stand_ins.at(each.function.get()));
  }
  general.spell_quantities([&](const Term& call, const Printer& outer) {
    const auto arguments = mapped(call.args(), [&](const Term& each) { return outer(each, Printer::Atom); });
    return "(" + join(joined({stand_ins.at(&call.function())}, arguments), " ") + ")";
  });
  const Fields fields = {
      {"families", families},
      {"worked_out", context.in_style(Printer::Style::Arithmetic)(conclusion.arithmetic().formula_at(means))},
      {"formula", general(conclusion.arithmetic().formula)},
      {"known", context.fresh("worked_out")},
      {"name", context.fresh("general")}};
  return joined(steps, filled("families", fields, where, {{"arithmetic", arithmetic}}));
}

/// For the corollaries, which may use a mean only if it exists.
void NumberWriter::add_existence(const Conclusion& conclusion, const Origin& where) {
  for (const Quantity& quantity : conclusion.arithmetic().quantities) {
    if (quantity.is_chance()) continue;
    const Printer outside = start_;
    const std::string names =
        join(mapped(quantity.parameters(), [&](const Term& each) { return start_.introduce(each); }), " ");
    const kernel::Runs runs = exact_runs(module_.product, coupling_.expand_results(quantity.value()));
    const Script steps = joined(names.empty() ? Script() : Script{{"move=> " + names + ".", where}},
                                work_out(quantity, runs, "", start_, where));
    const std::string claim = (names.empty() ? "" : "forall" + start_.declarations(quantity.parameters()) + ", ") +
                              "summable " + series(Side::Left, quantity.subject);
    start_ = outside;
    const std::string name = emitter_.existence[conclusion.span].emplace_back(helper("exists"));
    const bool was_local = std::exchange(local_, true);
    add_paragraph(emitter_.helpers,
                  theorem(
                      name, "a mean in the conclusion exists", "", [&] { return claim; }, steps, where));
    local_ = was_local;
  }
}

Script NumberWriter::exactly(const Conclusion& conclusion, const std::string& name, const Origin& where) {
  const kernel::SideCondition due = exact_condition(module_.product, coupling_, conclusion);
  Script steps = goals_.step_for(due.hypotheses, due.obligation).use(start_, where, "pre");
  if (has_corollaries(emitter_.spec) && module_.product.loops.empty()) add_existence(conclusion, where);
  // With a loop left there is no mean to work out, and the side condition is a false one.
  if (module_.product.loops.empty())
    steps = conclusion.arithmetic().has_families() ? by_families(conclusion, steps, where)
                                                   : by_equations(conclusion, steps, where);
  return theorem(
      name, purpose_of(conclusion), start_.declarations(conclusion.outcomes()),
      [&] { return formula_of(conclusion); }, steps, where);
}

}  // namespace couplet::emitter
