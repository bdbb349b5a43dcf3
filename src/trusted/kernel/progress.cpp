// A loop whose variant stays in 1..K, and falls in each round with a chance of at least p > 0, ends with
// probability 1: from any state it ends within K rounds with a chance of p ^ K or more.
#include "couplet/trusted/kernel/progress.hpp"

#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;

struct Walk {
  Side side;
  const Progress& progress;
  lang::Block draws;
  Term goal = {};
  std::size_t paths = 0;

  Descent run(const lang::Block& code, lang::Bindings state) {
    const auto now = [&](const Term& term) { return substitute(on_side(term, side), state); };
    for (std::size_t at = 0; at < code.size(); ++at) {
      const lang::Statement& statement = *code[at];
      const auto rest = [&] { return without_first(code, at + 1); };
      using Next = std::optional<Descent>;
      Next next = statement.match(
          [&](const form::Assign& each) -> Next {
            const Term value = now(each.value);
            state[on_side(each.target, side)] = value;
            return {};
          },
          [&](const form::Sample&) -> Next { return draw(code[at], rest(), state); },
          [&](const form::If& each) -> Next { return choose(now(each.guard), statement, rest(), state); },
          [](const form::While&) -> Next { throw Misapplied("a leg of a round holds no loop"); },
          [](const form::Call&) -> Next {
            throw Misapplied("the chance that a loop ends is worked out on the code of its calls");
          });
      if (!next) continue;
      Descent descent = std::move(*next);
      if (descent.enough.size() > limits::expanded_terms || paths > limits::proof_cases)
        throw InputError(statement.span, "limit",
                         "this round has too many ways through it to tell whether its variant may fall");
      return descent;
    }
    ++paths;
    return {.enough = substitute(goal, state)};
  }

  Descent choose(const Term& test, const lang::Statement& statement, const lang::Block& rest,
                 const lang::Bindings& state) {
    Descent descent = {.kind = Descent::Kind::Choice, .subject = test};
    for (const lang::Block* branch : {&statement.body(), &statement.otherwise()})
      descent.next.push_back(run(joined(*branch, rest), state));
    descent.enough = apply(Op::If, {test, descent.next[0].enough, descent.next[1].enough});
    return descent;
  }

  Descent draw(const lang::StatementPtr& statement, const lang::Block& rest, lang::Bindings state) {
    const auto number = static_cast<std::size_t>(std::ranges::find(draws, statement) - draws.begin());
    Descent descent = {.kind = Descent::Kind::Draw,
                       .subject = lang::unique_variable(statement->target().name(), statement->target().type()),
                       .distribution = statement->distribution().on_side(side),
                       .lucky = number < progress.lucky.size() ? progress.lucky[number] : GoodSamples()};
    descent.distribution.args = substitute(descent.distribution.args, state);
    const auto fits = [&](const Term& each) { return each.type() == descent.subject.type(); };
    require(std::ranges::all_of(descent.lucky.samples, fits), "a lucky sample has another type than its draw");
    descent.lucky.samples = substitute(descent.lucky.samples, state);
    state[on_side(statement->target(), side)] = descent.subject;
    descent.next.push_back(run(rest, std::move(state)));
    descent.enough = mentions(descent.next[0].enough, descent.subject) ? lang::simplify(enough_at(descent))
                                                                       : descent.next[0].enough;
    return descent;
  }

  [[nodiscard]] Term enough_at(const Descent& draw) const {
    const Term& sample = draw.subject;
    const Term& after = draw.next[0].enough;

    const auto at = [&](const Term& formula, const Terms& values) {
      return mapped(values, [&](const Term& value) { return substitute(formula, {{sample, value}}); });
    };
    const Term proper = draw.distribution.proper();
    if (!draw.lucky.needed) {
      const Term each = implies(draw.distribution.supports(sample), after);
      if (!sample.type().is(lang::Kind::Bool))
        return lang::all_of({proper, lang::binding(Op::Forall, {sample}, {each})});
      return lang::all_of(joined({proper}, at(each, {lang::boolean(false), lang::boolean(true)})));
    }
    Obligations needs;
    oblige(needs, apply(Op::Less, {lang::real(0), progress.floor}), {});
    const Term chance =
        draw.is_by_event() ? draw.distribution.chance(sample, after) : draw.distribution.mass(sample);
    oblige(needs, apply(Op::AtMost, {progress.floor, chance}), {});
    const Term likely = lang::all_of(mapped(needs, std::mem_fn(&Obligation::formula)));
    if (draw.is_by_event()) return likely;
    const Term lucky = lang::all_of({likely, after});
    return lang::all_of({proper, draw.lucky.samples.empty() ? lang::binding(Op::Exists, {sample}, {lucky})
                                                            : lang::any_of(at(lucky, draw.lucky.samples))});
  }
};

/// The formula, whatever a statement leaves in the variables that it writes.
Term despite(const lang::StatementPtr& statement, Side side, Term formula) {
  for (const Term& written : on_side(lang::written_by({statement}), side)) {
    if (!mentions(formula, written)) continue;
    const Term any = lang::unique_variable(written.name(), written.type());
    formula = lang::binding(Op::Forall, {any}, {substitute(formula, {{written, any}})});
  }
  return formula;
}

}  // namespace

std::vector<Leg> legs_of(const lang::Statement& loop, Side side, const Progress& progress, const Term& before) {
  const lang::Block& body = loop.body();
  Walk walk = {side, progress, statements_of<form::Sample>(body),
               implies(on_side(loop.guard(), side), apply(Op::Less, {progress.variant, before}))};
  std::vector<Leg> legs;
  for (std::size_t end = body.size();;) {
    std::size_t first = end;
    while (first > 0 && !lang::has_loop({body[first - 1]})) --first;
    legs.insert(legs.begin(), {first, end, walk.run(slice(body, first, end), {}), walk.goal});
    if (first == 0) return legs;
    end = first - 1;
    walk.goal = despite(body[end], side, legs.front().descent.enough);
  }
}

SideCondition likely_to_fall(const Progress& progress, const lang::Statement& loop, Side side,
                             const Judgment& round) {
  const Term& variant = progress.variant;
  check_scope({variant, progress.ceiling, progress.floor}, round);
  for (const GoodSamples& each : progress.lucky) check_scope(each.samples, round);
  require(reads_only(progress.ceiling, round.ghosts), "the loop could change the bound of its variant");
  require(reads_only(progress.floor, round.ghosts), "the loop could change the floor of its chances");
  const Term before = lang::unique_variable("variant#", variant.type());
  const Term falls = substitute(legs_of(loop, side, progress, before).front().descent.enough, {{before, variant}});
  return {round.pre, {falls, {progress.span, "variant-chance"}}};
}

SideConditions progress_conditions(const Progress& progress, const lang::Statement& loop, Side side,
                                   const Judgment& round) {
  const SideCondition falls = likely_to_fall(progress, loop, side, round);
  const Span& span = progress.span;
  SideConditions owed;
  oblige(owed, {round.pre, positive_while(lang::boolean(true), progress.variant, span)});
  oblige(owed, {round.pre, {apply(Op::AtMost, {progress.variant, progress.ceiling}), {span, "variant-bound"}}});
  oblige(owed, falls);
  return owed;
}

}  // namespace couplet::kernel
