// The rules that replace one side by code with the same meaning.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

bool overlap(const Terms& a, const Terms& b) {
  return std::ranges::any_of(a, [&](const Term& variable) { return contains(b, variable); });
}

}  // namespace

// {P} a; s; b; c ~ d {Q}    neither of s and b writes what the other reads or writes
// ----------------------------------------------------------------------------------    and likewise on the right
//                              {P} a; b; s; c ~ d {Q}
Application apply_rule(const rule::Swap& step, Judgment judgment, const Site& /*site*/) {
  lang::Block& code = judgment.code[step.side];
  require(step.to < step.from && step.from < code.size(),
          "a statement is moved from or to a place that does not exist");
  const lang::Block moved = {code.at(step.from)};
  const lang::Block passed = slice(code, std::min(step.to, step.from), step.from);
  require(!overlap(written_by(moved), read_by(passed)), "a statement is moved above one that reads what it writes");
  require(!overlap(read_by(moved), written_by(passed)), "a statement is moved above one that writes what it reads");
  require(!overlap(written_by(moved), written_by(passed)),
          "a statement is moved above one that writes the same variable");
  move_up(code, step.from, step.to);
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = moved;
  return result;
}

// {P} a; while e and c do b end; while e do b end; d ~ f {Q}    c reads one program and ghosts
// --------------------------------------------------------------------------------------------
//                  {P} a; while e do b end; d ~ f {Q}    and likewise on the right
Application apply_rule(const rule::Split& step, Judgment judgment, const Site& /*site*/) {
  check_scope({step.condition}, judgment, {Side::Own, Side::Own});
  lang::Block& code = judgment.code[step.side];
  require(step.position < code.size() && code[step.position]->is(Form::While), "there is no loop to split");
  const lang::StatementPtr loop = code.at(step.position);
  code = joined(joined(slice(code, 0, step.position), split_loop(*loop, step.condition)),
                without_first(code, step.position + 1));
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = {loop};
  return result;
}

// {P} a; if e then b fi; while e do b end; d ~ f {Q}
// --------------------------------------------------    and likewise on the right
//         {P} a; while e do b end; d ~ f {Q}
Application apply_rule(const rule::Unroll& step, Judgment judgment, const Site& /*site*/) {
  lang::Block& code = judgment.code[step.side];
  require(step.position < code.size() && code[step.position]->is(Form::While), "there is no loop to unroll");
  const lang::StatementPtr loop = code.at(step.position);
  code = joined(joined(slice(code, 0, step.position), unroll_loop(*loop)), without_first(code, step.position + 1));
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = {loop};
  return result;
}

}  // namespace couplet::kernel
