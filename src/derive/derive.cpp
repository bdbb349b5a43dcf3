// Segments, midpoints and straight-line code.
#include "couplet/derive/ratios.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/surface/sharing.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "deriver.hpp"

namespace couplet::derive {
namespace {

constexpr std::size_t most_steps_a_segment = 8;
constexpr std::size_t largest_segment = 300;
constexpr std::size_t forks_in_a_long_block = 10;

bool is_delicate(const Problem& problem, const Hints& hints) {
  const lang::Coupling& coupling = problem.coupling;
  Terms terms = joined(joined(hints.terms(), terms_of(coupling.pre)), terms_of(coupling.post()));
  for (const Side side : both_sides)
    append(terms, joined(expressions_in(coupling.programs[side]->body), {coupling.programs[side]->result}));
  return lang::involves(terms, [](const Term& term) {
    return lang::is_quantifier(term) || lang::is_symbolic_division(term) || lang::is_sum(term);
  });
}

bool is_long(const Stages& stages) {
  std::size_t forks = 0;
  for (const Stage* stage : stages) {
    for (const Side side : both_sides) forks += count_paths(stage->code[side]) > 1 ? 1 : 0;
  }
  return forks > forks_in_a_long_block || stages.size() > 8 * forks_in_a_long_block;
}

std::size_t paths_of(const Stage& stage) {
  return stage.is(Stage::Kind::Code) ? count_paths(joined(stage.code.left, stage.code.right)) : 1;
}

}  // namespace

Stages stages_of(const Alignment& product) {
  return mapped(product.stages, [](const Stage& stage) { return &stage; });
}

Deriver::Deriver(Session& session, Formulas pre, Stages stages, Target target)
    : session_(session),
      pre_(std::move(pre)),
      block_pre_(terms_of(pre_)),
      stages_(std::move(stages)),
      target_(std::move(target)),
      brief_(session.midpoints != Midpoints::Exact && is_long(stages_)),
      unfinished_(stages_.size()),
      segment_{Symbolic(pre_)} {
  if (brief_) {
    Rounds rounds = in_rounds(stages_);
    stages_ = std::move(rounds.stages);
    unfinished_ = std::move(rounds.unfinished);
  }
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    for (const Side side : both_sides) {
      for (const Term& read : read_by(stages_[i]->code[side])) read_until_[on_side(read, side)] = i + 1;
    }
  }
}

Derivation Deriver::derive(const std::vector<Step>& preparation) {
  for (const Step& step : preparation) {
    extend(step);
    const auto* named = step.as<rule::Remember>();
    if (named == nullptr) continue;
    add_parts(pre_, equal(named->ghost, named->value), step.span);
    assume(pre_);
  }
  while (hole_ != nullptr && next_ < stages_.size()) {
    const Stage& stage = *stages_[next_];
    make_room(stage);
    switch (stage.kind) {
      case Stage::Kind::Code: code(stage); break;
      case Stage::Kind::Draw: draw(stage); break;
      case Stage::Kind::Loop: loops(stage); break;
      case Stage::Kind::Law: law(stage); break;
      case Stage::Kind::Call: call(stage); break;
      case Stage::Kind::Branch: branch(stage); break;
    }
  }
  if (hole_ != nullptr) finish();
  return std::move(root_);
}

bool Deriver::wanted(const Term& variable) const {
  const auto read = read_until_.find(variable);
  return (read != read_until_.end() && read->second > next_) || target_.variables.contains(variable) ||
         session_.read_by_hints.contains(variable);
}

bool Deriver::only_code_follows() const {
  std::size_t paths = 1;
  for (std::size_t i = next_; i < stages_.size() && paths <= most_paths; ++i) {
    if (!stages_[i]->is(Stage::Kind::Code) || i > next_ + 2 * most_steps_a_segment) return false;
    paths *= paths_of(*stages_[i]);
  }
  return paths <= most_paths;
}

/// Puts a step in the hole, and moves the hole to the step's last premise.
Derivation& Deriver::extend(Step step) {
  Derivation& node = *hole_;
  node.premises.resize(step.shape().premises);
  node.step = std::move(step);
  hole_ = node.premises.empty() ? nullptr : &node.premises.back();
  return node;
}

