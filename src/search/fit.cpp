// Solves the conditions of a potential for its coefficients. They are linear in those, at each sample state. The
// prover then confirms a solution in all states, or names one more to sample.
#include "couplet/derive/discharge.hpp"

#include "templates.hpp"

namespace couplet::search {
namespace {

/// The unknowns of some templates, and the rows that the samples make of them.
class System {
 public:
  System(const Machine& machine, Samples& samples, const Goal& goal, const Templates& templates)
      : machine_(machine), samples_(samples), goal_(goal), templates_(templates), first_(2), following_(1) {
    for (std::size_t stop = 1; stop < machine.stops.size(); ++stop) {
      const Machine::Stop& loop = machine.stops[stop];
      first_.push_back(first_.back() + templates[stop].columns.size() * templates[stop].cases(loop));
      following_.push_back(loop.is_last() ? machine.following(loop, goal) : Term());
    }
  }

  [[nodiscard]] std::size_t size() const { return first_.back(); }
  [[nodiscard]] bool is_start(const Samples::Sample& sample) const {
    return samples_.points[sample.point].stop == 0;
  }

  /// The potential at a point, or at the start the bound. Empty if something cannot be worked out.
  template <class Number>
  std::vector<Number> potential(std::size_t point) {
    std::vector<Number> row(size() + 1);
    return add(row, point, Number(1)) ? row : std::vector<Number>();
  }

  /// How much the mean falls in a step from a sample, beyond what it must.
  template <class Number>
  std::vector<Number> fall(const Samples::Sample& sample) {
    std::vector<Number> row = potential<Number>(sample.point);
    for (const auto& [point, chance] : sample.next) {
      if (row.empty() || !add(row, point, Number(Rational(-chance)))) return {};
    }
    if (goal_.counts_rounds() && sample.runs) row.back() = row.back() - Number(1);
    return row;
  }

  /// A simpler column is cheaper, and no two cost the same.
  [[nodiscard]] Numbers costs() const {
    constexpr long steps = 1000;
    Numbers all;
    for (std::size_t stop = 1; stop < templates_.size(); ++stop) {
      for (std::size_t i = first_[stop]; i < first_[stop + 1]; ++i) {
        const Template::Column& column =
            templates_[stop].columns[(i - first_[stop]) % templates_[stop].columns.size()];
        const long degree = static_cast<long>(column.factors.size()) + (column.scale.is_number(1) ? 0 : 1);
        all.emplace_back(steps * (1 + 3 * degree * degree) + static_cast<long>(i));
      }
    }
    return all;
  }

  [[nodiscard]] Solution written(const Numbers& coefficients) const {
    Solution potentials(1);
    for (std::size_t stop = 1; stop < templates_.size(); ++stop) {
      const Template& shape = templates_[stop];
      const auto either = [](const Term& test, const Term& a, const Term& b) {
        return a == b ? a : lang::apply(Op::If, {test, a, b});
      };
      const std::function<Term(std::size_t, std::size_t)> from = [&](std::size_t test, std::size_t chosen) {
        if (test == shape.tests.size())
          return sum_of(shape, std::span(coefficients).subspan(first_[stop] + chosen * shape.columns.size()));
        return either(shape.tests[test], from(test + 1, chosen | std::size_t{1} << test), from(test + 1, chosen));
      };
      Term whole = from(0, 0);
      if (shape.parts_at_guard)
        whole = either(
            machine_.stops[stop].guard, whole,
            following_[stop] ? following_[stop] : from(shape.tests.size(), std::size_t{1} << shape.tests.size()));
      potentials.push_back(whole);
    }
    return potentials;
  }

