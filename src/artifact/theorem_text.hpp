// A theorem as a paper would state it, and the idea of its proof.
#pragma once

#include "couplet/check/check.hpp"
#include "couplet/trusted/kernel/justification.hpp"

#include "formulas.hpp"

namespace couplet::artifact {

struct Passage {
  enum class Kind { Prose, Display, Program };
  Kind kind = Kind::Prose;
  std::string text = {};
  const lang::Program* program = nullptr;
};
using Passages = std::vector<Passage>;

/// With the definitions, assumptions and programs that it needs, and no others.
Passages statement_of(const lang::Spec& spec, const lang::Coupling& coupling, const Notation& notation);
Passages statement_of(const lang::Spec& spec, const lang::Fact& lemma, const Notation& notation);

/// A sentence for each way that draws are coupled, and for each invariant, variant and potential.
Pieces idea_of(const lang::Spec& spec, const lang::Coupling& coupling, const kernel::Justified& proof,
               const Notation& notation);

/// "a, b and c"
std::string in_a_series(const Pieces& items);
/// The reasons and the steps that were written, a sentence each.
Pieces idea_of(const lang::Spec& spec, const lang::Proof& proof, const Notation& notation);
/// "Theorem", "Lemma" or "Corollary".
inline const char* title_of(const check::Result& result) {
  return result.fact == nullptr ? "Theorem" : result.fact->is_corollary ? "Corollary" : "Lemma";
}

}  // namespace couplet::artifact
