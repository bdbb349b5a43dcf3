// Tries potentials on the states that test runs reached, with exact means. That rules out a wrong one in
// microseconds.
#include "couplet/derive/derive.hpp"
#include "couplet/derive/potentials.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using kernel::Future;
using kernel::Potential;
using lang::PotentialHint;
using lang::Rational;

constexpr std::size_t most_states = 160;
constexpr std::size_t most_tries = 600;

struct Loop {
  const lang::Statement* statement;
  Future after;
  const Stage* stage;
  /// Those that the runs reached it in.
  std::vector<const Snapshot*> states;
};

/// Finds the potentials of one measure, from the last loop to the first.
class Chooser {
 public:
  Chooser(const Problem& problem, const Hints& hints, const kernel::Calculus& calculus,
          const lang::Measure& measure, std::vector<Loop> loops,
          std::function<Potential&(const lang::Statement*)> slot, const std::vector<exact::Instance>& instances)
      : problem_(problem),
        hints_(hints),
        calculus_(calculus),
        measure_(measure),
        loops_(std::move(loops)),
        slot_(std::move(slot)),
        instances_(instances),
        layout_(exact::layout_of(state_variables(problem.coupling))) {}

  /// For each loop, its hint; no term where what follows it will do.
  std::optional<std::vector<PotentialHint>> choose() { return extend() ? std::optional(chosen_) : std::nullopt; }

 private:
  [[nodiscard]] std::optional<exact::Value> value(const Term& term, const Snapshot& state) const {
    constexpr std::size_t steps = 200'000;
    try {
      return exact::Evaluator(*state.instance, {steps}, nullptr)(term, layout_, state.values);
    } catch (const exact::GaveUp&) {
      return std::nullopt;
    }
  }

  [[nodiscard]] bool is_known(const Terms& terms) const {
    return std::ranges::all_of(free_variables(terms), [&](const Term& each) {
      return layout_.contains(each) || contains(problem_.coupling.parameters, each);
    });
  }

  [[nodiscard]] bool runs(const Loop& loop, const Snapshot& state) const {
    return value(loop.statement->guard(), state).value_or(exact::Value()).is_true();
  }

  /// A test run knows no ghosts, and what it cannot evaluate passes.
  [[nodiscard]] bool survives(const kernel::SideCondition& due, const Loop& loop,
                              std::optional<bool> running) const {
    const Term& formula = due.obligation.formula;
    return !is_known({formula, loop.statement->guard()}) ||
           std::ranges::all_of(loop.states, [&](const Snapshot* state) {
             return (running && runs(loop, *state) != *running) ||
                    value(formula, *state).value_or(exact::Value::truth(true)).is_true();
           });
  }

  [[nodiscard]] bool starts_well() const {
    const Term formula = calculus_.start().obligation.formula;
    return std::ranges::all_of(instances_, [&](const exact::Instance& instance) {
      const Term closed = substitute(formula, instance.inputs);
      return !free_variables(closed).empty() ||
             value(closed, {&instance, {}, {}, false}).value_or(exact::Value::truth(true)).is_true();
    });
  }

  static bool is_innermost(const Loop& loop) { return statements_of<form::While>(loop.statement->body()).empty(); }

  /// Its mean may then have no closed form, and only a `bound` can be tested.
  static bool draws_unlisted(const Loop& loop) {
    return std::ranges::any_of(statements_of<form::Sample>(loop.statement->body()), [](const auto& each) {
      return each->distribution().is_unlisted() || each->distribution().is_infinite();
    });
  }

