// What the proofs about laws share.
#include <fmt/core.h>

#include "reversals.hpp"

namespace couplet::emitter {

std::size_t closing_bracket(const std::string& text, std::size_t from) {
  for (int depth = 1; from < text.size(); ++from) {
    depth += text[from] == '[' ? 1 : 0;
    if (text[from] == ']' && --depth == 0) break;
  }
  return from;
}

std::string with_result_named(const std::string& event, const std::string& name) {
  std::string text;
  for (auto at = event.begin(); at != event.end();) {
    const auto end = is_word_byte(*at) ? std::find_if_not(at, event.end(), is_word_byte) : at + 1;
    const std::string word(std::exchange(at, end), end);
    text += word == "res" ? name : word;
  }
  return text;
}

ClaimedRun::ClaimedRun(Emitter& of, const lang::Coupling& about)
    : emitter(of), claim(about), inputs(on_side(about.programs.left->inputs, Side::Left)), start(of.words) {
  for (const lang::Conclusion& each : claim.conclusions) lemma_name(emitter, claim, each);
  for (const Term& outcome : claim.outcomes()) emitter.names.of(NameKind::Ghost, outcome.name());
  const auto names = mapped(inputs, [&](const Term& input) {
    // The inputs keep their names in use, so that no bound variable takes one.
    start.spell(input, start.bind(lang::unique_variable(input.name(), input.type()), {}));
    return start(input);
  });
  run = fmt::format("{}.main({}) @ &m", module_of(emitter, *claim.programs.left), join(names, ", "));
}

Printer ClaimedRun::at_end(const std::string& result) const {
  Printer printer = start;
  Outputs(emitter.spec, *claim.programs.left).spell(printer, Side::Left, result);
  return printer;
}

Script ClaimedRun::theorem(const lang::Conclusion& conclusion, const std::string& more_parameters,
                           const std::function<std::string()>& claimed, const Script& steps,
                           const Origin& where) const {
  const auto statement = [&] {
    return Statement{start.declarations(joined(inputs, claim.parameters)) + more_parameters,
                     claim.pre.empty() ? "" : start(lang::all_of(terms_of(claim.pre)), Printer::Disjunction),
                     claimed()};
  };
  return emit_conclusion(
      emitter, claim, lemma_name(emitter, claim, conclusion), purpose_of(conclusion), false, statement,
      joined(claim.pre.empty() ? Script{{"have pre : true by done.", where}} : Script(), steps), where);
}

std::string module_of(Emitter& emitter, const lang::Program& program) {
  return emitter.names.of(NameKind::Program, program.name);
}

std::string applied_to(const std::string& name, const Terms& arguments, const Printer& printer) {
  return arguments.empty() ? name : name + " " + atoms(arguments, printer);
}

Script have_condition(GoalWriter& goals, const std::string& name, const kernel::SideCondition& due,
                      const std::string& known, const Printer& printer) {
  const Term& formula = due.obligation.formula;
  const Origin where = goals.origin(due.obligation.blame.span, {due.obligation});
  if (formula.is_true()) return have(name, "true", {{"done.", where}}, where);
  if (kernel::is_evident(due.hypotheses, formula))
    return have(name, printer(formula), {{fmt::format("move: {}; clear; smt().", known), where}}, where);
  return have(name, printer(formula), goals.step_for(due.hypotheses, due.obligation).use(printer, where, known),
              where);
}

std::string clone_at(Emitter& emitter, const std::string& theory, const lang::Coupling& claim,
                     const std::vector<std::pair<std::string, std::string>>& types) {
  std::string name = emitter.names.numbered(NameKind::Program, theory + " " + claim.name);
  std::vector<Fields> list;
  list.reserve(types.size());
  for (const auto& [role, type] : types)
    list.push_back({{"comma", std::string(list.empty() ? "" : ", ")}, {"role", role}, {"type", type}});
  add_paragraph(emitter.helpers, fill("laws/clone", {{"theory", theory}, {"name", name}, {"types", list}},
                                      {claim.name, claim.span}));
  return name;
}

std::string as_the_users(const StandIn& stand_in, const std::string& claim) {
  return replaced(claim, "Pr[" + stand_in.module + ".", "Pr[" + stand_in.stated_module + ".");
}

/// EasyCrypt rewrites nothing that reads a bound variable. So the claim is written as a function of the chances.
Script to_stand_in(const StandIn& stand_in, const std::string& claim, const std::string& arguments,
                   const Type& output, Printer printer, const Origin& where) {
  constexpr std::string_view before_event = "@ &m : ";
  const bool has_mean =
      claim.find("RealSeries.sum ") != std::string::npos || claim.find("summable ") != std::string::npos;
  if (has_mean && !stand_in.is_whole) {
    throw InputError(where.span, "mean",
                     "EasyCrypt cannot be given this mean, since another theorem reads a variable that the law of "
                     "a loop leaves out",
                     {"state this claim in a file of its own, or name that variable in the law"});
  }
  const std::string chances = printer.fresh("chances");
  const std::string result = printer.fresh("returned");
  std::string general;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = claim.find("Pr[" + stand_in.module + ".", done)) != std::string::npos;) {
    const std::size_t event = claim.find(before_event, at) + before_event.size();
    const std::size_t end = closing_bracket(claim, event);
    general += fmt::format("{}({} (fun ({} : {}) => {}))", claim.substr(done, at - done), chances, result,
                           printer(output), with_result_named(claim.substr(event, end - event), result));
    done = end + 1;
  }
  return fill("laws/stood_in",
              {{"chances", chances},
               {"type", printer(output)},
               {"claim", general + claim.substr(done)},
               {"same", stand_in.same_chances + " " + arguments},
               {"restated", claim}},
              where);
}

}  // namespace couplet::emitter
