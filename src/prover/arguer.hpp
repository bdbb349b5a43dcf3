// One level of an argument while it is being made.
#pragma once

#include "guesses.hpp"
#include "leaves.hpp"

namespace couplet::prover {

/// The sequent must have `lasting_names`.
Answer argue(const logic::Sequent& sequent, Effort effort, Leaves& leaves, const Terms& show);

/// The functions with powers that a lemma speaks of. What it says is likely to be all that a proof needs of them.
logic::Functions described_in(const Terms& hypotheses);
bool has_products(const Term& formula);
bool equates_long_products(const Term& goal);
bool is_ground(const Term& formula);
/// Those with no quantifier and no product.
Terms linear_among(const Terms& formulas);

/// How hard a goal is tried. A guess is as likely false as true.
enum class Keenness { Guess, Needed };

/// What is known at a point of the argument.
struct Context {
  Terms hypotheses;
  /// The sums that have their basic facts, and the premises that were tried.
  lang::TermSet treated = {};
  /// The sums that are known in terms of others, each with the formula that says so.
  lang::Bindings reduced = {};
  /// Sums of up to so many chances have been compared.
  std::size_t chances_compared = 0;
  /// The premise of a law of chances is about one sample, so it needs no such law itself.
  bool in_chance_law = false;
  /// Whether the goal is a case of the one that was asked, and not the premise of a law.
  bool is_main = false;
  bool has_unfolded = false;
  bool has_cancelled = false;
  /// Whether the goal compares summands that read a rearranged array. The laws of its cells come before any other.
  bool is_about_cells = false;
};

/// What is left for the whole argument.
struct Budget {
  Leaves& leaves;
  Effort effort;
  std::size_t last_step;
  /// A question that gets no answer takes far longer than most.
  std::size_t unanswered_left;
  bool has_sealed;
  /// Terms, and their values where the last leaf failed.
  Terms show;
  Terms values = {};
  /// The last leaf to fail that stood for the goal itself.
  std::optional<logic::Sequent> last_failed = {};
  bool early_cases_failed = false;
  /// Whether the goal is a step of a written proof.
  bool is_stepwise = false;

  [[nodiscard]] bool is_spent() const { return unanswered_left == 0 || leaves.work() > last_step; }
};

struct Found {
  Validity validity = Validity::Unknown;
  logic::Argument steps = {};
  /// The formulas from outside that it uses.
  lang::TermSet uses = {};

  [[nodiscard]] bool valid() const { return validity == Validity::Valid; }
};

class Arguer {
 public:
  Arguer(Budget& budget, Context context, Keenness keenness)
      : budget_(budget), context_(std::move(context)), keenness_(keenness) {}

  /// The statement must be written out.
  Found argue(const Term& statement);

 private:
  /// A step, with the formulas that it makes known and those that it needs.
  struct Taken {
    logic::Step step;
    Terms gives = {};
    lang::TermSet uses = {};
  };

  [[nodiscard]] Terms formulas() const { return joined({goal_}, context_.hypotheses); }
  [[nodiscard]] bool valid() const { return validity_ == Validity::Valid; }

  // argue.cpp
  Found finish(const Term& goal);
  /// Without the facts that nothing uses.
  Found found();
  void go_on(Found rest);
  void by_parts();
  /// The solver names them too, but no instance that is written out can speak of its names.
  void name_witnesses();
  void as_one();
  void without_series();
  /// Cases, further laws and more effort, for a goal that the basic facts do not give.
  void after_basic_facts();
  bool by_congruences();
  /// Remainders in the value of a sum can be tied only once they are in the goal.
  bool by_values();
  /// A sum whose ends read a variable with few values is listed for each of those.
  bool by_short_range();
  /// Rewrites what a solver could not multiply or see into: a recursion on a list, and a count that ends a range.
  bool by_opening();
  /// Proves a formula by one leaf. It becomes a fact even if it is known, so that it has a name of its own. The
  /// value of a sum is taken from the facts about that sum alone.
  bool knows(const Term& formula);
  bool knows(const Term& formula, Terms hypotheses, Effort effort = Effort::Brief,
             Keenness keenness = Keenness::Guess);
  void by_rewriting(const Terms& equations);
  /// A case, given its hypotheses.
  Found finish_case(const Term& goal, const Term& known);
  Leaves::Outcome ask(const Terms& hypotheses, const Term& formula, Effort effort);
  void close(const Leaves::Outcome& proof);
  void by_cases(const Term& condition);
  /// The same, on a small budget of its own, and with nothing lost if it fails.
  bool by_early_cases(const Term& condition);
  bool attempt(Effort effort);
  bool add(logic::Step step, const Term& formula, lang::TermSet uses = {});
  Validity cut(const Term& formula, Keenness keenness) { return cut(formula, keenness, context_); }
  Validity cut(const Term& formula, Keenness keenness, Context context);

