// The lemmas of each distribution, and the definitions of those that are made of others.
#include "distributions.hpp"

#include <fmt/core.h>

#include "arguments.hpp"
#include "patterns.hpp"

namespace couplet::emitter {
namespace {

using Shape = lang::Distribution::Kind;

std::string at_arguments(const std::string& lemma, const lang::Distribution& law, const Printer& printer) {
  return law.args.empty() ? lemma : lemma + " " + atoms(law.args, printer);
}

std::string test_name(Emitter& emitter, const lang::Table& compound) {
  return emitter.names.of(NameKind::Function, emitter.names.of(compound) + " proper");
}

std::string lossless_instance(Emitter& emitter, const lang::Distribution& law, const Printer& printer) {
  const std::string instance = at_arguments(
      law.is(Shape::Bernoulli) ? "Families.biased_lossless" : lossless_lemma(emitter, law), law, printer);
  const bool has_premise = !law.is(Shape::Coin) && !law.is(Shape::Unknown);
  return has_premise ? instance : fmt::format("Families.always_lossless {} ({})", printer(law, true), instance);
}

std::string mass_instance(Emitter& emitter, const lang::Distribution& law, const Printer& printer) {
  if (law.is(Shape::Coin)) return "Families.coin_mass";
  if (law.is(Shape::Unknown)) return mass_lemma(emitter, law) + " " + printer(law, true);
  return at_arguments(law.is(Shape::Range) ? "Families.range_mass" : mass_lemma(emitter, law), law, printer);
}

std::string support_instance(Emitter& emitter, const lang::Distribution& law, const Printer& printer) {
  if (law.is(Shape::Coin)) return "Families.coin_support";
  if (law.is(Shape::Range)) return at_arguments("Families.range_support", law, printer);
  if (law.is_averaged() || law.is(Shape::Laplace)) return at_arguments(support_lemma(emitter, law), law, printer);
  const Term value = lang::unique_variable("v", law.type());
  const Term mass = emitter.needs.terms.emplace_back(law.mass(value));
  return fmt::format("Families.support_by_mass {} _ {} ({})", printer(law, true),
                     printer(lang::Lambda{value, mass}), mass_instance(emitter, law, printer));
}

/// The fields in which the lemmas of a table of cells differ from those of a weighting.
Fields cell_fields(Emitter& emitter, const lang::Compound& table, const Term& value, const std::string& proper,
                   Printer& print) {
  const lang::Distribution& part = table.parts[0];
  const Term cell = lang::apply(Op::Select, {value, table.bound});
  Fields fields = {{"cell_masses", print(lang::Lambda{table.bound, part.mass(cell)})},
                   {"cell_supports", print(lang::Lambda{table.bound, part.supports(cell)})}};
  const std::string index = print.introduce(table.bound);
  const std::string inside = print.fresh("inside");
  const std::string part_proper = cell_is_proper(table, proper, index, inside);
  fields.values.insert({{"bound", index},
                        {"inside", inside},
                        {"cell", print(cell, Printer::Atom)},
                        {"part_is_proper", part_proper},
                        {"part_finite", part.is_finite() ? finite_tactic(emitter, part, part_proper, print) : ""}});
  return fields;
}

Fields weight_fields(Emitter& emitter, const lang::Distribution& law, const lang::Compound& weighting,
                     Printer& print) {
  const lang::Distribution& part = weighting.parts[0];
  const Term& bound = weighting.bound;
  const std::string part_proper = print.fresh("base");
  std::string skipped;
  for (std::size_t i = 2; i < conjuncts(law.proper()).size(); ++i) skipped += "_ ";
  Fields fields = {{"part_masses", print(lang::Lambda{bound, part.mass(bound)})},
                   {"part_supports", print(lang::Lambda{bound, part.supports(bound)})},
                   {"part_proper", print(part.proper(), Printer::Negation)},
                   {"part_is_proper", part_proper},
                   {"part_finite", finite_tactic(emitter, part, part_proper, print)},
                   {"skipped", skipped},
                   {"weights_lemma", emitter.names.lemma_of(*law.table, "weights")},
                   {"weights", compound_lemma(emitter, law, "weights", print)}};
  for (const char* name : {"sign", "heavy", "some", "weighed"}) fields.values[name] = print.fresh(name);
  fields.values["bound"] = print.introduce(bound);
  return fields;
}

}  // namespace

LawLemmas lemmas_of(Emitter& emitter, const lang::Distribution& law, const Printer& printer) {
  emitter.words.note(law);
  return {lossless_instance(emitter, law, printer), mass_instance(emitter, law, printer),
          support_instance(emitter, law, printer)};
}

std::string support_lemma(Emitter& emitter, const lang::Distribution& law) {
  if (law.is(Shape::Laplace)) return "Laplace.laplace_support";
  return law.table ? emitter.names.lemma_of(*law.table, "support") : "Shuffles.orders_support";
}

std::string compound_lemma(Emitter& emitter, const lang::Distribution& law, const std::string& subject,
                           const Printer& printer) {
  return at_arguments(emitter.names.lemma_of(*law.table, subject), law, printer);
}

std::string finite_tactic(Emitter& emitter, const lang::Distribution& law, const std::string& proper,
                          const Printer& printer) {
  if (law.is(Shape::Range)) return "exact Families.range_finite";
  if (law.is(Shape::Permutation)) return "exact Shuffles.orders_finite";
  if (law.is(Shape::Binomial))
    return fmt::format("exact ({} {})", at_arguments("Binomials.binomial_finite", law, printer), proper);
  if (law.is_compound())
    return fmt::format("exact ({} {})", compound_lemma(emitter, law, "finite", printer), proper);
  const auto values =
      mapped(law.rows(), [&](const lang::Row& row) { return printer(row.value, Printer::Implication); });
  return fmt::format("apply (Families.listed_finite [{0}]) => {1}; move: ({2} {1} {3}); clear => /=; smt()",
                     join(values, "; "), Printer(printer).fresh("v"), support_instance(emitter, law, printer),
                     proper);
}

std::string cell_is_proper(const lang::Compound& table, const std::string& proper, const std::string& index,
                           const std::string& inside) {
  if (table.parts[0].proper().is_true()) return "Families.evident";
  // The head of a proof term cannot be in brackets.
  const std::string head = proper.starts_with('(') ? proper.substr(1, proper.size() - 2) : proper;
  return fmt::format("({} {} {})", head, index, inside);
}

std::string compound_arguments(const lang::Compound& compound, const Printer& printer) {
  const lang::Distribution& part = compound.parts[0];
  if (compound.kind == Shape::Weighted)
    return printer(part, true) + " " + printer(lang::Lambda{compound.bound, compound.terms[0]});
  Printer inner = printer;
  inner.bind(compound.bound, part.args);
  return fmt::format("{} (fun{} => {})", atoms(joined({default_value(part.type())}, compound.terms), printer),
                     inner.declarations({compound.bound}), inner(part));
}

Script emit_compound(Emitter& emitter, const std::shared_ptr<const lang::Table>& table, bool lemmas) {
  const lang::Compound& compound = table->compound;
  const lang::Distribution law = {compound.kind, table->parameters, table};
  const bool is_each = law.is(Shape::Each);
  Printer print(emitter.words, Printer::Style::Definition);
  for (const Term& parameter : table->parameters) print.bind(parameter, {});
  Fields fields = {{"name", emitter.names.of(*table)},
                   {"parameters", print.declarations(table->parameters)},
                   {"type", print(table->type, true)},
                   {"form", std::string(is_each ? "each" : "weighted")},
                   {"arguments", compound_arguments(compound, print)}};
  if (!lemmas) return fill("compounds/definition", fields, {.span = table->span});

  const Term value = lang::unique_variable("v", table->type);
  const std::string proper = print.fresh("proper");
  fields.values["value"] = print.introduce(value);
  fields.values.insert({{"is_proper", proper},
                        {"applied", print(law, true)},
                        {"proper", print(law.proper(), Printer::Disjunction)},
                        {"mass", print(law.mass(value), Printer::Sum)},
                        {"supports", print(law.supports(value), Printer::Disjunction)},
                        {"support", compound_lemma(emitter, law, "support", print)},
                        {"is_finite", law.is_finite()}});
  for (const std::string subject : {"lossless", "support", "mass", "finite"})
    fields.values[subject + "_lemma"] = emitter.names.lemma_of(*table, subject);
  fields.values.merge((is_each ? cell_fields(emitter, compound, value, proper, print)
                               : weight_fields(emitter, law, compound, print))
                          .values);
  const LawLemmas part = lemmas_of(emitter, compound.parts[0], print);
  fields.values.insert(
      {{"part_lossless", part.lossless}, {"part_mass", part.mass}, {"part_support", part.support}});
  Script script = fill(is_each ? "compounds/each" : "compounds/weighted", fields, {.span = table->span});
  if (!contains(emitter.needs.with_named_test, table)) return script;
  fields.values.insert({{"test", test_name(emitter, *table)},
                        {"tested", at_arguments(test_name(emitter, *table), law, print)},
                        {"facts_lemma", emitter.names.lemma_of(*table, "facts")},
                        {"lossless", compound_lemma(emitter, law, "lossless", print)},
                        {"masses", compound_lemma(emitter, law, "mass", print)}});
  add_paragraph(script, fill("compounds/for_provers", fields, {.span = table->span}));
  return script;
}

std::string facts_lemma(Emitter& emitter, const lang::Distribution& law) {
  if (!law.is_compound() || !lang::involves({law.proper()}, [](const Term& each) { return each.is(Op::Exists); }))
    return {};
  add_unique(emitter.needs.with_named_test, law.table);
  return emitter.names.lemma_of(*law.table, "facts");
}

Term with_tests_named(Emitter& emitter, const Term& formula, const std::vector<std::string>& lemmas,
                      Printer& printer, std::string& unfolding) {
  if (formula.is(Op::Implies))
    return formula.with({formula.arg(0), with_tests_named(emitter, formula.arg(1), lemmas, printer, unfolding)});
  Terms tests;
  for (const auto& table : emitter.needs.with_named_test) {
    const lang::Distribution law = {table->compound.kind, table->parameters, table};
    lang::Bindings found;
    if (!contains(lemmas, emitter.names.lemma_of(*table, "facts")) || !matches(law.proper(), formula, found))
      continue;
    printer.spell(tests.emplace_back(lang::unique_variable("test", Type::boolean())),
                  "(" + at_arguments(test_name(emitter, *table), law.at(found), printer) + ")");
    unfolding += " /" + test_name(emitter, *table);
  }
  return tests.empty() ? formula : lang::all_of(tests);
}

void describe_overlap(Emitter& emitter, const logic::OverlapLaw& law, const Printer& printer, Fields& fields) {
  const auto [first, second] = law.distributions();
  fields.values.insert({{"formula", printer(logic::conclusion_of(law))},
                        {"laws", printer(first, true) + " " + printer(second, true)},
                        {"alike", first.masses == second.masses},
                        {"lossless", at_arguments(lossless_lemma(emitter, first), first, printer)}});
}

}  // namespace couplet::emitter
