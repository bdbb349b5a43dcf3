// The names that a spec has taken.
#pragma once

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// The assumptions, and that each unknown distribution is proper.
std::size_t axiom_count(const Spec& spec);
/// Terms with every name that a new logical variable of a coupling must not hide.
Terms names_in(const Spec& spec, const Coupling& coupling);
/// Whether a constant, a function or a distribution has this name.
bool declares(const Spec& spec, const std::string& name);
bool has_member(const Spec& spec, const std::string& name);
/// Whether a variable of some program has this name.
bool has_variable(const Spec& spec, const std::string& name);
/// Printed text as its author would write it: in a claim, variables have no side.
std::string as_written(const Coupling& coupling, const std::string& text);

}  // namespace couplet::lang
