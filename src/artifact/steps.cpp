// A proof in steps, as a few lines of mathematics.
#include "couplet/surface/steps.hpp"

#include "formulas.hpp"
#include "theorem_text.hpp"

namespace couplet::artifact {
namespace {

class StepWriter {
 public:
  StepWriter(const lang::Spec& spec, const Notation& notation) : put_(notation), math_(notation, spec, false) {}

  [[nodiscard]] std::string reasons(const lang::Proof& proof) const {
    Pieces names;
    if (proof.measure) names.push_back("induction on " + shown(proof.measure));
    for (const lang::Item& item : proof.items) {
      if (item.kind != lang::Item::Kind::Smaller) add_unique(names, put_.code(item.name));
    }
    return in_a_series(names);
  }

  /// `cases` are the conditions around them.
  void add(const std::vector<lang::ProofStep>& steps, const Terms& cases) {
    for (const lang::ProofStep& step : steps) {
      if (step.kind == lang::ProofStep::Kind::Cases) {
        add(step.branches[0], joined(cases, {step.formula}));
        add(step.branches[1], joined(cases, {negation(step.formula)}));
        continue;
      }
      const std::string why = reasons(step.proof);
      lines.push_back((cases.empty() ? "" : "If " + shown(lang::all_of(cases)) + ", then ") + shown(step.formula) +
                      (why.empty() ? "" : ", by " + why) + ".");
    }
  }

  Pieces lines;

 private:
  [[nodiscard]] std::string shown(const Term& term) const { return put_.in_text(math_(without_existence(term))); }

  const Notation& put_;
  Formulas math_;
};

}  // namespace

Pieces idea_of(const lang::Spec& spec, const lang::Proof& proof, const Notation& notation) {
  StepWriter writer(spec, notation);
  if (const std::string why = writer.reasons(proof); !why.empty()) writer.lines.push_back("By " + why + ".");
  writer.add(proof.steps, {});
  return writer.lines;
}

}  // namespace couplet::artifact
