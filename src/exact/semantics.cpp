#include "semantics.hpp"

#include <fmt/core.h>

#include "couplet/trusted/base/collections.hpp"

#include "absorption.hpp"

namespace couplet::exact {
namespace {

using lang::Op;
using lang::written_by;
namespace form = lang::form;

/// If the guard compares a counter, which every round moves by a fixed step, with something that stays put: that
/// the next round brings the counter nearer, or past it. Such a loop runs to its end however little mass is left in
/// it.
Term nearing_the_end(const lang::Statement& loop) {
  const Terms written = written_by(loop.body());
  Terms ways;
  for (const Term& guard : conjuncts(loop.guard())) {
    const Terms moving = filtered(free_variables(guard), [&](const Term& free) { return contains(written, free); });
    if (!lang::is_comparison(guard.op()) || !guard.arg(0).type().is_number() || moving.size() != 1) continue;
    const lang::Block writers = filtered(
        loop.body(), [&](const lang::StatementPtr& each) { return contains(written_by({each}), moving[0]); });
    if (writers.size() != 1 || !writers[0]->is<form::Assign>()) continue;
    const Term& next = writers[0]->value();
    if ((!next.is(Op::Add) && !next.is(Op::Subtract)) || next.arg(0) != moving[0] || !next.arg(1).is(Op::Literal))
      continue;
    const Term gap = lang::apply(Op::Abs, {minus(guard.arg(0), guard.arg(1))});
    ways.push_back(negation(substitute(guard, {{moving[0], next}})));
    ways.push_back(lang::apply(Op::Less, {substitute(gap, {{moving[0], next}}), gap}));
  }
  return ways.empty() ? Term() : lang::any_of(ways);
}

}  // namespace

Run::Run(const lang::Program& program, lang::Side side, const Terms& observed, const Instance& instance,
         Evaluator& evaluator, std::map<std::string, History>& histories, const Limits& limits)
    : evaluator_(evaluator),
      histories_(histories),
      limits_(limits),
      own_(layout_of(program.variables)),
      sided_(layout_of(on_side(program.variables, side))) {
  Live wanted(program.variables.size());
  for (const Term& free : free_variables(observed)) {
    if (free.side() == side) wanted[sided_.at(free)] = true;
  }
  mark_live(program.body, wanted);
  Values start(program.variables.size());
  for (const Term& input : program.inputs)
    start[own_.at(input)] = evaluator.closed(instance.inputs.at(on_side(input, side)));
  states_ = {{start, 1}};
  run(program.body, states_);
  merge(states_, wanted);
}

Run::Live Run::mark_live(const lang::Block& block, Live live) {
  const auto add = [&](const Terms& read) {
    for (const Term& variable : read) live[own_.at(variable)] = true;
  };
  for (auto each = block.rbegin(); each != block.rend(); ++each) {
    const lang::Statement& statement = **each;
    evaluator_.spend(1 + live.size() / 64);
    if (statement.target()) live[own_.at(statement.target())] = false;
    if (statement.is<form::If>()) {
      const Live taken = mark_live(statement.body(), live);
      live = mark_live(statement.otherwise(), live) | taken;
    }
    add(free_variables(statement.expressions()));
    for (Live before; statement.is<form::While>() && before != live;) {
      before = live;
      live |= mark_live(statement.body(), before);
    }
    if (statement.is<form::While>() || statement.is<form::Sample>()) live_[&statement] = live;
  }
  return live;
}

void Run::check_size(const States& states) const {
  if (states.size() > limits_.states)
    throw GaveUp(
        fmt::format("a program reaches more than the limit of {} different states at once", limits_.states));
}

void Run::merge(States& states, const Live& live) {
  std::unordered_map<Values, std::size_t, ValuesHash> positions;
  States merged;
  for (auto& [state, mass] : states) {
    evaluator_.spend(state.size() + mpz_size(mass.get_den_mpz_t()));
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      if (!live[slot]) state[slot] = Value();
    }
    const auto [position, is_new] = positions.emplace(state, merged.size());
    if (is_new) {
      merged.emplace_back(std::move(state), std::move(mass));
      check_size(merged);
    } else {
      merged[position->second].second += mass;
    }
  }
  states = std::move(merged);
}

Run::States Run::take_where(States& states, const Term& guard) {
  States taken;
  States left;
  for (auto& entry : states) {
    try {
      (evaluator_(guard, own_, entry.first).is_true() ? taken : left).push_back(std::move(entry));
    } catch (const Open&) {
      if (!Precision::is_highest()) throw;
      missing_ += entry.second;
    }
  }
  states = std::move(left);
  return taken;
}

void Run::assign(Values& state, const Term& target, const Value& value) {
  History* history = target.type().is(lang::Kind::List) ? &histories_[target.name()] : nullptr;
  state[own_.at(target)] = history == nullptr || history->whole ? value : evaluator_.summarize(value, *history);
}

void Run::spread(const lang::Statement& draw, const Values& state, const Rational& mass, States& next) {
  const Outcomes outcomes = evaluator_.outcomes(draw.distribution(), own_, state);
  const bool may_lack = !draw.distribution().is(lang::Distribution::Kind::Range);
  Rational left = may_lack ? 1 : 0;
  for (const auto& [value, chance] : outcomes) {
    assign(next.emplace_back(state, mass * chance).first, draw.target(), value);
    if (may_lack) left -= chance;
  }
  if (left != 0) missing_ += mass * left;
}

