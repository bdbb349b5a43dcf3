#include "couplet/syntax/outline.hpp"

#include "couplet/trusted/front/tokens.hpp"

namespace couplet::syntax {
namespace {

std::vector<std::size_t> names_declared(const Declaration& declaration) {
  const std::vector<Word>& words = declaration.words;
  const std::string& keyword = declaration.keyword();
  const bool is_listed = keyword == "type" || keyword == "const";
  const bool is_named = keyword == "assume" ? words.size() > 2 && words[2].text == ":"
                                            : is_listed || declaration.is_theorem() || keyword == "fun" ||
                                                  keyword == "dist" || keyword == "program";
  std::vector<std::size_t> names;
  for (std::size_t at = 1; is_named && at < words.size() && (at == 1 || is_listed); ++at) {
    if (words[at].text == ":" || words[at].text == "(") break;
    if (words[at].is_name) names.push_back(at);
  }
  return names;
}

}  // namespace

std::vector<Declaration> outline(const Source& source, int file) {
  Diagnostics ignored;
  std::vector<Declaration> declarations;
  for (Tokens& tokens : split_declarations(tokenize(source.text(), ignored))) {
    Declaration& declaration = declarations.emplace_back();
    for (Token& token : tokens) {
      token.span.file = file;
      declaration.words.push_back({token.text, token.span, is_name(token), token.type});
    }
    declaration.names = names_declared(declaration);
  }
  return declarations;
}

}  // namespace couplet::syntax
