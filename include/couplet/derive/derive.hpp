// From aligned programs to a derivation, with every midpoint written out.
#pragma once

#include "couplet/derive/alignment.hpp"
#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::derive {

/// An exact midpoint loses nothing, but grows with the code before it. A brief one keeps only the facts that
/// held at the start of the block or are due at its end; it is used in long blocks, and in place of `exists`.
/// `Frequent` ones are brief, but also stand wherever the two sides do different things, and keep what is true
/// there.
enum class Midpoints { BriefWhereNeeded, Frequent, Exact };

struct Derived {
  kernel::Derivation derivation;
  /// Whether some midpoint was made brief.
  bool forgot = false;
  /// The loops that the derivation reaches.
  std::vector<LoopPair> loops = {};
  std::vector<std::pair<Span, std::string>> remarks = {};
  /// The loops that must end, and have no variant.
  std::vector<Span> unended = {};
};

/// The same for a whole theorem.
struct Proposal {
  kernel::Justification justification;
  bool forgot = false;
  std::vector<std::pair<Span, std::string>> remarks = {};
  std::vector<Span> unended = {};
};

Derived build_derivation(const Problem& problem, const Hints& hints, const Alignment& product, Midpoints midpoints);

}  // namespace couplet::derive
