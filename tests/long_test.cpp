// Programs of many steps and many variables.
#include <fmt/core.h>

#include "helpers.hpp"

namespace couplet::test {
namespace {

std::string repeated_line(const std::string& line, int steps) { return repeated(line + "\n", steps); }

std::string ordered(const std::string& left, const std::string& right, const std::string& hints = "") {
  return fmt::format(
      "const p : real where 0 <= p <= 1\n"
      "program Left(x : int)\n{}return x\nprogram Right(x : int)\n{}return x\n"
      "coupling ordered : Left ~ Right\nrequires x{{1}} >= x{{2}}\n{}conclude x{{1}} dominates x{{2}}\nend\n",
      left, right, hints);
}

check::Report as_hinted(const std::string& text) {
  return check_text(text, {.backend = Backend::Builtin, .infer = false, .refute = false});
}

}  // namespace

TEST_CASE("a long loop body is proved with a proof that grows in step with it") {
  const Workspace workspace;
  std::vector<std::size_t> sizes;
  for (const std::string steps : {"20", "40", "200"}) {
    workspace.write("long.cpl", workspace.shell(source_path("scripts/long-program").string() + " " + steps).output);
    REQUIRE(workspace.couplet({"emit", "long.cpl", "--no-infer", "-o", "out"}).status == 0);
    sizes.push_back(read(workspace / "out/long.ec").size());
  }
  CHECK(sizes[2] <= 5 * sizes[1]);
  // At 20 steps the goals do not yet have the longer opening that clears the memories.
  CHECK(sizes[2] <= 15 * sizes[0]);
}

TEST_CASE("an order is carried through long straight-line code") {
  constexpr int steps = 130;
  const std::string raise = repeated_line("if x > # then x := x + # else x++ fi", steps);
  const std::string draws_first =
      repeated_line("b# ~~ {0,1}", steps) + repeated_line("if b# then x := x + # fi", steps);
  const std::string five_ways = repeated_line(
      "b ~~ [1..5]\nif b = 1 then x := x + # else if b = 2 then x-- else if b = 3 then x := 0 "
      "else if b = 4 then x := max(x, 3) else x++ fi",
      steps);
  const std::string three_tests =
      "b ~~ {0,1}; c ~~ {0,1}\nif b then x := x + # fi; if c then x := max(x, #) fi; if b and c then x++ fi";
  for (const std::string& text :
       {ordered(raise, raise), ordered(draws_first, draws_first), ordered(five_ways, five_ways),
        ordered(repeated_line(three_tests, steps), repeated_line(three_tests + "; spare := #; x--", steps))}) {
    const check::Report report = as_hinted(text);
    INFO(messages(report));
    CHECK(report.proved());
  }
  const check::Report broken = as_hinted(ordered(raise + "x := -x\n" + raise, raise + "x := -x\n" + raise));
  CHECK(broken.results.at(0).verdict == Verdict::Failed);
}

TEST_CASE("a true claim stays proved when its program is long") {
  const std::string coins = repeated_line("b ~~ {0,1}; if b then x := x + # fi", 150);
  const std::string nested = repeated_line("if p > 0 then b ~~ {0,1} fi", 1100);
  for (const std::string& text :
       {ordered("x := x - 5\n" + coins + "x := x + 5\n", coins), ordered(nested, nested)}) {
    const check::Report report = as_hinted(replaced(text, "requires x{1} >= x{2}", "requires ={x}"));
    INFO(messages(report));
    CHECK(report.proved());
  }
  CHECK(check_text(ordered(repeated_line("b# ~~ Bern(p); if b# then x++ fi", 40),
                           repeated_line("b# ~~ Bern(p / 2); if b# then x++ fi", 40)))
            .proved());
}

TEST_CASE("draws that are all made first wait for their use, and EasyCrypt agrees") {
  const std::string first = repeated_line("b# ~~ {0,1}", 36) + repeated_line("if b# then x := x + # fi", 36);
  const check::Report report = check_text(ordered(first, first), {.infer = false});
  INFO(messages(report));
  REQUIRE(report.proved());
  CHECK_THAT(emit(*report.spec, "first.cpl", report.selection()).text(), Contains("swap"));
  if (has_easycrypt()) CHECK(contains(report.results.at(0).checkers, "easycrypt"));
}

TEST_CASE("EasyCrypt accepts a proof about many variables, with the memories cleared from its goals") {
  if (!has_easycrypt()) return;
  const std::string shared = repeated_line("b# := #", 40) +
                             "c ~~ Bern(p); if c then x := x + b1 fi\n"
                             "d ~~ [0..b2]; if d > 0 then e ~~ {0,1}; x := x + (e ? 1 : 0) fi\n";
  const check::Report report =
      as_hinted(ordered(shared + "f ~~ Bern(p); if f then x++ fi\n",
                        shared + "f ~~ Bern(p / 2); if f then x++ fi\n", "couple f by monotone\n"));
  INFO(messages(report));
  REQUIRE(report.proved());
  const std::string proof = emit(*report.spec, "many.cpl", report.selection()).text();
  CHECK_THAT(proof, Contains("try clear &1 &2") && Contains("by_table") && !Contains("&1 &2 pre"));
  // Without `try`, a goal that still reads a memory is an error.
  const driver::Run run =
      run_easycrypt(driver::discover("easycrypt", Seconds(60)), replaced(proof, "try clear", "clear"), 1, {});
  INFO(run.error.line << ": " << run.error.message);
  CHECK(run.result == driver::Run::Result::Accepted);
}

}  // namespace couplet::test
