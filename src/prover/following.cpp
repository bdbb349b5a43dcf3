// From a proof in steps to an argument. Each `have` is a cut, each `take` a witness, and each `if` two cases.
#include "couplet/surface/runs.hpp"

#include "draft.hpp"

namespace couplet::prover {
namespace {

using lang::Item;
using lang::ProofStep;
namespace step = logic::step;

class Follower {
 public:
  std::vector<Gap> gaps;

  void prove(Draft& draft, const lang::Proof& proof, Gap::Kind kind) {
    Term written = draft.sight.written.back();
    std::size_t named = 0;
    if (proof.measure) {
      const Terms general = slice(proof.variables, 0, named = proof.general);
      for (const Term& each : general) written = written.body_at({each});
      const Terms gives = draft.take(step::Induct{general, proof.measure}, false);
      smaller_[proof.span] = gives.empty() ? Term() : gives[0];
    }
    while (draft.goal().is(Op::Implies) || (named < proof.variables.size() && draft.goal().is(Op::Forall))) {
      const Term variable = draft.goal().is(Op::Forall) ? proof.variables[named++] : Term();
      const bool is_alike = written.is(draft.goal().op());
      draft.take(step::Introduce{variable});
      if (is_alike && !variable) draft.see(written.arg(0));
      if (is_alike) written = variable ? written.body_at({variable}) : Term(written.arg(1));
    }
    draft.sight.written.back() = written;
    draft.sight.has_items = !proof.items.empty() && proof.steps.empty();
    const std::size_t seen = draft.sight.hypotheses.size();
    for (const Item& item : proof.items) add(draft, item);
    draft.sight.named = without_first(draft.sight.hypotheses, seen);
    const auto is_own = [&](const Item* each) {
      return each->kind == Item::Kind::Smaller && each->source == proof.span;
    };
    if (proof.measure && std::ranges::none_of(items_in(proof), is_own)) add_smaller(draft, proof);
    finish(draft, proof.steps, proof.span, proof.steps.empty() ? kind : Gap::Kind::Rest);
  }

 private:
  /// An induction that does not say how its hypothesis is used most likely steps by 1.
  void add_smaller(Draft& draft, const lang::Proof& proof) {
    const Term& hypothesis = smaller_.at(proof.span);
    const Terms general = slice(proof.variables, 0, proof.general);
    if (!hypothesis) return;
    draft.see(hypothesis);
    for (const Term& each : general) {
      const auto threshold = each.type().is(lang::Kind::Int)
                                 ? threshold_of(lang::apply(Op::AtMost, {proof.measure, lang::integer(0)}), each)
                                 : std::nullopt;
      if (!threshold) continue;
      const Term before =
          lang::apply(threshold->relation == Op::AtMost ? Op::Subtract : Op::Add, {each, lang::integer(1)});
      draft.take(step::Instance{{hypothesis, substitute(general, {{each, before}})}});
      return;
    }
  }

  void add(Draft& draft, const Item& item) {
    for (const Term& formula : item.kind == Item::Kind::Smaller ? Terms{smaller_.at(item.source)} : item.formulas) {
      if (formula && item.arguments.empty()) draft.see(formula);
      if (!formula || item.arguments.empty()) continue;
      // A call inside a sum stays a call, so a function that will stand there must keep its calls too.
      const auto as_given = [](const Term& each) { return each.is(Op::Lambda) ? each : written_out(each); };
      draft.take(step::Instance{{written_out(formula), mapped(item.arguments, as_given)}});
      const Term instance = logic::QuantifierLaw{formula, item.arguments}.instance();
      draft.see(instance);
      draft.sight.written.insert(draft.sight.written.begin(), instance);
    }
  }

  void close(Draft& draft, const Span& span, Gap::Kind kind) {
    constexpr std::size_t most_gaps = 3;
    const Gap gap = {kind, span, draft.goal(), draft.sight.assumed};
    const Validity validity = gaps.size() < most_gaps ? draft.close() : Validity::Valid;
    if (validity == Validity::Valid) return;
    gaps.push_back(gap);
    gaps.back().validity = validity;
    const auto is_missing = [&](const Term& part) { return part.is(Op::HasMean) && !draft.knows(part); };
    if (draft.goal().is(Op::And) && std::ranges::any_of(draft.goal().args(), is_missing))
      gaps.back().kind = Gap::Kind::Existence;
  }

