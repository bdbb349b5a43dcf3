// Runs both programs on symbols, and solves for one side's samples the equations that the claim asks for.
#include "couplet/surface/hints.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/logic/argument.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::integer;
using Way = Strategy::Kind;

constexpr std::size_t largest_equation = 200;

/// `unknown` in terms of the rest, given that `side` equals `other`. Through a `mod` it is right only up to a
/// multiple, and `wraps` is set.
Term solved(const Term& side, const Term& other, const Term& unknown, bool& wraps) {
  if (side == unknown) return other;
  const Terms holders = filtered(side.args(), [&](const Term& arg) { return mentions(arg, unknown); });
  if (holders.size() != 1 || !side.binders().empty()) return {};
  const bool first = holders[0] == side.arg(0);
  const Term& rest = first ? side.args().back() : side.arg(0);
  const bool flags = holders[0].type().is(Kind::Bool);
  Term inner;
  if (side.is(Op::Not)) inner = negation(other);
  if (side.is(Op::Negative)) inner = apply(Op::Negative, {other});
  if (side.is(Op::Add)) inner = simple_difference(other, rest);
  if (side.is(Op::Subtract)) inner = first ? simple_sum(other, rest) : simple_difference(rest, other);
  if (side.is(Op::Xor) || (side.is(Op::Unequal) && flags)) inner = apply(Op::Xor, {other, rest});
  if (side.is(Op::Iff) || (side.is(Op::Equal) && flags)) inner = equal(other, rest);
  if (side.is(Op::Mod) && first) {
    wraps = true;
    inner = other;
  }
  return inner ? solved(holders[0], inner, unknown, wraps) : Term();
}

Term without_remainders(const Term& term) {
  if (term.is(Op::Mod)) return without_remainders(term.arg(0));
  const bool linear = term.is(Op::Add) || term.is(Op::Subtract) || term.is(Op::Negative);
  return linear ? lang::simplify(term.with(mapped(term.args(), without_remainders))) : term;
}

class EquationSolver {
 public:
  EquationSolver(const Problem& problem, const Pair<Terms>& open) : problem_(problem), coupling_(problem.coupling) {
    for (const Side side : both_sides) {
      for (const lang::StatementPtr& draw : statements_of<form::Sample>(coupling_.programs[side]->body)) {
        if (contains(open[side], draw->target()))
          laws_.emplace(on_side(draw->target(), side), draw->distribution().on_side(side));
      }
    }
    const Pair<Block> code = {coupling_.programs.left->body, coupling_.programs.right->body};
    const lang::Bindings state = run(code);
    for (const Term& part : conjuncts(coupling_.expand_results(lang::all_of(terms_of(coupling_.post())))))
      add_equations(part, state);
    for (const lang::Conclusion& each : coupling_.conclusions) {
      if (each.is<lang::conclude::DistanceBound>())
        add_equations(coupling_.expand_results(equal(each.compared().subject.left, each.compared().subject.right)),
                      state);
    }
    add_rounds(code);
  }

  /// With each equation solved for its first sample that is free, or for its last.
  Choice choice(bool from_the_last) {
    taken_.clear();
    choice_.clear();
    std::vector<Pair<Term>> order = equations_;
    std::ranges::stable_sort(order, {}, [&](const Pair<Term>& each) {
      return samples_in(each.left).size() + samples_in(each.right).size();
    });
    for (const Pair<Term>& equation : order) {
      Pair<Terms> free = {samples_in(equation.left), samples_in(equation.right)};
      for (const Side side : both_sides) {
        std::erase_if(free[side], [&](const Term& each) { return contains(taken_, each); });
        if (from_the_last) std::ranges::reverse(free[side]);
      }
      if (!free.left.empty() && !free.right.empty() && !by_digits(equation, free)) by_solving(equation, free);
    }
    return choice_;
  }

 private:
  /// A sample stands for itself, and so does what a loop or a call leaves.
  static lang::Bindings run(const Pair<Block>& code) {
    lang::Bindings state;
    for (const Side side : both_sides) {
      for (const lang::StatementPtr& statement : code[side]) {
        if (lang::is_deterministic({statement})) execute({statement}, side, state);
        for (const Term& written : on_side(written_by({statement}), side)) {
          if (!lang::is_deterministic({statement}) || state[written].size() > largest_equation)
            state.erase(written);
        }
      }
    }
    return state;
  }

