// Random runs in which the left program leads. Every sample is as likely as any other near it, since a proof must
// hold of them all.
#include "led_runs.hpp"

#include <cmath>
#include <random>

#include "couplet/derive/ratios.hpp"

namespace couplet::search {
namespace {

using exact::Value;
using exact::Values;

class Leader {
 public:
  Leader(const Problem& problem, const Hints& hints, const Alignment& product)
      : problem_(problem),
        goal_(*problem.coupling.ratio()),
        product_(product),
        variables_(led_variables(problem.coupling)),
        layout_(exact::layout_of(variables_)),
        own_{exact::layout_of(problem.coupling.programs.left->variables),
             exact::layout_of(problem.coupling.programs.right->variables,
                              problem.coupling.programs.left->variables.size())},
        left_out_(
            problem.coupling.expand_results(hints.ratio->rare ? hints.ratio->left_out.term : lang::boolean(false))),
        outputs_{problem.coupling.expand_results(goal_.subject.left),
                 problem.coupling.expand_results(goal_.subject.right)},
        reads_output_(contains(free_variables(hints.terms()), goal_.outcome)) {}

  void run(const exact::Instance& instance, unsigned seed) {
    constexpr std::size_t steps_a_run = 40'000;
    exact::Evaluator evaluator(instance, {steps_a_run}, nullptr);
    evaluator_ = &evaluator;
    try {
      Reached start = {&instance, mapped(variables_, [&](const Term& each) {
                         return evaluator.closed(default_value(each.type()));
                       })};
      for (const auto& [input, value] : instance.inputs) {
        if (layout_.contains(input)) start.values[layout_.at(input)] = evaluator.closed(value);
      }
      // The left run is the same under each coupling. So a first pass, for some other output, tells which matters.
      Value& output = start.values[layout_.at(goal_.outcome)];
      if (last_output_) output = *last_output_;
      pass(start, seed);
      last_output_ = output = value_of(outputs_.left);
      if (reads_output_) pass(start, seed);
      if (!value_of(left_out_).is_true()) judge(start);
    } catch (const exact::GaveUp&) {
      // A run that is too long, or that these runs cannot follow, shows nothing.
    } catch (const exact::ImproperDraw&) {
      runs.agree = false;
    }
  }

  LedRuns runs;

 private:
  Value value_of(const Term& term) { return (*evaluator_)(term, layout_, state_.values); }
  Value own_value(const Term& term, Side side) { return (*evaluator_)(term, own_[side], state_.values); }
  void set(const Term& variable, Side side, const Value& value) {
    ++runs.steps;
    state_.values[own_[side].at(variable)] = value;
  }

  void pass(const Reached& start, unsigned seed) {
    state_ = start;
    cost_ = 0;
    for (const Side side : both_sides) random_[side].seed(2 * seed + static_cast<unsigned>(number_of(side)));
    run(product_);
  }

  void judge(const Reached& start) {
    runs.agree = runs.agree && state_.is_finite && value_of(outputs_.left) == value_of(outputs_.right);
    const double claimed =
        (*evaluator_)(goal_.eps ? goal_.eps : goal_.weight, layout_, start.values).nearly().get_d();
    constexpr double rounding = 1e-9;
    runs.excess =
        std::max(runs.excess, cost_ - (goal_.eps ? claimed : std::log(std::max(claimed, rounding))) - rounding);
    runs.ends.push_back({start.instance, start.values, true, state_.paid});
  }

  void run(const Alignment& product) {
    if (std::ranges::any_of(product.preparation, &kernel::Step::is<rule::Remember>)) throw exact::GaveUp("a ghost");
    for (const Stage& stage : product.stages) {
      if (stage.is(Stage::Kind::Law) || stage.pace || stage.nest) throw exact::GaveUp("loops out of step");
      if (stage.is(Stage::Kind::Code)) run(stage.code[stage.first_side()], stage.first_side());
      if (stage.is(Stage::Kind::Draw)) draw(stage);
      if (stage.is(Stage::Kind::Loop)) loop(stage);
      if (stage.is(Stage::Kind::Call)) call(stage);
      if (!stage.is(Stage::Kind::Branch)) continue;
      std::size_t outcome = 0;
      for (const Side side : stage.opened)
        outcome = 2 * outcome + (own_value(stage.code[side][0]->guard(), side).is_true() ? 0 : 1);
      run(stage.inner[outcome]);
    }
  }

