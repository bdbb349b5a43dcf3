// Coupled runs, as a table and as JSON.
#include <cmath>

#include <fmt/core.h>

#include "couplet/artifact/plot.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

#include "commands.hpp"

namespace couplet::cli {
namespace {

using check::CoupledRun;
using check::Moment;
using check::Trace;
using lang::Side;
using Cells = std::vector<std::string>;

std::string in_a_cell(const check::Shown& values) {
  constexpr std::size_t longest = 32;
  constexpr std::size_t most = 12;
  Cells parts = mapped(slice(values, 0, std::min(values.size(), most)), [](const auto& each) {
    return each.first + " = " +
           (each.second.size() <= longest ? each.second : valid_utf8(each.second.substr(0, longest - 3)) + "...");
  });
  if (values.size() > most) parts.emplace_back("...");
  return join(parts, ", ");
}

std::string followed_at(const Trace& trace, const Moment& moment, Side side) {
  const std::optional<exact::Value>& value = moment.followed[side];
  return value ? to_string(*value, trace.followed[side].type()) : "";
}

std::string name_of(const Trace& trace, Side side) {
  return as_written(*trace.coupling, to_string(trace.followed[side]));
}

void print_table(const std::vector<Cells>& rows, Output& output) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const Cells& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:<{}}  ", row[i], widths[i]);
    output.line(std::string(trimmed(line)));
  }
}

std::string cost_text(double cost) {
  return std::isinf(cost) ? (cost > 0 ? "infinite" : "none") : fmt::format("{:.4g}", cost);
}

/// JSON has no infinity.
Json cost_as_json(double cost) { return std::isinf(cost) ? Json() : Json(cost); }

void print_account(const check::Account& account, Output& output) {
  if (account.is_by_laws)
    output.line(
        "the proof compares the two laws, so only the left program is run, and the cost is that of its output");
  output.line(fmt::format(
      "the left output is {}, and the cost is {}; {}", account.output, cost_text(account.cost),
      account.is_left_out ? "`delta` pays for this run" : "the claim allows " + cost_text(account.allowed)));
}

void print_costs(const Trace& trace, Output& output) {
  std::optional<double> highest;
  std::size_t ended = 0;
  std::size_t left_out = 0;
  for (const CoupledRun& run : trace.runs) {
    if (!run.account) continue;
    ++ended;
    left_out += run.account->is_left_out ? 1 : 0;
    if (!run.account->is_left_out) highest = std::max(highest.value_or(run.account->cost), run.account->cost);
  }
  if (highest)
    output.line(
        fmt::format("\nthe highest cost in {} is {}", counted(ended - left_out, "run"), cost_text(*highest)));
  if (left_out > 0) output.line(fmt::format("`delta` pays for {} of the {} runs", left_out, trace.runs.size()));
}

void print_run(const Trace& trace, const CoupledRun& run, bool shows_followed, Output& output) {
  const bool is_claim = trace.coupling->is_claim();
  const bool is_alone = is_claim || (run.account && run.account->is_by_laws);
  const bool has_cost = run.moments.at(0).cost.has_value();
  const auto sides = is_alone ? std::vector{Side::Left} : std::vector{Side::Left, Side::Right};
  const auto shown = filtered(sides, [&](Side side) { return shows_followed && trace.followed[side]; });
  std::vector<Cells> rows = {is_alone ? Cells{"round", "draws", "state"}
                                      : Cells{"round", "left draws", "left state", "right draws", "right state"}};
  for (const Side side : shown) rows[0].push_back(name_of(trace, side));
  if (has_cost) rows[0].emplace_back("cost");
  rows[0].emplace_back();
  for (std::size_t i = 0; i < run.moments.size(); ++i) {
    const Moment& moment = run.moments[i];
    Cells& row = rows.emplace_back(Cells{moment.is_end ? "end" : std::to_string(moment.round)});
    for (const Side side : sides) append(row, {in_a_cell(moment.draws[side]), in_a_cell(moment.states[side])});
    for (const Side side : shown) row.push_back(followed_at(trace, moment, side));
    if (has_cost) row.push_back(cost_text(moment.cost.value_or(0)));
    row.push_back(run.broken && i + 1 == run.moments.size() ? output.paint("<- broken", Colour::Red)
                  : run.met == i && !has_cost               ? output.paint("<- they meet", Colour::Green)
                                                            : "");
  }
  output.line(fmt::format("{}, with seed {}", trace.coupling->name, run.seed));
  print_table(rows, output);
  if (run.account) print_account(*run.account, output);
  if (run.is_cut_off) output.line("the run was cut off; `--rounds` allows more");
}

