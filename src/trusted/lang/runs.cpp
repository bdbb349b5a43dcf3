#include "couplet/trusted/lang/runs.hpp"

#include "couplet/trusted/lang/sums.hpp"

namespace couplet::lang {
namespace {

/// Each variable that stands in a tuple, with its place in `whole`.
void add_places(const Term& parts, const Term& whole, Side side, Bindings& places) {
  if (parts.is(Op::Variable)) places[on_side(parts, side)] = whole;
  for (std::size_t i = 0; parts.is(Op::Tuple) && i < parts.args().size(); ++i)
    add_places(parts.arg(i), project(whole, i), side, places);
}

Term for_all(const Terms& variables, Term formula) {
  for (auto each = variables.rbegin(); each != variables.rend(); ++each)
    formula = binding(Op::Forall, {*each}, {formula});
  return formula;
}

Term means_exist(const Term& term) {
  if (term.is(Op::Mean)) return all_of({means_exist(term.arg(1)), existence_of(term)});
  Terms parts = mapped(term.args(), means_exist);
  const auto provided = [&](std::size_t part, const Term& premise) {
    if (!parts[part].is_true()) parts[part] = implies(premise, parts[part]);
  };
  if (term.is(Op::Implies) || term.is(Op::If)) provided(1, term.arg(0));
  if (term.is(Op::If)) provided(2, negation(term.arg(0)));
  if (term.binders().empty() || parts.back().is_true()) return all_of(parts);
  if (term.is(Op::Let)) return all_of({parts[0], term.with({term.arg(0), parts[1]})});
  if (term.is(Op::Match)) return all_of({parts[0], term.with({term.arg(0), parts[1], parts[2]})});
  const Term& body = term.args().back();
  if (term.op() >= Op::Sum && term.op() <= Op::Product)
    provided(2, between(term.arg(0), term.binders()[0], term.arg(1)));
  // An `exists` over a range has that for the first of two conjuncts.
  if (term.is(Op::Exists) && body.is(Op::And) && body.arg(0).is(Op::And) && means_exist(body.arg(0)).is_true())
    provided(0, body.arg(0));
  parts.back() = for_all(term.binders(), parts.back());
  return all_of(parts);
}

/// A conclusion, for the inputs that `start` gives.
class Restater {
 public:
  Restater(const Coupling& theorem, const Bindings& start) : theorem_(theorem), start_(start) {}

  [[nodiscard]] Term mean(Side side, const Term& subject) const {
    const Program& program = *theorem_.programs[side];
    return measured(program, substitute(on_side(program.inputs, side), start_), side, subject);
  }

  Term operator()(const conclude::Distance& it) const { return within(it, mean(Side::Left, it.event)); }
  Term operator()(const conclude::DistanceBound& it) const { return within(it, it.bound); }
  Term operator()(const conclude::Same& it) const {
    const Term event =
        unique_variable("event", Type::compound(Kind::Function, {it.subject.left.type(), Type::boolean()}));
    const auto chance = [&](Side side) { return mean(side, applied(event, it.subject[side])); };
    return for_all({event}, equal(chance(Side::Left), chance(Side::Right)));
  }
  Term operator()(const conclude::Dominance& it) const {
    const Term level = unique_variable("level", it.subject.left.type());
    const auto chance = [&](Side side) { return mean(side, compare(Op::AtMost, level, it.subject[side])); };
    return for_all({level}, compare(Op::AtMost, chance(opposite(it.first)), chance(it.first)));
  }
  Term operator()(const conclude::Probability& it) const {
    return compare(it.relation, mean(Side::Left, it.subject.left), mean(Side::Right, it.subject.right));
  }
  Term operator()(const conclude::MeanGap& it) const {
    const Pair<Term> means = {mean(Side::Left, it.subject.left), mean(Side::Right, it.subject.right)};
    const Term close = compare(Op::AtMost, apply(Op::Abs, {minus(means.left, means.right)}), it.bound);
    return all_of({apply(Op::Iff, {existence_of(means.left), existence_of(means.right)}),
                   implies(existence_of(means.left), close)});
  }
  Term operator()(const conclude::Ratio& it) const {
    const Term event =
        unique_variable("event", Type::compound(Kind::Function, {it.subject.left.type(), Type::boolean()}));
    const auto chance = [&](Side side) {
      return mean(side, it.eps ? applied(event, it.subject[side]) : equal(it.subject[side], it.outcome));
    };
    const Term scaled = times(it.weight, chance(Side::Right));
    const Term bounded = compare(Op::AtMost, chance(Side::Left), it.delta ? plus(scaled, it.delta) : scaled);
    return for_all({it.eps ? event : it.outcome}, bounded);
  }
  /// The ratio, summed over an event.
  [[nodiscard]] Term summed(const conclude::Ratio& it) const {
    const Term event =
        unique_variable("event", Type::compound(Kind::Function, {it.subject.left.type(), Type::boolean()}));
    const Term chance = mean(Side::Left, applied(event, it.subject.left));
    const Term holds = applied(event, it.subject.right);
    if (!mentions(it.weight, it.outcome))
      return for_all({event}, compare(Op::AtMost, chance, times(it.weight, mean(Side::Right, holds))));
    // Inside the mean a variable has its last value, and the weight reads first ones.
    const Term weight = substitute(substitute(it.weight, start_), {{it.outcome, it.subject.right}});
    const Term weighted = mean(Side::Right, apply(Op::If, {holds, weight, real(0)}));
    return for_all({event}, implies(existence_of(weighted), compare(Op::AtMost, chance, weighted)));
  }
  Term operator()(const conclude::Arithmetic& it) const {
    const Terms means = mapped(it.quantities, [&](const Quantity& each) { return mean(Side::Left, each.subject); });
    Terms parts;
    for (std::size_t i = 0; i < means.size(); ++i) {
      if (!it.quantities[i].is_chance())
        parts.push_back(for_all(it.quantities[i].parameters(), existence_of(means[i])));
    }
    parts.push_back(it.formula_at(means));
    return parts.size() == 1 ? parts[0] : apply(Op::And, parts);
  }
  Term operator()(const conclude::Law& it) const {
    return equal(mean(Side::Left, equal(it.subject, it.outcome)), it.distribution.mass(it.outcome));
  }
  Term operator()(const conclude::Termination& /*it*/) const {
    return equal(mean(Side::Left, boolean(true)), real(1));
  }
  Term operator()(const conclude::Nearness& /*it*/) const { return boolean(true); }
  Term operator()(const conclude::PartOfPath& /*it*/) const { return boolean(true); }

