// The facts about sums and powers that an argument gathers. Each is an instance of a law whose premise was argued.
#include "arguer.hpp"

namespace couplet::smt {
namespace {

constexpr std::size_t most_sums = 24;
constexpr std::size_t most_compared = 6;
constexpr std::size_t most_unanswered_guesses = 3;

}  // namespace

bool Arguer::by_signs() {
  const std::size_t before = argument_.facts.size();
  for (const Term& choice : ground_terms({goal()}, is_choice)) {
    if (compares_arrays(choice.arg(0)) && choice.arg(1).is_number(0))
      cut(lang::apply(Op::AtMost, {choice.arg(1), choice.arg(2)}), Keenness::Guess);
  }
  if (goal().is(Op::AtMost) && goal().arg(0).is_number(0) && argument_.introduced.empty() &&
      !condition_in({goal()})) {
    for (const Term& sum : ground_terms({goal()}, lang::is_sum)) use(not_negative(sum), Keenness::Guess);
  }
  return argument_.facts.size() > before && attempt(Effort::Brief);
}

bool Arguer::use(Fact fact, const Term& premise, Keenness keenness) {
  if (contains(context_.hypotheses, fact.formula)) return true;
  // The premise has the sums of the hypotheses in its context, but only those in its own goal matter to it.
  Context inside = context_;
  for (const Term& sum : ground_terms(formulas(), lang::is_sum)) inside.treated.insert(sum);
  fact.reason.push_back(Arguer(shared_, std::move(inside), keenness).argue(premise));
  return fact.reason[0].valid() && add(std::move(fact));
}

bool Arguer::use(const SumLaw& law, Keenness keenness) {
  return use({written_out(law.conclusion()), law, {}}, law.premise(), keenness);
}

bool Arguer::use(const ImageLaw& law) {
  return use({written_out(law.conclusion()), law, {}}, law.premise(), keenness_);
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
  const Terms counts = weighted_distances(goal(), context_.hypotheses);
  if (counts.empty()) return false;
  if (const Term condition = condition_in({goal()})) {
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
      const std::optional<SumLaw> law = apportioned(goal(), cell, limit);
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

void Arguer::use_for_powers(const std::vector<PowerLaw>& laws) {
  for (const PowerLaw& law : laws) add({*context_.treated.insert(written_out(law.formula())).first, law, {}});
}

bool Arguer::add_basic_facts() {
  const std::size_t before = argument_.facts.size();
  for (std::size_t done = 0; done < most_sums; ++done) {
    const Terms sums = ground_terms(formulas(), lang::is_sum);
    const auto next =
        std::ranges::find_if(sums, [&](const Term& each) { return !context_.treated.contains(each); });
    if (next == sums.end()) break;
    context_.treated.insert(*next);
    std::optional<SumLaw> reduction = by_neighbour(*next, context_.hypotheses, sums);
    if (!reduction) reduction = reduction_of(*next, sums, filtered(context_.hypotheses, writes_one_cell));
    const bool reduced = reduction && use(*reduction, keenness_);
    if (reduced) context_.reduced.insert(*next);
    if (reduced || !next->is(Op::Count)) continue;
    if (use(not_negative(*next), Keenness::Guess)) use(at_most_its_range(*next), Keenness::Guess);
    if (const std::optional<ImageLaw> image = image_of(*next)) use(*image);
    if (const std::optional<ImageLaw> digits = by_digits(*next)) use(*digits);
    add_limits_of(*next);
  }
  use_for_powers(basic_power_laws(powers()));
  add_chance_facts(1);
  return argument_.facts.size() > before;
}

bool Arguer::has_chances() const {
  return !context_.in_chance_law &&
         lang::involves(formulas(), [](const Term& each) { return each.is(Op::Chance); });
}

bool Arguer::add_chance_facts(std::size_t events) {
  const std::size_t before = argument_.facts.size();
  if (context_.chances_compared >= events || !has_chances()) return false;
  context_.chances_compared = events;
  context_.in_chance_law = true;
  for (const ChanceLaw& law : chance_laws(formulas(), events))
    use({written_out(law.conclusion()), law, {}}, law.premise(), Keenness::Guess);
  context_.in_chance_law = false;
  return argument_.facts.size() > before;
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
  const std::size_t before = argument_.facts.size();
  const auto is_open = [&](const Term& part) { return lang::is_sum(part) && !context_.reduced.contains(part); };
  const bool untouched = std::ranges::all_of(ground_terms({goal()}, lang::is_sum), is_open);
  const std::optional<SumLaw> even = untouched ? shared_out(goal()) : std::nullopt;
  if (even && use(*even, Keenness::Guess)) return attempt(Effort::Brief);
  Terms sums = ground_terms(formulas(), is_open);
  std::ranges::stable_sort(sums, {}, &Term::size);
  sums.resize(std::min(sums.size(), most_compared));
  for (const Term& sum : sums) {
    if (use(not_negative(sum), Keenness::Guess)) add_summands_of(sum);
  }
  use_for_powers(further_power_laws(powers()));
  if (argument_.facts.size() > before && attempt(Effort::Brief)) return true;
  const std::size_t known = argument_.facts.size();
  const std::size_t unanswered_before = shared_.unanswered_left;
  for (const Term& sum : sums) {
    for (const Term& other : sums) {
      // Once these guesses are too hard for the solver, the rest will be too.
      if (shared_.unanswered_left + most_unanswered_guesses <= unanswered_before) break;
      for (const SumLaw& law : other == sum ? std::vector<SumLaw>() : comparisons_of(sum, other)) {
        if (context_.treated.insert(law.conclusion()).second && use(law, Keenness::Guess)) break;
      }
    }
  }
  return argument_.facts.size() > known && attempt(Effort::Brief);
}

void Arguer::add_summands_of(const Term& sum) {
  const Term index = lang::unique_variable("i", lang::Type::integer());
  const SumLaw law = at_least_its_summand(sum, index);
  const Term statement = written_out(lang::binding(Op::Forall, {index}, {law.conclusion()}));
  if (!contains(context_.hypotheses, statement)) {
    const Term conclusion = written_out(law.conclusion());
    Arguer at_index(shared_, context_, Keenness::Guess);
    at_index.argument_ = {.validity = Validity::Valid,
                          .statement = statement,
                          .introduced = {index},
                          .goal = conclusion,
                          .cases = {},
                          .used = {conclusion}};
    // The index is new, so what holds of it holds of all.
    if (!at_index.use(law, Keenness::Guess)) return;
    add({statement, {}, {std::move(at_index.argument_)}});
  }
  if (sum.is(Op::Count) && has_products(goal()))
    cut(lang::apply(Op::AtMost, {lang::integer(1), sum}), Keenness::Guess);
}

}  // namespace couplet::smt
