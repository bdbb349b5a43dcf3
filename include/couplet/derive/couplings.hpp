// What each way of coupling two draws comes to: a map, or a table of pairs.
#pragma once

#include "couplet/derive/alignment.hpp"

namespace couplet::derive {

using Groups = Pair<lang::Distributions>;

/// Whether it is `monotone` on two ranges that are too long for a table. As a map it is then a shift.
bool is_between_ranges(const Strategy& strategy, const Groups& groups);
/// The right sample as a function of the left one, if the strategy is one.
std::optional<lang::Lambda> forward_map(const Strategy& strategy, const Groups& groups);
/// The strategy as a joint table, if its samples can be listed.
std::optional<std::vector<lang::Row>> joint_rows(const Strategy& strategy, const Groups& groups);

struct Bijection {
  lang::Lambda map;
  lang::Lambda inverse;
};

/// The strategy as a map with an inverse, where one is given, evident, or found by the solver to undo it.
std::optional<Bijection> as_bijection(const Strategy& strategy, const Groups& groups, const Terms& known,
                                      prover::Prover& solver);

}  // namespace couplet::derive
