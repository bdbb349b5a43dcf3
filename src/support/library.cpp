#include "couplet/support/library.hpp"

#include "couplet/support/templates.hpp"

namespace couplet {

const std::map<std::string, std::string_view>& library_files() {
  static const std::map<std::string, std::string_view> files = [] {
    constexpr std::string_view folder = "library/";
    std::map<std::string, std::string_view> found;
    for (const auto& [path, text] : embedded_templates()) {
      if (path.starts_with(folder) && path.ends_with(".cpl"))
        found[path.substr(folder.size(), path.rfind('.') - folder.size())] = text;
    }
    return found;
  }();
  return files;
}

std::string_view library_certificate(const std::string& file_name) {
  const auto found =
      embedded_templates().find("library/" + file_name.substr(0, file_name.rfind('.')) + ".cert.json");
  return found == embedded_templates().end() ? std::string_view() : found->second;
}

std::optional<std::string> library_file_with(const std::string& name) {
  for (const auto& [file, text] : library_files()) {
    for (const std::string& start : {"\nlemma " + name + "(", "\nlemma " + name + " ", "\nfun " + name + "("}) {
      if (text.find(start) != std::string_view::npos) return file;
    }
  }
  return std::nullopt;
}

}  // namespace couplet
