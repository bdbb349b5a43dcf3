// Whether a proof that another release wrote states what the spec claims.
#include <fmt/core.h>

#include "couplet/driver/audit.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

using Words = std::vector<std::string>;

bool is_theorem(const Words& words) { return words.size() > 1 && (words[0] == "lemma" || words[0] == "equiv"); }

/// Rewriting by proved lemmas, loading the standard library, and what a section keeps to itself: EasyCrypt lets no
/// theorem's statement name that. The audit limits what `require` may load.
bool serves_proofs(const std::string& sentence, const Words& words) {
  static const Words opened = {"import", "Biased", "RealOrder", "Potentials", "Luck"};
  static const Words starts = {"hint simplify ", "require ",     "section.",     "end section.", "local op ",
                               "local module ",  "local lemma ", "local equiv ", "local clone "};
  return std::ranges::any_of(starts, [&](const std::string& start) { return sentence.starts_with(start); }) ||
         (sentence.starts_with("import ") &&
          std::ranges::all_of(words, [](const std::string& word) { return contains(opened, word); }));
}

/// Unlike other local things, an abbreviation can stand in a theorem's statement, and so change its meaning.
bool is_idle_abbreviation(const std::string& sentence, const Words& statements) {
  if (!sentence.starts_with("local abbrev [-printing] value_")) return false;
  const std::string name = driver::words_of(sentence).at(3);
  return std::ranges::none_of(statements, [&](const std::string& each) {
    return !each.starts_with("local abbrev ") && contains(driver::words_of(each), name);
  });
}

/// The commands that define something, and the statements of the lemmas named in `claims`.
Words statements_of(const std::string& text, const Words& claims) {
  Words statements;
  bool in_proof = false;
  bool in_theory = false;
  for (const std::string& sentence : driver::sentences_of(text)) {
    const Words words = driver::words_of(sentence);
    in_proof = in_proof || sentence == "proof.";
    if (!in_proof && !serves_proofs(sentence, words) && (!is_theorem(words) || contains(claims, words[1]))) {
      // A theory counts as one, so that nothing can be slipped into it.
      (in_theory ? statements.back() : statements.emplace_back()) += sentence;
      in_theory = in_theory ? !sentence.starts_with("end ")
                            : sentence.starts_with("abstract theory ") || sentence.starts_with("theory ");
    }
    // A definition inside a proof is an error in EasyCrypt, so nothing can hide there.
    in_proof = in_proof && !contains(words, "qed");
  }
  return filtered(statements, [&](const std::string& each) { return !is_idle_abbreviation(each, statements); });
}

}  // namespace

std::optional<std::string> find_other_statement(const std::string& text, const emitter::Document& expected) {
  constexpr std::size_t quoted = 70;
  // Which of our own definitions a file holds, and where, depends on its proofs. What they say does not.
  const Words library = statements_of(expected.library, {});
  const auto is_the_users = [&](const std::string& statement) { return !contains(library, statement); };
  const Words found = filtered(statements_of(text, expected.claims), is_the_users);
  const Words wanted = filtered(statements_of(expected.text(), expected.claims), is_the_users);
  const auto [have, want] = std::ranges::mismatch(found, wanted);
  if (want != wanted.end()) return fmt::format("it does not state `{}` as the spec does", want->substr(0, quoted));
  if (have != found.end()) return fmt::format("it adds `{}`", have->substr(0, quoted));
  return std::nullopt;
}

}  // namespace couplet::artifact
