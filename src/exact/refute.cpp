// The search for an instance on which a claim is false.
#include <set>

#include <fmt/core.h>

#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "neighbours.hpp"

namespace couplet::exact {
namespace {

using lang::Op;

/// Each unknown's body and each input, in the order of the spec.
std::vector<std::pair<Term, Term>> entries_of(const lang::Coupling& coupling, const Instance& instance) {
  std::vector<std::pair<Term, Term>> entries;
  for (const auto& [function, body] : instance.unknowns)
    entries.emplace_back(lang::call(*function, function->parameters), body);
  std::ranges::sort(entries, {}, [](const auto& entry) { return entry.first.function().span; });
  for (const Term& input : inputs_of(coupling)) entries.emplace_back(input, instance.inputs.at(input));
  return entries;
}

Rational size_of(const Term& term) {
  Rational size =
      term.is(Op::Literal)
          ? Rational(2 * (abs(term.value().get_num()) + term.value().get_den()) + (term.value() < 0 ? 1 : 0))
          : Rational(2);
  for (const Term& arg : term.args()) size += size_of(arg);
  return size;
}

/// Terms of the same type, each one step simpler.
Terms simpler_than(const Term& term) {
  if (term.is(Op::Literal)) {
    const Rational& value = term.value();
    std::vector<Rational> values = {0, 1, -value};
    values.emplace_back(term.type().is(lang::Kind::Real) ? Rational(1, 2) : Rational(value - sgn(value)));
    if (!term.type().is_number()) values = {0};
    return filtered(mapped(values, [&](const Rational& each) { return lang::literal(each, term.type()); }),
                    [&](const Term& each) { return size_of(each) < size_of(term); });
  }
  Terms simpler = filtered(term.args(), [&](const Term& arg) { return arg.type() == term.type(); });
  for (std::size_t i = term.is(Op::If) ? 1 : 0; i < term.args().size(); ++i) {
    for (const Term& part : simpler_than(term.arg(i))) {
      Terms args = term.args();
      args[i] = part;
      simpler.push_back(lang::simplify(term.with(args)));
    }
  }
  return simpler;
}

class Search {
 public:
  Search(const lang::Spec& spec, const lang::Coupling& coupling, prover::Prover& solver, const Patience& patience)
      : spec_(spec),
        coupling_(coupling),
        solver_(solver),
        conditions_(conditions_of(spec, coupling)),
        source_(spec, coupling, solver),
        tries_(patience.tries),
        last_step_(work() + patience.work) {
    if (coupling.ratio() != nullptr) neighbours_.emplace(coupling, conditions_);
  }

  Refutation run() {
    try {
      neighbours_ ? climb() : find();
      while (certain_ && work() < last_step_ && shrink()) {
      }
    } catch (const Stopped&) {
      ++result_.cut_short;
    }
    if (!certain_) result_.counterexample.reset();
    return result_;
  }

 private:
  [[nodiscard]] std::size_t work() const { return solver_.work(); }

  void find() {
    constexpr std::array<int, 8> scales = {1, 2, 2, 3, 3, 4, 5, 8};
    constexpr std::size_t tries_a_scale = 25;
    // Between the first two turns through those come larger ones, for as long as they are cheap.
    constexpr std::array<int, 4> large_scales = {12, 16, 24, 40};
    constexpr std::size_t first_turn = tries_a_scale * scales.size();
    std::size_t work_for_large = (last_step_ - work()) / 3;
    std::size_t last = tries_;
    for (std::size_t done = 0; done < last && work() < last_step_; ++done) {
      const std::size_t turn = done / tries_a_scale;
      const bool is_large = done >= first_turn && turn < scales.size() + large_scales.size() && work_for_large > 0;
      const std::size_t before = work();
      const int scale = is_large ? large_scales.at(turn - scales.size()) : scales.at(turn % scales.size());
      if (const auto instance = source_.next(scale)) test(*instance);
      if (is_large) work_for_large -= std::min(work_for_large, work() - before);
      if (!result_.counterexample || certain_) continue;
      // Once there is a counterexample, a few more tries may find a smaller one.
      last = std::min(last, done + tries_a_scale);
      if (meet_the_rest(); !certain_) return;
    }
  }

