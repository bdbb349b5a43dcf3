// From the last written step to the goal: instances, witnesses and sums term by term, and then the arguer.
#include "couplet/prover/terms.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"

#include "draft.hpp"

namespace couplet::prover {
namespace {

namespace step = logic::step;

/// A `forall`, or what follows from one with laws in it.
bool is_general(const Term& known) {
  const auto is_hard = [](const Term& each) { return each.is(Op::Forall) && lang::needs_laws({each}); };
  return known.is(Op::Forall) ||
         (known.is(Op::Implies) && (std::ranges::any_of(conjuncts(known.arg(0)), is_hard) ||
                                    (known.arg(1).is(Op::Implies) && is_general(known.arg(1)))));
}

bool has_sums(const Term& term) { return !ground_terms({term}, lang::is_sum).empty(); }

/// Where `slope * x + rest` is 0.
Term root_of(const Term& slope, const Term& rest) {
  if (slope == lang::real(-1)) return rest;
  const Term opposite = rest.is(Op::Negative) ? rest.arg(0) : lang::apply(Op::Negative, {rest});
  return slope == lang::real(1) ? opposite : lang::apply(Op::Divide, {opposite, slope});
}

}  // namespace

bool Draft::ask(Effort effort, bool with_generals) {
  const bool of_runs = lang::involves_runs({goal()}) || goal().is_false();
  const Terms hypotheses = filtered(sight.hypotheses, [&](const Term& each) {
    if (!of_runs && effort < Effort::Full && lang::involves_runs({each})) return false;
    return with_generals || !is_general(each);
  });
  Budget budget = {*leaves_, effort, leaves_->work() + budget::at(effort).work, budget::unanswered_leaves,
                   false,    {}};
  budget.is_stepwise = true;
  Found found = Arguer(budget, {.hypotheses = hypotheses, .is_main = true}, Keenness::Needed).argue(goal());
  validity_ = found.validity;
  for (logic::Step& each : found.steps) take(std::move(each), false);
  return found.valid();
}

bool Draft::ask_plainly() {
  const Leaves::Outcome outcome = leaves_->prove({linear_among(sight.hypotheses), goal()}, Effort::Brief);
  if (!outcome.valid()) return false;
  for (const logic::Law& law : outcome.laws) take(step::Use{law}, false);
  take(outcome.leaf);
  return true;
}

/// A leaf could not argue such a premise: it would have to name a variable, and then find laws about that.
void Draft::discharge_premises() {
  for (const Term& known : std::exchange(sight.named, {})) {
    Terms plain;
    Terms general;
    Term rest = known;
    for (; rest.is(Op::Implies); rest = Term(rest.arg(1))) {
      for (const Term& each : conjuncts(rest.arg(0))) (each.is(Op::Forall) ? general : plain).push_back(each);
    }
    if (general.empty() || !std::ranges::any_of(general, [](const Term& each) { return lang::needs_laws({each}); }))
      continue;
    try_to([&](Draft& trial) {
      std::erase(trial.sight.hypotheses, known);
      Draft side = trial.aside(implies(lang::all_of(plain), rest));
      const Term stated = side.goal();
      side.effort_ = std::min(effort_, Effort::Quick);
      if (!plain.empty()) side.take(step::Introduce());
      if (!std::ranges::all_of(general, [&](const Term& each) { return side.cut(each); })) return false;
      side.take(step::Leaf{joined(joined({known}, plain), mapped(general, written_out))});
      trial.take(step::Cut{stated, side.finished().steps});
      return true;
    });
  }
}

/// The laws of `exp` go by the form of its argument, which a choice hides.
bool Draft::by_choices() {
  const Terms functions =
      ground_terms({goal()}, [](const Term& each) { return each.is(Op::Exp) || each.is(Op::Ln); });
  const Terms choices = ground_terms(functions, [](const Term& each) {
    return is_choice(each) || each.is(Op::Abs) || each.is(Op::Min) || each.is(Op::Max);
  });
  if (choices.empty()) return false;
  const Term condition = is_choice(choices[0]) ? choices[0].arg(0) : test_of(choices[0]);
  const auto finish = [&](Draft& draft, bool holds) {
    for (const Term& choice : filtered(choices, [&](const Term& each) { return !each.is(Op::If); })) {
      for (const Term& value :
           choice.is(Op::Abs) ? Terms{choice.arg(0), lang::apply(Op::Negative, choice.args())} : choice.args()) {
        Draft side = draft.aside(equal(choice, value));
        side.sight.hypotheses = holds ? conjuncts(condition) : Terms{negation(condition)};
        if (!side.ask(Effort::Brief, false)) continue;
        draft.take(step::Cut{equal(choice, value), side.finished().steps});
        draft.take(step::Rewrite{equal(choice, value)});
        break;
      }
    }
    return draft.close() == Validity::Valid;
  };
  Draft first = in_case(condition);
  if (!finish(first, true)) return false;
  after_case(condition, first);
  return finish(*this, false);
}

bool Draft::ask_afresh(Effort effort) {
  return !sight.shown.empty() && try_to([&](Draft& trial) {
    std::erase_if(trial.sight.hypotheses, [&](const Term& each) { return contains(sight.shown, each); });
    return trial.ask(effort, false);
  });
}

Validity Draft::close() {
  turn_denials();
  for (const Term& enough : {goal(), lang::boolean(false)}) {
    if (!knows(enough)) continue;
    take(step::Leaf{{enough}});
    return validity_ = Validity::Valid;
  }
  introduce_all();
  turn_denials();
  if (goal().is(Op::And) && (lang::involves_runs({goal()}) || !is_ground(goal()))) {
    by_parts();
    return validity_;
  }
  name_witnesses();
  const std::size_t before = taken_.size();
  add_instances();
  const bool has_instances = taken_.size() > before;
  discharge_premises();
  if (goal().is(Op::Exists)) add_examples();
  const bool has_generals = std::ranges::any_of(sight.hypotheses, is_general);
  const auto by = [&](bool (Draft::*tactic)()) { return try_to(std::mem_fn(tactic)); };
  const bool of_runs = lang::involves_runs({goal()});
  const Effort first = std::min(effort_, Effort::Quick);
  const bool is_closed = (of_runs && (ask(Effort::Brief, false) || by(&Draft::about_runs))) ||
                         (depth_ > 0 && has_instances && !has_products(goal()) && ask_plainly()) ||
                         (depth_ > 0 && by(&Draft::by_witnesses)) || (depth_ > 0 && by(&Draft::by_terms)) ||
                         (depth_ == 0 && sight.has_items && ask_afresh(Effort::Brief)) ||
                         ask(first, equates_long_products(goal())) || (depth_ == 0 && ask_afresh(first)) ||
                         by(&Draft::by_choices) || (has_generals && ask(first, true)) ||
                         (depth_ == 0 && (by(&Draft::by_terms) || by(&Draft::by_witnesses))) ||
                         (effort_ == Effort::Full && (ask(effort_, false) || (has_generals && ask(effort_, true))));
  return is_closed                      ? validity_ = Validity::Valid
         : validity_ == Validity::Valid ? validity_ = Validity::Unknown
                                        : validity_;
}

bool Draft::by_parts() {
  const Terms parts = conjuncts(goal());
  // What a mean is compared with may show that it exists.
  for (const Term& part : parts) {
    if (part.is(Op::HasMean) && !knows(part)) add_instances();
    const auto by_rest = [&](Draft& trial) {
      return trial.add_existence(part, lang::is_comparison(parts.back().op()) ? parts.back().args() : Terms());
    };
    if (part.is(Op::HasMean) && !briefly().cut(part)) try_to(by_rest);
    if (!cut(part)) return false;
  }
  take(step::Leaf{parts});
  validity_ = Validity::Valid;
  return true;
}

void Draft::add_instances() {
  constexpr int passes = 2;
  constexpr std::size_t most = 40;
  // What the step itself names comes last in `written`.
  Terms terms = joined({goal()}, sight.written);
  const std::size_t before = taken_.size();
  for (int pass = 0; pass < passes; ++pass) {
    const std::size_t known = sight.generals.size();
    for (std::size_t i = pass == 0 ? 0 : known - std::min(known, most);
         i < sight.generals.size() && taken_.size() < before + most; ++i) {
      const General general = sight.generals[i];
      for (const Terms& values : matches_of(general.written, terms)) {
        const logic::QuantifierLaw law = {general.known, mapped(values, written_out)};
        if (!std::ranges::all_of(conjuncts(written_out(law.instance())),
                                 [&](const Term& each) { return contains(sight.hypotheses, each); }))
          take(step::Instance{law});
      }
    }
    // A second pass is for the chances that the first has brought in.
    if (!lang::involves_runs({goal()})) return;
    append(terms, filtered(sight.hypotheses, [](const Term& each) { return lang::involves_runs({each}); }));
    // What a coupling says of each event comes after its premise.
    for (const Term& given : Terms(sight.hypotheses)) {
      if (!given.is(Op::Implies) || !given.arg(1).is(Op::Forall) || knows(given.arg(1))) continue;
      Draft side = aside(given.arg(0));
      if (!side.ask(Effort::Brief, false)) continue;
      take(step::Cut{given.arg(0), side.finished().steps}, false);
      take(step::Cut{given.arg(1), {step::Leaf{{given, given.arg(0)}}}});
    }
  }
}

void Draft::name_witnesses() {
  for (std::size_t i = 0; i < sight.hypotheses.size(); ++i) {
    const Term known = sight.hypotheses[i];
    if (!known.is(Op::Exists)) continue;
    sight.hypotheses.erase(sight.hypotheses.begin() + static_cast<std::ptrdiff_t>(i--));
    take(step::Take{known, lang::unique_variable(known.binders()[0].name(), known.binders()[0].type())});
  }
}

/// Where a comparison in an `exists` is tight, or just past there.
void Draft::add_examples() {
  constexpr std::size_t most = 8;
  const Term wanted = goal();
  const Term& unknown = wanted.binders()[0];
  const auto varies = [&](const Term& part) { return mentions(part, unknown); };
  Terms values = filtered(sight.witnesses, [&](const Term& each) { return each.type() == unknown.type(); });
  Terms above;
  for (const Term& test : ground_terms(
           {wanted.arg(0)}, [&](const Term& each) { return lang::is_comparison(each.op()) && varies(each); })) {
    if (!unknown.type().is_number() || !test.arg(0).type().is_number()) {
      if (contains(test.args(), unknown)) add_unique(values, test.arg(test.arg(0) == unknown ? 1 : 0));
      continue;
    }
    const Linear form = linear_form(minus(test.arg(0), test.arg(1)), varies);
    const auto slope = std::ranges::find(form, as_real(unknown), &Linear::value_type::first);
    const auto rest = std::ranges::find(form, lang::real(1), &Linear::value_type::first);
    if (const auto threshold = unknown.type().is(lang::Kind::Int) ? threshold_of(test, unknown) : std::nullopt) {
      add_unique(values, threshold->root);
    } else if (slope != form.end() && form.size() == (rest == form.end() ? 1U : 2U)) {
      const Term root = root_of(slope->second, rest == form.end() ? lang::real(0) : rest->second);
      add_unique(unknown.type().is(lang::Kind::Real) ? values : above, lang::simplify(root));
    }
  }
  if (!above.empty()) {
    Term highest = above[0];
    for (const Term& each : joined(without_first(above, 1), mapped(values, lang::as_real)))
      highest = lang::apply(Op::Max, {highest, each});
    use(SchemaLaw("integer_above", {highest}));
    name_witnesses();
    values = {sight.witnesses.back()};
  }
  for (std::size_t i = 0, roots = values.size(); i < roots && unknown.type().is(lang::Kind::Real); ++i) {
    append(values, {plus(values[i], lang::real(1)), minus(values[i], lang::real(1))});
    if (i > 0) values.push_back(times(lang::real({1, 2}), plus(values[i - 1], values[i])));
  }
  for (const Term& value : slice(values, 0, std::min(values.size(), most))) {
    const logic::QuantifierLaw law = {wanted, {value}};
    // What is known of sums seldom decides a plain property, and to work on them for each value is slow.
    const Term instance = varies(value) ? Term() : written_out(law.instance());
    if (instance && !lang::needs_laws({instance}) && std::ranges::any_of(sight.hypotheses, has_sums) &&
        !leaves_->prove({sight.hypotheses, instance}, Effort::Brief).valid())
      continue;
    if (varies(value) || !try_to([&](Draft& trial) { return (trial = trial.briefly()).cut(law.instance()); }))
      continue;
    use(law);
    return;
  }
}

/// A comparison of sums holds if it does at each index.
bool Draft::by_terms() {
  for (const Term& choice : ground_terms({goal()}, is_choice)) {
    // Under a range, a summand has no value that anything is known of.
    if (depth_ == 1 || (!has_sums(choice) && !lang::involves_runs({choice})) || !choice.arg(0).is(Op::And))
      continue;
    Draft first = in_case(choice.arg(0));
    if (first.close() != Validity::Valid) return false;
    after_case(choice.arg(0), first);
    return close() == Validity::Valid;
  }
  const std::optional<SumLaw> law = has_sums(goal()) ? shared_out(goal()) : std::nullopt;
  if (!law) return false;
  const Effort effort = std::min(effort_, Effort::Quick);
  effort_ = effort;
  return use(*law) && ask(effort, false);
}

void Draft::add_signs(const Term& sum) {
  // What is known of other sums says nothing of one summand.
  const auto plainly = [](Draft side) {
    std::erase_if(side.sight.hypotheses, [](const Term& each) { return lang::involves_series({each}); });
    return side;
  };
  const auto is_positive = [&](Draft& trial, const SumLaw& law) {
    Draft side = plainly(trial.aside(premise_of(law)));
    side.introduce_all();
    for (const Term& inner : ground_terms({side.goal()}, lang::is_sum)) {
      side.sight.witnesses.clear();
      side.add_signs(inner);
    }
    if (!side.ask(Effort::Brief, false)) return false;
    trial.take(step::Use{law, side.finished().steps});
    return true;
  };
  if (!knows(conclusion_of(not_negative(sum))) && !is_positive(*this, not_negative(sum))) return;
  for (const Term& witness : Terms(sight.witnesses)) {
    if (!witness.type().is(lang::Kind::Int) || mentions(sum, witness)) continue;
    Draft inside = plainly(aside(between(sum.arg(0), witness, sum.arg(1))));
    if (!inside.ask(Effort::Brief, false) || !is_positive(*this, at_least_its_summand(sum, witness))) continue;
    for (const Term& inner : ground_terms({written_out(summand(sum, witness))}, lang::is_sum)) add_signs(inner);
  }
}

/// Where some index has a property, a sum that counts those is at least 1.
bool Draft::by_witnesses() {
  const Terms searches = ground_terms({goal()}, lang::is_quantifier);
  const Terms sums = ground_terms({goal()}, lang::is_sum);
  if (searches.empty() || sums.empty()) return false;
  const auto with_signs = [&](Draft& draft) {
    draft.name_witnesses();
    for (const Term& sum : sums) draft.add_signs(sum);
    return draft.ask(Effort::Brief, true);
  };
  const Term& search = searches[0];
  Term witnessed = search;
  if (search.is(Op::Forall)) {
    const Term& body = search.arg(0);
    const Term fails =
        body.is(Op::Implies) ? lang::apply(Op::And, {body.arg(0), negation(body.arg(1))}) : negation(body);
    witnessed = lang::binding(Op::Exists, search.binders(), {fails});
  }
  Draft first = in_case(witnessed);
  if (!with_signs(first)) return false;
  after_case(witnessed, first);
  return with_signs(*this);
}

}  // namespace couplet::prover
