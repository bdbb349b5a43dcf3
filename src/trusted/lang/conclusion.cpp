#include "couplet/trusted/lang/conclusion.hpp"

#include <map>

namespace couplet::lang {
namespace {

using namespace conclude;

Term not_negative(const Term& number) { return compare(Op::AtMost, literal(0, number.type()), number); }

}  // namespace

Quantity quantity_of(const Term& subject, const std::string& text, const Terms& bound) {
  const Terms parameters =
      mapped(bound, [](const Term& each) { return unique_variable(each.name(), each.type()); });
  const Term general = substitute(subject, lang::bind(bound, parameters));
  const Function function = {
      .name = text, .parameters = parameters, .result = Type::real(), .span = {}, .measured = general};
  return {bound.empty() ? unique_variable(text, Type::real()) : Term(), general,
          std::make_shared<Function>(function)};
}

bool Arithmetic::has_families() const {
  return std::ranges::any_of(quantities, [](const Quantity& each) { return !each.name; });
}

Term Arithmetic::formula_at(const Terms& values) const {
  Bindings numbers;
  std::map<const Function*, Term> families;
  for (std::size_t i = 0; i < quantities.size(); ++i)
    (quantities[i].name ? numbers[quantities[i].name] : families[quantities[i].function.get()]) = values.at(i);
  const auto worked_out = [&](const Term& term) {
    if (!is_quantity(term)) return term;
    return substitute(families.at(&term.function()), lang::bind(term.function().parameters, term.args()));
  };
  return substitute(families.empty() ? formula : rewrite(formula, worked_out), numbers);
}

bool Conclusion::is_numeric() const {
  return !is<Distance>() && !is<Dominance>() && !is<Same>() && !is<Probability>();
}

Terms Conclusion::outcomes() const {
  if (const auto* law = as<Law>()) return {law->outcome};
  if (const auto* ratio = as<Ratio>()) return {ratio->outcome};
  return is<Independence>() ? get<Independence>().outcomes : Terms();
}

Term Conclusion::needs() const {
  return match(
      [](const Distance& it) { return implies(negation(it.event), equal(it.subject.left, it.subject.right)); },
      [](const Dominance& it) {
        return compare(Op::AtLeast, it.subject[it.first], it.subject[opposite(it.first)]);
      },
      [](const Same& it) { return equal(it.subject.left, it.subject.right); },
      [](const Probability& it) {
        const auto& [left, right] = it.subject;
        if (it.relation == Op::Equal) return apply(Op::Iff, {left, right});
        return it.relation == Op::AtMost ? implies(left, right) : implies(right, left);
      },
      [](const MeanGap& it) {
        return all_of({not_negative(it.subject.left), not_negative(it.subject.right)});
      },
      [](const Arithmetic& it) {
        return all_of(mapped(it.quantities, [&](const Quantity& each) {
          return it.exact || it.is_signed || each.is_chance() ? boolean(true) : not_negative(each.subject);
        }));
      },
      [](const PartOfPath& it) { return it.known; }, [](const DistanceBound&) { return boolean(true); },
      [](const Nearness&) { return boolean(true); }, [](const Law&) { return boolean(true); },
      [](const Termination&) { return boolean(true); }, [](const Ratio&) { return boolean(true); });
}

std::vector<Limit> Arithmetic::limits() const {
  // A corollary learns that each quantity exists, so each must have a limit.
  const auto is_read = [&](const Quantity& each) { return mentions(formula, each.name); };
  if (has_families() || !std::ranges::all_of(quantities, is_read)) return {};
  std::vector<Limit> found;
  for (const Term& part : conjuncts(formula)) {
    if (!part.is(Op::Equal) && !part.is(Op::AtMost) && !part.is(Op::AtLeast)) return {};
    const auto read = filtered(quantities, [&](const Quantity& each) { return mentions(part, each.name); });
    if (read.size() != 1) return {};
    const bool leads = part.arg(0) == read[0].name;
    const Term& other = part.arg(leads ? 1 : 0);
    if (part.arg(leads ? 0 : 1) != read[0].name || mentions(other, read[0].name)) return {};
    const Op mirrored = part.is(Op::AtMost) ? Op::AtLeast : Op::AtMost;
    found.push_back({read[0], leads || part.is(Op::Equal) ? part.op() : mirrored, other});
  }
  return found;
}

Terms Conclusion::final_terms() const {
  return match(
      [&](const Compared& it) {
        return is_numeric() ? Terms{it.subject.left, it.subject.right} : Terms{needs()};
      },
      [](const Arithmetic& it) { return mapped(it.quantities, std::mem_fn(&Quantity::subject)); },
      [](const Independence& it) {
        return Terms{it.subject.left, it.subject.right};
      },
      [](const Nearness& it) { return Terms{it.subject}; }, [](const Law& it) { return Terms{it.subject}; },
      [](const Termination&) { return Terms(); }, [](const PartOfPath& it) { return Terms{it.value}; });
}

Independence::Independence(const Pair<Term>& subjects, const Pair<Term>& each_value)
    : subject(subjects), outcomes{each_value.left, each_value.right} {
  const Terms events = {equal(subject.left, outcomes[0]), equal(subject.right, outcomes[1])};
  quantities = {quantity_of(all_of(events), "Pr[both]"), quantity_of(events[0], "Pr[the first]"),
                quantity_of(events[1], "Pr[the second]")};
  formula = equal(quantities[0].name, times(quantities[1].name, quantities[2].name));
  exact = true;
}

std::vector<Measure> measures_of(const Conclusion& conclusion) {
  using Measures = std::vector<Measure>;
  const auto one = [&](const Term& value, const Term& bound) { return Measures{{&conclusion, value, bound}}; };
  const auto unless = [](const Term& event) { return apply(Op::If, {event, real(0), real(1)}); };
  const auto of_limits = [&](const Arithmetic& it) {
    Measures measures;
    for (const auto& [quantity, relation, bound] : it.exact ? std::vector<Limit>() : it.limits()) {
      if (relation != Op::AtLeast) measures.push_back({&conclusion, quantity.value(), bound});
      if (relation == Op::AtMost) continue;
      // With no negative potential, only a chance has a complement. For a mean `unless` is ill typed.
      const bool subtracts = it.is_signed && !quantity.is_chance();
      measures.push_back({&conclusion, subtracts ? minus(real(1), quantity.value()) : unless(quantity.subject),
                          minus(real(1), bound), true});
    }
    return measures;
  };
  return conclusion.match(
      [&](const DistanceBound& it) { return one(unless(equal(it.subject.left, it.subject.right)), it.bound); },
      [&](const MeanGap& it) {
        return one(apply(Op::Abs, {minus(as_real(it.subject.left), as_real(it.subject.right))}), it.bound);
      },
      // If the program ends and no value is more likely than it should be, then none is less likely.
      [&](const Law& it) {
        return one(indicator(equal(it.subject, it.outcome)), it.distribution.mass(it.outcome));
      },
      [&](const PartOfPath& it) { return one(it.value, it.bound); }, of_limits,
      [](const Nearness&) { return Measures(); }, [](const Compared&) { return Measures(); },
      [](const Termination&) { return Measures(); });
}

}  // namespace couplet::lang
