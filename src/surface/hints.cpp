#include "couplet/surface/hints.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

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

/// Adds the draws into `variable`, each with the samples drawn after it in its block.
void find_draws(const Block& block, const Term& variable, const Block& among,
                std::vector<std::pair<const Statement*, Terms>>& found) {
  Terms later;
  for (auto each = block.rbegin(); each != block.rend(); ++each) {
    const Statement& statement = **each;
    find_draws(statement.body(), variable, among, found);
    find_draws(statement.otherwise(), variable, among, found);
    if (statement.target() == variable && (statement.is<form::Sample>() || contains(among, *each)))
      found.emplace_back(&statement, later);
    if (statement.is<form::Sample>()) later.push_back(statement.target());
  }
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
  for (Term* term : joined(all, {&advance.left.term, &advance.right.term, &rounds.term})) {
    if (*term) change(*term);
  }
}

Term any_level() {
  static const Term level = unique_variable("k", Type::integer());
  return level;
}

const VariantHint* Hints::fading() const {
  for (const LoopHint& each : loops) {
    if (each.variant && each.variant->range == VariantHint::Range::Fading) return &*each.variant;
  }
  return nullptr;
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
  for (const CarriedHint& each : carried) append(found, {each.law.proper(), each.law.mass(tuple(each.state))});
  for (const ReverseHint& each : reverses) {
    if (each.value) found.push_back(each.value);
    if (each.law) append(found, each.law->args);
  }
  if (event) found.push_back(event->event.body);
  if (stopping) found.push_back(stopping->limit.term);
  for (const LawHint& each : laws) append(found, on_side(each.draw->distribution().args, each.side));
  return found;
}

Pair<Program> with_laws(const Pair<const Program*>& programs, const Hints& hints) {
  Pair<Program> seen = {*programs.left, *programs.right};
  for (const Side side : both_sides) seen[side].body = with_laws(seen[side].body, side, hints);
  return seen;
}

const Hints& hints_of(const Coupling& coupling) {
  static const Hints none;
  return coupling.hints ? *coupling.hints : none;
}

const Coupling* stated_by(const Spec& spec, const Coupling& theorem) {
  for (const auto& each : spec.couplings) {
    const std::optional<MixingHint>& mixing = hints_of(*each).mixing;
    if (mixing && !mixing->stated.empty() && (mixing->near == theorem.name || mixing->law == theorem.name))
      return each.get();
    if (const auto& ratio = hints_of(*each).ratio; ratio && ratio->rare && ratio->rare->name == theorem.name)
      return each.get();
  }
  return nullptr;
}

Terms readable_at_draws(const Program& program, const Terms& group, const Block& among) {
  Terms readable;
  for (const Term& variable : group) {
    std::vector<std::pair<const Statement*, Terms>> draws;
    find_draws(program.body, variable, among, draws);
    std::erase_if(draws, [&](const auto& each) {
      return !among.empty() && !contains(mapped(among, std::mem_fn(&StatementPtr::get)), each.first);
    });
    Terms everywhere = program.variables;
    for (const auto& [draw, later] : draws) {
      const Terms here = joined(assigned_before(program, draw), later);
      const TermSet known(here.begin(), here.end());
      everywhere = filtered(everywhere, [&](const Term& each) { return known.contains(each); });
    }
    // The group's own samples are readable only as old values.
    const Terms old = assigned_before(program, draws.at(draws.size() - 1).first);
    append(readable,
           filtered(everywhere, [&](const Term& each) { return !contains(group, each) || contains(old, each); }));
  }
  return free_variables(readable);
}

}  // namespace couplet::lang
