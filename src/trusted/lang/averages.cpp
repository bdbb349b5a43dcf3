#include "couplet/trusted/lang/averages.hpp"

#include "couplet/trusted/lang/sums.hpp"

namespace couplet::lang {
namespace {

using Found = std::optional<Average>;
using Way = Average::Kind;

/// The value where `a` and `b` are equal, and where they are not; none if either still reads the sample.
Terms by_equality(const Term& sample, const Term& value, const Term& a, const Term& b) {
  const Terms both = mapped(std::array{true, false}, [&](bool are_equal) {
    return simplify(rewrite(value, [&](const Term& part) {
      const bool is_test = (part.is(Op::Equal) || part.is(Op::Unequal)) &&
                           (part.args() == Terms{a, b} || part.args() == Terms{b, a});
      return is_test ? boolean(are_equal == part.is(Op::Equal)) : part;
    }));
  });
  return mentions(tuple(both), sample) ? Terms() : both;
}

class Averager {
 public:
  Averager(const Distribution& law, const Term& sample) : law_(law), sample_(sample) {}

  [[nodiscard]] Found of(const Term& value, std::size_t cells) const {
    if (!mentions(value, sample_)) return made(Way::Constant, value, value);
    if (law_.is(Distribution::Kind::Maximal)) return agreeing(value);
    // The mass of a point has the scale in it, of which nothing is known.
    if (Found found = law_.is(Distribution::Kind::Weighted) ? weighted(value) : Found()) return found;
    if (Found found = at_a_point(value); found || !law_.is_finite()) return found;
    if (Found found = by_linearity(value, cells)) return found;
    return law_.is(Distribution::Kind::Each) ? by_a_cell(value, cells) : Found();
  }

 private:
  [[nodiscard]] Found made(Way kind, const Term& value, const Term& mean, Terms terms = {},
                           std::vector<Average> parts = {}) const {
    return {{kind, sample_, value, mean, std::move(terms), std::move(parts)}};
  }

  [[nodiscard]] Found agreeing(const Term& value) const {
    const Terms both = by_equality(sample_, value, project(sample_, 0), project(sample_, 1));
    if (both.empty()) return {};
    const Compound pair = parts_of(law_);
    const Term apart = distance_between(pair.parts[0], pair.parts[1]);
    return made(Way::Agreeing, value, plus(both[0], times(minus(both[1], both[0]), apart)), both);
  }

  [[nodiscard]] Found at_a_point(const Term& value) const {
    Term point;
    for_each_subterm({value}, false, [&](const Term& part) {
      if ((part.is(Op::Equal) || part.is(Op::Unequal)) && contains(part.args(), sample_))
        point = part.arg(part.arg(0) == sample_ ? 1 : 0);
    });
    const bool is_fixed = point && !mentions(point, sample_) && reads_only(point, free_variables(value));
    const Terms both = is_fixed ? by_equality(sample_, value, sample_, point) : Terms();
    if (both.empty()) return {};
    return made(Way::Point, value, plus(both[1], times(minus(both[0], both[1]), law_.mass(point))),
                joined({point}, both));
  }

  /// The same number, as a sum of two, or as a factor that does not read the sample times another; or no term.
  [[nodiscard]] Term restated(const Term& value) const {
    const Term& whole = value.is(Op::ToReal) ? value.arg(0) : value;
    const auto part = [&](std::size_t which) { return as_real(whole.arg(which)); };
    if (whole.is(Op::Add) && whole != value) return plus(part(0), part(1));
    if (whole.is(Op::Subtract)) return plus(part(0), times(real(-1), part(1)));
    if (whole.is(Op::Negative)) return times(real(-1), part(0));
    if (whole.is(Op::If) && whole != value) return apply(Op::If, {whole.arg(0), part(1), part(2)});
    if ((whole.is(Op::Multiply) || whole.is(Op::Divide)) && !mentions(part(1), sample_))
      return times(whole.is(Op::Divide) ? apply(Op::Divide, {real(1), part(1)}) : part(1), part(0));
    return whole.is(Op::Multiply) && whole != value ? times(part(0), part(1)) : Term();
  }

