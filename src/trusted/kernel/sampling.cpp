// The rules for draws.
#include "couplet/trusted/lang/substitute.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::Distribution;

/// For the rules that take all that is left, which must be one draw a side.
Pair<Group> single_draws(Judgment& judgment, Application& result, FreshNames& fresh) {
  result.code = std::move(judgment.code);
  Pair<Group> groups;
  for (const Side side : both_sides) {
    require(result.code[side].size() == 1, "this rule takes one draw a side, and nothing else");
    groups[side] = read_group({result.code[side].at(0)}, side, result.obligations);
    result.samples[side] = groups[side].fresh_value(fresh);
  }
  return groups;
}

/// How many values a group of coins and ranges has, all equally likely; no term for any other group.
Term uniform_size(const lang::Distributions& group) {
  Term total;
  for (const Distribution& each : group) {
    if (!each.is(Distribution::Kind::Coin) && !each.is(Distribution::Kind::Range)) return {};
    const Term size = each.is(Distribution::Kind::Coin) ? lang::integer(2) : each.size();
    total = total ? lang::apply(Op::Multiply, {total, size}) : size;
  }
  return total;
}

/// That `v` has the same chance on the left as `w` on the right, given that both are possible.
Term same_mass(const Pair<Group>& groups, const Term& v, const Term& w) {
  // Sizes say it without a division.
  const Pair<Term> sizes = {uniform_size(groups.left.distributions), uniform_size(groups.right.distributions)};
  if (sizes.left && sizes.right) return equal(sizes.left, sizes.right);
  return equal(mass(groups.left.distributions, v), mass(groups.right.distributions, w));
}

}  // namespace

Group read_group(const lang::Block& draws, Side side, Obligations& obligations) {
  require(!draws.empty(), "a group holds no draw");
  Group group;
  for (const lang::StatementPtr& draw : draws) {
    require(draw->is<form::Sample>(), "a group holds a statement that is not a draw");
    const Distribution distribution = draw->distribution().on_side(side);
    const auto drawn_before = [&](const Term& variable) { return contains(group.variables, variable); };
    require(std::ranges::none_of(free_variables(distribution.args), drawn_before),
            "a draw depends on another in its group");
    const Term variable = on_side(draw->target(), side);
    require(!drawn_before(variable), "a group draws one variable twice");
    group.variables.push_back(variable);
    group.distributions.push_back(distribution);
    const lang::Family* family = family_of(distribution);
    oblige(
        obligations, distribution.proper(),
        {draw->span, family != nullptr ? "proper" : "proper/table", {}, family != nullptr ? family->improper : ""});
  }
  return group;
}

void check_map(const lang::Lambda& map, const Judgment& judgment) {
  require(map.parameter && map.body, "a bijection needs a map and its inverse");
  check_scope({lang::binding(Op::Let, {map.parameter}, {lang::default_value(map.parameter.type()), map.body})},
              judgment);
}

// {P} c1 ~ c2 {d1 and d2 are proper, and
//              forall w in d2, g(w) is in d1 with the mass of w, and f(g(w)) = w, and
//              forall v in d1, f(v) is in d2, and g(f(v)) = v, and Q[v / x1, f(v) / x2]}
// --------------------------------------------------------------------------------------
//                        {P} c1; x1 ~~ d1 ~ c2; x2 ~~ d2 {Q}
Application apply_rule(const rule::Sample& step, Judgment judgment, const Site& site) {
  for (const lang::Lambda& each : {step.map, step.inverse}) check_map(each, judgment);
  Application result;
  Obligations before;
  Pair<Group> groups;
  for (const Side side : both_sides) {
    result.code[side] = take_last(judgment.code[side], step.counts[side]);
    groups[side] = read_group(result.code[side], side, before);
  }
  const lang::Lambda& f = step.map;
  const lang::Lambda& g = step.inverse;
  const Term v = groups.left.fresh_value(site.fresh);
  const Term w = groups.right.fresh_value(site.fresh);
  result.samples = {v, w};
  const Term v_possible = supports(groups.left.distributions, v);
  const Term w_possible = supports(groups.right.distributions, w);
  const Blame unequal = {site.span,
                         "marginal/unequal",
                         {w, mass(groups.right.distributions, w), g(w), mass(groups.left.distributions, g(w))}};
  const Blame outside = {site.span, "marginal/outside", {v, f(v)}, name_of(Side::Right)};
  const Blame not_inverse = {site.span, "inverse"};
  const Term balanced = lang::all_of({supports(groups.left.distributions, g(w)), same_mass(groups, g(w), w)});
  oblige(before, implies(w_possible, balanced), unequal);
  oblige(before, implies(w_possible, equal(f(g(w)), w)), not_inverse);
  oblige(before, implies(v_possible, supports(groups.right.distributions, f(v))), outside);
  oblige(before, implies(v_possible, equal(g(f(v)), v)), not_inverse);

  lang::Bindings drawn = groups.left.set_to(v);
  drawn.merge(groups.right.set_to(f(v)));
  judgment.post = joined(before, assuming(v_possible, substitute(std::move(judgment.post), drawn)));
  result.premises.push_back(std::move(judgment));
  return result;
}

