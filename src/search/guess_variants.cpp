// Candidate variants for a loop that has to end.
#include "couplet/derive/progress.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::integer;

/// Whether it was positive and fell in each round in which the loop was seen to move.
bool always_fell(const Term& distance, const Stage& loop, Side side, const exact::Layout& layout,
                 const std::vector<Snapshot>& snapshots) {
  const auto value = [&](const Term& term, const Snapshot& at) { return value_at(term, at, layout); };
  for (std::size_t i = 1; i < snapshots.size(); ++i) {
    if (!snapshots[i].follows_round ||
        (loop.pace && value(loop.pace->alone(opposite(side)), snapshots[i - 1]).is_true()))
      continue;
    const exact::Value before = value(distance, snapshots[i - 1]);
    if (!(exact::Value() < before && value(distance, snapshots[i]) < before)) return false;
  }
  return true;
}

/// From a loop that may stop after any round, to a walk between two ends that may first have to set a flag.
std::vector<lang::VariantHint> bounded_variants(const Stage& loop, Side side, const Terms& distances,
                                                const Span& span) {
  const Terms written = loop.targets();
  const auto stays = [&](const Term& term) {
    return std::ranges::none_of(written, [&](const Term& each) { return mentions(term, each); });
  };
  Terms ends;
  lang::for_each_subterm(on_side(expressions_in(loop.code[side]), side), false, [&](const Term& term) {
    if (term.type().is(Kind::Int) && term.args().empty() &&
        (!term.is(Op::Variable) || term.side() != Side::Logical) && stays(term))
      add_unique(ends, term);
  });
  Terms ceilings;
  for (const Term& a : distances) {
    for (const Term& b : distances) {
      // Two distances that add up to a constant are each at most that.
      const Terms moving = filtered(free_variables(Terms{a, b}), std::not_fn(stays));
      if (moving.size() != 1 || !moving[0].type().is(Kind::Int) || a == b) continue;
      add_unique(ceilings, lang::simplify(substitute(apply(Op::Add, {a, b}), {{moving[0], integer(0)}})));
    }
  }
  std::vector<lang::VariantHint> found = {{integer(1), span, true, integer(1)}};
  const Terms flags = filtered(on_side(read_by(loop.code[side]), side),
                               [&](const Term& each) { return each.type().is(Kind::Bool) && !stays(each); });
  for (const Term& flag : flags) {
    for (const int first : {1, 2})
      found.push_back({apply(Op::If, {flag, integer(first), integer(3 - first)}), span, true, integer(2)});
  }
  for (const Term& ceiling : joined(ceilings, ends)) {
    for (const Term& distance : distances) found.push_back({distance, span, true, ceiling});
  }
  const std::vector<lang::VariantHint> plain = without_first(found, 1 + 2 * flags.size());
  const auto doubled = [](const Term& number, const Term& more) {
    return lang::simplify(apply(Op::Add, {apply(Op::Multiply, {integer(2), number}), more}));
  };
  for (const lang::VariantHint& each : plain) {
    for (const Term& flag : flags) {
      for (const int first : {1, 0})
        found.push_back({doubled(each.term, apply(Op::If, {flag, integer(first), integer(1 - first)})), span, true,
                         doubled(each.ceiling, integer(1))});
    }
  }
  return found;
}

}  // namespace

Terms distances_to_exit(const Term& guard) {
  Terms distances;
  for (const Term& atom : atoms_of(guard)) {
    if (atom.is(Op::Variable)) distances.push_back(apply(Op::If, {atom, integer(1), integer(0)}));
    if (atom.is(Op::Variable)) distances.push_back(apply(Op::If, {atom, integer(0), integer(1)}));
    if (!lang::is_comparison(atom.op()) || atom.arg(0).is(Op::Rank)) continue;
    if (atom.arg(0).type().is(Kind::List)) distances.push_back(apply(Op::Length, {atom.arg(0)}));
    if (!atom.arg(0).type().is(Kind::Int)) continue;
    const bool rising = atom.is(Op::Less) || atom.is(Op::AtMost);
    const Term gap = lang::simplify(rising ? minus(atom.arg(1), atom.arg(0)) : minus(atom.arg(0), atom.arg(1)));
    const Term back = lang::simplify(rising ? minus(atom.arg(0), atom.arg(1)) : minus(atom.arg(1), atom.arg(0)));
    for (const Term& each : {gap, back})
      append(distances, {each, lang::simplify(apply(Op::Add, {each, integer(1)}))});
    distances.push_back(apply(Op::Abs, {gap}));
  }
  return distances;
}

std::optional<lang::VariantHint> guess_variant(const Problem& problem, const Stage& loop, Side side,
                                               const std::vector<Snapshot>& snapshots, const Terms& known) {
  constexpr std::size_t most_proofs = 60;
  const Span& span = problem.coupling.span;
  const Terms variables = state_variables(problem.coupling);
  const exact::Layout layout = exact::layout_of(variables);
  const Terms written = loop.targets(side);
  const Terms distances = filtered(distances_to_exit(loop.guard(side)), [&](const Term& each) {
    return reads_only(each, variables) &&
           std::ranges::any_of(written, [&](const Term& moving) { return mentions(each, moving); });
  });
  const auto fell = [&](const Term& each) { return always_fell(each, loop, side, layout, snapshots); };
  const auto strict = std::ranges::find_if(distances, fell);
  // A few short runs may show no round at all, so where the guard depends on chance the solver is asked too.
  const bool by_chance = !statements_of<form::Sample>(loop.code[side]).empty() &&
                         !lang::has_loop(loop.code[side][0]->body()) && !loop.nest;
  const auto works = [&](const lang::VariantHint& each) {
    return makes_progress(problem, loop, side, progress_for(problem, loop, side, each, known), known);
  };
  std::optional<lang::VariantHint> seen;
  if (strict != distances.end()) seen = {*strict, span, true};
  if (loop.nest || (seen && (!by_chance || works(*seen)))) return seen;
  std::size_t proofs = 0;
  Terms bounded;
  for (const lang::VariantHint& each : bounded_variants(loop, side, distances, span)) {
    const Term holds = implies(loop.guard(side), lang::between(integer(1), each.term, each.ceiling));
    const auto in_range = [&](const Snapshot& at) { return value_at(holds, at, layout).is_true(); };
    if (contains(bounded, each.term) || !reads_only(holds, variables) || !std::ranges::all_of(snapshots, in_range))
      continue;
    if (++proofs > most_proofs) break;
    if (!problem.solver.proves(known, holds)) continue;
    // Whether it falls hardly depends on its ceiling, so one ceiling is enough to try.
    bounded.push_back(each.term);
    if (works(each)) return each;
  }
  return seen;
}

}  // namespace couplet::search
