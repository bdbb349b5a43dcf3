// Facts that our solver comes upon by itself, and that EasyCrypt's provers have to be told.
#pragma once

#include "emitter.hpp"

namespace couplet::emitter {

/// The lists that a `match` outside any recursion takes apart, as far as they read only `visible`. The provers do
/// not see from a `match` that its list is empty or has a head.
Terms matched_lists(const Terms& formulas, const Terms& visible);
/// Without the `forall`s before its conclusion, whose variables are then free.
Term with_values_named(const Term& formula);

bool is_recursive_call(const Term& term);
bool hides_arrays(const Term& formula);

/// Steps that leave such facts on the goal. `by_cases` adds what only the solver's second try finds: that a list is
/// empty or has a head, and what a general premise says of 0.
Script list_cases(const Term& formula, bool by_cases, Terms lists, const Printer& printer, const Origin& where);

}  // namespace couplet::emitter
