// Random exact means, and loops with no bounded variant. A slip leaves a mean that does not exist, a loop that may
// never end, or a potential that runs away.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array mean_forms = {
    R"(program P(x : int)
  t := 0
  while «0 < x < $size¦0 < x¦x != 0» do b ~~ Bern(«1 / 2¦2 / 3¦1 / 3»); x := x + (b ? 1 : «-1¦-2¦0»); t++ end
  return x
claim c : P
  requires 0 <= x <= $size
  invariant «0 <= x <= $size¦0 <= x¦true»
  ⟦variant x up to $size¦variant x without bound¦rounds x * ($size - x)⟧
  potential x
  stays within «$size¦1¦100»
  conclude E[res] ⟦=¦>=¦<=⟧ «x¦x + 1¦0»
end)",
    R"(program P(x : int)
  t := 0
  while x > 0 do b ~~ Bern(«1 / 4¦1 / 2¦3 / 4¦1»); x := x + (b ? 1 : -1); t := t + «$step¦x¦t + 1» end
  return t
claim c : P
  requires «0 <= x <= $size¦x <= $size»
  invariant «x >= 0¦true»
  rounds «2 * x¦x¦-t¦0»
  potential t + «2¦1¦3» * $step * x
  moves by «9¦1¦1000»
  conclude E[res] ⟦=¦>=⟧ «2¦1¦3» * $step * x
end)",
    R"(program P()
  gain := 0; stake := 1; over := false
  while not over do
    over ~~ Bern(«$bias¦0»); won ~~ {0,1}
    gain := gain + (won ? stake : -stake)
    «skip¦stake := 2 * stake¦over := won; stake := 2 * stake¦over := gain = 1»
  end
  return gain
claim c : P
  invariant «stake = 1¦stake >= 1»
  rounds over ? 0 : «1 / $bias¦1¦9»
  potential gain
  «moves by 1¦stays within 50¦moves by 1000»
  conclude E[res] ⟦=¦<=¦>=⟧ «0¦1»
end)",
    R"(program P(x : int)
  while x ⟦> 0¦!= 0⟧ do b ~~ Bern(«1 / 2¦1 / 3¦2 / 3¦1»); x := x + (b ? «1¦2» : «-1¦0¦-2») end
  return x
claim c : P
  requires 0 <= x <= $size
  invariant «x >= 0¦true»
  variant «x¦abs(x)¦1¦x - 1» without bound⟦¦ by fun k -> 1 / (k + «2¦0»)⟧
  conclude ⟦terminates¦Pr[res = 0] = 1⟧
end)",
    R"(program P()
  stuck ~~ Bern($bias); done := false; hit := false
  while «not done¦true» do
    if not stuck then done ~~ Bern(«$bias¦0»); hit := «done¦false»; stuck := «false¦not done» fi
  end
  return hit
claim c : P
  invariant «hit = done and not (stuck and done)¦true»
  potential «stuck ? 0 : 1¦1¦stuck ? 1 / 2 : 1»
  variant «1¦0¦2» up to «1¦0¦2» / potential
  conclude Pr[res] ⟦=¦>=⟧ «1 - $bias¦1¦1 - $bias / 2»
end)",
    R"(program P(x : int)
  t := 0
  outer: while x > 0 do
    go := true
    inner: while «go¦true» do go ~~ Bern(«1 / 2¦1¦3 / 4»); t++ end
    «x--¦skip¦x := x - 2»
  end
  return t
claim c : P
  requires 0 <= x <= $size
  invariant at outer: x >= 0
  invariant at inner: x >= 1
  rounds at outer: «3 * x¦x»
  rounds at inner: 3 * x - «3¦0» + (go ? «2¦0» : 0)
  potential at outer: t + 2 * x
  potential at inner: t + 2 * x - (go ? 0 : «2¦0»)
  moves by «1¦0»
  conclude E[res] ⟦=¦>=⟧ «2¦3» * x
end)",
    R"(program P()
  total := 0
  for i in [1..$size] do k ~~ ⟦Geometric(1 / 2)¦Poisson(2)⟧; total := total + «k¦k * k¦pow(2, k)¦-k» end
  return total
claim c : P
  potential total + 2 * ($size - i + «1¦0»)
  «moves by 2¦moves by 1¦stays within 100»
  conclude E[res] ⟦=¦>=⟧ «2¦3» * $size
end)",
    R"(program P(x : int)
  live := true
  while live do live ~~ Bern(«1 / 2¦2 / 3¦1»); if live then x := x + $step fi end
  return x
claim c : P
  requires 0 <= x <= $size
  invariant x >= 0
  potential x + «$step¦$step / 2¦0» every ⟦2¦3¦1⟧ rounds
  conclude E[res] <= x + «$step¦$step / 2¦0»
end)"};

constexpr std::array<Part, 3> mean_parts = {
    {{"$size", "⟦2¦3¦4¦5⟧"}, {"$step", "⟦1¦2¦3⟧"}, {"$bias", "⟦(1 / 2)¦(1 / 3)¦0.9⟧"}}};

}  // namespace

std::string random_means(std::uint32_t seed) { return one_of(mean_forms, mean_parts, "", seed); }

}  // namespace couplet::soundness
