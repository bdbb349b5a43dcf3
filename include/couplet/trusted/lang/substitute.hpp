// Free variables, substitution, walks over terms, and tidying them without changing what they mean.
#pragma once

#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

using TermSet = std::unordered_set<Term>;
using Bindings = std::unordered_map<Term, Term>;

/// In order of first occurrence.
Terms free_variables(const Terms& terms);
inline Terms free_variables(const Term& term) { return free_variables(Terms{term}); }
bool mentions(const Term& term, const Term& variable);
bool mentions_side(const Term& term, Side side);
template <class Variables>
bool reads_only(const Term& term, const Variables& variables) {
  return std::ranges::all_of(free_variables(term), [&](const Term& free) { return contains(variables, free); });
}

/// Replaces variables all at once.
Terms substitute(const Terms& terms, const Bindings& bindings);
Term substitute(const Term& term, const Bindings& bindings);
Bindings bind(const Terms& variables, const Terms& values);

/// A program's expression, as an assertion reads it on one side.
Term on_side(const Term& term, Side side);
Term move_side(const Term& term, Side from, Side to);

/// The body of a defined function, at the arguments of a call.
Term unfold(const Term& call);

/// With each `fun` that is applied replaced by its value.
Term without_lambdas(const Term& term);
inline Term applied(const Term& function, const Term& argument) {
  return without_lambdas(apply(Op::Apply, {function, argument}));
}

/// A logical variable named after `stem`, whose name is not that of any term in `taken`.
Term fresh_variable(const std::string& stem, const Type& type, const Terms& taken);

/// The parts of nested conjunctions.
Terms conjuncts(const Term& formula);

/// Visits each distinct subterm once, parents first; with `into_calls`, also the bodies of the functions called.
void for_each_subterm(const Terms& terms, bool into_calls, const std::function<void(const Term&)>& visit);
/// Whether `test` holds of a subterm, or of one in a function that is called.
bool involves(const Terms& terms, const std::function<bool(const Term&)>& test);
/// The same, but of a sum it sees only the arguments, as a solver does.
bool involves_outside_sums(const Terms& terms, const std::function<bool(const Term&)>& test);
/// Rebuilds a term from the leaves up, passing each rebuilt node through `change`.
Term rewrite(const Term& term, const std::function<Term(const Term&)>& change);

/// The same, but it leaves the bodies of sums as they are, and so keeps their shapes.
Term rewrite_around_sums(const Term& term, const std::function<Term(const Term&)>& change);

bool is_quantifier(const Term& term);
/// A product of two unknown numbers, or a real division by one.
bool is_nonlinear(const Term& term);
inline bool is_ring_operation(const Term& term) { return term.op() >= Op::Negative && term.op() <= Op::Multiply; }

/// The size with each distinct part counted once.
std::size_t shared_size(const Term& term);

/// Folds constants, and takes apart tuples and lists that were just put together.
Term simplify(const Term& term);

/// Only resolves each `match` on `[]` or on `h :: t`.
Term reduce_matches(const Term& term);

inline Term simple_product(const Term& a, const Term& b) { return simplify(times(a, b)); }

}  // namespace couplet::lang
