#include "wishes.hpp"

namespace couplet::lsp {

Wishes wishes_in(const Json& params) {
  const auto at = [&](const std::string& pointer) {
    const Json::json_pointer place(pointer);
    return params.contains(place) ? params[place] : Json();
  };
  const auto of_text = [&](const std::string& pointer) { return at("/capabilities/textDocument/" + pointer); };
  const auto kinds = [&](const std::string& pointer) {
    constexpr int most = 100;
    std::set<int> numbers;
    for (const Json& each : of_text(pointer + "/valueSet")) {
      if (each.is_number_integer() && each >= 0 && each <= most) numbers.insert(read_whole<int>(each));
    }
    return numbers;
  };
  const Json formats = of_text("hover/contentFormat");
  return {.lenses = at("/initializationOptions/verdicts") == "lenses",
          .lens_refresh = at("/capabilities/workspace/codeLens/refreshSupport") == true,
          .progress = at("/capabilities/window/workDoneProgress") == true,
          // The first is the one that it prefers.
          .markdown = formats.is_array() && !formats.empty() && formats[0] == "markdown",
          .nested_symbols = of_text("documentSymbol/hierarchicalDocumentSymbolSupport") == true,
          .related_information = of_text("publishDiagnostics/relatedInformation") == true,
          .diagnostic_versions = of_text("publishDiagnostics/versionSupport") == true,
          .action_literals = of_text("codeAction/codeActionLiteralSupport").is_object(),
          .symbol_kinds = kinds("documentSymbol/symbolKind"),
          .item_kinds = kinds("completion/completionItemKind")};
}

}  // namespace couplet::lsp
