// What the name under the cursor means.
#include <fmt/core.h>

#include "couplet/support/source.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "features.hpp"

namespace couplet::lsp {
namespace {

struct Meaning {
  Span definition;
  /// In the syntax of a spec.
  std::string description = {};
  const Theorem* theorem = nullptr;
};

/// Where a claim or a coupling names its programs.
std::vector<std::size_t> program_places(const Declaration& declaration) {
  const std::vector<Word>& words = declaration.words;
  std::size_t colon = 2;
  for (int depth = 0; colon < words.size() && (depth > 0 || words[colon].text == "("); ++colon)
    depth += (words[colon].text == "(" ? 1 : 0) - (words[colon].text == ")" ? 1 : 0);
  if (declaration.keyword() == "coupling") return {colon + 1, colon + 3};
  return std::vector<std::size_t>(declaration.keyword() == "claim" ? 1 : 0, colon + 1);
}

class Resolver {
 public:
  Resolver(const Document& document, const Json& position) : document_(document), analysis_(document.analysis()) {
    const std::size_t offset = analysis_.lines().offset(position);
    around_ = analysis_.declaration_before(offset);
    if (around_ == nullptr) return;
    const std::vector<Word>& words = around_->words;
    const auto after = std::ranges::partition_point(
        words, [&](const Word& each) { return analysis_.extent(each.span).first <= offset; });
    at_ = static_cast<std::size_t>(after - words.begin()) - 1;
    // The cursor may stand just past a name, as in `x|{1}`.
    if (!words[at_].is_name && at_ > 0 && words[at_ - 1].is_name &&
        analysis_.extent(words[at_ - 1].span).second == offset)
      --at_;
    if (analysis_.extent(words[at_].span).second < offset) around_ = nullptr;
  }

  [[nodiscard]] const Word& word() const { return around_->words[at_]; }

