#include "couplet/support/theories.hpp"

#include <sstream>

#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet {
namespace {

class Shelf {
 public:
  Shelf() {
    for (const auto& entry : embedded_templates()) {
      const std::string& path = entry.first;
      if (path.starts_with(folder)) load(path.substr(folder.size(), path.rfind('.') - folder.size()));
    }
  }

  Theories in_order;

 private:
  static constexpr std::string_view folder = "theories/Couplet";

  const Theory* load(const std::string& name) {
    const auto [entry, is_new] = by_name_.try_emplace(name);
    Theory& theory = entry->second;
    if (!is_new) return &theory;
    theory = {name, std::string(embedded_templates().at(std::string(folder) + name + ".ec"))};
    for (const std::string& line : lines_of(theory.text)) {
      if (line.starts_with("require ")) read_requirement(line, theory);
      if (!line.starts_with("require ") && !(line.empty() && theory.body.ends_with("*)\n")))
        theory.body += line + "\n";
    }
    return in_order.emplace_back(&theory);
  }

  void read_requirement(const std::string& line, Theory& theory) {
    constexpr std::string_view ours = "Couplet";
    std::istringstream words(line.substr(0, line.size() - 1));
    for (std::string word; words >> word;) {
      if (word.starts_with(ours)) {
        theory.uses.push_back(load(word.substr(ours.size())));
      } else if (word != "require" && word != "import") {
        theory.standard.push_back(word);
      }
    }
  }

  std::map<std::string, Theory> by_name_;
};

}  // namespace

const Theories& all_theories() {
  static const Shelf shelf;
  return shelf.in_order;
}

Theories with_what_they_use(const Theories& theories) {
  Theories reached = theories;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const Theory* used : reached[i]->uses) add_unique(reached, used);
  }
  return filtered(all_theories(), [&](const Theory* each) { return contains(reached, each); });
}

}  // namespace couplet
