// The driver: on transcripts recorded from the real EasyCrypt, on stand-ins that misbehave, and live.
#include <csignal>

#include <fmt/core.h>

#include "couplet/driver/audit.hpp"
#include "couplet/surface/terms.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

using driver::Run;

std::string recorded(const std::string& name) { return read(source_path("tests/transcripts/" + name + ".txt")); }

/// A script in EasyCrypt's place, which answers `config` as the real one did and then does `compile`.
class StandIn : public Workspace {
 public:
  explicit StandIn(const std::string& compile, const std::string& configuration = recorded("config")) {
    write("config.txt", configuration);
    write("easycrypt",
          fmt::format("#!/bin/bash\nhome={}\nif [ \"$1\" = config ]; then cat $home/config.txt; exit; fi\necho run "
                      ">>$home/runs\n"
                      "accept() {{ sed \"s/line [0-9]* /line $(wc -l <Proof.ec) /\" {}; exit 1; }}\n{}\n",
                      check::shell_quoted((*this / ".").string()),
                      check::shell_quoted(source_path("tests/transcripts/accepted.txt")), compile),
          true);
    copy("examples/random_walk.cpl", "walk.cpl");
  }
  [[nodiscard]] Finished check(const Words& more = {}) const {
    return couplet(joined({"check", "walk.cpl", "--easycrypt", "./easycrypt"}, more));
  }
  [[nodiscard]] bool left_nothing() const {
    const auto temporary = [](const fs::directory_entry& entry) {
      return entry.path().filename().string().starts_with("couplet-");
    };
    const bool child_lives = fs::exists(*this / "child") && kill(std::stoi(read(*this / "child")), 0) == 0;
    return !child_lives && std::ranges::none_of(fs::directory_iterator(*this / "."), temporary);
  }
};

const std::string hang = "sleep 1000 & echo $! >$home/child.new; mv $home/child.new $home/child; wait";

Run live(const std::string& text) {
  return run_easycrypt(driver::discover("easycrypt", Seconds(60)), text, 0, {.prover_seconds = 2});
}

}  // namespace

TEST_CASE("recorded transcripts are read") {
  const auto error = [](const std::string& name) {
    return driver::read_transcript(recorded(name), "Proof.ec").error.value();
  };
  CHECK(error("unproved").line == 3);
  CHECK(error("unproved").unproved());
  CHECK(error("long_span").line == 3);
  CHECK(error("long_span").last_line == 4);
  CHECK(error("long_span").unproved());
  CHECK(error("no_column").line == 3);
  CHECK(error("no_column").message == "syntactic termination check failure");
  CHECK_FALSE(error("open_proof").unproved());
  CHECK_FALSE(driver::read_transcript(recorded("weak"), "Proof.ec").error);
  const auto configuration = driver::read_configuration(recorded("config")).value();
  CHECK(configuration.version == "r2026.06");
  CHECK(configuration.provers == Words{"CVC5@1.1.2", "Z3@4.13.3"});
}

TEST_CASE("a file with a loophole is refused before it is run") {
  for (const char* text :
       {"lemma l : false. proof. admit. qed.", "lemma l : false. admitted.", "pragma Proofs:weak.",
        "require import Other.", "axiom a : false.", "op k : {int | false} as bad.", "clone include Ring.Field.",
        "op s = \"(*\". axiom a : false. (* *)"}) {
    INFO(text);
    CHECK(driver::find_loophole(text, 0));
  }
  CHECK_FALSE(driver::find_loophole(
      "(* admit (* axiom *) pragma *) require import AllCore. axiom a : true. op admit_ = 1.", 1));
}

TEST_CASE("a missing or broken EasyCrypt gives unknown, and says what to install") {
  const std::string weak = "cat " + check::shell_quoted(source_path("tests/transcripts/weak.txt"));
  for (const std::string& behaviour :
       Words{"exit 0", weak, "echo garbage; exit 1", "kill -SEGV $$", "(accept); kill -KILL $$"}) {
    const Finished finished = StandIn(behaviour).check();
    INFO(behaviour);
    CHECK(finished.status == 3);
    CHECK_THAT(finished.output, Contains("unknown: mirrored") && Contains("install"));
  }
  CHECK_THAT(StandIn("accept", "git-hash: x\nknown provers: \n").check().output, Contains("knows no SMT solver"));
  const Finished missing =
      StandIn("").couplet({"check", "walk.cpl", "--backend", "easycrypt", "--easycrypt", "./absent"});
  CHECK(missing.status == 3);
  CHECK_THAT(missing.output, Contains("was not found; install EasyCrypt") && Contains("not checked"));
}

