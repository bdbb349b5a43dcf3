// Terms, programs and claims in the syntax of a spec. What is printed parses back to the same meaning.
#pragma once

#include "couplet/lang/spec.hpp"

namespace couplet::lang {

/// Text that is to be read back needs its `spec`, whose names may hide those of built-in functions.
std::string to_string(const Term& term, const Spec* spec = nullptr);
std::string to_string(const Distribution& distribution);
std::string to_string(const Strategy& strategy);
std::string to_string(const Conclusion& conclusion);
std::string to_string(const Function& function);
std::string to_string(const Table& table);
std::string to_string(const Fact& fact);
std::string to_string(const Program& program);
/// The claim alone, without hints.
std::string to_string(const Coupling& coupling);
/// `L ~ M`, `L` or `L{1}`, as after `at`.
std::string to_string(const LoopPair& loops);

/// The same map, with a parameter whose name hides nothing in the text of its body.
Lambda printable(const Lambda& lambda);

/// One line for each hint that was inferred.
std::vector<std::string> inferred_lines(const Hints& hints, const Coupling& coupling, const Spec& spec);

/// The types, constants, functions and distributions of a spec, one declaration each.
std::vector<std::string> definitions_of(const Spec& spec);

}  // namespace couplet::lang
