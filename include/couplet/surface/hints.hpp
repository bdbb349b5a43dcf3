// What the user says about how to prove a coupling. Nothing here is trusted.
#pragma once

#include "couplet/surface/steps.hpp"
#include "couplet/trusted/kernel/deferral.hpp"
#include "couplet/trusted/lang/clause.hpp"
#include "couplet/trusted/lang/program.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// How two samples are related: what follows `by`.
struct Strategy {
  /// `Inverse` gives the left sample as a function of the right one.
  enum class Kind { Identity, Mirror, Map, Monotone, Table, Independent, If, Inverse, Maximal };
  Kind kind = Kind::Identity;
  Span span = {};
  Lambda map = {};
  std::optional<Lambda> inverse = {};
  /// Each value is a pair of a left and a right sample.
  std::vector<Row> rows = {};
  Term condition = {};
  std::vector<Strategy> branches = {};

  [[nodiscard]] Terms terms() const;
};

/// A hint is about its draws only where they meet one another. It says nothing of them with other partners.
struct DrawHint {
  /// The statements that it names.
  Pair<Block> draws;
  /// What they draw into, in the order of the tuple that each side's group is taken as.
  Pair<Terms> variables;
  Strategy strategy;
  Span span = {};
  bool inferred = false;
  /// If set, the hint is for the case in which this is the first such condition to hold at the start.
  Term when = {};
};

/// A hint for every draw into these variables.
DrawHint hint_for(const Pair<const Program*>& programs, const Pair<Terms>& variables, Strategy strategy,
                  const Span& span);

/// The labels of two loops that run together. One label is empty for a loop that runs alone.
using LoopPair = Pair<std::string>;

inline LoopPair oriented(Side side, const std::string& own, const std::string& other = {}) {
  return side == Side::Left ? LoopPair{own, other} : LoopPair{other, own};
}

/// `potential value`, or with a rate `contracts value by rate`.
struct PotentialHint {
  Clause value;
  Term rate = {};
  /// What `bound` says, if anything.
  Clause bound = {};
  /// The number of rounds over which it holds.
  std::size_t every = 1;
};

/// `variant value`, which falls in every round; or `variant value up to ceiling by floor`, which is likely to.
struct VariantHint {
  Term term;
  Span span = {};
  bool inferred = false;
  Term ceiling = {};
  /// The least chance of each sample that makes it fall, if that is given.
  Term floor = {};
  /// With `without bound`, the ceiling is a variable that stands for each level. With `/ potential` it is a real.
  enum class Range { Fixed, Unbounded, Fading } range = Range::Fixed;
};

/// The ceiling of a variant that has no bound.
Term any_level();

/// `stays within limit`, or `moves by limit`.
struct StoppingHint {
  Clause limit;
  bool is_on_moves = false;
};

struct LoopHint {
  LoopPair loops;
  Span span = {};
  Clauses invariants = {};
  std::optional<VariantHint> variant = {};
  /// Each bound of the claim takes one of these.
  std::vector<PotentialHint> potentials = {};
  bool inferred = false;
  /// When each loop of a pair moves alone; no term for never.
  Pair<Clause> advance = {};
  /// At least the mean number of rounds to come.
  Clause rounds = {};

  /// Each term that is there.
  void for_each_term(const std::function<void(Term&)>& change);
  [[nodiscard]] bool advances() const { return advance.left.term || advance.right.term; }
};

struct SplitHint {
  Side side = Side::Left;
  std::string loop;
  Term condition;
  std::string first;
  std::string second;
  Span span = {};
  bool inferred = false;
};

/// Takes a loop's first round out of it.
struct UnrollHint {
  Side side = Side::Left;
  std::string loop;
  Span span = {};
  bool inferred = false;
};

/// Each round of the other side's loop `outer` stands for several rounds of `loop`, which are a loop called `part`.
struct NestHint {
  Side side = Side::Left;
  std::string loop;
  std::string outer;
  Term rounds;
  std::string part;
  Span span = {};
  bool inferred = false;

  [[nodiscard]] LoopPair loops() const { return oriented(side, loop, outer); }
};

/// A loop stands for one draw. The terms name its variables as its own code does.
struct LawHint {
  Side side = Side::Left;
  std::string loop;
  /// The draw that stands for it.
  StatementPtr draw;
  /// What a potential of the loop calls the value whose chance it bounds.
  Term outcome;
  Span span = {};
  bool inferred = false;
};

