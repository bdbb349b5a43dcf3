#include "couplet/trusted/theorems/environment.hpp"

#include "couplet/trusted/kernel/potentials.hpp"
#include "couplet/trusted/lang/runs.hpp"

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
  void admit(const logic::Sequent& sequent);

  /// The argument that was replayed last.
  logic::Arguments::Entry replayed;
  /// Why a function was not admitted, if it was for its recursion on an integer.
  std::optional<kernel::Blame> endless;

 private:
  Validity follow(logic::Sequent sequent, const logic::Argument& argument);

  smt::Solver& solver_;
  kernel::Definitions definitions_;
  lang::TermSet admitted_;
};

void Replayer::admit(const logic::Sequent& sequent) {
  const auto is_new = [&](const lang::Term& each) { return admitted_.insert(each).second; };
  definitions_.admit_calls(filtered(joined(sequent.hypotheses, {sequent.goal}), is_new));
  for (const auto& [tests, due] : std::exchange(definitions_.descents, {})) {
    if (leaf({tests, due.formula}, false) == Validity::Valid) continue;
    endless = due.blame;
    throw kernel::Misapplied("a recursion may never end");
  }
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
    // A rewrite could use a definition that no leaf then sees.
    if (std::holds_alternative<logic::step::Rewrite>(step)) admit(sequent);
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
  replayed = argued;
  return follow({argued->premises, logic::opened({{}, argued->goal}, argued->sealed).goal}, argued->argument);
}

Refusal stranger(const Span& theorem) { return {{theorem, "certificate", {}, "this is no theorem of the spec"}}; }

}  // namespace

bool follows(const logic::Sequent& sequent, const logic::Arguments& arguments, smt::Solver& solver) {
  Replayer replayer(solver);
  const auto argued = replayer.by_argument(sequent, arguments);
  return (argued ? *argued : replayer.leaf(sequent, false)) == Validity::Valid;
}

std::optional<Refusal> find_endless_recursion(const lang::Spec& spec, smt::Solver& solver) {
  Replayer replayer(solver);
  try {
    for (const auto& each : spec.functions) replayer.admit({{}, lang::call(*each, each->parameters)});
  } catch (const kernel::Misapplied& why) {
    return {{replayer.endless.value_or(kernel::Blame{{}, "certificate", {}, why.what()})}};
  }
  return std::nullopt;
}

std::optional<Scripts> Environment::scripts_under(const Span& theorem) const {
  const std::lock_guard lock(mutex_);
  const auto found = entered_.find(theorem);
  return found == entered_.end() ? std::nullopt : std::optional(found->second);
}

void Environment::recall(const Span& theorem) {
  const std::lock_guard lock(mutex_);
  entered_.try_emplace(theorem);
}

std::vector<Known> Environment::known_at(const Span& place, bool of_runs) const {
  std::vector<Known> known;
  for (const lang::Fact* fact : spec_.facts_before(place)) {
    const std::optional<Scripts> scripts = fact->assumed ? Scripts() : scripts_under(fact->span);
    if (scripts && (of_runs || !fact->is_corollary)) known.push_back({fact->formula, fact->assumed, *scripts});
  }
  if (!of_runs) return known;
  for (const auto& program : spec_.programs) {
    for (const lang::Term& each : basic_facts_of(*program)) known.push_back({each});
  }
  for (const auto& theorem : spec_.couplings) {
    const std::optional<Scripts> scripts = scripts_under(theorem->span);
    if (!scripts || !spec_.is_before(theorem->span, place)) continue;
    for (const lang::Term& each : facts_of(*theorem)) known.push_back({each, false, *scripts});
  }
  return known;
}

std::optional<Refusal> Environment::add(const Span& theorem, bool of_runs, Scripts scripts,
                                        const logic::Arguments& arguments, smt::Solver& solver,
                                        const std::function<void(const kernel::Visitor&)>& for_each_obligation) {
  const std::vector<Known> all = known_at(theorem, of_runs);
  const Terms assumed = mapped(filtered(all, std::mem_fn(&Known::is_assumed)), std::mem_fn(&Known::formula));
  const Terms facts = mapped(all, std::mem_fn(&Known::formula));
  const auto add_scripts = [&](const logic::Argued& argued) {
    for (const Known& each : all) {
      const Terms parts =
          each.scripts.empty() ? Terms() : logic::opened({{each.formula}, each.formula}, argued.sealed).hypotheses;
      if (std::ranges::find_first_of(parts, argued.premises) != parts.end())
        scripts.insert(each.scripts.begin(), each.scripts.end());
    }
  };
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
      if (argued) add_scripts(*replayer.replayed);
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
  const std::lock_guard lock(mutex_);
  if (!refusal) entered_[theorem] = scripts;
  return refusal;
}

std::optional<Refusal> Environment::prove(const lang::Fact& lemma, const logic::Arguments& arguments,
                                          smt::Solver& solver) {
  if (!contains(mapped(spec_.facts, [](const lang::Fact& each) { return &each; }), &lemma))
    return stranger(lemma.span);
  if (!lemma.script.empty())
    return add(lemma.span, false, {lemma.name}, arguments, solver, [](const auto& /*visit*/) {});
  return add(lemma.span, lemma.is_corollary, {}, arguments, solver,
             [&](const kernel::Visitor& visit) { visit({}, kernel::lemma_obligations(lemma)); });
}

std::optional<Refusal> Environment::prove(const lang::Coupling& coupling,
                                          const kernel::Justification& justification,
                                          const logic::Arguments& arguments, smt::Solver& solver) {
  if (!contains(mapped(spec_.couplings, [](const auto& each) { return each.get(); }), &coupling))
    return stranger(coupling.span);
  Scripts scripts;
  for (const auto& [used, place] : couplings_used(justification, coupling)) {
    std::optional<Scripts> under = scripts_under(used->span);
    if (!under || !spec_.is_before(used->span, coupling.span)) return {{{place, "dependency", {}, used->name}}};
    scripts.merge(*under);
  }
  return add(coupling.span, false, scripts, arguments, solver, [&](const kernel::Visitor& visit) {
    const kernel::Justified proof = justify(justification, coupling);
    for_each_obligation(proof, visit);
    for (const kernel::SideCondition& due : numeric_conditions(proof, coupling))
      visit(due.hypotheses, {due.obligation});
    visit({}, kernel::conclusion_obligations(coupling));
  });
}

}  // namespace couplet::theorems
