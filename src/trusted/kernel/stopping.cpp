// A potential u of any sign bounds a mean once the runs that are still in a loop cease to matter. Every loop ends,
// by the derivation. Then it is enough that
//   - there are finitely many runs; or
//   - u is bounded, so that u plus its bound is an ordinary potential; or
//   - the number of rounds has a mean, and the moves of u have a bounded mean square, so that the sum of their
//   sizes
//     has a mean and dominates u.
#include "couplet/trusted/kernel/stopping.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

void add_values(const Stopping& stopping, const Stretch& stretch, SideConditions& owed) {
  const Calculus& calculus = stopping.calculus;
  if (stretch.is_round) {
    oblige(owed, stopping.within(terms_of(calculus.stop_at(stretch.from).known), stretch.potential.value));
    return;
  }
  for_each_run(calculus.runs_of(stretch.code), stretch.known, [&](const Terms& path, const Runs& part) {
    if (part.kind != Runs::Kind::Stop || part.loop != nullptr) return;
    oblige(owed, stopping.within(path, part.stop.potential.value, part.state));
  });
}

void add_moves(const Stopping& stopping, const Stretch& stretch, bool each_run, SideConditions& owed) {
  if (stretch.from == nullptr) {
    // The first move is made once, so it is enough that its square has a mean. This throws if it finds none.
    static_cast<void>(stopping.squares(stretch));
  } else if (!each_run) {
    oblige(owed, stopping.mean_square(stretch));
  } else {
    for_each_run(stopping.calculus.runs_of(stretch.code), stretch.known, [&](const Terms& path, const Runs& part) {
      if (part.kind == Runs::Kind::Stop) oblige(owed, stopping.move(stretch, path, part));
    });
  }
}

void add_rounds(const Calculus& rounds, SideConditions& owed) {
  for (const Stretch& each : rounds.stretches()) {
    if (each.is_round) oblige(owed, rounds.sign(each.from));
    if (each.from != nullptr) oblige(owed, counted_down(rounds, each));
  }
  // Likewise, this throws unless their number has a mean at the start.
  static_cast<void>(rounds.whole());
}

}  // namespace

SideConditions few_rounds(const Product& product, const lang::Coupling& claim) {
  SideConditions owed;
  if (std::ranges::none_of(claim.measures(), &lang::Measure::is_signed)) return owed;
  for (const auto& [loop, step] : product.loops) {
    if (step->is<rule::WhileOneSide>()) continue;
    oblige(owed, {precondition(claim), {lang::boolean(false), {loop->span, "mean-stopping"}}});
  }
  for (const lang::StatementPtr& draw : statements_of<form::Sample>(product.code)) {
    if (draw->distribution().is_finite()) continue;
    oblige(owed, {precondition(claim), {lang::boolean(false), {draw->span, "mean-stopping/draw"}}});
  }
  std::ranges::sort(owed, {}, [](const SideCondition& each) { return each.obligation.blame.span; });
  return owed;
}

const rule::Limited* limit_in(const TheoremRule& rule) {
  if (const auto* values = std::get_if<rule::BoundedValues>(&rule)) return values;
  return std::get_if<rule::BoundedMoves>(&rule);
}

Term first_value(const lang::Block& code, const lang::Coupling& claim, const Term& limit) {
  lang::Bindings state;
  std::size_t at = 0;
  for (; at < code.size() && code[at]->is<form::Assign>(); ++at) execute({code[at]}, Side::Left, state);
  const Terms later = on_side(written_by(without_first(code, at)), Side::Left);
  const Term first = substitute(limit, state);
  const bool is_fixed =
      std::ranges::none_of(later, [&](const Term& each) { return mentions(limit, each); }) &&
      reads_only(first, joined(on_side(claim.programs.left->inputs, Side::Left), claim.parameters));
  return is_fixed ? first : Term();
}

SideCondition Stopping::within(const Terms& known, const Term& value, const lang::Bindings& state) const {
  const Term stated = calculus.aim().reversed ? minus(lang::real(1), value) : value;
  const Term most = substitute(limit, state);
  return {known,
          {lang::apply(Op::AtMost, {lang::apply(Op::Abs, {stated}), most}),
           {span, "mean-within", {stated, most}},
           true}};
}

SideCondition Stopping::move(const Stretch& stretch, const Terms& known, const Runs& stop) const {
  const Term size = lang::apply(Op::Abs, {minus(stop.stop.potential.value, stretch.potential.value)});
  return {known, {lang::apply(Op::AtMost, {size, limit}), {span, "mean-moves/each", {size, limit}}, true}};
}

Runs Stopping::squares(const Stretch& stretch) const {
  return run_to_stops(calculus.product(), stretch.code, calculus.aim().stops, false, stretch.potential.value);
}

SideCondition Stopping::mean_square(const Stretch& stretch) const {
  const Terms sides = {squares(stretch).mean, times(limit, limit)};
  return {stretch.known, {lang::apply(Op::AtMost, sides), {span, "mean-moves", sides}, true}};
}

Calculus rounds_to_come(const Product& product, const lang::Coupling& claim) {
  const std::vector<lang::Measure> measures = claim.measures();
  const Calculus last(product, claim, {measures.at(0).conclusion, lang::real(0), lang::real(0)}, measures.size());
  return {product, {last.aim().known, last.aim().bound, last.aim().stops, {.sign = "rounds-sign"}}};
}

SideCondition counted_down(const Calculus& rounds, const Stretch& stretch) {
  const Term& before = stretch.potential.value;
  return rounds.comparison(stretch.known, rounds.runs_of(stretch.code).mean,
                           stretch.is_round ? minus(before, lang::real(1)) : before, stretch.potential.span,
                           stretch.is_round ? "rounds-fall/mean" : "rounds-end");
}

SideConditions limit_conditions(const Justified& justified) {
  const lang::Coupling& claim = *justified.restated;
  const Product product = product_of(justified.premises.at(0));
  const Span& span = justified.by->span;
  const Term& limit = limit_in(justified.by->rule)->limit;
  if (!limit || !limit.type().is(lang::Kind::Real)) throw Misapplied("a limit is not a real");
  const auto* moves = std::get_if<rule::BoundedMoves>(&justified.by->rule);
  const std::vector<lang::Measure> measures = claim.measures();
  SideConditions owed;
  if (std::ranges::none_of(measures, &lang::Measure::is_signed)) return owed;
  if (!first_value(product.code, claim, limit))
    oblige(owed, {precondition(claim), {lang::boolean(false), {span, "mean-stopping/limit"}}});
  if (moves != nullptr) add_rounds(rounds_to_come(product, claim), owed);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    if (!measures[i].is_signed()) continue;
    const Calculus calculus(product, claim, measures[i], i);
    const Stopping stopping = {calculus, limit, span};
    for (const Stretch& each : calculus.stretches())
      moves != nullptr ? add_moves(stopping, each, moves->each_run, owed) : add_values(stopping, each, owed);
  }
  return owed;
}

}  // namespace couplet::kernel
