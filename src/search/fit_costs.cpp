// From how often test runs paid each toll to a bound on the cost.
#include "couplet/surface/terms.hpp"

#include "led_runs.hpp"

namespace couplet::search {
namespace {

using lang::Rational;

/// A price, as a number times some factors over some others.
struct Monomial {
  Rational number = 1;
  std::array<Terms, 2> factors = {};

  void multiply(const Term& term, std::size_t place) {
    if (term.is(Op::ToReal) && (term.arg(0).is(Op::Multiply) || term.arg(0).is(Op::Literal)))
      return multiply(term.arg(0), place);
    if (term.is(Op::Multiply) || term.is(Op::Divide)) {
      multiply(term.arg(0), place);
      multiply(term.arg(1), term.is(Op::Divide) ? 1 - place : place);
    } else if (term.is(Op::Literal) && term.value() != 0) {
      number *= place == 0 ? term.value() : 1 / term.value();
    } else if (const auto twin = std::ranges::find(factors[1 - place], as_real(term));
               twin != factors[1 - place].end()) {
      factors[1 - place].erase(twin);
    } else {
      factors[place].push_back(as_real(term));
    }
  }
};

/// `constant + slope * counter`
struct Count {
  long constant = 0;
  long slope = 0;
  Term counter = {};
};

/// Integers with their coefficients, where no term stands for 1.
using Affine = std::vector<std::pair<Term, Rational>>;

void add_to(Affine& sum, const Term& counter, const Rational& coefficient) {
  auto same = std::ranges::find(sum, counter, &Affine::value_type::first);
  if (same == sum.end()) same = sum.insert(counter ? sum.begin() : sum.end(), {counter, 0});
  same->second += coefficient;
}

Term written_out(const Affine& sum, const Rational& scale) {
  Term whole = lang::integer(0);
  for (const auto& [counter, coefficient] : sum) {
    const Term size = lang::integer(abs(coefficient * scale));
    whole = lang::simplify(lang::apply(coefficient < 0 ? Op::Subtract : Op::Add,
                                       {whole, counter ? simple_product(size, counter) : size}));
  }
  return whole;
}

/// `(2 * found + 1) * eps / (2 * c)`
Term written_out(const Affine& sum, const std::array<Terms, 2>& factors) {
  mpz_class denominator = 1;
  for (const auto& each : sum) denominator = lcm(denominator, each.second.get_den());
  std::array<Term, 2> parts = {written_out(sum, denominator), lang::integer(denominator)};
  for (const std::size_t place : {0, 1}) {
    for (const Term& each : factors[place]) {
      if (each.is(Op::ToReal)) parts[place] = simple_product(parts[place], each.arg(0));
    }
    parts[place] = lang::simplify(as_real(parts[place]));
    for (const Term& each : factors[place]) {
      if (!each.is(Op::ToReal)) parts[place] = simple_product(parts[place], each);
    }
  }
  return parts[1].is_number(1) || parts[0].is_number(0) ? parts[0] : lang::apply(Op::Divide, {parts[0], parts[1]});
}

class CostFitter {
 public:
  CostFitter(const Problem& problem, const LedRuns& runs, const std::vector<const Reached*>& states,
             const Terms& counters)
      : problem_(problem),
        runs_(runs),
        states_(states),
        counters_(counters),
        layout_(exact::layout_of(led_variables(problem.coupling))) {
    for (const Term& counter : counters)
      columns_.push_back(mapped(states, [&](const Reached* each) {
        return static_cast<long>(value_in(counter, *each, layout_).small());
      }));
  }

