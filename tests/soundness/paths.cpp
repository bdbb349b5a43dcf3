// Random chains, with a path coupling that bounds how fast they mix.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array path_forms = {
    R"(program P(a : bool array, z : bool)
  t := «0¦1»
  while $running do
    i ~~ [«1¦0¦2»..n]
    b ~~ ⟦{0,1}¦Bern(p)¦Bern(1/3)⟧
    «a[i] := b¦a[i] := b xor z¦a[i] := b xor a[1]¦if b then a[i] := true fi¦z := a[i]; a[i] := b¦a[i] := a[0]»
    $count
  end
  «skip¦a[1] := z»
  return ⟦a¦a[1]¦(a[1], z)¦a[n + 1]⟧
coupling c : P ~ P
  requires «forall j : int, j < 1 or j > n => a{1}[j] = a{2}[j]¦true¦a{1}[0] = a{2}[0]»
  requires «={z}¦true»
  path over a[«1¦2¦0»..«n¦n - 1¦1»] at u by $rate
  conclude tv(res{1}, res{2}) <= «n¦1¦n - 1» * ($rate) ^ «steps¦(steps + 1)»
end)",
    R"(program P(x : int, z : int)
  t := «0¦1»
  while $running do
    i ~~ [1..«n¦n + 1»]
    b ~~ ⟦{0,1}¦Bern(p)⟧
    «if i <= x then x-- fi¦if i < x then x-- fi¦z := x; if i <= x then x-- fi¦if i = x then x-- fi¦skip»
    «if b then x++ fi¦x := x + z¦if b then x := n - x fi»
    $count
  end
  return ⟦x¦x mod 2¦x + z⟧
coupling c : P ~ P
  requires «0 <= x{1} <= n and 0 <= x{2} <= n¦0 <= x{1} <= n¦x{1} = 0 and x{2} = 2 * n»
  requires «={z}¦true»
  path over «x¦z¦t» by $rate
  invariant «0 <= x <= n¦true¦x mod 2 = 0¦x = 0 or x >= n»
  conclude tv(res{1}, res{2}) <= «abs(x{1} - x{2})¦1¦(x{2} - x{1})» * ($rate) ^ «steps¦(steps + 1)»
end)",
    R"(program P(x : int, q : real)
  «skip¦x := 2 * x¦b ~~ {0,1}; if b then x := 0 fi¦q := x > 0 ? 1 : 0»
  t := 0
  while $running do
    b ~~ Bern(q)
    x := b ? «0¦x¦t» : «x¦x + 1¦0 - x¦2 * x¦x div 2»
    «skip¦q := q / 2¦q := 0»
    $count
  end
  return x
coupling c : P ~ P
  requires 0 <= q{1} <= 1 and «={q}¦0 <= q{2} <= 1»
  path over x by «1 - q¦q¦(1 - q) / 2¦q - 1»
  invariant 0 <= q <= 1
  conclude tv(res{1}, res{2}) <= abs(x{1} - x{2}) * (1 - q{1}) ^ «steps¦(2 * steps)»
end)",
    R"(program P(a : int array)
  t := 0
  while $running do
    i ~~ [1..n]
    k ~~ [0..1]
    a[i] := «k¦k + a[i] mod 2¦a[n] = 0 ? k : 1 - k¦a[n] = 0 ? k : 0»
    $count
  end
  return a
coupling c : P ~ P
  requires forall j : int, j < 1 or j > n => a{1}[j] = a{2}[j]
  path over a[1..n] at u by $rate
  couple k by «identity¦fun y -> 1 - y¦if i{1} = u then identity else fun y -> 1 - y¦fun y -> 0»
  bound «i{1} = u ? 0 : 1¦0¦i{1} <= u ? 0 : 1¦1 - 1 / n»
  conclude tv(res{1}, res{2}) <= «count(j in [1..n], a{1}[j] != a{2}[j])¦n¦1» * ($rate) ^ steps
end)"};

const std::array<Part, 3> path_parts = {{
    {"$running", "«t < steps¦t <= steps¦t != steps¦t + 1 < steps»"},
    {"$count", "«t++¦t := t + 2¦if t > 0 then t++ fi; t++»"},
    {"$rate", "«1 - 1 / n¦1 - 2 / (n + 1)¦1 / 2¦0.0¦1 / n - 1»"},
}};

}  // namespace

std::string random_path(std::uint32_t seed) {
  return one_of(
      path_forms, path_parts,
      "const n : int where n >= 1\nconst p : real where 0 <= p <= 1\nconst steps : int where steps >= «0¦-1»\n",
      seed);
}

}  // namespace couplet::soundness
