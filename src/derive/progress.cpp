#include "couplet/derive/progress.hpp"

#include "couplet/trusted/kernel/progress.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/argument.hpp"

namespace couplet::derive {
namespace {

using lang::apply;
using lang::integer;
using Shape = lang::Distribution::Kind;

bool reads_any(const Term& term, const Terms& variables) {
  return std::ranges::any_of(variables, [&](const Term& each) { return mentions(term, each); });
}

Term shifted(const Term& number, int offset) { return lang::simplify(apply(Op::Add, {number, integer(offset)})); }

/// The samples worth trying: all, if there are few. Of a range, its ends and what the sample is compared with.
Terms likely_samples(const lang::Statement& draw, const lang::Statement& loop, Side side) {
  const lang::Distribution distribution = draw.distribution().on_side(side);
  if (draw.target().type().is(Kind::Bool)) return {lang::boolean(false), lang::boolean(true)};
  Terms samples;
  if (distribution.is_unlisted()) return samples;
  if (distribution.is_infinite()) return {integer(0), integer(1), integer(2)};
  if (!distribution.is(Shape::Range)) {
    for (const lang::Row& row : distribution.rows()) add_unique(samples, row.value);
    return samples;
  }
  for (const Term& end : distribution.args) add_unique(samples, end);
  lang::for_each_subterm(joined(expressions_in(loop.body()), {loop.guard()}), false, [&](const Term& test) {
    if ((!test.is(Op::Equal) && !test.is(Op::Unequal)) || !contains(test.args(), draw.target())) return;
    const Term& other = test.arg(test.arg(0) == draw.target() ? 1 : 0);
    const bool is_closed =
        std::ranges::none_of(free_variables(other), [](const Term& each) { return each.side() == Side::Logical; });
    if (is_closed && !mentions(other, draw.target())) add_unique(samples, on_side(other, side));
  });
  return samples;
}

Terms masses_of(const lang::Distribution& distribution, const Terms& known) {
  if (distribution.is_unlisted()) {
    // The floor is likely to be a chance that is known to be positive, or what such a chance leaves.
    Terms chances;
    const Term sample = lang::unique_variable("v", distribution.type());
    const Terms free = free_variables(known);
    lang::for_each_outside_sums(mapped(known, logic::written_out), [&](const Term& term) {
      if ((!term.is(Op::Chance) && !is_mass(term)) || distribution_in(term).masses != distribution.masses) return;
      const Term chance = distribution.chance(sample, event_of(term, sample));
      if (reads_only(chance, joined(free, free_variables(distribution.args))))
        append(chances, {chance, apply(Op::Subtract, {lang::real(1), chance})});
    });
    return chances;
  }
  if (distribution.is_infinite())
    return {distribution.mass(integer(0)), distribution.mass(integer(1)), distribution.mass(integer(2))};
  if (distribution.is(Shape::Table) || distribution.is(Shape::Unknown))
    return mapped(distribution.rows(), std::mem_fn(&lang::Row::weight));
  if (distribution.is(Shape::Range)) return {distribution.mass(distribution.args[0]).arg(1)};
  return {distribution.mass(lang::boolean(true)), distribution.mass(lang::boolean(false))};
}

/// A mass that the loop changes is likely to be least where the variant is at an end of its range, or to be at
/// least some constant.
Terms fixed_values(const Term& mass, const Terms& written, const Term& ceiling, const lang::Spec& spec) {
  if (!reads_any(mass, written)) return {mass};
  const Terms moving = filtered(free_variables(mass), [&](const Term& each) { return contains(written, each); });
  Terms values;
  const auto at = [&](const Terms& state) {
    add_unique(values, lang::simplify(substitute(mass, lang::bind(moving, state))));
  };
  for (const Term& number : {integer(1), shifted(ceiling, -1), ceiling}) {
    for (const bool flag : {false, true}) {
      at(mapped(moving, [&](const Term& each) {
        return each.type().is(Kind::Int)    ? number
               : each.type().is(Kind::Bool) ? lang::boolean(flag)
                                            : lang::default_value(each.type());
      }));
    }
  }
  for (const auto& function : spec.functions) {
    if (function->parameters.empty() && function->result.is(Kind::Real))
      add_unique(values, lang::call(*function, {}));
  }
  return filtered(values, [&](const Term& each) { return !reads_any(each, written); });
}

/// The least of those that are positive.
Term least_positive(const Terms& masses, const Problem& problem, const Terms& known) {
  lang::Rational least = 1;
  Terms unknown;
  for (const Term& mass : masses) {
    if (!mass.is(Op::Literal)) add_unique(unknown, mass);
    if (mass.is(Op::Literal) && mass.value() > 0) least = std::min(least, mass.value());
  }
  Term floor = least < 1 || unknown.empty() ? lang::real(least) : Term();
  for (const Term& mass : unknown) {
    const Term positive = apply(Op::Less, {lang::real(0), mass});
    const Term part =
        problem.solver.proves(known, positive) ? mass : apply(Op::If, {positive, mass, lang::real(1)});
    floor = floor ? apply(Op::Min, {floor, part}) : part;
  }
  return floor;
}

bool is_likely_to_fall(const Problem& problem, const Stage& stage, Side side, const kernel::Progress& progress,
                       const Terms& known, prover::Effort effort = prover::Effort::Glance) {
  const Term before = lang::unique_variable("before", lang::Type::integer());
  const Term enough = legs_of(*stage.code[side][0], side, progress, before).front().descent.enough;
  return problem.solver
      .check({joined(known, {stage.guard(side)}), substitute(enough, {{before, progress.variant}}), {}, effort})
      .valid();
}

}  // namespace

kernel::Progress progress_for(const Problem& problem, const Stage& stage, Side side,
                              const lang::VariantHint& variant, const Terms& known) {
  constexpr std::size_t most_ways = 64;
  kernel::Progress listed = {variant.term, variant.ceiling, lang::real(1), {}, variant.span};
  if (!variant.ceiling) return listed;
  const lang::Statement& loop = *stage.code[side][0];
  Terms masses;
  std::size_t ways = 1;
  const Block draws = statements_of<form::Sample>(loop.body());
  for (const lang::StatementPtr& draw : draws) {
    listed.lucky.push_back({true, likely_samples(*draw, loop, side)});
    ways *= std::max<std::size_t>(1, listed.lucky.back().samples.size());
    if (ways > most_ways) ways /= std::exchange(listed.lucky.back().samples, {}).size();
    for (const Term& mass : masses_of(draw->distribution().on_side(side), known))
      append(masses, fixed_values(lang::simplify(mass), stage.targets(), variant.ceiling, problem.spec));
  }
  listed.floor =
      variant.floor ? variant.floor : least_positive(masses, problem, joined(known, {stage.guard(side)}));

  // Provers do better with samples that are named, so the solver looks for others only if those fail.
  kernel::Progress open = listed;
  bool has_ranges = false;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    if (!draws[i]->distribution().is(Shape::Range)) continue;
    open.lucky[i].samples.clear();
    has_ranges = true;
  }
  const auto works = [&](const kernel::Progress& each) {
    return is_likely_to_fall(problem, stage, side, each, known);
  };
  if (!has_ranges || works(listed)) return listed;
  if (works(open)) return open;
  // The user's variant must not be blamed for a state in which only our choice of samples is wrong.
  return variant.inferred || is_likely_to_fall(problem, stage, side, listed, known, prover::Effort::Full) ? listed
                                                                                                          : open;
}

bool makes_progress(const Problem& problem, const Stage& stage, Side side, const kernel::Progress& progress,
                    const Terms& known) {
  const Term in_range =
      lang::between(integer(1), progress.variant, progress.ceiling ? progress.ceiling : progress.variant);
  return problem.solver.proves(joined(known, {stage.guard(side)}), in_range) &&
         is_likely_to_fall(problem, stage, side, progress, known);
}

}  // namespace couplet::derive
