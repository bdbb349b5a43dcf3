// The order of the theorems, and the two writings of their proofs.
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
    in_proof = in_proof || line.text.starts_with("proof.");
    if (!in_proof && !line.text.empty() && !line.text.starts_with("(*"))
      statements.push_back({line.text, {.span = line.origin.span}});
    in_proof = in_proof && !line.text.ends_with("qed.");
  }
  return statements;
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

Document written(Emitter& emitter) {
  const lang::Spec& spec = emitter.spec;
  const Selection& selection = emitter.selection;
  emitter.needs.terms = terms_in(spec);
  name_global_sums(emitter);
  offer_functions(emitter);
  Script proofs;
  Script summary;
  bool has_helpers = false;
  const auto add_theorems = [&](const Script& more) {
    const std::size_t before = proofs.size();
    add_paragraph(proofs, emit_new_names(emitter));
    append(proofs, std::exchange(emitter.helpers, {}));
    emitter.shared_helpers.clear();
    emitter.stated.clear();
    has_helpers = has_helpers || proofs.size() > before;
    add_paragraph(proofs, more);
    append(summary, statements_in(more));
  };
  auto fact = spec.facts.begin();
  const auto add_lemmas = [&](const lang::Coupling* until) {
    for (; fact != spec.facts.end() && (until == nullptr || fact->span < until->span); ++fact) {
      if (!fact->assumed && !selection.omitted.contains(fact->name))
        add_theorems(fact->is_corollary ? emit_corollary(emitter, *fact) : emit_lemma(emitter, *fact));
    }
  };
  for (const auto& coupling : spec.couplings) {
    add_lemmas(coupling.get());
    const auto chosen = selection.couplings.find(coupling.get());
    if (chosen != selection.couplings.end()) add_theorems(emit_coupling(emitter, *coupling, *chosen->second));
  }
  add_lemmas(nullptr);
  // What only the proofs need is local to a section, where no statement can depend on it.
  if (has_helpers) proofs = joined(Script(1), fill("section", {}, {}, {{"proofs", proofs}}));
  return with_library(emitter, summary, proofs);
}

}  // namespace

std::string Emitter::source_of(const Span& span) const {
  return span.file == 0 ? source : safe_in_comment(spec.imports.at(static_cast<std::size_t>(span.file) - 1).name);
}

Fields Emitter::heading(const Span& span, const std::string& purpose, Fields more) const {
  more.values.insert({{"source", source_of(span)}, {"line", std::to_string(span.line)}, {"purpose", purpose}});
  return more;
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
  Glossary glossary;
  const auto writer = [&] {
    return Emitter{spec, selection, safe_in_comment(source_name), {Names(spec, selection.stated_as), glossary}};
  };
  Emitter first = writer();
  Document document = written(first);
  if (selection.stated_as < first_with_theories) return document;
  glossary.settle(first.names);
  Emitter second = writer();
  for (const std::string& name : glossary.names()) second.names.take(name);
  document = written(second);
  document.lines = wrapped(document.lines);
  document.lines.push_back({checksum_line(document.text())});
  return document;
}

}  // namespace couplet::emitter
