#include "couplet/surface/steps.hpp"

#include "couplet/surface/hints.hpp"

namespace couplet::lang {
namespace {

void add_items(const std::vector<ProofStep>& steps, std::vector<const Item*>& items) {
  for (const ProofStep& step : steps) {
    append(items, items_in(step.proof));
    for (const auto& branch : step.branches) add_items(branch, items);
  }
}

/// Finds the first step after a word.
struct StepFinder {
  Span word;
  std::optional<Terms> found = {};

  void look(const Proof& proof, Term formula, Terms known) {
    for (std::size_t named = 0;
         formula && (formula.is(Op::Implies) || (formula.is(Op::Forall) && named < proof.variables.size()));) {
      if (formula.is(Op::Implies)) append(known, conjuncts(formula.arg(0)));
      formula = formula.is(Op::Implies) ? Term(formula.arg(1)) : formula.body_at({proof.variables[named++]});
    }
    look(proof.steps, known);
  }

  Terms look(const std::vector<ProofStep>& steps, Terms known) {
    for (const ProofStep& step : steps) {
      if (step.kind == ProofStep::Kind::Cases) {
        for (const std::size_t branch : {0, 1}) {
          const Term condition = branch == 0 ? step.formula : negation(step.formula);
          const Terms shown =
              without_first(look(step.branches.at(branch), joined(known, {condition})), known.size() + 1);
          if (!shown.empty()) known.push_back(implies(condition, all_of(shown)));
        }
        continue;
      }
      if (!found && word < step.span && step.span.file == word.file) found = known;
      look(step.proof, step.formula, known);
      Term shown = step.formula;
      for (const Term& witness : step.witnesses) shown = shown.body_at({witness});
      if (!step.has_parameters) known.push_back(shown);
    }
    return known;
  }
};

std::vector<const Item*> theorems_in(const Proof& proof) {
  return filtered(items_in(proof), [](const Item* each) { return each->kind == Item::Kind::Theorem; });
}

}  // namespace

std::vector<const Item*> items_in(const Proof& proof) {
  std::vector<const Item*> items = mapped(proof.items, [](const Item& each) { return &each; });
  add_items(proof.steps, items);
  return items;
}

Terms formulas_in(const Proof& proof) {
  Terms formulas;
  for (const Item& item : proof.items) append(formulas, item.formulas);
  for (const ProofStep& step : proof.steps) {
    append(formulas, joined({step.formula}, formulas_in(step.proof)));
    for (const auto& branch : step.branches) append(formulas, formulas_in({.steps = branch}));
  }
  return formulas;
}

std::vector<const Item*> theorems_named_by(const Fact& fact) {
  return fact.proof ? theorems_in(*fact.proof) : std::vector<const Item*>();
}

std::vector<const Item*> theorems_named_by(const Coupling& coupling) {
  std::vector<const Item*> items;
  for (const ShowHint& each : hints_of(coupling).shows) append(items, theorems_in(each.proof));
  return items;
}

std::optional<Terms> known_at_step(const Spec& spec, const Span& word) {
  // The theorem is the last that starts before the word.
  std::map<Span, std::function<void(StepFinder&)>> theorems;
  for (const Fact& fact : spec.facts) {
    theorems[fact.span] = [&fact](StepFinder& finder) {
      if (fact.proof) finder.look(*fact.proof, fact.formula, {});
    };
  }
  for (const auto& coupling : spec.couplings) {
    theorems[coupling->span] = [&coupling](StepFinder& finder) {
      for (const ShowHint& each : hints_of(*coupling).shows) finder.look(each.proof, {}, {});
    };
  }
  StepFinder finder = {word};
  if (const auto after = theorems.upper_bound(word); after != theorems.begin()) std::prev(after)->second(finder);
  return finder.found;
}

bool is_seen_unnamed(const Spec& spec, const Fact& fact) {
  return fact.parameters == 0 && !fact.is_corollary && fact.script.empty() && !is_in_library(spec, fact.span);
}

}  // namespace couplet::lang
