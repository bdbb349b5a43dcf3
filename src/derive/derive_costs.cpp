// The steps that write the cost.
#include "couplet/derive/ratios.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

bool has_laplace(const Groups& groups) {
  return std::ranges::any_of(joined(groups.left, groups.right), [](const lang::Distribution& each) {
    return each.is(lang::Distribution::Kind::Laplace);
  });
}

bool has_assignment(const Stage& stage) {
  return std::ranges::any_of(stage.code.left,
                             [](const lang::StatementPtr& each) { return each->is<form::Assign>(); });
}

}  // namespace

/// Gives the targets their samples, and the two ghosts their new values.
void Deriver::pay(const Stage& stage, Step step, const std::function<Paid(const Terms&)>& outcome) {
  const kernel::Tally& tally = target_.tally;
  const Term ratio = lang::apply(Op::Exp, {tally.cost});
  const Terms read = joined(session_.hints.terms(), session_.goals);
  const bool reads_ratio = lang::involves(read, [&](const Term& each) { return each == ratio; });
  const bool reads_cost =
      lang::involves(read, [&](const Term& each) { return each != ratio && contains(each.args(), tally.cost); });
  const Terms targets = stage.targets();
  const bool stays_finite = outcome(targets).charge.possible.is_true();
  const Terms written = joined(targets, stays_finite ? Terms{tally.cost} : Terms{tally.cost, tally.finite});
  segment_.state.draw(written, step.span, [&](const Terms& values) {
    const auto [known, charge] = outcome(slice(values, 0, targets.size()));
    const Term& cost = values[targets.size()];
    Terms facts = {known};
    if (!stays_finite) facts.push_back(equal(values.back(), charge.paid(tally).at(tally.finite)));
    if (reads_cost || !charge.factor) facts.push_back(equal(cost, charge.paid(tally).at(tally.cost)));
    if (reads_ratio && charge.factor)
      facts.push_back(implies(charge.possible,
                              lang::all_of({lang::apply(Op::Less, {lang::real(0), charge.factor}),
                                            equal(lang::apply(Op::Exp, {cost}), times(ratio, charge.factor))})));
    return lang::all_of(facts);
  });
  add({std::move(step)}, stage.code);
  segment_.sealed = true;
  ++next_;
}

/// Returns false if the draws are better coupled exactly.
bool Deriver::draw_at_cost(const Stage& stage) {
  const Groups groups = stage.distributions();
  const std::optional<lang::Lambda> map = whole_map(stage.strategy, groups);
  if (!map) return false;
  cut();
  const Term sample = lang::unique_variable(stage.code.left.size() == 1 ? "s" : "v", map->parameter.type());
  if (!has_laplace(groups) && !has_assignment(stage)) {
    const Term other = lang::unique_variable("other", sample.type());
    const Terms drawn = joined(known(), {supports(groups.left, sample)});
    prover::Prover& solver = session_.problem.solver;
    const Term is_free = equal(mass(groups.left, sample), mass(groups.right, (*map)(sample)));
    const Terms meet = {supports(groups.left, other), equal((*map)(sample), (*map)(other))};
    const bool may_merge = groups.left[0].is_finite() || groups.left[0].is_unlisted();
    if (may_merge && map->body != map->parameter && !solver.proves(joined(drawn, meet), equal(sample, other)))
      return false;
    if (solver.check({drawn, is_free, {}, prover::Effort::Glance}).valid()) return false;
  }
  pay(stage, {rule::SampleAtCost{{sample, (*map)(sample)}}, stage.strategy.span}, [&](const Terms& values) {
    const Pair<Term> samples = {lang::tuple(slice(values, 0, groups.left.size())),
                                lang::tuple(without_first(values, groups.left.size()))};
    const Term possible = has_assignment(stage) && groups.left.size() == 1
                              ? equal(samples.left, groups.left[0].rows()[0].value)
                              : supports(groups.left, samples.left);
    return Paid{lang::all_of({possible, equal(samples.right, (*map)(samples.left))}),
                kernel::charge_of(groups, {samples.left, (*map)(samples.left)})};
  });
  return true;
}

