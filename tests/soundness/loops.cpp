// Random loops that end with probability 1 or may never end, run out of step, or stand for draws. Each spec starts
// as a true claim with good hints, and then any part of it may slip.
#include <array>
#include <random>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array loop_forms = {
    R"(program P(x : int)
  while $inside do $walk end
  return x
claim c : P
  requires 0 <= x <= n
  invariant «0 <= x <= n¦true»
  variant «x¦n - x¦1¦x + 1» up to «n¦x¦n - 2¦1»
  ⟦conclude terminates¦potential 1
  conclude Pr[x = 0 or x = «n¦n + 1»] >= 1⟧
end)",
    R"(program P()
  r := «n + 2¦1¦0»; k := 0
  while «r > m¦r >= m¦r > 0¦r != m» do r ~~ [«1¦0»..«n + 1¦m»]; k++«¦; r := max(r, 2)» end
  return «r¦r¦r + k»
program Q()
  r ~~ [1..«m¦m + 1¦n + 1»]
  return r
⟦coupling c : P ~ Q
  law at loop{1}: r ~~ [1..«m¦m + 1»]
  conclude same(res{1}, res{2})¦claim c : P
  variant 1 up to 1
  conclude res ~~ [«1¦0»..«m¦m + 1¦n + 1»]⟧
end)",
    R"(program P()
  a, b := «false¦true»
  while «a = b¦a = b and a¦a or not b» do a ~~ Bern(p); b ~~ Bern(«p¦1/2¦0») end
  c ~~ $coin
  return «a¦a and c»
claim c : P
  requires «0 < p < 1¦true¦0 < p»
  ⟦variant 1 up to 1
  conclude res ~~ «{0,1}¦Bern(p)»¦law a ~~ {0,1}
  conclude independent(«c¦a¦a and c», ⟦a¦a xor c⟧)⟧
end)",
    R"(program P(x : int)
  idle ~~ $coin
  while $inside do
    if «not idle¦idle¦not idle and x > 1» then $walk fi
    idle «~~ {0,1}¦:= true¦:= idle»
  end
  return x
program Q(x : int)
  while «$inside¦0 < x <= n» do $walk end
  return x
coupling c : P ~ Q
  requires ={x}
  invariant ={x}
  advance left when «idle{1} and 0 < x{1} < n¦idle{1}¦0 < x{1} < n¦false»
  variant at loop{1}: 2 * x{1} + «(idle{1} ? 1 : 0)¦0» up to «2 * n¦n»
  conclude «same(res{1}, res{2})¦same(res{1}, res{2} + 1)»
end)",
    R"(program P(q : real)
  t := 0; hit := false
  while not hit«¦ and t < n» do hit ~~ Bern(q); t := min(t + 1, 4) end
  return t
coupling c : P ~ P
  requires «0 < q{1}¦0 <= q{1}» <= q{2} <= 1
  advance «left¦right» when «not hit{1} and hit{2}¦hit{2}¦not hit{1}»
  invariant (hit{1} => hit{2}) and t{2} <= t{1} <= 4
  variant at loop{1}: 1 up to 1
  couple hit by monotone
  conclude «res{1} dominates res{2}¦res{2} dominates res{1}¦same(res{1}, res{2})»
end)",
    R"(program P(x : int)
  while x < n do $gain; x := x + g end
  return x
coupling c : P ~ P
  requires ⟦={x}¦x{1} <= x{2}⟧
  invariant ⟦={x}¦true⟧
  advance left when x{1} < x{2}« and x{1} < n¦»
  advance right when x{2} < x{1}« and x{2} < n¦»
  variant max(0, n - x{1})« + max(0, n - x{2})¦»
  ⟦ensures x{1} >= n and x{2} >= «n¦n + 1»¦potential «={x} ? 0 : 1¦0¦1/2»
  conclude tv(x{1}, x{2}) <= «(={x} ? 0 : 1)¦1/2»⟧
end)",
    R"(program P(s : int)
  i := «0¦1»
  while i «<¦<=¦!=» n * «2¦3» do $gain; s := s + g; i++ end
  return s
program Q(s : int)
  r := 0
  rows: while r < n do
    j := 0
    cols: while j < «2¦3¦r» do $gain; s := s + g; j++ end
    «r++¦skip¦r := r + 2»
  end
  return s
coupling c : P ~ Q
  requires ={s}
  nest loop{1} in rows by «2¦1¦3¦0» as part
  invariant at loop ~ rows: ={s} and i{1} = 2 * r{2} and r{2} <= n
  invariant at part ~ cols: ={s} and i{1} = 2 * r{2} + j{2} and 0 <= j{2} <= 2
  variant at rows{2}: «n - r{2}¦1¦0 - r{2}»
  conclude same(res{1}, res{2})
end)",
    R"(program P(s : int)
  i := 0
  while i < «n + 1¦n» do $gain; s := s + g; i++ end
  return s
program Q(s : int)
  $gain; s := s + g; i := «1¦0¦2»
  while i < n + 1 do $gain; s := s + g; i++ end
  return s
coupling c : P ~ Q
  requires ={s}
  unroll loop«{1}¦{2}»
  invariant ={s, i}
  conclude same(res{1}, res{2})
end)",
    R"(program P()
  go := true; s := 0
  outer: while go do
    go ~~ $coin; j := 0
    inner: while j < 2 do «b ~~ {0,1}; if b then j++ fi¦j++; go := true¦skip¦go := not go; j++» end
  end
  return s
claim c : P
  variant at outer: 1 up to 1
  invariant at inner: 0 <= j
  variant at inner: 2 - j up to «2¦1»
  conclude terminates
end)"};

const std::array<Part, 4> loop_parts = {{
    {"$inside", "«0 < x < n¦0 < x¦x < n¦0 < x <= n»"},
    {"$walk",
     "⟦up ~~ $coin; x := up ? x + 1 : x - «1¦0»¦d ~~ [«-1¦0»..1]; x := x + d¦d ~~ [«0¦x»..x]; x := d¦up ~~ Bern(«x "
     "/ n¦1 - x / n¦1»); "
     "if up then x++ else x-- fi¦d ~~ table { -1: 1/4; «1¦0»: 3/4 }; x := «x + d¦min(x + d, 1)¦max(x + d, 1)»⟧"},
    {"$coin", "⟦{0,1}¦Bern(«1/3¦0¦1¦p»)⟧"},
    {"$gain", "⟦g ~~ [«1¦0»..3]¦b ~~ {0,1}; g := b ? 2 : «1¦0»¦g ~~ table { 1: 1/4; «2¦-1»: 3/4 }⟧"},
}};

}  // namespace

std::string random_loops(std::uint32_t seed) {
  return one_of(loop_forms, loop_parts,
                "const n : int where n >= 1\nconst m : int where 1 <= m <= n\nconst p : real where 0 <= p <= 1\n",
                seed);
}

}  // namespace couplet::soundness
