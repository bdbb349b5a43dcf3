#include "couplet/trusted/kernel/justification.hpp"

#include "couplet/trusted/kernel/stopping.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

Justified apply_rule(const rule::Reversal& step, const Justification& by, const lang::Coupling& claim) {
  const auto reversed = std::make_shared<const Reversed>(reversed_by(step, claim, true));
  return {.by = &by, .reversed = reversed, .conditions = reversed->side_conditions()};
}

Justified apply_rule(const rule::ReversalThen& step, const Justification& by, const lang::Coupling& claim) {
  Justified justified = restating(by, claim);
  justified.reversed = std::make_shared<const Reversed>(reversed_by(step, claim, false));
  justified.conditions = justified.reversed->side_conditions();
  return justified;
}

Justified apply_rule(const rule::Mixing& step, const Justification& by, const lang::Coupling& claim) {
  const auto mixed = std::make_shared<const Mixed>(mixed_by(step, claim, by.span));
  return {.by = &by,
          .mixed = mixed,
          .conditions =
              joined(joined(mixed->law_requires, mixed->near_requires), joined(mixed->same_law, mixed->bound))};
}

Justified apply_rule(const rule::Event& /*step*/, const Justification& by, const lang::Coupling& claim) {
  Justified justified = restating(by, claim);
  const lang::Conclusion& goal = claim.conclusions[0];
  const Term proper = goal.get<lang::conclude::Nearness>().distribution.proper();
  oblige(justified.conditions, {precondition(claim), {proper, {goal.span, "proper/law"}}});
  return justified;
}

}  // namespace

lang::Coupling restated_by(const TheoremRule& rule, const lang::Coupling& coupling) {
  if (const rule::Limited* limited = limit_in(rule)) return coupling.with_any_sign(limited->only_where_needed);
  if (const auto* laws = std::get_if<rule::ReversalThen>(&rule)) return with_loops_drawn(*laws, coupling);
  if (const auto* event = std::get_if<rule::Event>(&rule)) return restated_for(*event, coupling);
  if (std::holds_alternative<rule::FewRounds>(rule)) return coupling.with_any_sign();
  return std::holds_alternative<rule::Fading>(rule) ? coupling.with_fading() : coupling;
}

Justified restating(const Justification& by, const lang::Coupling& coupling) {
  require(coupling.is_claim(), "this rule is for a claim about one program");
  Justified justified = {.by = &by, .restated = std::make_shared<lang::Coupling>(restated_by(by.rule, coupling))};
  justified.premises.push_back(apply_rules(by.premises[0], *justified.restated));
  return justified;
}

Justified justify(const Justification& justification, const lang::Coupling& coupling) try {
  if (justification.premises.size() != justification.shape().premises)
    throw Misapplied("a rule has the wrong number of premises");
  require(coupling.ratio() == nullptr || justification.is<rule::Ratio>() || justification.is<rule::RatioOfLaws>() ||
              justification.is<rule::Defer>(),
          "this rule proves no ratio");
  if (justification.is<rule::FewRounds>() || limit_in(justification.rule) != nullptr)
    return restating(justification, coupling);
  const auto applied = [&](const auto& step) {
    if constexpr (requires { apply_rule(step, justification, coupling); }) {
      return apply_rule(step, justification, coupling);
    } else {
      Justified justified = {&justification};
      justified.premises.push_back(apply_rules(justification.premises[0], coupling));
      return justified;
    }
  };
  return std::visit(applied, justification.rule);
} catch (const lang::IllTyped& error) {
  throw Misapplied(error.what());
}

