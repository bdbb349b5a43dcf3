// Random chains with laws. A slip leaves a law that is not kept, a round that cannot be undone, a count of rounds
// that depends on the state, or a distance that is too good.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array law_forms = {
    R"(program P(x : int)
  «y := 1¦y := x¦y ~~ [0..1]»
  for t in [«1¦x¦y»..«$rounds¦y + 1»] do
    d ~~ ⟦[0..1]¦[-1..1]¦[0..$size]⟧
    x := «(x + $move) mod $size¦min(x + d, $size - 1)¦(2 * x + d) mod $size¦(x + d) mod ($size + 1)»
  end
  return «x¦(x + y) mod $size¦x * x mod $size»
claim c : P
  requires x ~~ «[0..$size - 1]¦[0..$size]¦[0..0]»
  «invariant x ~~ [0..$size - 1]¦invariant x ~~ [0..$size]¦»
  conclude ⟦res ~~ [0..«$size - 1¦$size»]¦Pr[res = 0] = 1 / «$size¦($size + 1)»¦E[res] = «($size - 1)¦$size» / 2⟧
end)",
    R"(program P(x : int)
  x := «1¦2»
  for t in [1..$rounds] do
    b ~~ Bern(«x / (t + 1)¦1 / 2¦x / (t + 2)»)
    if b then x := x + «1¦2» fi
  end
  return x
claim c : P
  invariant x ~~ [1..«t¦t + 1»]
  reverse b ~~ «Bern((x - 1) / (t - 1))¦Bern(x / t)¦table { false: t / (2 * (t - 1)); true: t / (2 * (t - 1)) }»
  conclude res ~~ [1..$rounds + «1¦2¦0»]
end)",
    R"(dist Heights : int = weighted h in [0..$size] by «(1/2) ^ h¦(1/3) ^ h¦h¦1 - h»
program P(x : int)
  for t in [1..$rounds] do
    up ~~ Bern(«1/3¦1/2¦1/4»)
    x := up ? min(x + 1, «$size¦$size + 1») : max(x - 1, 0)
  end
  return x
claim c : P
  requires x ~~ Heights
  «reverse up := x = (up ? $size : 0) ? up : not up¦reverse up := not up¦»
  conclude res ~~ «Heights¦[0..$size]»
end)",
    R"(dist Cells : bool array = each j in [1..2] : «Bern($bias)¦{0,1}¦Bern(j / 3)»
program P(a : bool array)
  for t in [1..$rounds] do
    i ~~ [1..«2¦3¦1»]
    b ~~ «Bern($bias)¦{0,1}»
    a[i] := «b¦b or a[i]¦a[3 - i]»
  end
  return a
claim c : P
  requires a ~~ Cells
  «reverse b := a[i]¦reverse b := not a[i]¦»
  conclude res ~~ Cells
end)",
    R"(program P(x : int)
  a := array(«0¦1»)
  for i in [1..$size] do
    j ~~ [1..«i¦$size¦max(i - 1, 1)»]
    a[i] := a[j]
    a[j] := «i¦j»
  end
  return a
claim c : P
  invariant a ~~ Permutation(«i - 1¦i»)
  reverse j ~~ «[least(p in [1..$size], a[p] = i - 1)..least(p in [1..$size], a[p] = i - 1)]¦[1..i - 1]¦[1..1]»
  conclude res ~~ Permutation($size)
end)",
    R"(program P(x : int)
  for t in [1..$rounds] do
    again ~~ Bern($bias)
    d ~~ [0..«$size¦$size + 1¦1»]
    if again then x := d fi
  end
  return x
coupling near : P ~ P
  «¦requires ={x}¦requires x{2} < $size»
  contracts ={x} ? 0 : 1 by 1 - $bias
  conclude tv(res{1}, res{2}) <= «(1 - $bias) ^ $rounds¦(={x} ? 0 : 1)¦0»
end
claim law : P
  requires x ~~ [0..«$size¦$size - 1»]
  reverse d := again ? x : d
  conclude res ~~ [0..$size]
end
claim c : P
  ⟦via near, law¦⟧
  conclude tv(res, [0..«$size¦$size - 1¦$size + 1»]) <= (1 - $bias) ^ «$rounds¦($rounds + 1)¦9»
end)",
    R"(program P(x : int)
  for t in [1..$rounds] do
    b ~~ Bern($bias)
    if b then x := x + «1¦2» fi
  end
  return x
claim c : P
  requires «x = 0¦0 <= x <= 1»
  event fun v -> v > «x + $rounds¦x¦$rounds - 1»
  invariant x < old(x) + t and t <= $rounds + 1
  potential 0
  conclude tv(res, [0..«7¦3¦-1»]) >= «(7 - $rounds) / 8¦7 / 8¦1»
end)",
    R"(program P(x : int)
  for t in [1..$rounds] do
    up ~~ Bern(«1/5¦1/2»)
    x := up ? min(x + 1, $size) : max(x - 1, 0)
  end
  return x
coupling c : P ~ P
  requires x{1} = ⟦0¦1⟧ and x{2} = x{1} + «1¦2»
  invariant 0 <= x <= $size
  path over x weight «2 ^ x¦2 ^ x / 8¦0¦x» by «4/5¦1/2¦0»
  conclude tv(res{1}, res{2}) <= «2 ^ x{1}¦2 ^ x{1} / 8¦0» * «(4/5)¦(1/2)» ^ $rounds
end)",
    R"(program P(x : int)
  for t in [1..$rounds] do
    d ~~ table { 0: x = 0 ? $bias : «1/4¦0»; 1: x = 0 ? 1 - $bias : «3/4¦1» }
    x := «d¦d + x¦d * x»
  end
  return x
coupling c : P ~ P
  couple d by maximal
  contracts ={x} ? 0 : 1 by «($bias - 1/4)¦($bias - 1/3)¦0»
  conclude tv(res{1}, res{2}) <= «($bias - 1/4)¦($bias - 1/3)¦0» ^ $rounds
end)"};

constexpr std::array<Part, 4> law_parts = {{{"$move", "⟦d¦d * y¦d + t⟧"},
                                            {"$size", "⟦2¦3¦4⟧"},
                                            {"$rounds", "⟦1¦2¦3⟧"},
                                            {"$bias", "⟦(1 / 2)¦(1 / 3)¦0.9⟧"}}};

}  // namespace

std::string random_laws(std::uint32_t seed) { return one_of(law_forms, law_parts, "", seed); }

}  // namespace couplet::soundness
