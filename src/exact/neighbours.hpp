// Instances that strain a ratio: inputs that are as far apart as the precondition allows, in mixed directions.
#pragma once

#include <random>

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

class Neighbours {
 public:
  Neighbours(const lang::Coupling& coupling, lang::Clauses conditions);

  /// With each input on the right as on the left. Often its loops are made long, and its other numbers nearly
  /// equal, so that each comparison can go either way.
  Instance alike(Instance instance, int scale);
  /// With each number on the right moved as far as it can go. Nothing if the conditions fail, or none can move.
  std::optional<Instance> apart(Instance instance, int scale);
  /// With a logarithm for each real that `eps` reads, if the conditions allow. The masses are then often rational,
  /// and a large one keeps the windows narrow.
  Instance with_little_noise(const Instance& instance, int scale);
  /// With one small change, which may break the conditions.
  Instance varied(Instance instance);
  /// Each is simpler in a way that takes a change to both sides, or to a logarithm.
  [[nodiscard]] std::vector<Instance> plainer_than(const Instance& instance) const;

 private:
  /// One scalar of an input, and the way in which it is to go.
  struct Move {
    Term input;
    std::size_t place;
    int direction;
  };

  std::size_t pick(std::size_t count) { return random_() % count; }
  [[nodiscard]] bool admits(const Instance& instance) const;
  [[nodiscard]] Instance with_rates(Instance instance, const Term& value) const;
  std::vector<int> directions(std::size_t count);
  bool push(Instance& instance, const Move& move, int scale);
  bool push_both(Instance& instance, const Move& first, const Move& second) const;

  const lang::Coupling& coupling_;
  lang::Clauses conditions_;
  /// The inputs that both programs have, with no side.
  Terms twins_;
  /// These are constants and inputs: the reals that `eps` reads, and the integers that say how much data there is.
  Terms rates_;
  Terms sizes_;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the search must be repeatable
};

}  // namespace couplet::exact
