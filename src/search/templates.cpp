// What a potential may be made of: polynomials in the variables, by cases on the program's own tests, with the
// constants, powers and sums that the claim and the counters suggest.
#include "templates.hpp"

#include "couplet/derive/potentials.hpp"
#include "couplet/prover/terms.hpp"

namespace couplet::search {
namespace {

using kernel::Runs;
using lang::real;

bool is_fixed(const Machine& machine, const Term& term) {
  return std::ranges::all_of(free_variables(term), [&](const Term& each) {
    return each.side() == Side::Left ? !machine.is_written(each) : contains(machine.claim.parameters, each);
  });
}

Term over(const Term& a, const Term& b) { return lang::apply(Op::Divide, {a, b}); }

/// The chances of the biased coins, and what they leave.
Terms weights_in(const Machine& machine) {
  Terms weights;
  for (const lang::StatementPtr& draw : statements_of<form::Sample>(machine.claim.programs.left->body)) {
    const lang::Distribution law = draw->distribution().on_side(Side::Left);
    const bool is_coin = law.is(lang::Distribution::Kind::Coin);
    if (!is_coin && !law.is(lang::Distribution::Kind::Bernoulli) && !law.is(lang::Distribution::Kind::Geometric))
      continue;
    const Term weight = is_coin ? real({1, 2}) : law.args[0];
    if (!is_fixed(machine, weight)) continue;
    for (const Term& each : {weight, minus(real(1), weight)}) add_unique(weights, lang::simplify(each));
  }
  return weights;
}

/// How a template tells states apart. Each but the first has a case for leaving the loop. The last two multiply by
/// each flag, and the last adds a column for each value of a small integer.
enum class Cases { None, Guard, Tests, Flags, Places };

class TemplateMaker {
 public:
  TemplateMaker(const Problem& problem, const Machine& machine, Samples& samples, const Goal& goal,
                std::size_t stop)
      : machine_(machine),
        samples_(samples),
        number_(stop),
        stop_(machine.stops[stop]),
        scales_(scales_for(machine, samples, {goal})) {
    for (const Term& each : joined(stop_.live, measures_of(problem, stop_.live))) {
      if (each.type().is(Kind::Bool) && each.is(Op::Variable)) flags_.push_back(each);
      if (each.type().is(Kind::Int) || (each.type().is(Kind::Real) && !is_fixed(machine, each)))
        add_unique(numbers_, each);
    }
    append(numbers_, filtered(samples.constants, [](const Term& each) { return each.type().is(Kind::Int); }));
    if (goal.counts_rounds()) std::erase_if(numbers_, [&](const Term& each) { return !steers(each); });
    if (const Term following = stop_.is_last() ? machine.following(stop_, goal) : real(0);
        lang::involves({following}, [](const Term& each) {
          return each.is(Op::If) || each.is(Op::Abs) || each.is(Op::Min) || each.is(Op::Max);
        }))
      others_.push_back(following);
    for (const Goal& each : goal.counts_rounds() ? goals_of(machine.claim.with_any_sign()) : std::vector{goal})
      add_specials(each.bound);
    find_tests();
    find_places();
  }

  /// `reach` is 0 for polynomials alone, 1 with scales, 2 with what the claim suggests, and 3 with what a counter
  /// does.
  [[nodiscard]] Template make(std::size_t degree, int reach, Cases cases) const {
    std::vector<Terms> monomials = {{}};
    const Terms factors =
        joined(mapped(numbers_, lang::as_real), mapped(cases < Cases::Flags ? Terms() : flags_, lang::indicator));
    const std::function<void(const Terms&, std::size_t, std::size_t)> extend =
        [&](const Terms& start, std::size_t from, std::size_t more) {
          if (more == 0) return monomials.push_back(start);
          for (std::size_t i = from; i < factors.size(); ++i)
            extend(joined(start, {factors[i]}), i < numbers_.size() ? i : i + 1, more - 1);
        };
    std::size_t lower = 0;
    for (std::size_t each = 1; each <= degree; ++each) {
      lower = monomials.size();
      extend({}, 0, each);
    }
    const std::vector<Terms> below = slice(monomials, 0, lower);
    for (const Term& each : others_) {
      // Cases on a flag read better than its multiples.
      if (cases >= Cases::Flags || flags_.empty() || !reads_only(each, flags_)) monomials.push_back({each});
    }
    for (const Term& each : cases == Cases::Places ? places_ : Terms())
      monomials.push_back({lang::indicator(each)});
    for (const Term& special : reach < 2 ? Terms() : joined(specials_, reach > 2 ? counted_powers() : Terms())) {
      for (const Terms& each : below) monomials.push_back(joined(each, {special}));
    }
    Template made = {.tests = cases == Cases::Tests ? tests_ : Terms(), .parts_at_guard = cases != Cases::None};
    for (const Term& scale : reach == 0 ? Terms{real(1)} : scales_) {
      for (const Terms& each : monomials) made.columns.push_back({scale, each});
    }
    return made;
  }

