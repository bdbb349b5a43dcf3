// Exact evaluation, counterexamples, and the short run of the soundness test.
#include "couplet/artifact/plot.hpp"
#include "couplet/check/eval.hpp"

#include "helpers.hpp"
#include "soundness/trial.hpp"

namespace couplet::test {
namespace {

using exact::Rational;

struct Evaluated {
  check::Report report;
  check::EvalResult result;

  Evaluated(const std::string& text, const std::string& settings, const std::string& sweep = "")
      : report(check::load(Source("spec.cpl", text))),
        result(check::evaluate(*report.spec, {"", {settings}, sweep})) {}
  [[nodiscard]] const exact::Evaluation& only() const { return result.points.at(0).evaluation; }
};

std::string example(const std::string& name) { return read(source_path("examples/" + name + ".cpl")); }

Rational binomial(unsigned long n, unsigned long k) {
  mpz_class count;
  mpz_bin_uiui(count.get_mpz_t(), n, k);
  return Rational(count) / Rational(mpz_class(1) << n);
}

}  // namespace

TEST_CASE("the mirror coupling of the walk is tight") {
  const Evaluated small(example("random_walk"), "k = 4; n = 1; start{1} = 0; start{2} = 2");
  CHECK(small.only().findings.at(0).left == Rational(3, 8));
  CHECK(small.only().findings.at(0).right == Rational(3, 8));
  CHECK(small.only().lifts == true);

  // By reflection, the chance of never reaching 3 in 200 steps is that of ending at -2, 0 or 2.
  const Evaluated large(example("random_walk"), "k = 200; n = 3; start{1} = 0; start{2} = 6");
  const Rational expected = binomial(200, 99) + binomial(200, 100) + binomial(200, 101);
  CHECK(large.only().findings.at(0).left == expected);
  CHECK(large.only().findings.at(0).right == expected);
}

TEST_CASE("a history is kept whole where its functions are not enough") {
  const std::string flips =
      "fun first(H : bool list) : bool = match H with | [] -> false | h :: _ -> h end\n"
      "program P() H := []; t := 0; while t < 3 do b ~~ {0,1}; H := b :: H; t++ end return H\n";
  CHECK(Evaluated(flips + "coupling c : P ~ P conclude Pr[H{1} = [true, true, true]] = Pr[first(H{2})] end", "")
            .only()
            .findings.at(0)
            .left == Rational(1, 8));
  CHECK(Evaluated(flips + "coupling c : P ~ P conclude same(res{1}, res{2}) end", "")
            .only()
            .comparisons.at(0)
            .masses.left.size() == 8);
  CHECK(Evaluated(example("torus"),
                  "steps = 12; k = 3; d = 2; gap = {1: 1}; start{1} = {1: 0, 2: 2}; start{2} = {1: 1, 2: 2}")
            .only()
            .findings.at(0)
            .holds);
}

TEST_CASE("a loop with finitely many states is solved exactly") {
  const Evaluated fair(example("von_neumann"), "p = 1/3");
  CHECK(fair.only().is_complete());
  CHECK(fair.only().findings.at(0).left == Rational(1, 2));
  // From 1, a walk that climbs with chance 2/3 reaches 3 before 0 with chance 4/7.
  const std::string walk =
      "program W(x : int) while x > 0 do up ~~ Bern(2/3); if x < 3 then x := up ? x + 1 : x - 1 fi end return x\n";
  const Evaluated trapped(
      walk + "claim c : W conclude terminates conclude Pr[x = 0] = 3/7 conclude x ~~ [0..0] end", "x = 1");
  CHECK(trapped.only().endless.left == Rational(4, 7));
  CHECK(mapped(trapped.only().findings, std::mem_fn(&exact::Finding::holds)) == std::vector{false, true, false});
  CHECK(Evaluated(walk + "claim c : W ensures x = 0 end", "x = 1").only().lifts == true);
  CHECK(Evaluated(walk + "coupling c : W ~ W ensures true end", "x{1} = 1; x{2} = 0").only().lifts == false);
}

TEST_CASE("missing mass is reported, and refutes nothing that it could explain") {
  const Evaluated counted(
      "program G() t := 0; x := false; while not x do x ~~ {0,1}; t++ end return t claim c : G conclude terminates "
      "conclude independent(t, x) end",
      "");
  CHECK(counted.only().missing.left > 0);
  for (const exact::Finding& finding : counted.only().findings) CHECK((finding.holds && !finding.decided));
  const std::string geometric =
      "program G() x := false; while not x do x ~~ {0,1} end return x\nprogram T() return true\n";
  CHECK(Evaluated(geometric + "coupling c : G ~ T conclude same(res{1}, res{2}) end", "")
            .result.points[0]
            .evaluation.findings.at(0)
            .holds);
  CHECK(Evaluated(geometric + "coupling c : T ~ G ensures ={res} end", "").only().lifts == true);
  CHECK_FALSE(Evaluated(geometric + "coupling c : G ~ T conclude same(res{1}, not res{2}) end", "")
                  .only()
                  .findings.at(0)
                  .holds);
}

TEST_CASE("a postcondition lifts just when the flow fits") {
  const std::string dice =
      "program D(n : int) x ~~ [1..n] return x\ncoupling c : D ~ D ensures x{1} <= x{2} <= x{1} + 1 end";
  CHECK(Evaluated(dice, "n{1} = 3; n{2} = 4").only().lifts == true);
  CHECK(Evaluated(dice, "n{1} = 4; n{2} = 3").only().lifts == false);
  CHECK(Evaluated(dice, "n{1} = 3; n{2} = 5").only().lifts == false);
}

TEST_CASE("a missing, inadmissible or oversized setting is named") {
  CHECK_THROWS_WITH(Evaluated(example("random_walk"), "k = 4; start{1} = 0"),
                    "no value is given for `n` and `start{2}`");
  CHECK_THROWS_WITH(Evaluated(example("random_walk"), "k = 4; n = -1; start{1} = 2; start{2} = 0"),
                    Contains("do not meet `n >= 0`"));
  CHECK_THROWS_WITH(Evaluated(example("random_walk"), "k = 1/2"), Contains("expected `int`"));
  CHECK_THROWS_WITH(Evaluated(example("random_walk"), "kk = 1"), Contains("`kk` is neither"));
  // The assumption fails only far from where the chain goes.
  CHECK_THROWS_WITH(Evaluated(example("birth_death"), "k = 1; a(s) = (s = 1000 ? 2 : 0); b(s) = 0; start = 0"),
                    Contains("do not meet"));
  CHECK_THROWS_WITH(Evaluated(example("secret_share"), "p = 1000000000; secret = 0"),
                    Contains("limit is 200000 states"));
  CHECK_THROWS_WITH(Evaluated(example("private_retrieval"), "size = 40; wanted = 0"),
                    Contains("limit of 200000 different states"));
}

TEST_CASE("the command in a refutation shows the counterexample again") {
  const Workspace workspace;
  workspace.copy("tests/specs/wrong/chains_cross.cpl", "it's here.cpl");
  const std::string output = workspace.couplet({"check", "it's here.cpl", "--backend", "builtin"}).output;
  const std::size_t start = output.find("couplet eval");
  REQUIRE(start != std::string::npos);
  const Finished again = workspace.shell("couplet() { \"$COUPLET\" \"$@\"; }\n" +
                                         output.substr(start, output.find('\n', start) - start));
  CHECK(again.status == 1);
  CHECK_THAT(again.output, Contains("FALSE"));
}

TEST_CASE("a sweep is tabulated and drawn") {
  const Evaluated sweep(example("random_walk"), "n = 1; start{1} = 0; start{2} = 2", "k = 0..4");
  CHECK(mapped(sweep.result.points, [](const check::EvalPoint& each) {
          return each.evaluation.findings.at(0).left.get_str();
        }) == Words{"1", "1/2", "1/2", "3/8", "3/8"});
  CHECK_THAT(artifact::plot_svg(sweep.result),
             Contains("total variation distance") && Contains("&lt;= Pr[") && Contains("<polyline"));
}

TEST_CASE("soundness: what the kernel accepts holds under exact evaluation") {
  const Words examples = soundness::read_examples(source_path("examples"));
  std::map<soundness::Trial::Outcome, int> counts;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const soundness::Trial trial = run_trial(soundness::make_trial(seed, examples));
    INFO(trial.text << join(trial.faults, "; "));
    CHECK(trial.outcome != soundness::Trial::Outcome::Unsound);
    ++counts[trial.outcome];
  }
  CHECK(counts[soundness::Trial::Outcome::Accepted] >= 30);
  CHECK(counts[soundness::Trial::Outcome::Rejected] >= 30);
}

}  // namespace couplet::test
