// A chain with few states is solved exactly, and its solution is written as hints.
#include "couplet/derive/potentials.hpp"

#include "state_graph.hpp"
#include "tables.hpp"

namespace couplet::search {
namespace {

using Forms = std::vector<Form>;
using State = StateGraph::State;

/// The mean total of the rewards from each state, by removing one state after another. What is never left counts 0.
Forms accumulated(const StateGraph& graph, Forms rewards) {
  constexpr std::size_t most_work = 20'000'000;
  const std::size_t count = graph.states.size();
  std::vector<std::map<std::size_t, Rational>> rows(count);
  std::vector<std::set<std::size_t>> sources(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (const StateGraph::Edge& edge : graph.states[i].edges) {
      rows[i][edge.to] += edge.chance;
      sources[edge.to].insert(i);
    }
  }
  std::size_t work = 0;
  for (std::size_t last = count; last-- > 0;) {
    tick();
    const Rational leaves = 1 - rows[last][last];
    rows[last].erase(last);
    const Form reward = std::exchange(rewards[last], {});
    if (leaves != 0) rewards[last].add(reward, 1 / leaves);
    for (auto& entry : rows[last]) entry.second /= leaves;
    for (const std::size_t source : sources[last]) {
      if (source >= last) continue;
      const Rational reaches = rows[source].extract(last).mapped();
      rewards[source].add(rewards[last], reaches);
      for (const auto& [next, chance] : rows[last]) {
        work += 1 + mpz_size((rows[source][next] += reaches * chance).get_den_mpz_t());
        sources[next].insert(source);
      }
    }
    if (work > most_work) throw exact::GaveUp("the chain is too large to solve");
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (const auto& [next, chance] : rows[i]) rewards[i].add(rewards[next], chance);
  }
  return rewards;
}

class ChainSolver {
 public:
  ChainSolver(const Problem& problem, const Machine& machine, const StateGraph& graph, Setup setup)
      : claim_(problem.coupling),
        machine_(machine),
        graph_(graph),
        setup_(std::move(setup)),
        distances_(distances()) {}

  std::optional<Setup> solve() {
    for (std::size_t stop = 1; stop < machine_.stops.size(); ++stop) add_invariant(stop);
    Forms sizes;
    Forms moves;
    for (const Goal& goal : goals_of(claim_)) {
      if (!contains(graph_.measured, goal.value)) continue;
      const Forms means = means_of(goal);
      for (std::size_t stop = 1; stop < machine_.stops.size(); ++stop) add_potential(stop, goal, means);
      if (!goal.is_signed) continue;
      append(sizes, means);
      append(moves, moves_of(means));
    }
    if (claim_.is_partial()) {
      if (std::ranges::any_of(claim_.measures(), &lang::Measure::fades) && !add_fading()) return std::nullopt;
      return setup_;
    }
    if (contains(distances_, never)) return std::nullopt;
    const auto is_counted = [](const Machine::Stop& each) { return each.source->is_counted(); };
    if (std::ranges::all_of(std::span(machine_.stops).subspan(1), is_counted)) return setup_;
    add_rounds();
    if (sizes.empty() || setup_.hints.stopping) return setup_;
    const Term within = limit_on(sizes);
    const Term limit = within ? within : limit_on(moves);
    if (!limit) return std::nullopt;
    setup_.hints.stopping = {inferred(limit), !within};
    return setup_;
  }

 private:
  static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

  [[nodiscard]] lang::Clause inferred(const Term& term) const { return {term, claim_.span, true}; }
  lang::LoopHint& hint_at(std::size_t stop) { return setup_.hints.at(machine_.stops[stop].label(), claim_.span); }
  [[nodiscard]] bool is_end(const State& state) const { return state.stop == machine_.stops.size(); }

  /// The fewest steps from each state to the end.
  [[nodiscard]] std::vector<std::size_t> distances() const {
    std::vector<std::size_t> found(graph_.states.size(), never);
    std::vector<std::vector<std::size_t>> sources(found.size());
    std::vector<std::size_t> reached;
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const StateGraph::Edge& edge : graph_.states[i].edges) sources[edge.to].push_back(i);
      if (is_end(graph_.states[i])) found[reached.emplace_back(i)] = 0;
    }
    for (std::size_t done = 0; done < reached.size(); ++done) {
      for (const std::size_t source : sources[reached[done]]) {
        if (found[source] == never) found[reached.emplace_back(source)] = found[reached[done]] + 1;
      }
    }
    return found;
  }

