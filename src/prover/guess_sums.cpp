// Sums in terms of simpler ones. The summand is taken apart by its tests on the index, and what is left is linear
// in a few sums that have closed forms, or that the goal has already.
#include <span>

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

using lang::apply;
using lang::integer;
using lang::Kind;
using lang::Op;
using lang::Rational;
using lang::real;
using Parts = std::vector<SumPart>;
using Piece = SumPart::Kind;

constexpr int widest_listed = 12;
constexpr std::size_t most_pieces = 64;

Term simple_only_if(const Term& test, const Term& value) {
  return lang::simplify(apply(Op::If, {test, value, lang::literal(0, value.type())}));
}

Term cell(const Term& array, const Term& index) {
  if (array.is(Op::Fill)) return array.arg(0);
  if (array.is(Op::Store))
    return apply(Op::If, {equal(index, array.arg(1)), array.arg(2), cell(array.arg(0), index)});
  if (array.is(Op::If)) return apply(Op::If, {array.arg(0), cell(array.arg(1), index), cell(array.arg(2), index)});
  return apply(Op::Select, {array, index});
}

/// With each cell read through the writes before it, and each recursion run on the heads that are written out.
Term reduced(const Term& term) {
  return lang::simplify(rewrite_around_sums(written_out(term), [](const Term& part) {
    const bool may_split = part.is(Op::Unequal) && (part.arg(0).is(Op::Tuple) || part.arg(0) == part.arg(1));
    if (may_split) return negation(lang::simplify(negation(part)));
    const bool is_on_list = part.is(Op::Call) && part.function().recurses_on(Kind::List);
    if (is_on_list && part.arg(*part.function().shrinking).is(Op::Cons))
      return reduced(lang::reduce_matches(unfold(part)));
    return part.is(Op::Select) ? cell(part.arg(0), part.arg(1)) : part;
  }));
}

Term supposing(const Term& term, const Term& test, bool holds) {
  const Term opposite = negation(test);
  return lang::simplify(rewrite_around_sums(term, [&](const Term& part) {
    return part == test || part == opposite ? lang::boolean((part == test) == holds) : part;
  }));
}

Term extreme(Op op, const Term& a, const Term& b) {
  const auto gap = constant_difference(a, b);
  return gap ? ((*gap >= 0) == (op == Op::Max) ? a : b) : apply(op, {a, b});
}

Term without_writes(const Term& array) {
  if (array.is(Op::Store)) return without_writes(array.arg(0));
  const bool one_array = array.is(Op::If) && array.type().is(Kind::Array) &&
                         without_writes(array.arg(1)) == without_writes(array.arg(2));
  return one_array ? without_writes(array.arg(1)) : array;
}

Term total_of(const Parts& parts) {
  return lang::simplify(
      lang::sum(mapped(parts, [](const SumPart& part) { return simple_product(part.factor, part.total()); })));
}

/// The integer that a real stands for; no term unless it is built from integers.
Term as_integer(const Term& number) {
  if (number.is(Op::ToReal)) return number.arg(0);
  if (number.is(Op::Literal)) return number.value().get_den() == 1 ? integer(number.value()) : Term();
  if (!number.is(Op::If) && !lang::is_ring_operation(number)) return {};
  const Terms args =
      mapped(number.args(), [](const Term& each) { return each.type().is(Kind::Bool) ? each : as_integer(each); });
  return contains(args, Term()) ? Term() : apply(number.op(), args);
}

/// The function whose steps are the index to this power.
Term antiderivative(const Term& basis, const Term& index) {
  const Term j = as_real(index);
  const Term half = simple_product(real({1, 2}), simple_product(j, simple_sum(j, real(1))));
  if (basis == j) return half;
  if (basis == simple_product(j, j))
    return simple_product(real({1, 3}), simple_product(half, simple_sum(simple_product(real(2), j), real(1))));
  return basis == simple_product(simple_product(j, j), j) ? simple_product(half, half) : Term();
}

class Reducer {
 public:
  Reducer(const Term& sum, const Terms& known, const Terms& neighbours)
      : sum_(sum), known_(known), neighbours_(neighbours), low_(sum.arg(0)), high_(sum.arg(1)) {}

