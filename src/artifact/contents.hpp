// The files of a bundle, as a function of its specs, certificates and record of tools.
#pragma once

#include "couplet/artifact/bundle.hpp"
#include "couplet/support/files.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::artifact {

constexpr const char* manifest_name = "manifest.json";

struct Tools {
  std::string couplet;
  int emitter = 0;
  std::string solver;
  /// Empty if EasyCrypt did not check the bundle.
  std::string easycrypt = {};
  std::vector<std::string> provers = {};
};

struct Manifest {
  Tools tools;
  /// The file `<stem>.cpl` of each spec.
  std::vector<std::string> stems;
  std::map<std::string, std::string> hashes;
  /// By stem, the file of the bundle that each route of an import leads to.
  std::map<std::string, std::map<std::string, std::string>> imports = {};
};

/// Throws InputError.
Manifest read_manifest(const fs::path& folder);

struct Entry {
  std::string stem;
  const check::Report& report;
  emitter::Document document;
};

/// Every file by name, the manifest among them.
std::map<std::string, std::string> bundle_files(const std::vector<Entry>& entries, const Tools& tools);

std::string report_html(const std::vector<Entry>& entries, const std::string& checked_by);
std::string theorems_tex(const std::vector<Entry>& entries);

/// Text that stays text in HTML and SVG.
std::string escape_markup(std::string_view text);

/// How `text` differs from `expected` in more than its proofs and helper lemmas; nothing if it does not.
std::optional<std::string> find_other_statement(const std::string& text, const emitter::Document& expected,
                                                int revision);

}  // namespace couplet::artifact
