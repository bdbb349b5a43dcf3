// If each run of a round has an image of the same mass, and no two have the same image, then the images use up all
// the mass that the reversed round has. So the new state has the law with which the reversed round starts.
#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::Bindings;
using lang::Block;

void fits(bool condition, const Span& span, std::string_view fault, const Term& subject = {}) {
  if (!condition) throw Misfit({span, fault, {}, {}, subject});
}

Terms samples_of(const std::vector<Drawn>& draws) { return mapped(draws, std::mem_fn(&Drawn::sample)); }

/// What a law reads is judged by its arguments, so its tables may read nothing else.
bool is_closed(const lang::Distribution& law) {
  return std::ranges::all_of(tables_in(law), [](const auto& table) {
    return std::ranges::all_of(table->rows, [&](const lang::Row& row) {
      const Terms own = table->compound.parts.empty() ? Terms() : Terms{row.value};
      return reads_only(lang::tuple({row.value, row.weight}), joined(table->parameters, own));
    });
  });
}

/// `faults` are for a law that is not proper, for unequal masses, and for runs that merge.
void weigh(Balance& balance, const Span& span, const std::array<std::string_view, 3>& faults) {
  const Terms samples = samples_of(balance.forward);
  Terms known = balance.known;
  Terms drawn;
  Pair<Term> masses;
  const auto multiply = [](Term& product, const Term& factor) {
    product = product ? times(product, factor) : factor;
  };
  for (const auto& [sample, law, place] : balance.forward) {
    oblige(balance.forward_proper, {joined(known, drawn), {law.proper(), {place, faults[0]}}});
    append(drawn, conjuncts(law.supports(sample)));
    multiply(masses.left, law.mass(sample));
  }
  append(known, drawn);
  const Bindings images = lang::bind(samples_of(balance.backward), balance.images);
  for (const auto& [sample, law, place] : balance.backward) {
    require(images.at(sample).type() == law.type(), "a value does not have the type of its law");
    require(is_closed(law), "a table reads more than its parameters");
    oblige(balance.backward_proper, {known, {law.at(images).proper(), {place, faults[0]}}});
    multiply(masses.right, law.at(images).mass(images.at(sample)));
  }
  if (!masses.left) masses.left = lang::real(1);
  balance.masses = {known,
                    {equal(masses.left, masses.right), {span, faults[1], {masses.left, masses.right}}, true}};

  balance.others =
      mapped(samples, [](const Term& each) { return lang::unique_variable(each.name() + "'", each.type()); });
  const Bindings other = lang::bind(samples, balance.others);
  const auto agree = [&](const Term& each) { return equal(each, substitute(each, other)); };
  balance.one_to_one = {joined(joined(known, substitute(drawn, other)), mapped(balance.images, agree)),
                        {lang::all_of(mapped(samples, agree)), {span, faults[2]}}};
}

void add_conditions(const Balance& balance, SideConditions& owed) {
  for (const SideCondition& each : balance.forward_proper) {
    oblige(owed, each);
  }
  for (const SideCondition& each : balance.backward_proper) {
    oblige(owed, each);
  }
  oblige(owed, balance.masses);
  oblige(owed, balance.one_to_one);
}

/// A run of some code with no loop, in which each draw gives a variable.
struct Run {
  Bindings values;
  std::vector<Drawn> draws = {};

  /// A `show` can name a sample that has the name of its variable.
  Term draw(const Term& variable, const lang::Distribution& law, const Span& span, const Terms& taken) {
    const bool is_free = !contains(taken, variable) && !contains(samples_of(draws), variable);
    draws.push_back({is_free ? variable : lang::unique_variable(variable.name(), variable.type()), law, span});
    return values[variable] = draws.back().sample;
  }

  void draw_state(const Terms& state, const lang::Distribution& law, const Span& span, const Terms& taken) {
    require(!state.empty() && lang::tuple(state).type() == law.type(), "a law does not have the type of its state");
    const Term whole = state.size() == 1 ? state[0] : lang::unique_variable("state", law.type());
    const Terms parts = components(draw(whole, law, span, taken), state.size());
    for (std::size_t i = 0; i < state.size(); ++i) values[state[i]] = parts[i];
  }

  void pass(const Block& code, const Terms& taken, std::string_view fault) {
    for (const lang::StatementPtr& each : code) {
      if (each->is<form::Sample>()) {
        draw(on_side(each->target(), Side::Left), each->distribution().on_side(Side::Left).at(values), each->span,
             taken);
      } else {
        fits(lang::is_deterministic({each}), each->span, fault);
        execute({each}, Side::Left, values);
      }
    }
  }
};

class Reverser {
 public:
  explicit Reverser(const lang::Coupling& claim) : claim_(claim), program_(*claim.programs.left) {
    for (const Term& each : on_side(program_.variables, Side::Left)) run_.values[each] = default_value(each.type());
    const Terms written = written_by(program_.body);
    for (const Term& own : program_.inputs) {
      const Term input = on_side(own, Side::Left);
      if (contains(written, own)) result.inputs[input] = lang::unique_variable("first_" + own.name(), own.type());
      first_values_.push_back(run_.values[input] = substitute(input, result.inputs));
    }
    known_ = substitute(precondition(claim), result.inputs);
  }

