// Why a theorem holds: one rule about the whole theorem, whose premises are derivations.
#pragma once

#include "couplet/trusted/kernel/paths.hpp"

namespace couplet::kernel {

namespace rule {

/// The judgment that the theorem states is derived.
struct Direct {
  static constexpr Shape shape = {"direct", 1};
};

/// For two whole programs: the calls of these stay calls, where any other is replaced by its code.
struct KeepCalls {
  static constexpr Shape shape = {"keep-calls", 1};
  Pair<std::vector<const lang::Program*>> callees = {};
};

/// For a claim whose loops have plain variants, and whose draws have finitely many values. It then has finitely
/// many runs, so its potentials may have any sign.
struct FewRounds {
  static constexpr Shape shape = {"few-rounds", 1};
};

/// Transitivity, as the coupling states it.
struct Via {
  static constexpr Shape shape = {"via", 0};
};

}  // namespace rule

using TheoremRule = std::variant<rule::Direct, rule::KeepCalls, rule::Path, rule::Via, rule::FewRounds>;

struct Justification {
  TheoremRule rule = {};
  Span span = {};
  std::vector<Derivation> premises = {};

  [[nodiscard]] rule::Shape shape() const {
    return std::visit([](const auto& each) { return each.shape; }, rule);
  }
  template <class Rule>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Rule>(rule);
  }
};

/// A justification with its rules applied. It points into that.
struct Justified {
  const Justification* by = nullptr;
  /// Under `via`, the first holds the obligations on preconditions, and the second those on postconditions.
  std::vector<Proof> premises = {};
  /// Where calls are kept: the two programs with those in them.
  Pair<lang::Block> code = {};
  /// For a path: what its premises prove.
  std::shared_ptr<const PathClaims> path = {};
  /// With few rounds: the claim, with any sign.
  std::shared_ptr<const lang::Coupling> restated = {};
};

/// Throws Misapplied.
Justified justify(const Justification& justification, const lang::Coupling& coupling);
/// The couplings that it rests on, each with the place of its use.
std::vector<std::pair<const lang::Coupling*, Span>> couplings_used(const Justification& justification,
                                                                   const lang::Coupling& coupling);
/// Those of the rules. The numbers and the conclusions need more.
void for_each_obligation(const Justified& justified, const Visitor& visit);
/// What the numeric conclusions, and the laws of loops, need beyond the rules. Throws Misapplied.
SideConditions numeric_conditions(const Justified& justified, const lang::Coupling& coupling);

}  // namespace couplet::kernel
