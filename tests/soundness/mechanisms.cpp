// Mechanisms with approximate couplings. A slip makes the noise too small, the claim too strong, or a hint wrong.
#include <array>

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array<const char*, 16> mechanism_forms = {
    R"(program P(x : int)
  y ~~ Laplace(«x¦2 * x¦-x», «$gap¦1¦$gap + 1» / eps)
  return ⟦y¦y >= $level¦max(y, $level)¦y mod 2¦«abs(y)¦(y, x)¦y - x¦y + x»⟧
coupling c : P ~ P
  requires «abs(x{1} - x{2})¦x{1} - x{2}» <= $gap
  couple y by «identity¦fun s -> s + x{2} - x{1}¦fun s -> s + 1¦fun s -> max(s, $level)¦fun s -> -s»
  conclude private(res{1}, res{2}, $claimed)
end)",
    R"(program P(x : int)
  y ~~ Laplace(x, 1 / eps)
  return ⟦y >= $level¦max(y, $level)⟧
coupling c : P ~ P
  requires x{1} = x{2} + «1¦-1¦2»
  couple y by fun s -> ⟦s¦s = $level ? s : s - 1¦s >= $level ? s : $level - 1¦min(s, x{2})¦s div 2⟧
  conclude private(res{1}, res{2}, ⟦eps¦eps¦0¦eps / 2⟧)
end)",
    R"(program P(x : int, b : real)
  y ~~ Laplace(x, b)
  return y
coupling c : P ~ P
  requires abs(x{1} - x{2}) <= $gap and «b{1} > 0¦b{1} >= 0¦true» and «={b}¦b{2} >= b{1}¦b{2} = 2 * b{1}»
  couple y by identity
  conclude ⟦private(res{1}, res{2}, «$gap¦1¦0» / b{1})¦ratio(res{1}, res{2}) <= fun v -> exp((abs(v - «x{2}¦x{1}») «-¦+» abs(v - x{1})) / b{«1¦2»})⟧
end)",
    R"(program P(x : int)
  first ~~ Laplace(x, 2 / eps)
  second ~~ Laplace(⟦x¦-x¦x + first¦first > 0 ? x : 0⟧, «2¦1¦4» / eps)
  return ⟦(first, second)¦first + second¦first >= second⟧
coupling c : P ~ P
  requires abs(x{1} - x{2}) <= «1¦2»
  couple first by «identity¦fun s -> s + x{2} - x{1}»
  couple second by identity
  conclude private(res{1}, res{2}, $claimed)
end)",
    R"(program P(truth : bool)
  reply ~~ Bern(truth ? «3 / 4¦1¦4 / 5» : «1 / 4¦0¦1 / 5»)
  return reply
coupling c : P ~ P
  couple reply by «identity¦fun s -> true¦fun s -> not s»
  conclude ⟦private(res{1}, res{2}, ln(«3¦2¦4»))¦ratio(res{1}, res{2}) <= «3¦2.9¦4»¦ratio(res{1}, res{2}) <= fun v -> v = truth{«1¦2»} ? 3 : «1¦1 / 3»⟧
end)",
    R"(program P(truth : bool)
  heads ~~ Bern(«1 / 2¦1 / 3¦0»)
  if heads then reply ~~ {0,1} else reply := truth fi
  return «reply¦(reply, heads)»
coupling c : P ~ P
  conclude ⟦private(res{1}, res{2}, ln(«3¦2¦5»))¦private(res{1}, res{2}, ln(2), «1 / 4¦1 / 5¦0»)¦private(res{1}, res{2}, 0, «1 / 2¦1 / 4¦-1»)¦ratio(res{1}, res{2}) <= «3¦2¦-3»⟧
end)",
    R"(program P(top : int)
  x ~~ [0..top]
  return ⟦x¦min(x, 1)¦x mod 2⟧
