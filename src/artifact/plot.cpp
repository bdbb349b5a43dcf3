#include "couplet/artifact/plot.hpp"

#include <cmath>

#include <fmt/core.h>

#include "couplet/support/limits.hpp"
#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

// The plotting area of one panel in templates/plot.svg.
constexpr double left_edge = 70;
constexpr double plot_width = 620;
constexpr double base_line = 300;
constexpr double plot_height = 230;
constexpr int panel_height = 360;

struct Series {
  std::string name;
  std::vector<double> values = {};
};

/// Two series over the same slots.
struct Panel {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool bars = false;
  std::vector<std::string> slots = {};
  lang::Pair<Series> series = {};
};

std::string number(double value) { return fmt::format("{:.2f}", value); }

/// The smallest of 1, 2, 5, 10, 20 ... times a power of ten that is at least `least`.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

Fields draw(const Panel& panel, std::size_t index) {
  double highest = 1e-9;
  double lowest = 0;
  for (const double value : joined(panel.series.left.values, panel.series.right.values)) {
    highest = std::max(highest, value);
    lowest = std::min(lowest, value);
  }
  const double step = round_step((highest - lowest) / 5);
  const int first_tick = static_cast<int>(std::floor(lowest / step));
  const int ticks = std::max(first_tick + 1, static_cast<int>(std::ceil(highest / step - 1e-9)));
  const double slot_width = plot_width / static_cast<double>(std::max<std::size_t>(panel.slots.size(), 1));
  const auto x = [&](std::size_t slot) { return left_edge + (static_cast<double>(slot) + 0.5) * slot_width; };
  const auto y = [&](double value) {
    return base_line - (value / step - first_tick) / (ticks - first_tick) * plot_height;
  };

  std::vector<Fields> y_ticks;
  for (int tick = first_tick; tick <= ticks; ++tick)
    y_ticks.push_back({{"y", number(y(tick * step))}, {"text", fmt::format("{:.4g}", tick * step)}});
  std::size_t longest = 1;
  for (const std::string& slot : panel.slots) longest = std::max(longest, slot.size());
  const auto stride =
      static_cast<std::size_t>(round_step(std::max(1.0, (7.0 * static_cast<double>(longest) + 20) / slot_width)));
  const auto zero = static_cast<std::size_t>(std::ranges::find(panel.slots, "0") - panel.slots.begin());
  std::vector<Fields> x_ticks;
  for (std::size_t slot = zero < panel.slots.size() ? zero % stride : 0; slot < panel.slots.size();
       slot += stride) {
    x_ticks.push_back({{"x", number(x(slot))}, {"text", escape_markup(panel.slots[slot])}});
  }
  std::vector<Fields> series;
  for (const lang::Side side : lang::both_sides) {
    if (panel.series[side].name.empty()) continue;
    const std::vector<double>& values = panel.series[side].values;
    const double bar = std::min(0.42 * slot_width, 40.0);
    std::vector<Fields> marks;
    for (std::size_t slot = 0; slot < values.size(); ++slot) {
      const double start = x(slot) - (panel.bars && side == lang::Side::Left ? bar : 0);
      marks.push_back({{"x", number(start)},
                       {"y", number(y(values[slot]))},
                       {"width", number(bar)},
                       {"height", number(base_line - y(values[slot]))}});
    }
    series.push_back({{"class", std::string(name_of(side))},
                      {"name", escape_markup(panel.series[side].name)},
                      {"marks", marks},
                      {"legend_x", number(left_edge + (side == lang::Side::Left ? 0 : plot_width / 2))}});
  }
  return {{"top", std::to_string(index * panel_height)},
          {"title", escape_markup(panel.title)},
          {"x_label", escape_markup(panel.x_label)},
          {"y_label", panel.y_label},
          {"bars", panel.bars},
          {"x_ticks", x_ticks},
          {"y_ticks", y_ticks},
          {"series", series}};
}

Panel distributions(const lang::Coupling& coupling, const exact::Comparison& comparison) {
  constexpr int widest_gapless = 1000;
  Panel panel = {coupling.name + ": exact distributions", "value", "probability", true};
  exact::Masses values = comparison.masses.left;
  values.insert(comparison.masses.right.begin(), comparison.masses.right.end());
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
    panel.slots.push_back(to_string(entry.first, comparison.subject[owner].type()));
    for (const lang::Side side : lang::both_sides) {
      const auto mass = comparison.masses[side].find(entry.first);
      panel.series[side].values.push_back(mass == comparison.masses[side].end() ? 0 : mass->second.get_d());
    }
  }
  for (const lang::Side side : lang::both_sides) {
    if (!comparison.subject[side]) continue;
    panel.series[side].name = fmt::format("{} in {}", as_written(coupling, to_string(comparison.subject[side])),
                                          coupling.programs[side]->name);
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
  std::vector<Fields> panels;
  if (result.swept.empty()) {
    for (const exact::Comparison& comparison : result.points[0].evaluation.comparisons)
      panels.push_back(draw(distributions(*result.coupling, comparison), panels.size()));
  } else {
    for (std::size_t i = 0; i < result.coupling->conclusions.size(); ++i)
      panels.push_back(draw(sweep(result, i), i));
  }
  if (panels.empty())
    throw InputError(result.coupling->span, "usage",
                     "a plot of a sweep shows conclusions, and this coupling has no `conclude`");
  return fill_template("plot.svg", {{"height", std::to_string(panels.size() * panel_height)}, {"panels", panels}});
}

void write_plot(const check::EvalResult& result, const fs::path& path) {
  if (std::error_code ignored; fs::exists(path, ignored)) {
    const std::string old = fs::is_regular_file(path) ? read_file(path, limits::artifact_bytes) : "?";
    if (!old.empty() && old.find("<!-- Drawn by couplet. -->") == std::string::npos) {
      throw file_error(path.string(), "overwrite",
                       "this is not a plot that couplet drew, so it is left alone; choose another name");
    }
  }
  write_atomically(path, plot_svg(result));
}

}  // namespace couplet::artifact
