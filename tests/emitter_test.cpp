// What a generated file says, and in which words.
#include <regex>

#include "couplet/driver/audit.hpp"

#include "helpers.hpp"
#include "soundness/translation.hpp"

namespace couplet::test {
namespace {

emitter::Document emitted(const std::string& path) {
  const check::Report report = check_file(path);
  return emit(*report.spec, "spec.cpl", report.selection());
}

}  // namespace

TEST_CASE("EasyCrypt gives each emitted operator the value that exact evaluation computes") {
  if (!has_easycrypt()) return;
  const driver::Installation easycrypt = driver::discover("easycrypt", Seconds(60));
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    const soundness::Translation made = soundness::random_translation(seed);
    const driver::Run run = run_easycrypt(easycrypt, made.proof, 0, {});
    INFO(made.proof << run.error.line << ": " << run.error.message);
    CHECK(run.result == driver::Run::Result::Accepted);
  }
  CHECK(run_easycrypt(easycrypt, soundness::random_translation(0, true).proof, 0, {.prover_seconds = 2}).result ==
        driver::Run::Result::Rejected);
}

TEST_CASE("every word of a generated file is a chosen name or a reserved one") {
  for (const char* folder : {"examples", "tests/specs/rules", "tests/specs/agreement", "tests/specs/language"}) {
    for (const std::string& path : specs_in(folder)) {
      const emitter::Document document = emitted(path);
      std::set<std::string> strays;
      for (const std::string& sentence : driver::sentences_of(document.text())) {
        // A word after a dot is hidden by nothing. The templates keep words of two letters for their own binders.
        static const std::regex qualified(R"(\.[A-Za-z]\w*)");
        for (const std::string& word : driver::words_of(std::regex_replace(sentence, qualified, " "))) {
          const auto letters = std::ranges::count_if(word, [](char each) { return std::isdigit(each) == 0; });
          if (letters > 2 && !document.names.contains(word) && !emitter::is_reserved(word)) strays.insert(word);
        }
      }
      INFO(path);
      CHECK(Words(strays.begin(), strays.end()) == Words());
    }
  }
}

TEST_CASE("no lemma is long, and no statement or name is left as the machine made it") {
  static const std::regex idle(R"([ (]1%r \* |\+ 0%r[ ).]|[^\\]/ 1%r[ ).])");
  static const std::regex numbered(R"(\b(sum|count|value|table)_\d)");
  for (const std::string& path : specs_in("examples")) {
    INFO(path);
    const std::string text = emitted(path).text();
    // The walk along a product that pays for its draws is not cut into lemmas; see docs/limits.md.
    const int longest = text.find("_led_by_left") != std::string::npos ? 400 : 150;
    int length = 0;
    std::string previous;
    for (const std::string& line : lines_of(text)) {
      INFO(line);
      const bool opens = line.starts_with("local lemma ") || line.starts_with("lemma ");
      length = opens ? 1 : length > 0 && !previous.ends_with("qed.") ? length + 1 : 0;
      CHECK(length <= longest);
      CHECK_FALSE(std::regex_search(replaced(line, "exp 1%r", "e"), idle));
      CHECK_FALSE(std::regex_search(line, numbered));
      previous = line;
    }
  }
}

TEST_CASE("each of our theories is accepted by itself") {
  if (!has_easycrypt()) return;
  const driver::Installation easycrypt = driver::discover("easycrypt", Seconds(60));
  for (const Theory* theory : all_theories()) {
    const driver::Run run = run_easycrypt(easycrypt, theory->text, 0, {.cache = shared_cache()});
    INFO(theory->name << ", line " << run.error.line << ": " << run.error.message);
    CHECK(run.result == driver::Run::Result::Accepted);
  }
}

TEST_CASE("a file that stands alone holds just the theories that it needs") {
  const Workspace workspace;
  for (const std::string name : {"glauber", "walk_mixing", "one_time_pad"}) {
    REQUIRE(workspace.couplet({"emit", source_path("examples/" + name + ".cpl"), "-o", "."}).status == 0);
    const std::string text = read(workspace / (name + ".ec"));
    INFO(name);
    CHECK_THAT(text, !Contains("Couplet"));
    CHECK((text.find("theory Paths.") != std::string::npos) == (name == "glauber"));
    if (find_program("easycrypt"))
      CHECK(workspace.shell("easycrypt compile -no-eco -p Z3 -p CVC5 " + name + ".ec").status == 0);
  }
}

TEST_CASE("no name of a spec gets in the way of a theory that is pasted beside it") {
  if (!has_easycrypt()) return;
  const Workspace workspace;
  workspace.write("names.cpl", "const x0, g0 : int\nprogram Joint1() return 1\n" +
                                   read(source_path("tests/specs/bounds/waiting_mean.cpl")));
  CHECK(
      workspace.shell("$COUPLET emit names.cpl -o . && easycrypt compile -no-eco -p Z3 -p CVC5 names.ec").status ==
      0);
}

TEST_CASE("the programs and the theorems come before the library") {
  for (const std::string& path : specs_in("examples")) {
    const emitter::Document document = emitted(path);
    const std::string text = document.text();
    const std::string opening = text.substr(0, text.find("proof."));
    INFO(path);
    CHECK_THAT(opening, Contains("module "));
    for (const std::string& claim : document.claims) CHECK_THAT(opening, Contains(" " + claim + " "));
  }
}

}  // namespace couplet::test
