// Whatever is printed as a spec reads back as the same terms.
#include "couplet/artifact/bundle.hpp"
#include "couplet/support/json.hpp"
#include "couplet/surface/fingerprint.hpp"
#include "couplet/surface/print.hpp"

#include "helpers.hpp"
#include "soundness/generator.hpp"

namespace couplet::test {
namespace {

/// False if the text is no spec.
bool reads_back(const check::Report& report) {
  if (!report.spec) return false;
  const std::string printed = join(declarations_of(*report.spec), "\n");
  const check::Report again = check::load(Source("printed.cpl", printed));
  INFO(report.source.value().text() << "\nis printed as\n" << printed << "\n" << messages(again));
  REQUIRE(again.spec);
  CHECK((fingerprints(*again.spec) == fingerprints(*report.spec)));
  return true;
}

}  // namespace

TEST_CASE("each spec of the project reads back as it is printed") {
  Words paths = specs_in("examples");
  for (const fs::directory_entry& each : fs::directory_iterator(source_path("tests/specs"))) {
    if (each.is_directory()) append(paths, specs_in(each.path().string()));
  }
  CHECK(std::ranges::count_if(paths, [](const std::string& path) { return reads_back(check::load(path)); }) > 200);
}

TEST_CASE("random specs read back as they are printed") {
  using namespace soundness;
  int count = 0;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    for (const auto generate :
         {random_spec, random_definitions, random_chain, random_bound, random_loops, random_path, random_programs})
      count += reads_back(check::load(Source("spec.cpl", generate(seed)))) ? 1 : 0;
  }
  CHECK(count > 600);
}

TEST_CASE("a name that is printed is not captured by another") {
  const Words specs = {
      ("const n : int where n = 1 dist d : int = [1..n] program P(n : int) x ~~ d return x\n"
       "claim c : P requires n = 6 conclude Pr[x = 1] = 1 end"),
      "const n : int where n = 1 program P(n : int) return n - n() claim c : P requires n = 1 ensures res = 0 end",
      "fun abs(x : int) : int = -1 lemma l : forall x : int, abs'(x) >= 0",
      "program P(x : int) x++ return x claim c : P ensures exists old_x : int, old_x != old(x) end",
      "type Way = Down | Up program P(Up : Way) return Up() claim c : P ensures res = Up() end",
      ("dist Bern(p : real) : bool = table { true: 1 } program P() x ~~ Bern'(0) return x claim c : P ensures not "
       "x "
       "end"),
      "const x : int fun f(y : int) : int = x + y lemma l : forall x : int, let z = x in f(z) = x() + x",
      "program P(k : int) k++ return k claim c : P conclude let j = k in Pr[k > j] = 1 end",
      ("program P() x := 1.0; x := x / 2; L := ([] : real list); L := 1 :: L return x claim c : P ensures x < 1 "
       "end")};
  for (const std::string& text : specs) {
    const check::Report report = check_text(text);
    INFO(text << messages(report));
    REQUIRE(report.proved());
    CHECK(reads_back(report));
    const check::Report shown = check_text(artifact::describe_theorems(report));
    CHECK((shown.proved() && shown.results.size() == report.results.size()));
  }
}

TEST_CASE("verify shows the statements of every spec") {
  const Workspace workspace;
  workspace.write("constant.cpl", "const n : int where n > 0");
  workspace.write("variable.cpl", "program R() n := 1 return n");
  for (const char* text : {"import \"constant.cpl\" import \"variable.cpl\" lemma l : n > 0",
                           "// a note\nlemma l : chance(v ~~ table {1: 1/2; 2: 1/2},\n 2 ^ v > 3) = 1/2",
                           "import \"constant.cpl\" program P() y ~~ [1..2] return y\n"
                           "claim l : P conclude chance(v ~~ {0,1}, Pr[y = 1 and v] > 0) = 1/2 end"}) {
    workspace.write("spec.cpl", text);
    const std::string shown = artifact::describe_theorems(check::load((workspace / "spec.cpl").string()));
    const check::Report again = check_text(shown);
    INFO(shown << messages(again));
    CHECK((again.proved() && again.results.size() == 1));
  }
}

TEST_CASE("the hints that are printed for each example need no search") {
  const Workspace workspace;
  REQUIRE(workspace.shell("cp -r " + check::shell_quoted(source_path("examples")) + "/* .").status == 0);
  const Words names = mapped(specs_in("examples"), [](const fs::path& path) { return path.filename().string(); });
  for (const std::string& name : names)
    workspace.write(name, parse_json(workspace.couplet({"hints", "--json", name}).output).at("text"));
  const Finished finished = workspace.couplet(joined({"check", "--backend", "builtin", "--no-infer"}, names));
  INFO(finished.output);
  CHECK(finished.status == 0);
}

}  // namespace couplet::test
