#include "ratios.hpp"

#include <fmt/core.h>

#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "interval.hpp"
#include "numbers.hpp"

namespace couplet::exact {
namespace {

using lang::Op;
using lang::Pair;
using lang::Side;

struct Bounds {
  Rational low = 0;
  Rational high = 0;
};

Bounds bounds_on(const Value& number) {
  const auto [low, high] = number.ends();
  if (!low || !high) throw Open();
  return {*low, *high};
}

/// Rounded down.
Rational logarithm_of(const Rational& positive) {
  return positive == 1 ? Rational(0) : bounds_on(on_intervals(Op::Ln, Value(positive), {})).low;
}

/// Some outputs, the chance of them that was seen on each side, and their weight.
struct Outputs {
  Values values = {};
  Pair<Rational> seen = {};
  Bounds weight = {};

  void add(const Outputs& more) {
    append(values, more.values);
    seen = {seen.left + more.seen.left, seen.right + more.seen.right};
  }
};

/// As a range, if they are several integers in a row.
std::string outputs_text(const Term& subject, Values values) {
  std::ranges::sort(values, std::less<>());
  const bool is_range = values.size() > 2 && subject.type().is(lang::Kind::Int) &&
                        values.back().number() - values[0].number() + 1 == values.size();
  if (!is_range) return event_text(subject, values);
  return fmt::format("{} <= {} <= {}", values[0].number().get_str(), to_string(subject),
                     values.back().number().get_str());
}

class RatioJudge {
 public:
  RatioJudge(const lang::conclude::Ratio& goal, const Pair<Masses>& masses, const Pair<Rational>& missing,
             const Instance& instance, Evaluator& evaluator)
      : goal_(goal), missing_(missing) {
    const Term weight = substitute(goal.weight, instance.inputs);
    if (!mentions(weight, goal.outcome)) constant_ = bounds_on(evaluator.closed(weight));
    if (goal.delta) delta_ = bounds_on(evaluator.closed(substitute(goal.delta, instance.inputs)));
    const std::optional<Values> listed = all_values(goal.outcome.type());
    has_all_ = listed.has_value();
    Masses all = masses.left;
    all.insert(masses.right.begin(), masses.right.end());
    for (const Value& value : listed.value_or(Values())) all[value];
    const Layout layout = layout_of({goal.outcome});
    for (const auto& entry : all) {
      constexpr std::size_t steps_an_output = 40;
      evaluator.spend(steps_an_output);
      const Value& value = entry.first;
      outputs_.push_back({{value},
                          {mass_of(masses.left, value), mass_of(masses.right, value)},
                          constant_ ? *constant_ : bounds_on(evaluator(weight, layout, {value}))});
    }
  }

  Finding judge(Leak& leak) const {
    add_largest(leak);
    return goal_.eps ? on_sets(leak) : on_each(leak);
  }

 private:
  /// The most and the least that the weight times the right chance can be.
  [[nodiscard]] Rational most_allowed(const Outputs& some) const {
    const bool may_gain = some.weight.high > 0 && !some.values.empty();
    return some.weight.high * (may_gain ? Rational(some.seen.right + missing_.right) : some.seen.right) +
           delta_.high;
  }
  [[nodiscard]] Rational least_weighed(const Outputs& some) const {
    return some.weight.low * (some.weight.low < 0 ? Rational(some.seen.right + missing_.right) : some.seen.right);
  }
  [[nodiscard]] bool is_too_likely(const Outputs& some) const { return some.seen.left > most_allowed(some); }

  /// Returns whether `above / below` is larger.
  static bool raise(Leak::Factor& factor, const Rational& above, const Rational& below) {
    if (above <= 0 || factor.is_infinite || (below > 0 && above <= factor.value * below)) return false;
    factor = below > 0 ? Leak::Factor{above / below} : Leak::Factor{0, true};
    return true;
  }