  /// What the additions on an edge are worth, given the factor of each tally where it leads.
  [[nodiscard]] Form worth_of(const StateGraph::Edge& edge, const Form& there) const {
    Form worth;
    for (std::size_t i = 0; i < graph_.tallies.size(); ++i)
      worth.add(edge.added[i], there.factor_of(as_real(graph_.tallies[i])));
    return worth;
  }

  [[nodiscard]] Forms means_of(const Goal& goal) const {
    Forms rewards = mapped(graph_.states, [&](const State& each) {
      return is_end(each) ? Form::of(graph_.at(each, goal.value)) : Form();
    });
    if (graph_.tallies.empty()) return accumulated(graph_, rewards);
    const Forms factors = accumulated(graph_, rewards);
    for (std::size_t i = 0; i < rewards.size(); ++i) {
      for (const StateGraph::Edge& edge : graph_.states[i].edges)
        rewards[i].add(worth_of(edge, factors[edge.to]), edge.chance);
    }
    return accumulated(graph_, rewards);
  }

  [[nodiscard]] Forms moves_of(const Forms& means) const {
    Forms moves;
    for (std::size_t i = 0; i < means.size(); ++i) {
      for (const StateGraph::Edge& edge : graph_.states[i].edges) {
        Form& move = moves.emplace_back(means[edge.to]);
        move.add(worth_of(edge, means[edge.to]));
        move.add(means[i], -1);
      }
    }
    return moves;
  }

  /// At least the size of each; no term if one reads a tally.
  [[nodiscard]] Term limit_on(const Forms& forms) const {
    Form most;
    for (const Form& form : forms) {
      for (const auto& [term, factor] : form.parts) {
        if (std::ranges::any_of(graph_.tallies, [&part = term](const Term& each) { return mentions(part, each); }))
          return {};
        const Term size = term.is_number(1) ? term : lang::apply(Op::Abs, {term});
        most.add({{{size, 1}}}, std::max(Rational(0), Rational(rounded_up(abs(factor)) - most.factor_of(size))));
      }
    }
    return weighted_sum(most.parts);
  }

  /// A last loop needs entries only where it runs, unless its guard is harder on a prover than more entries are.
  [[nodiscard]] bool lists_all(std::size_t stop) const {
    const Machine::Stop& loop = machine_.stops[stop];
    return !loop.is_last() || (!has_open_states_ && lang::involves({loop.guard}, [](const Term& each) {
      return !each.binders().empty();
    }));
  }
  [[nodiscard]] bool has_entry(const State& state, std::size_t stop) const {
    return state.stop == stop && (state.runs || lists_all(stop));
  }

  /// No term if it is empty. `entry` gives none for a state that needs none.
  [[nodiscard]] Term table_at(std::size_t stop, const std::function<Term(std::size_t)>& entry) const {
    std::vector<TableRow> rows;
    for (std::size_t i = 0; i < graph_.states.size(); ++i) {
      if (const Term value = has_entry(graph_.states[i], stop) ? entry(i) : Term())
        rows.push_back({graph_.states[i].values, value});
    }
    return rows.empty() ? Term() : as_table(graph_.kept[stop], rows);
  }

  [[nodiscard]] Term or_what_follows(std::size_t stop, const Term& table, const Goal& goal) const {
    if (lists_all(stop)) return table ? table : lang::real(0);
    const Term following = machine_.following(machine_.stops[stop], goal);
    return table && table != following ? lang::apply(Op::If, {machine_.stops[stop].guard, table, following})
                                       : following;
  }

