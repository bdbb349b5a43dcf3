// From `stays within`, `moves by` and `/ potential` to the rule for a whole claim.
#include "couplet/trusted/kernel/stopping.hpp"

#include "couplet/derive/potentials.hpp"
#include "couplet/derive/progress.hpp"
#include "couplet/derive/ratios.hpp"
#include "couplet/surface/proofs.hpp"

namespace couplet::derive {
namespace {

/// Gives each loop its `rounds`, or else what its counter has left and what follows it.
void add_rounds(const lang::Coupling& claim, const Hints& hints, kernel::Derivation& derivation) {
  const auto slots = potentials_in(derivation);
  const kernel::Proof proof = apply_rules(derivation, claim);
  const kernel::Product product = product_of(proof);
  for (const auto& [step, potentials] : slots) potentials->push_back({lang::real(0), step->span});
  const kernel::Calculus rounds = rounds_to_come(product, claim);
  rounds.for_each_loop([&](const lang::Statement& loop, const kernel::Future& after) {
    kernel::Potential& slot = slots.at(product.loops.at(&loop))->back();
    slot = {lang::simplify(rounds.runs_of(after).mean), loop.span};
    for (const lang::StatementPtr& source : statements_of<form::While>(claim.programs.left->body)) {
      if (source->span != loop.span || on_side(source->guard(), Side::Left) != loop.guard()) continue;
      const lang::LoopHint* hint = hints.find({source->label, {}});
      if (hint != nullptr && hint->rounds.term) {
        slot = {hint->rounds.term, hint->rounds.span};
      } else if (const std::optional<Counter> counter = counter_of(*source, Side::Left)) {
        slot.value = lang::simplify(plus(as_real(counter->rounds_left), slot.value));
      }
      return;
    }
  });
}

/// A bound on each move is the easier to show, where there is one.
void choose_how_to_move(const Problem& problem, kernel::Justification& by) {
  const auto holds = [&](bool each_run) {
    std::get<rule::BoundedMoves>(by.rule).each_run = each_run;
    return std::ranges::all_of(
        numeric_conditions(justify(by, problem.coupling), problem.coupling), [&](const auto& due) {
          return !due.obligation.blame.fault.starts_with("mean-moves") || problem.try_quickly(due).valid();
        });
  };
  const bool has_tails = std::ranges::any_of(statements_of<form::Sample>(problem.coupling.programs.left->body),
                                             [](const auto& each) { return each->distribution().is_infinite(); });
  if (!holds(!has_tails) && !holds(has_tails)) std::get<rule::BoundedMoves>(by.rule).each_run = !has_tails;
}

rule::Fading fading(const Problem& problem, const lang::VariantHint& variant, kernel::Derivation& derivation) {
  const lang::Coupling& claim = problem.coupling;
  const Block& code = claim.programs.left->body;
  const auto slots = potentials_in(derivation);
  if (slots.size() != 1) throw InputError(variant.span, "hint", "`/ potential` is for a loop that is not reshaped");
  rule::Fading step = {.potentials = *slots.begin()->second};
  step.invariant = filtered(*slots.begin()->first->invariant(), [&](const kernel::Formula& each) {
    return std::ranges::all_of(free_variables(each.term), [&](const Term& read) {
      return read.side() == Side::Left || contains(claim.parameters, read);
    });
  });
  const lang::StatementPtr loop = statements_of<form::While>(code).at(0);
  const std::vector<lang::Measure> measures = claim.measures();
  const auto first_fading =
      static_cast<std::size_t>(std::ranges::find_if(measures, &lang::Measure::fades) - measures.begin());
  const Term hopeful =
      lang::all_of({loop->guard(), lang::apply(Op::Less, {step.potentials.at(first_fading).value, lang::real(1)})});
  const Stage stage = {.kind = Stage::Kind::Loop,
                       .code = {{lang::shared({form::While{hopeful, loop->body()}, loop->span})}, {}},
                       .inner = {}};
  lang::VariantHint whole = variant;
  // Only the guess of a floor reads this.
  whole.ceiling = lang::integer(1);
  step.progress = progress_for(problem, stage, Side::Left, whole, joined(problem.facts, terms_of(step.invariant)));
  step.progress.ceiling = variant.ceiling;
  Terms taken = names_in(problem.spec, claim);
  for (const Term& read : free_variables(Terms{step.progress.ceiling, step.progress.floor})) {
    if (read.side() == Side::Logical) continue;
    const Term ghost = taken.emplace_back(lang::fresh_variable("first_" + read.name(), read.type(), taken));
    const Term first = kernel::first_value(code, claim, read);
    step.ghosts.push_back(ghost);
    // Where the variable has no first value, the invariant fails, and so says why.
    step.values.push_back(first ? first : lang::default_value(read.type()));
    step.invariant.push_back({equal(ghost, read), variant.span});
    for (Term* term : {&step.progress.ceiling, &step.progress.floor}) *term = substitute(*term, {{read, ghost}});
  }
  return step;
}

}  // namespace

kernel::Justification justification_for(const Problem& problem, const Hints& hints, kernel::Derivation derivation) {
  const lang::Coupling& claim = problem.coupling;
  if (hints.ratio) return {ratio_rule(problem, hints), claim.conclusions[0].span, {std::move(derivation)}};
  choose_potentials(problem, hints, derivation);
  kernel::Justification by = directly(std::move(derivation));
  const std::vector<lang::Measure> measures = claim.measures();
  if (const lang::VariantHint* variant = hints.fading();
      variant != nullptr && std::ranges::any_of(measures, &lang::Measure::fades)) {
    by.rule = fading(problem, *variant, by.premises[0]);
    by.span = variant->span;
  }
  if (std::ranges::none_of(measures, &lang::Measure::is_signed)) return by;
  by.rule = rule::FewRounds();
  by.span = hints.stopping ? hints.stopping->limit.span : claim.span;
  if (!hints.stopping) return by;
  const rule::Limited limited = {hints.stopping->limit.term,
                                 std::ranges::any_of(measures, [](const lang::Measure& each) {
                                   return each.conclusion->is<lang::conclude::Arithmetic>() && !each.is_signed();
                                 })};
  by.rule = rule::BoundedValues{limited};
  if (!hints.stopping->is_on_moves) return by;
  by.rule = rule::BoundedMoves{limited};
  add_rounds(claim, hints, by.premises[0]);
  choose_how_to_move(problem, by);
  return by;
}

}  // namespace couplet::derive
