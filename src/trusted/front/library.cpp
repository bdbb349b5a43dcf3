// The standard library is read like any import. But only what a spec uses is kept, and the spec's own names win.
#include "couplet/trusted/front/declarations.hpp"

namespace couplet::syntax {
namespace {

using Names = std::set<std::string>;

void add_names(const Node& node, Names& names) {
  if (node.is("name")) names.insert(node.text);
  for (const Node& child : node.children) add_names(child, names);
}

void rename(Node& node, const std::string& from, const std::string& to) {
  // A node has the text of its first token.
  if (node.text == from) node.text = to;
  for (Node& child : node.children) rename(child, from, to);
}

}  // namespace

void fit_library(std::vector<std::vector<Node>>& files, const std::vector<lang::Import>& imports) {
  const auto is_library = [&](std::size_t file) { return file < imports.size() && imports[file].is_library; };
  if (std::ranges::none_of(imports, &lang::Import::is_library)) return;
  Names taken;
  Names own;
  Names wanted;
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (const Node& declaration : files[file]) {
      add_names(declaration, taken);
      if (is_library(file)) continue;
      add_names(declaration, wanted);
      for (const Node* name : declared_names(declaration)) own.insert(name->text);
    }
  }
  std::erase_if(wanted, [&](const std::string& name) { return own.contains(name); });
  Names clashing;
  // A file comes after those that it imports, and a declaration after those that it names.
  for (std::size_t file = imports.size(); file-- > 0;) {
    std::vector<Node> kept;
    for (auto each = files[file].rbegin(); is_library(file) && each != files[file].rend(); ++each) {
      const auto names = declared_names(*each);
      if (!names.empty() && !wanted.contains(names[0]->text)) continue;
      if (!names.empty() && own.contains(names[0]->text)) clashing.insert(names[0]->text);
      add_names(kept.emplace(kept.begin(), *each)[0], wanted);
    }
    if (is_library(file)) files[file] = std::move(kept);
  }
  for (const std::string& name : clashing) {
    std::string other = "library_" + name;
    while (!taken.insert(other).second) other += "_";
    for (std::size_t file = 0; file < imports.size(); ++file) {
      for (Node& declaration : files[file]) {
        if (is_library(file)) rename(declaration, name, other);
      }
    }
  }
}

}  // namespace couplet::syntax
