#include <filesystem>

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/front/declarations.hpp"

namespace couplet::syntax {
namespace {

namespace fs = std::filesystem;

void move_to_file(Node& node, int file) {
  node.span.file = file;
  for (Node& child : node.children) move_to_file(child, file);
}

class Importer {
 public:
  Importer(const Files& files, const Guide& guide, Reading& reading)
      : files_(files), guide_(guide), reading_(reading) {}

  /// Returns the file's number.
  int parse(const Source& source, const fs::path& route) {
    ParsedFile file = parse_file(source, guide_);
    const std::string identity = files_.identify(route.string());
    open_.emplace_back(identity, route.filename().string());
    lang::Import import = {route.filename().string(), {}, route.parent_path() == library_folder};
    for (const Node& declaration : file.declarations) {
      try {
        if (declaration.is("importDecl")) follow(declaration.children.back(), route.parent_path(), import.reaches);
      } catch (const InputError& error) {
        file.diagnostics.push_back(error.diagnostic());
        lacks_a_file = true;
      }
    }
    open_.pop_back();
    int number = 0;
    if (!open_.empty()) {
      reading_.imported.sources.push_back(source);
      reading_.spec->imports.push_back(std::move(import));
      numbers_[identity] = number = static_cast<int>(reading_.imported.sources.size());
    }
    for (Node& declaration : file.declarations) move_to_file(declaration, number);
    for (Diagnostic& each : file.diagnostics) each.span.file = number;
    append(reading_.diagnostics, file.diagnostics);
    parsed.push_back(std::move(file.declarations));
    return number;
  }

  std::vector<std::vector<Node>> parsed;
  bool lacks_a_file = false;

 private:
  void follow(const Node& quoted, const fs::path& folder, std::set<int>& reaches) {
    const bool is_library = quoted.is("name");
    const std::string written = is_library ? quoted.text : quoted.text.substr(1, quoted.text.size() - 2);
    const std::string route =
        is_library ? fmt::format("{}/{}.cpl", library_folder, written) : (folder / written).string();
    int& number = reading_.imported.routes[route];
    const std::string identity = files_.identify(route);
    if (const auto again = std::ranges::find(open_, identity, &Open::first); again != open_.end()) {
      const auto names = mapped(std::vector(again, open_.end()), [](const Open& each) { return each.second; });
      throw InputError(quoted.span, "import",
                       "this import makes a cycle: " + join(joined(names, {again->second}), " imports "),
                       {"move what both files need into a third"});
    }
    if (!numbers_.contains(identity) && numbers_.size() + open_.size() > limits::imports)
      throw InputError(quoted.span, "limit", fmt::format("a spec imports at most {} files", limits::imports));
    number = numbers_.contains(identity) ? numbers_.at(identity) : parse(load(route, written, quoted.span), route);
    const std::set<int>& further = reading_.spec->imports.at(static_cast<std::size_t>(number) - 1).reaches;
    reaches.insert(further.begin(), further.end());
    reaches.insert(number);
  }

  [[nodiscard]] Source load(const std::string& route, const std::string& written, const Span& span) const {
    try {
      return files_.load(route);
    } catch (const InputError& error) {
      throw InputError(span, "import", fmt::format("`{}` cannot be imported: {}", written, error.what()),
                       {route.starts_with(library_folder) ? "a file of your own is named in quotes"
                                                          : "the path starts from the folder of this file"});
    }
  }

  /// The identity and the name of a file that is being read.
  using Open = std::pair<std::string, std::string>;

  const Files& files_;
  const Guide& guide_;
  Reading& reading_;
  std::vector<Open> open_;
  std::map<std::string, int> numbers_;
};

}  // namespace

std::optional<std::vector<std::vector<Node>>> parse_with_imports(const Source& source, const Files& files,
                                                                 const Guide& guide, Reading& reading) {
  Importer importer(files, guide, reading);
  importer.parse(source, fs::path(source.path()).filename());
  // Without one of its files, a spec would only be full of unknown names.
  if (importer.lacks_a_file) return std::nullopt;
  fit_library(importer.parsed, reading.spec->imports);
  return std::move(importer.parsed);
}

}  // namespace couplet::syntax