/// Only states that differ by one step are coupled. But for the `bound`, the terms read the left program.
struct PathHint {
  /// An integer, or an array.
  Term variable;
  /// For an array: the first and the last of its cells that may differ, and the one in which neighbours do.
  Terms ends = {};
  Term cell = {};
  Term rate = {};
  Clauses invariants = {};
  Clause bound = {};
  /// The length of a step, if it is not 1.
  Term weight = {};
  Span span = {};
  bool inferred = false;
};

/// What the reversed round makes of one draw: the value that it gives, its law, or both.
struct ReverseHint {
  StatementPtr draw;
  /// It reads the state before the round, and the round's samples.
  Term value = {};
  /// It reads the new state, the next counter, and the earlier reversed samples.
  std::optional<Distribution> law = {};
  Span span = {};
  bool inferred = false;
};

/// `invariant x ~~ D`. The terms read the left side.
struct CarriedHint {
  std::string loop;
  Terms state;
  Distribution law;
  Span span = {};
  bool inferred = false;
};

/// `via near, law`
struct MixingHint {
  std::string near;
  std::string law;
  Span span = {};
  /// If no `via` is written: the two theorems that stand in for it, as the spec is to state them.
  std::vector<std::shared_ptr<const Coupling>> stated = {};
};

struct EventHint {
  Lambda event;
  Span span = {};
};

/// `defer a as fresh`
struct DeferHint {
  kernel::Deferral step;
  Span span = {};
  bool inferred = false;
  /// What the other hints speak of. Null if the table cannot be deferred.
  std::shared_ptr<const kernel::Deferred> deferred = {};
};

/// Each coupling that concludes a ratio has these.
struct RatioHints {
  /// The ghost that invariants read, and whether that is finite.
  Term cost;
  Term finite;
  /// Whether `for each output` is written.
  bool names_output = false;
  /// What `unless` says; the claim that bounds its chance, as the spec is to state it; and that claim's arguments.
  Clause left_out = {};
  std::shared_ptr<const Coupling> rare = {};
  Terms arguments = {};
};

struct Hints {
  std::vector<SplitHint> splits;
  std::vector<LoopHint> loops;
  std::vector<DrawHint> draws;
  std::vector<UnrollHint> unrolls = {};
  std::vector<NestHint> nests = {};
  std::vector<LawHint> laws = {};
  std::optional<PathHint> path = {};
  std::optional<StoppingHint> stopping = {};
  std::vector<CarriedHint> carried = {};
  std::vector<ReverseHint> reverses = {};
  std::optional<MixingHint> mixing = {};
  std::optional<EventHint> event = {};
  std::optional<RatioHints> ratio = {};
  std::vector<DeferHint> deferrals = {};
  /// In the hints of a deferred program: which of its variables say that a cell is fresh.
  Terms fresh = {};
  /// These say nothing of the derivation.
  std::vector<ShowHint> shows = {};

  [[nodiscard]] bool empty() const {
    return splits.empty() && loops.empty() && draws.empty() && unrolls.empty() && nests.empty() && laws.empty() &&
           !path && !stopping && carried.empty() && reverses.empty();
  }
  /// The variant with `/ potential`, or null.
  [[nodiscard]] const VariantHint* fading() const;
  [[nodiscard]] const LawHint* law_of(Side side, const std::string& loop) const;
  [[nodiscard]] const LoopHint* find(const LoopPair& pair) const;
  /// The hint for `pair`, which is added as an inferred one if there is none.
  LoopHint& at(const LoopPair& pair, const Span& span);
  [[nodiscard]] Terms terms() const;
};

/// The programs as hints about draws see them: each loop that has a law is replaced by its draw.
Pair<Program> with_laws(const Pair<const Program*>& programs, const Hints& hints);

const Hints& hints_of(const Coupling& coupling);
/// The theorem whose proof this one is stated for, or null if the spec writes it out.
const Coupling* stated_by(const Spec& spec, const Coupling& theorem);
inline void set_hints(Coupling& coupling, Hints hints) {
  coupling.hints = std::make_shared<Hints>(std::move(hints));
}

/// What a hint for these draws may read: what is assigned before, and later samples of the block.
Terms readable_at_draws(const Program& program, const Terms& group, const Block& among = {});

/// Whether two loops are one, or parts of one. Each call has a copy of its callee's loops, at the same place.
inline bool is_same_loop(const Statement& a, const Statement& b) {
  return a.span == b.span && a.body() == b.body();
}

}  // namespace couplet::lang