  [[nodiscard]] Found by_linearity(const Term& value, std::size_t cells) const {
    const Term& whole = value.is(Op::ToReal) ? value.arg(0) : value;
    const auto is_fixed = [&](std::size_t which) { return !mentions(whole.arg(which), sample_); };
    std::vector<Average> parts;
    const auto have_means = [&](const Terms& values) {
      for (const Term& each : values) {
        const Found found = of(each, cells);
        if (!found) return false;
        parts.push_back(*found);
      }
      return true;
    };
    if (const Term other = restated(value))
      return have_means({other}) ? made(Way::Same, value, parts[0].mean, {}, parts) : Found();
    if (value.is(Op::Add) && have_means(value.args()))
      return made(Way::Plus, value, plus(parts[0].mean, parts[1].mean), {}, parts);
    if (value.is(Op::Multiply) && is_fixed(0) && have_means({value.arg(1)}))
      return made(Way::Times, value, times(value.arg(0), parts[0].mean), {value.arg(0)}, parts);
    if (value.is(Op::If) && is_fixed(0) && have_means(without_first(value.args(), 1)))
      return made(Way::Choice, value, value.with({value.arg(0), parts[0].mean, parts[1].mean}), {value.arg(0)},
                  parts);
    const Term j = is_sum(whole) ? unique_variable(whole.binders()[0].name(), Type::integer()) : Term();
    if (!j || !is_fixed(0) || !is_fixed(1) || !have_means({summand(whole, j)})) return {};
    return made(Way::Series, value, binding(Op::Sum, {j}, {whole.arg(0), whole.arg(1), parts[0].mean}), {j}, parts);
  }

  [[nodiscard]] Found weighted(const Term& value) const {
    const Compound compound = parts_of(law_);
    const Term weight = substitute(compound.terms[0], {{compound.bound, sample_}});
    const Found above = average_of(compound.parts[0], sample_, times(weight, value));
    const Found below = above ? average_of(compound.parts[0], sample_, weight) : Found();
    return below ? made(Way::Weighted, value, apply(Op::Divide, {above->mean, below->mean}), {}, {*above, *below})
                 : Found();
  }

  /// The table has the same law if one cell is drawn again.
  [[nodiscard]] Found by_a_cell(const Term& value, std::size_t cells) const {
    constexpr std::size_t most_cells = 4;
    const auto is_read = [&](const Term& part) { return part.is(Op::Select) && part.arg(0) == sample_; };
    const Terms free = free_variables(value);
    Term index;
    for_each_subterm({value}, false, [&](const Term& part) {
      if (!index && is_read(part) && !mentions(part.arg(1), sample_) && reads_only(part, free)) index = part.arg(1);
    });
    if (!index || cells == most_cells) return {};
    const Term held = unique_variable("cell", sample_.type().element());
    // The table with that cell written; where only a cell of it is read, the test is spelt out.
    const Term written = apply(Op::Store, {sample_, index, held});
    const Term rest = rewrite(substitute(value, {{sample_, written}}), [&](const Term& part) {
      if (!part.is(Op::Select) || part.arg(0) != written) return part;
      const Term& place = part.arg(1);
      return place == index ? held : apply(Op::If, {equal(place, index), held, part.with({sample_, place})});
    });
    const Compound table = parts_of(law_);
    const Found given = of(rest, cells + 1);
    const Found drawn = given ? average_of(table.parts[0].at({{table.bound, index}}), held, given->mean) : Found();
    if (!drawn) return {};
    const Term outside = substitute(given->mean, {{held, default_value(held.type())}});
    return made(Way::Cell, value,
                apply(Op::If, {between(table.terms[0], index, table.terms[1]), drawn->mean, outside}),
                {index, held}, {*given, *drawn});
  }

  const Distribution& law_;
  const Term& sample_;
};

}  // namespace

Term opened_at(const Term& sample, const Term& value) {
  return rewrite(value, [&](const Term& part) {
    const bool opens =
        part.is(Op::Let) || (part.is(Op::Call) && part.function().body && !part.function().shrinking);
    if (!opens || !mentions(part, sample)) return part;
    return opened_at(sample, part.is(Op::Let) ? part.body_at({part.arg(0)}) : unfold(part));
  });
}

std::optional<Average> average_of(const Distribution& law, const Term& sample, const Term& value) {
  if (law.is_averaged()) return Averager(law, sample).of(opened_at(sample, value), 0);
  if (law.is_unlisted()) return {};
  const Family* family = family_of(law);
  Term total = family != nullptr ? family->mean(law.args, sample, value) : real(0);
  const std::vector<Row> rows = family != nullptr ? std::vector<Row>() : law.rows();
  for (auto row = rows.rbegin(); row != rows.rend(); ++row)
    total = plus(times(row->weight, substitute(value, {{sample, row->value}})), total);
  return total ? Found({Way::Listed, sample, value, total}) : Found();
}

Term mean_of(const Distribution& law, const Term& sample, const Term& value) {
  const Found found = average_of(law, sample, value);
  return found ? found->mean : Term();
}

}  // namespace couplet::lang
