#include "runner.hpp"

#include <cmath>

#include <fmt/core.h>

#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/terms.hpp"

namespace couplet::check {

using exact::Value;
using lang::both_sides;
using lang::Side;
using lang::Term;
using lang::Terms;

Runner::Runner(const Trace& trace, kernel::Justified proof, const exact::Instance& instance,
               const exact::Limits& limits, prover::Prover& solver)
    : trace_(trace),
      whole_(std::move(proof)),
      coupling_(whole_.last(*trace.coupling)),
      proof_(whole_.last()),
      instance_(instance),
      limits_(limits),
      solver_(solver) {
  variables_ = joined({noise_}, coupling_.outcomes());
  for (const Side side : both_sides) append(variables_, on_side(coupling_.programs[side]->variables, side));
  if (const auto* path = std::get_if<kernel::rule::Path>(&proof_.by->rule)) append(variables_, path->cell);
  if (proof_.reversed || proof_.mixed || proof_.by->is<kernel::rule::Event>() ||
      proof_.by->is<kernel::rule::RatioOfLaws>()) {
    // These rules speak of whole laws, of which one run shows nothing. So the program runs as it is written.
    const lang::Program& program = *coupling_.programs.left;
    products_.emplace_back().code =
        renamed(program.body, lang::bind(program.variables, on_side(program.variables, Side::Left)));
    proof_.premises.clear();
  }
  if (const auto* ratio = std::get_if<kernel::rule::Ratio>(&proof_.by->rule)) tally_ = ratio->tally;
  for (kernel::Proof& each : proof_.premises) {
    prepare(each);
    append(variables_, written_by(products_.emplace_back(product_of(each)).code));
  }
  variables_ = free_variables(variables_);
  layout_ = exact::layout_of(variables_);
}

void Runner::prepare(kernel::Proof& proof) {
  // Two ranges at one quantile: the left sample picks a stretch of the quantiles, and the noise a point in it.
  if (proof.step->is<kernel::rule::SampleMonotone>()) {
    const lang::Distribution left = proof.code.left.at(0)->distribution().on_side(Side::Left);
    const lang::Distribution right = proof.code.right.at(0)->distribution().on_side(Side::Right);
    const Term sample = lang::unique_variable("sample", lang::Type::integer());
    const Term point =
        plus(times(minus(sample, left.args[0]), right.size()), lang::apply(lang::Op::Mod, {noise_, right.size()}));
    const Term image = plus(right.args[0], lang::apply(lang::Op::Div, {point, left.size()}));
    proof.step = &stand_ins_.emplace_back(
        kernel::Step{kernel::rule::SampleMap{Side::Left, {sample, image}}, proof.step->span});
  }
  prepare_cost(proof);
  proofs_[proof.step] = &proof;
  append(variables_, proof.ghosts);
  for (kernel::Proof& each : proof.premises) prepare(each);
}

void Runner::reset() {
  evaluator_.emplace(instance_, limits_.budget, &solver_);
  state_ =
      mapped(variables_, [&](const Term& each) { return evaluator_.value().closed(default_value(each.type())); });
  assigned_.assign(variables_.size(), false);
  for (const auto& [input, given] : instance_.inputs) set(input, evaluator_->closed(given));
  for (const Term& outcome : coupling_.outcomes()) assigned_[layout_.at(outcome)] = true;
  potential_ = {};
  next_ = {};
}

Value Runner::value(const Term& term) { return evaluator_.value()(term, layout_, state_); }

void Runner::set(const Term& variable, Value value) {
  state_[layout_.at(variable)] = std::move(value);
  assigned_[layout_.at(variable)] = true;
}

bool Runner::has_value(const Term& term) const {
  return term && std::ranges::all_of(free_variables(term), [&](const Term& each) {
           return layout_.contains(each) && assigned_[layout_.at(each)];
         });
}

/// The standard's own distributions differ between libraries.
std::size_t Runner::below(std::size_t count) {
  for (;;) {
    const std::uint64_t drawn = random_();
    if (drawn - drawn % count <= std::numeric_limits<std::uint64_t>::max() - count) return drawn % count;
  }
}

/// The difference of two geometric samples, which needs no window however large the scale is.
Value Runner::sample_laplace(const lang::Distribution& laplace) {
  constexpr std::size_t fine = std::size_t{1} << 53U;
  constexpr double widest = 1e15;
  const Value scale = value(laplace.args[1]);
  if (!is_below(Value(), scale))
    throw exact::ImproperDraw(fmt::format("the scale is {}", to_string(scale, lang::Type::real())));
  if (scale.nearly() > widest) throw exact::GaveUp("a scale is too large");
  const auto geometric = [&] {
    return static_cast<std::int64_t>(-scale.nearly().get_d() *
                                     std::log(static_cast<double>(below(fine) + 1) / fine));
  };
  const std::int64_t up = geometric();
  return calculate(lang::Op::Add, value(laplace.args[0]), Value(up - geometric()));
}

Value Runner::sample_at(const lang::Distribution& distribution, const Span& span) try {
  return sample(distribution);
} catch (const exact::ImproperDraw& why) {
  run_.broken = {span, "broken", fmt::format("in this run, a draw is not proper: {}", why.what())};
  throw Over();
}

Value Runner::sample(const lang::Distribution& distribution) {
  constexpr std::size_t fine = std::size_t{1} << 62U;
  set(noise_, Value(static_cast<std::int64_t>(below(fine))));
  if (distribution.is(lang::Distribution::Kind::Laplace)) return sample_laplace(distribution);
  if (distribution.is(lang::Distribution::Kind::Range)) {
    const Value size = value(distribution.size());
    if (size.is_small() && size.small() > 0)
      return calculate(lang::Op::Add, value(distribution.args[0]),
                       Value(static_cast<std::int64_t>(below(static_cast<std::size_t>(size.small())))));
  }
  const exact::Outcomes outcomes = evaluator_.value().outcomes(distribution, layout_, state_);
  exact::Rational point(below(fine), fine);
  point.canonicalize();
  for (const auto& [outcome, chance] : outcomes) {
    if ((point -= chance) < 0) return outcome;
  }
  return outcomes.back().first;
}

void Runner::note_draw(const Term& variable) {
  constexpr std::size_t most_draws = 1000;
  Shown& draws = next_.draws[variable.side()];
  if (draws.size() < most_draws) draws.emplace_back(variable.name(), to_string(value(variable), variable.type()));
}

void Runner::hand_over(const lang::form::Assign& sample, const Span& span) {
  const Side side = sample.target.side();
  const lang::Block draws = statements_of<lang::form::Sample>(coupling_.programs[side]->body);
  const auto draw = std::ranges::find_if(draws, [&](const lang::StatementPtr& each) {
    return each->span == span && on_side(each->target(), side) == sample.target;
  });
  const Term possible = draw == draws.end() ? Term() : (*draw)->distribution().on_side(side).supports(sample.value);
  const bool is_impossible = has_value(possible) && !value(possible).is_true();
  set(sample.target, value(sample.value));
  note_draw(sample.target);
  if (!is_impossible) return;
  run_.broken = {span, "broken",
                 fmt::format("in this run, the coupling gives `{}` the value {}, which this draw cannot have",
                             as_written(coupling_, to_string(sample.target)),
                             to_string(value(sample.target), sample.target.type()))};
  throw Over();
}

void Runner::require(const Term& formula, const Span& span, const char* what) {
  for (const Term& part : conjuncts(formula)) {
    try {
      if (!has_value(part) || value(part).is_true()) continue;
    } catch (const exact::Open&) {
      // A cost that is too close to its bound to tell breaks nothing.
      continue;
    }
    run_.broken = {span.line > 0 ? span : coupling_.span, "broken",
                   part == tally_.finite ? fmt::format("this run breaks {}, since its cost is infinite", what)
                                         : fmt::format("this run breaks {} `{}`", what, as_hint(part))};
    throw Over();
  }
}

void Runner::execute(const kernel::Product& product, const lang::Block& code, bool is_outermost) {
  namespace form = lang::form;
  for (const lang::StatementPtr& statement : code) {
    statement->match(
        [&](const form::Assign& it) {
          if (product.samples.contains(statement.get())) return hand_over(it, statement->span);
          if (costly_.contains(it.target)) return take_costly_step(costly_.at(it.target));
          set(it.target, value(it.value));
        },
        [&](const form::Sample& it) {
          set(it.target, sample_at(it.distribution, statement->span));
          if (it.target.side() != Side::Logical) note_draw(it.target);
        },
        [&](const form::If& it) {
          execute(product, it.branches.at(value(it.guard).is_true() ? 0 : 1), is_outermost);
        },
        [&](const form::While&) { loop(product, *statement, is_outermost); },
        [&](const form::Call& it) { execute(product, it.code, is_outermost); });
  }
}

void Runner::loop(const kernel::Product& product, const lang::Statement& loop, bool is_outermost) {
  const auto found = product.loops.find(&loop);
  const kernel::Step* step = found != product.loops.end() ? found->second : nullptr;
  if (is_outermost && step != nullptr)
    potential_ = step->potentials()->empty() ? Term() : step->potentials()->front().value;
  if (is_outermost && run_.moments.empty()) take_moment();
  for (;;) {
    for (const kernel::Formula& each : step != nullptr ? *step->invariant() : kernel::Formulas())
      require(each.term, each.span, "the invariant");
    if (led_.contains(step)) {
      if (value(led_.at(step)) != value(loop.guard())) set(tally_.finite, Value::truth(false));
    } else if (step != nullptr && step->is<kernel::rule::While>()) {
      const Term other = on_side(proofs_.at(step)->code.right.at(0)->guard(), Side::Right);
      require(lang::apply(lang::Op::Iff, {loop.guard(), other}), loop.span, "the step of the two loops,");
    }
    if (!value(loop.guard()).is_true()) return;
    run_.is_cut_off = is_outermost && next_.round >= limits_.rounds;
    if (run_.is_cut_off) throw Over();
    execute(product, loop.body(), false);
    if (is_outermost) end_round();
  }
}

void Runner::end_round() {
  ++next_.round;
  take_moment();
}

void Runner::take_moment(bool is_end) {
  Moment moment = std::exchange(next_, {.round = next_.round});
  moment.is_end = is_end;
  for (const Side side : both_sides) {
    const lang::Program& program = *coupling_.programs[side];
    const Terms drawn =
        mapped(statements_of<lang::form::Sample>(program.body), [](const auto& each) { return each->target(); });
    for (const Term& each : free_variables(joined({program.result}, written_by(program.body)))) {
      const bool is_told = contains(drawn, each) && !mentions(program.result, each);
      if (!is_told && has_value(on_side(each, side)))
        moment.states[side].emplace_back(each.name(), to_string(value(on_side(each, side)), each.type()));
    }
    if (has_value(trace_.followed[side])) moment.followed[side] = value(trace_.followed[side]);
  }
  if (tally_.cost) moment.cost = cost();
  if (trace_.bound && has_value(potential_)) {
    const exact::Rational potential = value(potential_).number();
    moment.potential = trace_.is_lower_bound ? 1 - potential : potential;
  }
  const bool is_new = run_.moments.empty() || moment.draws != lang::Pair<Shown>() ||
                      moment.states != run_.moments.back().states || moment.cost != run_.moments.back().cost;
  if (is_new || !is_end) run_.moments.push_back(std::move(moment));
}

exact::Rational Runner::at_start(const Term& number) {
  reset();
  return value(number).number();
}

void Runner::run_once(std::uint64_t seed, const std::optional<Value>& output) {
  reset();
  random_.seed(seed);
  run_ = {seed};
  try {
    if (const auto* path = std::get_if<kernel::rule::Path>(&proof_.by->rule)) {
      follow_path(*path);
    } else if (coupling_.ratio() != nullptr) {
      lead(output);
    } else {
      execute(products_.at(0), products_[0].code, true);
      // What a loop with a law also writes is not followed, and so has no value here.
      for (const lang::Clause& each : coupling_.post())
        require(coupling_.expand_results(each.term), each.span, "the postcondition");
    }
  } catch (const Over&) {
    // The last moment shows why.
  }
}

CoupledRun Runner::run(std::uint64_t seed) {
  run_once(seed, {});
  // Each output may have a coupling of its own, and the one that matters is that of the run's own output.
  if (coupling_.ratio() != nullptr && !run_.broken && !run_.is_cut_off)
    run_once(seed, value(coupling_.expand_results(coupling_.ratio()->subject.left)));
  if (const std::vector<lang::Measure> measures = coupling_.measures();
      !measures.empty() && !run_.broken && !run_.is_cut_off)
    potential_ = measures[0].value;
  take_moment(true);
  const auto is_apart = [](const Moment& each) {
    return !each.followed.right || each.followed.left != each.followed.right;
  };
  const auto together = static_cast<std::size_t>(
      std::ranges::find_if(run_.moments.rbegin(), run_.moments.rend(), is_apart) - run_.moments.rbegin());
  if (together > 0 && !run_.broken) run_.met = run_.moments.size() - together;
  return std::move(run_);
}

}  // namespace couplet::check
