// A real state in which a numeric obligation fails. The solver's own may give a sum or a power any value.
#include <fmt/core.h>

#include "couplet/exact/instances.hpp"
#include "couplet/lang/print.hpp"
#include "couplet/support/text.hpp"

#include "stages.hpp"

namespace couplet::check {

using lang::Term;
using lang::Terms;

std::vector<std::string> failing_state(const lang::Spec& spec, const kernel::Failure& failure) {
  constexpr int tries = 240;
  constexpr int tries_a_scale = 40;
  constexpr std::size_t steps = 1'000'000;
  // The obligation as a claim on a program that takes its variables, and does nothing.
  const Terms read = free_variables(joined({failure.formula}, failure.hypotheses));
  lang::Program program = {.name = {}, .span = {}, .result = lang::boolean(true)};
  for (const Term& each : read)
    program.inputs.push_back(lang::variable(std::to_string(program.inputs.size()), lang::Side::Own, each.type()));
  const lang::Bindings as_inputs = lang::bind(read, on_side(program.inputs, lang::Side::Left));
  lang::Coupling claim = {.name = {}, .span = {}, .programs = {&program, &lang::no_program()}};
  for (const Term& each : failure.hypotheses) claim.pre.push_back({substitute(each, as_inputs)});
  claim.ensures = {{substitute(failure.formula, as_inputs)}};

  smt::Solver solver(smt::Seconds(2));
  exact::InstanceSource source(spec, claim, solver);
  for (int done = 0; done < tries; ++done) {
    const std::optional<exact::Instance> instance = source.next(2 + done / tries_a_scale);
    if (!instance) continue;
    exact::Evaluator evaluator(*instance, {steps}, nullptr);
    const auto value = [&](const Term& term) {
      return evaluator.closed(substitute(substitute(term, as_inputs), instance->inputs));
    };
    try {
      if (value(failure.formula).is_true() ||
          unmet_condition(exact::conditions_of(spec, claim), *instance, &solver))
        continue;
      const std::vector<std::string> settings = settings_of(claim, *instance);
      std::vector<std::string> state = slice(settings, 0, settings.size() - read.size());
      for (const Term& each : read)
        state.push_back(fmt::format("{} = {}", to_string(each), to_string(value(each), each.type())));
      const auto numbers = mapped(failure.blame.exhibits, [&](const auto& exhibit) {
        return fmt::format("{}: {}", exhibit.first, value(exhibit.second).number().get_str());
      });
      return state.empty() ? std::vector{join(numbers, "; ")}
                           : std::vector{"in the state " + join(state, ", "), join(numbers, "; ")};
    } catch (const exact::GaveUp&) {
      // Another state may be small enough.
    }
  }
  return {};
}

}  // namespace couplet::check
