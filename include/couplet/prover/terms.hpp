// Looking for terms in formulas.
#pragma once

#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::prover {

/// The subterms that pass `test` and stand under no binder, inner ones first.
lang::Terms ground_terms(const lang::Terms& formulas, const std::function<bool(const lang::Term&)>& test);
/// Values for the leading variables of a `forall`, at which its terms are among `terms`.
std::vector<lang::Terms> matches_of(const lang::Term& general, const lang::Terms& terms);

}  // namespace couplet::prover
