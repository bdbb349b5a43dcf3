// Which laws and side facts might help with a goal. None of this is trusted: each guess is an instance of a law, or
// is proved before it is used.
#pragma once

#include "couplet/prover/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/argument.hpp"

namespace couplet::prover {

using lang::Op;
using lang::Term;
using lang::Terms;
using logic::ChanceLaw;
using logic::ImageLaw;
using logic::replaced;
using logic::SchemaLaw;
using logic::SumLaw;
using logic::SumPart;
using logic::written_out;

/// The value of a term in a state of the solver; no term if it has none.
using ValueOf = std::function<Term(const Term&)>;

/// Instances of the quantifiers in a goal and then its hypotheses. Unless `all`, only those that bear on products.
std::vector<logic::QuantifierLaw> instances_for(const Terms& formulas, bool all);
/// The steps of recursive functions on the lists whose shapes show, if there are products.
std::vector<logic::DefinitionLaw> unfoldings_for(const Terms& formulas);
/// For each recursion on a list whose head and tail the goal reads: that it is the one on the list made of those.
Terms calls_by_heads(const Term& goal);
/// A count over an array with some cells written, as an integer in terms of the count before; or no term.
Term count_by_updates(const Term& count);
/// The digits of `q * b + r` for a number `b`, where there are several places.
std::vector<SchemaLaw> digit_laws_for(const Terms& formulas);
/// What each quotient by an unknown is, and the digits of `q * m + r`.
std::vector<SchemaLaw> division_laws_for(const Terms& formulas);

/// A real as a sum of coefficients, each times a basis term. The basis term of the rest is 1.
using Linear = std::vector<std::pair<Term, Term>>;
/// No coefficient has a part that `varies`. A product of two terms that vary is multiplied out only if it is a
/// polynomial in `index`.
Linear linear_form(const Term& number, const std::function<bool(const Term&)>& varies, const Term& index = {});
/// For a goal `0 <= e`: that each product and quotient in it has the sign of its parts, as a reader would argue.
std::vector<logic::SchemaLaw> sign_laws_for(const Term& goal);
/// `a - b`, if that is the same number whatever the unknowns are.
std::optional<lang::Rational> constant_difference(const Term& a, const Term& b);

/// A comparison as `index relation root`.
struct Threshold {
  lang::Op relation;
  Term root;
};

std::optional<Threshold> threshold_of(const Term& test, const Term& index);

/// What most goals need: signs, the power 0, and steps between exponents.
std::vector<SchemaLaw> basic_power_laws(const Terms& powers);
std::vector<SchemaLaw> further_power_laws(const Terms& powers);
/// Two powers of one base as one, which may be a step away from a third.
std::vector<SchemaLaw> merging_power_laws(const Term& goal);
/// Laws that tie two powers as closely as their exponents are in a state, where their values there are not so.
std::vector<SchemaLaw> broken_power_laws(const Terms& formulas, const ValueOf& value);

/// One step of each factorial, and of each function that recurses on an integer.
std::vector<logic::Law> recursion_steps(const Terms& formulas);
/// Those, the sums among the exponents of `exp`, and what holds of each `exp`, `ln`, `sqrt` and `choose` by itself.
std::vector<logic::Law> basic_function_laws(const Terms& formulas);
/// That `exp` rises, where it does not in a state.
std::vector<logic::Law> broken_orders(const Terms& formulas, const ValueOf& value);
/// Laws that bring in new terms. `formulas` are those `stated`, with the laws so far.
/// In groups, the likeliest first.
std::vector<std::vector<logic::Law>> further_function_laws(const Terms& stated, const Terms& formulas,
                                                           const ValueOf& value);

/// Whether there is an array given by a formula, a least index, or a test for a permutation.
bool involves_array_laws(const Terms& formulas);
/// Their laws, at the indices that the formulas read. These read new ones.
std::vector<SchemaLaw> array_laws_for(const Terms& formulas);
/// A sum that reads its index only through a permutation, as one that reads the index itself.
std::vector<SchemaLaw> reorderings_of(const Term& sum, const Terms& hypotheses);

/// A sum of so few terms that they are written out.
bool is_listed(const Term& term);
/// The sum in terms of simpler ones, if there is a way. `known` are the sums that the goal has already, and
/// `neighbours` the hypotheses that one array is another with a cell written.
std::optional<SumLaw> reduction_of(const Term& sum, const Terms& known, const Terms& neighbours = {});
SumLaw not_negative(const Term& sum);
SumLaw at_most_its_range(const Term& count);
/// For a sum with no negative summand.
SumLaw at_least_its_summand(const Term& sum, const Term& index);
/// Ways in which two sums may be tied to each other.
std::vector<SumLaw> comparisons_of(const Term& a, const Term& b);
/// A comparison that is linear in sums over one range, shared out evenly among the indices.
std::optional<SumLaw> shared_out(const Term& goal);

/// Comparisons of one chance, or of the sum of two, with another or with a number.
std::vector<ChanceLaw> chance_laws(const Terms& formulas, std::size_t events);
/// The range of each distance between two unknown distributions.
std::vector<logic::OverlapLaw> overlap_laws_for(const Terms& formulas);
/// That each value whose mass is named is in each event whose chance is.
Terms memberships_in(const Terms& formulas);

/// Whether a fact says that one array is another with a cell written.
bool writes_one_cell(const Term& fact);
/// With each test of whether two such arrays differ in a cell as a test of which cell that is.
Term by_place(const Term& term, const Terms& neighbours);
/// A count of the values that some index gives, in terms of a count of those indices.
std::optional<ImageLaw> image_of(const Term& count);
/// A count of the indices with one quotient, or with one remainder, in terms of a count of the other.
std::optional<ImageLaw> by_digits(const Term& count);
/// A sum over an array that the hypotheses say is another with one cell written, in terms of the sum over that one.
std::optional<SumLaw> by_neighbour(const Term& sum, const Terms& hypotheses, const Terms& known);
/// What the hypotheses that speak of a sum for every integer say at this one.
Terms sums_known_at(const Term& point, const Terms& hypotheses);
/// The cells in which the hypotheses say that two arrays may differ.
Terms differing_cells(const Terms& hypotheses);
/// The counts inside the goal's products, if each is over two neighbours that have had a cell set to a literal.
Terms weighted_distances(const Term& goal, const Terms& hypotheses);
/// For a goal that bounds a mean over a range, and a `limit` of the form `count <= degree`: the bound, shared out
/// among all the indices, the one `cell`, and those that are counted.
std::optional<SumLaw> apportioned(const Term& goal, const Term& cell, const Term& limit);

/// The sums, quotients and remainders that stand inside products. Solvers see through none of them there.
Terms factors_in(const Term& goal);
/// Equations that give each such quotient or remainder in terms of a simpler one. They rewrite in this order.
Terms congruences_in(const Term& goal);
/// `sum = value`, for a whole sum that the law gives by whole numbers; or no term.
Term value_by(const SumLaw& law);

bool is_choice(const Term& term);
/// The smallest test in these terms, which then has no other inside it.
Term condition_in(const Terms& terms);
bool compares_arrays(const Term& test);
bool has_idle_test(const Term& goal);
/// A test that has to be settled before sums and products can be worked on.
Term first_condition_in(const Term& goal);
/// Whether, where this test holds, its left side is better replaced.
bool rewrites(const Term& test);
/// The test that an `abs`, a `min` or a `max` makes.
Term test_of(const Term& choice);

// guess_prices.cpp
/// For each price of a `Laplace`, that a few steps cost so many units; and the bounds of each tail.
std::vector<logic::Law> price_laws_for(const Terms& formulas);
/// How the tails compare, and their exact values.
std::vector<logic::Law> further_tail_laws(const Terms& stated);

}  // namespace couplet::prover
