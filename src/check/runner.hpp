// Runs the product program of a proof on random samples, and tests the proof's claims on the way.
#pragma once

#include <deque>
#include <random>

#include "couplet/check/trace.hpp"
#include "couplet/trusted/kernel/product.hpp"

namespace couplet::check {

class Runner {
 public:
  /// `trace` gives the coupling, and what to follow. Throws Misapplied if the proof has no product.
  Runner(const Trace& trace, kernel::Justified proof, const exact::Instance& instance, const exact::Limits& limits,
         prover::Prover& solver);

  /// Throws GaveUp.
  CoupledRun run(std::uint64_t seed);
  /// A number that reads the inputs.
  exact::Rational at_start(const lang::Term& number);

 private:
  /// Unwinds a run that has broken a claim, or is cut off.
  struct Over : std::exception {};

  // runner.cpp
  void prepare(kernel::Proof& proof);
  void reset();
  exact::Value value(const lang::Term& term);
  void set(const lang::Term& variable, exact::Value value);
  [[nodiscard]] bool has_value(const lang::Term& term) const;
  std::size_t below(std::size_t count);
  exact::Value sample(const lang::Distribution& distribution);
  exact::Value sample_laplace(const lang::Distribution& laplace);
  /// A draw that is not proper ends the run.
  exact::Value sample_at(const lang::Distribution& distribution, const Span& span);
  void run_once(std::uint64_t seed, const std::optional<exact::Value>& output);
  void note_draw(const lang::Term& variable);
  /// Gives a variable its sample, which its own distribution must allow.
  void hand_over(const lang::form::Assign& sample, const Span& span);
  void execute(const kernel::Product& product, const lang::Block& code, bool is_outermost);
  void loop(const kernel::Product& product, const lang::Statement& loop, bool is_outermost);
  void require(const lang::Term& formula, const Span& span, const char* what);
  void take_moment(bool is_end = false);
  void end_round();

  // runner_paths.cpp
  void follow_path(const kernel::rule::Path& path);
  void path_round(const kernel::rule::Path& path);
  /// The same code on both sides, with the same random numbers.
  void run_alike(const lang::Program& program);
  exact::Values state_on(lang::Side side);
  void put_state(lang::Side side, const exact::Values& values);

  // runner_costs.cpp
  /// Has a step at a cost stand as one that has a product.
  void prepare_cost(kernel::Proof& proof);
  void pay(const kernel::Charge& charge);
  void draw_at_cost(const kernel::Proof& proof, const lang::Lambda& map);
  void call_at_cost(const kernel::Proof& proof, const lang::Coupling& by);
  void take_costly_step(const kernel::Proof& proof);
  void lead(const std::optional<exact::Value>& output);
  void settle_account();
  double cost();
  [[nodiscard]] std::string as_hint(const lang::Term& formula) const;

  const Trace& trace_;
  /// Where tables are deferred, what runs is the program in which they are.
  kernel::Justified whole_;
  const lang::Coupling& coupling_;
  kernel::Justified proof_;
  const exact::Instance& instance_;
  const exact::Limits& limits_;
  prover::Prover& solver_;
  /// Steps that stand for those which have no product.
  std::deque<kernel::Step> stand_ins_;
  std::map<const kernel::Step*, const kernel::Proof*> proofs_;
  /// For an approximate coupling: its ghosts; each step at a cost, by the variable whose assignment stands for it;
  /// and the right guard of each pair of loops that the left one leads.
  kernel::Tally tally_;
  std::unordered_map<lang::Term, kernel::Proof> costly_;
  std::map<const kernel::Step*, lang::Term> led_;
  /// One for each premise of the proof.
  std::vector<kernel::Product> products_;
  /// A random number, which is new at each draw.
  lang::Term noise_ = lang::unique_variable("noise", lang::Type::integer());
  lang::Terms variables_;
  exact::Layout layout_;

  std::optional<exact::Evaluator> evaluator_;
  std::mt19937_64 random_{0};  // NOLINT(cert-msc32-c,cert-msc51-cpp): each run sets its seed
  exact::Values state_;
  std::vector<bool> assigned_;
  lang::Term potential_;
  Moment next_;
  CoupledRun run_;
};

}  // namespace couplet::check
