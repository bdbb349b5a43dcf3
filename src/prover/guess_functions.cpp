// Which laws of `exp`, `ln`, `sqrt`, factorials and recursions on an integer might help.
#include "couplet/surface/terms.hpp"

#include "branch.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::real;
using logic::Law;

constexpr std::size_t most_exponents = 16;

Terms of_operator(const Terms& formulas, Op op) {
  return ground_terms(formulas, [&](const Term& each) { return each.is(op); });
}

/// The arguments of `exp` that a proof is likely to meet, and the sums among them.
class Exponents {
 public:
  explicit Exponents(const Terms& formulas) {
    for (const Term& each : of_operator({formulas[0]}, Op::Exp)) add(each.arg(0));
    in_goal_ = all_.size();
    for (const Term& each : of_operator(formulas, Op::Exp)) add(each.arg(0));
    for (const Term& each : of_operator(formulas, Op::Ln)) add(each);
  }

  /// The goal's exponents may be those of a hypothesis, each with the same term added.
  void add_shift() {
    Term best;
    std::size_t most = 1;
    for (const Term& wanted : slice(all_, 0, in_goal_)) {
      for (const Term& known : without_first(all_, in_goal_)) {
        const Polynomial shift = difference(ring_(wanted), ring_(known));
        const auto is_moved = [&](const Term& each) {
          return bool(find(difference(ring_(each), shift), in_goal_));
        };
        const std::size_t moved = filtered(slice(all_, 0, in_goal_), is_moved).size();
        if (moved > most && !shift.empty())
          std::tie(best, most) = std::pair(simple_difference(wanted, known), moved);
      }
    }
    if (best && !find(ring_(best))) add(best);
  }

  /// What is left of each exponent once a logarithm is taken out of it.
  void add_rests() {
    for (std::size_t i = 0; i < all_.size(); ++i) {
      for (const auto& [monomial, coefficient] : Polynomial(ring_(all_[i]))) {
        if (monomial.size() != 1 || !ring_.atom(monomial[0]).is(Op::Ln) || coefficient.get_den() != 1) continue;
        const Term rest = apply(coefficient > 0 ? Op::Subtract : Op::Add, {all_[i], ring_.atom(monomial[0])});
        if (!ring_(rest).empty() && !find(ring_(rest))) add(rest);
        break;
      }
    }
  }

  /// How the goal's exponents differ from the shortest of them, and the opposite of each.
  void add_gaps() {
    const Terms wanted = slice(all_, 0, in_goal_);
    const std::size_t stated = all_.size();
    if (wanted.empty()) return;
    const Term base = std::ranges::min(wanted, {}, [&](const Term& each) { return ring_(each).size(); });
    for (const Term& each : wanted) {
      const Term gap = each == base ? apply(Op::Negative, {base}) : simple_difference(each, base);
      if (!ring_(gap).empty() && !find(ring_(gap))) add(gap);
    }
    // An induction has the same bound for something smaller.
    for (const Term& each : wanted.size() == 1 && stated == 2 ? slice(all_, 1, 2) : Terms()) {
      if (const Term gap = simple_difference(base, each); !find(ring_(gap))) add(gap);
    }
  }

  std::vector<Law> laws() {
    std::vector<Law> laws;
    for (std::size_t i = 0; i < all_.size(); ++i) {
      for (const char* name : {"exp_sign", "exp_tangent", "exp_zero"})
        laws.emplace_back(SchemaLaw(name, {all_[i]}));
      for (std::size_t j = 0; j <= i && !ring_(all_[i]).empty(); ++j) {
        const Polynomial sum = ring_(plus(all_[i], all_[j]));
        if (sum.empty())
          append(laws, {SchemaLaw("exp_sum", {real(0), all_[i], all_[j]}), SchemaLaw("exp_zero", {real(0)})});
        for (const Term& whole : all_) {
          if (ring_(whole) == sum && !ring_(all_[j]).empty())
            laws.emplace_back(SchemaLaw("exp_sum", {whole, all_[i], all_[j]}));
        }
      }
    }
    return laws;
  }

 private:
  void add(const Term& exponent) {
    if (all_.size() < most_exponents) add_unique(all_, exponent);
  }
  Term find(const Polynomial& wanted, std::size_t from = 0) {
    const auto found = std::find_if(all_.begin() + static_cast<std::ptrdiff_t>(from), all_.end(),
                                    [&](const Term& each) { return ring_(each) == wanted; });
    return found == all_.end() ? Term() : *found;
  }

