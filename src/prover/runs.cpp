// Chances and means over one run. What holds of a linear combination in each final state holds of the means, and
// each way to compare them is an instance of that.
#include "couplet/surface/runs.hpp"

#include "couplet/surface/terms.hpp"

#include "draft.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::real;

bool is_mean_of_run(const Term& term) { return term.is(Op::Mean); }
bool is_chance_of_run(const Term& term) { return term.is(Op::Mean) && term.arg(2).type().is(lang::Kind::Bool); }

/// On the same run.
Term mean_like(const Term& mean, const Term& value) {
  return lang::binding(Op::Mean, mean.binders(),
                       {mean.arg(0), mean.arg(1), value.type().is(lang::Kind::Bool) ? value : as_real(value)});
}

Term mean_by_parts(const Term& mean, const Term& value) {
  const auto varies = [&](const Term& part) { return mentions(part, mean.binders()[0]); };
  Terms parts;
  for (const auto& [basis, coefficient] : linear_form(value, varies)) {
    const Term& inside = basis.is(Op::ToReal) ? basis.arg(0) : basis;
    Term part = mean_like(mean, basis.is_number(1) ? lang::boolean(true) : basis);
    if (is_sum(inside) && !varies(inside.arg(0)) && !varies(inside.arg(1))) {
      const Term each = inside.is(Op::Count) ? mean_like(mean, inside.arg(2)) : mean_by_parts(mean, inside.arg(2));
      part = lang::binding(Op::Sum, inside.binders(), {inside.arg(0), inside.arg(1), each});
    } else if (inside.is(Op::If) && !varies(inside.arg(1)) && !varies(inside.arg(2))) {
      part = lang::simplify(plus(times(as_real(inside.arg(1)), mean_like(mean, inside.arg(0))),
                                 times(as_real(inside.arg(2)), mean_like(mean, negation(inside.arg(0))))));
    }
    parts.push_back(simple_product(coefficient, part));
  }
  return lang::sum(parts);
}

/// The union bound.
Term sum_of_chances(const Term& mean, const Term& event, bool holds) {
  if (event.is(Op::Not)) return sum_of_chances(mean, event.arg(0), !holds);
  if (event.is(holds ? Op::Or : Op::And))
    return lang::sum(mapped(event.args(), [&](const Term& each) { return sum_of_chances(mean, each, holds); }));
  const Term body = event.is(holds ? Op::Exists : Op::Forall) ? event.arg(0) : Term();
  const Term range =
      body && body.is(holds ? Op::And : Op::Implies) && body.args().size() == 2 ? body.arg(0) : Term();
  if (range && range.is(Op::And) && !mentions(range, mean.binders()[0]) && range.arg(0).is(Op::AtMost) &&
      range.arg(1).is(Op::AtMost)) {
    const Terms ends = {range.arg(0).arg(0), range.arg(1).arg(1)};
    if (ends[0].type().is(lang::Kind::Int) && range.arg(0).arg(1) == event.binders()[0] &&
        range.arg(1).arg(0) == event.binders()[0])
      return lang::binding(Op::Sum, event.binders(), {ends[0], ends[1], sum_of_chances(mean, body.arg(1), holds)});
  }
  return mean_like(mean, holds ? event : negation(event));
}

}  // namespace

Terms expansions_of(const Term& mean) {
  const Term value = written_out(mean.arg(2));
  if (!is_chance_of_run(mean)) {
    const Term parts = mean_by_parts(mean, value);
    return parts == mean ? Terms() : Terms{equal(mean, parts)};
  }
  Terms bounds;
  if (const Term some = sum_of_chances(mean, value, true); !some.is(Op::Mean))
    bounds.push_back(apply(Op::AtMost, {mean, some}));
  if (const Term fails = sum_of_chances(mean, value, false); !fails.is(Op::Mean))
    bounds.push_back(apply(Op::AtLeast, {mean, minus(mean_like(mean, lang::boolean(true)), fails)}));
  return bounds;
}

struct Draft::Run {
  explicit Run(const Term& any)
      : where{any.arg(0), any.arg(1)}, output(lang::unique_variable("v", any.binders()[0].type())) {}

