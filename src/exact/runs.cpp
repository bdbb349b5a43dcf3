// The chances, means and distances of a corollary, by running its programs.
#include "couplet/surface/runs.hpp"

#include "couplet/trusted/lang/runs.hpp"

#include "semantics.hpp"
#include "signs.hpp"

namespace couplet::exact {
namespace {

using lang::Op;
using lang::Side;

/// The instance with a program's inputs set.
Instance started(Instance instance, const lang::Program& program, const Value& input) {
  const Terms inputs = on_side(program.inputs, Side::Left);
  for (std::size_t i = 0; i < inputs.size(); ++i)
    instance.inputs[inputs[i]] = to_term(inputs.size() == 1 ? input : input.items()[i], inputs[i].type());
  return instance;
}

/// What a mean measures, as it reads the program's own last values.
Term subject_of(const Term& mean, const lang::Program& program) {
  return logic::written_out(mean.body_at({on_side(tuple(outputs_of(program)), Side::Left)}));
}

}  // namespace

const Evaluator::Ending& Evaluator::ending_of(const Term& mean) {
  const lang::Program* program = instance_.spec == nullptr ? nullptr : program_of(*instance_.spec, mean.arg(0));
  if (program == nullptr) throw GaveUp("a program cannot be run here");
  // Outputs that are not read would keep many states apart.
  Terms outputs = on_side(outputs_of(*program), Side::Left);
  const Terms parts = components(mean.binders()[0], outputs.size());
  const Value input = value_of(mean.arg(1));
  Values key = {input};
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    key.push_back(Value::truth(lang::involves({mean.arg(2)}, [&](const Term& each) { return each == parts[i]; })));
    if (!key.back().is_true()) outputs[i] = lang::boolean(false);
  }
  if (const auto known = endings_.find({program->name, key}); known != endings_.end()) return known->second;

  const Instance instance = started(instance_, *program, input);
  Evaluator evaluator(instance, {budget_.steps - spent_}, solver_);
  evaluator.limits = limits;
  std::map<std::string, History> histories;
  while (true) {
    try {
      Run run(*program, Side::Left, outputs, instance, evaluator, histories, limits);
      Ending ending = {{}, run.missing()};
      for (const auto& [each, mass] : run.distribution_of({lang::tuple(outputs)}))
        ending.outputs[each.items()[0]] += mass;
      spent_ += evaluator.spent_;
      has_windows_ = has_windows_ || evaluator.has_windows_;
      return endings_[{program->name, key}] = std::move(ending);
    } catch (const Restart&) {
      // A history has been mended.
    } catch (const InputError& improper) {
      throw GaveUp(improper.what());
    }
  }
}

Value Evaluator::mean(const Term& term) {
  const Ending& ending = ending_of(term);
  Value seen;
  for (const auto& [output, mass] : ending.outputs)
    seen = arithmetic(Op::Add, seen,
                      arithmetic(Op::Multiply, Value(mass), under(term.binders(), {output}, term.arg(2))));
  if (ending.missing == 0) return seen;
  if (term.arg(2).type().is(lang::Kind::Bool))
    return Value::within(seen.number(), Rational(seen.number() + ending.missing));
  // The runs that were cut off may add any number of the sign that the subject can have.
  const lang::Program& program = *program_of(*instance_.spec, term.arg(0));
  const Instance instance = started(instance_, program, value_of(term.arg(1)));
  Evaluator evaluator(instance, {budget_.steps - spent_}, solver_);
  return Value::within(
      is_never_negative(subject_of(term, program), program, instance, evaluator) ? seen.ends().first : std::nullopt,
      {});
}

bool Evaluator::is_within_distance(const Term& formula) {
  if (!as_distance(formula)) throw GaveUp("a formula speaks of all functions");
  const Term& gap = formula.arg(0).arg(0).arg(0);
  std::map<Value, Rational> surplus;
  lang::Pair<Rational> missing;
  for (const Side side : lang::both_sides) {
    const Term& chance = gap.arg(side == Side::Left ? 0 : 1);
    const Ending& ending = ending_of(chance);
    missing[side] = ending.missing;
    for (const auto& [output, mass] : ending.outputs) {
      const Value value = under(chance.binders(), {output}, chance.arg(2).arg(1));
      if (value.is_rounded()) throw Open();
      surplus[value] += side == Side::Left ? mass : Rational(-mass);
    }
  }
  lang::Pair<Rational> above;
  for (const auto& [value, more] : surplus) above[more > 0 ? Side::Left : Side::Right] += abs(more);
  const Value distance =
      Value::within(std::max<Rational>({0, above.left - missing.right, above.right - missing.left}),
                    std::max<Rational>(above.left + missing.left, above.right + missing.right));
  return !is_below(value_of(formula.arg(0).arg(1)), distance);
}

}  // namespace couplet::exact
