// Hints that are solved for do not depend on the numbers in a claim.
#include <random>

#include <fmt/core.h>

#include "helpers.hpp"

namespace couplet::test {
namespace {

/// `#p` is a chance, `#k` a size from 2 to 6, and `#c` a constant. `#x` makes the claim a little too good.
const std::map<std::string, std::string> families = {
    {"a wait",
     "program P() t := 0; over := false; while not over do over ~~ Bern(#p); t := t + #c end return t\n"
     "claim c : P conclude E[res] <= #c / #p - #x end"},
    {"a loss",
     "program P() t := 0; over := false; while not over do over ~~ Bern(#p); t := t - #c end return t\n"
     "claim c : P conclude E[res] = -#c / #p - #x end"},
    {"probes",
     "const n : int where n >= 0\nprogram P() ok := false; left := n; while not ok and left > 0 do ok ~~ Bern(#p); "
     "left-- end return ok\n"
     "claim c : P conclude Pr[res] <= 1 - (1 - #p) ^ n - #x end"},
    {"a die from bits",
     "program P(low : int) size := 1; x := 0; got := false; while not got do b ~~ [0..1]; size := 2 * size; x := 2 "
     "* x + b\n"
     "if size >= #k then if x < #k then got := true; x := low + x else size := size - #k; x := x - #k fi fi end "
     "return x\n"
     "claim c : P conclude Pr[res = low + 1] <= 1 / #k - #x end"},
    {"coupons",
     "const n : int where n > 0\nprogram P() m := n; t := 0; while m > 0 do j ~~ [1..n]; if j <= m then m-- fi; t "
     ":= t + #c end return t\n"
     "claim c : P conclude E[res] <= #c * n * sum(j in [1..n], 1 / j) - #x end"},
    {"an idle countdown",
     "program P(m : int) t := 0; while m > 0 do b ~~ Bern(#p); if b then m-- fi; t++ end return t\n"
     "claim c : P requires m >= 0 conclude terminates conclude E[res] = m / #p - #x end"},
    {"resending",
     "program P(size : int, cap : int) done := 0; streak := 0; lost := 0; while streak < cap and done < size do ok "
     "~~ Bern(#p)\n"
     "if ok then streak := 0; done++ else streak++; lost++ fi end return lost\n"
     "claim c : P requires 0 <= size <= #c conclude E[res] <= #c * (1 - #p) / #p - #x end"},
    {"a long countdown",
     "program P(m : int) t := 0; while m > 0 do b ~~ Bern(#p); if b then m-- fi; t++ end return t\n"
     "claim c : P requires m >= #c000 conclude E[res] = m / #p - #x end"},
    {"a lazy ruin",
     "const n : int where n > 0\nprogram P(x : int) t := 0; while 0 < x < n do go ~~ Bern(#p); up ~~ {0,1}; if go "
     "then x := x + (up ? 1 : -1) fi; t++ end return t\n"
     "claim c : P requires 0 <= x <= n conclude E[res] = x * (n - x) / #p - #x end"},
    {"two heaps",
     "program P(a, b : int) t := 0; while a > 0 do s ~~ [1..#k]; a, b := b, max(a - s, 0); t++ end return t\n"
     "claim c : P requires a >= 0 and b >= 0 conclude E[res] <= 2 * (a + b + 2 * #k - 2) / (#k + 1) - 9 * #x * (a "
     "+ b) end"},
    {"a run of heads",
     "program P() run := 0; t := 0; while run < #k do h ~~ {0,1}; run := h ? run + 1 : 0; t++ end return t\n"
     "claim c : P conclude E[res] = 2 * 2 ^ #k - 2 - #x end"}};

}  // namespace

TEST_CASE("other chances, sizes and constants do not lose a proof, and a better bound gains none") {
  const Words chances = {"(1 / 2)", "0.1", "(1 / 3)", "0.9", "(3 / 7)", "0.05", "0.75", "0.999", "0.013"};
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a test must be repeatable
  for (const auto& [name, family] : families) {
    for (int variation = 0; variation < 4; ++variation) {
      std::string text = replaced(family, "#p", chances[random() % chances.size()]);
      text = replaced(text, "#k", std::to_string(2 + random() % 5));
      text = replaced(text, "#c", std::to_string(1 + random() % 100));
      const check::Report report =
          check_text(replaced(text, "#x", "0"), {.backend = Backend::Builtin, .refute = false});
      INFO(name << ":\n" << text << "\n" << messages(report));
      CHECK(report.proved());
      if (variation == 0)
        CHECK_FALSE(
            check_text(replaced(text, "#x", "(1 / 50)"), {.backend = Backend::Builtin, .refute = false}).proved());
    }
  }
}

}  // namespace couplet::test
