#include "draft.hpp"

namespace couplet::prover {
namespace {

namespace step = logic::step;

/// What a step reads of the formulas that are known, with those that its reason makes known itself.
void add_uses(const logic::Step& any, lang::TermSet& uses) {
  if (const auto* leaf = std::get_if<step::Leaf>(&any)) uses.insert(leaf->used.begin(), leaf->used.end());
  if (const auto* taking = std::get_if<step::Take>(&any)) uses.insert(taking->existential);
  if (const auto* rewriting = std::get_if<step::Rewrite>(&any)) uses.insert(rewriting->equation);
  if (const auto* instance = std::get_if<step::Instance>(&any)) uses.insert(instance->of.quantified);
  for (std::size_t i = 0; any.reason() != nullptr && i < any.reason()->size(); ++i)
    add_uses((*any.reason())[i], uses);
}

bool may_be_dropped(const logic::Step& any) {
  const auto* cut = std::get_if<step::Cut>(&any);
  return cut != nullptr ? cut->line == 0
                        : std::holds_alternative<step::Use>(any) || std::holds_alternative<step::Instance>(any);
}

}  // namespace

Draft Draft::aside(const Term& goal) const {
  Draft other(*leaves_, {sequent_.hypotheses, written_out(goal)}, effort_);
  other.sight = sight;
  other.sight.written.push_back(goal);
  other.sight.named.clear();
  other.depth_ = depth_;
  return other;
}

Draft Draft::briefly() const {
  Draft copy = *this;
  copy.effort_ = Effort::Brief;
  return copy;
}

Terms Draft::take(logic::Step step, bool is_seen) {
  const std::size_t before = sequent_.hypotheses.size();
  const bool names = std::holds_alternative<step::Introduce>(step) || std::holds_alternative<step::Take>(step);
  if (const auto* taking = std::get_if<step::Take>(&step)) sight.witnesses.push_back(taking->variable);
  // What is known already may not have been seen.
  const auto* instance = std::get_if<step::Instance>(&step);
  const Terms again = instance != nullptr ? conjuncts(written_out(instance->of.instance())) : Terms();
  advance(sequent_, step);
  const Terms gives = without_first(sequent_.hypotheses, before);
  for (const Term& each : is_seen ? joined(gives, again) : Terms()) see(each);
  if (names) append(sight.assumed, gives);
  taken_.push_back({std::move(step), gives});
  return gives;
}

void Draft::see(const Term& written) {
  const Term whole = written_out(written);
  for (const Term& part : knows(whole) ? Terms{written} : conjuncts(written)) {
    const Term known = written_out(part);
    if (known.is(Op::Forall) && knows(known) &&
        !contains(mapped(sight.generals, std::mem_fn(&General::written)), part))
      sight.generals.push_back({part, known});
    if (part.is(Op::Not) && lang::is_quantifier(part.arg(0)) && knows(known)) add_unique(sight.denied, part.arg(0));
    for (const Term& each : knows(known) ? Terms{known} : conjuncts(known)) {
      if (knows(each)) add_unique(sight.hypotheses, each);
    }
  }
}

void Draft::introduce_all() {
  while (goal().is(Op::Forall) || goal().is(Op::Implies)) {
    const Term bound = goal().is(Op::Forall) ? goal().binders()[0] : Term();
    const Term name = bound ? lang::unique_variable(bound.name(), bound.type()) : Term();
    Term& last = sight.written.back();
    if (name && last.is(Op::Forall) && last.binders()[0].type() == name.type()) last = last.body_at({name});
    take(step::Introduce{name});
  }
}

Draft Draft::in_case(const Term& condition) const {
  Draft first = aside(goal());
  first.sight = sight;
  logic::Sequent otherwise = sequent_;
  first.sequent_ = advance(otherwise, step::Cases{condition, {}}).value();
  for (const Term& part : conjuncts(condition)) first.see(part);
  append(first.sight.assumed, conjuncts(condition));
  return first;
}

void Draft::after_case(const Term& condition, const Draft& first) {
  take(step::Cases{condition, first.finished().steps});
  sight.assumed.push_back(negation(condition));
}

Found Draft::finished() const {
  Found found = {validity_};
  for (auto each = taken_.rbegin(); each != taken_.rend(); ++each) {
    const auto is_used = [&](const Term& given) { return found.uses.contains(given); };
    if (may_be_dropped(each->step) && std::ranges::none_of(each->gives, is_used)) continue;
    add_uses(each->step, found.uses);
    found.steps.push_back(each->step);
  }
  std::ranges::reverse(found.steps);
  return found;
}

bool Draft::try_to(const std::function<bool(Draft&)>& attempt) {
  constexpr int deepest = 8;
  if (depth_ >= deepest) return false;
  Draft trial = *this;
  ++trial.depth_;
  if (!attempt(trial)) return false;
  trial.depth_ = depth_;
  trial.effort_ = effort_;
  *this = std::move(trial);
  return true;
}

bool Draft::cut(const Term& formula) {
  Draft side = aside(formula);
  const Term stated = side.goal();
  if (!knows(stated) && (validity_ = side.close()) != Validity::Valid) return false;
  if (!knows(stated)) take(step::Cut{stated, side.finished().steps});
  see(formula);
  return true;
}

bool Draft::use(const logic::Law& law) {
  const Term premise = premise_of(law);
  logic::Argument reason;
  if (premise && !knows(conclusion_of(law))) {
    Draft side = aside(premise);
    if (side.close() != Validity::Valid) return false;
    reason = side.finished().steps;
  }
  if (!knows(conclusion_of(law))) take(step::Use{law, reason});
  see(conclusion_of(law));
  return true;
}

}  // namespace couplet::prover
