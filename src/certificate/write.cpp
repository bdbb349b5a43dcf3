#include <fmt/core.h>

#include "couplet/certificate/certificate.hpp"
#include "couplet/lang/print.hpp"
#include "couplet/support/json.hpp"

namespace couplet::certificate {
namespace {

using kernel::Rule;
using lang::Term;

std::string place(const Span& span) {
  return fmt::format("{}:{}-{}:{}", span.line, span.column, span.end_line, span.end_column);
}
Json typed(const Term& term) { return {{"term", to_string(term)}, {"type", to_string(term.type())}}; }

Json typed(const lang::Lambda& lambda) {
  const lang::Lambda named = printable(lambda);
  return {{"of", typed(named.parameter)}, {"is", typed(named.body)}};
}

void add_steps(const kernel::Derivation& derivation, Json& steps) {
  const kernel::Step& step = derivation.step;
  const Rule rule = step.rule;
  Json json = {{"rule", name_of(rule)}, {"at", place(step.span)}};
  if (rule == Rule::IfOneSide || rule == Rule::WhileOneSide || rule == Rule::SampleOneSide || rule == Rule::Swap ||
      rule == Rule::Split) {
    json["side"] = number_of(step.side);
  }
  if (rule == Rule::Assign || rule == Rule::Sequence || rule == Rule::Sample)
    json["counts"] = {step.counts.left, step.counts.right};
  if (rule == Rule::Swap || rule == Rule::Split) json["from"] = step.from;
  if (rule == Rule::Swap) json["to"] = step.to;
  if (step.term) json["value"] = typed(step.term);
  if (step.ghost) json["ghost"] = typed(step.ghost);
  if (step.map.body) json["map"] = typed(step.map);
  if (step.inverse.body) json["inverse"] = typed(step.inverse);
  for (const kernel::Formula& formula : step.formulas) {
    json["formulas"].push_back(
        {{formula.role == kernel::Role::Invariant ? "invariant" : "fact", to_string(formula.term)},
         {"at", place(formula.span)}});
  }
  for (const lang::Row& row : step.rows)
    json["rows"].push_back({{"pair", typed(row.value)}, {"weight", to_string(row.weight)}});
  steps.push_back(std::move(json));
  for (const kernel::Derivation& premise : derivation.premises) add_steps(premise, steps);
}

}  // namespace

std::string to_json(const Certificate& certificate) {
  Json json = {{"format", "couplet-certificate"},
               {"version", format_version},
               {"spec_sha256", certificate.spec_sha256},
               {"detailed", certificate.detailed},
               {"couplings", Json::object()}};
  for (const auto& [name, derivation] : certificate.derivations) add_steps(derivation, json["couplings"][name]);
  return dump(json, 1);
}

}  // namespace couplet::certificate
