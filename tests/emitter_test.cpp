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
          const bool is_bound = document.library.find("(" + word + " : ") != std::string::npos ||
                                document.library.find(":: " + word) != std::string::npos;
          if (letters > 2 && !is_bound && !document.names.contains(word) && !emitter::is_reserved(word))
            strays.insert(word);
        }
      }
      INFO(path);
      CHECK(Words(strays.begin(), strays.end()) == Words());
    }
  }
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
