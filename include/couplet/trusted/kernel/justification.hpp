// Why a theorem holds: one rule about the whole theorem, whose premises are derivations.
#pragma once

#include "couplet/trusted/kernel/deferral.hpp"
#include "couplet/trusted/kernel/paths.hpp"
#include "couplet/trusted/kernel/potentials.hpp"
#include "couplet/trusted/kernel/ratios.hpp"
#include "couplet/trusted/kernel/reversal.hpp"

namespace couplet::kernel {

struct Justification;

namespace rule {

/// The judgment that the theorem states is derived.
struct Direct {
  static constexpr Shape shape = {"direct", 1};
};

/// For two whole programs: the calls of these stay calls, where any other is replaced by its code.
struct KeepCalls {
  static constexpr Shape shape = {"keep-calls", 1};
  Pair<std::vector<const lang::Program*>> callees = {};
};

// The next three are for a claim, and let its potentials have any sign.

/// Its loops have plain variants, and its draws have finitely many values.
struct FewRounds {
  static constexpr Shape shape = {"few-rounds", 1};
};

/// What the other two share. The limit reads nothing that is written after the program's first assignments.
struct Limited {
  Term limit = {};
  /// Whether the conclusions that need no such rule go without it.
  bool only_where_needed = false;
};

/// Each potential, and what it measures, stays within the limit.
struct BoundedValues : Limited {
  static constexpr Shape shape = {"bounded-values", 1};
};

/// From stop to stop, the mean square of a potential's move is at most that of the limit. After the potentials of
/// its measures, each loop has one for the number of rounds to come.
struct BoundedMoves : Limited {
  static constexpr Shape shape = {"bounded-moves", 1};
  /// Whether it is shown of each move that it is within the limit.
  bool each_run = false;
};

/// For a claim with one loop, which may never end. Each lower bound is proved on the program's own code.
struct Fading {
  static constexpr Shape shape = {"fading", 1};
  /// These name some values at the start.
  Terms ghosts = {};
  Terms values = {};
  Formulas invariant = {};
  /// Its ceiling is a real, which bounds the variant times the potential.
  Progress progress = {};
  Potentials potentials = {};
};

/// Transitivity, as the coupling states it.
struct Via {
  static constexpr Shape shape = {"via", 0};
};

/// The distance to a law is at most that to each run of a program which has that law.
struct Mixing {
  static constexpr Shape shape = {"mixing", 0};
  const lang::Coupling* near = nullptr;
  const lang::Coupling* law = nullptr;
};

/// The distance to a distribution is at least the gap between its chance of an event and the program's.
struct Event {
  static constexpr Shape shape = {"event", 1};
  lang::Lambda event = {};
  /// For the first values of the inputs that the event reads and the code writes, in the order of the writes.
  Terms ghosts = {};
};

/// The theorem is proved, by any rule, of the program in which a table is deferred.
struct Defer : Deferral {
  static constexpr Shape shape = {"defer", 0};
  std::shared_ptr<const Justification> then = {};
};

}  // namespace rule

using TheoremRule =
    std::variant<rule::Direct, rule::KeepCalls, rule::Path, rule::Via, rule::FewRounds, rule::BoundedValues,
                 rule::BoundedMoves, rule::Fading, rule::Reversal, rule::ReversalThen, rule::Mixing, rule::Event,
                 rule::Ratio, rule::RatioOfLaws, rule::Defer>;

struct Justification {
  TheoremRule rule = {};
  Span span = {};
  std::vector<Derivation> premises = {};

  [[nodiscard]] rule::Shape shape() const {
    return std::visit([](const auto& each) { return each.shape; }, rule);
  }
  template <class Rule>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Rule>(rule);
  }
};

/// The theorem in the form in which a rule proves it.
lang::Coupling restated_by(const TheoremRule& rule, const lang::Coupling& coupling);

/// What `Fading` leaves to be shown of one lower bound.
struct Faded {
  /// The code before the loop, a round, and the code after it.
  std::array<std::shared_ptr<const Passage>, 3> passages;
  /// The loop, which stops where the potential is 0 too.
  lang::StatementPtr loop;
  /// That the variant is positive, within its bound, and likely to fall.
  SideConditions progress;
};

/// What `Mixing` leaves to be shown.
struct Mixed {
  /// The conclusions that it joins.
  const lang::Conclusion* near = nullptr;
  const lang::Conclusion* law = nullptr;
  /// A value for each input on the right of the coupling.
  lang::Bindings inputs = {};
  /// If the law draws an input: the variable that stands for each of its values, and their distribution.
  Term start = {};
  lang::Distribution start_law = {};
  SideConditions law_requires = {};
  SideConditions near_requires = {};
  SideConditions bound = {};
  /// Unless the two distributions are written alike: that the claim's is proper, and has the masses of the law's.
  SideConditions same_law = {};
};

/// A justification with its rules applied. It points into that.
struct Justified {
  const Justification* by = nullptr;
  /// Under `via`, the first holds the obligations on preconditions, and the second those on postconditions.
  std::vector<Proof> premises = {};
  /// Where calls are kept: the two programs with those in them.
  Pair<lang::Block> code = {};
  /// For a path: what its premises prove.
  std::shared_ptr<const PathClaims> path = {};
  /// The claim, if the rule restates it.
  std::shared_ptr<const lang::Coupling> restated = {};
  /// By the number of its measure.
  std::map<std::size_t, Faded> faded = {};
  std::shared_ptr<const Reversed> reversed = {};
  std::shared_ptr<const Mixed> mixed = {};
  /// What those two, an event or a ratio leave to be shown.
  SideConditions conditions = {};
  /// Where two laws are compared: what each premise proves.
  std::vector<std::shared_ptr<const lang::Coupling>> claims = {};
  /// Where a table is deferred: the theorem about the deferred program, and its proof.
  std::shared_ptr<const Deferred> deferred = {};
  std::shared_ptr<const Justified> then = {};

  /// What is left once every table is deferred.
  [[nodiscard]] const Justified& last() const { return then ? then->last() : *this; }
  [[nodiscard]] const lang::Coupling& last(const lang::Coupling& theorem) const {
    return then ? then->last(deferred->coupling) : theorem;
  }
};

/// Throws Misapplied.
Justified justify(const Justification& justification, const lang::Coupling& coupling);
/// The couplings that it rests on, each with the place of its use.
std::vector<std::pair<const lang::Coupling*, Span>> couplings_used(const Justification& justification,
                                                                   const lang::Coupling& coupling);
/// Those of the rules. The numbers and the conclusions need more.
void for_each_obligation(const Justified& justified, const Visitor& visit);
/// What the numeric conclusions, and the laws of loops, need beyond the rules. Throws Misapplied.
SideConditions numeric_conditions(const Justified& justified, const lang::Coupling& coupling);

}  // namespace couplet::kernel
