// Candidate ways to pair and split the loops that the user gave no hint for.
#include "couplet/surface/hints.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

constexpr std::size_t most_alignments = 40;

class AlignmentGuesser {
 public:
  explicit AlignmentGuesser(const Problem& problem) : coupling_(problem.coupling) {}

  std::vector<Hints> guess() {
    found_ = {hints_of(coupling_)};
    visit({coupling_.programs.left->body, coupling_.programs.right->body});
    found_.resize(std::min(found_.size(), most_alignments));
    return found_;
  }

 private:
  [[nodiscard]] bool is_open(const lang::StatementPtr& loop, Side side) const {
    return std::ranges::none_of(hints_of(coupling_).loops,
                                [&](const lang::LoopHint& hint) { return hint.loops[side] == loop->label; });
  }

  /// The loops, with each that the user splits replaced by its halves.
  Block after_splits(Block loops, Side side) {
    for (const lang::SplitHint& split : hints_of(coupling_).splits) {
      const auto whole = std::ranges::find_if(loops, [&](const auto& loop) { return loop->label == split.loop; });
      if (split.side != side || whole == loops.end()) continue;
      const Block halves = mapped(std::array{split.first, split.second}, [&](const std::string& label) {
        lang::Statement half = **whole;
        half.label = label;
        return halves_.emplace_back(std::make_shared<lang::Statement>(half));
      });
      loops.insert(loops.erase(whole), halves.begin(), halves.end());
    }
    return loops;
  }

  void visit(const Pair<Block>& code) {
    const Pair<Block> loops = {outer_loops(code.left), outer_loops(code.right)};
    Pair<Block> open;
    for (const Side side : both_sides)
      open[side] = filtered(after_splits(loops[side], side), [&](const auto& loop) { return is_open(loop, side); });
    const std::vector<Hints> earlier = found_;
    for (const Hints& hints : earlier) vary(hints, open);
    for (std::size_t i = 0; i < std::min(loops.left.size(), loops.right.size()); ++i)
      visit({loops.left[i]->body(), loops.right[i]->body()});
  }

  [[nodiscard]] Hints with(Hints hints, const std::vector<LoopPair>& pairs) const {
    for (const LoopPair& pair : pairs) hints.at(pair, coupling_.span);
    return hints;
  }

  /// Conditions that hold in the rounds of `loop` that `other` has too; or, the second list, in those it has not.
  [[nodiscard]] std::array<Terms, 2> split_conditions(const lang::Statement& loop, Side side,
                                                      const lang::Statement& other) const {
    const Terms own_moving = filtered(free_variables(loop.guard()),
                                      [&](const Term& each) { return contains(written_by(loop.body()), each); });
    const Terms& other_inputs = coupling_.programs[opposite(side)]->inputs;
    lang::Bindings translation;
    std::array<Terms, 2> conditions;
    for (const Term& read : free_variables(other.guard())) {
      const bool moving = contains(written_by(other.body()), read);
      const auto counter = std::ranges::find_if(own_moving, [&](const Term& each) {
        return each == read || (own_moving.size() == 1 && each.type() == read.type());
      });
      if (moving && counter != own_moving.end()) {
        translation[read] = on_side(*counter, side);
        if (!contains(other_inputs, read) || !read.type().is_number()) continue;
        for (const Op order : {Op::Greater, Op::Less})
          conditions[1].push_back(lang::compare(order, translation[read], on_side(read, opposite(side))));
      } else if (moving && contains(written_by(loop.body()), read) &&
                 contains(assigned_before(*coupling_.programs[side], &loop), read)) {
        translation[read] = on_side(read, side);
      } else if (!moving && contains(other_inputs, read)) {
        translation[read] = on_side(read, opposite(side));
      } else {
        return {};
      }
    }
    const Term shared = substitute(other.guard(), translation);
    if (shared != on_side(loop.guard(), side)) conditions[0].push_back(shared);
    return conditions;
  }

  [[nodiscard]] Hints split(Hints hints, const lang::Statement& loop, Side side, const Term& condition,
                            const Pair<std::string>& partners) const {
    const Pair<std::string> halves = {loop.label + (partners.left.empty() ? "_extra" : "_shared"),
                                      loop.label + (partners.right.empty() ? "_extra" : "_rest")};
    hints.splits.push_back({side, loop.label, condition, halves.left, halves.right, coupling_.span, true});
    return with(hints, {oriented(side, halves.left, partners.left), oriented(side, halves.right, partners.right)});
  }

  void vary(const Hints& hints, const Pair<Block>& open) {
    if (open.left.empty() || open.right.empty() || found_.size() > most_alignments) return;
    for (const Side side : both_sides) {
      const Block& own = open[side];
      const Block& other = open[opposite(side)];
      for (std::size_t i = 0; i < own.size(); ++i) {
        // The loop is longer than its partner, or stands for two of the other side's.
        const std::size_t j = std::min(i, other.size() - 1);
        if (contains(halves_, own[i]) || contains(halves_, other[j])) continue;
        const auto conditions = split_conditions(*own[i], side, *other[j]);
        for (const Term& condition : conditions[0]) {
          if (j + 1 < other.size() && other.size() > own.size())
            found_.push_back(split(hints, *own[i], side, condition, {other[j]->label, other[j + 1]->label}));
          found_.push_back(split(hints, *own[i], side, condition, {other[j]->label, ""}));
        }
        for (const Term& condition : conditions[1])
          found_.push_back(split(hints, *own[i], side, condition, {"", other[j]->label}));
      }
      // The side with more loops pairs a run of them, and runs the rest alone.
      for (std::size_t skipped = 0; own.size() > other.size() && skipped + other.size() <= own.size(); ++skipped) {
        std::vector<LoopPair> pairs;
        for (std::size_t i = 0; i < other.size(); ++i)
          pairs.push_back(oriented(side, own[i + skipped]->label, other[i]->label));
        found_.push_back(with(hints, pairs));
      }
    }
    if (open.left.size() == 2 && open.right.size() == 2) {
      found_.push_back(
          with(hints, {{open.left[0]->label, open.right[1]->label}, {open.left[1]->label, open.right[0]->label}}));
    }
    std::vector<LoopPair> alone;
    for (const Side side : both_sides)
      append(alone, mapped(open[side], [&](const auto& loop) { return oriented(side, loop->label, ""); }));
    found_.push_back(with(hints, alone));
    // Where both loops are split, one half of each runs in step and the other alone.
    const auto is_half = [&](const lang::StatementPtr& loop) { return contains(halves_, loop); };
    for (const lang::StatementPtr& left : filtered(open.left, is_half)) {
      for (const lang::StatementPtr& right : filtered(open.right, is_half)) {
        const auto is_other = [&](const LoopPair& each) {
          return each.left != left->label && each.right != right->label;
        };
        found_.push_back(with(hints, joined({{left->label, right->label}}, filtered(alone, is_other))));
      }
    }
  }

  const lang::Coupling& coupling_;
  Block halves_;
  std::vector<Hints> found_;
};

}  // namespace

std::vector<Hints> guess_alignments(const Problem& problem) { return AlignmentGuesser(problem).guess(); }

}  // namespace couplet::search
