#include "numbers.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"

namespace couplet::exact {

using lang::Op;

namespace {

Finding worst_of(const std::vector<Finding>& parts) {
  return parts.empty() ? Finding() : *std::ranges::min_element(parts, {}, [](const Finding& each) {
    return std::pair(each.holds, each.decided);
  });
}

}  // namespace

Rational mean_of(const Masses& masses) {
  Rational mean = 0;
  for (const auto& [value, mass] : masses) mean += value.number() * mass;
  return mean;
}

Finding against_bound(const Estimate& estimate, Op relation, const Rational& bound, const std::string& what) {
  const auto& [seen, below, above] = estimate;
  const bool capped = relation != Op::AtLeast;
  const bool floored = relation != Op::AtMost;
  const bool fails = (capped && below && seen - *below > bound) || (floored && above && seen + *above < bound);
  const bool certain =
      (!capped || (above && seen + *above <= bound)) && (!floored || (below && seen - *below >= bound));
  return {nullptr,
          !fails,
          seen,
          bound,
          fmt::format("{} is {} and the bound is {}", what, seen.get_str(), bound.get_str()),
          fails || certain};
}

Finding judge_limits(const lang::Conclusion& conclusion, const std::vector<Estimate>& estimates,
                     const Instance& instance, Evaluator& evaluator) {
  return worst_of(mapped(conclusion.arithmetic().limits(), [&](const lang::Limit& limit) {
    const auto place =
        std::ranges::find(conclusion.arithmetic().quantities, limit.quantity.name, &lang::Quantity::name);
    return against_bound(estimates.at(static_cast<std::size_t>(place - conclusion.arithmetic().quantities.begin())),
                         limit.relation, evaluator.closed(substitute(limit.bound, instance.inputs)).number(),
                         limit.quantity.name.name());
  }));
}

Finding judge_formula(const lang::Conclusion& conclusion, const Terms& values, bool is_complete,
                      const Instance& instance, Evaluator& evaluator) {
  const auto worked_out = [&](const Term& term) {
    lang::conclude::Arithmetic part = conclusion.arithmetic();
    part.formula = term;
    return substitute(part.formula_at(values), instance.inputs);
  };
  const auto value = [&](const Term& term) { return evaluator.closed(worked_out(term)).number(); };
  const std::function<Finding(const Term&)> judge = [&](const Term& part) {
    if (part.is(Op::And)) return worst_of(mapped(part.args(), judge));
    const bool holds = value(part) != 0;
    // The case in which it fails says more than the whole.
    if (!holds && part.is(Op::Implies)) return judge(part.arg(1));
    if (const auto odd = holds || !part.is(Op::Forall) ? std::nullopt : evaluator.exception_to(worked_out(part)))
      return judge(part.body_at({to_term(*odd, part.binders()[0].type())}));
    std::vector<std::string> numbers;
    lang::for_each_subterm({part}, false, [&](const Term& term) {
      const bool is_named = std::ranges::find(conclusion.arithmetic().quantities, term, &lang::Quantity::name) !=
                            conclusion.arithmetic().quantities.end();
      if (is_named || (is_quantity(term) && free_variables(term).empty()))
        numbers.push_back(fmt::format("{} = {}", to_string(term), value(term).get_str()));
    });
    Finding finding = {nullptr, holds || !is_complete, 0, 0, join(numbers, ", "), is_complete};
    finding.has_sides = lang::is_comparison(part.op()) && part.arg(0).type().is_number();
    if (!finding.has_sides) return finding;
    finding.left = value(part.arg(0));
    finding.right = value(part.arg(1));
    finding.explanation += fmt::format("{}the two sides are {} and {}", numbers.empty() ? "" : "; ",
                                       finding.left.get_str(), finding.right.get_str());
    return finding;
  };
  return judge(conclusion.arithmetic().formula);
}

}  // namespace couplet::exact
