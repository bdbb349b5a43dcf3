// One level of an argument while it is being made.
#pragma once

#include "couplet/smt/argument.hpp"

#include "guesses.hpp"

namespace couplet::smt {

using lang::Op;

bool has_products(const Term& formula);
bool is_ground(const Term& formula);
/// Those with no quantifier and no product.
Terms linear_among(const Terms& formulas);
Term replaced(const Term& term, const Term& from, const Term& to);

/// How hard a goal is tried. A guess is as likely false as true.
enum class Keenness { Guess, Needed };

/// What is known at a point of the argument.
struct Context {
  Terms hypotheses;
  /// The sums that have their basic facts, and the premises that were tried.
  lang::TermSet treated = {};
  /// The sums that are known in terms of others.
  lang::TermSet reduced = {};
  /// Sums of up to so many chances have been compared.
  std::size_t chances_compared = 0;
  /// The premise of a law of chances is about one sample, so it needs no such law itself.
  bool in_chance_law = false;
};

struct Shared {
  Oracle& oracle;
  Effort effort;
  std::size_t questions_left;
  /// A question that gets no answer takes far longer than most.
  std::size_t unanswered_left;
  bool has_sealed;
};

class Arguer {
 public:
  Arguer(Shared& shared, Context context, Keenness keenness)
      : shared_(shared), context_(std::move(context)), keenness_(keenness) {}

  Argument argue(const Term& statement);
  Argument finish(const Term& goal);

 private:
  [[nodiscard]] const Term& goal() const { return argument_.goal; }
  [[nodiscard]] Terms formulas() const { return joined({goal()}, context_.hypotheses); }

  void by_parts();
  void as_one();
  /// Cases, further laws and more effort, for a goal that the basic facts do not give.
  void after_basic_facts();
  /// Some goals need only the signs of their sums, and not their values.
  bool by_signs();
  bool by_ties();
  /// Remainders in the value of a sum can be tied only once they are in the goal.
  bool by_values();
  /// Proves a formula in one step. It becomes a fact even if it is known, so that it has a name of its own. The
  /// value of a sum is taken from the facts about that sum alone.
  bool knows(const Term& formula);
  bool knows(const Term& formula, Terms hypotheses);
  void by_rewriting(const Terms& equations);
  /// A case, given its hypotheses.
  Argument finish_case(const Term& goal, const Term& known);
  /// The smallest test hidden in the goal or in its facts that the linear hypotheses leave open.
  Term open_test();
  Answer ask(const Terms& hypotheses, const Term& formula, Effort effort);
  void by_cases(const Term& condition);
  /// Solvers do badly with products and quantifiers at once, so those of the two that the goal lacks are left out
  /// first.
  bool attempt(Effort effort);
  /// EasyCrypt's provers lose their way among products and tests together. So a step that is proved either hides
  /// its products, or is split at its tests.
  void make_plainer();
  /// Whether the step holds whatever the values of these terms are.
  /// What `by_expansion` does in one go, as steps that other provers can follow.
  bool by_expanding();
  bool holds_without(Terms parts);
  /// In a product, a quotient by a number is better as an unknown between its bounds.
  void hide_quotients();
  bool add(Fact fact);
  Validity cut(const Term& formula, Keenness keenness) { return cut(formula, keenness, context_); }
  Validity cut(const Term& formula, Keenness keenness, Context context);
  bool use(const SumLaw& law, Keenness keenness);
  bool use(const ImageLaw& law);
  /// Argues the premise of a law, whose conclusion then becomes a fact.
  bool use(Fact fact, const Term& premise, Keenness keenness);
  /// What is assumed of such a count for every vertex, at the vertices that this one reads.
  void add_limits_of(const Term& count);
  /// A bound on a mean over the vertices of a graph, vertex by vertex.
  bool by_shares();
  void add_sign_of(const Term& number);
  /// In each case, neighbours that have had a cell set are 0, 1 or 2 apart. With those numbers, a mean is linear.
  bool by_distances();
  [[nodiscard]] Terms powers() const;
  void use_for_powers(const std::vector<PowerLaw>& laws);
  bool add_basic_facts();
  [[nodiscard]] bool has_chances() const;
  bool add_chance_facts(std::size_t events);
  /// Whether a value with a mass is in an event, where that is not known.
  Term open_membership();
  bool by_further_facts();
  /// A sum with no negative summand is at least each of them; and so a count with one case is at least 1.
  void add_summands_of(const Term& sum);

  Shared& shared_;
  Context context_;
  Keenness keenness_;
  Argument argument_;
};

}  // namespace couplet::smt
