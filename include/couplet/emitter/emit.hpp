// A spec and its derivations, as an EasyCrypt file.
#pragma once

#include <map>
#include <set>

#include "couplet/support/theories.hpp"
#include "couplet/trusted/kernel/justification.hpp"
#include "couplet/trusted/logic/argument.hpp"

namespace couplet::emitter {

/// Goes up whenever the same spec and derivations would give other bytes.
constexpr int revision = 10;
/// Files of earlier revisions carry their library with them, and give each sum a number for a name.
constexpr int first_with_theories = 8;

/// Where a line of the file comes from.
struct Origin {
  /// The lemma or coupling of the spec that the line belongs to; empty in a definition.
  std::string theorem = {};
  Span span = {};
  /// What it means if EasyCrypt cannot prove the line. Empty where that cannot be the user's fault.
  std::vector<kernel::Blame> blames = {};
  /// The step of the derivation, counted from 0 with each step before its premises.
  std::optional<std::size_t> step = {};
  /// Whether it is a line of one of our theories, and so must stay as it is.
  bool is_ours = false;
};

struct Line {
  std::string text;
  Origin origin = {};
};

struct Document {
  std::vector<Line> lines;
  /// The names in the file of the lemmas that state the spec's claims.
  std::vector<std::string> claims;
  /// The files that must lie beside it.
  Theories theories = {};
  /// The names that were chosen for this file, as against words of EasyCrypt's or of our scripts.
  std::set<std::string> names = {};

  [[nodiscard]] std::string text() const;
};

struct Selection {
  /// The couplings to state, with their derivations.
  std::map<const lang::Coupling*, const kernel::Justification*> couplings;
  /// The lemmas that are left out, and so not used.
  std::set<std::string> omitted = {};
  /// The theorems in which each obligation is stated and proved by itself: longer, but a failure is pinned down.
  std::set<std::string> detailed = {};
  /// The argument for a goal of a theorem, which has `lasting_names`; null if it has none. Besides the kernel's
  /// obligations, a few goals arise from how EasyCrypt's rules are stated.
  std::function<logic::Arguments::Entry(const std::string& theorem, const logic::Sequent& goal)> argument_for = {};
  /// Definitions and theorems are stated as this revision stated them. Only today's has proofs to be read.
  int stated_as = revision;
  /// Whether the file holds the theories that it uses, in place of requiring them.
  bool stands_alone = false;
};

/// Whether a theorem or an operator of this name would hide a word that EasyCrypt or our scripts rely on.
bool is_reserved(const std::string& name);

/// Whether EasyCrypt would take a file `stem.ec` for a part of its library, in each proof in the same folder.
bool hides_theory(std::string stem);

/// Whether a file is just as some release of couplet wrote it, so that replacing it loses nothing.
bool is_untouched(const std::string& text);

/// `source_name` goes into comments only.
Document emit(const lang::Spec& spec, const std::string& source_name, const Selection& selection);

}  // namespace couplet::emitter
