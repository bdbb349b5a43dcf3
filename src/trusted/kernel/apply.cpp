// Walks a derivation, and hands each step to its rule.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

Proof apply_all(const Derivation& derivation, Judgment judgment, FreshNames& fresh) {
  Proof proof = {&derivation.step, judgment.pre, judgment.ghosts};
  const Site site = {derivation.step.span, fresh};
  Application applied = std::visit([&](const auto& step) { return apply_rule(step, std::move(judgment), site); },
                                   derivation.step.rule);
  require(applied.premises.size() == derivation.premises.size(), "a rule has the wrong number of premises");
  proof.code = std::move(applied.code);
  proof.samples = std::move(applied.samples);
  proof.law = std::move(applied.law);
  proof.progress = std::move(applied.progress);
  proof.passage = std::move(applied.passage);
  proof.obligations = std::move(applied.obligations);
  for (std::size_t i = 0; i < derivation.premises.size(); ++i) {
    proof.premises.push_back(apply_all(derivation.premises[i], std::move(applied.premises.at(i)), fresh));
  }
  return proof;
}

}  // namespace

void check_scope(const Terms& terms, const Judgment& judgment, Pair<Side> programs) {
  require(!contains(terms, Term()), "a step lacks one of its terms");
  for (const Term& free : free_variables(terms)) {
    const bool in_scope =
        free.side() == programs.left || free.side() == programs.right || contains(judgment.ghosts, free);
    require(in_scope, "a step mentions a variable that is not in scope");
    require(programs.left != Side::Own || (free != judgment.tally.cost && free != judgment.tally.finite),
            "code reads the cost");
  }
}

Term FreshNames::like(const Term& variable) {
  return lang::unique_variable(fmt::format("{}#{}", name_after(variable), ++made_), variable.type());
}

Obligations substitute(Obligations obligations, const lang::Bindings& bindings) {
  Terms terms;
  for (const Obligation& obligation : obligations) {
    terms.push_back(obligation.formula);
    append(terms, obligation.blame.exhibits);
  }
  terms = lang::substitute(terms, bindings);
  auto next = terms.begin();
  for (Obligation& obligation : obligations) {
    obligation.formula = *next++;
    for (Term& exhibit : obligation.blame.exhibits) exhibit = *next++;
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
  lang::Block last(std::make_move_iterator(block.end() - static_cast<std::ptrdiff_t>(count)),
                   std::make_move_iterator(block.end()));
  block.resize(block.size() - count);
  return last;
}

lang::StatementPtr take_first(lang::Block& block, bool fits) {
  require(fits, "the code does not start with the statement that the rule is for");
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

}  // namespace couplet::kernel
