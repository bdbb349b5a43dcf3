// What each lemma is for, in the words of its comment.
#include "couplet/surface/faults.hpp"

#include "emitter.hpp"

namespace couplet::emitter {

std::string purpose_of(const kernel::Blame& blame) {
  static const std::map<std::string, std::string> purposes = {
      {"advance", "a loop that moves alone has not ended"},
      {"bound-sign", "the bound is not negative"},
      {"call", "what the call requires holds"},
      {"conclusion", "the conclusion follows"},
      {"guards", "the two programs take the same branch"},
      {"invariant", "a fact that is needed where a run stops"},
      {"invariant-entry", "the invariant holds when the loop starts"},
      {"invariant-step", "a round keeps the invariant"},
      {"inverse", "the map and its inverse undo each other"},
      {"law-mass", "a round and its reverse have the same mass"},
      {"law-merge", "no two rounds have the same reverse"},
      {"law-proper", "the distribution is proper"},
      {"law-shape", "the loop counts its rounds"},
      {"law-start", "the code before the loop gives its first law, one to one"},
      {"lemma", "the argument for this lemma"},
      {"lemma-base", "the base of the induction"},
      {"lemma-step", "the step of the induction"},
      {"lock-step", "the two loops stop together"},
      {"marginal", "the coupling gives a program its own distribution"},
      {"mean-sign", "what is measured is not negative"},
      {"mean-moves", "the potential's move is within the limit"},
      {"mean-within", "the potential is within the limit"},
      {"rounds-end", "when the loop ends, its rounds cover those that follow"},
      {"rounds-fall", "the mean number of rounds to come falls"},
      {"rounds-sign", "the number of rounds to come is not negative"},
      {"variant-mean", "the mean of the variant does not grow"},
      {"one-to-one", "no two samples have the same image"},
      {"path-fixed", "a round leaves the rate and the cells of the path alone"},
      {"path-invariant", "the path keeps to the invariant"},
      {"path-rate", "the rate is not negative"},
      {"path-rest", "what is not on the path agrees"},
      {"path-rounds", "the loop counts its rounds"},
      {"path-start", "the distance at the start, times the rate for each round, is within the bound"},
      {"path-step", "from two neighbours, the mean distance after a round is at most the rate"},
      {"postcondition", "the postcondition holds at the end"},
      {"potential-bound", "each run of a round ends within the `bound`"},
      {"potential-end", "when the loop ends, the potential covers what follows"},
      {"potential-round", "the mean of the potential does not grow in a round"},
      {"potential-sign", "the potential is not negative"},
      {"potential-start", "the mean at the start is within the bound"},
      {"price", "the price is the ratio of the two masses"},
      {"product", "the product returns what the program does"},
      {"proper", "the distribution is proper"},
      {"ratio-cost", "a run that matters ends within the cost"},
      {"ratio-delta", "what is left out is within the delta"},
      {"ratio-finite", "a run that matters is possible on the right"},
      {"ratio-laws", "the two masses are within the ratio"},
      {"ratio-output", "a run that matters has the same output on the right"},
      {"ratio-sign", "the bound is not negative"},
      {"unreachable", "this case cannot happen"},
      {"unrolled", "the loop makes no more rounds"},
      {"variant-bound", "the variant is within its bound"},
      {"variant-chance", "the variant is likely to fall"},
      {"variant-falls", "the variant falls in each round"},
      {"variant-positive", "the variant is positive while the loop runs"},
      {"via", "what the stage requires holds"},
      {"via-bound", "the coupling's bound is within that which is claimed"},
      {"via-law", "the two distributions are the same"},
      {"via-requires", "what the theorem requires holds"},
      {"weight", "a weight of the coupling is not negative"},
      {"weights", "the distribution is proper"}};
  const auto found = purposes.find(code_of(blame));
  return found != purposes.end() ? found->second : "a fact that the proof carries past this point";
}

std::string purpose_of(const lang::Conclusion& conclusion) {
  using namespace lang::conclude;
  return conclusion.match(
      [](const Distance&) { return "the total variation distance is at most the chance of the event"; },
      [](const Dominance&) { return "one result dominates the other"; },
      [](const Same&) { return "the two have the same distribution"; },
      [](const Probability&) { return "the two chances compare as claimed"; },
      [](const DistanceBound&) { return "the total variation distance is within the bound"; },
      [](const MeanGap&) { return "the two means exist together, and are close"; },
      [](const Arithmetic& it) {
        return it.exact ? "the claim, with each chance and mean worked out" : "the bound on a chance or a mean";
      },
      [](const Independence&) { return "the two are independent"; },
      [](const Law&) { return "the result has this distribution"; },
      [](const Ratio&) { return "no output is much likelier on the left than on the right"; },
      [](const Nearness& it) {
        return it.relation == Op::AtMost ? "the result is within the bound of the distribution, on each event"
                                         : "on some event, the result is at least that far from the distribution";
      },
      [](const Termination&) { return "the program ends with probability 1"; },
      [](const PartOfPath& it) {
        return it.is_step ? "a round of two neighbours has a coupling that brings them close"
                          : "the two starts have a coupling that is within the bound";
      });
}

}  // namespace couplet::emitter
