// What holds of the distance between two unknown distributions.
#include "guesses.hpp"

namespace couplet::prover {

std::vector<logic::OverlapLaw> overlap_laws_for(const Terms& formulas) {
  const auto is_overlap = [](const Term& term) {
    if (!term.is(Op::Total) || !term.arg(0).is(Op::Min)) return false;
    const Terms& masses = term.arg(0).args();
    return std::ranges::all_of(masses, lang::is_mass) &&
           minus(lang::real(1), term) == distance_between(distribution_in(masses[0]), distribution_in(masses[1]));
  };
  return mapped(ground_terms(formulas, is_overlap), [](const Term& total) { return logic::OverlapLaw{total}; });
}

}  // namespace couplet::prover
