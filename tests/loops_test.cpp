// The rules for loops that end with probability 1, run out of step or stand for draws. Each side condition has a
// false claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

const Derivation absurd = {{rule::Absurd{}}};
const kernel::GoodSamples either = {true, {lang::boolean(false), lang::boolean(true)}};

Derivation drawn(Side side) { return then({rule::SampleOneSide{side}}); }

}  // namespace

TEST_CASE("kernel: a loop that ends with probability 1") {
  // Against a program that does nothing, even `true` says that the loop ends.
  const auto by = [](const std::string& loop, const std::string& variant, const std::string& ceiling,
                     const std::string& floor, const kernel::GoodSamples& lucky = either) {
    const Claim claim("0 <= p{1} <= 1", loop, "", "true");
    const kernel::Progress progress = {claim(variant), claim(ceiling), claim(floor), {lucky}};
    return claim.by({{rule::WhileAlmostSurely{Side::Left, claim.invariant("0 <= p{1} <= 1"), progress}},
                     {assign(1, 0, drawn(Side::Left)), done}});
  };
  const std::string drift = " do b ~~ Bern(2/3); x := b ? x + 1 : x - 1 end";
  CHECK(by("while 0 < x < 9" + drift, "x{1}", "8", "1/3") == "proved");
  CHECK(by("while 0 < x" + drift, "x{1}", "8", "1/3") == "variant-bound");
  CHECK(by("while x < 9 do b ~~ Bern(1/3); x := b ? x + 1 : x - 1 end", "x{1}", "8", "1/3") == "variant-positive");
  CHECK_THAT(by("while 0 < x" + drift, "x{1}", "x{1}", "1/3"), Contains("could change the bound"));
  CHECK(by("while 0 < x < 9 do b ~~ {0,1}; x := b ? x : 8 end", "x{1}", "8", "1/2") == "variant-chance");
  CHECK(by("while 0 < x < 9" + drift, "x{1}", "8", "1/3", {}) == "variant-chance");
  CHECK_THAT(by("while 0 < x < 9" + drift, "x{1}", "8", "1/3", {true, {lang::integer(0)}}),
             Contains("a lucky sample has another type"));

  // The chance of stopping halves in each round, so some runs never do.
  const std::string fading = "while p > 0 do b ~~ Bern(p); p := b ? 0 : p / 2 end";
  CHECK_THAT(by(fading, "1", "1", "p{1}"), Contains("could change the floor"));
  CHECK(by(fading, "1", "1", "1/100") == "variant-chance");
  CHECK(by(fading, "1", "1", "0.0") == "variant-chance");
}

TEST_CASE("kernel: a round's inner loops may undo its luck") {
  const auto ends = [](const std::string& inner) {
    return outcome("program P() go := true; outer: while go do go ~~ {0,1}; j := 0; inner: while j < 2 do " +
                   inner +
                   "; j++ end end return 0 claim c : P variant at outer: 1 up to 1 variant at inner: 2 - j "
                   "conclude terminates end");
  };
  CHECK(ends("skip") == "proved");
  CHECK(ends("go := true") == "variant-chance");
}

TEST_CASE("kernel: unroll, and a loop that makes no round") {
  const Claim once("x{1} = 1", "while x < 2 do x++ end", "", "x{1} = 2");
  const Derivation halves = {{rule::Sequence{{1, 0}, once.invariant("x{1} = 2")}},
                             {assign(1, 0), then({rule::WhileSkipped{}})}};
  CHECK(once.by(then({rule::Unroll{}}, halves)) == "proved");
  CHECK(Claim("x{1} = 2", "while x < 2 do x++ end", "", "x{1} = 2").by(then({rule::WhileSkipped{}})) == "proved");
  CHECK(Claim("x{1} = 1", "while x < 2 do x++ end", "", "x{1} = 1").by(then({rule::WhileSkipped{}})) == "unrolled");
  CHECK_THAT(Claim("true", "if x < 2 then x++ fi", "", "true").by(then({rule::Unroll{}})),
             Contains("no loop to unroll"));
}

TEST_CASE("kernel: advance with one variant") {
  const auto by = [](const std::string& left, const std::string& right, const std::string& hints,
                     const std::string& post) {
    return outcome(fmt::format(
        "program L() x := 0; while {} do x++ end return x\nprogram R() x := 0; while {} do x++ end return x\n"
        "coupling c : L ~ R {} ensures {} end",
        left, right, hints, post));
  };
  CHECK(by("x < 5", "x < 3",
           "advance left when x{2} = 3 and x{1} < 5 invariant x{2} = min(x{1}, 3) and x{1} <= 5 variant 5 - x{1}",
           "x{1} = x{2} + 2") == "proved");

  CHECK(by("false", "x < 1", "advance left when x{2} = 0 invariant x{2} = 0 variant 1", "x{2} = 0") == "advance");
  CHECK(by("x < 1", "false", "advance right when x{1} = 0 invariant x{1} = 0 variant 1", "x{1} = 0") == "advance");
  CHECK(by("false", "x < 1", "advance left when false invariant x{2} = 0 variant 1", "x{2} = 0") == "lock-step");
  CHECK(by("true", "false", "advance left when true variant 0 - x{1}", "false") == "variant-positive");
  CHECK(by("true", "false", "advance left when true variant 1", "false") == "variant-falls");
}

