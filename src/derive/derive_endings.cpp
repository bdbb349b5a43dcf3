// The steps for loops that end with no bounded variant.
#include "couplet/derive/progress.hpp"
#include "couplet/trusted/kernel/potentials.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

/// The stops inside a round. A loop with no `rounds` of its own gets the mean of what follows it.
std::vector<kernel::Stop> inner_stops(const Session& session, const Block& body, Side side, const kernel::Stop& end,
                                      const Terms& later_ghosts) {
  const auto is_in_scope = [&](const Formula& each) {
    return std::ranges::none_of(later_ghosts, [&](const Term& ghost) { return mentions(each.term, ghost); });
  };
  std::vector<kernel::Stop> stops = mapped(statements_of<form::While>(body), [&](const lang::StatementPtr& loop) {
    const auto reached = session.invariants[side].find(loop->label);
    kernel::Stop stop = {reached != session.invariants[side].end() ? filtered(reached->second, is_in_scope)
                                                                   : Formulas{{lang::boolean(false), loop->span}},
                         {{}, loop->span}};
    const lang::LoopHint* hint = session.hints.find(lang::oriented(side, loop->label));
    if (hint != nullptr && hint->rounds.term)
      stop.potential = {plus(hint->rounds.term, lang::real(1)), hint->rounds.span};
    return stop;
  });
  const kernel::Passage round(body, side, {}, {}, end, stops, {});
  const Block loops = statements_of<form::While>(round.product.code);
  const auto stop_of = [&](const lang::Statement* loop) -> kernel::Stop& {
    return stops.at(
        static_cast<std::size_t>(std::ranges::find(loops, loop, &lang::StatementPtr::get) - loops.begin()));
  };
  const kernel::Calculus calculus(
      round.product, {{}, {}, [&](const lang::Statement* loop) { return loop == nullptr ? end : stop_of(loop); }});
  calculus.for_each_loop([&](const lang::Statement& loop, const kernel::Future& after) {
    if (!stop_of(&loop).potential.value) stop_of(&loop).potential.value = calculus.runs_of(after).mean;
  });
  return stops;
}

}  // namespace

void Deriver::note_invariant(const Stage& stage, const Formulas& invariant) {
  const Side side = stage.first_side();
  Formulas& noted = session_.invariants[side].try_emplace(stage.loops[side], invariant).first->second;
  std::erase_if(noted, [&](const Formula& each) { return !contains(terms_of(invariant), each.term); });
}

void Deriver::loop_by_rounds(const Stage& stage, const lang::Clause& rounds) {
  const Side side = stage.first_side();
  const Formulas formulas = invariant(stage);
  note_invariant(stage, formulas);
  cut_at_invariant(formulas);
  const Block& body = stage.code[side][0]->body();
  for (const lang::StatementPtr& each : statements_of<form::While>(body))
    session_.invariants[side].erase(each->label);
  const std::size_t ghosts = session_.taken.size();
  Derivation round = derive_round(stage.inner[0], formulas, {stage.guard(side)}, {.span = rounds.span});
  const std::vector<kernel::Stop> inner = inner_stops(
      session_, body, side, {formulas, {plus(rounds.term, lang::real(1))}}, without_first(session_.taken, ghosts));
  leave_loops(stage, {rule::WhileByRounds{side, formulas, rounds.term, inner, potentials(stage)}, rounds.span},
              {std::move(round)});
}

void Deriver::loop_unbounded(const Stage& stage, lang::VariantHint variant, Formulas invariant) {
  const Side side = stage.first_side();
  variant.ceiling = new_ghost("level", lang::Type::integer());
  if (variant.floor) variant.floor = substitute(variant.floor, {{lang::any_level(), variant.ceiling}});
  const Terms below = joined(known(), {lang::between(lang::integer(1), variant.term, variant.ceiling)});
  const Derivation* const before = hole_;
  const kernel::Progress progress =
      settled(progress_for(session_.problem, stage, side, variant, below), stage, invariant);
  if (hole_ != before) cut_at_invariant(invariant);
  leave_loops(stage, {rule::WhileUnbounded{side, invariant, progress, potentials(stage)}, variant.span},
              {derive_round(stage.inner[0], invariant, {stage.guard(side)}, {.span = variant.span})});
}

}  // namespace couplet::derive