 private:
  [[nodiscard]] Term within(const conclude::Compared& it, const Term& bound) const {
    const auto chance = [&](Side side, const Term& event) { return mean(side, applied(event, it.subject[side])); };
    return within_distance(it.subject.left.type(), chance, bound);
  }

  const Coupling& theorem_;
  const Bindings& start_;
};

}  // namespace

Terms outputs_of(const Program& program) {
  Bindings returned;
  add_places(program.result, program.result, Side::Own, returned);
  const auto is_further = [&](const Term& each) {
    const bool keeps_input =
        std::ranges::any_of(program.initial, [&](const auto& copy) { return copy.second == each; });
    return !returned.contains(each) && (keeps_input || !contains(program.hidden, each));
  };
  return joined({program.result}, filtered(assigned_before(program, nullptr), is_further));
}

Term run_of(const Program& program) {
  const Type type = Type::compound(Kind::Run, {input_of(program.inputs).type(), tuple(outputs_of(program)).type()});
  // What follows the `#` is for those who print a mean.
  std::string name = fmt::format("run {}#{} res", program.name, program.inputs.size());
  for (const Term& each : without_first(outputs_of(program), 1)) name += " " + each.name();
  return variable(name, Side::Logical, type);
}

Term measured(const Program& program, const Terms& arguments, Side side, const Term& subject) {
  const Terms outputs = outputs_of(program);
  const Term output = unique_variable("v", tuple(outputs).type());
  Bindings places = {{program.result_variable(side), components(output, outputs.size())[0]}};
  add_places(tuple(outputs), output, side, places);
  const Term value = substitute(subject.type().is(Kind::Bool) ? subject : as_real(subject), places);
  if (mentions_side(value, side)) throw IllTyped("a variable has no value at the end of a run");
  return binding(Op::Mean, {output}, {run_of(program), input_of(arguments), value});
}

Term existence_of(const Term& mean) {
  return mean.arg(2).type().is(Kind::Bool) ? boolean(true) : binding(Op::HasMean, mean.binders(), mean.args());
}

Term with_existence(const Term& formula) {
  if (formula.is(Op::Forall)) return formula.with({with_existence(formula.arg(0))});
  if (formula.is(Op::Implies) && means_exist(formula.arg(0)).is_true())
    return formula.with({formula.arg(0), with_existence(formula.arg(1))});
  Terms parts;
  for (const Term& each : conjuncts(means_exist(formula))) add_unique(parts, each);
  return parts.empty() ? formula : apply(Op::And, joined(parts, {formula}));
}

Term within_distance(const Type& type, const std::function<Term(Side, const Term&)>& chance, const Term& bound) {
  const Term event = unique_variable("event", Type::compound(Kind::Function, {type, Type::boolean()}));
  const Term gap = apply(Op::Abs, {minus(chance(Side::Left, event), chance(Side::Right, event))});
  return for_all({event}, compare(Op::AtMost, gap, bound));
}

Terms basic_facts_of(const Program& program) {
  Terms facts = {apply(Op::IsRun, {run_of(program)})};
  if (program.result.is(Op::Variable)) return facts;
  const Terms inputs =
      mapped(program.inputs, [](const Term& each) { return unique_variable(each.name(), each.type()); });
  const Term differs = negation(equal(program.result_variable(Side::Left), on_side(program.result, Side::Left)));
  return joined(facts, {for_all(inputs, equal(measured(program, inputs, Side::Left, differs), real(0)))});
}

Terms facts_of(const Coupling& theorem) {
  // It speaks of no run from given inputs.
  if (theorem.started) return {};
  Bindings start;
  Terms bound = theorem.parameters;
  for (const Side side : both_sides) {
    for (const Term& each : theorem.programs[side]->inputs)
      bound.push_back(start[on_side(each, side)] = unique_variable(each.name(), each.type()));
  }
  const Restater restated(theorem, start);
  // The means have bound the last values, so a variable that is still free is an input at the start.
  const auto closed = [&](const Terms& outcomes, const Term& formula) {
    return for_all(joined(bound, outcomes), substitute(implies(all_of(terms_of(theorem.pre)), formula), start));
  };
  Terms facts = mapped(theorem.conclusions, [&](const Conclusion& each) {
    return closed(each.is<conclude::Ratio>() ? Terms() : each.outcomes(), std::visit(restated, each.form));
  });
  if (const conclude::Ratio* ratio = theorem.ratio(); ratio != nullptr && !ratio->eps)
    facts.push_back(closed({}, restated.summed(*ratio)));
  if (theorem.is_claim() && !theorem.ensures.empty()) {
    const Term fails = apply(Op::Not, {all_of(terms_of(theorem.ensures))});
    facts.push_back(closed({}, equal(restated.mean(Side::Left, fails), real(0))));
  }
  return facts;
}

}  // namespace couplet::lang
