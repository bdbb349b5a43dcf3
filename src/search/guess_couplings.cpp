// Candidate couplings for the draws that the user gave no hint for.
#include <numeric>

#include "couplet/surface/hints.hpp"
#include "couplet/surface/terms.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::Distribution;
using Way = Strategy::Kind;

constexpr std::size_t most_predicates = 24;
constexpr std::size_t most_partners = 3;

class CouplingGuesser {
 public:
  explicit CouplingGuesser(const Problem& problem) : problem_(problem), span_(problem.coupling.span) {
    for (const Side side : both_sides) {
      for (const auto& draw : statements_of<form::Sample>(problem.coupling.programs[side]->body)) {
        const auto hinted = [&](const lang::DrawHint& hint) {
          return contains(hint.variables[side], draw->target());
        };
        if (std::ranges::none_of(hints_of(problem.coupling).draws, hinted) &&
            add_unique(names_[side], draw->target()))
          draws_[side].push_back(draw);
      }
    }
  }

  std::vector<DrawOptions> guess() {
    constexpr std::size_t most_draws = 24;
    std::vector<DrawOptions> all;
    for (const auto& left : slice(draws_.left, 0, std::min(most_draws, draws_.left.size()))) {
      choices_ = {{}};
      const bool has_twin = contains(names_.right, left->target());
      Block partners = filtered(draws_.right, [&](const auto& right) {
        return right->target().type() == left->target().type() &&
               (right->target() == left->target() || !contains(names_.left, right->target()));
      });
      partners.resize(std::min(partners.size(), most_partners));
      // A draw whose partner only has another name is more likely coupled than alone.
      if (!has_twin && !partners.empty()) choices_.clear();
      for (const auto& right : partners) add_plain(left, right);
      if (!has_twin && !partners.empty()) choices_.emplace_back();
      add_readings(left->target(), has_twin);
      add_groups(left, has_twin);
      for (const auto& right : left->target().type().is(Kind::Enum) ? partners : Block())
        add_permutations(left, right);
      for (const auto& right : partners)
        add_conditionals({{left->target()}, {right->target()}}, alternatives(left, right));
      for (const auto& right : left->target().type().is(Kind::Enum) ? Block() : partners)
        add_permutations(left, right);
      add_one_for_several(left->target());
      // A solved choice may be for any of the draws, and overrides those after the first.
      if (all.empty())
        choices_ =
            joined(joined(slice(choices_, 0, 1), solve_couplings(problem_, names_)), without_first(choices_, 1));
      all.push_back({{left->target()}, choices_});
    }
    append(all, alike_ways(without_first(draws_.left, all.size())));
    for (const Pair<lang::StatementPtr>& pair : left_to_the_default()) {
      choices_ = {{}};
      add_plain(pair.left, pair.right);
      add_conditionals({{pair.left->target()}, {pair.right->target()}}, alternatives(pair.left, pair.right));
      all.push_back({{pair.left->target()}, choices_});
    }
    return all;
  }

 private:
  /// Draws that are too many to try one by one: all of one kind are coupled in one way, each with its namesake.
  [[nodiscard]] std::vector<DrawOptions> alike_ways(const Block& draws) const {
    std::unordered_map<Term, Pair<Block>> namesakes;
    for (const Side side : both_sides) {
      for (const auto& each : statements_of<form::Sample>(problem_.coupling.programs[side]->body))
        namesakes[each->target()][side].push_back(each);
    }
    std::map<Distribution::Kind, DrawOptions> by_kind;
    for (const auto& draw : draws) {
      if (!contains(names_.right, draw->target()) || !draw->target().type().is_ordered()) continue;
      const auto ways = draw->distribution().is(Distribution::Kind::Coin)
                            ? std::vector{Way::Mirror, Way::Independent}
                            : std::vector{Way::Monotone, Way::Mirror, Way::Independent};
      DrawOptions& options = by_kind[draw->distribution().kind];
      options.variables.push_back(draw->target());
      options.choices.resize(1 + ways.size());
      for (std::size_t i = 0; i < ways.size(); ++i)
        options.choices[i + 1].push_back(
            {namesakes.at(draw->target()), {{draw->target()}, {draw->target()}}, way(ways[i]), span_, true});
    }
    return mapped(by_kind, [](const auto& entry) { return entry.second; });
  }

