// The reader behind `read_program`.
#pragma once

#include "couplet/trusted/front/declarations.hpp"

namespace couplet::syntax {

using lang::Block;
using lang::Statement;
namespace form = lang::form;

/// Reads a program several times: provisionally while the types of its variables widen, and then for good.
class ProgramReader {
 public:
  ProgramReader(const Node& node, const Globals& globals);
  std::unique_ptr<lang::Program> read(Diagnostics& diagnostics);

 private:
  // programs.cpp: variables, and control
  void declare(const Node& target);
  void label_loops();
  void pass();
  void step(const std::function<void()>& read_part);
  /// A name that the program's text does not hold.
  [[nodiscard]] std::string unused(const std::string& stem) const;
  /// A variable of the reader's own. The same stem and type give the same one.
  Term temporary(const std::string& stem, const Type& type);
  Block keep_inputs();
  Block block(const Node& node, std::size_t depth);
  Block loop_body(const Node& loop, std::size_t depth);
  Statement conditional(const Node& node, std::size_t link, std::size_t depth);
  Statement while_loop(const Node& node, std::size_t depth);
  void for_loop(const Node& node, std::size_t depth, Block& out);

  // assignments.cpp
  /// The variable, once its type has room for a value of type `type`.
  Term holding(const Node& target, const Type& type);
  /// `whole`, with `value` in the cell that the target names; or just the value if it names none.
  Term stored(const Node& target, Term whole, Term value, const Span& span);
  Statement assign(const Node& target, const Term& value, const Span& span);
  void assign_all(std::vector<Statement> pending, Block& out);
  Terms values_in(const Node& node, Block& out);
  void assignment(const Node& node, Block& out);
  void draw(const Node& node, Block& out);
  Statement counting(const Node& node);

  // calls.cpp
  /// The program that this expression runs, or null.
  [[nodiscard]] const lang::Program* callee_of(const Node& expr) const;
  Statement call(const Node& expr, const Term& target, const Span& span);

  const Node& node_;
  Frame frame_;
  Scope scope_;
  lang::Program program_;
  std::vector<std::string> order_;
  std::map<const Node*, std::string> labels_;
  std::set<std::string> labels_taken_;
  /// These three start again with each pass.
  Terms temporaries_;
  /// What the names of each call's copies start with.
  std::set<std::string> calls_;
  std::size_t copied_statements_ = 0;
  /// Those of the `for` loops around the statement at hand.
  std::set<std::string> counters_;
  Diagnostics errors_;
  bool widened_ = false;
  bool failed_ = false;
};

inline void add(Block& block, Statement statement) { block.push_back(lang::shared(std::move(statement))); }

}  // namespace couplet::syntax
