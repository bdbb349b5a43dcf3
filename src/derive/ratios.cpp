#include "couplet/derive/ratios.hpp"

#include "couplet/derive/derive.hpp"
#include "couplet/surface/costs.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::derive {
namespace {

/// Each output that some run gives, where that is a term of the inputs.
void add_outputs(const kernel::Runs& runs, const Term& subject, const lang::Bindings& samples, Terms& outputs) {
  if (outputs.size() > limits::table_rows) return;
  if (runs.kind == kernel::Runs::Kind::Stop) {
    add_unique(outputs, lang::simplify(substitute(substitute(subject, runs.state), samples)));
  } else if (runs.kind == kernel::Runs::Kind::Choice) {
    for (const kernel::Runs& each : runs.next) add_outputs(each, subject, samples, outputs);
  } else {
    for (const lang::Row& row : listed_rows(runs.distribution.at(samples)).value_or(std::vector<lang::Row>())) {
      lang::Bindings more = samples;
      more[runs.subject] = row.value;
      add_outputs(runs.next[0], subject, more, outputs);
    }
  }
}

/// A variable that is read before it is written makes no difference.
Term with_defaults(const Term& term, const lang::Program& program) {
  lang::Bindings unread;
  for (const Term& each : program.variables) {
    if (!contains(program.inputs, each)) unread[on_side(each, Side::Left)] = default_value(each.type());
  }
  return lang::simplify(substitute(term, unread));
}

}  // namespace

kernel::rule::Ratio ratio_rule(const Problem& problem, const Hints& hints) {
  const lang::RatioHints& ratio = hints.ratio.value();
  rule::Ratio step = {.tally = {ratio.cost, ratio.finite}, .arguments = ratio.arguments};
  Terms taken = names_in(problem.spec, problem.coupling);
  for (const Term& each : kernel::changed_inputs(problem.coupling)) {
    const std::string stem = fmt::format("first_{}{}", each.name(), number_of(each.side()));
    step.ghosts.push_back(taken.emplace_back(lang::fresh_variable(stem, each.type(), taken)));
  }
  for (const Side side : both_sides) {
    for (const lang::StatementPtr& each : statements_of<form::Call>(problem.coupling.programs[side]->body))
      add_unique(step.callees[side], each->call().callee);
  }
  for (const auto& each : problem.spec.couplings) {
    if (ratio.rare && each->span == ratio.rare->span) step.rare = each.get();
  }
  return step;
}

kernel::Judgment judgment_for(const Problem& problem, const Hints& hints) {
  return hints.ratio ? kernel::judgment_of(ratio_rule(problem, hints), problem.theorem())
                     : kernel::judgment_of(problem.coupling);
}

std::optional<lang::Lambda> whole_map(const Strategy& strategy, const Groups& groups) {
  if (strategy.kind == Strategy::Kind::Monotone) return std::nullopt;
  if (strategy.kind != Strategy::Kind::If) return forward_map(strategy, groups);
  const auto first = whole_map(strategy.branches[0], groups);
  const auto second = whole_map(strategy.branches[1], groups);
  if (!first || !second) return std::nullopt;
  const Term& sample = first->parameter;
  return {{sample, lang::apply(Op::If, {strategy.condition, first->body, (*second)(sample)})}};
}

bool has_listed_laws(const lang::Coupling& coupling) {
  const Block code = joined(coupling.programs.left->body, coupling.programs.right->body);
  return !has_loop(code) &&
         std::ranges::all_of(statements_of<form::Sample>(code), [](const lang::StatementPtr& each) {
           return each->distribution().is_finite() && !each->distribution().is_averaged();
         });
}

Attempt compare_laws(const Problem& problem, std::size_t enough) {
  const lang::Coupling& coupling = problem.coupling;
  const lang::conclude::Ratio& goal = *coupling.ratio();
  rule::RatioOfLaws step = {.masses = {lang::real(0), lang::real(0)}};
  kernel::Justification by = {step, coupling.conclusions[0].span};
  for (const Side side : both_sides) {
    for (const lang::Clause& each : precondition_on(coupling, side).own)
      step.given[side].push_back({each.term, each.span});
    const lang::Coupling claim = kernel::claim_of(step, coupling, side);
    const Problem alone = {problem.spec, claim, problem.facts, problem.solver};
    by.premises.push_back(build_derivation(alone, {}, align(alone, {}), Midpoints::Exact).derivation);
    const kernel::Proof proof = apply_rules(by.premises.back(), claim);
    const Term subject = claim.expand_results(move_side(goal.subject[side], side, Side::Left));
    const kernel::Runs runs = exact_runs(product_of(proof), indicator(equal(subject, goal.outcome)));
    step.masses[side] = move_side(with_defaults(runs.mean, *claim.programs.left), Side::Left, side);
    Terms outputs;
    if (side == Side::Left && goal.delta) add_outputs(runs, subject, {}, outputs);
    for (const Term& each : outputs) add_unique(step.values, with_defaults(each, *claim.programs.left));
  }
  // One value counts once, however many runs give it.
  if (const Terms all = values_of(goal.outcome.type()); goal.delta && !all.empty()) step.values = all;
  for (const Term& value : filtered(step.values, [](const Term& each) { return !free_variables(each).empty(); })) {
    const Terms others = filtered(step.values, [&](const Term& each) { return each != value; });
    const Term is_listed = lang::any_of(mapped(others, [&](const Term& each) { return equal(value, each); }));
    if (problem.solver.proves(joined(problem.facts, terms_of(coupling.pre)), is_listed)) step.values = others;
  }
  by.rule = step;
  return {Checked(coupling, std::move(by), Discharger(problem.solver, problem.facts, enough)), hints_of(coupling)};
}

}  // namespace couplet::derive
