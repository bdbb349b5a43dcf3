// Potentials with unknown coefficients, and the solving for those.
#pragma once

#include "samples.hpp"

namespace couplet::search {

/// The potential of one loop is a sum of multiples of its columns, in each of its cases.
struct Template {
  struct Column {
    /// A real that nothing changes, such as `1 / p`; or 1.
    Term scale;
    Terms factors;
  };
  std::vector<Column> columns = {};
  /// Each way that these can come out is a case, where the loop runs.
  Terms tests = {};
  /// Whether the states in which it does not run are a case too. For a last loop, that has what follows it.
  bool parts_at_guard = false;

  [[nodiscard]] std::size_t cases(const Machine::Stop& stop) const {
    return (std::size_t{1} << tests.size()) + (parts_at_guard && !stop.is_last() ? 1 : 0);
  }
};

/// One for each stop.
using Templates = std::vector<Template>;

// templates.cpp

/// From the simplest up, each with at most `most` unknowns.
std::vector<Templates> templates_for(const Problem& problem, const Machine& machine, Samples& samples,
                                     const Goal& goal, std::size_t most);
/// The reals that scale a column, for these goals. The first is 1.
Terms scales_for(const Machine& machine, const Samples& samples, const std::vector<Goal>& goals);

// fit.cpp

struct Fitted {
  Solution potentials;
  /// If not, they are only the best that were found.
  bool gives_bound;
};

/// Potentials whose conditions the prover has confirmed: exact ones if there are any, and else by a linear program.
std::optional<Fitted> fit(const Problem& problem, const Machine& machine, Samples& samples, const Goal& goal);

// fit_limits.cpp

/// A term that reads first values, and is at least the given number at each of these points. No term if none fits.
/// A generous one takes a product of sizes where a large multiple of one would fit the samples.
Term limit_above(const Machine& machine, Samples& samples,
                 const std::vector<std::pair<std::size_t, Rational>>& needs, bool is_generous = false);
/// The samples may miss the worst state, so a limit that fails is tried again with room to spare.
enum class Room { None, Twice, Products };
/// For `stays within`, or for `moves by`.
Term fit_limit(const Machine& machine, Samples& samples, const std::vector<std::pair<Goal, Solution>>& solved,
               bool on_moves, Room room);

}  // namespace couplet::search
