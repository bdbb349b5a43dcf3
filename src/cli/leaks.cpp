#include "leaks.hpp"

#include <fmt/core.h>

#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

namespace couplet::cli {
namespace {

using exact::Leak;
using exact::Rounding;

std::string factor_text(const Leak::Factor& factor) {
  return factor.is_infinite ? "infinite" : bound_text(factor.value, Rounding::Down);
}

Json factor_as_json(const Leak::Factor& factor) { return factor.is_infinite ? "infinity" : factor.value.get_str(); }

}  // namespace

std::string range_text(const exact::Rational& chance, const exact::Rational& doubt) {
  return fmt::format("[{}, {}]", bound_text(chance, Rounding::Down), decimal_of(chance + doubt, Rounding::Up));
}

std::string least_eps_text(const Leak& leak) { return leak.least_eps ? factor_text(*leak.least_eps) : "any"; }

std::vector<std::string> leak_lines(const exact::Finding& finding, const Leak& leak,
                                    const lang::Coupling& coupling) {
  const lang::conclude::Ratio& ratio = *coupling.ratio();
  std::vector<std::string> lines;
  if (!finding.explanation.empty()) lines.push_back(finding.explanation);
  if (leak.output)
    lines.push_back(fmt::format("the largest ratio that is certain is {}, at {} = {}", factor_text(leak.largest),
                                as_written(coupling, to_string(ratio.subject.left)),
                                to_string(*leak.output, ratio.outcome.type())));
  const char* given = ratio.delta ? "with this delta, " : "";
  if (ratio.eps && !leak.least_eps) lines.push_back(fmt::format("{}this instance rules out no eps", given));
  if (leak.least_eps && leak.least_eps->is_infinite)
    lines.push_back(fmt::format("{}this instance allows no eps", given));
  if (leak.least_eps && !leak.least_eps->is_infinite)
    lines.push_back(fmt::format("{}this instance allows no eps below {}", given, least_eps_text(leak)));
  if (!finding.decided && leak.most_excess)
    lines.push_back("no chance exceeds its bound by more than " + decimal_of(*leak.most_excess, Rounding::Up));
  return lines;
}

Json leak_as_json(const Leak& leak, const lang::conclude::Ratio& ratio) {
  Json json = {{"largest_ratio", leak.output ? factor_as_json(leak.largest) : Json()},
               {"largest_at", leak.output ? Json(to_string(*leak.output, ratio.outcome.type())) : Json()}};
  if (ratio.eps) json["least_eps"] = leak.least_eps ? factor_as_json(*leak.least_eps) : Json();
  return json;
}

}  // namespace couplet::cli
