// From `potential`, `contracts` and `bound` to the potentials of a derivation.
#pragma once

#include "couplet/derive/alignment.hpp"
#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::derive {

/// A loop that moves a counter by a fixed step towards an end that stays put.
struct Counter {
  Term variable;
  /// What the guard compares it with.
  Term end;
  /// Never below 0.
  Term rounds_left;
};

std::optional<Counter> counter_of(const Stage& loop);
std::optional<Counter> counter_of(const lang::Statement& loop, Side side);

/// How far each round moves a variable, if by one assignment of a fixed step.
std::optional<lang::Rational> stride_of(const Term& variable, const Block& body);

/// What a hint says of this loop. Throws InputError if it contracts in a loop that does not count its rounds.
kernel::Potential expanded(const lang::PotentialHint& hint, const Stage& loop);

/// 1 minus a chance.
Term complement(const Term& chance);
/// The potential as it serves a measure, given the mean of what follows its loop.
kernel::Potential for_measure(kernel::Potential potential, const lang::Measure& measure, const Term& following);

std::map<const kernel::Step*, kernel::Potentials*> potentials_in(kernel::Derivation& derivation);

/// Each loop of `derivation` holds its hinted potentials, and is given one for each measure instead. A loop with no
/// hint gets the mean of what follows it.
void choose_potentials(const Problem& problem, const Hints& hints, kernel::Derivation& derivation);
/// Makes `potential`, which is the one that `calculus` reads at this loop, stand for one that holds over `rounds`.
void spread_over(std::size_t rounds, const kernel::Calculus& calculus, const lang::Statement& loop,
                 const Term& following, kernel::Potential& potential);

/// Chooses the potentials, and then the rule for the whole theorem. `problem` has the theorem as that restates it.
kernel::Justification justification_for(const Problem& problem, const Hints& hints, kernel::Derivation derivation);

}  // namespace couplet::derive
