// The loops of the two programs: split, unrolled, nested, paced or replaced by draws, and then paired.
#include <fmt/core.h>

#include "couplet/derive/potentials.hpp"
#include "couplet/surface/print.hpp"

#include "aligner.hpp"

namespace couplet::derive {

namespace rule = kernel::rule;

const lang::SplitHint* Aligner::split_of(const std::string& label, Side side, const lang::SplitHint* after) const {
  const auto found = std::ranges::find_if(hints_.splits, [&](const lang::SplitHint& each) {
    return each.side == side && each.loop == label && (after == nullptr || &each > after);
  });
  return found == hints_.splits.end() ? nullptr : &*found;
}

Terms Aligner::foreign_parts(const Term& term, Side side) const {
  Terms parts = filtered(free_variables(term), [&](const Term& read) { return read.side() != side; });
  const auto inputs = mapped(programs_[side]->inputs, std::mem_fn(&Term::name));
  lang::for_each_subterm({term}, false, [&](const Term& part) {
    if (!part.is(Op::Variable) && part.args().empty() && contains(inputs, to_string(part))) parts.push_back(part);
  });
  return parts;
}

void Aligner::split_loops(Block& block, Side side, Alignment& product) {
  for (std::size_t at = 0; at < block.size();) {
    const auto earlier = made_by_.find(block[at]);
    const lang::SplitHint* hint =
        block[at]->is<form::While>()
            ? split_of(block[at]->label, side, earlier == made_by_.end() ? nullptr : earlier->second)
            : nullptr;
    if (hint == nullptr) {
      ++at;
      continue;
    }
    Term condition = hint->condition;
    for (const Term& read : foreign_parts(condition, side)) {
      const std::string stem =
          read.is(Op::Variable) ? fmt::format("{}_{}", read.name(), number_of(read.side())) : to_string(read);
      const Term ghost = taken_.emplace_back(lang::fresh_variable(stem, read.type(), taken_));
      product.preparation.push_back({rule::Remember{ghost, read}, hint->span});
      condition = substitute(condition, {{read, ghost}});
    }
    condition = move_side(condition, side, Side::Own);
    product.preparation.push_back({rule::Split{side, at, condition}, hint->span});
    Block halves = split_loop(*block[at], condition);
    for (const std::size_t half : {0, 1}) {
      lang::Statement labelled = *halves[half];
      labelled.label = half == 0 ? hint->first : hint->second;
      made_by_[halves[half] = std::make_shared<lang::Statement>(labelled)] = hint;
    }
    block = joined(joined(slice(block, 0, at), halves), without_first(block, at + 1));
  }
}

void Aligner::add_labels(const std::string& label, Side side, const lang::SplitHint* after, std::size_t position,
                         Sites& sites) const {
  const lang::SplitHint* hint = split_of(label, side, after);
  if (hint == nullptr) return sites.loops.push_back({label, position});
  for (const std::string* half : {&hint->first, &hint->second}) add_labels(*half, side, hint, position, sites);
}

void Aligner::link_loops(Pair<Sites>& sites, std::vector<Link>& links) const {
  using Site = std::pair<std::string, std::size_t>;
  const auto join = [&](const LoopPair& pair, const Span& demanded) {
    const auto left = std::ranges::find(sites.left.loops, pair.left, &Site::first);
    const auto right = std::ranges::find(sites.right.loops, pair.right, &Site::first);
    if (left == sites.left.loops.end() || right == sites.right.loops.end()) return;
    links.push_back({{{left->second}, {right->second}}, nullptr, demanded});
    sites.left.loops.erase(left);
    sites.right.loops.erase(right);
  };
  for (const lang::LoopHint& hint : hints_.loops) join(hint.loops, hint.span);
  for (const Side side : both_sides) {
    // A loop with hints for running in step is paired as those say. One with hints only for running alone is not
    // paired.
    std::erase_if(sites[side].loops, [&](const Site& site) {
      return std::ranges::any_of(hints_.loops,
                                 [&](const lang::LoopHint& hint) { return hint.loops[side] == site.first; });
    });
  }
  for (const Site& site : std::vector(sites.left.loops)) join({site.first, site.first}, {});
  while (!sites.left.loops.empty() && sites.left.loops.size() == sites.right.loops.size())
    join({sites.left.loops[0].first, sites.right.loops[0].first}, {});
}

std::size_t Aligner::unrollings_due(const lang::StatementPtr& loop, Side side) const {
  const auto hinted = std::ranges::count_if(
      hints_.unrolls, [&](const lang::UnrollHint& each) { return each.side == side && each.loop == loop->label; });
  return static_cast<std::size_t>(hinted) - (unrolled_.contains(loop) ? unrolled_.at(loop) : 0);
}

void Aligner::unroll_loops(Block& block, Side side, Alignment& product) {
  for (std::size_t at = 0; at < block.size(); ++at) {
    const lang::StatementPtr loop = block[at];
    if (!loop->is<form::While>() || unrollings_due(loop, side) == 0) continue;
    product.preparation.push_back({rule::Unroll{side, at}, loop->span});
    const Block parts = unroll_loop(*loop);
    unrolled_[parts[1]] = (unrolled_.contains(loop) ? unrolled_.at(loop) : 0) + 1;
    if (made_by_.contains(loop)) made_by_[parts[1]] = made_by_.at(loop);
    block = joined(joined(slice(block, 0, at), parts), without_first(block, at + 1));
  }
}

const lang::LawHint* Aligner::law_of(const lang::StatementPtr& statement, Side side) const {
  return statement->is<form::While>() && unrollings_due(statement, side) == 0
             ? hints_.law_of(side, statement->label)
             : nullptr;
}

void Aligner::check_law(const lang::LawHint& law, const lang::StatementPtr& loop) const {
  if (!reads_only(lang::tuple(lang::expressions_in({loop})), programs_[law.side]->variables))
    throw InputError(law.span, "hint", "a loop that is cut by the other program's values has no law of its own");
  const lang::Program rest = with_laws(programs_, hints_)[law.side];
  Terms read = on_side(joined(read_by(rest.body), {rest.result}), law.side);
  for (const Term& each : coupling_.final_terms()) read.push_back(coupling_.expand_results(each));
  for (const lang::DrawHint& each : hints_.draws) append(read, each.strategy.terms());
  for (const Term& written : written_by({loop})) {
    if (written == law.draw->target() || !contains(free_variables(read), on_side(written, law.side))) continue;
    throw InputError(
        law.span, "hint",
        fmt::format("one draw cannot stand for this loop, which also leaves `{}` to be read", written.name()));
  }
}

void Aligner::fill_law(Stage& stage, const lang::DrawHint* hint) {
  stage.kind = Stage::Kind::Law;
  Stage draws = {.code = stage.code, .inner = {}};
  for (const Side side : both_sides) {
    for (lang::StatementPtr& statement : draws.code[side]) {
      const lang::LawHint* law = law_of(statement, side);
      if (law == nullptr) continue;
      if (draws.code[side].size() > 1)
        throw InputError(law->span, "hint", "a loop that stands for a draw cannot be one of a group");
      check_law(*law, statement);
      for (const auto& loop : lang::statements_of<form::While>({statement}))
        used_loops_.push_back(lang::oriented(side, loop->label));
      stage.loops[side] = statement->label;
      statement = law->draw;
    }
  }
  fill_draw(draws, hint);
  stage.inner.push_back({{}, {draws}});
}

/// The flat loop's rounds until its counter has taken the hinted number of steps.
lang::StatementPtr Aligner::nested_part(Stage& stage, const lang::NestHint& hint) {
  const lang::Statement& flat = *stage.code[hint.side][0];
  const Terms counters = filtered(
      free_variables(joined({flat.guard()}, written_by(flat.body()))),
      [&](const Term& each) { return each.type().is(Kind::Int) && stride_of(each, flat.body()).value_or(0) != 0; });
  if (counters.empty())
    throw InputError(hint.span, "hint", fmt::format("`nest` needs `{}` to count its rounds", hint.loop),
                     {"each round must move an integer by a fixed step, as `i++` does"});
  const lang::Rational stride = stride_of(counters[0], flat.body()).value_or(0);
  const Term mark = taken_.emplace_back(lang::fresh_variable("until", lang::Type::integer(), taken_));
  const Term distance = lang::apply(Op::Multiply, {lang::integer(abs(stride)), hint.rounds});
  stage.nest = {.side = opposite(hint.side),
                .mark = mark,
                .marked = lang::simplify(
                    lang::apply(stride > 0 ? Op::Add : Op::Subtract, {on_side(counters[0], hint.side), distance})),
                .condition = lang::apply(stride > 0 ? Op::Less : Op::Greater, {counters[0], mark})};
  lang::Statement part = *split_loop(flat, stage.nest->condition)[0];
  part.label = hint.part;
  return std::make_shared<lang::Statement>(std::move(part));
}

void Aligner::fill_loop(Stage& stage, const lang::TermSet& defined) {
  stage.kind = Stage::Kind::Loop;
  Pair<Block> bodies;
  for (const Side side : both_sides) {
    if (stage.code[side].empty()) continue;
    stage.loops[side] = stage.code[side][0]->label;
    bodies[side] = stage.code[side][0]->body();
  }
  used_loops_.push_back(stage.loops);
  if (const auto nest = std::ranges::find(hints_.nests, stage.loops, &lang::NestHint::loops);
      nest != hints_.nests.end()) {
    bodies[nest->side] = {nested_part(stage, *nest)};
    used_loops_.push_back(lang::oriented(opposite(nest->side), nest->outer));
  }
  stage.inner.push_back(align(bodies, defined));
  const lang::LoopHint* hint = hints_.find(stage.loops);
  if (hint == nullptr || !hint->advances()) return;
  stage.pace = kernel::Pace();
  for (const Side side : both_sides) {
    const Term& when = hint->advance[side].term;
    stage.pace->when[side] = when ? when : lang::boolean(false);
    Pair<Block> alone;
    alone[side] = bodies[side];
    stage.inner.push_back(align(alone, defined));
    used_loops_.push_back(lang::oriented(side, stage.loops[side]));
  }
}

}  // namespace couplet::derive
