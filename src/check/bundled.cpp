// A bundle keeps a spec as it was written, but its imports under new names.
#include "couplet/check/check.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/json.hpp"
#include "couplet/support/limits.hpp"

namespace couplet::check {
namespace {

/// By its route from the folder of `file`, the name in the bundle of each import. Empty outside a bundle.
std::map<fs::path, std::string> stored_imports(const fs::path& file) try {
  const fs::path manifest = file.parent_path() / "manifest.json";
  if (std::error_code ignored; !fs::is_regular_file(manifest, ignored)) return {};
  const Json json = parse_json(read_file(manifest, limits::artifact_bytes));
  if (json.at("format") != "couplet-bundle") return {};
  for (const auto& spec : json.at("imports").items()) {
    const auto routes = spec.value().get<std::map<std::string, std::string>>();
    // The file may itself be one of the imports.
    const auto own = std::ranges::find_if(routes, [&](const auto& each) { return file.filename() == each.second; });
    if (own == routes.end() && file.filename() != spec.key() + ".cpl") continue;
    const std::string folder = own == routes.end() ? "" : (fs::path(own->first).parent_path() / "").string();
    std::map<fs::path, std::string> names;
    for (const auto& [route, name] : routes) {
      const bool is_reached = route.starts_with(folder) || fs::path(route).is_absolute();
      const bool is_stored =
          fs::path(name).filename() == name && name.starts_with(spec.key() + ".import") && name.ends_with(".cpl");
      if (is_reached && is_stored) names[route.starts_with(folder) ? route.substr(folder.size()) : route] = name;
    }
    return names;
  }
  return {};
} catch (const Json::exception&) {
  return {};
} catch (const InputError&) {
  return {};
}

}  // namespace

syntax::Files files_for(const std::string& path) {
  const syntax::Files beside = syntax::files_beside(path);
  const auto stored = [names = stored_imports(path),
                       folder = fs::path(path).parent_path()](const std::string& route) {
    // The file that a reader would open comes first, whatever a manifest says.
    std::error_code ignored;
    return names.contains(route) && !fs::exists(folder / route, ignored) ? names.at(route) : route;
  };
  return {[=](const std::string& route) { return beside.identify(stored(route)); },
          [=](const std::string& route) { return beside.load(stored(route)); }};
}

}  // namespace couplet::check
