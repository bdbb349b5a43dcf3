// Candidate ways to bring loops of different shapes or speeds together.
#include "couplet/derive/potentials.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::StatementPtr;

constexpr std::size_t most_of_a_kind = 24;
constexpr std::size_t most_unrollings = 3;

std::size_t draws_in(const Block& block) { return statements_of<form::Sample>(block).size(); }

class Reshaper {
 public:
  explicit Reshaper(const lang::Coupling& coupling) : coupling_(coupling), span_(coupling.span) {}

  std::vector<Hints> guess(const std::vector<Hints>& alignments) {
    const Hints& given = hints_of(coupling_);
    const Pair<Block> outer = {outer_loops(coupling_.programs.left->body),
                               outer_loops(coupling_.programs.right->body)};
    add_nests(given, outer);
    add_unrollings(given, outer);
    for (const Hints& hints : alignments) {
      // A round may stand between the two loops that one is split for.
      const auto* split = hints.splits.size() > given.splits.size() ? &hints.splits.back() : nullptr;
      if (split != nullptr && outer[opposite(split->side)].size() > outer[split->side].size())
        found_.push_back(unrolled(hints, split->side, split->second, 1));
    }
    add_paces(given, outer);
    return found_;
  }

 private:
  [[nodiscard]] Hints unrolled(Hints hints, Side side, const std::string& loop, std::size_t times) const {
    hints.unrolls.insert(hints.unrolls.end(), times, {side, loop, span_, true});
    return hints;
  }

  void add_unrollings(const Hints& hints, const Pair<Block>& outer) {
    if (!hints.unrolls.empty()) return;
    for (const Side side : both_sides) {
      const Block& own = coupling_.programs[side]->body;
      const Block& other = coupling_.programs[opposite(side)]->body;
      // Only a program with more draws can have a round written out.
      for (const StatementPtr& loop : outer[side]) {
        const std::size_t round = draws_in({loop});
        const std::size_t lacking = draws_in(other) + (outer[opposite(side)].empty() ? round : 0);
        for (std::size_t times = 1;
             times <= most_unrollings && round > 0 && draws_in(own) + times * round <= lacking; ++times)
          found_.push_back(unrolled(hints, side, loop->label, times));
      }
    }
    for (std::size_t i = 0; i < std::min(outer.left.size(), outer.right.size()); ++i) {
      if (draws_in({outer.left[i]}) != draws_in({outer.right[i]}))
        found_.push_back(
            unrolled(unrolled(hints, Side::Left, outer.left[i]->label, 1), Side::Right, outer.right[i]->label, 1));
    }
  }

  /// The rounds of the one loop in a body, in terms of the state at the start of that body.
  static Term rounds_inside(const Block& body, Side side) {
    const auto inner = std::ranges::find_if(body, [](const StatementPtr& each) { return each->is<form::While>(); });
    const auto counter = inner == body.end() ? std::nullopt : counter_of(**inner, side);
    if (!counter) return {};
    lang::Bindings start;
    execute(filtered(Block(body.begin(), inner),
                     [](const StatementPtr& each) { return lang::is_deterministic({each}); }),
            side, start);
    return lang::simplify(substitute(counter->rounds_left.arg(1), start));
  }

  void add_nests(const Hints& hints, const Pair<Block>& outer) {
    for (std::size_t i = 0; hints.nests.empty() && i < std::min(outer.left.size(), outer.right.size()); ++i) {
      for (const Side side : both_sides) {
        const StatementPtr& flat = outer[side][i];
        const StatementPtr& other = outer[opposite(side)][i];
        if (lang::statements_of<form::While>({flat}).size() > statements_of<form::While>(other->body()).size() &&
            draws_in({flat}) >= draws_in({other}))
          continue;
        const std::size_t times =
            lang::has_loop(other->body()) ? 0 : draws_in({other}) / std::max<std::size_t>(1, draws_in({flat}));
        const Term rounds = times > 0 ? lang::integer(times) : rounds_inside(other->body(), opposite(side));
        if (!rounds || times == 1 || times > most_unrollings + 1) continue;
        Hints nested = unrolled(hints, side, flat->label + "_part", times);
        nested.nests.push_back({side, flat->label, other->label, rounds, flat->label + "_part", span_, true});
        nested.at(nested.nests.back().loops(), span_);
        found_.push_back(std::move(nested));
      }
    }
  }

  /// The tests at the top of its body, on which a loop may be idle for a round.
  [[nodiscard]] Terms reasons_to_advance(const Pair<StatementPtr>& pair, Side side) const {
    const lang::Statement& loop = *pair[side];
    const Terms readable = assigned_before(*coupling_.programs[side], &loop);
    Terms reasons;
    for (const StatementPtr& each : loop.body()) {
      if (each->is<form::If>() && reads_only(each->guard(), readable))
        append(reasons, on_side({negation(each->guard()), each->guard()}, side));
    }
    return reasons;
  }

  void add_paces(const Hints& hints, const Pair<Block>& outer) {
    for (std::size_t i = 0; i < std::min(outer.left.size(), outer.right.size()); ++i) {
      const Pair<StatementPtr> pair = {outer.left[i], outer.right[i]};
      const LoopPair labels = {pair.left->label, pair.right->label};
      const Pair<Term> guards = {on_side(pair.left->guard(), Side::Left),
                                 on_side(pair.right->guard(), Side::Right)};
      const auto add = [&](const Pair<Term>& reasons) {
        Hints paced = hints;
        for (const Side side : both_sides) {
          const Term when = lang::any_of(
              {reasons[side] ? reasons[side] : lang::boolean(false), negation(guards[opposite(side)])});
          paced.at(labels, span_).advance[side] = {lang::all_of({guards[side], when}), span_, true};
        }
        found_.push_back(std::move(paced));
      };
      if (const lang::LoopHint* hint = hints.find(labels); hint == nullptr || !hint->advances()) {
        add({});
        add_catching_up(pair, add);
      }
      add_paces(hints, {outer_loops(pair.left->body()), outer_loops(pair.right->body())});
    }
  }

  void add_catching_up(const Pair<StatementPtr>& pair, const std::function<void(const Pair<Term>&)>& add) const {
    for (const Term& moving : free_variables(pair.left->guard())) {
      if (!moving.type().is_number() || !mentions(pair.right->guard(), moving) ||
          !contains(written_by(pair.left->body()), moving))
        continue;
      for (const Op behind : {Op::Less, Op::Greater}) {
        const Pair<Term> both = {on_side(moving, Side::Left), on_side(moving, Side::Right)};
        add({apply(behind, {both.left, both.right}), apply(behind, {both.right, both.left})});
      }
    }
    std::size_t added = 0;
    for (const Term& left : joined({Term()}, reasons_to_advance(pair, Side::Left))) {
      for (const Term& right : joined({Term()}, reasons_to_advance(pair, Side::Right))) {
        if ((left || right) && ++added <= most_of_a_kind) add({left, right});
      }
    }
  }

  const lang::Coupling& coupling_;
  Span span_;
  std::vector<Hints> found_;
};

}  // namespace

std::vector<Hints> guess_reshapings(const Problem& problem, const std::vector<Hints>& alignments) {
  return problem.coupling.is_claim() ? std::vector<Hints>() : Reshaper(problem.coupling).guess(alignments);
}

}  // namespace couplet::search
