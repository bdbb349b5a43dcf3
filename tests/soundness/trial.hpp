// One round of the soundness test: whatever the kernel accepts must hold under exact evaluation, and must not be
// refuted when its hints are spoilt.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace couplet::soundness {

struct Trial {
  enum class Origin {
    Generated,
    Unhinted,
    Chained,
    Mutated,
    Definitions,
    Bounds,
    Loops,
    Paths,
    Programs,
    Mathematics,
    Means,
    Laws,
    Mechanisms,
    Tables,
  };
  enum class Outcome { Accepted, Rejected, BadInput, Unsound };
  std::uint32_t seed;
  Origin origin;
  std::string text;
  bool infers;
  Outcome outcome = Outcome::BadInput;
  /// The instances on which the accepted claims were evaluated.
  std::size_t instances = 0;
  /// The accepted claims that were not proved once their hints were spoilt, and so went to the refuter.
  std::size_t spoilt = 0;
  /// The instances on which a deferred program gave the distribution of its original.
  std::size_t deferrals = 0;
  /// What was accepted and is false, or was accepted and then refuted.
  std::vector<std::string> faults = {};
};

/// The texts of the specs in a folder that import nothing, in the order of their names.
std::vector<std::string> read_examples(const std::filesystem::path& folder);

/// The seeds take the origins in turn. A quarter of the specs from `Loops` on lose their hints, unless they are
/// proofs in steps.
Trial make_trial(std::uint32_t seed, const std::vector<std::string>& examples);
Trial run_trial(Trial trial);
/// Only compares each program that a hint defers with its original, whether or not the claim holds.
Trial compare_deferred(Trial trial);

}  // namespace couplet::soundness
