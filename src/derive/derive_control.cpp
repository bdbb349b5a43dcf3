// The steps for branches.
#include <fmt/core.h>

#include "couplet/derive/potentials.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

/// Hides the ghosts that were made inside a branch.
Term closed_over(Term formula, const Terms& outer_ghosts) {
  for (const Term& free : free_variables(formula)) {
    if (free.side() != Side::Logical || contains(outer_ghosts, free)) continue;
    const auto at = [&](bool value) { return lang::simplify(substitute(formula, {{free, lang::boolean(value)}})); };
    formula = free.type().is(Kind::Bool) ? lang::any_of({at(true), at(false)})
                                         : lang::binding(Op::Exists, {free}, {formula});
  }
  return formula;
}

/// What holds at the end of every path, and one of what holds at the end of each.
Formulas join_paths(const std::vector<Formulas>& ends, const Terms& outer_ghosts, const Span& span) {
  Formulas common = filtered(ends.empty() ? Formulas() : ends[0], [&](const Formula& formula) {
    return closed_over(formula.term, outer_ghosts) == formula.term &&
           std::ranges::all_of(ends, [&](const Formulas& end) { return contains(terms_of(end), formula.term); });
  });
  const Terms shared = terms_of(common);
  const Terms paths = mapped(ends, [&](const Formulas& end) {
    return closed_over(
        lang::all_of(filtered(terms_of(end), [&](const Term& each) { return !contains(shared, each); })),
        outer_ghosts);
  });
  if (!contains(paths, lang::boolean(true))) add_parts(common, lang::any_of(paths), span);
  return common;
}

}  // namespace

Derivation Deriver::derive_path(const Fork& fork, const Terms& conditions, const Alignment& product,
                                const Span& span) {
  if (++session_.cases > session_.most_cases) {
    throw InputError(span, "limit",
                     fmt::format("this proof has more cases than the limit of {}", session_.most_cases));
  }
  // Most paths are possible, and a hard fact about something else would make that slow to see.
  const Terms tested = free_variables(conditions);
  const auto bears = [&](const Term& each) {
    return !lang::needs_laws({each}) ||
           std::ranges::any_of(tested, [&](const Term& one) { return mentions(each, one); });
  };
  const Terms given = lang::needs_laws(conditions) || tested.empty() ? known() : filtered(known(), bears);
  if (session_.problem.solver.proves(joined(given, conditions), lang::boolean(false)))
    return {{rule::Absurd(), span}};
  Deriver path(session_, with(pre_, conditions, span), joined(stages_of(product), fork.rest), fork.target);
  path.block_pre_ = block_pre_;
  return path.derive(product.preparation);
}

/// A little code after a fork is repeated in each path. Before more, the paths join at a midpoint.
void Deriver::fork(const Stage& stage, const std::function<Derivation(const Fork&)>& build) {
  constexpr std::size_t most_repeated = 12;
  const Stages rest = without_first(stages_, ++next_);
  const auto forks = [](const Stage* each) {
    return !each->inner.empty() || each->strategy.kind == Strategy::Kind::If;
  };
  if (!stage.is(Stage::Kind::Law) && rest.size() <= most_repeated && std::ranges::none_of(rest, forks)) {
    *std::exchange(hole_, nullptr) = build({rest, target_});
    return;
  }
  segment_.span = stage.code[stage.first_side()][0]->span;
  Midpoint old_values;
  for (const Term& variable : (stage.is(Stage::Kind::Law) ? stage.inner[0].stages[0] : stage).targets()) {
    const bool matters = contains(free_variables(terms_of(pre_)), variable) ||
                         contains(on_side(read_by(stage.code[variable.side()]), variable.side()), variable);
    // A brief midpoint would drop the ghost again.
    if (!matters || brief_) continue;
    const std::string stem = fmt::format("old_{}{}", variable.name(), number_of(variable.side()));
    old_values.ghosts.emplace_back(
        session_.taken.emplace_back(lang::fresh_variable(stem, variable.type(), session_.taken)), variable);
  }
  remember(old_values);
  for (const auto& [ghost, variable] : old_values.ghosts) add_parts(pre_, equal(ghost, variable), segment_.span);

  std::vector<Formulas> ends;
  Target inside = {target_.goals, target_.variables, &ends, target_.tally};
  for (const auto& [variable, until] : read_until_) {
    if (until > next_) inside.variables.insert(variable);
  }
  Terms outer_ghosts = joined(free_variables(terms_of(pre_)), free_variables(target_.goals));
  if (session_.hints.ratio)
    append(outer_ghosts,
           {session_.hints.ratio->cost, session_.hints.ratio->finite, session_.problem.coupling.ratio()->outcome});
  Derivation first = build({{}, inside});
  Midpoint after = {join_paths(ends, outer_ghosts, segment_.span), old_values.ghosts};
  const bool has_witness = lang::involves(
      filtered(terms_of(after.formulas), [&](const Term& each) { return !contains(terms_of(pre_), each); }),
      [](const Term& part) { return part.is(Op::Exists); });
  if (brief_ || (has_witness && session_.midpoints != Midpoints::Exact)) abridge(after, {});
  extend({rule::Sequence{{stage.code.left.size(), stage.code.right.size()}, after.formulas}, segment_.span})
      .premises[0] = std::move(first);
  assume(after.formulas);
}

void Deriver::branch(const Stage& stage) {
  cut();
  const Side first = stage.opened.front();
  const Span span = stage.code[first][0]->span;
  fork(stage, [&](const Fork& fork) -> Derivation {
    const Terms guards = mapped(stage.opened, [&](Side side) { return stage.guard(side); });
    const auto path = [&](std::size_t outcome) {
      Terms conditions = guards;
      if (outcome % 2 == 1) conditions.back() = negation(conditions.back());
      if (outcome >= 2) conditions.front() = negation(conditions.front());
      return derive_path(fork, conditions, stage.inner[outcome], span);
    };
    const Step on_first = {rule::IfOneSide{first}, span};
    if (guards.size() == 1) return {on_first, {path(0), path(1)}};
    if (session_.problem.solver.proves(known(), lang::apply(Op::Iff, guards)))
      return {{rule::If(), span}, {path(0), path(3)}};
    const Step on_right = {rule::IfOneSide{Side::Right}, stage.code.right[0]->span};
    return {on_first, {{on_right, {path(0), path(1)}}, {on_right, {path(2), path(3)}}}};
  });
}

void Deriver::case_on_draw(const Stage& stage) {
  const Strategy& strategy = stage.strategy;
  fork(stage, [&](const Fork& fork) {
    Derivation cases = {{rule::Case{strategy.condition}, strategy.span}};
    for (const Strategy& chosen : strategy.branches) {
      Alignment product = {{}, {stage}};
      product.stages[0].strategy = chosen;
      cases.premises.push_back(
          derive_path(fork, {cases.premises.empty() ? strategy.condition : negation(strategy.condition)}, product,
                      chosen.span));
    }
    return cases;
  });
}

}  // namespace couplet::derive
