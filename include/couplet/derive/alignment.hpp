// The two programs, aligned into one sequence of stages.
#pragma once

#include "couplet/derive/follow.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::derive {

namespace rule = kernel::rule;
using lang::Block;
using lang::both_sides;
using lang::Hints;
using lang::Kind;
using lang::LoopPair;
using lang::Op;
using lang::Pair;
using lang::read_by;
using lang::Side;
using lang::Strategy;
using lang::Term;
using lang::Terms;
using lang::written_by;
namespace form = lang::form;

struct Alignment;

struct Stage {
  /// In a `Law`, a loop stands for a draw.
  enum class Kind { Code, Draw, Loop, Branch, Law, Call };
  Kind kind = Kind::Code;
  /// A side takes no part if its code is empty.
  Pair<Block> code = {};
  /// For a draw on both sides.
  Strategy strategy = {};
  /// Whether those draws go by the default, although a hint pairs their variable elsewhere. They are then coupled
  /// by `identity` if they have one distribution, and else taken alone.
  bool tentative = false;
  LoopPair loops = {};
  /// For a branch: the sides whose leading `if` it opens.
  std::vector<Side> opened = {};
  /// For a branch, one for each outcome of the guards: true before false, the left one first. For a law, the draws.
  /// For loops, a round; and if they have a pace, then a round of the left alone and one of the right alone.
  std::vector<Alignment> inner;
  std::optional<kernel::Pace> pace = {};
  /// For nested loops, the step without its invariant, variant and ghost.
  std::optional<kernel::rule::Nest> nest = {};

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] bool alone() const { return code.left.empty() || code.right.empty(); }
  [[nodiscard]] Side first_side() const { return code.left.empty() ? Side::Right : Side::Left; }
  [[nodiscard]] Term guard(Side side) const { return on_side(code[side].front()->guard(), side); }
  [[nodiscard]] Terms targets(Side side) const { return on_side(written_by(code[side]), side); }
  [[nodiscard]] Terms targets() const { return joined(targets(Side::Left), targets(Side::Right)); }
  [[nodiscard]] Pair<lang::Distributions> distributions() const;
  /// For a pair of calls.
  [[nodiscard]] Pair<const lang::Program*> callees() const {
    return {code.left[0]->call().callee, code.right[0]->call().callee};
  }
  [[nodiscard]] Term precondition_of(const lang::Coupling& coupling) const;
};

struct Alignment {
  /// The `Remember`, `Split` and `Swap` steps that bring the code into the order of the stages.
  std::vector<kernel::Step> preparation;
  std::vector<Stage> stages;
};

/// Throws InputError for a cycle among the hints, or a hint whose two parts never meet.
Alignment align(const Problem& problem, const Hints& hints);

void for_each_stage(const Alignment& product, const std::function<void(const Stage&)>& visit);

/// The number of ways through deterministic code, or some large number.
std::size_t count_paths(const Block& block);
/// Conditionals in a row add cases one by one. The limit is for those that multiply.
std::size_t most_cases(const lang::Coupling& coupling);
/// Past this many paths the provers behind EasyCrypt slow down sharply.
constexpr std::size_t most_paths = 16;

}  // namespace couplet::derive
