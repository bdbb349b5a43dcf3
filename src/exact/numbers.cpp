#include "numbers.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::exact {

using lang::Op;

namespace {

std::string text_of(const Value& number) {
  return number.is_rounded() ? to_string(number, lang::Type::real()) : exact::text_of(number.number());
}

Finding worst_of(const std::vector<Finding>& parts) {
  return parts.empty() ? Finding() : *std::ranges::min_element(parts, {}, [](const Finding& each) {
    return std::pair(each.holds, each.decided);
  });
}

}  // namespace

Rational mass_of(const Masses& masses, const Value& value) {
  const auto found = masses.find(value);
  return found == masses.end() ? Rational(0) : found->second;
}

std::string event_text(const Term& subject, const Values& values) {
  constexpr std::size_t most = 6;
  auto shown = mapped(slice(values, 0, std::min(most, values.size())),
                      [&](const Value& value) { return to_string(value, subject.type()); });
  if (values.size() > most) shown.push_back(fmt::format("and {} more", values.size() - most));
  return fmt::format("{} {} {}", to_string(subject), values.size() == 1 ? "=" : "is one of", join(shown, ", "));
}

Value mean_of(const Masses& masses) {
  Rational exact = 0;
  Value rounded;
  for (const auto& [value, mass] : masses) {
    if (value.is_rounded()) rounded = calculate(Op::Add, rounded, calculate(Op::Multiply, value, Value(mass)));
    if (!value.is_rounded()) exact += value.number() * mass;
  }
  return calculate(Op::Add, Value(exact), rounded);
}

Finding against_bound(const Estimate& estimate, Op relation, const Value& bound, const std::string& what) {
  const auto& [seen, below, above] = estimate;
  // The least and the most by which it can be above the bound.
  auto [least, most] = calculate(Op::Subtract, seen, bound).ends();
  least = least && below ? std::optional<Rational>(*least - *below) : std::nullopt;
  most = most && above ? std::optional<Rational>(*most + *above) : std::nullopt;
  const bool capped = relation != Op::AtLeast;
  const bool floored = relation != Op::AtMost;
  const bool fails = (capped && least && *least > 0) || (floored && most && *most < 0);
  const bool certain = (!capped || (most && *most <= 0)) && (!floored || (least && *least >= 0));
  return {nullptr,
          !fails,
          seen.nearly(),
          bound.nearly(),
          fmt::format("{} is {} and the bound is {}", what, text_of(seen), text_of(bound)),
          fails || certain};
}

Finding judge_limits(const lang::Conclusion& conclusion, const std::vector<Estimate>& estimates,
                     const Instance& instance, Evaluator& evaluator) {
  return worst_of(mapped(conclusion.arithmetic().limits(), [&](const lang::Limit& limit) {
    const auto place =
        std::ranges::find(conclusion.arithmetic().quantities, limit.quantity.name, &lang::Quantity::name);
    return against_bound(estimates.at(static_cast<std::size_t>(place - conclusion.arithmetic().quantities.begin())),
                         limit.relation, evaluator.closed(substitute(limit.bound, instance.inputs)),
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
  const auto value = [&](const Term& term) { return evaluator.closed(worked_out(term)); };
  const std::function<Finding(const Term&)> judge = [&](const Term& part) {
    if (part.is(Op::And)) return worst_of(mapped(part.args(), judge));
    bool holds = true;
    bool is_open = false;
    try {
      holds = value(part).is_true();
    } catch (const Open&) {
      is_open = true;
    }
    // The case in which it fails says more than the whole.
    if (!holds && part.is(Op::Implies)) return judge(part.arg(1));
    if (const auto odd = holds || !part.is(Op::Forall) ? std::nullopt : evaluator.exception_to(worked_out(part)))
      return judge(part.body_at({to_term(*odd, part.binders()[0].type())}));
    std::vector<std::string> numbers;
    lang::for_each_subterm({part}, false, [&](const Term& term) {
      const bool is_named = std::ranges::find(conclusion.arithmetic().quantities, term, &lang::Quantity::name) !=
                            conclusion.arithmetic().quantities.end();
      const bool is_closed = (is_quantity(term) || term.is(Op::Mean)) &&
                             std::ranges::all_of(free_variables(term), [&](const Term& each) {
                               return is_run(each) || instance.inputs.contains(each);
                             });
      if (!is_open && (is_named || is_closed))
        numbers.push_back(fmt::format("{} = {}", to_string(term), text_of(value(term))));
    });
    Finding finding = {nullptr, holds || !is_complete, 0, 0, join(numbers, ", "), is_complete && !is_open};
    finding.has_sides = lang::is_comparison(part.op()) && part.arg(0).type().is_number();
    if (!finding.has_sides) return finding;
    const lang::Pair<Value> sides = {value(part.arg(0)), value(part.arg(1))};
    finding.left = sides.left.nearly();
    finding.right = sides.right.nearly();
    finding.explanation += fmt::format("{}the two sides are {} and {}", numbers.empty() ? "" : "; ",
                                       text_of(sides.left), text_of(sides.right));
    return finding;
  };
  return judge(conclusion.arithmetic().formula);
}

}  // namespace couplet::exact