  /// A leak may take many queries, each moved the right way. So between fresh instances come small changes to the
  /// one that strains the claim most.
  void climb() {
    constexpr std::array<int, 12> scales = {1, 2, 3, 2, 3, 4, 3, 5, 4, 5, 3, 6};
    constexpr std::size_t first_fresh = 12;
    constexpr std::size_t tries_a_summit = 60;
    // A change that loses only this much is taken, since the way up often leads across a plateau.
    constexpr double slack = 0.03;
    const std::size_t allowance = last_step_ - work();
    last_step_ += allowance;
    std::optional<Instance> summit;
    double height = 0;
    for (std::size_t done = 0, fresh = 0; done < tries_ && work() < last_step_ && !result_.counterexample; ++done) {
      if (done % tries_a_summit == 0) summit.reset();
      const bool is_fresh = !summit || done % tries_a_summit < first_fresh || done % 3 == 0;
      const int scale = scales.at(fresh % scales.size());
      fresh += is_fresh ? 1 : 0;
      std::optional<Instance> instance = is_fresh ? source_.next(scale) : neighbours_->varied(*summit);
      if (instance && is_fresh) instance = neighbours_->with_little_noise(*instance, scale);
      strain_.reset();
      if (instance) test(*instance);
      if (!strain_ || (summit && *strain_ < height - slack)) continue;
      height = summit ? std::max(height, *strain_) : *strain_;
      summit = std::move(instance);
    }
    last_step_ = work() + allowance / 2;
    if (result_.counterexample) meet_the_rest();
  }

  /// Every claim follows from assumptions that nothing meets, whatever they speak of.
  void meet_the_rest() {
    lang::Clauses rest = other_assumptions(spec_, coupling_);
    while (!rest.empty()) {
      result_.unmet = rest.front().span;
      const lang::Coupling part = {
          .name = {}, .span = {}, .programs = {&lang::no_program(), &lang::no_program()}, .pre = {rest.front()}};
      const lang::Clauses conditions = conditions_of(spec_, part);
      if (!can_meet(part, conditions)) return;
      std::erase_if(rest, [&](const lang::Clause& each) { return contains(terms_of(conditions), each.term); });
    }
    result_.unmet.reset();
    certain_ = true;
  }

  bool can_meet(const lang::Coupling& part, const lang::Clauses& conditions) {
    constexpr int tries = 200;
    constexpr int tries_a_scale = 25;
    InstanceSource source(spec_, part, solver_);
    for (int done = 0; done < tries; ++done) {
      try {
        const std::optional<Instance> instance = source.next(1 + done / tries_a_scale);
        if (instance && !unmet_condition(conditions, *instance, &solver_)) return true;
      } catch (const GaveUp&) {
        // Other values may be easier to test.
      }
    }
    // Numbers alone may be larger than any that were tried.
    const auto is_plain = [](const Term& term) { return !term.is(Op::Call) || term.args().empty(); };
    Terms constants = mapped(unknowns_of(spec_, part),
                             [](const lang::Function* each) { return lang::call(*each, each->parameters); });
    if (!std::ranges::all_of(constants, is_plain)) return false;
    const Terms values = solver_.check_directly({terms_of(conditions), lang::boolean(false), constants}).values;
    if (values.size() != constants.size() || contains(values, Term())) return false;
    Instance instance = source.any(1);
    for (std::size_t i = 0; i < values.size(); ++i) instance.unknowns[&constants[i].function()] = values[i];
    try {
      return !unmet_condition(conditions, instance, &solver_);
    } catch (const GaveUp&) {
      return false;
    }
  }

  [[nodiscard]] Rational size(const Instance& instance) const {
    Rational total = 0;
    for (const auto& entry : entries_of(coupling_, instance)) total += size_of(entry.second);
    return total;
  }

  [[nodiscard]] std::optional<Counterexample> fault(const Instance& instance, const Evaluation& evaluation) const {
    for (const Finding& finding : evaluation.findings) {
      if (!finding.holds) return Counterexample{instance, finding.conclusion->span, finding.explanation};
    }
    // A postcondition that the user did not state is part of the proof, not of the claim.
    if (coupling_.ensures.empty() || evaluation.lifts.value_or(true)) return std::nullopt;
    return Counterexample{instance, coupling_.ensures.front().span, evaluation.why_not};
  }