void print_summary(const Trace& trace, Output& output) {
  if (trace.coupling->ratio() != nullptr) return print_costs(trace, output);
  if (trace.followed.right) {
    const auto met = std::ranges::count_if(trace.runs, [](const CoupledRun& each) { return each.met.has_value(); });
    output.line(fmt::format("\n{} and {} met in {} of {} runs", name_of(trace, Side::Left),
                            name_of(trace, Side::Right), met, trace.runs.size()));
  }
  const std::vector<exact::Rational> means = trace.mean_potentials();
  if (!trace.bound || means.empty()) return;
  std::vector<Cells> rows = {{"round", "mean potential", trace.is_lower_bound ? "lower bound" : "bound"}};
  for (const exact::Rational& each : means)
    rows.push_back({std::to_string(rows.size() - 1), fmt::format("{:.4g}", each.get_d()),
                    fmt::format("{:.4g}", trace.bound->get_d())});
  output.line("");
  print_table(rows, output);
}

Json run_as_json(const Trace& trace, const CoupledRun& run) {
  const auto rounds = mapped(run.moments, [&](const Moment& moment) {
    Json json = {{"round", moment.round}, {"end", moment.is_end}};
    for (const Side side : lang::both_sides) {
      if (side == Side::Right && trace.coupling->is_claim()) break;
      Json& own = json[name_of(side)] = {{"draws", Json::array()}, {"state", Json::object()}};
      for (const auto& [name, value] : moment.draws[side])
        own["draws"].push_back({{"name", name}, {"value", value}});
      for (const auto& [name, value] : moment.states[side]) own["state"][name] = value;
      if (moment.followed[side]) own["followed"] = followed_at(trace, moment, side);
    }
    if (moment.potential) json["potential"] = moment.potential->get_str();
    if (moment.cost) json["cost"] = cost_as_json(*moment.cost);
    return json;
  });
  Json whole = {
      {"seed", run.seed},
      {"met", run.met ? Json(run.moments[*run.met].round) : Json()},
      {"broken", run.broken ? Json{{"round", run.moments.back().round}, {"line", run.broken->span.line}} : Json()},
      {"cut_off", run.is_cut_off},
      {"rounds", rounds}};
  if (const std::optional<check::Account>& account = run.account)
    whole.update({{"output", account->output},
                  {"cost", cost_as_json(account->cost)},
                  {"allowed", cost_as_json(account->allowed)},
                  {"left_out", account->is_left_out}});
  return whole;
}

void add_fields(const Trace& trace, Output& output) {
  output.field("coupling") = trace.coupling->name;
  output.field("verdict") = check::name_of(trace.verdict);
  output.field("runs") = mapped(trace.runs, [&](const CoupledRun& each) { return run_as_json(trace, each); });
  if (!trace.bound) return;
  output.field("bound") = trace.bound->get_str();
  output.field("mean_potential") =
      mapped(trace.mean_potentials(), [](const exact::Rational& each) { return each.get_str(); });
}

}  // namespace

int trace_command(const Arguments& arguments, Output& output) {
  output.field("runs") = Json::array();
  return on_one_spec(arguments, output, [&](check::Report& report) {
    const Trace trace = check::trace(report, arguments.eval, arguments.trace);
    if (!report.spec) return 2;
    const CoupledRun& first = trace.runs.at(0);
    if (output.is_json()) add_fields(trace, output);
    print_run(trace, first, !arguments.trace.show.empty(), output);
    if (trace.runs.size() > 1) print_summary(trace, output);
    if (first.broken) report.diagnostics.push_back(*first.broken);
    if (trace.verdict != check::Verdict::Proved) {
      report.diagnostics.push_back(
          {trace.coupling->span,
           "unproved",
           first.broken
               ? "this proof is not accepted; `couplet check` says all that it lacks"
               : fmt::format("this proof is not accepted, though none of {} broke it; `couplet check` says why",
                             counted(trace.tried, "run")),
           {trace.coupling->is_claim()
                ? "a run cannot show that a potential or a bound is wrong"
                : "a run cannot show that a bound is wrong, or that a side lacks its program's own distribution"},
           Severity::Note});
    }
    if (!arguments.plot.empty()) {
      artifact::write_plot(artifact::plot_svg(trace), arguments.plot);
      output.line("wrote " + arguments.plot);
    }
    return first.broken ? 1 : 0;
  });
}

}  // namespace couplet::cli
