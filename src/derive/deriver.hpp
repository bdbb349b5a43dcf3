// The builder behind `build_derivation`. It goes forwards through the stages, and cuts the code into short segments
// that the backward rules can take whole.
#pragma once

#include "couplet/derive/couplings.hpp"
#include "couplet/derive/derive.hpp"

#include "rounds.hpp"
#include "symbolic.hpp"

namespace couplet::derive {

using kernel::Derivation;

using kernel::Step;

/// What the parts of one derivation share.
struct Session {
  const Problem& problem;
  const Hints& hints;
  Midpoints midpoints;
  /// Whether quantifiers or symbolic `mod` are about. Solvers then do better with draws and loops kept apart.
  bool delicate;
  lang::TermSet read_by_hints;
  /// Names in use, and the ghosts among them.
  Terms taken;
  std::size_t most_cases;
  /// What the whole derivation must establish.
  Terms goals;
  std::size_t cases = 0;
  Derived result = {};
  /// What has held at the head of each loop that runs alone, each time that it was reached.
  Pair<std::map<std::string, Formulas>> invariants = {};
};

/// What a block must establish.
struct Target {
  Terms goals;
  lang::TermSet variables;
  /// If not null, collects what is known at the end of each path, for the midpoint after a branch.
  std::vector<Formulas>* ends = nullptr;
  /// Where the coupling may be approximate: the ghosts that it writes.
  kernel::Tally tally = {};
};

/// That a round lowers `variant` to at most `ghost`; or with no terms, nothing.
struct Descent {
  Term variant = {};
  Term ghost = {};
  Span span = {};
};

/// Derives one judgment: a precondition, a list of stages, and a target.
class Deriver {
 public:
  Deriver(Session& session, Formulas pre, Stages stages, Target target);
  Derivation derive(const std::vector<Step>& preparation);

 private:
  /// Code that is passed but not yet cut off.
  struct Segment {
    Symbolic state;
    /// In the order of the code. Each still lacks its last premise.
    std::vector<Derivation> steps = {};
    Pair<std::size_t> counts = {};
    std::size_t paths = 1;
    Span span = {};
    bool has_draw = false;
    /// Whether it must be cut off before anything is added.
    bool sealed = false;
  };

  // derive.cpp
  [[nodiscard]] Terms known() const { return joined(session_.problem.facts, terms_of(pre_)); }
  [[nodiscard]] bool wanted(const Term& variable) const;
  [[nodiscard]] bool only_code_follows() const;
  [[nodiscard]] bool inside_round() const { return next_ > 0 && unfinished_[next_ - 1]; }
  [[nodiscard]] std::size_t paths_of_round() const;
  [[nodiscard]] bool after_uneven_round() const;
  Derivation& extend(Step step);
  void assume(Formulas pre);
  void add(Derivation step, const Pair<Block>& code);
  void make_room(const Stage& stage);
  void remember(const Midpoint& midpoint);
  Midpoint midpoint(const Terms& forgotten);
  void abridge(Midpoint& midpoint, const Terms& forgotten);
  Derivation close_segment();
  void cut();
  void cut_at(Formulas midpoint);
  /// The rule of a leading loop wants its invariant word for word, so no repeated part is named.
  void cut_at_invariant(const Formulas& invariant) { cut_at(invariant, invariant); }
  void cut_at(Formulas midpoint, const Formulas& stated);
  void finish();
  void code(const Stage& stage);

  // derive_draws.cpp
  bool alike(const Groups& groups);
  void draw(const Stage& stage);
  void draw_alone(const lang::StatementPtr& draw, Side side);
  void draw_bijection(const Stage& stage, const Bijection& bijection);
  void draw_jointly(const Stage& stage, std::vector<lang::Row> rows);
  bool same_size(const Groups& groups);
  void draw_in_order(const Stage& stage);
  void draw_maximally(const Stage& stage);
  void draw_by_map(const Stage& stage, Side source, const lang::Lambda& map);

