// What the user is told of an obligation that fails.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

std::string code_of(const Blame& blame);
std::vector<std::string> obligation_codes();
std::string message_of(const Blame& blame);
/// Each with the words that introduce it.
std::vector<std::pair<std::string, Term>> exhibits_of(const Blame& blame);

}  // namespace couplet::kernel
