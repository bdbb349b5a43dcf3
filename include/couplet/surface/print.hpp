// Terms, programs and claims in the syntax of a spec.
#pragma once

#include "couplet/surface/hints.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// With no spec, a text is for a message. With one it can be read back, as a term of the same meaning.
struct Style {
  const Spec* spec = nullptr;
  /// Whether it must read back as the very same term, and so says where an `int` becomes a `real`.
  bool exact = false;
};

inline Style exactly_in(const Spec& spec) { return {&spec, true}; }

std::string to_string(const Term& term, const Style& style = {});
std::string to_string(const Distribution& distribution, const Style& style = {});
std::string to_string(const Strategy& strategy, const Style& style = {});
std::string to_string(const Conclusion& conclusion, const Style& style = {});
std::string to_string(const Function& function, const Style& style = {});
std::string to_string(const Table& table, const Style& style = {});
std::string to_string(const Fact& fact, const Style& style = {});
std::string to_string(const Program& program, const Style& style = {});
/// The claim alone, without hints.
std::string to_string(const Coupling& coupling, const Style& style = {});
/// `L ~ M`, `L` or `L{1}`, as after `at`.
std::string to_string(const LoopPair& loops);

/// The same map, with a parameter whose name hides nothing in the text of its body.
Lambda printable(const Lambda& lambda, const Style& style = {});

/// One line for each hint that was inferred.
std::vector<std::string> inferred_lines(const Hints& hints, const Coupling& coupling, const Spec& spec);

/// Every declaration, in the order written and without hints. Those of the import `first` and of its own imports
/// come before the rest.
std::vector<std::string> declarations_of(const Spec& spec, int first = 0);

}  // namespace couplet::lang
