#include "couplet/lang/program.hpp"

#include "couplet/support/collections.hpp"

namespace couplet::lang {
namespace {

using Form = Statement::Kind;

/// Adds to `assigned` what the block certainly assigns. Stops, and returns true, on reaching `place`.
bool assign_until(const Block& block, const Statement* place, Terms& assigned) {
  for (const StatementPtr& statement : block) {
    if (statement.get() == place) return true;
    if (statement->target) {
      assigned.push_back(statement->target);
      continue;
    }
    std::array<Terms, 2> branches;
    for (const std::size_t i : {0, 1}) {
      if (!assign_until(i == 0 ? statement->body : statement->otherwise, place, branches[i])) continue;
      append(assigned, branches[i]);
      return true;
    }
    const TermSet otherwise(branches[1].begin(), branches[1].end());
    append(assigned, filtered(branches[0], [&](const Term& variable) { return otherwise.contains(variable); }));
  }
  return false;
}

/// Adds the draws into `variable`, each with the samples drawn after it in its block.
void find_draws(const Block& block, const Term& variable, std::vector<std::pair<const Statement*, Terms>>& found) {
  Terms later;
  for (auto each = block.rbegin(); each != block.rend(); ++each) {
    const Statement& statement = **each;
    find_draws(statement.body, variable, found);
    find_draws(statement.otherwise, variable, found);
    if (!statement.is(Form::Sample)) continue;
    if (statement.target == variable) found.emplace_back(&statement, later);
    later.push_back(statement.target);
  }
}

}  // namespace

void for_each_statement(const Block& block, const std::function<void(const StatementPtr&)>& visit) {
  for (const StatementPtr& statement : block) {
    visit(statement);
    for_each_statement(statement->body, visit);
    for_each_statement(statement->otherwise, visit);
  }
}

Block statements_of(const Block& block, Statement::Kind kind) {
  Block found;
  for_each_statement(block, [&](const StatementPtr& statement) {
    if (statement->is(kind)) found.push_back(statement);
  });
  return found;
}

Terms expressions_in(const Block& block) {
  Terms expressions;
  for_each_statement(block, [&](const StatementPtr& statement) { append(expressions, statement->expressions()); });
  return expressions;
}

Terms read_by(const Block& block) {
  return filtered(free_variables(expressions_in(block)), [](const Term& free) { return free.side() == Side::Own; });
}

Terms written_by(const Block& block) {
  Terms targets;
  for_each_statement(block, [&](const StatementPtr& statement) {
    if (statement->target) targets.push_back(statement->target);
  });
  return free_variables(targets);
}

bool is_deterministic(const Block& block) {
  return std::ranges::all_of(block, [](const StatementPtr& statement) {
    return statement->is(Form::Assign) ||
           (statement->is(Form::If) && is_deterministic(statement->body) && is_deterministic(statement->otherwise));
  });
}

Terms assigned_before(const Program& program, const Statement* place) {
  Terms in_order = program.inputs;
  assign_until(program.body, place, in_order);
  const TermSet assigned(in_order.begin(), in_order.end());
  return filtered(program.variables, [&](const Term& variable) { return assigned.contains(variable); });
}

Terms live_before(const Block& block, const Terms& later) {
  Terms live = free_variables(later);
  for (auto at = block.rbegin(); at != block.rend(); ++at) {
    const Statement& statement = **at;
    if (statement.target) {
      std::erase(live, statement.target);
    } else {
      // A loop has no `otherwise`, which stands for its making no round.
      live = joined(live_before(statement.body, live), live_before(statement.otherwise, live));
    }
    live = free_variables(joined(live, statement.expressions()));
  }
  return live;
}

Terms readable_at_draws(const Program& program, const Terms& group, const Block& among) {
  Terms readable;
  for (const Term& variable : group) {
    std::vector<std::pair<const Statement*, Terms>> draws;
    find_draws(program.body, variable, draws);
    std::erase_if(draws, [&](const auto& each) {
      return !among.empty() && !contains(mapped(among, std::mem_fn(&StatementPtr::get)), each.first);
    });
    Terms everywhere = program.variables;
    for (const auto& [draw, later] : draws) {
      const Terms here = joined(assigned_before(program, draw), later);
      const TermSet known(here.begin(), here.end());
      everywhere = filtered(everywhere, [&](const Term& each) { return known.contains(each); });
    }
    // The group's own samples are readable only as old values.
    const Terms old = assigned_before(program, draws.at(draws.size() - 1).first);
    append(readable,
           filtered(everywhere, [&](const Term& each) { return !contains(group, each) || contains(old, each); }));
  }
  return free_variables(readable);
}

Block renamed(const Block& block, const Bindings& variables, const std::string& prefix) {
  return mapped(block, [&](const StatementPtr& original) -> StatementPtr {
    Statement copy = *original;
    for (Term* term : {&copy.target, &copy.value}) *term = *term ? substitute(*term, variables) : Term();
    copy.distribution.args = substitute(copy.distribution.args, variables);
    for (Block* inner : {&copy.body, &copy.otherwise}) *inner = renamed(*inner, variables, prefix);
    if (!copy.label.empty()) copy.label.insert(0, prefix);
    if (copy.call) {
      Call call = {copy.call->callee, substitute(copy.call->arguments, variables), copy.call->copies,
                   renamed(copy.call->code, variables, prefix)};
      for (auto& entry : call.copies) entry.second = substitute(entry.second, variables);
      copy.call = std::make_shared<const Call>(std::move(call));
    }
    return std::make_shared<const Statement>(std::move(copy));
  });
}

Block with_calls_of(const Block& written, const std::vector<const Program*>& kept) {
  Block code;
  for (const StatementPtr& statement : written) {
    if (statement->call && !contains(kept, statement->call->callee)) {
      append(code, with_calls_of(statement->call->code, kept));
      continue;
    }
    Statement copy = *statement;
    for (Block* inner : {&copy.body, &copy.otherwise}) *inner = with_calls_of(*inner, kept);
    const bool same = copy.body == statement->body && copy.otherwise == statement->otherwise;
    code.push_back(same ? statement : std::make_shared<const Statement>(std::move(copy)));
  }
  return code;
}

void execute(const Block& block, Side side, Bindings& state) {
  for (const StatementPtr& statement : block) {
    const Term value = substitute(on_side(statement->value, side), state);
    if (statement->is(Form::Assign)) {
      state[on_side(statement->target, side)] = value;
      continue;
    }
    Bindings taken = state;
    execute(statement->body, side, taken);
    execute(statement->otherwise, side, state);
    for (const Term& variable : on_side(written_by({statement}), side)) {
      state[variable] = apply(Op::If, {value, substitute(variable, taken), substitute(variable, state)});
    }
  }
}

Terms on_side(const Terms& terms, Side side) {
  return mapped(terms, [&](const Term& term) { return on_side(term, side); });
}

Block split_loop(const Statement& loop, const Term& condition) {
  Statement first = loop;
  first.counted = false;
  first.value = apply(Op::And, {loop.value, condition});
  return {std::make_shared<Statement>(std::move(first)), std::make_shared<Statement>(loop)};
}

Block unroll_loop(const Statement& loop) {
  return {std::make_shared<Statement>(
              Statement{.kind = Form::If, .span = loop.span, .value = loop.value, .body = loop.body}),
          std::make_shared<Statement>(loop)};
}

bool has_loop(const Block& block) { return !statements_of(block, Form::While).empty(); }

void move_up(Block& block, std::size_t from, std::size_t to) {
  for (; from > to; --from) std::swap(block[from], block[from - 1]);
}

}  // namespace couplet::lang
