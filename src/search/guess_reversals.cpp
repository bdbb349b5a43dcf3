// What a draw gives in the reversed round, where no hint says.
#include "couplet/derive/reversal.hpp"
#include "couplet/prover/terms.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

/// The part of the state that a round overwrites: a cell, or all of it.
struct Overwritten {
  Term before;
  Term after;
};

/// Each sample goes by the name of its variable.
Overwritten overwritten_by(const lang::Statement& loop, const Terms& state) {
  lang::Bindings values;
  for (const lang::StatementPtr& each : loop.body()) {
    if (lang::is_deterministic({each})) execute({each}, Side::Left, values);
    if (!each->is<form::Sample>()) continue;
    if (contains(state, on_side(each->target(), Side::Left)))
      return {lang::tuple(state), on_side(each->target(), Side::Left)};
    values.erase(on_side(each->target(), Side::Left));
  }
  const Term whole = lang::tuple(state);
  const Term after = substitute(whole, values);
  const Terms stores =
      prover::ground_terms({after}, [&](const Term& each) { return each.is(Op::Store) && each.arg(0) == whole; });
  const auto is_elsewhere = [&](const Term& each) { return each.arg(1) != stores[0].arg(1); };
  if (stores.empty() || std::ranges::any_of(stores, is_elsewhere)) return {whole, after};
  const Term cell = lang::apply(Op::Select, {whole, stores[0].arg(1)});
  const std::function<Term(const Term&)> held = [&](const Term& array) {
    if (array.is(Op::If)) return lang::apply(Op::If, {array.arg(0), held(array.arg(1)), held(array.arg(2))});
    return contains(stores, array) ? array.arg(2)
           : array == whole        ? cell
                                   : lang::apply(Op::Select, {array, cell.arg(1)});
  };
  return {cell, held(after)};
}

/// Values for one draw that may undo the round.
Terms undoings(const lang::Statement& draw, const Overwritten& part) {
  const Term sample = on_side(draw.target(), Side::Left);
  if (!mentions(part.after, sample)) return {};
  if (part.after == sample) return {part.before};
  const auto unless = [&](const Term& stays, const Term& value) {
    return lang::apply(Op::If, {stays, sample, value});
  };
  const Term stays = equal(part.after, part.before);
  Terms values;
  if (sample.type().is(Kind::Bool) && part.before.type().is(Kind::Bool)) {
    const auto with = [&](bool value) {
      return lang::simplify(substitute(part.after, {{sample, lang::boolean(value)}}));
    };
    values.push_back(unless(equal(with(true), with(false)), equal(part.before, with(true))));
  }
  if (sample.type() == part.before.type()) append(values, {unless(stays, part.before), part.before});
  // A move is proposed, and the opposite one takes it back.
  const lang::Distribution law = draw.distribution().on_side(Side::Left);
  if (sample.type().is(Kind::Bool)) values.push_back(unless(stays, negation(sample)));
  if (sample.type().is_number()) values.push_back(unless(stays, lang::apply(Op::Negative, {sample})));
  if (law.is(lang::Distribution::Kind::Range))
    values.push_back(unless(stays, minus(plus(law.args[0], law.args[1]), sample)));
  return values;
}

/// How many of the two conditions on the last round of these hints are shown, in turn.
int balance_of(const Problem& problem, const Hints& hints, std::size_t loop) {
  const rule::Carrying step = carrying_step(problem, hints);
  const kernel::Balance round = kernel::reversed_by(step, problem.coupling, false).loops.at(loop).round;
  return !problem.try_quickly(round.one_to_one).valid() ? 0 : problem.try_quickly(round.masses).valid() ? 2 : 1;
}

}  // namespace

Hints with_reversed_draws(const Problem& problem, Hints hints) {
  const Block loops = statements_of<form::While>(problem.coupling.programs.left->body);
  const rule::Carrying step = carrying_step(problem, hints);
  for (std::size_t i = 0; i < step.loops.size(); ++i) {
    const Block draws =
        filtered(loops[i]->body(), [](const lang::StatementPtr& each) { return each->is<form::Sample>(); });
    const auto is_hinted = [&](const lang::ReverseHint& each) { return contains(draws, each.draw); };
    const Overwritten part = overwritten_by(*loops[i], step.loops[i].state);
    if (std::ranges::any_of(hints.reverses, is_hinted)) continue;
    std::vector<Hints> candidates = {hints};
    for (auto draw = draws.rbegin(); draw != draws.rend(); ++draw) {
      for (const Term& value : undoings(**draw, part)) {
        Hints guess = hints;
        guess.reverses.push_back({*draw, value, {}, step.loops[i].span, true});
        // A sample that is stored as it is loses the old value.
        candidates.insert(
            part.after == on_side((*draw)->target(), Side::Left) ? candidates.begin() : candidates.end(), guess);
      }
    }
    // One draw may take away what another adds.
    for (std::size_t second = 1; second < draws.size(); ++second) {
      const Pair<Term> samples = {on_side(draws[second - 1]->target(), Side::Left),
                                  on_side(draws[second]->target(), Side::Left)};
      if (samples.left.type() != samples.right.type()) continue;
      candidates.push_back(hints);
      append(candidates.back().reverses, {{draws[second - 1], samples.right, {}, step.loops[i].span, true},
                                          {draws[second], samples.left, {}, step.loops[i].span, true}});
    }
    int best = 0;
    for (std::size_t tried = 0; candidates.size() > 1 && tried < candidates.size() && best < 2; ++tried) {
      const int shown = balance_of(problem, candidates[tried], i);
      if (shown > best) std::tie(best, hints) = std::pair(shown, candidates[tried]);
    }
  }
  return hints;
}

}  // namespace couplet::search
