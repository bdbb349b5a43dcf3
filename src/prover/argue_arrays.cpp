// The steps that arrays call for: that one is a permutation, and that there is one with some property.
#include "couplet/surface/terms.hpp"

#include "arguer.hpp"

namespace couplet::prover {

void Arguer::name_differences() {
  if (!involves_array_laws(formulas())) return;
  for (const Term& known : Terms(context_.hypotheses)) {
    const Term test = known.is(Op::Not) ? known.arg(0) : negation(known);
    if (!compares_arrays(test) || !context_.treated.insert(known).second) continue;
    const Term index = lang::unique_variable("j", lang::Type::integer());
    const Terms cells = mapped(test.args(), [&](const Term& array) {
      return lang::apply(Op::Select, {array, index});
    });
    const Term somewhere = lang::binding(Op::Exists, {index}, {negation(equal(cells[0], cells[1]))});
    if (!knows(somewhere, {known})) continue;
    const Term differs = somewhere.body_at({index});
    taken_.push_back({logic::step::Take{somewhere, index}, {differs}, {somewhere}});
    std::ranges::replace(context_.hypotheses, somewhere, differs);
    for (const Term& count : ground_terms({goal_}, [](const Term& each) { return each.is(Op::Count); })) {
      const bool counts_it = contains(shape_of(count).arguments, test.arg(0)) &&
                             use(at_least_its_summand(count, index), Keenness::Guess);
      if (counts_it) knows(compare(Op::AtMost, lang::integer(1), count), linear_among(context_.hypotheses));
    }
  }
}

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

Term Arguer::without_common_power() {
  const Terms raised = ground_terms({goal_}, [](const Term& each) { return each.is(Op::Power); });
  for (int steps = 0; steps <= 1 && raised.size() == 2; ++steps) {
    const Term is_ahead = equal(raised[1].arg(1), plus(raised[0].arg(1), lang::integer(steps)));
    if (ask(linear_among(context_.hypotheses), is_ahead, Effort::Brief).valid())
      return replaced(replaced(goal_, raised[0], lang::real(1)), raised[1],
                      steps == 0 ? lang::real(1) : raised[1].arg(0));
  }
  return goal_;
}

bool Arguer::by_summands() {
  const auto has_inner_sum = [](const Term& sum) { return lang::involves({sum.arg(2)}, lang::is_sum); };
  const auto sums_in = [](const Term& term) { return ground_terms({term}, lang::is_sum); };
  const Terms sums = sums_in(goal_);
  const bool is_nested = std::ranges::all_of(sums, has_inner_sum);
  const auto is_rearranged = [&](const Term& sum) {
    const auto moves = [&](const Term& each) {
      const auto is_about_it = [&](const Term& known) { return known.is(Op::Permutation) && known.arg(0) == each; };
      return each.is(Op::Cells) || (is_nested && std::ranges::any_of(context_.hypotheses, is_about_it));
    };
    return context_.is_about_cells || std::ranges::any_of(shape_of(sum).arguments, moves);
  };
  const Terms ends = sums.empty() ? Terms() : slice(sums[0].args(), 0, 2);
  if (keenness_ != Keenness::Needed || !goal_.is(Op::AtMost) || sums.size() != 2 ||
      !contains(sums_in(goal_.arg(context_.is_about_cells ? 1 : 0)), sums[0]) ||
      std::ranges::none_of(sums, is_rearranged) || slice(sums[1].args(), 0, 2) != ends)
    return false;
  for (const Term& choice : ground_terms({goal_}, is_choice)) {
    if (sums_in(choice).empty()) continue;
    by_cases(choice.arg(0));
    return true;
  }
  const std::optional<SumLaw> law = shared_out(without_common_power());
  if (!law) return false;
  Context inside = context_;
  inside.is_main = false;
  inside.is_about_cells = true;
  std::erase_if(inside.hypotheses, has_products);
  Found reason = Arguer(budget_, std::move(inside), keenness_).argue(written_out(law->premise()));
  validity_ = reason.validity;
  if (!valid()) return budget_.effort != Effort::Full;
  add(logic::step::Use{*law, std::move(reason.steps)}, law->conclusion(), std::move(reason.uses));
  std::erase_if(context_.hypotheses, [](const Term& each) { return !is_ground(each) || has_products(each); });
  use_for_powers(basic_power_laws(powers()));
  attempt(std::min(budget_.effort, Effort::Quick));
  return true;
}

void Arguer::by_cells() {
  const auto is_read = [](const Term& each) { return each.is(Op::Select) && each.arg(0).is(Op::Cells); };
  for (const Term& choice : ground_terms({goal_}, is_choice)) {
    if (choice.arg(2).is_number(0) && !choice.arg(1).is(Op::Literal)) return by_cases(choice.arg(0));
  }
  for (const Term& read : ground_terms({goal_}, is_read)) {
    const Term value = equal(read, written_out(read.arg(0).body_at({read.arg(1)})));
    if (knows(value, linear_among(context_.hypotheses))) rewrite_goal(value);
  }
  Terms generals = context_.hypotheses;
  for (std::size_t i = 0; i < generals.size(); ++i) {
    // A `forall` over a range may hold another.
    const Term general = generals[i].is(Op::Implies) ? generals[i].arg(1) : generals[i];
    for (const Terms& values : general.is(Op::Forall) ? matches_of(general, {goal_}) : std::vector<Terms>()) {
      const logic::QuantifierLaw law = {general, values};
      if (add(logic::step::Use{law}, conclusion_of(law))) generals.push_back(written_out(law.instance()));
    }
  }
  attempt(budget_.effort);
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
    if (mentions(value, unknown)) continue;
    const Term instance = written_out(law.instance());
    const bool is_plain = is_ground(instance) && !lang::needs_laws({instance});
    if (is_plain ? !knows(instance, context_.hypotheses) : cut(instance, keenness_) != Validity::Valid) continue;
    add(logic::step::Use{law}, conclusion_of(law));
    const Terms used = {instance, conclusion_of(law)};
    close({.validity = Validity::Valid, .leaf = {used}});
    return true;
  }
  return false;
}

}  // namespace couplet::prover
