// The command line, as users and their scripts see it.
#include "couplet/support/json.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

class Specs : public Workspace {
 public:
  Specs() {
    copy("examples/biased_coins_via.cpl", "good é.cpl");
    copy("tests/specs/wrong/dominance_reversed.cpl", "false.cpl");
    copy("tests/specs/wrong/misspelt_variable.cpl", "bad.cpl");
  }
  [[nodiscard]] Finished check(const Words& more) const {
    return couplet(joined({"check", "--backend", "builtin"}, more));
  }
};

}  // namespace

TEST_CASE("the exit status is 2, else 1, else 3, else 0") {
  const Specs specs;
  CHECK(specs.check({"good é.cpl"}).status == 0);
  CHECK(specs.check({"good é.cpl", "false.cpl"}).status == 1);
  CHECK(specs.check({"false.cpl", "bad.cpl", "good é.cpl"}).status == 2);
  CHECK(specs.couplet({"check", "good é.cpl", "--easycrypt", "./absent"}).status == 3);
  CHECK(specs.couplet({"check", "good é.cpl", "false.cpl", "--easycrypt", "./absent"}).status == 1);
  CHECK(specs.couplet({}).status == 2);
  CHECK(specs.couplet({"check", "good é.cpl", "--backend", "coq"}).status == 2);
  CHECK(specs.couplet({"--version"}).output == "couplet " COUPLET_VERSION "\n");
  CHECK_THAT(COUPLET_VERSION, Contains("." + std::to_string(emitter::revision) + "."));
  CHECK_THAT(specs.couplet({"--help"}).output, Contains("check") && Contains("verify"));
}

TEST_CASE("JSON has the fields of the contract, for bad input and bad usage too") {
  const Specs specs;
  const Json json = parse_json(specs.check({"good é.cpl", "bad.cpl", "--json"}).output);
  REQUIRE(json.at("results").size() == 3);
  CHECK(json["results"][2] == Json{{"file", "good é.cpl"},
                                   {"name", "more_heads"},
                                   {"line", 41},
                                   {"verdict", "proved"},
                                   {"checkers", {"builtin"}},
                                   {"kind", "coupling"},
                                   {"cached", false}});
  CHECK(json.at("diagnostics").at(0) ==
        Json{{"file", "bad.cpl"},
             {"line", 16},
             {"column", 22},
             {"severity", "error"},
             {"code", "unknown-name"},
             {"message", "`Coins` has no variable called `head`\ndid you mean `heads`?"}});
  CHECK(parse_json(specs.couplet({"check", "--json"}).output).at("diagnostics").at(0).at("code") == "usage");

  const Finished eval = specs.couplet({"eval", source_path("examples/random_walk.cpl"), "--set", "k = 4", "--set",
                                       "n = 1", "--set", "start{1} = 0", "--set", "start{2} = 2", "--json"});
  CHECK(parse_json(eval.output).at("conclusions").at(0) ==
        Json{{"line", 36}, {"holds", true}, {"left", "3/8"}, {"right", "3/8"}});
}

TEST_CASE("eval does not say that a claim holds when the mass left out could change that") {
  const Words command = {"eval", source_path("tests/specs/wrong/rare_event.cpl")};
  const Workspace workspace;
  CHECK_THAT(workspace.couplet(command).output, !Contains("holds"));
  CHECK(parse_json(workspace.couplet(joined(command, {"--json"})).output).at("conclusions").at(0).at("undecided") ==
        true);
}

TEST_CASE("the output is the same for any number of jobs, and has no colour off a terminal") {
  const Specs specs;
  const Words files = joined({"bad.cpl", "good é.cpl"}, specs_in("tests/specs/rules"));
  const std::string alone = specs.check(joined({"-j", "1"}, files)).output;
  CHECK(alone == specs.check(joined({"-j", "4"}, files)).output);
  CHECK_THAT(alone, !Contains("\x1b"));
}

TEST_CASE("watch checks again after a save") {
  const Specs specs;
  const Finished finished = specs.shell(
      "cp bad.cpl w.cpl; $COUPLET check --watch --backend builtin w.cpl >log 2>&1 &\n"
      "wait_for() { for _ in $(seq 600); do grep -q \"$1\" log && return; sleep 0.1; done; }\n"
      "wait_for watching; cp good* next; mv next w.cpl; wait_for 'proved: more_heads'; kill $!; cat log");
  CHECK_THAT(finished.output, Contains("no variable called `head`") && Contains("proved: more_heads"));
}

TEST_CASE("doctor says what is missing and how to get it") {
  const Finished finished = Specs().couplet({"doctor", "--easycrypt", "./absent"});
  CHECK(finished.status == 3);
  CHECK_THAT(finished.output,
             Contains("built-in checker  Z3") && Contains("missing EasyCrypt") && Contains("github.com/EasyCrypt"));
}

