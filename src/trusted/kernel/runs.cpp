#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/averages.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/logic/argument.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::apply;

struct Runner {
  const Product& product;
  const lang::Statement* last_stop;
  const Stops& stops;
  bool by_bound;
  Term origin;
  std::size_t paths = 0;

  /// `drawn` gives each variable that was drawn on the way its sample.
  Runs run(const lang::Block& code, lang::Bindings state, lang::Bindings drawn) {
    for (std::size_t at = 0; at < code.size(); ++at) {
      const lang::Statement& statement = *code[at];
      const auto rest = [&] { return without_first(code, at + 1); };
      using Next = std::optional<Runs>;
      Next next = statement.match(
          [&](const form::Assign& each) -> Next {
            const Term value = substitute(each.value, state);
            state[each.target] = value;
            if (product.samples.contains(&statement)) drawn[each.target] = value;
            return {};
          },
          [&](const form::Sample&) -> Next { return draw(statement, rest(), state, drawn); },
          [&](const form::If&) -> Next { return choose(statement, rest(), state, drawn); },
          [&](const form::While&) -> Next { return stop(&statement, state, drawn, false); },
          [](const form::Call&) -> Next { throw Misapplied("a call has no product"); });
      if (!next) continue;
      Runs runs = std::move(*next);
      if (runs.kind == Runs::Kind::Stop) return runs;
      const bool too_large =
          runs.mean.size() > limits::expanded_terms && shared_size(runs.mean) > limits::shared_terms;
      if (too_large || paths > limits::proof_cases)
        throw InputError(
            statement.span, "limit",
            "written out over all these draws and branches, a mean is larger than the limit for one expression");
      return runs;
    }
    return stop(last_stop, state, drawn, by_bound);
  }

  Runs stop(const lang::Statement* loop, const lang::Bindings& state, const lang::Bindings& drawn, bool bounded) {
    ++paths;
    Runs runs = {.stop = stops(loop), .loop = loop, .state = state};
    for (Formula& formula : runs.stop.known) formula.term = substitute(formula.term, state);
    Potential& potential = runs.stop.potential;
    potential.value = substitute(potential.value, state);
    if (origin) potential.value = times(minus(potential.value, origin), minus(potential.value, origin));
    potential.bound =
        bounded && potential.bound ? substitute(potential.bound, potential.is_bound_after ? state : drawn) : Term();
    runs.mean = potential.bound ? potential.bound : potential.value;
    return runs;
  }

  Runs choose(const lang::Statement& statement, const lang::Block& rest, const lang::Bindings& state,
              const lang::Bindings& drawn) {
    Runs runs = {
        .kind = Runs::Kind::Choice, .subject = substitute(statement.guard(), state), .span = statement.span};
    for (const lang::Block* branch : {&statement.body(), &statement.otherwise()})
      runs.next.push_back(run(joined(*branch, rest), state, drawn));
    runs.mean = apply(Op::If, {runs.subject, runs.next[0].mean, runs.next[1].mean});
    return runs;
  }

  Runs draw(const lang::Statement& statement, const lang::Block& rest, lang::Bindings state,
            const lang::Bindings& drawn) {
    Runs runs = {.kind = Runs::Kind::Draw, .distribution = statement.distribution(), .span = statement.span};
    runs.distribution.args = substitute(runs.distribution.args, state);
    state[statement.target()] = runs.subject =
        lang::unique_variable(statement.target().name(), statement.target().type());
    runs.next.push_back(run(rest, std::move(state), drawn));
    runs.mean = mean_over(runs.distribution, runs.subject, runs.next[0].mean);
    if (!runs.mean && runs.distribution.is(lang::Distribution::Kind::Laplace))
      throw InputError(statement.span, "mean", "a chance or a mean over this draw has no closed form",
                       {"what is measured may read the sample only by comparing it with a few integers, none of "
                        "which reads a later sample",
                        "in a loop, a `bound` of that form can stand in for the potential"});
    if (!runs.mean && runs.distribution.is_infinite())
      throw InputError(statement.span, "mean", "a chance or a mean over this draw has no closed form",
                       {"what is measured must be a polynomial of degree at most 2 in the sample, at all but a few "
                        "of its values",
                        "so a tail from an unknown threshold has none; draw it by a loop, with a potential",
                        "in a loop, a `bound` of that form can stand in for the potential"});
    if (!runs.mean && runs.distribution.is_averaged())
      throw InputError(
          statement.span, "mean", "a chance or a mean over this draw has no closed form",
          {runs.distribution.is(lang::Distribution::Kind::Maximal)
               ? "under `maximal`, what is measured may read the samples only through whether they are equal"
               : "what is measured may compare the sample with one value; of a table, it may be a sum of "
                 "terms that each read a few cells",
           "in a loop, a `bound` of that form can stand in for the potential"});
    if (!runs.mean)
      throw InputError(
          statement.span, "mean", "a mean over this unknown distribution has no closed form",
          {"what is measured may read such a sample only through a few tests, each with no later sample",
           "in a loop, a `bound` that does so can stand in for the potential"});
    return runs;
  }
};

}  // namespace

std::optional<std::vector<lang::Row>> steps_of(const Term& sample, const Term& value) {
  constexpr std::size_t most_steps = 16;
  if (!mentions(value, sample)) return {{{lang::boolean(true), value}}};
  const Terms free = free_variables(value);
  // The events do not overlap, and between them cover every sample.
  std::vector<lang::Row> cases = {{lang::boolean(true), lang::simplify(logic::written_out(value))}};
  for (std::size_t done = 0; done < cases.size();) {
    const lang::Row whole = cases[done];
    Term test;
    lang::for_each_subterm({whole.weight}, false, [&](const Term& part) {
      const bool is_test = part.type().is(lang::Kind::Bool) && mentions(part, sample) && reads_only(part, free);
      if (is_test && (!test || part.size() < test.size())) test = part;
    });
    if (cases.size() > most_steps || (!test && mentions(whole.weight, sample))) return std::nullopt;
    const auto where = [&](bool holds) {
      const Term rest =
          rewrite(whole.weight, [&](const Term& part) { return part == test ? lang::boolean(holds) : part; });
      return lang::Row{lang::all_of({whole.value, holds ? test : negation(test)}), lang::simplify(rest)};
    };
    if (test) {
      cases[done] = where(test.is(Op::Unequal));
      cases.push_back(where(!test.is(Op::Unequal)));
    } else {
      ++done;
    }
  }
  for (auto each = cases.begin() + 1; each != cases.end(); ++each)
    each->weight = lang::simplify(apply(Op::Subtract, {each->weight, cases[0].weight}));
  cases[0].value = lang::boolean(true);
  return cases;
}

Term mean_over(const lang::Distribution& distribution, const Term& sample, const Term& value) {
  if (!distribution.is_unlisted()) return mean_of(distribution, sample, value);
  const auto steps = steps_of(sample, value);
  if (!steps) return {};
  Term total = lang::real(0);
  for (auto step = steps->rbegin(); step + 1 != steps->rend(); ++step)
    total = apply(Op::Add, {apply(Op::Multiply, {distribution.chance(sample, step->value), step->weight}), total});
  return apply(Op::Add, {steps->front().weight, total});
}

Runs run_to_stops(const Product& product, const Future& future, const Stops& stops, bool by_bound,
                  const Term& origin) {
  return Runner{product, future.loop, stops, by_bound, origin}.run(future.code, {}, {});
}

}  // namespace couplet::kernel
