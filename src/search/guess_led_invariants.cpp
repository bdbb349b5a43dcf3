// Candidate invariants for an approximate coupling. Most of them hold only while a run can still end with the
// output at hand, so each is tried under one or two tests.
#include <boost/dynamic_bitset.hpp>

#include "couplet/derive/potentials.hpp"
#include "couplet/surface/costs.hpp"
#include "couplet/surface/terms.hpp"

#include "led_runs.hpp"

namespace couplet::search {
namespace {

using States = boost::dynamic_bitset<>;

/// The states in which a formula holds, and what has been guessed of them.
struct Region {
  Term test;
  States rows;
  Terms facts = {};
};

class LedGuesser {
 public:
  LedGuesser(const Problem& problem, const Hints& hints, const Stage& loop, const LedRuns& runs,
             const std::vector<Reached>& states)
      : problem_(problem),
        ratio_(hints.ratio.value()),
        loop_(loop),
        runs_(runs),
        states_(states),
        layout_(exact::layout_of(led_variables(problem.coupling))),
        output_(contains(free_variables(hints.terms()), problem.coupling.ratio()->outcome)
                    ? problem.coupling.ratio()->outcome
                    : Term()) {
    for (const Side side : both_sides) {
      const lang::Program& program = *problem.coupling.programs[side];
      for (const lang::StatementPtr& each : statements_of<form::While>(program.body)) {
        if (each->label == loop.loops[side]) append(readable_, on_side(assigned_before(program, each.get()), side));
      }
    }
    moving_ =
        filtered(loop.targets(loop.first_side()), [&](const Term& each) { return contains(readable_, each); });
    append(readable_, problem.coupling.outcomes());
    // What is drawn, or copied from a draw, counts nothing.
    constexpr long far = 3;
    for (const Term& each : filtered(
             readable_, [](const Term& one) { return one.type().is(Kind::Int) && one.side() == Side::Left; })) {
      if (contains(on_side(written_by(problem.coupling.programs.left->body), Side::Left), each) &&
          std::ranges::min(column(each)) > -far)
        counters_.push_back(each);
    }
  }

  Terms guess() {
    Terms found = on_one_side();
    std::vector<Region> regions = {{lang::boolean(true), ~States(states_.size())}};
    const Terms atoms = tests();
    const auto add = [&](const Term& test, const States& rows) {
      constexpr std::size_t fewest_rows = 3;
      if (rows.count() >= fewest_rows && std::ranges::find(regions, rows, &Region::rows) == regions.end())
        regions.push_back({test, rows});
    };
    const auto all_rows = mapped(atoms, [&](const Term& each) { return rows_of(each); });
    for (std::size_t i = 0; i < atoms.size(); ++i) add(atoms[i], all_rows[i]);
    for (std::size_t i = 0; output_ && i < atoms.size(); ++i) {
      for (std::size_t j = 0; j < atoms.size() && mentions(atoms[i], output_); ++j) {
        if (!mentions(atoms[j], output_)) add(lang::all_of({atoms[j], atoms[i]}), all_rows[i] & all_rows[j]);
      }
    }
    for (Region& region : regions) {
      region.facts = joined(between_the_sides(region.rows), on_the_cost(region.rows));
      for (const Term& fact : region.facts) {
        // A wider test has been seen to give the same.
        const auto has_it = [&](const Region& other) {
          return &other != &region && contains(other.facts, fact) &&
                 (other.test.is_true() || (region.test.is(Op::And) && contains(region.test.args(), other.test)));
        };
        if (std::ranges::none_of(regions, has_it)) found.push_back(implies(region.test, fact));
      }
    }
    return found;
  }

 private:
  [[nodiscard]] std::vector<long> column(const Term& number) const {
    return mapped(states_,
                  [&](const Reached& each) { return static_cast<long>(value_in(number, each, layout_).small()); });
  }
  [[nodiscard]] States rows_of(const Term& test) const {
    States rows;
    for (const long truth : column(test)) rows.push_back(truth != 0);
    return rows;
  }

  /// How each counter compares with its first value, with the others, and with what the guard compares it to.
  [[nodiscard]] Terms on_one_side() const {
    Terms found;
    const Terms own = filtered(moving_, [&](const Term& each) {
      return each.type().is(Kind::Int) && (contains(counters_, each) || each.side() == Side::Right);
    });
    for (const Term& counter : own) {
      found.push_back(lang::compare(Op::AtLeast, counter, lang::integer(std::ranges::min(column(counter)))));
      Terms limits = filtered(own, [&](const Term& each) { return each != counter; });
      for (const Term& test : atoms_of(loop_.guard(loop_.first_side()))) {
        if (lang::is_comparison(test.op()) && contains(test.args(), counter))
          add_unique(limits, test.arg(test.arg(0) == counter ? 1 : 0));
      }
      for (const Term& limit : limits) {
        const Terms tightest_first = {lang::compare(Op::Less, counter, limit),
                                      lang::compare(Op::AtMost, counter, limit),
                                      lang::compare(Op::AtMost, counter, simple_sum(limit, lang::integer(1)))};
        const auto holds =
            std::ranges::find_if(tightest_first, [&](const Term& each) { return rows_of(each).all(); });
        if (holds != tightest_first.end()) found.push_back(*holds);
      }
    }
    return found;
  }