TEST_CASE("a prover that proves nothing is not taken for a failed proof") {
  const Finished finished = StandIn(
                                "echo \"E critical Proof.ec: line $(grep -n -m1 'smt(' Proof.ec | cut -d: -f1) "
                                "(0-5) cannot prove goal (strict)\"; exit 1")
                                .check();
  CHECK(finished.status == 3);
  CHECK_THAT(finished.output, Contains("cannot prove a trivial goal"));
}

TEST_CASE("a build with no version is not called n/a") {
  const std::string output = StandIn("accept", replaced(recorded("config"), "r2026.06", "n/a")).check().output;
  CHECK_THAT(output, Contains("proved: mirrored") && !Contains("n/a"));
}

TEST_CASE("an unproved goal without CVC5 is unknown, and says so") {
  const Finished finished = StandIn(
                                "grep -q probe Proof.ec && accept\necho \"E critical Proof.ec: line $(grep -n -m1 "
                                "'smt(' Proof.ec | cut -d: -f1) (0-5) cannot prove goal (strict)\"; exit 1",
                                "git-hash: x\nknown provers: Z3@4.13.3\n")
                                .check();
  CHECK(finished.status == 3);
  CHECK_THAT(finished.output, Contains("it lacks CVC5"));
}

TEST_CASE("a rejection is mapped to the user's line, and called a bug if the kernel disagrees") {
  const Finished finished = StandIn(
                                "grep -q probe Proof.ec && accept\nline=$(grep -n -m1 -E 'have .*met |rnd.*smt' "
                                "Proof.ec | cut -d: -f1)\n"
                                "while ! sed -n ${line}p Proof.ec | grep -q smt; do line=$((line + 1)); done\n"
                                "echo \"E critical Proof.ec: line $line (0-5) cannot prove goal (strict)\"; exit 1")
                                .check();
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains("walk.cpl:34:13: error: this invariant may not hold after a round") &&
                                  Contains("bug in couplet's emitter"));
}

TEST_CASE("a time-out or Ctrl-C is no proof, and leaves no child and no folder") {
  const StandIn slow(hang);
  const Finished timed_out = slow.check({"--timeout", "2"});
  CHECK(timed_out.status == 3);
  CHECK_THAT(timed_out.output, Contains("ran out of time"));
  CHECK(slow.left_nothing());
  for (const std::string signal : {"INT", "TERM"}) {
    const StandIn stopped(hang);
    const Finished finished = stopped.shell(
        "set -m; $COUPLET check walk.cpl --easycrypt ./easycrypt & until [ -e child ]; do sleep 0.05; done; kill "
        "-" +
        signal + " $!; wait $!; status=$?; kill -0 $(cat child) 2>/dev/null && echo alive; exit $status");
    CHECK(finished.status > 128);
    CHECK_THAT(finished.output, !Contains("proved") && !Contains("alive"));
    CHECK(stopped.left_nothing());
  }
}

TEST_CASE("an EasyCrypt that waits for a dead prover server is stopped") {
  const StandIn deserted("cp $(which sleep) why3server; ./why3server 0.1 & echo $$ >$home/child; exec sleep 1000");
  const Finished finished = deserted.check({"--timeout", "100"});
  CHECK(finished.status == 3);
  CHECK_THAT(finished.output, Contains("unknown: mirrored") && Contains("`why3server` ended"));
  CHECK(deserted.left_nothing());
}

TEST_CASE("an accepted proof is cached by content and provers, for `check` only") {
  const StandIn easycrypt("accept");
  const auto runs = [&] { return lines_of(read(easycrypt / "runs")).size(); };
  CHECK_THAT(easycrypt.check().output, Contains("proved") && !Contains("cached"));
  easycrypt.write("walk.cpl", "// moved down\n" + read(easycrypt / "walk.cpl"));
  CHECK_THAT(easycrypt.check().output, Contains("cached"));
  CHECK(runs() == 1);
  CHECK_THAT(easycrypt.check({"--no-cache"}).output, !Contains("cached"));
  CHECK(easycrypt.couplet({"bundle", "walk.cpl", "-o", "out", "--easycrypt", "./easycrypt"}).status == 0);
  CHECK(easycrypt.couplet({"verify", "out", "--easycrypt", "./easycrypt"}).status == 0);
  CHECK(runs() == 4);
  easycrypt.write("config.txt", replaced(recorded("config"), "Z3@4.13.3", "Z3@4.15.0"));
  CHECK_THAT(easycrypt.check().output, !Contains("cached"));
  easycrypt.write("walk.cpl", replaced(read(easycrypt / "walk.cpl"), "n >= 0", "n >= 1"));
  CHECK_THAT(easycrypt.check().output, !Contains("cached"));
}