  /// In loops that run in step, variables of one name are likely to agree after each round.
  void add_rounds(const Pair<Block>& code) {
    const Pair<Block> loops = {outer_loops(code.left), outer_loops(code.right)};
    for (std::size_t i = 0; i < std::min(loops.left.size(), loops.right.size()); ++i) {
      const Pair<Block> bodies = {loops.left[i]->body(), loops.right[i]->body()};
      const lang::Bindings state = run(bodies);
      for (const Term& each : written_by(bodies.left)) {
        if (contains(written_by(bodies.right), each) && !laws_.contains(on_side(each, Side::Left)) &&
            !laws_.contains(on_side(each, Side::Right)))
          add_equations(equal(on_side(each, Side::Left), on_side(each, Side::Right)), state);
      }
      add_rounds(bodies);
    }
  }

  /// With the tests that the precondition decides worked out.
  [[nodiscard]] Term settled(const Term& term) const {
    const Terms known = joined(problem_.facts, terms_of(coupling_.pre));
    return lang::simplify(rewrite_around_sums(logic::written_out(term), [&](const Term& part) {
      if (!part.is(Op::If) || !samples_in(part.arg(0)).empty()) return part;
      if (problem_.solver.proves(known, part.arg(0))) return part.arg(1);
      return problem_.solver.proves(known, negation(part.arg(0))) ? part.arg(2) : part;
    }));
  }

  void add_equations(const Term& formula, const lang::Bindings& state) {
    if (!formula.is(Op::Equal) && !formula.is(Op::Iff)) return;
    Terms sides = substitute(formula.args(), state);
    if (mentions_side(sides[0], Side::Right)) std::swap(sides[0], sides[1]);
    const bool apart = !mentions_side(sides[0], Side::Right) && !mentions_side(sides[1], Side::Left);
    if (apart && sides[0].size() + sides[1].size() <= largest_equation && !samples_in(sides[0]).empty())
      add_parts({settled(sides[0]), settled(sides[1])});
  }

  void add_parts(const Pair<Term>& equation) {
    const auto& [left, right] = equation;
    if (!left.is(right.op()) || (!left.is(Op::Tuple) && !left.is(Op::Store) && !left.is(Op::Cons)))
      return equations_.push_back(equation);
    for (std::size_t i = 0; i < left.args().size(); ++i) add_parts({left.arg(i), right.arg(i)});
  }

  [[nodiscard]] Terms samples_in(const Term& term) const {
    return filtered(free_variables(term), [&](const Term& each) { return laws_.contains(each); });
  }

  /// The sample of `side` as a function of the other one.
  [[nodiscard]] lang::Lambda solution(const Pair<Term>& equation, const Pair<Term>& samples, Side side) const {
    const Term& other = samples[opposite(side)];
    bool wraps = equation[opposite(side)].is(Op::Mod);
    Term value = solved(equation[side], equation[opposite(side)], samples[side], wraps);
    const lang::Distribution& law = laws_.at(samples[side]);
    if (value && wraps && law.is(lang::Distribution::Kind::Range))
      value = simple_sum(
          apply(Op::Mod, {simple_difference(without_remainders(value), law.args[0]), lang::simplify(law.size())}),
          law.args[0]);
    const Term v = lang::unique_variable(side == Side::Right ? "v" : "w", other.type());
    return {v, value ? lang::simplify(substitute(value, {{other, v}})) : Term()};
  }

  void by_solving(const Pair<Term>& equation, const Pair<Terms>& free) {
    for (const Term& left : free.left) {
      for (const Term& right : free.right) {
        const lang::Lambda map = solution(equation, {left, right}, Side::Right);
        const lang::Lambda inverse = solution(equation, {left, right}, Side::Left);
        if (!map.body || !inverse.body) continue;
        const bool same = map.body == map.parameter;
        if (add({{left}, {right}}, same ? Strategy() : Strategy{.kind = Way::Map, .map = map, .inverse = inverse}))
          return;
      }
    }
  }

