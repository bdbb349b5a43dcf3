#include "couplet/lang/hints.hpp"

#include "couplet/lang/substitute.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::lang {

Terms terms_of(const Clauses& clauses) {
  return mapped(clauses, [](const Clause& clause) { return clause.term; });
}

Term Lambda::operator()(const Term& argument) const { return substitute(body, {{parameter, argument}}); }

Terms Strategy::terms() const {
  Terms found;
  if (map.body) found.push_back(map.body);
  if (inverse) found.push_back(inverse->body);
  if (condition) found.push_back(condition);
  for (const Row& row : rows) append(found, {row.value, row.weight});
  for (const Strategy& branch : branches) append(found, branch.terms());
  return found;
}

DrawHint hint_for(const Pair<const Program*>& programs, const Pair<Terms>& variables, Strategy strategy,
                  const Span& span) {
  DrawHint hint = {{}, variables, std::move(strategy), span};
  for (const Side side : both_sides) {
    hint.draws[side] = filtered(statements_of(programs[side]->body, Statement::Kind::Sample),
                                [&](const StatementPtr& draw) { return contains(variables[side], draw->target); });
  }
  return hint;
}

const LoopHint* Hints::find(const LoopPair& pair) const {
  const auto found = std::ranges::find(loops, pair, &LoopHint::loops);
  return found == loops.end() ? nullptr : &*found;
}

LoopHint& Hints::at(const LoopPair& pair, const Span& span) {
  const auto found = std::ranges::find(loops, pair, &LoopHint::loops);
  return found != loops.end() ? *found
                              : loops.emplace_back(LoopHint{.loops = pair, .span = span, .inferred = true});
}

Terms Hints::terms() const {
  Terms found;
  for (const SplitHint& split : splits) found.push_back(split.condition);
  for (const DrawHint& draw : draws) append(found, draw.strategy.terms());
  for (const LoopHint& loop : loops) {
    append(found, terms_of(loop.invariants));
    if (loop.variant) found.push_back(loop.variant->term);
    for (const PotentialHint& each : loop.potentials)
      append(found, filtered<Term>({each.value.term, each.rate, each.bound.term},
                                   [](const Term& part) { return bool(part); }));
  }
  return found;
}

}  // namespace couplet::lang
