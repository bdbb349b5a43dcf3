// The steps of an argument. This part is trusted: a fact is kept only if it is an instance of a law whose premise
// was argued, or was argued itself.
#include "couplet/support/limits.hpp"

#include "arguer.hpp"
#include "expansion.hpp"

namespace couplet::smt {
namespace {

constexpr std::size_t most_questions = 600;
constexpr std::size_t most_questions_in_search = 120;
constexpr std::size_t most_unanswered = 10;

Term in_case(const Term& goal, const Term& condition, bool holds) {
  return written_out(replaced(goal, condition, lang::boolean(holds)));
}

bool is_mean(const Term& term) { return term.is(Op::Divide) && term.arg(0).is(Op::Sum); }

/// The functions with powers that a lemma speaks of. What it says is likely to be all that a proof needs of them.
std::vector<const lang::Function*> described_in(const Terms& hypotheses) {
  std::vector<const lang::Function*> functions;
  const Terms lemmas =
      filtered(hypotheses, [](const Term& each) { return each.is(Op::Forall) && free_variables(each).empty(); });
  lang::for_each_subterm(lemmas, false, [&](const Term& part) {
    if (part.is(Op::Call) && part.function().sealed) add_unique(functions, &part.function());
  });
  return functions;
}

void drop_unused_facts(Argument& argument) {
  std::vector<Fact> facts = std::exchange(argument.facts, {});
  lang::TermSet needed = used_in(argument);
  for (auto fact = facts.rbegin(); fact != facts.rend(); ++fact) {
    if (!needed.contains(fact->formula)) continue;
    for (const Argument& each : fact->reason) needed.merge(used_in(each));
    argument.facts.insert(argument.facts.begin(), std::move(*fact));
  }
}

}  // namespace

bool has_products(const Term& formula) { return lang::involves_outside_sums({formula}, lang::is_nonlinear); }

bool is_ground(const Term& formula) { return !lang::involves_outside_sums({formula}, lang::is_quantifier); }

Terms linear_among(const Terms& formulas) {
  return filtered(formulas, [](const Term& each) { return is_ground(each) && !has_products(each); });
}

Term replaced(const Term& term, const Term& from, const Term& to) {
  return rewrite_around_sums(term, [&](const Term& part) { return part == from ? to : part; });
}

Argument Arguer::argue(const Term& statement) {
  argument_.statement = written_out(statement);
  Term goal = argument_.statement;
  while (goal.is(Op::Forall) || goal.is(Op::Implies)) {
    if (goal.is(Op::Forall)) {
      const Term& bound = goal.binders()[0];
      goal = goal.body_at({argument_.introduced.emplace_back(lang::unique_variable(bound.name(), bound.type()))});
    } else {
      argument_.introduced.push_back(goal);
      for (const Term& part : conjuncts(goal.arg(0))) add_unique(context_.hypotheses, part);
      goal = Term(goal.arg(1));
    }
  }
  return finish(goal);
}

Argument Arguer::finish(const Term& goal) {
  argument_.goal = goal;
  if (goal.is(Op::And) || (goal.is(Op::Equal) && goal.arg(0).type().is(lang::Kind::Array))) {
    by_parts();
  } else {
    as_one();
  }
  if (argument_.valid()) drop_unused_facts(argument_);
  return std::move(argument_);
}

void Arguer::by_parts() {
  Terms parts = conjuncts(goal());
  if (!goal().is(Op::And)) {
    const Term index = lang::unique_variable("j", lang::Type::integer());
    const Terms cells = mapped(goal().args(), [&](const Term& array) {
      return lang::apply(Op::Select, {array, index});
    });
    parts = {lang::binding(Op::Forall, {index}, {lang::apply(Op::Equal, cells)})};
  }
  for (const Term& part : parts) {
    argument_.validity = contains(context_.hypotheses, part) ? Validity::Valid : cut(part, keenness_);
    if (!argument_.valid()) return;
  }
  // The parts are the conjuncts, or say that the arrays agree in every cell.
  argument_.validity = Validity::Valid;
  argument_.used = parts;
}

void Arguer::as_one() {
  // With no answers to be had, each goal would still be split, to no end.
  if (shared_.questions_left == 0) {
    argument_.validity = Validity::Unknown;
    return;
  }
  const bool products = has_products(goal());
  if (goal().is(Op::AtMost) && goal().arg(0).is_number(0)) {
    const Term& number = goal().arg(1).is(Op::ToReal) ? goal().arg(1).arg(0) : goal().arg(1);
    if (number.is(Op::Count) && use(not_negative(number), Keenness::Guess) && attempt(Effort::Brief)) return;
  }
  if ((!products || has_idle_test(goal())) && attempt(Effort::Brief)) return;
  if (const Term first = first_condition_in(goal())) return by_cases(first);
  // A mean over two ranges is better worked out from the inside, since how its bound is shared is hard to guess.
  const auto holds_sum = [](const Term& sum) {
    return sum.is(Op::Sum) && lang::involves_outside_sums({sum.arg(2)}, is_mean);
  };
  const bool nested = !ground_terms({goal()}, holds_sum).empty();
  if (products && (by_signs() || by_ties() || by_distances() || (!nested && by_shares()))) return;
  const bool learnt = add_basic_facts();
  if (by_values()) return;
  if ((learnt || products) && attempt(Effort::Brief)) return;
  // With both sums worked out the facts are mostly enough, and more effort costs less than the guesses below.
  const bool may_suffice = nested && argument_.validity == Validity::Unknown && !shared_.oracle.for_others();
  if ((may_suffice && attempt(Effort::Quick)) || (nested && by_shares())) return;
  after_basic_facts();
}

void Arguer::after_basic_facts() {
  const Term condition = condition_in({goal()});
  if (argument_.validity == Validity::Unknown && !condition && !shared_.oracle.for_others()) {
    if (const Term test = open_test()) return by_cases(test);
  }
  // A solver that gave up needs a smaller goal, and one that found a state needs more facts.
  const bool too_large = argument_.validity == Validity::Unknown && condition;
  if (!too_large && keenness_ == Keenness::Needed && by_further_facts()) return;
  if (shared_.effort == Effort::Glance && add_chance_facts(2) && attempt(Effort::Brief)) return;
  if (const Term test = open_membership()) return by_cases(test);
  const bool may_yield = argument_.validity == Validity::Unknown ||
                         (keenness_ == Keenness::Needed && !ground_terms({goal()}, lang::is_sum).empty());
  if (condition && may_yield) return by_cases(condition);
  if (const Term test = argument_.validity == Validity::Unknown ? open_test() : Term()) return by_cases(test);
  if (keenness_ == Keenness::Needed && argument_.validity == Validity::Unknown && shared_.oracle.for_others() &&
      by_expanding())
    return;
  if (keenness_ == Keenness::Needed &&
      (argument_.validity == Validity::Unknown || !std::ranges::all_of(formulas(), is_ground)))
    attempt(shared_.effort);
}

bool Arguer::by_ties() {
  const Terms ties = ties_in(goal());
  if (ties.empty()) return false;
  // Whether a cell is the one that was written decides which ties hold.
  for (const Term& choice : ground_terms({goal()}, is_choice)) {
    const Term& test = choice.arg(0);
    if (!rewrites(test) || !test.arg(0).is(Op::Variable)) continue;
    by_cases(test);
    return true;
  }
  const Terms proved = filtered(ties, [&](const Term& tie) { return knows(tie); });
  const Term condition = proved == ties ? Term() : condition_in({goal()});
  if (condition)
    by_cases(condition);
  else if (!proved.empty())
    by_rewriting(proved);
  return condition || !proved.empty();
}

bool Arguer::by_values() {
  Terms values;
  for (const Fact& fact : argument_.facts) {
    const auto* law = std::get_if<SumLaw>(&fact.law);
    const Term value =
        law != nullptr && contains(factors_in(goal()), law->parts[0].terms[0]) ? value_by(*law) : Term();
    if (value && !ties_in(written_out(value)).empty()) values.push_back(written_out(value));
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

bool Arguer::knows(const Term& formula, Terms hypotheses) {
  Arguer direct(shared_, {std::move(hypotheses)}, Keenness::Guess);
  direct.argument_.statement = direct.argument_.goal = formula;
  if (!direct.attempt(Effort::Brief)) {
    // Some versions of Z3 get lost in products that only have to cancel.
    direct.argument_.used = direct.context_.hypotheses;
    if (!direct.holds_without(ground_terms(direct.formulas(), lang::is_nonlinear))) return false;
    direct.argument_.validity = Validity::Valid;
  }
  add_unique(context_.hypotheses, formula);
  argument_.facts.push_back({formula, {}, {std::move(direct.argument_)}});
  return true;
}

void Arguer::by_rewriting(const Terms& equations) {
  Term rewritten = goal();
  for (const Term& equation : equations) rewritten = replaced(rewritten, equation.arg(0), equation.arg(1));
  // What is known of the sums that are gone would only be in the way.
  Context rest = context_;
  for (const Term& equation : filtered(equations, [](const Term& each) { return lang::is_sum(each.arg(0)); }))
    std::erase_if(rest.hypotheses,
                  [&](const Term& each) { return contains(ground_terms({each}, lang::is_sum), equation.arg(0)); });
  argument_.used = argument_.equations = equations;
  argument_.cases.push_back(Arguer(shared_, std::move(rest), keenness_).finish(rewritten));
  argument_.validity = argument_.cases[0].validity;
}

Argument Arguer::finish_case(const Term& goal, const Term& known) {
  argument_.goal = goal;
  if (has_products(goal)) {
    const Answer answer =
        ask(filtered(context_.hypotheses, std::not_fn(has_products)), lang::boolean(false), Effort::Brief);
    if (answer.valid())
      return {.validity = Validity::Valid,
              .goal = goal,
              .cases = {},
              .absurd = true,
              .used = answer.used,
              .laws = answer.laws};
  }
  if (!rewrites(known)) return finish(goal);
  by_rewriting({known});
  return std::move(argument_);
}

Term Arguer::open_test() {
  Terms tests = mapped(
      ground_terms(filtered(formulas(), [&](const Term& each) { return each == goal() || has_products(each); }),
                   is_extreme),
      test_of);
  std::ranges::stable_sort(tests, {}, &Term::size);
  const Terms linear = linear_among(context_.hypotheses);
  for (const Term& test : keenness_ == Keenness::Needed ? tests : Terms()) {
    if (has_products(test) || !context_.treated.insert(test).second) continue;
    if (!ask(linear, test, Effort::Brief).valid() && !ask(linear, negation(test), Effort::Brief).valid())
      return test;
  }
  return {};
}

Answer Arguer::ask(const Terms& hypotheses, const Term& formula, Effort effort) {
  if (shared_.questions_left == 0) return {};
  --shared_.questions_left;
  Answer answer = shared_.oracle.ask(hypotheses, formula, effort);
  if (answer.validity == Validity::Unknown && --shared_.unanswered_left == 0) shared_.questions_left = 0;
  return answer;
}

void Arguer::by_cases(const Term& condition) {
  argument_.condition = condition;
  for (const bool holds : {true, false}) {
    Context inside = context_;
    inside.chances_compared = 0;
    for (const Term& part : holds ? conjuncts(condition) : Terms{negation(condition)})
      add_unique(inside.hypotheses, part);
    argument_.cases.push_back(
        Arguer(shared_, std::move(inside), keenness_)
            .finish_case(in_case(goal(), condition, holds), holds ? condition : negation(condition)));
    argument_.validity = argument_.cases.back().validity;
    if (!argument_.valid()) return;
  }
}

bool Arguer::attempt(Effort effort) {
  const auto has_sealed = [](const Term& formula) {
    return lang::involves(
        {formula}, [](const Term& part) { return part.is(Op::Call) && part.function().original != nullptr; });
  };
  // A lemma about a function can keep the solver busy, which a guess about something else is not worth.
  const bool spares_lemmas = shared_.has_sealed && keenness_ == Keenness::Guess && !has_sealed(goal());
  const Terms all = filtered(context_.hypotheses, [&](const Term& each) {
    return !spares_lemmas || is_ground(each) || !has_sealed(each);
  });
  // An equation between products is most often an identity in each of its cases, and so is a tight bound on a sum.
  const bool expands = has_known_sum(all, goal());
  // A sum of many different powers is no polynomial, and each of their exponents would be split into cases.
  constexpr std::size_t most_powers = 3;
  const bool is_polynomial = ground_terms(known_sums(all, goal()), lang::is_power).size() <= most_powers;
  if ((expands || goal().is(Op::Equal)) && is_polynomial && has_products(goal()) && !shared_.oracle.for_others()) {
    const Terms given =
        filtered(all, [&](const Term& each) { return expands ? is_ground(each) : !has_products(each); });
    const Answer answer = ask(given, goal(), Effort::Linear);
    argument_.used = answer.used;
    argument_.validity = answer.validity;
    if (answer.valid()) return true;
  }
  const Terms fewer = has_products(goal()) ? filtered(all, is_ground)
                                           : filtered(all, [](const Term& each) { return !has_products(each); });
  argument_.validity = Validity::Invalid;
  for (const Terms& hypotheses : fewer == all ? std::vector<Terms>(1, fewer) : std::vector{fewer, all}) {
    const Answer answer = ask(hypotheses, goal(), effort);
    if (answer.validity != Validity::Invalid) argument_.validity = answer.validity;
    if (!answer.valid()) continue;
    argument_.used = answer.used;
    argument_.laws = answer.laws;
    if (shared_.oracle.for_others()) make_plainer();
    return true;
  }
  return false;
}

bool Arguer::add(Fact fact) {
  if (!add_unique(context_.hypotheses, fact.formula)) return false;
  argument_.facts.push_back(std::move(fact));
  return true;
}

Validity Arguer::cut(const Term& formula, Keenness keenness, Context context) {
  Argument reason = Arguer(shared_, std::move(context), keenness).argue(formula);
  const Validity validity = reason.validity;
  if (reason.valid()) add({written_out(formula), {}, {std::move(reason)}});
  return validity;
}

void for_each_step(const Argument& argument, const std::function<void(const Argument&)>& visit) {
  visit(argument);
  for (const Argument& each : argument.cases) for_each_step(each, visit);
  for (const smt::Fact& fact : argument.facts) {
    for (const Argument& each : fact.reason) for_each_step(each, visit);
  }
}

lang::TermSet used_in(const Argument& argument) {
  lang::TermSet used;
  for_each_step(argument, [&](const Argument& step) { used.insert(step.used.begin(), step.used.end()); });
  return used;
}

Term written_out(const Term& term) {
  std::size_t unfoldings = 0;
  const std::function<Term(const Term&)> step = [&](const Term& part) {
    if (part.is(Op::Let) || (part.is(Op::Call) && part.function().body && !part.function().shrinking)) {
      if (++unfoldings > limits::unfoldings)
        throw Stopped("with its functions written out, a formula here is larger than the limit");
      return rewrite_around_sums(part.is(Op::Let) ? part.body_at({part.arg(0)}) : unfold(part), step);
    }
    if (part.is(Op::Not) && part.arg(0).is(Op::Literal)) return lang::boolean(part.arg(0).is_false());
    if (part.is(Op::If) && part.arg(0).is(Op::Literal)) return part.arg(part.arg(0).is_true() ? 1 : 2);
    return part.is(Op::Project) && part.arg(0).is(Op::Tuple) ? part.arg(0).arg(part.index()) : part;
  };
  return rewrite_around_sums(term, step);
}

Argument argue(const Terms& hypotheses, const Term& goal, Effort effort, Oracle& oracle) {
  const auto with_sealed = [&](const std::vector<const lang::Function*>& functions, std::size_t unanswered) {
    Context context;
    for (const Term& hypothesis : hypotheses) {
      for (const Term& part : conjuncts(written_out(sealed(hypothesis, functions))))
        add_unique(context.hypotheses, part);
    }
    Shared shared = {oracle, effort, effort == Effort::Full ? most_questions : most_questions_in_search, unanswered,
                     !functions.empty()};
    Argument argument =
        Arguer(shared, std::move(context), effort == Effort::Glance ? Keenness::Guess : Keenness::Needed)
            .argue(sealed(goal, functions));
    argument.sealed = functions;
    return argument;
  };
  const std::vector<const lang::Function*> described = described_in(hypotheses);
  if (described.empty() || free_variables(goal).empty()) return with_sealed({}, most_unanswered);
  Argument argument = with_sealed(described, most_unanswered);
  if (argument.valid()) return argument;
  // The bodies of those functions are a second resort. If they do not help, the first answer stands.
  Argument in_full = with_sealed({}, most_unanswered / 5);
  return in_full.valid() ? in_full : argument;
}

}  // namespace couplet::smt
