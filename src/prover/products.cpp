// Products of constraints are the columns of a linear program, whose rows are the monomials. A combination of them
// that comes to 0, and has a strict one in it, is a contradiction.
#include "products.hpp"

#include <unordered_set>

#include "combination.hpp"
#include "consequences.hpp"

namespace couplet::prover {
namespace {

using logic::operator*;
using Number = Consequences::Number;
/// That of a product is the sum of those of its factors.
using Key = std::uint64_t;

/// The row that counts the strict columns.
constexpr Key strictness = 1;

Key key_of(const Monomial& monomial) {
  Key sum = 0;
  for (const std::size_t atom : monomial) {
    Key mixed = (atom + 1) * 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9;
    sum += mixed ^ (mixed >> 27U);
  }
  return sum;
}

struct Candidate {
  Column terms;
  Sign sign;
  std::size_t degree;
  /// The constraints that it is the product of; and if the first is an equation, the atoms too.
  std::vector<Number> factors;
  Monomial atoms = {};
  /// Only the factors from this one on may extend it, so that each product is made once.
  std::size_t next = 0;
};

Column multiplied(const Column& a, const Column& b) {
  Column all;
  for (const auto& [first, x] : a) {
    for (const auto& [second, y] : b) all.emplace_back(first + second, x * y);
  }
  std::ranges::stable_sort(all, {}, &Column::value_type::first);
  Column merged;
  for (const auto& [key, entry] : all) {
    if (merged.empty() || merged.back().first != key) merged.emplace_back(key, 0);
    merged.back().second += entry;
  }
  std::erase_if(merged, [](const auto& each) { return each.second == 0; });
  return merged;
}

class ProductSearch {
 public:
  ProductSearch(const Branch& branch, const Constraints& more, const Taker& take)
      : facts_(branch, more), take_(take) {}

  bool run(Reach reach) {
    if (facts_.absurd) return take_(facts_.laws_for({*facts_.absurd}));
    for (const Number number : facts_.active) note(facts_[number].polynomial);
    given_ = joined(facts_.active, squares());
    if (solve(mapped(given_, [&](Number each) { return candidate_of(each); }))) return true;
    if (degree_ < 2) return false;
    const std::vector<Number> factors = multipliers();
    if (solve(products_of(factors, degree_, true, reach == Reach::Near ? 600 : 2000))) return true;
    if (solve(products_of(factors, degree_, false,
                          reach == Reach::Near     ? 150
                          : reach == Reach::Middle ? 500
                                                   : 3000)))
      return true;
    if (reach == Reach::Near) return false;
    return solve(
        products_of(joined(factors, filtered(given_, [&](Number each) { return !contains(factors, each); })),
                    degree_ + 1, false, reach == Reach::Middle ? 300 : 3000));
  }

 private:
  void note(const Polynomial& polynomial) {
    for (const auto& [monomial, coefficient] : polynomial) {
      degree_ = std::max(degree_, monomial.size());
      if (monomial.size() > 1) multiplied_.insert(monomial.begin(), monomial.end());
      add_divisors(monomial);
    }
  }

  void add_divisors(const Monomial& monomial) {
    constexpr std::size_t most = 20'000;
    if (divisors_.size() > most || !divisors_.insert(key_of(monomial)).second) return;
    for (std::size_t i = 0; i < monomial.size(); ++i)
      add_divisors(joined(slice(monomial, 0, i), without_first(monomial, i + 1)));
  }

