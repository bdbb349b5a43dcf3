// Bundles: reproducible, atomic, and not to be edited unnoticed.
#include "couplet/artifact/bundle.hpp"

#include <fmt/core.h>

#include "couplet/support/json.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

using Files = std::map<std::string, std::string>;

Files files_in(const fs::path& folder) {
  Files files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    files[entry.path().filename()] = read(entry);
  return files;
}

class Bundled : public Workspace {
 public:
  Bundled() {
    copy("examples/random_walk.cpl", "walk.cpl");
    copy("examples/biased_coins.cpl", "coins.cpl");
    REQUIRE(bundle({"walk.cpl", "coins.cpl"}).status == 0);
  }
  [[nodiscard]] Finished bundle(const Words& files) const {
    return couplet(joined({"bundle", "--backend", "builtin", "-o", "out"}, files));
  }
  [[nodiscard]] Finished verify() const { return couplet({"verify", "out", "--backend", "builtin"}); }

  /// Edits a file of the bundle, and mends the manifest to match.
  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    const std::string before = read(*this / ("out/" + name));
    const std::string after = replaced(before, from, to);
    REQUIRE(after != before);
    write("out/" + name, after);
    if (name != "manifest.json") edit("manifest.json", sha256(before), sha256(after));
  }

  /// Verifies as a later release would, whose emitter has changed.
  [[nodiscard]] int verify_later(Backend backend) const {
    check::Checker checker({.backend = backend});
    return artifact::verify(*this / "out", checker, emitter::revision + 1).exit_status();
  }
};

}  // namespace

TEST_CASE("a bundle has the same bytes from any folder, and verifies") {
  const Bundled first;
  const Bundled second;
  CHECK(
      second
          .shell(
              "mkdir deep && cd deep && $COUPLET bundle --backend builtin ../coins.cpl $PWD/../walk.cpl -o ../out/")
          .status == 0);
  CHECK((files_in(first / "out") == files_in(second / "out")));
  const Finished verified = first.verify();
  CHECK(verified.status == 0);
  CHECK_THAT(verified.output, Contains("assume n_where : n >= 0") &&
                                  Contains("conclude tv(pos{1}, pos{2}) <= Pr[not met(H{1})]") &&
                                  Contains("EasyCrypt was not run"));
}

TEST_CASE("the order of a manifest's keys does not matter") {
  const Bundled bundled;
  const std::string written = read(bundled / "out/manifest.json");
  const std::string sorted = nlohmann::json::parse(written).dump(2) + "\n";
  REQUIRE(sorted != written);
  bundled.write("out/manifest.json", sorted);
  CHECK(bundled.verify().status == 0);
}

TEST_CASE("a manifest cannot say one thing twice") {
  const Bundled bundled;
  bundled.edit("manifest.json", "\"theorems\"", R"("theorems": ["riemann"], "theorems")");
  CHECK_THAT(bundled.verify().output, Contains("twice"));
}

TEST_CASE("an edit fails with the file named, even with the manifest mended") {
  const std::vector<Words> edits = {{"walk.cpl", "n >= 0", "n >= 1"},
                                    {"walk.cpl", "mirror each other", "reflect"},
                                    {"walk.ec", "0 <= n.", "false."},
                                    {"walk.ec", "proc.", "admit."},
                                    {"walk.ec", "proc.", "proc => /=."},
                                    {"walk.cert.json", "\"={t}\"", "\"true\""},
                                    {"walk.cert.json", "\"while\"", "\"case\""},
                                    {"walk.cert.json", "\"format\"", "\"note\": 1, \"format\""},
                                    {"walk.map.json", "\"line\": 29", "\"line\": 1"},
                                    {"report.html", "n &gt;= 0", "true"},
                                    {"theorems.tex", "\\le", "\\ge"},
                                    {"recheck.sh", "status=1", "status=0"},
                                    {"manifest.json", "\"mirrored\"", "\"other\""}};
  for (const Words& edit : edits) {
    const Bundled bundled;
    bundled.edit(edit[0], edit[1], edit[2]);
    const Finished finished = bundled.verify();
    INFO(edit[0] << ": " << edit[2]);
    CHECK(finished.status == 1);
    CHECK_THAT(finished.output, Contains(edit[0]) && Contains("not verified") && !Contains("proved: mirrored"));
  }
  const Bundled bundled;
  bundled.write("out/walk.ec", "");
  fs::remove(bundled / "out/coins.cert.json");
  CHECK_THAT(bundled.verify().output, Contains("walk.ec:1:1: error: this file has changed") &&
                                          Contains("coins.cert.json:1:1: error: the manifest lists this file"));
}

