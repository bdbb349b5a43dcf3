// The stored form of a term, in which a bound variable is the distance to its binder and has no name.
// Nothing outside this module sees that form, so nothing can capture or confuse a bound variable.
#pragma once

#include <unordered_map>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

struct Nameless {
  /// Works out the type of `node`, and throws IllTyped if it has none.
  static Term make(Term::Node node);
  static const Term::Node& node(const Term& term) { return *term.node_; }
  static bool identical(const Term& a, const Term& b) { return a.node_ == b.node_; }
  /// The same operator on other stored arguments.
  static Term with(const Term& term, Terms args);
};

/// Equal terms may still print their bound variables under different names, which a rebuilt term should keep.
struct PrintsAlike {
  bool operator()(const Term& a, const Term& b) const {
    return Nameless::node(a).holds_binder ? Nameless::identical(a, b) : a == b;
  }
};

/// What each part of a term has been rebuilt as, so that a shared part is rebuilt once.
using Rebuilt = std::unordered_map<Term, Term, std::hash<Term>, PrintsAlike>;

}  // namespace couplet::lang
