// From hints to a derivation, and the arguments for its obligations. Nothing here is trusted.
#pragma once

#include "couplet/derive/discharge.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::derive {

struct Problem {
  const lang::Spec& spec;
  const lang::Coupling& coupling;
  /// The assumptions and lemmas that the proof may use.
  lang::Terms facts;
  prover::Prover& solver;
  /// Whether anyone will read the proof. If not, the invariants that it does not need may stay in it.
  bool is_read = true;
  /// The couplings that are proved, and may stand for a pair of calls.
  std::vector<const lang::Coupling*> proved = {};
  /// The theorem as the spec states it, if the programs of `coupling` are copies that keep some calls.
  const lang::Coupling* stated = nullptr;

  [[nodiscard]] const lang::Coupling& theorem() const { return stated != nullptr ? *stated : coupling; }
  [[nodiscard]] std::vector<const lang::Coupling*> couplings_of(
      const lang::Pair<const lang::Program*>& programs) const {
    return filtered(proved, [&](const lang::Coupling* each) { return each->programs == programs; });
  }
  /// A quick try at an obligation, by its `show` if it has one.
  [[nodiscard]] prover::Answer try_quickly(const kernel::SideCondition& due) const;
  /// The same task, for another claim.
  [[nodiscard]] Problem about(const lang::Coupling& other) const {
    return {spec, other, facts, solver, is_read, proved, stated};
  }
};

struct Attempt {
  /// The best derivation found, with the arguments for it.
  Checked checked;
  /// The user's hints, with the inferred ones added.
  lang::Hints hints;
  /// Advice for a failure at each of these places.
  std::vector<std::pair<Span, std::string>> remarks = {};
  /// The loops that must end, and have no variant.
  std::vector<Span> unended = {};
  /// If a search failed: what it tried, and what kind of hint would help.
  std::vector<std::string> search_notes = {};
};

/// The claim and the hints in the case where a `when` holds at the start, or where it does not.
lang::Coupling in_case(lang::Coupling coupling, const lang::Clause& condition, bool holds);

/// Follows the hints to the letter, and stops after `enough` failures. Throws InputError for hints that do not fit
/// the programs.
Attempt follow(const Problem& problem, const lang::Hints& hints, std::size_t enough);

}  // namespace couplet::derive
