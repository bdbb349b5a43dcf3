#include "couplet/surface/faults.hpp"

#include "couplet/surface/print.hpp"
#include "couplet/trusted/base/strings.hpp"

namespace couplet::kernel {
namespace {

struct Wording {
  /// `{this|that}` is `that` under a lower bound.
  std::string message;
  /// One for each exhibit; empty for one that is not shown.
  std::vector<std::string> labels = {};
};

const std::map<std::string_view, Wording>& wordings() {
  static const std::map<std::string_view, Wording> all = {
      {"advance", {"this may advance the {name} loop when it has ended"}},
      {"bound-sign", {"this bound may be {negative|above 1}", {"", "the bound"}}},
      {"call", {"`{name}` requires `{subject}`, which may not hold here"}},
      {"certificate", {"{name}"}},
      {"conclusion", {"this conclusion may not hold"}},
      {"conclusion/needed", {"this conclusion needs `{subject}`, which may not follow from `ensures`"}},
      {"defer-claim",
       {"`{name}` cannot be deferred, since this reads it at the end, when its cells may not be drawn"}},
      {"defer-law",
       {"`{name}` cannot be deferred, since its law reads `{subject}`, which is no input that stays as it is"}},
      {"defer-proper",
       {"to defer `{name}`, this law must be proper at every index, in its range or not", {"the index"}}},
      {"defer-shape", {"`defer` goes with no `via`, and with no input that is drawn"}},
      {"defer-table",
       {"`{name}` cannot be deferred unless each of its draws is of a table, `each j in [a..b] : D`"}},
      {"defer-table/again", {"`{name}` cannot be deferred, since its cells have another law here than before"}},
      {"defer-table/input", {"`{name}` is an input, and only a local variable can be deferred"}},
      {"defer-use",
       {"`{name}` cannot be deferred, since `{subject}` uses it whole; only a cell, `{name}[i]`, may be read"}},
      {"defer-use/assigned", {"`{name}` cannot be deferred, since it is assigned whole here"}},
      {"defer-use/result", {"`{name}` cannot be deferred, since it is returned whole; copy its cells in a loop"}},
      {"defer-use/bound",
       {"`{name}` cannot be deferred, since the index in `{subject}` is bound in the expression; read the cells in "
        "a loop"}},
      {"dependency", {"this goes through `{name}`, which is not proved"}},
      {"guards", {"the two programs may take different branches here"}},
      {"invariant-entry", {"this invariant may not hold when the loop starts"}},
      {"invariant-step", {"this invariant may not hold after a round"}},
      {"inverse", {"this map and its inverse may not undo each other"}},
      {"law", {"{name} is worked out only where each loop stands for one draw; this one needs a `law`"}},
      {"conclusion/law", {"the result may not have this law", {"the chance of a run", "the mass of its result"}}},
      {"conclusion/merge", {"two runs may give the same result"}},
      {"law-mass",
       {"the masses of a round and of the reversed round may differ",
        {"the mass of the old state and the samples", "that of the new state and the reversed samples"}}},
      {"law-merge", {"two rounds may lead to the same state with the same reversed samples"}},
      {"law-proper", {"this distribution may not be proper"}},
      {"law-shape", {"a law needs a loop that counts its rounds, one by one, and this one may not"}},
      {"law-shape/body", {"a loop with a law may hold no loop, and no draw under an `if`"}},
      {"law-shape/inside", {"a loop with a law may lie in no other loop, and in no branch"}},
      {"law-shape/rest", {"after the last law, the code may hold no loop, and no draw under an `if`"}},
      {"law-start",
       {"the code before the loop may not give this law",
        {"the chance of a run", "the mass of the state that it gives"}}},
      {"law-start/loop", {"this loop comes before one that has a law, so it needs a law of its own"}},
      {"law-start/merge", {"two runs of the code before the loop may give the same state"}},
      {"law-start/shape", {"before a loop with a law, no draw may stand under an `if`"}},
      {"law-state",
       {"this law does not name `{subject}`, which is read later and may depend on a draw or on the loop"}},
      {"law-state/fixed",
       {"the guard, the law and the first counter may not read `{subject}`: it may depend on a draw, or the loop "
        "writes it"}},
      {"law-state/reversed", {"a reversed draw may not read `{subject}` here"}},
      {"via/input", {"the program of the law has an input `{name}`, and this claim's program has none like it"}},
      {"via/law", {"`{name}` must be a claim about the program on the right of the coupling"}},
      {"via/near", {"`{name}` must be a coupling with this claim's program on its left"}},
      {"via/parameters", {"`via` joins theorems that have no parameters"}},
      {"via/subject",
       {"`{name}` must conclude `tv(e{1}, f{2}) <= b`, where `e` is this claim's subject, and the other claim "
        "concludes `f ~~ D`"}},
      {"via-bound", {"the bound of `{name}` may be above this one", {"that bound", "this one"}}},
      {"via-law", {"this may not be the distribution of `{name}`"}},
      {"via-requires", {"`{name}` requires `{subject}`, which may not hold here"}},
      {"lemma", {"this lemma may not hold"}},
      {"lemma-base", {"this lemma may not hold when `{name}` is at most 0"}},
      {"lemma-base/list", {"this lemma may not hold when `{name}` is empty"}},
      {"lemma-step", {"the step of this induction may not go through"}},
      {"lock-step", {"after a round, one loop may stop while the other goes on"}},
      {"lock-step/outer", {"the outer loop may end while the other goes on"}},
      {"lock-step/start", {"one loop may start while the other does not"}},
      {"lock-step/together", {"where neither loop advances alone, one may have ended while the other goes on"}},
      {"marginal",
       {"this coupling may not give the {name} program its own distribution",
        {"the {name} value", "its weight in the coupling", "its weight in the program"}}},
      {"marginal/often",
       {"this coupling may give a value more often than the {name} program draws it", {"the value"}}},
      {"marginal/outside",
       {"this coupling may give a value that the {name} program cannot draw", {"the {other} sample", "its image"}}},
      {"marginal/unequal",
       {"this coupling may pair samples whose chances differ",
        {"the right sample", "its chance", "the left sample", "its chance"}}},
      {"midpoint", {"a fact that the proof carries past this point may not hold"}},
      {"no-rule", {"the rest of this proof needs a rule that cannot follow this one"}},
      {"no-rule/event",
       {"a distance is bounded from below by an event: write `event fun v -> F`, for an `F` that is likely under "
        "the distribution and unlikely of the result"}},
      {"path-fixed", {"the loop may change `{subject}`"}},
      {"path-invariant", {"the path between two states that meet this invariant may leave it"}},
      {"path-rate", {"this rate may be negative"}},
      {"path-rest", {"`{subject}` is not on the path, and may differ between the sides{name}"}},
      {"path-rest/cells", {"the cells of `{subject}` outside the path may differ between the sides{name}"}},
      {"path-rounds", {"a round of this loop may not count as just one"}},
      {"path-rounds/counter", {"this loop may not run for just the rounds that its counter has left"}},
      {"path-start",
       {"what the path gives may be above this bound",
        {"the distance at the start, times the rate for each round", "the bound"}}},
      {"path-step",
       {"from two neighbours, the mean distance after a round may be above this rate",
        {"the mean distance after a round", "the rate"}}},
      {"path-step/bound",
       {"from two neighbours, the mean distance after a round may be above this rate",
        {"the mean of the `bound`", "the rate"}}},
      {"path-step/sign", {"a distance may be negative"}},
      {"path-weight", {"the length of a step may be below 1", {"the length"}}},
      {"postcondition", {"this postcondition may not {name}"}},
      {"postcondition/needed", {"this conclusion needs `{subject}`, which may not {name}"}},
      {"potential-bound",
       {"after a round, the potential may not be within this bound", {"the potential", "the bound"}}},
      {"potential-bound/distance",
       {"after a round, the distance may not be within this bound", {"the distance", "the bound"}}},
      {"potential-end",
       {"when the loop ends, this potential may be {less|more} than what is measured",
        {"what is measured", "the potential"}}},
      {"potential-end/more",
       {"when the loop ends, this potential may be {less|more} than the mean of what follows",
        {"the mean of what follows", "the potential"}}},
      {"potential-round",
       {"the mean of this potential may {grow|fall} in a round", {"its mean after the round", "before it"}}},
      {"potential-round/bound",
       {"the mean of this potential may {grow|fall} in a round",
        {"the mean of its `bound` after the round", "before it"}}},
      {"potential-sign", {"this potential may be {negative|above 1}", {"", "the potential"}}},
      {"potential-start",
       {"the potential may start {above|below} this bound", {"its mean at the start", "the bound"}}},
      {"potential-start/gap", {"under this coupling, this bound may not hold", {"the mean gap", "the bound"}}},
      {"proper", {"{name}"}},
      {"proper/law", {"this distribution may not be proper"}},
      {"proper/table", {"the weights of this table may be negative, or may not sum to 1"}},
      {"unreachable", {"the proof leaves out a case that may happen here"}},
      {"unrolled", {"this loop may make another round"}},
      {"variant-bound", {"this variant may be above its bound while the loop runs"}},
      {"variant-chance", {"this variant may have no chance to fall in a round, or a chance with no floor"}},
      {"variant-falls", {"this variant may not fall in every round"}},
      {"variant-mean/leaving",
       {"with a draw of this kind, the variant must not be negative when the loop stops", {"", "the variant"}}},
      {"variant-positive", {"this variant may not be positive while the loop runs"}},
      {"via", {"`{name}` requires `{subject}`, which may not hold here"}},
      {"invariant", {"this may not hold where the potential needs it"}},
      {"marginal/table",
       {"this coupling may have a negative weight, or may not give each program its own distribution"}},
      {"price", {"this price may not be the ratio of the two masses"}},
      {"mean-sign",
       {"over a draw with infinitely many values, what is measured must not be negative", {"its value"}}},
      {"mean-stopping",
       {"this loop may run for long, so a potential of any sign needs `stays within` or `moves by`"}},
      {"mean-stopping/draw",
       {"this draw may have infinitely many values, so a potential of any sign needs `stays within` or `moves "
        "by`"}},
      {"mean-stopping/limit", {"this limit may not keep its first value"}},
      {"mean-within",
       {"the potential, or what is measured, may not stay within this limit", {"its value", "the limit"}}},
      {"mean-moves",
       {"the potential may move by more than this", {"the mean square of its move", "the square of the limit"}}},
      {"mean-moves/each", {"the potential may move by more than this", {"its move", "the limit"}}},
      {"rounds-sign", {"this number of rounds may be negative", {"", "its value"}}},
      {"rounds-fall",
       {"the mean of this number may not fall by 1 in a round",
        {"1 more than its mean after the round", "before it"}}},
      {"rounds-fall/mean",
       {"the mean of this number may not fall by 1 in a round",
        {"its mean after the round", "1 less than before it"}}},
      {"rounds-fall/inner",
       {"the mean number of rounds to come may grow in this inner loop", {"its mean after a round", "before it"}}},
      {"rounds-end",
       {"when the loop ends, this may not cover the rounds of the next", {"the mean of those", "this number"}}},
      {"ratio-cost", {"a run that matters may cost more than this", {"the cost at the end", "what is claimed"}}},
      {"ratio-cost/weight",
       {"a run that matters may have a larger ratio than this", {"its ratio at the end", "the weight"}}},
      {"ratio-delta", {"this `delta` may be too small", {"the chance that it must cover", "`delta`"}}},
      {"ratio-finite", {"a run that matters may have no finite cost"}},
      {"ratio-laws",
       {"an output may be likelier on the left than this allows", {"its chance on the left", "what is allowed"}}},
      {"ratio-output",
       {"the right program may not end with the left one's output", {"the left output", "the right output"}}},
      {"ratio-sign", {"this weight may be negative", {"", "the weight"}}},
      {"ratio-sign/delta", {"this `delta` may be negative", {"", "`delta`"}}},
      {"one-to-one", {"this map may take two samples to the same one", {"a sample", "another", "their image"}}},
      {"rounds-end/inner",
       {"when this inner loop ends, its rounds may not cover those of the loop around it",
        {"1 more than the mean of those", "1 more than its own"}}},
      {"variant-mean", {"the mean of this variant may grow in a round", {"its mean after the round", "before it"}}},
      {"variant-bound/potential", {"this variant times the potential may be above its bound while the loop runs"}},
      {"recursion",
       {"`{name}` may never end: at some call of itself, the tests around it do not show that `{subject}` is "
        "positive, and that the call passes less"}},
      {"step", {"this step may not hold"}},
      {"step/witness", {"there may be no such value"}},
      {"step/rest", {"the steps may not give what is to be shown"}},
      {"step/exists", {"a mean here may not exist"}},
      {"product", {"the product of the two programs may not return what they do"}},
      {"weights", {"this distribution may not be proper"}},
      {"weight", {"a weight of this coupling may be negative", {"the pair", "its weight"}}}};
  return all;
}

const Wording& wording_of(const Blame& blame) { return wordings().at(blame.fault); }

std::string filled(std::string text, const Blame& blame) {
  if (const std::size_t bar = text.find('|'); bar != std::string::npos) {
    const std::size_t open = text.rfind('{', bar);
    const std::size_t close = text.find('}', bar);
    text.replace(open, close + 1 - open,
                 blame.reversed ? text.substr(bar + 1, close - bar - 1) : text.substr(open + 1, bar - open - 1));
  }
  text = replaced(replaced(text, "{other}", blame.name == "left" ? "right" : "left"), "{name}", blame.name);
  return blame.subject ? replaced(text, "{subject}", to_string(blame.subject)) : text;
}

}  // namespace

std::string code_of(const Blame& blame) { return std::string(blame.fault.substr(0, blame.fault.find('/'))); }

std::vector<std::string> obligation_codes() {
  std::vector<std::string> codes;
  for (const auto& each : wordings()) add_unique(codes, code_of({{}, each.first}));
  return codes;
}

std::string message_of(const Blame& blame) { return filled(wording_of(blame).message, blame); }

std::vector<std::pair<std::string, Term>> exhibits_of(const Blame& blame) {
  const std::vector<std::string>& labels = wording_of(blame).labels;
  std::vector<std::pair<std::string, Term>> shown;
  for (std::size_t i = 0; i < blame.exhibits.size(); ++i) {
    const Term& each = blame.exhibits[i];
    if (blame.fault == "conclusion") {
      // Each quantity comes before its value.
      shown.emplace_back(each.name(), blame.exhibits.at(++i));
    } else if (i >= labels.size()) {
      shown.emplace_back("the samples", each);
    } else if (!labels[i].empty()) {
      shown.emplace_back(filled(labels[i], blame), blame.reversed ? minus(lang::real(1), each) : each);
    }
  }
  return shown;
}

}  // namespace couplet::kernel
