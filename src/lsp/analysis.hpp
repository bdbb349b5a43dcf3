// What the front end makes of one version of a document.
#pragma once

#include "couplet/check/check.hpp"

#include "positions.hpp"

namespace couplet::lsp {

using syntax::Declaration;
using syntax::Word;

/// Texts that stand in for files on disk, each by the `identity_of` its path.
using Texts = std::map<std::string, std::string>;
std::string identity_of(const std::string& path);

/// A verdict is kept under a digest of all that it depends on. Comments and layout do not count.
struct Theorem {
  std::string name;
  const Declaration* declaration;
  /// Enough for a proof to stay one.
  std::string key;
  /// A failed search may also gain from a function that the theorem does not name.
  std::string wider_key;
};

class Analysis {
 public:
  Analysis(const std::string& path, const std::string& text, const Texts& texts);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  check::Report report;
  /// Those of the imports, and then the document's own.
  std::vector<Declaration> declarations;
  /// These two are empty after bad input.
  std::vector<Theorem> theorems;
  std::string key;

  [[nodiscard]] const Lines& lines(int file = 0) const { return files_.at(static_cast<std::size_t>(file)).lines; }
  /// Where a span starts and ends in the `lines` of its file.
  [[nodiscard]] std::pair<std::size_t, std::size_t> extent(const Span& span) const;
  [[nodiscard]] Json range(const Span& span) const;
  /// The last of the document's own declarations that starts at or before an offset; null if there is none.
  [[nodiscard]] const Declaration* declaration_before(std::size_t offset) const;
  [[nodiscard]] const Theorem* theorem_of(const Declaration& declaration) const;

  /// A span as the words that it covers, which can be found again after an edit elsewhere.
  [[nodiscard]] Json anchor_of(const Span& span) const;
  [[nodiscard]] Span span_of(const Json& anchor) const;

  /// Whether an import, found or not, would now be read otherwise.
  [[nodiscard]] bool is_outdated(const Texts& texts) const;
  /// The imports as they were read.
  [[nodiscard]] Texts imported_texts() const;

 private:
  struct File {
    const Source* source;
    Lines lines;
    std::vector<std::size_t> offsets;
  };

  void add_file(const Source& source, int number);
  void find_theorems();

  std::vector<File> files_;
  /// One for each declaration.
  std::vector<std::string> digests_;
  /// The bytes that each route of an import led to.
  std::map<std::string, std::optional<std::string>> read_;
};

/// The theorems that the short form of this claim states, or the `unless` of this coupling. They have no text, so
/// the editor shows them as part of it.
std::vector<std::string> stated_for(const lang::Spec& spec, const std::string& claim);

}  // namespace couplet::lsp
