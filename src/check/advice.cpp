// What to try when a side condition fails.
#include "stages.hpp"

namespace couplet::check {

std::optional<std::string> advice_for(const std::string& code) {
  static const std::map<std::string, std::string> advice = {
      {"variant-falls", "if it only has a chance to fall, write `variant e up to B`"},
      {"variant-positive", "add a constant to it, or bound it from below in an `invariant`"},
      {"variant-bound", "raise the number after `up to`, or bound the variant in an `invariant`"},
      {"variant-chance",
       "if a chance may be 0, rule that out with `requires`; if it varies, give its least value with `by p`"},
      {"potential-sign", "if no run reaches such a state, rule it out with an `invariant`"},
      {"potential-round",
       "a potential is what is measured so far, plus the mean of what is still to come; a state that no run "
       "reaches needs an `invariant`"},
      {"potential-end",
       "once the guard is false, it must cover what is measured; an `invariant` may be needed to show that"},
      {"potential-start", "weaken the bound, or find a smaller potential"},
      {"path-step", "raise the rate, or make neighbours agree more often with a `couple` hint"},
      {"path-start", "the bound must be at least the distance at the start, times `rate ^ rounds`"}};
  const auto found = advice.find(code);
  return found == advice.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace couplet::check
