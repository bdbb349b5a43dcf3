// From test runs to the hints and candidates that Houdini starts with.
#include "search.hpp"

namespace couplet::search {
namespace {

/// The assumptions, and the precondition as far as no program changes what it reads.
Terms lasting_facts(const Problem& problem) {
  Terms written;
  for (const Side side : both_sides)
    append(written, on_side(written_by(problem.coupling.programs[side]->body), side));
  return joined(problem.facts,
                filtered(conjuncts(lang::all_of(terms_of(problem.coupling.pre))), [&](const Term& part) {
                  return std::ranges::none_of(written, [&](const Term& each) { return mentions(part, each); });
                }));
}

bool must_end(const Problem& problem, const Hints& hints, const Stage& stage, Side side) {
  if (stage.nest) return side == stage.nest->side;
  if (stage.pace) return !hints.find(stage.loops)->variant;
  return stage.alone() && !stage.code[side].empty() && !problem.coupling.is_partial();
}

}  // namespace

Setup set_up(const Problem& problem, const Hints& hints, const Trace& trace) {
  Setup setup = {hints};
  std::vector<LoopPair> seen;
  for_each_stage(align(problem, hints), [&](const Stage& stage) {
    if (!stage.is(Stage::Kind::Loop) || !add_unique(seen, stage.loops)) return;
    const std::vector<Snapshot>& snapshots = trace.at(stage.loops);
    const Guesses guesses = guess_invariants(problem, hints, stage, snapshots);
    const Terms known = joined(
        joined(lasting_facts(problem), terms_of(setup.hints.at(stage.loops, problem.coupling.span).invariants)),
        snapshots.empty() ? Terms() : guesses.plain);
    for (const Side side : both_sides) {
      const LoopPair alone = lang::oriented(side, stage.loops[side]);
      const lang::LoopHint* hint = setup.hints.find(alone);
      if (!must_end(problem, hints, stage, side) || (hint != nullptr && (hint->variant || hint->rounds.term)))
        continue;
      if (auto variant = guess_variant(problem, stage, side, snapshots, known))
        setup.hints.at(alone, problem.coupling.span).variant = std::move(variant);
    }
    for (const Term& each : guesses.plain) setup.plain.push_back({stage.loops, each});
    for (const Term& each : guesses.guarded) setup.guarded.push_back({stage.loops, each});
  });
  return setup;
}

bool keep_paces_seen(Hints& hints, const Trace& trace) {
  for (lang::LoopHint& hint : hints.loops) {
    if (!hint.advances()) continue;
    for (const Side side : both_sides) {
      if (hint.advance[side].inferred && !contains(trace.moved_alone, lang::oriented(side, hint.loops[side])))
        hint.advance[side] = {};
    }
    if (!hint.advances()) return false;
  }
  return true;
}

}  // namespace couplet::search
