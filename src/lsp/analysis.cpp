#include "analysis.hpp"

#include "couplet/support/files.hpp"
#include "couplet/support/source.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"

namespace couplet::lsp {
namespace {

syntax::Files files_with(const std::string& path, const Texts& texts) {
  syntax::Files files = check::files_for(path);
  files.load = [&texts, identify = files.identify, from_disk = files.load](const std::string& route) {
    const auto text = texts.find(identify(route));
    return text == texts.end() ? from_disk(route) : Source(text->first, text->second);
  };
  return files;
}

std::optional<std::string> bytes_at(const syntax::Files& files, const std::string& route) {
  try {
    return files.load(route).bytes();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

check::Report read_document(const std::string& path, const std::string& text, const syntax::Files& files) {
  try {
    if (text.size() > limits::file_bytes) throw too_large(path, limits::file_bytes);
    return check::load(Source(path, text), files);
  } catch (const InputError& error) {
    return {.path = path, .source = Source(path, ""), .diagnostics = {error.diagnostic()}};
  } catch (const std::exception& error) {
    return {.path = path,
            .source = Source(path, ""),
            .diagnostics = {{{}, "internal", std::string("internal error: ") + error.what()}}};
  }
}

std::pair<int, int> start_of(const Span& span) { return {span.line, span.column}; }

}  // namespace

std::string identity_of(const std::string& path) { return syntax::files_beside("").identify(path); }

Analysis::Analysis(const std::string& path, const std::string& text, const Texts& texts)
    : report(read_document(path, text, files_with(path, texts))) {
  const std::vector<Source>& imports = report.imported.sources;
  add_file(*report.source, 0);
  const std::vector<Declaration> own = std::exchange(declarations, {});
  for (std::size_t i = 0; i < imports.size(); ++i) add_file(imports[i], static_cast<int>(i) + 1);
  append(declarations, own);
  for (const auto& [route, number] : report.imported.routes) {
    read_[route] = number == 0 ? bytes_at(files_with(path, texts), route)
                               : imports.at(static_cast<std::size_t>(number) - 1).bytes();
  }
  if (report.spec) find_theorems();
}

void Analysis::add_file(const Source& source, int number) {
  Original original = original_of(source);
  files_.push_back({&source, Lines(std::move(original.text)), std::move(original.offsets)});
  append(declarations, syntax::outline(source, number));
}

std::pair<std::size_t, std::size_t> Analysis::extent(const Span& span) const {
  const File& file = files_.at(static_cast<std::size_t>(span.file));
  const std::size_t start = file.offsets.at(offset_in(*file.source, span.line, span.column));
  return {start, std::max(start, file.offsets.at(offset_in(*file.source, span.end_line, span.end_column)))};
}

Json Analysis::range(const Span& span) const {
  const auto [start, end] = extent(span);
  return lines(span.file).range(start, end);
}

const Declaration* Analysis::declaration_before(std::size_t offset) const {
  const auto after = std::ranges::partition_point(declarations, [&](const Declaration& each) {
    return each.span().file != 0 || extent(each.words[0].span).first <= offset;
  });
  return after == declarations.begin() || after[-1].span().file != 0 ? nullptr : &after[-1];
}

const Theorem* Analysis::theorem_of(const Declaration& declaration) const {
  const auto found = std::ranges::find(theorems, &declaration, &Theorem::declaration);
  return found == theorems.end() ? nullptr : &*found;
}

Json Analysis::anchor_of(const Span& span) const {
  for (std::size_t i = declarations.size(); i-- > 0;) {
    const std::vector<Word>& words = declarations[i].words;
    if (words[0].span.file != span.file || start_of(words[0].span) > start_of(span)) continue;
    const auto last_before = [&](std::pair<int, int> place) {
      return std::ranges::partition_point(words, [&](const Word& each) { return start_of(each.span) < place; }) -
             words.begin() - 1;
    };
    const auto first = last_before({span.line, span.column + 1});
    return {digests_[i], first, std::max(first, last_before({span.end_line, span.end_column}))};
  }
  return nullptr;
}

Span Analysis::span_of(const Json& anchor) const {
  const auto found = anchor.is_null() ? digests_.end() : std::ranges::find(digests_, anchor[0].get<std::string>());
  if (found == digests_.end()) return {};
  const std::vector<Word>& words = declarations[static_cast<std::size_t>(found - digests_.begin())].words;
  return spanning(words.at(anchor[1]).span, words.at(anchor[2]).span);
}

bool Analysis::is_outdated(const Texts& texts) const {
  const syntax::Files files = files_with(report.path, texts);
  return std::ranges::any_of(read_,
                             [&](const auto& entry) { return bytes_at(files, entry.first) != entry.second; });
}

Texts Analysis::imported_texts() const {
  Texts texts;
  for (const Source& each : report.imported.sources) texts[identity_of(each.path())] = each.text();
  return texts;
}

}  // namespace couplet::lsp
