// Exact evaluation of chains: tables, weightings, permutations, distances and mixing times.
#include "couplet/support/json.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

/// A claim about `steps` rounds of this code, on the state `x`.
std::string chain_of(const std::string& round, const std::string& clauses = "conclude terminates") {
  return "const steps : int\nprogram Chain(x : int)\n for t in [1..steps] do\n" + round +
         "\nend\n return x\nclaim it : Chain\n" + clauses + "\nend\n";
}

Finished eval_of(const std::string& spec, const Words& options) {
  const Workspace workspace;
  workspace.write("chain.cpl", spec);
  return workspace.couplet(joined({"eval", "chain.cpl"}, options));
}

Json long_run_of(const std::string& round, const std::string& nearness) {
  return parse_json(eval_of(chain_of(round), {"--set", "steps = 0; x = 0", "--mixing", nearness, "--json"}).output);
}

Words chances_in(const Json& masses) {
  return mapped(masses, [](const Json& each) { return each.at("probability").get<std::string>(); });
}

Words chances_of_a_draw(const std::string& law) {
  const std::string spec = "program P()\n x ~~ " + law + "\n return x\nclaim it : P\n ensures true\nend\n";
  return chances_in(parse_json(eval_of(spec, {"--json"}).output).at("distributions").at(0).at("masses"));
}

}  // namespace

TEST_CASE("eval lists the values of tables, weightings, binomials and permutations") {
  CHECK(chances_of_a_draw("Binomial(2, 1/3)") == Words{"4/9", "4/9", "1/9"});
  CHECK(chances_of_a_draw("Binomial(2, 1)") == Words{"1"});
  CHECK(chances_of_a_draw("Permutation(3)") == Words(6, "1/6"));
  CHECK(chances_of_a_draw("Permutation(-1)") == Words{"1"});
  CHECK(chances_of_a_draw("each j in [2..3] : Bern(1 / j)") == Words{"1/3", "1/3", "1/6", "1/6"});
  CHECK(chances_of_a_draw("weighted v in [0..3] by v") == Words{"1/6", "1/3", "1/2"});
}

TEST_CASE("eval works out the operators of chains, and does not guess at an endless sum") {
  const auto status = [](const std::string& formula) { return eval_of("lemma it : " + formula + "\n", {}).status; };
  CHECK(status("least(j in [1..5], j * j > 5) = 3 and least(j in [1..5], false) = 6") == 0);
  CHECK(status("least(j in [4..1], true) = 4") == 0);
  CHECK(status("permutation(array(j in [1..3], 4 - j), 3) and not permutation(array(j in [1..3], j), 2)") == 0);
  CHECK(status("permutation(array(j in [1..2], 1), 2)") == 1);
  CHECK(status("tv(Permutation(2), each j in [1..2] : [1..2]) = 1/2") == 0);
  CHECK(status("tv(weighted v in [1..2] by v, weighted v in [2..3] by 1) = 1/2") == 0);
  CHECK(status("tv(Poisson(1), Poisson(2)) <= 1") == 2);
}

TEST_CASE("eval sets the law of a result beside a distribution") {
  const std::string spec =
      chain_of("b ~~ Bern(1/4)\n if b then x := 1 - x fi", "requires x = 0\n conclude tv(res, [0..1]) <= 1/8");
  const Json json = parse_json(eval_of(spec, {"--set", "steps = 2; x = 0", "--json"}).output);
  CHECK(chances_in(json.at("distributions").at(0).at("masses")) == Words{"5/8", "3/8"});
  CHECK(chances_in(json.at("distributions").at(1).at("masses")) == Words{"1/2", "1/2"});
  CHECK(json.at("conclusions").at(0).at("left") == "1/8");
  CHECK(eval_of(spec, {"--set", "x = 0", "--sweep", "steps = 2..5", "--plot", "a.svg"}).status == 0);
  CHECK(eval_of(spec, {"--set", "x = 0", "--sweep", "steps = 1..5"}).status == 1);
}

TEST_CASE("the mixing time is exact, also where the distance meets the threshold") {
  const std::string flip = "b ~~ Bern(1/3)\n if b then x := 1 - x fi";
  CHECK(long_run_of(flip, "1/18").at("mixing") == 2);
  CHECK(long_run_of(flip, "1/18 - 1 / 10 ^ 30").at("mixing") == 3);
  CHECK(long_run_of(flip, "1/2").at("mixing") == 0);
}

TEST_CASE("the stationary distribution is found with detailed balance, without it, and past a first state") {
  const auto stationary = [](const std::string& round) {
    return chances_in(long_run_of(round, "1/4").at("stationary"));
  };
  CHECK(stationary("b ~~ Bern(1/3)\n x := b ? min(x + 1, 2) : max(x - 1, 0)") == Words{"4/7", "2/7", "1/7"});
  CHECK(stationary("b ~~ {0,1}\n x := b ? min(x + 1, 3) : 0") == Words{"1/2", "1/4", "1/8", "1/8"});
  CHECK(stationary("x ~~ [1..2]") == Words{"1/2", "1/2"});
}

TEST_CASE("a chain that does not mix is told from one that is no chain") {
  const Json periodic = long_run_of("b ~~ {0,1}\n x := (x + (b ? 1 : 3)) mod 4", "1/4");
  CHECK(periodic.at("period") == 2);
  CHECK(periodic.at("mixing").is_null());
  CHECK(long_run_of("b ~~ [1..2]\n if x = 0 then x := b fi", "1/4").at("stationary").is_null());

  const auto complaint = [](const std::string& round, const std::string& nearness) {
    return long_run_of(round, nearness).at("diagnostics").at(0).at("message").get<std::string>();
  };
  CHECK_THAT(complaint("x := t", "1/4"), Contains("these read `t`"));
  CHECK_THAT(complaint("x++", "1/4"), Contains("limit of 2000 states"));
  CHECK_THAT(complaint("x ~~ [0..1]", "0"), Contains("above 0"));
}

TEST_CASE("a counterexample is found among permutations, at the least time that is allowed") {
  const check::Report report = check_text(
      "const n : int where n > 2\nconst steps : int\n"
      "program Still(deck : int array)\n for t in [1..steps] do i ~~ [1..n]; deck[i] := deck[i] end\n return deck\n"
      "claim it : Still\n requires permutation(deck, n) and steps >= 9 * n * ln(n)\n"
      " conclude tv(res, Permutation(n)) <= 1/2\nend\n");
  CHECK(report.results.back().verdict == Verdict::Refuted);
  CHECK_THAT(messages(report), Contains("n = 3, steps = 30"));
}

}  // namespace couplet::test
