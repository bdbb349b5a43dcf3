// The rule of path coupling. Each side condition has a false claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

const std::string halting = R"(const steps : int where steps >= 0
program P(x : int, z : int)
  t := 0
  while t < steps do
    b ~~ {0,1}
    if b then x := z fi
    t++
  end
  return x
coupling c : P ~ P
  requires steps >= 0 and ={z}
  path over x by 1/2
  conclude tv(res{1}, res{2}) <= abs(x{1} - x{2}) * (1/2) ^ steps
end)";

const std::string cube = R"(const steps : int where steps >= 0
const n : int where n > 0
program P(a : bool array, m : int)
  t := 0
  while t < steps do
    i ~~ [1..n]
    b ~~ {0,1}
    a[i] := b
    t++
  end
  return a
coupling c : P ~ P
  requires forall j : int, j < 1 or j > n => a{1}[j] = a{2}[j]
  path over a[1..n] at u by 1 - 1 / n
  conclude tv(res{1}, res{2}) <= n * (1 - 1 / n) ^ steps
end)";

/// The text with each first word of a pair replaced by the second.
std::string with(std::string text, const std::vector<std::pair<std::string, std::string>>& changes) {
  for (const auto& [from, to] : changes) {
    REQUIRE_THAT(text, Contains(from));
    text = replaced(text, from, to);
  }
  return text;
}

std::function<void(kernel::TheoremRule&)> on_path(const std::function<void(rule::Path&)>& change) {
  return [=](kernel::TheoremRule& each) { change(std::get<rule::Path>(each)); };
}

}  // namespace

TEST_CASE("kernel: the step of a path contracts, and its start meets the bound") {
  CHECK(outcome(halting) == "proved");
  CHECK(outcome(cube) == "proved");
  CHECK(outcome(with(halting, {{"1/2", "1/3"}})) == "path-step");
  CHECK(outcome(with(cube, {{"1 - 1 / n", "1 - 2 / (n + 1)"}})) == "path-step");
  CHECK(outcome(with(halting, {{"abs(x{1} - x{2}) * ", ""}})) == "path-start");
  CHECK(outcome(with(cube, {{"by 1 - 1 / n", "by 1 - 1 / n\n  bound i{1} = u ? 0 : 1"}})) == "proved");
  CHECK(outcome(with(cube, {{"by 1 - 1 / n", "by 0\n  bound 0"}, {"(1 - 1 / n) ^", "0.0 ^"}})) != "proved");
}

TEST_CASE("kernel: no difference hides off a path") {
  CHECK(outcome(with(halting, {{"={z}", "true"}})) == "path-rest");
  CHECK(outcome(with(halting, {{"if b then x := z fi", "z := x; x := 0"}, {"return x", "return z"}})) ==
        "path-rest");
  CHECK(outcome(with(cube, {{"j < 1 or j > n", "j < 1"}})) == "path-rest");
  CHECK(outcome(with(cube, {{"a[i] := b", "a[0] := a[i]; a[i] := b"}})) == "path-rest");
}

TEST_CASE("kernel: a path stays within its invariant") {
  const std::string stay = with(halting, {{"if b then x := z fi", "skip"}, {"1/2", "0.0"}});
  CHECK(outcome(with(stay, {{"={z}", "x{1} = 0 and x{2} = 2\n  invariant x mod 2 = 0"}})) == "path-invariant");
  CHECK(outcome(with(stay, {{"={z}", "x{1} = 0\n  invariant x = 0"}})) == "invariant-entry");
  // The chain contracts only below 2, and leaves that range.
  CHECK(outcome(with(halting, {{"if b then x := z fi", "x := x < 2 ? (b ? 2 : x + 2) : x"},
                               {"={z}", "0 <= x{1} < 2 and 0 <= x{2} < 2\n  invariant 0 <= x < 2"}})) != "proved");
}