TEST_CASE("emit and plot replace only their own, unedited files") {
  const Specs specs;
  const Words emit = {"emit", "good é.cpl", "-o", "out"};
  CHECK(specs.couplet(emit).status == 0);
  CHECK(specs.couplet(emit).status == 0);
  const std::string edited = replaced(read(specs / "out/good é.ec"), "proc.", "proc. (* mine *)");
  specs.write("out/good é.ec", edited);
  CHECK(specs.couplet(emit).status == 2);
  CHECK(read(specs / "out/good é.ec") == edited);

  const Words plot = {"eval", source_path("examples/die_to_coin.cpl"), "--plot"};
  CHECK(specs.couplet(joined(plot, {"a.svg"})).status == 0);
  CHECK(specs.couplet(joined(plot, {"a.svg"})).status == 0);
  CHECK(specs.couplet(joined(plot, {"bad.cpl"})).status == 2);
  CHECK(read(specs / "bad.cpl").starts_with("// expect"));
}

TEST_CASE("fmt keeps links and the owner, and leaves a read-only file alone") {
  const Workspace workspace;
  for (const char* name : {"linked", "target", "owned", "locked"}) workspace.write(name, "lemma   l:true\n");
  const std::string owner = "stat -c '%u %g %a' owned";
  const Finished before = workspace.shell(
      "ln linked hard; ln -s target soft; chmod 444 locked; chmod 640 owned\n"
      "chown 1234:1234 owned 2>/dev/null; " +
      owner);
  const Finished finished = workspace.couplet({"fmt", "linked", "soft", "owned", "locked"});
  CHECK(finished.status == 2);
  CHECK_THAT(finished.output, Contains("locked:1:1: error: this file is read-only"));
  for (const char* name : {"hard", "target", "owned"}) CHECK(read(workspace / name) == "lemma l : true\n");
  CHECK(read(workspace / "locked") == "lemma   l:true\n");
  CHECK(fs::is_symlink(workspace / "soft"));
  CHECK(workspace.shell(owner).output == before.output);
}

TEST_CASE("the installed manual has no dead link") {
  const Workspace workspace;
  const fs::path build = fs::path(COUPLET_PROGRAM).parent_path();
  REQUIRE(workspace.shell("cmake --install " + check::shell_quoted(build) + " --prefix \"$PWD\"").status == 0);
  int links = 0;
  for (const fs::directory_entry& page : fs::recursive_directory_iterator(workspace / "share")) {
    const std::string text = page.path().extension() == ".md" ? read(page) : "";
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find_first_of(")#", at) - at - 2);
      if (target.empty() || target.starts_with("http") || target.find(' ') != std::string::npos) continue;
      INFO(page.path() << " links to " << target);
      CHECK(fs::exists(page.path().parent_path() / target));
      ++links;
    }
  }
  CHECK(links > 50);
}

TEST_CASE("emit warns of a file name that would hide a theory of EasyCrypt's") {
  const Specs specs;
  specs.copy("examples/one_time_pad.cpl", "list.cpl");
  CHECK_THAT(specs.couplet({"emit", "list.cpl", "-o", "out"}).output,
             Contains("warning: EasyCrypt would take list.ec"));
  CHECK_THAT(specs.couplet({"emit", "good é.cpl", "-o", "out"}).output, !Contains("warning"));
}

TEST_CASE("easycrypt-out holds what the examples give now") {
  const Workspace workspace;
  REQUIRE(workspace.couplet(joined({"bundle", "--backend", "builtin", "-o", "out"}, specs_in("examples"))).status ==
          0);
  // Another Z3 may lead the search to other proofs, which are no worse.
  const Json tools = parse_json(read(source_path("easycrypt-out/manifest.json"))).at("tools");
  const bool same_solver = tools.at("solver") == prover::solver_version();
  for (const fs::path path : specs_in("examples")) {
    const std::string proof = path.stem().string() + ".ec";
    INFO(proof << " is out of date; run scripts/regenerate");
    const std::string stored = read(source_path("easycrypt-out/" + proof));
    CHECK((!same_solver || read(workspace / ("out/" + proof)) == stored));
    CHECK((read(path) == read(source_path("easycrypt-out") / path.filename())));
  }

  CHECK(specs_in("easycrypt-out").size() == specs_in("examples").size());
  CHECK(workspace.couplet({"verify", source_path("easycrypt-out"), "--backend", "builtin"}).status == 0);
  CHECK(tools.at("easycrypt") != "");
}

}  // namespace couplet::test
