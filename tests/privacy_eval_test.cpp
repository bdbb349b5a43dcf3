// `Laplace`, `ratio` and `private` in `eval`, in refutation, in `trace` and in a bundle.
#include <cmath>

#include <fmt/core.h>

#include "couplet/check/eval.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/json.hpp"

#include "helpers.hpp"
#include "soundness/generator.hpp"
#include "soundness/trial.hpp"

namespace couplet::test {
namespace {

using lang::Rational;

std::string release(const std::string& conclusion, const std::string& result = "y") {
  return "const eps : real where eps > 0\n"
         "program P(x : int) y ~~ Laplace(x, 1 / eps) return " +
         result + "\ncoupling c : P ~ P requires abs(x{1} - x{2}) <= 1\n  conclude " + conclusion + " end\n";
}

std::string two_coins(const std::string& conclusion) {
  return "program P(p : real) b ~~ Bern(p) return b\n"
         "coupling c : P ~ P requires 0 <= p{1} <= 1 and 0 <= p{2} <= 1 conclude " +
         conclusion + " end\n";
}

/// The sparse vector technique, which stops after `c` answers above the threshold.
std::string sparse(const std::string& threshold, const std::string& scale, const std::string& answer) {
  return fmt::format(R"(const eps : real where eps > 0
const n : int where n >= 0
const c : int where c >= 1
const T : int
program Sparse(q : int array)
  i := 1; found := 0; out := []
  threshold {}
  while i <= n and found < c do
    noisy ~~ Laplace(q[i], {})
    out := ({}) :: out
    if noisy >= threshold then found++ fi
    i++
  end
  return out
coupling hides : Sparse ~ Sparse
  requires forall j in [1..n], abs(q{{1}}[j] - q{{2}}[j]) <= 1
  conclude private(res{{1}}, res{{2}}, eps)
end)",
                     threshold, scale, answer);
}

constexpr const char* first_above = R"(const eps : real where eps > 0
const n : int where n >= 0
program P(q : int array)
  threshold ~~ Laplace(0, 2 / eps)
  i := 1; answer := 0
  while i <= n and answer = 0 do
    noisy ~~ Laplace(q[i], 4 / eps)
    if noisy >= threshold then answer := i fi
    i++
  end
  return answer
coupling c : P ~ P
  requires forall j in [1..n], abs(q{1}[j] - q{2}[j]) <= 1
  for each output v
  couple threshold by fun s -> s + 1
  couple noisy by fun s -> i{1} = v ? s + 1 : s + q{2}[i{1}] - q{1}[i{1}]
  invariant ={i} and i{1} >= 1
  invariant answer{1} = v or (answer{1} = 0 and i{1} <= v) => ={answer} and cost <= (answer{1} = 0 ? eps / 2 : eps)
  conclude private(res{1}, res{2}, eps)
end
)";

struct Measured {
  check::Report report;
  check::EvalResult result;

  Measured(const std::string& text, const std::string& settings)
      : report(check::load(Source("spec.cpl", text))),
        result(check::evaluate(report.spec ? *report.spec : throw std::runtime_error(messages(report)),
                               {"", {settings}, ""})) {}
  [[nodiscard]] const exact::Evaluation& all() const { return result.points.at(0).evaluation; }
  [[nodiscard]] const exact::Finding& finding() const { return all().findings.at(0); }
  [[nodiscard]] Rational chance_of(std::int64_t value) const {
    return all().comparisons.at(0).masses.left.at(exact::Value(value));
  }
  [[nodiscard]] std::string verdict() const {
    return !finding().decided ? "undecided" : finding().holds ? "holds" : "false";
  }
};

bool is_refuted(const std::string& text) {
  const check::Report report = check::load(Source("spec.cpl", text));
  prover::Prover solver;
  return exact::refute(*report.spec, *report.spec->couplings.back(), solver).counterexample.has_value();
}

