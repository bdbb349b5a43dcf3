#include <fmt/core.h>

#include "couplet/certificate/certificate.hpp"
#include "couplet/support/json.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "arguments.hpp"
#include "fields.hpp"

namespace couplet::certificate {
namespace {

using lang::Term;

std::string place(const Span& span) {
  return fmt::format("{}:{}-{}:{}", span.line, span.column, span.end_line, span.end_column) +
         (span.file == 0 ? "" : fmt::format("@{}", span.file));
}

struct FieldWriter {
  lang::Style style;
  Json json;

  [[nodiscard]] Json typed(const Term& term) const {
    return {{"term", to_string(term, style)}, {"type", to_string(term.type())}};
  }
  [[nodiscard]] Json all_typed(const lang::Terms& terms) const {
    return mapped(terms, [&](const Term& each) { return typed(each); });
  }

  void operator()(const char* name, lang::Side side) { json[name] = number_of(side); }
  void operator()(const char* name, std::size_t position) { json[name] = position; }
  void operator()(const char* name, const lang::Pair<std::size_t>& counts) {
    json[name] = {counts.left, counts.right};
  }
  void operator()(const char* name, bool flag) { json[name] = flag; }
  void operator()(const char* name, const std::vector<kernel::Stop>& stops) {
    for (const kernel::Stop& stop : stops) {
      FieldWriter writer = {style, {{"at", place(stop.potential.span)}}};
      writer("formulas", stop.known);
      writer("value", stop.potential.value);
      json[name].push_back(std::move(writer.json));
    }
  }
  static void with_ghosts(const lang::Terms& /*ghosts*/, const std::function<void()>& write) { write(); }
  void operator()(const char* name, const Term& term) { json[name] = typed(term); }
  template <class Value>
  void if_given(const char* name, const Value& value) {
    if (value) (*this)(name, value);
  }
  void operator()(const char* name, const lang::Lambda& lambda) {
    const lang::Lambda named = printable(lambda, style);
    json[name] = {{"of", typed(named.parameter)}, {"is", typed(named.body)}};
  }
  void operator()(const char* name, const kernel::Formulas& formulas) {
    for (const kernel::Formula& formula : formulas) {
      json[name].push_back(
          {{formula.role == kernel::Role::Invariant ? "invariant" : "fact", to_string(formula.term, style)},
           {"at", place(formula.span)}});
    }
  }
  void operator()(const char* name, const std::vector<lang::Row>& rows) {
    for (const lang::Row& row : rows)
      json[name].push_back({{"pair", typed(row.value)}, {"weight", to_string(row.weight, style)}});
  }
  void operator()(const char* name, const lang::Terms& terms) { json[name] = all_typed(terms); }
  void operator()(const char* name, const kernel::Potentials& potentials, const lang::Terms& /*ghosts*/ = {}) {
    for (const kernel::Potential& each : potentials) {
      json[name].push_back({{"value", to_string(each.value, style)}, {"at", place(each.span)}});
      if (each.bound)
        json[name].back()["bound"] = {{"value", to_string(each.bound, style)}, {"at", place(each.bound_span)}};
    }
  }
  void operator()(const char* name, const kernel::Progress& progress) {
    const auto lucky = mapped(progress.lucky, [&](const kernel::GoodSamples& each) {
      return each.needed ? all_typed(each.samples) : Json();
    });
    json[name] = {{"variant", typed(progress.variant)},
                  {"ceiling", typed(progress.ceiling)},
                  {"floor", typed(progress.floor)},
                  {"lucky", lucky},
                  {"at", place(progress.span)}};
  }

  void operator()(const char* name, const std::vector<const lang::Program*>& programs) {
    json[name] = mapped(programs, std::mem_fn(&lang::Program::name));
  }
  void operator()(const char* name, const lang::Coupling* coupling) { json[name] = coupling->name; }

  void operator()(const char* name, const lang::Distribution& law) {
    json[name] = {{"law", to_string(law, style)}, {"type", to_string(law.type())}};
  }
  void operator()(const char* name, const std::vector<kernel::rule::Carried>& loops) {
    json[name] = Json::array();
    for (const kernel::rule::Carried& loop : loops) {
      FieldWriter writer = {style, {{"at", place(loop.span)}, {"draws", Json::array()}}};
      for_each_field(loop, writer);
      for (const kernel::rule::ReversedDraw& draw : loop.draws) {
        FieldWriter inner = {style, {{"at", place(draw.span)}, {"ghost", typed(draw.ghost)}}};
        inner("value", draw.value);
        inner("law", draw.law);
        writer.json["draws"].push_back(std::move(inner.json));
      }
      json[name].push_back(std::move(writer.json));
    }
  }

  void law(lang::Side /*side*/, const lang::Distribution& distribution) {
    if (distribution.is_compound()) return (*this)("compound", distribution);
    json["law"] = distribution_names.at(static_cast<std::size_t>(distribution.kind));
    if (!distribution.table) json["arguments"] = all_typed(distribution.args);
    if (distribution.masses != nullptr)
      json["arguments"] = all_typed({distribution.mass(default_value(distribution.type()))});
    for (const lang::Row& row : distribution.table ? distribution.rows() : std::vector<lang::Row>())
      json["arguments"].push_back(typed(lang::tuple({row.value, row.weight})));
  }

  void ghost(const Term& variable, const char* name = "ghost") { json[name] = typed(variable); }
  void local(const char* name, const Term& variable) { json[name] = typed(variable); }
  void ghosts(const char* name, const lang::Terms& variables) { json[name] = all_typed(variables); }
  void in_code(lang::Side /*side*/, const Term& term, const lang::Terms& /*ghosts*/ = {}) {
    json["value"] = typed(term);
  }
};

template <class Step>
void add_step(Step step, const lang::Spec& spec, Json& steps) {
  FieldWriter writer = {{&spec}, {{"rule", step.shape().name}, {"at", place(step.span)}}};
  for_each_field(step.rule, writer);
  steps.push_back(std::move(writer.json));
}

void add_steps(const kernel::Derivation& derivation, const lang::Spec& spec, Json& steps) {
  add_step(derivation.step, spec, steps);
  for (const kernel::Derivation& premise : derivation.premises) add_steps(premise, spec, steps);
}

void add_steps(const kernel::Justification& by, const lang::Spec& spec, Json& steps) {
  if (!by.is<kernel::rule::Direct>()) add_step(kernel::Justification{by.rule, by.span}, spec, steps);
  for (const kernel::Derivation& premise : by.premises) add_steps(premise, spec, steps);
  if (const auto* defer = std::get_if<kernel::rule::Defer>(&by.rule)) add_steps(*defer->then, spec, steps);
}

}  // namespace

std::string to_json(const Certificate& certificate, const lang::Spec& spec) {
  Json json = {{"format", "couplet-certificate"},
               {"version", format_version},
               {"spec_sha256", certificate.spec_sha256},
               {"detailed", certificate.detailed},
               {"couplings", Json::object()}};
  for (const auto& [name, by] : certificate.justifications) add_steps(by, spec, json["couplings"][name]);
  json["arguments"] = Json::object();
  for (const auto& [name, arguments] : certificate.arguments) {
    for (const logic::Arguments::Entry& each : arguments.all())
      json["arguments"][name].push_back(write_argued(*each));
  }
  return dump(json, 1);
}

}  // namespace couplet::certificate
