// Sums over the neighbours of a vertex, and over arrays that differ in one cell.
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::Kind;
using lang::Op;
using lang::real;
using Piece = SumPart::Kind;

/// Formulas that together say that this one `holds`, or does not.
Terms parts_of(const Term& formula, bool holds) {
  if (formula.is(Op::Not)) return parts_of(formula.arg(0), !holds);
  if (formula.is(Op::Unequal) && !holds) return {apply(Op::Equal, formula.args())};
  if (formula.is(Op::Implies) && !holds)
    return joined(parts_of(formula.arg(0), true), parts_of(formula.arg(1), false));
  if (!formula.is(holds ? Op::And : Op::Or)) return {holds ? formula : negation(formula)};
  Terms parts;
  for (const Term& each : formula.args()) append(parts, parts_of(each, holds));
  return parts;
}

bool has_factor(const Term& product, const Term& factor) {
  const auto has_it = [&](const Term& each) { return has_factor(each, factor); };
  return product == factor ||
         ((product.is(Op::Multiply) || product.is(Op::ToReal)) && std::ranges::any_of(product.args(), has_it));
}

Term without_factor(const Term& product, const Term& factor) {
  if (product == factor) return lang::literal(1, product.type());
  Terms args = product.args();
  Term& part = args[has_factor(args[0], factor) ? 0 : 1];
  part = without_factor(part, factor);
  return product.with(args);
}

/// A real times an integer, which cancels wherever it divides.
Term times_cancelling(const Term& number, const Term& factor) {
  const auto divides = [&](const Term& each) { return each.is(Op::Divide) && has_factor(each.arg(1), factor); };
  if (divides(number)) {
    const Term rest = without_factor(number.arg(1), factor);
    return lang::simplify(rest).is_number(1) ? number.arg(0) : number.with({number.arg(0), rest});
  }
  Terms args = number.args();
  if (number.is(Op::Add) || number.is(Op::Subtract) || number.is(Op::Negative))
    return number.with(mapped(args, [&](const Term& each) { return times_cancelling(each, factor); }));
  if (!number.is(Op::Multiply) && !number.is(Op::Divide)) return apply(Op::Multiply, {as_real(factor), number});
  Term& part = args[number.is(Op::Multiply) && lang::involves({args[1]}, divides) ? 1 : 0];
  part = times_cancelling(part, factor);
  return number.with(args);
}

/// `number` as a multiple of `unknown` and a rest.
std::optional<lang::Pair<Term>> slope_in(const Term& number, const Term& unknown) {
  lang::Pair<Term> line = {real(0), real(0)};
  const auto varies = [&](const Term& part) {
    return lang::involves({part}, [&](const Term& each) { return each == unknown; });
  };
  for (const auto& [basis, coefficient] : linear_form(lang::simplify(number), varies)) {
    if (!basis.is_number(1) && basis != as_real(unknown)) return std::nullopt;
    (basis.is_number(1) ? line.right : line.left) = coefficient;
  }
  return line;
}

}  // namespace

bool writes_one_cell(const Term& fact) {
  return fact.is(Op::Equal) && fact.arg(0).is(Op::Variable) && fact.arg(1).is(Op::Store);
}

Term by_place(const Term& term, const Terms& neighbours) {
  return rewrite_around_sums(term, [&](const Term& part) {
    const auto is_cell = [](const Term& each) { return each.is(Op::Select); };
    if ((!part.is(Op::Equal) && !part.is(Op::Unequal)) || !std::ranges::all_of(part.args(), is_cell) ||
        part.arg(0).arg(1) != part.arg(1).arg(1))
      return part;
    const Terms arrays = {part.arg(0).arg(0), part.arg(1).arg(0)};
    for (const Term& fact : neighbours) {
      if (!contains(arrays, fact.arg(0)) || !contains(arrays, fact.arg(1).arg(0))) continue;
      const Term there = equal(part.arg(0).arg(1), fact.arg(1).arg(1));
      return part.is(Op::Equal) ? negation(there) : there;
    }
    return part;
  });
}