/// Starts a new segment.
void Deriver::assume(Formulas pre) {
  pre_ = std::move(pre);
  for (Formula& formula : pre_) formula.role = kernel::Role::Routine;
  segment_ = {Symbolic(pre_)};
}

void Deriver::add(Derivation step, const Pair<Block>& code) {
  for (const Side side : both_sides) {
    segment_.counts[side] += code[side].size();
    if (!code[side].empty()) segment_.span = code[side].back()->span;
  }
  auto* last = segment_.steps.empty() ? nullptr : std::get_if<rule::Assign>(&segment_.steps.back().step.rule);
  if (last != nullptr && step.step.is<rule::Assign>()) {
    for (const Side side : both_sides) last->counts[side] += code[side].size();
  } else {
    segment_.steps.push_back(std::move(step));
  }
}

/// The paths of the next stage; at the start of a round, those of all of it, so that it is not cut if it need not
/// be.
std::size_t Deriver::paths_of_round() const {
  std::size_t paths = paths_of(*stages_[next_]);
  if (inside_round()) return paths;
  for (std::size_t i = next_; unfinished_[i] && paths <= most_paths; ++i) paths *= paths_of(*stages_[i + 1]);
  return paths;
}

bool Deriver::after_uneven_round() const {
  if (session_.midpoints != Midpoints::Frequent || !brief_ || next_ == 0 || inside_round()) return false;
  Pair<Block> code;
  for (std::size_t at = next_; at-- > 0 && (at + 1 == next_ || unfinished_[at]);) {
    for (const Side side : both_sides) append(code[side], stages_[at]->code[side]);
  }
  return stages_[next_ - 1]->is(Stage::Kind::Code) && expressions_in(code.left) != expressions_in(code.right);
}

void Deriver::make_room(const Stage& stage) {
  const bool full = segment_.paths * paths_of_round() > most_paths ||
                    (segment_.paths >= most_paths && stage.is(Stage::Kind::Draw)) ||
                    segment_.steps.size() >= most_steps_a_segment || segment_.state.size() > largest_segment;
  const bool after_loop =
      std::ranges::any_of(segment_.steps, [](const Derivation& each) { return each.step.invariant() != nullptr; });
  const bool keep_apart = session_.delicate && segment_.has_draw && !stage.is(Stage::Kind::Draw);
  if (!after_loop && (full || after_uneven_round() || segment_.sealed || keep_apart ||
                      segment_.state.holds_sample(stage.targets())))
    cut();
  segment_.paths *= paths_of(stage);
}

void Deriver::remember(const Midpoint& midpoint) {
  for (const auto& [ghost, variable] : midpoint.ghosts) extend({rule::Remember{ghost, variable}, segment_.span});
}

Midpoint Deriver::midpoint(const Terms& forgotten) {
  Midpoint result = segment_.state.midpoint([&](const Term& variable) { return wanted(variable); }, forgotten,
                                            segment_.span, session_.taken);
  if (brief_ && !inside_round()) {
    abridge(result, forgotten);
    session_.taken.resize(session_.taken.size() - std::exchange(result.ghosts, {}).size());
  }
  return result;
}

/// Keeps the small facts about variables that still matter, and whichever of the likely ones follow.
void Deriver::abridge(Midpoint& midpoint, const Terms& forgotten) {
  constexpr std::size_t largest_fact = 40;
  const Terms exact = terms_of(midpoint.formulas);
  const Terms ghosts = mapped(midpoint.ghosts, [](const auto& each) { return each.first; });
  const auto usable = [&](const Term& formula) {
    return std::ranges::all_of(free_variables(formula), [&](const Term& free) {
      return free.side() == Side::Logical ? !contains(ghosts, free) : wanted(free) && !contains(forgotten, free);
    });
  };
  Terms likely = filtered(joined(block_pre_, target_.goals), usable);
  if (session_.midpoints == Midpoints::Frequent) append(likely, filtered(terms_of(pre_), usable));
  const Terms mentioned = free_variables(exact);
  for (const Term& left : mentioned) {
    const Term right = move_side(left, Side::Left, Side::Right);
    if (left == right || !contains(mentioned, right) || !usable(equal(left, right))) continue;
    add_unique(likely, equal(left, right));
    if (left.type().is_number())
      append(likely, {lang::compare(Op::AtLeast, left, right), lang::compare(Op::AtMost, left, right)});
  }
  const std::vector<bool> follows =
      session_.problem.solver.proves_each(joined(session_.problem.facts, exact), likely);
  Formulas brief;
  for (std::size_t i = 0; i < likely.size(); ++i) {
    const bool weaker = (likely[i].is(Op::AtLeast) || likely[i].is(Op::AtMost)) &&
                        contains(terms_of(brief), equal(likely[i].arg(0), likely[i].arg(1)));
    if (follows[i] && !weaker) add_parts(brief, likely[i], segment_.span);
  }
  for (const Formula& formula : midpoint.formulas) {
    const bool plain = formula.term.size() <= largest_fact &&
                       !lang::involves({formula.term}, [](const Term& part) { return part.is(Op::Exists); });
    if (usable(formula.term) && (plain || contains(terms_of(pre_), formula.term)))
      add_parts(brief, formula.term, formula.span);
  }
  midpoint.formulas = std::move(brief);
  session_.result.forgot = true;
}

