// The facts about sums and powers that an argument gathers.
#include "couplet/surface/terms.hpp"

#include "arguer.hpp"

namespace couplet::prover {
namespace {

constexpr std::size_t most_sums = 24;
/// A sum that is written out term by term needs no search.
constexpr std::size_t listed_a_sum = 12;
constexpr std::size_t most_compared = 6;
constexpr std::size_t most_unanswered_guesses = 3;

/// For a sum of counts whose ranges move with its index, as over pairs: the sum of their sizes. Otherwise no term.
Term with_ranges_counted(const Term& sum) {
  const Term index = lang::unique_variable("j", lang::Type::integer());
  const Term count = written_out(sum.body_at({index}));
  if (!count.is(Op::Count) || !mentions(lang::tuple(slice(count.args(), 0, 2)), index)) return {};
  const Term size = lang::simple_sum(lang::simple_difference(count.arg(1), count.arg(0)), lang::integer(1));
  return lang::binding(Op::Sum, {index}, {sum.arg(0), sum.arg(1), size});
}

}  // namespace

bool Arguer::by_signs() {
  const std::size_t before = taken_.size();
  for (const Term& choice : ground_terms({goal_}, is_choice)) {
    if (compares_arrays(choice.arg(0)) && choice.arg(1).is_number(0))
      cut(lang::apply(Op::AtMost, {choice.arg(1), choice.arg(2)}), Keenness::Guess);
  }
  if (goal_.is(Op::AtMost) && goal_.arg(0).is_number(0) && !has_introduced_ && !condition_in({goal_})) {
    for (const Term& sum : ground_terms({goal_}, lang::is_sum)) use(not_negative(sum), Keenness::Guess);
  }
  return taken_.size() > before && attempt(Effort::Brief);
}

bool Arguer::use(const logic::Law& law, Keenness keenness) {
  const Term formula = conclusion_of(law);
  if (contains(context_.hypotheses, formula)) return true;
  const Term premise = written_out(premise_of(law));
  lang::TermSet shapes;
  lang::for_each_outside_sums({premise}, [&](const Term& part) {
    if (has_shape(part)) shapes.insert(shape_of(part).shape);
  });
  // The premise is about one index, so what is known of other sums, or of powers, is seldom more than a burden.
  const bool has_powers = lang::involves({premise}, lang::is_power);
  const auto bears = [&](const Term& known) {
    const auto is_foreign = [&](const Term& part) {
      return has_shape(part) ? !shapes.contains(shape_of(part).shape) : is_power(part) && !has_powers;
    };
    return !lang::involves_outside_sums({known}, is_foreign);
  };
  Context inside = context_;
  inside.is_main = false;
  for (const Term& sum : ground_terms(formulas(), lang::is_sum)) inside.treated.insert(sum);
  Context focused = inside;
  focused.hypotheses = filtered(inside.hypotheses, bears);
  const bool is_smaller = focused.hypotheses.size() < inside.hypotheses.size();
  Found reason = Arguer(budget_, std::move(focused), keenness).argue(premise);
  if (!reason.valid() && is_smaller && keenness == Keenness::Needed && !shapes.empty())
    reason = Arguer(budget_, std::move(inside), Keenness::Guess).argue(premise);
  return reason.valid() && add(logic::step::Use{law, std::move(reason.steps)}, formula, std::move(reason.uses));
}

void Arguer::add_limits_of(const Term& count) {
  for (const Term& vertex : without_first(lang::shape_of(count).arguments, 2)) {
    if (!vertex.type().is(lang::Kind::Int) || free_variables(vertex).empty()) continue;
    for (const Term& limit : sums_known_at(vertex, context_.hypotheses)) {
      const Term other = ground_terms({limit}, lang::is_sum).back();
      if (slice(other.args(), 0, 2) != slice(count.args(), 0, 2)) continue;
      const bool fits = other == count || use(comparisons_of(other, count).front(), Keenness::Guess);
      if (fits && !contains(context_.hypotheses, limit)) knows(limit, context_.hypotheses);
    }
  }
}

void Arguer::add_sign_of(const Term& number) {
  if (number.is(Op::Literal)) return;
  const Term formula = lang::apply(Op::AtMost, {lang::real(0), number});
  cut(formula, keenness_,
      {filtered(context_.hypotheses, [](const Term& each) { return !lang::involves({each}, lang::is_sum); })});
}

bool Arguer::by_distances() {
  const Terms counts = weighted_distances(goal_, context_.hypotheses);
  if (counts.empty()) return false;
  if (const Term condition = condition_in({goal_})) {
    by_cases(condition);
    return true;
  }
  add_basic_facts();
  Terms values;
  for (const Term& count : counts) {
    const Terms linear = linear_among(context_.hypotheses);
    for (const int distance : {1, 0, 2}) {
      const Term value = equal(count, lang::integer(distance));
      if (!knows(value, linear)) continue;
      values.push_back(value);
      break;
    }
  }
  if (!values.empty()) by_rewriting(values);
  return !values.empty();
}

bool Arguer::by_shares() {
  for (const Term& cell : differing_cells(context_.hypotheses)) {
    for (const Term& limit : sums_known_at(cell, context_.hypotheses)) {
      const std::optional<SumLaw> law = apportioned(goal_, cell, limit);
      if (!law || !knows(limit, context_.hypotheses) || !use(*law, keenness_)) continue;
      add_sign_of(law->parts.back().factor);
      if (attempt(Effort::Brief)) return true;
    }
  }
  return false;
}

Terms Arguer::powers() const {
  // The laws have powers of their own, which would lead on to ever more.
  const Terms stated = filtered(formulas(), [&](const Term& each) { return !context_.treated.contains(each); });
  return ground_terms(stated, lang::is_power);
}

void Arguer::use_for_powers(const std::vector<SchemaLaw>& laws) {
  for (const SchemaLaw& law : laws) add(logic::step::Use{law}, *context_.treated.insert(law.conclusion()).first);
}

void Arguer::add_products() {
  constexpr std::size_t most_products = 16;
  const auto is_product = [](const Term& each) { return each.is(Op::Product); };
  const auto law_on = [](const std::string& name, const Terms& products) {
    Terms arguments = slice(products[0].args(), 0, 2);
    for (const Term& each : products) arguments.push_back(lambda(each.binders()[0], each.arg(2)));
    return SchemaLaw(name + (products[0].type().is(lang::Kind::Int) ? "_int" : ""), arguments);
  };
  const Terms stated = ground_terms(
      filtered(formulas(), [&](const Term& each) { return !context_.treated.contains(each); }), is_product);
  Terms products = stated;
  for (std::size_t i = 0; i < products.size() && i < most_products; ++i) {
    const Term product = products[i];
    if (!context_.treated.insert(product).second) continue;
    const SchemaLaw step = law_on("product_step", {product});
    add(logic::step::Use{step}, *context_.treated.insert(conclusion_of(step)).first);
    const lang::Rational width = constant_difference(product.arg(1), product.arg(0)).value_or(-1);
    if (width >= 0)
      add_unique(products, product.with({product.arg(0), minus(product.arg(1), lang::integer(1)), product.arg(2)}));
    for (const Term& other : i < stated.size() ? slice(stated, 0, i) : Terms()) {
      if (other.type() != product.type() || slice(other.args(), 0, 2) != slice(product.args(), 0, 2) ||
          use(law_on("product_equal", {product, other}), Keenness::Guess) || product.type().is(lang::Kind::Int))
        continue;
      for (const Term& written : ground_terms(joined(shape_of(product).arguments, shape_of(other).arguments),
                                              [](const Term& each) { return each.is(Op::Store); })) {
        Terms arguments = law_on("product_equal", {product, other}).arguments;
        arguments.insert(arguments.begin() + 2, written.arg(1));
        const SchemaLaw law("product_change", arguments);
        if (!use(law, Keenness::Guess)) continue;
        for (const Term& side : Terms(conclusion_of(law).arg(1).args())) add_choice_in(side);
      }
    }
  }
}

void Arguer::add_last_terms() {
  const Terms sums = ground_terms(formulas(), lang::is_sum);
  for (const Term& sum : slice(sums, 0, std::min(sums.size(), 2 * most_compared))) {
    const Term is_empty = lang::apply(Op::Less, {sum.arg(1), sum.arg(0)});
    if (!context_.treated.insert(lang::tuple({is_empty, sum})).second) continue;
    add_general(implies(is_empty, equal(sum, lang::literal(0, sum.type()))), {},
                {Op::Equal, {{SumPart::Kind::Series, {sum}}}});
    for (const Term& other : sums) {
      const auto gap = [&](std::size_t end) {
        return constant_difference(sum.arg(end), other.arg(end)).value_or(2);
      };
      const bool is_shorter = (gap(0) == 0 && gap(1) == 1) || (gap(0) == -1 && gap(1) == 0);
      if (is_shorter && shape_of(other).shape == shape_of(sum).shape)
        use(comparisons_of(sum, other).front(), Keenness::Guess);
    }
  }
}

bool Arguer::add_only_term(const Term& sum) {
  const auto chooses = [](const Term& each) { return each.is(Op::Min) || each.is(Op::Max) || is_choice(each); };
  const Term& low = sum.arg(0);
  const Term is_inhabited = lang::apply(Op::AtMost, {low, sum.arg(1)});
  const Terms linear = linear_among(context_.hypotheses);
  if (!context_.is_main || !chooses(low) ||
      !ask(linear, compare(Op::AtMost, sum.arg(1), low), Effort::Brief).valid())
    return false;
  Terms places = {low};
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Term place = places[i];
    if (chooses(place)) {
      append(places, without_first(place.args(), is_choice(place) ? 1 : 0));
    } else if (ask(linear, implies(is_inhabited, equal(low, place)), Effort::Brief).valid()) {
      const SumPart whole = {SumPart::Kind::Series, {sum}, lang::real(-1)};
      const Term value = lang::apply(Op::If, {is_inhabited, summand(sum, place), lang::real(0)});
      return use(SumLaw{Op::Equal, {whole, {SumPart::Kind::Point, {place, value}}}}, keenness_);
    }
  }
  return false;
}