  // argue_powers.cpp
  /// For a goal that bounds `k * r ^ k`, where `r` is at most 1.
  bool by_geometric_decay();

  /// That it is at least 1, by an induction. Returns that formula.
  Term add_sign_of_factorial(const Term& factorial);
  /// That it is not negative, if no factor is.
  void add_sign_of_product(const Term& product);
  /// Of each factorial, product and binomial coefficient in the goal.
  void add_counting_signs();

  /// For a goal that bounds a sum over `t`, where `t` is at least a product: the sum is set against that product.
  bool by_threshold();
  /// For a goal that bounds `r ^ t`, where `t` is at least some logarithms.
  bool by_rate();

  // argue_factors.cpp
  /// For an equation between long products. Nothing is lost if it fails.
  bool by_factors();
  bool cancel_factors();
  /// Takes the branch of each factor whose test is known, and gives equal integers one spelling.
  void settle_factors();
  /// Which branch the last factor takes. A state of the solver does not show that if the test has a quantifier.
  void add_choice_in(const Term& product);
  /// Writes each binomial coefficient by factorials.
  void split_choices();
  /// Writes a factorial by the one before it, if that is there too.
  bool split_a_factorial();
  bool split_a_factor();
  /// For what is left, when its exponents are sums: ties them by what is known of those, before any is taken apart.
  bool by_exponents();
  void rewrite_goal(const Term& equation);

  // argue_arrays.cpp
  /// Names a cell in which two arrays differ, where that is known: the laws of arrays need an index.
  void name_differences();
  /// Shows, where it can, that the arrays which may have to be permutations are.
  void add_permutations();
  /// Compares sums over rearranged arrays index by index, since only a cell can be followed through a
  /// rearrangement.
  bool by_summands();
  /// The goal, with a power taken out of both sides.
  Term without_common_power();
  /// Reads each cell of an array that is given by a formula, and takes the lemmas at the terms that this leaves.
  void by_cells();
  /// Tries the plainest values for an `exists`.
  bool by_example();

  // argue_facts.cpp
  /// Some goals need only the signs of their sums, and not their values.
  bool by_signs();
  /// Argues the premise of a law, whose conclusion then becomes a fact.
  bool use(const logic::Law& law, Keenness keenness);
  /// What is assumed of such a count for every vertex, at the vertices that this one reads.
  void add_limits_of(const Term& count);
  /// A bound on a mean over the vertices of a graph, vertex by vertex.
  bool by_shares();
  void add_sign_of(const Term& number);
  /// In each case, neighbours that have had a cell set are 0, 1 or 2 apart. With those numbers, a mean is linear.
  bool by_distances();
  [[nodiscard]] Terms powers() const;
  void use_for_powers(const std::vector<SchemaLaw>& laws);
  /// The last factor of each product, and that products of equal factors are equal.
  void add_products();
  /// What an induction needs: an empty sum is 0, and a sum is a shorter one and a term.
  void add_last_terms();
  /// A sum whose ends choose among values may have at most one term, as between the neighbours of a path.
  bool add_only_term(const Term& sum);
  /// And that dividing by the next power, or the next factorial, is dividing once more.
  void add_inverses();
  bool add_basic_facts();
  [[nodiscard]] bool has_chances() const;
  bool add_chance_facts(std::size_t events);
  /// Whether a value with a mass is in an event, where that is not known.
  Term open_membership();
  bool by_further_facts();
  /// A sum with no negative summand is at least each of them; and so a count with one case is at least 1.
  void add_summands_of(const Term& sum);
  /// A count with no case is 0.
  void add_emptiness_of(const Term& count);
  /// Argues `statement`, which is what `law` gives once its variable is named or its premise assumed.
  void add_general(const Term& statement, const Term& variable, const SumLaw& law);

  Budget& budget_;
  Context context_;
  Keenness keenness_;
  Term goal_;
  std::vector<Taken> taken_;
  bool has_introduced_ = false;
  Validity validity_ = Validity::Unknown;
  /// Whether the last leaf failed in a state where the products have their true values.
  bool fails_exactly_ = false;
};

}  // namespace couplet::prover
