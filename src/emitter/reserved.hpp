// The words that a name from a spec must keep clear of.
#pragma once

#include <string>

namespace couplet::emitter {

/// A global name is seen by our library, which follows the user's definitions. A local one only by the scripts.
enum class Reach { Local, Global };

bool is_reserved(const std::string& name, Reach reach, int in_revision);

}  // namespace couplet::emitter
