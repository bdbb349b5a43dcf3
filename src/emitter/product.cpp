#include "product.hpp"

#include <fmt/core.h>

#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

namespace couplet::emitter {

using kernel::Proof;

ProductModule::ProductModule(Emitter& emitter, const lang::Coupling& coupling, const Proof& proof)
    : ProductModule(emitter, coupling, product_of(proof), {}, {}) {}

ProductModule::ProductModule(Emitter& emitter, const lang::Coupling& coupling, kernel::Product code,
                             const Terms& more_inputs, const Terms& more_variables)
    : product(std::move(code)), program{"product " + coupling.name, coupling.span} {
  Terms results;
  Terms all;
  for (const Side side : both_sides) {
    if (side == Side::Right && coupling.is_claim()) break;
    const lang::Program& each = *coupling.programs[side];
    append(inputs, on_side(each.inputs, side));
    append(all, on_side(each.variables, side));
    results.push_back(on_side(Outputs(emitter.spec, each).value(), side));
  }
  append(inputs, joined(coupling.parameters, more_inputs));
  append(all, more_variables);
  // A part of a path has parameters of the proof's own, which no conclusion reads.
  if (coupling.conclusions.empty() || !coupling.conclusions[0].is<lang::conclude::PartOfPath>())
    logical = coupling.parameters;
  framed = filtered(logical,
                    [&](const Term& each) { return contains(free_variables(expressions_in(product.code)), each); });
  result = lang::tuple(results);
  std::set<std::string> taken;
  for (const Term& each : free_variables(joined(joined(inputs, all), written_by(product.code)))) {
    const std::string stem =
        each.side() == Side::Logical ? "the " + each.name() : as_written(coupling, to_string(each));
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{} {}", stem, number);
    variables[each] = program.variables.emplace_back(lang::variable(name, Side::Own, each.type()));
    emitter.names.of(NameKind::Variable, name);
  }
  program.inputs = substitute(inputs, variables);
  program.body = renamed(product.code, variables);
  program.result = substitute(result, variables);
}

Printer ProductModule::printer(Vocabulary& words, const std::string& suffix) const {
  Printer made(words);
  for (const auto& [original, own] : variables)
    if (!contains(logical, original)) made.spell(original, words.names.of(NameKind::Variable, own.name()) + suffix);
  return made;
}

std::vector<std::string> ProductModule::frame(Vocabulary& words, const std::string& suffix) const {
  return mapped(framed, [&](const Term& each) {
    return fmt::format("{}{} = {}", words.names.of(NameKind::Variable, variables.at(each).name()), suffix,
                       Printer(words)(each));
  });
}

CodeView ProductModule::view(Vocabulary& words) const {
  return {printer(words, ""), printer(words, "{hr}"), frame(words, ""), frame(words, "{hr}")};
}

CodeView view_of(const Terms& variables, Side side, const Printer& printer) {
  CodeView view = {.own = printer, .in_memory = printer, .is_passage = true};
  for (const Term& each : variables) {
    view.own.spell(on_side(each, side), printer(each));
    view.in_memory.spell(on_side(each, side), printer(each) + "{hr}");
  }
  return view;
}

Printer ProductModule::code_printer(Vocabulary& words) const {
  Printer made = printer(words, "");
  for (const Term& each : logical) made.spell(each, words.names.of(NameKind::Variable, variables.at(each).name()));
  return made;
}

}  // namespace couplet::emitter
