// The rules that do not depend on randomness or on control flow.
#include "rules.hpp"

namespace couplet::kernel {

Obligations established(const Formulas& formulas) {
  return mapped(formulas, [](const Formula& formula) {
    return Obligation{formula.term,
                      {formula.span, formula.role == Role::Invariant ? "invariant-entry" : "midpoint"}};
  });
}

void declare_ghost(Judgment& judgment, const Term& ghost) {
  const bool logical = ghost && ghost.is(Op::Variable) && ghost.side() == Side::Logical &&
                       ghost.name().find('#') == std::string::npos;
  require(logical, "a ghost is not a plain logical variable");
  require(!contains(mapped(judgment.ghosts, std::mem_fn(&Term::name)), ghost.name()), "a ghost is not fresh");
  judgment.ghosts.push_back(ghost);
}

//       P => Q
// -------------------
// {P} skip ~ skip {Q}
Application apply_rule(const rule::Skip& /*step*/, Judgment judgment, const Site& /*site*/) {
  require(judgment.code.left.empty() && judgment.code.right.empty(), "there is code left");
  return {.obligations = std::move(judgment.post)};
}

// {P} c1 ~ c2 {wp(d1, wp(d2, Q))}    d1, d2 hold no draw and no loop
// ------------------------------------------------------------------
//                     {P} c1; d1 ~ c2; d2 {Q}
Application apply_rule(const rule::Assign& step, Judgment judgment, const Site& /*site*/) {
  Application result;
  lang::Bindings effect;
  for (const Side side : both_sides) {
    result.code[side] = take_last(judgment.code[side], step.counts[side]);
    require(is_deterministic(result.code[side]), "the code holds a draw or a loop");
    execute(result.code[side], side, effect);
  }
  judgment.post = substitute(std::move(judgment.post), effect);
  result.premises.push_back(std::move(judgment));
  return result;
}

// {P} c1 ~ c2 {M}    {M} d1 ~ d2 {Q}
// ----------------------------------
//      {P} c1; d1 ~ c2; d2 {Q}
Application apply_rule(const rule::Sequence& step, Judgment judgment, const Site& /*site*/) {
  check_scope(terms_of(step.midpoint), judgment);
  Judgment rest = {terms_of(step.midpoint), {}, std::move(judgment.post), judgment.ghosts, judgment.partial,
                   judgment.tally};
  for (const Side side : both_sides)
    rest.code[side] = take_last(judgment.code[side], judgment.code[side].size() - step.counts[side]);
  judgment.post = established(step.midpoint);
  // A list in braces would copy all the code that is left, at each step through a long program.
  Application result;
  result.premises.push_back(std::move(judgment));
  result.premises.push_back(std::move(rest));
  return result;
}

// P => P'    {P'} c1 ~ c2 {Q}
// ---------------------------    A sequence with an empty second part weakens the postcondition.
//       {P} c1 ~ c2 {Q}
Application apply_rule(const rule::Conseq& step, Judgment judgment, const Site& /*site*/) {
  check_scope(terms_of(step.weaker_pre), judgment);
  Application result;
  for (Obligation& each : established(step.weaker_pre)) {
    oblige(result.obligations, each.formula, std::move(each.blame));
  }
  judgment.pre = terms_of(step.weaker_pre);
  result.premises.push_back(std::move(judgment));
  return result;
}

// {P and F} c1 ~ c2 {Q}    {P and not F} c1 ~ c2 {Q}
// --------------------------------------------------
//                  {P} c1 ~ c2 {Q}
Application apply_rule(const rule::Case& step, Judgment judgment, const Site& /*site*/) {
  check_scope({step.condition}, judgment);
  Judgment holds = also_assuming(judgment, step.condition);
  return {.premises = {std::move(holds), also_assuming(std::move(judgment), negation(step.condition))}};
}

//   P => false
// ---------------
// {P} c1 ~ c2 {Q}
Application apply_rule(const rule::Absurd& /*step*/, Judgment /*judgment*/, const Site& site) {
  Application result;
  oblige(result.obligations, lang::boolean(false), {site.span, "unreachable"});
  return result;
}

// {P and z = e} c1 ~ c2 {Q}    z is fresh
// ---------------------------------------
//             {P} c1 ~ c2 {Q}
Application apply_rule(const rule::Remember& step, Judgment judgment, const Site& /*site*/) {
  check_scope({step.value}, judgment);
  declare_ghost(judgment, step.ghost);
  return {.premises = {also_assuming(std::move(judgment), equal(step.ghost, step.value))}};
}

}  // namespace couplet::kernel
