// The order of the file.
#include <fmt/core.h>

#include "couplet/support/files.hpp"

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

Terms terms_in(const lang::Spec& spec) {
  Terms terms;
  for (const auto& function : spec.functions) terms.push_back(lang::call(*function, function->parameters));
  for (const lang::Fact& fact : spec.facts) terms.push_back(fact.formula);
  for (const auto& table : spec.tables) {
    append(terms, table->parameters);
    for (const lang::Row& row : table->rows) append(terms, {row.value, row.weight});
  }
  for (const auto& program : spec.programs)
    append(terms, joined(joined(expressions_in(program->body), program->variables), {program->result}));
  for (const auto& coupling : spec.couplings)
    append(terms, joined(terms_of(coupling->pre), coupling->final_terms()));
  return terms;
}

}  // namespace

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
  Emitter emitter = {spec, selection, safe_in_comment(source_name), Names(spec)};
  emitter.needs.terms = terms_in(spec);
  Script theorems;
  std::size_t facts_done = 0;
  const auto add_lemmas = [&](std::size_t until) {
    for (; facts_done < until; ++facts_done) {
      const lang::Fact& fact = spec.facts[facts_done];
      if (!fact.assumed && !selection.omitted.contains(fact.name))
        add_paragraph(theorems, emit_lemma(emitter, fact));
    }
  };
  for (const auto& coupling : spec.couplings) {
    add_lemmas(spec.facts_before(coupling->span).size());
    const auto chosen = selection.couplings.find(coupling.get());
    if (chosen != selection.couplings.end())
      add_paragraph(theorems, emit_coupling(emitter, *coupling, *chosen->second));
  }
  add_lemmas(spec.facts.size());

  const Printer print(emitter.names);
  Script clones;
  for (const Pair<Type>& types : emitter.needs.joints) {
    append(clones, fill("library/clone", {{"name", fmt::format("Joint{}", clones.size() + 1)},
                                          {"left", print(types.left)},
                                          {"right", print(types.right)}}));
  }
  Script script = joined(emit_library(emitter), emit_definitions(emitter));
  add_paragraph(script, clones);
  Document document = {wrapped(joined(script, theorems)), emitter.claims};
  document.lines.push_back({checksum_line(document.text())});
  return document;
}

}  // namespace couplet::emitter
