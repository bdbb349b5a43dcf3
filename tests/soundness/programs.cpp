// Random uses of unknown distributions, calls, counted loops and draws of any size. Each spec starts as a true
// claim, and then any part of it may slip.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr const char* declarations = R"(type Item
type Way = North | East | South
const n : int where n >= 1
const m : int where 1 <= m <= n
)";

constexpr std::array program_forms = {
    R"(program A()
  v ~~ [«1¦0»..«n¦n + 1»]
  return v <= m
program B()
  b ~~ Bern(«m / n¦(m - 1) / n¦1 / n¦m / (n + 1)»)
  return b
⟦coupling c : A ~ B
  couple v ~ b by fun t -> «t <= m¦t < m¦t = 1¦true»¦coupling c : B ~ A
  couple b ~ v by inverse fun t -> «t <= m¦t > n - m¦t = m»⟧
  conclude ⟦same(res{1}, res{2})¦tv(res{1}, res{2}) <= 0⟧
end)",
    R"(program A()
  v ~~ [0..«$base * n - 1¦$base * n¦n - 1»]
  return v $part
program B()
  w ~~ [«0¦1»..⟦n - 1¦$base - 1⟧]
  return w
coupling c : A ~ B
  couple v ~ w by fun t -> «t $part¦t¦0¦t mod 2»
  conclude same(res{1}, res{2})
end)",
    R"(program A(low : int, high : int)
  v ~~ [low..high]
  return ⟦v¦v - low¦«v + v¦high - v»⟧
coupling c : A ~ A
  requires «low{2} <= high{2}¦true» and low{1} <= high{1}
  requires ⟦={low}¦«low{1} >= low{2}¦true»⟧ and «high{1} >= high{2}¦true»
  couple v by monotone
  ⟦conclude res{1} dominates res{2}¦ensures «v{1} >= v{2}¦v{1} > v{2}¦={v}¦v{1} - v{2} <= high{1} - high{2}»⟧
end)",
    R"(dist d : Item
dist e : Item
const big(v : Item) : bool
const huge(v : Item) : bool
assume «forall v : Item, huge(v) => big(v)¦true»
program A()
  x ~~ d
  return big(x)
program B()
  ⟦x ~~ «d¦e»; b := «huge(x)¦not big(x)»¦b ~~ Bern(chance(v ~~ «d¦e», ⟦big(v)¦huge(v)⟧))⟧
  return b
coupling c : A ~ B
  conclude «res{1} dominates res{2}¦same(res{1}, res{2})¦res{2} dominates res{1}»
end)",
    R"(dist d : $type
dist e : $type
program A()
  x ~~ d
  y ~~ «d¦e»
  return (x, y)
program B()
  x ~~ d
  «y ~~ d¦y := x¦y ~~ e»
  return (y, x)
coupling c : A ~ B
  couple (x, y) by «fun (a, b) -> (b, a)¦identity¦fun (a, b) -> (a, a)»
  ⟦conclude same(res{1}, res{2})¦ensures «x{1} = y{2}¦={x}¦x{1} = y{1}»⟧
end)",
    R"(dist d : Item
dist e : Item
const big(v : Item) : bool
const odd(v : Item) : bool
lemma l : ⟦$one + chance(v ~~ «d¦e», not big(v)) = 1¦chance(v ~~ d, big(v) «and¦or» odd(v)) <= $one¦
  chance(v ~~ «d¦e», big(v) or odd(v)) «<=¦=¦>=» $one + chance(v ~~ d, odd(v))⟧
program A()
  x ~~ d
  y ~~ «d¦e»
  return big(x) and big(«y¦x»)
claim c : A
  conclude ⟦Pr[res] = $one * «$one¦1»¦Pr[res] «<=¦<¦>=» $one¦y ~~ «d¦e»⟧
end)",
    R"(dist d : Item
dist e : Item
const big(v : Item) : bool
program A()
  seen := «false¦true»
  for i in [«1¦0»..n] do x ~~ «d¦e»; seen := «seen or big(x)¦big(x)¦not big(x)» end
  return seen
claim c : A
  ⟦conclude Pr[res] <= «n¦n - 1¦1» * $one¦conclude Pr[not res] <= (1 - $one) ^ «n¦(n + 1)»⟧
end)",
    R"(dist step(s : int) : int
program A(x : int)
  for i in [1..n] do v ~~ step(«i¦x¦0»); x := ⟦x + v¦max(x, v)¦«max(0, x - v)¦v - x»⟧ end
  return x
coupling c : A ~ A
  requires ⟦={x}¦x{1} >= x{2}⟧
  conclude «res{1} dominates res{2}¦same(res{1}, res{2})»
end)",
    R"(program Step(x : int, k : int)
  v ~~ [0..k]
  x := «x + v¦v - x¦v»
  return «x¦x¦v»
coupling stage : Step ~ Step
  requires «x{1} >= x{2}¦={x}¦true» and ={k} and «k{1} >= 0¦true»
  ensures ⟦res{1} >= res{2}¦«x{1} >= x{2}¦={v}»⟧
end
program A(x : int, k : int)
  y := Step(x, «m¦k¦m - 2»)
  ⟦x := Step(«y¦-y¦x», n)¦for i in [1..2] do y := Step(y, i) end; x := y¦if k > 0 then x := Step(y, k) fi⟧
  return x
coupling c : A ~ A
  requires x{1} >= x{2} and «={k}¦true»
  conclude «res{1} dominates res{2}¦same(res{1}, res{2})»
end)",
    R"(program Bump(x : int)
  x++
  return x
program A(x : int, y : int, a : int array)
  ⟦x, y := y, x¦(x, y) := (y, x)¦z := Bump(x); x := y; y := z - «1¦0»¦«x, y := y, x¦x := y; y := x¦x, y := y»⟧
  for i in [1..«m¦x»] do a[i] ~~ [0..1]«¦; x++» end
  x, a[x] := x + 1, 5
  return a[«x - 1¦x»]
claim c : A
  invariant x = old(y) and y = old(x)
  ensures x = old(«y¦x») + 1 and y = old(«x¦y») and res = 5
end)",
    R"(program A()
  first: w ~~ Way
  a := w
  second: w ~~ «Way¦table { North: 1/2; East: 1/2 }»
  return (a = North, w = «South¦a»)
program B()
  u ~~ Way
  w ~~ Way
  return (u = «East¦North», w = «South¦u»)
coupling c : A ~ B
  couple first ~ u by fun v -> v = North ? East : v = East ? «North¦South¦East» : South
  couple second ~ w by «identity¦mirror»
  conclude same(res{1}, res{2})
end)",
    R"(const which : bool
program A(s : int)
  r ~~ [0..«n - 1¦n»]
  t ~~ [0..n - 1]
  return which ? (r + s) mod n : «(s - r - t) mod n¦(s + 2 * r) mod n¦s mod n¦(r * s) mod n»
coupling c : A ~ A
  ⟦¦couple r when «which¦not which» by fun v -> (v + s{1} - s{2}) mod «n¦m»⟧
  conclude same(res{1}, res{2})
end)"};

const std::array<Part, 4> program_parts = {{
    {"$type", "⟦Item¦int¦Way¦bool⟧"},
    {"$base", "⟦2¦3¦300¦m⟧"},
    {"$part", "⟦mod n¦div n⟧"},
    {"$one", "chance(v ~~ d, big(v))"},
}};

}  // namespace

std::string random_programs(std::uint32_t seed) { return one_of(program_forms, program_parts, declarations, seed); }

}  // namespace couplet::soundness
