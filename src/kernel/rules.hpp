// The rules. Each checks that it fits a judgment, and says what is left to prove.
#pragma once

#include "couplet/kernel/proof.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::kernel {

using lang::both_sides;
using lang::Op;
using Form = lang::Statement::Kind;

struct Application {
  std::vector<Judgment> premises = {};
  Obligations obligations = {};
  /// The statements that the rule dealt with.
  Pair<lang::Block> code = {};
};

/// Makes logical variables that occur nowhere else. Their names hold a `#`, which no spec can write.
class FreshNames {
 public:
  /// A new value for a program variable.
  Term like(const Term& variable);

 private:
  std::size_t made_ = 0;
};

/// Every syntactic side condition goes through here.
inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Misapplied(otherwise);
}

/// Every logical side condition goes through here.
inline void oblige(Obligations& obligations, Term formula, Blame blame) {
  obligations.push_back({std::move(formula), std::move(blame)});
}

Obligations substitute(Obligations obligations, const lang::Bindings& bindings);
/// Each obligation, under one more premise.
Obligations assuming(const Term& premise, Obligations obligations);
/// What a midpoint obliges the code before it to establish.
Obligations established(const Formulas& formulas);
Judgment also_assuming(Judgment judgment, const Term& formula);
/// Removes the last `count` statements of a block, and returns them.
lang::Block take_last(lang::Block& block, std::size_t count);
/// Removes the first statement of a block, which must have this form, and returns it.
lang::StatementPtr take_first(lang::Block& block, Form form);
/// Makes `step.ghost` a ghost of the judgment.
void declare_ghost(Judgment& judgment, const Step& step);

Application skip(Judgment judgment);
Application assign(Judgment judgment, const Step& step);
Application sequence(Judgment judgment, const Step& step);
Application conseq(Judgment judgment, const Step& step);
Application case_split(Judgment judgment, const Step& step);
Application absurd(const Step& step);
Application remember(Judgment judgment, const Step& step);
Application if_both(Judgment judgment, const Step& step);
Application if_one_side(Judgment judgment, const Step& step);
Application while_both(Judgment judgment, const Step& step, FreshNames& fresh);
Application while_one_side(Judgment judgment, const Step& step);
Application sample(Judgment judgment, const Step& step, FreshNames& fresh);
Application sample_one_side(Judgment judgment, const Step& step, FreshNames& fresh);
Application sample_joint(Judgment judgment, const Step& step, FreshNames& fresh);
Application swap(Judgment judgment, const Step& step);
Application split(Judgment judgment, const Step& step);
Proof via(const lang::Coupling& coupling, const Step& step);

}  // namespace couplet::kernel
