// The standard library of lemmas, which is built into the binary.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace couplet {

/// The text of each file, by the name after `import`.
const std::map<std::string, std::string_view>& library_files();
/// The certificate that was found for such a file, as `sums.cpl`; empty if there is none.
std::string_view library_certificate(const std::string& file_name);
/// The file that declares a lemma or a function of this name.
std::optional<std::string> library_file_with(const std::string& name);

}  // namespace couplet
