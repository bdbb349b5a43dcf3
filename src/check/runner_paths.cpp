// A path couples only neighbours. Two states that are further apart are coupled link by link: each link's round is
// repeated until its near side ends as the far side of the link before did.
#include "runner.hpp"

namespace couplet::check {

using lang::Side;
using lang::Term;

exact::Values Runner::state_on(Side side) {
  return mapped(on_side(proof_.path->state, side), [&](const Term& each) { return value(each); });
}

void Runner::put_state(Side side, const exact::Values& values) {
  for (std::size_t i = 0; i < values.size(); ++i) set(on_side(proof_.path->state[i], side), values[i]);
}

void Runner::run_alike(const lang::Program& program) {
  const std::mt19937_64 before = random_;
  for (const Side side : lang::both_sides) {
    random_ = before;
    execute({}, renamed(program.body, lang::bind(program.variables, on_side(program.variables, side))), false);
  }
}

void Runner::path_round(const kernel::rule::Path& path) {
  const kernel::PathClaims& claims = *proof_.path;
  if (value(claims.steps).number() == 0) return run_alike(claims.round);
  const exact::Values target = state_on(Side::Right);
  exact::Values near = state_on(Side::Left);
  lang::Pair<exact::Values> ends;
  lang::Pair<Shown> draws;
  // Links that also share their draws show the coupling as it was written.
  const bool has_few_draws = !has_loop(claims.round.body);
  while (near != target) {
    put_state(Side::Left, near);
    put_state(Side::Right, target);
    for (const Term& cell : path.cell) {
      const auto same = [&] { return near[0].select(value(cell)) == target[0].select(value(cell)); };
      for (set(cell, value(path.ends[0])); same();) set(cell, value(plus(cell, lang::integer(1))));
    }
    exact::Values far = near;
    far[0] = value(claims.nearer);
    // Of two neighbouring integers, the proof has the lower one on the left.
    const Side own = path.cell.empty() && far[0] < near[0] ? Side::Right : Side::Left;
    do {
      next_.draws = {};
      put_state(own, near);
      put_state(opposite(own), far);
      execute(products_.at(2), products_[2].code, false);
    } while (!ends.right.empty() &&
             (state_on(own) != ends.right || (has_few_draws && next_.draws[own] != draws.right)));
    if (ends.left.empty()) std::tie(ends.left, draws.left) = std::pair(state_on(own), next_.draws[own]);
    std::tie(ends.right, draws.right) = std::pair(state_on(opposite(own)), next_.draws[opposite(own)]);
    near = std::move(far);
  }
  for (const Side side : lang::both_sides) put_state(side, ends[side]);
  next_.draws = draws;
}

void Runner::follow_path(const kernel::rule::Path& path) {
  const kernel::PathClaims& claims = *proof_.path;
  execute(products_.at(0), products_[0].code, false);
  potential_ = times(as_real(claims.distance), lang::apply(lang::Op::Power, {path.rate, path.rounds}));
  for (take_moment();; end_round()) {
    for (const kernel::Formula& each : path.invariant) {
      for (const Side side : lang::both_sides)
        require(move_side(each.term, Side::Left, side), each.span, "the invariant");
    }
    require(claims.alike, proof_.by->span, "what a path needs,");
    if (!value(on_side(claims.loop->guard(), Side::Left)).is_true()) break;
    run_.is_cut_off = next_.round >= limits_.rounds;
    if (run_.is_cut_off) throw Over();
    path_round(path);
  }
  run_alike(claims.finish);
}

}  // namespace couplet::check
