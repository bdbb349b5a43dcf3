// Small instances of a claim, and the search among them for a counterexample.
#pragma once

#include <random>

#include "couplet/exact/evaluation.hpp"

namespace couplet::exact {

class Neighbours;
class Requirements;

/// Proposes instances at random, from a fixed seed, and has the solver repair those that break a condition.
class InstanceSource {
 public:
  InstanceSource(const lang::Spec& spec, const lang::Coupling& coupling, prover::Prover& solver);

  /// An instance with numbers up to about `scale`, if this try finds one. Quantified conditions are only sampled.
  /// For a ratio, the two sides' inputs are mostly as far apart as the conditions allow.
  std::optional<Instance> next(int scale);
  /// One that need meet no condition.
  Instance any(int scale);
  /// With other values where it breaks a condition such as `permutation(a, n)`. Throws GaveUp.
  Instance arranged(Instance instance);
  /// How much the solver has been given to repair so far, in terms.
  [[nodiscard]] std::size_t repairs() const { return repairs_; }
  /// From now on, integers may be as large as the numbers in the conditions. False if those are all small.
  bool allow_large();

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  Term scalar(const lang::Type& type, int scale);
  Term shape(const lang::Type& type, int scale);
  Term function_shape(const lang::Function& function, int scale);
  Term table_shape(const lang::Function& masses, int scale);
  Instance shapes_of_all(int scale);
  std::optional<Instance> next_neighbours(int scale);
  [[nodiscard]] Instance filled(const Instance& shapes, const Terms& values) const;
  [[nodiscard]] std::optional<Instance> nearer(const Instance& apart, int scale) const;
  [[nodiscard]] Terms constraints(const Instance& shapes, int scale) const;

  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  prover::Prover& solver_;
  std::vector<const lang::Function*> unknowns_;
  lang::Clauses conditions_;
  std::shared_ptr<const Requirements> requirements_;
  /// Null but for a ratio.
  std::shared_ptr<Neighbours> neighbours_;
  std::set<std::string> witnessed_;
  /// The whole numbers in the spec, near which its behaviour is likely to change.
  std::vector<long> landmarks_;
  Rational farthest_ = 0;
  std::mt19937 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the search must be repeatable
  /// The scalars of the instance being made, and the values proposed for them.
  Terms holes_;
  Terms proposed_;
  std::size_t repairs_ = 0;
  /// How many holes the last repair had to free. The next is likely to need nearly as many.
  std::size_t freed_before_ = 0;
};

/// A lemma or a corollary as a claim about no program, whose parameters are its leading variables.
lang::Coupling as_claim(const lang::Fact& fact);

struct Counterexample {
  Instance instance;
  Span span;
  std::string explanation;
};

struct Refutation {
  std::optional<Counterexample> counterexample;
  /// The different admissible instances on which the claim held.
  std::size_t held = 0;
  /// Those on which it was not seen to fail, but too much was left out to say that it holds.
  std::size_t cut_short = 0;
  /// Those of the last kind that were evaluated to the end, and lack only what lies outside their windows.
  std::size_t windowed = 0;
  /// Those on which a draw was not proper, so that the programs had no distributions to compare.
  std::size_t improper = 0;
  /// An assumption for which no values were found. The claim was false on an instance, but follows from that one if
  /// nothing meets it.
  std::optional<Span> unmet = {};
};

struct Patience {
  std::size_t tries = 1600;
  std::size_t work = prover::budget::refutation;
};

/// It stops at the deadline, with what it has seen by then.
Refutation refute(const lang::Spec& spec, const lang::Coupling& coupling, prover::Prover& solver,
                  const Patience& patience = {});

/// `k = 4`, `start{1} = 0`, `a(s) = 1/4`: the instance as `--set` takes it.
std::vector<std::string> settings_of(const lang::Coupling& coupling, const Instance& instance);

}  // namespace couplet::exact
