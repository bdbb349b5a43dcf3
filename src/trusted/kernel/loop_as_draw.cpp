// A loop that has a law stands for one draw.
#include "rules.hpp"

namespace couplet::kernel {

LoopClaim::LoopClaim(const rule::WhileAsDraw& step, const lang::StatementPtr& loop, const std::string& name)
    : program{.name = name, .span = loop->span, .body = {loop}, .result = step.variable},
      claim{.name = name, .span = loop->span, .programs = {&program, &lang::no_program()}} {
  Terms named = joined(joined(lang::written_by({loop}), lang::read_by({loop})), step.law.args);
  for (const Formula& each : step.given) {
    named.push_back(move_side(each.term, step.side, Side::Own));
    claim.pre.push_back({move_side(each.term, step.side, Side::Left), each.span});
  }
  program.inputs = program.variables = free_variables(joined(named, {step.variable}));
  claim.conclusions = {
      {lang::conclude::Law{program.result_variable(Side::Left), step.law.on_side(Side::Left), step.outcome},
       loop->span}};
}

// P => G    from G, the loop ends with x distributed as d    {P} x ~~ d ~ c {Q}    Q reads nothing else that b
// writes
// -------------------------------------------------------------------------------------------------------------------
//                                 {P} while e do b end ~ c {Q}    and likewise on the right
Application apply_rule(const rule::WhileAsDraw& step, Judgment judgment, const Site& site) {
  lang::Block& code = judgment.code[step.side];
  const lang::StatementPtr loop = take_first<form::While>(code);
  require(code.empty(), "there is code after a loop that stands for a draw");
  const Terms written = written_by(loop->body());
  require(contains(written, step.variable) && step.law.type() == step.variable.type(),
          "the loop does not write a variable of the type that is drawn");
  // The law is a claim about one program, which knows no ghost.
  const Judgment alone;
  check_scope(joined(lang::expressions_in({loop}), step.law.args), alone, {Side::Own, Side::Own});
  check_scope(terms_of(step.given), alone, {step.side, step.side});
  Judgment named = judgment;
  declare_ghost(named, step.outcome);
  const Terms read = free_variables(mapped(judgment.post, std::mem_fn(&Obligation::formula)));
  const auto is_lost = [&](const Term& each) {
    return each != step.variable && contains(read, on_side(each, step.side));
  };
  require(std::ranges::none_of(written, is_lost), "a draw does not stand for all that the loop leaves behind");

  Application result = {.law = std::make_shared<const LoopClaim>(step, loop, "Loop")};
  result.code[step.side] = {loop};
  for (const Obligation& each : established(step.given)) {
    oblige(result.obligations, each.formula, each.blame);
  }
  // The law holds only where the left program leads.
  judgment.tally = {};
  code = {draw_of(step.variable, step.law, site.span)};
  result.premises = {judgment_of(result.law->claim), std::move(judgment)};
  return result;
}

}  // namespace couplet::kernel