 private:
  /// With the columns of one scale together, as in `(n - i) / p`.
  static Term sum_of(const Template& shape, std::span<const Rational> coefficients) {
    using Parts = std::vector<std::pair<Term, Rational>>;
    Parts whole;
    std::vector<std::pair<Term, Parts>> quotients;
    const auto above = [&](const Term& divisor) -> Parts& {
      const auto found = std::ranges::find(quotients, divisor, &std::pair<Term, Parts>::first);
      return found != quotients.end() ? found->second : quotients.emplace_back(divisor, Parts()).second;
    };
    for (std::size_t at = 0; at < shape.columns.size();) {
      const Term scale = shape.columns[at].scale;
      Parts parts;
      for (; at < shape.columns.size() && shape.columns[at].scale == scale; ++at) {
        Term product = lang::real(1);
        for (const Term& each : shape.columns[at].factors)
          product = product.is_number(1) ? each : times(product, each);
        if (coefficients[at] != 0) parts.emplace_back(product, coefficients[at]);
      }
      // The constant reads best at the end.
      if (!parts.empty() && parts[0].first.is_number(1)) std::rotate(parts.begin(), parts.begin() + 1, parts.end());
      if (scale.is_number(1) || parts.empty()) {
        append(whole, parts);
        continue;
      }
      const bool is_negative = std::ranges::all_of(parts, [](const auto& each) { return each.second < 0; });
      for (auto& each : parts) each.second *= is_negative ? -1 : 1;
      const Term scaled = lang::simple_product(weighted_sum(parts), scale.is(Op::Divide) ? scale.arg(0) : scale);
      (scale.is(Op::Divide) ? above(scale.arg(1)) : whole).emplace_back(scaled, is_negative ? -1 : 1);
    }
    for (const auto& [divisor, parts] : quotients) {
      const bool is_alone = parts.size() == 1;
      whole.emplace_back(lang::apply(Op::Divide, {is_alone ? parts[0].first : weighted_sum(parts), divisor}),
                         is_alone ? parts[0].second : 1);
    }
    return weighted_sum(whole);
  }

  template <class Number>
  bool add(std::vector<Number>& row, std::size_t point, const Number& weight) {
    const std::size_t stop = samples_.points[point].stop;
    bool is_known = true;
    const auto value = [&](const Term& term) -> const Rational& {
      static const Rational none = 0;
      const Rational* found = samples_.value(term, point);
      is_known = is_known && found != nullptr;
      return found != nullptr ? *found : none;
    };
    const auto add_given = [&](const Term& term) {
      row.back() = row.back() + weight * Number(value(term));
      return is_known;
    };
    if (stop == 0 || stop == machine_.stops.size()) return add_given(stop == 0 ? goal_.bound : goal_.value);
    const Template& shape = templates_[stop];
    std::size_t chosen = std::size_t{1} << shape.tests.size();
    if (!shape.parts_at_guard || value(machine_.stops[stop].guard) != 0) {
      chosen = 0;
      for (std::size_t i = 0; i < shape.tests.size(); ++i)
        chosen |= value(shape.tests[i]) != 0 ? std::size_t{1} << i : 0;
    } else if (following_[stop]) {
      return add_given(following_[stop]);
    }
    // Few terms make up all the columns.
    std::vector<std::pair<Term, Number>> seen;
    const auto number = [&](const Term& term) {
      const auto found = std::ranges::find(seen, term, &std::pair<Term, Number>::first);
      return found != seen.end() ? found->second : seen.emplace_back(term, Number(value(term))).second;
    };
    std::size_t at = first_[stop] + chosen * shape.columns.size();
    for (const Template::Column& column : shape.columns) {
      Number product = column.scale.is_number(1) ? weight : Number(weight * number(column.scale));
      for (const Term& each : column.factors) product = product * number(each);
      row[at] = row[at] + product;
      ++at;
    }
    return is_known;
  }

  const Machine& machine_;
  Samples& samples_;
  const Goal& goal_;
  const Templates& templates_;
  /// The first unknown of each stop, and then their number.
  std::vector<std::size_t> first_;
  Terms following_;
};

class Fitter {
 public:
  Fitter(const Problem& problem, const Machine& machine, Samples& samples, const Goal& goal)
      : problem_(problem),
        machine_(machine),
        samples_(samples),
        goal_(goal),
        sign_(goal.relation == Op::AtLeast ? -1 : 1) {
    constexpr int leeway = 20;
    const Terms stated = joined(expressions_in(machine.claim.programs.left->body),
                                mapped(goals_of(machine.claim.with_any_sign()), std::mem_fn(&Goal::bound)));
    lang::for_each_subterm(stated, false, [&](const Term& each) {
      if (each.is(Op::Literal) && each.value() != 0)
        largest_ = std::max(largest_, Rational(leeway * abs(each.value().get_num()) * each.value().get_den()));
    });
  }