  /// Draws of one name that meet, where the user's hints pair that name only with others.
  [[nodiscard]] std::vector<Pair<lang::StatementPtr>> left_to_the_default() const {
    std::vector<Pair<lang::StatementPtr>> pairs;
    Terms seen;
    try {
      for_each_stage(align(problem_, hints_of(problem_.coupling)), [&](const Stage& stage) {
        if (stage.tentative && add_unique(seen, stage.code.left[0]->target()))
          pairs.push_back({stage.code.left[0], stage.code.right[0]});
      });
    } catch (const InputError&) {
      // The hints fit only once the loops are paired otherwise.
    }
    return pairs;
  }

  [[nodiscard]] Strategy way(Way kind) const { return {.kind = kind, .span = span_}; }
  [[nodiscard]] Strategy map(const Term& v, const Term& image) const {
    return {.kind = Way::Map, .span = span_, .map = {v, lang::simplify(image)}};
  }
  [[nodiscard]] lang::DrawHint hint(const Pair<Terms>& variables, Strategy strategy) const {
    lang::DrawHint guess = hint_for(problem_.coupling.programs, variables, std::move(strategy), span_);
    guess.inferred = true;
    return guess;
  }

  [[nodiscard]] Terms readable(const Pair<Terms>& variables) const {
    Terms all;
    for (const Side side : both_sides)
      append(all, on_side(readable_at_draws(*problem_.coupling.programs[side], variables[side]), side));
    return all;
  }

  /// `v + gap` and `v - gap`, wrapped round the range, for the gap between each two numbers of the same name.
  [[nodiscard]] std::vector<Strategy> shifts(const lang::StatementPtr& left,
                                             const lang::StatementPtr& right) const {
    const Terms variables = readable({{left->target()}, {right->target()}});
    const Terms ends = left->distribution().on_side(Side::Left).args;
    const Term v = lang::variable("v", Side::Logical, lang::Type::integer());
    std::vector<Strategy> found;
    if (left->distribution().args != right->distribution().args || !free_variables(ends).empty()) {
      const Term gap = apply(Op::Subtract, {on_side(right->distribution().args[0], Side::Right), ends[0]});
      if (!lang::simplify(gap).is_number(0)) found.push_back(map(v, apply(Op::Add, {v, gap})));
    }
    const Term size = lang::simplify(apply(Op::Add, {apply(Op::Subtract, {ends[1], ends[0]}), lang::integer(1)}));
    const auto shift = [&](const Term& up, const Term& down) {
      const Term moved = apply(Op::Subtract, {apply(Op::Add, {apply(Op::Subtract, {v, ends[0]}), up}), down});
      return lang::Lambda{v, lang::simplify(apply(Op::Add, {apply(Op::Mod, {moved, size}), ends[0]}))};
    };
    const auto add = [&](const Term& a, const Term& b) {
      found.push_back({.kind = Way::Map, .span = span_, .map = shift(a, b), .inverse = shift(b, a)});
      found.push_back({.kind = Way::Map, .span = span_, .map = shift(b, a), .inverse = shift(a, b)});
    };
    for (const Term& same : predicates_on(problem_, variables)) {
      if (same.is(Op::Equal) && same.arg(0).type().is(Kind::Int) && mentions_side(same.arg(1), Side::Right))
        add(same.arg(0), same.arg(1));
    }
    // Against a program that draws its result directly, the gap is one side's own number.
    for (const Term& number : variables) {
      const Term twin = move_side(number, number.side(), opposite(number.side()));
      if (number.type().is(Kind::Int) && !contains(variables, twin)) add(number, lang::integer(0));
    }
    return found;
  }

