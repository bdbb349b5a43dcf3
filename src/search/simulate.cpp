// Random runs of the aligned programs. They cheaply rule out wrong hints, and show what is worth trying to prove.
#include <limits>
#include <map>
#include <random>

#include "couplet/derive/couplings.hpp"
#include "couplet/exact/evaluation.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using exact::Value;
using exact::Values;

constexpr int runs_an_instance = 5;
constexpr std::size_t steps_a_run = 40'000;
constexpr int most_rounds = 250;
constexpr int recorded_rounds = 7;
constexpr int tests_of_a_law = 8;
constexpr std::size_t most_snapshots = 1500;

/// The run broke a hint or the postcondition.
struct Contradicted {};

class Simulator {
 public:
  Simulator(const Problem& problem, const lang::Coupling& coupling, const Hints& hints, const Alignment& product)
      : problem_(problem),
        hints_(hints),
        product_(product),
        post_(coupling.expand_results(lang::all_of(terms_of(coupling.post())))),
        layout_(exact::layout_of(state_variables(coupling))),
        own_{exact::layout_of(coupling.programs.left->variables),
             exact::layout_of(coupling.programs.right->variables, coupling.programs.left->variables.size())} {
    const exact::Instance none;
    exact::Evaluator evaluator(none, {std::numeric_limits<std::size_t>::max()}, nullptr);
    blank_ = mapped(state_variables(coupling),
                    [&](const Term& each) { return evaluator.closed(lang::default_value(each.type())); });
  }

  void run(const exact::Instance& instance) {
    if (contains(endless_, &instance)) return;
    exact::Evaluator evaluator(instance, {scale * steps_a_run}, nullptr);
    evaluator_ = &evaluator;
    has_drawn_ = false;
    state_ = {&instance, blank_, std::vector<bool>(blank_.size()), false};
    state_.values.resize(layout_.size());
    try {
      for (const auto& [input, value] : instance.inputs) {
        if (input.side() != Side::Logical || layout_.contains(input))
          set(layout_.at(input), evaluator.closed(value));
      }
      run(product_);
      if (!holds(post_)) throw Contradicted();
    } catch (const Contradicted&) {
      trace.plausible = false;
      trace.broke_before_draws = trace.broke_before_draws || !has_drawn_;
    } catch (const exact::GaveUp&) {
      trace.cut_short = true;
    } catch (const exact::ImproperDraw&) {
      trace.plausible = false;
    }
  }

  Trace trace;
  std::size_t scale = 1;

 private:
  Value value_of(const Term& term) { return (*evaluator_)(term, layout_, state_.values); }
  bool holds(const Term& formula) { return value_of(formula).is_true(); }
  Value own_value(const Term& term, Side side) { return (*evaluator_)(term, own_[side], state_.values); }

  void set(std::size_t slot, const Value& value) {
    ++trace.steps;
    state_.values.resize(layout_.size());
    state_.values[slot] = value;
    if (slot < state_.assigned.size()) state_.assigned[slot] = true;
  }

  void name(const Term& ghost, const Term& value) {
    const std::size_t slot = layout_.emplace(ghost, layout_.size()).first->second;
    for (const Side side : both_sides) own_[side][ghost] = slot;
    set(slot, value_of(value));
  }

  /// The first few times, the loop is evaluated exactly and compared with its law.
  void law(const Stage& stage) {
    for (const Side side : both_sides) {
      if (stage.loops[side].empty() || ++laws_tested_[stage.code[side][0].get()] > tests_of_a_law) continue;
      const lang::LawHint& hint = *hints_.law_of(side, stage.loops[side]);
      const kernel::LoopClaim loop({side, hint.draw->target(), hint.draw->distribution(), {}, hint.outcome},
                                   stage.code[side][0], "Loop");
      exact::Instance here = {state_.instance->unknowns, {}};
      for (const Term& input : loop.program.inputs)
        here.inputs[on_side(input, Side::Left)] = to_term(own_value(input, side), input.type());
      const exact::Limits small = {.states = 500, .rounds = 20, .budget = {steps_a_run}, .solved_states = 100};
      if (!exact::evaluate(loop.claim, here, small, problem_.solver).findings.at(0).holds) throw Contradicted();
    }
    run(stage.inner[0]);
  }