std::vector<std::pair<const lang::Coupling*, Span>> couplings_used(const Justification& justification,
                                                                   const lang::Coupling& coupling) {
  if (const auto* defer = std::get_if<rule::Defer>(&justification.rule); defer != nullptr && defer->then)
    return couplings_used(*defer->then, coupling);
  std::vector<std::pair<const lang::Coupling*, Span>> used;
  if (const auto& via = coupling.via) used = {{via->first, via->span}, {via->second, via->span}};
  if (const auto* mixing = std::get_if<rule::Mixing>(&justification.rule))
    used = {{mixing->near, justification.span}, {mixing->law, justification.span}};
  if (const auto* ratio = std::get_if<rule::Ratio>(&justification.rule); ratio != nullptr && ratio->rare != nullptr)
    used.emplace_back(ratio->rare, justification.span);
  for (auto open = mapped(justification.premises, [](const Derivation& each) { return &each; }); !open.empty();) {
    const Derivation& next = *open.back();
    open.pop_back();
    if (const auto* call = next.step.as<rule::Call>()) used.emplace_back(call->by, next.step.span);
    if (const auto* call = next.step.as<rule::CallAtCost>()) used.emplace_back(call->by, next.step.span);
    for (const Derivation& premise : next.premises) open.push_back(&premise);
  }
  return used;
}

void for_each_obligation(const Justified& justified, const Visitor& visit) {
  for (const SideCondition& due :
       justified.path ? joined(joined(justified.path->counting, justified.path->joining), justified.path->weighing)
                      : justified.conditions)
    visit(due.hypotheses, {due.obligation});
  for (const Proof& premise : justified.premises) for_each_obligation(premise, visit);
  if (justified.then) for_each_obligation(*justified.then, visit);
}

SideConditions numeric_conditions(const Justified& justified, const lang::Coupling& coupling) try {
  if (justified.then) return numeric_conditions(*justified.then, justified.deferred->coupling);
  const bool has_numbers =
      coupling.is_claim() || std::ranges::any_of(coupling.conclusions, &lang::Conclusion::is_numeric);
  const bool proves_numbers = justified.path || justified.restated || justified.reversed || justified.mixed ||
                              justified.by->is<rule::Direct>() || coupling.ratio() != nullptr;
  require(proves_numbers || !has_numbers, "this rule proves no number");
  const lang::Coupling& claim = justified.restated ? *justified.restated : coupling;
  require(
      justified.mixed || std::ranges::none_of(claim.conclusions, &lang::Conclusion::is<lang::conclude::Nearness>),
      "this rule proves no distance to a distribution");
  SideConditions owed =
      justified.by->is<rule::FewRounds>() ? few_rounds(product_of(justified.premises[0]), claim) : SideConditions();
  for (std::size_t i = 0; i < justified.premises.size(); ++i) {
    const lang::Coupling& proved = justified.path             ? justified.path->parts.at(i).claim
                                   : justified.claims.empty() ? claim
                                                              : *justified.claims.at(i);
    append(owed, numeric_conditions(justified.premises[i], proved));
  }
  if (limit_in(justified.by->rule) != nullptr) append(owed, limit_conditions(justified));
  for (const auto& [measure, faded] : justified.faded) append(owed, fading_conditions(faded));
  // Two conclusions often share a potential.
  lang::TermSet seen;
  return filtered(owed, [&](const SideCondition& each) {
    return seen.insert(implies(lang::all_of(each.hypotheses), each.obligation.formula)).second;
  });
} catch (const lang::IllTyped& error) {
  throw Misapplied(error.what());
}

bool is_evident(const Terms& hypotheses, const Term& formula) {
  if (formula.is_true() || contains(hypotheses, formula)) return true;
  if (formula.is(Op::Implies)) return is_evident(joined(hypotheses, conjuncts(formula.arg(0))), formula.arg(1));
  if (formula.is(Op::And))
    return std::ranges::all_of(formula.args(), [&](const Term& part) { return is_evident(hypotheses, part); });
  return (formula.is(Op::Equal) || formula.is(Op::Iff)) && formula.arg(0) == formula.arg(1);
}

void for_each_obligation(const Proof& proof, const Visitor& visit) {
  visit(proof.pre, proof.obligations);
  for (const SideCondition& due : joined(proof.progress.left, proof.progress.right))
    visit(due.hypotheses, {due.obligation});
  for (const Proof& premise : proof.premises) for_each_obligation(premise, visit);
}

}  // namespace couplet::kernel