  /// Those of the atoms, and those that complete the squares of a constraint.
  std::vector<Number> squares() {
    constexpr std::size_t longest_root = 12;
    std::vector<Polynomial> roots;
    for (const std::size_t atom : multiplied_) {
      if (divisors_.contains(key_of({atom, atom}))) roots.push_back(of_atom(atom));
    }
    const std::vector<Polynomial> squared_atoms = roots;
    for (const Number number : facts_.active) {
      Polynomial rest = facts_[number].sign == Sign::Zero ? Polynomial() : facts_[number].polynomial;
      for (const Polynomial& each : squared_atoms) {
        const std::size_t atom = each.begin()->first[0];
        const auto [bend, slope] = by_atom(by_atom(rest, atom).first, atom);
        if (bend.empty() || atoms_in(bend).contains(atom) || (degree_of(bend) == 0 && bend.begin()->second > 0))
          continue;
        const Polynomial root = difference(slope, scaled(-2, bend * each));
        if (root.size() > 1 && root.size() <= longest_root) add_unique(roots, root);
        if (degree_of(bend) == 0 && root.size() <= longest_root)
          logic::add_multiple(rest, -1 / (4 * bend.begin()->second), root * root);
      }
    }
    for (std::size_t i = 0; i < squared_atoms.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (divisors_.contains(key_of((squared_atoms[i] * squared_atoms[j]).begin()->first)))
          add_unique(roots, difference(squared_atoms[i], squared_atoms[j]));
      }
    }
    return mapped(roots, [&](const Polynomial& root) { return facts_.square(root); });
  }

  /// The linear constraints on the atoms of products alone, as Fourier and Motzkin would find them.
  std::vector<Number> projected() {
    constexpr std::size_t most = 60;
    std::vector<Number> linear =
        filtered(given_, [&](Number each) { return degree_of(facts_[each].polynomial) == 1; });
    std::set<std::size_t> others;
    for (const Number each : linear) others.merge(atoms_in(facts_[each].polynomial));
    for (const std::size_t atom : others) {
      if (multiplied_.contains(atom)) continue;
      const auto slope = [&](Number each) {
        const auto found = facts_[each].polynomial.find({atom});
        return found == facts_[each].polynomial.end() ? lang::Rational(0) : found->second;
      };
      std::vector<Number> rest = filtered(linear, [&](Number each) { return slope(each) == 0; });
      for (const Number low : filtered(linear, [&](Number each) { return slope(each) > 0; })) {
        for (const Number high : filtered(linear, [&](Number each) { return slope(each) < 0; })) {
          const Polynomial sum =
              difference(facts_[low].polynomial, scaled(slope(low) / slope(high), facts_[high].polynomial));
          if (degree_of(sum) == 0 || rest.size() >= most) continue;
          rest.push_back(
              facts_.tightened(facts_.linear({sum, std::max(facts_[low].sign, facts_[high].sign)}, {low, high})));
        }
      }
      linear = std::move(rest);
    }
    return linear;
  }

  /// Without those that the others give.
  std::vector<Number> irredundant(std::vector<Number> numbers) {
    constexpr std::size_t few = 5;
    for (std::size_t i = numbers.size(); numbers.size() > few && i-- > 0;) {
      std::vector<Candidate> others = mapped(numbers, [&](Number each) { return candidate_of(each); });
      for (auto& each : others[i].terms) each.second = -each.second;
      others[i].sign = others[i].sign == Sign::Strict ? Sign::Weak : Sign::Strict;
      if (const auto found = contradiction_among(others); found && contains(*found, i))
        numbers = joined(slice(numbers, 0, i), without_first(numbers, i + 1));
    }
    return numbers;
  }

  std::vector<Number> multipliers() {
    const std::vector<Number> linear = irredundant(projected());
    for (const Number each : linear) add_unique(given_, each);
    return joined(filtered(given_, [&](Number each) { return degree_of(facts_[each].polynomial) > 1; }), linear);
  }

  [[nodiscard]] Candidate candidate_of(Number number) const {
    const auto& [polynomial, sign] = facts_[number];
    lang::Rational largest = 0;
    for (const auto& each : polynomial) largest = std::max<lang::Rational>(largest, abs(each.second));
    // A power of two, so that small coefficients stay exact and cancel.
    const lang::Rational scale(1, mpz_class(1) << (mpz_sizeinbase(largest.get_num_mpz_t(), 2) - 1));
    Candidate candidate = {{}, sign, degree_of(polynomial), {number}};
    for (const auto& [monomial, coefficient] : polynomial)
      candidate.terms.emplace_back(key_of(monomial), lang::Rational(coefficient * scale).get_d());
    return candidate;
  }

