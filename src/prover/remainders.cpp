#include "remainders.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::integer;
using lang::Op;
using lang::Rational;

constexpr std::size_t most_remainders = 40;
constexpr std::size_t most_indices = 6;
constexpr std::size_t most_expanded = 20'000;
constexpr std::size_t most_laws_a_round = 40;

Term excess(const Term& dividend, const Term& modulus) {
  return apply(Op::Subtract, {dividend, apply(Op::Mod, {dividend, modulus})});
}

void add_scaled(ModuloLaw& sum, const ModuloLaw& more, const Term& factor) {
  for (const ModuloLaw::Part& part : more.parts)
    sum.parts.push_back({simple_product(part.factor, factor), part.dividend});
  sum.offset = lang::simplify(apply(Op::Add, {sum.offset, simple_product(more.offset, factor)}));
}

using Counted = std::unordered_map<Term, int>;

void add_summands(const Term& term, int sign, Counted& summands) {
  if (term.is(Op::Literal)) return;
  if (!is_ring_operation(term) || term.is(Op::Multiply)) {
    summands[term] += sign;
    return;
  }
  add_summands(term.arg(0), term.is(Op::Negative) ? -sign : sign, summands);
  if (!term.is(Op::Negative)) add_summands(term.arg(1), term.is(Op::Subtract) ? -sign : sign, summands);
}

/// The sign with which `b` takes a summand of `a` away when it is added; 0 if they have none in common.
int cancelling_sign(const Counted& a, const Counted& b) {
  int votes = 0;
  for (const auto& [summand, count] : a) {
    if (const auto other = b.find(summand); other != b.end()) votes -= count * other->second;
  }
  return std::clamp(votes, -1, 1);
}

/// Three remainders, of which the first cancels against both others, as `(x - y) mod m` does between `x mod m`
/// and `y mod m`.
std::vector<Combination> bridges_among(const Terms& remainders) {
  std::vector<Counted> summands(remainders.size());
  for (std::size_t i = 0; i < remainders.size(); ++i) add_summands(remainders[i].arg(0), 1, summands[i]);
  std::vector<Combination> bridges;
  for (std::size_t i = 0; i < remainders.size(); ++i) {
    Combination ends;
    for (std::size_t j = 0; j < remainders.size(); ++j) {
      if (const int sign = j == i ? 0 : cancelling_sign(summands[i], summands[j])) ends.emplace_back(sign, j);
    }
    if (ends.size() == 2 && cancelling_sign(summands[ends[0].second], summands[ends[1].second]) == 0)
      bridges.push_back({{1, i}, ends[0], ends[1]});
  }
  return bridges;
}

bool is_multiple(const Rational& combination, const Rational& modulus) {
  return combination == 0 || abs(combination) == abs(modulus) || abs(combination) >= 2 * abs(modulus);
}

}  // namespace

Term strip(const Term& term, ModuloLaw& dropped) {
  if (term == dropped.modulus) {
    add_scaled(dropped, {term, {}, integer(1)}, integer(-1));
    return integer(0);
  }
  if (term.is(Op::Mod) && term.arg(1) == dropped.modulus) {
    dropped.parts.push_back({integer(1), term.arg(0)});
    return strip(term.arg(0), dropped);
  }
  if (!is_ring_operation(term)) return term;
  Terms plain;
  for (const Term& arg : term.args()) {
    ModuloLaw inner = {dropped.modulus, {}};
    plain.push_back(strip(arg, inner));
    const bool second = plain.size() == 2;
    const bool negated = term.is(Op::Negative) || (second && term.is(Op::Subtract));
    if (term.is(Op::Multiply)) {
      add_scaled(dropped, inner, second ? plain[0] : term.arg(1));
    } else {
      add_scaled(dropped, inner, integer(negated ? -1 : 1));
    }
  }
  return term.with(plain);
}

Remainders::Remainders(const Terms& formulas) {
  // The first pass finds the indices at which the second instantiates quantifiers.
  for (const int quantifiers : {0, 2}) {
    seen_.clear();
    for (const Term& formula : formulas) {
      expand(formula, quantifiers);
      if (&formula != formulas.data()) continue;
      if (quantifiers == 0) in_goal_ = remainders_.size();
      // What the goal says is not known, and the second pass meets the rest again.
      known_remainders_.clear();
    }
  }
  for (const Term& remainder : Terms(remainders_)) {
    if (const Term plain = add_normal_form(remainder)) add_unique(remainders_, plain);
  }
  written_ = normal_forms_.size();
  for (const Term& remainder : slice(remainders_, 0, in_goal_)) {
    const Term dividend = with_known_remainders(remainder.arg(0), remainder.arg(1));
    if (dividend != remainder.arg(0)) add_normal_form(remainder.with({dividend, remainder.arg(1)}));
  }
}

Term Remainders::add_normal_form(const Term& remainder) {
  constexpr std::size_t largest = 200;
  if (remainder.size() > largest) return {};
  ModuloLaw law = {remainder.arg(1), {}};
  const Term plain = lang::simplify(strip(remainder.arg(0), law));
  if (law.parts.empty() && law.offset.is_number(0)) return {};
  law.congruent = {plain, remainder.arg(0)};
  normal_forms_.push_back(std::move(law));
  return apply(Op::Mod, {plain, remainder.arg(1)});
}

