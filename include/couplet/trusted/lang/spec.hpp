// A whole spec: its declarations and its claims.
#pragma once

#include <map>
#include <set>

#include "couplet/trusted/lang/conclusion.hpp"
#include "couplet/trusted/lang/program.hpp"

namespace couplet::lang {

struct Proof;

/// An assumption, a lemma or a corollary. Its formula is closed, but for the runs in that of a corollary.
struct Fact {
  std::string name;
  Term formula;
  Span span;
  bool assumed = false;
  /// The quantified variable that a lemma's induction is on.
  Term induction = {};
  /// How many of the leading `forall`s are its parameters.
  std::size_t parameters = 0;
  bool is_corollary = false;
  /// If there are any: the sentences of its proof in EasyCrypt, which nothing else can check.
  std::vector<std::string> script = {};
  /// Null for none. Nothing that is trusted can look inside.
  std::shared_ptr<const Proof> proof = {};

  /// The formula with that variable free, and every other still quantified.
  [[nodiscard]] Term induction_claim() const;
};

struct Coupling;
struct Hints;

/// Transitivity through a third program.
struct Via {
  const Program* middle = nullptr;
  Terms arguments;
  const Coupling* first = nullptr;
  const Coupling* second = nullptr;
  Span span;
};

/// The right side of a claim.
const Program& no_program();

/// A claim about one program is a coupling of it with `no_program()`.
struct Coupling {
  std::string name;
  Span span;
  /// The closing `end`.
  Span end = {};
  Pair<const Program*> programs = {};
  Clauses pre = {};
  Clauses ensures = {};
  std::vector<Conclusion> conclusions = {};
  /// Null for none. Nothing that is trusted can look inside.
  std::shared_ptr<const Hints> hints = {};
  std::optional<Via> via = {};
  /// Logical variables that any of its parts may read. It holds for all their values.
  Terms parameters = {};
  /// Its program, if that is none of the spec's. With `requires x ~~ D`, it makes that draw and then runs one of
  /// those.
  std::shared_ptr<const Program> started = {};

  [[nodiscard]] bool is_claim() const { return programs.right == &no_program(); }
  /// Null unless it concludes one.
  [[nodiscard]] const conclude::Ratio* ratio() const;
  /// Whether it says nothing of the runs that never end, and so needs no loop to end.
  [[nodiscard]] bool is_partial() const;
  /// Whether it states a judgment on two programs, and not only numbers.
  [[nodiscard]] bool is_relational() const;
  /// With each result replaced by the expression returned.
  [[nodiscard]] std::vector<Measure> measures() const;
  /// The same theorem, with each limit on a chance or a mean `is_signed`; or just those that no other rule gives.
  [[nodiscard]] Coupling with_any_sign(bool only_where_needed = false) const;
  /// The same theorem, where each lower bound on a chance `fades`.
  [[nodiscard]] Coupling with_fading() const;
  /// Makes it a claim about the program that first makes this draw, of one of its inputs.
  void start_with(const StatementPtr& draw);
  /// Its parameters, and the logical variables of its conclusions.
  [[nodiscard]] Terms outcomes() const;
  /// The postcondition of the judgment, which may mention the results.
  [[nodiscard]] Clauses post() const;
  /// A formula about the final state, with each result replaced by the expression returned.
  [[nodiscard]] Term expand_results(const Term& formula) const;
  /// Every term that the claim reads at the end of the programs.
  [[nodiscard]] Terms final_terms() const;
};

/// A file that a spec reaches through `import`.
struct Import {
  /// Without its folders.
  std::string name;
  /// The numbers of the files that it reaches in turn.
  std::set<int> reaches;
  bool is_library = false;
};

/// Terms and couplings point into a spec, so it outlives them.
struct Spec {
  /// `Span::file` counts these from 1.
  std::vector<Import> imports;
  std::vector<Type> abstract_types;
  std::vector<Type> enumerations;
  /// Where each of those is declared, by name.
  std::map<std::string, Span> type_places;
  std::vector<std::unique_ptr<Function>> functions;
  std::vector<std::shared_ptr<const Table>> tables;
  std::vector<Fact> facts;
  std::vector<std::unique_ptr<Program>> programs;
  std::vector<std::unique_ptr<Coupling>> couplings;

  /// Whether what is declared at `earlier` can be used at `place`.
  [[nodiscard]] bool is_before(const Span& earlier, const Span& place) const;
  /// The assumptions, lemmas and corollaries that come before this place.
  [[nodiscard]] std::vector<const Fact*> facts_before(const Span& place) const;
};

}  // namespace couplet::lang
