// The value of a term in a state.
#pragma once

#include <map>
#include <span>

#include "couplet/exact/value.hpp"
#include "couplet/prover/prover.hpp"
#include "couplet/support/limits.hpp"
#include "couplet/trusted/lang/spec.hpp"

namespace couplet::exact {

/// Values for everything that a claim leaves open.
struct Instance {
  /// A body for each unknown constant and function. That of a distribution is made by `as_body`.
  std::map<const lang::Function*, Term> unknowns;
  /// A closed term for each input, as `x{1}` or `x{2}`, and for each parameter.
  lang::Bindings inputs;
  /// The abstract types whose value 0 the spec itself names, as `(witness : T)`.
  std::set<std::string> witnessed = {};
  /// Whose programs a corollary runs.
  const lang::Spec* spec = nullptr;

  /// Of a defined function too. Throws GaveUp for an unknown that has none here.
  [[nodiscard]] const Term& body_of(const lang::Function& function) const;
  /// The values of an abstract type: those that stand in the bodies and the inputs.
  [[nodiscard]] Terms values_of(const lang::Type& abstract) const;
  /// With each mass and chance worked out from its table, and each quantifier over an abstract type from its
  /// values.
  [[nodiscard]] Term spelt_out(const Term& term) const;
};

/// A table as a list of pairs, and back.
Term as_body(const std::vector<lang::Row>& rows);
std::vector<lang::Row> rows_in(Term body);
/// The parameters, and then the inputs of each side.
Terms inputs_of(const lang::Coupling& coupling);
/// `k`, `a(s)` or `noise(k)`, as `--set` names an unknown; or an input.
std::string setting_name(const Term& unknown);

/// Where each variable stands in a state.
using Layout = std::unordered_map<Term, std::size_t>;
Layout layout_of(const Terms& variables, std::size_t first_slot = 0);

/// What is known of a list variable that is kept as a summary.
struct History {
  /// A recursive function with its other arguments, or `length` if the function is null.
  struct Question {
    const lang::Function* function;
    Values arguments;
    bool operator==(const Question&) const = default;
  };
  std::vector<Question> questions;
  /// Whether the list turned out to be needed whole.
  bool whole = false;
};

/// A summary could not answer. Its history has been mended, and the evaluation starts again.
struct Restart : std::exception {};
[[noreturn]] void need_whole(History& history);

struct Budget {
  std::size_t steps = 0;
};

struct Limits {
  std::size_t states = limits::states;
  /// Where a loop is cut off if no counter is nearing its end, unless what is left in it has become negligible
  /// before.
  std::size_t rounds = 1000;
  /// The most pairs of outcomes for which the postcondition is tested.
  std::size_t pairs = 1'000'000;
  Budget budget = {200'000'000};
  /// The most states at the head of a loop for which it is solved exactly.
  std::size_t solved_states = 2000;
  /// A draw from `Laplace` keeps the runs whose chance is at least about 2^-window.
  long window = 16;
  /// The window is doubled up to this, and further while the answer is open; but not once an evaluation has taken
  /// more than `widening` steps, since the next takes several times as many.
  long fine_window = 64;
  std::size_t widening = 2'000'000;
};

/// For one try among many.
constexpr Limits small_limits = {.states = 5000,
                                 .rounds = 100,
                                 .pairs = 20'000,
                                 .budget = {1'000'000},
                                 .solved_states = 150,
                                 .fine_window = 0,
                                 .widening = 10'000};

using Masses = std::map<Value, Rational>;

class ImproperDraw : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Outcomes = std::vector<std::pair<Value, Rational>>;

/// What is kept of a draw from `Laplace`.
struct Window {
  Value center;
  /// At most the chance of each value at distance 0, 1, ... from the center. They last until the next draw.
  std::span<const Rational> masses;
  /// What those leave of 1.
  Rational cut;
};

class Evaluator {
 public:
  /// A quantifier with no bounds goes to `solver`. Without one it is only tried near 0, which proves nothing.
  Evaluator(const Instance& instance, Budget budget, prover::Prover* solver)
      : instance_(instance), budget_(budget), solver_(solver) {}

  Value operator()(const Term& term, const Layout& layout, const Values& state);
  Value closed(const Term& term) { return (*this)(term, {}, {}); }
  /// A value of its bound variable at which a closed `forall` is false, if its values can be listed.
  std::optional<Value> exception_to(const Term& formula);
  /// The values of its one free variable at which a formula holds, if they can be listed.
  std::optional<Values> values_meeting(const Term& formula, const Term& variable);
  /// The values that a draw can give, with their positive chances. An irrational chance is rounded down, and an
  /// endless tail is cut off, so they may sum to less than 1. Throws ImproperDraw.
  Outcomes outcomes(const lang::Distribution& distribution, const Layout& layout, const Values& state);
  /// For a run that reaches the draw with this chance. Throws ImproperDraw.
  Window window(const lang::Distribution& laplace, const Layout& layout, const Values& state,
                const Rational& reached);
  /// Whether a wider window would have kept more.
  [[nodiscard]] bool has_windows() const { return has_windows_; }
  [[nodiscard]] std::size_t spent() const { return spent_; }
  /// A list as the answers to the questions of `history`.
  Value summarize(const Value& list, History& history);
  /// Throws GaveUp once the budget is used, and OutOfTime.
  void spend(std::size_t steps);

  /// For the programs that a formula runs.
  Limits limits = small_limits;

 private:
  /// What a program ends with, and the chance that it was cut off.
  struct Ending {
    Masses outputs;
    Rational missing;
  };
  // runs.cpp
  const Ending& ending_of(const Term& mean);
  Value mean(const Term& term);
  bool is_within_distance(const Term& formula);
  // outcomes.cpp
  Outcomes outcomes_here(const lang::Distribution& distribution);
  Outcomes endless_outcomes(lang::Distribution::Kind kind, const Value& parameter);
  Outcomes binomial_outcomes(const Rational& trials, const Value& bias);
  Outcomes permutation_outcomes(const Rational& size);
  // laplace.cpp
  struct Noise;
  Value decay(const Value& distance, const Value& scale);
  Value laplace_tail(const Value& distance, const Value& scale);
  Noise& noise_of(const Term& scale);
  Window window_here(const lang::Distribution& laplace, const Rational& reached);
  Outcomes laplace_outcomes(const lang::Distribution& laplace);
  // compounds.cpp
  void check_count(std::size_t values);
  Outcomes compound_outcomes(const lang::Table& table, const Values& args);
  Outcomes table_outcomes(const lang::Compound& each);
  Outcomes weighted_outcomes(const lang::Compound& weighted);
  Outcomes maximal_outcomes(const lang::Compound& pair);
  // arrays.cpp
  Value cells(const Term& array);
  Value least(const Term& search);
  bool is_permutation(const Value& array, const Value& size);
  // supports.cpp
  class Support;
  Value whole_sum(const Term& sum);

  Value applied(const Term& term);
  [[nodiscard]] Term function_of(const Term& term) const;
  Value value_of(const Term& term);
  Values values_of(const Terms& terms);
  Value variable(const Term& term);
  Value call(const lang::Function& function, Values arguments);
  Value length(const Value& list);
  Value under(const Terms& binders, const Values& values, const Term& body);
  Value by_entry(lang::Op op, const Value& a, const Value& b);
  Value total(const Term& sum);
  Outcomes table_of(const lang::Function& masses, Values arguments);
  Value chance(const Term& term);
  Value arithmetic(lang::Op op, const Value& a, const Value& b);
  Value strict(const Term& term);
  bool equal(const Value& a, const Value& b);
  bool quantifier(const Term& term);
  std::optional<Values> listed_values(const lang::Type& type);
  std::optional<Values> telling_indices(const Term& quantified);
  std::optional<Values> domain(const Term& quantified);
  bool ask_solver(const Term& formula);

  const Instance& instance_;
  Budget budget_;
  prover::Prover* solver_;
  std::size_t spent_ = 0;
  std::size_t calls_ = 0;
  const Layout* layout_ = nullptr;
  const Values* state_ = nullptr;
  std::vector<std::pair<const Term*, Value>> locals_;
  lang::Bindings decided_;
  std::map<std::string, Values> abstract_values_;
  std::map<std::pair<std::string, Values>, Ending> endings_;
  std::unordered_map<Term, Value> parameters_;
  /// Each sum over a whole type, by the values of its free variables.
  std::unordered_map<Term, std::map<Value, Value>> whole_sums_;
  /// The masses of `Laplace` at the last value of each scale.
  std::unordered_map<Term, std::shared_ptr<Noise>> noises_;
  bool has_windows_ = false;
};

/// Every value of a bool, an enumeration or a tuple of those; nothing for other types, or if there are too many.
std::optional<Values> all_values(const lang::Type& type);

}  // namespace couplet::exact
