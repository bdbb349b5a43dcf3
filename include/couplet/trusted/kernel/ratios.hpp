// Approximate couplings. The left program leads, and two ghosts keep count of how much likelier its run is than
// that of the right one.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {
namespace rule {

/// Each run that matters ends with the same output on the right, and within the cost.
struct Ratio {
  static constexpr Shape shape = {"ratio", 1};
  Tally tally = {};
  /// For the first value of each of `changed_inputs`.
  Terms ghosts = {};
  /// The calls of these stay calls.
  Pair<std::vector<const lang::Program*>> callees = {};
  /// If not null: a claim that bounds the chance of the runs that are left out, and the values of its parameters.
  const lang::Coupling* rare = nullptr;
  Terms arguments = {};
};

/// Each premise works out one program's chance of the output, and the two numbers are compared.
struct RatioOfLaws {
  static constexpr Shape shape = {"ratio-of-laws", 2};
  /// These read the inputs of their own side.
  Pair<Formulas> given = {};
  Pair<Term> masses = {};
  /// The outputs whose excess the `delta` pays for.
  Terms values = {};
};

}  // namespace rule

/// What a step adds to the cost.
struct Charge {
  /// That it is finite. The rest says nothing otherwise.
  Term possible;
  Term price;
  /// If set, this is positive, and the price is its logarithm.
  Term factor = {};

  /// What is then known of the new cost.
  [[nodiscard]] Term fact(const Tally& tally) const;
  /// The new values of the two ghosts.
  [[nodiscard]] lang::Bindings paid(const Tally& tally) const;
};

/// The laws of a group of draws. An assignment is a draw of one value.
lang::Distributions laws_of(const lang::Block& draws, Side side);
/// For a left sample that can be drawn, and its image.
Charge charge_of(const Pair<lang::Distributions>& laws, const Pair<Term>& samples);
/// For two calls that return `result`, by a coupling that `serves_calls`.
Charge charge_of(const lang::Coupling& by, const Pair<lang::Block>& calls, const Term& result);
/// Whether it bounds the ratio of the two results, with no `delta`.
bool serves_calls(const lang::Coupling& coupling);

/// The inputs that the code writes, and that the weight reads.
Terms changed_inputs(const lang::Coupling& coupling);
/// The event whose runs are left out, and the bound on its chance. Throws Misapplied.
lang::Limit rare_limit(const rule::Ratio& step, const lang::Coupling& coupling);
/// The premise of the rule. Throws Misapplied.
Judgment judgment_of(const rule::Ratio& step, const lang::Coupling& coupling);
/// What one premise proves: a claim, in which that side's program is on the left.
lang::Coupling claim_of(const rule::RatioOfLaws& step, const lang::Coupling& coupling, Side side);

}  // namespace couplet::kernel