  bool extend() {
    if (chosen_.size() == loops_.size()) {
      return starts_well() && std::ranges::all_of(loops_, [&](const Loop& each) {
               return is_innermost(each) || survives(calculus_.round(*each.statement), each, true);
             });
    }
    const Loop& loop = loops_[chosen_.size()];
    const Term following = calculus_.runs_of(loop.after).mean;
    const auto works = [&](const PotentialHint& hint) {
      if (++tries_ > most_tries) return false;
      Potential& potential = slot_(loop.statement) =
          hint.value.term ? for_measure(expanded(hint, *loop.stage), measure_, following) : Potential{following};
      if (!draws_unlisted(loop)) potential.bound = {};
      const std::size_t place = chosen_.size();
      try {
        spread_over(hint.every, calculus_, *loop.statement, following, potential);
        if ((!calculus_.aim().is_signed && !survives(calculus_.sign(loop.statement), loop, {})) ||
            !survives(calculus_.exit(*loop.statement, loop.after), loop, false) ||
            (is_innermost(loop) && !survives(calculus_.round(*loop.statement), loop, true)))
          return false;
        chosen_.push_back(hint);
        if (extend()) return true;
      } catch (const InputError&) {
        // The mean of this one cannot be written.
      }
      chosen_.resize(place);
      return false;
    };
    const lang::LoopHint* hint = hints_.find(loop.stage->loops);
    const std::vector<PotentialHint> given = hint == nullptr ? std::vector<PotentialHint>() : hint->potentials;
    if (std::ranges::any_of(given, works)) return true;
    // The user's potentials are added to only where there are more bounds than potentials.
    if (!given.empty() && !given.back().value.inferred && given.size() >= problem_.coupling.measures().size())
      return false;
    if (given.empty() && problem_.coupling.measures().size() == 1 && works({})) return true;
    const PotentialSite site = site_of(loop, following);
    if (std::ranges::any_of(shapes(loop, site, following), works)) return true;
    const Term polynomial = is_innermost(loop) ? fitted(loop, site) : Term();
    return polynomial && works({{polynomial, problem_.coupling.span, true}});
  }

  [[nodiscard]] PotentialSite site_of(const Loop& loop, const Term& following) const {
    Terms variables = problem_.coupling.parameters;
    for (const Side side : both_sides) {
      const lang::Program& program = *problem_.coupling.programs[side];
      Terms assigned = program.inputs;
      for (const auto& original : statements_of<form::While>(program.body)) {
        if (!loop.stage->code[side].empty() && is_same_loop(*original, *loop.stage->code[side][0]))
          assigned = assigned_before(program, original.get());
      }
      append(variables, on_side(assigned, side));
    }
    return {*loop.stage, variables, measure_.reversed ? complement(following) : following,
            measure_.reversed ? complement(measure_.bound) : measure_.bound};
  }

  /// A lower bound on a chance is often 1 minus an upper bound on failing.
  [[nodiscard]] std::vector<PotentialHint> shapes(const Loop& loop, const PotentialSite& site,
                                                  const Term& following) const {
    std::vector<PotentialHint> found = potential_shapes(problem_, site);
    if (!measure_.reversed) return found;
    for (const PotentialHint& failing :
         potential_shapes(problem_, {site.loop, site.variables, following, complement(site.bound)}))
      found.push_back({{complement(expanded(failing, *loop.stage).value), failing.value.span, true}});
    return found;
  }

  /// A polynomial whose mean stays the same in a round, and which equals what follows when the loop ends.
  Term fitted(const Loop& loop, const PotentialSite& site) {
    const Terms monomials = monomials_at(problem_, site);
    const Terms drifts = mapped(monomials, [&](const Term& each) {
      slot_(loop.statement) = {each};
      return lang::apply(Op::Subtract, {calculus_.round_of(*loop.statement).mean, each});
    });
    const lang::Pair<Terms> columns = {joined(drifts, {lang::real(0)}), joined(monomials, {site.following})};
    if (!is_known(joined(joined(columns.left, columns.right), {loop.statement->guard()}))) return {};
    const auto coefficients = combination_for(mapped(loop.states, [&](const Snapshot* state) {
      return mapped(runs(loop, *state) ? columns.left : columns.right,
                    [&](const Term& each) { return value(each, *state).value_or(exact::Value()); });
    }));
    if (!coefficients) return {};
    Term polynomial = lang::real(0);
    for (const bool positive : {true, false}) {
      for (std::size_t i = 0; i < monomials.size(); ++i) {
        const Rational& factor = (*coefficients)[i];
        if ((factor > 0) == positive)
          polynomial =
              lang::apply(positive ? Op::Add : Op::Subtract,
                          {polynomial, lang::apply(Op::Multiply, {lang::real(abs(factor)), monomials[i]})});
      }
    }
    return lang::simplify(polynomial);
  }

