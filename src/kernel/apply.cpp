// Walks a derivation, and hands each step to its rule.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// A step may not mention the kernel's own variables: those stand for every value, and only in a postcondition.
void check_scope(const Step& step, const Terms& ghosts) {
  Terms terms = terms_of(step.formulas);
  for (const lang::Row& row : step.rows) append(terms, {row.value, row.weight});
  if (step.term) terms.push_back(step.term);
  for (const lang::Lambda* lambda : {&step.map, &step.inverse}) {
    if (lambda->body) terms.push_back((*lambda)(lang::default_value(lambda->parameter.type())));
  }
  for (const Term& free : free_variables(terms)) {
    const bool in_scope = free.side() == Side::Logical ? contains(ghosts, free)
                                                       : free.side() != Side::Own || step.rule == Rule::Split;
    require(in_scope, "a step mentions a variable that is not in scope");
  }
}

Application apply_step(Judgment judgment, const Step& step, FreshNames& fresh) {
  check_scope(step, judgment.ghosts);
  switch (step.rule) {
    case Rule::Skip: return skip(std::move(judgment));
    case Rule::Assign: return assign(std::move(judgment), step);
    case Rule::Sequence: return sequence(std::move(judgment), step);
    case Rule::Conseq: return conseq(std::move(judgment), step);
    case Rule::Case: return case_split(std::move(judgment), step);
    case Rule::Absurd: return absurd(step);
    case Rule::Remember: return remember(std::move(judgment), step);
    case Rule::If: return if_both(std::move(judgment), step);
    case Rule::IfOneSide: return if_one_side(std::move(judgment), step);
    case Rule::While: return while_both(std::move(judgment), step, fresh);
    case Rule::WhileOneSide: return while_one_side(std::move(judgment), step);
    case Rule::Sample: return sample(std::move(judgment), step, fresh);
    case Rule::SampleOneSide: return sample_one_side(std::move(judgment), step, fresh);
    case Rule::SampleJoint: return sample_joint(std::move(judgment), step, fresh);
    case Rule::Swap: return swap(std::move(judgment), step);
    case Rule::Split: return split(std::move(judgment), step);
    case Rule::Via: break;
  }
  throw Misapplied("transitivity relates whole programs, and only where the coupling says `via`");
}

Proof apply_all(const Derivation& derivation, Judgment judgment, FreshNames& fresh) {
  Proof proof = {&derivation.step, judgment.pre, judgment.ghosts};
  Application applied = apply_step(std::move(judgment), derivation.step, fresh);
  require(applied.premises.size() == derivation.premises.size(), "a rule has the wrong number of premises");
  proof.code = std::move(applied.code);
  proof.obligations = std::move(applied.obligations);
  for (std::size_t i = 0; i < derivation.premises.size(); ++i) {
    proof.premises.push_back(apply_all(derivation.premises[i], std::move(applied.premises.at(i)), fresh));
  }
  return proof;
}

}  // namespace

Term FreshNames::like(const Term& variable) {
  return lang::variable(fmt::format("{}#{}", to_string(variable), ++made_), Side::Logical, variable.type());
}

Obligations substitute(Obligations obligations, const lang::Bindings& bindings) {
  Terms terms;
  for (const Obligation& obligation : obligations) {
    terms.push_back(obligation.formula);
    for (const auto& exhibit : obligation.blame.exhibits) terms.push_back(exhibit.second);
  }
  terms = lang::substitute(terms, bindings);
  auto next = terms.begin();
  for (Obligation& obligation : obligations) {
    obligation.formula = *next++;
    for (auto& exhibit : obligation.blame.exhibits) exhibit.second = *next++;
  }
  return obligations;
}

Obligations assuming(const Term& premise, Obligations obligations) {
  for (Obligation& obligation : obligations) obligation.formula = lang::implies(premise, obligation.formula);
  return obligations;
}

Judgment also_assuming(Judgment judgment, const Term& formula) {
  append(judgment.pre, conjuncts(formula));
  return judgment;
}

lang::Block take_last(lang::Block& block, std::size_t count) {
  require(count <= block.size(), "a step covers more statements than there are");
  lang::Block last = without_first(block, block.size() - count);
  block.resize(block.size() - count);
  return last;
}

lang::StatementPtr take_first(lang::Block& block, Form form) {
  require(!block.empty() && block.front()->is(form),
          "the code does not start with the statement that the rule is for");
  lang::StatementPtr first = block.at(0);
  block.erase(block.begin());
  return first;
}

Proof apply_rules(const Derivation& derivation, Judgment judgment) {
  FreshNames fresh;
  try {
    return apply_all(derivation, std::move(judgment), fresh);
  } catch (const lang::IllTyped& error) {
    throw Misapplied(error.what());
  }
}

Proof apply_rules(const Derivation& derivation, const lang::Coupling& coupling) {
  if (derivation.step.rule == Rule::Via && coupling.via) return via(coupling, derivation.step);
  return apply_rules(derivation, judgment_of(coupling));
}

}  // namespace couplet::kernel
