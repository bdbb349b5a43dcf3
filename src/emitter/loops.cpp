#include "loops.hpp"

#include "couplet/surface/print.hpp"

namespace couplet::emitter {

namespace rule = kernel::rule;

std::string LoopWriter::formula(const Terms& parts, Printer::Level level) {
  return print_.assertion({emitter_.needs.terms.emplace_back(lang::all_of(parts))}, level);
}

Script LoopWriter::close(const Terms& pre, const kernel::Obligations& obligations, const std::string& opener) {
  return goals_.close({pre, obligations, proof_.ghosts, opener}, print_, where_);
}

Script LoopWriter::round(std::size_t premise, const Terms& post) {
  return fill("loops/round",
              {{"pre", formula(proof_.premises[premise].pre, Printer::Implication)}, {"post", formula(post)}},
              where_, {{"script", premise_(premise)}});
}

Terms LoopWriter::descend(const Term& variant, const Term& ghost) {
  Terms bounded = joined(proof_.pre, {lang::apply(Op::AtMost, {variant, ghost})});
  fields_.values.insert({{"variant", print_.in_context()(variant, Printer::Atom)},
                         {"ghost", print_(ghost)},
                         {"bounded", formula(bounded)},
                         {"finished", formula(proof_.premises.back().pre)}});
  return bounded;
}

void LoopWriter::describe(const rule::WhileSkipped& step) {
  fields_ = {{"side", std::to_string(number_of(step.side))},
             {"stopped", formula({negation(guard(step.side))}, Printer::Conjunction)},
             {"pre", formula(proof_.pre, Printer::Implication)}};
  parts_["close"] = close(proof_.pre, proof_.obligations, "skip");
}

void LoopWriter::describe(const rule::Advance& step) {
  const Terms bounded = descend(step.variant, step.ghost);
  // The kernel lists what the pace needs, and then that the variant is positive.
  const kernel::Obligations paces = slice(proof_.obligations, 0, proof_.obligations.size() - 1);
  fields_.values.insert(
      {{"running", formula({lang::any_of({guard(Side::Left), guard(Side::Right)})})},
       {"paces", formula(mapped(paces, std::mem_fn(&kernel::Obligation::formula)), Printer::Conjunction)},
       {"bodies", fmt::format("{} {}", loop(Side::Left).body().size(), loop(Side::Right).body().size())}});
  parts_["close"] = close(proof_.pre, {proof_.obligations.back()}, "exfalso");
  parts_["pace"] = close(proof_.pre, paces, "skip");
  for (const Side side : both_sides) {
    Script alone = round(number_of(side) - 1, bounded);
    const Fields fields = {{"when", formula({step.pace.when[side]})},
                           {"side", std::to_string(number_of(side))},
                           {"body", counts(side, loop(side).body().size())},
                           {"bounded", formula(bounded)}};
    parts_[name_of(side)] = step.pace.when[side].is_false()
                                ? Script()
                                : fill("loops/alone", fields, where_, {{"round", std::move(alone)}});
  }
  parts_["both"] = round(2, bounded);
}

void LoopWriter::describe(const rule::Nest& step) {
  const Terms bounded = descend(step.variant, step.ghost);
  Pair<std::size_t> body = {1, 1};
  body[step.side] = loop(step.side).body().size();
  fields_.values.insert(
      {{"running", formula({guard(step.side)})},
       {"side", std::to_string(number_of(step.side))},
       {"flat", std::to_string(number_of(opposite(step.side)))},
       {"marked", print_.in_context()(emitter_.needs.terms.emplace_back(step.marked), Printer::Atom)},
       {"mark", print_(step.mark)},
       {"condition", formula({step.condition})},
       {"body", fmt::format("{} {}", body.left, body.right)}});
  parts_["close"] = close(proof_.pre, {proof_.obligations.at(1)}, "exfalso");
  parts_["ended"] = parts_["ended_later"] =
      fill("loops/ended", fields_, where_, {{"close", close(proof_.pre, {proof_.obligations.at(0)}, "skip")}});
  parts_["round"] = round(0, bounded);
}

/// States that the loop has its law, and so does what one draw does. Returns the name of the latter.
std::string LoopWriter::law_lemma(const rule::WhileAsDraw& step, const kernel::LoopClaim& law) {
  const std::string& stem = law.program.name;
  lang::Program direct = law.program;
  direct.name += " draw";
  direct.body = {draw_of(step.variable, step.law, where_.span)};
  emitter_.needs.laws.insert(step.law.kind);
  add_paragraph(emitter_.helpers, emit_local_program(emitter_, law.program, "A loop that has a law."));
  add_paragraph(emitter_.helpers, emit_local_program(emitter_, direct, "One draw by that law."));
  const Script proved = emit_numbers(emitter_, goals_, law.claim, proof_.premises[0], true);
  append(emitter_.helpers, proved);

  Printer start = print_;
  const auto inputs = mapped(law.program.inputs, [&](const Term& each) { return start.introduce(each); });
  Pair<std::string> modules = {emitter_.names.of(NameKind::Program, stem),
                               emitter_.names.of(NameKind::Program, direct.name)};
  const std::string name = emitter_.names.numbered(NameKind::Theorem, stem + " as draw");
  add_paragraph(emitter_.helpers,
                fill("loops/as_draw",
                     {{"name", name},
                      {"drawn", emitter_.names.numbered(NameKind::Theorem, direct.name + " law")},
                      {"looped", lemma_name(emitter_, law.claim, law.claim.conclusions[0])},
                      {"parameters", start.declarations(joined(law.program.inputs, {step.outcome}))},
                      {"arguments", join(inputs, ", ")},
                      {"input", start(lang::tuple(law.program.inputs), Printer::Atom)},
                      {"outcome", start(step.outcome)},
                      {"law", start(step.law, true)},
                      {"draw", modules.right},
                      {"first", modules[step.side]},
                      {"second", modules[opposite(step.side)]},
                      {"given", formula(terms_of(step.given), Printer::Atom)}},
                     where_));
  return name;
}

void LoopWriter::describe(const rule::WhileAsDraw& step) {
  const std::string given = formula(terms_of(step.given), Printer::Conjunction);
  const Span& place = loop(step.side).span;
  const std::string purpose = fmt::format("law {}:{} {} {} {}", place.line, place.column, print_(guard(step.side)),
                                          to_string(step.law), given);
  std::string& stem = emitter_.shared_helpers[purpose];
  const bool is_new = stem.empty();
  if (is_new) stem = fmt::format("{} loop {}", where_.theorem, emitter_.shared_helpers.size());
  const kernel::LoopClaim law(step, proof_.code[step.side][0], stem);
  if (is_new) emitter_.shared_helpers[stem] = law_lemma(step, law);
  fields_ = {{"given", given},
             {"side", std::to_string(number_of(step.side))},
             {"goal", std::string(step.side == Side::Left ? "first" : "last")},
             {"variable", print_(step.variable)},
             {"arguments", join(mapped(law.program.inputs, [&](const Term& each) { return print_(each); }), ", ")},
             {"loop", emitter_.names.of(NameKind::Program, stem)},
             {"draw", emitter_.names.of(NameKind::Program, stem + " draw")},
             {"equiv", emitter_.shared_helpers[stem]},
             {"law", print_.in_style(Printer::Style::Code)(step.law)},
             {"pre", formula(proof_.pre, Printer::Implication)}};
  parts_["close"] = close(proof_.pre, proof_.obligations, "skip");
}

}  // namespace couplet::emitter
