// Terms as functions of their variables, and what a reader would call them.
#pragma once

#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::emitter {

/// The same term for all that differ only in the names of their variables.
lang::Term canonical(const lang::Term& term);

/// Extends `found` so that it turns the pattern into the term, if that can be done.
bool matches(const lang::Term& pattern, const lang::Term& term, lang::Bindings& found);

/// Without its idle parts, such as `+ 0`. EasyCrypt takes the result for the same term, with no proof.
lang::Term tidied(const lang::Term& term);

/// A variable's name, without what tells it from others of that name.
std::string stem_of(const lang::Term& variable);
/// `x1` for `x{1}`.
std::string sided_name(const lang::Term& variable);
/// "sum", "count" or "chance".
const char* kind_of_sum(const lang::Term& shaped);
/// The user's names in a term, with the most telling first: functions, then arrays, then the rest.
std::vector<std::string> telling_names(const lang::Term& term);
/// Whether the condition is a part of some conjunction or disjunction in the formula.
bool is_under_connective(const lang::Term& condition, const lang::Term& formula);

}  // namespace couplet::emitter
