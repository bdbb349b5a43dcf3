// A real state in which an obligation fails. The solver's own is only a proposal, so each is evaluated first.
#include <span>

#include <fmt/core.h>

#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

/// A variable that the kernel made is a later value of the variable it is named after.
std::string label_of(const Term& term) {
  const std::string text = to_string(term);
  if (text.ends_with("#middle")) return replaced(text, "#middle", " in the middle program");
  return text.find('#') == std::string::npos ? text : "new " + text.substr(0, text.find('#'));
}

/// What holds just when a formula fails, with a free variable for each value that it was to hold for.
Terms breaking(Term formula) {
  Terms conditions;
  for (; formula.is(Op::Forall) || formula.is(Op::Implies); formula = Term(formula.args().back())) {
    if (formula.is(Op::Implies)) append(conditions, conjuncts(formula.arg(0)));
  }
  return joined(conditions, {negation(formula)});
}

/// Takes the failure for the precondition of a program that has its variables as inputs, and does nothing.
class StateFinder {
 public:
  StateFinder(const lang::Spec& spec, const Span& theorem, const derive::Failure& failure)
      : spec_(spec), failure_(failure), formulas_(joined(breaking(failure.formula), failure.hypotheses)) {
    for (const auto& exhibit : exhibits_of(failure.blame)) shown_.push_back(exhibit.second);
    read_ = filtered(free_variables(joined(formulas_, shown_)), std::not_fn(lang::is_run));
    for (const Term& each : read_)
      program_.inputs.push_back(
          lang::variable(std::to_string(program_.inputs.size()), lang::Side::Own, each.type()));
    program_.variables = program_.inputs;
    as_inputs_ = lang::bind(read_, on_side(program_.inputs, lang::Side::Left));
    for (const Term& each : formulas_) claim_.pre.push_back({substitute(each, as_inputs_)});
    for (const Term& each : shown_) claim_.ensures.push_back({substitute(equal(each, each), as_inputs_)});
    conditions_ = exact::conditions_of(spec, claim_);
    // A proof cannot use an assumption that comes after it.
    for (const lang::Fact& fact : spec.facts) {
      if (!spec.is_before(fact.span, theorem))
        std::erase_if(conditions_, [&](const lang::Clause& each) { return each.span == fact.span; });
    }
  }

  std::optional<std::vector<std::string>> find() {
    constexpr int completions = 12;
    constexpr int tries = 240;
    constexpr int tries_a_scale = 40;
    const std::size_t last_step = solver_.work() + prover::budget::failing_state;
    exact::InstanceSource source(spec_, claim_, solver_);
    // The solver's numbers may be too large to evaluate, so they get only a share of the work.
    const std::size_t last_for_proposal = solver_.work() + prover::budget::failing_state / 4;
    for (int done = 0; done < completions && !failure_.proposed.empty() && solver_.work() < last_for_proposal;
         ++done) {
      if (auto lines = describe(with_proposal(source.any(1 + done / 3)))) return lines;
    }
    for (int done = 0; done < tries && solver_.work() < last_step; ++done) {
      if (auto lines = describe(with_equations(source, source.any(2 + done / tries_a_scale)))) return lines;
    }
    for (int done = 0; done < tries && solver_.work() < last_step; ++done) {
      const std::optional<exact::Instance> instance = source.next(2 + done / tries_a_scale);
      if (auto lines = instance ? describe(*instance) : std::nullopt) return lines;
    }
    return std::nullopt;
  }

 private:
  /// Of one evaluation.
  static constexpr std::size_t steps = 1'000'000;

  [[nodiscard]] Term proposed(const Term& term) const {
    const auto found = failure_.proposed.find(term);
    return found == failure_.proposed.end() ? Term() : found->second;
  }

  /// The solver gives no value to a list, and to a function only at some places.
  [[nodiscard]] exact::Instance with_proposal(exact::Instance instance) const {
    for (const Term& each : read_) {
      if (const Term value = proposed(each)) instance.inputs[as_inputs_.at(each)] = value;
    }
    lang::for_each_subterm(joined(formulas_, terms_of(conditions_)), true, [&](const Term& term) {
      if (!term.is(Op::Call) || is_mass(term) || !instance.unknowns.contains(&term.function())) return;
      const Terms place = mapped(term.args(), [&](const Term& each) { return proposed(each); });
      if (!proposed(term) || contains(place, Term())) return;
      Term& body = instance.unknowns[&term.function()];
      body = place.empty()
                 ? proposed(term)
                 : lang::apply(Op::If, {equal(lang::tuple(term.function().parameters), lang::tuple(place)),
                                        proposed(term), body});
    });
    return instance;
  }

  /// Random values seldom meet an equation, so each that has a variable for a side sets that variable.
  [[nodiscard]] exact::Instance with_equations(exact::InstanceSource& source, exact::Instance instance) const try {
    instance = source.arranged(instance);
    for (const Term& each :
         filtered(conjuncts(lang::all_of(formulas_)), [](const Term& one) { return one.is(Op::Equal); })) {
      const std::size_t set = each.arg(0).is(Op::Variable) ? 0 : 1;
      if (!each.arg(set).is(Op::Variable) || lang::involves_runs({each})) continue;
      const Term value = substitute(substitute(each.arg(1 - set), as_inputs_), instance.inputs);
      instance.inputs[as_inputs_.at(each.arg(set))] =
          to_term(exact::Evaluator(instance, {steps}, nullptr).closed(value), value.type());
    }
    return instance;
  } catch (const exact::GaveUp&) {
    return instance;
  }