void Arguer::add_inverses() {
  Terms divisors;
  for (const Term& each : ground_terms(formulas(), [](const Term& one) { return one.is(Op::Divide); })) {
    const Term& divisor = each.arg(1).is(Op::ToReal) ? each.arg(1).arg(0) : each.arg(1);
    if (divisor.is(Op::Power) || divisor.is(Op::Factorial)) add_unique(divisors, divisor);
  }
  const auto inverse = [](const Term& number) { return lang::apply(Op::Divide, {lang::real(1), as_real(number)}); };
  for (const Term& high : divisors) {
    for (const Term& low : divisors) {
      if (low.op() != high.op() || (high.is(Op::Power) && high.arg(0) != low.arg(0)) ||
          constant_difference(high.args().back(), low.args().back()) != 1)
        continue;
      const Term factor = as_real(high.arg(0));
      const Term is_next = lang::all_of(
          {negation(equal(as_real(high), lang::real(0))), equal(as_real(high), times(factor, as_real(low)))});
      if (context_.treated.insert(is_next).second)
        cut(implies(is_next, equal(inverse(low), times(factor, inverse(high)))), Keenness::Guess, {});
    }
  }
}

bool Arguer::add_basic_facts() {
  const std::size_t before = taken_.size();
  if (context_.is_main && !context_.has_unfolded) {
    context_.has_unfolded = true;
    for (const logic::Law& law : recursion_steps(formulas())) {
      if (std::holds_alternative<logic::DefinitionLaw>(law)) add(logic::step::Use{law}, conclusion_of(law));
    }
  }
  add_products();
  if (budget_.is_stepwise && context_.is_main) add_last_terms();
  if (budget_.is_stepwise && context_.is_main) add_inverses();
  for (std::size_t cost = 0; cost < most_sums * listed_a_sum;) {
    const Terms sums = ground_terms(formulas(), lang::is_sum);
    const auto next =
        std::ranges::find_if(sums, [&](const Term& each) { return !context_.treated.contains(each); });
    if (next == sums.end()) break;
    context_.treated.insert(*next);
    cost += is_listed(*next) ? 1 : listed_a_sum;
    for (const SchemaLaw& law : reorderings_of(*next, context_.hypotheses))
      add(logic::step::Use{law}, law.conclusion());
    if (add_only_term(*next)) continue;
    const bool is_capped =
        context_.is_main && lang::is_comparison(goal_.op()) &&
        contains(ground_terms({goal_.arg(goal_.is(Op::AtLeast) || goal_.is(Op::Greater) ? 1 : 0)}, lang::is_sum),
                 *next);
    if (const Term most = is_capped ? with_ranges_counted(*next) : Term())
      use(comparisons_of(most, *next).front(), Keenness::Guess);
    std::optional<SumLaw> reduction = by_neighbour(*next, context_.hypotheses, sums);
    if (!reduction) reduction = reduction_of(*next, sums, filtered(context_.hypotheses, writes_one_cell));
    const auto leads_back = [&](const Term& other) {
      return context_.reduced.contains(other) &&
             contains(ground_terms({context_.reduced.at(other)}, lang::is_sum), *next);
    };
    const bool reduced =
        reduction && std::ranges::none_of(ground_terms({conclusion_of(*reduction)}, lang::is_sum), leads_back) &&
        use(*reduction, keenness_);
    if (reduced) context_.reduced[*next] = conclusion_of(*reduction);
    if (reduced || !next->is(Op::Count)) continue;
    if (use(not_negative(*next), Keenness::Guess)) use(at_most_its_range(*next), Keenness::Guess);
    if (const std::optional<ImageLaw> image = image_of(*next)) use(*image, keenness_);
    if (const std::optional<ImageLaw> digits = by_digits(*next)) use(*digits, keenness_);
    add_limits_of(*next);
  }
  use_for_powers(basic_power_laws(powers()));
  add_chance_facts(1);
  return taken_.size() > before;
}

