// Random bounds with potentials. Each starts as a tight, true claim, and then one part of it may slip.
#include <array>
#include <functional>
#include <random>

#include <fmt/core.h>

#include "couplet/support/text.hpp"

#include "generator.hpp"

namespace couplet::soundness {
namespace {

/// Statements that leave a number in `g`, with its mean, its least value, and the chance that it is at most 0.
struct Gain {
  const char* code;
  const char* mean;
  int least;
  const char* miss;
};

constexpr std::array<Gain, 7> gains = {{
    {"b ~~ {0,1}; g := b ? 1 : 0", "1/2", 0, "1/2"},
    {"b ~~ Bern(p); if b then g := 2 else g := 0 fi", "2 * p", 0, "1 - p"},
    {"g ~~ [0..n]", "n / 2", 0, "1 / (n + 1)"},
    {"v ~~ [1..n + 1]; g := v > 1 ? 1 : 0", "n / (n + 1)", 0, "1 / (n + 1)"},
    {"g ~~ table { 0: 1/4; 1: 1/4; 3: 1/2 }", "7/4", 0, "1/4"},
    {"b ~~ {0,1}; if b then g ~~ [1..3] else g := 0 fi", "1", 0, "1/2"},
    {"g ~~ [-1..1]", "0", -1, "2/3"},
}};

class Bound {
 public:
  explicit Bound(std::uint32_t seed) : random_(seed) {}

  std::string spec() {
    const std::array<std::function<std::string(Bound*)>, 7> forms = {
        &Bound::total,   &Bound::nested,   &Bound::all_missed, &Bound::waiting,
        &Bound::meeting, &Bound::drifting, &Bound::no_loop};
    return "const n : int where n >= 0\nconst p : real where 0 <= p <= 1\n" + forms[random_() % forms.size()](this);
  }

 private:
  std::string pick(const std::vector<std::string>& words) { return words[random_() % words.size()]; }
  /// The first, but for a slip.
  std::string mostly(const std::vector<std::string>& words) { return random_() % 7 == 0 ? pick(words) : words[0]; }
  std::string about(const std::string& number) {
    return replaced(mostly({"(#)", "(# - 1/10)", "(# + 1/10)", "(0.9 * (#))", "(1.1 * (#))", "(-(#))", "0"}), "#",
                    number);
  }
  static std::string loop(const std::string& body, const std::string& guard = "t < n") {
    return fmt::format("  t := 0\n  while {} do {}; t++ end\n", guard, body);
  }
  static std::string theorem(const std::string& heading, const std::vector<std::string>& clauses) {
    return heading + "\n  " + join(clauses, "\n  ") + "\nend\n";
  }

  std::string total() {
    const std::string mean = about(gain_.mean);
    const std::string scale = pick({"", " / 2"});
    return "program P(s : int)\n" + loop(std::string(gain_.code) + "; s := s + g", mostly({"t < n", "t <= n"})) +
           "  return s\n" +
           theorem(
               "claim c : P",
               {"requires " + mostly({"s >= 0", "true"}), "invariant 0 <= t <= n and " + mostly({"s >= 0", "true"}),
                fmt::format("potential (s + (n - t) * {}){}", mean, scale),
                fmt::format("conclude {} <= {}{}", scale.empty() ? "E[s]" : "Pr[s >= " + mostly({"2", "1"}) + "]",
                            about("s + n * " + mean), scale)});
  }

  std::string nested() {
    const std::string mean = about(gain_.mean);
    return fmt::format(
               "program P()\n  s, t := 0\n  outer: while t < n do\n    j := 0\n    inner: while j < {} do {}; s := "
               "s + g; j++ end\n    t++\n  end\n  return s\n",
               mostly({"2", "3"}), gain_.code) +
           theorem("claim c : P",
                   {"invariant at outer: 0 <= t <= n and s >= 0",
                    "invariant at inner: 0 <= t < n and s >= 0 and 0 <= j <= " + mostly({"2", "3"}),
                    "potential at outer: s + 2 * (n - t) * " + mean,
                    "potential at inner: s + (2 * (n - t) - " + mostly({"j", "j - 1", "0"}) + ") * " + mean,
                    "conclude E[s] <= " + about("2 * n * " + mean)});
  }

  std::string all_missed() {
    const std::string miss = about(gain_.miss);
    return "program P()\n  none := true\n" +
           loop(std::string(gain_.code) + "; none := none and g <= 0",
                mostly({"t < n", "t != n + 1", "t < n or none"})) +
           "  return none\n" +
           theorem(
               "claim c : P",
               {"invariant 0 <= t", "variant n - t", fmt::format("potential none ? {} ^ max(0, n - t) : 0", miss),
                fmt::format("conclude Pr[none] {} {}", pick({"<=", ">=", "="}), about(miss + " ^ n"))});
  }

  std::string waiting() {
    const std::string rounds = about(fmt::format("1 / (1 - ({}))", gain_.miss));
    return "program P()\n  g := 0\n" + loop(gain_.code, "g <= 0") + "  return t\n" +
           theorem("claim c : P", {"requires " + mostly({"p > 0 and n > 0", "true"}), "invariant t >= 0",
                                   random_() % 4 == 0 ? "potential 1\n  conclude Pr[g > 0] >= 1"
                                                      : "potential t + (g > 0 ? 0 : " + rounds +
                                                            ")\n  conclude E[t] <= " + about(rounds)});
  }

  std::string meeting() {
    const std::string miss = about(gain_.miss);
    const std::string step = mostly({"x := g", "x := g + x", "skip"});
    return "program P(x : int)\n" + loop(fmt::format("{}; if g > 0 then {} else x := -x fi", gain_.code, step)) +
           "  return x\n" +
           theorem("coupling c : P ~ P",
                   {"invariant ={t} and 0 <= t{1} <= n",
                    "contracts (={x} ? 0 : " + mostly({"1", "1/2", "-1"}) + ") by " + miss,
                    "conclude tv(x{1}, " + mostly({"x{2}", "x{2} + 1"}) + ") <= " + about(miss + " ^ n")});
  }

  std::string drifting() {
    const std::string mean = about(gain_.mean);
    const std::string rest = " + (n - t{1}" + mostly({" - 1", " - 2"}) + ") * " + mean;
    return "program P(x : int, fast : bool)\n" + loop(std::string(gain_.code) + "; if fast then x := x + g fi") +
           "  return x\n" +
           theorem("coupling c : P ~ P",
                   {"requires fast{1} and not fast{2} and x{1} >= x{2} >= 0",
                    "invariant ={t} and 0 <= t{1} <= n and x{1} >= x{2} >= 0",
                    "potential x{1} - x{2} + (n - t{1}) * " + mean,
                    std::string_view(gain_.code).starts_with("g ~~")
                        ? "bound x{1} - x{2} + " + mostly({"g{1}", "0"}) + rest
                        : "",
                    "conclude abs(E[x{1}] - E[x{2}]) <= " + about("x{1} - x{2} + n * " + mean)});
  }

  std::string no_loop() {
    const bool chance = gain_.least < 0 || random_() % 2 == 0;
    return fmt::format("program P()\n  {}\n  return g\n", gain_.code) +
           theorem("claim c : P",
                   {fmt::format("conclude {} {} {}", chance ? "Pr[g <= 0]" : "E[g]",
                                pick({"=", "=", "<=", ">=", "<"}), about(chance ? gain_.miss : gain_.mean))});
  }

  std::mt19937 random_;
  Gain gain_ = gains[random_() % gains.size()];
};

}  // namespace

std::string random_bound(std::uint32_t seed) { return Bound(seed).spec(); }

}  // namespace couplet::soundness