// {P} c1 ~ c2 {d is proper, and forall v in d, Q[v / x1]}
// -------------------------------------------------------    and likewise on the right
//               {P} c1; x1 ~~ d ~ c2 {Q}
Application apply_rule(const rule::SampleOneSide& step, Judgment judgment, const Site& site) {
  Application result;
  Obligations before;
  result.code[step.side] = take_last(judgment.code[step.side], 1);
  const Group group = read_group(result.code[step.side], step.side, before);
  const Term v = result.samples[step.side] = group.fresh_value(site.fresh);
  judgment.post = joined(
      before, assuming(supports(group.distributions, v), substitute(std::move(judgment.post), group.set_to(v))));
  result.premises.push_back(std::move(judgment));
  return result;
}

// P => d1 and d2 are proper, and the weights p are non-negative, and
//      the rows (v, w): p have the marginals d1 and d2, and for each row, p > 0 => Q[v / x1, w / x2]
// -------------------------------------------------------------------------------------------------
//                                  {P} x1 ~~ d1 ~ x2 ~~ d2 {Q}
Application apply_rule(const rule::SampleJoint& step, Judgment judgment, const Site& site) {
  for (const lang::Row& row : step.rows) check_scope({row.value, row.weight}, judgment);
  Application result = {.code = std::move(judgment.code)};
  Obligations& obligations = result.obligations;
  Pair<Group> groups;
  for (const Side side : both_sides) groups[side] = read_group(result.code[side], side, obligations);
  for (const lang::Row& row : step.rows) {
    oblige(obligations, lang::apply(Op::AtMost, {lang::real(0), row.weight}),
           {site.span, "weight", {row.value, row.weight}});
  }
  for (const Side side : both_sides) {
    const auto rows = mapped(step.rows, [&](const lang::Row& row) {
      return lang::Row{components(row.value, 2).at(number_of(side) - 1), row.weight};
    });
    const Term value = groups[side].fresh_value(site.fresh);
    const Term given = weight_of(rows, value);
    const Term due = mass(groups[side].distributions, value);
    oblige(obligations, equal(due, given), {site.span, "marginal", {value, given, due}, name_of(side)});
  }
  for (const lang::Row& row : step.rows) {
    const Terms values = components(row.value, 2);
    lang::Bindings drawn = groups.left.set_to(values.at(0));
    drawn.merge(groups.right.set_to(values.at(1)));
    for (Obligation& each :
         assuming(lang::apply(Op::Less, {lang::real(0), row.weight}), substitute(judgment.post, drawn))) {
      each.blame.exhibits.push_back(row.value);
      oblige(obligations, each.formula, std::move(each.blame));
    }
  }
  return result;
}

std::vector<Preimage> preimages_of(const lang::Lambda& map, const Distribution& source, const Term& any) {
  const Terms listed = values_of(any.type());
  const auto chance_of = [&](const Term& value, const Term& event) {
    for (std::size_t i = 0; i < 2 && source.is(Distribution::Kind::Maximal); ++i) {
      if (map.body == project(map.parameter, i)) return parts_of(source).parts[i].mass(value);
    }
    return source.chance(map.parameter, event);
  };
  return mapped(listed.empty() ? Terms{any} : listed, [&](const Term& value) {
    const Term event = lang::simplify(equal(map.body, value));
    const Term chance = chance_of(value, event);
    if (!chance) throw Misapplied("the chance of an image has no closed form");
    return Preimage{value, event, chance};
  });
}

