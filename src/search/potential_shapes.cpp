// The potentials that a bound suggests. A potential starts near the bound and ends near what is measured, so most
// are the one read in the current state, put together with the other.
#include "couplet/derive/potentials.hpp"
#include "couplet/exact/evaluation.hpp"
#include "couplet/prover/terms.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

using lang::apply;
using lang::PotentialHint;
using lang::real;

Term replacing(const Term& term, const Term& part, const Term& by) {
  return rewrite(term, [&](const Term& each) { return each == part ? by : each; });
}
Term choice(const Term& test, const Term& a, const Term& b) { return apply(Op::If, {test, a, b}); }

class ShapeGuesser {
 public:
  ShapeGuesser(const Problem& problem, const PotentialSite& site)
      : coupling_(problem.coupling),
        site_(site),
        counter_(counter_of(site.loop)),
        guard_(site.loop.guard(site.loop.first_side())) {}

  std::vector<PotentialHint> guess() {
    add(site_.following);
    Terms bounds = {site_.bound};
    add_unique(bounds, substitute(site_.bound, copies_of_inputs()));
    for (const Term& bound : bounds) {
      if (counter_) add_contractions(bound);
      add_sums(bound);
    }
    return found_;
  }

 private:
  void add(const Term& written, const Term& rate = {}) {
    const Term value = lang::simplify(written);
    const auto same = [&](const PotentialHint& each) { return each.value.term == value && each.rate == rate; };
    if (reads_only(lang::tuple({value, rate ? rate : value}), site_.variables) &&
        std::ranges::none_of(found_, same))
      found_.push_back({{value, coupling_.span, true}, rate});
  }

  /// Each input that a moving variable starts from, as that variable.
  [[nodiscard]] lang::Bindings copies_of_inputs() const {
    lang::Bindings copies;
    for (const Side side : both_sides) {
      const lang::Program& program = *coupling_.programs[side];
      for (const auto& each : statements_of<form::Assign>(program.body)) {
        if (contains(program.inputs, each->value()) &&
            contains(site_.loop.targets(), on_side(each->target(), side)))
          copies.emplace(on_side(each->value(), side), on_side(each->target(), side));
      }
    }
    return copies;
  }

  /// The ranges that the loop draws from, which are likely to index its arrays.
  [[nodiscard]] std::vector<Terms> ranges() const {
    std::vector<Terms> found;
    const Side side = site_.loop.first_side();
    for (const auto& draw : statements_of<form::Sample>(site_.loop.code[side])) {
      if (draw->distribution().is(lang::Distribution::Kind::Range))
        add_unique(found, on_side(draw->distribution().args, side));
    }
    return found;
  }

  /// How far apart the two runs are; or in one run, how much is left to do.
  [[nodiscard]] Terms distances() const {
    Terms found;
    const Term j = lang::variable("j", Side::Logical, lang::Type::integer());
    for (const Term& left : filtered(site_.loop.targets(Side::Left),
                                     [&](const Term& each) { return contains(site_.variables, each); })) {
      const Term right =
          coupling_.is_claim() ? lang::default_value(left.type()) : move_side(left, Side::Left, Side::Right);
      const auto tests = [&](const Term& a, const Term& b) {
        if (coupling_.is_claim() && a.type().is(Kind::Bool)) return Terms{negation(a), a};
        return coupling_.is_claim() ? Terms{negation(equal(a, b)), equal(a, b)} : Terms{negation(equal(a, b))};
      };
      if (left.type().is_number())
        found.push_back(
            as_real(coupling_.is_claim() ? left : apply(Op::Abs, {apply(Op::Subtract, {left, right})})));
      append(found, mapped(tests(left, right), lang::indicator));
      if (!left.type().is(Kind::Array)) continue;
      const Term other = coupling_.is_claim() ? right.arg(0) : apply(Op::Select, {right, j});
      for (const Terms& ends : ranges()) {
        for (const Term& test : tests(apply(Op::Select, {left, j}), other))
          found.push_back(as_real(lang::binding(Op::Count, {j}, joined(ends, {test}))));
      }
    }
    return found;
  }

  void add_contractions(const Term& bound) {
    for (const Term& power : prover::ground_terms({bound}, lang::is_power)) {
      const Term base = as_real(power.arg(0));
      const Term factor = replacing(bound, power, lang::literal(1, power.type()));
      for (const Term& rate : {base, lang::simplify(apply(Op::Divide, {real(1), base}))}) {
        for (const Term& distance : joined(joined({site_.following}, distances()), {factor})) add(distance, rate);
      }
    }
  }

  void add_sums(const Term& bound) {
    const Term& following = site_.following;
    // What the rounds to come may still add.
    Terms to_come = {bound, choice(guard_, bound, real(0))};
    if (counter_ && !counter_->end.is(Op::Literal)) {
      const Term so_far = replacing(bound, counter_->end, counter_->variable);
      to_come = joined(
          {replacing(bound, counter_->end, counter_->rounds_left), apply(Op::Subtract, {bound, so_far})}, to_come);
    }
    const bool is_event =
        following.is(Op::If) && following.arg(1).is(Op::Literal) && following.arg(2).is(Op::Literal);
    for (const Term& rest : to_come) {
      if (is_event) {
        add(choice(following.arg(0), following.arg(1), rest));
        add(choice(following.arg(0), rest, following.arg(2)));
      }
      add(apply(Op::Add, {following, rest}));
      add(rest);
      add(choice(guard_, rest, following));
      // Markov's inequality.
      const Term test = is_event && following.arg(1).is_number(1) ? following.arg(0) : guard_;
      if (test != guard_ && test.op() >= Op::Less && test.op() <= Op::AtLeast && !test.arg(0).is(Op::Rank)) {
        const std::size_t large = test.is(Op::Greater) || test.is(Op::AtLeast) ? 0 : 1;
        add(apply(Op::Add, {apply(Op::Divide, {as_real(test.arg(large)), as_real(test.arg(1 - large))}), rest}));
      }
    }
  }

  const lang::Coupling& coupling_;
  const PotentialSite& site_;
  std::optional<Counter> counter_;
  Term guard_;
  std::vector<PotentialHint> found_;
};

}  // namespace

std::vector<PotentialHint> potential_shapes(const Problem& problem, const PotentialSite& site) {
  return ShapeGuesser(problem, site).guess();
}

Terms monomials_at(const Problem& problem, const PotentialSite& site) {
  constexpr std::size_t most_numbers = 7;
  Terms numbers;
  for (const Term& each : site.variables) {
    if (each.type().is_number()) numbers.push_back(as_real(each));
    if (each.type().is(Kind::Bool)) numbers.push_back(lang::indicator(each));
  }
  for (const lang::Function* unknown : exact::unknowns_of(problem.spec, problem.coupling)) {
    if (unknown->parameters.empty() && unknown->result.is_number())
      numbers.push_back(as_real(lang::call(*unknown, {})));
  }
  numbers.resize(std::min(numbers.size(), most_numbers));
  Terms monomials = joined({real(1)}, numbers);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) monomials.push_back(apply(Op::Multiply, {numbers[j], numbers[i]}));
  }
  return monomials;
}

}  // namespace couplet::search