/// The segment's steps from the last to the first, and then `Skip`.
Derivation Deriver::close_segment() {
  Derivation rest = {{rule::Skip(), segment_.span}};
  for (Derivation& step : segment_.steps) {
    if (step.step.shape().premises > 0) step.premises.push_back(std::move(rest));
    rest = std::move(step);
  }
  return rest;
}

void Deriver::cut() {
  if (segment_.steps.empty()) return;
  const Midpoint known = midpoint({});
  remember(known);
  cut_at(known.formulas);
}

void Deriver::cut_at(Formulas midpoint) {
  Formulas stated = midpoint;
  for (Formula& formula : stated) formula.term = with_lets(formula.term);
  cut_at(std::move(midpoint), stated);
}

void Deriver::cut_at(Formulas midpoint, const Formulas& stated) {
  if (segment_.steps.empty()) {
    extend({rule::Conseq{stated}, segment_.span});
  } else {
    Derivation first = close_segment();
    extend({rule::Sequence{segment_.counts, stated}, segment_.span}).premises[0] = std::move(first);
  }
  assume(std::move(midpoint));
}

void Deriver::finish() {
  if (target_.ends != nullptr) target_.ends->push_back(midpoint({}).formulas);
  *std::exchange(hole_, nullptr) = close_segment();
}

void Deriver::code(const Stage& stage) {
  segment_.state.run(stage.code);
  add({{rule::Assign{{stage.code.left.size(), stage.code.right.size()}}, stage.code[stage.first_side()][0]->span}},
      stage.code);
  ++next_;
}

Derived build_derivation(const Problem& problem, const Hints& hints, const Alignment& product,
                         Midpoints midpoints) {
  const Terms read = free_variables(hints.terms());
  const kernel::Judgment judgment = judgment_for(problem, hints);
  const Terms goals = mapped(judgment.post, std::mem_fn(&kernel::Obligation::formula));
  Session session = {problem,
                     hints,
                     midpoints,
                     is_delicate(problem, hints),
                     {read.begin(), read.end()},
                     names_in(problem.spec, problem.coupling),
                     most_cases(problem.coupling),
                     goals};
  append(session.taken, judgment.ghosts);
  const auto reserve_ghosts = [&](const Alignment& each) {
    for (const Step& step : each.preparation) {
      append(session.taken, ghosts_in(step, 0));
    }
  };
  reserve_ghosts(product);
  for_each_stage(product, [&](const Stage& stage) {
    std::ranges::for_each(stage.inner, reserve_ghosts);
    if (stage.nest) session.taken.push_back(stage.nest->mark);
  });
  for (const lang::LawHint& law : hints.laws) session.taken.push_back(law.outcome);

  Formulas pre;
  for (const lang::Clause& clause : problem.coupling.pre) add_parts(pre, clause.term, clause.span);
  for (const Term& each : judgment.tally.cost ? judgment.pre : Terms()) add_parts(pre, each, problem.coupling.span);
  // A potential is argued from the invariants alone, so they must carry what it will read.
  const Terms needed =
      free_variables(joined(goals, mapped(problem.coupling.measures(), std::mem_fn(&lang::Measure::value))));
  session.result.derivation =
      Deriver(session, pre, stages_of(product), {goals, {needed.begin(), needed.end()}, nullptr, judgment.tally})
          .derive(product.preparation);
  return std::move(session.result);
}

}  // namespace couplet::derive