  void carry(const rule::Carried& step) {
    const Block& code = program_.body;
    const std::size_t from = next_;
    while (next_ < code.size() && !lang::has_loop({code[next_]})) ++next_;
    require(next_ < code.size(), "there is no loop for a law");
    const lang::Statement& loop = *code[next_];
    fits(loop.is<form::While>(), loop.span, "law-shape/inside");
    run_.pass(slice(code, from, next_), first_values_, "law-start/shape");
    const Bindings steady = steady_at(step, loop);
    const auto at = [&](const Term& counter) {
      Bindings values = steady;
      values[step.counter] = counter;
      return values;
    };
    const Term first = run_.values.at(step.counter);
    const Term last = substitute(step.last, at(first));
    const Term counter =
        contains(first_values_, step.counter) ? lang::unique_variable("counter", first.type()) : step.counter;
    const Term next = lang::apply(step.counts_down ? Op::Subtract : Op::Add, {counter, lang::integer(1)});
    const auto in_order = [&](Op op, const Term& a, const Term& b) {
      return step.counts_down ? lang::apply(op, {b, a}) : lang::apply(op, {a, b});
    };
    const Term state = lang::unique_variable("state", step.law.type());
    const Terms taken = joined(first_values_, {counter});

    Balance start = {known_,
                     run_.draws,
                     {{state, step.law.at(at(first)), step.span}},
                     {substitute(lang::tuple(step.state), run_.values)}};
    weigh(start, step.span, {"law-proper", "law-start", "law-start/merge"});

    Run round = {run_.values};
    round.values[step.counter] = counter;
    round.draw_state(step.state, step.law.at(at(counter)), step.span, taken);
    Bindings before = round.values;
    round.pass(loop.body(), taken, "law-shape/body");
    require(round.draws.size() == step.draws.size() + 1, "the reversed round has other draws than the round");
    Balance turn = {joined(known_, {in_order(Op::AtMost, first, counter), in_order(Op::Less, counter, last)}),
                    round.draws,
                    {{state, step.law.at(at(next)), step.span}},
                    {substitute(lang::tuple(step.state), round.values)}};
    Bindings after = at(counter);
    after.merge(lang::bind(step.state, components(state, step.state.size())));
    for (std::size_t i = 0; i < step.draws.size(); ++i) before[step.draws[i].ghost] = round.draws[i + 1].sample;
    for (const auto& [ghost, value, law, span] : step.draws) {
      for (const Term& read : free_variables(law.args))
        fits(after.contains(read), span, "law-state/reversed", read);
      for (const Term& read : free_variables(value))
        fits(before.contains(read) && !contains(lost_, read), span, "law-state/reversed", read);
      turn.backward.push_back({lang::unique_variable(ghost.name(), law.type()), law.at(after), span});
      turn.images.push_back(substitute(value, before));
      require(ghost.is(Op::Variable) && ghost.side() == Side::Logical && !after.contains(ghost),
              "a reversed sample has no ghost of its own");
      after[ghost] = turn.backward.back().sample;
    }
    weigh(turn, step.span, {"law-proper", "law-mass", "law-merge"});

    const Term guard = on_side(loop.guard(), Side::Left);
    const Blame counts = {loop.span, "law-shape"};
    SideConditions counting;
    oblige(counting, {known_, {in_order(Op::AtMost, first, last), counts}});
    oblige(counting, {turn.known, {substitute(guard, at(counter)), counts}});
    oblige(counting, {turn.masses.hypotheses, {equal(round.values.at(step.counter), next), counts}});
    oblige(counting, {known_, {negation(substitute(guard, at(last))), counts}});
    result.loops.push_back(
        {&step, next_++, steady, first, last, counter, std::move(start), std::move(turn), counting});

    // Nothing is known of these, so no later law can take one for certain.
    for (const Term& each : lost_)
      run_.values[each] = unknowns_.emplace_back(lang::unique_variable(each.name(), each.type()));
    run_.values[step.counter] = last;
    run_.draws.clear();
    run_.draw_state(step.state, step.law.at(at(last)), step.span, first_values_);
  }

  void finish() {
    require(claim_.ensures.empty(), "this rule proves only laws");
    run_.pass(without_first(program_.body, next_), first_values_, "law-shape/rest");
    for (const lang::Conclusion& each : claim_.conclusions) {
      const auto& law = each.get<lang::conclude::Law>();
      Balance balance = {known_,
                         run_.draws,
                         {{law.outcome, law.distribution.at(result.inputs), each.span}},
                         {substitute(claim_.expand_results(law.subject), run_.values)}};
      weigh(balance, each.span, {"law-proper", "conclusion/law", "conclusion/merge"});
      result.finishes.push_back(std::move(balance));
    }
  }

  Reversed result;

