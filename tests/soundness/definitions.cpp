// Random specs about functions, lemmas and bound variables.
#include <fmt/core.h>

#include "expressions.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

std::string lemma(Expressions& random) {
  const std::size_t form = random.below(5);
  if (form == 0) return random.over({}, 'B', 3)[0];
  if (form == 1) return random.pick({"f([1], 0) >= 0", "f([2, 0], 1) <= 2", "f([1, 1, 3], 0) != 1"});
  const std::vector<std::pair<std::string, char>> bound = {{"L", 'L'}, {"l", 'I'}};
  const std::string start = "forall L : int list, forall l : int, ";
  if (form == 2)
    return start + random.pick({"f(L, l) >= -3", "l >= 0 => f(L, l) >= 0", "f(L, l) = f(L, 0)"}) +
           " by induction L";
  const Twins sides = random.over(bound, "IILPB"[random.below(5)], 3);
  return start + sides[0] + " = " + sides[1];
}

}  // namespace

std::string random_definitions(std::uint32_t seed) {
  Expressions random(seed);
  random.reckless = random.chance(3);
  std::string text =
      random.definitions(random.chance(3) ? std::vector<std::string>{"f", "g"} : std::vector<std::string>{"f"});
  random.drift = random.chance(2) ? 0 : 3;
  text += "lemma fact : " + lemma(random) + "\n";
  const Twins value = random.over({{"L", 'L'}, {"l", 'I'}, {"T", 'B'}}, "IIIPB"[random.below(5)], 3);
  const std::string other_draw = random.chance(4) ? "Bern(1/3)" : "{0,1}";
  for (const std::size_t side : {0, 1}) {
    text += fmt::format("program {}(L : int list, l : int)\n  T ~~ {}\n  r := {}\n  return (T, r)\n",
                        side == 0 ? "A" : "B", side == 0 ? "{0,1}" : other_draw, value[side]);
  }
  return text + "coupling claim : A ~ B\n  requires " + random.pick({"={L, l}", "={L, l}", "={L, l}", "={L}"}) +
         "\n  conclude same(res{1}, res{2})\nend\n";
}

}  // namespace couplet::soundness