  // derive_calls.cpp
  const lang::Coupling& coupling_for(const Stage& stage);
  void call(const Stage& stage);

  // derive_costs.cpp
  /// What holds of some samples, and what they cost.
  struct Paid {
    Term known;
    kernel::Charge charge;
  };
  void pay(const Stage& stage, Step step, const std::function<Paid(const Terms&)>& outcome);
  bool draw_at_cost(const Stage& stage);
  void call_at_cost(const Stage& stage);
  [[nodiscard]] bool is_led(const Stage& stage) const;
  void loop_led(const Stage& stage);

  // derive_counters.cpp
  [[nodiscard]] Term first_count(const Stage& stage, Side side) const;
  Terms counter_facts(const Stage& stage);

  // derive_loops.cpp
  /// A loop that is led also writes these `ghosts`.
  Formulas invariant(const Stage& stage, const Terms& ghosts = {});
  [[nodiscard]] kernel::Potentials potentials(const Stage& stage) const;
  [[nodiscard]] Span span_of(const Stage& stage) const;
  Term new_ghost(const std::string& stem, const lang::Type& type);
  Derivation derive_body(const Alignment& body, Formulas pre, Terms goals);
  Derivation derive_round(const Alignment& body, const Formulas& invariant, const Terms& conditions,
                          const Descent& descent);
  lang::VariantHint variant_of(const Stage& stage, Side side);
  kernel::Progress settled(kernel::Progress progress, const Stage& stage, Formulas& invariant);
  void leave_loops(const Stage& stage, Step step, std::vector<Derivation> rounds);
  void loops(const Stage& stage);
  bool skip_loop(const Stage& stage);
  void loop_in_step(const Stage& stage);
  void loop_alone(const Stage& stage);

  // derive_endings.cpp
  void note_invariant(const Stage& stage, const Formulas& invariant);
  void loop_by_rounds(const Stage& stage, const lang::Clause& rounds);
  void loop_unbounded(const Stage& stage, lang::VariantHint variant, Formulas invariant);

  // derive_shifts.cpp
  std::vector<Derivation> paced_rounds(const Stage& stage, const kernel::Pace& pace, const Formulas& invariant,
                                       const Descent& descent);
  Formulas own_invariant(const Stage& stage, Side side, const Formulas& invariant);
  void advance(const Stage& stage, const kernel::Pace& pace);
  void advance_almost_surely(const Stage& stage, const kernel::Pace& pace, const Pair<lang::VariantHint>& variants);
  void nest(const Stage& stage, kernel::rule::Nest step);

  // derive_laws.cpp
  Formulas known_of(Side side);
  void law(const Stage& stage);

  // derive_control.cpp
  /// What each path of a fork goes on to.
  struct Fork {
    Stages rest;
    Target target;
  };
  void branch(const Stage& stage);
  void case_on_draw(const Stage& stage);
  void fork(const Stage& stage, const std::function<Derivation(const Fork&)>& build);
  Derivation derive_path(const Fork& fork, const Terms& conditions, const Alignment& product, const Span& span);

  Session& session_;
  /// What holds at the start of the segment.
  Formulas pre_;
  Terms block_pre_;
  Stages stages_;
  Target target_;
  /// The first stage that is not passed yet.
  std::size_t next_ = 0;
  /// For each variable, one past the last stage that reads it.
  std::unordered_map<Term, std::size_t> read_until_;
  /// Whether the block is long enough for brief midpoints. Its stages are then in rounds.
  bool brief_;
  /// As in `Rounds`. In any other block, each stage is a round by itself.
  std::vector<bool> unfinished_;
  Segment segment_;
  Derivation root_;
  /// Where the derivation of the rest goes; null once it is complete.
  Derivation* hole_ = &root_;
};

Stages stages_of(const Alignment& product);

}  // namespace couplet::derive