TEST_CASE("kernel: the loop of a path counts its rounds, and leaves the rate alone") {
  CHECK(reused(halting, halting) == "proved");
  CHECK(reused(halting, with(halting, {{"t++", "t := min(t + 2, steps)"}})) == "path-rounds");
  CHECK(reused(halting, with(halting, {{"t < steps", "t + 1 < steps"}})) == "path-rounds");
  const auto negative = on_path([](rule::Path& step) {
    step.rounds = lang::apply(lang::Op::Subtract, {step.rounds, lang::integer(1)});
  });
  CHECK(reused(halting, with(halting, {{"t < steps", "t + 1 < steps"}}), {}, negative) != "proved");
  // With fewer than no rounds left, a rate above 1 would shrink the distance.
  const std::string loose = with(halting, {{"1/2", "2.0"}});
  const auto uncapped = on_path([](rule::Path& step) {
    step.rounds = step.rounds.is(lang::Op::Max) ? Term(step.rounds.arg(1)) : step.rounds;
    step.invariant.clear();
  });
  CHECK(reused(loose, with(loose, {{"steps >= 0 and ", ""}}), {}, uncapped) == "path-rounds");
  const std::string fading = with(halting, {{"z : int)", "z : int, q : real)"},
                                            {"{0,1}", "Bern(q)"},
                                            {"t++", "q := q; t++"},
                                            {"={z}", "={z, q} and 0 <= q{1} <= 1\n  invariant 0 <= q <= 1"},
                                            {"by 1/2", "by 1 - q"},
                                            {"(1/2)", "(1 - q{1})"}});
  CHECK(outcome(fading) == "proved");
  CHECK(outcome(with(fading, {{"q := q", "q := 0"}})) == "path-fixed");
}

TEST_CASE("kernel: what a path applies to") {
  const auto refusal = [](const std::string& from, const std::string& to) {
    return reused(halting, with(halting, {{"  path over x by 1/2\n", ""}, {from, to}}));
  };
  CHECK_THAT(refusal("  conclude", "  ensures false\n  conclude"), Contains("proves only"));
  CHECK_THAT(refusal("coupling c", "coupling c(k : int)"), Contains("no parameters"));
  CHECK_THAT(refusal("res{2})", "res{2} + 1)"), Contains("the same expression"));
  CHECK_THAT(refusal("coupling c : P ~ P", "program Q(x : int, z : int)\n  return x\ncoupling c : P ~ Q"),
             Contains("with itself"));
  CHECK_THAT(reused(halting, halting, {}, on_path([](rule::Path& step) { step.rounds = step.variable; })),
             Contains("may not read"));
  CHECK_THAT(messages(check_text(with(halting, {{"by 1/2", "by x"}}), as_written)), Contains("may not read"));
  const auto over_real =
      on_path([](rule::Path& step) { step.variable = lang::variable("x", Side::Left, lang::Type::real()); });
  CHECK_THAT(reused(halting, halting, {}, over_real), Contains("an integer or an array"));
}

TEST_CASE("a step that does not contract shows two neighbours, their mean distance and the rate") {
  const std::string shown = messages(check_text(with(cube, {{"by 1 - 1 / n", "by 1 - 2 / (n + 1)"}})));
  CHECK_THAT(shown, Contains("in the state") && Contains("a{1} = ") && Contains("a{2} = ") && Contains("u = "));
  CHECK_THAT(shown, Contains("mean distance") && Contains("rate"));
}

TEST_CASE("the proof of a path grows in step with the conditionals in its round") {
  const auto size_with = [](int conditionals) {
    const Workspace workspace;
    const std::string clamps = repeated("    if x > z + # then x-- fi\n", conditionals);
    workspace.write("clamps.cpl", with(halting, {{"    t++", clamps + "    t++"}}));
    REQUIRE(workspace.couplet({"check", "--backend", "builtin", "clamps.cpl"}).status == 0);
    REQUIRE(workspace.couplet({"emit", "clamps.cpl", "-o", "out"}).status == 0);
    return read(workspace / "out/clamps.ec").size();
  };
  const std::size_t base = size_with(0);
  CHECK(size_with(12) - base <= 5 * (size_with(6) - base));
}

}  // namespace couplet::test