  /// The ways to couple two draws other than by `identity`.
  [[nodiscard]] std::vector<Strategy> alternatives(const lang::StatementPtr& left,
                                                   const lang::StatementPtr& right) const {
    const bool ranges =
        left->distribution().is(Distribution::Kind::Range) && right->distribution().is(Distribution::Kind::Range);
    const bool coins =
        left->distribution().is(Distribution::Kind::Coin) && right->distribution().is(Distribution::Kind::Coin);
    std::vector<Strategy> ways;
    if (!left->target().type().is_ordered()) return {way(Way::Independent)};
    if (!coins) ways.push_back(way(Way::Monotone));
    append(ways, {way(Way::Mirror), way(Way::Independent)});
    if (ranges) append(ways, shifts(left, right));
    return ways;
  }

  /// Once a loop's rounds are written out, its one draw may meet several of the other side in turn.
  void add_one_for_several(const Term& first) {
    Pair<Terms> alike;
    for (const Side side : both_sides)
      alike[side] = filtered(names_[side], [&](const Term& each) { return each.type() == first.type(); });
    const auto [fewer, more] = std::minmax({alike.left.size(), alike.right.size()});
    if (alike.left[0] != first || fewer != 1 || more == 1 || more > most_partners + 1) return;
    Choice in_turn;
    for (const Term& left : alike.left) {
      for (const Term& right : alike.right) in_turn.push_back(hint({{left}, {right}}, way(Way::Identity)));
    }
    choices_.push_back(std::move(in_turn));
  }

  void add_plain(const lang::StatementPtr& left, const lang::StatementPtr& right) {
    const Pair<Terms> variables = {{left->target()}, {right->target()}};
    if (left->target() != right->target()) choices_.push_back({hint(variables, way(Way::Identity))});
    for (const Strategy& strategy : alternatives(left, right)) choices_.push_back({hint(variables, strategy)});
  }

  /// What a program, or the claim, works out from a sample.
  [[nodiscard]] Terms readings_of(const Term& variable, Side side) const {
    const lang::Coupling& coupling = problem_.coupling;
    const lang::Program& program = *coupling.programs[side];
    const Term sample = on_side(variable, side);
    const Terms known = joined(on_side(readable_at_draws(program, {variable}), side), {sample});
    const Terms claimed =
        mapped(coupling.final_terms(), [&](const Term& each) { return coupling.expand_results(each); });
    Terms readings;
    lang::for_each_subterm(joined(on_side(joined(expressions_in(program.body), {program.result}), side), claimed),
                           false, [&](const Term& reading) {
                             if (reading != sample && !reading.is(Op::Rank) && mentions(reading, sample) &&
                                 reads_only(reading, known) && readings.size() <= most_predicates)
                               readings.push_back(reading);
                           });
    return readings;
  }

  /// One program may draw directly what the other works out from its sample.
  void add_readings(const Term& left, bool has_twin) {
    for (const Side side : both_sides) {
      for (const Term& right : names_.right) {
        const Pair<Term> pair = {left, right};
        if (has_twin ? right != left : contains(names_.left, right)) continue;
        const Term v = lang::variable("v", Side::Logical, pair[side].type());
        for (const Term& reading : readings_of(pair[side], side)) {
          if (reading.type() != pair[opposite(side)].type() ||
              (has_twin && !reading.is(Op::Div) && !reading.is(Op::Mod)))
            continue;
          Strategy strategy = map(v, substitute(reading, {{on_side(pair[side], side), v}}));
          if (side == Side::Right) strategy = {.kind = Way::Inverse, .span = span_, .inverse = strategy.map};
          choices_.push_back({hint({{left}, {right}}, strategy)});
        }
      }
    }
  }

