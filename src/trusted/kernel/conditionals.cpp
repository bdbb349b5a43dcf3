// The rules for `if`.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// The judgment in one branch of a conditional that was taken off the front of one side.
Judgment enter(Judgment judgment, const lang::Statement& conditional, Side side, bool taken) {
  judgment.code[side] = joined(taken ? conditional.body() : conditional.otherwise(), judgment.code[side]);
  const Term guard = on_side(conditional.guard(), side);
  return also_assuming(std::move(judgment), taken ? guard : negation(guard));
}

}  // namespace

// P => (e1 <=> e2)    {P and e1 and e2} a1; c1 ~ a2; c2 {Q}    {P and not e1 and not e2} b1; c1 ~ b2; c2 {Q}
// ----------------------------------------------------------------------------------------------------------
//                  {P} if e1 then a1 else b1 fi; c1 ~ if e2 then a2 else b2 fi; c2 {Q}
Application apply_rule(const rule::If& /*step*/, Judgment judgment, const Site& site) {
  const lang::StatementPtr left = take_first<form::If>(judgment.code.left);
  const lang::StatementPtr right = take_first<form::If>(judgment.code.right);
  Application result = {.code = {{left}, {right}}};
  const Term agree =
      lang::apply(Op::Iff, {on_side(left->guard(), Side::Left), on_side(right->guard(), Side::Right)});
  oblige(result.obligations, agree, {site.span, "guards"});
  for (const bool taken : {true, false}) {
    result.premises.push_back(enter(enter(judgment, *left, Side::Left, taken), *right, Side::Right, taken));
  }
  return result;
}

// {P and e} a; c1 ~ c2 {Q}    {P and not e} b; c1 ~ c2 {Q}
// --------------------------------------------------------    and likewise on the right
//         {P} if e then a else b fi; c1 ~ c2 {Q}
Application apply_rule(const rule::IfOneSide& step, Judgment judgment, const Site& /*site*/) {
  const lang::StatementPtr conditional = take_first<form::If>(judgment.code[step.side]);
  Application result;
  result.code[step.side] = {conditional};
  for (const bool taken : {true, false}) result.premises.push_back(enter(judgment, *conditional, step.side, taken));
  return result;
}

}  // namespace couplet::kernel