  std::optional<Fitted> run() {
    constexpr std::size_t most_for_equations = 220;
    constexpr std::size_t most_for_programs = 40;
    const std::vector<Templates> all = templates_for(problem_, machine_, samples_, goal_, most_for_equations);
    for (const Templates& each : all) {
      System system(machine_, samples_, goal_, each);
      const std::optional<Numbers> exact = solve_equations(system);
      if (!exact || !keeps_sign(system, *exact) || confirm(system.written(*exact)) != Outcome::Holds) continue;
      if (gives_bound(system.written(*exact))) return Fitted{system.written(*exact), true};
      if (!best_) best_ = Fitted{system.written(*exact), false};
      // Where some runs never end, there are many such potentials.
      if (goal_.is_signed || goal_.counts_rounds() || !goal_.bound || !lang::involves({goal_.bound}, is_special))
        break;
    }
    const bool is_exact = best_.has_value();
    for (const bool for_claim : {true, false}) {
      asks_left_ = most_asks;
      work_left_ = most_work;
      for (const Templates& each :
           goal_.relation == Op::Equal || (!for_claim && (is_exact || goal_.counts_rounds()))
               ? std::vector<Templates>()
               : all) {
        System system(machine_, samples_, goal_, each);
        if (system.size() > most_for_programs) continue;
        const std::optional<Solution> found = solve_program(system, for_claim);
        if (found && (for_claim || gives_bound(*found))) return Fitted{*found, true};
        if (found) keep_if_better(*found);
      }
    }
    return best_;
  }

 private:
  enum class Outcome { Holds, Sampled, Fails };

  [[nodiscard]] bool has_start() const { return !goal_.counts_rounds(); }

  /// A potential whose mean stays the same; if there is a choice, one that starts at the bound.
  std::optional<Numbers> solve_equations(System& system) {
    Equations equations;
    std::size_t rows = 0;
    for (const Samples::Sample& sample : samples_.all) {
      std::vector<Residue> row = system.is_start(sample) ? std::vector<Residue>() : system.fall<Residue>(sample);
      if (row.empty()) continue;
      if (!equations.add(std::move(row))) return std::nullopt;
      ++rows;
    }
    if (rows == 0) return std::nullopt;
    Equations tight = equations;
    const bool is_tight = has_start() && std::ranges::all_of(samples_.all, [&](const Samples::Sample& sample) {
                            std::vector<Residue> row =
                                system.is_start(sample) ? system.fall<Residue>(sample) : std::vector<Residue>();
                            return row.empty() || tight.add(std::move(row));
                          });
    return (is_tight ? tight : equations).solution(system.size());
  }

  /// With no rule for any sign, a potential is not negative; and for a lower bound it is at most 1.
  std::vector<Numbers> sign_rows(System& system, const Samples::Sample& sample) const {
    Numbers row = goal_.is_signed || system.is_start(sample) ? Numbers() : system.potential<Rational>(sample.point);
    std::vector<Numbers> rows;
    if (row.empty()) return rows;
    if (goal_.relation != Op::AtLeast) rows.push_back(row);
    for (Rational& each : row) each = -each;
    row.back() += 1;
    if (goal_.relation != Op::AtMost) rows.push_back(row);
    return rows;
  }

  bool keeps_sign(System& system, const Numbers& coefficients) {
    const Solution potentials = system.written(coefficients);
    return goal_.is_signed || std::ranges::all_of(samples_.all, [&](const Samples::Sample& sample) {
             const Rational* value =
                 system.is_start(sample)
                     ? nullptr
                     : samples_.value(potentials[samples_.points[sample.point].stop], sample.point);
             return value == nullptr || ((goal_.relation == Op::AtLeast || *value >= 0) &&
                                         (goal_.relation == Op::AtMost || *value <= 1));
           });
  }

