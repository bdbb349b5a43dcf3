// Included in the copy of the kernel that scripts/mutate-kernel builds, and nowhere else.
#pragma once

#include <cstdlib>
#include <string>

/// Whether the side condition on this line is the one to leave out.
inline bool is_removed(const char* file, int line) {
  const char* chosen = std::getenv("COUPLET_REMOVED");
  return chosen != nullptr && chosen == file + (":" + std::to_string(line));
}
