// Where a constant decides what the programs do, each of its cases may need another coupling.
#include "couplet/surface/hints.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

constexpr std::size_t most_cases = 8;

/// The tests that read only constants, and inputs which no code changes.
Terms fixed_tests(const lang::Coupling& coupling) {
  Terms tests;
  for (const Side side : both_sides) {
    const lang::Program& program = *coupling.programs[side];
    const Terms fixed =
        filtered(program.inputs, [&](const Term& each) { return !contains(written_by(program.body), each); });
    Terms conditions =
        mapped(statements_of<form::If>(program.body), [](const lang::StatementPtr& each) { return each->guard(); });
    lang::for_each_subterm(joined(expressions_in(program.body), {program.result}), false, [&](const Term& term) {
      if (term.is(Op::If)) conditions.push_back(term.arg(0));
    });
    for (const Term& atom : atoms_of(lang::all_of(conditions))) {
      if (reads_only(atom, fixed)) add_unique(tests, on_side(atom, side));
    }
  }
  return tests;
}

/// Adds what was inferred for one case. An invariant is claimed only there.
void merge(Hints& hints, const Hints& found, const Term& when, const Term& region) {
  for (lang::DrawHint draw : filtered(found.draws, std::mem_fn(&lang::DrawHint::inferred))) {
    draw.when = when;
    hints.draws.push_back(std::move(draw));
  }
  for (const lang::LoopHint& loop : found.loops) {
    lang::LoopHint& whole = hints.at(loop.loops, loop.span);
    if (!whole.variant) whole.variant = loop.variant;
    if (whole.potentials.empty()) whole.potentials = loop.potentials;
    for (const lang::Clause& each : filtered(loop.invariants, std::mem_fn(&lang::Clause::inferred)))
      whole.invariants.push_back({implies(region, each.term), each.span, true});
  }
}

std::optional<Hints> by_tests(const Problem& problem, bool divide_rest) {
  Hints hints = hints_of(problem.coupling);
  Terms tests;
  for (const lang::DrawHint& each : hints.draws) {
    if (each.when) add_unique(tests, each.when);
  }
  const Terms written = tests;
  // The user's cases come first. What they leave may need cases of its own.
  if (divide_rest || tests.empty()) {
    for (const Term& each : fixed_tests(problem.coupling)) add_unique(tests, each);
  }
  if (problem.coupling.is_claim() || tests.empty() || tests.size() > 2 * most_cases) return std::nullopt;
  const auto follows = [&](const Terms& known, const Term& goal) {
    return problem.solver.proves(joined(joined(problem.facts, terms_of(problem.coupling.pre)), known), goal);
  };
  lang::Coupling rest = problem.coupling;
  Terms passed;
  // A case that needs no hint is not listed, so the later ones must rule it out.
  Terms unlisted;
  for (const Term& test : joined(tests, {lang::boolean(true)})) {
    const bool given = contains(written, test) || (test.is_true() && !written.empty());
    if (!given && !test.is_true() && (follows(passed, test) || follows(passed, negation(test)))) continue;
    if (test.is_true() && passed.empty()) return std::nullopt;
    if (follows(passed, negation(test))) continue;
    const lang::Coupling part = in_case(rest, {test, rest.span}, true);
    Attempt plain = follow(problem.about(part), hints_of(part), 1);
    const Found found = plain.checked.proved() ? Found{hints_of(part), true} : find_hints(problem.about(part));
    if (!found.complete) return std::nullopt;
    const auto matters = [&](const Term& other) { return !follows({test}, other); };
    const std::size_t before = hints.draws.size();
    merge(hints, found.hints, lang::all_of(joined({test}, filtered(unlisted, matters))),
          lang::all_of(joined({test}, filtered(passed, matters))));
    if (!given && hints.draws.size() == before) unlisted.push_back(negation(test));
    passed.push_back(negation(test));
    rest = in_case(rest, {test, rest.span}, false);
  }
  return hints;
}

}  // namespace

bool has_cases(const Hints& hints) {
  return std::ranges::any_of(hints.draws, [](const lang::DrawHint& each) { return bool(each.when); });
}

std::optional<Hints> find_by_cases(const Problem& problem) {
  const std::optional<Hints> hints = by_tests(problem, false);
  return hints || !has_cases(hints_of(problem.coupling)) ? hints : by_tests(problem, true);
}

}  // namespace couplet::search
