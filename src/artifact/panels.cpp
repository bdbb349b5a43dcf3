#include "panels.hpp"

#include <cmath>

#include <fmt/core.h>

#include "couplet/artifact/plot.hpp"
#include "couplet/support/limits.hpp"
#include "couplet/support/templates.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

// The plotting area of one panel in templates/plot.svg.
constexpr double left_edge = 70;
constexpr double plot_width = 620;
constexpr double base_line = 300;
constexpr double plot_height = 230;
constexpr int panel_height = 360;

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
  bool is_whole = !panel.bars;
  for (const lang::Pair<Series>& each : joined({panel.series}, panel.behind)) {
    for (const double value : joined(each.left.values, each.right.values)) {
      highest = std::fmax(highest, value);
      lowest = std::fmin(lowest, value);
      is_whole = is_whole && (std::isnan(value) || value == std::floor(value));
    }
  }
  const double step = round_step(std::max(is_whole ? 1.0 : 0.0, (highest - lowest) / 5));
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
  const auto points_of = [&](const Series& each, lang::Side side) {
    const double bar = std::min(0.42 * slot_width, 40.0);
    std::vector<Fields> points;
    for (std::size_t slot = 0; slot < each.values.size(); ++slot) {
      if (std::isnan(each.values[slot])) continue;
      points.push_back({{"x", number(x(slot) - (panel.bars && side == lang::Side::Left ? bar : 0))},
                        {"y", number(y(each.values[slot]))},
                        {"width", number(bar)},
                        {"height", number(base_line - y(each.values[slot]))}});
    }
    return points;
  };
  std::vector<Fields> series;
  std::vector<Fields> behind;
  for (const lang::Side side : lang::both_sides) {
    if (panel.series[side].name.empty()) continue;
    series.push_back({{"class", std::string(name_of(side))},
                      {"name", escape_markup(panel.series[side].name)},
                      {"marks", points_of(panel.series[side], side)},
                      {"legend_x", number(left_edge + (side == lang::Side::Left ? 0 : plot_width / 2))}});
    for (const lang::Pair<Series>& each : panel.behind)
      behind.push_back({{"class", std::string(name_of(side))}, {"marks", points_of(each[side], side)}});
  }
  const auto rings = mapped(panel.marks, [&](const Mark& each) {
    const bool is_late = x(each.slot) > left_edge + plot_width / 2;
    return Fields{{"x", number(x(each.slot))},
                  {"y", number(y(each.value))},
                  {"label", escape_markup(each.label)},
                  // The legend stands just above the plot.
                  {"lift", std::string(y(each.value) < base_line - 0.9 * plot_height ? "24" : "-14")},
                  {"is_named", !each.label.empty()},
                  {"anchor", std::string(is_late ? "end" : "start")},
                  {"class", std::string(each.is_fault ? "fault" : "met")}};
  });
  return {{"top", std::to_string(index * panel_height)},
          {"title", escape_markup(panel.title)},
          {"x_label", escape_markup(panel.x_label)},
          {"y_label", escape_markup(panel.y_label)},
          {"bars", panel.bars},
          {"x_ticks", x_ticks},
          {"y_ticks", y_ticks},
          {"series", series},
          {"behind", behind},
          {"rings", rings}};
}

}  // namespace

std::string drawn(const std::vector<Panel>& panels) {
  std::size_t index = 0;
  return fill_template("plot.svg",
                       {{"height", std::to_string(panels.size() * panel_height)},
                        {"panels", mapped(panels, [&](const Panel& each) { return draw(each, index++); })}});
}

void write_plot(const std::string& svg, const fs::path& path) {
  if (std::error_code ignored; fs::exists(path, ignored)) {
    const std::string old = fs::is_regular_file(path) ? read_file(path, limits::artifact_bytes) : "?";
    if (!old.empty() && old.find("<!-- Drawn by couplet. -->") == std::string::npos) {
      throw file_error(path.string(), "overwrite",
                       "this is not a plot that couplet drew, so it is left alone; choose another name");
    }
  }
  write_atomically(path, svg);
}

}  // namespace couplet::artifact