  /// No term if some toll has no lasting price, or with `is_flat` if one is paid more than a few times.
  [[nodiscard]] Term bound(bool is_flat) const {
    constexpr long few = 2;
    std::vector<std::pair<std::array<Terms, 2>, Affine>> sums;
    Term product = lang::real(1);
    for (std::size_t toll = 0; toll < runs_.tolls.size(); ++toll) {
      const Count count = fit(toll, is_flat);
      if (!count.counter && count.constant == 0) continue;
      const Term worst = worst_of(runs_.tolls[toll]);
      const Term& unit = runs_.tolls[toll].unit;
      const Term price = unit ? times(as_real(worst), unit) : lang::apply(Op::Ln, {worst});
      if ((is_flat && count.constant > few) || !is_lasting(price)) return {};
      Monomial each;
      each.multiply(price, 0);
      auto same = std::ranges::find(sums, each.factors, &decltype(sums)::value_type::first);
      if (same == sums.end()) same = sums.insert(same, {each.factors, {}});
      Affine own;
      for (auto [sum, number] : {std::pair(&same->second, each.number), std::pair(&own, Rational(1))}) {
        if (count.counter) add_to(*sum, count.counter, number * count.slope);
        add_to(*sum, {}, number * count.constant);
      }
      if (!unit) product = simple_product(product, lang::apply(Op::Power, {worst, written_out(own, 1)}));
    }
    if (is_multiplied(problem_, runs_)) return product;
    Term total = lang::real(0);
    for (const auto& [factors, sum] : sums) total = simple_sum(total, written_out(sum, factors));
    return total;
  }

 private:
  /// The bound that leaves the least to spare.
  [[nodiscard]] Count fit(std::size_t toll, bool is_flat) const {
    const auto paid =
        mapped(states_, [&](const Reached* each) { return toll < each->paid.size() ? each->paid[toll] : 0; });
    Count best = {std::ranges::max(paid)};
    long least = best.constant * static_cast<long>(paid.size());
    for (std::size_t i = 0; i < counters_.size() && !is_flat; ++i) {
      for (const long slope : {1, -1}) {
        long constant = std::numeric_limits<long>::min();
        long total = 0;
        for (std::size_t row = 0; row < paid.size(); ++row) {
          constant = std::max(constant, paid[row] - slope * columns_[i][row]);
          total += slope * columns_[i][row];
        }
        total += constant * static_cast<long>(paid.size());
        if (total < least) std::tie(best, least) = std::pair(Count{constant, slope, counters_[i]}, total);
      }
    }
    return best;
  }

  /// The most steps that it is paid for, as a number or by the precondition; or the largest ratio of masses.
  [[nodiscard]] Term worst_of(const Toll& toll) const {
    Rational most = 0;
    for (const auto& each : toll.worst) most = std::max(most, each.second);
    if (!toll.unit) return lang::real(most);
    for (const int multiple : {1, 2}) {
      for (const Term& reach : sensitivities_of(problem_.coupling)) {
        const auto covers = [&](const auto& each) {
          const auto state = std::ranges::find(runs_.ends, each.first, &Reached::instance);
          return state == runs_.ends.end() || each.second <= multiple * value_in(reach, *state, layout_).number();
        };
        if (!reach.is(Op::Literal) && toll.statement->is<form::Sample>() && std::ranges::all_of(toll.worst, covers))
          return simple_product(lang::integer(multiple), reach);
      }
    }
    return lang::integer(most);
  }

  [[nodiscard]] bool is_lasting(const Term& price) const {
    const Terms written = on_side(written_by(problem_.coupling.programs.left->body), Side::Left);
    return std::ranges::none_of(written, [&](const Term& each) { return mentions(price, each); });
  }

  const Problem& problem_;
  const LedRuns& runs_;
  const std::vector<const Reached*>& states_;
  const Terms& counters_;
  exact::Layout layout_;
  std::vector<std::vector<long>> columns_;
};

}  // namespace

exact::Value value_in(const Term& term, const Reached& state, const exact::Layout& layout) {
  if (const auto slot = layout.find(term); slot != layout.end()) return state.values[slot->second];
  constexpr std::size_t most_steps = 10'000;
  try {
    return exact::Evaluator(*state.instance, {most_steps}, nullptr)(term, layout, state.values);
  } catch (const exact::GaveUp&) {
    return {};
  }
}

bool is_multiplied(const Problem& problem, const LedRuns& runs) {
  return !problem.coupling.ratio()->eps &&
         std::ranges::none_of(runs.tolls, [](const Toll& each) { return bool(each.unit); });
}

Terms fit_costs(const Problem& problem, const LedRuns& runs, const std::vector<const Reached*>& states,
                const Terms& counters) {
  const CostFitter fitter(problem, runs, states, counters);
  Terms bounds;
  for (const bool is_flat : {true, false}) {
    if (const Term bound = states.empty() ? Term() : fitter.bound(is_flat)) add_unique(bounds, bound);
  }
  return bounds;
}

}  // namespace couplet::search
