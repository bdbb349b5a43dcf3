// Deferred decisions. A theorem is proved of a local program in which a table is deferred, and carried over.
#pragma once

#include "emitter.hpp"

namespace couplet::emitter {

/// Adds to the helpers the deferred program, and the lemmas that tie it to the written one; and notes it in
/// `emitter.deferred`.
std::unique_ptr<const kernel::Deferred> defer_table(Emitter& emitter, const kernel::Deferral& step,
                                                    const lang::Coupling& theorem, const Span& hint);

/// What a program has returned, with a blank in the place of the table.
std::string seen_of(const DeferredTable& table, const std::string& result, const Printer& printer);

/// A claim about the deferred programs, as one about the user's.
std::string on_written_programs(const Emitter& emitter, std::string claim);
/// The tactics that lead from the second to the first, which is that of `statement`.
Script to_deferred_claim(Emitter& emitter, const lang::Coupling& theorem, const Statement& statement,
                         const Origin& where);
/// The same for a judgment with this precondition and postcondition.
Script to_deferred_judgment(Emitter& emitter, const lang::Coupling& theorem, const Pair<std::string>& conditions,
                            const Origin& where);
/// The other way, for a bound on the chance of an event on the left. `printer` spells the inputs.
Script to_written_bound(Emitter& emitter, const lang::Coupling& theorem, const std::string& event,
                        const Term& bound, const Printer& printer, const Origin& where);

/// The inputs of both programs and then the parameters, as each lemma on a deferred table takes them.
Terms given_to(const lang::Coupling& theorem);

/// A program as the client of a table that it fills, reads and writes by calls. With an eager table that is the
/// written program, and with a lazy one the deferred program.
class TableClient {
 public:
  enum class Table { Eager, Lazy };

  /// `theory` is the clone that has the tables.
  TableClient(Emitter& emitter, const kernel::Deferral& step, const lang::Program& written,
              const kernel::Deferred& deferred, std::string theory, const Origin& where);

  /// Adds its module to the helpers, and gives its name.
  std::string declare(const std::string& stem);
  /// That the table on the right has the law that the program on the left reads.
  [[nodiscard]] std::string law() const;
  /// The tactics that tie the body of the program on the left to the client's.
  [[nodiscard]] Script walk(Table table) const { return walk(pieces_, table); }

 private:
  /// A few statements that do the same in all three programs.
  struct Piece {
    enum class Kind { Plain, Calls, Read, Branch, Loop } kind;
    /// How many they are.
    std::size_t written = 1;
    std::size_t deferred = 1;
    std::size_t client = 1;
    Script code = {};
    /// After them: the variables that matter, and the indices of the cells that the client's temporaries hold.
    Terms live = {};
    Terms held = {};
    std::vector<std::vector<Piece>> blocks = {};
  };
  using Pieces = std::vector<Piece>;

  [[nodiscard]] Term temporary(std::size_t number) const;
  [[nodiscard]] Term with_temporaries(const Term& term, const Terms& held) const;
  [[nodiscard]] lang::Statement with_temporaries(lang::Statement statement, const Terms& held) const;
  [[nodiscard]] Line call(const char* procedure, const Terms& arguments, const Terms& held) const;
  Terms add_reads(const Terms& terms, const Terms& live, Pieces& out);
  Pieces pieces_of(const lang::Block& code, const Terms& later);
  Piece cell_draw(const lang::StatementPtr& draw, const lang::StatementPtr& write, const Terms& held) const;
  [[nodiscard]] Piece table_write(const lang::Statement& write, const Terms& held) const;
  Piece other(const lang::StatementPtr& statement, const Terms& held, const Terms& before, const Terms& after);
  [[nodiscard]] std::string relation(const Piece& piece, Table table) const;
  [[nodiscard]] Script walk(const Pieces& pieces, Table table) const;
  static Script code_of(const Pieces& pieces, const std::string& indent);

  Emitter& emitter_;
  const kernel::Deferral& step_;
  const lang::Program& written_;
  const kernel::Deferred& deferred_;
  std::string theory_;
  std::string parameter_;
  Origin where_;
  Printer print_;
  std::size_t temporaries_ = 0;
  Pieces pieces_;
  Term result_;
};

/// `fun j => D`, for the law of each cell on one side.
std::string cell_laws(const kernel::Deferred& deferred, Side side, Printer printer);

}  // namespace couplet::emitter
