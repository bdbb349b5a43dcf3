// What the tests share.
#pragma once

#include "couplet/check/check.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/process.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "catch.hpp"

namespace couplet::test {

using check::Backend;
using check::Verdict;
using Words = std::vector<std::string>;

fs::path source_path(const std::string& relative);
std::string read(const fs::path& path);
/// The `.cpl` files of a folder of the project, in order, without a bundle's copies of imports.
Words specs_in(const std::string& folder);

/// `piece`, `count` times over. A `#` in it stands for the number of the copy, from 1.
std::string repeated(const std::string& piece, int count);

check::Report check_file(const std::string& path, const check::Options& options = {.backend = Backend::Builtin});
check::Report check_text(const std::string& text, const check::Options& options = {.backend = Backend::Builtin});
/// The worst verdict; "error" after bad input, and "nothing" if there is no theorem.
std::string outcome_of(const check::Report& report);
/// Every diagnostic, as the terminal shows it.
std::string messages(const check::Report& report);

/// Those of the terms of some hints, with the parameters of their maps bound.
Words fingerprints_of(const lang::Hints& hints);

/// How a report differs from what the comments in its spec ask for; empty if it does not.
std::string unmet_expectation(const check::Report& report);

/// Says loudly that the test is skipped if `easycrypt` is not on PATH.
bool has_easycrypt();

/// Where the tests of one run remember what EasyCrypt accepted, so that they check our theories only once.
fs::path shared_cache();

/// A fresh folder in which to run the real binary.
class Workspace {
 public:
  [[nodiscard]] fs::path operator/(const std::string& name) const { return folder_.path() / name; }
  void write(const std::string& name, const std::string& content, bool executable = false) const;
  void copy(const std::string& source, const std::string& name) const { write(name, read(source_path(source))); }
  [[nodiscard]] Finished couplet(const Words& arguments) const;
  /// Runs a script, in which `$COUPLET` is the binary.
  [[nodiscard]] Finished shell(const std::string& script) const;

 private:
  TemporaryFolder folder_;
};

}  // namespace couplet::test
