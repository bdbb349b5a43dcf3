#include "rounds.hpp"

namespace couplet::derive {
namespace {

/// How far ahead a partner is looked for, which keeps the matching linear.
constexpr std::size_t horizon = 16;

bool alike(const Stage& left, const Stage& right) {
  return std::ranges::is_permutation(written_by(left.code.left), written_by(right.code.right));
}

/// The nearest pair of alike statements from `next` on, or where to go on looking.
Pair<std::size_t> next_partners(const Pair<Stages>& code, const Pair<std::size_t>& next) {
  for (std::size_t distance = 0; distance < horizon; ++distance) {
    for (std::size_t skipped = 0; skipped <= distance; ++skipped) {
      const Pair<std::size_t> at = {next.left + skipped, next.right + distance - skipped};
      if (at.left < code.left.size() && at.right < code.right.size() &&
          alike(*code.left[at.left], *code.right[at.right]))
        return at;
    }
  }
  return next;
}

void add_stretch(const Pair<Stages>& code, Rounds& rounds) {
  for (Pair<std::size_t> next; next.left < code.left.size() || next.right < code.right.size();) {
    const Pair<std::size_t> last = next_partners(code, next);
    for (const Side side : both_sides) {
      for (; next[side] <= last[side] && next[side] < code[side].size(); ++next[side])
        rounds.stages.push_back(code[side][next[side]]);
    }
    rounds.unfinished.resize(rounds.stages.size(), true);
    rounds.unfinished.back() = false;
  }
}

}  // namespace

Rounds in_rounds(const Stages& stages) {
  Rounds rounds;
  Pair<Stages> stretch;
  for (const Stage* stage : stages) {
    if (stage->is(Stage::Kind::Code)) {
      stretch[stage->first_side()].push_back(stage);
      continue;
    }
    add_stretch(std::exchange(stretch, {}), rounds);
    rounds.stages.push_back(stage);
    rounds.unfinished.push_back(false);
  }
  add_stretch(stretch, rounds);
  return rounds;
}

}  // namespace couplet::derive
