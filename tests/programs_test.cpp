// Draws of any size, calls and imports: each side condition, and each command that must follow an import.
#include "couplet/support/json.hpp"

#include "judgments.hpp"

namespace couplet::test {
namespace {

class Imports : public Workspace {
 public:
  Imports() {
    for (const std::string name : {"imports.cpl", "parts/coin.cpl", "parts/pair.cpl"})
      copy("tests/specs/language/" + name, name);
  }
  void change(const std::string& name, const std::string& from, const std::string& to) const {
    write(name, replaced(read(*this / name), from, to));
  }
  [[nodiscard]] Finished check() const { return couplet({"check", "--backend", "builtin", "imports.cpl"}); }
};

std::string calling(const std::string& callee, const std::string& argument, const std::string& claim) {
  return fmt::format(
      "program Step(x : int) return x + 1\nprogram Other(x : int) return -x\n"
      "coupling up : Step ~ Step requires x{{1}} >= x{{2}} ensures res{{1}} >= res{{2}} end\n"
      "coupling near : Step ~ Step requires ={{x}} conclude tv(res{{1}}, res{{2}}) <= 1 end\n"
      "program P(y : int) y := {}({}) return y\ncoupling c : P ~ P requires y{{1}} >= y{{2}} {} end",
      callee, argument, claim);
}

/// What the kernel says to a proof of the last coupling by one use of another.
std::string by_call(const std::string& text, std::size_t used = 0, bool kept = true) {
  const check::Report report = check::load(Source("", text));
  REQUIRE(report.spec);
  const lang::Spec& spec = *report.spec;
  std::vector<const lang::Program*> callees;
  if (kept) callees = {spec.programs[0].get(), spec.programs[1].get()};
  return verdict_on(*spec.couplings.back(),
                    {rule::KeepCalls{{callees, callees}}, {}, {then({rule::Call{spec.couplings[used].get()}})}});
}

}  // namespace

TEST_CASE("kernel: sample by a map from a range of any size") {
  const auto by = [](const std::string& left, const std::string& right, const std::string& map,
                     const std::string& post = "true") {
    const Claim claim("y{1} > 0", left, right, post);
    return claim.by({{rule::SampleMap{.map = claim.map(map)}}});
  };
  CHECK(by("x ~~ [0..999]", "x ~~ [0..9]", "v div 100", "x{2} <= x{1}") == "proved");
  CHECK(by("x ~~ [0..999]", "x ~~ [0..9]", "v div 100", "={x}") == "postcondition");
  CHECK(by("x ~~ [1..1000]", "b ~~ Bern(1/10)", "v <= 100") == "proved");
  CHECK(by("x ~~ [1..1000]", "b ~~ Bern(1/10)", "v <= 101") == "marginal");
  // No value that can be drawn is given too often here.
  CHECK(by("x ~~ [1..1000]", "b ~~ Bern(1)", "v <= 100") == "marginal");
  CHECK(by("x ~~ [1..0]", "b ~~ Bern(1)", "true", "false") == "proper");
  CHECK_THAT(by("x := 1; x ~~ [1..9]", "b ~~ Bern(1)", "true"), Contains("one draw a side"));
  CHECK_THAT(by("x ~~ [1..9]; x := 1", "b ~~ Bern(1)", "true", "x{1} <= 9"), Contains("one draw a side"));
  CHECK_THAT(by("x ~~ table { 0: 1 }", "x ~~ [0..0]", "v"), Contains("is a table"));
}

TEST_CASE("kernel: sample at the same quantile") {
  const auto by = [](const std::string& pre, const std::string& post, const std::string& right = "[0..y]") {
    return Claim(pre, "x ~~ [0..y]", "x ~~ " + right, post).by({{rule::SampleMonotone{}}});
  };
  CHECK(by("y{1} >= y{2} >= 0", "x{2} <= x{1} <= x{2} + y{1} - y{2}") == "proved");
  CHECK(by("y{1} >= y{2} >= 0", "={x}") == "postcondition");
  CHECK(by("y{1} >= 0 and y{2} >= 0", "x{2} <= x{1}") == "postcondition");
  CHECK(by("y{1} >= 0 > y{2}", "false") == "proper");
  CHECK_THAT(by("y{1} >= 0", "true", "table { 0: 1 }"), Contains("two ranges"));
}

TEST_CASE("kernel: a pair of calls by a coupling of the callees") {
  const std::string ordered = "ensures y{1} >= y{2}";
  CHECK(by_call(calling("Step", "y", ordered)) == "proved");
  CHECK(by_call(calling("Step", "-y", ordered)) == "call");
  CHECK(by_call(calling("Step", "y", "ensures ={y}")) == "postcondition");
  CHECK_THAT(by_call(calling("Other", "y", ordered)), Contains("about another program"));
  CHECK_THAT(by_call(calling("Step", "0", ordered), 1), Contains("states no judgment"));
  CHECK_THAT(by_call(replaced(calling("Step", "y", ordered), "coupling up", "coupling up(k : int)")),
             Contains("with parameters"));
  CHECK_THAT(by_call(calling("Step", "y", ordered), 0, false), Contains("does not end with a call"));
  CHECK_THAT(by_call(calling("Step", "y", "conclude tv(y{1}, y{2}) <= 0")), Contains("proves no number"));
}

TEST_CASE("a false coupling of the callees proves nothing about their callers") {
  const check::Report report =
      check_text(replaced(calling("Step", "y", "ensures ={y}"), "res{1} >= res{2}", "={res}"));
  CHECK(report.results.at(0).verdict == Verdict::Refuted);
  CHECK(report.results.at(2).verdict == Verdict::Refuted);
}

TEST_CASE("an error in an import is at that file's own line") {
  const Imports files;
  CHECK_THAT(files.check().output,
             Contains("parts/coin.cpl:7:10: proved: likelier") && Contains("proved: more_heads"));
  files.change("parts/pair.cpl", "most < 2", "most < 1");
  CHECK(files.check().status == 1);
  files.change("parts/coin.cpl", "Bern(p)", "Bern(q)");
  CHECK_THAT(files.check().output, Contains("parts/coin.cpl:4:13: error") && Contains("x ~~ Bern(q)"));
  files.write("parts/coin.cpl", "import \"../imports.cpl\"\n");
  CHECK_THAT(files.check().output, Contains("parts/coin.cpl:1:8: error: this import makes a cycle"));
  fs::remove(files / "parts/coin.cpl");
  CHECK_THAT(files.check().output, Contains("imports.cpl:3:8: error: `parts/coin.cpl` cannot be imported"));
}

TEST_CASE("a bundle holds its imports, and an edit to one is noticed") {
  const Imports files;
  REQUIRE(files.couplet({"bundle", "--backend", "builtin", "imports.cpl", "-o", "out"}).status == 0);
  fs::remove_all(files / "parts");
  const Words verify = {"verify", "out", "--backend", "builtin"};
  CHECK(files.couplet(verify).status == 0);
  const std::string before = sha256(read(files / "out/imports.import1.cpl"));
  files.change("out/imports.import1.cpl", "most <= 1", "most <= 0");
  files.change("out/manifest.json", before, sha256(read(files / "out/imports.import1.cpl")));
  CHECK(files.couplet(verify).status == 1);
}

TEST_CASE("watch checks again after a save of an import") {
  const Finished finished = Imports().shell(
      "$COUPLET check --watch --backend builtin imports.cpl >log 2>&1 &\n"
      "wait_for() { for _ in $(seq 600); do grep -q \"$1\" log && return; sleep 0.1; done; }\n"
      "wait_for watching; sed -i 's/most < 2/most < 1/' parts/pair.cpl; wait_for 'refuted: lemma'; kill $!; cat "
      "log");
  CHECK_THAT(finished.output, Contains("proved: lemma small") && Contains("refuted: lemma small"));
}

TEST_CASE("eval takes a table for an unknown distribution") {
  const Workspace workspace;
  const auto with = [&](const std::string& table) {
    return workspace.couplet({"eval", source_path("examples/union_bound.cpl"), "--json", "--set",
                              "n = 2; bad(s) = s = 1", "--set", "source = " + table});
  };
  const Json conclusion = parse_json(with("table { 1: 1/3; 2: 2/3 }").output).at("conclusions").at(0);
  CHECK(conclusion.at("left") == "5/9");
  CHECK(conclusion.at("right") == "2/3");
  CHECK_THAT(with("table { 1: 1/3 }").output, Contains("must sum to 1"));
}

}  // namespace couplet::test
