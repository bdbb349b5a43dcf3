// Which draws and loops of the two programs belong together.
#include <map>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "couplet/support/limits.hpp"

#include "schedule.hpp"

namespace couplet::derive {
namespace {

using Indices = std::vector<std::size_t>;

/// Where each draw and loop of a block stands: the position of the statement that is it, or is an `if` around it.
struct Sites {
  struct Draw {
    lang::StatementPtr statement;
    std::size_t position;
  };
  /// The draws into each variable that have no partner yet.
  std::unordered_map<Term, std::vector<Draw>> draws;
  Terms drawn;
  std::vector<std::pair<std::string, std::size_t>> loops;
  /// Deterministic conditionals with too many paths to take whole.
  Indices tangles;
};

class Aligner {
 public:
  Aligner(const Problem& problem, const Hints& hints)
      : programs_(problem.coupling.programs),
        hints_(hints),
        taken_(reserved_names(problem)),
        span_(problem.coupling.span) {
    for (const lang::DrawHint& hint : hints.draws) {
      for (const Side side : both_sides) hinted_.insert(hint.variables[side].begin(), hint.variables[side].end());
    }
  }

  Product align(Pair<Block> code, lang::TermSet defined) {
    if (++blocks_ > 10 * limits::proof_cases)
      throw InputError(span_, "limit", "aligning the branches of these programs takes too many cases");
    Product product;
    for (const Side side : both_sides) split_loops(code[side], side, product);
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

  void check_hints_used() const {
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

 private:
  [[nodiscard]] const lang::SplitHint* split_of(const std::string& label, Side side,
                                                const lang::SplitHint* after = nullptr) const {
    const auto found = std::ranges::find_if(hints_.splits, [&](const lang::SplitHint& each) {
      return each.side == side && each.loop == label && (after == nullptr || &each > after);
    });
    return found == hints_.splits.end() ? nullptr : &*found;
  }

  /// What the code of one side cannot name: the other side's variables, and constants that its own inputs hide.
  [[nodiscard]] Terms foreign_parts(const Term& term, Side side) const {
    Terms parts = filtered(free_variables(term), [&](const Term& read) { return read.side() != side; });
    const auto inputs = mapped(programs_[side]->inputs, std::mem_fn(&Term::name));
    lang::for_each_subterm({term}, false, [&](const Term& part) {
      if (!part.is(Op::Variable) && part.args().empty() && contains(inputs, to_string(part))) parts.push_back(part);
    });
    return parts;
  }

  /// The halves of a split loop keep a note of it, since a half may take the label of the whole.
  void split_loops(Block& block, Side side, Product& product) {
    for (std::size_t at = 0; at < block.size();) {
      const auto earlier = made_by_.find(block[at]);
      const lang::SplitHint* hint =
          block[at]->is(Form::While)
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

  void add_labels(const std::string& label, Side side, const lang::SplitHint* after, std::size_t position,
                  Sites& sites) const {
    const lang::SplitHint* hint = split_of(label, side, after);
    if (hint == nullptr) return sites.loops.push_back({label, position});
    for (const std::string* half : {&hint->first, &hint->second}) add_labels(*half, side, hint, position, sites);
  }

  void find_sites(const lang::StatementPtr& statement, Side side, std::size_t position, Sites& sites) const {
    if (statement->is(Form::Sample)) {
      if (!sites.draws.contains(statement->target)) sites.drawn.push_back(statement->target);
      sites.draws[statement->target].push_back({statement, position});
    } else if (statement->is(Form::While)) {
      const auto earlier = made_by_.find(statement);
      add_labels(statement->label, side, earlier == made_by_.end() ? nullptr : earlier->second, position, sites);
    } else {
      for (const auto& inner : joined(statement->body, statement->otherwise))
        find_sites(inner, side, position, sites);
    }
  }

  /// Where the draws into `variable` stand that a hint names, or with no hint all that have no partner yet.
  static Indices places_of(Sites& sites, const Term& variable, const lang::DrawHint* hint, Side side) {
    Indices places;
    for (const Sites::Draw& draw : sites.draws[variable]) {
      if (hint == nullptr || contains(hint->draws[side], draw.statement)) add_unique(places, draw.position);
    }
    return places;
  }

  /// Pairs the first draws of the variables, then the second ones, and so on. Draws that are sure to meet leave
  /// `sites`. One whose partner lies in a branch stays, since it may need another where that branch is not taken.
  static void link_draws(const Pair<Block>& code, Pair<Sites>& sites, const Pair<Terms>& variables,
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
          branches = branches || code[side][each[round]]->is(Form::If);
        }
      }
      // Which draws meet then depends on the branches taken, and is settled inside them.
      if (branches && rest.members.left.size() != rest.members.right.size()) return links.push_back(rest);
      links.push_back(next);
      if (!branches) remove_draws(code, next, sites);
    }
  }

  static void remove_draws(const Pair<Block>& code, const Link& link, Pair<Sites>& sites) {
    for (const Side side : both_sides) {
      for (const std::size_t position : link.members[side]) {
        std::erase_if(sites[side].draws[code[side][position]->target],
                      [&](const Sites::Draw& draw) { return draw.position == position; });
      }
    }
  }

  void link_loops(Pair<Sites>& sites, std::vector<Link>& links) const {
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

  [[nodiscard]] std::vector<Link> link(const Pair<Block>& code) const {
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
    for (std::size_t i = 0; i < std::min(sites.left.tangles.size(), sites.right.tangles.size()); ++i) {
      links.push_back({{{sites.left.tangles[i]}, {sites.right.tangles[i]}}});
    }
    return links;
  }

  static void reorder(const std::vector<Unit>& units, Side side, Product& product) {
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

  void fill_draw(Stage& stage, const lang::DrawHint* hint) {
    stage.kind = Stage::Kind::Draw;
    stage.strategy = hint != nullptr ? hint->strategy : Strategy{.span = stage.code[stage.first_side()][0]->span};
    stage.tentative = hint == nullptr && !stage.alone() && hinted_.contains(stage.code.left[0]->target);
    used_draws_.insert(hint);
    for (const Side side : both_sides) {
      for (const auto& draw : stage.code[side]) {
        const auto reads_it = [&](const lang::StatementPtr& other) {
          return other != draw && contains(read_by({other}), draw->target);
        };
        if (std::ranges::none_of(stage.code[side], reads_it)) continue;
        throw InputError(hint->span, "hint",
                         fmt::format("the draws of a group must be independent, but another one reads `{}`",
                                     draw->target.name()));
      }
    }
  }

  void fill(Stage& stage, const Unit& unit, const lang::TermSet& defined) {
    const Block all = joined(stage.code.left, stage.code.right);
    if (all.size() == 1 && is_simple(all[0])) return;
    for (const Side side : both_sides) {
      if (!stage.code[side].empty() && stage.code[side][0]->is(Form::If)) stage.opened.push_back(side);
    }
    if (!stage.opened.empty()) {
      stage.kind = Stage::Kind::Branch;
      for (std::size_t outcome = 0; outcome < (std::size_t{1} << stage.opened.size()); ++outcome) {
        Pair<Block> code = stage.code;
        for (const Side side : stage.opened) {
          const bool taken = ((side == stage.opened.back() ? outcome : outcome >> 1U) & 1U) == 0;
          code[side] = joined(taken ? code[side][0]->body : code[side][0]->otherwise, without_first(code[side], 1));
        }
        stage.inner.push_back(align(code, defined));
      }
    } else if (all[0]->is(Form::While)) {
      stage.kind = Stage::Kind::Loop;
      Pair<Block> bodies;
      for (const Side side : both_sides) {
        if (stage.code[side].empty()) continue;
        stage.loops[side] = stage.code[side][0]->label;
        bodies[side] = stage.code[side][0]->body;
      }
      used_loops_.push_back(stage.loops);
      stage.inner.push_back(align(bodies, defined));
    } else {
      fill_draw(stage, unit.draw);
    }
  }

  Pair<const lang::Program*> programs_;
  const Hints& hints_;
  /// The variables that some hint names, on either side.
  lang::TermSet hinted_;
  Terms taken_;
  Span span_;
  std::size_t blocks_ = 0;
  std::map<lang::StatementPtr, const lang::SplitHint*> made_by_;
  std::set<const lang::DrawHint*> used_draws_;
  std::vector<LoopPair> used_loops_;
};

}  // namespace

Product align(const Problem& problem, const Hints& hints) {
  const auto& programs = problem.coupling.programs;
  const Terms inputs =
      joined(on_side(programs.left->inputs, Side::Left), on_side(programs.right->inputs, Side::Right));
  Aligner aligner(problem, hints);
  Product product = aligner.align({programs.left->body, programs.right->body}, {inputs.begin(), inputs.end()});
  aligner.check_hints_used();
  return product;
}

}  // namespace couplet::derive