  /// Many outputs often share the largest ratio but for rounding, and the likeliest of those says most.
  void add_largest(Leak& leak) const {
    const Rational nearly_all(999'999'999, 1'000'000'000);
    Leak::Factor largest;
    for (const Outputs& each : outputs_) raise(largest, each.seen.left, each.seen.right + missing_.right);
    Rational likeliest = 0;
    for (const Outputs& each : outputs_) {
      Leak::Factor own;
      raise(own, each.seen.left, each.seen.right + missing_.right);
      const bool is_near = largest.is_infinite ? own.is_infinite : own.value >= nearly_all * largest.value;
      if (!is_near || each.seen.left <= likeliest) continue;
      likeliest = each.seen.left;
      leak.largest = own;
      leak.output = each.values[0];
    }
  }

  /// The weight that some set certainly needs. The neediest is made of the outputs with the largest ratios.
  [[nodiscard]] Leak::Factor needed_weight() const {
    std::vector<std::pair<Rational, const Outputs*>> ranked;
    for (const Outputs& each : outputs_) {
      if (each.seen.left > 0) ranked.emplace_back(each.seen.right / each.seen.left, &each);
    }
    std::ranges::stable_sort(ranked, {}, [](const auto& each) -> const Rational& { return each.first; });
    Leak::Factor needed;
    Pair<Rational> total = {-delta_.high, missing_.right};
    for (const auto& entry : ranked) {
      for (const Side side : lang::both_sides) total[side] += entry.second->seen[side];
      raise(needed, total.left, total.right);
    }
    return needed;
  }

  void add_least_eps(Leak& leak, const Rational& weight) const {
    const Leak::Factor needed = needed_weight();
    if (needed.is_infinite) leak.least_eps = needed;
    if (needed.value == 0) return;
    const Rational eps = logarithm_of(needed.value);
    leak.least_eps = {eps};
    leak.strain =
        weight > 1 ? Rational(eps / logarithm_of(weight)).get_d() : Rational(needed.value / weight).get_d();
  }

  Finding on_sets(Leak& leak) const {
    const Bounds& weight = constant_.value();
    add_least_eps(leak, weight.high);
    std::vector<std::pair<Rational, const Outputs*>> surpluses;
    Rational excess = -delta_.low;
    // What is missing on the left does most harm at the output with least room, and one that was not seen has none.
    std::optional<Rational> least_room = has_all_ ? std::nullopt : std::optional<Rational>(0);
    for (const Outputs& each : outputs_) {
      const Rational surplus = each.seen.left - weight.high * each.seen.right;
      if (surplus > 0) surpluses.emplace_back(-surplus, &each);
      const Rational room = least_weighed(each) - each.seen.left;
      if (room < 0) excess -= room;
      least_room = std::min(least_room.value_or(room), room);
    }
    excess += std::max<Rational>(0, missing_.left - std::max<Rational>(0, least_room.value_or(0)));
    leak.most_excess = excess;

    // The fewest outputs that break the claim are the easiest to read.
    std::ranges::stable_sort(surpluses, {}, [](const auto& each) -> const Rational& { return each.first; });
    Outputs worst = {.weight = weight};
    for (auto each = surpluses.begin(); each != surpluses.end() && !is_too_likely(worst); ++each)
      worst.add(*each->second);
    if (!is_too_likely(worst) && !goal_.delta && leak.output)
      worst = *std::ranges::find(outputs_, Values{*leak.output}, &Outputs::values);
    return finding_at(worst, excess <= 0);
  }

  Finding on_each(Leak& leak) const {
    const Outputs* worst = nullptr;
    Leak::Factor strain;
    Rational excess = 0;
    for (const Outputs& each : outputs_) {
      excess = std::max<Rational>(excess, each.seen.left + missing_.left - least_weighed(each));
      const bool is_tighter = raise(strain, each.seen.left, std::max<Rational>(0, most_allowed(each)));
      if (worst != nullptr && is_too_likely(*worst)) {
        if (each.seen.left - most_allowed(each) > worst->seen.left - most_allowed(*worst)) worst = &each;
      } else if (worst == nullptr || is_tighter || is_too_likely(each)) {
        worst = &each;
      }
    }
    leak.strain = std::min<Rational>(strain.value, 2).get_d();
    // An output that was seen on neither side may have all that is missing, and a weight of any sign.
    if (has_all_ || missing_.right == 0 || (constant_ && constant_->low >= 0))
      leak.most_excess = has_all_ ? excess : std::max(excess, missing_.left);
    return finding_at(worst != nullptr ? *worst : Outputs(), leak.most_excess && *leak.most_excess <= 0);
  }

  /// A fraction would say little if it had the missing mass in it.
  [[nodiscard]] std::string upper_text(const Rational& number) const {
    return (missing_.right == 0 ? bound_text : decimal_of)(number, Rounding::Up);
  }

  [[nodiscard]] std::string chance_text(const Outputs& some, Side side, Rounding rounding) const {
    const bool is_up = rounding == Rounding::Up;
    const Rational chance = is_up ? Rational(some.seen[side] + missing_[side]) : some.seen[side];
    const std::string text = is_up ? upper_text(chance) : bound_text(chance, rounding);
    const bool is_exact = missing_[side] == 0 && text == chance.get_str();
    const char* bounding = is_up ? "<=" : ">=";
    return fmt::format("Pr[{}] {} {}", outputs_text(goal_.subject[side], some.values), is_exact ? "=" : bounding,
                       text);
  }

  [[nodiscard]] Finding finding_at(const Outputs& some, bool is_certain) const {
    const Rational allowed = most_allowed(some);
    Finding finding = {nullptr, !is_too_likely(some), some.seen.left, allowed, {}, is_certain};
    if (some.values.empty()) {
      if (!finding.holds)
        finding.explanation = "`delta` is negative, so even the empty set of outputs is too likely";
      return finding;
    }
    const bool is_negative = some.weight.high < 0;
    finding.explanation = fmt::format(
        "{} {} {}{}, which allows at most {} on the left", chance_text(some, Side::Left, Rounding::Down),
        finding.holds ? "and" : "but", chance_text(some, Side::Right, is_negative ? Rounding::Down : Rounding::Up),
        constant_ && !is_negative ? "" : " with the weight " + bound_text(some.weight.high, Rounding::Up),
        upper_text(allowed));
    return finding;
  }

  const lang::conclude::Ratio& goal_;
  const Pair<Rational>& missing_;
  /// The weight, unless it reads the output.
  std::optional<Bounds> constant_;
  Bounds delta_;
  /// One value each.
  std::vector<Outputs> outputs_;
  /// Whether those are all the values of their type.
  bool has_all_ = false;
};

}  // namespace

Finding judge_ratio(const lang::conclude::Ratio& goal, const Pair<Masses>& masses, const Pair<Rational>& missing,
                    const Instance& instance, Evaluator& evaluator, Leak& leak) {
  return RatioJudge(goal, masses, missing, instance, evaluator).judge(leak);
}

long window_for(const lang::conclude::Ratio& goal, const Instance& instance, const Limits& limits) try {
  if (mentions(goal.weight, goal.outcome)) return limits.window;
  const Value weight = Evaluator(instance, limits.budget, nullptr).closed(substitute(goal.weight, instance.inputs));
  return limits.window + 3 * magnitude_of(weight.nearly()) / 2;
} catch (const GaveUp&) {
  return limits.window;
}

}  // namespace couplet::exact
