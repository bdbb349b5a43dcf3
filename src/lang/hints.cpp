#include "couplet/lang/hints.hpp"

#include "couplet/lang/substitute.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::lang {
namespace {

Block with_laws(const Block& block, Side side, const Hints& hints) {
  return mapped(block, [&](const StatementPtr& statement) -> StatementPtr {
    if (!has_loop({statement})) return statement;
    if (const LawHint* law = statement->is<form::While>() ? hints.law_of(side, statement->label) : nullptr)
      return law->draw;
    Statement copy = *statement;
    for (Block& inner : copy.parts().blocks) inner = with_laws(inner, side, hints);
    return std::make_shared<Statement>(std::move(copy));
  });
}

}  // namespace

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
    hint.draws[side] = filtered(statements_of<form::Sample>(programs[side]->body), [&](const StatementPtr& draw) {
      return contains(variables[side], draw->target());
    });
  }
  return hint;
}

void LoopHint::for_each_term(const std::function<void(Term&)>& change) {
  std::vector<Term*> all;
  for (Clause& each : invariants) all.push_back(&each.term);
  if (variant) append(all, {&variant->term, &variant->ceiling, &variant->floor});
  for (PotentialHint& each : potentials) append(all, {&each.value.term, &each.rate, &each.bound.term});
  for (Term* term : joined(all, {&advance.left.term, &advance.right.term})) {
    if (*term) change(*term);
  }
}

const LoopHint* Hints::find(const LoopPair& pair) const {
  const auto found = std::ranges::find(loops, pair, &LoopHint::loops);
  return found == loops.end() ? nullptr : &*found;
}

const LawHint* Hints::law_of(Side side, const std::string& loop) const {
  const auto found =
      std::ranges::find_if(laws, [&](const LawHint& each) { return each.side == side && each.loop == loop; });
  return found == laws.end() ? nullptr : &*found;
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
  for (LoopHint loop : loops) loop.for_each_term([&](const Term& term) { found.push_back(term); });
  for (const NestHint& nest : nests) found.push_back(nest.rounds);
  for (const LawHint& each : laws) append(found, on_side(each.draw->distribution().args, each.side));
  return found;
}

StatementPtr draw_of(const Term& variable, const Distribution& law, const Span& span) {
  return shared({form::Sample{variable, law}, span});
}

Pair<Program> with_laws(const Pair<const Program*>& programs, const Hints& hints) {
  Pair<Program> seen = {*programs.left, *programs.right};
  for (const Side side : both_sides) seen[side].body = with_laws(seen[side].body, side, hints);
  return seen;
}

}  // namespace couplet::lang
