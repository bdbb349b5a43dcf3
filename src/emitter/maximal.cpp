#include "maximal.hpp"

#include <fmt/core.h>

#include "couplet/trusted/lang/averages.hpp"

namespace couplet::emitter {
namespace {

using Shape = lang::Distribution::Kind;

/// The end of the name of the lemma for the overlap, and its first arguments. It goes by `distance_between`.
std::string overlap_form(const lang::Distributions& laws, const Printer& printer) {
  Terms values = values_of(laws[0].type());
  for (const lang::Distribution& each : laws) {
    if (values.empty() && each.is(Shape::Table)) values = mapped(each.rows(), std::mem_fn(&lang::Row::value));
  }
  if (!values.empty())
    return fmt::format("listed [{}]", join(mapped(values, [&](const Term& each) { return printer(each); }), "; "));
  for (const lang::Distribution& each : laws) {
    if (each.is(Shape::Range)) return "range " + atoms(each.args, printer);
    if (each.is(Shape::Binomial)) return "range " + atoms({lang::integer(0), each.args[0]}, printer);
  }
  return "total";
}

}  // namespace

Script emit_two_laws(Emitter& emitter, const lang::Compound& pair, const std::string& name,
                     const std::string& proper, Printer printer, const Origin& where) {
  const Term value = lang::unique_variable("v", pair.parts[0].type());
  std::vector<std::string> laws;
  std::vector<std::string> masses;
  std::vector<Fields> sides;
  for (const lang::Distribution& each : pair.parts) {
    laws.push_back(printer(each, true));
    masses.push_back(printer(lang::Lambda{value, emitter.needs.terms.emplace_back(each.mass(value))}));
    sides.push_back({{"lossless", lossless_lemma(emitter, each)}, {"mass", mass_lemma(emitter, each)}});
  }
  return fill("rules/two-laws",
              {{"laws", name},
               {"distributions", join(laws, " ")},
               {"masses", join(masses, " ")},
               {"proper", proper},
               {"value", printer.introduce(value)},
               {"sides", sides}},
              where);
}

void describe_agreement(Emitter& emitter, const GoalWriter& goals, const kernel::Runs& draw, const Printer& printer,
                        Fields& fields) {
  const lang::Average average = average_of(draw.distribution, draw.subject, draw.next[0].mean).value();
  if (average.kind != lang::Average::Kind::Agreeing) return;
  const lang::Distributions laws = parts_of(draw.distribution).parts;
  const Terms numbers = joined(average.terms, {distance_between(laws[0], laws[1])});
  const Term any = lang::unique_variable("v", laws[0].type());
  append(emitter.needs.terms, numbers);
  fields.values.insert({{"agreeing", true},
                        {"numbers", atoms(numbers, printer)},
                        {"overlap", overlap_form(laws, printer)},
                        {"smt", goals.smt({laws[0].mass(any), laws[1].mass(any)})}});
}

}  // namespace couplet::emitter
