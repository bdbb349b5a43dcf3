// The parts of the search for missing hints.
#pragma once

#include "couplet/derive/alignment.hpp"
#include "couplet/exact/evaluator.hpp"

namespace couplet::search {

using namespace derive;

// simulate.cpp: running the coupled programs on small inputs

/// The state of both programs at the head of a loop.
struct Snapshot {
  const exact::Instance* instance;
  exact::Values values;
  std::vector<bool> assigned;
  /// Whether the snapshot before this one is from the round before.
  bool follows_round;
};

/// 0 or false where it cannot be worked out.
exact::Value value_at(const Term& term, const Snapshot& at, const exact::Layout& layout);

struct Trace {
  /// Whether every run kept to the hints and met the postcondition.
  bool plausible = true;
  /// Whether a run went wrong before it drew anything, so that no other coupling would do better.
  bool broke_before_draws = false;
  /// Whether some run was too long to finish, and so showed nothing.
  bool cut_short = false;
  /// A draw whose coupling gave the wrong distribution, as its left variable.
  Term bad_draw = {};
  std::vector<std::pair<LoopPair, std::vector<Snapshot>>> loops = {};
  /// The loops of a pair that were seen to advance alone.
  std::vector<LoopPair> moved_alone = {};
  std::size_t steps = 0;

  [[nodiscard]] const std::vector<Snapshot>& at(const LoopPair& pair) const;
};

/// The variables of both programs, in the order of a snapshot.
Terms state_variables(const lang::Coupling& coupling);

/// With `persist`, goes on to the other runs after one that goes wrong.
Trace simulate(const Problem& problem, const Hints& hints, const Alignment& product,
               const std::vector<exact::Instance>& instances, bool persist);

// vocabulary.cpp: what there is to talk about at a point of the proof

/// The bounds on work suit programs of some hundred statements. Longer ones get this many times as much.
std::size_t scale_of(const lang::Coupling& coupling);
/// The loops of a block that lie in no other loop.
Block outer_loops(const Block& block);
/// The comparisons and other atoms in a formula.
Terms atoms_of(const Term& formula);
/// The user's functions and `length`, applied to these variables.
Terms measures_of(const Problem& problem, const Terms& variables);
/// Conditions on these variables, from the programs and the claim. Those that compare the two sides come first.
Terms predicates_on(const Problem& problem, const Terms& variables);

// guess_invariants.cpp

struct Guesses {
  /// Simplest first. All hold in every snapshot.
  Terms plain;
  Terms guarded;
};

Guesses guess_invariants(const Problem& problem, const Hints& hints, const Stage& loop,
                         const std::vector<Snapshot>& snapshots);

// guess_variants.cpp

/// Expressions that are positive while a guard holds, and likely to fall.
Terms distances_to_exit(const Term& guard);

/// A variant for the loop on one side of a stage: one that fell in each round of the test runs, or else one that
/// the solver finds likely to fall where `known` holds.
std::optional<lang::VariantHint> guess_variant(const Problem& problem, const Stage& loop, Side side,
                                               const std::vector<Snapshot>& snapshots, const Terms& known);

// affine.cpp

/// Equations with small whole coefficients that hold in every row. The columns are the values of `quantities`.
Terms affine_relations(const Terms& quantities, const std::vector<const exact::Values*>& rows);

/// Coefficients with which, in every row, the other columns add up to the last.
std::optional<std::vector<lang::Rational>> combination_for(const std::vector<exact::Values>& rows);

// potential_shapes.cpp

/// What is known of one loop when its potential is guessed. Under a lower bound, the two reals are the user's own,
/// not their complements.
struct PotentialSite {
  const Stage& loop;
  /// Those that a hint may read there.
  Terms variables;
  Term following;
  Term bound;
};

/// The potentials that the bound suggests, simplest first.
std::vector<lang::PotentialHint> potential_shapes(const Problem& problem, const PotentialSite& site);
/// The products of at most two numbers of the loop.
Terms monomials_at(const Problem& problem, const PotentialSite& site);

// guess_potentials.cpp

/// The hints, with a potential added to each loop that needs one. Nothing if no choice survives the test runs.
std::optional<Hints> guess_potentials(const Problem& problem, Hints hints, const Trace& trace,
                                      const std::vector<exact::Instance>& instances);

// guess_couplings.cpp

/// One way to couple some draws; empty for the default.
using Choice = std::vector<lang::DrawHint>;

struct DrawOptions {
  /// Left variables that the user gave no hint for: one, or the many alike of a long program.
  Terms variables;
  /// Simplest first.
  std::vector<Choice> choices;
};

/// A loop that has a law among the hints counts as its draw.
std::vector<DrawOptions> guess_couplings(const Problem& problem, const Hints& hints);

// solve_couplings.cpp

/// Couplings of these draws under which the values that should agree do, as far as arithmetic shows.
std::vector<Choice> solve_couplings(const Problem& problem, const Pair<Terms>& open);

// guess_alignments.cpp

/// The user's hints, as they are and with other ways to pair and split the loops that they leave open.
std::vector<Hints> guess_alignments(const Problem& problem);

// guess_reshapings.cpp

/// The user's hints, with ways to unroll, nest or pace loops.
std::vector<Hints> guess_reshapings(const Problem& problem, const std::vector<Hints>& alignments);

// guess_laws.cpp

/// The user's hints, with a law for each loop that seems to have one.
Hints guess_laws(const Problem& problem, const std::vector<exact::Instance>& instances);

// houdini.cpp

struct Candidate {
  LoopPair loops;
  Term invariant;

