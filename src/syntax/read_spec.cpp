#include <filesystem>

#include <fmt/core.h>

#include "couplet/support/library.hpp"
#include "couplet/support/source.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"

#include "mistakes.hpp"
#include "pasted.hpp"

namespace couplet::syntax {

namespace fs = std::filesystem;

namespace {

Source from_library(const std::string& name) {
  const auto found = library_files().find(name);
  if (found != library_files().end()) return {"library/" + name + ".cpl", std::string(found->second)};
  const auto names = mapped(library_files(), [](const auto& each) { return "`" + each.first + "`"; });
  throw file_error(name, "io", "the standard library has only " + join(names, ", "));
}

}  // namespace

Files files_beside(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  const auto identify = [folder](const std::string& route) {
    if (route.starts_with(library_folder)) return route;
    std::error_code failure;
    const fs::path real = fs::canonical(folder / route, failure);
    return failure ? (folder / route).lexically_normal().string() : real.string();
  };
  const auto load = [folder](const std::string& route) {
    if (route.starts_with(library_folder)) return from_library(fs::path(route).stem().string());
    // Past a link, `..` does not undo the folder before it.
    const fs::path plain = (folder / route).lexically_normal();
    std::error_code ignored;
    if (fs::is_other(folder / route, ignored))
      throw file_error(route, "io", "this is a device or a pipe, not a file");
    return load_source((fs::equivalent(plain, folder / route, ignored) ? plain : folder / route).string());
  };
  return {identify, load};
}

Reading read_spec(const Source& source, const Files& files) {
  Reading reading = read_guided(source, files, our_guide());
  Diagnostics& diagnostics = reading.diagnostics;
  std::ranges::stable_sort(diagnostics, {}, &Diagnostic::span);
  if (diagnostics.size() > limits::errors && !reading.spec)
    std::erase_if(diagnostics, [](const Diagnostic& each) { return each.severity == Severity::Warning; });
  if (diagnostics.size() > limits::errors && !reading.spec) {
    diagnostics.resize(limits::errors);
    diagnostics.push_back({diagnostics.back().span,
                           "limit",
                           fmt::format("only the first {} errors are shown", limits::errors),
                           {},
                           Severity::Note});
  }
  for (Diagnostic& diagnostic : diagnostics) {
    const auto number = static_cast<std::size_t>(diagnostic.span.file);
    const Source& file = number == 0 ? source : reading.imported.sources.at(number - 1);
    diagnostic.file = file.path();
    explain_notation(diagnostic, file);
  }
  return reading;
}

}  // namespace couplet::syntax