std::optional<ImageLaw> image_of(const Term& count) {
  const Term value = lang::unique_variable("v", lang::Type::integer());
  for (const Term& test : parts_of(written_out(count.body_at({value})), true)) {
    const bool negated = test.is(Op::Not);
    const Term& search = negated ? test.arg(0) : test;
    if (!search.is(negated ? Op::Forall : Op::Exists) || !search.binders()[0].type().is(Kind::Int)) continue;
    const Term member = lang::unique_variable("j", lang::Type::integer());
    lang::Pair<Term> ends;
    Term image;
    Terms conditions;
    for (const Term& part : parts_of(search.body_at({member}), !negated)) {
      if (part.is(Op::Equal) && contains(part.args(), value)) {
        image = part.arg(part.arg(0) == value ? 1 : 0);
      } else if (part.is(Op::AtMost) && part.arg(1) == member && !ends.left) {
        ends.left = part.arg(0);
      } else if (part.is(Op::AtMost) && part.arg(0) == member && !ends.right) {
        ends.right = part.arg(1);
      } else if (!mentions(part, value)) {
        conditions.push_back(part);
      }
    }
    if (!image || !ends.left || !ends.right ||
        contains(lang::free_variables({image, ends.left, ends.right}), value))
      continue;
    return ImageLaw{count, lang::binding(Op::Count, {member}, {ends.left, ends.right, lang::all_of(conditions)}),
                    member, image};
  }
  return std::nullopt;
}

std::optional<SumLaw> by_neighbour(const Term& sum, const Terms& hypotheses, const Terms& known) {
  const lang::SumShape& shape = lang::shape_of(sum);
  for (const Term& fact : filtered(hypotheses, writes_one_cell)) {
    if (!contains(shape.arguments, fact.arg(0)) || contains(shape.arguments, fact.arg(1).arg(0))) continue;
    const Terms written =
        mapped(shape.arguments, [&](const Term& each) { return each == fact.arg(0) ? fact.arg(1) : each; });
    std::optional<SumLaw> law = reduction_of(substitute(shape.shape, lang::bind(shape.parameters, written)), known);
    if (law) law->parts[0].terms = {sum};
    return law;
  }
  return std::nullopt;
}

Terms sums_known_at(const Term& point, const Terms& hypotheses) {
  Terms instances;
  for (const Term& fact : hypotheses) {
    if (!fact.is(Op::Forall) || !fact.binders()[0].type().is(Kind::Int)) continue;
    Term instance = fact.body_at({point});
    while (instance.is(Op::Implies)) instance = Term(instance.arg(1));
    append(instances, filtered(conjuncts(instance),
                               [](const Term& part) { return !ground_terms({part}, lang::is_sum).empty(); }));
  }
  return instances;
}

Terms differing_cells(const Terms& hypotheses) {
  return mapped(filtered(hypotheses, writes_one_cell), [](const Term& fact) { return fact.arg(1).arg(1); });
}

Terms weighted_distances(const Term& goal, const Terms& hypotheses) {
  if (std::ranges::none_of(hypotheses, writes_one_cell)) return {};
  const auto is_written = [](const Term& each) { return each.is(Op::Store); };
  const auto writes = [&](const Term& count) { return filtered(lang::shape_of(count).arguments, is_written); };
  const Terms counts =
      filtered(factors_in(goal), [&](const Term& each) { return each.is(Op::Count) && !writes(each).empty(); });
  const bool known = std::ranges::all_of(counts, [&](const Term& count) {
    return std::ranges::all_of(writes(count), [](const Term& each) { return each.arg(2).is(Op::Literal); });
  });
  return known ? counts : Terms();
}

std::optional<SumLaw> apportioned(const Term& goal, const Term& cell, const Term& limit) {
  if (!goal.is(Op::AtMost) || !goal.arg(0).is(Op::Divide) || !goal.arg(0).arg(0).is(Op::Sum) ||
      !lang::is_comparison(limit.op()))
    return std::nullopt;
  const bool leads = limit.arg(0).is(Op::Count);
  const Term& count = limit.arg(leads ? 0 : 1);
  const Term& degree = limit.arg(leads ? 1 : 0);
  const Term& sum = goal.arg(0).arg(0);
  const Term width =
      lang::simplify(apply(Op::Add, {apply(Op::Subtract, {sum.arg(1), sum.arg(0)}), lang::integer(1)}));
  const auto each = count.is(Op::Count) ? slope_in(times_cancelling(goal.arg(1), width), width) : std::nullopt;
  if (!each || degree.is_number(0)) return std::nullopt;
  // A degree that is a number cannot be told from the rest, so the guess is that the cell itself heals.
  const auto counted =
      degree.is(Op::Literal)
          ? lang::Pair<Term>{lang::simplify(
                                 apply(Op::Divide, {apply(Op::Add, {each->right, real(1)}), as_real(degree)})),
                             real(-1)}
          : slope_in(each->right, degree);
  if (!counted) return std::nullopt;
  return SumLaw{Op::AtMost,
                {{Piece::Series, {sum}, real(-1)},
                 {Piece::Constant, {sum.arg(0), sum.arg(1), each->left}},
                 {Piece::Point, {cell, counted->right}},
                 {Piece::Series, {count}, counted->left}}};
}

}  // namespace couplet::prover
