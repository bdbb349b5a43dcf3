// The chances, means and distances in a corollary.
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/runs.hpp"

namespace couplet::syntax {
namespace {

/// `P(args) : e`
struct Run {
  Run(const Node& node, const Scope& scope) : expr(node.get("expr")) {
    if (!scope.has_runs)
      throw InputError(node.span, "run",
                       "only a corollary can speak of the run of a program, and not inside another run",
                       {"in a claim, write `conclude Pr[A] <= e`"});
    const Node& call = node.get("application");
    program = scope.globals.lookup(scope.globals.programs, call.get("name"), "program");
    arguments = check_arguments(call, program->inputs, scope);
    Frame last = Frame::of(*program, assigned_before(*program, nullptr), "at the end of the program");
    last.result = program->result_variable(Side::Left);
    last.initial.clear();
    for (const Term& each : program->hidden) last.hidden.insert(each.name());
    for (const Node* name : all_within(expr, "application", true)) {
      const bool is_own =
          name->text == "res" || (last.assigned.contains(name->text) && !last.hidden.contains(name->text));
      if (is_own && contains(mapped(scope.locals, std::mem_fn(&Scope::Local::name)), name->text))
        throw InputError(
            name->span, "duplicate",
            fmt::format("`{}` is a name of the corollary, and also of a value in `{}`", name->text, program->name),
            {"give the corollary's another name"});
    }
    const Frame nothing = {};
    Scope inside = scope;
    inside.sides = {&last, &nothing};
    inside.tagged = Side::Left;
    inside.sideless = true;
    inside.has_runs = false;
    subject = infer_settled(expr, inside);
  }

  [[nodiscard]] Term mean_of(const Term& value) const { return measured(*program, arguments, Side::Left, value); }

  const Node& expr;
  const lang::Program* program;
  Terms arguments;
  Term subject;
};

}  // namespace

Term read_measure(const Node& measure, const Scope& scope) {
  const Run run(measure.get("run"), scope);
  return run.mean_of(
      widen(run.subject, measure.text == "Pr" ? Type::boolean() : Type::real(), run.expr.span, scope));
}

Term read_distance(const Node& distance, const Term& bound, const Scope& scope) {
  const std::array runs = {Run(distance.get("run"), scope), Run(distance.get("run", 1), scope)};
  const Terms values = unify({runs[0].subject, runs[1].subject}, distance.span, scope);
  const auto chance = [&](Side side, const Term& event) {
    const std::size_t which = side == Side::Left ? 0 : 1;
    return runs.at(which).mean_of(applied(event, values[which]));
  };
  return within_distance(values[0].type(), chance, bound);
}

}  // namespace couplet::syntax