Json traced_runs(const std::string& text, const std::string& settings) {
  const Workspace workspace;
  workspace.write("a.cpl", text);
  const Finished traced =
      workspace.couplet({"trace", "a.cpl", "--coupling", "c", "--set", settings, "--runs", "40", "--json"});
  INFO(traced.output);
  REQUIRE(traced.status == 0);
  return parse_json(traced.output).at("runs");
}

}  // namespace

TEST_CASE("privacy: the masses of Laplace are exact where they are rational, and else rounded down") {
  const Measured exactly(release("private(res{1}, res{2}, eps)"), "eps = ln(4); x{1} = 0; x{2} = 1");
  CHECK(exactly.chance_of(0) == Rational(3, 5));
  CHECK(exactly.chance_of(-2) == Rational(3, 80));
  Rational total = exactly.all().missing.left;
  for (const auto& entry : exactly.all().comparisons[0].masses.left) total += entry.second;
  CHECK(total == 1);

  const Measured rounded(release("private(res{1}, res{2}, eps)"), "eps = 1; x{1} = 0; x{2} = 1");
  // This is tanh(1 / 2), cut after twenty digits.
  const Rational peak("46211715726000975850/100000000000000000000");
  CHECK(rounded.chance_of(0) < peak + Rational("1/100000000000000000000"));
  CHECK(rounded.chance_of(0) + rounded.all().missing.left > peak);
  CHECK(rounded.all().missing.left < 1e-18);
}

TEST_CASE("privacy: a tail has its closed form, and is 0 with no positive scale") {
  const auto verdict = [](const std::string& formula) {
    return Measured("const b : real lemma a : " + formula, "b = 2 / ln(4)").verdict();
  };
  CHECK(verdict("laplace_tail(0, b) = 2 / 3 and laplace_tail(2, b) = 1 / 6 and laplace_tail(-1, b) = 5 / 6") ==
        "holds");
  CHECK(verdict("laplace_tail(1, -b) = 0 and laplace_tail(-3, 0 * b) = 0") == "holds");
  CHECK(verdict("laplace_tail(1, b) > 1 / 3") == "false");
}

TEST_CASE("privacy: a bound that holds with equality is not refuted, and one just below it is") {
  for (const std::string eps : {"ln(4)", "ln(3) / 2", "1", "1 / 10", "30"}) {
    INFO(eps);
    const std::string settings = "eps = " + eps + "; x{1} = 0; x{2} = 1";
    CHECK(Measured(release("private(res{1}, res{2}, eps)"), settings).verdict() == "undecided");
    CHECK(Measured(release("ratio(res{1}, res{2}) <= fun v -> exp(v <= 0 ? eps : -eps)"), settings).verdict() ==
          "undecided");
    CHECK(Measured(release("private(res{1}, res{2}, 0.999999999 * eps)"), settings).verdict() == "false");
  }
  // The two laws are 3 / 5 apart.
  const std::string settings = "eps = ln(4); x{1} = 0; x{2} = 1";
  CHECK(Measured(release("private(res{1}, res{2}, 0, 3 / 5)"), settings).finding().holds);
  CHECK(Measured(release("private(res{1}, res{2}, 0, 0.600001)"), settings).verdict() == "holds");
  const Measured tighter(release("private(res{1}, res{2}, 0, 0.599)"), settings);
  CHECK_THAT(tighter.finding().explanation, Contains("Pr[-4 <= res{1} <= 0] >= "));
  CHECK(Measured(release("private(res{1}, res{2}, 2 * eps)", "y > 0"), settings).verdict() == "holds");
}