TEST_CASE("an edited theory fails, even with the manifest mended") {
  const Bundled bundled;
  REQUIRE(bundled.bundle({source_path("tests/specs/bounds/waiting_mean.cpl")}).status == 0);
  REQUIRE(bundled.verify().status == 0);
  bundled.edit("CoupletPotentials.ec", "0%r <= r /\\ x <= r%xr.", "true.");
  CHECK_THAT(bundled.verify().output, Contains("CoupletPotentials.ec:1:1: error") && Contains("not verified"));
  CHECK(bundled.verify_later(Backend::Builtin) == 1);
  if (!has_easycrypt()) return;
  const Finished rechecked = bundled.shell("sh out/recheck.sh");
  CHECK(rechecked.status == 1);
  CHECK_THAT(rechecked.output, Contains("REJECTED   ./CoupletPotentials.ec"));
}

TEST_CASE("a number that is not whole, or is too large, is refused and not rounded") {
  for (const char* number : {"1e114", "6.5", "4294967302", "-4294967290"}) {
    INFO(number);
    const Bundled bundled;
    bundled.edit("walk.cert.json", "\"version\": 2", fmt::format("\"version\": {}", number));
    CHECK_THAT(bundled.verify().output, Contains("a format version that this release does not know"));
    bundled.edit("manifest.json", fmt::format("\"emitter\": {}", emitter::revision),
                 fmt::format("\"emitter\": {}", number));
    CHECK_THAT(bundled.verify().output, Contains("not a well-formed manifest") && Contains("not whole"));
  }
}

TEST_CASE("a valid certificate of another statement is refused") {
  const Bundled bundled;
  const std::string hash = sha256(read(bundled / "out/coins.cpl"));
  bundled.edit("coins.cpl", "heads{1} dominates heads{2}", "heads{2} dominates heads{1}");
  CHECK_THAT(bundled.verify().output, Contains("made for another spec"));
  bundled.edit("coins.cert.json", hash, sha256(read(bundled / "out/coins.cpl")));
  CHECK_THAT(bundled.verify().output, Contains("does not prove what coins.cpl claims"));
}

TEST_CASE("bundle refuses the unproved, and replaces only what it made") {
  const Bundled bundled;
  const Files before = files_in(bundled / "out");
  bundled.copy("tests/specs/wrong/never_mirrored.cpl", "wrong.cpl");
  CHECK(bundled.bundle({"walk.cpl", "wrong.cpl"}).status == 1);
  CHECK((files_in(bundled / "out") == before));
  bundled.write("out/notes.txt", "mine");
  CHECK(bundled.bundle({"walk.cpl"}).status == 2);
  CHECK(read(bundled / "out/notes.txt") == "mine");
  CHECK(bundled.couplet({"bundle", "--backend", "builtin", "walk.cpl", "-o", "."}).status == 2);
  CHECK(bundled.couplet({"bundle", "--backend", "builtin", "walk.cpl", "-o", "coins.cpl"}).status == 2);
  fs::remove(bundled / "out/notes.txt");
  CHECK(bundled.bundle({"walk.cpl"}).status == 0);
  CHECK_FALSE(fs::exists(bundled / "out/coins.ec"));
}

TEST_CASE("a failed write or a kill leaves the earlier bundle whole") {
  const Bundled bundled;
  const Files before = files_in(bundled / "out");
  const Finished full = bundled.shell("ulimit -f 4; $COUPLET bundle --backend builtin walk.cpl -o out");
  CHECK(full.status == 2);
  CHECK_THAT(full.output, Contains("cannot write"));
  CHECK((files_in(bundled / "out") == before));
  // The kill comes as soon as the staging folder appears. If it is too late, the new bundle is whole instead.
  CHECK(bundled
            .shell("$COUPLET bundle --backend builtin walk.cpl -o out & while kill -0 $! && ! compgen -G "
                   "'.couplet-*'; do :; done; kill -KILL $!; wait")
            .status == 0);
  CHECK(bundled.verify().status == 0);
}

TEST_CASE("users' text stays text in every file of a bundle") {
  const Bundled bundled;
  const std::string name = "<b>$(touch owned) *) '_%#\\input";
  bundled.write(name + ".cpl", "// <script>alert(1)</script>\n" + read(bundled / "walk.cpl"));
  REQUIRE(bundled.bundle({name + ".cpl"}).status == 0);
  CHECK_THAT(read(bundled / "out/report.html"),
             !Contains("<script") && !Contains("<b>$") && Contains("&lt;script&gt;"));
  CHECK_THAT(read(bundled / "out/theorems.tex"), !Contains("%#") && !Contains("$(touch"));
  CHECK_THAT(read(bundled / ("out/" + name + ".ec")), !Contains("owned) *)"));
  CHECK_THAT(bundled.shell("EASYCRYPT=true sh out/recheck.sh").output, Contains("REJECTED   ./" + name));
  CHECK_FALSE(fs::exists(bundled / "out/owned"));
  CHECK(bundled.verify().status == 0);
}

