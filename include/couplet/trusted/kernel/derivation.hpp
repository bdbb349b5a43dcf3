// A derivation: a tree of pRHL rules, with every invariant, midpoint and coupling written out.
// Whoever builds one is not trusted. The kernel works out each rule's premises for itself.
#pragma once

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::kernel {

using lang::Pair;
using lang::Side;
using lang::Term;
using lang::Terms;

/// Why a formula stands in a derivation. It only chooses the words of an error message.
enum class Role { Invariant, Routine };

struct Formula {
  Term term;
  Span span = {};
  Role role = Role::Routine;
};

using Formulas = std::vector<Formula>;

Terms terms_of(const Formulas& formulas);

/// What a loop offers for one of the claim's measures: a real whose mean does not grow in a round.
struct Potential {
  Term value = {};
  Span span = {};
  /// If set, at least the value after a round. It reads the state before the round, and the round's samples.
  Term bound = {};
  Span bound_span = {};
  /// Only the kernel sets this: the bound reads the state after the round.
  bool is_bound_after = false;
};

/// One for each measure.
using Potentials = std::vector<Potential>;

/// Where a stretch of code without loops stops: at the head of a loop, or at the end of the code.
struct Stop {
  /// The loop's invariant, or the postcondition.
  Formulas known;
  Potential potential;
};

/// How a draw helps a variant to fall. If it is not `needed`, every sample must do.
struct GoodSamples {
  bool needed = false;
  /// One of these samples will do; with none listed, some sample will.
  Terms samples = {};
};

/// Why a loop ends with probability 1. The ceiling and the floor read only ghosts and constants.
struct Progress {
  Term variant = {};
  Term ceiling = {};
  /// The least chance of a lucky sample.
  Term floor = {};
  /// For the draws of the loop's body, in the order of the code.
  std::vector<GoodSamples> lucky = {};
  Span span = {};
};

/// Which of two loops moves in a round: the left alone where its condition holds, else the right alone where its
/// condition does, else both.
struct Pace {
  Pair<Term> when = {};

  [[nodiscard]] Term alone(Side side) const;
  [[nodiscard]] Term together() const;
};

/// The two ghosts that the proof of a ratio writes: the cost so far, and whether it is finite.
struct Tally {
  Term cost = {};
  Term finite = {};
};

/// One type for each rule, with what it takes. The manual draws each, with its side conditions.
namespace rule {

struct Shape {
  const char* name;
  std::size_t premises;
};

/// No code is left.
struct Skip {
  static constexpr Shape shape = {"skip", 0};
};

/// Trailing deterministic statements.
struct Assign {
  static constexpr Shape shape = {"assign", 1};
  Pair<std::size_t> counts = {};
};

struct Sequence {
  static constexpr Shape shape = {"sequence", 2};
  /// The lengths of the first part.
  Pair<std::size_t> counts = {};
  Formulas midpoint = {};
};

struct Conseq {
  static constexpr Shape shape = {"conseq", 1};
  Formulas weaker_pre = {};
};

struct Case {
  static constexpr Shape shape = {"case", 2};
  Term condition = {};
};

/// The precondition cannot hold.
struct Absurd {
  static constexpr Shape shape = {"absurd", 0};
};

struct Remember {
  static constexpr Shape shape = {"remember", 1};
  Term ghost = {};
  Term value = {};
};

/// Leading conditionals with equal guards.
struct If {
  static constexpr Shape shape = {"if", 2};
};

struct IfOneSide {
  static constexpr Shape shape = {"if-one-side", 2};
  Side side = Side::Left;
};

/// Trailing loops, in step.
struct While {
  static constexpr Shape shape = {"while", 2};
  Formulas invariant = {};
  Potentials potentials = {};
};

/// A trailing loop on the left, in a claim that says nothing of the runs that never end.
struct WhilePartial {
  static constexpr Shape shape = {"while-partial", 2};
  Formulas invariant = {};
  Potentials potentials = {};
};

/// A leading loop, alone.
struct WhileOneSide {
  static constexpr Shape shape = {"while-one-side", 2};
  Side side = Side::Left;
  Formulas invariant = {};
  Term variant = {};
  /// A bound on the variant, in the body.
  Term ghost = {};
  Potentials potentials = {};
};

/// A leading loop, alone, that ends with probability 1.
struct WhileAlmostSurely {
  static constexpr Shape shape = {"while-almost-surely", 2};
  Side side = Side::Left;
  Formulas invariant = {};
  Progress progress = {};
  Potentials potentials = {};
};

/// A leading loop, alone, with a variant whose mean does not grow.
struct WhileUnbounded {
  static constexpr Shape shape = {"while-unbounded", 2};
  Side side = Side::Left;
  Formulas invariant = {};
  /// Its ceiling is a new ghost, which stands for each level. The floor and the lucky samples may read that.
  Progress progress = {};
  Potentials potentials = {};
};

/// A leading loop, alone, whose number of rounds has a mean.
struct WhileByRounds {
  static constexpr Shape shape = {"while-by-rounds", 2};
  Side side = Side::Left;
  Formulas invariant = {};
  Term rounds = {};
  /// For each loop in its body, in the order of the code: what holds there, and a potential for `rounds + 1`.
  std::vector<Stop> inner = {};
  Potentials potentials = {};
};

/// A leading loop that makes no round.
struct WhileSkipped {
  static constexpr Shape shape = {"while-skipped", 1};
  Side side = Side::Left;
};

/// All that is left on one side is a loop, and it stands for a draw.
struct WhileAsDraw {
  static constexpr Shape shape = {"while-as-draw", 2};
  Side side = Side::Left;
  /// These two name the variables of that side as its own code does.
  Term variable = {};
  lang::Distribution law = {};
  /// What the law needs of that side.
  Formulas given = {};
  /// Stands for each value, in the potentials that prove the law.
  Term outcome = {};
};

/// Leading loops at different speeds, with one variant that falls in every round.
struct Advance {
  static constexpr Shape shape = {"advance", 4};
  Formulas invariant = {};
  Pace pace = {};
  Term variant = {};
  Term ghost = {};
  Potentials potentials = {};
};

/// Leading loops at different speeds. From where one moves alone, it would end with probability 1 by itself.
struct AdvanceAlmostSurely {
  static constexpr Shape shape = {"advance-almost-surely", 6};
  Formulas invariant = {};
  Pace pace = {};
  /// What each loop keeps when it runs by itself.
  Pair<Formulas> own_invariant = {};
  Pair<Progress> progress = {};
  Potentials potentials = {};
};

/// Leading loops, where each round on `side` stands for the other loop's rounds until `condition` fails.
struct Nest {
  static constexpr Shape shape = {"nest", 2};
  Side side = Side::Left;
  Formulas invariant = {};
  Term variant = {};
  Term ghost = {};
  /// A second ghost, which names a value at the start of each round.
  Term mark = {};
  Term marked = {};
  /// It names the variables of the other side as its own code does.
  Term condition = {};
  Potentials potentials = {};
};

/// Trailing draws, related by a bijection.
struct Sample {
  static constexpr Shape shape = {"sample", 1};
  Pair<std::size_t> counts = {};
  lang::Lambda map = {};
  lang::Lambda inverse = {};
};

struct SampleOneSide {
  static constexpr Shape shape = {"sample-one-side", 1};
  Side side = Side::Left;
};

/// All that is left is draws, with this joint table.
struct SampleJoint {
  static constexpr Shape shape = {"sample-joint", 0};
  std::vector<lang::Row> rows = {};
};

/// All that is left is one draw a side, and the other sample is a function of the one on `side`.
struct SampleMap {
  static constexpr Shape shape = {"sample-map", 0};
  Side side = Side::Left;
  lang::Lambda map = {};
};

/// All that is left is one range a side, and the samples are at the same quantile.
struct SampleMonotone {
  static constexpr Shape shape = {"sample-monotone", 0};
};

/// All that is left is one draw a side, and the samples are equal as often as they can be.
struct SampleMaximal {
  static constexpr Shape shape = {"sample-maximal", 0};
};

/// Trailing calls, of programs that an earlier coupling relates.
struct Call {
  static constexpr Shape shape = {"call", 1};
  const lang::Coupling* by = nullptr;
};

/// All that is left is a group of draws a side, related by a one-to-one map at the ratio of their masses.
struct SampleAtCost {
  static constexpr Shape shape = {"sample-at-cost", 0};
  lang::Lambda map = {};
};

/// All that is left is one call a side, of programs whose ratio an earlier coupling bounds.
struct CallAtCost {
  static constexpr Shape shape = {"call-at-cost", 0};
  const lang::Coupling* by = nullptr;
};

/// All that is left is one loop a side, and the left guard decides for both.
struct WhileLed {
  static constexpr Shape shape = {"while-led", 1};
  Formulas invariant = {};
  /// What holds when a round starts, once the guards are paid for.
  Formulas entered = {};
};

struct Swap {
  static constexpr Shape shape = {"swap", 1};
  Side side = Side::Left;
  std::size_t from = 0;
  std::size_t to = 0;
};

struct Split {
  static constexpr Shape shape = {"split", 1};
  Side side = Side::Left;
  std::size_t position = 0;
  /// It names the variables of that side as its own code does.
  Term condition = {};
};

struct Unroll {
  static constexpr Shape shape = {"unroll", 1};
  Side side = Side::Left;
  std::size_t position = 0;
};

}  // namespace rule

using AnyRule =
    std::variant<rule::Skip, rule::Assign, rule::Sequence, rule::Conseq, rule::Case, rule::Absurd, rule::Remember,
                 rule::If, rule::IfOneSide, rule::While, rule::WhilePartial, rule::WhileOneSide, rule::Sample,
                 rule::SampleOneSide, rule::SampleJoint, rule::Swap, rule::Split, rule::Unroll,
                 rule::WhileAlmostSurely, rule::WhileSkipped, rule::WhileAsDraw, rule::Advance,
                 rule::AdvanceAlmostSurely, rule::Nest, rule::SampleMap, rule::SampleMonotone, rule::Call,
                 rule::WhileUnbounded, rule::WhileByRounds, rule::SampleMaximal, rule::SampleAtCost,
                 rule::CallAtCost, rule::WhileLed>;

/// A type of its own, so that the code that copies and destroys each kind of rule is compiled once.
struct Rule : AnyRule {
  using AnyRule::AnyRule;
  Rule();
  Rule(const Rule& other);
  Rule(Rule&& other) noexcept;
  Rule& operator=(const Rule& other);
  Rule& operator=(Rule&& other) noexcept;
  ~Rule();
};

struct Step {
  Rule rule = {};
  /// The hint or statement that the step is about.
  Span span = {};
  /// Its place in a certificate, for those who print it.
  std::optional<std::size_t> number = {};

  /// Null if the step is by another rule.
  template <class Wanted>
  [[nodiscard]] const Wanted* as() const {
    return std::get_if<Wanted>(&rule);
  }
  template <class Wanted>
  [[nodiscard]] bool is() const {
    return as<Wanted>() != nullptr;
  }

  [[nodiscard]] rule::Shape shape() const;
  /// Null unless the step is about a loop.
  [[nodiscard]] const Formulas* invariant() const;
  [[nodiscard]] const Potentials* potentials() const;
  [[nodiscard]] Potentials* potentials() { return const_cast<Potentials*>(std::as_const(*this).potentials()); }
};

struct Derivation {
  Step step;
  std::vector<Derivation> premises = {};
};

}  // namespace couplet::kernel
