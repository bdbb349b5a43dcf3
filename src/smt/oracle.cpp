// An answer is recorded as its validity; if valid, then the count and the places of the hypotheses used, and each
// recipe after its length.

#include "couplet/smt/argument.hpp"

namespace couplet::smt {

Answer Oracle::ask(const Terms& hypotheses, const Term& goal, Effort effort) {
  if (solver_ == nullptr) return repeat(hypotheses, goal);
  // The search has often shown the very step that the kernel then asks for.
  if (auto used = record_ == nullptr ? solver_->recall(hypotheses, goal) : std::nullopt)
    return {.validity = Validity::Valid, .used = std::move(*used)};

  Answer answer = solver_->check_directly(
      {.hypotheses = hypotheses, .goal = goal, .effort = effort, .tracked = tracked_, .for_us = !for_others()});
  if (!tracked_) answer.used = hypotheses;
  if (record_ == nullptr) return answer;
  if (answer.valid()) {
    const Answer tracked =
        solver_->check_directly({.hypotheses = hypotheses, .goal = goal, .effort = effort, .tracked = true});
    const Terms fewer = filtered(hypotheses, [&](const Term& each) { return contains(tracked.used, each); });
    if (const Answer again = tracked.valid() ? solver_->check_directly({fewer, goal, {}, effort}) : Answer();
        again.valid())
      answer = {Validity::Valid, {}, again.laws, fewer};
  }
  std::vector<int> entry = {static_cast<int>(answer.validity)};
  if (answer.valid()) {
    entry.push_back(static_cast<int>(answer.used.size()));
    for (const Term& each : answer.used)
      entry.push_back(static_cast<int>(std::ranges::find(hypotheses, each) - hypotheses.begin()));
    for (const ModuloLaw& law : answer.laws)
      append(entry, joined({static_cast<int>(law.recipe.size())}, law.recipe));
  }
  record_->push_back(entry);
  // Reading it back makes sure that a later run finds the very same laws.
  return Oracle({entry}).repeat(hypotheses, goal);
}

Answer Oracle::repeat(const Terms& hypotheses, const Term& goal) {
  if (next_ >= recorded_.size() || recorded_[next_].empty()) return {};
  const std::vector<int>& entry = recorded_[next_++];
  if (entry[0] != static_cast<int>(Validity::Valid))
    return {entry[0] == static_cast<int>(Validity::Invalid) ? Validity::Invalid : Validity::Unknown};
  std::vector<Recipe> lists;
  for (std::size_t at = 1; at < entry.size(); at += lists.back().size() + 1)
    lists.push_back(
        slice(entry, at + 1, at + 1 + std::min(static_cast<std::size_t>(entry[at]), entry.size() - at - 1)));
  Answer answer = {Validity::Valid};
  if (lists.empty()) return answer;
  for (const int place : lists[0]) {
    if (static_cast<std::size_t>(place) < hypotheses.size())
      answer.used.push_back(hypotheses[static_cast<std::size_t>(place)]);
  }
  answer.laws = laws_from(without_first(lists, 1), answer.used, goal);
  return answer;
}

}  // namespace couplet::smt
