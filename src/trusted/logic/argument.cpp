// What each step of an argument does.
#include "couplet/trusted/logic/argument.hpp"

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::logic {
namespace {

using lang::Op;
using Side = std::optional<Sequent>;

void assume(Sequent& sequent, const Terms& formulas) {
  for (const Term& each : formulas) add_unique(sequent.hypotheses, each);
}

/// The body of a quantifier, at a variable of which nothing is known.
Term at_new_name(const Sequent& sequent, const Term& quantified, const Term& variable) {
  const bool is_new =
      variable.is(Op::Variable) && !contains(free_variables(joined(sequent.hypotheses, {sequent.goal})), variable);
  require(is_new, "a name is not new");
  return quantified.body_at({variable});
}

Side take(Sequent& sequent, const step::Take& step) {
  require(step.existential.is(Op::Exists), "only an `exists` has a witness");
  require(contains(sequent.hypotheses, step.existential), "a witness is not known to exist");
  assume(sequent, conjuncts(at_new_name(sequent, step.existential, step.variable)));
  return {};
}

Side take(Sequent& sequent, const step::Introduce& step) {
  const Term goal = sequent.goal;
  if (!step.variable) {
    require(goal.is(Op::Implies), "there is no premise to assume");
    assume(sequent, conjuncts(goal.arg(0)));
    sequent.goal = goal.arg(1);
    return {};
  }
  require(goal.is(Op::Forall), "there is no variable to name");
  sequent.goal = at_new_name(sequent, goal, step.variable);
  return {};
}

Side take(Sequent& sequent, const step::Cut& step) {
  require(step.formula.type().is(lang::Kind::Bool), "only a formula can be cut");
  const Sequent side = {sequent.hypotheses, step.formula};
  assume(sequent, {step.formula});
  return side;
}

Side take(Sequent& sequent, const step::Instance& step) {
  require(step.of.quantified.is(Op::Forall), "only a `forall` has instances");
  require(contains(sequent.hypotheses, step.of.quantified), "a `forall` is not known");
  assume(sequent, conjuncts(written_out(step.of.instance())));
  return {};
}

// forall x, (forall y, 0 <= e(y) < e(x) => F(y)) => F(x)
// ------------------------------------------------------
//                     forall x, F(x)
Side take(Sequent& sequent, const step::Induct& step) {
  require(step.measure.type().is(lang::Kind::Int), "an induction is on an integer");
  for (const Term& each : step.variables) take(sequent, step::Introduce{each});
  const Terms others =
      mapped(step.variables, [](const Term& each) { return lang::unique_variable(each.name(), each.type()); });
  const Terms there = substitute({written_out(step.measure), sequent.goal}, lang::bind(step.variables, others));
  const Term is_smaller = lang::all_of(
      {compare(Op::AtMost, lang::integer(0), there[0]), compare(Op::Less, there[0], written_out(step.measure))});
  Term known = implies(is_smaller, there[1]);
  for (auto each = others.rbegin(); each != others.rend(); ++each)
    known = lang::binding(Op::Forall, {*each}, {known});
  assume(sequent, {known});
  return {};
}

Side take(Sequent& sequent, const step::Use& step) {
  const Term premise = premise_of(step.law);
  Side side = premise ? Side({sequent.hypotheses, written_out(premise)}) : Side();
  assume(sequent, {conclusion_of(step.law)});
  return side;
}

Side take(Sequent& sequent, const step::Rewrite& step) {
  require(step.equation.is(Op::Equal), "only an equation rewrites");
  require(contains(sequent.hypotheses, step.equation), "an equation is not known");
  sequent.goal = replaced(sequent.goal, step.equation.arg(0), step.equation.arg(1));
  return {};
}

Side take(Sequent& sequent, const step::Cases& step) {
  require(step.condition.type().is(lang::Kind::Bool), "only a formula has cases");
  Sequent holds = sequent;
  assume(holds, conjuncts(step.condition));
  assume(sequent, {negation(step.condition)});
  holds.goal = written_out(replaced(holds.goal, step.condition, lang::boolean(true)));
  sequent.goal = written_out(replaced(sequent.goal, step.condition, lang::boolean(false)));
  return holds;
}

Side take(Sequent& sequent, const step::Leaf& step) {
  const auto is_known = [&](const Term& each) { return contains(sequent.hypotheses, each); };
  require(std::ranges::all_of(step.used, is_known), "a leaf uses what is not known");
  return Sequent{step.used, step.absurd ? lang::boolean(false) : sequent.goal};
}

}  // namespace

Argument::Argument() = default;
Argument::Argument(std::initializer_list<Step> steps) : vector(steps) {}
Argument::Argument(const Argument& other) = default;
Argument::Argument(Argument&& other) noexcept = default;
Argument& Argument::operator=(const Argument& other) = default;
Argument& Argument::operator=(Argument&& other) noexcept = default;
Argument::~Argument() = default;

const Argument* Step::reason() const {
  const auto inside = [](const auto& step) -> const Argument* {
    if constexpr (requires { step.reason; }) return &step.reason;
    return nullptr;
  };
  return std::visit(inside, static_cast<const variant&>(*this));
}

std::optional<Sequent> advance(Sequent& sequent, const Step& step) {
  return std::visit([&](const auto& each) { return take(sequent, each); }, static_cast<const Step::variant&>(step));
}

Term written_out(const Term& term) {
  std::size_t unfoldings = 0;
  const std::function<Term(const Term&)> step = [&](const Term& part) {
    if (part.is(Op::Let) || (part.is(Op::Call) && part.function().body && !part.function().shrinking)) {
      if (++unfoldings > limits::unfoldings)
        throw Stopped("with its functions written out, a formula here is larger than the limit");
      return rewrite_around_sums(part.is(Op::Let) ? part.body_at({part.arg(0)}) : unfold(part), step);
    }
    if (part.is(Op::Not) && part.arg(0).is(Op::Literal)) return lang::boolean(part.arg(0).is_false());
    if (part.is(Op::If) && part.arg(0).is(Op::Literal)) return part.arg(part.arg(0).is_true() ? 1 : 2);
    return part.is(Op::Project) && part.arg(0).is(Op::Tuple) ? part.arg(0).arg(part.index()) : part;
  };
  return rewrite_around_sums(term, step);
}

Term replaced(const Term& term, const Term& from, const Term& to) {
  return rewrite_around_sums(term, [&](const Term& part) { return part == from ? to : part; });
}

Sequent opened(const Sequent& sequent, const Functions& sealed) {
  Sequent open = {{}, written_out(lang::sealed(sequent.goal, sealed))};
  lang::TermSet seen;
  for (const Term& each : conjuncts(written_out(lang::sealed(lang::all_of(sequent.hypotheses), sealed)))) {
    if (seen.insert(each).second) open.hypotheses.push_back(each);
  }
  return open;
}

lang::Bindings lasting_names(const Sequent& sequent) {
  const Terms variables = free_variables(joined({sequent.goal}, sequent.hypotheses));
  lang::TermSet taken(variables.begin(), variables.end());
  lang::Bindings names;
  for (const Term& each : variables) {
    for (int count = 1; each.index() != 0 && !names.contains(each); ++count) {
      const Term name = lang::variable(each.name() + "#" + std::to_string(count), each.side(), each.type());
      if (taken.insert(name).second) names[each] = name;
    }
  }
  return names;
}

void Arguments::add(const Entry& argued) {
  if (add_unique(by_goal_[argued->goal], argued)) all_.push_back(argued);
}

Arguments::Entry Arguments::find(const Sequent& named) const {
  const auto alike = by_goal_.find(named.goal);
  for (const Entry& each : alike == by_goal_.end() ? std::vector<Entry>() : alike->second) {
    const Terms known = opened({named.hypotheses, lang::boolean(true)}, each->sealed).hypotheses;
    if (std::ranges::all_of(each->premises, [&](const Term& one) { return contains(known, one); })) return each;
  }
  return nullptr;
}

}  // namespace couplet::logic
