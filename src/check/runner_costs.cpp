// An approximate coupling has no product. The left program leads, the right one follows, and the cost is added up.
#include <limits>

#include "couplet/surface/costs.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"

#include "runner.hpp"

namespace couplet::check {

using exact::Value;
using lang::Side;
using lang::Term;
using lang::Terms;

namespace {

constexpr double infinite_cost = std::numeric_limits<double>::infinity();

Term logarithm_of(const Term& number) { return lang::apply(lang::Op::Ln, {number}); }

}  // namespace

void Runner::prepare_cost(kernel::Proof& proof) {
  namespace rule = kernel::rule;
  const auto* loop = proof.step->as<rule::WhileLed>();
  if (loop == nullptr && !proof.step->is<rule::SampleAtCost>() && !proof.step->is<rule::CallAtCost>()) return;
  const Span span = proof.step->span;
  if (loop != nullptr) {
    proof.step = &stand_ins_.emplace_back(kernel::Step{rule::While{loop->invariant}, span});
    led_[proof.step] = on_side(proof.code.right.at(0)->guard(), Side::Right);
  } else {
    const Term mark = lang::unique_variable("paid", lang::Type::boolean());
    costly_.emplace(mark, proof);
    proof.step = &stand_ins_.emplace_back(kernel::Step{rule::Remember{mark, lang::boolean(true)}, span});
  }
  proof.premises.push_back({&stand_ins_.emplace_back(kernel::Step{rule::Skip{}, span}), {}, {}});
}

void Runner::pay(const kernel::Charge& charge) {
  if (!value(charge.possible).is_true()) return set(tally_.finite, Value::truth(false));
  set(tally_.cost, value(plus(tally_.cost, charge.price)));
}

double Runner::cost() {
  return value(tally_.finite).is_true() ? value(tally_.cost).nearly().get_d() : infinite_cost;
}

std::string Runner::as_hint(const Term& formula) const {
  return as_written(coupling_,
                    to_string(tally_.cost ? lang::as_hint({tally_.cost, tally_.finite}, formula) : formula));
}

void Runner::draw_at_cost(const kernel::Proof& proof, const lang::Lambda& map) {
  const lang::Pair<lang::Distributions> laws = {kernel::laws_of(proof.code.left, Side::Left),
                                                kernel::laws_of(proof.code.right, Side::Right)};
  Terms parts;
  for (std::size_t i = 0; i < laws.left.size(); ++i)
    parts.push_back(to_term(sample_at(laws.left[i], proof.code.left[i]->span), laws.left[i].type()));
  const Term image = map(lang::tuple(parts));
  const lang::Pair<Term> samples = {lang::tuple(parts), to_term(value(image), image.type())};
  pay(kernel::charge_of(laws, samples));
  for (const Side side : lang::both_sides) {
    const Terms values = components(samples[side], proof.code[side].size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Term target = on_side(proof.code[side][i]->target(), side);
      set(target, value(values[i]));
      note_draw(target);
    }
  }
}

void Runner::call_at_cost(const kernel::Proof& proof, const lang::Coupling& by) {
  const Terms& variables = coupling_.programs.left->variables;
  const lang::Pair<Term> targets = {on_side(proof.code.left.at(0)->target(), Side::Left),
                                    on_side(proof.code.right.at(0)->target(), Side::Right)};
  const Value before = value(targets.left);
  execute({}, renamed(proof.code.left, lang::bind(variables, on_side(variables, Side::Left))), false);
  const Value result = value(targets.left);
  // The price reads the arguments, of which the target may be one.
  set(targets.left, before);
  pay(kernel::charge_of(by, proof.code, to_term(result, targets.left.type())));
  for (const Side side : lang::both_sides) set(targets[side], result);
  note_draw(targets.right);
}

void Runner::take_costly_step(const kernel::Proof& proof) {
  if (const auto* draw = proof.step->as<kernel::rule::SampleAtCost>()) return draw_at_cost(proof, draw->map);
  call_at_cost(proof, *proof.step->as<kernel::rule::CallAtCost>()->by);
}

/// With no `output`, it only finds out what the left program ends with.
void Runner::lead(const std::optional<Value>& output) {
  const lang::conclude::Ratio& goal = *coupling_.ratio();
  const auto* step = std::get_if<kernel::rule::Ratio>(&proof_.by->rule);
  if (output) set(goal.outcome, *output);
  if (step != nullptr) {
    set(tally_.cost, Value());
    set(tally_.finite, Value::truth(true));
    const Terms changed = kernel::changed_inputs(coupling_);
    for (std::size_t i = 0; i < changed.size(); ++i) set(step->ghosts.at(i), value(changed[i]));
  }
  execute(products_.at(0), products_[0].code, true);
  if (!output) return;
  settle_account();
  for (const kernel::Obligation& each :
       step != nullptr ? kernel::judgment_of(*step, coupling_).post : kernel::Obligations())
    require(each.formula, each.blame.span, "the postcondition");
}

void Runner::settle_account() {
  const lang::conclude::Ratio& goal = *coupling_.ratio();
  const Term output = coupling_.expand_results(goal.subject.left);
  set(goal.outcome, value(output));
  const auto first_value = [&](const Term& term) { return value(substitute(term, instance_.inputs)); };
  const auto log_of = [&](const Term& term) {
    return is_below(Value(), first_value(term)) ? first_value(logarithm_of(term)).nearly().get_d() : -infinite_cost;
  };
  Account& account = run_.account.emplace();
  account.output = to_string(value(output), output.type());
  account.allowed = goal.eps ? first_value(goal.eps).nearly().get_d() : log_of(goal.weight);
  if (const auto* laws = std::get_if<kernel::rule::RatioOfLaws>(&proof_.by->rule)) {
    account.is_by_laws = true;
    account.cost = log_of(laws->masses.left) - log_of(laws->masses.right);
    account.is_left_out = std::ranges::any_of(
        laws->values, [&](const Term& each) { return first_value(equal(goal.outcome, each)).is_true(); });
    return;
  }
  const auto& step = std::get<kernel::rule::Ratio>(proof_.by->rule);
  account.cost = cost();
  account.is_left_out =
      step.rare != nullptr &&
      value(coupling_.expand_results(kernel::rare_limit(step, coupling_).quantity.subject)).is_true();
}

}  // namespace couplet::check
