// Tables that a proof defers.
#pragma once

#include "couplet/surface/hints.hpp"
#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::lang {

/// With no program made yet. The name of its sample is none of those `taken`.
DeferHint deferral_of(const Coupling& coupling, Side side, const Term& table, const std::string& fresh, Terms taken,
                      const Span& span);
/// The theorem as its other hints see it.
Coupling with_deferrals(Coupling coupling, const Hints& hints);

}  // namespace couplet::lang