TEST_CASE("a proof does not pass if a theory that it loads does not") {
  const StandIn easycrypt(
      "grep -q '^theory Potentials' Proof.ec || accept\necho 'E critical Proof.ec: line 9 (0-5) bad'; exit 1");
  easycrypt.copy("tests/specs/bounds/waiting_mean.cpl", "walk.cpl");
  const Finished finished = easycrypt.check();
  CHECK(finished.status == 3);
  CHECK_THAT(finished.output, Contains("does not accept couplet's own theories"));
}

TEST_CASE("EasyCrypt's false successes do not pass") {
  if (!has_easycrypt()) return;
  CHECK(live("lemma l : true. proof. by []. qed.\n").result == Run::Result::Accepted);
  CHECK(live("lemma l : false. proof.\n").result == Run::Result::Rejected);
  CHECK(live("lemma l : false. proof. admit. qed.\n").result == Run::Result::Rejected);

  const Workspace workspace;
  workspace.copy("tests/specs/wrong/never_mirrored.cpl", "wrong.cpl");
  workspace.copy("examples/one_time_pad.cpl", "pad.cpl");
  workspace.write("weak",
                  "#!/bin/sh\nif [ \"$1\" = compile ]; then shift; exec easycrypt compile -pragmas Proofs:weak "
                  "\"$@\"; fi\nexec easycrypt \"$@\"\n",
                  true);
  CHECK(workspace.couplet({"check", "wrong.cpl", "--backend", "easycrypt", "--easycrypt", "./weak"}).status == 3);
  // Temporary folders go under the workspace, and so under this project file.
  workspace.write("easycrypt.project", "[general]\nprovers = Absent\n");
  CHECK(workspace.couplet({"check", "pad.cpl", "--backend", "easycrypt"}).status == 0);
}

TEST_CASE("the user's easycrypt.conf changes no verdict") {
  if (!has_easycrypt()) return;
  const Workspace workspace;
  workspace.copy("examples/one_time_pad.cpl", "pad.cpl");
  workspace.write("mine/AllCore.ec", "this is no theory");
  REQUIRE(workspace.couplet({"bundle", "pad.cpl", "--backend", "builtin", "-o", "out"}).status == 0);
  const std::string in_own_home =
      "export XDG_CONFIG_DIRS=${XDG_CONFIG_HOME:-$HOME/.config} XDG_CONFIG_HOME=$PWD/home\n";
  for (const std::string& settings :
       Words{"[general]\nquorum = 5\nprovers = Absent\ntimeout = 0\n",
             "[general]\nidirs = " + (workspace / "mine").string() + "\n", "not settings at all"}) {
    workspace.write("home/easycrypt/easycrypt.conf", settings);
    const Finished finished =
        workspace.shell(in_own_home + "$COUPLET check pad.cpl --backend easycrypt --no-cache");
    INFO(settings << finished.output);
    CHECK(finished.status == 0);
  }
  workspace.write("home/easycrypt/easycrypt.conf", "[general]\nquorum = 5\nprovers = Absent\n");
  CHECK(workspace.shell(in_own_home + "sh out/recheck.sh").output == "accepted   ./pad.ec\n");
}

TEST_CASE("Z3 alone proves the examples that draw from coins, ranges and tables") {
  if (!has_easycrypt()) return;
  driver::Installation easycrypt = driver::discover("easycrypt", Seconds(60));
  std::erase_if(easycrypt.configuration.provers, [](const std::string& name) { return !name.starts_with("Z3"); });
  for (const std::string name : {"random_walk", "biased_coins", "secret_share", "birth_death"}) {
    const check::Report report = check_text(read(source_path("examples/" + name + ".cpl")));
    const driver::Run run = run_easycrypt(easycrypt, emit(*report.spec, name, report.selection()).text(),
                                          assumptions_of(*report.spec).size(), {});
    INFO(name << ": " << run.error.message);
    CHECK(run.result == driver::Run::Result::Accepted);
  }
}

TEST_CASE("one run reports every theorem, and nothing that rests on an unproved one") {
  const std::string text = read(source_path("tests/specs/several.cpl"));
  for (const Backend backend : {Backend::Builtin, Backend::EasyCrypt}) {
    if (backend == Backend::EasyCrypt && !find_program("easycrypt")) continue;
    const check::Report report = check_text(text, {.backend = backend, .refute = false});
    INFO(messages(report));
    CHECK(mapped(report.results, [](const check::Result& each) {
            return each.name + " " + name_of(each.verdict);
          }) == Words{"wishful failed", "leans failed", "fine proved", "through failed", "last proved"});
  }
}

}  // namespace couplet::test
