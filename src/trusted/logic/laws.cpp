// The laws that are about a whole sum, distribution, quantifier or function.
#include "couplet/trusted/logic/laws.hpp"

#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/argument.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

namespace couplet::logic {
namespace {

using lang::all_of;
using lang::any_of;
using lang::apply;
using lang::integer;
using lang::Op;
using lang::real;

Term at_most(const Term& a, const Term& b) { return apply(Op::AtMost, {a, b}); }
Term only_if(const Term& condition, const Term& value) { return apply(Op::If, {condition, value, real(0)}); }

Term combined(const SumLaw& law, const std::function<Term(const SumPart&)>& value) {
  Term total = real(0);
  for (auto part = law.parts.rbegin(); part != law.parts.rend(); ++part) {
    const bool is_series = part->kind == SumPart::Kind::Series || part->kind == SumPart::Kind::Steps;
    require(is_series ? part->terms.size() == 1 && is_sum(part->terms[0])
                      : part->terms.size() == (part->kind == SumPart::Kind::Point ? 2 : 3),
            "a part of a sum has the wrong terms");
    total = plus(times(part->factor, value(*part)), total);
  }
  require(law.relation == Op::Equal || law.relation == Op::AtMost, "there is no such law of sums");
  return apply(law.relation, {real(0), total});
}

bool is_certain_or_impossible(const Term& chance) { return chance == real(0) || chance == real(1); }

}  // namespace

SchemaLaw::SchemaLaw(std::string_view name, Terms terms) : arguments(std::move(terms)) {
  for (const lang::Operator& each : lang::operators()) {
    if (const auto found = std::ranges::find(each.laws, name, &lang::Schema::name); found != each.laws.end())
      schema = &*found;
  }
  if (schema == nullptr) throw lang::IllTyped("there is no such law");
}

Term SchemaLaw::formula() const {
  const auto fits = [](char letter, const Term& term) {
    return letter == '*' || term.type() == lang::type_of_letter(letter);
  };
  require(std::ranges::equal(schema->parameters, arguments, fits), "a law has the wrong arguments");
  return schema->formula(arguments);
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
  require(values.is(Op::Count) && members.is(Op::Count) && member.is(Op::Variable),
          "the law of images is about counts");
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

lang::Distribution ChanceLaw::distribution() const {
  const auto first = std::ranges::find_if_not(chances, is_certain_or_impossible);
  require(chances.size() == 4 && first != chances.end(), "a law of chances is about four of them");
  return distribution_in(*first);
}

Terms ChanceLaw::events(const Term& sample) const {
  return mapped(chances, [&](const Term& chance) {
    if (is_certain_or_impossible(chance)) return lang::boolean(chance.is_number(1));
    const Term event = event_of(chance, sample);
    require(chance == distribution().chance(sample, event) ||
                (is_mass(chance) && distribution_in(chance) == distribution()),
            "a law of chances is about one distribution");
    return event;
  });
}

Term ChanceLaw::premise() const {
  const Term sample = lang::unique_variable("v", distribution().type());
  const Terms all = events(sample);
  const Terms first = slice(all, 0, 2);
  const Terms last = slice(all, 2, 4);
  const Term fewer = all_of({implies(any_of(first), any_of(last)), implies(all_of(first), all_of(last))});
  return lang::binding(Op::Forall, {sample}, {implies(distribution().supports(sample), simplify(fewer))});
}

Term ChanceLaw::conclusion() const {
  return at_most(plus(chances.at(0), chances.at(1)), plus(chances.at(2), chances.at(3)));
}

lang::Pair<lang::Distribution> OverlapLaw::distributions() const {
  if (!total.is(Op::Total) || !total.arg(0).is(Op::Min)) throw lang::IllTyped("this is no overlap");
  return {distribution_in(total.arg(0).arg(0)), distribution_in(total.arg(0).arg(1))};
}

Term OverlapLaw::conclusion() const {
  const auto [a, b] = distributions();
  require(minus(real(1), total) == distance_between(a, b), "the law of overlaps is about two whole distributions");
  const Term within = between(real(0), total, real(1));
  if (a.masses != b.masses) return within;
  Terms agree;
  for (std::size_t i = 0; i < a.args.size(); ++i) agree.push_back(equal(a.args[i], b.args[i]));
  return all_of({within, implies(all_of(agree), equal(total, real(1)))});
}

Term ModuloLaw::conclusion() const {
  const auto remainder = [&](const Term& dividend) { return apply(Op::Mod, {dividend, modulus}); };
  const Term step = apply(Op::Abs, {modulus});
  Term combination = simple_product(offset, modulus);
  for (const Part& part : parts)
    combination = plus(combination, simple_product(part.factor, minus(part.dividend, remainder(part.dividend))));
  if (!congruent.empty()) {
    require(
        congruent.size() == 2 && Ring()(simplify(minus(minus(congruent[0], congruent[1]), combination))).empty(),
        "two terms do not differ by the multiple that is given");
    return equal(remainder(congruent[0]), remainder(congruent[1]));
  }
  const Term distance = apply(Op::Abs, {combination});
  return any_of(
      {equal(combination, integer(0)), equal(distance, step), at_most(simple_product(integer(2), step), distance)});
}

Term QuantifierLaw::instance() const {
  Term body = quantified;
  for (const Term& value : values) {
    require(is_quantifier(body) && body.is(quantified.op()), "an instance has more values than quantifiers");
    body = body.body_at({value});
  }
  return std::ranges::any_of(values, [](const Term& each) { return each.is(Op::Lambda); }) ? without_lambdas(body)
                                                                                           : body;
}

Term QuantifierLaw::conclusion() const {
  return quantified.is(Op::Forall) ? implies(quantified, instance()) : implies(instance(), quantified);
}

Term DefinitionLaw::conclusion() const {
  require(call.is(Op::Call) && call.function().body, "only a call of a defined function can be unfolded");
  return equal(call, reduce_matches(unfold(call)));
}

Term law_of_masses(const Term& mass) {
  const Term within = between(lang::real(0), mass, lang::real(1));
  const Terms weights = mapped(distribution_in(mass).rows(), std::mem_fn(&lang::Row::weight));
  return weights.empty() ? within : all_of({within, equal(sum(weights), lang::real(1))});
}

Term premise_of(const Law& law) {
  const auto premise = [](const auto& each) {
    if constexpr (requires { each.premise(); }) return each.premise();
    return Term();
  };
  return std::visit(premise, law);
}

Term conclusion_of(const Law& law) {
  const Term formula = std::visit([](const auto& each) { return each.conclusion(); }, law);
  const auto* schema = std::get_if<SchemaLaw>(&law);
  return schema != nullptr && !schema->takes_functions() ? formula : written_out(formula);
}

}  // namespace couplet::logic
