// Words for what does not parse, or names nothing.
#pragma once

#include "couplet/trusted/front/guide.hpp"

namespace couplet::syntax {

Diagnostic explain(const Mismatch& mismatch, const Tokens& tokens);
/// What the user most likely meant, if the mismatch comes from a known habit.
std::optional<Diagnostic> find_slip(const Mismatch& mismatch, const Tokens& tokens);
/// For an unknown name that is well known elsewhere: what to write instead.
std::vector<std::string> advice_on(const std::string& name);

/// Throws InputError if there is recursion, and it may never end.
std::optional<std::size_t> find_descent(const lang::Function& function);

const Guide& our_guide();

}  // namespace couplet::syntax
