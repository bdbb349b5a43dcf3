// What goes without saying about the counters of `for` loops.
#include "deriver.hpp"

namespace couplet::derive {

/// The term that the counter of this side's loop was set to, if that keeps its value until the loop ends.
Term Deriver::first_count(const Stage& stage, Side side) const {
  if (stage.code[side].empty() || !stage.code[side][0]->is_counted()) return {};
  const Term& counter = stage.code[side][0]->guard().arg(0);
  Terms written = written_by(stage.code[side]);
  for (std::size_t earlier = next_; earlier-- > 0;) {
    const Block& code = stages_[earlier]->code[side];
    for (auto each = code.rbegin(); each != code.rend(); ++each) {
      const Terms targets = written_by({*each});
      append(written, targets);
      if (!contains(targets, counter)) continue;
      const Terms read = (*each)->is<form::Assign>() ? free_variables((*each)->value()) : written;
      return std::ranges::find_first_of(read, written) == read.end() ? on_side((*each)->value(), side) : Term();
    }
  }
  return {};
}

/// Each of these holds by the form of the loops alone.
Terms Deriver::counter_facts(const Stage& stage) {
  const Pair<Term> first = {first_count(stage, Side::Left), first_count(stage, Side::Right)};
  const bool in_step = first.left && first.right && !stage.pace && !stage.nest;
  Terms facts;
  if (in_step) {
    const Pair<Term> counters = {stage.guard(Side::Left).arg(0), stage.guard(Side::Right).arg(0)};
    facts.push_back(first.left == first.right
                        ? equal(counters.left, counters.right)
                        : equal(minus(counters.left, first.left), minus(counters.right, first.right)));
  }
  for (const Side side : both_sides) {
    if (!first[side]) continue;
    const Term guard = stage.guard(side);
    if (side == Side::Right && in_step && first.left == first.right &&
        guard.arg(1) == stage.guard(Side::Left).arg(1))
      break;
    const Term past = lang::simplify(plus(guard.arg(1), lang::integer(1)));
    const Term has_room = lang::apply(Op::AtMost, {first[side], past});
    const auto changes_it = [&](const Stage* each) {
      return std::ranges::any_of(each->targets(), [&](const Term& target) { return mentions(has_room, target); });
    };
    const bool starts_in_range = std::ranges::none_of(slice(stages_, 0, next_), changes_it) &&
                                 session_.problem.solver.proves(known(), has_room);
    facts.push_back(lang::apply(Op::AtMost, {first[side], guard.arg(0)}));
    facts.push_back(lang::apply(
        Op::AtMost,
        {guard.arg(0), starts_in_range ? past : lang::simplify(lang::apply(Op::Max, {first[side], past}))}));
  }
  return facts;
}

}  // namespace couplet::derive
