#include "couplet/artifact/plot.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

#include "panels.hpp"

namespace couplet::artifact {
namespace {

/// The outskirts of a window are too low to see, and would leave no room for the rest.
exact::Masses visible_in(const exact::Comparison& comparison) {
  constexpr int faintest = 1000;
  exact::Masses heights = comparison.masses.left;
  for (const auto& [value, mass] : comparison.masses.right) heights[value] = std::max(heights[value], mass);
  lang::Rational highest = 0;
  for (const auto& entry : heights) highest = std::max(highest, entry.second);
  std::erase_if(heights, [&](const auto& entry) { return entry.second * faintest < highest; });
  return heights;
}

Panel distributions(const lang::Coupling& coupling, const exact::Comparison& comparison, bool has_windows) {
  constexpr int widest_gapless = 1000;
  Panel panel = {coupling.name + ": exact distributions", "value", "probability", true};
  exact::Masses values = comparison.masses.left;
  values.insert(comparison.masses.right.begin(), comparison.masses.right.end());
  if (has_windows) values = visible_in(comparison);
  const auto whole = [&](lang::Side side) {
    return !comparison.subject[side] || comparison.subject[side].type().is(lang::Kind::Int);
  };
  if (whole(lang::Side::Left) && whole(lang::Side::Right) && !values.empty() &&
      values.rbegin()->first.number() - values.begin()->first.number() <= widest_gapless) {
    // Integers are drawn to scale.
    for (lang::Rational each = values.begin()->first.number(); each < values.rbegin()->first.number(); each += 1)
      values[exact::Value(each)];
  }
  for (const auto& entry : values) {
    const lang::Side owner = comparison.masses.right.contains(entry.first) ? lang::Side::Right : lang::Side::Left;
    panel.slots.push_back(to_string(entry.first, comparison.type(owner)));
    for (const lang::Side side : lang::both_sides) {
      const auto mass = comparison.masses[side].find(entry.first);
      panel.series[side].values.push_back(mass == comparison.masses[side].end() ? 0 : mass->second.get_d());
    }
  }
  for (const lang::Side side : lang::both_sides) {
    if (comparison.has(side)) panel.series[side].name = comparison.name(coupling, side);
    if (comparison.subject[side]) panel.series[side].name += " in " + coupling.programs[side]->name;
  }
  return panel;
}

/// What the two numbers of a finding are.
lang::Pair<Series> series_of(const lang::Conclusion& conclusion) {
  using namespace lang::conclude;
  using Two = lang::Pair<Series>;
  const auto chances = [](const Compared& it, const std::string& ending) {
    return Two{{"Pr[" + to_string(it.subject[it.first]) + ending},
               {"Pr[" + to_string(it.subject[opposite(it.first)]) + ending}};
  };
  return conclusion.match(
      [](const Compared&) {
        return Two{{"total variation distance"}, {"bound"}};
      },
      [&](const Dominance& it) { return chances(it, " >= a], at the tightest a"); },
      [&](const Probability& it) { return chances(it, "]"); },
      [](const MeanGap&) {
        return Two{{"gap between the means"}, {"bound"}};
      },
      [](const Arithmetic& it) {
        const std::vector<lang::Limit> limits = it.limits();
        return limits.empty() ? Two{{"left side"}, {"right side"}}
                              : Two{{replaced(limits[0].quantity.name.name(), "{1}", "")}, {"bound"}};
      },
      [](const Independence&) {
        return Two{{"joint chance, at the values furthest off"}, {"product"}};
      },
      [](const Law&) {
        return Two{{"chance, at the value furthest off"}, {"its mass"}};
      },
      [](const Nearness&) {
        return Two{{"total variation distance"}, {"bound"}};
      },
      [](const Ratio&) {
        return Two{{"chance on the left, of the worst outputs"}, {"what the right one allows"}};
      },
      [](const Termination&) {
        return Two{{"chance of ending"}, {"1"}};
      },
      [](const PartOfPath&) {
        return Two{{"mean"}, {"bound"}};
      });
}

Panel sweep(const check::EvalResult& result, std::size_t index) {
  const lang::Conclusion& conclusion = result.coupling->conclusions[index];
  const auto* numbers = conclusion.as<lang::conclude::Arithmetic>();
  const bool chances = numbers != nullptr ? std::ranges::all_of(numbers->quantities, &lang::Quantity::is_chance)
                                          : !conclusion.is<lang::conclude::MeanGap>();
  Panel panel = {to_string(conclusion), result.swept, chances ? "probability" : "value"};
  panel.series = series_of(conclusion);
  for (const check::EvalPoint& point : result.points) {
    panel.slots.push_back(std::to_string(point.at));
    const exact::Finding& finding = point.evaluation.findings[index];
    // A power can be past what a double holds.
    const lang::Rational largest = 1e300;
    panel.series.left.values.push_back(std::clamp<lang::Rational>(finding.left, -largest, largest).get_d());
    panel.series.right.values.push_back(std::clamp<lang::Rational>(finding.right, -largest, largest).get_d());
  }
  return panel;
}

}  // namespace

std::string plot_svg(const check::EvalResult& result) {
  std::vector<Panel> panels;
  if (result.swept.empty()) {
    for (const exact::Comparison& comparison : result.points[0].evaluation.comparisons)
      panels.push_back(distributions(*result.coupling, comparison, result.points[0].evaluation.has_windows));
  } else {
    for (std::size_t i = 0; i < result.coupling->conclusions.size(); ++i) panels.push_back(sweep(result, i));
  }
  if (panels.empty())
    throw InputError(result.coupling->span, "usage",
                     "a plot of a sweep shows conclusions, and this coupling has no `conclude`");
  return drawn(panels);
}

}  // namespace couplet::artifact