  /// That the output is made, or is still to come; the program's own tests; that a counter has passed a constant.
  [[nodiscard]] Terms tests() const {
    constexpr std::size_t most_tests = 16;
    Terms found;
    const auto add = [&](const Term& test) {
      const auto moves = [&](const Term& each) { return mentions(test, each); };
      if (reads_only(test, readable_) && std::ranges::any_of(moving_, moves) && found.size() < most_tests)
        add_unique(found, test);
    };
    if (output_) add(equal(problem_.coupling.expand_results(problem_.coupling.ratio()->subject.left), output_));
    const Block& body = loop_.code[loop_.first_side()][0]->body();
    const Terms steady = filtered(counters_, [&](const Term& each) {
      return stride_of(move_side(each, Side::Left, Side::Own), body).value_or(0) != 0;
    });
    Terms marks = output_ && output_.type().is(Kind::Int) ? Terms{output_} : Terms();
    lang::for_each_subterm(terms_of(problem_.coupling.pre), true, [&](const Term& part) {
      if (!(part.is(Op::Equal) || part.is(Op::Unequal)) || !part.arg(0).type().is(Kind::Int)) return;
      for (const std::size_t i : {0, 1}) {
        if (part.arg(i).is(Op::Variable) && !reads_only(part.arg(i), readable_) &&
            reads_only(part.arg(1 - i), readable_))
          add_unique(marks, part.arg(1 - i));
      }
    });
    for (const Term& counter : steady) {
      const bool rises = stride_of(move_side(counter, Side::Left, Side::Own), body).value_or(0) > 0;
      for (const Term& mark : marks) {
        add(lang::compare(rises ? Op::AtMost : Op::AtLeast, counter, mark));
        add(lang::compare(rises ? Op::Less : Op::Greater, counter, mark));
      }
    }
    Terms guards = {loop_.guard(loop_.first_side())};
    for (const lang::StatementPtr& each : statements_of<form::If>(body))
      guards.push_back(on_side(each->guard(), loop_.first_side()));
    for (const Term& each : atoms_of(lang::all_of(guards))) {
      add(each);
      add(negation(each));
    }
    return found;
  }

  /// That a variable is the same on both sides, or stays near.
  [[nodiscard]] Terms between_the_sides(const States& rows) const {
    Terms found;
    for (const Term& left : loop_.alone() ? Terms() : moving_) {
      const Term right = move_side(left, Side::Left, Side::Right);
      if (!contains(readable_, right)) continue;
      if (rows.is_subset_of(cached(equal(left, right)))) {
        found.push_back(equal(left, right));
        continue;
      }
      for (const Term& reach : left.type().is(Kind::Int) && !contains(counters_, left)
                                   ? sensitivities_of(problem_.coupling)
                                   : Terms()) {
        for (const Op relation : {Op::AtMost, Op::AtLeast}) {
          for (const long steps : {-1, 0, 1}) {
            const long shift = relation == Op::AtMost ? steps : -steps;
            const Term moved = shift == 0 ? left : lang::apply(shift > 0 ? Op::Add : Op::Subtract, {left, reach});
            if (!rows.is_subset_of(cached(lang::compare(relation, right, moved)))) continue;
            found.push_back(lang::compare(relation, right, moved));
            break;
          }
        }
      }
    }
    return found;
  }

  [[nodiscard]] const States& cached(const Term& test) const {
    const auto [entry, is_new] = known_.try_emplace(test);
    if (is_new) entry->second = rows_of(test);
    return entry->second;
  }

  [[nodiscard]] Terms on_the_cost(const States& rows) const {
    std::vector<const Reached*> states;
    for (std::size_t row = rows.find_first(); row != States::npos; row = rows.find_next(row)) {
      if (!states_[row].is_finite || loop_.alone()) return {};
      states.push_back(&states_[row]);
    }
    const Term measured = is_multiplied(problem_, runs_) ? lang::apply(Op::Exp, {ratio_.cost}) : ratio_.cost;
    return mapped(fit_costs(problem_, runs_, states, counters_), [&](const Term& bound) {
      return if_finite(ratio_, lang::apply(Op::AtMost, {measured, bound}));
    });
  }

  const Problem& problem_;
  const lang::RatioHints& ratio_;
  const Stage& loop_;
  const LedRuns& runs_;
  const std::vector<Reached>& states_;
  exact::Layout layout_;
  /// No term unless the hints read it.
  Term output_;
  Terms readable_;
  Terms moving_;
  Terms counters_;
  mutable std::unordered_map<Term, States> known_;
};

}  // namespace

Candidates guess_led_invariants(const Problem& problem, const Hints& hints, const Alignment& product,
                                const LedRuns& runs) {
  Candidates found;
  std::vector<LoopPair> seen;
  for_each_stage(product, [&](const Stage& stage) {
    if (!stage.is(Stage::Kind::Loop) || !add_unique(seen, stage.loops)) return;
    for (const auto& [loops, states] : runs.loops) {
      for (const Term& each :
           loops == stage.loops ? LedGuesser(problem, hints, stage, runs, states).guess() : Terms())
        found.push_back({stage.loops, each});
    }
  });
  return found;
}

}  // namespace couplet::search
