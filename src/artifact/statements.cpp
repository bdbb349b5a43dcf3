// Whether a proof that another release wrote states what the spec claims.
#include <fmt/core.h>

#include "couplet/driver/audit.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

using Words = std::vector<std::string>;

bool is_theorem(const Words& words) { return words.size() > 1 && (words[0] == "lemma" || words[0] == "equiv"); }

/// The commands that define something, and the statements of the lemmas named in `claims`.
Words statements_of(const std::string& text, const Words& claims) {
  Words statements;
  bool in_proof = false;
  for (const std::string& sentence : driver::sentences_of(text)) {
    const Words words = driver::words_of(sentence);
    in_proof = in_proof || sentence == "proof.";
    if (!in_proof && (!is_theorem(words) || contains(claims, words[1]))) statements.push_back(sentence);
    // A definition inside a proof is an error in EasyCrypt, so nothing can hide there.
    in_proof = in_proof && !contains(words, "qed");
  }
  return statements;
}

}  // namespace

std::optional<std::string> find_other_statement(const std::string& text, const emitter::Document& expected) {
  constexpr std::size_t quoted = 70;
  const Words found = statements_of(text, expected.claims);
  const Words wanted = statements_of(expected.text(), expected.claims);
  const auto [have, want] = std::ranges::mismatch(found, wanted);
  if (want != wanted.end()) return fmt::format("it does not state `{}` as the spec does", want->substr(0, quoted));
  if (have != found.end()) return fmt::format("it adds `{}`", have->substr(0, quoted));
  return std::nullopt;
}

}  // namespace couplet::artifact
