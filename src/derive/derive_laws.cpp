// The steps for a loop that stands for a draw.
#include <fmt/core.h>

#include "couplet/derive/potentials.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

/// The hints for a loop and those inside it, as a claim about that loop alone has them.
Hints hints_within(const Hints& hints, const lang::StatementPtr& loop, Side side, const kernel::LoopClaim& law) {
  const Terms readable = joined(on_side(law.program.variables, Side::Left), law.claim.outcomes());
  Hints within;
  for (const auto& each : lang::statements_of<form::While>({loop})) {
    const lang::LoopHint* found = hints.find(lang::oriented(side, each->label));
    if (found == nullptr) continue;
    lang::LoopHint& hint = within.loops.emplace_back(*found);
    hint.loops = {each->label, ""};
    hint.for_each_term([&](Term& term) {
      const bool reads_other = mentions_side(term, opposite(side));
      term = move_side(term, side, Side::Left);
      if (reads_other || !reads_only(term, readable))
        throw InputError(hint.span, "hint", "the hints that prove a loop's law may read only what that loop does");
    });
  }
  // Most such loops may stop after any round.
  lang::LoopHint& outer = within.at({loop->label, ""}, loop->span);
  if (!outer.variant && !outer.rounds.term) outer.variant = {lang::integer(1), loop->span, true, lang::integer(1)};
  return within;
}

Derivation prove_law(const Session& session, const rule::WhileAsDraw& step, const lang::StatementPtr& loop) {
  const kernel::LoopClaim law(step, loop, "Loop");
  const Problem problem = {session.problem.spec, law.claim, session.problem.facts, session.problem.solver};
  const Hints hints = hints_within(session.hints, loop, step.side, law);
  Derivation derivation = build_derivation(problem, hints, align(problem, hints), session.midpoints).derivation;
  choose_potentials(problem, hints, derivation);
  return derivation;
}

}  // namespace

/// What is known of one side alone, also through the other.
Formulas Deriver::known_of(Side side) {
  const Terms variables = on_side(session_.problem.coupling.programs[side]->variables, side);
  Formulas own;
  for (const Formula& each : pre_) {
    const Term fact = move_side(each.term, opposite(side), side);
    const bool relates = mentions_side(each.term, side) && fact != each.term;
    if (!relates && reads_only(fact, variables) &&
        (fact == each.term || session_.problem.solver.proves(known(), fact)))
      add_parts(own, fact, each.span);
  }
  return own;
}

void Deriver::law(const Stage& stage) {
  cut();
  fork(stage, [&](const Fork& fork) {
    Terms overwritten;
    std::vector<Derivation> laws;
    for (const Side side : both_sides) {
      if (stage.loops[side].empty()) continue;
      const lang::LawHint& hint = *session_.hints.law_of(side, stage.loops[side]);
      const rule::WhileAsDraw step = {side, hint.draw->target(), hint.draw->distribution(), known_of(side),
                                      hint.outcome};
      laws.push_back({{step, hint.span}, {prove_law(session_, step, stage.code[side][0])}});
      append(overwritten, stage.targets(side));
      for (const auto& loop : statements_of<form::While>(stage.code[side]))
        add_unique(session_.result.loops, lang::oriented(side, loop->label));
    }
    const Terms drawn = stage.inner[0].stages[0].targets();
    const Formulas lasting = filtered(pre_, [&](const Formula& each) {
      return std::ranges::none_of(overwritten, [&](const Term& variable) {
        return !contains(drawn, variable) && mentions(each.term, variable);
      });
    });
    const Target exact = {fork.target.goals, fork.target.variables, fork.target.ends};
    Derivation derivation = Deriver(session_, lasting, stages_of(stage.inner[0]), exact).derive({});
    for (auto each = laws.rbegin(); each != laws.rend(); ++each) {
      each->premises.push_back(std::move(derivation));
      derivation = std::move(*each);
    }
    return derivation;
  });
}

}  // namespace couplet::derive
