// Which draws and loops of the two programs belong together.
#include <map>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "couplet/surface/names.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "aligner.hpp"

namespace couplet::derive {

Aligner::Aligner(const Problem& problem, const Hints& hints)
    : problem_(problem),
      coupling_(problem.coupling),
      programs_(problem.coupling.programs),
      hints_(hints),
      taken_(names_in(problem.spec, problem.coupling)),
      span_(problem.coupling.span) {
  for (const lang::DrawHint& hint : hints.draws) {
    for (const Side side : both_sides) hinted_.insert(hint.variables[side].begin(), hint.variables[side].end());
  }
}

Alignment Aligner::align(Pair<Block> code, lang::TermSet defined) {
  if (++blocks_ > most_blocks_)
    throw InputError(span_, "limit", "aligning the branches of these programs takes too many cases");
  Alignment product;
  for (const Side side : both_sides) {
    split_loops(code[side], side, product);
    unroll_loops(code[side], side, product);
  }
  const std::vector<Unit> units = schedule(code, link(code), hints_, defined);
  for (const Side side : both_sides) reorder(units, side, product);
  for (const Unit& unit : units) {
    Stage stage;
    for (const Side side : both_sides)
      stage.code[side] = mapped(unit.members[side], [&](std::size_t position) { return code[side][position]; });
    fill(stage, unit, defined);
    for (const Term& target : stage.targets()) defined.insert(target);
    product.stages.push_back(std::move(stage));
  }
  return product;
}

void Aligner::check_hints_used() const {
  for (const lang::DrawHint& hint : hints_.draws) {
    if (used_draws_.contains(&hint)) continue;
    throw InputError(
        hint.span, "hint", "these draws never meet",
        {"coupled draws stand in loops that run in step, or outside all loops; a group stands in one block"});
  }
  for (const lang::LoopHint& hint : hints_.loops) {
    if (hint.inferred || contains(used_loops_, hint.loops)) continue;
    throw InputError(hint.span, "hint", fmt::format("no loops run as `{}` says", to_string(hint.loops)),
                     {"a loop has one partner, at the same depth of loops, or runs alone"});
  }
}

void Aligner::find_sites(const lang::StatementPtr& statement, Side side, std::size_t position, Sites& sites) const {
  const lang::LawHint* law = law_of(statement, side);
  const auto guesses_it = [&](const lang::DrawHint& each) { return contains(each.draws[side], statement); };
  if (const lang::StatementPtr& draw = law != nullptr ? law->draw : statement;
      draw->is<form::Sample>() || (hints_.ratio && std::ranges::any_of(hints_.draws, guesses_it))) {
    if (!sites.draws.contains(draw->target())) sites.drawn.push_back(draw->target());
    sites.draws[draw->target()].push_back({draw, position});
  } else if (statement->is<form::Call>()) {
    sites.calls.emplace_back(statement->call().callee, position);
  } else if (statement->is<form::While>()) {
    for (const auto& inner : unrollings_due(statement, side) > 0 ? statement->body() : Block())
      find_sites(inner, side, position, sites);
    const auto earlier = made_by_.find(statement);
    add_labels(statement->label, side, earlier == made_by_.end() ? nullptr : earlier->second, position, sites);
  } else {
    for (const auto& inner : joined(statement->body(), statement->otherwise()))
      find_sites(inner, side, position, sites);
  }
}

Indices Aligner::places_of(Sites& sites, const Term& variable, const lang::DrawHint* hint, Side side) {
  Indices places;
  for (const Sites::Draw& draw : sites.draws[variable]) {
    if (hint == nullptr || contains(hint->draws[side], draw.statement)) add_unique(places, draw.position);
  }
  return places;
}

void Aligner::link_draws(const Pair<Block>& code, Pair<Sites>& sites, const Pair<Terms>& variables,
                         const Link& model, std::vector<Link>& links) {
  Pair<std::vector<Indices>> places;
  for (const Side side : both_sides)
    places[side] =
        mapped(variables[side], [&](const Term& each) { return places_of(sites[side], each, model.draw, side); });
  for (std::size_t round = 0;; ++round) {
    Link next = model;
    Link rest = model;
    bool branches = false;
    for (const Side side : both_sides) {
      for (const Indices& each : places[side]) {
        if (each.size() <= round) return;
        add_unique(next.members[side], each[round]);
        append(rest.members[side], without_first(each, round));
        branches = branches || code[side][each[round]]->is<form::If>();
      }
    }
    // Which draws meet then depends on the branches taken, and is settled inside them.
    if (branches && rest.members.left.size() != rest.members.right.size()) return links.push_back(rest);
    links.push_back(next);
    if (!branches) remove_draws(code, next, sites);
  }
}

void Aligner::remove_draws(const Pair<Block>& code, const Link& link, Pair<Sites>& sites) {
  for (const Side side : both_sides) {
    for (const std::size_t position : link.members[side]) {
      for (const Term& target : written_by({code[side][position]}))
        std::erase_if(sites[side].draws[target],
                      [&](const Sites::Draw& draw) { return draw.position == position; });
    }
  }
}

/// Each call goes with the next that some coupling relates it to.
void Aligner::link_calls(const Pair<Sites>& sites, std::vector<Link>& links) const {
  auto open = sites.right.calls;
  for (const auto& left : sites.left.calls) {
    const auto right = std::ranges::find_if(open, [&](const auto& each) {
      return !problem_.couplings_of({left.first, each.first}).empty();
    });
    if (right == open.end()) continue;
    links.push_back({{{left.second}, {right->second}}});
    open.erase(right);
  }
}

std::vector<Link> Aligner::link(const Pair<Block>& code) const {
  Pair<Sites> sites;
  for (const Side side : both_sides) {
    for (std::size_t i = 0; i < code[side].size(); ++i) {
      find_sites(code[side][i], side, i, sites[side]);
      if (lang::is_deterministic({code[side][i]}) && !is_simple(code[side][i])) sites[side].tangles.push_back(i);
    }
  }
  std::vector<Link> links;
  for (const lang::DrawHint& hint : hints_.draws)
    link_draws(code, sites, hint.variables, {{}, &hint, hint.span}, links);
  // Of links that make a cycle, the first without a hint is given up.
  for (const bool tentative : {true, false}) {
    for (const Term& variable : sites.left.drawn) {
      if (hinted_.contains(variable) == tentative) link_draws(code, sites, {{variable}, {variable}}, {}, links);
    }
  }
  link_loops(sites, links);
  link_calls(sites, links);
  for (std::size_t i = 0; i < std::min(sites.left.tangles.size(), sites.right.tangles.size()); ++i) {
    links.push_back({{{sites.left.tangles[i]}, {sites.right.tangles[i]}}});
  }
  return links;
}

void Aligner::reorder(const std::vector<Unit>& units, Side side, Alignment& product) {
  Indices wanted;
  for (const Unit& unit : units) append(wanted, unit.members[side]);
  Indices current(wanted.size());
  std::iota(current.begin(), current.end(), 0);
  for (auto to = current.begin(); to != current.end(); ++to) {
    const auto position = static_cast<std::size_t>(to - current.begin());
    const auto from = std::find(to, current.end(), wanted[position]);
    if (from == to) continue;
    product.preparation.push_back({rule::Swap{side, static_cast<std::size_t>(from - current.begin()), position}});
    std::rotate(to, from, from + 1);
  }
}

void Aligner::fill_draw(Stage& stage, const lang::DrawHint* hint) {
  stage.kind = Stage::Kind::Draw;
  stage.strategy = hint != nullptr ? hint->strategy : Strategy{.span = stage.code[stage.first_side()][0]->span};
  stage.tentative = hint == nullptr && !stage.alone() && hinted_.contains(stage.code.left[0]->target());
  used_draws_.insert(hint);
  for (const Side side : both_sides) {
    for (const auto& draw : stage.code[side]) {
      const auto reads_it = [&](const lang::StatementPtr& other) {
        return other != draw && contains(read_by({other}), draw->target());
      };
      if (std::ranges::none_of(stage.code[side], reads_it)) continue;
      throw InputError(hint->span, "hint",
                       fmt::format("the draws of a group must be independent, but another one reads `{}`",
                                   draw->target().name()));
    }
  }
}

void Aligner::fill(Stage& stage, const Unit& unit, const lang::TermSet& defined) {
  const Block all = joined(stage.code.left, stage.code.right);
  if (all.size() == 1 && is_simple(all[0])) return;
  for (const Side side : both_sides) {
    if (!stage.code[side].empty() && stage.code[side][0]->is<form::If>()) stage.opened.push_back(side);
  }
  const auto has_law = [&](Side side) {
    return std::ranges::any_of(stage.code[side], [&](const auto& each) { return law_of(each, side) != nullptr; });
  };
  if (!stage.opened.empty()) {
    stage.kind = Stage::Kind::Branch;
    for (std::size_t outcome = 0; outcome < (std::size_t{1} << stage.opened.size()); ++outcome) {
      Pair<Block> code = stage.code;
      for (const Side side : stage.opened) {
        const bool taken = ((side == stage.opened.back() ? outcome : outcome >> 1U) & 1U) == 0;
        code[side] =
            joined(taken ? code[side][0]->body() : code[side][0]->otherwise(), without_first(code[side], 1));
      }
      stage.inner.push_back(align(code, defined));
    }
  } else if (std::ranges::any_of(both_sides, has_law)) {
    fill_law(stage, unit.draw);
  } else if (all[0]->is<form::Call>()) {
    if (all.size() != 2 || stage.alone())
      throw InputError(all[0]->span, "call", "no proved coupling stands for this call");
    stage.kind = Stage::Kind::Call;
  } else if (all[0]->is<form::While>()) {
    fill_loop(stage, defined);
  } else {
    fill_draw(stage, unit.draw);
  }
}

Alignment align(const Problem& problem, const Hints& hints) {
  const auto& programs = problem.coupling.programs;
  const Terms inputs =
      joined(on_side(programs.left->inputs, Side::Left), on_side(programs.right->inputs, Side::Right));
  Aligner aligner(problem, hints);
  Alignment product = aligner.align({programs.left->body, programs.right->body}, {inputs.begin(), inputs.end()});
  aligner.check_hints_used();
  return product;
}

}  // namespace couplet::derive