  /// Several samples of one side may be the digits of the other side's one, as in `a * m + b`.
  bool by_digits(const Pair<Term>& equation, const Pair<Terms>& free) {
    const Side side = free.left.size() > 1 ? Side::Left : Side::Right;
    const Terms& digits = free[side];
    const Terms& one = free[opposite(side)];
    if (digits.size() < 2 || one.size() != 1) return false;
    bool wraps = false;
    const Term whole = solved(equation[opposite(side)], equation[side], one[0], wraps);
    const auto is_shift = [&](const Term& digit) {
      return solved(equation[side], one[0].type() == equation[side].type() ? one[0] : equation[side], digit,
                    wraps) &&
             digit.type() == one[0].type();
    };
    if (!whole || std::ranges::all_of(digits, is_shift)) return false;
    const Term v = lang::unique_variable("v", lang::tuple(digits).type());
    const lang::Lambda joining = {
        v, lang::simplify(substitute(whole, lang::bind(digits, components(v, digits.size()))))};
    Strategy strategy = {.kind = side == Side::Left ? Way::Map : Way::Inverse};
    if (side == Side::Left) strategy.map = joining;
    if (side == Side::Right) strategy.inverse = joining;
    if (const std::optional<lang::Lambda> splitting = digits_of(one[0], digits, is_shift)) {
      strategy.kind = Way::Map;
      if (side == Side::Left) strategy.inverse = splitting;
      if (side == Side::Right) strategy.map = *splitting;
    }
    return add(free, strategy);
  }

  /// The digit that counts as it is comes last; the others follow it in the order in which they are written.
  [[nodiscard]] std::optional<lang::Lambda> digits_of(const Term& whole, const Terms& digits,
                                                      const std::function<bool(const Term&)>& is_unit) const {
    const auto is_range = [&](const Term& each) { return laws_.at(each).is(lang::Distribution::Kind::Range); };
    if (!std::ranges::all_of(joined(digits, {whole}), is_range)) return std::nullopt;
    Terms rising = digits;
    if (!is_unit(rising[0])) std::ranges::reverse(rising);
    const Term w = lang::unique_variable("w", whole.type());
    Term rest = simple_difference(w, laws_.at(whole).args[0]);
    lang::Bindings values;
    for (const Term& digit : rising) {
      const lang::Distribution& law = laws_.at(digit);
      const Term base = lang::simplify(law.size());
      values[digit] = simple_sum(digit == rising.back() ? rest : apply(Op::Mod, {rest, base}), law.args[0]);
      rest = apply(Op::Div, {rest, base});
    }
    return lang::Lambda{w, lang::tuple(substitute(digits, values))};
  }

  /// Unless the hint reads what is not there yet.
  bool add(const Pair<Terms>& samples, Strategy strategy) {
    Pair<Terms> variables;
    Terms readable;
    for (const Side side : both_sides) {
      variables[side] = mapped(samples[side], [&](const Term& each) { return move_side(each, side, Side::Own); });
      append(readable, on_side(readable_at_draws(*coupling_.programs[side], variables[side]), side));
    }
    for (const Term& read : free_variables(strategy.terms())) {
      if (read.side() != Side::Logical && !contains(readable, read)) return false;
    }
    append(taken_, joined(samples.left, samples.right));
    if (strategy.kind == Way::Identity && variables.left == variables.right) return true;
    strategy.span = coupling_.span;
    choice_.emplace_back(hint_for(coupling_.programs, variables, std::move(strategy), coupling_.span)).inferred =
        true;
    return true;
  }

  const Problem& problem_;
  const lang::Coupling& coupling_;
  /// The distribution of each draw that has no hint.
  std::unordered_map<Term, lang::Distribution> laws_;
  std::vector<Pair<Term>> equations_;
  Terms taken_;
  Choice choice_;
};

}  // namespace

std::vector<Choice> solve_couplings(const Problem& problem, const Pair<Terms>& open) {
  EquationSolver solver(problem, open);
  return filtered(std::vector{solver.choice(false), solver.choice(true)},
                  [](const Choice& each) { return !each.empty(); });
}

}  // namespace couplet::search
