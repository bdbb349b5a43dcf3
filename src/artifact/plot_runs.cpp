// Coupled runs, as two paths that meet.
#include <cmath>

#include <fmt/core.h>

#include "couplet/artifact/plot.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

#include "panels.hpp"

namespace couplet::artifact {
namespace {

using exact::Value;
using lang::Kind;
using lang::Side;

double as_double(const exact::Rational& number) {
  const exact::Rational largest = 1e300;
  return std::clamp<exact::Rational>(number, -largest, largest).get_d();
}

double if_finite(double number) { return std::isinf(number) ? NAN : number; }

/// How many cells, parts or items of two values differ.
std::size_t differences(const Value& a, const Value& b, const lang::Type& type) {
  std::size_t count = 0;
  if (type.is(Kind::Array)) {
    std::set<Value> cells;
    for (const Value* each : {&a, &b}) {
      for (std::size_t i = 1; i < each->items().size(); i += 2) cells.insert(each->items()[i]);
    }
    for (const Value& cell : cells) count += a.select(cell) == b.select(cell) ? 0 : 1;
  }
  for (std::size_t i = 0; type.is(Kind::Tuple) && i < type.parts().size(); ++i)
    count += differences(a.items()[i], b.items()[i], type.parts()[i]);
  for (lang::Pair<Value> rest = {a, b}; type.is(Kind::List) && rest.left != rest.right;) {
    count += rest.left.is_small() || rest.right.is_small() || rest.left.items()[0] != rest.right.items()[0] ? 1 : 0;
    for (const Side side : lang::both_sides)
      rest[side] = rest[side].is_small() ? Value() : Value(rest[side].items()[1]);
  }
  return std::max<std::size_t>(count, a == b ? 0 : 1);
}

class RunPlotter {
 public:
  explicit RunPlotter(const check::Trace& trace) : trace_(trace), followed_(trace.followed) {
    const auto is_scalar = [](const lang::Term& each) { return !each || each.type().parts().empty(); };
    shows_gap_ = !is_scalar(followed_.left) || !is_scalar(followed_.right);
    if (shows_gap_ && (!followed_.right || followed_.left.type() != followed_.right.type()))
      throw InputError(trace.coupling->span, "usage", "what is followed is not a number, so it has no path to draw",
                       {"choose a number with `--show`"});
  }

  [[nodiscard]] Panel paths() const {
    Panel panel = {title(), "round", shows_gap_ ? "places that differ" : "value"};
    panel.slots = slots();
    for (const check::CoupledRun& run : trace_.runs) {
      const bool is_first = &run == trace_.runs.data();
      const lang::Pair<Series>& series = (is_first ? panel.series : panel.behind.emplace_back()) = series_of(run);
      const auto mark = [&](std::size_t slot, const std::string& label, bool is_fault) {
        const double value = series.left.values[slot];
        panel.marks.push_back({slot, std::isnan(value) ? 0 : value, is_first ? label : "", is_fault});
      };
      if (run.met)
        mark(*run.met,
             run.moments[*run.met].is_end ? "they meet at the end"
                                          : fmt::format("they meet in round {}", run.moments[*run.met].round),
             false);
      if (run.broken) mark(run.moments.size() - 1, fmt::format("line {} fails here", run.broken->span.line), true);
    }
    return panel;
  }

  [[nodiscard]] Panel potential(const std::vector<exact::Rational>& means, const exact::Rational& bound) const {
    Panel panel = {"the potential", "round", "mean"};
    panel.slots = slots();
    panel.series = {{fmt::format("mean over {} runs", trace_.runs.size()), mapped(means, as_double)},
                    {trace_.is_lower_bound ? "lower bound" : "bound", std::vector(means.size(), as_double(bound))}};
    return panel;
  }

  [[nodiscard]] Panel costs() const {
    Panel panel = {"the cost", "round", "cost"};
    panel.slots = slots();
    for (const check::CoupledRun& run : trace_.runs) {
      lang::Pair<Series>& series = &run == trace_.runs.data() ? panel.series : panel.behind.emplace_back();
      series.left.name = "cost";
      series.right.name = "what the claim allows";
      for (const check::Moment& moment : run.moments) {
        series.left.values.push_back(if_finite(moment.cost.value_or(0)));
        if (run.account) series.right.values.push_back(if_finite(run.account->allowed));
      }
    }
    return panel;
  }

 private:
  [[nodiscard]] std::string title() const {
    const std::size_t runs = trace_.runs.size();
    return fmt::format(
        "{}: {}", trace_.coupling->name,
        runs == 1 ? fmt::format("the run with seed {}", trace_.runs[0].seed) : fmt::format("{} runs", runs));
  }

  [[nodiscard]] std::vector<std::string> slots() const {
    const auto length = [](const check::CoupledRun& each) { return each.moments.size(); };
    return mapped(std::ranges::max_element(trace_.runs, {}, length)->moments,
                  [](const check::Moment& each) { return each.is_end ? "end" : std::to_string(each.round); });
  }

  [[nodiscard]] lang::Pair<Series> series_of(const check::CoupledRun& run) const {
    const auto name = [&](Side side) {
      return followed_[side] ? as_written(*trace_.coupling, to_string(followed_[side])) : "";
    };
    lang::Pair<Series> series = {{name(Side::Left)}, {name(Side::Right)}};
    if (shows_gap_) series = {{fmt::format("between {} and {}", name(Side::Left), name(Side::Right))}, {}};
    for (const check::Moment& moment : run.moments) {
      const auto& [left, right] = moment.followed;
      if (shows_gap_) {
        series.left.values.push_back(
            left && right ? static_cast<double>(differences(*left, *right, followed_.left.type())) : NAN);
        continue;
      }
      series.left.values.push_back(left ? as_double(left->number()) : NAN);
      series.right.values.push_back(right ? as_double(right->number()) : NAN);
    }
    return series;
  }

  const check::Trace& trace_;
  const lang::Pair<lang::Term>& followed_;
  /// Arrays, lists and tuples have no height, so the gap between the two is drawn.
  bool shows_gap_;
};

}  // namespace

std::string plot_svg(const check::Trace& trace) {
  const RunPlotter plotter(trace);
  std::vector<Panel> panels = {plotter.paths()};
  if (const auto means = trace.mean_potentials(); trace.runs.size() > 1 && trace.bound && !means.empty())
    panels.push_back(plotter.potential(means, *trace.bound));
  if (trace.runs.at(0).moments.at(0).cost) panels.push_back(plotter.costs());
  return drawn(panels);
}

}  // namespace couplet::artifact