 private:
  /// Whether a guard, a test or a draw may depend on it.
  [[nodiscard]] bool steers(const Term& number) const {
    Terms read;
    const Block& code = machine_.claim.programs.left->body;
    for_each_statement(code, [&](const lang::StatementPtr& each) {
      if (!each->is<form::Assign>()) append(read, free_variables(each->expressions()));
    });
    for (bool grew = true; std::exchange(grew, false);) {
      for (const lang::StatementPtr& each : statements_of<form::Assign>(code)) {
        for (const Term& source : contains(read, each->target()) ? free_variables(each->value()) : Terms())
          grew = add_unique(read, source) || grew;
      }
    }
    return reads_only(number, joined(on_side(read, Side::Left), machine_.claim.parameters));
  }

  /// The integers that may stand for what is left to do.
  [[nodiscard]] Terms indices() const {
    Terms found;
    for (const Term& atom : atoms_of(stop_.guard)) {
      if (!lang::is_comparison(atom.op()) || !atom.arg(0).type().is(Kind::Int) || atom.arg(0).is(Op::Rank))
        continue;
      const std::size_t larger = atom.is(Op::Greater) || atom.is(Op::AtLeast) ? 0 : 1;
      const Term gap = minus(atom.arg(larger), atom.arg(1 - larger));
      if (!atom.is(Op::Equal) && !atom.is(Op::Unequal))
        add_unique(found,
                   lang::simplify(atom.is(Op::AtLeast) || atom.is(Op::AtMost) ? plus(gap, lang::integer(1)) : gap));
    }
    for (const Term& each : numbers_) {
      if (each.type().is(Kind::Int) && !is_fixed(machine_, each) && steers(each)) add_unique(found, each);
    }
    return found;
  }

  /// Each power, sum or call of the bound, as it is and with an index of the state in the place of its last
  /// integer.
  void add_specials(const Term& bound) {
    for (const Term& special : prover::ground_terms({bound}, is_special)) {
      if (!special.type().is_number()) continue;
      Terms shapes = {special};
      std::size_t place = special.args().size() - (special.binders().empty() ? 0 : 1);
      while (place > 0 && !special.arg(place - 1).type().is(Kind::Int)) --place;
      for (const Term& index : place == 0 ? Terms() : indices()) {
        Terms args = special.args();
        args[place - 1] = index;
        shapes.push_back(special.with(args));
      }
      for (const Term& each : shapes) {
        if (reads_only(each, joined(stop_.live, machine_.claim.parameters))) add_unique(specials_, as_real(each));
      }
    }
  }

  /// The factor by which a round multiplies the mean of a number, if it has one.
  [[nodiscard]] std::optional<Rational> rate_of(const Term& number) const {
    std::optional<Rational> rate;
    for (const Samples::Sample& sample : samples_.all) {
      const Rational* before = samples_.points[sample.point].stop == number_ && sample.runs
                                   ? samples_.value(number, sample.point)
                                   : nullptr;
      if (before == nullptr || *before == 0) continue;
      Rational mean = 0;
      for (const auto& [point, chance] : sample.next) {
        if (const Rational* after = samples_.value(number, point)) mean += chance * *after / *before;
      }
      if (rate.value_or(mean) != mean) return std::nullopt;
      rate = mean;
    }
    return rate;
  }

  [[nodiscard]] Terms counted_powers() const {
    const std::optional<Counter> counter = counter_of(*stop_.source, Side::Left);
    Terms bases = counter ? weights_in(machine_) : Terms();
    for (const Term& each : counter ? numbers_ : Terms()) {
      if (const auto rate = rate_of(each); rate && *rate > 0 && *rate != 1) add_unique(bases, real(*rate));
    }
    return filtered(mapped(bases,
                           [&](const Term& base) {
                             return lang::apply(Op::Power, {base, counter->rounds_left.arg(1)});
                           }),
                    [&](const Term& each) { return !contains(specials_, each); });
  }

  /// The tests that a round makes of the state, and those that the guard will make after it.
  void find_tests() {
    constexpr std::size_t most_tests = 3;
    Terms tests = joined(flags_, atoms_of(stop_.guard));
    Machine::for_each_part(stop_, [&](const Runs& part) {
      if (part.kind == Runs::Kind::Choice) append(tests, atoms_of(part.subject));
      if (part.kind != Runs::Kind::Stop || part.loop == nullptr) return;
      for (const Term& each : prover::ground_terms(substitute(stop_.live, part.state),
                                                   [](const Term& term) { return term.is(Op::If); }))
        append(tests, atoms_of(each.arg(0)));
      append(tests, substitute(atoms_of(part.loop->guard()), part.state));
    });
    std::set<std::vector<bool>> patterns;
    for (const Term& test : tests) {
      if (tests_.size() == most_tests || !reads_only(test, stop_.live)) continue;
      std::vector<bool> pattern;
      for (const Samples::Sample& sample : samples_.all) {
        if (samples_.points[sample.point].stop != number_ || !sample.runs) continue;
        const Rational* holds = samples_.value(test, sample.point);
        pattern.push_back(holds != nullptr && *holds != 0);
      }
      if (!pattern.empty() && pattern[0]) pattern.flip();
      if (contains(pattern, true) && patterns.insert(pattern).second) tests_.push_back(lang::simplify(test));
    }
  }