  /// Each reordering of a few values, those that move the fewest first. Of more values, only turns and exchanges.
  void add_permutations(const lang::StatementPtr& left, const lang::StatementPtr& right) {
    constexpr std::size_t most_reordered = 5;
    constexpr std::size_t most_exchanged = 12;
    const auto rows = listed_rows(left->distribution());
    Terms values;
    for (const lang::Row& row : rows.value_or(std::vector<lang::Row>())) add_unique(values, row.value);
    const bool is_enumeration = left->target().type().is(Kind::Enum);
    if (values.size() < 3 || values.size() > (is_enumeration ? most_exchanged : most_reordered - 1) ||
        !free_variables(values).empty())
      return;
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<std::vector<std::size_t>> orders;
    while (values.size() <= most_reordered && std::ranges::next_permutation(order).found) orders.push_back(order);
    for (std::size_t i = 1; values.size() > most_reordered && i < values.size(); ++i) {
      std::ranges::rotate_copy(order, order.begin() + static_cast<std::ptrdiff_t>(i),
                               std::back_inserter(orders.emplace_back()));
      for (std::size_t j = 0; j < i; ++j) {
        orders.push_back(order);
        std::swap(orders.back()[i], orders.back()[j]);
      }
    }
    const Term v = lang::variable("v", Side::Logical, left->target().type());
    std::vector<Strategy> maps = mapped(orders, [&](const std::vector<std::size_t>& each) {
      Term image = v;
      for (std::size_t i = each.size(); i-- > 0;)
        image = each[i] == i ? image : apply(Op::If, {equal(v, values[i]), values[each[i]], image});
      return map(v, image);
    });
    std::ranges::stable_sort(maps, {}, [](const Strategy& each) { return each.map.body.size(); });
    for (const Strategy& each : maps) choices_.push_back({hint({{left->target()}, {right->target()}}, each)});
  }

  /// Exchanges with a later draw, and the joining of two coins into one.
  void add_groups(const lang::StatementPtr& left, bool has_twin) {
    const Term& x = left->target();
    const Terms later = without_first(
        names_.left, static_cast<std::size_t>(std::ranges::find(names_.left, x) - names_.left.begin()) + 1);
    for (const Term& y : slice(later, 0, std::min(later.size(), most_partners))) {
      if (y.type() != x.type()) continue;
      const Term v = lang::variable("v", Side::Logical, lang::tuple({x, y}).type());
      const Terms parts = components(v, 2);
      if (has_twin && contains(names_.right, y)) {
        const auto kinds =
            x.type().is_ordered() ? std::vector{Way::Identity, Way::Mirror} : std::vector{Way::Identity};
        for (const Way first : kinds) {
          for (const Way second : kinds)
            choices_.push_back({hint({{x}, {y}}, way(first)), hint({{y}, {x}}, way(second))});
        }
        add_conditionals({{x, y}, {x, y}}, {map(v, lang::tuple({parts[1], parts[0]}))});
      } else if (x.type().is(Kind::Bool) && names_.right.size() < names_.left.size()) {
        for (const Term& z : filtered(names_.right, [&](const Term& each) { return each.type() == x.type(); })) {
          for (const Op op : {Op::And, Op::Or, Op::Xor})
            choices_.push_back({hint({{x, y}, {z}}, map(v, apply(op, parts)))});
        }
      }
    }
  }

  /// `identity` while a predicate holds and another way otherwise, or the other way round.
  void add_conditionals(const Pair<Terms>& variables, std::vector<Strategy> ways) {
    Terms predicates = predicates_on(problem_, readable(variables));
    predicates.resize(std::min(predicates.size(), most_predicates));
    ways.resize(std::min<std::size_t>(ways.size(), 4));
    for (const Strategy& other : ways) {
      for (const bool first : {true, false}) {
        for (const Term& predicate : predicates) {
          const std::vector<Strategy> branches = {first ? way(Way::Identity) : other,
                                                  first ? other : way(Way::Identity)};
          choices_.push_back(
              {hint(variables, {.kind = Way::If, .span = span_, .condition = predicate, .branches = branches})});
        }
      }
    }
  }

  const Problem& problem_;
  Span span_;
  /// The variables with no hint, and the first draw of each.
  Pair<Terms> names_;
  Pair<Block> draws_;
  std::vector<Choice> choices_;
};

}  // namespace

std::vector<DrawOptions> guess_couplings(const Problem& problem, const Hints& hints) {
  if (problem.coupling.is_claim()) return {};
  if (hints.laws.empty()) return CouplingGuesser(problem).guess();
  const Pair<lang::Program> programs = with_laws(problem.coupling.programs, hints);
  lang::Coupling direct = problem.coupling;
  direct.programs = {&programs.left, &programs.right};
  return CouplingGuesser(problem.about(direct)).guess();
}

}  // namespace couplet::search
