// Whether a proof that another release wrote states what the spec claims.
#include <fmt/core.h>

#include "couplet/driver/audit.hpp"
#include "couplet/support/templates.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

using Words = std::vector<std::string>;

bool is_theorem(const Words& words) { return words.size() > 1 && (words[0] == "lemma" || words[0] == "equiv"); }

bool imports_only(const Words& words, const Words& theories) {
  return words.size() > 1 && words[0] == "import" &&
         std::ranges::all_of(without_first(words, 1),
                             [&](const std::string& word) { return contains(theories, word); });
}

/// Only the start of a file may open the standard library, whose types would hide those that are declared before.
/// The audit limits what `require` may load.
bool is_heading(const std::string& sentence, const Words& words) {
  return sentence.starts_with("require ") || imports_only(words, {"Biased", "RealOrder"});
}

/// Rewriting by proved lemmas, our own earlier library, and what a section keeps to itself: EasyCrypt lets no
/// theorem's statement name that.
bool serves_proofs(const std::string& sentence, const Words& words) {
  static const Words starts = {"hint simplify ", "section.",     "end section.", "local op ",
                               "local module ",  "local lemma ", "local equiv ", "local clone "};
  return std::ranges::any_of(starts, [&](const std::string& start) { return sentence.starts_with(start); }) ||
         imports_only(words, {"Potentials", "Luck"});
}

/// The name that a sentence gives to a local abbreviation or type; empty for any other sentence.
std::string alias_in(const std::string& sentence) {
  for (const std::string_view start : {"local abbrev [-printing] ", "local abbrev ", "local type "}) {
    const Words words = sentence.starts_with(start) ? driver::words_of(sentence.substr(start.size())) : Words();
    if (!words.empty() && std::isalpha(words[0][0]) != 0 &&
        sentence.compare(start.size(), words[0].size() + 1, words[0] + " ") == 0)
      return words[0];
  }
  return {};
}

/// Unlike other local things, these can stand in a theorem's statement, and so change its meaning.
bool is_idle_alias(const std::string& sentence, const Words& statements) {
  const std::string name = alias_in(sentence);
  return !name.empty() && std::ranges::none_of(statements, [&](const std::string& each) {
    return alias_in(each).empty() && contains(driver::words_of(each), name);
  });
}

/// The commands that define something, and the statements of the lemmas named in `claims`.
Words statements_of(const std::string& text, const Words& claims) {
  Words statements;
  bool in_proof = false;
  bool in_heading = true;
  std::string theory;
  for (const std::string& sentence : driver::sentences_of(text)) {
    const Words words = driver::words_of(sentence);
    in_heading = in_heading && is_heading(sentence, words);
    if (in_heading) continue;
    in_proof = in_proof || sentence == "proof.";
    if (!in_proof && !serves_proofs(sentence, words) && (!is_theorem(words) || contains(claims, words[1]))) {
      // What stands in a theory is marked with it, so that nothing can be slipped into one, or out of it.
      statements.push_back(theory + sentence);
      if (sentence.starts_with("abstract theory ") || sentence.starts_with("theory ")) theory += sentence;
      if (sentence.starts_with("end ")) theory.clear();
    }
    // A definition inside a proof is an error in EasyCrypt, so nothing can hide there.
    in_proof = in_proof && !contains(words, "qed");
  }
  return filtered(statements, [&](const std::string& each) { return !is_idle_alias(each, statements); });
}

}  // namespace

std::optional<std::string> find_other_statement(const std::string& text, const emitter::Document& expected,
                                                int revision) {
  constexpr std::size_t quoted = 70;
  // Which of our own definitions a file holds, and where, depends on its proofs. What they say does not.
  Words library = revision < emitter::first_with_theories
                      ? statements_of(fill_template("easycrypt/earlier_library.txt"), {})
                      : Words();
  const Words stated = statements_of(expected.text(), expected.claims);
  append(library, filtered(stated, [](const std::string& each) {
           return each.starts_with("op product") && std::isdigit(each[10]) != 0;
         }));
  const auto is_the_users = [&](const std::string& statement) { return !contains(library, statement); };
  const Words found = filtered(statements_of(text, expected.claims), is_the_users);
  const Words wanted = filtered(stated, is_the_users);
  const auto [have, want] = std::ranges::mismatch(found, wanted);
  if (want != wanted.end()) return fmt::format("it does not state `{}` as the spec does", want->substr(0, quoted));
  if (have != found.end()) return fmt::format("it adds `{}`", have->substr(0, quoted));
  return std::nullopt;
}

}  // namespace couplet::artifact
