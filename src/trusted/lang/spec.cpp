#include "couplet/trusted/lang/spec.hpp"

#include "couplet/trusted/base/strings.hpp"

namespace couplet::lang {
namespace {

/// The parts of the precondition that speak of inputs which a conclusion reads and no program changes.
Clauses lasting_inputs(const Coupling& coupling) {
  Terms changed;
  for (const Side side : both_sides) append(changed, on_side(written_by(coupling.programs[side]->body), side));
  const Terms read = free_variables(
      mapped(coupling.conclusions, [&](const Conclusion& each) { return coupling.expand_results(each.needs()); }));
  Clauses lasting;
  for (const Clause& clause : coupling.pre) {
    for (const Term& part : conjuncts(clause.term)) {
      const auto reads = [&](const Term& variable) { return mentions(part, variable); };
      if (std::ranges::any_of(read, reads) && std::ranges::none_of(changed, reads))
        lasting.push_back({part, clause.span});
    }
  }
  return lasting;
}

Term without_quantifier(const Term& formula, const Term& bound) {
  return formula.binders().at(0) == bound ? formula.arg(0)
                                          : formula.with({without_quantifier(formula.arg(0), bound)});
}

}  // namespace

Term Fact::induction_claim() const { return without_quantifier(formula, induction); }

const Program& no_program() {
  static const Program nothing = {.name = "Nothing", .span = {}, .result = boolean(true)};
  return nothing;
}

const conclude::Ratio* Coupling::ratio() const {
  const auto found = std::ranges::find_if(conclusions, &Conclusion::is<conclude::Ratio>);
  return found == conclusions.end() ? nullptr : found->as<conclude::Ratio>();
}

bool Coupling::is_partial() const {
  const auto needs_end = [](const Measure& each) { return each.reversed && !each.fades(); };
  return is_claim() && std::ranges::none_of(measures(), needs_end) &&
         std::ranges::none_of(conclusions, [](const Conclusion& each) {
           return each.is_exact() || !each.is<conclude::Arithmetic>() || each.arithmetic().is_signed;
         });
}

Coupling Coupling::with_any_sign(bool only_where_needed) const {
  Coupling restated = *this;
  for (Conclusion& each : restated.conclusions) {
    auto* numbers = std::get_if<conclude::Arithmetic>(&each.form);
    if (numbers != nullptr && !numbers->limits().empty() && (numbers->exact || !only_where_needed))
      std::tie(numbers->exact, numbers->is_signed) = std::pair(false, true);
  }
  return restated;
}

Coupling Coupling::with_fading() const {
  Coupling restated = *this;
  for (Conclusion& each : restated.conclusions) {
    if (auto* numbers = std::get_if<conclude::Arithmetic>(&each.form)) numbers->fades = true;
  }
  return restated;
}

void Coupling::start_with(const StatementPtr& draw) {
  Program program = *programs.left;
  program.name += " for " + name;
  std::erase(program.inputs, draw->target());
  program.body.insert(program.body.begin(), draw);
  program.variables = free_variables(joined(program.inputs, program.variables));
  program.written.clear();
  program.initial.erase(draw->target());
  program.starts = programs.left;
  programs.left = (started = std::make_shared<const Program>(std::move(program))).get();
}

Terms Coupling::outcomes() const {
  Terms all = parameters;
  for (const Conclusion& conclusion : conclusions) append(all, conclusion.outcomes());
  return all;
}

bool Coupling::is_relational() const {
  return !is_claim() && (!ensures.empty() || !std::ranges::all_of(conclusions, &Conclusion::is_numeric));
}

std::vector<Measure> Coupling::measures() const {
  std::vector<Measure> all;
  for (const Conclusion& conclusion : conclusions) append(all, measures_of(conclusion));
  for (Measure& measure : all) measure.value = expand_results(measure.value);
  return all;
}

Clauses Coupling::post() const {
  Clauses clauses = ensures.empty() || via ? ensures : joined(ensures, lasting_inputs(*this));
  for (const Conclusion& each : conclusions) {
    if (ensures.empty() || each.is_numeric()) clauses.push_back({each.needs(), each.span});
  }
  return clauses;
}

Term Coupling::expand_results(const Term& formula) const {
  Bindings results;
  for (const Side side : both_sides)
    results[programs[side]->result_variable(side)] = on_side(programs[side]->result, side);
  return substitute(formula, results);
}

Terms Coupling::final_terms() const {
  Terms terms = terms_of(post());
  for (const Conclusion& conclusion : conclusions) append(terms, conclusion.final_terms());
  return terms;
}

bool Spec::is_before(const Span& earlier, const Span& place) const {
  return earlier < place && (place.file == 0 || place.file == earlier.file ||
                             imports.at(static_cast<std::size_t>(place.file) - 1).reaches.contains(earlier.file));
}

std::vector<const Fact*> Spec::facts_before(const Span& place) const {
  std::vector<const Fact*> earlier;
  for (const Fact& fact : facts) {
    if (is_before(fact.span, place)) earlier.push_back(&fact);
  }
  return earlier;
}

}  // namespace couplet::lang
