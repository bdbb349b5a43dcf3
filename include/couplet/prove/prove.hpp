// From hints, and a search for those that are missing, to a derivation. Nothing here is trusted.
#pragma once

#include "couplet/kernel/proof.hpp"

namespace couplet::prove {

struct Problem {
  const lang::Spec& spec;
  const lang::Coupling& coupling;
  /// The assumptions and lemmas that the proof may use.
  lang::Terms facts;
  smt::Solver& solver;
};

struct Attempt {
  /// The best derivation found, and what the kernel made of it.
  kernel::Checked checked;
  /// The user's hints, with the inferred ones added.
  lang::Hints hints;
  /// Advice for a failure at each of these places.
  std::vector<std::pair<Span, std::string>> remarks = {};
  /// If a search failed: what it tried, and what kind of hint would help.
  std::vector<std::string> search_notes = {};
};

/// Throws InputError for hints that do not fit the programs.
Attempt prove(const Problem& problem, bool infer);

/// The text of a spec with the inferred hints of each coupling written in before its `end`.
std::string with_hints(const std::string& text,
                       const std::vector<std::pair<std::size_t, const lang::Hints*>>& ends);

}  // namespace couplet::prove
