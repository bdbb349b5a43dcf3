// The steps for draws.
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

bool is_coin(const lang::Distributions& group) {
  return group.size() == 1 && group[0].is(lang::Distribution::Kind::Coin);
}

/// Samples that are listed left first, as one value for each side.
Pair<Term> per_side(const Terms& samples, const Groups& groups) {
  return {lang::tuple(slice(samples, 0, groups.left.size())),
          lang::tuple(without_first(samples, groups.left.size()))};
}

/// A map's parameter, under the name of the variable that it stands for.
lang::Lambda named(const lang::Lambda& lambda, const Block& draws) {
  const Term parameter =
      lang::unique_variable(draws.size() == 1 ? draws[0]->target().name() : "v", lambda.parameter.type());
  return {parameter, lambda(parameter)};
}

/// Which of the guesses follow. One about sums or powers is most likely false, and is not worth an argument.
std::vector<bool> plainly_true(const Terms& guesses, const Terms& known, prover::Prover& solver) {
  const auto is_plain = [](const Term& each) { return !lang::involves_series({each}); };
  if (std::ranges::all_of(guesses, is_plain)) return solver.proves_each(known, guesses, prover::Effort::Glance);
  return mapped(guesses, [&](const Term& guess) {
    return solver.check_directly({filtered(known, is_plain), guess, {}, prover::Effort::Brief}).valid();
  });
}

}  // namespace

bool Deriver::alike(const Groups& groups) {
  cut();
  const Term value = lang::unique_variable("v", type_of(groups.left));
  return session_.problem.solver.proves(known(), equal(mass(groups.left, value), mass(groups.right, value)));
}

void Deriver::draw(const Stage& stage) {
  const Strategy& strategy = stage.strategy;
  if (std::ranges::any_of(stage.code.left, &lang::Statement::is<form::Assign>)) {
    if (target_.tally.cost && draw_at_cost(stage)) return;
    throw InputError(strategy.span, "hint",
                     "an assignment is coupled only by a map, outside any loops that run out of step");
  }
  if (stage.alone() || strategy.kind == Strategy::Kind::Independent ||
      (stage.tentative && !alike(stage.distributions()))) {
    for (const Side side : both_sides) {
      for (const lang::StatementPtr& each : stage.code[side]) draw_alone(each, side);
    }
    ++next_;
    return;
  }
  if (strategy.kind == Strategy::Kind::Maximal) return draw_maximally(stage);
  if (target_.tally.cost && draw_at_cost(stage)) return;
  const Groups groups = stage.distributions();
  const bool single = groups.left.size() == 1 && groups.right.size() == 1;
  const bool needs_product = !session_.problem.coupling.measures().empty() || session_.hints.ratio;
  if (is_between_ranges(strategy, groups) && !needs_product && !same_size(groups)) return draw_in_order(stage);
  // Solvers do better with a small table than with the masses of tuples under a map.
  constexpr std::size_t small_table = 36;
  const auto listed =
      single ? std::nullopt : joint_rows(strategy.kind == Strategy::Kind::If ? Strategy() : strategy, groups);
  const bool tabulate = listed && listed->size() <= small_table;
  auto bijection =
      tabulate ? std::nullopt : as_bijection(strategy, groups, session_.problem.facts, session_.problem.solver);
  // EasyCrypt's provers can be handed facts about a sample only if nothing comes before it in its segment.
  const bool moves = bijection && bijection->map.body != bijection->map.parameter && !is_coin(groups.left);
  const bool hard = session_.delicate ? moves || next_ + 1 == stages_.size()
                                      : moves && lang::involves({bijection->map.body}, lang::is_nonlinear);
  if (!bijection || !single || hard) cut();
  if (!bijection && !tabulate) bijection = as_bijection(strategy, groups, known(), session_.problem.solver);
  if (bijection) return draw_bijection(stage, *bijection);
  if (strategy.kind == Strategy::Kind::If) return case_on_draw(stage);
  if (auto rows = joint_rows(strategy, groups)) return draw_jointly(stage, std::move(*rows));
  const Side source = strategy.kind == Strategy::Kind::Inverse ? Side::Right : Side::Left;
  const auto map = source == Side::Right ? strategy.inverse : forward_map(strategy, groups);
  const bool takes_map =
      single && (groups[source][0].is(lang::Distribution::Kind::Range) || groups[source][0].is_unlisted());
  if (map && takes_map) return draw_by_map(stage, source, *map);

  // No rule fits. This step is bound to fail at the hint, under either checker.
  const Pair<Term> samples = {lang::variable("v", Side::Logical, type_of(groups.left)),
                              lang::variable("w", Side::Logical, type_of(groups.right))};
  session_.result.remarks.emplace_back(strategy.span,
                                       map ? "the samples of a group cannot be listed, so the map must be "
                                             "one-to-one: write `fun v -> ... inverse fun w -> ...`"
                                           : "`monotone` needs distributions whose values can be listed in order");
  const auto stuck = [&](Side from) {
    return lang::Lambda{samples[from], lang::default_value(samples[opposite(from)].type())};
  };
  const lang::Lambda forwards = map ? *map : lang::Lambda{samples.left, samples.left};
  draw_bijection(stage, source == Side::Left ? Bijection{forwards, stuck(Side::Right)}
                                             : Bijection{stuck(Side::Left), forwards});
}

