#include "couplet/driver/audit.hpp"

#include <cctype>

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::driver {
namespace {

using Words = std::vector<std::string>;

bool is_blank(char byte) { return std::isspace(static_cast<unsigned char>(byte)) != 0; }

const Theory* theory_in(const std::string& stem) {
  const auto found = std::ranges::find(all_theories(), stem, &Theory::stem);
  return found == all_theories().end() ? nullptr : *found;
}

}  // namespace

Words words_of(const std::string& sentence) {
  Words words;
  for (auto at = sentence.begin(); (at = std::find_if(at, sentence.end(), is_word_byte)) != sentence.end();) {
    const auto end = std::find_if_not(at, sentence.end(), is_word_byte);
    words.emplace_back(at, end);
    at = end;
  }
  return words;
}

Words sentences_of(const std::string& text) {
  Words sentences(1);
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::string& current = sentences.back();
    const bool opens = text.compare(at, 2, "(*") == 0;
    if (opens || (depth > 0 && text.compare(at, 2, "*)") == 0)) {
      depth = opens ? depth + 1 : depth - 1;
      ++at;
    } else if (depth == 0 && !is_blank(text[at])) {
      current += text[at];
      if (text[at] == '.' && (at + 1 == text.size() || is_blank(text[at + 1])) && !current.ends_with(".."))
        sentences.emplace_back();
      continue;
    }
    if (!current.empty() && current.back() != ' ') current += ' ';
  }
  if (sentences.back().empty()) sentences.pop_back();
  return sentences;
}

Theories theories_loaded_by(const std::string& text) {
  Theories named;
  for (const std::string& sentence : sentences_of(text)) {
    for (const std::string& word : sentence.find("require") == std::string::npos ? Words() : words_of(sentence)) {
      if (const Theory* theory = theory_in(word)) named.push_back(theory);
    }
  }
  return with_what_they_use(named);
}

std::optional<std::string> find_loophole(const std::string& text, std::size_t assumptions) {
  static const Words forbidden = {"admit", "admitted",    "abort",   "pragma",   "exit",    "undo",
                                  "fail",  "axiomatized", "subtype", "instance", "realize", "coq",
                                  "why3",  "prover",      "dump",    "from",     "expect"};
  static const Words standard = {"require",   "import",  "AllCore",  "List",       "Distr",    "DBool",
                                 "DInterval", "IntDiv",  "CoreMap",  "RealSeries", "StdBigop", "StdOrder",
                                 "Xreal",     "RealExp", "Binomial", "SmtMap",     "Discrete"};
  // These theories have no axiom. Earlier revisions had those after `Sampler` in each file.
  static const Words our_clones = {"Joint.Of_types",
                                   "Pairing.Of_types",
                                   "Chances.Of_types",
                                   "Laws.Of_types",
                                   "Paths.Of_types",
                                   "Repetition.Of_types",
                                   "Shifting.Of_types",
                                   "Runs.Of_types",
                                   "Rounds.Of_types",
                                   "Stopping.Of_types",
                                   "Ending.Of_types",
                                   "Carrying.Of_types",
                                   "Events.Of_types",
                                   "Starts.Of_types",
                                   "Lengths.Of_types",
                                   "Ratios.Of_types",
                                   "Costs.Of_types",
                                   "Charges.Of_types",
                                   "Charges.Calls",
                                   "Deferral.Of_types",
                                   "Ratios.Law",
                                   "Law",
                                   "Sampler",
                                   "Joint",
                                   "Pairing",
                                   "Bounds",
                                   "Repetition",
                                   "Shifting",
                                   "Paths"};
  std::size_t axioms = 0;
  for (const std::string& sentence : sentences_of(text)) {
    const Words words = words_of(sentence);
    // A string could hide the start of a comment from this reading.
    if (sentence.find('"') != std::string::npos) return "it holds a string";
    if (const auto found = std::ranges::find_first_of(words, forbidden); found != words.end())
      return fmt::format("it uses `{}`", *found);
    axioms += static_cast<std::size_t>(std::ranges::count(words, "axiom"));
    const bool is_clone = contains(words, "clone");
    if (axioms > assumptions || (contains(words, "as") && !is_clone))
      return "it has an axiom that is not one of the spec's assumptions";
    // A section makes its lemmas general in what it declares, so these assume nothing.
    if (contains(words, "declare") && !sentence.starts_with("declare op ") &&
        !sentence.starts_with("declare module "))
      return "it uses `declare`";
    if (is_clone && std::ranges::none_of(our_clones, [&](const std::string& theory) {
          return sentence.starts_with("clone " + theory + " as ") ||
                 sentence.starts_with("local clone " + theory + " as ") ||
                 sentence == "clone include " + theory + ".";
        }))
      return "it clones a theory, whose axioms would come with it";
    if (contains(words, "require") && !std::ranges::all_of(words, [&](const std::string& word) {
          return contains(standard, word) || theory_in(word) != nullptr;
        })) {
      return "it loads a file from outside EasyCrypt's standard library and couplet's, whose proofs would not be "
             "checked";
    }
  }
  return std::nullopt;
}

}  // namespace couplet::driver
