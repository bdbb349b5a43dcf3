#include "led_product.hpp"

#include <fmt/core.h>

namespace couplet::emitter {
namespace {

using kernel::Proof;
namespace rule = kernel::rule;

template <class... Rules>
bool is_by_one_of(const Proof& proof) {
  return (proof.step->is<Rules>() || ...);
}

bool is_straight(const Proof& proof) {
  return proof.step->is<rule::Skip>() || (proof.step->is<rule::Assign>() && is_straight(proof.premises[0]));
}

LedStep::Kind kind_of_step(const Proof& proof) {
  using Led = LedStep::Kind;
  if (is_straight(proof)) return Led::Straight;
  if (proof.step->is<rule::Absurd>()) return Led::Absurd;
  if (proof.step->is<rule::Sequence>()) return Led::Sequence;
  if (proof.step->is<rule::Conseq>()) return Led::Weaken;
  if (proof.step->is<rule::Remember>()) return Led::Remember;
  if (is_by_one_of<rule::Case, rule::If, rule::IfOneSide>(proof)) return Led::Branch;
  if (is_by_one_of<rule::Swap, rule::Split, rule::Unroll>(proof)) return Led::Reshape;
  if (proof.step->is<rule::WhileSkipped>()) return Led::Skipped;
  if (is_by_one_of<rule::SampleAtCost, rule::CallAtCost>(proof)) return Led::Charged;
  return proof.step->is<rule::WhileLed>() ? Led::Loop : Led::Exact;
}

/// Without those that a loop also writes where it stands for a draw, since the product does not follow them.
Terms still_followed(Terms variables, const Proof& proof, Side side) {
  if (const auto* step = proof.step->as<rule::WhileAsDraw>(); step != nullptr && step->side == side) {
    const Terms written = written_by(proof.code[side]);
    std::erase_if(variables, [&](const Term& each) { return each != step->variable && contains(written, each); });
  }
  for (const Proof& each : proof.premises) variables = still_followed(std::move(variables), each, side);
  return variables;
}

kernel::Obligations obligations_for(const kernel::Formulas& formulas, std::string_view if_invariant) {
  return mapped(formulas, [&](const kernel::Formula& each) {
    return kernel::Obligation{each.term,
                              {each.span, each.role == kernel::Role::Invariant ? if_invariant : "midpoint"}};
  });
}

/// The same test, in a form that is never printed as a part of `a <= b <= c`. `splitwhile` makes no such chain.
Term unchained(const Term& test) {
  if (!test.is(Op::Less) && !test.is(Op::AtMost)) return test;
  return lang::apply(test.is(Op::Less) ? Op::Greater : Op::AtLeast, {test.arg(1), test.arg(0)});
}

lang::Block with_replaced(const lang::Block& code, std::size_t position, const lang::Block& statements) {
  return joined(joined(slice(code, 0, position), statements), without_first(code, position + 1));
}

}  // namespace

std::string clone_at(Emitter& emitter, const std::string& theory, const std::string& stem,
                     const std::vector<std::pair<std::string, Type>>& types) {
  std::string purpose = theory;
  for (const auto& each : types) purpose += ", " + to_string(each.second);
  if (emitter.shared_helpers.contains(purpose)) return emitter.shared_helpers.at(purpose);
  const auto settings = mapped(types, [&](const auto& each) {
    return fmt::format("type {} <- {}", each.first,
                       each.second.is(Kind::Unknown) ? "unit" : short_type(emitter, each.first, each.second));
  });
  const std::string name = emitter.names.numbered(NameKind::Program, stem);
  add_paragraph(emitter.helpers,
                fill("ratios/clone", {{"theory", theory}, {"name", name}, {"types", join(settings, ", ")}}));
  return emitter.shared_helpers[purpose] = name;
}

Type input_type_of(const Terms& inputs) { return inputs.empty() ? Type() : lang::tuple(inputs).type(); }

LedProduct::LedProduct(Emitter& writer, const lang::Coupling& theorem, const kernel::Justified& justified)
    : emitter(writer),
      coupling(theorem),
      rule(std::get<rule::Ratio>(justified.by->rule)),
      goes_on(lang::unique_variable("next round", Type::boolean())),
      proof_(justified.premises.at(0)),
      temporaries_{rule.tally.cost, rule.tally.finite} {
  regroup(proof_);
  kernel::Judgment judgment = kernel::judgment_of(rule, coupling);
  whole = {.proof = &proof_, .code = judgment.code, .post = std::move(judgment.post)};
  const Term left_out =
      rule.rare != nullptr ? kernel::rare_limit(rule, coupling).quantity.subject : lang::boolean(false);
  const Pair<Term>& subject = coupling.ratio()->subject;
  const Terms read = free_variables(coupling.expand_results(lang::tuple({subject.left, subject.right, left_out})));
  for (const Side side : both_sides) {
    whole.tied[side] = coupling.programs[side]->inputs;
    whole.tied_after[side] = filtered(coupling.programs[side]->variables,
                                      [&](const Term& each) { return contains(read, on_side(each, side)); });
  }
  fill_in(whole);
  const Terms inputs =
      filtered(ghosts_at(proof_), [&](const Term& each) { return !contains(coupling.parameters, each); });
  ProductModule& made = module_.emplace(emitter, coupling, std::move(parts_), inputs, temporaries_);
  made.counters = {rule.tally.cost, rule.tally.finite};
  made.logical = ghosts_at(proof_);
  const std::function<void(const LedStep&)> add_ghosts = [&](const LedStep& step) {
    if (step.kind == LedStep::Kind::Remember) made.logical.push_back(step.proof->step->as<rule::Remember>()->ghost);
    std::ranges::for_each(step.next, add_ghosts);
  };
  add_ghosts(whole);
  made.program.result = substitute(coupling.expand_results(subject.right), made.variables);
}

Terms LedProduct::ghosts_at(const Proof& proof) const {
  const auto is_fixed = [&](const Term& each) { return each != rule.tally.cost && each != rule.tally.finite; };
  return joined(filtered(proof.ghosts, is_fixed), mapped(laws, std::mem_fn(&CalleeLaw::ghost)));
}

const CalleeRatio& LedProduct::ratio_for(const lang::Coupling* theorem) const {
  return *std::ranges::find(ratios, theorem, &CalleeRatio::theorem);
}

std::string LedProduct::theory_for(const LedStep& step) const {
  return clone_at(emitter, "Charges.Of_types", "draws " + coupling.name,
                  {{"left_type", step.proof->samples.left.type()}, {"right_type", step.subject.type()}});
}

void LedProduct::regroup(Proof& proof) {
  const bool leads = is_by_one_of<rule::WhileOneSide, rule::WhileAlmostSurely, rule::WhileUnbounded,
                                  rule::WhileByRounds, rule::Advance, rule::AdvanceAlmostSurely, rule::Nest>(proof);
  if (!leads) {
    for (Proof& each : proof.premises) {
      if (kind_of_step(proof) != LedStep::Kind::Exact) regroup(each);
    }
    return;
  }
  const auto added = [&](kernel::Rule made) {
    return &added_steps_.emplace_back(kernel::Step{std::move(made), proof.step->span, proof.step->number});
  };
  Proof rest = std::move(proof.premises.back());
  proof.premises.back() = {added(rule::Skip()), rest.pre, rest.ghosts};
  const auto midpoint = mapped(rest.pre, [&](const Term& each) { return kernel::Formula{each, proof.step->span}; });
  Proof both = {added(rule::Sequence{{proof.code.left.size(), proof.code.right.size()}, midpoint}), proof.pre,
                proof.ghosts};
  regroup(rest);
  both.premises.push_back(std::move(proof));
  both.premises.push_back(std::move(rest));
  proof = std::move(both);
}

void LedProduct::add_callees(const lang::Coupling& theorem) {
  if (std::ranges::find(ratios, &theorem, &CalleeRatio::theorem) != ratios.end()) return;
  Names& names = emitter.names;
  CalleeRatio ratio = {&theorem,
                       {},
                       names.numbered(NameKind::Function, theorem.name + " on laws"),
                       names.numbered(NameKind::Theorem, "by " + theorem.name)};
  for (const Side side : both_sides) {
    const lang::Program* callee = theorem.programs[side];
    const Term stated = move_side(theorem.ratio()->subject[side], side, Side::Left);
    const auto known = std::ranges::find_if(
        laws, [&](const CalleeLaw& each) { return each.program == callee && each.stated == stated; });
    ratio.laws[side] = static_cast<std::size_t>(known - laws.begin());
    if (known != laws.end()) continue;
    const std::string stem = fmt::format("{} law#{} {}", in_lower_case(callee->name), coupling.name, laws.size());
    const Type input = input_type_of(callee->inputs);
    const Printer print(emitter.words);
    const std::string type =
        fmt::format("{} -> {} distr", callee->inputs.empty() ? "unit" : print(input), print(stated.type(), true));
    add_paragraph(emitter.helpers,
                  fill("numbers/type", {{"name", names.of(NameKind::Type, stem)}, {"type", type}}));
    laws.push_back({callee, stated, lang::variable(stem, Side::Logical, Type::abstract(stem)),
                    clone_at(emitter, "Charges.Calls", "calls " + callee->name,
                             {{"input_type", input},
                              {"output_type", Outputs(emitter.spec, *callee).value().type()},
                              {"value_type", stated.type()}}),
                    names.numbered(NameKind::Theorem, in_lower_case(callee->name) + " is draw")});
  }
  ratios.push_back(ratio);
}

void LedProduct::fill_in(LedStep& step) {
  using Led = LedStep::Kind;
  const Proof& proof = *step.proof;
  switch (step.kind = kind_of_step(proof)) {
    case Led::Straight: step.length = step.code.left.size() + step.code.right.size(); break;
    case Led::Exact: fill_exact(step); break;
    case Led::Absurd: step.length = step.code.right.size(); break;
    case Led::Sequence: fill_sequence(step); break;
    case Led::Weaken: add_next(step, 0, step.code); break;
    case Led::Remember:
      temporaries_.push_back(proof.step->as<rule::Remember>()->ghost);
      add_next(step, 0, step.code);
      ++step.length;
      break;
    case Led::Branch: fill_branch(step); break;
    case Led::Reshape:
    case Led::Skipped: fill_reshaped(step); break;
    case Led::Charged:
      if (const auto* call = proof.step->as<rule::CallAtCost>()) add_callees(*call->by);
      step.subject = lang::unique_variable("image", lang::tuple(written_by(step.code.right)).type());
      append(temporaries_, {proof.samples.left, step.subject});
      step.length = 2;
      break;
    case Led::Loop: fill_loop(step); break;
  }
}

/// For a premise that has the same postcondition.
void LedProduct::add_next(LedStep& step, std::size_t premise, const Pair<lang::Block>& code) {
  fill_in(step.next.emplace_back(
      LedStep{{}, &step.proof->premises.at(premise), code, step.post, step.tied, step.tied_after}));
  step.length = step.next.back().length;
}

void LedProduct::fill_sequence(LedStep& step) {
  const rule::Sequence& cut = *step.proof->step->as<rule::Sequence>();
  LedStep first = {
      {}, &step.proof->premises.at(0), {}, obligations_for(cut.midpoint, "invariant-entry"), step.tied};
  LedStep rest = {{}, &step.proof->premises.at(1), {}, step.post, {}, step.tied_after};
  for (const Side side : both_sides) {
    first.code[side] = slice(step.code[side], 0, cut.counts[side]);
    rest.code[side] = without_first(step.code[side], cut.counts[side]);
    const lang::Program part = {"", {}, step.tied[side], coupling.programs[side]->variables, first.code[side]};
    rest.tied[side] = first.tied_after[side] = still_followed(assigned_before(part, nullptr), *first.proof, side);
  }
  fill_in(first);
  fill_in(rest);
  step.length = first.length + rest.length;
  step.next.push_back(std::move(first));
  step.next.push_back(std::move(rest));
}

void LedProduct::fill_branch(LedStep& step) {
  const Proof& proof = *step.proof;
  if (const auto* cases = proof.step->as<rule::Case>()) step.subject = cases->condition;
  std::array<Pair<lang::Block>, 2> paths = {step.code, step.code};
  // Of two guards it takes the right one. They are known to agree only when the left side leads.
  for (const Side side : both_sides) {
    if (proof.code[side].empty()) continue;
    const lang::Statement& choice = *proof.code[side][0];
    step.subject = on_side(choice.guard(), side);
    paths[0][side] = with_replaced(step.code[side], 0, choice.body());
    paths[1][side] = with_replaced(step.code[side], 0, choice.otherwise());
  }
  add_next(step, 0, paths[0]);
  add_next(step, 1, paths[1]);
  step.length = 1;
}

void LedProduct::fill_reshaped(LedStep& step) {
  const kernel::Step& how = *step.proof->step;
  const Side side = step.proof->code.left.empty() ? Side::Right : Side::Left;
  const lang::Statement& statement = *step.proof->code[side].at(0);
  Pair<lang::Block> code = step.code;
  if (const auto* swap = how.as<rule::Swap>()) move_up(code[side], swap->from, swap->to);
  if (const auto* unroll = how.as<rule::Unroll>())
    code[side] = with_replaced(code[side], unroll->position, unroll_loop(statement));
  if (const auto* split = how.as<rule::Split>())
    code[side] = with_replaced(code[side], split->position,
                               split_loop(statement, step.subject = unchained(split->condition)));
  if (how.is<rule::WhileSkipped>()) {
    code[side] = without_first(code[side], 1);
    step.subject = on_side(statement.guard(), side);
  }
  add_next(step, 0, code);
  if (how.is<rule::WhileSkipped>() && side == Side::Right) step.length = 1;
}

void LedProduct::fill_loop(LedStep& step) {
  const Proof& proof = *step.proof;
  LedStep round = {{}, &proof.premises.at(0), {}, obligations_for(*proof.step->invariant(), "invariant-step")};
  for (const Side side : both_sides) {
    round.code[side] = step.code[side].at(0)->body();
    round.tied[side] = round.tied_after[side] = still_followed(step.tied[side], proof, side);
  }
  temporaries_.push_back(goes_on);
  fill_in(round);
  step.next.push_back(std::move(round));
  step.length = 3;
}

void LedProduct::fill_exact(LedStep& step) {
  kernel::Product own;
  try {
    own = product_of(*step.proof);
  } catch (const kernel::Misapplied& error) {
    throw std::logic_error(std::string("EasyCrypt needs a product for each exact part of a ratio, but ") +
                           error.what());
  }
  step.made = own.code;
  append(parts_.code, own.code);
  append(parts_.lost, own.lost);
  parts_.loops.merge(own.loops);
  parts_.lengths.merge(own.lengths);
  step.length = 1;
}

Script LedProduct::copy_of(const LedStep& step, Side side) const {
  lang::Bindings copies = module_->variables;
  for (const Term& each : coupling.programs[side]->variables) copies[each] = copies.at(on_side(each, side));
  append(emitter.needs.terms, expressions_in(step.code[side]));
  return emit_code(emitter, renamed(step.code[side], copies));
}

Script LedProduct::code_of(const LedStep& step) const {
  using Led = LedStep::Kind;
  const Proof& proof = *step.proof;
  const Printer print = module_->code_printer(emitter.words);
  const Origin where = {.span = proof.step->span};
  const std::string& source = emitter.names.of(NameKind::Program, "the source");
  const auto choice = [&](const Term& test, Script first, Script second) {
    const Fields fields = {{"test", print.assertion({emitter.needs.terms.emplace_back(test)})},
                           {"both", !second.empty()}};
    return fill("ratios/choice", fields, where, {{"first", std::move(first)}, {"second", std::move(second)}});
  };
  switch (step.kind) {
    case Led::Straight: return joined(copy_of(step, Side::Left), copy_of(step, Side::Right));
    case Led::Exact:
      return choice(lang::all_of(proof.pre), emit_code(emitter, renamed(step.made, module_->variables)),
                    copy_of(step, Side::Right));
    case Led::Absurd: return copy_of(step, Side::Right);
    case Led::Sequence: {
      const Script first = code_of(step.next[0]);
      return joined(first, code_of(step.next[1]));
    }
    case Led::Remember: {
      const rule::Remember& named = *proof.step->as<rule::Remember>();
      const Line line = {fmt::format("{} <- {};", print(named.ghost), print(named.value, Printer::Anything, true)),
                         where};
      return joined({line}, code_of(step.next[0]));
    }
    case Led::Branch: {
      Script first = code_of(step.next[0]);
      return choice(step.subject, std::move(first), code_of(step.next[1]));
    }
    case Led::Charged: return charged_code(*this, step, source);
    case Led::Loop: {
      const Terms guards =
          mapped(both_sides, [&](Side side) { return on_side(step.code[side][0]->guard(), side); });
      return fill("ratios/loop_code",
                  {{"goes_on", print(goes_on)},
                   {"source", source},
                   {"guards", print(guards[0]) + ", " + print(guards[1])},
                   {"finite", print(rule.tally.finite)},
                   {"agree", print(lang::apply(Op::Iff, guards), Printer::Atom)}},
                  where, {{"round", code_of(step.next[0])}});
    }
    case Led::Skipped:
      if (!proof.code.right.empty())
        return choice(negation(step.subject), code_of(step.next[0]), copy_of(step, Side::Right));
      break;
    case Led::Weaken:
    case Led::Reshape: break;
  }
  return code_of(step.next[0]);
}

void LedProduct::declare() const {
  const Printer print = module_->code_printer(emitter.words);
  const Line start = {fmt::format("{} <- 0%r; {} <- true;", print(rule.tally.cost), print(rule.tally.finite)),
                      {.span = coupling.span}};
  const Script body = joined({start}, code_of(whole));
  const std::string parameter =
      fmt::format(" ({} : Costs.Source)", emitter.names.of(NameKind::Program, "the source"));
  add_paragraph(
      emitter.helpers,
      emit_local_program(emitter, module_->program,
                         "The two programs as one, which counts the cost. Its source says which side leads.",
                         parameter, body));
}

}  // namespace couplet::emitter
