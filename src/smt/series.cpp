#include "couplet/smt/series.hpp"

namespace couplet::smt {
namespace {

using lang::all_of;
using lang::any_of;
using lang::apply;
using lang::between;
using lang::equal;
using lang::implies;
using lang::integer;
using lang::Op;
using lang::real;

Term power(const Term& base, const Term& exponent) { return apply(Op::Power, {base, exponent}); }
Term at_most(const Term& a, const Term& b) { return apply(Op::AtMost, {a, b}); }
Term only_if(const Term& condition, const Term& value) { return apply(Op::If, {condition, value, real(0)}); }

Term combined(const SumLaw& law, const std::function<Term(const SumPart&)>& value) {
  Term total = real(0);
  for (auto part = law.parts.rbegin(); part != law.parts.rend(); ++part)
    total = plus(times(part->factor, value(*part)), total);
  if (law.relation != Op::Equal && law.relation != Op::AtMost) throw lang::IllTyped("no such law of sums");
  return apply(law.relation, {real(0), total});
}

}  // namespace

Term PowerLaw::formula() const {
  const Terms& x = arguments;
  const Term& b = x.at(0);
  const Term zero = integer(0);
  const auto is_fraction = [&] { return between(real(0), b, real(1)); };
  const auto is_not_zero = [&] { return negation(equal(b, real(0))); };
  switch (kind) {
    case Kind::Zero:
      return implies(any_of({equal(x.at(1), zero), equal(b, real(1))}), equal(power(b, x[1]), real(1)));
    case Kind::Sign:
      return all_of({implies(at_most(real(0), b), at_most(real(0), power(b, x.at(1)))),
                     implies(apply(Op::Less, {real(0), b}), apply(Op::Less, {real(0), power(b, x[1])}))});
    case Kind::Step:
      return implies(
          all_of({equal(x.at(1), plus(x.at(2), integer(1))), any_of({at_most(zero, x[2]), is_not_zero()})}),
          equal(power(b, x[1]), times(b, power(b, x[2]))));
    case Kind::Sum:
      return implies(all_of({equal(x.at(1), plus(x.at(2), x.at(3))),
                             any_of({all_of({at_most(zero, x[2]), at_most(zero, x[3])}), is_not_zero()})}),
                     equal(power(b, x[1]), times(power(b, x[2]), power(b, x[3]))));
    case Kind::Product:
      return implies(all_of({equal(b, times(x.at(1), x.at(2))), at_most(zero, x.at(3))}),
                     equal(power(b, x[3]), times(power(x[1], x[3]), power(x[2], x[3]))));
    case Kind::Range:
      return implies(at_most(zero, x.at(1)),
                     all_of({implies(is_fraction(), at_most(power(b, x[1]), real(1))),
                             implies(at_most(real(1), b), at_most(real(1), power(b, x[1])))}));
    case Kind::Order:
      return implies(between(zero, x.at(2), x.at(1)),
                     all_of({implies(is_fraction(), at_most(power(b, x[1]), power(b, x[2]))),
                             implies(at_most(real(1), b), at_most(power(b, x[2]), power(b, x[1])))}));
    case Kind::Base:
      return implies(all_of({at_most(zero, x.at(2)), between(real(0), b, x.at(1))}),
                     at_most(power(b, x[2]), power(x[1], x[2])));
    case Kind::Whole: break;
  }
  return equal(as_real(apply(Op::Pow, x)), power(as_real(b), apply(Op::Max, {x.at(1), zero})));
}

Term SumPart::at(const Term& index) const {
  const Term& first = terms.at(0);
  if (kind == Kind::Point) return only_if(equal(index, first), terms.at(1));
  if (kind == Kind::Constant) return only_if(between(first, index, terms.at(1)), terms.at(2));
  const Term here = summand(first, index);
  return only_if(between(first.arg(0), index, first.arg(1)),
                 kind == Kind::Series ? here : minus(here, summand(first, minus(index, integer(1)))));
}

Term SumPart::total() const {
  const Term& first = terms.at(0);
  switch (kind) {
    case Kind::Series: return as_real(first);
    case Kind::Point: return terms.at(1);
    case Kind::Constant:
      return times(terms.at(2), as_real(apply(Op::Max, {integer(0), plus(minus(terms[1], first), integer(1))})));
    case Kind::Steps: break;
  }
  return only_if(at_most(first.arg(0), first.arg(1)),
                 minus(summand(first, first.arg(1)), summand(first, minus(first.arg(0), integer(1)))));
}

Term SumLaw::premise() const {
  const Term index = lang::unique_variable("j", lang::Type::integer());
  return lang::binding(Op::Forall, {index}, {combined(*this, [&](const SumPart& part) { return part.at(index); })});
}

Term SumLaw::conclusion() const { return combined(*this, std::mem_fn(&SumPart::total)); }

Term ImageLaw::premise() const {
  if (!values.is(Op::Count) || !members.is(Op::Count)) throw lang::IllTyped("the law of images is about counts");
  const Term value = lang::unique_variable("v", lang::Type::integer());
  const Term origin =
      source ? substitute(source, {{member, value}}) : lang::unique_variable("j", lang::Type::integer());
  const auto counted = [](const Term& count, const Term& index) {
    return all_of({between(count.arg(0), index, count.arg(1)), count.body_at({index})});
  };
  const Term hit = all_of({counted(members, origin), equal(substitute(image, {{member, origin}}), value)});
  return lang::binding(
      Op::Forall, {value},
      {implies(counted(values, value), source ? hit : lang::binding(Op::Exists, {origin}, {hit}))});
}

Term ImageLaw::conclusion() const { return at_most(values, members); }

}  // namespace couplet::smt