/// An unlikely state gets a narrow window, which spares most of the states that several draws would make.
void Run::spread_in_window(const lang::Statement& draw, const Values& state, const Rational& mass, States& next) {
  const Window window = evaluator_.window(draw.distribution(), own_, state, mass);
  const std::size_t slot = own_.at(draw.target());
  std::int64_t distance = 0;
  for (const Rational& chance : window.masses) {
    const Rational share = mass * chance;
    next.emplace_back(state, share).first[slot] = calculate(Op::Add, window.center, Value(distance));
    if (distance > 0)
      next.emplace_back(state, share).first[slot] = calculate(Op::Subtract, window.center, Value(distance));
    ++distance;
  }
  missing_ += mass * window.cut;
}

void Run::draw(const lang::Statement& statement, States& states) {
  // States that differ only in the new sample may merge soon, so they may pass the limit for a moment.
  constexpr std::size_t leeway = 5;
  merge(states, live_.at(&statement));
  States next;
  for (const auto& [state, mass] : states) {
    try {
      if (statement.distribution().is(lang::Distribution::Kind::Laplace))
        spread_in_window(statement, state, mass, next);
      else
        spread(statement, state, mass, next);
    } catch (const ImproperDraw& improper) {
      throw InputError(statement.span, "proper",
                       fmt::format("this distribution is not proper on these inputs: {}", improper.what()));
    }
    if (next.size() > leeway * limits_.states) check_size(next);
  }
  states = std::move(next);
}

bool Run::solve(const lang::Statement& loop, States& states) {
  // State 0 stands for being cut off in an inner loop.
  std::vector<Values> seen(1);
  std::unordered_map<Values, std::size_t, ValuesHash> numbers;
  const auto row_of = [&](States reached) {
    merge(reached, live_.at(&loop));
    Row row;
    for (auto& [state, mass] : reached) {
      const auto [entry, is_new] = numbers.emplace(state, seen.size());
      if (is_new) seen.push_back(std::move(state));
      row[entry->second] = std::move(mass);
    }
    return row;
  };
  const Row start = row_of(states);
  const Rational missing = missing_;
  const Rational endless = endless_;
  std::map<std::size_t, Row> rows;
  for (std::size_t next = 1; next < seen.size() && seen.size() <= limits_.solved_states; ++next) {
    if (!evaluator_(loop.guard(), own_, seen[next]).is_true()) continue;
    States round = {{seen[next], 1}};
    run(loop.body(), round);
    rows[next] = row_of(std::move(round));
    if (missing_ != missing) rows[next][0] = missing_ - missing;
    missing_ = missing;
    endless_ = endless;
  }
  if (seen.size() > limits_.solved_states) return false;
  for (const auto& entry : std::exchange(states, {})) endless_ += entry.second;
  for (const auto& [number, mass] : absorbed(start, std::move(rows), evaluator_)) {
    endless_ -= mass;
    if (number == 0) {
      missing_ += mass;
    } else {
      states.emplace_back(seen[number], mass);
    }
  }
  return true;
}

void Run::loop(const lang::Statement& statement, States& states) {
  const Rational negligible(1, mpz_class(1) << 64);
  const Term nearing = nearing_the_end(statement);
  const bool counted = bool(nearing);
  if (!counted && !unsolved_.contains(&statement)) {
    if (solve(statement, states)) return;
    unsolved_.insert(&statement);
  }
  const Live& live = live_.at(&statement);
  States running = std::exchange(states, {});
  Rational entered = 0;
  for (std::size_t round = 0; !running.empty(); ++round) {
    merge(running, live);
    States going_on = take_where(running, statement.guard());
    std::ranges::move(running, std::back_inserter(states));
    if (states.size() > limits_.states) merge(states, live);
    running = std::move(going_on);
    if (counted && round >= limits_.rounds) {
      going_on = take_where(running, nearing);
      for (const auto& entry : std::exchange(running, std::move(going_on))) missing_ += entry.second;
    } else if (!counted) {
      Rational mass = 0;
      for (const auto& entry : running) mass += entry.second;
      if (round == 0) entered = mass;
      if (round >= limits_.rounds || mass < entered * negligible) {
        missing_ += mass;
        return;
      }
    }
    run(statement.body(), running);
  }
}

void Run::run(const lang::Block& block, States& states) {
  for (const lang::StatementPtr& statement : block) {
    if (states.empty()) return;
    statement->match(
        [&](const form::Assign& each) {
          for (auto& entry : states) assign(entry.first, each.target, evaluator_(each.value, own_, entry.first));
        },
        [&](const form::Sample&) { draw(*statement, states); },
        [&](const form::If& each) {
          States taken = take_where(states, each.guard);
          run(each.branches[0], taken);
          run(each.branches[1], states);
          std::ranges::move(taken, std::back_inserter(states));
        },
        [&](const form::While&) { loop(*statement, states); },
        [](const form::Call&) { throw std::logic_error("a program is run with its calls written out"); });
  }
}

Masses Run::distribution_of(const Terms& terms) {
  Masses masses;
  for (const auto& entry : states_) {
    const Value outcome =
        Value::compound(mapped(terms, [&](const Term& term) { return evaluator_(term, sided_, entry.first); }));
    if (outcome.history() != nullptr) need_whole(*outcome.history());
    masses[outcome] += entry.second;
  }
  return masses;
}

}  // namespace couplet::exact
