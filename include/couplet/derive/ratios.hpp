// From the hints of an approximate coupling to the rule for the whole theorem.
#pragma once

#include "couplet/derive/couplings.hpp"
#include "couplet/trusted/kernel/ratios.hpp"

namespace couplet::derive {

kernel::rule::Ratio ratio_rule(const Problem& problem, const Hints& hints);
/// What a derivation from these hints has to prove, whether or not the coupling is approximate.
kernel::Judgment judgment_for(const Problem& problem, const Hints& hints);
/// The right sample as one function of the left one, if each case of the strategy is one.
std::optional<lang::Lambda> whole_map(const Strategy& strategy, const Groups& groups);
/// Whether the two programs have no loop, and draws that can be listed.
bool has_listed_laws(const lang::Coupling& coupling);
/// The proof that compares those laws.
Attempt compare_laws(const Problem& problem, std::size_t enough);

}  // namespace couplet::derive