bool Arguer::has_chances() const {
  return !context_.in_chance_law &&
         lang::involves(formulas(), [](const Term& each) { return each.is(Op::Chance); });
}

bool Arguer::add_chance_facts(std::size_t events) {
  const std::size_t before = taken_.size();
  if (context_.chances_compared >= events || !has_chances()) return false;
  context_.chances_compared = events;
  context_.in_chance_law = true;
  for (const ChanceLaw& law : chance_laws(formulas(), events)) use(law, Keenness::Guess);
  context_.in_chance_law = false;
  return taken_.size() > before;
}

Term Arguer::open_membership() {
  for (const Term& test : has_chances() && keenness_ == Keenness::Needed ? memberships_in(formulas()) : Terms()) {
    if (!context_.treated.insert(test).second) continue;
    if (!ask(context_.hypotheses, test, Effort::Brief).valid() &&
        !ask(context_.hypotheses, negation(test), Effort::Brief).valid())
      return test;
  }
  return {};
}

bool Arguer::by_further_facts() {
  if (add_chance_facts(2) && attempt(Effort::Brief)) return true;
  const std::size_t before = taken_.size();
  const auto is_open = [&](const Term& part) { return lang::is_sum(part) && !context_.reduced.contains(part); };
  const bool untouched = std::ranges::all_of(ground_terms({goal_}, lang::is_sum), is_open);
  const std::optional<SumLaw> even = untouched ? shared_out(goal_) : std::nullopt;
  if (even && use(*even, Keenness::Guess)) return attempt(Effort::Brief);
  const Terms stated = formulas();
  // Whether there is a witness speaks of a count itself, and not of those that it comes to.
  const bool has_witnesses = !std::ranges::all_of(stated, is_ground);
  const Terms counts = ground_terms({goal_}, [&](const Term& part) { return has_witnesses && part.is(Op::Count); });
  Terms sums = ground_terms(stated, [&](const Term& part) { return is_open(part) || contains(counts, part); });
  std::ranges::stable_sort(sums, {}, &Term::size);
  sums.resize(std::min(sums.size(), most_compared));
  for (const Term& sum : sums) {
    if (use(not_negative(sum), Keenness::Guess)) add_summands_of(sum);
    if (sum.is(Op::Count) && has_witnesses) add_emptiness_of(sum);
  }
  add_counting_signs();
  use_for_powers(further_power_laws(powers()));
  if (budget_.is_stepwise) use_for_powers(merging_power_laws(goal_));
  if (taken_.size() > before && attempt(Effort::Brief)) return true;
  const std::size_t known = taken_.size();
  const std::size_t unanswered_before = budget_.unanswered_left;
  for (const Term& sum : sums) {
    for (const Term& other : sums) {
      // Once these guesses are too hard for the solver, the rest will be too.
      if (budget_.unanswered_left + most_unanswered_guesses <= unanswered_before) break;
      for (const SumLaw& law : other == sum ? std::vector<SumLaw>() : comparisons_of(sum, other)) {
        if (context_.treated.insert(law.conclusion()).second && use(law, Keenness::Guess)) break;
      }
    }
  }
  return taken_.size() > known && attempt(Effort::Brief);
}

