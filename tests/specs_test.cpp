// Each spec in examples/ and tests/specs/ states the answer that it must get. tests/specs.cmake makes one test of
// each hidden case here and each spec, which it names in COUPLET_SPEC.
#include "couplet/surface/hints.hpp"
#include "couplet/surface/print.hpp"

#include "helpers.hpp"
#include "soundness/generator.hpp"

namespace couplet::test {
namespace {

std::string chosen_spec() {
  const char* path = std::getenv("COUPLET_SPEC");
  REQUIRE(path != nullptr);
  return source_path(path).string();
}

void expect(const check::Options& options) {
  const check::Report report = check_file(chosen_spec(), options);
  const std::string fault = unmet_expectation(report);
  INFO(fault);
  CHECK(fault.empty());
  for (const check::Result& result : report.results) {
    if (result.verdict != Verdict::Proved || options.backend == Backend::Builtin) continue;
    INFO(result.name);
    CHECK(contains(result.checkers, "easycrypt"));
    // The file that `emit` writes must be the one that is accepted.
    CHECK(report.certificate.detailed.empty());
  }
}

}  // namespace

TEST_CASE("verdict", "[.]") { expect({.backend = Backend::Builtin}); }

TEST_CASE("as hinted", "[.]") { expect({.backend = Backend::Builtin, .infer = false}); }

TEST_CASE("with EasyCrypt", "[.]") {
  if (has_easycrypt()) expect({.backend = Backend::Both, .cache = shared_cache()});
}

TEST_CASE("EasyCrypt alone", "[.]") {
  if (has_easycrypt()) expect({.backend = Backend::EasyCrypt, .cache = shared_cache()});
}

TEST_CASE("printed hints", "[.]") {
  const Finished hinted = Workspace().couplet({"hints", chosen_spec()});
  CHECK(hinted.status == 0);
  CHECK(soundness::without_hints(hinted.output) == soundness::without_hints(read(chosen_spec())));
  const check::Report report = check_text(hinted.output, {.backend = Backend::Builtin, .infer = false});
  INFO(messages(report));
  CHECK(report.proved());
}

TEST_CASE("same hints", "[.]") {
  const Workspace workspace;
  CHECK(workspace.couplet({"hints", chosen_spec()}).output == workspace.couplet({"hints", chosen_spec()}).output);
  CHECK_FALSE(check_file(chosen_spec(), {.backend = Backend::Builtin, .infer = false, .refute = false}).proved());
}

TEST_CASE("any part of the hints", "[.]") {
  const Workspace workspace;
  const std::string written = read(chosen_spec());
  for (const std::string& text : std::set{written, soundness::without_hints(written)}) {
    workspace.write("spec.cpl", text);
    const Finished hinted = workspace.couplet({"hints", "spec.cpl"});
    if (hinted.status != 0) continue;
    for (const std::string& part : soundness::with_some_hints(text, hinted.output, 4)) {
      const check::Report report = check_text(part, {.backend = Backend::Builtin, .refute = false});
      INFO(part << messages(report));
      CHECK(report.proved());
    }
  }
}

TEST_CASE("EasyCrypt accepts proofs with every obligation set out") {
  if (!has_easycrypt()) return;
  for (const char* name : {"examples/random_walk.cpl", "examples/best_offer.cpl", "tests/specs/rules/via.cpl"}) {
    const check::Report report = check_text(read(source_path(name)), {.backend = Backend::Both, .detailed = true});
    INFO(messages(report));
    CHECK(report.proved());
  }
}

TEST_CASE("the search keeps the user's hints and adds only what is needed") {
  const check::Report report = check_text(read(source_path("examples/percolation.cpl")));
  const lang::Hints& hints = report.results.at(0).hints;
  const lang::Clauses& inner = hints.find({"inner", "inner"})->invariants;
  CHECK(mapped(inner, [](const lang::Clause& each) { return to_string(each.term); }) ==
        Words{"through{2} => through{1}", "={c}"});
  CHECK(hints.find({"outer", "outer"})->invariants.size() == 2);
}

TEST_CASE("an idle invariant does not cost the verdict where nobody reads the proof") {
  const std::string text = soundness::without_hints(read(source_path("examples/hypercube.cpl")));
  check::Options options = {.backend = Backend::Builtin};
  options.verdicts_only = true;
  CHECK(check_text(text, options).proved());
}

TEST_CASE("a failed search does not ask for a hint that is there") {
  const std::string text = replaced(read(source_path("examples/biased_coins.cpl")), "by monotone", "by identity");
  CHECK_THAT(messages(check_text(text)), Contains("a hint as written") && !Contains("say how the draws relate"));
}

}  // namespace couplet::test