  void run(const Alignment& product) {
    for (const kernel::Step& step : product.preparation) {
      const auto* named = step.as<rule::Remember>();
      if (named != nullptr) name(named->ghost, named->value);
    }
    for (const Stage& stage : product.stages) {
      has_drawn_ =
          has_drawn_ || stage.is(Stage::Kind::Draw) || stage.is(Stage::Kind::Law) || stage.is(Stage::Kind::Call);
      if (stage.is(Stage::Kind::Code)) run(stage.code[stage.first_side()], stage.first_side());
      if (stage.is(Stage::Kind::Draw)) draw(stage, stage.strategy);
      if (stage.is(Stage::Kind::Loop)) loop(stage);
      if (stage.is(Stage::Kind::Law)) law(stage);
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
          [&](const form::Assign& each) { set(own_[side].at(each.target), own_value(each.value, side)); },
          [&](const form::Sample& each) { set(own_[side].at(each.target), pick(outcomes({statement}, side))); },
          [&](const form::If& each) { run(each.branches[own_value(each.guard, side).is_true() ? 0 : 1], side); },
          [&](const form::While& each) {
            while (own_value(each.guard, side).is_true()) run(each.body, side);
          },
          [&](const form::Call& each) { run(each.code, side); });
    }
  }

  /// Every possible sample is picked equally often, so that rare paths are seen too.
  Value pick(const exact::Outcomes& among) { return among[random_() % among.size()].first; }

  /// The callees run apart, again and again, until they end as the couplings that apply say that they can.
  void call(const Stage& stage) {
    Terms posts;
    lang::Bindings copies;
    for (const lang::Coupling* each : problem_.couplings_of(stage.callees())) {
      if (holds(stage.precondition_of(*each)))
        posts.push_back(each->expand_results(lang::all_of(terms_of(each->post()))));
    }
    if (posts.empty()) throw Contradicted();
    Pair<Block> code;
    for (const Side side : both_sides) {
      code[side] = with_calls_of(stage.code[side], {});
      for (const auto& [variable, copy] : stage.code[side][0]->call().copies)
        copies[on_side(variable, side)] = on_side(copy, side);
    }
    const Term post = substitute(lang::all_of(posts), copies);
    for (const Snapshot before = state_;; state_ = before) {
      evaluator_->spend(before.values.size());
      for (const Side side : both_sides) run(code[side], side);
      if (!holds(post)) continue;
      state_.assigned = before.assigned;
      for (const Term& target : stage.targets()) state_.assigned[layout_.at(target)] = true;
      return;
    }
  }

  /// Two ranges, each laid out over the same stretch.
  static exact::Outcomes by_quantiles(const Pair<exact::Outcomes>& due) {
    exact::Outcomes joint;
    const Pair<std::size_t> sizes = {due.left.size(), due.right.size()};
    for (std::size_t at = 0; at < sizes.left * sizes.right;) {
      const std::size_t end = std::min((at / sizes.right + 1) * sizes.right, (at / sizes.left + 1) * sizes.left);
      joint.emplace_back(Value::compound({due.left[at / sizes.right].first, due.right[at / sizes.left].first}),
                         due.left[0].second * due.right[0].second * (end - at));
      at = end;
    }
    return joint;
  }

  /// Each value goes to both sides as often as it can, and what is left is paired independently.
  static exact::Outcomes maximally(Pair<exact::Outcomes> rest) {
    exact::Outcomes joint;
    lang::Rational apart = 0;
    for (auto& [value, chance] : rest.left) {
      const auto same = std::ranges::find(rest.right, value, [](const auto& each) { return each.first; });
      if (same != rest.right.end()) {
        const lang::Rational shared = std::min(chance, same->second);
        joint.emplace_back(Value::compound({value, value}), shared);
        chance -= shared;
        same->second -= shared;
      }
      apart += chance;
    }
    for (const auto& [left, p] : rest.left) {
      for (const auto& [right, q] : rest.right) {
        if (p != 0 && q != 0) joint.emplace_back(Value::compound({left, right}), p * q / apart);
      }
    }
    return joint;
  }

  exact::Outcomes outcomes(const Block& draws, Side side) {
    std::vector<std::pair<Values, lang::Rational>> rows = {{{}, 1}};
    for (const lang::StatementPtr& each : draws) {
      decltype(rows) longer;
      for (const auto& [value, chance] : evaluator_->outcomes(each->distribution(), own_[side], state_.values)) {
        for (const auto& row : rows) longer.emplace_back(joined(row.first, {value}), row.second * chance);
        evaluator_->spend(10 * rows.size());
      }
      rows = std::move(longer);
    }
    return mapped(rows, [](const auto& row) {
      return std::pair(row.first.size() == 1 ? row.first[0] : Value::compound(row.first), row.second);
    });
  }

  /// The pairs of samples that a strategy gives, with their chances.
  exact::Outcomes pairs(const Stage& stage, const Strategy& strategy, const Pair<exact::Outcomes>& due) {
    const bool backwards = strategy.kind == Strategy::Kind::Inverse;
    if (!meanings_.contains(&strategy)) {
      const Groups groups = stage.distributions();
      const auto map = backwards ? strategy.inverse : forward_map(strategy, groups);
      meanings_[&strategy] = {
          map, map ? std::vector<lang::Row>() : joint_rows(strategy, groups).value_or(std::vector<lang::Row>())};
    }
    const auto& [map, rows] = meanings_[&strategy];
    if (!map)
      return mapped(rows, [&](const lang::Row& row) {
        return std::pair(value_of(row.value), value_of(row.weight).number());
      });
    if (strategy.kind == Strategy::Kind::Monotone && problem_.coupling.measures().empty()) return by_quantiles(due);
    const std::size_t slot = layout_.emplace(map->parameter, layout_.size()).first->second;
    const Term image = map->body;
    return mapped(backwards ? due.right : due.left, [&](const auto& outcome) {
      set(slot, outcome.first);
      const Value other = value_of(image);
      return std::pair(Value::compound(backwards ? Values{other, outcome.first} : Values{outcome.first, other}),
                       outcome.second);
    });
  }

  exact::Outcomes joint_of(const Stage& stage, const Strategy& strategy, const Pair<exact::Outcomes>& due) {
    if (stage.alone() || strategy.kind == Strategy::Kind::Independent || (stage.tentative && due.left != due.right))
      return {};
    if (strategy.kind == Strategy::Kind::Maximal) return maximally(due);
    exact::Outcomes joint =
        filtered(pairs(stage, strategy, due), [](const auto& pair) { return pair.second != 0; });
    for (const Side side : both_sides) {
      std::map<Value, lang::Rational> marginal;
      for (const auto& [pair, chance] : joint) marginal[pair.items()[number_of(side) - 1]] += abs(chance);
      if (marginal == std::map<Value, lang::Rational>(due[side].begin(), due[side].end())) continue;
      trace.bad_draw = stage.code.left[0]->target();
      throw Contradicted();
    }
    return joint;
  }

  const auto& outcomes_now(const Stage& stage, const Strategy& strategy) {
    if (!drawn_.contains(&strategy)) {
      Terms terms = strategy.terms();
      for (const Side side : both_sides) append(terms, on_side(expressions_in(stage.code[side]), side));
      drawn_[&strategy].read =
          filtered(free_variables(terms), [&](const Term& each) { return each.side() != Side::Logical; });
    }
    Drawn& last = drawn_[&strategy];
    Values values = mapped(last.read, [&](const Term& each) { return value_of(each); });
    if (last.instance == state_.instance && last.values == values) {
      trace.steps += last.joint.size();
      return last;
    }
    last.instance = nullptr;
    last.due = {outcomes(stage.code.left, Side::Left), outcomes(stage.code.right, Side::Right)};
    last.joint = joint_of(stage, strategy, last.due);
    last.values = std::move(values);
    last.instance = state_.instance;
    return last;
  }

  void draw(const Stage& stage, const Strategy& strategy) {
    if (strategy.kind == Strategy::Kind::If)
      return draw(stage, strategy.branches[holds(strategy.condition) ? 0 : 1]);
    const auto& now = outcomes_now(stage, strategy);

    Values samples = {pick(now.due.left), pick(now.due.right)};
    if (!now.joint.empty()) samples = pick(now.joint).items();
    for (const Side side : both_sides) {
      const Block& draws = stage.code[side];
      const Value& sample = samples[number_of(side) - 1];
      for (std::size_t i = 0; i < draws.size(); ++i)
        set(own_[side].at(draws[i]->target()), draws.size() == 1 ? sample : sample.items()[i]);
    }
  }

  void record(const LoopPair& pair, bool follows_round) {
    auto entry = std::ranges::find_if(trace.loops, [&](const auto& each) { return each.first == pair; });
    if (entry == trace.loops.end()) entry = trace.loops.insert(entry, {pair, {}});
    state_.follows_round = follows_round;
    if (entry->second.size() < most_snapshots) entry->second.push_back(state_);
  }

  const Alignment& next_round(const Stage& stage, const Pair<bool>& running) {
    for (const Side side : both_sides) {
      if (!stage.pace || !holds(stage.pace->when[side])) continue;
      if (!running[side]) throw Contradicted();
      add_unique(trace.moved_alone, lang::oriented(side, stage.loops[side]));
      return stage.inner[number_of(side)];
    }
    const bool may_differ = stage.nest && running[stage.nest->side];
    if (running.left != running.right && !may_differ) throw Contradicted();
    return stage.inner[0];
  }

  void loop(const Stage& stage) {
    const lang::LoopHint* hint = hints_.find(stage.loops);
    const auto goes_on = [&](Side side) { return own_value(stage.code[side][0]->guard(), side).is_true(); };
    for (int round = 0; round < most_rounds; ++round) {
      const Pair<bool> running = {goes_on(stage.first_side()),
                                  goes_on(stage.alone() ? stage.first_side() : Side::Right)};
      const bool again = running.left || running.right;
      if (round < recorded_rounds || !again) record(stage.loops, round > 0 && round < recorded_rounds);
      const Alignment& next = next_round(stage, running);
      if (hint != nullptr &&
          !std::ranges::all_of(hint->invariants, [&](const lang::Clause& each) { return holds(each.term); }))
        throw Contradicted();
      if (!again) return;
      if (stage.nest) name(stage.nest->mark, stage.nest->marked);
      run(next);
    }
    endless_.push_back(state_.instance);
    throw exact::GaveUp("the loop is too long");
  }

  /// What a coupling gave when it last ran, and on which values. Most give the same in every round.
  struct Drawn {
    Terms read;
    const exact::Instance* instance = nullptr;
    Values values = {};
    Pair<exact::Outcomes> due = {};
    /// Empty if the two sides draw apart.
    exact::Outcomes joint = {};
  };

  const Problem& problem_;
  std::map<const Strategy*, Drawn> drawn_;
  /// The instances on which a loop did not end in time. Further runs of them would most likely go the same way.
  std::vector<const exact::Instance*> endless_;
  std::map<const lang::Statement*, int> laws_tested_;
  const Hints& hints_;
  const Alignment& product_;
  Term post_;
  exact::Layout layout_;
  Pair<exact::Layout> own_;
  exact::Evaluator* evaluator_ = nullptr;
  /// A hint for a loop that runs alone may read a variable of the other side that has no value yet.
  Values blank_;
  Snapshot state_ = {};
  bool has_drawn_ = false;
  std::map<const Strategy*, std::pair<std::optional<lang::Lambda>, std::vector<lang::Row>>> meanings_;
  std::mt19937 random_{1};  // NOLINT(cert-msc51-cpp): the search must be repeatable
};

}  // namespace

