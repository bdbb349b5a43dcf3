#include "couplet/lang/conclusion.hpp"

#include "couplet/lang/substitute.hpp"

namespace couplet::lang {
namespace {

Term not_negative(const Term& number) { return compare(Op::AtMost, literal(0, number.type()), number); }

}  // namespace

Term Conclusion::needs() const {
  switch (kind) {
    case Kind::Distance: return implies(negation(bound), equal(subject.left, subject.right));
    case Kind::Dominance: return compare(Op::AtLeast, subject[first], subject[opposite(first)]);
    case Kind::Same: return equal(subject.left, subject.right);
    case Kind::DistanceBound: return boolean(true);
    case Kind::MeanGap: return all_of({not_negative(subject.left), not_negative(subject.right)});
    case Kind::Arithmetic:
      return all_of(mapped(quantities, [&](const Quantity& each) {
        return exact || each.is_chance() ? boolean(true) : not_negative(each.subject);
      }));
    case Kind::Probability: break;
  }
  if (relation == Op::Equal) return apply(Op::Iff, {subject.left, subject.right});
  return relation == Op::AtMost ? implies(subject.left, subject.right) : implies(subject.right, subject.left);
}

std::vector<Limit> Conclusion::limits() const {
  std::vector<Limit> found;
  for (const Term& part : conjuncts(formula)) {
    if (!part.is(Op::Equal) && !part.is(Op::AtMost) && !part.is(Op::AtLeast)) return {};
    const auto read = filtered(quantities, [&](const Quantity& each) { return mentions(part, each.name); });
    if (read.size() != 1) return {};
    const bool leads = part.arg(0) == read[0].name;
    const Term& other = part.arg(leads ? 1 : 0);
    if (part.arg(leads ? 0 : 1) != read[0].name || mentions(other, read[0].name)) return {};
    const Op mirrored = part.is(Op::AtMost) ? Op::AtLeast : Op::AtMost;
    found.push_back({read[0], leads || part.is(Op::Equal) ? part.op() : mirrored, other});
  }
  return found;
}

Terms Conclusion::final_terms() const {
  if (kind == Kind::Arithmetic) return mapped(quantities, std::mem_fn(&Quantity::subject));
  return is_numeric() ? Terms{subject.left, subject.right} : Terms{needs()};
}

std::vector<Measure> measures_of(const Conclusion& conclusion) {
  const Pair<Term>& subject = conclusion.subject;
  if (conclusion.kind == Conclusion::Kind::DistanceBound)
    return {{&conclusion, apply(Op::If, {equal(subject.left, subject.right), real(0), real(1)}), conclusion.bound}};
  if (conclusion.kind == Conclusion::Kind::MeanGap) {
    return {{&conclusion, apply(Op::Abs, {apply(Op::Subtract, {as_real(subject.left), as_real(subject.right)})}),
             conclusion.bound}};
  }
  std::vector<Measure> measures;
  if (conclusion.kind != Conclusion::Kind::Arithmetic || conclusion.exact) return measures;
  for (const auto& [quantity, relation, bound] : conclusion.limits()) {
    if (relation != Op::AtLeast) measures.push_back({&conclusion, quantity.value(), bound});
    // Only a chance has a complement. For a mean this is ill typed, so nothing is proved.
    if (relation != Op::AtMost)
      measures.push_back({&conclusion, apply(Op::If, {quantity.subject, real(0), real(1)}),
                          apply(Op::Subtract, {real(1), bound}), true});
  }
  return measures;
}

}  // namespace couplet::lang
