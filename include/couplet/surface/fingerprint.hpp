// What a spec states, as text with no names for bound variables, no precedence and no type left unsaid.
#pragma once

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// Terms of two specs have one fingerprint just when they are the same but for the names of bound variables.
std::string fingerprint(const Term& term);
/// One line for each declaration, in an order of its own. Hints and labels are left out.
std::vector<std::string> fingerprints(const Spec& spec);

}  // namespace couplet::lang
