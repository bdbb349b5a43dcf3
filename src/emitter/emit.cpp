// The order of the file.
#include <fmt/core.h>

#include "couplet/support/files.hpp"
#include "couplet/surface/terms.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

/// A file name can hold anything, but must not end a comment or a line.
std::string safe_in_comment(std::string name) {
  for (char& byte : name) {
    if (byte == '*' || byte == '"' || static_cast<unsigned char>(byte) < ' ') byte = '_';
  }
  return name;
}

std::string checksum_line(const std::string& text_before) {
  return fmt::format("(* checksum {} *)", sha256(text_before).substr(0, 16));
}

/// The lines of some theorems, without their comments and proofs.
Script statements_in(const Script& theorems) {
  Script statements;
  bool in_proof = false;
  for (const Line& line : theorems) {
    in_proof = in_proof || line.text == "proof.";
    if (!in_proof && !line.text.empty() && !line.text.starts_with("(*"))
      statements.push_back({line.text, {.span = line.origin.span}});
    in_proof = in_proof && line.text != "qed.";
  }
  return statements;
}

/// What only the proofs of some theorems need goes before them, in a section that keeps it local.
Script with_helpers(Emitter& emitter, const Script& theorems) {
  Script helpers;
  add_paragraph(helpers, emit_sums(emitter, emitter.stated_sums, emitter.names.sums().size(), true));
  append(helpers, std::exchange(emitter.helpers, {}));
  emitter.shared_helpers.clear();
  emitter.names.forget_sums(emitter.stated_sums);
  if (helpers.empty()) return theorems;
  return fill("numbers/section", {}, {}, {{"helpers", without_first(helpers, 1)}, {"theorems", theorems}});
}

Terms terms_in(const lang::Spec& spec) {
  Terms terms;
  for (const auto& function : spec.functions) {
    terms.push_back(lang::call(*function, function->parameters));
    if (function->body) terms.push_back(function->body);
  }
  for (const lang::Fact& fact : spec.facts) terms.push_back(fact.formula);
  for (const auto& table : spec.tables) {
    append(terms, table->parameters);
    for (const lang::Row& row : table->rows) append(terms, {row.value, row.weight});
  }
  for (const auto& program : spec.programs)
    append(terms, joined(joined(expressions_in(program->body), program->variables), {program->result}));
  for (const auto& coupling : spec.couplings) {
    append(terms, joined(terms_of(coupling->pre), coupling->final_terms()));
    for (const lang::Conclusion& each : coupling->conclusions) append(terms, initial_terms(each));
  }
  return terms;
}

}  // namespace

std::string Emitter::source_of(const Span& span) const {
  return span.file == 0 ? source : safe_in_comment(spec.imports.at(static_cast<std::size_t>(span.file) - 1).name);
}

void add_paragraph(Script& script, const Script& paragraph) {
  if (paragraph.empty()) return;
  script.emplace_back();
  append(script, paragraph);
}

bool is_untouched(const std::string& text) {
  const std::size_t last_line = text.rfind("(* checksum ");
  return last_line != std::string::npos &&
         text.substr(last_line) == checksum_line(text.substr(0, last_line)) + "\n";
}

Document emit(const lang::Spec& spec, const std::string& source_name, const Selection& selection) {
  Emitter emitter = {spec, selection, safe_in_comment(source_name), Names(spec, selection.stated_as)};
  emitter.needs.terms = terms_in(spec);
  name_sums(emitter, emitter.needs.terms);
  emitter.stated_sums = emitter.names.sums().size();
  Script theorems;
  Script summary;
  const auto add_theorems = [&](const Script& more) {
    add_paragraph(theorems, with_helpers(emitter, more));
    append(summary, statements_in(more));
  };
  auto fact = spec.facts.begin();
  const auto add_lemmas = [&](const lang::Coupling* until) {
    for (; fact != spec.facts.end() && (until == nullptr || fact->span < until->span); ++fact) {
      if (!fact->assumed && !selection.omitted.contains(fact->name)) add_theorems(emit_lemma(emitter, *fact));
    }
  };
  for (const auto& coupling : spec.couplings) {
    add_lemmas(coupling.get());
    const auto chosen = selection.couplings.find(coupling.get());
    if (chosen != selection.couplings.end()) add_theorems(emit_coupling(emitter, *coupling, *chosen->second));
  }
  add_lemmas(nullptr);

  const Printer print(emitter.names);
  Script clones;
  const auto add_clone = [&](const std::string& theory, const std::string& name, const Pair<Type>& types) {
    append(clones,
           fill("library/clone",
                {{"theory", theory}, {"name", name}, {"left", print(types.left)}, {"right", print(types.right)}}));
  };
  for (const Pair<Type>& types : emitter.needs.joints)
    add_clone("Joint", fmt::format("Joint{}", clones.size() + 1), types);
  for (std::size_t i = 0; i < emitter.needs.pairings.size(); ++i)
    add_clone("Pairing", emitter.names.of_pairing(i), emitter.needs.pairings[i]);
  const Library library = emit_library(emitter);
  Script script = joined(library.opening, emit_definitions(emitter));
  Script proofs = joined(library.lemmas, emit_table_lemmas(emitter));
  add_paragraph(proofs, clones);
  add_paragraph(proofs, library.rewriting);
  // EasyCrypt takes no statement ahead of its proof, so a comment shows them all. A lone theorem speaks for itself.
  if (!summary.empty() && (!library.lemmas.empty() || emitter.claims.size() > 1 || theorems[1].text == "section."))
    add_paragraph(script, fill("summary", {}, {}, {{"statements", summary}}));
  Document document = {wrapped(joined(joined(script, proofs), theorems)), emitter.claims, library.everything,
                       emitter.names.all()};
  document.lines.push_back({checksum_line(document.text())});
  return document;
}

}  // namespace couplet::emitter
