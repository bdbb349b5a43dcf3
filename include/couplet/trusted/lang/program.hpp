// Statements and programs, and what a piece of code reads and writes.
#pragma once

#include <span>
#include <variant>

#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

struct Program;
struct Statement;
using StatementPtr = std::shared_ptr<const Statement>;
using Block = std::vector<StatementPtr>;

namespace form {

struct Assign {
  Term target;
  Term value;
};

struct Sample {
  Term target;
  Distribution distribution;
};

struct If {
  Term guard;
  /// Where the guard holds, and where it does not.
  std::array<Block, 2> branches;
};

struct While {
  Term guard;
  Block body;
  /// Whether it is the loop of a `for`, whose guard is `counter <= end`.
  bool counted = false;
};

/// It stands only in `Program::written`, and in a proof that keeps it.
struct Call {
  Term target;
  const Program* callee;
  Terms arguments;
  /// The caller's own copy of each variable of the callee.
  Bindings copies = {};
  /// What the call comes to: the arguments are passed, the callee runs on the copies, and the result is assigned.
  Block code = {};
};

}  // namespace form

/// What a statement itself writes and reads, and the blocks in it, of which it runs any number.
template <class AnyTerm, class AnyBlock>
struct Effects {
  std::span<AnyTerm> writes;
  std::span<AnyTerm> reads;
  std::span<AnyBlock> blocks;
};

/// A walk that need not know what a statement means goes by its `effects`, and any other by `match`.
struct Statement {
  std::variant<form::Assign, form::Sample, form::If, form::While, form::Call> form;
  Span span = {};
  /// That of a loop, or of a draw.
  std::string label = {};

  [[nodiscard]] Effects<const Term, const Block> effects() const;
  [[nodiscard]] Effects<Term, Block> parts();

  /// One case for each form.
  template <class... Cases>
  decltype(auto) match(Cases... cases) const {
    return std::visit(Overloaded{cases...}, form);
  }
  template <class Form>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Form>(form);
  }

  /// No term, and no code, where it has none.
  [[nodiscard]] const Term& target() const;
  [[nodiscard]] const Block& body() const { return block(0); }
  [[nodiscard]] const Block& otherwise() const { return block(1); }
  [[nodiscard]] Terms expressions() const { return {effects().reads.begin(), effects().reads.end()}; }
  [[nodiscard]] bool is_counted() const { return is<form::While>() && std::get<form::While>(form).counted; }
  /// These throw where it has none.
  [[nodiscard]] const Term& value() const { return std::get<form::Assign>(form).value; }
  [[nodiscard]] const Term& guard() const {
    return is<form::If>() ? std::get<form::If>(form).guard : std::get<form::While>(form).guard;
  }
  [[nodiscard]] const Distribution& distribution() const { return std::get<form::Sample>(form).distribution; }
  [[nodiscard]] const form::Call& call() const { return std::get<form::Call>(form); }

 private:
  [[nodiscard]] const Block& block(std::size_t number) const;
};

inline StatementPtr shared(Statement statement) { return std::make_shared<const Statement>(std::move(statement)); }

inline StatementPtr draw_of(const Term& variable, const Distribution& law, const Span& span) {
  return shared({form::Sample{variable, law}, span});
}

struct Program {
  std::string name;
  Span span;
  Terms inputs = {};
  /// The inputs, then the locals in order of first assignment.
  Terms variables = {};
  Block body = {};
  Term result = {};
  /// If it makes calls: the body with those in it. In `body` each is replaced by its code.
  Block written = {};
  /// What only hints may read at the end: counters, temporaries, and the copies of a callee's variables.
  Terms hidden = {};
  /// For each input that `old` names, the variable that keeps its first value.
  Bindings initial = {};
  /// If set, this is that program, with a draw of one of its inputs as a first statement.
  const Program* starts = nullptr;

  /// The variable `res` of a claim. Its name is a reserved word, so no program variable shares it.
  [[nodiscard]] Term result_variable(Side side) const { return variable("return", side, result.type()); }
};

/// Outer statements first, in source order.
void for_each_statement(const Block& block, const std::function<void(const StatementPtr&)>& visit);
template <class Form>
Block statements_of(const Block& block) {
  Block found;
  for_each_statement(block, [&](const StatementPtr& statement) {
    if (statement->is<Form>()) found.push_back(statement);
  });
  return found;
}

Terms expressions_in(const Block& block);
Terms read_by(const Block& block);
Terms written_by(const Block& block);
/// Whether the code holds neither a draw nor a loop.
bool is_deterministic(const Block& block);

bool has_loop(const Block& block);

/// The variables that have a value on every path to `place`, or to the end of the program if `place` is null.
Terms assigned_before(const Program& program, const Statement* place);

/// The variables whose values may be read before they are written, by the code or by `later` terms.
Terms live_before(const Block& block, const Terms& later);

/// The same code on other variables, with `prefix` before each label.
Block renamed(const Block& block, const Bindings& variables, const std::string& prefix = {});
/// With each call replaced by its code, but for those of the programs that are `kept`.
Block with_calls_of(const Block& written, const std::vector<const Program*>& kept);

/// Runs deterministic code on one side. `state` maps each variable written so far to its value.
void execute(const Block& block, Side side, Bindings& state);

Terms on_side(const Terms& terms, Side side);

/// `while e and condition do body end` and `while e do body end`, which together do what `loop` does.
Block split_loop(const Statement& loop, const Term& condition);

/// `if e then body fi` and `while e do body end`, which together do what `loop` does.
Block unroll_loop(const Statement& loop);

/// Moves the statement at `from` to the earlier position `to`.
void move_up(Block& block, std::size_t from, std::size_t to);

}  // namespace couplet::lang
