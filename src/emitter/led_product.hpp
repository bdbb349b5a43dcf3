// The product for a ratio. It is a functor of a source, which decides the side that leads, and it keeps the cost in
// variables of its own. Each exact part stands behind a test of its precondition, since that need not hold when the
// right side leads.
#pragma once

#include <deque>

#include "product.hpp"

namespace couplet::emitter {

/// A part of the proof of a ratio, as the product takes it.
struct LedStep {
  enum class Kind {
    Straight,  // assignments and choices, which the product takes from both sides
    Exact,     // any other proof with no cost; the product has the right code for where its precondition fails
    Absurd,    // the product has just the right code
    Sequence,
    Weaken,
    Remember,
    Branch,
    Reshape,  // `swap`, `split` or `unroll`
    Skipped,
    Charged,  // a pair of draws or of calls
    Loop
  };
  Kind kind = Kind::Exact;
  const kernel::Proof* proof = nullptr;
  /// All the code that is left, and what must hold after it.
  Pair<lang::Block> code = {};
  kernel::Obligations post = {};
  /// The variables of each program that equal their copies, before that code and after it.
  Pair<Terms> tied = {};
  Pair<Terms> tied_after = {};
  std::vector<LedStep> next = {};
  /// How many statements the product has for it.
  std::size_t length = 0;
  /// For an exact part: its own product.
  lang::Block made = {};
  /// For a branch, what the product tests; for a split, the condition; for a charged step, the right sample.
  Term subject = {};
};

/// The law of a callee's result, which the product takes as an input.
struct CalleeLaw {
  const lang::Program* program;
  /// Its result as a theorem writes it, on the left side.
  Term stated;
  Term ghost;
  /// The clone of `Charges.Calls`, and the hypothesis that a call is a draw by this law.
  std::string theory;
  std::string is_draw;
};

/// An earlier theorem that pays for a pair of calls, as a hypothesis on two of those laws.
struct CalleeRatio {
  const lang::Coupling* theorem;
  Pair<std::size_t> laws;
  std::string predicate;
  std::string hypothesis;
};

class LedProduct {
 public:
  LedProduct(Emitter& emitter, const lang::Coupling& coupling, const kernel::Justified& justified);
  LedProduct(const LedProduct&) = delete;
  LedProduct& operator=(const LedProduct&) = delete;

  [[nodiscard]] const ProductModule& module() const { return *module_; }
  /// The ghosts that have copies at a step: all but the two of the tally, and the laws.
  [[nodiscard]] Terms ghosts_at(const kernel::Proof& proof) const;
  [[nodiscard]] const CalleeRatio& ratio_for(const lang::Coupling* theorem) const;
  /// The clone of `Charges` for a charged step.
  [[nodiscard]] std::string theory_for(const LedStep& step) const;
  /// States the product among the helpers.
  void declare() const;

  Emitter& emitter;
  const lang::Coupling& coupling;
  const kernel::rule::Ratio& rule;
  /// What the last test of two guards gave.
  Term goes_on;
  std::vector<CalleeLaw> laws;
  std::vector<CalleeRatio> ratios;
  LedStep whole;

 private:
  void regroup(kernel::Proof& proof);
  void add_callees(const lang::Coupling& theorem);
  void fill_in(LedStep& step);
  void add_next(LedStep& step, std::size_t premise, const Pair<lang::Block>& code);
  void fill_sequence(LedStep& step);
  void fill_branch(LedStep& step);
  void fill_reshaped(LedStep& step);
  void fill_loop(LedStep& step);
  void fill_exact(LedStep& step);
  [[nodiscard]] Script code_of(const LedStep& step) const;
  [[nodiscard]] Script copy_of(const LedStep& step, Side side) const;

  /// The kernel's proof, in which each loop that runs first is the first part of a sequence.
  kernel::Proof proof_;
  std::deque<kernel::Step> added_steps_;
  /// Those of all the exact parts.
  kernel::Product parts_;
  Terms temporaries_;
  std::optional<ProductModule> module_;
};

/// A clone of one of our theories among the helpers, made once for these types. Gives its name.
std::string clone_at(Emitter& emitter, const std::string& theory, const std::string& stem,
                     const std::vector<std::pair<std::string, Type>>& types);
/// That of the one value that a procedure takes.
Type input_type_of(const Terms& inputs);

/// The lemma that one side's program is the product, when that side leads. On the left it also bounds the cost by
/// `limit`.
Script emit_led(const LedProduct& product, GoalWriter& goals, Side side, const std::string& name,
                const Term& limit);

// charged_steps.cpp

/// The two statements of the product for a charged step.
Script charged_code(const LedProduct& product, const LedStep& step, const std::string& source);
/// The tactics for it. `assertion` prints formulas with all that ties the two memories, given these tied variables
/// and, unless it is null, this change to the tally.
using LedAssertion = std::function<std::string(const Terms& known, const Terms& tied, const lang::Bindings& paid)>;
Script emit_charged(const LedProduct& product, GoalWriter& goals, const LedStep& step, Side side,
                    const LedAssertion& assertion, const Origin& where);

}  // namespace couplet::emitter
