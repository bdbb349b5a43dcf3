// The steps that arrays call for: that one is a permutation, and that there is one with some property.
#include "arguer.hpp"

namespace couplet::prover {

void Arguer::add_permutations() {
  const auto is_test = [](const Term& each) { return each.is(Op::Permutation); };
  const Terms denied = filtered(context_.hypotheses, [](const Term& each) { return each.is(Op::Not); });
  for (const Term& test : ground_terms(joined({goal_}, denied), is_test)) {
    if (contains(context_.hypotheses, test) || !context_.treated.insert(test).second) continue;
    if (knows(test, linear_among(context_.hypotheses))) continue;
    const SchemaLaw law("permutation_shown", test.args());
    Context inside = context_;
    inside.is_main = false;
    std::erase_if(inside.hypotheses, [](const Term& each) {
      return has_products(each) || !ground_terms({each}, lang::is_sum).empty();
    });
    Found reason = Arguer(budget_, std::move(inside), keenness_).argue(written_out(law.premise()));
    if (reason.valid()) add(logic::step::Use{law, std::move(reason.steps)}, test, std::move(reason.uses));
  }
}

bool Arguer::by_example() {
  constexpr std::size_t most_examples = 6;
  if (!goal_.is(Op::Exists) || !context_.treated.insert(goal_).second) return false;
  const Term& unknown = goal_.binders()[0];
  Terms values = {default_value(unknown.type())};
  for (const Term& test : conjuncts(goal_.arg(0))) {
    if (test.is(Op::Permutation) && test.arg(0) == unknown) {
      const Term index = lang::unique_variable("j", lang::Type::integer());
      values = {lang::binding(Op::Cells, {index}, {lang::integer(1), test.arg(1), index})};
    }
    if (lang::is_comparison(test.op()) && contains(test.args(), unknown))
      add_unique(values, test.arg(test.arg(0) == unknown ? 1 : 0));
  }
  const Terms free = free_variables(formulas());
  lang::for_each_subterm(context_.hypotheses, false, [&](const Term& part) {
    if (part.type() == unknown.type() && part.type().is(lang::Kind::Array) && reads_only(part, free))
      add_unique(values, part);
  });
  append(values, values_of(unknown.type()));
  for (const Term& value : slice(values, 0, std::min(values.size(), most_examples))) {
    const logic::QuantifierLaw law = {goal_, {value}};
    if (mentions(value, unknown) || cut(law.instance(), keenness_) != Validity::Valid) continue;
    add(logic::step::Use{law}, conclusion_of(law));
    const Terms used = {written_out(law.instance()), conclusion_of(law)};
    close({.validity = Validity::Valid, .leaf = {used}});
    return true;
  }
  return false;
}

}  // namespace couplet::prover
