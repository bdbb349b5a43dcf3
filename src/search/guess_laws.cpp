// Candidate laws for loops that retry until they have a result.
#include "couplet/derive/potentials.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::Distribution;
using lang::StatementPtr;

constexpr std::size_t most_laws = 24;

class LawGuesser {
 public:
  LawGuesser(const Problem& problem, const std::vector<exact::Instance>& instances)
      : problem_(problem), instances_(instances), coupling_(problem.coupling), span_(coupling_.span) {
    for (const Side side : both_sides) loops_[side] = statements_of<form::While>(coupling_.programs[side]->body);
  }

  /// Each loop that is not counted gets the first law that survives test runs of its own program.
  void add_laws(Hints& hints) const {
    for (const Side side : both_sides) {
      for (const StatementPtr& loop : loops_[side]) {
        const Term result =
            lang::has_loop(loop->body()) || counter_of(*loop, side) || hints.law_of(side, loop->label) != nullptr
                ? Term()
                : result_of(loop, side);
        if (!result || !contains(assigned_before(*coupling_.programs[side], loop.get()), result)) continue;
        const Term outcome = lang::fresh_variable("outcome", result.type(), names_in(problem_.spec, coupling_));
        for (const Distribution& law : likely_laws(loop, side, result.type())) {
          const lang::LawHint guess = {side, loop->label, draw_of(result, law, span_), outcome, span_, true};
          if (!survives(guess)) continue;
          hints.laws.push_back(guess);
          break;
        }
      }
    }
  }

 private:
  /// The one variable of a loop that anything outside the loops that write it reads; no term if there are more.
  [[nodiscard]] Term result_of(const StatementPtr& loop, Side side) const {
    const lang::Program& program = *coupling_.programs[side];
    Terms read = {program.result};
    for (const Term& each : free_variables(
             mapped(coupling_.final_terms(), [&](const Term& term) { return coupling_.expand_results(term); }))) {
      if (each.side() == side) read.push_back(move_side(each, side, Side::Own));
    }
    Block inside;
    for (const StatementPtr& each : loops_[side]) {
      if (each == loop || (!lang::has_loop(each->body()) && !counter_of(*each, side)))
        lang::for_each_statement({each}, [&](const StatementPtr& part) { inside.push_back(part); });
    }
    for_each_statement(program.body, [&](const StatementPtr& each) {
      if (!contains(inside, each)) append(read, each->expressions());
    });
    const Terms results =
        filtered(written_by({loop}), [&](const Term& each) { return contains(free_variables(read), each); });
    return results.size() == 1 ? results[0] : Term();
  }

  /// Those that the claim names or the other program draws, and the parts of the loop's own ranges that it tests
  /// for.
  [[nodiscard]] std::vector<Distribution> likely_laws(const StatementPtr& loop, Side side,
                                                      const lang::Type& type) const {
    std::vector<Distribution> laws;
    const Terms readable = assigned_before(*coupling_.programs[side], loop.get());
    const auto add = [&](Distribution law) {
      law.args =
          mapped(law.args, [](const Term& each) { return lang::simplify(move_side(each, Side::Left, Side::Own)); });
      if (law.type() == type &&
          std::ranges::all_of(law.args, [&](const Term& each) { return reads_only(each, readable); }) &&
          laws.size() < most_laws)
        add_unique(laws, law);
    };
    for (const auto& draw : statements_of<form::Sample>(coupling_.programs[opposite(side)]->body))
      add(draw->distribution());
    for (const lang::Conclusion& conclusion : coupling_.conclusions) {
      if (const auto* law = conclusion.as<lang::conclude::Law>()) add(law->distribution);
    }
    add({});
    Terms thresholds;
    lang::for_each_subterm(lang::expressions_in({loop}), false, [&](const Term& test) {
      if (!lang::is_comparison(test.op()) || !test.arg(0).type().is(Kind::Int) || test.arg(0).is(Op::Rank)) return;
      for (const Term& end : test.args()) {
        if (std::ranges::any_of(written_by({loop}), [&](const Term& each) { return mentions(end, each); }))
          continue;
        for (const int offset : {0, -1, 1}) add_unique(thresholds, apply(Op::Add, {end, lang::integer(offset)}));
      }
    });
    for (const auto& draw : lang::statements_of<form::Sample>({loop})) {
      const Terms& ends = draw->distribution().args;
      for (const Term& threshold : draw->distribution().is(Distribution::Kind::Range) ? thresholds : Terms()) {
        add({Distribution::Kind::Range, {ends[0], threshold}});
        add({Distribution::Kind::Range, {threshold, ends[1]}});
      }
    }
    return laws;
  }

  /// Runs one program against nothing, with only this law.
  [[nodiscard]] bool survives(lang::LawHint law) const {
    const Side side = law.side;
    lang::Coupling alone = {.name = {}, .span = span_, .programs = {&lang::no_program(), &lang::no_program()}};
    alone.programs[side] = coupling_.programs[side];
    const Hints hints = {.splits = {}, .loops = {}, .draws = {}, .laws = {std::move(law)}};
    const Problem problem = {problem_.spec, alone, problem_.facts, problem_.solver};
    std::vector<exact::Instance> instances = slice(instances_, 0, std::min(instances_.size(), most_laws / 2));
    for (exact::Instance& each : instances)
      std::erase_if(each.inputs, [&](const auto& input) { return input.first.side() != side; });
    try {
      return simulate(problem, hints, align(problem, hints), instances, false).plausible;
    } catch (const InputError&) {
      return false;
    }
  }

  const Problem& problem_;
  const std::vector<exact::Instance>& instances_;
  const lang::Coupling& coupling_;
  Span span_;
  Pair<Block> loops_;
};

}  // namespace

Hints guess_laws(const Problem& problem, const std::vector<exact::Instance>& instances) {
  Hints hints = hints_of(problem.coupling);
  LawGuesser(problem, instances).add_laws(hints);
  return hints;
}

}  // namespace couplet::search