  void run(const Block& block, Side side) {
    for (const lang::StatementPtr& statement : block) {
      statement->match(
          [&](const form::Assign& each) { set(each.target, side, own_value(each.value, side)); },
          [&](const form::Sample& each) { set(each.target, side, pick(each.distribution.on_side(side), side)); },
          [&](const form::If& each) { run(each.branches[own_value(each.guard, side).is_true() ? 0 : 1], side); },
          [&](const form::While& each) {
            while (own_value(each.guard, side).is_true()) run(each.body, side);
          },
          [&](const form::Call& each) { run(each.code, side); });
    }
  }

  void loop(const Stage& stage) {
    constexpr int recorded_rounds = 7;
    constexpr int most_rounds = 200;
    auto seen = std::ranges::find(runs.loops, stage.loops, &decltype(runs.loops)::value_type::first);
    const auto number = static_cast<std::size_t>(seen - runs.loops.begin());
    if (seen == runs.loops.end()) runs.loops.push_back({stage.loops, {}});
    const auto goes_on = [&](Side side) { return own_value(stage.code[side][0]->guard(), side).is_true(); };
    for (int round = 0; round < most_rounds; ++round) {
      if (round < recorded_rounds) runs.loops[number].second.push_back(state_);
      state_.is_finite = state_.is_finite && (stage.alone() || goes_on(Side::Left) == goes_on(Side::Right));
      if (!goes_on(stage.first_side())) return;
      run(stage.inner[0]);
    }
    throw exact::GaveUp("a long loop");
  }

  Value pick(const lang::Distribution& law, Side side) {
    std::minstd_rand& random = random_[side];
    random.discard(1);
    if (law.is(lang::Distribution::Kind::Laplace)) {
      const long reach = random() % 2 == 0 ? 2 : 6;
      return Value(value_of(law.args[0]).number() + static_cast<long>(random()) % (2 * reach + 1) - reach);
    }
    constexpr std::size_t first_few = 8;
    const exact::Outcomes all = evaluator_->outcomes(law, layout_, state_.values);
    return all.at(random() % (law.is_infinite() ? std::min(all.size(), first_few) : all.size())).first;
  }

  void pay(const lang::Statement& statement, std::size_t branch, const Term& unit, const lang::Rational& amount) {
    auto toll = std::ranges::find_if(
        runs.tolls, [&](const Toll& each) { return each.statement == &statement && each.branch == branch; });
    if (toll == runs.tolls.end()) toll = runs.tolls.insert(toll, {&statement, branch, unit});
    lang::Rational& worst = toll->worst[state_.instance];
    worst = std::max(worst, amount);
    const auto number = static_cast<std::size_t>(toll - runs.tolls.begin());
    state_.paid.resize(std::max(state_.paid.size(), number + 1));
    ++state_.paid[number];
    cost_ += unit ? amount.get_d() * value_of(unit).nearly().get_d() : std::log(amount.get_d());
  }

  void call(const Stage& stage) {
    const auto offered = problem_.couplings_of(stage.callees());
    const auto by = std::ranges::find_if(
        offered, [&](const lang::Coupling* each) { return value_of(stage.precondition_of(*each)).is_true(); });
    state_.is_finite = state_.is_finite && by != offered.end();
    if (by != offered.end()) {
      const Term price = kernel::charge_of(**by, stage.code, goal_of(**by)).price;
      if (!mentions(price, goal_of(**by))) pay(*stage.code.left[0], 0, price, 1);
    }
    run(stage.code.left, Side::Left);
    set(stage.code.right[0]->target(), Side::Right, own_value(stage.code.left[0]->target(), Side::Left));
  }
  static const Term& goal_of(const lang::Coupling& by) { return by.ratio()->outcome; }

  /// What one stage does each time, worked out once.
  struct Pairing {
    Groups groups;
    std::optional<lang::Lambda> map;
    exact::Layout layout;
  };

  const Pairing& pairing_of(const Stage& stage) {
    const auto [known, is_new] = pairings_.try_emplace(&stage);
    if (!is_new) return known->second;
    Pairing& made = known->second = {stage.distributions(), {}, layout_};
    if (!stage.alone()) made.map = whole_map(stage.strategy, made.groups);
    if (made.map) made.layout[made.map->parameter] = variables_.size();
    return made;
  }

  void hand_over(const Stage& stage, Side side, const Value& sample) {
    const Block& draws = stage.code[side];
    for (std::size_t i = 0; i < draws.size(); ++i)
      set(draws[i]->target(), side, draws.size() == 1 ? sample : sample.items()[i]);
  }

