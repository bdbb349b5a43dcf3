// The words that a name from a spec must keep clear of.
#pragma once

#include <string>

namespace couplet::emitter {

/// Up to revision 7, a global name was also seen by our library, and a local one only by the scripts.
enum class Reach { Local, Global };

bool is_reserved(const std::string& name, Reach reach, int in_revision);

}  // namespace couplet::emitter
