// The words are read off the templates, so a new script reserves its own. The rest of EasyCrypt's library needs no
// list: there a file's own definition wins, except in a pattern, where we qualify it.
#include "reserved.hpp"

#include <cctype>

#include "couplet/emitter/emit.hpp"
#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::emitter {
namespace {

using Words = std::set<std::string>;

struct Use {
  std::string word;
  std::string_view before;
  std::string_view after;
};

/// The words of a template, outside its comments and tags. A word after a dot is hidden by nothing.
std::vector<Use> uses_in(std::string_view text) {
  std::vector<Use> uses;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest, is_word_byte) - rest.begin());
    if (rest.starts_with("(* ") || rest.starts_with("<%")) {
      at = text.find(rest[0] == '(' ? "*)" : "%>", at) + 2;
      continue;
    }
    if (length > 0 && !text.substr(0, at).ends_with('.'))
      uses.push_back({std::string(rest.substr(0, length)), text.substr(0, at), rest.substr(length)});
    at += std::max<std::size_t>(length, 1);
  }
  return uses;
}

/// Templates give such names only to their own bound variables and hypotheses.
bool is_short(const std::string& word) {
  return std::ranges::count_if(word, [](char letter) { return std::isdigit(letter) == 0; }) <= 2;
}

bool is_declared(const Use& use) {
  constexpr std::array<std::string_view, 5> declarers = {"op ", "op [smt_opaque] ", "lemma ", "theory ", "module "};
  return std::ranges::any_of(declarers, [&](std::string_view each) { return use.before.ends_with(each); });
}

struct Vocabulary {
  Words of_scripts;
  Words of_library;
  /// The lists that released revisions froze, by the names of their files.
  std::map<std::string, Words> frozen;

  Vocabulary() {
    for (const auto& [path, text] : embedded_templates()) {
      if (path.starts_with("easycrypt/")) add(path, uses_in(text));
    }
  }

  void add(const std::string& path, const std::vector<Use>& uses) {
    Words bound;
    for (const Use& use : uses) {
      if ((use.before.ends_with('(') && use.after.starts_with(" : ")) || use.before.ends_with(":: "))
        bound.insert(use.word);
    }
    for (const Use& use : uses) {
      if (path.starts_with("easycrypt/words/")) {
        const std::string file = path.substr(path.rfind('/') + 1);
        (file.starts_with("revision-") ? frozen[file] : of_scripts).insert(use.word);
      } else if (!is_short(use.word) && !bound.contains(use.word)) {
        (path.starts_with("easycrypt/library/") && !is_declared(use) ? of_library : of_scripts).insert(use.word);
      }
    }
  }
};

}  // namespace

bool is_reserved(const std::string& name, Reach reach, int in_revision) {
  static const Vocabulary vocabulary;
  const auto numbered = [&](std::string_view stem) {
    return name.size() > stem.size() && name.starts_with(stem) && std::isdigit(name[stem.size()]) != 0;
  };
  if (numbered("product") || numbered("Joint") || name == "Joint" || name.starts_with("proper_")) return true;
  const auto froze = [&](const std::string& file) { return vocabulary.frozen.at(file).contains(name); };
  if (in_revision <= 3) return froze("revision-3.txt");
  if (numbered("fact_")) return true;
  if (const std::string list = "revision-" + std::to_string(in_revision); in_revision < revision)
    return froze(list + ".txt") || (reach == Reach::Global && froze(list + "-global.txt"));
  return vocabulary.of_scripts.contains(name) || (reach == Reach::Global && vocabulary.of_library.contains(name));
}

bool hides_theory(std::string stem) {
  if (!stem.empty()) stem[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(stem[0])));
  return contains(mapped(uses_in(embedded_templates().at("easycrypt/words/theories.txt")), std::mem_fn(&Use::word)),
                  stem);
}

bool is_reserved(const std::string& name) { return is_reserved(name, Reach::Global, revision); }

}  // namespace couplet::emitter