  [[nodiscard]] bool has(const Term& term) const { return term.is(Op::Mean) && slice(term.args(), 0, 2) == where; }
  [[nodiscard]] bool is_in(const Term& term) const {
    return lang::involves({term}, [&](const Term& part) { return has(part); });
  }
  [[nodiscard]] Term mean(const Term& value) const {
    return lang::binding(Op::Mean, {output}, joined(where, {value}));
  }
  [[nodiscard]] Term is_mean(const Combined& each) const {
    return lang::all_of({existence_of(mean(each.value)), equal(mean(each.value), each.mean)});
  }
  [[nodiscard]] Term function(const Term& value) const { return lambda(output, value); }
  [[nodiscard]] SchemaLaw law(std::string_view name, const Terms& more) const {
    return {name, joined(where, more)};
  }

  Terms where;
  Term output;
};

Terms Draft::means_on(const Run& run, const Terms& terms) const {
  return ground_terms(terms, [&](const Term& each) { return run.has(each); });
}

/// Also with what the program returns in the place of `res`.
Terms Draft::expansions(const Term& mean) const {
  const Run run(mean);
  Terms found = expansions_of(mean);
  for (const Term& known : sight.hypotheses) {
    if (!known.is(Op::Equal) || !run.has(known.arg(0)) || !known.arg(1).is_number(0)) continue;
    const Term fails = known.arg(0).body_at(mean.binders());
    const Term holds = fails.is(Op::Not)       ? fails.arg(0)
                       : fails.is(Op::Unequal) ? apply(Op::Equal, fails.args())
                                               : fails;
    if (holds == fails || !holds.is(Op::Equal) || !holds.arg(0).is(Op::Project)) continue;
    const Term value = replaced(mean.arg(2), holds.arg(0), holds.arg(1));
    if (value != mean.arg(2))
      found.push_back(equal(mean, is_chance_of_run(mean) ? mean_like(mean, value) : mean_by_parts(mean, value)));
  }
  return found;
}

/// The laws are only stated here. A leaf has yet to chain them.
std::optional<Draft::Combined> Draft::combine(const Run& run, const Term& number) {
  std::optional<Combined> total;
  use(run.law("mean_zero", {}));
  for (const auto& [whole, coefficient] : linear_form(number, [&](const Term& part) { return run.is_in(part); })) {
    const Term basis = whole.is_number(1) ? run.mean(lang::boolean(true)) : whole;
    std::optional<Combined> part;
    if (run.has(basis)) part = {basis.body_at({run.output}), basis};
    if (is_chance_of_run(basis) && part) {
      use(run.law("mean_chance", {run.function(part->value)}));
      part->value = indicator(part->value);
    }
    if (basis.is(Op::Sum) && !run.is_in(basis.arg(0)) && !run.is_in(basis.arg(1))) part = combine_sum(run, basis);
    if (!part) return std::nullopt;
    if (!total && coefficient.is_number(1)) {
      total = part;
      continue;
    }
    const Combined rest = total.value_or(Combined{real(0), real(0)});
    use(run.law("mean_linear", {coefficient, run.function(part->value), run.function(rest.value)}));
    total = {plus(times(coefficient, part->value), rest.value),
             simple_sum(simple_product(coefficient, part->mean), rest.mean)};
  }
  return total.value_or(Combined{real(0), real(0)});
}

std::optional<Draft::Combined> Draft::combine_sum(const Run& run, const Term& sum) {
  const Term j = lang::unique_variable(sum.binders()[0].name(), lang::Type::integer());
  const Term inside = between(sum.arg(0), j, sum.arg(1));
  // The first time only finds out what is to be shown.
  Draft trial = aside(lang::boolean(true));
  const std::optional<Combined> each = trial.combine(run, sum.body_at({j}));
  if (!each) return std::nullopt;
  Draft side = aside(lang::binding(Op::Forall, {j}, {implies(inside, run.is_mean(*each))}));
  const Term stated = side.goal();
  side.take(logic::step::Introduce{j});
  side.take(logic::step::Introduce());
  side.combine(run, sum.body_at({j}));
  side.add_instances();
  if (!side.ask(Effort::Quick, false)) return std::nullopt;
  take(logic::step::Cut{stated, side.finished().steps});

  const Term pair = lang::unique_variable("p", lang::Type::tuple({j.type(), run.output.type()}));
  const Term both = substitute(each->value, lang::bind({j, run.output}, components(pair, 2)));
  const auto total = [&](const Term& term) { return lang::binding(Op::Sum, {j}, {sum.arg(0), sum.arg(1), term}); };
  const Combined whole = {total(each->value), total(each->mean)};
  const SumLaw alike = {
      Op::Equal,
      {{SumPart::Kind::Series, {total(run.mean(each->value))}, real(-1)}, {SumPart::Kind::Series, {whole.mean}}}};
  for (const logic::Law& law :
       std::vector<logic::Law>{run.law("mean_sum", {sum.arg(0), sum.arg(1), lambda(pair, both)}), alike}) {
    Draft reason = aside(premise_of(law));
    reason.take(logic::step::Introduce{j});
    reason.sight.hypotheses.clear();
    reason.take(logic::step::Instance{{stated, {j}}});
    if (!reason.ask(Effort::Brief, false)) return std::nullopt;
    take(logic::step::Use{law, reason.finished().steps});
  }
  return whole;
}

