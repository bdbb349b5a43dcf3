// Some of the hints of a proof can lead the search away from the rest, where having none would not.
#include "couplet/surface/hints.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

bool alike(const Term& a, const Term& b) { return a == b || to_string(a) == to_string(b); }

/// Puts `written` in the place of the inferred hint that says the same. Returns whether there is one.
template <class Hint, class Same>
bool adopt(std::vector<Hint>& inferred, const Hint& written, Same same) {
  const auto found = std::ranges::find_if(inferred, same);
  if (found != inferred.end()) *found = written;
  return found != inferred.end();
}

bool adopt_loop(Hints& hints, const lang::LoopHint& written) {
  if (hints.find(written.loops) == nullptr) return false;
  lang::LoopHint& loop = hints.at(written.loops, written.span);
  loop.inferred = false;
  loop.span = written.span;
  for (const lang::PotentialHint& potential : written.potentials) {
    const auto same = [&](const lang::PotentialHint& each) {
      return alike(each.value.term, potential.value.term) && bool(each.rate) == bool(potential.rate) &&
             (!each.rate || alike(each.rate, potential.rate));
    };
    if (!adopt(loop.potentials, potential, same)) return false;
  }
  for (const Side side : both_sides) {
    const lang::Clause& when = written.advance[side];
    if (when.term && (!loop.advance[side].term || !alike(loop.advance[side].term, when.term))) return false;
    if (when.term) loop.advance[side] = when;
  }
  if (written.variant) {
    if (!loop.variant || !alike(loop.variant->term, written.variant->term)) return false;
    loop.variant = written.variant;
  }
  return std::ranges::all_of(written.invariants, [&](const lang::Clause& clause) {
    return clause.term.is_true() ||
           adopt(loop.invariants, clause, [&](const lang::Clause& each) { return alike(each.term, clause.term); });
  });
}

}  // namespace

std::optional<Hints> complete_hints(const Problem& problem) {
  const Hints& written = hints_of(problem.coupling);
  if (written.empty()) return std::nullopt;
  lang::Coupling unhinted = problem.coupling;
  unhinted.hints = {};
  Found found = find_hints({problem.spec, unhinted, problem.facts, problem.solver, true, problem.proved});
  Hints& hints = found.hints;
  const auto has_split = [&](const lang::SplitHint& split) {
    return adopt(hints.splits, split, [&](const lang::SplitHint& each) {
      return std::tie(each.side, each.loop, each.first, each.second) ==
                 std::tie(split.side, split.loop, split.first, split.second) &&
             alike(each.condition, split.condition);
    });
  };
  const auto has_draw = [&](const lang::DrawHint& draw) {
    return adopt(hints.draws, draw, [&](const lang::DrawHint& each) {
      return each.draws == draw.draws && each.variables == draw.variables &&
             to_string(each.strategy) == to_string(draw.strategy);
    });
  };
  const auto has_unroll = [&](const lang::UnrollHint& unroll) {
    return adopt(hints.unrolls, unroll, [&](const lang::UnrollHint& each) {
      return each.inferred && each.side == unroll.side && each.loop == unroll.loop;
    });
  };
  const auto has_nest = [&](const lang::NestHint& nest) {
    return adopt(hints.nests, nest, [&](const lang::NestHint& each) {
      return each.loops() == nest.loops() && each.part == nest.part && alike(each.rounds, nest.rounds);
    });
  };
  const auto has_loop = [&](const lang::LoopHint& loop) { return adopt_loop(hints, loop); };
  const bool agree = found.complete && written.laws.empty() && std::ranges::all_of(written.unrolls, has_unroll) &&
                     std::ranges::all_of(written.nests, has_nest) &&
                     std::ranges::all_of(written.splits, has_split) &&
                     std::ranges::all_of(written.draws, has_draw) && std::ranges::all_of(written.loops, has_loop);
  return agree ? std::optional(hints) : std::nullopt;
}

}  // namespace couplet::search