  /// Parts whose total is the sum, or with `weakened` at least the sum.
  std::optional<Parts> reduce() {
    if (is_listed(sum_)) return listed(constant_difference(high_, low_).value_or(0));
    if (auto parts = by_updates()) return parts;
    const Term value = with_inner_sums_reduced(reduced(summand(sum_, index_)));
    if (const Term weaker = without_floors(summand(sum_, index_)); without_floors(value) != written_out(value)) {
      weakened = true;
      return Parts{{Piece::Series, {sum_over({low_, high_}, weaker)}}};
    }
    take_apart(value, {low_, high_});
    if (has_remainders_) {
      parts_.clear();
      take_apart(sampled(value, {}), {low_, high_});
    }
    const bool is_itself = parts_.size() == 1 && parts_[0].kind == Piece::Series && parts_[0].factor.is_number(1) &&
                           reduced(summand(parts_[0].terms[0], index_)) == value;
    return is_itself || steps_ > most_pieces ? std::nullopt : std::optional(parts_);
  }

  [[nodiscard]] Term as_count() const {
    const std::optional<Parts> parts = by_updates();
    return parts ? as_integer(total_of(*parts)) : Term();
  }

  bool weakened = false;

 private:
  struct Region {
    Term low;
    Term high;
    Terms tests = {};
  };

  [[nodiscard]] bool varies(const Term& term) const { return mentions(term, index_); }
  [[nodiscard]] Term at(const Term& term, const Term& place) const { return substitute(term, {{index_, place}}); }
  [[nodiscard]] Term sum_over(const Region& region, const Term& body, Op op = Op::Sum) const {
    return lang::binding(op, {index_}, {region.low, region.high, body.is(Op::ToReal) ? body.arg(0) : body});
  }

  [[nodiscard]] Parts listed(const Rational& width) const {
    Parts parts;
    for (int offset = 0; offset <= width; ++offset) {
      const Term place = simple_sum(low_, integer(offset));
      parts.push_back({Piece::Point, {place, summand(sum_, place)}});
    }
    return parts;
  }

  /// The same sum of the arrays as they were before some cells were written, and the change at each such cell.
  [[nodiscard]] std::optional<Parts> by_updates() const {
    const lang::SumShape& shape = lang::shape_of(sum_);
    const Term before =
        substitute(shape.shape, lang::bind(shape.parameters, mapped(shape.arguments, without_writes)));
    if (before == sum_) return std::nullopt;
    Parts parts = {{Piece::Series, {before}}};
    Terms places;
    for (const Term& test :
         ground_terms({reduced(summand(sum_, index_))}, [](const Term& each) { return each.is(Op::Equal); })) {
      const auto threshold = threshold_of(test, index_);
      if (!threshold || contains(places, threshold->root)) continue;
      const Term& place = threshold->root;
      const Terms is_new = mapped(places, [&](const Term& other) { return negation(equal(place, other)); });
      const Term change = simple_difference(reduced(summand(sum_, place)), reduced(summand(before, place)));
      parts.push_back(
          {Piece::Point,
           {place, simple_only_if(lang::all_of(joined({between(low_, place, high_)}, is_new)), change)}});
      places.push_back(place);
    }
    return parts;
  }

  [[nodiscard]] Term with_inner_sums_reduced(Term value) const {
    constexpr int deepest = 4;
    for (int depth = 0; depth < deepest; ++depth) {
      value = rewrite_around_sums(value, [&](const Term& part) {
        if (!lang::is_sum(part) || !varies(part)) return part;
        Reducer inner(part, known_, neighbours_);
        const std::optional<Parts> parts = inner.reduce();
        return parts && !inner.weakened ? as_number(total_of(*parts), part) : part;
      });
      // A whole sum comes back as a real, so the arithmetic around it becomes real too.
      value = reduced(real_again(value));
    }
    // A count that is the end of a range, or an exponent, has to stay an integer.
    return reduced(rewrite_around_sums(value, [&](const Term& part) {
      const Term whole = part.is(Op::Count) && varies(part) ? count_by_updates(part) : Term();
      return whole ? supposing(supposing(whole, lang::compare(Op::AtMost, low_, index_), true),
                               lang::compare(Op::AtMost, index_, high_), true)
                   : part;
    }));
  }

  /// Stands for a real where an integer is due, until `real_again` has moved the widening down to it.
  Term as_number(const Term& value, const Term& sum) const {
    if (sum.type().is(Kind::Real)) return value;
    const Term stand_in = lang::unique_variable("total", sum.type());
    stand_ins_[stand_in] = {value, sum};
    return stand_in;
  }

