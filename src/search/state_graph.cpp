#include "state_graph.hpp"

#include "couplet/exact/evaluation.hpp"

namespace couplet::search {
namespace {

using kernel::Runs;

/// The states depend on these variables, or else are too many.
struct Blocked : std::exception {
  explicit Blocked(Terms variables = {}) : by(std::move(variables)) {}
  Terms by;
};

bool is_closed(const Term& term) {
  return free_variables(term).empty() &&
         !lang::involves({term}, [](const Term& each) { return each.is(Op::Call) && !each.function().body; });
}

exact::Evaluator plain_evaluator() {
  static const exact::Instance none;
  constexpr std::size_t steps = 100'000;
  return {none, {steps}, nullptr};
}

Term worked_out(const Term& term) {
  if (term.is(Op::Literal)) return term;
  if (is_closed(term)) {
    const exact::Value value = plain_evaluator().closed(term);
    return value.is_rounded() ? lang::simplify(term) : to_term(value, term.type());
  }
  const Term plain = lang::simplify(term);
  return is_closed(plain) ? worked_out(plain) : plain;
}

bool only_adds_to(const Term& value, const Term& tally) {
  const auto adds = [&](std::size_t i) { return only_adds_to(value.arg(i), tally); };
  const auto is_free = [&](std::size_t i) { return !mentions(value.arg(i), tally); };
  if (value.is(Op::If)) return is_free(0) && adds(1) && adds(2);
  if (value.is(Op::Add) && is_free(0)) return adds(1);
  return value.is(Op::Add) || value.is(Op::Subtract) ? adds(0) && is_free(1) : value == tally;
}

/// Whether the loops, and the code after them, only add to a variable, and read it for nothing else.
bool is_tally(const Machine& machine, const Term& variable) {
  bool is_one = variable.type().is_number() && machine.is_written(variable);
  bool changes = false;
  for (const Machine::Stop& stop : std::span(machine.stops).subspan(1)) {
    Terms read = {stop.guard};
    Machine::for_each_part(stop, [&](const Runs& part) {
      if (part.kind == Runs::Kind::Choice) read.push_back(part.subject);
      append(read, part.distribution.args);
      for (const auto& [target, value] : part.state) {
        if (target != variable) read.push_back(value);
        if (target == variable) is_one = is_one && (changes = only_adds_to(value, variable));
      }
    });
    is_one = is_one && !contains(free_variables(read), variable);
  }
  return is_one && changes;
}

/// Whether a term, with its tests decided, is a multiple of the variable plus a rest that does not read it.
bool is_linear_in(const Term& term, const Term& variable) {
  const auto is_linear = [&](const Term& each) { return is_linear_in(each, variable); };
  if (term == variable || !mentions(term, variable)) return true;
  if (term.is(Op::If) || term.is(Op::Multiply) || term.is(Op::Divide)) {
    const std::size_t fixed =
        term.is(Op::Divide) || (term.is(Op::Multiply) && mentions(term.arg(0), variable)) ? 1 : 0;
    return !mentions(term.arg(fixed), variable) && std::ranges::all_of(term.args(), is_linear);
  }
  return (lang::is_ring_operation(term) || term.is(Op::ToReal)) && std::ranges::all_of(term.args(), is_linear);
}

/// A value from which on no test of these terms tells values of the variable apart; no term if they read more of
/// it.
Term cap_of(const Terms& measured, const Term& variable) {
  Rational largest = 0;
  const Term rest = rewrite(lang::tuple(measured), [&](const Term& part) {
    if (!lang::is_comparison(part.op()) || !contains(part.args(), variable)) return part;
    const Term other = lang::simplify(part.arg(part.arg(0) == variable ? 1 : 0));
    if (!other.is(Op::Literal)) return part;
    largest = std::max(largest, other.value());
    return lang::boolean(true);
  });
  return mentions(rest, variable) || !variable.type().is(Kind::Int) ? Term() : lang::integer(largest + 1);
}

/// The least number that `holds`, given that the larger ones up to `high` do too.
long least_with(long low, long high, const std::function<bool(long)>& holds) {
  while (low < high) {
    const long middle = low + (high - low) / 2;
    holds(middle) ? high = middle : low = middle + 1;
  }
  return low;
}

/// The values that the precondition may allow an input.
Terms values_allowed(const Problem& problem, const Term& input, std::size_t most) {
  constexpr long far = 1 << 16;
  if (Terms all = values_of(input.type()); !all.empty()) return all;
  const Terms known = joined(problem.facts, terms_of(problem.coupling.pre));
  const auto is = [&](Op relation, long number) {
    return problem.solver.check_directly({known, lang::compare(relation, input, lang::integer(number))}).valid();
  };
  if (!input.type().is(Kind::Int) || !is(Op::AtMost, far) || !is(Op::AtLeast, -far)) throw Blocked();
  const long high = least_with(-far, far, [&](long number) { return is(Op::AtMost, number); });
  const long low = -least_with(-high, far, [&](long number) { return is(Op::AtLeast, -number); });
  if (static_cast<std::size_t>(high - low) >= most) throw Blocked();
  Terms values;
  for (long each = low; each <= high; ++each) values.push_back(lang::integer(each));
  return values;
}

class Explorer {
 public:
  /// The inputs that are `listed` take each of their values in turn.
  Explorer(const Machine& machine, const Terms& measured, const Terms& listed, std::size_t most)
      : machine_(machine), most_(most) {
    const lang::Coupling& claim = machine.claim;
    graph.measured = measured;
    for (const Term& each : on_side(claim.programs.left->variables, Side::Left)) {
      if (!is_tally(machine, each)) continue;
      if (std::ranges::all_of(measured, [&](const Term& value) { return is_linear_in(value, each); })) {
        graph.tallies.push_back(each);
      } else if (const Term cap = cap_of(measured, each)) {
        graph.caps[each] = cap;
      }
    }
    const auto kept_of = [&](const Terms& live) {
      return filtered(live, [&](const Term& each) {
        return (machine.is_written(each) && !contains(graph.tallies, each)) || contains(listed, each);
      });
    };
    graph.kept = mapped(machine.stops, [&](const Machine::Stop& stop) { return kept_of(stop.live); });
    graph.kept.push_back(kept_of(free_variables(measured)));
  }