TEST_CASE("a law is typeset with its own symbol") {
  const Bundled bundled;
  bundled.copy("tests/specs/loops/die_from_coins.cpl", "die.cpl");
  REQUIRE(bundled.bundle({"die.cpl"}).status == 0);
  CHECK_THAT(read(bundled / "out/theorems.tex"), Contains("\\mathit{res} \\sim "));
}

TEST_CASE("a bound is typeset as mathematics, with no judgment that was not claimed") {
  const Bundled bundled;
  REQUIRE(bundled.bundle({source_path("examples/hypercube_rate.cpl")}).status == 0);
  CHECK_THAT(read(bundled / "out/theorems.tex"),
             Contains("\\frac{1}{n}") && Contains("^{\\mathit{steps}}") && !Contains("coupling in which"));
  CHECK_THAT(read(bundled / "out/report.html"),
             Contains("<mfrac>") && Contains("potential") && !Contains("<script"));
}

TEST_CASE("a typeset statement says no more than was proved") {
  const std::vector<Words> specs = {
      {"program Z(x : int) x := 0 return x coupling c : Z ~ Z requires x{1} < x{2} conclude x{1} dominates x{2} "
       "end",
       "\\mathrm{end}}$ stochastically dominates"},
      {"program D(x : int) x ~~ [0..x] return x claim c : D requires x >= 1 conclude x ~~ [0..x] end",
       "x_{\\mathrm{end}} \\sim"},
      {"const k : int where k = 3 fun f(k : int) : int = k + k() lemma a : f(0) = 3",
       "= k + k \\mathopen(\\mathclose)"},
      {"const p : real const p\u0302 : real assume p\u0302 = p + 1 lemma a : p < p\u0302",
       "p < \\mathit{\\hat{p}}"},
      {"const e : real const é : real assume é = e + 1 lemma a : e < é", "e < \\mathit{{e_{\\mathrm{00E9}}}}"},
      {"const Γ : int const γ : int assume Γ = γ + 1 lemma a : γ < Γ", "{\\gamma}} < \\mathit{{\\Gamma}}"},
      {"program R(x : int) res := 5 return x claim c : R requires x = 0 ensures res = 0 end",
       "\\mathrm{output} = 0"},
      {"lemma a : forall b : int, 1 + sum(j in [1..2], j) + b = b + 4", "j\\right) + b"},
      {"lemma a : forall b : bool, (b ? 1 : 2) >= 1", "\\right\\} \\ge 1"}};
  const Bundled bundled;
  for (const Words& each : specs) {
    INFO(each[0]);
    bundled.write("one.cpl", each[0]);
    REQUIRE(bundled.bundle({"one.cpl"}).status == 0);
    CHECK_THAT(read(bundled / "out/theorems.tex"), Contains(each[1]));
    bundled.write("paper.tex", "\\documentclass{article}\\begin{document}\\input{out/theorems}\\end{document}\n");
    CHECK(bundled.shell("pdflatex -interaction=nonstopmode -halt-on-error paper.tex").status == 0);
  }
}

TEST_CASE("the theorems of the examples compile with no package, and fit the page") {
  const Workspace workspace;
  workspace.copy("easycrypt-out/theorems.tex", "theorems.tex");
  workspace.write("paper.tex", "\\documentclass{article}\\begin{document}\\input{theorems}\\end{document}\n");
  const Finished finished = workspace.shell("pdflatex -interaction=nonstopmode -halt-on-error paper.tex");
  CHECK(finished.status == 0);
  CHECK_THAT(finished.output, Contains("Output written") && !Contains("Overfull \\hbox"));
}

TEST_CASE("after the emitter changes, a stored proof must still state the claim") {
  const Bundled reworded;
  reworded.edit("walk.ec", "proc.", "proc => /=.");
  CHECK(reworded.verify_later(Backend::Builtin) == 3);
  if (find_program("easycrypt")) CHECK(reworded.verify_later(Backend::Both) == 0);
  for (const Words& edit :
       std::vector<Words>{{"0 <= n.", "false."},
                          {"start{1} + 2 * n = start{2} ==>", "false ==>"},
                          {"proc.", "admit."},
                          {"op k : int.", "op k : int. op mu = 0."},
                          {"op k : int.", "op k : int. require import Xreal."},
                          {"\nlemma mirrored_tv", "\nlocal type 'z list = int.\nlemma mirrored_tv"}}) {
    const Bundled restated;
    restated.edit("walk.ec", edit[0], edit[1]);
    CHECK(restated.verify_later(Backend::Builtin) == 1);
  }
}

