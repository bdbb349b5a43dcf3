#include "couplet/derive/reversal.hpp"

#include "couplet/derive/potentials.hpp"
#include "couplet/surface/names.hpp"

namespace couplet::derive {
namespace {

/// The value of a counter once the guard fails, in its plainest form.
Term last_value(const Problem& problem, const lang::Statement& loop, const Counter& counter, bool counts_down) {
  const Term guard = on_side(loop.guard(), Side::Left);
  const bool runs_at_end = problem.solver.proves({}, substitute(guard, {{counter.variable, counter.end}}));
  const Term past = lang::simplify(
      lang::apply(counts_down ? Op::Subtract : Op::Add, {counter.end, lang::integer(runs_at_end ? 1 : 0)}));
  const Block& code = problem.coupling.programs.left->body;
  const Block before(code.begin(), std::ranges::find(code, &loop, &lang::StatementPtr::get));
  lang::Bindings values;
  for (const lang::StatementPtr& each : before) {
    if (lang::is_deterministic({each})) execute({each}, Side::Left, values);
    for (const Term& lost : lang::is_deterministic({each}) ? Terms() : on_side(written_by({each}), Side::Left))
      values[lost] = lang::unique_variable(lost.name(), lost.type());
  }
  const Term in_order = lang::apply(counts_down ? Op::AtLeast : Op::AtMost, {counter.variable, past});
  if (problem.solver.proves(joined(problem.facts, terms_of(problem.coupling.pre)), substitute(in_order, values)))
    return past;
  return lang::apply(counts_down ? Op::Min : Op::Max, {counter.variable, past});
}

class RoundReverser {
 public:
  RoundReverser(const Problem& problem, const Hints& hints, const lang::Statement& loop, rule::Carried& step)
      : hints_(hints), loop_(loop), step_(step), taken_(names_in(problem.spec, problem.coupling)) {}

  /// The round is run from the new state on the ghosts, which gives each draw the law that it has by default.
  void reverse() {
    lang::Bindings state;
    for (const lang::StatementPtr& each : loop_.body()) {
      if (lang::is_deterministic({each})) execute({each}, Side::Left, state);
      if (!each->is<form::Sample>()) continue;
      const Term target = on_side(each->target(), Side::Left);
      const Term ghost = taken_.emplace_back(fresh_variable(target.name() + "'", target.type(), taken_));
      const lang::ReverseHint* hint = hint_for(each);
      const lang::Distribution law = hint != nullptr && hint->law
                                         ? hint->law->at(read_by_laws())
                                         : each->distribution().on_side(Side::Left).at(state);
      step_.draws.push_back({ghost, ghost, law, hint != nullptr ? hint->span : each->span});
      state[target] = samples_[target] = ghost;
      draws_.push_back(each);
    }
    // A variable of the state that is drawn again still names its old value.
    for (const Term& each : step_.state) samples_.erase(each);
    for (std::size_t i = 0; i < draws_.size(); ++i) {
      const lang::ReverseHint* hint = hint_for(draws_[i]);
      if (hint != nullptr && hint->value) step_.draws[i].value = substitute(hint->value, samples_);
    }
  }

 private:
  [[nodiscard]] const lang::ReverseHint* hint_for(const lang::StatementPtr& draw) const {
    const auto found = std::ranges::find(hints_.reverses, draw, &lang::ReverseHint::draw);
    return found == hints_.reverses.end() ? nullptr : &*found;
  }

  [[nodiscard]] lang::Bindings read_by_laws() const {
    lang::Bindings values = samples_;
    for (const Term& each : step_.state) values.erase(each);
    values[step_.counter] =
        lang::apply(step_.counts_down ? Op::Subtract : Op::Add, {step_.counter, lang::integer(1)});
    return values;
  }

  const Hints& hints_;
  const lang::Statement& loop_;
  rule::Carried& step_;
  Terms taken_;
  lang::Bindings samples_;
  Block draws_;
};

}  // namespace

Hints with_stationary_laws(const lang::Coupling& claim, Hints hints) {
  if (claim.programs.left->starts == nullptr || !hints.laws.empty() ||
      std::ranges::none_of(claim.conclusions, &lang::Conclusion::is<lang::conclude::Law>))
    return hints;
  const lang::Statement& draw = *claim.programs.left->body[0];
  for (const lang::StatementPtr& loop : statements_of<form::While>(claim.programs.left->body)) {
    if (hints.find({loop->label, ""}) != nullptr) break;
    if (contains(mapped(hints.carried, std::mem_fn(&lang::CarriedHint::loop)), loop->label)) continue;
    hints.carried.push_back({loop->label,
                             {on_side(draw.target(), Side::Left)},
                             draw.distribution().on_side(Side::Left),
                             draw.span,
                             true});
  }
  return hints;
}

rule::Carrying carrying_step(const Problem& problem, const Hints& hints) {
  const Block& code = problem.coupling.programs.left->body;
  rule::Carrying step;
  for (const lang::StatementPtr& loop : statements_of<form::While>(code)) {
    if (step.loops.size() == hints.carried.size()) break;
    const auto hint = std::ranges::find(hints.carried, loop->label, &lang::CarriedHint::loop);
    if (has_loop(loop->body())) throw kernel::Misfit({loop->span, "law-shape/body"});
    if (!contains(code, loop)) throw kernel::Misfit({loop->span, "law-shape/inside"});
    if (hint == hints.carried.end()) throw kernel::Misfit({loop->span, "law-start/loop"});
    const std::optional<Counter> counter = counter_of(*loop, Side::Left);
    const lang::Rational stride =
        counter ? *stride_of(move_side(counter->variable, Side::Left, Side::Own), loop->body()) : 0;
    if (abs(stride) != 1 || contains(hint->state, counter->variable))
      throw kernel::Misfit({loop->span, "law-shape"});
    step.loops.push_back({hint->state,
                          hint->law,
                          counter->variable,
                          stride < 0,
                          last_value(problem, *loop, *counter, stride < 0),
                          {},
                          hint->span});
    RoundReverser(problem, hints, *loop, step.loops.back()).reverse();
  }
  return step;
}

}  // namespace couplet::derive
