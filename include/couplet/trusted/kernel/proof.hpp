// Applies the rules of a derivation, which leaves first-order obligations.
#pragma once

#include "couplet/trusted/kernel/derivation.hpp"

namespace couplet::kernel {

/// What to tell the user if an obligation fails.
struct Blame {
  Span span;
  /// Its code, and after a `/` which fault of that code it is. The words for each are in `surface`.
  std::string_view fault;
  /// Values that explain it.
  Terms exhibits = {};
  /// What its words speak of.
  std::string name = {};
  Term subject = {};
  /// Under a lower bound on a chance, the user knows each number as 1 minus it.
  bool reversed = false;
};

/// Logical variables that occur free in an obligation, and are not ghosts, are universally quantified.
struct Obligation {
  Term formula;
  Blame blame;
  /// Whether it is about a potential or a mean.
  bool numeric = false;
};

using Obligations = std::vector<Obligation>;

/// An obligation with what may be assumed for it.
struct SideCondition {
  Terms hypotheses;
  Obligation obligation;
};

using SideConditions = std::vector<SideCondition>;

/// `{pre} code.left ~ code.right {post}`, for all values of the ghosts.
struct Judgment {
  Terms pre;
  Pair<lang::Block> code;
  Obligations post;
  Terms ghosts = {};
  /// Whether the right side is empty, and the judgment speaks only of the runs of the left that end.
  bool partial = false;
  /// If it has these among its ghosts, the coupling may be approximate.
  Tally tally = {};
};

/// A loop as a program of its own, with the claim that it has a law.
struct LoopClaim {
  LoopClaim(const rule::WhileAsDraw& step, const lang::StatementPtr& loop, const std::string& name);
  LoopClaim(const LoopClaim&) = delete;
  LoopClaim& operator=(const LoopClaim&) = delete;

  lang::Program program;
  lang::Coupling claim;
};

struct Passage;

/// A derivation with its rules applied.
struct Proof {
  const Step* step = nullptr;
  Terms pre;
  Terms ghosts;
  /// The statements that the step itself deals with.
  Pair<lang::Block> code = {};
  /// Each must follow from `pre`.
  Obligations obligations = {};
  std::vector<Proof> premises = {};
  /// For a step on draws, the variable that stands for each side's sample in the obligations of its premise.
  /// At a cost they are the left sample, and a second one that is compared with it.
  Pair<Term> samples = {};
  /// For a loop that stands for a draw: what the first premise proves.
  std::shared_ptr<const LoopClaim> law = {};
  /// For each loop that is to end with probability 1: that its variant is in range, and that it is likely to fall.
  Pair<SideConditions> progress = {};
  /// Where that rests on a mean over a round: the round.
  std::shared_ptr<const Passage> passage = {};
};

/// A rule that does not fit the judgment where it stands, or a definition that is not admitted.
class Misapplied : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

Judgment judgment_of(const lang::Coupling& coupling);

/// These throw Misapplied. The result points into `derivation`.
Proof apply_rules(const Derivation& derivation, Judgment judgment);
inline Proof apply_rules(const Derivation& derivation, const lang::Coupling& coupling) {
  return apply_rules(derivation, judgment_of(coupling));
}

/// For `SampleMap`: that the map gives a value no more often than it should.
struct Preimage {
  Term value;
  /// That the sample has this image, and the chance of that.
  Term event;
  Term chance;
};
/// One for each value of a finite type; or else just one, for `any`.
std::vector<Preimage> preimages_of(const lang::Lambda& map, const lang::Distribution& source, const Term& any);
/// For `SampleMonotone`: the sample of the longer range is at least as far from each of its ends.
Term in_order(const Pair<lang::Distribution>& ranges, const Pair<Term>& samples);

/// That the postcondition gives each conclusion what it needs, in the order of the conclusions.
Obligations conclusion_obligations(const lang::Coupling& coupling);
/// The lemma itself, or the two cases of its induction.
Obligations lemma_obligations(const lang::Fact& lemma);

/// Whether the obligation is, to the letter, among what is assumed.
bool is_evident(const Terms& hypotheses, const Term& formula);

using Visitor = std::function<void(const Terms& hypotheses, const Obligations& obligations)>;
/// Those of each step, but for what a bound or a conclusion needs.
void for_each_obligation(const Proof& proof, const Visitor& visit);

/// A definition is an axiom, and one whose recursion never ends is a false one. The kernel admits each itself.
class Definitions {
 public:
  /// Admits each function that the terms call, and those that it calls. Throws Misapplied.
  void admit_calls(const lang::Terms& terms);
  void admit(const lang::Function& function);

  /// What the functions that recurse on an integer still owe. Each must be one leaf, so that nothing is known of
  /// the function itself.
  SideConditions descents;

 private:
  std::set<const lang::Function*> admitted_;
  std::set<const lang::Function*> started_;
};

/// An error for the first function, table or fact of the spec that the kernel does not admit.
Diagnostics find_inadmissible(const lang::Spec& spec);

}  // namespace couplet::kernel
