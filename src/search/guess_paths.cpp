// Candidate paths, and the invariants and couplings that a path may need.
#include "couplet/derive/paths.hpp"
#include "couplet/derive/potentials.hpp"
#include "couplet/prover/terms.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::PathHint;
using Shape = lang::Distribution::Kind;

constexpr std::size_t most_paths_tried = 6;

/// What must hold before code with no loop, so that `formula` holds after every run of it.
Term before(const Block& code, Term formula) {
  for (auto at = code.rbegin(); at != code.rend(); ++at) {
    const auto given = [&](const Term& target, const Term& value) {
      return substitute(formula, {{on_side(target, Side::Left), value}});
    };
    formula = (*at)->match(
        [&](const form::Assign& each) { return given(each.target, on_side(each.value, Side::Left)); },
        [&](const form::Sample& each) {
          const Term sample = lang::unique_variable("sample", each.target.type());
          return implies(each.distribution.on_side(Side::Left).supports(sample), given(each.target, sample));
        },
        [&](const form::If& each) {
          return apply(Op::If, {on_side(each.guard, Side::Left), before(each.branches[0], formula),
                                before(each.branches[1], formula)});
        },
        [](const form::While&) { return lang::boolean(false); },
        [](const form::Call&) { return lang::boolean(false); });
  }
  return formula;
}

/// A formula about both sides as one about the left, with no part twice.
Term of_one_run(const Term& formula) {
  return lang::simplify(rewrite(move_side(formula, Side::Right, Side::Left), [](const Term& part) {
    Terms distinct;
    for (const Term& each : part.is(Op::And) ? conjuncts(part) : Terms()) add_unique(distinct, each);
    return distinct.empty() ? part : lang::all_of(distinct);
  }));
}

class PathGuesser {
 public:
  explicit PathGuesser(const Problem& problem)
      : problem_(problem),
        coupling_(problem.coupling),
        loop_(*statements_of<form::While>(coupling_.programs.left->body).at(0)) {}

  [[nodiscard]] std::vector<PathHint> paths() const {
    std::vector<PathHint> found;
    const Term& bound = coupling_.conclusions.at(0).get<lang::conclude::DistanceBound>().bound;
    for (const Term& power : prover::ground_terms({bound}, [](const Term& each) { return each.is(Op::Power); })) {
      for (const Term& variable : on_side(moving(), Side::Left)) {
        const PathHint path = {
            .variable = variable, .rate = of_one_run(power.arg(0)), .span = coupling_.span, .inferred = true};
        if (variable.type().is(Kind::Int)) found.push_back(path);
        for (const Terms& ends : variable.type().is(Kind::Array) ? ranges(bound) : std::vector<Terms>()) {
          found.emplace_back(path).ends = ends;
          found.back().cell = fresh_variable("u", lang::Type::integer(), names_in(problem_.spec, coupling_));
        }
      }
    }
    found.resize(std::min(found.size(), most_paths_tried));
    return found;
  }

  /// Samples whose chances may differ between neighbours are kept in order.
  [[nodiscard]] Hints with_couplings(Hints hints) const {
    const Terms changing = written_by(loop_.body());
    for (const lang::StatementPtr& draw : statements_of<form::Sample>(loop_.body())) {
      const Terms read = free_variables(draw->distribution().args);
      const auto names_it = [&](const lang::DrawHint& each) { return contains(each.draws.left, draw); };
      if (draw->distribution().is(Shape::Range) || !draw->target().type().is_ordered() ||
          std::ranges::any_of(hints.draws, names_it) || std::ranges::find_first_of(read, changing) == read.end())
        continue;
      const Strategy monotone = {.kind = Strategy::Kind::Monotone, .span = draw->span};
      hints.draws.push_back(
          hint_for(coupling_.programs, {{draw->target()}, {draw->target()}}, monotone, draw->span));
      hints.draws.back().inferred = true;
    }
    return hints;
  }

