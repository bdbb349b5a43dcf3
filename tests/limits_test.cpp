// Inputs at the stated limits, and short ones that could take for ever.
#include "couplet/trusted/base/limits.hpp"

#include <fmt/core.h>

#include "helpers.hpp"

namespace couplet::test {
namespace {

std::string listed(const std::string& piece, const std::string& separator, std::size_t count) {
  const std::string all = repeated(piece + separator, static_cast<int>(count));
  return all.substr(0, all.size() - separator.size());
}

std::string nested(const std::string& open, const std::string& inside, const std::string& close,
                   std::size_t count) {
  return listed(open, "", count) + inside + listed(close, "", count);
}

}  // namespace

TEST_CASE("input at a limit is accepted") {
  const std::string comment = "lemma l : true //";
  const Words inputs = {
      comment + std::string(limits::file_bytes - comment.size(), '.'),
      "lemma l : " + nested("(", "true", ")", limits::nesting),
      "program P() " + nested("if true then ", "skip ", "fi ", limits::nesting) + "return 0",
      "program P() " + nested("while false do ", "skip ", "end ", limits::nesting) + "return 0",
      "program P() if true then skip " + listed("else if true then skip ", "", limits::nesting - 1) + "fi return 0",
      "const a : int lemma l : " + listed("a", " + ", limits::expression_depth) + " = 1000 * a",
      "lemma l : " + listed("not ", "", limits::expression_depth) + "true",
      "program P() " + listed("x := 0\n", "", limits::statements - 1) + "return 0",
      "program P() x ~~ table { " + listed("#: 1/256", "; ", limits::table_rows) + " } return 0",
      "type T = " + listed("M#", " | ", limits::table_rows) + " lemma l : M1 != M256",
      "lemma l : [" + listed("#", ", ", limits::table_rows) + "] != []",
      "lemma l : {" + listed("#: #", ", ", limits::table_rows) + "}[7] = 7",
      "const x : " + listed("int", " * ", limits::type_size - 1),
      "fun f(" + listed("x# : int", ", ", limits::type_size) + ") : int = x1",
      "lemma l : 0 < " + listed("9", "", limits::number_digits)};
  const Workspace workspace;
  for (const std::string& input : inputs) {
    workspace.write("big.cpl", input);
    const Finished finished = workspace.couplet({"check", "big.cpl", "--backend", "builtin"});
    INFO(input.substr(0, 60) << "\n" << finished.output.substr(0, 200));
    CHECK(finished.status == 0);
  }
  for (std::size_t i = 1; i <= limits::imports; ++i)
    workspace.write(fmt::format("{}.cpl", i), fmt::format("const c{} : int", i));
  workspace.write("big.cpl", listed("import \"#.cpl\"", "\n", limits::imports) + " lemma l : c200 = c200");
  CHECK(workspace.couplet({"check", "big.cpl", "--backend", "builtin"}).status == 0);
}

TEST_CASE("every command ends by itself under --timeout") {
  const std::string claim = "return s claim c : P conclude E[s] <= 1 end";
  std::string doubling = "fun f0(x : int) : int = x + 1\n";
  for (int i = 1; i <= 30; ++i) doubling += fmt::format("fun f{0}(x : int) : int = f{1}(f{1}(x))\n", i, i - 1);
  const Words inputs = {
      doubling + "program P() s := f30(0) " + claim,
      doubling + "const n : int where f17(n) > 0 program P() s := f16(n) return s claim c : P ensures s < n end",
      "program P() s := 3 " + repeated("s := s * s ", 40) + claim, "program P() s ~~ [1..1000000000] " + claim,
      "program P() s := 0 " + nested("for t# in [1..3] do ", "b ~~ [0..1] s := s + b ", "end ", 40) + claim};
  const Workspace workspace;
  for (const std::string& input : inputs) {
    workspace.write("spec.cpl", input);
    for (const char* command : {"check --backend builtin", "eval", "hints", "emit -o out"}) {
      // The caps only stop a run that has gone wrong.
      const Finished finished =
          workspace.shell(fmt::format("ulimit -d 1000000 -t 30; $COUPLET {} --timeout 0.3 spec.cpl", command));
      INFO(command << ": " << input.substr(0, 60) << "\n" << finished.output.substr(0, 400));
      CHECK((finished.status >= 1 && finished.status <= 3));
      CHECK_THAT(finished.output, !Contains("bad_alloc") && !Contains("memory"));
    }
  }
}

TEST_CASE("when time runs out, that is what is said") {
  const check::Report report =
      check_file(source_path("examples/glauber.cpl"), {.backend = Backend::Builtin, .time_limit = Seconds(0.001)});
  CHECK(report.results.back().verdict == Verdict::Unknown);
  CHECK_THAT(messages(report),
             Contains("time ran out after 0.001 s") && !Contains("gave up") && !Contains("may not"));
}

TEST_CASE("eval stops at --rounds, and takes claims that no rule proves") {
  const Workspace workspace;
  workspace.write("up.cpl",
                  "program P(x : int) c := 0 while x > 0 do x++; c++ end return c\n"
                  "claim c : P conclude E[res] <= 0 end");
  CHECK_THAT(workspace.couplet({"eval", "up.cpl", "--set", "x = 1", "--rounds", "10", "--json"}).output,
             Contains("\"exact\": false"));
  workspace.write("sum.cpl",
                  "program P() t := 0 for i in [1..3] do b ~~ [0..1]; t := t + b end return t\n"
                  "claim c : P conclude E[res] = 3/2 conclude E[res * res] - E[res] ^ 2 = 3/4 end");
  CHECK(workspace.couplet({"eval", "sum.cpl"}).status == 0);
  CHECK(workspace.couplet({"check", "sum.cpl", "--backend", "builtin"}).status == 3);
}

}  // namespace couplet::test
