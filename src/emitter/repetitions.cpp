// Loops that end with probability 1. The library's lemmas are about the repetition of a procedure, so each loop is
// first shown to be one.
#include "couplet/surface/print.hpp"

#include "loops.hpp"
#include "product.hpp"

namespace couplet::emitter {

namespace rule = kernel::rule;

/// A side with no variables has `true` for its state.
Terms LoopWriter::variables(Side side) const {
  const Terms& own = programs_[side]->variables;
  return own.empty() ? Terms{lang::variable("no state", Side::Own, Type::boolean())} : own;
}

std::string LoopWriter::state(Side side, const Printer& printer) const {
  return programs_[side]->variables.empty() ? "true" : printer(lang::tuple(variables(side)), Printer::Atom);
}

std::string LoopWriter::state_type(Side side) const { return print_(lang::tuple(variables(side)).type()); }

std::string LoopWriter::name_state(Side side, Printer& printer) const {
  std::string name = printer.fresh(fmt::format("s{}", number_of(side)));
  const Terms own = on_side(variables(side), side);
  for (std::size_t i = 0; i < own.size(); ++i)
    printer.spell(own[i], own.size() == 1 ? name : fmt::format("{}.`{}", name, i + 1));
  return name;
}

std::string LoopWriter::function_of(const std::vector<Side>& sides, const Term& body) {
  Printer printer = print_;
  std::string parameters;
  for (const Side side : sides)
    parameters += fmt::format(" ({} : {})", name_state(side, printer), type_names_[side]);
  return fmt::format("(fun{} => {})", parameters, printer(emitter_.needs.terms.emplace_back(body)));
}

std::string LoopWriter::shared_helper(const std::string& purpose, const std::string& stem,
                                      const std::function<Script(const std::string&)>& declare) {
  const auto [entry, is_new] = emitter_.shared_helpers.try_emplace(
      purpose, fmt::format("{} {} {}", where_.theorem, stem, emitter_.shared_helpers.size() + 1));
  if (is_new) add_paragraph(emitter_.helpers, declare(entry->second));
  return emitter_.names.of(NameKind::Program, entry->second);
}

/// A round of the loop on this side, or a pause in which nothing happens.
std::string LoopWriter::procedure(Side side, bool moves) {
  const Terms own = variables(side);
  lang::Program program = {.name = {},
                           .span = where_.span,
                           .inputs = own,
                           .variables = own,
                           .body = moves ? loop(side).body() : lang::Block(),
                           .result = lang::tuple(own)};
  return shared_helper(to_string(program), moves ? "round" : "pause", [&](const std::string& name) {
    program.name = name;
    return emit_local_program(emitter_, program,
                              moves ? "A round of a loop." : "A pause, while the other program moves.");
  });
}

Script LoopWriter::repeated(Side side, const std::string& theory) {
  const bool right = side == Side::Right;
  Printer old = print_;
  for (const Term& each : variables(side)) old.spell(each, print_(on_side(each, side)));
  return fill(
      "loops/repeated",
      {{"side", std::to_string(number_of(side))},
       {"new", std::to_string(number_of(opposite(side)))},
       {"right", right},
       {"goal", std::string(right ? "last" : "first")},
       {"test", print_.in_style(Printer::Style::Code)(loop(side).guard())},
       {"guard", function_of({side}, guard(side))},
       {"assigned", programs_[side]->variables.empty() ? "" : state(side, print_) + " <@ "},
       {"arguments", programs_[side]->variables.empty()
                         ? "true"
                         : join(mapped(variables(side), [&](const Term& each) { return print_(each); }), ", ")},
       {"state", state(side, print_)},
       {"old_state", state(side, old)},
       {"theory", theory},
       {"round", procedure(side, true)}},
      where_);
}

Script LoopWriter::facts(const std::vector<Side>& sides, const Terms& known,
                         const kernel::Obligations& obligations) {
  Printer printer = print_;
  const auto names = mapped(sides, [&](Side side) { return name_state(side, printer); });
  GoalWriter::Goal goal = {known, obligations};
  goal.bound = free_variables(goal.terms());
  return fill("loops/facts", {{"names", join(names, " ")}}, where_,
              {{"close", goals_.close(goal, printer, where_)}});
}

std::pair<std::string, Script> LoopWriter::reasons(Side side, const Terms& invariant,
                                                   const kernel::Progress& progress) {
  const std::vector<Side> sides = {side, opposite(side)};
  const kernel::SideConditions& owed = proof_.progress[side];
  append(emitter_.needs.terms, {progress.ceiling, progress.floor});
  return {fmt::format("{} {} {} {} {} {}", function_of(sides, lang::all_of(invariant)),
                      function_of({side}, guard(side)), function_of(sides, progress.variant),
                      print_(progress.ceiling, Printer::Atom), print_(progress.floor, Printer::Atom),
                      lucky_draws(loop(side).body())),
          facts(sides, owed.at(0).hypotheses, {owed[0].obligation, owed.at(1).obligation})};
}

Script LoopWriter::progress(Side side, const std::string& theory, const kernel::Progress& progress, Script kept) {
  Printer printer = print_;
  const std::string context = name_state(opposite(side), printer);
  const Term before = lang::unique_variable("before", Type::integer());
  const Fields fields = {{"theory", theory},
                         {"round", procedure(side, true)},
                         {"pause", procedure(opposite(side), false)},
                         {"right", side == Side::Right},
                         {"context", context},
                         {"before", printer.introduce(before)}};
  return fill("loops/progress", fields, where_,
              {{"kept", std::move(kept)},
               {"legs", emit_luck(emitter_, goals_, loop(side), side, progress, proof_.progress[side].at(2), before,
                                  variables(side), printer)}});
}

std::string LoopWriter::begin_alone(Side side, const std::string& source) {
  const Side other = opposite(side);
  Fields clone = {{"theory", source},
                  {"first", std::string("state_type")},
                  {"first_type", state_type(side)},
                  {"second", std::string("context_type")},
                  {"second_type", state_type(other)}};
  std::string theory = shared_helper(source + " " + state_type(side) + ", " + state_type(other), "loop",
                                     [&](const std::string& name) {
                                       clone.values["name"] = emitter_.names.of(NameKind::Program, name);
                                       return fill("loops/clone", clone, where_);
                                     });
  type_names_[side] = theory + ".state_type";
  type_names_[other] = theory + ".context_type";
  Printer in_memory = print_;
  for (const Term& each : variables(other)) in_memory.spell(each, print_(on_side(each, other)));
  fields_ = {{"side", std::to_string(number_of(side))},
             {"loop", counts(side, 1)},
             {"finished", formula(proof_.premises.back().pre)},
             {"theory", theory},
             {"round", procedure(side, true)},
             {"context", emitter_.names.numbered(NameKind::Ghost, "at rest")},
             {"context_value", state(other, in_memory)}};
  return theory;
}

void LoopWriter::describe(const rule::WhileAlmostSurely& step) {
  const std::string theory = begin_alone(step.side, "Repetition");
  auto [arguments, within] = reasons(step.side, proof_.pre, step.progress);
  fields_.values["reasons"] = arguments;
  parts_["repeated"] = repeated(step.side, theory);
  parts_["within"] = std::move(within);
  parts_["progress"] = progress(step.side, theory, step.progress, round(0, proof_.pre));
}

void LoopWriter::begin_by_mean(Side side, const Term& number) {
  const std::vector<Side> sides = {side, opposite(side)};
  const std::string theory = begin_alone(side, "Ending");
  parts_["repeated"] = repeated(side, theory + ".Loop");
  Printer printer = print_;
  fields_.values.insert({{"pause", procedure(opposite(side), false)},
                         {"right", side == Side::Right},
                         {"reasons", fmt::format("{} {} {}", function_of(sides, lang::all_of(proof_.pre)),
                                                 function_of({side}, guard(side)), function_of(sides, number))},
                         {"other", name_state(opposite(side), printer)},
                         {"limit", printer.fresh("limit")}});
  parts_["kept"] = round(0, proof_.pre);
  const kernel::SideCondition& sign = proof_.progress[side].at(0);
  parts_["sign"] = facts(sides, sign.hypotheses, {sign.obligation});
  parts_["mean"] =
      emit_potential(emitter_, goals_, view_of(variables(side), side, printer), proof_.passage->calculus, where_);
}

void LoopWriter::describe(const rule::WhileByRounds& step) { begin_by_mean(step.side, step.rounds); }

void LoopWriter::describe(const rule::WhileUnbounded& step) {
  const kernel::Progress& progress = step.progress;
  begin_by_mean(step.side, progress.variant);
  Printer printer = print_;
  name_state(opposite(step.side), printer);
  const Term before = lang::unique_variable("before", Type::integer());
  fields_.values.insert({{"level", printer(progress.ceiling)},
                         {"floor", printer(emitter_.needs.terms.emplace_back(progress.floor))},
                         {"draws", std::to_string(lucky_draws(loop(step.side).body()))},
                         {"before", printer.introduce(before)}});
  parts_["legs"] = emit_luck(emitter_, goals_, loop(step.side), step.side, progress,
                             proof_.progress[step.side].at(1), before, variables(step.side), printer);
}

void LoopWriter::describe(const rule::AdvanceAlmostSurely& step) {
  Fields clone = {{"theory", std::string("Shifting")},
                  {"first", std::string("left_type")},
                  {"first_type", state_type(Side::Left)},
                  {"second", std::string("right_type")},
                  {"second_type", state_type(Side::Right)}};
  const std::string theory = shared_helper("shifting " + state_type(Side::Left) + ", " + state_type(Side::Right),
                                           "loops", [&](const std::string& name) {
                                             clone.values["name"] = emitter_.names.of(NameKind::Program, name);
                                             return fill("loops/clone", clone, where_);
                                           });
  type_names_ = {theory + ".left_type", theory + ".right_type"};
  const std::vector<Side> sides = {Side::Left, Side::Right};
  const auto relations =
      mapped(Terms{lang::all_of(proof_.pre), step.pace.alone(Side::Left), step.pace.alone(Side::Right)},
             [&](const Term& each) { return function_of(sides, each); });
  fields_ = {
      {"finished", formula(proof_.premises.back().pre)}, {"theory", theory}, {"relations", join(relations, " ")}};
  parts_["close"] = facts(sides, proof_.pre, proof_.obligations);
  std::size_t premise = 0;
  for (const char* part : {"left", "right", "both"}) parts_[part] = round(premise++, proof_.pre);
  for (const Side side : both_sides) {
    const std::string digit = std::to_string(number_of(side));
    const std::string own_theory = theory + (side == Side::Left ? ".Left_loop" : ".Right_loop");
    const Terms invariant = terms_of(step.own_invariant[side]);
    auto [arguments, within] = reasons(side, invariant, step.progress[side]);
    fields_.values.insert({{"round" + digit, procedure(side, true)},
                           {"pause" + digit, procedure(side, false)},
                           {"reasons" + digit, arguments}});
    parts_["repeated" + digit] = repeated(side, own_theory);
    parts_["within" + digit] = std::move(within);
    parts_["progress" + digit] = progress(side, own_theory, step.progress[side], round(premise++, invariant));
  }
}

}  // namespace couplet::emitter