/// A law that compares two functions at each output, or if need be at each that a theorem does not rule out.
bool Draft::use_almost_surely(const Run& run, const char* law, const Term& first, const Term& second) {
  const auto but_for = [&](const Term& event) {
    return try_to([&](Draft& trial) {
      return trial.use(run.law(law, {run.function(event), run.function(first), run.function(second)}));
    });
  };
  if (but_for(lang::boolean(false))) return true;
  Terms chances;
  const auto is_ruled_out = [&](const Term& each) {
    return each.is(Op::Equal) && run.has(each.arg(0)) && is_chance_of_run(each.arg(0)) && each.arg(1).is_number(0);
  };
  for (const Term& each : ground_terms(sight.hypotheses, is_ruled_out)) {
    if (!each.arg(0).arg(2).is_false()) add_unique(chances, each.arg(0));
  }
  const Terms events = mapped(chances, [&](const Term& each) { return each.body_at({run.output}); });
  if (std::ranges::any_of(events, but_for)) return true;
  if (events.size() < 2 || depth_ > 3 || !but_for(lang::any_of(events))) return false;
  use(run.law("mean_chance", {run.function(lang::any_of(events))}));
  return add_linear(apply(Op::AtMost, {run.mean(lang::any_of(events)), lang::sum(chances)}));
}

/// Makes a comparison known, with the chance of ending as a factor of each constant in it.
bool Draft::add_linear(const Term& comparison) {
  Term any;
  lang::for_each_subterm({comparison}, false,
                         [&](const Term& part) { any = !any && part.is(Op::Mean) ? part : any; });
  const bool is_weak = comparison.is(Op::AtMost) || comparison.is(Op::AtLeast) || comparison.is(Op::Equal);
  if (!any || !is_weak || !comparison.arg(0).type().is(lang::Kind::Real) ||
      !reads_only(any.arg(1), free_variables(comparison)))
    return false;
  const Run run(any);
  const std::size_t seen = sight.hypotheses.size();
  const std::optional<Combined> left = combine(run, comparison.arg(0));
  const std::optional<Combined> right = left ? combine(run, comparison.arg(1)) : std::nullopt;
  if (!right || (!comparison.is(Op::AtLeast) && !use_almost_surely(run, "mean_order", left->value, right->value)) ||
      (!comparison.is(Op::AtMost) && !use_almost_surely(run, "mean_order", right->value, left->value)))
    return false;
  for (const Term& mean : means_on(run, {comparison})) {
    if (!is_chance_of_run(mean) && !contains(sight.hypotheses, existence_of(mean)))
      add_existence(existence_of(mean), {});
  }
  Draft side = aside(comparison.with({left->mean, right->mean}));
  const Term stated = side.goal();
  if (!side.ask(Effort::Quick, false)) return false;
  sight.hypotheses.resize(seen);
  take(logic::step::Cut{stated, side.finished().steps});
  return true;
}

/// `candidates` are numbers whose functions may be at least as large.
bool Draft::add_existence(const Term& exists, const Terms& candidates) {
  const Run run(exists);
  const Term value = exists.body_at({run.output});
  const Term own = run.mean(value);
  const Terms others = filtered(means_on(run, sight.hypotheses),
                                [&](const Term& each) { return each != own && !is_chance_of_run(each); });
  Terms sizes =
      joined(mapped(expansions(own), [](const Term& each) { return each.arg(1); }), joined(candidates, others));
  append(sizes, {real(1), plus(real(1), lang::sum(slice(others, 0, std::min<std::size_t>(others.size(), 3))))});
  return std::ranges::any_of(sizes, [&](const Term& size) {
    return !contains(means_on(run, {size}), own) && try_to([&](Draft& trial) {
      const std::size_t seen = trial.sight.hypotheses.size();
      const std::optional<Combined> larger = trial.combine(run, as_real(size));
      if (!larger || !(trial = trial.briefly()).use_almost_surely(run, "mean_dominated", value, larger->value))
        return false;
      Draft side = trial.aside(exists);
      side.sight.written.push_back(size);
      side.add_instances();
      if (!side.ask(Effort::Brief, false)) return false;
      trial.sight.hypotheses.resize(seen);
      trial.take(logic::step::Cut{written_out(exists), side.finished().steps});
      return true;
    });
  });
}