  [[nodiscard]] Term widened(const Term& whole) const {
    if (const auto found = stand_ins_.find(whole); found != stand_ins_.end()) return found->second.left;
    const bool holds_one =
        std::ranges::any_of(free_variables(whole), [&](const Term& each) { return stand_ins_.contains(each); });
    const auto part = [&](const Term& arg) { return widened(arg); };
    if (holds_one && whole.is(Op::If)) return whole.with({whole.arg(0), part(whole.arg(1)), part(whole.arg(2))});
    const bool is_ring =
        whole.op() >= Op::Negative && whole.op() <= Op::Abs && !whole.is(Op::Div) && !whole.is(Op::Mod);
    return holds_one && is_ring ? apply(whole.op(), mapped(whole.args(), part)) : as_real(whole);
  }

  [[nodiscard]] Term real_again(const Term& value) const {
    lang::Bindings sums;
    for (const auto& [stand_in, meaning] : stand_ins_) sums[stand_in] = meaning.right;
    return substitute(
        rewrite_around_sums(value,
                            [&](const Term& part) { return part.is(Op::ToReal) ? widened(part.arg(0)) : part; }),
        sums);
  }

  /// `F ? 0 : e` as just `e`, where F compares whole arrays that the index writes to, and so cannot be counted.
  [[nodiscard]] Term without_floors(const Term& value) const {
    return rewrite_around_sums(written_out(value), [&](const Term& part) {
      const bool on_arrays = part.is(Op::If) && lang::is_comparison(part.arg(0).op()) &&
                             part.arg(0).arg(0).type().is(Kind::Array) && varies(part.arg(0));
      if (!on_arrays || part.arg(1).is_number(0) == part.arg(2).is_number(0)) return part;
      return part.arg(part.arg(1).is_number(0) ? 2 : 1);
    });
  }

  [[nodiscard]] bool is_counted(const Term& test) const {
    return std::ranges::any_of(
        known_, [&](const Term& each) { return each.is(Op::Count) && reduced(each.body_at({index_})) == test; });
  }

  /// A test on the index inside a condition. One that a known count counts is kept whole.
  [[nodiscard]] Term test_in(const Term& condition) const {
    for (const Term& count : known_) {
      const Term counted = count.is(Op::Count) ? reduced(count.body_at({index_})) : Term();
      if (counted && count != sum_ && (counted == condition || negation(counted) == condition)) return counted;
    }
    if (!condition.is(Op::Not) && !condition.is(Op::And) && !condition.is(Op::Or) && !condition.is(Op::Implies))
      return condition;
    return test_in(*std::ranges::find_if(condition.args(), [&](const Term& each) { return varies(each); }));
  }

  /// Also turns the extremes of the index itself into tests.
  [[nodiscard]] Term next_test(Term& value) const {
    if (sum_.is(Op::Sum)) value = by_place(value, neighbours_);
    value = rewrite_around_sums(value, [&](const Term& part) {
      if (!part.is(Op::Abs) && !part.is(Op::Min) && !part.is(Op::Max)) return part;
      const Terms args = part.is(Op::Abs) ? Terms{apply(Op::Negative, part.args()), part.arg(0)} : part.args();
      const Term test = apply(Op::AtMost, {part.is(Op::Abs) ? lang::literal(0, part.type()) : args[0], args[1]});
      if (!threshold_of(test, index_)) return part;
      return apply(Op::If, {test, args[part.is(Op::Min) ? 0 : 1], args[part.is(Op::Min) ? 1 : 0]});
    });
    const Terms choices =
        ground_terms({value}, [&](const Term& part) { return part.is(Op::If) && varies(part.arg(0)); });
    return choices.empty() ? Term() : test_in(choices[0].arg(0));
  }

  /// A test that does not read the index, and stands in the way: it chooses between terms that do, inside the next
  /// test or else anywhere.
  [[nodiscard]] Term fixed_test_in(const Term& value, const Term& next) const {
    if (next && (threshold_of(next, index_) || is_counted(next))) return {};
    const Terms choices = ground_terms({next ? next : value}, [&](const Term& part) {
      return is_choice(part) && !varies(part.arg(0)) && varies(part);
    });
    return choices.empty() ? Term() : choices[0].arg(0);
  }

  void by_fixed_test(const Term& value, const Term& test, const Region& region) {
    for (const bool holds : {true, false}) {
      const std::size_t first = parts_.size();
      take_apart(reduced(supposing(value, test, holds)), region);
      for (SumPart& part : std::span(parts_).subspan(first)) {
        Term& weight = part.kind == Piece::Constant || part.kind == Piece::Point ? part.terms.back() : part.factor;
        weight = simple_only_if(holds ? test : negation(test), weight);
      }
    }
  }