  void start_from(const lang::Bindings& inputs) {
    std::vector<StateGraph::Edge> edges;
    walk(machine_.stops[0].exit, inputs, 1, edges, true);
    for (; done_ < graph.states.size(); ++done_) {
      const StateGraph::State state = graph.states[done_];
      if (state.stop == machine_.stops.size()) continue;
      const Machine::Stop& stop = machine_.stops[state.stop];
      edges.clear();
      walk(state.runs ? stop.round : stop.exit, lang::bind(graph.kept[state.stop], state.values), 1, edges, false);
      graph.states[done_].edges = edges;
    }
  }

  StateGraph graph;

 private:
  static bool holds(const Term& test, const lang::Bindings& state) {
    const Term decided = worked_out(substitute(test, state));
    if (!decided.is(Op::Literal)) throw Blocked(free_variables(decided));
    return decided.is_true();
  }

  void walk(const Runs& runs, lang::Bindings state, const Rational& chance, std::vector<StateGraph::Edge>& edges,
            bool is_start) {
    constexpr std::size_t edges_a_state = 12;
    if (++steps_ > edges_a_state * edges_a_state * most_) throw Blocked();
    if (runs.kind == Runs::Kind::Choice)
      return walk(runs.next[holds(runs.subject, state) ? 0 : 1], state, chance, edges, is_start);
    if (runs.kind == Runs::Kind::Stop) {
      const auto added = mapped(is_start ? Terms() : graph.tallies, [&](const Term& each) {
        return Form::of(worked_out(
            substitute(substitute(substitute(each, runs.state), state), {{each, lang::literal(0, each.type())}})));
      });
      return edges.push_back({arrive(runs, state), chance, added});
    }
    lang::Distribution law = runs.distribution;
    law.args = mapped(substitute(law.args, state), worked_out);
    if (law.is_infinite() || !std::ranges::all_of(law.args, is_closed)) throw Blocked(free_variables(law.args));
    for (const auto& [value, mass] : plain_evaluator().outcomes(law, {}, {})) {
      state[runs.subject] = to_term(value, runs.subject.type());
      walk(runs.next[0], state, chance * mass, edges, is_start);
    }
  }

