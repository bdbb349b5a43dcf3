// `couplet trace`: runs under the coupling of a proof.
#include "couplet/support/json.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

class Traced : public Workspace {
 public:
  Traced() {
    copy("examples/walk_mixing.cpl", "walk.cpl");
    write("coins.cpl", coins(""));
  }
  static std::string coins(const std::string& hint) {
    return "const k : int\n"
           "program Coins(q : real) heads := 0; t := 0\n"
           "  while t < k do x ~~ Bern(q); if x then heads++ fi; t++ end return heads\n"
           "coupling more : Coins ~ Coins requires 0 <= q{2} <= q{1} <= 1\n" +
           hint + "\n  conclude heads{1} dominates heads{2} end\n";
  }
  [[nodiscard]] Finished walk(const Words& more) const {
    return couplet(
        joined({"trace", "walk.cpl", "--set", "k = 30; n = 1; m = 5; start{1} = 0; start{2} = 2"}, more));
  }
  [[nodiscard]] Finished toss(const Words& more) const {
    return couplet(joined({"trace", "coins.cpl", "--set", "k = 10; q{1} = 2/3; q{2} = 1/4"}, more));
  }
};

int followed(const Json& round, const char* side) {
  return std::stoi(round.at(side).at("followed").get<std::string>());
}

}  // namespace

TEST_CASE("trace gives the same run for the same seed, and counts the seeds of further runs from it") {
  const Traced traced;
  CHECK(traced.walk({"--seed", "7"}).output == traced.walk({"--seed", "7"}).output);
  const Json several = parse_json(traced.walk({"--seed", "7", "--runs", "2", "--json"}).output).at("runs");
  CHECK(several.at(1) == parse_json(traced.walk({"--seed", "8", "--json"}).output).at("runs").at(0));
  CHECK(several.at(0).at("rounds") != several.at(1).at("rounds"));
}

TEST_CASE("traced walks mirror each other until they meet, and then stay together") {
  const Json output = parse_json(Traced().walk({"--runs", "20", "--json"}).output);
  int meetings = 0;
  for (const Json& run : output.at("runs")) {
    REQUIRE(run.at("rounds").size() == 31);
    meetings += run.at("met").is_null() ? 0 : 1;
    for (const Json& round : run.at("rounds")) {
      const bool has_met = !run.at("met").is_null() && round.at("round") >= run.at("met");
      CHECK((followed(round, "left") == followed(round, "right")) == has_met);
      if (!has_met) CHECK(followed(round, "left") + followed(round, "right") == 2);
    }
  }
  CHECK(meetings > 10);
  CHECK(output.at("bound") == "1/3");
  CHECK(output.at("mean_potential").at(0) == "1/3");
}

TEST_CASE("each side of a trace has its own program's distribution") {
  const Json runs = parse_json(Traced().toss({"--runs", "400", "--json"}).output).at("runs");
  double left = 0;
  double right = 0;
  for (const Json& run : runs) {
    const Json& last = run.at("rounds").back();
    CHECK(followed(last, "left") >= followed(last, "right"));
    left += followed(last, "left") / 4000.0;
    right += followed(last, "right") / 4000.0;
  }
  CHECK(left == Approx(2.0 / 3).margin(0.03));
  CHECK(right == Approx(0.25).margin(0.03));
}

TEST_CASE("trace finds a run that breaks a wrong invariant, and marks the round") {
  const Traced traced;
  traced.write("coins.cpl", Traced::coins("invariant heads{1} <= heads{2} + 7 couple x by monotone"));
  const Finished finished = traced.toss({"--json"});
  CHECK(finished.status == 1);
  const Json run = parse_json(finished.output).at("runs").at(0);
  CHECK(run.at("broken").at("line") == 5);
  CHECK(followed(run.at("rounds").back(), "left") == followed(run.at("rounds").back(), "right") + 8);
  CHECK_THAT(traced.toss({}).output, Contains("<- broken"));
}

TEST_CASE("trace finds a sample that its draw cannot have, and then marks no meeting") {
  const Traced traced;
  traced.write("dice.cpl",
               "program Die(faces : int) y := 0; x ~~ [1..faces] return y\n"
               "coupling c : Die ~ Die requires 1 <= faces{2} <= faces{1} couple x by identity ensures ={x} end\n");
  const Finished finished = traced.couplet({"trace", "dice.cpl", "--set", "faces{1} = 20; faces{2} = 6"});
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains("which this draw cannot have") && !Contains("they meet"));
}

TEST_CASE("an empty array can be set, whatever its cells are") {
  const Finished finished = Workspace().couplet({"trace", source_path("examples/hypercube_rate.cpl"), "--set",
                                                 "n = 2; steps = 1; corner{1} = {}; corner{2} = {1: true}"});
  INFO(finished.output);
  CHECK(finished.status == 0);
}

TEST_CASE("trace follows any expression, and says what is wrong with one") {
  const Traced traced;
  const auto at_start = [&](const std::string& shown) {
    return parse_json(traced.walk({"--show", shown, "--json"}).output).at("runs").at(0).at("rounds").at(0);
  };
  CHECK(followed(at_start("3 * res + k"), "right") == 36);
  CHECK(followed(at_start("res{1} - pos{2}"), "left") == -2);
  const Finished misspelt = traced.walk({"--show", "poss"});
  CHECK(misspelt.status == 2);
  CHECK_THAT(misspelt.output, Contains("--show") && Contains("poss"));
}

TEST_CASE("trace runs a chain whose coupling is given only for neighbours") {
  const Finished finished =
      Workspace().couplet({"trace", source_path("examples/glauber.cpl"), "--set",
                           "n = 3; k = 7; D = 2; steps = 60; edge(v, w) = abs(v - w) = 1", "--set",
                           "colour{1} = {1: 1, 2: 2, 3: 3}; colour{2} = {1: 4, 2: 5, 3: 6}", "--json"});
  REQUIRE(finished.status == 0);
  CHECK(parse_json(finished.output).at("runs").at(0).at("met") >= 3);
}

TEST_CASE("the plot of a trace replaces no file but a plot") {
  const Traced traced;
  CHECK(traced.walk({"--runs", "3", "--plot", "runs.svg"}).status == 0);
  CHECK_THAT(read(traced / "runs.svg"), Contains("<svg") && Contains("potential"));
  CHECK(traced.walk({"--plot", "coins.cpl"}).status == 2);
  CHECK(read(traced / "coins.cpl") == Traced::coins(""));
}

}  // namespace couplet::test