  /// A last `if` splits the goal itself.
  void finish(Draft& draft, const std::vector<ProofStep>& steps, const Span& span, Gap::Kind kind) {
    const bool ends_in_cases = !steps.empty() && steps.back().kind == ProofStep::Kind::Cases;
    for (std::size_t i = 0; i + (ends_in_cases ? 1 : 0) < steps.size(); ++i) take(draft, steps[i]);
    if (!ends_in_cases) return close(draft, span, kind);
    const Term condition = written_out(steps.back().formula);
    Draft first = draft.in_case(condition);
    if (condition.is(Op::Not)) first.see(steps.back().formula);
    finish(first, steps.back().branches[0], span, kind);
    draft.after_case(condition, first);
    if (lang::is_quantifier(condition)) draft.see(negation(steps.back().formula));
    finish(draft, steps.back().branches[1], span, kind);
  }

  void take(Draft& draft, const ProofStep& step) {
    if (step.kind == ProofStep::Kind::Cases) {
      for (const bool holds : {true, false})
        take_branch(draft, holds ? step.formula : negation(step.formula), step.branches.at(holds ? 0 : 1),
                    step.span);
      return;
    }
    Draft side = draft.aside(step.formula);
    Term stated = side.goal();
    prove(side, step.proof, step.kind == ProofStep::Kind::Take ? Gap::Kind::Witness : Gap::Kind::Step);
    draft.take(step::Cut{stated, side.finished().steps, step.span.line}, false);
    const std::size_t seen = draft.sight.hypotheses.size();
    if (step.kind == ProofStep::Kind::Have && !step.has_parameters) see_parts(draft, step.formula);
    append(draft.sight.shown, without_first(draft.sight.hypotheses, seen));
    for (const Term& witness : step.witnesses) {
      draft.take(step::Take{stated, witness});
      std::erase(draft.sight.hypotheses, stated);
      stated = stated.body_at({witness});
    }
  }

  /// A mean that exists, or a `forall`, is of more use by itself than in a conjunction.
  static void see_parts(Draft& draft, const Term& formula) {
    const Term whole = written_out(formula);
    const Terms parts = whole.is(Op::And) ? conjuncts(whole) : Terms();
    for (const Term& part : parts) {
      if (!draft.knows(part) && (part.is(Op::HasMean) || is_quantifier(part)))
        draft.take(step::Cut{part, {step::Leaf{{whole}}}});
    }
    draft.see(formula);
  }

  /// All that the steps show, with an `exists` for each witness.
  static Term shown_by(const std::vector<ProofStep>& steps, std::size_t first = 0) {
    if (first == steps.size()) return lang::boolean(true);
    const ProofStep& step = steps[first];
    const Term rest = shown_by(steps, first + 1);
    if (step.kind == ProofStep::Kind::Cases)
      return lang::simplify(lang::all_of({implies(step.formula, shown_by(step.branches[0])),
                                          implies(negation(step.formula), shown_by(step.branches[1])), rest}));
    if (step.kind == ProofStep::Kind::Have) return step.has_parameters ? rest : lang::all_of({step.formula, rest});
    Term body = logic::QuantifierLaw{step.formula, step.witnesses}.instance();
    body = lang::all_of({body, rest});
    for (auto each = step.witnesses.rbegin(); each != step.witnesses.rend(); ++each)
      body = lang::binding(Op::Exists, {*each}, {body});
    return body;
  }

  void take_branch(Draft& draft, const Term& condition, const std::vector<ProofStep>& steps, const Span& span) {
    if (steps.empty()) return;
    const Term formula = lang::apply(Op::Implies, {condition, shown_by(steps)});
    Draft side = draft.aside(formula);
    const Term stated = side.goal();
    side.take(step::Introduce());
    for (const ProofStep& each : steps) take(side, each);
    close(side, span, Gap::Kind::Step);
    draft.take(step::Cut{stated, side.finished().steps, span.line});
  }

  /// The hypothesis of each induction, by the place of its formula.
  std::map<Span, Term> smaller_;
};

}  // namespace

Followed Prover::follow(const Terms& seen, const Term& goal, const lang::Proof& proof, Effort effort) {
  const logic::Sequent given = {proof.is_explicit() ? without_lemmas(seen) : seen, goal};
  const logic::Sequent named = renamed(given, lasting_names(given));
  Terms all = named.hypotheses;
  for (const Item* item : items_in(proof)) {
    if (item->kind == Item::Kind::Theorem) append(all, item->formulas);
  }
  const logic::Sequent open = logic::opened({all, named.goal}, {});
  Draft draft(*leaves_, open, effort);
  for (const Term& each : named.hypotheses) draft.see(each);
  draft.sight.written = {named.goal};
  Follower follower;
  follower.prove(draft, proof, Gap::Kind::Whole);
  if (!follower.gaps.empty()) return {nullptr, follower.gaps};
  Found found = draft.finished();
  const Terms premises = filtered(open.hypotheses, [&](const Term& each) { return found.uses.contains(each); });
  return {std::make_shared<logic::Argued>(logic::Argued{named.goal, premises, {}, std::move(found.steps)}), {}};
}

}  // namespace couplet::prover
