#include "couplet/exact/mixing.hpp"

#include <fmt/core.h>

#include "chain.hpp"
#include "semantics.hpp"

namespace couplet::exact {
namespace {

using lang::Block;
using lang::Op;
using lang::Side;

/// A program as the code before its loop, and a round without the step of its counter.
struct Rounds {
  lang::Program start;
  lang::Program round;
  /// What is read after the head of the loop, the counter aside.
  Terms variables = {};
};

bool is_count(const lang::StatementPtr& step, const lang::Statement& loop) {
  if (!step->is<lang::form::Assign>() || !mentions(loop.guard(), step->target())) return false;
  const Term& next = step->value();
  return (next.is(Op::Add) || next.is(Op::Subtract)) && next.arg(0) == step->target() &&
         next.arg(1).is(Op::Literal);
}

Rounds rounds_of(const lang::Program& program) {
  const Block& code = program.body;
  const Block loops = filtered(code, [](const lang::StatementPtr& each) { return lang::has_loop({each}); });
  if (loops.size() != 1 || !loops[0]->is<lang::form::While>())
    throw InputError(program.span, "usage",
                     "`--mixing` takes a program with one outer loop, which lies in no branch");
  const lang::Statement& loop = *loops[0];
  const Block counts = filtered(loop.body(), [&](const lang::StatementPtr& each) { return is_count(each, loop); });
  const Block round =
      filtered(loop.body(), [&](const lang::StatementPtr& each) { return !contains(counts, each); });
  const Terms written = written_by(round);
  const auto is_tested = [&](const Term& each) { return mentions(loop.guard(), each); };
  if (counts.size() != 1 || std::ranges::any_of(written, is_tested))
    throw InputError(loop.span, "usage", "`--mixing` takes a loop that counts its rounds, and this one may not");
  const Term& counter = counts[0]->target();
  if (contains(read_by(round), counter))
    throw InputError(loop.span, "usage",
                     fmt::format("`--mixing` needs all rounds to be alike, and these read `{}`", counter.name()));

  const auto position = static_cast<std::size_t>(std::ranges::find(code, loops[0]) - code.begin());
  const Terms later = live_before(without_first(code, position + 1), {program.result});
  const Terms live = joined(later, live_before(round, later));
  Rounds rounds = {program, program};
  rounds.variables =
      filtered(program.variables, [&](const Term& each) { return each != counter && contains(live, each); });
  rounds.start.body = slice(code, 0, position);
  rounds.round.body = round;
  rounds.round.inputs = rounds.variables;
  return rounds;
}

/// Lists the states that an instance can reach, and the moves between them.
class Explorer {
 public:
  Explorer(const Rounds& rounds, Instance instance, Evaluator& evaluator, const Limits& limits)
      : read_(on_side(rounds.variables, Side::Left)),
        instance_(std::move(instance)),
        evaluator_(evaluator),
        limits_(limits) {
    for (const Term& each : rounds.start.variables) histories_[each.name()].whole = true;
    row_after(rounds.start);
    while (chain.size() < states.size()) {
      for (std::size_t i = 0; i < read_.size(); ++i)
        instance_.inputs[read_[i]] = to_term(states[chain.size()].items()[i], read_[i].type());
      chain.push_back(row_after(rounds.round));
    }
  }

  Values states;
  Chain chain;

 private:
  Row row_after(const lang::Program& code) {
    Run run(code, Side::Left, read_, instance_, evaluator_, histories_, limits_);
    if (run.missing() != 0 || run.endless() != 0)
      throw GaveUp("`--mixing` needs rounds that end, with finitely many outcomes and rational chances");
    Row row;
    for (const auto& [state, mass] : run.distribution_of(read_)) {
      const auto [entry, is_new] = numbers_.emplace(state, states.size());
      if (is_new) states.push_back(state);
      row[entry->second] = mass;
    }
    if (states.size() > limits_.solved_states)
      throw GaveUp(fmt::format("the chain reaches more than the limit of {} states", limits_.solved_states));
    return row;
  }

  Terms read_;
  Instance instance_;
  Evaluator& evaluator_;
  const Limits& limits_;
  std::map<std::string, History> histories_;
  std::map<Value, std::size_t> numbers_;
};

/// Where the variables stand that are worth showing. One that is the same throughout only sets the chain up.
std::vector<std::size_t> shown_slots(const Rounds& rounds, const Values& states) {
  const Terms written = written_by(rounds.round.body);
  std::vector<std::size_t> slots;
  for (std::size_t i = 0; i < rounds.variables.size(); ++i) {
    const auto differs = [&](const Value& each) { return each.items()[i] != states[0].items()[i]; };
    if (contains(written, rounds.variables[i]) || std::ranges::any_of(states, differs)) slots.push_back(i);
  }
  if (slots.empty())
    throw InputError(rounds.round.span, "usage", "this loop writes nothing that is read later, so it is no chain");
  return slots;
}

}  // namespace

Mixing mixing_of(const lang::Program& program, const Instance& instance, const Term& nearness, const Limits& limits,
                 prover::Prover& solver) {
  Evaluator evaluator(instance, limits.budget, &solver);
  evaluator.limits = limits;
  const Value tolerance = evaluator.closed(nearness);
  if (!is_below(Value(), tolerance))
    throw InputError({}, "usage", "`--mixing` takes a distance above 0, as in `--mixing 1/4`");
  const Rounds rounds = rounds_of(program);
  const Explorer explored(rounds, instance, evaluator, limits);
  const std::vector<std::size_t> slots = shown_slots(rounds, explored.states);
  const std::vector<Class> classes = closed_classes_of(explored.chain);
  Mixing mixing = {lang::tuple(mapped(slots, [&](std::size_t i) { return rounds.variables[i]; })),
                   explored.states.size(), classes.size()};
  if (classes.size() > 1) return mixing;

  const Row limit = stationary_on(explored.chain, classes[0], evaluator);
  for (const auto& [number, mass] : limit) {
    const Values& whole = explored.states[number].items();
    const Values parts = mapped(slots, [&](std::size_t i) { return whole[i]; });
    mixing.stationary[parts.size() == 1 ? parts[0] : Value::compound(parts)] = mass;
  }
  mixing.period = period_of(explored.chain, classes[0]);
  if (mixing.period == 1) mixing.rounds = rounds_to_mix(explored.chain, limit, tolerance, evaluator);
  return mixing;
}

}  // namespace couplet::exact