coupling c : P ~ P
  requires top{1} = $gap and top{2} = «$gap + 1¦$gap - 1¦2 * $gap + 2»
  couple x by «identity¦fun s -> min(s, 1)¦fun s -> s mod 2¦fun s -> s + 2»
  conclude ratio(res{1}, res{2}) <= «($gap + 2) / ($gap + 1)¦1¦fun v -> v <= $gap ? 2 : -1¦fun v -> v <= $gap ? 2 : 0¦fun v -> 2 - v»
end)",
    R"(program P(b : bool)
  x ~~ table { 0: b ? 1 / 2 : «1 / 4¦0»; 1: 1 / 4; 2: b ? 1 / 4 : 1 / 2 }
  return $seen
program Q(b : bool)
  x ~~ table { 0: 1 / 4; 1: 1 / 4; «2¦3¦1»: 1 / 2 }
  return $seen
coupling c : P ~ ⟦P¦P¦Q⟧
  requires «b{1} or ={b}¦true»
  couple x by «identity¦fun s -> min(s, 1)¦fun s -> s > 0 ? 2 : 0»
  conclude ⟦ratio(res{1}, res{2}) <= «2¦1¦3 / 2»¦private(res{1}, res{2}, ln(«2¦3 / 2»))⟧
end)",
    R"(program P(answer : int, margin : int)
  noisy ~~ Laplace(margin, «1¦2¦1 / 2» / eps)
  return noisy «>=¦>¦<=» $gap ? [answer] : []
coupling c : P ~ P
  requires abs(margin{1} - margin{2}) <= 1
  requires answer{1} != answer{2} => margin{1} = 0 and «margin{2} = 0¦true»
  unless «margin{1} = 0 and noisy{1} >= $gap¦noisy{1} >= $gap¦false¦margin{1} = 0 and noisy{1} > $gap¦true»
  conclude private(res{1}, res{2}, $claimed, «exp(-eps * $gap)¦exp(-eps * $gap) / 2¦exp(-eps * ($gap + 1))¦0¦1¦laplace_tail($gap, 1 / eps)»)
end)",
    R"(program P(secret : int)
  slip ~~ Bern(«1 / 8¦1 / 2¦1 / 10»)
  y ~~ Laplace(secret, 1 / eps)
  return slip ? (secret, true) : («y¦secret», false)
coupling c : P ~ P
  requires abs(secret{1} - secret{2}) <= 1
  unless «slip{1}¦not slip{1}¦slip{1} and y{1} > 0»
  conclude private(res{1}, res{2}, $claimed, «1 / 8¦1 / 9¦1 / 2¦secret{2} / 8»)
end)",
    R"(program P(q : int array)
  threshold ~~ Laplace($level, «2¦1» / eps)
  i := 1; answer := 0
  while i <= n and «answer = 0¦true» do
    noisy ~~ Laplace(q[i], «4¦2¦1» / eps)
    if noisy >= threshold then answer := i fi
    i++
  end
  return «answer¦(answer, threshold)»
coupling c : P ~ P
  requires forall j in [1..«n¦n - 1»], abs(q{1}[j] - q{2}[j]) <= «1¦2»
  for each output v
  couple threshold by fun s -> s + «1¦0¦-1»
  couple noisy by fun s -> «i{1} = v¦false¦true» ? s + «1¦0» : s + q{2}[i{1}] - q{1}[i{1}]
  invariant ={i} and i{1} >= 1 and threshold{2} = threshold{1} + «1¦0»
  invariant answer{1} = v or (answer{1} = 0 and i{1} <= v) => ={answer} and cost <= (answer{1} = 0 ? eps / 2 : «eps¦eps / 2»)
  conclude private(res{1}, res{2}, $claimed)
end)",
    R"(program P(q : int array)
  total := 0
  for i in [1..n] do noisy ~~ Laplace(q[i], «1¦1 / 2» / eps); total := «total + noisy¦total + q[i]¦max(total, noisy)» end
  return total
