// The product program as a module, and the proofs that its two parts are the user's programs.
#pragma once

#include "goals.hpp"

namespace couplet::emitter {

struct ProductModule {
  ProductModule(Emitter& emitter, const lang::Coupling& coupling, const kernel::Proof& proof);

  /// A printer for the product's variables, with `suffix` after each.
  [[nodiscard]] Printer printer(Vocabulary& words, const std::string& suffix) const;

  kernel::Product product;
  /// For each variable of `product`, that of `program`.
  lang::Bindings variables;
  /// It takes the inputs of both sides, and returns what both return.
  lang::Program program;
  /// These are in the variables of `product`.
  Terms inputs;
  Term result;
};

/// A derivation of `product ~ one side`, with each variable of that side equal to its copy.
struct Marginal {
  kernel::Judgment judgment;
  kernel::Derivation derivation;
};

Marginal marginal_of(const ProductModule& module, const lang::Spec& spec, const lang::Coupling& coupling,
                     const kernel::Proof& proof, Side side);

/// Shows what is known at a stop, from what is `known` on the way there.
Script emit_arrival(GoalWriter& goals, const kernel::Stop& stop, const Terms& known, const Printer& printer,
                    const Origin& where);
/// The tactics that bound a measure, for a goal on the product's body.
Script emit_potential(Emitter& emitter, GoalWriter& goals, const ProductModule& module,
                      const kernel::Calculus& calculus, const Origin& where);
/// The runs of a product with no loop, as the distribution of its result.
std::string law_of(const kernel::Runs& runs, const Term& result, const Printer& printer);
bool has_unlisted_draw(const kernel::Runs& runs);
/// The tactics that give the mean of those runs.
Script emit_exact_mean(Emitter& emitter, GoalWriter& goals, const kernel::Runs& runs, const Terms& known,
                       const Printer& printer, const Origin& where);

/// These are about the loop that `proof` makes. `moves` takes the variables of both sides to the product's.
kernel::Progress progress_on_product(const ProductModule& module, const lang::Bindings& moves,
                                     const kernel::Progress& progress, Side side, const kernel::Proof& proof);
kernel::Progress joint_progress(const ProductModule& module, const lang::Bindings& moves,
                                const kernel::rule::AdvanceAlmostSurely& rule, const kernel::Proof& proof);

}  // namespace couplet::emitter
