// The rules that replace one side by code with the same meaning.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

/// These two run once for each statement that is passed, so they build nothing.
bool writes_any(const lang::StatementPtr& statement, const Terms& variables) {
  const auto is_among = [&](const Term& each) { return contains(variables, each); };
  const auto inside = [&](const lang::Block& block) {
    return std::ranges::any_of(block, [&](const lang::StatementPtr& each) { return writes_any(each, variables); });
  };
  return std::ranges::any_of(statement->effects().writes, is_among) ||
         std::ranges::any_of(statement->effects().blocks, inside);
}

bool reads_any(const lang::StatementPtr& statement, const Terms& variables) {
  if (statement->is<form::Sample>() && statement->distribution().args.empty()) return false;
  const Terms read = lang::read_by({statement});
  return std::ranges::find_first_of(read, variables) != read.end();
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
  const auto passes = [&](auto touches, const Terms& variables) {
    for (std::size_t at = step.to; at < step.from; ++at) {
      if (touches(code[at], variables)) return true;
    }
    return false;
  };
  require(!passes(reads_any, written_by(moved)), "a statement is moved above one that reads what it writes");
  require(!passes(writes_any, read_by(moved)), "a statement is moved above one that writes what it reads");
  require(!passes(writes_any, written_by(moved)), "a statement is moved above one that writes the same variable");
  move_up(code, step.from, step.to);
  Application result;
  result.premises.push_back(std::move(judgment));
  result.code[step.side] = moved;
  return result;
}

// {P} a; while e and c do b end; while e do b end; d ~ f {Q}    c reads one program and ghosts
// --------------------------------------------------------------------------------------------
//                  {P} a; while e do b end; d ~ f {Q}    and likewise on the right
Application apply_rule(const rule::Split& step, Judgment judgment, const Site& /*site*/) {
  check_scope({step.condition}, judgment, {Side::Own, Side::Own});
  lang::Block& code = judgment.code[step.side];
  require(step.position < code.size() && code[step.position]->is<form::While>(), "there is no loop to split");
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
  require(step.position < code.size() && code[step.position]->is<form::While>(), "there is no loop to unroll");
  const lang::StatementPtr loop = code.at(step.position);
  code = joined(joined(slice(code, 0, step.position), unroll_loop(*loop)), without_first(code, step.position + 1));
  Application result = {.premises = {std::move(judgment)}};
  result.code[step.side] = {loop};
  return result;
}

}  // namespace couplet::kernel