  const Problem& problem_;
  const Hints& hints_;
  const kernel::Calculus& calculus_;
  const lang::Measure& measure_;
  std::vector<Loop> loops_;
  std::function<Potential&(const lang::Statement*)> slot_;
  const std::vector<exact::Instance>& instances_;
  exact::Layout layout_;
  std::vector<PotentialHint> chosen_;
  std::size_t tries_ = 0;
};

Loop loop_for(const lang::Statement& statement, const Future& after, const kernel::Step& step,
              const Alignment& aligned, const Trace& trace) {
  Loop loop = {&statement, after, nullptr, {}};
  for_each_stage(aligned, [&](const Stage& stage) {
    const bool same = stage.is(Stage::Kind::Loop) && stage.code[stage.first_side()][0]->span == statement.span &&
                      stage.alone() == (step.is<rule::WhilePartial>() || step.is<rule::WhileOneSide>() ||
                                        step.is<rule::WhileAlmostSurely>() || step.is<rule::WhileUnbounded>() ||
                                        step.is<rule::WhileByRounds>());
    if (same && (loop.stage == nullptr || stage.guard(stage.first_side()) == statement.guard()))
      loop.stage = &stage;
  });
  const std::vector<Snapshot>& all = trace.at(loop.stage->loops);
  const std::size_t count = std::min(most_states, all.size());
  for (std::size_t i = 0; i < count; ++i) loop.states.push_back(&all[i * all.size() / count]);
  return loop;
}

}  // namespace

std::optional<Hints> guess_potentials(const Problem& problem, Hints hints, const Trace& trace,
                                      const std::vector<exact::Instance>& instances) {
  const Alignment aligned = align(problem, hints);
  kernel::Derivation derivation = build_derivation(problem, hints, aligned, Midpoints::BriefWhereNeeded).derivation;
  const auto potentials = potentials_in(derivation);
  const kernel::Proof proof = apply_rules(derivation, problem.coupling);
  const kernel::Product product = product_of(proof);
  for (const lang::Measure& measure : problem.coupling.measures()) {
    // A law has a potential by default, and test runs have no value for its outcome.
    if (!measure.conclusion->outcomes().empty()) continue;
    for (const auto& each : potentials) each.second->resize(1);
    const kernel::Calculus calculus(product, problem.coupling, measure, 0);
    std::vector<Loop> loops;
    calculus.for_each_loop([&](const lang::Statement& loop, const Future& after) {
      loops.push_back(loop_for(loop, after, *product.loops.at(&loop), aligned, trace));
    });
    const auto slot = [&](const lang::Statement* loop) -> Potential& {
      return potentials.at(product.loops.at(loop))->front();
    };
    const auto chosen = Chooser(problem, hints, calculus, measure, loops, slot, instances).choose();
    if (!chosen) return std::nullopt;
    for (std::size_t i = 0; i < loops.size(); ++i) {
      const PotentialHint& hint = (*chosen)[i];
      if (!hint.value.term) continue;
      std::vector<PotentialHint>& known = hints.at(loops[i].stage->loops, problem.coupling.span).potentials;
      const auto same = [&](const PotentialHint& each) {
        return each.value.term == hint.value.term && each.rate == hint.rate;
      };
      if (std::ranges::none_of(known, same)) known.push_back(hint);
    }
  }
  return hints;
}

}  // namespace couplet::search