void Arguer::add_general(const Term& statement, const Term& variable, const SumLaw& law) {
  if (contains(context_.hypotheses, statement)) return;
  Arguer inner(budget_, context_, Keenness::Guess);
  inner.goal_ = variable ? statement.body_at({variable}) : statement.arg(1);
  inner.taken_.push_back({logic::step::Introduce{variable}, variable ? Terms() : conjuncts(statement.arg(0))});
  append(inner.context_.hypotheses, inner.taken_[0].gives);
  if (!inner.use(law, Keenness::Guess) || !inner.attempt(Effort::Brief)) return;
  Found reason = inner.found();
  add(logic::step::Cut{statement, std::move(reason.steps)}, statement, std::move(reason.uses));
}

void Arguer::add_summands_of(const Term& sum) {
  const Term index = lang::unique_variable("i", lang::Type::integer());
  const SumLaw law = at_least_its_summand(sum, index);
  const Term inside = between(sum.arg(0), index, sum.arg(1));
  const Term least = sum.is(Op::Count) ? implies(lang::all_of({inside, sum.body_at({index})}),
                                                 lang::compare(Op::AtMost, lang::integer(1), sum))
                                       : implies(inside, lang::compare(Op::AtMost, sum.body_at({index}), sum));
  add_general(written_out(lang::binding(Op::Forall, {index}, {least})), index, law);
  if (sum.is(Op::Count) && has_products(goal_))
    cut(lang::apply(Op::AtMost, {lang::integer(1), sum}), Keenness::Guess);
}

void Arguer::add_emptiness_of(const Term& count) {
  const Term index = lang::unique_variable("i", lang::Type::integer());
  const Term none = implies(between(count.arg(0), index, count.arg(1)), negation(count.body_at({index})));
  add_general(written_out(implies(lang::binding(Op::Forall, {index}, {none}), equal(count, lang::integer(0)))), {},
              {Op::Equal, {{SumPart::Kind::Series, {count}}}});
}

}  // namespace couplet::prover
