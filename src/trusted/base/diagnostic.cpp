#include "couplet/trusted/base/diagnostic.hpp"

#include <algorithm>

namespace couplet {

InputError file_error(std::string path, std::string code, std::string message) {
  return InputError(
      Diagnostic{.span = {}, .code = std::move(code), .message = std::move(message), .file = std::move(path)});
}

bool has_errors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& each) { return each.severity == Severity::Error; });
}

void add_once(Diagnostics& diagnostics, Diagnostic diagnostic) {
  const bool repeated = std::ranges::any_of(diagnostics, [&](const Diagnostic& each) {
    return each.span == diagnostic.span && each.message == diagnostic.message && each.file == diagnostic.file;
  });
  if (!repeated) diagnostics.push_back(std::move(diagnostic));
}

}  // namespace couplet
