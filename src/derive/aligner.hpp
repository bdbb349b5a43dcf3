// The builder behind `align`.
#pragma once

#include <map>
#include <set>

#include "couplet/derive/alignment.hpp"

#include "schedule.hpp"

namespace couplet::derive {

using Indices = std::vector<std::size_t>;

/// Where each draw and loop of a block stands: the position of the statement that is it, or is an `if` around it.
struct Sites {
  struct Draw {
    lang::StatementPtr statement;
    std::size_t position;
  };
  /// The draws into each variable that have no partner yet.
  std::unordered_map<Term, std::vector<Draw>> draws;
  Terms drawn;
  std::vector<std::pair<std::string, std::size_t>> loops;
  std::vector<std::pair<const lang::Program*, std::size_t>> calls;
  /// Deterministic conditionals with too many paths to take whole.
  Indices tangles;
};

class Aligner {
 public:
  Aligner(const Problem& problem, const Hints& hints);
  Alignment align(Pair<Block> code, lang::TermSet defined);
  void check_hints_used() const;

 private:
  [[nodiscard]] std::size_t unrollings_due(const lang::StatementPtr& loop, Side side) const;
  void unroll_loops(Block& block, Side side, Alignment& product);
  /// The law of a loop that has no more to be split or unrolled; null for any other statement.
  [[nodiscard]] const lang::LawHint* law_of(const lang::StatementPtr& statement, Side side) const;
  void check_law(const lang::LawHint& law, const lang::StatementPtr& loop) const;
  void fill_law(Stage& stage, const lang::DrawHint* hint);
  [[nodiscard]] lang::StatementPtr nested_part(Stage& stage, const lang::NestHint& hint);
  void fill_loop(Stage& stage, const lang::TermSet& defined);
  [[nodiscard]] const lang::SplitHint* split_of(const std::string& label, Side side,
                                                const lang::SplitHint* after = nullptr) const;
  /// What the code of one side cannot name: the other side's variables, and constants that its own inputs hide.
  [[nodiscard]] Terms foreign_parts(const Term& term, Side side) const;
  /// The halves of a split loop keep a note of it, since a half may take the label of the whole.
  void split_loops(Block& block, Side side, Alignment& product);
  void add_labels(const std::string& label, Side side, const lang::SplitHint* after, std::size_t position,
                  Sites& sites) const;
  void find_sites(const lang::StatementPtr& statement, Side side, std::size_t position, Sites& sites) const;
  /// Where the draws into `variable` stand that a hint names, or with no hint all that have no partner yet.
  static Indices places_of(Sites& sites, const Term& variable, const lang::DrawHint* hint, Side side);
  /// Pairs the first draws of the variables, then the second ones, and so on. Draws that are sure to meet leave
  /// `sites`. One whose partner lies in a branch stays, since it may need another where that branch is not taken.
  static void link_draws(const Pair<Block>& code, Pair<Sites>& sites, const Pair<Terms>& variables,
                         const Link& model, std::vector<Link>& links);
  static void remove_draws(const Pair<Block>& code, const Link& link, Pair<Sites>& sites);
  void link_calls(const Pair<Sites>& sites, std::vector<Link>& links) const;
  void link_loops(Pair<Sites>& sites, std::vector<Link>& links) const;
  [[nodiscard]] std::vector<Link> link(const Pair<Block>& code) const;
  static void reorder(const std::vector<Unit>& units, Side side, Alignment& product);
  void fill_draw(Stage& stage, const lang::DrawHint* hint);
  void fill(Stage& stage, const Unit& unit, const lang::TermSet& defined);

  const Problem& problem_;
  const lang::Coupling& coupling_;
  Pair<const lang::Program*> programs_;
  const Hints& hints_;
  /// The variables that some hint names, on either side.
  lang::TermSet hinted_;
  Terms taken_;
  Span span_;
  std::size_t blocks_ = 0;
  std::size_t most_blocks_ = 10 * most_cases(coupling_);
  std::map<lang::StatementPtr, const lang::SplitHint*> made_by_;
  /// How many rounds were taken out of each loop that is left over.
  std::map<lang::StatementPtr, std::size_t> unrolled_;
  std::set<const lang::DrawHint*> used_draws_;
  std::vector<LoopPair> used_loops_;
};

}  // namespace couplet::derive