  /// With `within`, each monomial of a product divides one that is there already.
  std::vector<Candidate> products_of(const std::vector<Number>& numbers, std::size_t degree, bool within,
                                     std::size_t most) {
    std::vector<Candidate> factors = mapped(numbers, [&](Number each) { return candidate_of(each); });
    std::vector<Candidate> atoms;
    for (const std::size_t atom : multiplied_) atoms.push_back({{{key_of({atom}), 1}}, Sign::Zero, 1, {}, {atom}});
    std::vector<Candidate> made = factors;
    for (std::size_t i = 0; i < made.size(); ++i) made[i].next = made[i].sign == Sign::Zero ? 0 : i;
    const auto is_there = [&](const auto& term) { return divisors_.contains(term.first); };
    for (std::size_t i = 0; i < made.size() && made.size() < most; ++i) {
      tick(1 + factors.size());
      const std::vector<Candidate>& more = made[i].sign == Sign::Zero ? atoms : factors;
      for (std::size_t j = made[i].next; j < more.size(); ++j) {
        if (made[i].degree + more[j].degree > degree ||
            (more[j].sign == Sign::Zero) != (made[i].sign == Sign::Zero))
          continue;
        Column terms = multiplied(made[i].terms, more[j].terms);
        if (within && !std::ranges::all_of(terms, is_there)) continue;
        made.push_back({std::move(terms), std::min(made[i].sign, more[j].sign), made[i].degree + more[j].degree,
                        joined(made[i].factors, more[j].factors), joined(made[i].atoms, more[j].atoms), j});
      }
    }
    const std::vector<Number> rest = filtered(given_, [&](Number each) { return !contains(numbers, each); });
    return joined(mapped(rest, [&](Number each) { return candidate_of(each); }), made);
  }

  static std::optional<std::vector<std::size_t>> contradiction_among(const std::vector<Candidate>& candidates) {
    std::vector<Column> columns = {{{0, 1}, {strictness, 1}}};
    std::vector<std::size_t> owners = {candidates.size()};
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      columns.push_back(candidates[i].terms);
      if (candidates[i].sign == Sign::Strict) columns.back().emplace_back(strictness, 1);
      if (candidates[i].sign == Sign::Zero) columns.push_back(multiplied(candidates[i].terms, {{0, -1}}));
      owners.resize(columns.size(), i);
    }
    const auto found = find_combination(mapped(columns, [](const Column& each) { return &each; }), strictness);
    if (!found) return std::nullopt;
    return filtered(mapped(*found, [&](std::size_t j) { return owners[j]; }),
                    [&](std::size_t i) { return i < candidates.size(); });
  }

  bool solve(const std::vector<Candidate>& candidates) {
    const auto found = candidates.size() == tried_ ? std::nullopt : contradiction_among(candidates);
    tried_ = candidates.size();
    if (!found) return false;
    std::vector<Number> needed;
    for (const std::size_t i : *found) {
      const Monomial& atoms = candidates[i].atoms;
      Number product = candidates[i].factors[0];
      for (const Number each : without_first(candidates[i].factors, 1)) product = facts_.product(product, each);
      needed.push_back(atoms.empty() ? product : facts_.multiple(product, {{atoms, 1}}));
    }
    return take_(facts_.laws_for(needed));
  }

  Consequences facts_;
  const Taker& take_;
  std::vector<Number> given_;
  std::set<std::size_t> multiplied_;
  std::unordered_set<Key> divisors_;
  std::size_t degree_ = 0;
  /// How many candidates the last program had.
  std::size_t tried_ = 0;
};

}  // namespace

bool rule_out(const Branch& branch, Reach reach, const Taker& take) {
  return ProductSearch(branch, {}, take).run(reach);
}

bool rule_out_nearby(const Branch& branch, Reach reach, const Taker& take) {
  const Reach less = reach == Reach::Far ? Reach::Middle : Reach::Near;
  return ProductSearch(branch, branch.orders(), take).run(less) ||
         ProductSearch(branch, branch.coincidences(false), take).run(less) ||
         (reach == Reach::Far && ProductSearch(branch, branch.coincidences(true), take).run(less));
}

}  // namespace couplet::prover
