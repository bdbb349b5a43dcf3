// What an author attaches to a paper, and what a referee does with it. docs/artifacts.md is the manual.
#pragma once

#include "couplet/check/check.hpp"

namespace couplet::artifact {

constexpr int bundle_version = 1;

/// Writes DIR/<stem>.ec for each report that has a spec, and returns the paths.
/// Throws InputError, before writing anything, if that would replace a file that couplet did not write as it
/// stands.
std::vector<std::string> write_proofs(std::vector<check::Report>& reports, const check::Checker& checker,
                                      const std::filesystem::path& folder);

/// Throws InputError unless the folder is absent, empty, or an untouched bundle.
void check_replaceable(const std::filesystem::path& folder);

/// Every report must be proved. The folder holds the earlier bundle or the new one at every moment.
void write_bundle(std::vector<check::Report>& reports, check::Checker& checker,
                  const std::filesystem::path& folder);

struct Verification {
  /// About the bundle's files.
  Diagnostics diagnostics;
  std::vector<check::Report> reports;
  /// The files that an earlier release wrote otherwise than this one would, and that nothing else vouches for.
  std::vector<std::string> uncompared = {};

  [[nodiscard]] int exit_status() const;
};

/// Trusts no recorded verdict, and runs nothing from the bundle. Throws InputError if the folder is not one, or
/// is that of a later release.
/// `revision` is that of the emitter which this release has.
Verification verify(const std::filesystem::path& folder, check::Checker& checker, int revision = emitter::revision);

/// The declarations of a spec and of its imports, without hints. The text is seen to read back as the same terms;
/// if it would not, they are given as written.
std::string describe_theorems(const check::Report& report);

}  // namespace couplet::artifact
