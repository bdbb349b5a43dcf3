// Each revision has its list, since it shapes the statements of stored proofs. A test holds today's to the
// templates. Our own theories need none, since they are used by qualified names. Nor does the rest of EasyCrypt's
// library: there a file's own definition wins, except in a pattern, where we qualify it.
#include "reserved.hpp"

#include <cctype>
#include <sstream>

#include "couplet/emitter/emit.hpp"
#include "couplet/support/templates.hpp"

namespace couplet::emitter {
namespace {

using Words = std::set<std::string>;

/// The words after the comment that starts a file; none if there is no such file.
const Words& listed_in(const std::string& file) {
  static const std::map<std::string, Words> lists = [] {
    constexpr std::string_view folder = "easycrypt/words/";
    std::map<std::string, Words> all = {{"", {}}};
    for (const auto& [path, text] : embedded_templates()) {
      if (!path.starts_with(folder)) continue;
      std::istringstream words(std::string(text.substr(text.find("*)") + 2)));
      for (std::string word; words >> word;) all[path.substr(folder.size())].insert(word);
    }
    return all;
  }();
  return lists.at(lists.contains(file) ? file : "");
}

}  // namespace

bool is_reserved(const std::string& name, Reach reach, int in_revision) {
  const auto numbered = [&](std::string_view stem) {
    return name.size() > stem.size() && name.starts_with(stem) && std::isdigit(name[stem.size()]) != 0;
  };
  if (numbered("product") || numbered("Joint") || name == "Joint" || name.starts_with("proper_")) return true;
  if (in_revision > 3 && numbered("fact_")) return true;
  const std::string list = "revision-" + std::to_string(std::clamp(in_revision, 3, revision));
  return listed_in(list + ".txt").contains(name) ||
         (reach == Reach::Global && listed_in(list + "-global.txt").contains(name));
}

bool hides_theory(std::string stem) {
  if (!stem.empty()) stem[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(stem[0])));
  return listed_in("theories.txt").contains(stem);
}

bool is_reserved(const std::string& name) { return is_reserved(name, Reach::Global, revision); }

}  // namespace couplet::emitter
