// Each rule where it applies, and each side condition where it must refuse. The derivations are written by hand,
// so these do not depend on what the search would choose.
#include <fmt/core.h>

#include "judgments.hpp"

namespace couplet::test {

TEST_CASE("kernel: skip and assign") {
  CHECK(Claim("={x}", "", "", "x{1} >= x{2}").by(done) == "proved");
  CHECK(Claim("true", "", "", "={x}").by(done) == "postcondition");
  CHECK(Claim("={x}", "x++", "", "={x}").by(done) == "there is code left");
  CHECK(Claim("={x}", "", "x++", "={x}").by(done) == "there is code left");
  CHECK(Claim("={x}", "y := x; x := 0; if y > 0 then x := y fi", "x := max(x, 0)", "={x}").by(assign(3, 1)) ==
        "proved");
  CHECK(Claim("={x}", "x++", "x--", "={x}").by(assign(1, 1)) == "postcondition");
  CHECK_THAT(Claim("={x}", "while x > 0 do x-- end", "", "x{1} >= x{2} - 1").by(assign(1, 0)),
             Contains("holds a draw or a loop"));
  CHECK_THAT(Claim("={x}", "x++", "", "true").by(assign(2, 0)), Contains("more statements than there are"));
  CHECK_THAT(Claim("true", "", "", "={x}").by({{rule::Assign{}}}), Contains("wrong number of premises"));
}

TEST_CASE("kernel: sequence, conseq, case and absurd") {
  const Claim claim("={x}", "x++; x++", "x := x + 2", "={x}");
  const auto through = [&](const std::string& middle) {
    return Derivation{{rule::Sequence{.counts = {1, 0}, .midpoint = claim.invariant(middle)}},
                      {assign(1, 0), assign(1, 1)}};
  };
  CHECK(claim.by(through("x{1} = x{2} + 1")) == "proved");
  CHECK(claim.by(through("false")) == "invariant-entry");
  CHECK(claim.by(through("true")) == "postcondition");
  CHECK_THAT(claim.by({{rule::Sequence{.counts = {3, 0}}}, {done, done}}),
             Contains("more statements than there are"));

  CHECK(claim.by(then({rule::Conseq{.weaker_pre = claim.invariant("x{1} - x{2} = 0")}}, assign(2, 1))) == "proved");
  CHECK(claim.by(then({rule::Conseq{.weaker_pre = claim.invariant("x{1} = 0 and x{2} = 0")}}, assign(2, 1))) ==
        "invariant-entry");

  const Derivation absurd = {{rule::Absurd{}}};
  CHECK(claim.by({{rule::Case{.condition = claim("x{1} > x{2}")}}, {absurd, assign(2, 1)}}) == "proved");
  CHECK(claim.by({{rule::Case{.condition = claim("x{1} > x{2}")}}, {assign(2, 1), absurd}}) == "unreachable");
  CHECK_THAT(claim.by({{rule::Case{}}, {absurd, absurd}}), Contains("lacks one of its terms"));
  CHECK_THAT(claim.by({{rule::Case{.condition = claim("x{1}")}}, {absurd, absurd}}), Contains("wrong type"));
}

TEST_CASE("kernel: remember") {
  const Claim claim("={x}", "x := 2 * x", "x := 2 * x", "={x}");
  const auto remembering = [&](const Term& name, const std::string& value, Derivation rest) {
    return then({rule::Remember{.ghost = name, .value = claim(value)}}, std::move(rest));
  };
  const Derivation halves = {
      {rule::Sequence{.counts = {1, 0},
                      .midpoint = claim.invariant("x{1} = 2 * old and x{2} = old", {ghost("old")})}},
      {assign(1, 0), assign(0, 1)}};
  CHECK(claim.by(remembering(ghost("old"), "x{1}", halves)) == "proved");
  CHECK_THAT(claim.by(halves), Contains("not in scope"));
  const Derivation absurd = {{rule::Absurd{}}};
  CHECK_THAT(claim.by(remembering(ghost("g"), "0", remembering(ghost("g"), "1", absurd))), Contains("not fresh"));
  CHECK_THAT(claim.by(remembering(claim("x{1}"), "x{1} + 1", absurd)), Contains("not a plain logical variable"));
  CHECK_THAT(claim.by(remembering(ghost("x{1}#1"), "0", absurd)), Contains("not a plain logical variable"));
  CHECK_THAT(claim.by(then({rule::Remember{.ghost = ghost("g")}})), Contains("lacks one of its terms"));
}

TEST_CASE("kernel: if") {
  const std::string code = "if x > 0 then y := 1 else y := 2 fi; y++";
  const Derivation both = {{rule::If{}}, {assign(2, 2), assign(2, 2)}};
  CHECK(Claim("={x}", code, code, "={y}").by(both) == "proved");
  CHECK(Claim("true", code, code, "={y}").by(both) == "guards");
  CHECK_THAT(Claim("true", "while x > 0 do y := 1 end", code, "true").by(both), Contains("does not start with"));
  for (const Side side : lang::both_sides) {
    const bool left = side == Side::Left;
    const Derivation branch = assign(left ? 2 : 0, left ? 0 : 2);
    const Derivation one = {{rule::IfOneSide{.side = side}}, {branch, branch}};
    const auto claim = [&](const std::string& post) {
      return Claim("true", left ? code : "", left ? "" : code, fmt::format("({}){{{}}}", post, number_of(side)));
    };
    CHECK(claim("y = (x > 0 ? 2 : 3)").by(one) == "proved");
    CHECK(claim("y = 2").by(one) == "postcondition");
  }
}

TEST_CASE("kernel: while") {
  const auto by = [](const std::string& pre, const std::string& right, const std::string& post,
                     const std::string& invariant) {
    const Claim claim(pre, "while x < 5 do x++; y++ end", right, post);
    return claim.by({{rule::While{.invariant = claim.invariant(invariant)}}, {assign(2, 2), done}});
  };
  const std::string same = "while x < 5 do x++; y++ end";
  CHECK(by("={x, y, z}", same, "={y, z} and x{1} >= 5", "={x, y}") == "proved");
  CHECK(by("={x}", same, "={y}", "={x, y}") == "invariant-entry");
  CHECK(by("={x, y}", "while x < 5 do x++; y-- end", "={y}", "={x, y}") == "invariant-step");
  CHECK(by("x{1} = 0 and x{2} = 9", "while x < 5 do x := 9; y++ end", "true", "x{2} = 9") == "lock-step");
  CHECK(by("={x, y}", "while x < 5 do x := x + 2; y++ end", "={y}", "={y}") == "lock-step");
  CHECK(by("={x} and y{1} = 0", same, "y{1} = 0", "={x}") == "postcondition");
  CHECK_THAT(by("={x, y}", "if x < 5 then x++; y++ fi", "={y}", "={x, y}"), Contains("does not end with a loop"));
}

TEST_CASE("kernel: while on one side") {
  for (const Side side : lang::both_sides) {
    const bool left = side == Side::Left;
    const auto by = [&](const std::string& body, const std::string& variant, const std::string& post,
                        const std::string& invariant = "y >= 0") {
      const auto on = [&](const std::string& text) { return fmt::format("({}){{{}}}", text, number_of(side)); };
      const std::string loop = "while x > 0 do " + body + " end";
      const Claim claim(on("y >= 0"), left ? loop : "", left ? "" : loop, on(post));
      return claim.by({{rule::WhileOneSide{.side = side,
                                           .invariant = claim.invariant(on(invariant)),
                                           .variant = claim(on(variant)),
                                           .ghost = ghost("bound")}},
                       {assign(left ? 2 : 0, left ? 0 : 2), done}});
    };
    CHECK(by("x--; y++", "x", "y >= 0 and x <= 0") == "proved");
    CHECK(by("x++; y++", "10 - x", "true") == "variant-positive");
    CHECK(by("x := x; y++", "x", "true") == "variant-falls");
    CHECK(by("x--; y--", "x", "y >= 0") == "invariant-step");
    CHECK(by("x--; y++", "x", "x = 0") == "postcondition");
    CHECK_THAT(by("x--; y--", "x", "y >= 0", "true"), Contains("invariant as the precondition"));
  }
}

TEST_CASE("kernel: sample by a bijection") {
  const auto by = [](const std::string& left, const std::string& right, const std::string& map,
                     const std::string& inverse, const std::string& post = "true") {
    const Claim claim("true", "x ~~ " + left, "x ~~ " + right, post);
    return claim.by(then({rule::Sample{.counts = {1, 1}, .map = claim.map(map), .inverse = claim.map(inverse)}}));
  };
  CHECK(by("[0..2]", "[1..3]", "v + 1", "v - 1", "x{1} < x{2} <= 3") == "proved");
  CHECK(by("[0..2]", "[0..2]", "2 - v", "2 - v", "={x}") == "postcondition");
  CHECK(by("[1..0]", "[1..0]", "v", "v", "false") == "proper");
  CHECK(by("table { 0: 1/4; 1: 3/4 }", "[0..1]", "v", "v") == "marginal");
  CHECK(by("[0..2]", "[0..1]", "v", "v") == "marginal");
  CHECK(by("table { 0: 1/2; 1: 1/4 }", "table { 0: 1/2; 1: 1/4 }", "v", "v") == "proper");
  CHECK(by("table { 0: 3/2; 1: -1/2 }", "table { 0: 3/2; 1: -1/2 }", "v", "v") == "proper");
  // The four conditions on the maps overlap, so each is pinned by the words of its own failure.
  const Claim claim("true", "x ~~ [0..1]", "x ~~ [0..1]", "true");
  const auto codes = [&](const std::string& map, const std::string& inverse) {
    return claim.by(then({rule::Sample{.counts = {1, 1}, .map = claim.map(map), .inverse = claim.map(inverse)}}));
  };
  CHECK(codes("2 * v", "v div 2") == "inverse marginal");
  CHECK(codes("v div 2", "2 * v") == "marginal inverse");
  CHECK_THAT(claim.by(then({rule::Sample{.counts = {1, 1}}})), Contains("needs a map"));
}

TEST_CASE("kernel: groups of draws") {
  const lang::Type pair = lang::Type::tuple({integer, integer});
  const auto by = [&](const std::string& code, std::size_t count = 2) {
    const Claim claim("={x, y}", code, code, "x{1} = y{2}");
    return claim.by(then({rule::Sample{.counts = {count, count},
                                       .map = claim.map("(v.2, v.1)", pair),
                                       .inverse = claim.map("(v.2, v.1)", pair)}}));
  };
  CHECK(by("x ~~ [0..1]; y ~~ [0..1]") == "proved");
  CHECK_THAT(by("x ~~ [0..1]; y ~~ [0..x]"), Contains("depends on another"));
  CHECK_THAT(by("x ~~ [0..1]; x ~~ [0..1]"), Contains("twice"));
  CHECK_THAT(by("x ~~ [0..1]; y := 0"), Contains("not a draw"));
  CHECK_THAT(by("x ~~ [0..1]", 0), Contains("no draw"));
}

TEST_CASE("kernel: sample on one side") {
  const Derivation left = then({rule::SampleOneSide{}});
  CHECK(Claim("y{1} >= 0", "x ~~ [0..y]", "", "0 <= x{1} <= y{1}").by(left) == "proved");
  CHECK(Claim("x{1} = 0", "x ~~ [0..1]", "", "x{1} = 0").by(left) == "postcondition");
  CHECK(Claim("true", "x ~~ [0..y]", "", "y{1} >= 0").by(left) == "proper");
  const Derivation right = then({rule::SampleOneSide{.side = Side::Right}});
  CHECK(Claim("p{2} = 1", "", "b ~~ Bern(p)", "b{2}").by(right) == "proved");
  CHECK(Claim("p{2} = 2", "", "b ~~ Bern(p)", "b{2}").by(right) == "proper");
}

TEST_CASE("kernel: sample by a joint table") {
  const auto by = [](const Words& rows, const std::string& post = "x{1} <= x{2}") {
    const Claim claim("true", "x ~~ [0..1]", "x ~~ table { 0: 1/4; 1: 3/4 }", post);
    return claim.by({{rule::SampleJoint{.rows = claim.rows(rows)}}});
  };
  const Words good = {"((0, 0), 1/4)", "((0, 1), 1/4)", "((1, 1), 1/2)", "((1, 0), 0)"};
  CHECK(by(good) == "proved");
  CHECK(by(good, "={x}") == "postcondition");
  CHECK(by({"((0, 0), 1/2)", "((1, 0), -1/4)", "((1, 1), 3/4)"}, "={x}") == "weight");
  CHECK(by({"((0, 0), 1/2)", "((1, 1), 1/2)"}) == "marginal");
  CHECK(by({"((0, 0), 1/4)", "((1, 1), 3/4)"}) == "marginal");
}

TEST_CASE("kernel: swap and split") {
  const auto swapped = [](const std::string& code, std::size_t from = 1) {
    return Claim("true", code, "", "true").by(then({rule::Swap{.from = from, .to = 0}}, assign(2, 0)));
  };
  CHECK(swapped("x := z; y := z") == "proved");
  CHECK_THAT(swapped("x := y; y := 0"), Contains("reads what it writes"));
  CHECK_THAT(swapped("if z > 0 then y := 0 fi; x := y"), Contains("writes what it reads"));
  CHECK_THAT(swapped("x := 0; x := 1"), Contains("the same variable"));
  CHECK_THAT(swapped("x := 0; y := 1", 2), Contains("does not exist"));

  const Claim claim("={x}", "while x < 5 do x++ end", "while x < 5 and x < 3 do x++ end; while x < 5 do x++ end",
                    "={x}");
  const Derivation loop = {{rule::While{.invariant = claim.invariant("={x}")}}, {assign(1, 1), done}};
  const Derivation loops = {loop.step, {assign(1, 1), loop}};
  CHECK(claim.by(then({rule::Split{.condition = claim("x < 3", {}, Side::Left)}}, loops)) == "proved");
  CHECK_THAT(claim.by(then({rule::Split{.condition = claim("x{2} < 3")}}, loops)), Contains("not in scope"));
  const Claim branch("true", "if x < 5 then x++ fi", "", "true");
  CHECK_THAT(branch.by(then({rule::Split{.condition = branch("true")}})), Contains("no loop to split"));
}

TEST_CASE("kernel: no step reads a variable that is not in scope") {
  const Claim claim("true", "x ~~ [0..1]", "x ~~ [0..1]", "true");
  const Term stray = ghost("stray");
  const Term formula = equal(stray, stray);
  const lang::Lambda plain = claim.map("v");
  const lang::Lambda straying = {plain.parameter, stray};
  for (const kernel::Rule& each : std::vector<kernel::Rule>{
           rule::Sequence{{}, {{formula}}}, rule::Conseq{{{formula}}}, rule::Case{formula},
           rule::Case{claim("x = 0", {}, Side::Left)}, rule::Remember{stray, stray}, rule::While{{{formula}}},
           rule::Sample{{1, 1}, straying, plain}, rule::Sample{{1, 1}, plain, straying},
           rule::SampleJoint{{{lang::tuple({stray, stray}), lang::real(1)}}},
           rule::Split{Side::Left, 0, formula}}) {
    INFO(Step{each}.shape().name);
    CHECK_THAT(claim.by(then({each})), Contains("not in scope"));
  }
  const Claim loop("true", "while x > 0 do x-- end", "", "true");
  CHECK_THAT(loop.by({{rule::WhileOneSide{Side::Left, {}, stray, stray}}, {done, done}}), Contains("not in scope"));
}

TEST_CASE("kernel: transitivity, conclusions and lemmas") {
  const auto codes = [](const std::string& text) {
    const check::Report report = check_text(
        "program P(x : int) return x\ncoupling up : P ~ P requires 0 <= x{1} <= x{2} ensures res{1} <= res{2} "
        "end\n" +
            text,
        {.backend = Backend::Builtin, .infer = false, .refute = false});
    REQUIRE(report.spec);
    return join(mapped(report.results.back().diagnostics, std::mem_fn(&Diagnostic::code)), " ");
  };
  CHECK(codes("coupling c : P ~ P requires 0 <= x{1} < x{2} via P(x{1} + 1) by up, up conclude res{2} dominates "
              "res{1} end")
            .empty());
  CHECK(codes("coupling c : P ~ P requires 0 <= x{1} via P(x{1}) by up, up conclude res{2} dominates res{1} end") ==
        "via");
  CHECK(codes("coupling c : P ~ P requires 0 <= x{2} via P(x{2}) by up, up conclude res{2} dominates res{1} end") ==
        "via via");
  CHECK(codes("coupling c : P ~ P requires 0 <= x{1} < x{2} via P(x{1}) by up, up ensures ={res} end") ==
        "postcondition");
  CHECK(codes("coupling c : P ~ P ensures true conclude same(x{1}, x{2}) end") == "conclusion");
  CHECK(codes("lemma l : forall H : int list, length(H) >= 0 by induction H").empty());
  CHECK(codes("lemma l : forall n : int, n > 0") == "lemma");
  CHECK(codes("lemma l : forall H : int list, length(H) > 0 by induction H") == "lemma-base");
  CHECK(codes("lemma l : forall H : int list, length(H) < 3 by induction H") == "lemma-step");
  CHECK(codes("lemma l : forall n : int, n >= 0 by induction n") == "lemma-base");
  CHECK(codes("lemma l : forall n : int, n < 3 by induction n") == "lemma-step");
  CHECK_THAT(Claim("true", "", "", "false").justified_by({rule::Via{}}), Contains("only where the coupling says"));
}

TEST_CASE("kernel: a solver that is out of time proves nothing") {
  const check::Report report = check_text(read(source_path("examples/random_walk.cpl")),
                                          {.backend = Backend::Builtin, .time_limit = Seconds(0)});
  CHECK(report.results.at(0).verdict == Verdict::Unknown);
}

}  // namespace couplet::test
