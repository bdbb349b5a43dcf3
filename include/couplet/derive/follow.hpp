// From hints to a derivation, and the kernel's word on it. Nothing here is trusted.
#pragma once

#include "couplet/kernel/proof.hpp"

namespace couplet::derive {

struct Problem {
  const lang::Spec& spec;
  const lang::Coupling& coupling;
  /// The assumptions and lemmas that the proof may use.
  lang::Terms facts;
  smt::Solver& solver;
  /// Whether anyone will read the proof. If not, the invariants that it does not need may stay in it.
  bool is_read = true;
};

struct Attempt {
  /// The best derivation found, and what the kernel made of it.
  kernel::Checked checked;
  /// The user's hints, with the inferred ones added.
  lang::Hints hints;
  /// Advice for a failure at each of these places.
  std::vector<std::pair<Span, std::string>> remarks = {};
  /// The loops that must end, and have no variant.
  std::vector<Span> unended = {};
  /// If a search failed: what it tried, and what kind of hint would help.
  std::vector<std::string> search_notes = {};
};

/// Follows the hints to the letter, and stops after `enough` failures. Throws InputError for hints that do not fit
/// the programs.
Attempt follow(const Problem& problem, const lang::Hints& hints, std::size_t enough);

}  // namespace couplet::derive