  /// Nothing unless the instance breaks the obligation.
  std::optional<std::vector<std::string>> describe(const exact::Instance& instance) try {
    constexpr std::size_t most_shown = 24;
    if (unmet_condition(conditions_, instance, nullptr) || unmet_condition(conditions_, instance, &solver_))
      return std::nullopt;
    exact::Evaluator evaluator(instance, {steps}, &solver_);
    const auto value = [&](const Term& term) {
      const Term known = substitute(substitute(term, as_inputs_), instance.inputs);
      return term.type().is(lang::Kind::Function) ? to_string(known)
                                                  : to_string(evaluator.closed(known), term.type());
    };
    const auto brief = [&](const Term& term) {
      const exact::Value number = evaluator.closed(substitute(substitute(term, as_inputs_), instance.inputs));
      return term.type().is_number() && !number.is_rounded() ? exact::text_of(number.number()) : value(term);
    };
    const std::vector<std::string> settings = settings_of(claim_, instance);
    std::vector<std::string> state = slice(settings, 0, settings.size() - read_.size());
    const lang::Pair<Terms> runs = merging_samples();
    for (const Term& each : worth_showing()) {
      if (contains(runs.left, each) || contains(runs.right, each)) continue;
      std::string label = label_of(each);
      // A bound variable may have the name of a constant, or of another.
      while (std::ranges::any_of(state, [&](const std::string& line) { return line.starts_with(label + " = "); }))
        label.insert(0, "inner ");
      state.push_back(fmt::format("{} = {}", label, value(each)));
    }
    if (state.size() > most_shown)
      state = joined(slice(state, 0, most_shown), {fmt::format("and {} more", state.size() - most_shown)});
    const auto numbers = mapped(exhibits_of(failure_.blame), [&](const auto& exhibit) {
      return fmt::format("{}: {}", exhibit.first, brief(exhibit.second));
    });
    std::vector<std::string> lines;
    if (!state.empty()) lines.push_back("in the state " + join(state, ", "));
    for (const lang::Side side : runs.left.empty() ? std::span<const lang::Side>() : lang::both_sides) {
      std::vector<std::string> samples;
      for (std::size_t i = 0; i < runs.left.size(); ++i)
        samples.push_back(fmt::format("{} = {}", label_of(runs.left[i]), value(runs[side][i])));
      lines.push_back(fmt::format("{} {} has {}", side == lang::Side::Left ? "one" : "another",
                                  failure_.blame.fault == "law-merge" ? "round" : "run", join(samples, ", ")));
    }
    if (!numbers.empty()) lines.push_back(join(numbers, "; "));
    if (const Term& goal = failure_.formula;
        failure_.is_step && lang::is_comparison(goal.op()) && goal.arg(0).type().is_number())
      lines.push_back(fmt::format("the two sides are {} and {}", brief(goal.arg(0)), brief(goal.arg(1))));
    return lines;
  } catch (const exact::GaveUp&) {
    return std::nullopt;
  }

  /// If two runs may merge: the samples of each, of which those of the second have a prime.
  [[nodiscard]] lang::Pair<Terms> merging_samples() const {
    lang::Pair<Terms> samples;
    if (!failure_.blame.fault.ends_with("merge")) return samples;
    for (const Term& own : read_) {
      const auto other = std::ranges::find_if(read_, [&](const Term& each) {
        return each.side() == lang::Side::Logical && each.name() == own.name() + "'" &&
               !contains(samples.right, each);
      });
      if (other == read_.end()) continue;
      samples.left.push_back(own);
      samples.right.push_back(*other);
    }
    return samples;
  }

  /// The variables, and the calls that are hard to work out by eye.
  [[nodiscard]] Terms worth_showing() const {
    const auto is_logical = [](const Term& each) { return each.side() == lang::Side::Logical; };
    // The ghost that bounds a variant is the proof's own.
    Terms terms = filtered(read_, [&](const Term& each) {
      return code_of(failure_.blame) != "variant-falls" || !is_logical(each) ||
             each.name().find('#') != std::string::npos;
    });
    lang::for_each_subterm(formulas_, false, [&](const Term& term) {
      if (term.is(Op::Call) && term.function().shrinking && std::ranges::none_of(free_variables(term), is_logical))
        terms.push_back(term);
    });
    return terms;
  }

  const lang::Spec& spec_;
  const derive::Failure& failure_;
  Terms formulas_;
  Terms shown_;
  Terms read_;
  lang::Program program_ = {.name = {}, .span = {}, .result = lang::boolean(true)};
  lang::Coupling claim_ = {.name = {}, .span = {}, .programs = {&program_, &lang::no_program()}};
  lang::Bindings as_inputs_;
  lang::Clauses conditions_;
  prover::Prover solver_;
};

}  // namespace

std::optional<std::vector<std::string>> failing_state(const lang::Spec& spec, const Span& theorem,
                                                      const derive::Failure& failure) {
  try {
    return StateFinder(spec, theorem, failure).find();
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

}  // namespace couplet::check
