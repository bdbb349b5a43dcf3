#include "couplet/derive/ratios.hpp"

#include "search.hpp"

namespace couplet::search {

Attempt by_costs(const Problem& problem, bool /*infer*/) {
  const Hints& hints = hints_of(problem.coupling);
  if (hints.empty() && has_listed_laws(problem.coupling) && problem.stated == nullptr) return compare_laws(problem, 8);
  return follow(problem, hints, 8);
}

}  // namespace couplet::search
