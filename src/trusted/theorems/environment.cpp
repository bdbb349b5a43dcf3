#include "couplet/trusted/theorems/environment.hpp"

#include "couplet/trusted/kernel/potentials.hpp"

namespace couplet::theorems {
namespace {

using lang::Terms;
using smt::Validity;

/// The checker of arguments. It searches for nothing. Its members throw Misapplied at a function that is not
/// admitted, and IllTyped at a step that does not fit.
class Replayer {
 public:
  explicit Replayer(smt::Solver& solver) : solver_(solver) {}

  Validity leaf(const logic::Sequent& sequent, bool thorough);
  /// Nothing if there is no argument for it.
  std::optional<Validity> by_argument(const logic::Sequent& sequent, const logic::Arguments& arguments);

 private:
  void admit(const logic::Sequent& sequent);
  Validity follow(logic::Sequent sequent, const logic::Argument& argument);

  smt::Solver& solver_;
  kernel::Definitions definitions_;
  lang::TermSet admitted_;
};

void Replayer::admit(const logic::Sequent& sequent) {
  const auto is_new = [&](const lang::Term& each) { return admitted_.insert(each).second; };
  definitions_.admit_calls(filtered(joined(sequent.hypotheses, {sequent.goal}), is_new));
}

Validity Replayer::leaf(const logic::Sequent& sequent, bool thorough) {
  // Far more than the search allows itself, since another version of Z3 may take another way.
  constexpr unsigned steps = 40'000'000;
  constexpr unsigned thorough_steps = 2'000'000;
  admit(sequent);
  if (kernel::is_evident(sequent.hypotheses, sequent.goal) || solver_.recall(sequent)) return Validity::Valid;
  const auto ask = [&](bool way) {
    return smt::Question(solver_, sequent, {way ? thorough_steps : steps, way}).ask();
  };
  const Validity first = ask(thorough);
  return first == Validity::Valid || ask(!thorough) == Validity::Valid ? Validity::Valid : first;
}

Validity Replayer::follow(logic::Sequent sequent, const logic::Argument& argument) {
  for (const logic::Step& step : argument) {
    const std::optional<logic::Sequent> side = advance(sequent, step);
    if (const auto* last = std::get_if<logic::step::Leaf>(&step)) return leaf(side.value(), last->thorough);
    if (const Validity validity = side ? follow(*side, *step.reason()) : Validity::Valid;
        validity != Validity::Valid)
      return validity;
  }
  throw lang::IllTyped("an argument has no leaf at its end");
}

std::optional<Validity> Replayer::by_argument(const logic::Sequent& sequent, const logic::Arguments& arguments) {
  const auto argued = arguments.all().empty() ? nullptr : arguments.find(renamed(sequent, lasting_names(sequent)));
  if (!argued) return std::nullopt;
  admit(sequent);
  return follow({argued->premises, logic::opened({{}, argued->goal}, argued->sealed).goal}, argued->argument);
}

Refusal stranger(const Span& theorem) { return {{theorem, "certificate", {}, "this is no theorem of the spec"}}; }

}  // namespace

bool follows(const logic::Sequent& sequent, const logic::Arguments& arguments, smt::Solver& solver) {
  Replayer replayer(solver);
  const auto argued = replayer.by_argument(sequent, arguments);
  return (argued ? *argued : replayer.leaf(sequent, false)) == Validity::Valid;
}

bool Environment::has(const Span& theorem) const {
  const std::lock_guard lock(mutex_);
  return proved_.contains(theorem);
}

void Environment::recall(const Span& theorem) {
  const std::lock_guard lock(mutex_);
  proved_.insert(theorem);
}

Terms Environment::facts_at(const Span& place, bool only_assumed) const {
  const auto holds = [&](const lang::Fact* fact) { return fact->assumed || (!only_assumed && has(fact->span)); };
  return mapped(filtered(spec_.facts_before(place), holds), std::mem_fn(&lang::Fact::formula));
}

std::optional<Refusal> Environment::add(const Span& theorem, const logic::Arguments& arguments, smt::Solver& solver,
                                        const std::function<void(const kernel::Visitor&)>& for_each_obligation) {
  const Terms assumed = facts_at(theorem, true);
  const Terms facts = arguments.all().empty() ? assumed : facts_at(theorem);
  Replayer replayer(solver);
  std::optional<Refusal> refusal;
  const auto check = [&](const Terms& hypotheses, const kernel::Obligations& obligations) {
    // Under these names the solver knows a leaf again that it has proved for the search.
    const Terms goals = mapped(obligations, std::mem_fn(&kernel::Obligation::formula));
    const lang::Bindings names = logic::lasting_names({hypotheses, lang::all_of(goals)});
    const Terms known = joined(assumed, substitute(hypotheses, names));
    for (const kernel::Obligation& each : obligations) {
      if (refusal || kernel::is_evident(hypotheses, each.formula)) continue;
      const auto argued = replayer.by_argument({joined(facts, hypotheses), each.formula}, arguments);
      const Validity validity = argued ? *argued : replayer.leaf({known, substitute(each.formula, names)}, false);
      if (validity != Validity::Valid) refusal = {each.blame, validity == Validity::Unknown};
    }
  };
  try {
    for_each_obligation(check);
  } catch (const kernel::Misapplied& why) {
    refusal = Refusal{{theorem, "certificate", {}, why.what()}};
  } catch (const lang::IllTyped& why) {
    refusal = Refusal{{theorem, "certificate", {}, why.what()}};
  }
  if (!refusal) recall(theorem);
  return refusal;
}

std::optional<Refusal> Environment::prove(const lang::Fact& lemma, const logic::Arguments& arguments,
                                          smt::Solver& solver) {
  if (!contains(mapped(spec_.facts, [](const lang::Fact& each) { return &each; }), &lemma))
    return stranger(lemma.span);
  return add(lemma.span, arguments, solver,
             [&](const kernel::Visitor& visit) { visit({}, kernel::lemma_obligations(lemma)); });
}

std::optional<Refusal> Environment::prove(const lang::Coupling& coupling,
                                          const kernel::Justification& justification,
                                          const logic::Arguments& arguments, smt::Solver& solver) {
  if (!contains(mapped(spec_.couplings, [](const auto& each) { return each.get(); }), &coupling))
    return stranger(coupling.span);
  for (const auto& [used, place] : couplings_used(justification, coupling)) {
    if (!has(used->span) || !spec_.is_before(used->span, coupling.span))
      return {{{place, "dependency", {}, used->name}}};
  }
  return add(coupling.span, arguments, solver, [&](const kernel::Visitor& visit) {
    const kernel::Justified proof = justify(justification, coupling);
    for_each_obligation(proof, visit);
    for (const kernel::SideCondition& due : numeric_conditions(proof, coupling))
      visit(due.hypotheses, {due.obligation});
    visit({}, kernel::conclusion_obligations(coupling));
  });
}

}  // namespace couplet::theorems
