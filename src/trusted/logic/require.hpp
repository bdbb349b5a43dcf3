// Every condition of a step or a law goes through here, so that scripts/mutate-kernel finds it.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::logic {

inline void require(bool fits, const char* otherwise) {
  if (!fits) throw lang::IllTyped(otherwise);
}

}  // namespace couplet::logic
