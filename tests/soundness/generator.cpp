#include "generator.hpp"

#include <array>
#include <random>
#include <vector>

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::soundness {
namespace {

using Words = std::vector<std::string>;

/// Writes the two programs at once. They are alike except where a choice is made twice, which happens rarely.
class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed), ordered_(chance(2)), drift_(chance(2) ? 1000 : 7) {}

  std::string spec() {
    const Twins body = block(0, 2 + below(4));
    std::string text =
        "type Move = Down | Stay | Up\nconst k : int\nconst n : int where n > 0\n"
        "fun ones(H : bool list) : int = match H with | [] -> 0 | h :: T -> ones(T) + (h ? 1 : 0) end\n"
        "dist moves(p : real) : Move = table { Down: (1 - p) / 2; Stay: 1/2; Up: p / 2 }\n";
    for (const std::size_t side : {0, 1}) {
      text += fmt::format(
          "program {}(x : int, m : int, p : real)\n  y := 0; H := []; a := array(0); H := false :: H\n{}  return "
          "{}\n",
          side == 0 ? "A" : "B", body[side], "x");
    }
    text += "coupling claim : A ~ B\n  requires " +
            (ordered_ ? pick({"x{1} >= x{2}", "x{1} > x{2}", "={x}"})
                      : pick({"={x}", "={x}", "={x}", "x{1} >= x{2}"})) +
            "\n";
    text +=
        "  requires " +
        (ordered_ ? pick({"0 <= p{2} <= p{1} <= 1", "={p} and 0 <= p{1} <= 1"})
                  : pick({"={p} and 0 <= p{1} <= 1", "={p} and 0 < p{1} < 1", "={p} and 0 <= p{1} <= 1", "={p}"})) +
        "\n";
    text += "  requires " + pick({"={m}", "={m}", "={m}", "m{1} >= m{2}"}) + "\n";
    return text + hints_ + claim() + "end\n";
  }

 private:
  using Twins = std::array<std::string, 2>;

  std::size_t below(std::size_t count) { return random_() % count; }
  bool chance(std::size_t one_in) { return below(one_in) == 0; }
  std::string pick(const Words& words) { return words[below(words.size())]; }

  Twins twins(const Words& words) {
    const std::string first = pick(words);
    return {first, chance(drift_) ? pick(words) : first};
  }

  static Twins fill(const std::string& pattern, const std::vector<Twins>& parts) {
    Twins filled = {pattern, pattern};
    for (const std::size_t side : {0, 1}) {
      for (std::size_t i = 0; i < parts.size(); ++i)
        filled[side] = replaced(filled[side], "$" + std::to_string(i), parts[i][side]);
    }
    return filled;
  }

  std::string relation() { return ordered_ ? "x{1} >= x{2} and y{1} >= y{2}" : "={x, y, H, a}"; }

  std::string claim() {
    const Words equalities = {"conclude same(x{1}, x{2})",
                              "conclude same((x{1}, y{1}), (x{2}, y{2}))",
                              "ensures ={res}",
                              "conclude Pr[x{1} > y{1}] = Pr[x{2} > y{2}]",
                              "conclude tv(x{1}, x{2}) <= Pr[y{1} > 0]",
                              "conclude same(ones(H{1}), ones(H{2}))",
                              "conclude same(a{1}[0], a{2}[0])"};
    const Words orders = {"conclude x{1} dominates x{2}",          "ensures x{1} + y{1} >= x{2} + y{2}",
                          "conclude Pr[x{1} < 1] <= Pr[x{2} < 1]", "conclude y{1} dominates y{2}",
                          "conclude Pr[y{1} > 0] >= Pr[y{2} > 0]", "conclude x{2} dominates x{1}"};
    return "  " + pick(ordered_ != chance(10) ? orders : equalities) + "\n";
  }

  Twins assignment() {
    if (ordered_ && !chance(8))
      return twins({"x++", "x := x + y", "y := max(y, x)", "x := min(x, 2)", "y := y + 2", "x := 2 * x", "x--",
                    "x, y := x + y", "x := x div 2"});
    return twins({"x++", "x := y - x", "y := x mod 3", "y := abs(x - k)", "x := x mod n", "a[x] := y",
                  "y := a[0] + ones(H)", "H := (x > y) :: H", "x := -x", "y := m"});
  }

  void hint(const std::string& variables, const Words& ways) {
    if (!chance(3)) hints_ += fmt::format("  couple {} by {}\n", variables, pick(ways));
  }

  Twins draw() {
    const std::string v = fmt::format("v{}", ++names_);
    const std::string good = ordered_ ? "monotone" : "identity";
    switch (below(6)) {
      case 0:
        hint(v, {"identity", "identity", "mirror", "if ={x} then identity else mirror",
                 "if ={x} then identity else independent", "fun b -> b or x{1} > 5",
                 "table { (true, true): 1/2; (false, false): 1/2 }",
                 "table { (true, true): 3/4; (true, false): -1/4; (false, true): -1/4; (false, false): 3/4 }"});
        return fill(v + " ~~ {0,1}; $0",
                    {twins({"if " + v + " then x++ fi", "H := " + v + " :: H", "y := y + (" + v + " ? 1 : 0)",
                            "if not " + v + " then y := 0 fi"})});
      case 1:
        hint(v, {good, good, "monotone", "identity", "mirror", "independent"});
        return fill(v + " ~~ $0; if " + v + " then $1 fi",
                    {twins({"Bern(p)", "Bern(p)", "Bern(1/3)", "Bern(p / 2)"}), twins({"x++", "y := y + 2"})});
      case 2:
        hint(v, {"identity", "identity", "mirror", "fun i -> i", "fun i -> 0", "monotone"});
        return fill(v + " ~~ $0; $1", {twins({"[0..2]", "[1..n]", "[-1..1]", "[0..n]", "[0..m]"}),
                                       twins({"x := x + " + v, "y := max(y, " + v + ")"})});
      case 3:
        hint(v, {good, good, "monotone", "mirror", "if ={p} then identity else monotone"});
        return fill(v + " ~~ moves(p); if " + v + " = Up then x++ else if " + v + " $0 then x-- fi",
                    {twins({"= Down", "< Stay"})});
      case 4:
        return {v + " ~~ [0..1]; y := y + " + v, chance(2) && !ordered_ ? v + " ~~ [0..1]; y := " + v + " + y"
                                                                        : v + "r ~~ [0..1]; y := y + " + v + "r"};
      default: break;
    }
    const std::string w = v + "b";
    hint(fmt::format("({}, {})", v, w),
         {"identity", "fun (i, j) -> (j, i)", "fun (i, j) -> (i, i xor j)", "fun (i, j) -> (i, i)"});
    const std::string use = fmt::format("; if {} and {} then y++ fi", v, w);
    return {v + " ~~ {0,1}; " + w + " ~~ {0,1}" + use,
            (chance(2) ? w + " ~~ {0,1}; " + v + " ~~ {0,1}" : v + " ~~ {0,1}; " + w + " ~~ {0,1}") + use};
  }

  Twins loop(std::size_t depth) {
    const std::size_t number = ++names_;
    const std::string t = fmt::format("t{}", number);
    const std::string label = fmt::format("L{}", number);
    const std::string kept = chance(8) ? pick({"true", "={x}", "x{1} >= x{2}"}) : relation();
    const std::size_t shape = depth > 0 ? 0 : below(5);
    if (shape == 4) {
      const std::size_t side = below(ordered_ ? 5 : 2) == 0 ? 1 : 0;
      hints_ += fmt::format("  invariant at {0}{{{1}}}: {2}\n  variant at {0}{{{1}}}: {3} - {4}{{{1}}}\n", label,
                            side + 1, kept, pick({"k", "k", "k + 1", "1"}), t);
      Twins alone = {"skip", "skip"};
      alone[side] = fmt::format("{0} := 0; {1}: while {0} < k do w{2} ~~ [0..1]; {3}; {4} end", t, label, number,
                                pick({fmt::format("x := x + w{}", number), "skip", "y++"}),
                                pick({t + "++", t + "++", t + "++", "skip"}));
      return alone;
    }
    if (shape == 3) {
      hints_ += fmt::format(
          "  split {0}{{1}} at {1}{{1}} < m{{2}} as {0}a, {0}b\n  invariant at {0}a ~ {0}: ={{{1}}} and {2}\n  "
          "invariant at {0}b{{1}}: {2}\n  variant at {0}b{{1}}: m{{1}} - {1}{{1}}\n",
          label, t, kept);
    } else {
      hints_ += fmt::format("  invariant at {}: ={{{}}} and {}\n", label, t, kept);
    }
    return fill(
        fmt::format("{0} := 0\n  {1}: while {0} < $0 do\n$1  {0}++\n  end", t, label),
        {shape == 3 ? Twins{"m", "m"} : twins({"k", "2", "m"}), block(shape == 3 ? 2 : depth + 1, 1 + below(2))});
  }

  Twins statement(std::size_t depth) {
    const std::size_t kind = below(depth >= 2 ? 6 : 9);
    if (kind < 2) return assignment();
    if (kind < 6) return draw();
    if (kind > 6) return loop(depth);
    const Twins guard = twins(ordered_ ? Words{"k > 1", "n = 1", "x > 0", "m > 0"}
                                       : Words{"x > 0", "x = y", "k > 1", "ones(H) > 0"});
    return fill("if $0 then\n$1  else\n$2  fi", {guard, block(depth + 1, 1), block(2, below(2))});
  }

  Twins block(std::size_t depth, std::size_t length) {
    Twins lines;
    for (std::size_t i = 0; i < length; ++i) {
      const Twins next = statement(depth);
      lines[0] += "  " + next[0] + "\n";
      lines[1].insert(chance(4 * drift_) ? 0 : lines[1].size(), "  " + next[1] + "\n");
    }
    return lines;
  }

  std::mt19937 random_;
  /// Whether the claim is meant to be an order between the sides, and not an equality.
  bool ordered_;
  /// One choice in this many is made afresh for the right program.
  std::size_t drift_;
  std::size_t names_ = 0;
  std::string hints_;
};

}  // namespace