/// Monotonicity, complements, unions of two and Markov's inequality, between the goal's means and those known.
void Draft::add_comparisons(const Run& run) {
  constexpr std::size_t most_known = 6;
  const Term ends = run.mean(lang::boolean(true));
  const Terms wanted = means_on(run, {goal()});
  Terms known = filtered(means_on(run, formulas()),
                         [&](const Term& each) { return each != ends && !each.arg(2).is_false(); });
  known.resize(std::min(known.size(), most_known));
  const auto guess = [&](Op op, const Term& a, const Term& b) {
    return try_to([&](Draft& trial) { return (trial = trial.briefly()).add_linear(apply(op, {a, b})); });
  };
  for (const Term& mean : wanted) {
    for (const Term& other : filtered(known, [&](const Term& each) { return each != mean; })) {
      const bool is_below = guess(Op::AtMost, mean, other);
      const bool is_above = guess(Op::AtLeast, mean, other);
      if (!is_chance_of_run(mean)) continue;
      if (is_chance_of_run(other)) {
        if (is_below || is_above) continue;
        for (const Op op : {Op::AtMost, Op::AtLeast}) guess(op, plus(mean, other), ends);
        for (const Term& third : known) {
          if (third != mean && third.hash() < other.hash() && is_chance_of_run(third))
            guess(Op::AtMost, mean, plus(other, third));
        }
        continue;
      }
      for (const Term& level : lang::is_comparison(mean.arg(2).op()) ? mean.arg(2).args() : Terms()) {
        if (mentions(level, mean.binders()[0]) || !level.type().is_number()) continue;
        for (const Term& weight : {as_real(level), times(as_real(level), as_real(level))})
          guess(Op::AtMost, times(weight, mean), other);
      }
    }
  }
}

bool Draft::about_runs() {
  effort_ = std::min(effort_, Effort::Quick);
  if (goal().is(Op::HasMean)) return add_existence(goal(), {}) && ask(Effort::Brief, false);
  const Terms means = ground_terms({goal()}, is_mean_of_run);
  const auto ask_with_ranges = [](Draft& draft) {
    for (const Term& chance : ground_terms(draft.formulas(), is_chance_of_run)) {
      const Run run(chance);
      const Term range = between(real(0), chance, real(1));
      Draft side = draft.aside(range);
      side.use(run.law("mean_chance", {run.function(chance.body_at({run.output}))}));
      if (!draft.knows(range) && side.ask(Effort::Brief, false))
        draft.take(logic::step::Cut{range, side.finished().steps});
    }
    return draft.ask(std::min(draft.effort_, Effort::Quick), false);
  };
  const auto as_it_stands = [&](Effort effort) {
    return try_to([&](Draft& trial) {
      trial.effort_ = std::min(effort_, effort);
      return trial.add_linear(trial.goal()) &&
             (trial.ask(Effort::Brief, false) || ask_with_ranges(trial) || trial.by_terms());
    });
  };
  // Where each mean lies under a sum, what is known of it is mostly known index by index.
  if (means.empty() && try_to(std::mem_fn(&Draft::by_terms))) return true;
  // A lone mean is seldom compared with a number in each final state.
  const bool is_lone = means.size() == 1 && ground_terms({goal()}, lang::is_sum).empty();
  if (!is_lone && as_it_stands(Effort::Quick)) return true;
  if (try_to(ask_with_ranges) || (depth_ == 1 && try_to(std::mem_fn(&Draft::by_terms)))) return true;
  if (depth_ > 1) return is_lone && as_it_stands(Effort::Brief);
  for (const Term& mean : ground_terms(formulas(), is_mean_of_run)) {
    for (const Term& expansion : expansions(mean)) {
      if (!try_to([&](Draft& trial) { return trial.add_linear(expansion); }) || !contains(means, mean)) continue;
      const Term simpler = replaced(goal(), mean, expansion.arg(1));
      if (try_to([&](Draft& trial) { return trial.cut(simpler) && trial.ask(Effort::Brief, false); })) return true;
    }
  }
  add_instances();
  Terms runs;
  for (const Term& mean : means) {
    if (add_unique(runs, lang::tuple(slice(mean.args(), 0, 2)))) add_comparisons(Run(mean));
  }
  return try_to(ask_with_ranges) || (is_lone && as_it_stands(Effort::Quick));
}

}  // namespace couplet::prover