  std::size_t arrive(const Runs& end, const lang::Bindings& before) {
    StateGraph::State state = {machine_.number_of(end), {}};
    const Terms& kept = graph.kept[state.stop];
    for (const Term& each : kept) {
      Term value = worked_out(substitute(substitute(each, end.state), before));
      const auto cap = graph.caps.find(each);
      if (cap != graph.caps.end() && value.is(Op::Literal) && value.value() > cap->second.value())
        value = cap->second;
      state.values.push_back(value);
    }
    const auto [place, is_new] =
        numbers_.try_emplace(lang::tuple(joined({lang::integer(state.stop)}, state.values)), graph.states.size());
    if (!is_new) return place->second;
    const bool is_end = end.loop == nullptr;
    state.runs = !is_end && holds(machine_.stops[state.stop].guard, lang::bind(kept, state.values));
    const Terms open = free_variables(state.values);
    const bool is_listed = !is_end && (state.runs || !machine_.stops[state.stop].is_last());
    if (is_listed ? !std::ranges::all_of(state.values, is_closed)
                  : std::ranges::any_of(open, [&](const Term& each) { return machine_.is_written(each); }))
      throw Blocked(open);
    if (!is_end && ++at_loops_ > most_) throw Blocked();
    graph.states.push_back(std::move(state));
    return place->second;
  }

  const Machine& machine_;
  std::size_t most_;
  std::unordered_map<Term, std::size_t> numbers_;
  std::size_t done_ = 0;
  std::size_t at_loops_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

Form Form::of(const Term& number) {
  Form form;
  if (number.is(Op::Literal)) {
    form.add({{{lang::real(1), 1}}}, number.value());
  } else if (number.is(Op::ToReal) || number.is(Op::Negative)) {
    form.add(of(number.arg(0)), number.is(Op::Negative) ? -1 : 1);
  } else if (number.is(Op::Add) || number.is(Op::Subtract)) {
    form = of(number.arg(0));
    form.add(of(number.arg(1)), number.is(Op::Add) ? 1 : -1);
  } else if (number.is(Op::Multiply) && (number.arg(0).is(Op::Literal) || number.arg(1).is(Op::Literal))) {
    const std::size_t factor = number.arg(0).is(Op::Literal) ? 0 : 1;
    form.add(of(number.arg(1 - factor)), number.arg(factor).value());
  } else if (number.is(Op::Divide) && number.arg(1).is(Op::Literal) && !number.arg(1).is_number(0)) {
    form.add(of(number.arg(0)), 1 / number.arg(1).value());
  } else {
    form.parts = {{as_real(number), 1}};
  }
  return form;
}

void Form::add(const Form& other, const Rational& factor) {
  for (const auto& [term, weight] : other.parts) {
    auto known = std::ranges::find(parts, term, &std::pair<Term, Rational>::first);
    if (known == parts.end()) known = parts.insert(known, {term, 0});
    if ((known->second += factor * weight) == 0) parts.erase(known);
  }
}

Rational Form::factor_of(const Term& term) const {
  const auto known = std::ranges::find(parts, term, &std::pair<Term, Rational>::first);
  return known == parts.end() ? Rational(0) : known->second;
}

Term StateGraph::at(const State& state, const Term& term) const {
  return worked_out(substitute(term, lang::bind(kept[state.stop], state.values)));
}

std::optional<StateGraph> explore(const Problem& problem, const Machine& machine, const Terms& measured,
                                  std::size_t most) {
  constexpr std::size_t tries_a_start = 16;
  const Terms inputs = exact::inputs_of(problem.coupling);
  const Terms required = conjuncts(lang::all_of(terms_of(problem.coupling.pre)));
  Terms listed;
  std::vector<lang::Bindings> starts(1);
  // Inputs stay symbols until the states turn out to depend on them.
  for (Terms needed;;) {
    try {
      for (const Term& input : needed) {
        const Terms values = values_allowed(problem, input, most);
        if (values.size() * starts.size() > tries_a_start * most) return std::nullopt;
        for (lang::Bindings& start : std::exchange(starts, {})) {
          for (const Term& value : values) {
            start[input] = value;
            const auto is_broken = [&](const Term& each) { return worked_out(substitute(each, start)).is_false(); };
            if (std::ranges::none_of(required, is_broken)) starts.push_back(start);
          }
        }
        listed.push_back(input);
      }
      Explorer explorer(machine, measured, listed, most);
      for (const lang::Bindings& start : starts) explorer.start_from(start);
      return std::move(explorer.graph);
    } catch (const Blocked& blocked) {
      needed =
          filtered(blocked.by, [&](const Term& each) { return contains(inputs, each) && !contains(listed, each); });
      if (needed.empty()) return std::nullopt;
    }
  }
}

}  // namespace couplet::search
