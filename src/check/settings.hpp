// What `--coupling` and `--set` choose. These throw InputError.
#pragma once

#include "couplet/exact/evaluator.hpp"

namespace couplet::check {

/// The name may be empty if the file has one coupling.
const lang::Coupling& choose(const lang::Spec& spec, const std::string& name);
/// The same, or a lemma or a corollary as a claim about no program.
std::shared_ptr<const lang::Coupling> choose_theorem(const lang::Spec& spec, const std::string& name);
/// It gives everything a value, and meets the assumptions and the precondition. Throws GaveUp too.
exact::Instance read_instance(const lang::Spec& spec, const lang::Coupling& coupling,
                              const std::vector<std::string>& settings, prover::Prover& solver);

}  // namespace couplet::check