  void take_apart(Term value, const Region& region) {
    if (value.is_number(0) || constant_difference(region.high, region.low).value_or(0) < 0 ||
        ++steps_ > most_pieces)
      return;
    const Term test = next_test(value);
    if (const Term fixed = fixed_test_in(value, test)) return by_fixed_test(value, fixed, region);
    if (!test) return add_linear(value, region);
    const Term yes = supposing(value, test, true);
    const Term no = supposing(value, test, false);
    const auto threshold = threshold_of(test, index_);
    if (!threshold && (test.is(Op::Equal) || test.is(Op::Forall)) && !is_counted(test)) {
      // Bounds lean on there being a cell that differs, or an exception, so those are the ones to count.
      take_apart(yes, region);
      return take_apart(simple_difference(no, yes),
                        {region.low, region.high, joined(region.tests, {negation(test)})});
    }
    if (!threshold) {
      take_apart(no, region);
      return take_apart(simple_difference(yes, no), {region.low, region.high, joined(region.tests, {test})});
    }
    const auto& [relation, root] = *threshold;
    if (relation == Op::Equal || relation == Op::Unequal) {
      const Term& elsewhere = relation == Op::Equal ? no : yes;
      const Term inside = lang::all_of(joined({between(region.low, index_, region.high)}, region.tests));
      parts_.push_back(
          {Piece::Point, {root, reduced(at(simple_only_if(inside, simple_difference(value, elsewhere)), root))}});
      return take_apart(elsewhere, region);
    }
    const Term last = relation == Op::AtMost ? root : simple_difference(root, integer(1));
    take_apart(relation == Op::AtMost ? yes : no, {region.low, extreme(Op::Min, region.high, last), region.tests});
    take_apart(relation == Op::AtMost ? no : yes,
               {extreme(Op::Max, region.low, simple_sum(last, integer(1))), region.high, region.tests});
  }

  void add_linear(const Term& value, const Region& region) {
    const Term test = lang::all_of(region.tests);
    for (const auto& [basis, coefficient] : linear_form(
             value, [&](const Term& part) { return varies(part); }, index_)) {
      const Term steps = antiderivative(basis, index_);
      if (test.is_true() && basis.is_number(1)) {
        parts_.push_back({Piece::Constant, {region.low, region.high, coefficient}});
      } else if (test.is_true() && steps) {
        parts_.push_back({Piece::Steps, {sum_over(region, steps)}, coefficient});
      } else {
        const Term made =
            basis.is_number(1) ? sum_over(region, test, Op::Count) : sum_over(region, simple_only_if(test, basis));
        const auto same = std::ranges::find_if(known_, [&](const Term& each) {
          return each.arg(0) == region.low && each.arg(1) == region.high &&
                 reduced(summand(each, index_)) == reduced(summand(made, index_));
        });
        has_remainders_ =
            has_remainders_ || (same == known_.end() && lang::involves({basis}, lang::is_symbolic_division));
        parts_.push_back({Piece::Series, {same == known_.end() ? made : *same}, coefficient});
      }
    }
  }

  /// Nothing is known of sums of remainders, so the guess is that they cancel: in each case of the tests, the
  /// summand is what it is on one sample.
  Term sampled(Term value, const Terms& tests) {
    if (const Term test = ++steps_ > most_pieces ? Term() : next_test(value)) {
      if (threshold_of(test, index_) && !test.is(Op::Equal) && !test.is(Op::Unequal))
        return sampled(supposing(value, test, true), tests);
      return apply(Op::If, {test, sampled(supposing(value, test, true), joined(tests, {test})),
                            sampled(supposing(value, test, false), joined(tests, {negation(test)}))});
    }
    constexpr int modulus = 7;
    const Linear form = linear_form(
        value, [&](const Term& part) { return varies(part); }, index_);
    const Terms cells = ground_terms(joined({value}, tests), [&](const Term& part) {
      return part.is(Op::Select) && varies(part) && part.type().is(Kind::Int);
    });
    for (std::size_t code = 0; code < most_pieces; ++code) {
      const auto evaluated = [&](const Term& term) {
        return lang::simplify(rewrite(term, [&](const Term& part) {
          const auto place = static_cast<std::size_t>(std::ranges::find(cells, part) - cells.begin());
          if (place < cells.size()) return integer(2 + (code >> (2 * std::min<std::size_t>(place, 3))) % 4);
          return part.is(Op::Call) && part.args().empty() && part.type().is(Kind::Int) ? integer(modulus) : part;
        }));
      };
      if (evaluated(lang::all_of(tests)).is_true())
        return lang::sum(
            mapped(form, [&](const auto& each) { return simple_product(each.second, evaluated(each.first)); }));
    }
    return value;
  }

