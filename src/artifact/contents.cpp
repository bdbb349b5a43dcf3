#include "contents.hpp"

#include <fmt/core.h>

#include "couplet/support/json.hpp"
#include "couplet/support/limits.hpp"
#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/fingerprint.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/terms.hpp"

namespace couplet::artifact {
namespace {

std::string import_name(const Entry& entry, int number) {
  return fmt::format("{}.import{}.cpl", entry.stem, number);
}

/// Runs of lines of the `.ec` file that come from one place in the spec.
std::string source_map(const Entry& entry) {
  Json ranges = Json::array();
  for (std::size_t i = 0; i < entry.document.lines.size(); ++i) {
    const emitter::Origin& origin = entry.document.lines[i].origin;
    if (origin.span.line == 0) continue;
    Json range = {{"first", i + 1}, {"last", i}, {"line", origin.span.line}, {"column", origin.span.column}};
    if (origin.span.file != 0) range["spec"] = import_name(entry, origin.span.file);
    if (!origin.theorem.empty()) range["theorem"] = origin.theorem;
    if (origin.step) range["step"] = *origin.step;
    if (!ranges.empty()) range["first"] = ranges.back()["first"];
    if (ranges.empty() || ranges.back() != range) {
      range["first"] = i + 1;
      ranges.push_back(range);
    }
    ranges.back()["last"] = i + 1;
  }
  return dump({{"format", "couplet-source-map"},
               {"version", 1},
               {"spec", entry.stem + ".cpl"},
               {"proof", entry.stem + ".ec"},
               {"ranges", ranges}},
              1);
}

std::string checked_by(const Tools& tools) {
  const std::string builtin =
      fmt::format("the built-in checker of couplet {} (with {})", tools.couplet, tools.solver);
  if (tools.easycrypt.empty()) return builtin + " only; EasyCrypt has not checked them";
  return fmt::format("{} and by {} (with {})", builtin, driver::name_with(tools.easycrypt),
                     join(tools.provers, ", "));
}

bool is_plain_name(const std::string& name) {
  return !name.empty() && name != "." && name != ".." &&
         name.find_first_of(std::string_view("/\0", 2)) == std::string::npos;
}

/// Its words, with the lines and the spaces that they have in the source.
std::string without_comments(const syntax::Declaration& declaration) {
  std::string text;
  Span last = declaration.words.front().span;
  last.end_column = last.column;
  for (const syntax::Word& word : declaration.words) {
    text += (word.span.line > last.end_line ? "\n  " : word.span.column > last.end_column ? " " : "") + word.text;
    last = word.span;
  }
  return text;
}

}  // namespace

std::map<std::string, std::string> bundle_files(const std::vector<Entry>& entries, const Tools& tools) {
  std::map<std::string, std::string> files;
  std::vector<Fields> specs;
  Json theorems = Json::array();
  Json imports;
  Theories theories;
  for (const Entry& entry : entries) {
    for (const auto& [route, number] : entry.report.imported.routes) {
      const std::string name = import_name(entry, number);
      if (contains(mapped(entries, [](const Entry& each) { return each.stem + ".cpl"; }), name))
        throw file_error(entry.report.path, "usage",
                         fmt::format("an import and a spec would both be stored as {}; rename the spec", name));
      imports[entry.stem][route] = name;
      files[name] = entry.report.imported.sources.at(static_cast<std::size_t>(number) - 1).bytes();
    }
    files[entry.stem + ".cpl"] = entry.report.source->bytes();
    files[entry.stem + ".ec"] = entry.document.text();
    append(theories, entry.document.theories);
    files[entry.stem + ".map.json"] = source_map(entry);
    files[entry.stem + ".cert.json"] = to_json(entry.report.certificate, *entry.report.spec);
    specs.push_back({{"stem", entry.stem},
                     {"quoted", check::shell_quoted("./" + entry.stem + ".ec")},
                     {"theorems", join(mapped(entry.report.results, std::mem_fn(&check::Result::name)), ", ")}});
    for (const check::Result& result : entry.report.results) {
      theorems.push_back(
          {{"spec", result.span.file == 0 ? entry.stem + ".cpl" : import_name(entry, result.span.file)},
           {"name", result.name},
           {"line", result.span.line},
           {"checkers",
            tools.easycrypt.empty() ? Json::array({"builtin"}) : Json::array({"builtin", "easycrypt"})}});
      if (!result.scripts.empty()) theorems.back()["scripts"] = result.scripts;
      if (result.fact != nullptr && !result.fact->script.empty()) theorems.back()["checkers"] = {"easycrypt"};
    }
  }
  std::vector<Fields> library;
  for (const Theory* each : with_what_they_use(theories)) {
    files[each->file_name()] = each->text;
    library.push_back({{"file", each->file_name()}});
  }
  files["README.md"] = fill_template("bundle/README.md", {{"specs", specs}, {"checked_by", checked_by(tools)}});
  files["recheck.sh"] = fill_template("bundle/recheck.sh", {{"specs", specs}, {"theories", library}});
  files["report.html"] = report_html(entries, checked_by(tools));
  files["theorems.tex"] = theorems_tex(entries);

  Json manifest = {{"format", "couplet-bundle"},
                   {"version", bundle_version},
                   {"tools",
                    {{"couplet", tools.couplet},
                     {"emitter", tools.emitter},
                     {"solver", tools.solver},
                     {"easycrypt", tools.easycrypt},
                     {"provers", tools.provers}}},
                   {"specs", mapped(entries, std::mem_fn(&Entry::stem))},
                   {"theorems", theorems}};
  if (!imports.is_null()) manifest["imports"] = imports;
  for (const auto& [name, content] : files) manifest["sha256"][name] = sha256(content);
  files[manifest_name] = dump(manifest);
  return files;
}

Manifest read_manifest(const fs::path& folder) {
  const fs::path path = folder / manifest_name;
  const auto bad = [&](const std::string& why) { return file_error(path.string(), "bundle", why); };
  if (std::error_code ignored; !fs::is_regular_file(path, ignored))
    throw file_error(folder.string(), "bundle", "this is not a bundle: it has no manifest.json");
  try {
    const Json json = parse_unambiguous_json(read_file(path, limits::artifact_bytes));
    if (json.at("format") != "couplet-bundle") throw bad("this is not the manifest of a couplet bundle");
    if (json.at("version") != bundle_version)
      throw bad("this bundle has a format version that this release does not know; use a newer couplet");
    const Json& tools = json.at("tools");
    Manifest manifest = {{tools.at("couplet"), read_whole<int>(tools.at("emitter")), tools.at("solver"),
                          tools.at("easycrypt"), tools.at("provers")},
                         json.at("specs"),
                         json.at("sha256")};
    if (manifest.tools.emitter < 1) throw bad("this manifest names an emitter that no release has had");
    if (json.contains("imports")) json["imports"].get_to(manifest.imports);
    for (const auto& entry : manifest.hashes) {
      if (!is_plain_name(entry.first)) throw bad("this manifest names a file outside the bundle");
    }
    if (manifest.stems.empty() || !std::ranges::all_of(manifest.stems, is_plain_name))
      throw bad("this manifest names no specs of the bundle");
    return manifest;
  } catch (const Json::exception& error) {
    throw bad(fmt::format("this is not a well-formed manifest: {}", error.what()));
  } catch (const InputError& error) {
    throw bad(error.what());
  }
}

std::string describe_theorems(const check::Report& report) {
  constexpr std::size_t most_orders = 20;
  const lang::Spec& spec = *report.spec;
  // A variable in one import may have the name of a constant in another, which must then come later.
  for (std::size_t first = 0; first <= std::min(spec.imports.size(), most_orders); ++first) {
    const std::string text = (assumptions_of(spec).empty() ? "// no assumptions\n" : "") +
                             join(declarations_of(spec, static_cast<int>(first)), "\n");
    const syntax::Reading again = syntax::read_spec(Source("", text));
    if (again.spec && fingerprints(*again.spec) == fingerprints(spec)) return text;
  }
  std::vector<std::string> lines = {"// as written, since a plainer form would not read back as the same terms"};
  for (const Source& source : joined(report.imported.sources, {report.source.value()})) {
    for (const syntax::Declaration& each : syntax::outline(source, 0)) {
      if (each.keyword() != "import") append(lines, lines_of(without_comments(each)));
    }
  }
  return join(lines, "\n");
}

}  // namespace couplet::artifact