  logic::Ring ring_;
  Terms all_;
  std::size_t in_goal_ = 0;
};

bool is_recursion(const Term& term) {
  return term.is(Op::Factorial) || (term.is(Op::Call) && term.function().recurses_on(lang::Kind::Int));
}

Law step_of(const Term& recursion) {
  if (recursion.is(Op::Factorial)) return SchemaLaw("factorial_law", recursion.args());
  return logic::DefinitionLaw{recursion};
}

const Term& counter_of(const Term& recursion) {
  return recursion.arg(recursion.is(Op::Factorial) ? 0 : *recursion.function().shrinking);
}

}  // namespace

std::vector<Law> recursion_steps(const Terms& formulas) {
  constexpr std::size_t most_steps = 64;
  Terms calls;
  for (const Term& each : ground_terms(formulas, is_recursion)) add_unique(calls, lang::simplify(each));
  std::vector<Law> laws;
  for (std::size_t i = 0; i < calls.size() && i < most_steps; ++i) {
    const Law& law = laws.emplace_back(step_of(calls[i]));
    // From a number, it goes on to the end.
    for (const Term& next : ground_terms({lang::simplify(conclusion_of(law))}, is_recursion)) {
      if (counter_of(next).is(Op::Literal)) add_unique(calls, next);
    }
  }
  return laws;
}

std::vector<Law> basic_function_laws(const Terms& formulas) {
  // The steps of a factorial are products, which would get into each proof about its other products.
  std::vector<Law> laws = filtered(recursion_steps(formulas), [](const Law& each) {
    return std::holds_alternative<logic::DefinitionLaw>(each);
  });
  for (const Term& each : of_operator(formulas, Op::Ln)) laws.emplace_back(SchemaLaw("ln_law", each.args()));
  for (const Term& each : of_operator(formulas, Op::Sqrt)) laws.emplace_back(SchemaLaw("sqrt_law", each.args()));
  for (const Term& each : of_operator(formulas, Op::Choose))
    laws.emplace_back(SchemaLaw("choose_outside", each.args()));
  Exponents exponents(formulas);
  exponents.add_shift();
  exponents.add_rests();
  return joined(laws, exponents.laws());
}

std::vector<Law> broken_orders(const Terms& formulas, const ValueOf& value) {
  Terms powers = of_operator(formulas, Op::Exp);
  if (powers.empty()) return {};
  powers.resize(std::min(powers.size(), 2 * most_exponents));
  const auto states = mapped(powers, [&](const Term& each) { return Terms{value(each.arg(0)), value(each)}; });
  std::vector<Law> laws;
  for (std::size_t i = 0; i < powers.size(); ++i) {
    if (contains(states[i], Term())) continue;
    if (states[i][0].value() < 0 && states[i][1].value() >= 1)
      append(laws, {SchemaLaw("exp_order", {real(0), powers[i].arg(0)}), SchemaLaw("exp_zero", {real(0)})});
    for (std::size_t j = 0; j < powers.size(); ++j) {
      if (!contains(states[j], Term()) &&
          (states[i][0].value() <= states[j][0].value()) != (states[i][1].value() <= states[j][1].value()))
        laws.emplace_back(SchemaLaw("exp_order", {powers[i].arg(0), powers[j].arg(0)}));
    }
  }
  return laws;
}

std::vector<std::vector<Law>> further_function_laws(const Terms& stated, const Terms& formulas,
                                                    const ValueOf& value) {
  std::vector<Law> choices;
  for (const Term& each : of_operator(formulas, Op::Choose)) {
    const Terms seen = mapped(Terms{each.arg(0), each.arg(1), each}, value);
    if (!contains(seen, Term()) && entry_of(Op::Choose).value(seen[0].value(), seen[1].value()) != seen[2].value())
      choices.emplace_back(SchemaLaw("choose_law", each.args()));
  }
  // First the steps that lead to a term which is there.
  const Terms factorials = of_operator(formulas, Op::Factorial);
  std::vector<Law> links;
  for (const Term& each : factorials) {
    const auto is_before = [&](const Term& other) { return constant_difference(each.arg(0), other.arg(0)) == 1; };
    if (std::ranges::any_of(factorials, is_before)) links.push_back(step_of(each));
  }
  Exponents exponents(stated);
  exponents.add_gaps();
  return {links, choices, further_tail_laws(stated), joined(exponents.laws(), recursion_steps(formulas))};
}

}  // namespace couplet::prover