TEST_CASE("a stored proof may abbreviate, but not what a theorem names") {
  const Bundled bundled;
  bundled.write("walk.cpl", "const value_1 : int\nlemma same : value_1 = value_1\n");
  const auto verdict_with = [&](const std::string& name) {
    REQUIRE(bundled.bundle({"walk.cpl"}).status == 0);
    bundled.edit("walk.ec", "\nlemma same", "\nlocal abbrev [-printing] " + name + " = 0.\nlemma same");
    return bundled.verify_later(Backend::Builtin);
  };
  CHECK(verdict_with("value_2") == 3);
  CHECK(verdict_with("value_1") == 1);
  CHECK(verdict_with("(=) (x y : int)") == 1);
}

TEST_CASE("naming another emitter lets no edit pass in silence") {
  const auto revised = [](const Bundled& bundled, int revision) {
    bundled.edit("theorems.tex", "\\le", "\\ge");
    bundled.edit("manifest.json", fmt::format("\"emitter\": {}", emitter::revision),
                 fmt::format("\"emitter\": {}", revision));
    return bundled.verify();
  };
  const Finished later = revised(Bundled(), emitter::revision + 1);
  CHECK(later.status == 2);
  CHECK_THAT(later.output, Contains("use a newer couplet"));
  const Bundled earlier;
  REQUIRE(earlier.bundle({"walk.cpl"}).status == 0);
  CHECK_THAT(revised(earlier, emitter::revision - 1).output,
             Contains("theorems.tex:1:1: warning: this file was not compared") && !Contains("recheck.sh:"));
  earlier.edit("manifest.json", "\"mirrored\"", "\"other\"");
  CHECK_THAT(earlier.verify().output, Contains("does not list the bundle's theorems") && Contains("not verified"));
}

TEST_CASE("a spec in a bundle finds its imports there") {
  const Workspace workspace;
  fs::create_directory(workspace / "lib");
  workspace.write("lib/sides.cpl", "const n : int where n > 0\n");
  workspace.write("lib/die.cpl", "import \"sides.cpl\"\nprogram Die() x ~~ [1..n] return x\n");
  workspace.write("top.cpl", "import \"lib/die.cpl\"\nclaim c : Die conclude Pr[x = 1] = 1 / n end\n");
  REQUIRE(workspace.shell("$COUPLET bundle --backend builtin top.cpl -o out && rm -r lib").status == 0);
  CHECK(workspace.shell("$COUPLET check --backend builtin out/*.cpl").status == 0);
  CHECK_THAT(workspace.shell("cd out; $COUPLET eval top.cpl --set 'n = 3'").output, Contains("1/3 against 1/3"));
  fs::create_directory(workspace / "out/lib");
  workspace.write("out/lib/die.cpl", "const n : int where n > 0 program Die() x := 0 return x");
  CHECK(workspace.shell("$COUPLET check --backend builtin out/top.cpl").status == 1);
}

TEST_CASE("every stored bundle still opens") {
  for (const fs::directory_entry& stored : fs::directory_iterator(source_path("tests/stored"))) {
    check::Checker checker({.cache = shared_cache()});
    const artifact::Verification verification = artifact::verify(stored, checker);
    INFO(stored.path());
    CHECK_FALSE(has_errors(verification.diagnostics));
    CHECK(verification.reports.size() == specs_in(stored.path().string()).size());
    // Without EasyCrypt, proofs from an earlier emitter can only be unknown.
    CHECK((verification.exit_status() == 0 || (verification.exit_status() == 3 && !checker.uses_easycrypt())));
  }
}

TEST_CASE("recheck.sh passes no proof that is missing, or skipped between two comments") {
  const Bundled bundled;
  fs::remove(bundled / "out/coins.ec");
  bundled.edit("walk.ec", "\nproc.", "\n(* a *) admit. (* b *)\nproc.");
  const Finished finished = bundled.shell("EASYCRYPT=true sh out/recheck.sh");
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains("MISSING    ./coins.ec") && Contains("INCOMPLETE ./walk.ec"));
}

TEST_CASE("EasyCrypt alone rechecks a bundle") {
  if (!has_easycrypt()) return;
  const Bundled bundled;
  const Finished whole = bundled.shell("sh out/recheck.sh");
  CHECK(whole.status == 0);
  CHECK_THAT(whole.output, Contains("accepted   ./CoupletJoint.ec\n") &&
                               Contains("accepted   ./coins.ec\naccepted   ./walk.ec\n"));
  bundled.edit("walk.ec", "else !up", "else up +");
  bundled.edit("coins.ec", "\nproc.", "\nadmit.");
  const Finished finished = bundled.shell("sh out/recheck.sh");
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains("INCOMPLETE ./coins.ec") && Contains("REJECTED   ./walk.ec"));
}

}  // namespace couplet::test