TEST_CASE("kernel: advance with a variant for each loop") {
  const auto by = [](const std::string& own) {
    const Claim claim("true", "while x > 0 do b ~~ {0,1}; x := b and y > 0 ? 0 : x end", "while false do skip end",
                      "true");
    const kernel::Progress progress = {claim("1"), claim("1"), claim("1/2"), {either}};
    const rule::AdvanceAlmostSurely step = {{},
                                            {{claim("x{1} > 0"), claim("false")}},
                                            {claim.invariant(own), claim.invariant("false")},
                                            {progress, progress}};
    const Derivation round = assign(1, 0, drawn(Side::Left));
    return claim.by({{step}, {round, absurd, absurd, round, absurd, done}});
  };
  CHECK(by("y{1} > 0") == "invariant-entry");
  CHECK(by("true") == "variant-chance");
}

TEST_CASE("kernel: nested loops") {
  const auto by = [](const std::string& outer, const std::string& end, const std::string& variant,
                     const std::string& post) {
    return outcome(fmt::format(
        "program F() i := 0; while {} do i++ end return i\n"
        "program N() r := 0; rows: while {} do j := 0; cols: while j < 2 do j++ end; r++ end return 2 * r\n"
        "coupling c : F ~ N nest loop{{1}} in rows by 2 as part invariant at loop ~ rows: i{{1}} = 2 * r{{2}}\n"
        "invariant at part ~ cols: i{{1}} = 2 * r{{2}} + j{{2}} and j{{2}} <= 2 variant at rows{{2}}: {} ensures "
        "{} end",
        end, outer, variant, post));
  };
  CHECK(by("r < 3", "i < 6", "3 - r{2}", "={res}") == "proved");
  CHECK(by("r < 3", "i < 8", "3 - r{2}", "={res}") == "lock-step");
  CHECK(by("true", "true", "3 - r{2}", "false") == "variant-positive");
}

TEST_CASE("kernel: a loop stands for a draw only where its law says all") {
  const std::string loop = "program P(r : int) t := 0; while r > 4 do r ~~ [1..6]; t++ end ";
  const auto claim = [&](const std::string& pre, const std::string& rest, const std::string& law = "[1..4]") {
    return loop + "return r claim c : P requires " + pre + " law r ~~ " + law + " " + rest + " end";
  };
  const std::string sound = claim("r = 6", "ensures 1 <= r <= 4");
  CHECK(outcome(sound) == "proved");
  CHECK(outcome(claim("r = 6", "ensures r <= 3", "[1..3]")) == "potential-round");
  CHECK(outcome(claim("r <= 6", "ensures 1 <= r")) == "potential-start");
  CHECK(outcome(claim("r = 6", "ensures t = 0")) == "hint");
  CHECK(reused(sound, claim("r = 0", "ensures 1 <= r <= 4")) == "midpoint");

  const auto change_law = [](const std::function<void(Derivation&, rule::WhileAsDraw&)>& change) {
    return [=](Derivation& each) {
      if (auto* step = std::get_if<rule::WhileAsDraw>(&each.step.rule)) change(each, *step);
    };
  };
  CHECK_THAT(reused(sound, sound, change_law([](Derivation&, rule::WhileAsDraw& step) { step.law = {}; })),
             Contains("of the type that is drawn"));
  const auto carry_more = [](Derivation& each) {
    auto* cut = std::get_if<rule::Sequence>(&each.step.rule);
    const Term still_zero = equal(lang::variable("t", Side::Left, integer), lang::integer(0));
    if (cut != nullptr && each.premises[0].step.is<rule::WhileAsDraw>()) cut->midpoint.push_back({still_zero});
  };
  CHECK_THAT(reused(sound, claim("r = 6", "ensures t = 0"), carry_more),
             Contains("all that the loop leaves behind"));

  const Claim followed("true", "while x > 4 do x ~~ [1..6] end; x := 9", "", "x{1} < 9");
  const rule::WhileAsDraw step = {Side::Left,
                                  followed("x", {}, Side::Left),
                                  {lang::Distribution::Kind::Range, {lang::integer(1), lang::integer(4)}},
                                  {},
                                  ghost("v")};
  CHECK_THAT(followed.by({{step}, {absurd, drawn(Side::Left)}}), Contains("code after a loop"));

  // The law holds of no start at all, and from 0 the loop makes no draw.
  const Claim unmet("x{1} = 0", "while x > 4 do x ~~ [1..6] end", "", "1 <= x{1}");
  const rule::WhileAsDraw vacuous = {Side::Left, step.variable, step.law, unmet.invariant("false"), ghost("v")};
  CHECK(unmet.by({{vacuous}, {absurd, drawn(Side::Left)}}) == "invariant-entry");

  // In the product, `t` would stay 0.
  CHECK_THAT(reused(claim("r = 6", "conclude Pr[r > 4] <= 0"), claim("r = 6", "conclude Pr[t > 0] <= 0")),
             Contains("depends on more of a loop"));
}

TEST_CASE("kernel: laws and independence") {
  const auto by = [](const std::string& code, const std::string& clauses) {
    return outcome("program P() " + code + " return 0 claim c : P " + clauses + " end");
  };
  CHECK(by("x ~~ [1..2]", "conclude x ~~ table { 1: 1/2; 2: 1/2 }") == "proved");
  CHECK(by("x ~~ [1..2]", "conclude x ~~ table { 1: 1; 2: 1 }") == "proper");
  CHECK(by("x ~~ [1..2]", "conclude x ~~ [1..3]") == "potential-start");
  CHECK(by("x := true; while x do skip end", "invariant x conclude x ~~ {0,1}") == "variant-positive");
  CHECK(by("x ~~ {0,1}; y ~~ {0,1}", "conclude independent(x, x xor y)") == "proved");
  CHECK(by("x ~~ {0,1}; y ~~ {0,1}", "conclude independent(x, x and y)") == "conclusion");
  CHECK(by("x, y := true; i := 0; while i < 1 do x ~~ {0,1}; y := x; i++ end",
           "variant 1 - i conclude independent(x, y)") == "law");
}

}  // namespace couplet::test
