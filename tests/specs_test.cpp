// Each spec in examples/ and tests/specs/ states the answer that it must get.
#include "couplet/lang/print.hpp"

#include "helpers.hpp"
#include "soundness/generator.hpp"

namespace couplet::test {
namespace {

void expect_all(const std::string& folder, const check::Options& options) {
  check::Checker checker(options);
  for (const check::Report& report :
       checker.check_files(specs_in(folder), [](const check::Report& /*report*/) {})) {
    CHECK(unmet_expectation(report).empty());
    if (const std::string fault = unmet_expectation(report); !fault.empty()) WARN(fault);
    for (const check::Result& result : report.results) {
      if (result.verdict != Verdict::Proved || options.backend == Backend::Builtin) continue;
      INFO(report.path << ": " << result.name);
      CHECK(contains(result.checkers, "easycrypt"));
      // The file that `emit` writes must be the one that is accepted.
      CHECK(report.certificate.detailed.empty());
    }
  }
}

}  // namespace

TEST_CASE("the examples are proved") { expect_all("examples", {.backend = Backend::Builtin}); }
TEST_CASE("each rule goes through as hinted, with no search") {
  expect_all("tests/specs/rules", {.backend = Backend::Builtin, .infer = false});
}
TEST_CASE("specs with no hints are proved") { expect_all("tests/specs/unhinted", {.backend = Backend::Builtin}); }
TEST_CASE("wrong specs get their verdicts at their lines") {
  expect_all("tests/specs/wrong", {.backend = Backend::Builtin});
}
TEST_CASE("bad input gets one located message for each mistake") {
  expect_all("tests/specs/errors", {.backend = Backend::Builtin});
}

TEST_CASE("specs on which the checkers once disagreed are proved") {
  expect_all("tests/specs/agreement", {.backend = Backend::Builtin});
}
TEST_CASE("no attempt to prove something false succeeds") {
  expect_all("tests/specs/attempts", {.backend = Backend::Builtin});
}

TEST_CASE("no true claim is refuted") { expect_all("tests/specs/unrefuted", {.backend = Backend::Builtin}); }

TEST_CASE("bounds from the textbooks are proved") {
  expect_all("tests/specs/bounds", {.backend = Backend::Builtin});
}
TEST_CASE("no bound that is too good is proved") {
  expect_all("tests/specs/too_good", {.backend = Backend::Builtin});
}

TEST_CASE("chains are proved to mix by path coupling") {
  expect_all("tests/specs/paths", {.backend = Backend::Builtin});
}

TEST_CASE("programs with calls, imports and unknown distributions are proved") {
  expect_all("tests/specs/language", {.backend = Backend::Builtin});
}

TEST_CASE("EasyCrypt accepts programs with calls, imports and unknown distributions") {
  if (has_easycrypt()) expect_all("tests/specs/language", {.backend = Backend::Both});
}

TEST_CASE("EasyCrypt accepts the path couplings") {
  if (has_easycrypt()) expect_all("tests/specs/paths", {.backend = Backend::Both});
}

TEST_CASE("loops of different shapes and speeds are proved, and their hints need no search") {
  expect_all("tests/specs/loops", {.backend = Backend::Builtin});
  const Workspace workspace;
  for (const std::string& path : specs_in("tests/specs/loops")) {
    const check::Report report =
        check_text(workspace.couplet({"hints", path}).output, {.backend = Backend::Builtin, .infer = false});
    INFO(path << messages(report));
    CHECK(report.proved());
  }
}

TEST_CASE("EasyCrypt accepts loops of different shapes and speeds") {
  if (has_easycrypt()) expect_all("tests/specs/loops", {.backend = Backend::Both});
}

TEST_CASE("EasyCrypt accepts the bounds from the textbooks") {
  if (has_easycrypt()) expect_all("tests/specs/bounds", {.backend = Backend::Both});
}

TEST_CASE("no bound that is too good gets past EasyCrypt alone") {
  if (has_easycrypt()) expect_all("tests/specs/too_good", {.backend = Backend::EasyCrypt});
}

TEST_CASE("EasyCrypt agrees with the kernel on arithmetic draws, moduli and borrowed names") {
  if (has_easycrypt()) expect_all("tests/specs/agreement", {.backend = Backend::Both});
}

TEST_CASE("no attempt to prove something false gets past EasyCrypt alone") {
  if (has_easycrypt()) expect_all("tests/specs/attempts", {.backend = Backend::EasyCrypt});
}

TEST_CASE("EasyCrypt accepts the examples") {
  if (has_easycrypt()) expect_all("examples", {.backend = Backend::Both});
}

TEST_CASE("EasyCrypt accepts each rule") {
  if (has_easycrypt()) expect_all("tests/specs/rules", {.backend = Backend::Both});
}

TEST_CASE("EasyCrypt accepts proofs with every obligation set out") {
  if (!has_easycrypt()) return;
  for (const char* name : {"examples/random_walk.cpl", "examples/best_offer.cpl", "tests/specs/rules/via.cpl"}) {
    const check::Report report = check_text(read(source_path(name)), {.backend = Backend::Both, .detailed = true});
    INFO(messages(report));
    CHECK(report.proved());
  }
}

TEST_CASE("EasyCrypt accepts the inferred proofs") {
  if (has_easycrypt()) expect_all("tests/specs/unhinted", {.backend = Backend::Both});
}

TEST_CASE("EasyCrypt alone blames the same lines in wrong specs") {
  if (has_easycrypt()) expect_all("tests/specs/wrong", {.backend = Backend::EasyCrypt});
}

TEST_CASE("inferred hints, written in, need no search and are the same every time") {
  const Workspace workspace;
  for (const std::string& path : specs_in("tests/specs/unhinted")) {
    INFO(path);
    const Finished hinted = workspace.couplet({"hints", path});
    CHECK(hinted.status == 0);
    CHECK(hinted.output == workspace.couplet({"hints", path}).output);
    CHECK(soundness::without_hints(hinted.output) == soundness::without_hints(read(path)));
    CHECK_FALSE(check_text(read(path), {.backend = Backend::Builtin, .infer = false, .refute = false}).proved());
    const check::Report report = check_text(hinted.output, {.backend = Backend::Builtin, .infer = false});
    INFO(messages(report));
    CHECK(report.proved());
  }
}

TEST_CASE("a spec stays proved with any part of the hints that are printed for it") {
  const Workspace workspace;
  std::size_t parts = 0;
  for (const std::string& path : joined(specs_in("examples"), specs_in("tests/specs/unhinted"))) {
    for (const std::string& text : std::set{read(path), soundness::without_hints(read(path))}) {
      workspace.write("spec.cpl", text);
      const Finished hinted = workspace.couplet({"hints", "spec.cpl"});
      if (hinted.status != 0) continue;
      for (const std::string& part : soundness::with_some_hints(text, hinted.output, 4)) {
        const check::Report report = check_text(part, {.backend = Backend::Builtin, .refute = false});
        INFO(part << messages(report));
        CHECK(report.proved());
        ++parts;
      }
    }
  }
  CHECK(parts >= 100);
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
