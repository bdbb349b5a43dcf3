#include "numbers.hpp"

#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/support/text.hpp"

namespace couplet::exact {

using lang::Op;

Estimate mean_of(const Masses& masses, bool is_chance, const Rational& missing) {
  Estimate estimate;
  for (const auto& [value, mass] : masses) estimate.seen += value.number() * mass;
  if (missing == 0) return estimate;
  estimate.above = is_chance ? std::optional(missing) : std::nullopt;
  // A bound on a mean also says that the number is never negative, so later runs could only add to it.
  if (!masses.empty() && masses.begin()->first < Value()) estimate.below = std::nullopt;
  return estimate;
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

Finding judge_formula(const lang::Conclusion& conclusion, const std::vector<Estimate>& estimates,
                      const Instance& instance, Evaluator& evaluator) {
  lang::Bindings known = instance.inputs;
  std::unordered_map<Term, const Estimate*> estimate_of;
  std::vector<std::string> values;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const Term& name = conclusion.quantities[i].name;
    known[name] = lang::real(estimates[i].seen);
    estimate_of[name] = &estimates[i];
    values.push_back(fmt::format("{} = {}", name.name(), estimates[i].seen.get_str()));
  }
  const auto value = [&](const Term& term) { return evaluator.closed(substitute(term, known)).number(); };
  std::vector<Finding> parts = mapped(conclusion.limits(), [&](const lang::Limit& limit) {
    return against_bound(*estimate_of.at(limit.quantity.name), limit.relation, value(limit.bound),
                         limit.quantity.name.name());
  });
  // Any other formula is about a program with no loop, so no mass is missing.
  for (const Term& part : parts.empty() ? conjuncts(conclusion.formula) : Terms()) {
    Finding& finding = parts.emplace_back(Finding{nullptr, value(part) != 0, 0, 0, join(values, ", ")});
    if (!lang::is_comparison(part.op()) || !part.arg(0).type().is_number()) continue;
    finding.left = value(part.arg(0));
    finding.right = value(part.arg(1));
    finding.explanation +=
        fmt::format("; the two sides are {} and {}", finding.left.get_str(), finding.right.get_str());
  }
  return parts.empty() ? Finding() : *std::ranges::min_element(parts, {}, [](const Finding& each) {
    return std::pair(each.holds, each.decided);
  });
}

}  // namespace couplet::exact
