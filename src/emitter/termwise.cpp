// A law of sums, as a reader would write it: with no negative factor, and no idle one.
#include <fmt/core.h>

#include "couplet/trusted/lang/sums.hpp"

#include "arguments.hpp"

namespace couplet::emitter {
namespace {

using logic::SumPart;

std::string lemma_for(const SumPart& part, const Printer& printer) {
  const Term& first = part.terms[0];
  switch (part.kind) {
    case SumPart::Kind::Constant: return fmt::format("(Termwise.constant {})", atoms(part.terms, printer));
    case SumPart::Kind::Point: return fmt::format("(Termwise.point {})", atoms({first}, printer));
    case SumPart::Kind::Steps:
      return fmt::format("(Termwise.telescope {} {})", atoms(slice(first.args(), 0, 2), printer),
                         printer(lang::Lambda{first.binders()[0], summand(first, first.binders()[0])}));
    case SumPart::Kind::Series: break;
  }
  return first.is(Op::Count) ? "Termwise.count" : first.type().is(Kind::Int) ? "Termwise.ints" : "Termwise.reals";
}

}  // namespace

Termwise::Termwise(const logic::SumLaw& law) : relation(law.relation) {
  for (SumPart part : law.parts) {
    const Term factor = tidied(part.factor);
    if (factor.is_number(0) || tidied(part.total()).is_number(0)) continue;
    const bool is_negative = factor.is(Op::Negative) || (factor.is(Op::Literal) && factor.value() < 0);
    part.factor = !is_negative ? factor : factor.is(Op::Literal) ? lang::real(-factor.value()) : factor.arg(0);
    (is_negative ? sides.left : sides.right).push_back(part);
  }
}

Term Termwise::formula(const Term& index) const {
  const auto side = [&](const std::vector<SumPart>& parts) {
    return lang::sum(mapped(parts, [&](const SumPart& part) {
      const Term value = index ? part.at(index) : part.total();
      return part.factor.is_number(1) ? value : times(part.factor, value);
    }));
  };
  return lang::apply(relation, {side(sides.left), side(sides.right)});
}

std::string Termwise::lemmas(const Printer& printer) const {
  std::vector<std::string> all = {relation == Op::Equal ? "Termwise.equal" : "Termwise.at_most"};
  for (const Side side : both_sides) {
    if (sides[side].empty()) all.emplace_back("Termwise.zero");
    for (std::size_t i = 1; i < sides[side].size(); ++i) all.emplace_back("Termwise.plus");
    for (const SumPart& part : sides[side]) {
      // A factor of 1 on the right is not printed, so neither is the product.
      const bool is_plain = part.factor.is_number(1);
      if (!is_plain && tidied(part.total()).is_number(1)) {
        all.push_back(fmt::format("(Termwise.times {} 1%r)", atoms({part.factor}, printer)));
      } else if (!is_plain) {
        all.emplace_back("Termwise.times");
      }
      all.push_back(lemma_for(part, printer));
    }
  }
  return join(all, " /");
}

void describe_image(const logic::ImageLaw& law, const Printer& printer, Fields& fields) {
  const auto counted = [&](const Term& count) {
    return atoms(slice(count.args(), 0, 2), printer) + " " +
           printer(lang::Lambda{count.binders()[0], count.arg(2)});
  };
  fields.values.insert({{"values", counted(law.values)},
                        {"members", counted(law.members)},
                        {"image", printer(lang::Lambda{law.member, law.image})},
                        {"sourced", bool(law.source)},
                        {"source", law.source ? printer(lang::Lambda{law.member, law.source}) : ""}});
}

}  // namespace couplet::emitter