  /// The most of the likely invariants that hold at the start, after each round, and along the path.
  [[nodiscard]] PathHint with_invariants(PathHint path) const {
    const rule::Path step = path_step(problem_, path);
    const kernel::PathClaims claims(step, coupling_, path.span);
    const Terms given = terms_of(step.invariant);
    const auto follows = [&](const Terms& known, const Term& goal) {
      return problem_.solver.proves(joined(problem_.facts, known), goal);
    };
    Terms kept = filtered(likely_invariants(), [&](const Term& each) {
      const Term at_start = before(claims.start.body, each);
      return reads_only(each, on_side(claims.state, Side::Left)) && !follows(given, each) &&
             follows(terms_of(coupling_.pre),
                     lang::all_of({at_start, move_side(at_start, Side::Left, Side::Right)}));
    });
    for (Terms known; known != joined(given, kept);) {
      known = joined(given, kept);
      const Term valid = lang::all_of(known);
      const Term apart =
          step.cell.empty() ? apply(Op::Unequal, {step.variable, move_side(step.variable, Side::Left, Side::Right)})
                            : lang::boolean(true);
      kept = filtered(kept, [&](const Term& each) {
        return follows({valid, on_side(loop_.guard(), Side::Left)}, before(loop_.body(), each)) &&
               follows({valid, move_side(valid, Side::Left, Side::Right), claims.alike, apart},
                       substitute(each, {{step.variable, claims.nearer}}));
      });
    }
    for (const Term& each : kept) path.invariants.push_back({each, path.span, true});
    return path;
  }

 private:
  /// What the loop changes and carries from round to round, but for its counter.
  [[nodiscard]] Terms moving() const {
    const auto counter = derive::counter_of(loop_, Side::Left);
    const Terms carried = live_before(loop_.body(), {});
    return filtered(written_by(loop_.body()), [&](const Term& each) {
      return counter && on_side(each, Side::Left) != counter->variable && contains(carried, each);
    });
  }

  /// Those of the bound's counts, and those that the loop draws from.
  [[nodiscard]] std::vector<Terms> ranges(const Term& bound) const {
    std::vector<Terms> found;
    for (const Term& sum : prover::ground_terms({bound}, lang::is_sum))
      add_unique(found, mapped(slice(sum.args(), 0, 2), of_one_run));
    for (const lang::StatementPtr& draw : statements_of<form::Sample>(loop_.body())) {
      if (draw->distribution().is(Shape::Range)) add_unique(found, on_side(draw->distribution().args, Side::Left));
    }
    return found;
  }

  [[nodiscard]] Terms likely_invariants() const {
    Terms found = conjuncts(of_one_run(lang::all_of(terms_of(coupling_.pre))));
    if (const auto counter = derive::counter_of(loop_, Side::Left); counter && !loop_.guard().is(Op::Less)) {
      for (const Op order : {Op::AtMost, Op::AtLeast})
        found.push_back(apply(order, {counter->variable, counter->end}));
    }
    return found;
  }

  const Problem& problem_;
  const lang::Coupling& coupling_;
  const lang::Statement& loop_;
};

bool suits_a_path(const lang::Coupling& coupling) {
  const Hints& hints = hints_of(coupling);
  return coupling.programs.left == coupling.programs.right && !coupling.measures().empty() &&
         coupling.conclusions[0].is<lang::conclude::DistanceBound>() && hints.loops.empty() &&
         hints.splits.empty() && hints.unrolls.empty() && hints.laws.empty() &&
         statements_of<form::While>(coupling.programs.left->body).size() == 1;
}

}  // namespace

std::optional<Attempt> find_path(const Problem& problem) {
  const Hints& written = hints_of(problem.coupling);
  if (!written.path && !suits_a_path(problem.coupling)) return std::nullopt;
  const PathGuesser guesser(problem);
  for (const PathHint& path : written.path ? std::vector{*written.path} : guesser.paths()) {
    try {
      Hints hints = guesser.with_couplings(written);
      hints.path = guesser.with_invariants(path);
      // With the user's own path, these hints leave only the failures that are real.
      Attempt attempt = follow(problem, hints, written.path ? most_failures : 1);
      if (attempt.checked.proved() || written.path) return attempt;
    } catch (const InputError&) {
      if (written.path) throw;
    }
  }
  return std::nullopt;
}

}  // namespace couplet::search
