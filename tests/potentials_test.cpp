// Each side condition of the calculus of potentials, with a false claim that only it stops.
#include "couplet/derive/potentials.hpp"

#include <fmt/core.h>

#include "couplet/surface/faults.hpp"
#include "couplet/syntax/read.hpp"

#include "judgments.hpp"
#include "soundness/generator.hpp"

namespace couplet::test {
namespace {

namespace rule = kernel::rule;

const std::string tosses = "s, t := 0; while t < 4 do b ~~ {0,1}; s := s + (b ? 1 : 0); t++ end";
const std::string counted = "invariant 0 <= t <= 4 and s >= 0 ";

check::Report claim(const std::string& code, const std::string& clauses) {
  check::Report report =
      check_text(fmt::format("program P() {} return 0\nclaim c : P {} end", code, clauses), as_written);
  INFO(messages(report));
  REQUIRE(report.spec);
  return report;
}

/// "proved", or the code of the first error.
std::string claim_outcome(const std::string& code, const std::string& clauses) {
  const check::Report report = claim(code, clauses);
  return report.proved() ? "proved" : report.results.at(0).diagnostics.at(0).code;
}

/// What the kernel says to the derivation of one spec, after `change`, as a proof of another.
std::string reused_on(const check::Report& source, const check::Report& target,
                      const std::function<void(kernel::Potentials&)>& change) {
  REQUIRE(source.proved());
  kernel::Justification by = source.certificate.justifications.at("c");
  for (const auto& each : derive::potentials_in(by.premises.at(0))) change(*each.second);
  prover::Prover solver;
  try {
    const derive::Checked checked(*target.spec->couplings[0], by, derive::Discharger(solver, {}, 1));
    return checked.proved() ? "proved" : code_of(checked.failures.at(0).blame);
  } catch (const kernel::Misapplied& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("kernel: a potential starts under the bound, does not grow, and ends over what is measured") {
  CHECK(claim_outcome(tosses, counted + "potential s + (4 - t) / 2 conclude E[s] <= 2") == "proved");
  CHECK(claim_outcome(tosses, counted + "potential s + (4 - t) / 2 conclude E[s] <= 1") == "potential-start");
  CHECK(claim_outcome(tosses, counted + "potential s + (4 - t) / 4 conclude E[s] <= 1") == "potential-round");
  CHECK(claim_outcome(tosses, counted + "potential 1 conclude E[s] <= 1") == "potential-end");
}

TEST_CASE("kernel: a potential is not negative") {
  CHECK(
      claim_outcome("g := 0; x := 1; w := false; while not w do w ~~ {0,1}; g := g + (w ? x : -x); x := 2 * x end",
                    "invariant g = (w ? 1 : 1 - x) potential g conclude Pr[g >= 1] <= 0") == "potential-sign");
}

TEST_CASE("kernel: a potential stays within its bound") {
  CHECK(claim_outcome(
            tosses, counted + "potential s + (4 - t) / 2 bound s + (b ? 1 : 0) + (3 - t) / 2 conclude E[s] <= 2") ==
        "proved");
  CHECK(claim_outcome(tosses, counted + "potential s bound s conclude E[s] <= 0") == "potential-bound");
}

TEST_CASE("kernel: what is measured is not negative, and a chance is bounded from below only if the loops end") {
  CHECK(claim_outcome(tosses, counted + "potential 0 conclude E[-s] <= 0") == "postcondition");
  const std::string spin = "r := 1; while r > 0 do r ~~ [1..6] end";
  const check::Report above = claim(spin, "potential 0 conclude Pr[false] <= 0");
  CHECK(reused_on(above, claim(spin, "conclude Pr[true] >= 1"), [](kernel::Potentials& /*each*/) {}) ==
        "this claim needs its loops to end");
}

TEST_CASE("kernel: with no loop, the arithmetic on chances is worked out") {
  const std::string coins = "a ~~ {0,1}; b ~~ Bern(1/3)";
  CHECK(claim_outcome(coins, "conclude Pr[a and b] = Pr[a] * Pr[b]") == "proved");
  CHECK(claim_outcome(coins, "conclude Pr[a or b] = Pr[a] + Pr[b]") == "conclusion");
}

TEST_CASE("kernel: each loop has a potential, which reads only what is in scope") {
  const check::Report report = claim(tosses, counted + "potential s + (4 - t) / 2 conclude E[s] <= 2");
  CHECK(reused_on(report, report, [](kernel::Potentials& /*each*/) {}) == "proved");
  CHECK(reused_on(report, report, [](kernel::Potentials& each) { each.clear(); }) == "a loop has no potential");
  const lang::Term stray = lang::variable("stray", lang::Side::Logical, lang::Type::real());
  CHECK_THAT(reused_on(report, report, [&](kernel::Potentials& each) { each[0].value = stray; }),
             Contains("not in scope"));
}

TEST_CASE("kernel: a mean over infinitely many values is of something that is not negative") {
  const std::string shifted = "program P(x : int) g ~~ Geometric(1/2) return x + g\nclaim c : P ";
  CHECK(outcome(shifted + "requires x >= 0 conclude E[res] = x + 2 end") == "proved");
  CHECK(outcome(shifted + "conclude E[res] = x + 2 end") == "mean-sign");
}

TEST_CASE("a potential that fails shows a state, and its mean before and after the round") {
  CHECK_THAT(messages(claim(tosses, counted + "potential s + (4 - t) / 4 conclude E[s] <= 1")),
             Contains("its mean after the round") && Contains("before it") && Contains("t = "));
}

TEST_CASE("the potentials that are inferred need no search once written in") {
  const Workspace workspace;
  for (const char* name :
       {"examples/ruin_time.cpl", "tests/specs/bounds/urn_means.cpl", "tests/specs/bounds/restart_rate.cpl"}) {
    const Finished hinted = workspace.couplet({"hints", source_path(name).string()});
    INFO(hinted.output);
    CHECK(soundness::without_hints(hinted.output) != hinted.output);
    CHECK(check_text(hinted.output, as_written).proved());
  }
}

}  // namespace couplet::test
