// Random lemmas in steps, exact means and corollaries. A slip makes a step circular, misapplied or out of scope.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array mathematics_forms = {
    R"(lemma total(k : int) : «k >= 0¦k >= -3¦true» => sum(j in [1..k], $slope * j) = $slope * k * (k + «1¦0¦2») / 2
  by «induction k, total(k - 1)¦induction k, total(k)¦induction -k, total(k + 1)¦total(k - 1)¦induction k, total(k + 1)¦induction abs(k), total(-k)»)",
    R"(lemma wrong(k : int) : k >= 0 => k «>= 0¦<= 2¦> 0» by induction ⟦k¦k * k¦-k¦k mod 2⟧
proof
  have k «>= 0¦<= 2¦> 0» by wrong(⟦k¦k - 1¦k + 1¦-k¦k - 2⟧)
end)",
    R"(lemma rises(x : real, y : real) : «0 < x¦0 <= x¦true» and x <= y => ln(x) «<=¦<» ln(y)
lemma used(x : real) : x >= «1¦0¦1 / 2» => ln(x) >= 0 by rises(«1, x¦x, 1¦0, x»)
lemma root(x : real) : «x >= 0¦true» => sqrt(x * x) = «x¦-x» and exp(⟦x¦2 * x⟧) >= 1 + «x¦3 * x»)",
    R"(lemma cases(x : int, y : int) : x > $slope => «x + y * y > $slope¦y > 0¦x + y > $slope»
proof
  if y > 0 then
    have inner : «x + y * y > $slope¦y > 0¦y > 1»
  ⟦¦else have y <= «0¦-1»⟧
  fi
  take d : int where «d = x - $slope and d > 0¦d > 0 and d < 1¦d = y and d > 0»
  have x > $slope «¦by inner»
  let z = ⟦y¦x¦d⟧
  have z * z >= «0¦1¦z + 1»
end
lemma after(y : int) : y * y >= «0¦1» ⟦¦by cases($slope + 1, y)⟧)",
    R"(fun down(k : int) : int = k «> 0¦!= 0¦>= -5¦< 0» ? down(k «- 1¦+ 0¦+ 1¦div 2») + $slope : 0
lemma closed(k : int) : k >= 0 => down(k) = $slope * «k¦(k + 1)» by induction k
lemma shares(k : int) : k >= «1¦0» => factorial(k) = k * factorial(k - «1¦2») and choose(k, k + «1¦0») = 0)",
    R"(program P()
  x := 0
  for i in [1..n] do
    b ~~ $coin
    x := b ? x + $slope : x - 1
  end
  return x
claim mean : P
  potential x + (n - i + «1¦0») * ($bias * ($slope + 1) - 1)
  conclude E[x] ⟦=¦>=¦<=⟧ n * ($bias * ($slope + 1) - «1¦0¦2»)
  «conclude terminates¦»
end
corollary moved(c : real) : E[P() : 2 * x + c] ⟦=¦>=¦<=⟧ 2 * n * ($bias * ($slope + 1) - 1) + «c¦0¦2 * c» by mean)",
    R"(program P(m : int)
  b ~~ $coin
  x ~~ [0..«2¦3»]
  «skip¦while b do skip end¦m := m + 1»
  return ⟦x¦x + m¦(b ? x : 0)⟧
claim high(k : int) : P
  requires m = «0¦1» and k = «2¦1»
  conclude Pr[x >= k] <= «1 / 3¦1 / 4»
end
claim ends : P
  conclude «terminates¦Pr[true] <= 1»
end
corollary rest : Pr[P(«0¦1») : x < «2¦1»] >= 2 / 3 by high(«2¦1»), ends
corollary either : Pr[P(0) : x = 0 or x = 1] «<=¦>=¦<» Pr[P(0) : x = 0] + Pr[P(«0¦1») : x = «1¦2¦5»]
corollary markov : Pr[P(0) : x >= 2] <= E[P(0) : ⟦(x >= 1 ? 2 : 0)¦(x >= 2 ? 2 : «0¦-1»)⟧] / «2¦3»)",
    R"(program P()
  k ~~ $wait
  return k
claim moments : P
  conclude E[k] = «$first¦$first + 1»
  conclude Pr[k ⟦<= 1¦< 2¦= 1⟧] «<= 1¦<= 1 / 100¦>= 1»
end
corollary tail(a : real) : Pr[P() : abs(k) >= a] <= E[P() : abs(k)] / «a¦(2 * a)¦(a * a)» requires «a > 0¦true» by moments)",
    R"(program P(q : real)
  b ~~ Bern(«min(1, max(0, q))¦q»)
  return b
coupling near(d : real) : P ~ P
  requires 0 <= q{1} <= q{2} <= 1 and q{2} - q{1} «<=¦>=» d
  couple b by monotone
  conclude tv(res{1}, res{2}) <= «d¦d / 2»
end
corollary far : tv(P(0) : res, P(«1 / 2¦3 / 4») : «res¦not res») <= «1 / 2¦1 / 4»
proof
  have tv(P(0) : res, P(1 / 4) : res) <= 1 / 4 by near(1 / 4)
  have tv(P(«1 / 4¦1 / 2») : res, P(«1 / 2¦3 / 4») : res) <= 1 / 4 by near(«1 / 4¦0»)
end)"};

constexpr std::array<Part, 5> mathematics_parts = {{{"$slope", "⟦1¦2¦3¦5⟧"},
                                                    {"$coin", "Bern($bias)"},
                                                    {"$bias", "⟦(1 / 2)¦(1 / 3)¦p⟧"},
                                                    {"$wait", "⟦Poisson($first)¦Geometric(1 / $first)⟧"},
                                                    {"$first", "⟦1¦2¦3⟧"}}};

}  // namespace

std::string random_mathematics(std::uint32_t seed) {
  return one_of(mathematics_forms, mathematics_parts,
                "const n : int where n >= «0¦-1»\nconst p : real where 0 <= p <= 1\n", seed);
}

}  // namespace couplet::soundness