  /// The simplest potential that gives the bound; or else the one that comes nearest to it.
  std::optional<Solution> solve_program(System& system, bool for_claim) {
    constexpr int most_rounds = 10;
    std::vector<Numbers> rows;
    Numbers gap(system.size() + 1);
    std::size_t done = 0;
    for (int round = 0; round < most_rounds && work_left_ > 0 && asks_left_ > 0; ++round) {
      for (; done < samples_.all.size(); ++done) {
        const Samples::Sample& sample = samples_.all[done];
        append(rows, sign_rows(system, sample));
        Numbers row = system.is_start(sample) && !has_start() ? Numbers() : system.fall<Rational>(sample);
        for (Rational& each : row) each *= sign_;
        if (row.empty()) continue;
        if (for_claim || !system.is_start(sample)) rows.push_back(row);
        for (std::size_t i = 0; system.is_start(sample) && !samples_.points[sample.point].is_far && i < row.size();
             ++i)
          gap[i] += row[i];
      }
      const std::optional<Numbers> found = least(rows, system.costs(), for_claim ? Numbers() : gap);
      // So large a coefficient only makes up for the far samples' not being infinitely far.
      // One with so many digits fits only the samples, and would keep the prover busy.
      const auto is_odd = [&](const Rational& each) {
        return abs(each) > largest_ || mpz_size(each.get_den_mpz_t()) > 2;
      };
      if (!found || std::ranges::any_of(*found, is_odd)) break;
      const Solution potentials = system.written(*found);
      Outcome outcome = confirm(potentials);
      if (outcome == Outcome::Holds && for_claim && has_start()) outcome = ask(0, start_of(potentials));
      if (outcome == Outcome::Holds) return potentials;
      const Samples::Sample& last = samples_.all.back();
      const auto is_broken = [&](const Numbers& row) { return total_of(row, *found) < 0; };
      const Numbers fall = outcome == Outcome::Sampled ? system.fall<Rational>(last) : Numbers();
      if (fall.empty() ||
          (sign_ * total_of(fall, *found) >= 0 && std::ranges::none_of(sign_rows(system, last), is_broken)))
        break;
    }
    return std::nullopt;
  }

  /// Each coefficient is the difference of two unknowns that are not negative. One more says how far `gap` is below
  /// 0.
  std::optional<Numbers> least(const std::vector<Numbers>& rows, const Numbers& costs, const Numbers& gap) {
    constexpr long dear = 1'000'000'000'000;
    const auto doubled = [&](const Numbers& row, const Rational& shortfall) {
      Numbers wide = slice(row, 0, costs.size());
      for (std::size_t i = 0; i < costs.size(); ++i) wide.emplace_back(-row[i]);
      append(wide, {shortfall, row.back()});
      return wide;
    };
    std::vector<Numbers> wide = mapped(rows, [&](const Numbers& row) { return doubled(row, 0); });
    if (!gap.empty()) wide.emplace_back(doubled(gap, 1)).back() -= dear;
    const std::optional<Numbers> parts = cheapest(wide, joined(joined(costs, costs), {Rational(dear)}), work_left_);
    if (!parts) return std::nullopt;
    Numbers found;
    for (std::size_t i = 0; i < costs.size(); ++i) found.emplace_back((*parts)[i] - (*parts)[i + costs.size()]);
    // The far samples only come near their limits, so the vertex only comes near the plain one.
    for (const long precision : {100, 1000, 10'000, 100'000}) {
      Numbers plain =
          mapped(found, [&](const Rational& each) { return simplest_near(each, Rational(1, precision)); });
      if (std::ranges::all_of(rows, [&](const Numbers& row) { return total_of(row, plain) >= 0; })) return plain;
    }
    return found;
  }

  [[nodiscard]] Term holds(const Term& mean, const Term& potential) const {
    return lang::compare(goal_.relation, mean, potential);
  }

  [[nodiscard]] kernel::SideCondition start_of(const Solution& potentials) const {
    const kernel::Calculus calculus = machine_.calculus(goal_, potentials, samples_.known);
    return {calculus.aim().known, {holds(calculus.whole().mean, goal_.bound), {{}, "potential-start"}}};
  }

  bool gives_bound(const Solution& potentials) {
    return !has_start() || ask(0, start_of(potentials)) == Outcome::Holds;
  }