std::string random_spec(std::uint32_t seed) { return Generator(seed).spec(); }

std::string mutated(const std::string& text, std::uint32_t seed) {
  static const std::vector<std::pair<std::string, std::string>> changes = {{">=", "<="},
                                                                           {"<=", ">="},
                                                                           {">=", ">"},
                                                                           {" < ", " <= "},
                                                                           {"++", "--"},
                                                                           {"--", "++"},
                                                                           {" + ", " - "},
                                                                           {" - ", " + "},
                                                                           {"{1}", "{2}"},
                                                                           {"{2}", "{1}"},
                                                                           {" 0", " 1"},
                                                                           {" 1", " 2"},
                                                                           {" 1", " 0"},
                                                                           {"true", "false"},
                                                                           {"false", "true"},
                                                                           {"not ", ""},
                                                                           {" and ", " or "},
                                                                           {"mirror", "identity"},
                                                                           {"identity", "mirror"},
                                                                           {"monotone", "identity"},
                                                                           {"monotone", "independent"},
                                                                           {"max(", "min("},
                                                                           {"  requires", "  //"},
                                                                           {"  invariant", "  //"},
                                                                           {"assume", "//"}};
  std::mt19937 random(seed);
  std::string changed;
  for (const std::string& line : lines_of(text)) changed += line.substr(0, line.find("//")) + "\n";
  for (std::size_t left = 1 + random() % 3, tries = 0; left > 0 && tries < 100; ++tries) {
    const auto& [from, to] = changes[random() % changes.size()];
    const std::size_t at = changed.find(from, random() % changed.size());
    if (at == std::string::npos) continue;
    changed.replace(at, from.size(), to);
    --left;
  }
  return changed;
}

}  // namespace couplet::soundness
