// From the tree of an expression to a typed term.
#pragma once

#include "couplet/trusted/front/scope.hpp"

namespace couplet::syntax {

/// Primes after its name reach a built-in function that a declaration hides.
inline std::string builtin_name(const std::string& written) {
  return written.substr(0, written.find_last_not_of('\'') + 1);
}

/// The type may still have unknown parts, as that of `[]` does.
Term infer(const Node& expr, const Scope& scope);
/// The term at the type that its context needs.
Term check(const Node& expr, const Type& type, const Scope& scope);
/// The term at its own type, with unknown parts settled.
Term infer_settled(const Node& expr, const Scope& scope);

/// Widens each `int` that `type` has as `real`, and fills in the element types of empty lists.
Term widen(const Term& term, const Type& type, const Span& span, const Scope& scope);
/// Widens terms to the one type that fits them all.
Terms unify(const Terms& terms, const Span& span, const Scope& scope);

/// The arguments of an `application` node, checked against the parameters of what it names.
Terms check_arguments(const Node& application, const Terms& parameters, const Scope& scope);

/// `let`, `forall`, `exists` and `match`.
Term read_let(const Node& expr, const Scope& scope);
Term read_quantifier(const Node& expr, const Scope& scope);
Term read_match(const Node& matching, const Scope& scope);

/// A term of type `int` or `real`.
Term number(const Node& expr, const Scope& scope);
/// `x ^ n`, `count`, `sum` and `product`.
Term read_power(const Node& expr, const Scope& scope);
Term read_series(const Node& series, const Scope& scope);
Term read_chance(const Node& chance, const Scope& scope);
/// `Pr[...]` or `E[...]`, where the scope allows them; otherwise no term.
Term read_quantity(const Node& operand, const Node& subscript, const Scope& scope);
/// `Pr[P(args) : A]` or `E[P(args) : f]`; and `tv(P(args) : e, Q(args) : f) <= bound`.
Term read_measure(const Node& measure, const Scope& scope);
Term read_distance(const Node& distance, const Term& bound, const Scope& scope);

/// The rows of a `weights` node. With no `type`, the values decide it.
std::vector<lang::Row> read_rows(const Node& weights, const std::optional<Type>& type, const Scope& scope);
/// A table that is written out has no name yet.
lang::Distribution read_distribution(const Node& node, const std::optional<Type>& type, const Scope& scope);
/// Whether an argument of `tv` is one.
bool is_distribution(const Node& node, const Scope& scope);
/// The two arguments of `tv(..., D)`; none if the operand is something else.
std::vector<const Node*> variation_in(const Node& operand, const Scope& scope);
Term read_variation(const std::vector<const Node*>& laws, const Scope& scope);
/// Throws InputError unless a value of this type can have this distribution.
void check_drawn_type(const lang::Distribution& law, const Type& type, const Span& span);

/// Makes a plain name, or the names of a pattern that cannot fail, stand for `value` and its parts.
void name_parts(Scope& scope, const Node& pattern, const Term& value);

/// Equations, each between a part of a value and a member of an enumeration.
using Tests = Terms;

/// The same for the patterns of one case of a `match`, each with its value. Returns when that case is taken.
Tests match_parts(Scope& scope, const std::vector<const Node*>& patterns, const Terms& values);

/// Tests that include `given`, and under which none of the `cases` is taken; nothing if there are no such tests.
std::optional<Tests> find_uncovered(const std::vector<Tests>& cases, const Tests& given);

}  // namespace couplet::syntax
