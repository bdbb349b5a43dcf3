// The step for a pair of calls.
#include "deriver.hpp"

namespace couplet::derive {
namespace {

void name_parts(const Term& result, const Term& value, lang::Bindings& names) {
  if (result.is(Op::Variable)) names.emplace(result, value);
  for (std::size_t i = 0; result.is(Op::Tuple) && i < result.args().size(); ++i)
    name_parts(result.arg(i), lang::project(value, i), names);
}

/// What a coupling says of two results.
Term relation_of(const lang::Coupling& coupling, const Terms& results) {
  lang::Bindings names;
  Terms equations;
  for (const Side side : both_sides) {
    const lang::Program& program = *coupling.programs[side];
    const Term& value = results.at(number_of(side) - 1);
    names[program.result_variable(side)] = value;
    name_parts(on_side(program.result, side), value, names);
    equations.push_back(equal(value, on_side(program.result, side)));
  }
  Terms parts = conjuncts(substitute(lang::all_of(terms_of(coupling.post())), names));
  const auto is_about_results = [&](const Term& part) { return reads_only(part, results); };
  if (std::ranges::all_of(parts, is_about_results)) return lang::all_of(parts);
  Term rest = lang::all_of(joined(filtered(parts, std::not_fn(is_about_results)), substitute(equations, names)));
  for (const Term& variable : filtered(free_variables(rest), std::not_fn(is_about_results))) {
    const Term some = lang::unique_variable(variable.name(), variable.type());
    rest = lang::binding(Op::Exists, {some}, {substitute(rest, {{variable, some}})});
  }
  return lang::all_of(joined(filtered(parts, is_about_results), {rest}));
}

}  // namespace

/// Of those whose precondition holds, one that says the most. With none, one that is bound to fail at the call.
const lang::Coupling& Deriver::coupling_for(const Stage& stage) {
  const Problem& problem = session_.problem;
  const std::vector<const lang::Coupling*> offered = problem.couplings_of(stage.callees());
  const auto post = [](const lang::Coupling* each) {
    return each->expand_results(lang::all_of(terms_of(each->post())));
  };
  const lang::Coupling* best = nullptr;
  for (const lang::Coupling* each : offered) {
    if (!problem.solver.proves(known(), stage.precondition_of(*each))) continue;
    if (best == nullptr || problem.solver.proves(joined(problem.facts, {post(each)}), post(best))) best = each;
  }
  return best != nullptr ? *best : *offered.at(0);
}

void Deriver::call(const Stage& stage) {
  if (target_.tally.cost) return call_at_cost(stage);
  if (session_.hints.ratio)
    throw InputError(stage.code.left[0]->span, "call", "a call in a loop that runs out of step has no cost");
  cut();
  const lang::Coupling& by = coupling_for(stage);
  const Span& span = stage.code.left[0]->span;
  segment_.state.draw(stage.targets(), span, [&](const Terms& results) { return relation_of(by, results); });
  add({{rule::Call{&by}, span}}, stage.code);
  segment_.has_draw = true;
  ++next_;
}

}  // namespace couplet::derive