  /// That an integer with few values has each of them.
  void find_places() {
    constexpr std::size_t most_values = 10;
    for (const Term& each : numbers_) {
      std::set<Rational> values;
      for (const Samples::Sample& sample : samples_.all) {
        const Rational* value = samples_.points[sample.point].stop == number_ && sample.runs
                                    ? samples_.value(each, sample.point)
                                    : nullptr;
        if (value != nullptr) values.insert(*value);
      }
      if (!each.type().is(Kind::Int) || is_fixed(machine_, each) || values.size() < 3 ||
          values.size() > most_values)
        continue;
      for (const Rational& value : values) places_.push_back(equal(each, lang::integer(value)));
    }
  }

  const Machine& machine_;
  Samples& samples_;
  std::size_t number_;
  const Machine::Stop& stop_;
  Terms scales_;
  Terms numbers_;
  Terms flags_;
  /// What is measured, where that is no polynomial.
  Terms others_;
  Terms specials_;
  Terms tests_;
  Terms places_;
};

}  // namespace

Terms scales_for(const Machine& machine, const Samples& samples, const std::vector<Goal>& goals) {
  constexpr std::size_t most_scales = 10;
  const auto is_symbol = [&](const Term& each) {
    return is_fixed(machine, each) && !lang::simplify(each).is(Op::Literal);
  };
  Terms symbols = filtered(joined(machine.stops[0].live, samples.constants),
                           [&](const Term& each) { return each.type().is(Kind::Real) && is_symbol(each); });
  Terms divisors;
  for (const Goal& goal : goals.size() == 1 && goals[0].bound ? goals : goals_of(machine.claim.with_any_sign())) {
    for (const Term& each :
         prover::ground_terms({goal.bound}, [](const Term& term) { return term.is(Op::Divide); })) {
      if (is_symbol(each.arg(1))) add_unique(divisors, each.arg(1));
    }
  }
  Terms products;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) products.push_back(times(symbols[j], symbols[i]));
  }
  Terms scales = {real(1)};
  for (const Term& divisor : divisors) {
    // Only a divisor that is a sum cannot cancel a symbol above it.
    const auto stays = [&](const Term& each) {
      return divisor.is(Op::Add) || divisor.is(Op::Subtract) ||
             !lang::involves({divisor}, [&](const Term& part) { return part == each; });
    };
    for (const Term& above : joined({real(1)}, filtered(symbols, stays))) scales.push_back(over(above, divisor));
    for (const Term& above : symbols.size() > 1 ? products : Terms()) {
      if (stays(above.arg(0)) && stays(above.arg(1)) && above.arg(0) != above.arg(1))
        scales.push_back(over(above, divisor));
    }
  }
  for (const Term& each : filtered(weights_in(machine), is_symbol)) add_unique(scales, over(real(1), each));
  append(scales, joined(symbols, products));
  scales.resize(std::min(scales.size(), most_scales));
  return scales;
}

std::vector<Templates> templates_for(const Problem& problem, const Machine& machine, Samples& samples,
                                     const Goal& goal, std::size_t most) {
  std::vector<TemplateMaker> makers;
  for (std::size_t stop = 1; stop < machine.stops.size(); ++stop)
    makers.emplace_back(problem, machine, samples, goal, stop);
  std::vector<Templates> all;
  std::set<std::vector<std::size_t>> sizes;
  for (const std::size_t degree : {1, 2, 3}) {
    for (const int reach : {0, 1, 2, 3}) {
      for (const Cases cases : {Cases::None, Cases::Guard, Cases::Tests, Cases::Flags, Cases::Places}) {
        Templates made(1);
        std::vector<std::size_t> size = {degree, cases == Cases::None ? 0U : 1U};
        std::size_t unknowns = 0;
        for (const TemplateMaker& maker : makers) {
          const Template& each = made.emplace_back(maker.make(degree, reach, cases));
          append(size, {each.columns.size(), each.tests.size()});
          unknowns += each.columns.size() * each.cases(machine.stops[made.size() - 1]);
        }
        if (unknowns <= most && sizes.insert(size).second) all.push_back(std::move(made));
      }
    }
  }
  return all;
}

}  // namespace couplet::search
