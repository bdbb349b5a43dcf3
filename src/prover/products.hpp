// Which constraints to multiply, so that linear arithmetic can rule out a branch.
#pragma once

#include "couplet/prover/budget.hpp"

#include "branch.hpp"

namespace couplet::prover {

/// Is offered laws that should do, and says whether they are of use.
using Taker = std::function<bool(const std::vector<logic::SchemaLaw>&)>;

/// Returns whether some laws were taken.
bool rule_out(const Branch& branch, Reach reach, const Taker& take);
/// The same for a part of the branch that holds the solver's state. That splits the proof into cases.
bool rule_out_nearby(const Branch& branch, Reach reach, const Taker& take);

}  // namespace couplet::prover
