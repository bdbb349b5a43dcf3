// Names that textbooks and other languages have, and what a spec says in their place.
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/front/scope.hpp"

#include "mistakes.hpp"

namespace couplet::syntax {

std::vector<std::string> advice_on(const std::string& name) {
  static const std::vector<std::pair<std::vector<std::string>, std::string>> advice = {
      {{"E", "Ex", "Exp", "mean"}, "a mean is written `E[f]`, with square brackets, in a `conclude`"},
      {{"P", "Pr", "Prob"}, "a chance is written `Pr[A]`, with square brackets, in a `conclude`"},
      {{"Var"}, "for a variance, bound `E[(f - m) * (f - m)]`, where `m` is the mean"},
      {{"exp", "log", "ln", "sqrt"},
       "all numbers here are rational; state a rate as a power, such as `(1 - 1 / n) ^ k`, or declare a `const` "
       "and assume what you need of it"},
      {{"floor", "ceil"}, "`a div b` rounds a quotient of integers down"},
      {{"terminate", "terminates", "ends", "halts"},
       "that a program ends is written `conclude terminates`, in a `claim`"},
      {{"tv", "TV", "dtv"}, "a distance stands first in its `conclude`, as in `tv(e{1}, f{2}) <= b`"},
      {{"Uniform", "uniform", "Unif"}, "a uniform integer is drawn from `[a..b]`"},
      {{"Bernoulli", "flip"}, "a biased coin is `Bern(p)`"},
      {{"Geometric", "Binomial", "Poisson"},
       "it is not built in; write a loop of `Bern(p)` draws, a `table`, or an unknown `dist`"}};
  for (const auto& [names, text] : advice) {
    if (contains(names, name)) return {text};
  }
  return {};
}

}  // namespace couplet::syntax