  Outcome ask(std::size_t stop, const kernel::SideCondition& due) {
    if (asks_left_ == 0) return Outcome::Fails;
    if (show_for(problem_.coupling, due.obligation.blame) != nullptr)
      return problem_.try_quickly(due).valid() ? Outcome::Holds : Outcome::Fails;
    const prover::Answer answer =
        problem_.solver.check({joined(problem_.facts, due.hypotheses), due.obligation.formula, samples_.scalars(),
                               prover::Effort::Quick, true});
    if (answer.valid()) return Outcome::Holds;
    // To give up takes far longer than to find a state.
    const bool is_sampled = samples_.add_state(stop, answer.values);
    asks_left_ -=
        std::min<std::size_t>(asks_left_, answer.validity == smt::Validity::Unknown || !is_sampled ? 10 : 1);
    return is_sampled ? Outcome::Sampled : Outcome::Fails;
  }

  /// All but the start.
  Outcome confirm(const Solution& potentials) try {
    if (contains(refused_, potentials)) return Outcome::Fails;
    const kernel::Calculus calculus = machine_.calculus(goal_, potentials, samples_.known);
    const bool counts = goal_.counts_rounds();
    for (const kernel::Stretch& each : without_first(calculus.stretches(), 1)) {
      const auto stop = static_cast<std::size_t>(
          std::ranges::find(machine_.stops, each.from, &Machine::Stop::loop) - machine_.stops.begin());
      const Term mean = calculus.runs_of(each.code).mean;
      const Term& before = each.potential.value;
      const char* fault =
          each.is_round ? (counts ? "rounds-fall" : "potential-round") : (counts ? "rounds-end" : "potential-end");
      kernel::SideConditions owed = {
          {each.known, {holds(counts && each.is_round ? plus(mean, lang::real(1)) : mean, before), {{}, fault}}}};
      if (!goal_.is_signed && each.is_round) {
        const kernel::Blame blame = {{}, counts ? "rounds-sign" : "potential-sign"};
        if (goal_.relation != Op::AtLeast)
          owed.push_back({samples_.known[stop], {lang::compare(Op::AtMost, lang::real(0), before), blame}});
        if (goal_.relation != Op::AtMost)
          owed.push_back({samples_.known[stop], {lang::compare(Op::AtMost, before, lang::real(1)), blame}});
      }
      for (const kernel::SideCondition& due : owed) {
        const Outcome outcome = ask(stop, due);
        if (outcome == Outcome::Holds) continue;
        refused_.push_back(potentials);
        return outcome;
      }
    }
    return Outcome::Holds;
  } catch (const InputError&) {
    return Outcome::Fails;  // Its mean cannot be written.
  }

  void keep_if_better(const Solution& potentials) {
    const Term mean = machine_.calculus(goal_, potentials).whole().mean;
    Rational total = 0;
    for (const Samples::Sample& sample : samples_.all) {
      const Samples::Point& point = samples_.points[sample.point];
      const Rational* value = point.stop == 0 && !point.is_far && sample.point < first_points_
                                  ? samples_.value(mean, sample.point)
                                  : nullptr;
      if (value != nullptr) total += sign_ * *value;
    }
    if (best_ && total >= best_total_) return;
    best_ = Fitted{potentials, false};
    best_total_ = total;
  }

  const Problem& problem_;
  const Machine& machine_;
  Samples& samples_;
  const Goal& goal_;
  int sign_;
  Rational largest_ = 2000;
  std::size_t first_points_ = samples_.points.size();
  /// For the exact potentials, and then anew for each kind of program.
  static constexpr std::size_t most_asks = 25;
  static constexpr std::size_t most_work = 1'500'000;
  std::size_t asks_left_ = most_asks;
  std::size_t work_left_ = most_work;
  std::vector<Solution> refused_;
  std::optional<Fitted> best_;
  Rational best_total_;
};

}  // namespace

std::optional<Fitted> fit(const Problem& problem, const Machine& machine, Samples& samples, const Goal& goal) {
  return Fitter(problem, machine, samples, goal).run();
}

}  // namespace couplet::search