  bool operator==(const Candidate&) const = default;
};

using Candidates = std::vector<Candidate>;

/// Hints with the variants that they lack, and the candidate invariants.
struct Setup {
  Hints hints;
  Candidates plain = {};
  Candidates guarded = {};
};

Setup set_up(const Problem& problem, const Hints& hints, const Trace& trace);
/// Drops each guessed `advance` that no test run took. Returns false if that leaves a pair with none.
bool keep_paces_seen(Hints& hints, const Trace& trace);

/// Keeps the candidates that are inductive together, and spends a bounded amount of the solver's work.
class Houdini {
 public:
  Houdini(const Problem& problem, Hints hints, std::size_t& rounds_left)
      : problem_(problem), hints_(std::move(hints)), product_(align(problem, hints_)), rounds_left_(rounds_left) {}

  /// Drops candidates until the rest are inductive. Returns whether the whole proof then goes through.
  /// Unless `persist`, stops as soon as it cannot.
  bool prune(Candidates& candidates, bool persist);
  /// The same, whatever else fails.
  void keep_inductive(Candidates& candidates);
  /// Drops the candidates that a proof does not need.
  void minimize(Candidates& candidates);
  /// The hints with these invariants added, and without the loops that no path reaches.
  [[nodiscard]] Hints completed(const Candidates& candidates) const;

 private:
  /// Whether the potentials work with these candidates, which are inductive.
  bool numbers_hold(kernel::Derivation derivation, const Candidates& candidates);

  const Problem& problem_;
  /// Once the potentials have worked, the candidates that they used.
  std::optional<Candidates> needed_;
  Hints hints_;
  Alignment product_;
  std::size_t& rounds_left_;
  /// While this is set, only the candidates are checked.
  bool is_idle_ = false;
};

/// How many failures of one proof are reported.
constexpr std::size_t most_failures = 8;

// guess_paths.cpp

/// A proof by a path: the user's with more hints, or else one whose rate is read from the bound.
std::optional<Attempt> find_path(const Problem& problem);

// search.cpp

struct Found {
  /// Hints that prove the claim, or else the best there are.
  Hints hints;
  bool complete = false;
  std::vector<std::string> notes = {};
};

Found find_hints(const Problem& problem);
/// Small instances that meet the precondition.
std::vector<exact::Instance> test_instances(const Problem& problem);

// solve.cpp

/// Whether it is a claim about loops as they are written.
bool may_be_solved(const lang::Coupling& claim);
/// A proof with hints that are solved for. With none, `notes` may say what the best potential gives.
std::optional<Attempt> solve(const Problem& problem, std::vector<std::string>& notes);

// find_by_cases.cpp

/// Hints with a `when`: for the user's cases, or else for the tests that the programs make before any draw.
std::optional<Hints> find_by_cases(const Problem& problem);
/// Whether some `couple` has a `when`.
bool has_cases(const Hints& hints);

// complete_hints.cpp

/// The hints that the search finds from none, if they prove the claim and include all of the user's.
std::optional<Hints> complete_hints(const Problem& problem);

// deferrals.cpp
/// A proof about the programs in which these tables are deferred. Throws Misfit.
Attempt by_deferrals(const Problem& problem, const std::vector<lang::DeferHint>& deferrals, bool infer);
/// One in which the tables are deferred that can be, if that works.
std::optional<Attempt> find_deferrals(const Problem& problem);

/// By any rule but `defer`.
Attempt as_it_is(const Problem& problem, bool infer);
/// For a `ratio` or a `private`.
Attempt by_costs(const Problem& problem, bool infer);
/// By the rules that follow the programs' own code.
Attempt on_the_code(const Problem& problem, bool infer);
/// Nothing unless the theorem is on the distance to a distribution, or one of its loops carries a law.
std::optional<Attempt> by_laws(const Problem& problem, bool infer);
/// For a distance that is small after a logarithmic time: the hints of the rate which that time suggests, if they
/// do.
std::optional<Attempt> by_its_rate(const Problem& problem);
/// With a `reverse` for each round that needs one, if a usual one does.
Hints with_reversed_draws(const Problem& problem, Hints hints);

}  // namespace couplet::search
