// Putting the statements of two blocks into one order, with partners side by side.
#pragma once

#include "couplet/derive/alignment.hpp"

namespace couplet::derive {

using Positions = Pair<std::vector<std::size_t>>;

/// Statements that belong together.
struct Link {
  Positions members;
  const lang::DrawHint* draw = nullptr;
  /// The hint that asks for it, or line 0 if it is a default that may be given up.
  Span demanded = {};
};

/// Statements that are taken in one stage.
struct Unit {
  Positions members;
  const lang::DrawHint* draw = nullptr;
};

/// Keeps the order of the source wherever it can. `defined` holds the variables, with sides, that have values.
std::vector<Unit> schedule(const Pair<Block>& code, std::vector<Link> links, const Hints& hints,
                           const lang::TermSet& defined);

/// Whether a statement goes into a `Code` stage.
bool is_simple(const lang::StatementPtr& statement);

}  // namespace couplet::derive
