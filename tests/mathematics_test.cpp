// Proofs in steps, scripts, corollaries and irrational numbers, beyond what a spec's verdict shows.
#include "couplet/support/library.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/trusted/kernel/potentials.hpp"
#include "couplet/trusted/lang/runs.hpp"

#include "judgments.hpp"

namespace couplet::test {
namespace {

std::string value_of(const std::string& text) {
  const lang::Spec spec;
  const exact::Instance none;
  const Term term = syntax::read_term(text, {spec});
  return to_string(exact::Evaluator(none, {1'000'000}, nullptr).closed(term), term.type());
}

const std::string scripted =
    "lemma below : exp(1) < 3 by easycrypt \"have := RealExp.lt3_e. by rewrite /RealExp.e.\"\n"
    "lemma looser : exp(1) < 4 by below\nlemma apart : 1 < 2\n";

}  // namespace

TEST_CASE("a number is rational where it can be, and else an interval") {
  CHECK(value_of("exp(2 * ln(3))") == "9");
  CHECK(value_of("sqrt(9 / 4) + ln(0) + sqrt(-1)") == "3/2");
  CHECK(value_of("ln(exp(1) * exp(1 / 2))") == "3/2");
  CHECK(value_of("exp(1)") == "about 2.71828183");
  CHECK(value_of("sqrt(2) < 1.41421356237309505") == "true");
  CHECK(value_of("product(j in [1..5], j) - factorial(5) + choose(5, 2) + product(j in [1..0], 7)") == "11");
  CHECK_THROWS_AS(value_of("sqrt(2) * sqrt(2) = 2"), exact::Open);
}

TEST_CASE("the precision is raised while a comparison is open") {
  CHECK(check_text("lemma l : exp(1 / 10 ^ 30) <= 1 + 1 / 10 ^ 30").results.at(0).verdict == Verdict::Refuted);
}

TEST_CASE("the laws of products and of means hold on a run that may not end") {
  const check::Report report = check::load(Source("", "program P() x ~~ [-1..2] while x = 2 do skip end return x"));
  const lang::Spec& spec = *report.spec;
  const exact::Instance instance = {.unknowns = {}, .inputs = {}, .spec = &spec};
  const Term output = ghost("v");
  const auto function = [&](const char* text) {
    return lambda(output, syntax::read_term(text, {spec, nullptr, {output}}));
  };
  const auto holds = [&](const char* name, const lang::Terms& arguments) {
    return exact::Evaluator(instance, {1'000'000}, nullptr)
        .closed(logic::SchemaLaw(name, arguments).conclusion())
        .is_true();
  };
  const auto on_run = [&](const char* name, const lang::Terms& more) {
    return holds(name, joined({run_of(*spec.programs[0]), lang::boolean(true)}, more));
  };
  const Term pair = lang::unique_variable("p", lang::Type::tuple({output.type(), output.type()}));
  CHECK(on_run("mean_zero", {}));
  CHECK(on_run("mean_chance", {function("v >= 0")}));
  CHECK(on_run("mean_linear", {lang::real(-3), function("v * v / 1"), function("v + 0.5")}));
  CHECK(on_run("mean_sum", {lang::integer(1), lang::integer(3),
                            lambda(pair, as_real(plus(project(pair, 0), project(pair, 1))))}));
  CHECK(on_run("mean_order", {function("v > 1"), function("v * v / 1"), function("1.0")}));
  CHECK_FALSE(on_run("mean_order", {function("v > 1"), function("1.0"), function("v / 1")}));
  for (const int last : {-1, 0, 1, 4}) {
    CHECK(holds("product_step", {lang::integer(1), lang::integer(last), function("v + 0.5")}));
    CHECK(holds("product_step_int", {lang::integer(1), lang::integer(last), function("v + 2")}));
  }
}

TEST_CASE("the closed forms over a wait and a count agree with their series") {
  const lang::Spec spec;
  const Term k = ghost("k");
  const exact::Instance none;
  exact::Evaluator evaluator(none, {10'000'000}, nullptr);
  for (const char* law : {"Geometric(1/3)", "Geometric(1)", "Poisson(5/2)", "Poisson(0)"}) {
    const lang::Distribution draw = syntax::read_distribution(law, {spec}, k.type());
    for (const char* text : {"k * k - 3 * k + 1", "k = 2 ? 7 : k", "max(k - 2, 0)", "k < 3 or k = 1 ? 1 : k * k"}) {
      const Term value = as_real(syntax::read_term(text, {spec, nullptr, {k}}));
      lang::Rational series = 0;
      for (const auto& [sample, mass] : evaluator.outcomes(draw, {}, {}))
        series += mass * evaluator(value, exact::layout_of({k}), {sample}).number();
      INFO(law << ": " << text);
      CHECK(abs(evaluator.closed(kernel::mean_over(draw, k, value)).nearly() - series) <
            lang::Rational(1, 1'000'000'000));
    }
  }
}

TEST_CASE("kernel: a potential of any sign needs a claim, plain variants and finite draws") {
  const auto refusal = [](const std::string& text) {
    check::Report report = check_text(text);
    REQUIRE(report.proved());
    kernel::Justification by = report.certificate.justifications.at("c");
    by.rule = kernel::rule::FewRounds();
    smt::Solver solver;
    const auto refused = theorems::Environment(*report.spec)
                             .prove(*report.spec->couplings[0], by, report.certificate.arguments.at("c"), solver);
    return refused ? message_of(refused->blame) : "";
  };
  CHECK_THAT(refusal("program P() b := true while b do b ~~ {0,1} end return b\n"
                     "claim c : P potential 0 conclude Pr[b] <= 0 conclude terminates end"),
             Catch::Contains("may run for long"));
  CHECK_THAT(refusal("program P() x := 0 for i in [1..2] do x ~~ Poisson(1) end return x\n"
                     "claim c : P potential 0 conclude Pr[false] <= 0 conclude terminates end"),
             Catch::Contains("infinitely many"));
  CHECK_THAT(refusal("program P() b ~~ {0,1} return b coupling c : P ~ P conclude same(res{1}, res{2}) end"),
             Catch::Contains("for a claim"));
}

TEST_CASE("a failed obligation comes with a hint that can be pasted in") {
  const std::string text =
      "program P() b ~~ {0,1} return b\nclaim c(x : real) : P conclude Pr[b] <= (exp(x) + exp(-x) - x * x) / 4\n";
  const check::Report report = check_text(text + "end", {.backend = Backend::Builtin, .refute = false});
  const std::string hint = report.results.at(0).as_written().at(0).details.back();
  REQUIRE(hint.starts_with(check::pasted_hint));
  CHECK(check_text(text + hint + "\nend", {.backend = Backend::Builtin, .refute = false})
            .results.at(0)
            .diagnostics.at(0)
            .code == "step");
}

TEST_CASE("the manual lists each lemma of the library") {
  const std::string manual = read(source_path("docs/library.md"));
  for (const auto& [name, text] : library_files()) {
    const check::Report report = check::load(Source(name + ".cpl", std::string(text)));
    for (const lang::Fact& each : report.spec->facts) {
      INFO(each.name);
      CHECK(manual.find("`" + each.name) != std::string::npos);
    }
  }
}

TEST_CASE("the library's lemmas are replayed from the certificates of today's text") {
  for (const auto& [name, text] : library_files()) {
    INFO(name << ": run scripts/regenerate");
    const std::string_view stored = library_certificate(name + ".cpl");
    const check::Report report = check::load(Source(name + ".cpl", std::string(text)));
    CHECK(stored.find(report.digest()) != std::string_view::npos);
    theorems::Environment environment(*report.spec);
    prover::Prover prover;
    for (const lang::Fact& each : report.spec->facts)
      CHECK_FALSE(
          environment.prove(each, certificate::arguments_in(stored, each.name, *report.spec), prover.solver()));
  }
}

TEST_CASE("a script, and what rests on it, is unknown to the built-in checker") {
  const check::Report report = check_text(scripted);
  CHECK(mapped(report.results, std::mem_fn(&check::Result::verdict)) ==
        std::vector{Verdict::Unknown, Verdict::Unknown, Verdict::Proved});
  CHECK(report.results.at(1).scripts == theorems::Scripts{"below"});
}

TEST_CASE("the verdict, the JSON, the report and verify say what only EasyCrypt checked") {
  if (!has_easycrypt()) return;
  const Workspace workspace;
  workspace.write("s.cpl", scripted);
  CHECK_THAT(workspace.couplet({"check", "--json", "s.cpl"}).output, Catch::Contains("\"scripts\""));
  REQUIRE(workspace.couplet({"bundle", "s.cpl", "-o", "out"}).status == 0);
  CHECK_THAT(read(workspace / "out/report.html"), Catch::Contains("Only EasyCrypt checked <code>below</code>"));
  CHECK_THAT(workspace.couplet({"verify", "out"}).output,
             Catch::Contains("proved (only EasyCrypt checked: below): lemma looser"));
  CHECK(workspace.couplet({"verify", "--backend", "builtin", "out"}).status == 3);
  const check::Report wrong =
      check_text(replaced(scripted, "< 3", "< 2.9"), {.backend = Backend::Both, .cache = shared_cache()});
  CHECK(mapped(wrong.results, std::mem_fn(&check::Result::verdict)) ==
        std::vector{Verdict::Failed, Verdict::Failed, Verdict::Proved});
}

TEST_CASE("a bundle holds the library that it uses, and eval takes a corollary") {
  const Workspace workspace;
  workspace.copy("examples/birthday_problem.cpl", "b.cpl");
  REQUIRE(workspace.couplet({"bundle", "--backend", "builtin", "b.cpl", "-o", "out"}).status == 0);
  CHECK_THAT(read(workspace / "out/b.import2.cpl"), Catch::Contains("lemma product_below_exp"));
  CHECK(workspace.couplet({"verify", "--backend", "builtin", "out"}).status == 0);
  CHECK_THAT(workspace.couplet({"eval", "b.cpl", "--coupling", "birthday", "--set", "n = 4; m = 3"}).output,
             Catch::Contains("3/8 against ~0.472367"));
}

}  // namespace couplet::test
