// Deferred tables and `by summed` under exact evaluation, in `trace`, in a report and in the language server.
#include <cmath>

#include "couplet/check/eval.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/json.hpp"

#include "../src/artifact/contents.hpp"
#include "editor/client.hpp"
#include "helpers.hpp"
#include "soundness/generator.hpp"
#include "soundness/trial.hpp"

namespace couplet::test {
namespace {

constexpr const char* two_tables = R"(program P()
  a ~~ each j in [1..2] : [1..6]
  x := a[2]
  return x + a[2]
coupling c : P ~ P
  defer a{1} as fresh
  defer a{2} as fresh
  couple a by identity
  conclude same(res{1}, res{2})
end
)";

constexpr const char* guessed_bit = R"(program Known(b : bool) x := b return x
program Guess() x ~~ {0,1} return x
coupling guessed : Known ~ Guess
  couple x by identity
  conclude ratio(res{1}, res{2}) <= 2
end
corollary twice : Pr[Known(true) : res] <= 2 * Pr[Guess() : res] by summed guessed
)";

Json table_runs(const std::string& text, const Words& options) {
  const Workspace workspace;
  workspace.write("a.cpl", text);
  const Finished traced = workspace.couplet(joined({"trace", "a.cpl", "--json"}, options));
  INFO(traced.output);
  REQUIRE(traced.status == 0);
  return parse_unambiguous_json(traced.output).at("runs");
}

/// The page, and the LaTeX.
std::pair<std::string, std::string> reports_on(const std::string& text) {
  const check::Report report = check_text(text);
  REQUIRE(report.proved());
  const std::vector<artifact::Entry> entries = {{"a", report, {}}};
  return {artifact::report_html(entries, "the built-in checker"), artifact::theorems_tex(entries)};
}

class TableEditor : public editor::Client {
 public:
  explicit TableEditor(const std::string& text) : Client({"--backend", "builtin"}) {
    request("initialize", editor::full_wishes());
    open(uri, text);
  }

  Json at(const std::string& what, int line, int character) {
    return request("textDocument/" + what,
                   {{"textDocument", {{"uri", uri}}}, {"position", {{"line", line}, {"character", character}}}})
        .at("result");
  }
  std::string hover(int line, int character) { return at("hover", line, character).at("contents").at("value"); }
  bool offers(const std::string& word, int line, int character) {
    return std::ranges::any_of(at("completion", line, character),
                               [&](const Json& each) { return each.at("label") == word; });
  }

  Workspace folder;
  std::string uri = "file://" + (folder / "a.cpl").string();
};

}  // namespace

TEST_CASE("tables: a deferred program has the distribution of its original") {
  using soundness::Trial;
  int compared = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const std::string claim = "claim c : P requires 0 <= k <= 2 defer a as fresh conclude Pr[res.1 = 0] <= 1 end\n";
    const Trial trial =
        compare_deferred(Trial{seed, Trial::Origin::Tables, soundness::random_table_program(seed) + claim, false});
    INFO(trial.text << join(trial.faults, "; "));
    CHECK(trial.faults.empty());
    compared += trial.deferrals > 0 ? 1 : 0;
  }
  CHECK(compared >= 100);
}

TEST_CASE("soundness: what the kernel accepts about tables holds under exact evaluation") {
  using soundness::Trial;
  std::map<Trial::Outcome, int> counts;
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    const Trial trial = run_trial(Trial{seed, Trial::Origin::Tables, soundness::random_tables(seed), false});
    INFO(trial.text << join(trial.faults, "; "));
    CHECK(trial.outcome != Trial::Outcome::Unsound);
    ++counts[trial.outcome];
  }
  CHECK(counts[Trial::Outcome::Accepted] >= 4);
  CHECK(counts[Trial::Outcome::Rejected] >= 4);
}

TEST_CASE("tables: eval measures the program as it is written") {
  const check::Report report = check::load(Source("a.cpl", read(source_path("examples/open_cluster.cpl"))));
  const check::EvalResult result = check::evaluate(*report.spec, {"", {"n = 4; p = 2/3"}, ""});
  // 2/3 + 4/9 + 8/27 + 16/81
  CHECK(result.points.at(0).evaluation.findings.at(0).left == lang::Rational(130, 81));
}

