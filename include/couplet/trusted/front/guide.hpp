// What the reader asks of untrusted code: hints, and words for mistakes. No answer can change what a spec states.
#pragma once

#include "couplet/trusted/front/tree.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::syntax {

struct Globals;
struct Scope;

struct Guide {
  /// Remarks on a file as a whole. After an error here, it is not read.
  Diagnostics (*inspect)(const Source& source, const Tokens& tokens);
  /// The errors of a declaration that does not parse.
  Diagnostics (*explain)(Mismatch mismatch, Tokens tokens);
  void (*throw_unknown)(const Globals& globals, const Node& name, const std::string& what,
                        const std::vector<std::string>& candidates);
  void (*throw_unknown_value)(const Scope& scope, const Node& name);
  std::vector<std::string> (*suggestion)(std::string_view name, const std::vector<std::string>& candidates);
  std::string (*print)(const lang::Term& term);
  /// The parameter that a recursion descends on. The kernel checks that it does.
  std::optional<std::size_t> (*find_descent)(const lang::Function& function);
  /// Null after an error. The other clauses are all there if `is_whole`.
  std::shared_ptr<const lang::Hints> (*read_hints)(const std::vector<const Node*>& clauses, const Globals& globals,
                                                   const lang::Spec& spec, lang::Coupling coupling, bool is_whole,
                                                   Diagnostics& diagnostics);
  /// Theorems that the proof of this one needs, and that the spec does not state.
  std::vector<std::unique_ptr<lang::Coupling>> (*supporting_theorems)(const lang::Coupling& theorem);
  /// The reasons and steps of a lemma, which states `body` for all its parameters. Null if it has none.
  std::shared_ptr<const lang::Proof> (*read_proof)(const Node& lemma, const Scope& scope,
                                                   const lang::Terms& parameters, const lang::Term& body,
                                                   const lang::Spec& spec);
};

}  // namespace couplet::syntax
