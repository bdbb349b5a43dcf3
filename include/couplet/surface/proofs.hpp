// Proofs, as they are stored and shown.
#pragma once

#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::kernel {

/// The ghosts that a step brings into one of its premises.
Terms ghosts_in(const Step& step, std::size_t premise);
/// The rule of this name, with its parameters still empty.
std::optional<Rule> rule_named(std::string_view name);
Derivation derivation_of(const Proof& proof);
Justification directly(Derivation derivation);

}  // namespace couplet::kernel