/// By the first coupling whose precondition holds, unless a later one is seen to be cheaper.
void Deriver::call_at_cost(const Stage& stage) {
  cut();
  const Problem& problem = session_.problem;
  const std::vector<const lang::Coupling*> offered = problem.couplings_of(stage.callees());
  const Term result = lang::unique_variable("result", stage.targets()[0].type());
  const auto price = [&](const lang::Coupling* each) { return kernel::charge_of(*each, stage.code, result).price; };
  const lang::Coupling* best = nullptr;
  for (const lang::Coupling* each : offered) {
    if (offered.size() > 1 && !problem.solver.proves(known(), stage.precondition_of(*each))) continue;
    if (best == nullptr || problem.solver.proves(known(), lang::apply(Op::AtMost, {price(each), price(best)})))
      best = each;
  }
  const lang::Coupling& by = best != nullptr ? *best : *offered.at(0);
  pay(stage, {rule::CallAtCost{&by}, stage.code.left[0]->span}, [&](const Terms& results) {
    return Paid{equal(results[0], results[1]), kernel::charge_of(by, stage.code, results[0])};
  });
}

/// Any other loop is coupled exactly, and so leaves the cost as it is.
bool Deriver::is_led(const Stage& stage) const {
  if (!target_.tally.cost || stage.alone()) return false;
  const auto bounds_cost = [&](const Stage& loop) {
    const lang::LoopHint* hint = session_.hints.find(loop.loops);
    return hint != nullptr && contains(free_variables(terms_of(hint->invariants)), target_.tally.cost);
  };
  bool pays = bounds_cost(stage);
  for_each_stage(stage.inner[0], [&](const Stage& each) {
    const bool is_pair = each.is(Stage::Kind::Draw) && !each.alone();
    pays = pays || each.is(Stage::Kind::Call) || (each.is(Stage::Kind::Loop) && bounds_cost(each)) ||
           (is_pair && (has_laplace(each.distributions()) || has_assignment(each)));
  });
  return pays;
}

void Deriver::loop_led(const Stage& stage) {
  const Span span = span_of(stage);
  const Term& cost = target_.tally.cost;
  const Term& finite = target_.tally.finite;
  const Formulas formulas = invariant(stage, {cost, finite});
  if (!contains(free_variables(terms_of(formulas)), cost))
    session_.result.remarks.emplace_back(
        session_.problem.coupling.conclusions[0].span,
        fmt::format("nothing is known of the cost after the loop on line {}; give it "
                    "an `invariant {} <= e`",
                    stage.code.left[0]->span.line, cost.name()));
  cut_at_invariant(formulas);
  const Pair<Term> guards = {stage.guard(Side::Left), stage.guard(Side::Right)};
  const bool agree =
      session_.problem.solver
          .check({known(), lang::apply(Op::Iff, {guards.left, guards.right}), {}, prover::Effort::Glance})
          .valid();
  // An invariant only ever says that the cost is finite, so this is all that is left of it after a test.
  const auto tested = [&](bool goes_on) {
    const Term left = goes_on ? guards.left : negation(guards.left);
    const Term right = goes_on ? guards.right : negation(guards.right);
    Formulas after = pre_;
    if (agree) return with(after, {left, right}, span);
    for (Formula& each : after)
      each.term = substitute(each.term, {{finite, lang::any_of({finite, negation(right)})}});
    return with(after, {left, implies(finite, right)}, span);
  };
  const Formulas entered = tested(true);
  const Terms needed = free_variables(terms_of(formulas));
  Derivation round = Deriver(session_, entered, stages_of(stage.inner[0]),
                             {terms_of(formulas), {needed.begin(), needed.end()}, nullptr, target_.tally})
                         .derive(stage.inner[0].preparation);
  const Formulas afterwards = tested(false);
  extend({rule::Sequence{{1, 1}, afterwards}, span}).premises[0] = {{rule::WhileLed{formulas, entered}, span},
                                                                    {std::move(round)}};
  assume(afterwards);
  ++next_;
}

}  // namespace couplet::derive
