// Putting proofs and bundles on disk without losing anything that is there.
#include <deque>

#include <fmt/core.h>

#include "couplet/support/limits.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

/// The name of each report's files; empty for a report of bad input.
std::vector<std::string> stems_of(const std::vector<check::Report>& reports) {
  std::vector<std::string> stems;
  for (const check::Report& report : reports) {
    const std::string stem = report.spec ? fs::path(report.path).stem().string() : "";
    if (!stem.empty() && contains(stems, stem))
      throw file_error(report.path, "usage",
                       fmt::format("two specs would both be written as {}.ec; rename one", stem));
    stems.push_back(stem);
  }
  return stems;
}

/// The imports as they were when the spec was checked.
syntax::Files files_of(const check::Report& report) {
  const auto number = [&](const std::string& route) {
    return report.imported.routes.contains(route) ? report.imported.routes.at(route) : 0;
  };
  return {[number](const std::string& route) { return std::to_string(number(route)); },
          [&report, number](const std::string& route) {
            return report.imported.sources.at(static_cast<std::size_t>(number(route)) - 1);
          }};
}

int lowered(char byte) { return std::tolower(static_cast<unsigned char>(byte)); }

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool is_plain_file(const fs::path& path) { return fs::is_regular_file(fs::symlink_status(path)); }

}  // namespace

std::vector<std::string> write_proofs(std::vector<check::Report>& reports, const check::Checker& checker,
                                      const fs::path& folder) {
  const std::vector<std::string> stems = stems_of(reports);
  std::vector<std::pair<fs::path, std::string>> files;
  for (std::size_t i = 0; i < reports.size(); ++i) {
    if (!reports[i].spec) continue;
    const fs::path path = folder / (stems[i] + ".ec");
    if (is_present(path) &&
        !(is_plain_file(path) && emitter::is_untouched(read_file(path, limits::artifact_bytes)))) {
      throw file_error(path.string(), "overwrite",
                       "couplet did not write this file, or it was edited since, so it is left alone; move it or "
                       "choose another folder");
    }
    check::Checker::normalize(reports[i]);
    emitter::Selection selection = reports[i].open_selection();
    selection.stands_alone = true;
    files.emplace_back(path, checker.write(reports[i], reports[i].file_name(), selection).text());
  }
  for (const auto& [path, text] : files) write_atomically(path, text);
  return mapped(files, [](const auto& file) { return file.first.string(); });
}

void check_replaceable(const fs::path& folder) {
  if (!is_present(folder) || (fs::is_directory(folder) && fs::is_empty(folder))) return;
  const auto refusal = [](const fs::path& path, const std::string& why) {
    return file_error(path.string(), "overwrite",
                      why + ", so nothing is replaced; move it or choose another folder");
  };
  Manifest manifest;
  try {
    manifest = read_manifest(folder);
  } catch (const InputError&) {
    throw refusal(folder, "this is not a bundle that couplet made");
  }
  for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
    const auto hash = manifest.hashes.find(file.path().filename().string());
    if (file.path().filename() == manifest_name) continue;
    if (hash == manifest.hashes.end() || !is_plain_file(file)) throw refusal(file, "couplet did not make this");
    if (sha256(read_file(file, limits::artifact_bytes)) != hash->second)
      throw refusal(file, "this was edited after couplet made it");
  }
}

void write_bundle(std::vector<check::Report>& reports, check::Checker& checker, const fs::path& folder) {
  const std::vector<std::string> stems = stems_of(reports);
  std::deque<check::Report> reread;
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < reports.size(); ++i) {
    check::Report& report = reports[i];
    if (!report.proved() || report.results.empty())
      throw file_error(report.path, "unproved",
                       "a bundle holds only proved theorems, and this file has none to give");
    if (std::ranges::any_of(stems[i], [](char byte) { return static_cast<unsigned char>(byte) < ' '; }) ||
        Source("", stems[i]).guessed_encoding()) {
      throw file_error(report.path, "usage",
                       "this file's name is not plain UTF-8 text, so a manifest cannot hold it; rename the file");
    }
    const auto is_its_name = [&](const Theory* each) {
      return std::ranges::equal(each->stem(), stems[i], {}, lowered, lowered);
    };
    if (std::ranges::any_of(all_theories(), is_its_name))
      throw file_error(report.path, "usage", "a bundle has a theory of couplet's under this name; rename the file");
    // What is written must pass `verify`, so the stored form of the certificate is checked, not the one in memory.
    check::Report& stored = reread.emplace_back(check::load(*report.source, files_of(report)));
    const std::string hash = report.certificate.spec_sha256 = report.digest();
    stored.certificate = certificate::from_json(to_json(report.certificate, *report.spec), *stored.spec, hash);
    checker.recheck(stored);
    if (!stored.proved_up_to_scripts()) {
      // A term of the derivation may read back in another form, which its arguments do not fit.
      stored.results.clear();
      stored.certificate.has_arguments = false;
      checker.recheck(stored);
      check::Checker::normalize(stored);
    }
    for (const Diagnostic& each : stored.all_diagnostics()) {
      if (each.code == "timeout") throw check::Unwritten(each);
    }
    if (!stored.proved_up_to_scripts())
      throw file_error(
          report.path, "certificate",
          "the kernel does not accept the stored form of this proof; please report this with the spec");
    // The first writing completes the certificate, and the second goes by that alone, as `verify` will.
    static_cast<void>(checker.write(stored, stems[i] + ".cpl", stored.open_selection()));
    entries.push_back({stems[i], stored, checker.write(stored, stems[i] + ".cpl", stored.selection())});
  }
  std::vector<Entry> sorted;
  for (const std::string& stem : std::set(stems.begin(), stems.end()))
    sorted.push_back(*std::ranges::find(entries, stem, &Entry::stem));
  Tools tools = {COUPLET_VERSION, emitter::revision, prover::solver_version()};
  if (checker.uses_easycrypt()) {
    tools.easycrypt = checker.installation().configuration.version;
    tools.provers = checker.installation().configuration.provers;
  }

  fs::path target = fs::weakly_canonical(fs::absolute(folder));
  if (!target.has_filename()) target = target.parent_path();
  const TemporaryFolder staging(target.parent_path(), ".couplet-");
  const fs::path staged = staging.path() / "bundle";
  for (const auto& [name, content] : bundle_files(sorted, tools))
    write_new_file(staged / name, content, name == "recheck.sh");
  check_replaceable(folder);
  throw_if_interrupted();
  exchange_folder(staged, target);
}

}  // namespace couplet::artifact