bool Deriver::same_size(const Groups& groups) {
  const Term same = equal(groups.left[0].size(), groups.right[0].size());
  if (session_.problem.solver.proves(session_.problem.facts, same)) return true;
  cut();
  return session_.problem.solver.proves(known(), same);
}

void Deriver::draw_in_order(const Stage& stage) {
  const Groups groups = stage.distributions();
  segment_.state.draw(stage.targets(), stage.strategy.span, [&](const Terms& samples) {
    return kernel::in_order({groups.left[0], groups.right[0]}, {samples[0], samples[1]});
  });
  add({{rule::SampleMonotone(), stage.strategy.span}}, stage.code);
  segment_.sealed = true;
  ++next_;
}

void Deriver::draw_maximally(const Stage& stage) {
  cut();
  const Groups groups = stage.distributions();
  const lang::Compound pair = {lang::Distribution::Kind::Maximal, joined(groups.left, groups.right)};
  segment_.state.draw(stage.targets(), stage.strategy.span,
                      [&](const Terms& samples) { return pair.supports(lang::tuple(samples)); });
  add({{rule::SampleMaximal(), stage.strategy.span}}, stage.code);
  segment_.sealed = true;
  ++next_;
}

void Deriver::draw_by_map(const Stage& stage, Side source, const lang::Lambda& map) {
  const Groups groups = stage.distributions();
  const Side other = opposite(source);
  segment_.state.draw(stage.targets(), stage.strategy.span, [&](const Terms& samples) {
    const Pair<Term> sample = per_side(samples, groups);
    return lang::all_of({supports(groups[source], sample[source]), equal(sample[other], map(sample[source]))});
  });
  add({{rule::SampleMap{source, named(map, stage.code[source])}, stage.strategy.span}}, stage.code);
  segment_.sealed = true;
  ++next_;
}

void Deriver::draw_alone(const lang::StatementPtr& draw, Side side) {
  const lang::Distribution distribution = draw->distribution().on_side(side);
  segment_.state.draw({on_side(draw->target(), side)}, draw->span,
                      [&](const Terms& samples) { return distribution.supports(samples[0]); });
  Pair<Block> code;
  code[side] = {draw};
  add({{rule::SampleOneSide{side}, draw->span}}, code);
  segment_.has_draw = true;
  segment_.sealed = segment_.sealed || !is_coin({distribution});
}

void Deriver::draw_bijection(const Stage& stage, const Bijection& bijection) {
  const Groups groups = stage.distributions();
  const bool identity = bijection.map.body == bijection.map.parameter;
  segment_.state.draw(stage.targets(), stage.strategy.span, [&](const Terms& samples) {
    const Pair<Term> sample = per_side(samples, groups);
    if (identity) return lang::all_of({supports(groups.left, sample.left), equal(sample.left, sample.right)});
    return lang::all_of({supports(groups.left, sample.left), equal(sample.right, bijection.map(sample.left)),
                         supports(groups.right, sample.right)});
  });
  add({{rule::Sample{{groups.left.size(), groups.right.size()},
                     named(bijection.map, stage.code.left),
                     named(bijection.inverse, stage.code.right)},
        stage.strategy.span}},
      stage.code);
  segment_.has_draw = true;
  // Reasoning about masses is kept away from the rest, unless there is none to do.
  segment_.sealed = !(is_coin(groups.left) && is_coin(groups.right)) &&
                    !(identity && groups.left == groups.right && groups.left.size() == 1);
  ++next_;
}

void Deriver::draw_jointly(const Stage& stage, std::vector<lang::Row> rows) {
  if (stage.strategy.kind == Strategy::Kind::Monotone) {
    const Terms empty = mapped(rows, [](const lang::Row& row) { return equal(row.weight, lang::real(0)); });
    const std::vector<bool> never = plainly_true(empty, known(), session_.problem.solver);
    std::size_t next = 0;
    if (contains(never, false)) rows = filtered(rows, [&](const lang::Row& /*row*/) { return !never[next++]; });
  }
  const Groups groups = stage.distributions();
  segment_.state.draw(stage.targets(), stage.strategy.span, [&](const Terms& samples) {
    const Pair<Term> sample = per_side(samples, groups);
    return lang::any_of(mapped(rows, [&](const lang::Row& row) {
      return lang::all_of({equal(lang::tuple({sample.left, sample.right}), row.value),
                           lang::compare(Op::Less, lang::real(0), row.weight)});
    }));
  });
  add({{rule::SampleJoint{std::move(rows)}, stage.strategy.span}}, stage.code);
  ++next_;
  // A midpoint here would repeat the whole table, so trailing code stays in the segment if it can.
  segment_.sealed = session_.delicate || !only_code_follows();
}

}  // namespace couplet::derive
