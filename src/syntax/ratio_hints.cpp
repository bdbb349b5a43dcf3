// The hints of an approximate coupling: `for each output`, `unless`, and the `cost` in an invariant.
#include "couplet/surface/costs.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"

namespace couplet::syntax {
namespace {

bool is_taken(const std::string& name, const Globals& globals, const lang::Coupling& coupling) {
  const Terms variables = joined(coupling.programs.left->variables, coupling.programs.right->variables);
  return globals.is_value(name) ||
         contains(mapped(joined(variables, coupling.outcomes()), std::mem_fn(&Term::name)), name);
}

/// The spec's own names win, and primes reach past them.
Term new_ghost(std::string name, const Type& type, const Globals& globals, const lang::Coupling& coupling) {
  while (is_taken(name, globals, coupling)) name += "'";
  return lang::variable(name, Side::Logical, type);
}

const Node* only_one(const std::vector<const Node*>& clauses, std::string_view kind,
                     const lang::Coupling& coupling) {
  const auto found = filtered(clauses, [&](const Node* each) { return each->is(kind); });
  const char* words = kind == "outputHint" ? "for each output" : "unless";
  if (!found.empty() && coupling.ratio() == nullptr)
    throw InputError(found[0]->span, "hint",
                     fmt::format("`{}` is for a coupling that concludes a `ratio` or a `private`", words));
  if (found.size() > 1)
    throw InputError(found[1]->span, "duplicate", fmt::format("a coupling has at most one `{}`", words));
  return found.empty() ? nullptr : found[0];
}

Term read_left_out(const Node& clause, const Globals& globals, const lang::Coupling& coupling) {
  if (!coupling.ratio()->delta)
    throw InputError(clause.span, "hint", "`unless` leaves runs out, and only a `delta` pays for those",
                     {"write `private(e{1}, f{2}, eps, delta)`"});
  View finish;
  for (const Side side : lang::both_sides) {
    const lang::Program& program = *coupling.programs[side];
    finish.frames[side] = Frame::of(program, assigned_before(program, nullptr), "at the end of the program");
    finish.frames[side].result = program.result_variable(side);
    for (const Term& each : program.hidden) finish.frames[side].hidden.insert(each.name());
  }
  const Term event = check(clause.get("expr"), Type::boolean(), finish.scope(globals));
  if (mentions_side(event, Side::Right))
    throw InputError(clause.get("expr").span, "side", "`unless` may read the left program only",
                     {"its chance is taken over one program"});
  return event;
}

/// `Pr[event] <= delta`, with a parameter for each input of the right program that it cannot do without.
lang::Coupling rare_claim(const lang::Clause& event, const Globals& globals, const lang::Coupling& coupling,
                          Terms& arguments) {
  // A theorem is known by its place, and this comes just before the coupling.
  Span place = coupling.span;
  --place.end_column;
  const lang::OneSided known = precondition_on(coupling, Side::Left);
  lang::Coupling claim = {
      coupling.name + "_rare", place, coupling.end, {coupling.programs.left, &lang::no_program()}, known.own};
  claim.parameters = arguments = coupling.parameters;
  Term delta = substitute(coupling.ratio()->delta, known.alike);
  const auto is_on_right = [](const lang::Clause& each) { return !mentions_side(each.term, Side::Left); };
  if (mentions_side(delta, Side::Right) || std::ranges::any_of(known.others, is_on_right)) {
    lang::Bindings names;
    for (const Term& each : free_variables(joined({delta}, terms_of(known.others)))) {
      if (each.side() != Side::Right) continue;
      names[each] = globals.new_outcome(each.type(), claim, {}, "other_" + each.name());
      claim.parameters.push_back(names[each]);
      arguments.push_back(each);
    }
    for (const lang::Clause& each : known.others) claim.pre.push_back({substitute(each.term, names), each.span});
    delta = substitute(delta, names);
  }
  const lang::Quantity chance = lang::quantity_of(event.term, "Pr[what is left out]");
  const bool is_exact = !has_loop(coupling.programs.left->body);
  claim.conclusions = {
      {lang::conclude::Arithmetic{lang::apply(Op::AtMost, {chance.name, delta}), {chance}, is_exact}, event.span}};
  return claim;
}

/// The potentials are for the left program alone, and so is each invariant that reads nothing else.
lang::Hints take_potentials(lang::Hints& hints, const lang::Coupling& claim) {
  const Terms readable = joined(on_side(claim.programs.left->variables, Side::Left), claim.parameters);
  const auto is_own = [&](const Term& each) { return !each || reads_only(each, readable); };
  lang::Hints taken;
  for (lang::LoopHint& loop : hints.loops) {
    for (const lang::PotentialHint& each : loop.potentials) {
      if (loop.loops.left.empty() ||
          !std::ranges::all_of(Terms{each.value.term, each.rate, each.bound.term}, is_own))
        throw InputError(each.value.span, "side",
                         "this bounds the chance of `unless`, so it may read the left program only");
    }
    if (!contains(mapped(statements_of<lang::form::While>(claim.programs.left->body),
                         std::mem_fn(&lang::Statement::label)),
                  loop.loops.left))
      continue;
    lang::LoopHint& alone = taken.at({loop.loops.left, ""}, loop.span);
    alone.inferred = false;
    append(alone.potentials, loop.potentials);
    for (const lang::Clause& clause : loop.invariants) {
      for (const Term& part : filtered(conjuncts(clause.term), is_own))
        alone.invariants.push_back({part, clause.span});
    }
  }
  std::erase_if(hints.loops, [](const lang::LoopHint& each) {
    return each.loops.right.empty() && !each.potentials.empty() && !each.variant && !each.rounds.term;
  });
  for (lang::LoopHint& loop : hints.loops) loop.potentials.clear();
  return taken;
}

}  // namespace

Globals start_ratio_hints(const std::vector<const Node*>& clauses, Globals globals, const lang::Coupling& coupling,
                          lang::Hints& hints) {
  const Node* output = only_one(clauses, "outputHint", coupling);
  only_one(clauses, "unlessHint", coupling);
  if (coupling.ratio() == nullptr) return globals;
  hints.ratio = {new_ghost("cost", Type::real(), globals, coupling),
                 new_ghost("finite", Type::boolean(), globals, coupling), output != nullptr};
  if (output == nullptr) return globals;
  const Node& name = output->get("name");
  if (name.text != coupling.ratio()->outcome.name() || name.text == "res")
    throw InputError(name.span, "duplicate",
                     fmt::format("`{}` already names a constant or a variable here", name.text),
                     {"give the output another name"});
  globals.parameters.push_back(coupling.ratio()->outcome);
  return globals;
}

void read_unless(const std::vector<const Node*>& clauses, const Globals& globals, const lang::Coupling& coupling,
                 lang::Hints& hints) {
  const Node* clause = only_one(clauses, "unlessHint", coupling);
  if (clause == nullptr) return;
  const lang::Clause event = {read_left_out(*clause, globals, coupling), clause->get("expr").span};
  lang::RatioHints& ratio = hints.ratio.value();
  lang::Coupling claim = rare_claim(event, globals, coupling, ratio.arguments);
  set_hints(claim, take_potentials(hints, claim));
  ratio.left_out = event;
  ratio.rare = std::make_shared<const lang::Coupling>(std::move(claim));
}

Term with_finite_cost(const lang::RatioHints& ratio, const Term& invariant, const Span& span) {
  const auto reads_cost = [&](const Term& term) { return mentions(term, ratio.cost); };
  const auto inner = [&](const Term& part) { return with_finite_cost(ratio, part, span); };
  if (!reads_cost(invariant)) return invariant;
  if (invariant.is(Op::And)) return lang::all_of(mapped(invariant.args(), inner));
  if (invariant.is(Op::Or) || invariant.is(Op::Forall) ||
      (invariant.is(Op::Implies) && !reads_cost(invariant.arg(0))))
    return invariant.with(mapped(invariant.args(), inner));
  if (invariant.is(Op::AtMost) || invariant.is(Op::AtLeast)) {
    const std::size_t small = invariant.is(Op::AtMost) ? 0 : 1;
    if (contains(Terms{ratio.cost, lang::apply(Op::Exp, {ratio.cost})}, invariant.arg(small)) &&
        !reads_cost(invariant.arg(1 - small)))
      return if_finite(ratio, invariant);
  }
  throw InputError(
      span, "cost", "an invariant may only bound the cost from above",
      {fmt::format("write `{0} <= e` or `exp({0}) <= e`; those may stand under `and`, `or` and `forall`, "
                   "and on the right of `=>`",
                   ratio.cost.name())});
}

}  // namespace couplet::syntax