  [[nodiscard]] std::optional<Meaning> meaning() const {
    if (around_ == nullptr) return std::nullopt;
    if (around_->keyword() == "import") return imported_file();
    if (contains(around_->names, at_) || (at_ == 0 && around_->is_theorem()))
      return declared(*around_, at_ == 0 ? around_->title() : word());
    if (auto step = known_here()) return step;
    if (!word().is_name) return std::nullopt;
    if (const auto bound = analysis_.report.bound.find(word().span); bound != analysis_.report.bound.end())
      return Meaning{bound->second.binder, word().text + " : " + to_string(bound->second.type)};
    if (auto marks = fresh_marks()) return marks;
    const bool is_applied = text_at(at_ + 1) == "(" && text_at(at_ - 1) != "in";
    for (const auto way : is_applied || names_program() || names_theorem()
                              ? std::array{&Resolver::global, &Resolver::variable}
                              : std::array{&Resolver::variable, &Resolver::global}) {
      if (auto found = (this->*way)()) return found;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::string text_at(std::size_t index) const {
    return index < around_->words.size() ? around_->words[index].text : "";
  }

  [[nodiscard]] bool names_program() const {
    return contains(program_places(*around_), at_) ||
           (around_->keyword() == "coupling" && text_at(at_ - 1) == "via");
  }

  /// In `via near, law`, and in `by summed name`.
  [[nodiscard]] bool names_theorem() const {
    if (around_->keyword() == "corollary") return text_at(at_ - 1) == "summed";
    return around_->keyword() == "claim" &&
           (text_at(at_ - 1) == "via" || (text_at(at_ - 1) == "," && text_at(at_ - 3) == "via"));
  }

  /// On the word that starts a step.
  [[nodiscard]] std::optional<Meaning> known_here() const {
    const lang::Spec* spec = analysis_.report.spec.get();
    if (spec == nullptr || !around_->is_theorem() || (word().text != "have" && word().text != "take"))
      return std::nullopt;
    const std::optional<lang::Terms> known = known_at_step(*spec, word().span);
    if (!known) return std::nullopt;
    std::string text =
        known->empty() ? "// Only the assumptions are known here." : "// Known here, besides the assumptions:";
    for (const lang::Term& each : *known) text += "\n" + to_string(without_existence(each));
    return Meaning{{}, around_->keyword() == "claim" ? replaced(text, "{1}", "") : text};
  }

  [[nodiscard]] std::optional<Meaning> imported_file() const {
    const std::string quoted = text_at(1);
    const auto& routes = analysis_.report.imported.routes;
    const auto route = routes.find(quoted.size() < 2 ? "" : quoted.substr(1, quoted.size() - 2));
    if (route == routes.end() || route->second == 0) return std::nullopt;
    return Meaning{{1, 1, 1, 1, route->second}};
  }

  /// The array that `defer a as fresh` adds. The two sides may give theirs one name.
  [[nodiscard]] std::optional<Meaning> fresh_marks() const {
    for (std::size_t start = 0; around_->is_theorem() && start < around_->words.size(); ++start) {
      const bool has_side = text_at(start + 2) == "{";
      const std::size_t name = start + (has_side ? 6 : 3);
      if (text_at(start) != "defer" || text_at(name - 1) != "as" || text_at(name) != word().text) continue;
      if (name == at_ || !has_side || text_at(at_ + 2) == text_at(start + 3) ||
          (text_at(at_ + 1) != "{" && text_at(at_ - 1) != "as"))
        return Meaning{around_->words[name].span,
                       fmt::format("{} : bool array // the cells of {} that are yet to be drawn", word().text,
                                   text_at(start + 1))};
    }
    return std::nullopt;
  }

  /// A variable or a label, where it first stands in its program.
  [[nodiscard]] std::optional<Meaning> variable() const {
    std::vector<const Declaration*> programs = programs_in(analysis_, *around_);
    if (text_at(at_ + 1) == "{" && text_at(at_ + 2) == "2") std::ranges::reverse(programs);
    const std::string& name = word().text;
    for (const Declaration* program : programs) {
      const std::string type = type_of_variable(document_, *program, name);
      const auto first = std::ranges::find(program->words.begin() + 2, program->words.end(),
                                           name == "res" && program != around_ ? "return" : name, &Word::text);
      if (first != program->words.end() && (!type.empty() || !global()))
        return Meaning{first->span, type.empty() ? "" : name + " : " + type};
    }
    return std::nullopt;
  }

  /// Types, values, programs and theorems may share a name, so the words around it choose.
  [[nodiscard]] std::optional<Meaning> global() const {
    const std::string before = text_at(at_ - 1);
    std::string likely = text_at(at_ + 1) == "(" ? "fun" : "const";
    if (before == ":" || before == "*") likely = "type";
    if (before == "~~") likely = "dist";
    if (names_theorem()) likely = before == "via" || before == "summed" ? "coupling" : "claim";
    if (names_program()) likely = "program";
    std::optional<Meaning> found;
    for (const Declaration& each : analysis_.declarations) {
      for (const std::size_t name : each.names) {
        if (each.words[name].text == word().text && (!found || each.keyword() == likely))
          found = declared(each, each.words[name]);
      }
    }
    return found;
  }

  [[nodiscard]] Meaning declared(const Declaration& declaration, const Word& name) const {
    constexpr std::size_t most_lines = 12;
    const std::vector<Word>& words = declaration.words;
    const bool is_program = declaration.keyword() == "program";
    const bool has_body = is_program || declaration.keyword() == "coupling" || declaration.keyword() == "claim";
    const auto past =
        std::ranges::find_if(words, [&](const Word& each) { return has_body && each.span.line > name.span.line; });
    const auto [start, end] = analysis_.extent(spanning(words[0].span, past[-1].span));
    std::vector<std::string> lines = lines_of(analysis_.lines(name.span.file).text().substr(start, end - start));
    if (lines.size() > most_lines) lines = joined(slice(lines, 0, most_lines), {"  ..."});
    if (const std::string result = is_program ? type_of_variable(document_, declaration, "res") : "";
        !result.empty())
      lines.push_back("res : " + result);
    return {name.span, join(lines, "\n"), analysis_.theorem_of(declaration)};
  }

  const Document& document_;
  const Analysis& analysis_;
  const Declaration* around_ = nullptr;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<const Declaration*> programs_in(const Analysis& analysis, const Declaration& declaration) {
  if (declaration.keyword() == "program" && !declaration.names.empty()) return {&declaration};
  std::vector<const Declaration*> programs;
  for (const std::size_t place : program_places(declaration)) {
    for (const Declaration& each : analysis.declarations) {
      if (place < declaration.words.size() && each.keyword() == "program" && !each.names.empty() &&
          each.title().text == declaration.words[place].text)
        programs.push_back(&each);
    }
  }
  return programs;
}

std::string type_of_variable(const Document& document, const Declaration& program, const std::string& name) {
  if (document.last_spec() == nullptr) return {};
  for (const auto& each : document.last_spec()->programs) {
    if (each->name != program.title().text) continue;
    const auto variable = std::ranges::find(each->variables, name, &lang::Term::name);
    if (variable != each->variables.end()) return to_string(variable->type());
    if (name == "res") return to_string(each->result.type());
  }
  return {};
}

Json hover(const Document& document, const Json& params, const Wishes& wishes) {
  const auto as_code = [&](const std::string& text) {
    return wishes.markdown ? "```couplet\n" + text + "\n```" : text;
  };
  const Resolver resolver(document, params.at("position"));
  const std::optional<Meaning> meaning = resolver.meaning();
  if (!meaning || meaning->description.empty()) return nullptr;
  std::vector<std::string> parts = {as_code(meaning->description)};
  if (meaning->theorem != nullptr) {
    parts.push_back(verdict_on(document, *meaning->theorem));
    const Finding* finding = document.finding(*meaning->theorem);
    if (finding != nullptr && finding->verdict == check::Verdict::Refuted)
      parts.push_back(as_code(finding->diagnostics.at(0).at("message")));
    if (finding != nullptr && !finding->hints.empty())
      append(parts, {"Inferred hints:", as_code(join(finding->hints, "\n"))});
  }
  return {{"contents", {{"kind", wishes.markdown ? "markdown" : "plaintext"}, {"value", join(parts, "\n\n")}}},
          {"range", document.analysis().range(resolver.word().span)}};
}

Json definition(const Document& document, const Json& params, const Wishes& /*wishes*/) {
  const std::optional<Meaning> meaning = Resolver(document, params.at("position")).meaning();
  if (!meaning || meaning->definition.line == 0) return nullptr;
  // The standard library is in no file.
  if (const lang::Spec* spec = document.last_spec();
      spec != nullptr && static_cast<std::size_t>(meaning->definition.file) <= spec->imports.size() &&
      is_in_library(*spec, meaning->definition))
    return nullptr;
  const Span& span = meaning->definition;
  return {{"uri", span.file == 0 ? document.uri : uri_of_path(document.analysis().report.path_of(span))},
          {"range", document.analysis().range(span)}};
}

}  // namespace couplet::lsp
