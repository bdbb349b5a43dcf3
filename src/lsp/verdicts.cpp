// Verdicts and messages.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "features.hpp"

namespace couplet::lsp {
namespace {

const char* state_of(const Finding* finding) { return finding == nullptr ? "checking" : name_of(finding->verdict); }

/// The document's own `import` that leads to a file.
Span import_of(const Analysis& analysis, int file) {
  const check::Report& report = analysis.report;
  Span first;
  for (const Declaration& each : analysis.declarations) {
    if (each.span().file != 0 || each.keyword() != "import" || each.words.size() < 2) continue;
    const Word& quoted = each.words[1];
    const auto route = report.imported.routes.find(quoted.text.substr(1, quoted.text.size() - 2));
    // A file has a higher number than all that it reaches, and a lower one than what is first reached later.
    if (route != report.imported.routes.end() && route->second >= file) return quoted.span;
    if (first.line == 0) first = quoted.span;
  }
  return first;
}

/// The edit that puts hints before the `end` of a theorem.
Json insertion(const Analysis& analysis, const Declaration& theorem, const std::vector<std::string>& hints) {
  const Lines& lines = analysis.lines();
  const auto closer = std::find_if(theorem.words.rbegin(), theorem.words.rend(),
                                   [](const Word& each) { return each.text == "end"; });
  const std::size_t end = analysis.extent(closer->span).first;
  const std::size_t margin = lines.text().find_last_not_of(" \t", end - 1) + 1;
  const bool has_own_line = closer[1].span.line < closer->span.line && lines.position(margin)["character"] == 0;
  const std::string line_break = line_break_of(lines.text());
  return {{"range", lines.range(margin, has_own_line ? margin : end)},
          {"newText", (has_own_line ? "" : line_break) + "  " + join(hints, line_break + "  ") + line_break}};
}

class Collector {
 public:
  Collector(const Document& document, const Wishes& wishes)
      : by_uri({{document.uri, Json::array()}}),
        document_(document),
        analysis_(document.analysis()),
        wishes_(wishes) {}

  /// `home` is where it stands if it has no place in the document.
  void add(Diagnostic diagnostic, const Span& home = {}) {
    if (diagnostic.span.line == 0) diagnostic.span = home;
    const Span span = diagnostic.span;
    if (span.file == 0) return by_uri[document_.uri].push_back(converted(diagnostic));
    const std::string& path = analysis_.report.path_of(span);
    by_uri[uri_of_path(path)].push_back(converted(diagnostic));
    const bool is_ours = home.line > 0 && home.file == 0;
    if (!is_ours && diagnostic.severity != Severity::Error) return;
    const Json related = {{"location", {{"uri", uri_of_path(path)}, {"range", analysis_.range(span)}}},
                          {"message", diagnostic.message}};
    diagnostic.message = fmt::format("{}:{}:{}: {}", std::filesystem::path(path).filename().string(), span.line,
                                     span.column, diagnostic.message);
    diagnostic.span = is_ours ? home : import_of(analysis_, span.file);
    Json& copy = by_uri[document_.uri].emplace_back(converted(diagnostic));
    if (wishes_.related_information) copy["relatedInformation"] = Json::array({related});
  }

  void add(const Finding& finding, const Span& home = {}) {
    for (const Json& each : finding.diagnostics) {
      const std::string lead = each["code"] == "refuted" ? "counterexample: " : "";
      add({analysis_.span_of(each["anchor"]), each["code"], lead + each["message"].get<std::string>(),
           each["details"], each["severity"]},
          home);
    }
  }

  std::map<std::string, Json> by_uri;

 private:
  [[nodiscard]] Json converted(const Diagnostic& diagnostic) const {
    return {{"range", analysis_.range(diagnostic.span)},
            {"severity", 1 + static_cast<int>(diagnostic.severity)},
            {"code", diagnostic.code},
            {"source", "couplet"},
            {"message", join(joined({diagnostic.message}, diagnostic.details), "\n")}};
  }

  const Document& document_;
  const Analysis& analysis_;
  const Wishes& wishes_;
};

}  // namespace

std::string verdict_on(const Document& document, const Theorem& theorem) {
  const Finding* finding = document.finding(theorem);
  if (finding == nullptr) return "checking...";
  return fmt::format("{}, {}{}", state_of(finding), finding->checked,
                     document.awaits_easycrypt(theorem) ? "; EasyCrypt is running" : "");
}

std::map<std::string, Json> diagnostics_of(const Document& document, const Wishes& wishes) {
  Collector collector(document, wishes);
  for (const Diagnostic& each : document.analysis().report.diagnostics) collector.add(each);
  if (const Finding* whole = document.file_finding()) collector.add(*whole);
  for (const Theorem& theorem : document.analysis().theorems) {
    const Span& name = theorem.declaration->title().span;
    const Finding* finding = document.finding(theorem);
    if (!wishes.lenses && name.file == 0)
      collector.add(
          {name, std::string("verdict-") + state_of(finding), verdict_on(document, theorem), {}, Severity::Note});
    if (finding != nullptr) collector.add(*finding, name);
  }
  return std::move(collector.by_uri);
}

Json code_lenses(const Document& document, const Json& /*params*/, const Wishes& /*wishes*/) {
  Json lenses = Json::array();
  for (const Theorem& theorem : document.analysis().theorems) {
    const Span& name = theorem.declaration->title().span;
    if (name.file == 0)
      lenses.push_back({{"range", document.analysis().range(name)},
                        {"command", {{"title", verdict_on(document, theorem)}, {"command", ""}}}});
  }
  return lenses;
}

Json code_actions(const Document& document, const Json& params, const Wishes& wishes) {
  const Json only = params.value(Json::json_pointer("/context/only"), Json());
  const auto is_ours = [](const Json& kind) { return kind == "quickfix" || kind == ""; };
  if (!wishes.action_literals || (only.is_array() && std::none_of(only.begin(), only.end(), is_ours)))
    return Json::array();
  const Analysis& analysis = document.analysis();
  const Lines& lines = analysis.lines();
  const std::size_t from = lines.offset(params.at("range").at("start"));
  const std::size_t to = lines.offset(params.at("range").at("end"));
  Json actions = Json::array();
  for (const Theorem& theorem : analysis.theorems) {
    const Finding* finding = document.finding(theorem);
    const Span whole = theorem.declaration->span();
    if (whole.file != 0 || finding == nullptr) continue;
    if (const auto [start, end] = analysis.extent(whole); to < start || from > end) continue;
    const auto offer = [&](const std::string& title, const std::vector<std::string>& hints) {
      const Json edit = insertion(analysis, *theorem.declaration, hints);
      actions.push_back(
          {{"title", title}, {"kind", "quickfix"}, {"edit", {{"changes", {{document.uri, Json::array({edit})}}}}}});
    };
    if (!finding->hints.empty())
      offer(fmt::format("Insert the inferred hints of `{}`", theorem.name), finding->hints);
    for (const Json& each : finding->diagnostics) {
      for (const std::string line : each["details"]) {
        if (line.starts_with(check::pasted_hint))
          offer(fmt::format("Insert a `show` for the obligation that is open in `{}`", theorem.name),
                {std::string(trimmed(line))});
      }
    }
  }
  return actions;
}

}  // namespace couplet::lsp
