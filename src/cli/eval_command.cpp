// Distributions and conclusions, as histograms, tables and JSON.
#include <cmath>

#include <fmt/core.h>

#include "couplet/artifact/plot.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "commands.hpp"
#include "leaks.hpp"

namespace couplet::cli {
namespace {

using exact::Rational;
using lang::Side;

/// A claim about one program compares a value with nothing.
std::vector<Side> sides_of(const exact::Comparison& comparison) {
  return comparison.has(Side::Right) ? std::vector{Side::Left, Side::Right} : std::vector{Side::Left};
}

/// Whether each chance is shown with the most that it can be.
bool shows_ranges(const exact::Evaluation& evaluation) { return evaluation.has_windows || evaluation.leak; }

/// The mass that may belong to any value of this side.
Rational doubt_in(const exact::Evaluation& evaluation, const exact::Comparison& comparison, Side side) {
  if (comparison.subject[side]) return evaluation.missing[side];
  Rational unlisted = 1;
  for (const auto& entry : comparison.masses[side]) unlisted -= entry.second;
  return unlisted;
}

Json to_json(const exact::Masses& masses, const lang::Type& type, const std::optional<Rational>& doubt = {}) {
  Json rows = Json::array();
  for (const auto& [value, mass] : masses) {
    rows.push_back({{"value", to_string(value, type)}, {"probability", mass.get_str()}});
    if (doubt) rows.back()["at_most"] = Rational(mass + *doubt).get_str();
  }
  return rows;
}

Json to_json(const check::EvalPoint& point, const lang::Coupling& coupling) {
  const exact::Evaluation& evaluation = point.evaluation;
  Json json = {
      {"conclusions", Json::array()},
      {"lifts", evaluation.lifts ? Json(*evaluation.lifts) : Json()},
      {"exact", evaluation.is_complete() && !evaluation.is_rounded},
      {"missing", {{"left", evaluation.missing.left.get_str()}, {"right", evaluation.missing.right.get_str()}}},
      {"endless", {{"left", evaluation.endless.left.get_str()}, {"right", evaluation.endless.right.get_str()}}},
      {"distributions", Json::array()}};
  for (const exact::Finding& finding : evaluation.findings) {
    json["conclusions"].push_back({{"line", finding.conclusion->span.line},
                                   {"holds", finding.holds},
                                   {"left", finding.left.get_str()},
                                   {"right", finding.right.get_str()}});
    if (!finding.decided) json["conclusions"].back()["undecided"] = true;
    if (evaluation.leak) json["conclusions"].back().update(leak_as_json(*evaluation.leak, *coupling.ratio()));
  }
  for (const exact::Comparison& comparison : evaluation.comparisons) {
    for (const Side side : sides_of(comparison)) {
      const auto doubt =
          shows_ranges(evaluation) ? std::optional(doubt_in(evaluation, comparison, side)) : std::nullopt;
      json["distributions"].push_back({{"side", number_of(side)},
                                       {"of", comparison.name(coupling, side)},
                                       {"masses", to_json(comparison.masses[side], comparison.type(side), doubt)}});
    }
  }
  if (const std::optional<exact::Mixing>& mixing = point.mixing) {
    const bool is_unique = mixing->closed_classes == 1;
    json["stationary"] = is_unique ? to_json(mixing->stationary, mixing->state.type()) : Json();
    json["period"] = is_unique ? Json(mixing->period) : Json();
    json["mixing"] = mixing->rounds ? Json(*mixing->rounds) : Json();
  }
  return json;
}

void print_histogram(const exact::Comparison& comparison, Side side, const Rational& highest, const Rational& doubt,
                     Output& output) {
  // Far out in a window, one row is much like the next.
  const std::size_t most_rows = doubt > 0 ? 15 : 40;
  constexpr double widest = 40;
  const exact::Masses& masses = comparison.masses[side];
  std::vector<Rational> sizes = mapped(masses, [](const auto& entry) { return entry.second; });
  std::ranges::sort(sizes, std::greater<>());
  std::vector<std::pair<std::string, Rational>> rows;
  Rational others = 0;
  std::size_t label_width = 0;
  for (const auto& [value, mass] : masses) {
    if (rows.size() < most_rows && (sizes.size() <= most_rows || mass >= sizes[most_rows - 1])) {
      label_width =
          std::max(label_width, rows.emplace_back(to_string(value, comparison.type(side)), mass).first.size());
    } else {
      others += mass;
    }
  }
  for (const auto& [label, mass] : rows) {
    std::string bar;
    for (long cell = std::lround(widest * Rational(mass / highest).get_d()); cell > 0; --cell) bar += "█";
    output.line(fmt::format("  {:>{}}  {:<{}} {}", label, label_width,
                            doubt > 0 ? range_text(mass, doubt) : readable(mass), doubt > 0 ? 26 : 15,
                            output.paint(bar, side == Side::Left ? Colour::Blue : Colour::Yellow)));
  }
  if (others > 0)
    output.line(fmt::format("  and {}, together {}", counted(masses.size() - rows.size(), "less likely value"),
                            readable(others)));
}

std::string verdict(const exact::Finding& finding, const Output& output) {
  if (!finding.decided) return output.paint("undecided", Colour::Yellow);
  return finding.holds ? output.paint("holds", Colour::Green) : output.paint("FALSE", Colour::Red);
}

std::string lifting(const exact::Evaluation& evaluation, const Output& output) {
  if (!evaluation.lifts) return "not tested: there are too many pairs of outcomes";
  if (!*evaluation.lifts) return output.paint("does not lift", Colour::Red);
  return evaluation.is_complete() ? output.paint("lifts", Colour::Green)
                                  : output.paint("is undecided", Colour::Yellow);
}

/// Numbers alone need no postcondition.
bool has_postcondition(const lang::Coupling& coupling) {
  return coupling.is_relational() || !coupling.ensures.empty();
}

bool is_distance(const lang::Conclusion& conclusion) {
  return conclusion.is<lang::conclude::Distance>() || conclusion.is<lang::conclude::DistanceBound>() ||
         conclusion.is<lang::conclude::Nearness>();
}

void print_mixing(const exact::Mixing& mixing, const std::string& nearness, Output& output) {
  const std::string states = counted(mixing.reached, "state");
  output.line("");
  if (mixing.closed_classes > 1) {
    output.line(
        fmt::format("there are several stationary distributions: the {} of {} hold {} sets that are never left",
                    states, to_string(mixing.state), mixing.closed_classes));
    return;
  }
  output.line("the stationary distribution of " + to_string(mixing.state));
  const auto likeliest =
      std::ranges::max_element(mixing.stationary, {}, [](const auto& each) { return each.second; });
  print_histogram({{mixing.state, {}}, {mixing.stationary, {}}}, Side::Left, likeliest->second, 0, output);
  output.line(mixing.rounds ? fmt::format("the chain is within {} of it after {}, from each of its {}", nearness,
                                          counted(*mixing.rounds, "round"), states)
                            : fmt::format("the chain has period {}, so it does not tend to it", mixing.period));
}

/// For a column of a sweep.
std::string in_brief(const exact::Mixing& mixing) {
  if (mixing.closed_classes > 1) return "several stationary distributions";
  return mixing.rounds ? counted(*mixing.rounds, "round") : fmt::format("period {}", mixing.period);
}

const char* why_missing(const exact::Evaluation& evaluation) {
  if (evaluation.has_windows) return "in the runs that were cut off";
  return evaluation.is_rounded ? "which was rounded or cut off" : "in a loop that was cut off";
}

std::string verdict_and_doubt(const exact::Finding& finding, const exact::Evaluation& evaluation,
                              const Output& output) {
  if (finding.decided) return verdict(finding, output);
  const bool is_close =
      evaluation.leak ? evaluation.is_complete() : evaluation.is_rounded && !evaluation.has_windows;
  return verdict(finding, output) +
         (is_close ? ", as the two sides are too close to tell apart" : ", as the missing mass could change it");
}

void print_point(const exact::Evaluation& evaluation, const lang::Coupling& coupling, Output& output) {
  for (const exact::Comparison& comparison : evaluation.comparisons) {
    Rational highest = 0;
    for (const Side side : lang::both_sides) {
      for (const auto& entry : comparison.masses[side]) highest = std::max(highest, entry.second);
    }
    for (const Side side : sides_of(comparison)) {
      output.line(comparison.name(coupling, side));
      print_histogram(comparison, side, highest,
                      shows_ranges(evaluation) ? doubt_in(evaluation, comparison, side) : Rational(0), output);
    }
    output.line("");
  }
  for (const Side side : lang::both_sides) {
    const std::string where = coupling.is_claim() ? "" : std::string(" on the ") + name_of(side);
    if (evaluation.missing[side] > 0)
      output.line(fmt::format("missing mass{}: {}, {}", where, readable(evaluation.missing[side]),
                              why_missing(evaluation)));
    if (evaluation.endless[side] > 0)
      output.line(fmt::format("chance of never ending{}: {}", where, readable(evaluation.endless[side])));
  }
  for (const exact::Finding& finding : evaluation.findings) {
    const lang::Conclusion& conclusion = *finding.conclusion;
    const bool distance = is_distance(conclusion);
    output.line(fmt::format("line {}: {}: {}", conclusion.span.line, to_string(conclusion),
                            verdict_and_doubt(finding, evaluation, output)));
    if (evaluation.leak) {
      for (const std::string& line : leak_lines(finding, *evaluation.leak, coupling)) output.line("  " + line);
      continue;
    }
    const bool in_words = !finding.holds || !finding.has_sides || conclusion.is<lang::conclude::Dominance>();
    if (in_words && finding.explanation.empty()) continue;
    output.line("  " + (in_words ? finding.explanation
                                 : fmt::format(fmt::runtime(distance ? "distance {}, bound {}" : "{} against {}"),
                                               readable(finding.left), readable(finding.right))));
  }
  if (!has_postcondition(coupling)) return;
  output.line("the postcondition " + lifting(evaluation, output));
  if (!evaluation.why_not.empty()) output.line("  " + evaluation.why_not);
}

void print_sweep(const check::EvalResult& result, Output& output) {
  std::string header = fmt::format("{:>6}", result.swept);
  for (const lang::Conclusion& conclusion : result.coupling->conclusions) {
    const bool distance = is_distance(conclusion) || conclusion.is<lang::conclude::Same>();
    output.line(fmt::format("line {}: {}", conclusion.span.line, to_string(conclusion)));
    header += fmt::format("  {:<15} {:<15} {:<7}", distance ? "distance" : "first", distance ? "bound" : "second",
                          fmt::format("line {}", conclusion.span.line));
  }
  const bool lifts = has_postcondition(*result.coupling);
  const bool has_eps = result.coupling->ratio() != nullptr && result.coupling->ratio()->eps;
  if (has_eps) header += "    least eps";
  output.line(header + (lifts ? "  postcondition" : "") + (result.points[0].mixing ? "  mixing" : ""));
  for (const check::EvalPoint& point : result.points) {
    std::string row = fmt::format("{:>6}", point.at);
    for (const exact::Finding& finding : point.evaluation.findings) {
      row += fmt::format("  {:<15} {:<15} {}  ", readable(finding.left), readable(finding.right),
                         verdict(finding, output));
    }
    if (has_eps) row += least_eps_text(point.evaluation.leak.value());
    output.line(row + (lifts ? "  " + lifting(point.evaluation, output) : "") +
                (point.mixing ? "  " + in_brief(*point.mixing) : ""));
  }
}

}  // namespace

int on_one_spec(const Arguments& arguments, Output& output, const std::function<int(check::Report&)>& command) {
  check::Report report = check::load(arguments.files.front(), arguments.eval.time_limit);
  const auto tell = [&](const Diagnostics& diagnostics) {
    for (Diagnostic each : diagnostics) {
      if (each.file.empty()) each.file = report.path_of(each.span);
      output.diagnostic(each, report.source_at(each.file));
    }
  };
  tell(std::exchange(report.diagnostics, {}));
  try {
    const int status = report.spec ? command(report) : 2;
    tell(report.diagnostics);
    return status;
  } catch (const InputError& error) {
    tell({error.diagnostic()});
    return 2;
  }
}

int eval_command(const Arguments& arguments, Output& output) {
  output.field("conclusions") = Json::array();
  return on_one_spec(arguments, output, [&](const check::Report& report) {
    const check::EvalResult result = check::evaluate(*report.spec, arguments.eval);
    if (output.is_json()) {
      output.field("coupling") = result.coupling->name;
      const Json last = to_json(result.points.back(), *result.coupling);
      for (const auto& field : last.items()) output.field(field.key()) = field.value();
      for (const check::EvalPoint& point : result.points) {
        if (result.swept.empty()) break;
        Json row = to_json(point, *result.coupling);
        row.erase("distributions");
        row.erase("stationary");
        row["value"] = point.at;
        output.field("sweep").push_back(row);
      }
    } else if (result.swept.empty()) {
      print_point(result.points[0].evaluation, *result.coupling, output);
      if (const auto& mixing = result.points[0].mixing) print_mixing(*mixing, arguments.eval.mixing, output);
    } else {
      print_sweep(result, output);
    }
    if (!arguments.plot.empty()) {
      artifact::write_plot(artifact::plot_svg(result), arguments.plot);
      output.line("wrote " + arguments.plot);
    }
    return std::ranges::all_of(result.points,
                               [&](const check::EvalPoint& point) { return point.holds(*result.coupling); })
               ? 0
               : 1;
  });
}

}  // namespace couplet::cli