 private:
  /// Also notes the variables that the law loses, and sees to it that nothing reads them.
  Bindings steady_at(const rule::Carried& step, const lang::Statement& loop) {
    const Terms written = on_side(written_by(loop.body()), Side::Left);
    const Terms variables = on_side(program_.variables, Side::Left);
    const Terms named = joined(step.state, {step.counter});
    require(free_variables(named) == named && reads_only(lang::tuple(named), variables),
            "a law names no variables of the program");
    require(step.counter.type().is(lang::Kind::Int) && step.last.type().is(lang::Kind::Int),
            "a counter is not an integer");
    // A sample may have the name of its variable, but no first value has.
    const auto is_certain = [&](const Term& each) { return reads_only(run_.values.at(each), first_values_); };
    for (const Term& each : step.state) {
      for (const Term& read : free_variables(run_.values.at(each)))
        fits(!contains(unknowns_, read), step.span, "law-state", each);
    }
    Bindings steady;
    lost_.clear();
    for (const Term& each : variables) {
      if (contains(named, each)) continue;
      if (contains(written, each) || !is_certain(each)) {
        lost_.push_back(each);
      } else {
        steady[each] = run_.values.at(each);
      }
    }
    fits(is_certain(step.counter), loop.span, "law-state/fixed", step.counter);
    for (const Term& read : free_variables(joined({on_side(loop.guard(), Side::Left), step.last}, step.law.args)))
      fits(read == step.counter || steady.contains(read), step.span, "law-state/fixed", read);
    const Terms measured = mapped(claim_.final_terms(), [&](const Term& each) {
      return move_side(claim_.expand_results(each), Side::Left, Side::Own);
    });
    for (const Term& read : on_side(live_before(without_first(program_.body, next_), measured), Side::Left))
      fits(!contains(lost_, read), step.span, "law-state", read);
    return steady;
  }

  const lang::Coupling& claim_;
  const lang::Program& program_;
  Terms first_values_;
  Terms known_;
  Terms lost_;
  Terms unknowns_;
  Run run_;
  std::size_t next_ = 0;
};

}  // namespace

SideConditions Reversed::side_conditions() const {
  SideConditions owed;
  for (const Carriage& each : loops) {
    append(owed, each.counting);
    add_conditions(each.start, owed);
    add_conditions(each.round, owed);
  }
  for (const Balance& each : finishes) add_conditions(each, owed);
  return owed;
}

Reversed reversed_by(const rule::Carrying& step, const lang::Coupling& claim, bool finishes) {
  require(claim.is_claim() && claim.parameters.empty(), "this rule is for a claim with no parameters");
  Reverser reverser(claim);
  for (const rule::Carried& each : step.loops) reverser.carry(each);
  if (finishes) reverser.finish();
  return std::move(reverser.result);
}

lang::Coupling with_loops_drawn(const rule::Carrying& step, lang::Coupling claim) {
  require(!step.loops.empty(), "no loop carries a law");
  const Reversed reversed = reversed_by(step, claim, false);
  const auto own = [](const Term& term) { return move_side(term, Side::Left, Side::Own); };
  lang::Program program = *claim.programs.left;
  program.written.clear();
  program.starts = nullptr;
  for (auto each = reversed.loops.rbegin(); each != reversed.loops.rend(); ++each) {
    const rule::Carried& loop = *each->step;
    const Terms state = mapped(loop.state, own);
    Term drawn = state[0];
    if (state.size() > 1) {
      drawn = lang::variable(fresh_variable("state", loop.law.type(), program.variables).name(), Side::Own,
                             loop.law.type());
      program.variables.push_back(program.hidden.emplace_back(drawn));
    }
    lang::Distribution law = loop.law;
    law.args = mapped(law.args, own);
    Block code = {lang::shared({form::Assign{own(loop.counter), own(loop.last)}, loop.span}),
                  draw_of(drawn, law, loop.span)};
    for (std::size_t i = 0; i < state.size() && state.size() > 1; ++i)
      code.push_back(lang::shared({form::Assign{state[i], project(drawn, i)}, loop.span}));
    program.body = joined(joined(slice(program.body, 0, each->position), code),
                          without_first(program.body, each->position + 1));
  }
  // All that comes after the last of those draws is independent of those before it.
  const std::size_t rest = claim.programs.left->body.size() - reversed.loops.back().position - 1;
  const Block draws = statements_of<form::Sample>(slice(program.body, 0, program.body.size() - rest));
  for (const lang::StatementPtr& each : slice(draws, 0, draws.size() - 1))
    *std::ranges::find(program.body, each) =
        lang::shared({form::Assign{each->target(), default_value(each->target().type())}, each->span});
  claim.programs.left = (claim.started = std::make_shared<const lang::Program>(std::move(program))).get();
  for (lang::Conclusion& each : claim.conclusions) {
    auto* numbers = std::get_if<lang::conclude::Arithmetic>(&each.form);
    if (numbers != nullptr && !has_loop(claim.started->body)) numbers->exact = true;
  }
  return claim;
}

}  // namespace couplet::kernel
