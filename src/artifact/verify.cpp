// Checking a bundle from scratch.

#include <fmt/core.h>

#include "couplet/driver/audit.hpp"
#include "couplet/support/json.hpp"
#include "couplet/support/limits.hpp"
#include "couplet/support/parallel.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "contents.hpp"

namespace couplet::artifact {
namespace {

using check::Report;
using check::Verdict;

bool is_theory(const std::string& file) {
  return contains(mapped(all_theories(), std::mem_fn(&Theory::file_name)), file);
}

class Verifier {
 public:
  Verifier(fs::path folder, check::Checker& checker, int revision)
      : folder_(std::move(folder)),
        checker_(checker),
        manifest_(read_manifest(folder_)),
        same_tools_(manifest_.tools.emitter == revision) {
    if (manifest_.tools.emitter <= revision) return;
    throw file_error(
        path(manifest_name), "bundle",
        fmt::format("this bundle names emitter revision {}, and this release knows those up to {}; use a "
                    "newer couplet",
                    manifest_.tools.emitter, revision));
  }

  Verification run() {
    read_files();
    result_.reports.reserve(manifest_.stems.size());
    std::vector<Entry> entries;
    for (const std::string& stem : manifest_.stems) {
      const Report* report = check_certificate(stem);
      if (report == nullptr) continue;
      emitter::Selection selection = report->selection();
      selection.stated_as = manifest_.tools.emitter;
      entries.push_back({stem, *report, checker_.write(*report, stem + ".cpl", selection)});
    }
    for (const Entry& entry : entries) check_proof_text(entry);
    if (!has_errors(result_.diagnostics) && entries.size() == manifest_.stems.size()) compare_the_rest(entries);
    if (has_errors(result_.diagnostics)) {
      // A theorem from a damaged bundle is not shown as proved, whichever file the damage is in.
      std::erase_if(result_.reports, [](const Report& report) { return report.proved_up_to_scripts(); });
    } else {
      for_each_index(result_.reports.size(), checker_.options().jobs,
                     [&](std::size_t i) { rerun(result_.reports[i]); });
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::string path(const std::string& name) const { return (folder_ / name).string(); }

  void complain(const std::string& name, const std::string& message, Severity severity = Severity::Error) {
    add_once(result_.diagnostics, {{}, "bundle", message, {}, severity, path(name)});
  }

  [[nodiscard]] bool is_imported(const std::string& name) const {
    return std::ranges::any_of(manifest_.imports, [&](const auto& routes) {
      return std::ranges::any_of(routes.second, [&](const auto& route) { return route.second == name; });
    });
  }

  /// A spec of the bundle imports only from the bundle.
  syntax::Files files_of(const std::string& stem) {
    const auto identify = [routes = manifest_.imports[stem]](const std::string& route) {
      return routes.contains(route) ? routes.at(route) : "/" + route;
    };
    const auto load = [this, identify](const std::string& route) {
      const std::string name = identify(route);
      if (!files_.contains(name)) throw InputError({}, "bundle", "the bundle does not hold it");
      return Source(path(name), files_[name]);
    };
    return {identify, load};
  }

  void read_files() {
    for (const auto& [name, hash] : manifest_.hashes) {
      if (std::error_code ignored; !fs::is_regular_file(fs::symlink_status(path(name), ignored))) {
        complain(name, "the manifest lists this file, but it is missing or is not a plain file");
      } else if (sha256(files_[name] = read_file(
                            path(name), name.ends_with(".cpl") ? limits::file_bytes : limits::artifact_bytes)) !=
                 hash) {
        complain(name, "this file has changed: its SHA-256 is not the one in the manifest");
      }
    }
    std::set<fs::path> present;
    for (const fs::directory_entry& file : fs::directory_iterator(folder_)) present.insert(file.path().filename());
    for (const fs::path& name : present) {
      const bool states_theorems = name.extension() == ".cpl" || name.extension() == ".ec";
      if (name == manifest_name || is_imported(name.string()) ||
          (is_theory(name.string()) && manifest_.hashes.contains(name.string())) ||
          (states_theorems ? contains(manifest_.stems, name.stem().string())
                           : manifest_.hashes.contains(name.string())))
        continue;
      complain(name.string(), "this file is not part of the bundle, and nothing in it was checked",
               states_theorems ? Severity::Error : Severity::Warning);
    }
  }

  /// Returns the spec's report if its certificate proves it.
  const Report* check_certificate(const std::string& stem) {
    const std::string spec = stem + ".cpl";
    const std::string certificate = stem + ".cert.json";
    for (const std::string& name : {spec, certificate, stem + ".ec"}) {
      if (files_.contains(name)) continue;
      if (!manifest_.hashes.contains(name))
        complain(name, "the bundle needs this file, but the manifest does not list it");
      return nullptr;
    }
    try {
      Report& report = result_.reports.emplace_back(
          check::load(Source(path(spec), files_[spec]), files_of(stem), checker_.options().time_limit));
      if (report.spec) {
        report.certificate = certificate::from_json(files_[certificate], *report.spec, report.digest());
        checker_.recheck(report);
      }
      const bool undecided = report.spec && std::ranges::all_of(report.results, [](const check::Result& each) {
                               return each.verdict <= Verdict::Unknown;
                             });
      if (!undecided) complain(certificate, fmt::format("this certificate does not prove what {} claims", spec));
      return report.proved_up_to_scripts() ? &report : nullptr;
    } catch (const InputError& error) {
      complain(certificate, fmt::format("{}; either it or {} has changed", error.what(), spec));
      return nullptr;
    }
  }

  void check_proof_text(const Entry& entry) {
    const std::string name = entry.stem + ".ec";
    const std::string& stored = files_[name];
    if (stored == entry.document.text()) return;
    if (const auto loophole = driver::find_loophole(stored, axiom_count(*entry.report.spec)))
      return complain(name, "this is not a complete proof: " + *loophole);
    if (const auto other = find_other_statement(stored, entry.document, manifest_.tools.emitter))
      return complain(name, fmt::format("this does not state what {}.cpl claims: {}", entry.stem, *other));
    if (same_tools_)
      return complain(
          name,
          fmt::format("this is not the proof that {0}.cpl and {0}.cert.json give; one of the three has changed",
                      entry.stem));
    rewritten_.insert(name);
    complain(
        name,
        "another release wrote this proof; it states what the spec claims, and only EasyCrypt can check its script",
        Severity::Note);
  }

  void compare_the_rest(const std::vector<Entry>& entries) {
    files_[manifest_name] = read_file(path(manifest_name), limits::artifact_bytes);
    const auto expected = bundle_files(entries, manifest_.tools);
    for (const auto& [name, content] : expected) {
      if (name == manifest_name || files_[name] == content) continue;
      const auto is_checked = [&, &file = name](const Entry& each) {
        return file == each.stem + ".ec" || file == each.stem + ".cert.json";
      };
      if (is_theory(name) && manifest_.hashes.contains(name)) {
        complain(name,
                 "this is not couplet's theory of that name, so the statements may not mean what the specs say");
      } else if (same_tools_) {
        complain(name, "this is not what the bundle's specs and certificates give");
      } else if (!manifest_.hashes.contains(name)) {
        complain(name, "the bundle needs this file, but the manifest does not list it");
      } else if (std::ranges::none_of(entries, is_checked)) {
        complain(name,
                 "this file was not compared with the specs, since the manifest says that an earlier release wrote "
                 "it; rely only on the statements printed here",
                 Severity::Warning);
        result_.uncompared.push_back(name);
      }
    }
    for (const auto& entry : manifest_.hashes) {
      if (!expected.contains(entry.first))
        complain(entry.first, "couplet does not write such a file into a bundle");
    }
    // Each hash has been checked against its file.
    const auto without_hashes = [](const std::string& text) {
      Json json = parse_json(text);
      json.erase("sha256");
      return json;
    };
    // Unlike `==`, a diff takes no notice of the order of keys.
    if (!has_errors(result_.diagnostics) &&
        !Json::diff(without_hashes(files_[manifest_name]), without_hashes(expected.at(manifest_name))).empty()) {
      complain(manifest_name, "this does not list the bundle's theorems as they are");
    }
  }

  void rerun(Report& report) const {
    const std::string name = fs::path(report.path).stem().string() + ".ec";
    if (!report.proved_up_to_scripts() || (!checker_.uses_easycrypt() && !rewritten_.contains(name))) return;
    driver::Run run = {
        .error = {.message = "this proof was written by another release, so it takes EasyCrypt to verify it"}};
    if (checker_.uses_easycrypt()) {
      driver::RunOptions options = checker_.run_options(path(name));
      options.cache.clear();
      run = run_easycrypt(checker_.installation(), files_.at(name), axiom_count(*report.spec), options);
    }
    const bool unknown = run.result == driver::Run::Result::Unknown;
    for (check::Result& result : report.results) {
      if (!unknown) result.checkers.emplace_back("easycrypt");
      if (!unknown) std::erase_if(result.diagnostics, [](const Diagnostic& each) { return each.code == "script"; });
      if (run.result == driver::Run::Result::Accepted) result.verdict = Verdict::Proved;
      if (run.result != driver::Run::Result::Accepted)
        result.verdict = unknown ? Verdict::Unknown : Verdict::Failed;
    }
    if (run.result == driver::Run::Result::Accepted) return;
    report.diagnostics.push_back({{run.error.line, 1},
                                  unknown ? "easycrypt-unavailable" : "easycrypt",
                                  (unknown ? "" : "EasyCrypt rejects this proof: ") + run.error.message,
                                  {},
                                  Severity::Error,
                                  path(name)});
  }

  fs::path folder_;
  check::Checker& checker_;
  Manifest manifest_;
  /// Whether this release would write the very same bytes.
  bool same_tools_;
  std::map<std::string, std::string> files_;
  std::set<std::string> rewritten_;
  Verification result_;
};

}  // namespace

int Verification::exit_status() const { return has_errors(diagnostics) ? 1 : check::exit_status(reports); }

Verification verify(const fs::path& folder, check::Checker& checker, int revision) {
  return Verifier(folder, checker, revision).run();
}

}  // namespace couplet::artifact
