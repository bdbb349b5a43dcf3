// Facts that our solver comes upon by itself, and that EasyCrypt's provers have to be told.
#pragma once

#include "emitter.hpp"

namespace couplet::emitter {

bool is_recursive_call(const Term& term);
bool hides_arrays(const Term& formula);

/// Steps that leave such facts on the goal. `by_cases` adds what only the solver's second try finds: that a list is
/// empty or has a head, and what a general premise says of 0.
Script reminders(const Term& formula, bool by_cases, const Printer& printer, const Origin& where);

}  // namespace couplet::emitter