TEST_CASE("privacy: weights and deltas of any sign, and runs that never end") {
  const auto verdict = [](const std::string& conclusion, const std::string& settings) {
    return Measured(two_coins(conclusion), settings).verdict();
  };
  CHECK(verdict("private(res{1}, res{2}, ln(3))", "p{1} = 3/4; p{2} = 1/4") == "holds");
  CHECK(verdict("private(res{1}, res{2}, ln(2), 1 / 4)", "p{1} = 3/4; p{2} = 1/4") == "holds");
  CHECK(verdict("private(res{1}, res{2}, ln(2), 1 / 5)", "p{1} = 3/4; p{2} = 1/4") == "false");
  CHECK(verdict("private(res{1}, res{2}, 5, -1 / 100)", "p = 1/2") == "false");
  CHECK(verdict("ratio(res{1}, res{2}) <= fun v -> v ? 2 : -1", "p{1} = 1; p{2} = 1/2") == "false");
  CHECK(verdict("ratio(res{1}, res{2}) <= fun v -> v ? 1 : -1", "p = 1") == "holds");

  const std::string stuck =
      "program P(p : real) b ~~ Bern(p); while b do skip end return 0\n"
      "coupling c : P ~ P requires 0 <= p{1} <= 1 and 0 <= p{2} <= 1 conclude ratio(res{1}, res{2}) <= 1 end";
  CHECK(Measured(stuck, "p{1} = 1/2; p{2} = 0").verdict() == "holds");
  CHECK_THAT(Measured(stuck, "p{1} = 0; p{2} = 1/2").finding().explanation, Contains("never ends with chance 1/2"));
}

TEST_CASE("privacy: what a window leaves out may be negative, and decides no other claim") {
  const std::string program = "program P() y ~~ Laplace(0, 1) return y claim c : P conclude ";
  CHECK(Measured(program + "E[y < -200 ? y * pow(10, 200) : 1] <= 0 end", "").finding().holds);
  CHECK(Measured(program + "Pr[y < -200] <= 0 end", "").verdict() == "undecided");
  CHECK(Measured(program + "Pr[y >= 0] <= 1 / 2 end", "").verdict() == "false");
  CHECK(Measured(program + "y ~~ Laplace(0, 1) end", "").finding().holds);
  CHECK(Measured(program + "y ~~ Laplace(0, 1.001) end", "").verdict() == "false");
  CHECK(Measured(release("same(res{1} - x{1}, res{2} - x{2})"), "eps = 1; x{1} = 0; x{2} = 1").finding().holds);
}

TEST_CASE("privacy: the broken sparse vectors are refuted, and the sound one is not") {
  const std::string noisy = "~~ Laplace(T, 2 / eps)";
  const std::string is_above = "noisy >= threshold";
  CHECK(is_refuted(sparse(noisy, "2 * c / eps", is_above + " ? [noisy] : []")));
  CHECK(is_refuted(sparse(noisy, "4 / eps", is_above)));
  CHECK(is_refuted(sparse("~~ Laplace(T, 4 / eps)", "4 / (3 * eps)", is_above)));
  CHECK(is_refuted(sparse(":= T", "4 * c / eps", is_above)));
  CHECK_FALSE(is_refuted(sparse(noisy, "4 * c / eps", is_above)));
}

TEST_CASE("privacy: eval gives ranges, the largest ratio and the least eps") {
  const Workspace workspace;
  workspace.write("a.cpl", release("private(res{1}, res{2}, eps)"));
  const Words command = {"eval", "a.cpl", "--set", "eps = ln(4); x{1} = 0; x{2} = 1"};
  const Finished shown = workspace.couplet(joined(command, {"--plot", "a.svg"}));
  CHECK(shown.status == 0);
  CHECK_THAT(shown.output, Contains("[3/5, 0.600001]") && Contains("certain is 3.99999, at res{1} = 0") &&
                               Contains("allows no eps below 1.38629"));
  CHECK_THAT(read(workspace / "a.svg"), Contains("res{1} in P") && Contains("res{2} in P"));

  const Json json = parse_json(workspace.couplet(joined(command, {"--json"})).output);
  const Json& conclusion = json.at("conclusions").at(0);
  const auto number = [](const Json& text) { return Rational(text.get<std::string>()); };
  CHECK(conclusion.at("undecided") == true);
  CHECK(number(conclusion.at("largest_ratio")) < 4);
  CHECK(std::abs(number(conclusion.at("least_eps")).get_d() - std::log(4)) < 1e-12);
  const Json& row = json.at("distributions").at(0).at("masses").at(0);
  CHECK(number(row.at("at_most")) == number(row.at("probability")) + number(json.at("missing").at("left")));

  workspace.write("b.cpl", two_coins("private(res{1}, res{2}, 1, 1 / 4)"));
  const Finished leaky = workspace.couplet({"eval", "b.cpl", "--set", "p{1} = 1/2; p{2} = 0"});
  CHECK(leaky.status == 1);
  CHECK_THAT(leaky.output,
             Contains("certain is infinite") && Contains("with this delta, this instance allows no eps\n"));
}