const std::vector<Snapshot>& Trace::at(const LoopPair& pair) const {
  static const std::vector<Snapshot> none;
  const auto found = std::ranges::find_if(loops, [&](const auto& each) { return each.first == pair; });
  return found == loops.end() ? none : found->second;
}

Value value_at(const Term& term, const Snapshot& at, const exact::Layout& layout) {
  constexpr std::size_t steps = 20'000;
  try {
    return exact::Evaluator(*at.instance, {steps}, nullptr)(term, layout, at.values);
  } catch (const exact::GaveUp&) {
    return {};
  }
}

Terms state_variables(const lang::Coupling& coupling) {
  return joined(on_side(coupling.programs.left->variables, Side::Left),
                on_side(coupling.programs.right->variables, Side::Right));
}

Trace simulate(const Problem& problem, const Hints& hints, const Alignment& product,
               const std::vector<exact::Instance>& instances, bool persist) {
  constexpr std::size_t most_steps = 300'000;
  Simulator simulator(problem, problem.coupling, hints, product);
  simulator.scale = scale_of(problem.coupling);
  for (int run = 0; run < runs_an_instance; ++run) {
    for (const exact::Instance& instance : instances) {
      if ((simulator.trace.plausible || persist) && simulator.trace.steps < simulator.scale * most_steps)
        simulator.run(instance);
    }
  }
  return std::move(simulator.trace);
}

}  // namespace couplet::search
