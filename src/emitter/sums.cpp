// A statement writes its sums out, and a proof gives each an operator, so that the solvers never meet a function as
// an argument. EasyCrypt takes the two forms for the same, so a twin of each statement joins them.
#include "couplet/trusted/lang/sums.hpp"

#include "couplet/surface/terms.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

/// Each comes after those inside it.
void name_sums(Emitter& emitter, const Terms& terms) {
  lang::for_each_subterm(terms, false, [&](const Term& term) {
    if (!lang::has_shape(term)) return;
    name_sums(emitter, term.args());
    if (has_family_inside(term)) return;
    const lang::SumShape& parts = lang::shape_of(term);
    emitter.names.of_sum(parts.shape);
    emitter.first_sums.try_emplace(parts.shape, parts.arguments);
  });
}

Terms terms_in(const lang::Table& table) {
  Terms terms;
  for (const lang::Row& row : table.rows) append(terms, {row.value, row.weight});
  for (const lang::Distribution& part : table.compound.parts) append(terms, part.args);
  return terms;
}

std::string twin_of(Emitter& emitter, const std::string& name, bool is_needed) {
  const bool has_twin = is_needed && emitter.selection.stated_as >= first_with_theories;
  return emitter.names.of(NameKind::Theorem, has_twin ? name + " named" : name);
}

}  // namespace

bool has_sums(const Terms& terms) {
  bool found = false;
  lang::for_each_subterm(terms, false, [&](const Term& term) { found = found || lang::has_shape(term); });
  return found;
}

bool states_sums(const lang::Coupling& coupling) {
  Terms terms = joined(terms_of(coupling.pre), coupling.final_terms());
  for (const lang::Conclusion& each : coupling.conclusions) append(terms, initial_terms(each));
  for (const Side side : both_sides) terms.push_back(coupling.programs[side]->result);
  return has_sums(filtered(terms, [](const Term& each) { return static_cast<bool>(each); }));
}

bool writes_sums(const lang::Function& function) {
  return function.body && !function.shrinking && has_sums({function.body});
}

void name_global_sums(Emitter& emitter) {
  // Earlier revisions named the sums of statements too.
  if (emitter.selection.stated_as < first_with_theories) return name_sums(emitter, emitter.needs.terms);
  for (const auto& function : emitter.spec.functions) {
    if (function->recurses_on(Kind::List)) name_sums(emitter, {function->body});
  }
  for (const auto& table : emitter.spec.tables) name_sums(emitter, terms_in(*table));
  for (const auto& program : emitter.spec.programs)
    name_sums(emitter, joined(expressions_in(program->body), {program->result}));
  for (const auto& coupling : emitter.spec.couplings) {
    if (coupling->started) name_sums(emitter, expressions_in(coupling->started->body));
  }
}

std::vector<std::shared_ptr<const lang::Table>> global_tables(const Emitter& emitter) {
  return joined(emitter.spec.tables, filtered(emitter.words.tables, [&](const auto& each) {
                  return !contains(emitter.spec.tables, each) && !contains(emitter.joint_tables, each);
                }));
}

void name_hinted_sums(Emitter& emitter) {
  for (const auto& table : without_first(global_tables(emitter), emitter.spec.tables.size())) {
    name_sums(emitter, terms_in(*table));
    append(emitter.needs.terms, joined(table->parameters, terms_in(*table)));
  }
}

Script emit_global_sum(Emitter& emitter, const Term& shape) {
  Printer print(emitter.words, Printer::Style::Definition);
  const Terms parameters = lang::shape_of(shape).parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::size_t ends = shape.args().size() - 1;
    const std::string stem = i < ends ? (i == 0 ? "lo" : "hi") : "x" + std::to_string(i + 1 - ends);
    print.spell(parameters[i], print.bind(lang::unique_variable(stem, parameters[i].type()), {}));
  }
  if (const auto first = emitter.first_sums.find(shape); first != emitter.first_sums.end())
    print.match_instance(lang::bind(parameters, first->second));
  return fill("numbers/sum", {{"name", emitter.names.of_sum(shape)},
                              {"parameters", print.declarations(parameters)},
                              {"type", print(shape.type())},
                              {"body", print.sum_in_full(shape)}});
}

std::string name_in_proofs(Emitter& emitter, const lang::Fact& fact) {
  const std::string stated = emitter.names.of(NameKind::Theorem, fact.name);
  std::string name = twin_of(emitter, fact.name, has_sums({fact.formula}));
  if (name != stated && (fact.assumed || !fact.script.empty()) && emitter.twins.insert(name).second) {
    const Fields fields = {{"stated", stated}, {"name", name}, {"formula", Printer(emitter.words)(fact.formula)}};
    add_paragraph(emitter.helpers, fill("named_fact", fields, {.span = fact.span}));
  }
  return name;
}

std::string name_in_proofs(Emitter& emitter, const lang::Coupling& coupling) {
  return twin_of(emitter, coupling.name, states_sums(coupling));
}

std::string equation_of(Emitter& emitter, const lang::Function& function) {
  std::string name = emitter.names.of(NameKind::Theorem, function.name + " defined");
  if (!emitter.twins.insert(name).second) return name;
  if (function.recurses_on(Kind::Int)) {
    add_paragraph(emitter.helpers, emit_descent(emitter, function, "descent_equation"));
    return name;
  }
  Printer print = Printer(emitter.words, Printer::Style::Code).closed();
  for (const Term& each : function.parameters) print.bind(each, {});
  add_paragraph(emitter.helpers, fill("named_function",
                                      {{"stated", emitter.names.of(function)},
                                       {"name", name},
                                       {"parameters", print.declarations(function.parameters)},
                                       {"call", print(lang::call(function, function.parameters))},
                                       {"body", print(function.body, Printer::Sum, true)}},
                                      {.span = function.span}));
  return name;
}

}  // namespace couplet::emitter