  const Term& sum_;
  const Terms& known_;
  const Terms& neighbours_;
  Term low_;
  Term high_;
  Term index_ = lang::unique_variable("j", lang::Type::integer());
  Parts parts_;
  std::size_t steps_ = 0;
  bool has_remainders_ = false;
  /// The value of each, and the sum that it stands for.
  mutable std::unordered_map<Term, lang::Pair<Term>> stand_ins_;
};

SumPart less(const Term& sum) { return {Piece::Series, {sum}, real(-1)}; }

}  // namespace

bool is_listed(const Term& term) {
  return lang::is_sum(term) &&
         constant_difference(term.arg(1), term.arg(0)).value_or(widest_listed) < widest_listed;
}

std::optional<SumLaw> reduction_of(const Term& sum, const Terms& known, const Terms& neighbours) {
  Reducer reducer(sum, known, neighbours);
  const std::optional<Parts> parts = reducer.reduce();
  if (!parts) return std::nullopt;
  return SumLaw{reducer.weakened ? Op::AtMost : Op::Equal, joined({less(sum)}, *parts)};
}

Term count_by_updates(const Term& count) { return Reducer(count, {}, {}).as_count(); }

SumLaw not_negative(const Term& sum) { return {Op::AtMost, {{Piece::Series, {sum}}}}; }

SumLaw at_most_its_range(const Term& count) {
  return {Op::AtMost, {less(count), {Piece::Constant, {count.arg(0), count.arg(1), real(1)}}}};
}

SumLaw at_least_its_summand(const Term& sum, const Term& index) {
  const SumPart whole = {Piece::Series, {sum}};
  return {Op::AtMost, {whole, {Piece::Point, {index, whole.at(index)}, real(-1)}}};
}

std::vector<SumLaw> comparisons_of(const Term& a, const Term& b) {
  const SumPart first = {Piece::Series, {a}};
  std::vector<SumLaw> laws;
  if (a.arg(0) == b.arg(0) && a.arg(1) == b.arg(1)) {
    laws.push_back({Op::AtMost, {first, less(b)}});
    if (a.is(Op::Count) && b.is(Op::Count) && a.size() <= b.size())
      laws.push_back({Op::Equal, {less(a), less(b), {Piece::Constant, {a.arg(0), a.arg(1), real(1)}}}});
    return laws;
  }
  // One more index at an end, or a range inside the other.
  for (const std::size_t end : {0, 1}) {
    if (a.arg(end) != b.arg(end) &&
        constant_difference(a.arg(end), b.arg(end)).value_or(end == 0 ? -1 : 1) == (end == 0 ? -1 : 1))
      laws.push_back(
          {Op::Equal, {less(a), {Piece::Series, {b}}, {Piece::Point, {a.arg(end), first.at(a.arg(end))}}}});
  }
  laws.push_back({Op::AtMost, {first, less(b)}});
  return laws;
}

std::optional<SumLaw> shared_out(const Term& goal) {
  if ((!goal.is(Op::AtMost) && !goal.is(Op::AtLeast) && !goal.is(Op::Equal)) || !goal.arg(0).type().is_number())
    return std::nullopt;
  const Term slack = goal.is(Op::AtLeast) ? simple_difference(goal.arg(0), goal.arg(1))
                                          : simple_difference(goal.arg(1), goal.arg(0));
  SumLaw law = {goal.is(Op::Equal) ? Op::Equal : Op::AtMost, {}};
  Term rest;
  for (const auto& [basis, coefficient] :
       linear_form(slack, [](const Term& part) { return lang::involves({part}, lang::is_sum); })) {
    const Term& sum = basis.is(Op::ToReal) ? basis.arg(0) : basis;
    if (!basis.is_number(1) && !lang::is_sum(sum)) return std::nullopt;
    if (basis.is_number(1)) rest = coefficient;
    if (!basis.is_number(1)) law.parts.push_back({Piece::Series, {sum}, coefficient});
  }
  if (law.parts.empty()) return std::nullopt;
  const Terms ends = slice(law.parts[0].terms[0].args(), 0, 2);
  const Term width = as_real(simple_sum(simple_difference(ends[1], ends[0]), integer(1)));
  if (rest) law.parts.push_back({Piece::Constant, joined(ends, {apply(Op::Divide, {rest, width})})});
  return law;
}

}  // namespace couplet::prover
