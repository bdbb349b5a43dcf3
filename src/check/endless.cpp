// Loops that cannot end. A run that enters one has no result, so claims about such runs are empty.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/terms.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

using lang::Bindings;
using lang::Term;
using lang::Terms;
namespace form = lang::form;

/// Runs a program on symbols. A sample is any value that can be drawn, and what a loop writes is any value at all.
class EndlessLoops {
 public:
  EndlessLoops(const lang::Spec& spec, prover::Prover& solver)
      : assumptions_(filtered(conjuncts(lang::all_of(assumptions_of(spec))),
                              [](const Term& each) { return !lang::involves({each}, lang::is_quantifier); })),
        solver_(solver) {}

  void run(const lang::Block& block, Bindings& state) {
    for (const lang::StatementPtr& statement : block) {
      statement->match([&](const form::Assign& each) { state[each.target] = substitute(each.value, state); },
                       [&](const form::Sample&) { draw(*statement, state); },
                       [&](const form::Call& each) { state[each.target] = anything(each.target); },
                       [&](const form::If&) { branch(statement, state); },
                       [&](const form::While&) { loop(*statement, state); });
    }
  }

  Diagnostics warnings;

 private:
  static Term anything(const Term& variable) { return lang::unique_variable(variable.name(), variable.type()); }

  void draw(const lang::Statement& statement, Bindings& state) {
    const Term sample = anything(statement.target());
    supports_[sample] = substitute(statement.distribution().supports(sample), state);
    state[statement.target()] = sample;
  }

  void branch(const lang::StatementPtr& conditional, Bindings& state) {
    const Term guard = substitute(conditional->guard(), state);
    const Terms written = lang::written_by({conditional});
    const Terms before = substitute(written, state);
    run(conditional->body(), state);
    const Terms taken = substitute(written, state);
    for (std::size_t i = 0; i < written.size(); ++i) state[written[i]] = before[i];
    run(conditional->otherwise(), state);
    for (std::size_t i = 0; i < written.size(); ++i)
      state[written[i]] = lang::apply(lang::Op::If, {guard, taken[i], state[written[i]]});
  }

  void loop(const lang::Statement& statement, Bindings& state) {
    const Term entered = substitute(statement.guard(), state);
    const Terms written = lang::written_by(statement.body());
    for (const Term& variable : written) state[variable] = anything(variable);
    const Term before = substitute(statement.guard(), state);
    run(statement.body(), state);
    const Term after = substitute(statement.guard(), state);
    for (const Term& variable : written) state[variable] = anything(variable);
    if (!follows(implies(before, after), true) || follows(negation(entered), false)) return;

    const Terms read = free_variables(statement.guard());
    const auto names = mapped(read, [](const Term& each) { return each.name(); });
    const bool untouched = !read.empty() && std::ranges::find_first_of(read, written) == read.end();
    warnings.push_back(
        {statement.span,
         "endless-loop",
         "this loop cannot end once it is entered",
         {untouched ? fmt::format("its body never changes {}", listed(names, "or"))
                    : fmt::format("`{}` still holds after every round", to_string(statement.guard())),
          "a run that never ends has no result, so a claim says nothing about the runs that get here"},
         Severity::Warning});
  }

  /// Most loops can end, and a hard assumption would make that slow to see.
  bool follows(const Term& formula, bool is_unlikely) {
    const bool spares = is_unlikely && !lang::needs_laws({formula});
    Terms known = filtered(assumptions_, [&](const Term& each) { return !spares || !lang::needs_laws({each}); });
    for (const Term& free : free_variables(formula)) {
      if (const auto support = supports_.find(free); support != supports_.end()) known.push_back(support->second);
    }
    return solver_.proves(known, formula);
  }

  Terms assumptions_;
  prover::Prover& solver_;
  Bindings supports_;
};

}  // namespace

Diagnostics find_endless_loops(const lang::Spec& spec, prover::Prover& solver) {
  EndlessLoops finder(spec, solver);
  for (const auto& program : spec.programs) {
    Bindings state;
    if (!statements_of<form::While>(program->body).empty()) finder.run(program->body, state);
  }
  std::ranges::sort(finder.warnings, {}, &Diagnostic::span);
  // Each call repeats the loops of its callee.
  Diagnostics warnings;
  for (const Diagnostic& each : finder.warnings) add_once(warnings, each);
  return warnings;
}

}  // namespace couplet::check
