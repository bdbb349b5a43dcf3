// The order in which the steps of an argument are tried.
#include "couplet/surface/terms.hpp"

#include "arguer.hpp"

namespace couplet::prover {
namespace {

namespace step = logic::step;

Term in_case(const Term& goal, const Term& condition, bool holds) {
  return written_out(replaced(goal, condition, lang::boolean(holds)));
}

bool is_mean(const Term& term) { return term.is(Op::Divide) && term.arg(0).is(Op::Sum); }

bool is_array_equation(const Term& term) { return term.is(Op::Equal) && term.arg(0).type().is(lang::Kind::Array); }

}  // namespace

logic::Functions described_in(const Terms& hypotheses) {
  logic::Functions functions;
  const Terms lemmas =
      filtered(hypotheses, [](const Term& each) { return each.is(Op::Forall) && free_variables(each).empty(); });
  lang::for_each_subterm(lemmas, false, [&](const Term& part) {
    if (part.is(Op::Call) && part.function().sealed) add_unique(functions, &part.function());
  });
  return functions;
}

bool has_products(const Term& formula) { return lang::involves_outside_sums({formula}, lang::is_nonlinear); }

bool is_ground(const Term& formula) { return !lang::involves_outside_sums({formula}, lang::is_quantifier); }

Terms linear_among(const Terms& formulas) {
  return filtered(formulas, [](const Term& each) { return is_ground(each) && !has_products(each); });
}

Found Arguer::argue(const Term& statement) {
  goal_ = statement;
  if (!lang::needs_laws(formulas()) && attempt(std::min(budget_.effort, Effort::Quick))) return found();
  while (goal_.is(Op::Forall) || goal_.is(Op::Implies)) {
    has_introduced_ = true;
    if (goal_.is(Op::Forall)) {
      const Term name = lang::unique_variable(goal_.binders()[0].name(), goal_.binders()[0].type());
      taken_.push_back({step::Introduce{name}});
      goal_ = goal_.body_at({name});
      continue;
    }
    taken_.push_back({step::Introduce(), conjuncts(goal_.arg(0))});
    for (const Term& part : taken_.back().gives) add_unique(context_.hypotheses, part);
    goal_ = Term(goal_.arg(1));
  }
  return finish(goal_);
}

Found Arguer::finish(const Term& goal) {
  goal_ = goal;
  const bool is_general = lang::involves_outside_sums({goal_}, lang::is_quantifier);
  if (goal_.is(Op::And) || is_array_equation(goal_) || (goal_.is(Op::Iff) && is_general)) {
    by_parts();
  } else {
    as_one();
  }
  return found();
}

Found Arguer::found() {
  Found result = {validity_};
  for (auto each = taken_.rbegin(); valid() && each != taken_.rend(); ++each) {
    const bool is_fact =
        std::holds_alternative<step::Cut>(each->step) || std::holds_alternative<step::Use>(each->step);
    if (is_fact && !each->gives.empty() && !result.uses.contains(each->gives[0])) continue;
    for (const Term& given : each->gives) result.uses.erase(given);
    result.uses.merge(each->uses);
    result.steps.push_back(std::move(each->step));
  }
  std::ranges::reverse(result.steps);
  return result;
}

void Arguer::go_on(Found rest) {
  validity_ = rest.validity;
  for (logic::Step& each : rest.steps) taken_.push_back({std::move(each), {}, std::exchange(rest.uses, {})});
}

void Arguer::by_parts() {
  Terms parts = conjuncts(goal_);
  if (goal_.is(Op::Iff)) parts = {implies(goal_.arg(0), goal_.arg(1)), implies(goal_.arg(1), goal_.arg(0))};
  if (is_array_equation(goal_)) {
    const Term index = lang::unique_variable("j", lang::Type::integer());
    const Terms cells = mapped(goal_.args(), [&](const Term& array) {
      return lang::apply(Op::Select, {array, index});
    });
    parts = {lang::binding(Op::Forall, {index}, {lang::apply(Op::Equal, cells)})};
  } else if (!lang::involves_series({goal_}) && is_ground(goal_) && !lang::involves({goal_}, is_array_equation) &&
             attempt(Effort::Brief)) {
    return;
  }
  for (const Term& part : parts) {
    validity_ = contains(context_.hypotheses, part) ? Validity::Valid : cut(part, keenness_);
    if (!valid()) return;
  }
  close({.validity = Validity::Valid, .leaf = {parts}});
}

void Arguer::name_witnesses() {
  for (std::size_t i = 0; i < context_.hypotheses.size(); ++i) {
    const Term known = context_.hypotheses[i];
    if (!known.is(Op::Exists) || !context_.treated.insert(known).second) continue;
    const Term name = lang::unique_variable(known.binders()[0].name(), known.binders()[0].type());
    taken_.push_back({step::Take{known, name}, conjuncts(known.body_at({name})), {known}});
    for (const Term& part : taken_.back().gives) add_unique(context_.hypotheses, part);
  }
}

void Arguer::as_one() {
  validity_ = Validity::Unknown;
  // With no answers to be had, each goal would still be split, to no end.
  if (budget_.is_spent()) return;
  if (std::ranges::any_of(formulas(), has_products) && !is_ground(goal_)) name_witnesses();
  if (goal_.is(Op::Exists) && goal_.binders()[0].type().is(lang::Kind::Array) && by_example()) return;
  if (!lang::involves_series(formulas())) return without_series();
  name_differences();
  add_permutations();
  if (by_factors() || by_summands() || by_example() || by_short_range() || by_opening()) return;
  if (context_.is_about_cells) return by_cells();
  const bool products = has_products(goal_);
  // No fact about sums leads from one cell to the next, and a brief leaf does not go far enough.
  const bool follows_cells = involves_array_laws({goal_}) && !products && !lang::involves({goal_}, lang::is_sum);
  if (follows_cells && keenness_ == Keenness::Needed && attempt(budget_.effort)) return;
  if (goal_.is(Op::AtMost) && goal_.arg(0).is_number(0)) {
    const Term& number = goal_.arg(1).is(Op::ToReal) ? goal_.arg(1).arg(0) : goal_.arg(1);
    if (number.is(Op::Count) && use(not_negative(number), Keenness::Guess) && attempt(Effort::Brief)) return;
  }
  const bool has_series = lang::involves_series({goal_});
  if ((!products || !has_series || has_idle_test(goal_)) && attempt(Effort::Brief)) return;
  if (const Term first = first_condition_in(goal_)) return by_cases(first);
  // A mean over two ranges is better worked out from the inside, since how its bound is shared is hard to guess.
  const auto holds_sum = [](const Term& sum) {
    return sum.is(Op::Sum) && lang::involves_outside_sums({sum.arg(2)}, is_mean);
  };
  const bool nested = !ground_terms({goal_}, holds_sum).empty();
  if (products && (by_threshold() || by_signs() || by_congruences() || by_distances() || (!nested && by_shares())))
    return;
  const bool learnt = add_basic_facts();
  if (by_values() || by_rate()) return;
  if ((learnt || (products && has_series)) && attempt(Effort::Brief)) return;
  if (nested && by_shares()) return;
  after_basic_facts();
}

void Arguer::without_series() {
  if (attempt(keenness_ == Keenness::Guess ? Effort::Brief : budget_.effort) || validity_ == Validity::Invalid)
    return;
  const Term condition = budget_.effort == Effort::Full || has_products(goal_) ? condition_in({goal_}) : Term();
  if (condition) by_cases(condition);
}

void Arguer::after_basic_facts() {
  const Term condition = condition_in({goal_});
  const bool is_needed = keenness_ == Keenness::Needed;
  const bool splits_sums = condition && !ground_terms({goal_}, lang::is_sum).empty();
  // A solver that gave up needs a smaller goal, and one that found a state needs more facts.
  if (validity_ == Validity::Unknown && condition) return by_cases(condition);
  // Further facts are mostly bounds, which seldom give the exact value of a summand.
  if (is_needed && splits_sums && !context_.is_main && goal_.is(Op::Equal) && by_early_cases(condition)) return;
  if (is_needed && (by_further_facts() || by_geometric_decay())) return;
  if (budget_.effort == Effort::Glance && add_chance_facts(2) && attempt(Effort::Brief)) return;
  if (const Term test = open_membership()) return by_cases(test);
  if (!is_needed) return;
  if (splits_sums) return by_cases(condition);
  if (!fails_exactly_ || !powers().empty() || involves_functions(formulas()) ||
      !std::ranges::all_of(formulas(), is_ground))
    attempt(budget_.effort);
  if (validity_ == Validity::Unknown && condition) by_cases(condition);
}

bool Arguer::by_early_cases(const Term& condition) {
  if (budget_.early_cases_failed) return false;
  Budget part = budget_;
  part.last_step = std::min(part.last_step, part.leaves.work() + budget::early_cases);
  Arguer trial(part, context_, keenness_);
  trial.goal_ = goal_;
  trial.by_cases(condition);
  // What has failed once would most likely fail again, in each case to come.
  budget_.early_cases_failed = !trial.valid();
  if (trial.valid()) go_on(trial.found());
  return trial.valid();
}

bool Arguer::by_congruences() {
  const Terms congruences = congruences_in(goal_);
  if (congruences.empty()) return false;
  // Whether a cell is the one that was written decides which congruences hold.
  for (const Term& choice : ground_terms({goal_}, is_choice)) {
    const Term& test = choice.arg(0);
    if (!rewrites(test) || !test.arg(0).is(Op::Variable)) continue;
    by_cases(test);
    return true;
  }
  const Terms proved = filtered(congruences, [&](const Term& congruence) { return knows(congruence); });
  const Term condition = proved == congruences ? Term() : condition_in({goal_});
  if (condition)
    by_cases(condition);
  else if (!proved.empty())
    by_rewriting(proved);
  return condition || !proved.empty();
}

bool Arguer::by_short_range() {
  constexpr int most_values = 12;
  const Terms linear = linear_among(context_.hypotheses);
  for (const Term& sum :
       context_.is_main&& keenness_ == Keenness::Needed ? ground_terms({goal_}, lang::is_sum) : Terms()) {
    const Terms read = free_variables(slice(sum.args(), 0, 2));
    const auto has_number = [&](const Term& each) {
      return lang::simplify(substitute(each, {{read[0], lang::integer(0)}})).is(Op::Literal);
    };
    if (is_listed(sum) || read.size() != 1 || !read[0].type().is(lang::Kind::Int) || !has_number(sum.arg(0)) ||
        !has_number(sum.arg(1)))
      continue;
    std::set<lang::Rational> numbers;
    for (const Term& test : ground_terms(linear, [&](const Term& each) {
           return lang::is_comparison(each.op()) && contains(each.args(), read[0]);
         })) {
      if (const Term& other = test.arg(test.arg(0) == read[0] ? 1 : 0); other.is(Op::Literal))
        numbers.insert(other.value());
    }
    if (numbers.empty() || *numbers.rbegin() - *numbers.begin() > most_values ||
        !ask(linear, between(lang::integer(*numbers.begin()), read[0], lang::integer(*numbers.rbegin())),
             Effort::Brief)
             .valid())
      continue;
    for (lang::Rational value = *numbers.begin(); value <= *numbers.rbegin(); ++value) {
      const Term is_it = equal(read[0], lang::integer(value));
      if (contains(context_.hypotheses, negation(is_it))) continue;
      by_cases(is_it);
      return true;
    }
  }
  return false;
}

bool Arguer::by_opening() {
  Terms equations = has_products(goal_) ? calls_by_heads(goal_) : Terms();
  for (const Term& sum : ground_terms({goal_}, lang::is_sum)) {
    for (const Term& count :
         ground_terms(slice(sum.args(), 0, 2), [](const Term& each) { return each.is(Op::Count); })) {
      const Term whole = count_by_updates(count);
      const std::optional<SumLaw> law = whole ? reduction_of(count, {}, {}) : std::nullopt;
      if (law && use(*law, Keenness::Guess)) add_unique(equations, equal(count, written_out(whole)));
    }
  }
  std::erase_if(equations, [&](const Term& each) { return !knows(each); });
  if (!equations.empty()) by_rewriting(equations);
  return !equations.empty();
}

bool Arguer::by_values() {
  Terms values;
  for (const Taken& each : taken_) {
    const auto* used = std::get_if<step::Use>(&each.step);
    const auto* law = used != nullptr ? std::get_if<SumLaw>(&used->law) : nullptr;
    const Term value =
        law != nullptr && contains(factors_in(goal_), law->parts[0].terms[0]) ? value_by(*law) : Term();
    if (value && !congruences_in(written_out(value)).empty()) values.push_back(written_out(value));
  }
  std::erase_if(values, [&](const Term& value) { return !knows(value); });
  if (!values.empty()) by_rewriting(values);
  return !values.empty();
}

bool Arguer::knows(const Term& formula) {
  const auto bears = [&](const Term& each) {
    return !lang::is_sum(formula.arg(0)) || contains(ground_terms({each}, lang::is_sum), formula.arg(0));
  };
  return knows(formula, filtered(context_.hypotheses, bears));
}

bool Arguer::knows(const Term& formula, Terms hypotheses, Effort effort, Keenness keenness) {
  Arguer direct(budget_, {std::move(hypotheses)}, keenness);
  direct.goal_ = formula;
  if (!direct.attempt(effort)) return false;
  Found reason = direct.found();
  add_unique(context_.hypotheses, formula);
  taken_.push_back({step::Cut{formula, std::move(reason.steps)}, {formula}, std::move(reason.uses)});
  return true;
}

void Arguer::by_rewriting(const Terms& equations) {
  Term rewritten = goal_;
  Context rest = context_;
  for (const Term& equation : equations) {
    rewritten = replaced(rewritten, equation.arg(0), equation.arg(1));
    taken_.push_back({step::Rewrite{equation}, {}, {equation}});
    // What is known of a sum that is gone would only be in the way.
    if (lang::is_sum(equation.arg(0)))
      std::erase_if(rest.hypotheses, [&](const Term& each) {
        return contains(ground_terms({each}, lang::is_sum), equation.arg(0));
      });
  }
  go_on(Arguer(budget_, std::move(rest), keenness_).finish(rewritten));
}

Found Arguer::finish_case(const Term& goal, const Term& known) {
  goal_ = goal;
  if (has_products(goal)) {
    Leaves::Outcome absurd =
        ask(filtered(context_.hypotheses, std::not_fn(has_products)), lang::boolean(false), Effort::Brief);
    if (absurd.valid()) {
      absurd.leaf.absurd = true;
      close(absurd);
      return found();
    }
  }
  if (!rewrites(known)) return finish(goal);
  by_rewriting({known});
  return found();
}

Leaves::Outcome Arguer::ask(const Terms& hypotheses, const Term& formula, Effort effort) {
  if (budget_.is_spent()) return {};
  Leaves::Outcome outcome = budget_.leaves.prove({hypotheses, formula}, effort, budget_.show);
  budget_.values = outcome.values;
  if (outcome.validity == Validity::Unknown) --budget_.unanswered_left;
  return outcome;
}

void Arguer::close(const Leaves::Outcome& proof) {
  for (const logic::Law& law : proof.laws) taken_.push_back({step::Use{law}, {conclusion_of(law)}});
  taken_.push_back({proof.leaf, {}, {proof.leaf.used.begin(), proof.leaf.used.end()}});
  validity_ = Validity::Valid;
}

void Arguer::by_cases(const Term& condition) {
  for (const bool holds : {true, false}) {
    Context inside = context_;
    inside.chances_compared = 0;
    const Terms known = holds ? conjuncts(condition) : Terms{negation(condition)};
    for (const Term& part : known) add_unique(inside.hypotheses, part);
    Found rest = Arguer(budget_, std::move(inside), keenness_)
                     .finish_case(in_case(goal_, condition, holds), holds ? condition : negation(condition));
    for (const Term& part : known) rest.uses.erase(part);
    validity_ = rest.validity;
    if (!valid()) return;
    if (holds)
      taken_.push_back({step::Cases{condition, std::move(rest.steps)}, {}, std::move(rest.uses)});
    else
      go_on(std::move(rest));
  }
}

bool Arguer::attempt(Effort effort) {
  const auto has_sealed = [](const Term& formula) {
    return lang::involves(
        {formula}, [](const Term& part) { return part.is(Op::Call) && part.function().original != nullptr; });
  };
  // A lemma about a function can keep the solver busy, which a guess about something else is not worth.
  const bool spares_lemmas = budget_.has_sealed && keenness_ == Keenness::Guess && !has_sealed(goal_);
  const bool spares_products = keenness_ == Keenness::Guess && !has_products(goal_);
  const Terms all = filtered(context_.hypotheses, [&](const Term& each) {
    return (!spares_lemmas || is_ground(each) || !has_sealed(each)) && !(spares_products && has_products(each));
  });
  const Leaves::Outcome outcome = ask(all, goal_, effort);
  validity_ = outcome.validity;
  if (validity_ == Validity::Invalid && context_.is_main && keenness_ == Keenness::Needed)
    budget_.last_failed = {all, goal_};
  fails_exactly_ = validity_ == Validity::Invalid && outcome.is_exact;
  if (valid()) close(outcome);
  return valid();
}

bool Arguer::add(logic::Step step, const Term& formula, lang::TermSet uses) {
  if (!add_unique(context_.hypotheses, formula)) return false;
  taken_.push_back({std::move(step), {formula}, std::move(uses)});
  return true;
}

Validity Arguer::cut(const Term& formula, Keenness keenness, Context context) {
  const Term statement = written_out(formula);
  Found reason = Arguer(budget_, std::move(context), keenness).argue(statement);
  if (reason.valid()) add(step::Cut{statement, std::move(reason.steps)}, statement, std::move(reason.uses));
  return reason.validity;
}

Answer argue(const logic::Sequent& sequent, Effort effort, Leaves& leaves, const Terms& show) {
  const auto with_sealed = [&](const logic::Functions& functions, std::size_t share) {
    const logic::Sequent open = opened(sequent, functions);
    // With no sum and no product, each leaf is cheap to take values from.
    const Terms formulas = joined(open.hypotheses, {open.goal});
    const bool is_plain =
        !show.empty() && !lang::involves_series(formulas) && !lang::involves(formulas, lang::is_nonlinear);
    Budget left = {leaves,
                   effort,
                   leaves.work() + budget::at(effort).work / share,
                   budget::unanswered_leaves / share,
                   !functions.empty(),
                   is_plain ? show : Terms()};
    Found found = Arguer(left, {.hypotheses = open.hypotheses, .is_main = true},
                         effort == Effort::Glance ? Keenness::Guess : Keenness::Needed)
                      .argue(open.goal);
    if (!found.valid() && !show.empty() && !is_plain && left.last_failed)
      left.values = leaves.prove(*left.last_failed, Effort::Brief, show).values;
    if (!found.valid()) return Answer{found.validity, left.values};
    const Terms premises = filtered(open.hypotheses, [&](const Term& each) { return found.uses.contains(each); });
    return Answer{
        Validity::Valid,
        {},
        std::make_shared<logic::Argued>(logic::Argued{sequent.goal, premises, functions, std::move(found.steps)})};
  };
  const logic::Functions described = described_in(sequent.hypotheses);
  if (described.empty() || free_variables(sequent.goal).empty()) return with_sealed({}, 1);
  Answer answer = with_sealed(described, 1);
  if (answer.valid()) return answer;
  // The bodies of those functions are a second resort. If they do not help, the first answer stands.
  Answer in_full = with_sealed({}, 5);
  return in_full.valid() ? in_full : answer;
}

}  // namespace couplet::prover