  /// Returns whether the instance is now the smallest counterexample.
  bool test(const Instance& instance) {
    if (result_.counterexample && size(instance) >= size(result_.counterexample->instance)) return false;
    try {
      if (!seen_.insert(settings_of(coupling_, instance)).second) return false;
      if (unmet_condition(conditions_, instance, nullptr) || unmet_condition(conditions_, instance, &solver_))
        return false;
      const Evaluation evaluation = evaluate(coupling_, instance, small_limits, solver_);
      const auto found = fault(instance, evaluation);
      if (found) result_.counterexample = found;
      if (!found) ++(evaluation.decides(coupling_) ? result_.held : result_.cut_short);
      if (!found && !evaluation.decides(coupling_) && evaluation.has_windows) ++result_.windowed;
      if (evaluation.leak) strain_ = evaluation.leak->strain;
      return found.has_value();
    } catch (const GaveUp&) {
      ++result_.cut_short;
      return false;
    } catch (const InputError&) {
      ++result_.improper;
      return false;
    }
  }

  bool shrink() {
    const Instance current = result_.counterexample->instance;
    for (const Instance& plainer : neighbours_ ? neighbours_->plainer_than(current) : std::vector<Instance>()) {
      if (work() < last_step_ && test(plainer)) return true;
    }
    for (const auto& [name, value] : entries_of(coupling_, current)) {
      // The weights of a table must keep their sum, and a logarithm is no larger than its argument.
      for (const Term& simpler : is_mass(name) || value.is(Op::Ln) ? Terms() : simpler_than(value)) {
        Instance changed = current;
        (name.is(Op::Call) ? changed.unknowns[&name.function()] : changed.inputs[name]) = simpler;
        if (work() < last_step_ && test(changed)) return true;
      }
    }
    return false;
  }

  const lang::Spec& spec_;
  const lang::Coupling& coupling_;
  prover::Prover& solver_;
  lang::Clauses conditions_;
  InstanceSource source_;
  std::size_t tries_;
  std::size_t last_step_;
  std::optional<Neighbours> neighbours_;
  /// Of the last instance, if it was evaluated.
  std::optional<double> strain_;
  std::set<std::vector<std::string>> seen_;
  Refutation result_;
  /// Whether there is a counterexample, and the assumptions that it leaves out can be met too.
  bool certain_ = false;
};

}  // namespace

lang::Coupling as_claim(const lang::Fact& fact) {
  lang::Coupling claim = {
      .name = fact.name, .span = fact.span, .programs = {&lang::no_program(), &lang::no_program()}};
  // That a mean exists is left out of what is claimed, but not out of a premise.
  const auto bare = [](const Term& part) { return part.is(Op::And) ? without_existence(part) : part; };
  Term rest = fact.formula;
  while (((rest = bare(rest)).is(Op::Forall) && !as_distance(rest)) || rest.is(Op::Implies)) {
    if (rest.is(Op::Implies)) {
      claim.pre.push_back({rest.arg(0), fact.span});
      rest = Term(rest.arg(1));
      continue;
    }
    std::string name = rest.binders()[0].name();
    while (contains(mapped(claim.parameters, std::mem_fn(&Term::name)), name) ||
           lang::involves({fact.formula},
                          [&](const Term& each) { return each.is(Op::Call) && each.function().name == name; }))
      name += "'";
    rest = rest.body_at(
        {claim.parameters.emplace_back(lang::variable(name, lang::Side::Logical, rest.binders()[0].type()))});
  }
  claim.conclusions = {{lang::conclude::Arithmetic{.formula = without_existence(rest), .exact = true}, fact.span}};
  return claim;
}

Refutation refute(const lang::Spec& spec, const lang::Coupling& coupling, prover::Prover& solver,
                  const Patience& patience) try {
  return Search(spec, coupling, solver, patience).run();
} catch (const Stopped&) {
  return {};
}

std::vector<std::string> settings_of(const lang::Coupling& coupling, const Instance& instance) {
  constexpr std::size_t steps = 1'000'000;
  Evaluator evaluator(instance, {steps}, nullptr);
  return mapped(entries_of(coupling, instance), [&](const std::pair<Term, Term>& entry) {
    const auto& [name, value] = entry;
    if (is_mass(name)) return setting_name(name) + " = " + to_string(lang::tabulated(rows_in(value), {}));
    const bool closed = free_variables(value).empty() && !value.is(Op::Lambda) && !value.is(Op::Ln);
    return fmt::format("{} = {}", as_written(coupling, to_string(name)),
                       closed ? to_string(evaluator.closed(value), value.type()) : to_string(value));
  });
}

}  // namespace couplet::exact