TEST_CASE("privacy: a traced run ends with one output on both sides, within the cost") {
  std::set<std::string> outputs;
  for (const Json& run : traced_runs(first_above, "eps = ln(16); n = 3; q{1} = {1: -1, 3: 1}; q{2} = {2: -1}")) {
    outputs.insert(run.at("output").get<std::string>());
    CHECK(run.at("rounds").back().at("right").at("followed") == run.at("output"));
    CHECK(run.at("cost").get<double>() <= run.at("allowed").get<double>() + 1e-12);
  }
  CHECK(outputs.size() >= 3);

  const std::string twice =
      replaced(release("private(res{1}, res{2}, eps)"), "coupling c", "coupling once") +
      "program Q(x : int) a := P(x); b := P(x) return a + b\n"
      "coupling c : Q ~ Q requires abs(x{1} - x{2}) <= 1 conclude private(res{1}, res{2}, 2 * eps) end";
  CHECK(traced_runs(twice, "eps = 1/4; x{1} = 0; x{2} = 1").at(0).at("cost") == 0.5);
}

TEST_CASE("privacy: trace finds a run that costs too much") {
  const Workspace workspace;
  workspace.write("a.cpl", replaced(release("private(res{1}, res{2}, eps / 2)"), "  conclude",
                                    "  couple y by identity conclude"));
  const Finished traced = workspace.couplet({"trace", "a.cpl", "--set", "eps = 1; x{1} = 0; x{2} = 1"});
  CHECK(traced.status == 1);
  CHECK_THAT(traced.output, Contains("the cost is 1; the claim allows 0.5") && Contains("<- broken"));
}

TEST_CASE("privacy: a bundle states the theorem for each set of outputs") {
  const Workspace workspace;
  workspace.write("a.cpl", first_above);
  workspace.write("b.cpl", release("ratio(res{1}, res{2}) <= exp(eps) + 1"));
  REQUIRE(workspace.couplet({"bundle", "--backend", "builtin", "-o", "out", "a.cpl", "b.cpl"}).status == 0);
  CHECK_THAT(read(workspace / "out/theorems.tex"), Contains("for each $\\mathcal{S} \\subseteq") &&
                                                       Contains("the mass of an integer") &&
                                                       Contains("+ 1\\mathclose) \\cdot"));
  CHECK_THAT(read(workspace / "out/report.html"),
             Contains("By an approximate coupling") && Contains("sample-at-cost"));
  workspace.write("paper.tex", "\\documentclass{article}\\begin{document}\\input{out/theorems}\\end{document}\n");
  CHECK(workspace.shell("pdflatex -interaction=nonstopmode -halt-on-error paper.tex").status == 0);
}

TEST_CASE("soundness: the ratios that the kernel accepts hold under exact evaluation") {
  using soundness::Trial;
  std::map<Trial::Outcome, int> counts;
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    const Trial trial = run_trial(Trial{seed, Trial::Origin::Mechanisms, soundness::random_mechanism(seed), false});
    INFO(trial.text << join(trial.faults, "; "));
    CHECK(trial.outcome != Trial::Outcome::Unsound);
    ++counts[trial.outcome];
  }
  CHECK(counts[Trial::Outcome::Accepted] >= 4);
  CHECK(counts[Trial::Outcome::Rejected] >= 4);
}

}  // namespace couplet::test