coupling c : P ~ P
  requires forall j in [1..n], abs(q{1}[j] - q{2}[j]) <= «1¦2»
  couple noisy by «identity¦fun s -> s + q{2}[i{1}] - q{1}[i{1}]»
  invariant ={i, total} and 1 <= i{1} <= n + 1 and cost <= «(i{1} - 1)¦1¦0» * eps
  conclude private(res{1}, res{2}, «n¦1¦(n - 1)¦(n + 1)» * eps)
end)",
    R"(program P(k : int)
  i := 0; last := 0
  while «i < k¦i != k» do last ~~ Laplace(0, 1 / eps); i++ end
  return «last¦i¦0»
coupling c : P ~ P
  requires 0 <= k{1} <= 2 and k{2} = k{1} + ⟦0¦0¦1¦-1⟧
  invariant ={i, last} and «cost <= 0¦(i{1} < k{2} => cost <= 0)¦true»
  conclude private(res{1}, res{2}, ⟦0¦eps⟧)
end)",
    R"(program P(p : real)
  misses := 0
  hit ~~ Bern(p)
  while not hit do misses++; hit ~~ Bern(p) end
  return «misses¦0»
fun odds(a : real, b : real) : real = (1 - a) / (1 - b)
coupling c : P ~ P
  requires ⟦0 <= p{1} < 1 and «0 <¦0 <=» p{2} «<¦<=» 1¦p{1} = ⟦1 / 3¦0¦1 / 2⟧ and p{2} = «1 / 2¦0¦1 / 4»⟧
  invariant ={misses, hit} and misses{1} >= 0
  invariant exp(cost) <= odds(p{1}, p{2}) ^ misses{1} * (hit{1} ? p{1} / p{2} : «odds(p{1}, p{2})¦1»)
  conclude ratio(res{1}, res{2}) <= «fun v -> p{1} / p{2} * odds(p{1}, p{2}) ^ v¦p{1} / p{2}¦fun v -> p{1} / p{2} * odds(p{1}, p{2}) ^ (v - 1)¦fun v -> odds(p{1}, p{2}) ^ v»
end)",
    R"(program Noisy(x : int, budget : real)
  y ~~ Laplace(x, 1 / budget)
  return y
coupling once : Noisy ~ Noisy
  requires abs(x{1} - x{2}) <= 1 and ={budget} and budget{1} > 0
  conclude «private(res{1}, res{2}, budget{1})¦private(res{1} > 0, res{2} > 0, budget{1})¦private(res{1}, res{2}, budget{1} / 2)¦private(res{1}, res{2}, 0, 1)»
end
program P(x : int)
  first := Noisy(«x¦2 * x», «eps / 2¦eps»)
  second := 0
  if «first¦x» > $level then second := Noisy(x, eps / 2) fi
  return ⟦(first, second)¦first + second⟧
coupling c : P ~ P
  requires abs(x{1} - x{2}) <= 1
  conclude «private(res{1}, res{2}, $claimed)¦same(res{1}, res{2})»
end)",
    R"(program P(x : int)
  y ~~ Laplace(x, 1 / eps)
  x := «x + y¦0»
  ⟦skip¦while y > «y¦$level» do skip end⟧
  return y
coupling c : P ~ P
  requires x{1} = 0 and 0 <= x{2} <= $gap
  couple y by identity
  conclude ⟦private(res{1}, res{2}, «x{2}¦x{1}¦1» * eps)¦ratio(res{1}, res{2}) <= exp(«x{2}¦x{1}» * eps)⟧
end)"};

constexpr std::array<Part, 4> mechanism_parts = {
    {{"$seen", "⟦x¦x > 0⟧"},
     {"$gap", "⟦1¦2¦3⟧"},
     {"$level", "⟦0¦1¦-1⟧"},
     {"$claimed", "⟦eps¦eps¦eps¦2 * eps¦⟦0.9 * eps¦eps / 2¦0¦eps * eps⟧⟧"}}};

}  // namespace

std::string random_mechanism(std::uint32_t seed) {
  return one_of(mechanism_forms, mechanism_parts, "const eps : real where eps > 0\nconst n : int where n >= 0\n",
                seed);
}

}  // namespace couplet::soundness
