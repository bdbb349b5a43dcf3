// From an obligation that was not proved to a hint that the user can paste in and work on.
#include "couplet/prover/terms.hpp"
#include "couplet/support/library.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/terms.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

/// Each file of the standard library, read by itself.
const std::map<std::string, syntax::Reading>& library() {
  static const auto all = [] {
    std::map<std::string, syntax::Reading> readings;
    for (const auto& [name, text] : library_files())
      readings[name] = syntax::read_spec(Source(name + ".cpl", std::string(text)));
    return readings;
  }();
  return all;
}

struct Suggestion {
  std::string file;
  /// As it is written after `by`.
  std::string item;
};

/// A lemma of the library from which the obligation follows.
std::optional<Suggestion> find_in_library(const lang::Spec& spec, const derive::Failure& failure,
                                          prover::Effort effort) {
  constexpr std::size_t most_matches = 3;
  prover::Prover prover;
  const std::size_t last_step = prover.work() + prover::budget::suggestion;
  const Terms known = joined(assumptions_of(spec), failure.hypotheses);
  Term goal = failure.formula;
  while (goal.is(Op::Forall))
    goal = goal.body_at({lang::variable(goal.binders()[0].name(), lang::Side::Logical, goal.binders()[0].type())});
  // An argument knows its variables by these names, so an item must too.
  const lang::Bindings names = logic::lasting_names({known, goal});
  const Terms terms = mapped(joined({goal}, failure.hypotheses), logic::written_out);
  for (const auto& [file, reading] : library()) {
    auto lemmas = filtered(reading.spec->facts, [](const lang::Fact& each) { return each.span.file == 0; });
    // The one with the fewest arguments is the easiest to read.
    std::ranges::stable_sort(lemmas, {}, &lang::Fact::parameters);
    for (const lang::Fact& lemma : lemmas) {
      std::vector<Terms> matches = prover::matches_of(logic::written_out(lemma.formula), terms);
      matches.resize(std::min(matches.size(), most_matches));
      for (const Terms& values : matches) {
        if (prover.work() > last_step) return std::nullopt;
        if (values.size() != lemma.parameters) continue;
        const lang::Proof proof = {
            .span = {},
            .items = {{.name = lemma.name, .formulas = {lemma.formula}, .arguments = substitute(values, names)}},
            .steps = {}};
        const auto is_named = [&](const Term& each) { return each.name().find('#') == std::string::npos; };
        const bool has_names = std::ranges::all_of(free_variables(values), is_named);
        // A lemma can go without its arguments only if none is a function.
        if (!has_names && contains(mapped(values, std::mem_fn(&Term::op)), Op::Lambda)) continue;
        if (!prover.follow(substitute(known, names), substitute(goal, names), proof, effort).argued) continue;
        const auto written = mapped(values, [&](const Term& each) { return to_string(each, {&spec}); });
        return {{file, has_names ? fmt::format("{}({})", lemma.name, join(written, ", ")) : lemma.name}};
      }
    }
  }
  return std::nullopt;
}

/// What a hint cannot name becomes a bound variable, with what is assumed of it.
Term as_step(const derive::Failure& failure, const lang::Coupling& coupling) {
  const auto is_nameless = [&](const Term& each) {
    return each.side() == lang::Side::Logical && !contains(coupling.parameters, each);
  };
  const Terms about = filtered(failure.hypotheses, [&](const Term& each) {
    return std::ranges::any_of(free_variables(each), [&](const Term& free) {
      return is_nameless(free) && mentions(failure.formula, free);
    });
  });
  Term formula = implies(lang::all_of(about), lang::simplify(failure.formula));
  for (const Term& each : filtered(free_variables(formula), is_nameless)) {
    const Term bound =
        lang::unique_variable(each.name().substr(0, each.name().find_first_of("{#", 1)), each.type());
    formula = lang::binding(Op::Forall, {bound}, {substitute(formula, {{each, bound}})});
  }
  return formula;
}

}  // namespace

std::vector<std::string> ways_forward(const lang::Spec& spec, const Result& result,
                                      const derive::Failure& failure) try {
  constexpr std::size_t largest = 400;
  std::optional<Suggestion> lemma;
  // The right lemma mostly works at once, and a wrong one could take all the work.
  for (const prover::Effort effort : {prover::Effort::Brief, prover::Effort::Quick}) {
    if (!lemma && lang::involves_series({failure.formula})) lemma = find_in_library(spec, failure, effort);
  }
  const bool takes_show = result.coupling != nullptr && !failure.is_step &&
                          derive::show_for(*result.coupling, failure.blame) == nullptr;
  const std::string show = fmt::format("{}{} ", pasted_hint, code_of(failure.blame));
  if (lemma) {
    const auto is_there = [&](const lang::Import& each) {
      return each.is_library && each.name == lemma->file + ".cpl";
    };
    const std::string advice = fmt::format(
        "a lemma of the standard library closes this; {}",
        std::ranges::any_of(spec.imports, is_there) ? "" : fmt::format("write `import {}`, and ", lemma->file));
    if (takes_show) return {advice + "add this hint:", show + "by " + lemma->item};
    return {advice + fmt::format("name `{}` after `by`", lemma->item)};
  }
  if (!takes_show || failure.formula.size() > largest) return {};
  return {"to prove it in steps, start from this hint:",
          fmt::format("{}proof have {} end", show, to_string(as_step(failure, *result.coupling), {&spec}))};
} catch (const Stopped&) {
  return {};
}

}  // namespace couplet::check