Term Remainders::with_known_remainders(const Term& number, const Term& modulus) const {
  if (is_ring_operation(number))
    return number.with(mapped(number.args(), [&](const Term& arg) { return with_known_remainders(arg, modulus); }));
  const auto known = known_remainders_.find(number);
  return known != known_remainders_.end() && known->second.arg(1) == modulus ? known->second : number;
}

void Remainders::expand(const Term& term, int quantifiers) {
  if (seen_.size() > most_expanded || !seen_.insert(term).second) return;
  if (lang::is_quantifier(term)) {
    if (quantifiers == 0 || !term.binders()[0].type().is(lang::Kind::Int)) return;
    for (const Term& index : Terms(indices_)) expand(term.body_at({index}), quantifiers - 1);
    return;
  }
  if (lang::has_shape(term)) {
    for (const Term& argument : lang::shape_of(term).arguments) expand(argument, quantifiers);
    return;
  }
  if (term.is(Op::Let)) return expand(term.body_at({term.arg(0)}), quantifiers);
  for (const Term& arg : term.is(Op::Match) ? slice(term.args(), 0, 2) : term.args()) {
    expand(arg, quantifiers);
    const bool indexes = term.is(Op::Call) ? arg.is(Op::Variable)
                                           : (term.is(Op::Select) || term.is(Op::Store)) && arg == term.arg(1);
    if (quantifiers == 0 && indexes && arg.type().is(lang::Kind::Int) && indices_.size() < most_indices)
      add_unique(indices_, arg);
  }
  if (lang::is_symbolic_division(term) && remainders_.size() < most_remainders)
    add_unique(remainders_, apply(Op::Mod, term.args()));
  for (std::size_t i = 0; term.is(Op::Equal) && i < 2; ++i) {
    if (term.arg(i).is(Op::Mod) && !term.arg(1 - i).is(Op::Literal))
      known_remainders_.try_emplace(term.arg(1 - i), term.arg(i));
  }
  if (!term.is(Op::Call) || !term.function().body) return;
  const auto shrinking = term.function().shrinking;
  if (!shrinking || term.arg(*shrinking).is(Op::Cons) || term.arg(*shrinking).is(Op::Nil))
    expand(lang::simplify(unfold(term)), quantifiers);
}

std::vector<ModuloLaw> Remainders::likely(const Term& goal) const {
  const auto has_other_modulus = [&](const Term& each) { return each.arg(1) != remainders_[0].arg(1); };
  if (written_ > 0 || std::ranges::any_of(remainders_, has_other_modulus)) return {};
  std::vector<Combination> candidates = bridges_among(remainders_);
  const bool gives_remainder = in_goal_ == 1 && goal.is(Op::Equal) && contains(goal.args(), remainders_[0]);
  if (candidates.empty() && gives_remainder) candidates = {{{1, 0}}};
  if (candidates.size() != 1) return {};
  return {law_on(candidates[0])};
}

Terms Remainders::probes() const {
  Terms probes;
  for (const Term& remainder : remainders_)
    append(probes, {excess(remainder.arg(0), remainder.arg(1)), remainder.arg(1)});
  return probes;
}

std::vector<ModuloLaw> Remainders::violated(const Terms& values) const {
  std::vector<ModuloLaw> laws;
  if (contains(values, Term())) return laws;
  const auto consider = [&](const Combination& combination) {
    const std::size_t first = combination[0].second;
    Rational total = 0;
    for (const auto& [sign, index] : combination) {
      if (remainders_[index].arg(1) != remainders_[first].arg(1)) return;
      total += sign * values[2 * index].value();
    }
    if (laws.size() >= most_laws_a_round || is_multiple(total, values[2 * first + 1].value())) return;
    laws.push_back(law_on(combination));
  };
  std::ranges::for_each(bridges_among(remainders_), consider);
  if (!laws.empty()) return laws;
  const std::size_t count = remainders_.size();
  // A state that meets the short laws usually meets most of the long ones, which then cost nothing.
  // Those that tie a term of the goal to another are the likeliest to matter.
  for (std::size_t i = 0; i < in_goal_; ++i) consider({{1, i}});
  for (std::size_t i = 0; i < in_goal_ && laws.empty(); ++i) {
    for (std::size_t j = i + 1; j < count; ++j) consider({{1, i}, {-1, j}});
  }
  const bool goal_is_tied = laws.empty();
  for (std::size_t i = 0; i < count && goal_is_tied; ++i) consider({{1, i}});
  for (std::size_t i = 0; i < count && laws.empty(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const int sign : {-1, 1}) consider({{1, i}, {sign, j}});
    }
  }
  for (std::size_t i = 0; i < count && laws.empty(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        for (const auto& [second, third] : {std::pair{-1, -1}, {1, -1}, {-1, 1}, {1, 1}})
          consider({{1, i}, {second, j}, {third, k}});
      }
    }
  }
  return laws;
}

ModuloLaw Remainders::law_on(const Combination& combination) const {
  ModuloLaw law = {remainders_[combination[0].second].arg(1), {}};
  for (const auto& [sign, index] : combination) law.parts.push_back({integer(sign), remainders_[index].arg(0)});
  return law;
}

bool floods(const Term& fact) {
  return fact.is(Op::Forall) && free_variables(fact).empty() && lang::involves({fact}, lang::is_symbolic_division);
}

}  // namespace couplet::prover
