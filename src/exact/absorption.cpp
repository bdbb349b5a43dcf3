// Gaussian elimination, as the removal of one state after another. A general solver would not do: the system is
// singular just where a loop may never end, and a sparse one stays sparse in this order.
#include "absorption.hpp"

#include <set>

namespace couplet::exact {

Row absorbed(const Row& start, std::map<std::size_t, Row> rows, Evaluator& budget) {
  constexpr std::size_t source = std::numeric_limits<std::size_t>::max();
  rows[source] = start;
  std::map<std::size_t, std::set<std::size_t>> predecessors;
  for (const auto& [state, row] : rows) {
    for (const auto& entry : row) predecessors[entry.first].insert(state);
  }
  while (rows.size() > 1) {
    auto removed = rows.extract(rows.begin());
    const std::size_t state = removed.key();
    Row& row = removed.mapped();
    const Rational leaves = 1 - row[state];
    row.erase(state);
    for (const std::size_t earlier : predecessors[state]) {
      const auto from = rows.find(earlier);
      if (from == rows.end()) continue;
      const Rational reaches = from->second.extract(state).mapped();
      // A state that is never left has an empty row by now, and so swallows what reaches it.
      for (const auto& [next, chance] : row) {
        budget.spend(mpz_size((from->second[next] += reaches * chance / leaves).get_den_mpz_t()));
        predecessors[next].insert(earlier);
      }
    }
  }
  return rows[source];
}

}  // namespace couplet::exact
