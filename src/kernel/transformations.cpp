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
Application swap(Judgment judgment, const Step& step) {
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
Application split(Judgment judgment, const Step& step) {
  lang::Block& code = judgment.code[step.side];
  require(step.term && step.from < code.size() && code[step.from]->is(Form::While),
          "there is no loop to split, or no condition");
  require(!mentions_side(step.term, Side::Left) && !mentions_side(step.term, Side::Right),
          "the condition of a split reads the other program");
  const lang::StatementPtr loop = code.at(step.from);
  code =
      joined(joined(slice(code, 0, step.from), split_loop(*loop, step.term)), without_first(code, step.from + 1));
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = {loop};
  return result;
}

}  // namespace couplet::kernel