  void draw(const Stage& stage) {
    const Pairing& pairing = pairing_of(stage);
    if (stage.alone() || stage.strategy.kind == Strategy::Kind::Independent) {
      for (const Side side : both_sides) run(stage.code[side], side);
      return;
    }
    if (!pairing.map) return draw_by_rows(stage, pairing.groups);
    const Values parts =
        mapped(pairing.groups.left, [&](const lang::Distribution& each) { return pick(each, Side::Left); });
    Values with_sample = joined(state_.values, {parts.size() == 1 ? parts[0] : Value::compound(parts)});
    const auto here = [&](const Term& term) { return (*evaluator_)(term, pairing.layout, with_sample); };
    std::size_t branch = 1;
    Term body = pairing.map->body;
    for (; body.is(Op::If); body = Term(body.arg(1 + branch % 2)))
      branch = 2 * branch + (here(body.arg(0)).is_true() ? 0 : 1);
    const Pair<Value> samples = {with_sample.back(), here(body)};
    for (long step = -3; step <= 3 && body != pairing.map->body && pairing.map->parameter.type().is(Kind::Int) &&
                         pairing.groups.left[0].is_infinite();
         ++step) {
      with_sample.back() = Value(samples.left.number() + step);
      runs.agree = runs.agree && (step == 0 || !(here(pairing.map->body) == samples.right));
    }
    for (std::size_t i = 0; i < parts.size() && parts.size() == pairing.groups.right.size(); ++i) {
      charge(*stage.code.left[i], branch, {pairing.groups.left[i], pairing.groups.right[i]},
             {parts[i], parts.size() == 1 ? samples.right : samples.right.items()[i]});
    }
    for (const Side side : both_sides) hand_over(stage, side, samples[side]);
  }

  void charge(const lang::Statement& draw, std::size_t branch, const Pair<lang::Distribution>& laws,
              const Pair<Value>& samples) {
    if (laws.left.is(lang::Distribution::Kind::Laplace) && laws.right.is(lang::Distribution::Kind::Laplace)) {
      const auto noise = [&](Side side) -> lang::Rational {
        return samples[side].number() - value_of(laws[side].args[0]).number();
      };
      const lang::Rational steps = abs(noise(Side::Right) - noise(Side::Left));
      if (steps != 0) pay(draw, branch, lang::apply(Op::Divide, {lang::real(1), laws.left.args[1]}), steps);
      return;
    }
    Pair<lang::Rational> masses;
    for (const Side side : both_sides) {
      for (const auto& [value, mass] : evaluator_->outcomes(laws[side], layout_, state_.values))
        masses[side] += value == samples[side] ? mass : 0;
    }
    state_.is_finite = state_.is_finite && masses.right > 0;
    if (masses.right > 0 && masses.left > masses.right) pay(draw, branch, {}, masses.left / masses.right);
  }

  void draw_by_rows(const Stage& stage, const Groups& groups) {
    const auto rows = filtered(joint_rows(stage.strategy, groups).value_or(std::vector<lang::Row>()),
                               [&](const lang::Row& each) { return value_of(each.weight).nearly() > 0; });
    if (rows.empty()) throw exact::GaveUp("a coupling with no table");
    const Value both = value_of(rows[random_.left() % rows.size()].value);
    for (const Side side : both_sides) hand_over(stage, side, both.items()[number_of(side) - 1]);
  }

  const Problem& problem_;
  const lang::conclude::Ratio& goal_;
  const Alignment& product_;
  Terms variables_;
  exact::Layout layout_;
  Pair<exact::Layout> own_;
  Term left_out_;
  Pair<Term> outputs_;
  bool reads_output_;
  std::map<const Stage*, Pairing> pairings_;
  exact::Evaluator* evaluator_ = nullptr;
  // NOLINTNEXTLINE(cert-msc32-c,cert-msc51-cpp): the search must be repeatable
  Pair<std::minstd_rand> random_ = {std::minstd_rand(1), std::minstd_rand(2)};
  std::optional<Value> last_output_;
  Reached state_ = {};
  double cost_ = 0;
};

}  // namespace

Terms led_variables(const lang::Coupling& coupling) {
  return joined(joined(on_side(coupling.programs.left->variables, Side::Left),
                       on_side(coupling.programs.right->variables, Side::Right)),
                coupling.outcomes());
}

LedRuns run_led(const Problem& problem, const Hints& hints, const Alignment& product,
                const std::vector<exact::Instance>& instances, bool within) {
  constexpr unsigned runs_an_instance = 10;
  Leader leader(problem, hints, product);
  unsigned seed = 0;
  for (unsigned round = 0; round < runs_an_instance; ++round) {
    for (const exact::Instance& instance : instances) {
      leader.run(instance, ++seed * 7919);
      if (!leader.runs.agree || (within && leader.runs.excess > 0)) return std::move(leader.runs);
    }
  }
  return std::move(leader.runs);
}

}  // namespace couplet::search