TEST_CASE("tables: trace draws a cell once, when it is first read") {
  const Json end = table_runs(two_tables, {"--show", "(fresh[1], fresh[2])"}).at(0).at("rounds").back();
  CHECK(end.at("left").at("draws").size() == 1);
  CHECK(end.at("left").at("draws") == end.at("right").at("draws"));
  CHECK(end.at("left").at("followed") == "(true, false)");
}

TEST_CASE("tables: trace charges a guess its own chance") {
  const Json run = table_runs(guessed_bit, {"--coupling", "guessed", "--set", "b{1} = true"}).at(0);
  CHECK(run.at("cost").get<double>() == Approx(std::log(2.0)));
}

TEST_CASE("tables: trace says why a table cannot be deferred") {
  const Workspace workspace;
  workspace.write("a.cpl", replaced(two_tables, "return x + a[2]", "return a"));
  const Finished traced = workspace.couplet({"trace", "a.cpl"});
  CHECK(traced.status == 2);
  CHECK_THAT(traced.output, Contains("`a` cannot be deferred"));
}

TEST_CASE("tables: a report tells of the deferral, and goes on with the deferred program") {
  const auto [page, tex] = reports_on(read(source_path("examples/random_oracle.cpl")));
  CHECK_THAT(page, Contains("is drawn only when it is first read") && Contains("f{1} as fresh"));
  CHECK_THAT(page, Contains("invariant"));
  // The theorem is about the program as it is written.
  CHECK_THAT(tex, Contains("bigotimes") && !Contains("fresh"));
  CHECK_THAT(reports_on(two_tables).first, Contains("a{1} as fresh") && Contains("a{2} as fresh"));
  CHECK_THAT(reports_on(guessed_bit).first, Contains("By <code>guessed</code>"));
}

TEST_CASE("tables: the language server knows the marks of a deferred table") {
  TableEditor editor(
      "program P() a ~~ each j in [1..2] : {0,1} return a[1]\n"
      "claim c : P\n  defer a as unread\n  conclude Pr[res] <= 1 / 2\nend\n");
  CHECK_THAT(editor.settle(editor.uri).at(0), Contains("proved"));
  CHECK_THAT(editor.hover(2, 8), Contains("a : bool array"));
  CHECK_THAT(editor.hover(2, 14), Contains("unread : bool array"));
  CHECK(editor.offers("defer", 3, 2));
  CHECK(editor.offers("unread", 3, 2));

  TableEditor both(replaced(read(source_path("tests/specs/tables/read_once.cpl")), "fresh", "unread"));
  const Words lines = lines_of(read(source_path("tests/specs/tables/read_once.cpl")));
  const auto use =
      std::ranges::find_if(lines, [](const std::string& each) { return each.starts_with("  invariant"); });
  const int line = static_cast<int>(use - lines.begin());
  CHECK(both.at("definition", line, static_cast<int>(use->find("fresh"))).at("range").at("start").at("line") ==
        line - 1);
}

TEST_CASE("tables: the language server checks a sum again when its coupling changes") {
  TableEditor editor(guessed_bit);
  CHECK_THAT(editor.settle(editor.uri).at(1), Contains("proved"));
  CHECK_THAT(editor.hover(6, 77), Contains("coupling guessed : Known ~ Guess"));
  CHECK(editor.offers("summed", 6, 68));
  editor.retype(editor.uri, replaced(guessed_bit, "<= 2\n", "<= 3\n"));
  const Words verdicts = editor.settle(editor.uri);
  CHECK_THAT(verdicts.at(0), Contains("proved"));
  CHECK_THAT(verdicts.at(1), !Contains("proved"));
}

TEST_CASE("tables: a slip in a hint is met with its form") {
  CHECK_THAT(messages(check_text(replaced(two_tables, "defer a{1}", "defre a{1}"))), Contains("`defer`"));
  CHECK_THAT(messages(check_text(replaced(two_tables, "a{1} as fresh", "a{1} fresh"))),
             Contains("`defer a{1} as fresh`"));
}

}  // namespace couplet::test