//  P => d1 and d2 are proper, and forall v in d1, f(v) is in d2 and Q[v / x1, f(v) / x2], and
//       forall w in d2, the chance under d1 of f(v) = w is at most the mass of w
// --------------------------------------------------------------------------------------------  and likewise from
// the right
//                             {P} x1 ~~ d1 ~ x2 ~~ d2 {Q}
//
// The chances sum to 1, and so do the masses. So each is equal to its mass.
Application apply_rule(const rule::SampleMap& step, Judgment judgment, const Site& site) {
  check_map(step.map, judgment);
  Application result;
  const Pair<Group> groups = single_draws(judgment, result, site.fresh);
  const Side other = opposite(step.side);
  const Distribution& source = groups[step.side].distributions[0];
  const Distribution& target = groups[other].distributions[0];
  if (!source.is(Distribution::Kind::Range) && !source.is_unlisted() && !source.is(Distribution::Kind::Maximal))
    throw Misapplied("a map from values that can be listed is a table");
  const Term& sample = result.samples[step.side];
  const Term image = step.map(sample);
  const Blame outside = {site.span, "marginal/outside", {sample, image}, name_of(other)};
  oblige(result.obligations, implies(source.supports(sample), target.supports(image)), outside);
  for (const Preimage& each : preimages_of(step.map, source, result.samples[other])) {
    // Sizes say it without a division.
    const bool in_sizes = source.is(Distribution::Kind::Range) && target.is(Distribution::Kind::Range);
    const Terms sides =
        in_sizes ? Terms{lang::apply(Op::Multiply, {each.chance.arg(0).arg(0), target.size()}), source.size()}
                 : Terms{each.chance, target.mass(each.value)};
    const Blame often = {site.span, "marginal/often", {each.value}, name_of(other)};
    oblige(result.obligations, implies(target.supports(each.value), lang::apply(Op::AtMost, sides)), often);
  }
  lang::Bindings drawn = groups[step.side].set_to(sample);
  drawn.merge(groups[other].set_to(image));
  for (const Obligation& each : assuming(source.supports(sample), substitute(std::move(judgment.post), drawn))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  return result;
}

Term in_order(const Pair<Distribution>& ranges, const Pair<Term>& samples) {
  Terms parts;
  for (const Side side : both_sides) parts.push_back(ranges[side].supports(samples[side]));
  const auto margins = [&](Side side) {
    return Terms{lang::apply(Op::Subtract, {samples[side], ranges[side].args[0]}),
                 lang::apply(Op::Subtract, {ranges[side].args[1], samples[side]})};
  };
  for (const Side side : both_sides) {
    const Terms narrow = margins(side);
    const Terms wide = margins(opposite(side));
    parts.push_back(
        implies(compare(Op::AtMost, ranges[side].size(), ranges[opposite(side)].size()),
                lang::all_of({compare(Op::AtMost, narrow[0], wide[0]), compare(Op::AtMost, narrow[1], wide[1])})));
  }
  return lang::all_of(parts);
}

//  P => neither range is empty, and forall v and w that are in order, Q[v / x1, w / x2]
// --------------------------------------------------------------------------------------
//                       {P} x1 ~~ [a..b] ~ x2 ~~ [c..d] {Q}
//
// With m and n values, draw u below m * n, and take a + u div n and c + u div m.
Application apply_rule(const rule::SampleMonotone& /*step*/, Judgment judgment, const Site& site) {
  Application result;
  const Pair<Group> groups = single_draws(judgment, result, site.fresh);
  const Pair<Distribution> ranges = {groups.left.distributions[0], groups.right.distributions[0]};
  if (!ranges.left.is(Distribution::Kind::Range) || !ranges.right.is(Distribution::Kind::Range))
    throw Misapplied("this rule is for two ranges");
  lang::Bindings drawn = groups.left.set_to(result.samples.left);
  drawn.merge(groups.right.set_to(result.samples.right));
  for (const Obligation& each :
       assuming(in_order(ranges, result.samples), substitute(std::move(judgment.post), drawn))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  return result;
}

//  P => d1 and d2 are proper, and forall v in d1 and w in d2,
//       if v = w, or each is likelier on its own side, then Q[v / x1, w / x2]
// -----------------------------------------------------------------------------
//                       {P} x1 ~~ d1 ~ x2 ~~ d2 {Q}
//
// Each (v, v) gets the smaller mass of v. What is then left of the two laws is paired independently.
Application apply_rule(const rule::SampleMaximal& /*step*/, Judgment judgment, const Site& site) {
  Application result;
  const Pair<Group> groups = single_draws(judgment, result, site.fresh);
  const lang::Compound pair = {Distribution::Kind::Maximal,
                               joined(groups.left.distributions, groups.right.distributions)};
  if (pair.parts[0].type() != pair.parts[1].type()) throw Misapplied("this rule is for two laws of one type");
  lang::Bindings drawn = groups.left.set_to(result.samples.left);
  drawn.merge(groups.right.set_to(result.samples.right));
  const Term possible = pair.supports(lang::tuple({result.samples.left, result.samples.right}));
  for (const Obligation& each : assuming(possible, substitute(std::move(judgment.post), drawn))) {
    oblige(result.obligations, each.formula, each.blame);
  }
  return result;
}

}  // namespace couplet::kernel
