#include "couplet/trusted/lang/program.hpp"

namespace couplet::lang {
namespace {

/// Adds to `assigned` what the block certainly assigns. Stops, and returns true, on reaching `place`.
bool assign_until(const Block& block, const Statement* place, Terms& assigned) {
  for (const StatementPtr& statement : block) {
    if (statement.get() == place) return true;
    if (statement->target()) {
      assigned.push_back(statement->target());
      continue;
    }
    std::array<Terms, 2> branches;
    for (const std::size_t i : {0, 1}) {
      if (!assign_until(i == 0 ? statement->body() : statement->otherwise(), place, branches[i])) continue;
      append(assigned, branches[i]);
      return true;
    }
    const TermSet otherwise(branches[1].begin(), branches[1].end());
    append(assigned, filtered(branches[0], [&](const Term& variable) { return otherwise.contains(variable); }));
  }
  return false;
}

}  // namespace

Effects<Term, Block> Statement::parts() {
  using Parts = Effects<Term, Block>;
  const auto one = [](auto& item) { return std::span(&item, 1); };
  return std::visit(Overloaded{[&](form::Assign& each) {
                                 return Parts{one(each.target), one(each.value), {}};
                               },
                               [&](form::Sample& each) {
                                 return Parts{one(each.target), each.distribution.args, {}};
                               },
                               [&](form::If& each) {
                                 return Parts{{}, one(each.guard), each.branches};
                               },
                               [&](form::While& each) {
                                 return Parts{{}, one(each.guard), one(each.body)};
                               },
                               [&](form::Call& each) {
                                 return Parts{one(each.target), each.arguments, {}};
                               }},
                    form);
}

Effects<const Term, const Block> Statement::effects() const {
  const auto [writes, reads, blocks] = const_cast<Statement*>(this)->parts();
  return {writes, reads, blocks};
}

const Term& Statement::target() const {
  static const Term none;
  return effects().writes.empty() ? none : effects().writes[0];
}

const Block& Statement::block(std::size_t number) const {
  static const Block none;
  return number < effects().blocks.size() ? effects().blocks[number] : none;
}

void for_each_statement(const Block& block, const std::function<void(const StatementPtr&)>& visit) {
  for (const StatementPtr& statement : block) {
    visit(statement);
    for (const Block& inner : statement->effects().blocks) for_each_statement(inner, visit);
  }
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
    for (const Term& each : statement->effects().writes) targets.push_back(each);
  });
  return free_variables(targets);
}

bool is_deterministic(const Block& block) {
  return std::ranges::all_of(block, [](const StatementPtr& statement) {
    return statement->is<form::Assign>() || (statement->is<form::If>() && is_deterministic(statement->body()) &&
                                             is_deterministic(statement->otherwise()));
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
    if (statement.target()) {
      std::erase(live, statement.target());
    } else {
      // A loop has no `otherwise`, which stands for its making no round.
      live = joined(live_before(statement.body(), live), live_before(statement.otherwise(), live));
    }
    live = free_variables(joined(live, statement.expressions()));
  }
  return live;
}

Block renamed(const Block& block, const Bindings& variables, const std::string& prefix) {
  return mapped(block, [&](const StatementPtr& original) -> StatementPtr {
    Statement copy = *original;
    const auto [writes, reads, blocks] = copy.parts();
    for (const std::span<Term> terms : {writes, reads}) {
      for (Term& each : terms) each = substitute(each, variables);
    }
    for (Block& inner : blocks) inner = renamed(inner, variables, prefix);
    if (!copy.label.empty()) copy.label.insert(0, prefix);
    if (auto* call = std::get_if<form::Call>(&copy.form)) {
      call->code = renamed(call->code, variables, prefix);
      for (auto& entry : call->copies) entry.second = substitute(entry.second, variables);
    }
    return shared(std::move(copy));
  });
}

Block with_calls_of(const Block& written, const std::vector<const Program*>& kept) {
  Block code;
  for (const StatementPtr& statement : written) {
    if (statement->is<form::Call>() && !contains(kept, statement->call().callee)) {
      append(code, with_calls_of(statement->call().code, kept));
      continue;
    }
    Statement copy = *statement;
    for (Block& inner : copy.parts().blocks) inner = with_calls_of(inner, kept);
    const bool same = std::ranges::equal(copy.effects().blocks, statement->effects().blocks);
    code.push_back(same ? statement : shared(std::move(copy)));
  }
  return code;
}

void execute(const Block& block, Side side, Bindings& state) {
  for (const StatementPtr& statement : block) {
    const auto now = [&](const Term& term) { return substitute(on_side(term, side), state); };
    if (!statement->is<form::Assign>() && !statement->is<form::If>())
      throw IllTyped("this code is not deterministic");
    if (statement->is<form::Assign>()) {
      const Term value = now(statement->value());
      state[on_side(statement->target(), side)] = value;
      continue;
    }
    const auto& [guard, branches] = std::get<form::If>(statement->form);
    const Term test = now(guard);
    Bindings taken = state;
    execute(branches[0], side, taken);
    execute(branches[1], side, state);
    for (const Term& variable : on_side(written_by({statement}), side))
      state[variable] = apply(Op::If, {test, substitute(variable, taken), substitute(variable, state)});
  }
}

Terms on_side(const Terms& terms, Side side) {
  return mapped(terms, [&](const Term& term) { return on_side(term, side); });
}

Block split_loop(const Statement& loop, const Term& condition) {
  return {shared({form::While{apply(Op::And, {loop.guard(), condition}), loop.body()}, loop.span, loop.label}),
          shared(loop)};
}

Block unroll_loop(const Statement& loop) {
  return {shared({form::If{loop.guard(), {loop.body(), {}}}, loop.span}), shared(loop)};
}

bool has_loop(const Block& block) { return !statements_of<form::While>(block).empty(); }

void move_up(Block& block, std::size_t from, std::size_t to) {
  for (; from > to; --from) std::swap(block[from], block[from - 1]);
}

}  // namespace couplet::lang