  /// What all the entries share stands before the table.
  void add_potential(std::size_t stop, const Goal& goal, const Forms& means) {
    std::optional<Form> shared;
    for (std::size_t i = 0; i < means.size(); ++i) {
      if (!has_entry(graph_.states[i], stop)) continue;
      if (!shared) shared = means[i];
      std::erase_if(shared->parts, [&](const auto& part) {
        return part.first.is_number(1) || means[i].factor_of(part.first) != part.second;
      });
    }
    const Term table = table_at(stop, [&](std::size_t i) {
      Form rest = means[i];
      rest.add(shared.value_or(Form()), -1);
      return weighted_sum(rest.parts);
    });
    const Term whole = table ? lang::simplify(plus(weighted_sum(shared.value_or(Form()).parts), table)) : Term();
    hint_at(stop).potentials.push_back({inferred(or_what_follows(stop, whole, goal))});
  }

  void add_invariant(std::size_t stop) {
    const Terms& variables = graph_.kept[stop];
    std::vector<TableRow> rows;
    Terms others;
    for (const State& state : graph_.states) {
      if (state.stop != stop) continue;
      if (std::ranges::none_of(state.values, is_open)) {
        rows.push_back({state.values});
        continue;
      }
      Terms equations;
      for (std::size_t i = 0; i < variables.size(); ++i) equations.push_back(equal(variables[i], state.values[i]));
      others.push_back(lang::simplify(lang::all_of(equations)));
    }
    if (!rows.empty() || others.empty()) others.insert(others.begin(), is_among(variables, rows, graph_.caps));
    const LoopPair label = machine_.stops[stop].label();
    if (const Term reached = lang::any_of(others); !reached.is_true())
      hint_at(stop).invariants.push_back(inferred(reached));
    const bool needs_signs = !lang::all_of(terms_of(claim_.post())).is_true();
    for (const Term& each : graph_.tallies) {
      if (needs_signs && contains(machine_.stops[stop].live, each))
        add_unique(setup_.plain, {label, lang::compare(Op::AtLeast, each, lang::literal(0, each.type()))});
    }
  }

  static bool is_open(const Term& value) {
    return lang::involves({value}, [](const Term& each) { return each.is(Op::Variable) || each.is(Op::Call); });
  }

  void add_rounds() {
    constexpr int longest_denominator = 100;
    const Term one = lang::real(1);
    const Forms exact = accumulated(
        graph_, mapped(graph_.states, [&](const State& each) { return each.runs ? Form::of(one) : Form(); }));
    const bool is_short = std::ranges::all_of(
        exact, [&](const Form& each) { return each.factor_of(one).get_den() <= longest_denominator; });
    // Twice the mean falls by 2 in a round, which leaves room to round it up. Leaving an inner loop leaves none.
    const bool rounds_up = !is_short && machine_.stops.size() == 2;
    for (std::size_t stop = 1; stop < machine_.stops.size(); ++stop) {
      if (hint_at(stop).rounds.term) continue;
      const Term table = table_at(stop, [&](std::size_t i) {
        return lang::real(rounds_up ? rounded_up(2 * exact[i].factor_of(one)) : exact[i].factor_of(one));
      });
      hint_at(stop).rounds = inferred(or_what_follows(stop, table, {lang::real(0)}));
    }
  }

  bool add_fading() {
    if (machine_.stops.size() != 2) return false;
    std::size_t most = 1;
    const Term variant = table_at(1, [&](std::size_t i) {
      if (distances_[i] == never) return Term();
      most = std::max(most, distances_[i] - 1);
      return lang::integer(distances_[i] - 1);
    });
    if (!hint_at(1).variant)
      hint_at(1).variant = {variant ? variant : lang::integer(1), claim_.span, true, lang::real(most), {},
                            lang::VariantHint::Range::Fading};
    return true;
  }

  const lang::Coupling& claim_;
  const Machine& machine_;
  const StateGraph& graph_;
  Setup setup_;
  std::vector<std::size_t> distances_;
  bool has_open_states_ = std::ranges::any_of(
      graph_.states, [](const State& each) { return std::ranges::any_of(each.values, is_open); });
};

}  // namespace

std::optional<Setup> solve_chain(const Problem& problem, const Machine& machine,
                                 const std::vector<StateGraph>& graphs) {
  std::optional<Setup> setup = Setup{hints_of(problem.coupling)};
  for (const StateGraph& graph : graphs) {
    if (setup) setup = ChainSolver(problem, machine, graph, *setup).solve();
  }
  return setup;
}

}  // namespace couplet::search
