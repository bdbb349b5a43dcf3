// Where the formatter puts each token.
#pragma once

#include "couplet/trusted/front/tokens.hpp"
#include "couplet/trusted/front/tree.hpp"

namespace couplet::syntax {

struct Placement {
  /// Whether no space comes before it.
  bool joins_left = false;
  /// If it starts a line: the earlier token whose line it is indented from, and by how many steps.
  std::optional<std::size_t> anchor = {};
  int steps = 0;
  /// Whether it ends a block, to which the comments before it still belong.
  bool closes = false;
};

/// One for each token.
std::vector<Placement> placements_of(const Tokens& tokens, const std::vector<Node>& declarations);

}  // namespace couplet::syntax
