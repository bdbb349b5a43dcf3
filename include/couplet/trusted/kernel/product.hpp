// The product program of a proof: one program that runs both sides on the shared coins. Where the proof's
// obligations hold, each side's variables have that side's own distribution in it, and each invariant holds at the
// head of its loop.
#pragma once

#include "couplet/trusted/kernel/proof.hpp"

namespace couplet::kernel {

/// Its variables are those of both sides, the ghosts, and some temporaries. Deterministic code is straight
/// assignments, so that only a choice with a draw or a loop in it makes two paths.
struct Product {
  lang::Block code;
  /// The step that each loop comes from.
  std::map<const lang::Statement*, const Step*> loops = {};
  /// The assignments that give a variable of either side its sample.
  std::set<const lang::Statement*> samples = {};
  /// What loops that stand for draws also write. The product does not follow these variables.
  Terms lost = {};
  /// For each step, how many statements it and its premises make at its own level.
  std::map<const Proof*, std::size_t> lengths = {};
};

/// Whether no state meets the precondition, as the proof shows. The product has no branch for such a case.
bool is_void(const Proof& proof);

Product product_of(const Proof& proof);

/// Whether a lost variable may reach these final terms, or a guard or a draw of the product.
bool depends_on_lost(const Product& product, const Terms& measured);

}  // namespace couplet::kernel
