// The laws of means over one run. Each takes the run and its input first; its functions are of the output.
#include "couplet/trusted/lang/substitute.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

class OneRun {
 public:
  explicit OneRun(const Terms& arguments) : run_(arguments[0]), input_(arguments[1]) {
    if (!run_.type().is(Kind::Run)) throw IllTyped("a law of means is about a run");
    output_ = unique_variable("v", run_.type().parts()[1]);
  }

  [[nodiscard]] const Term& output() const { return output_; }
  [[nodiscard]] Term at(const Term& function) const { return applied(function, output_); }
  [[nodiscard]] Term mean(const Term& value) const { return binding(Op::Mean, {output_}, {run_, input_, value}); }
  [[nodiscard]] Term exists(const Term& value) const {
    return binding(Op::HasMean, {output_}, {run_, input_, value});
  }
  [[nodiscard]] Term has(const Term& value, const Term& number) const {
    return all_of({exists(value), equal(mean(value), number)});
  }
  /// That a formula holds of each output, but for those in an event.
  [[nodiscard]] Term everywhere_but(const Term& exception, const Term& formula) const {
    return binding(Op::Forall, {output_}, {apply(Op::Or, {at(exception), formula})});
  }
  [[nodiscard]] Term law(const Terms& premises, const Term& conclusion) const {
    return implies(all_of(joined({apply(Op::IsRun, {run_})}, premises)), conclusion);
  }

 private:
  Term run_;
  Term input_;
  Term output_;
};

Term mean_zero(const Terms& x) {
  const OneRun run(x);
  return run.law({}, all_of({run.has(real(0), real(0)), is_zero(run.mean(boolean(false)))}));
}
/// An event.
Term mean_chance(const Terms& x) {
  const OneRun run(x);
  const Term chance = run.mean(run.at(x[2]));
  return run.law({}, all_of({run.has(indicator(run.at(x[2])), chance), between(real(0), chance, real(1))}));
}
/// a, f, g
Term mean_linear(const Terms& x) {
  const OneRun run(x);
  const Term f = run.at(x[3]);
  const Term g = run.at(x[4]);
  return run.law({run.exists(f), run.exists(g)},
                 run.has(plus(times(x[2], f), g), plus(times(x[2], run.mean(f)), run.mean(g))));
}
/// Two ends, and a function of an index and the output.
Term mean_sum(const Terms& x) {
  const OneRun run(x);
  const Term j = unique_variable("j", Type::integer());
  const Term f = applied(x[4], tuple({j, run.output()}));
  const auto total = [&](const Term& each) { return binding(Op::Sum, {j}, {x[2], x[3], each}); };
  return implies(binding(Op::Forall, {j}, {implies(between(x[2], j, x[3]), run.exists(f))}),
                 run.law({}, run.has(total(f), total(run.mean(f)))));
}
/// An event with no chance, f and g.
Term mean_order(const Terms& x) {
  const OneRun run(x);
  const Term f = run.at(x[3]);
  const Term g = run.at(x[4]);
  return implies(
      run.everywhere_but(x[2], ordered(f, g)),
      run.law({is_zero(run.mean(run.at(x[2]))), run.exists(f), run.exists(g)}, ordered(run.mean(f), run.mean(g))));
}
/// The same.
Term mean_dominated(const Terms& x) {
  const OneRun run(x);
  const auto size = [&](const Term& function) { return apply(Op::Abs, {run.at(function)}); };
  return implies(run.everywhere_but(x[2], ordered(size(x[3]), size(x[4]))),
                 run.law({is_zero(run.mean(run.at(x[2]))), run.exists(run.at(x[4]))}, run.exists(run.at(x[3]))));
}

}  // namespace

std::vector<Operator> mean_operators() {
  return {{.op = Op::IsRun, .name = "is_run", .signature = "ab", .is_opaque = true, .easycrypt = "Runs.is_run"},
          {Op::HasMean, "has_mean"},
          {.op = Op::Mean,
           .name = "mean",
           .laws = {{"mean_zero", "Runs", "**", mean_zero},
                    {"mean_chance", "Runs", "***", mean_chance},
                    {"mean_linear", "Runs", "**r**", mean_linear},
                    {"mean_sum", "Runs", "**ii*", mean_sum, true},
                    {"mean_order", "Runs", "*****", mean_order, true},
                    {"mean_dominated", "Runs", "*****", mean_dominated, true}}}};
}

}  // namespace couplet::lang
