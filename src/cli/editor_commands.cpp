// The commands that serve an editor.
#include "couplet/lsp/serve.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/source.hpp"
#include "couplet/syntax/format.hpp"

#include "commands.hpp"

namespace couplet::cli {

int fmt_command(const Arguments& arguments, Output& output) {
  output.field("files") = Json::array();
  int status = 0;
  for (const std::string& path : arguments.files) {
    std::optional<Source> source;
    try {
      const std::string text = syntax::formatted(source.emplace(load_source(path)));
      if (text == source->bytes()) continue;
      if (!arguments.check_only) rewrite_file(fs::canonical(path), text);
      output.field("files").push_back(path);
      output.line((arguments.check_only ? "would reformat " : "reformatted ") + path);
      status = std::max(status, arguments.check_only ? 1 : 0);
    } catch (const InputError& error) {
      Diagnostic diagnostic = error.diagnostic();
      diagnostic.file = path;
      output.diagnostic(diagnostic, source ? &*source : nullptr);
      status = 2;
    }
  }
  return status;
}

int lsp_command(const Arguments& arguments, Output& /*output*/) {
  return lsp::serve(arguments.options, arguments.editor);
}

}  // namespace couplet::cli
