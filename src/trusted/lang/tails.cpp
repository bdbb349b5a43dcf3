// The tails of `Laplace`, and the means that they give.
#include "couplet/trusted/lang/tails.hpp"

#include "couplet/trusted/lang/averages.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

Term tail(const Term& distance, const Term& scale) { return apply(Op::Tail, {distance, scale}); }

/// `exp(-distance / scale)`
Term decay(const Term& distance, const Term& scale) {
  return apply(Op::Exp, {apply(Op::Divide, {apply(Op::Negative, {as_real(distance)}), scale})});
}

// Each law takes a distance, and then a scale.
Term tail_range(const Terms& x) {
  return implies(positive(x[1]), all_of({positive(tail(x[0], x[1])), ordered(tail(x[0], x[1]), real(1))}));
}
Term tail_bound(const Terms& x) { return implies(positive(x[1]), ordered(tail(x[0], x[1]), decay(x[0], x[1]))); }
Term tail_exact(const Terms& x) {
  return implies(all_of({positive(x[1]), at_least_zero(x[0])}),
                 equal(times(tail(x[0], x[1]), plus(real(1), decay(integer(1), x[1]))), decay(x[0], x[1])));
}
// These take a second distance.
Term tail_mirror(const Terms& x) {
  return implies(all_of({positive(x[1]), equal(plus(x[0], x[2]), integer(1))}),
                 equal(plus(tail(x[0], x[1]), tail(x[2], x[1])), real(1)));
}
Term tail_order(const Terms& x) {
  return implies(all_of({positive(x[1]), ordered(x[0], x[2])}), ordered(tail(x[2], x[1]), tail(x[0], x[1])));
}
Term tail_step(const Terms& x) {
  return implies(all_of({positive(x[1]), equal(x[2], plus(x[0], integer(1)))}),
                 equal(minus(tail(x[0], x[1]), tail(x[2], x[1])), mass_of_laplace({integer(0), x[1]}, x[0])));
}

/// `slope * sample + rest`
struct Piece {
  int slope;
  Term rest;
};
using Pieces = std::vector<Piece>;

class BreakFinder {
 public:
  explicit BreakFinder(Term sample) : sample_(std::move(sample)) {}

  void scan(const Term& term) {
    if (!mentions(term, sample_)) return;
    if (is_comparison(term.op()) && term.arg(0).type().is(Kind::Int))
      return add_test(term.op(), pieces_of(minus(term.arg(0), term.arg(1))));
    fits = fits && term != sample_ && term.binders().empty();
    for (const Term& each : fits ? term.args() : Terms()) scan(each);
  }

  Terms breaks;
  bool fits = true;

 private:
  /// Where a test of any of these against 0 changes its answer.
  void add_test(Op relation, const Pieces& pieces) {
    const bool both = relation == Op::Equal || relation == Op::Unequal;
    const bool keeps_zero_above = relation == Op::AtLeast || relation == Op::Less;
    for (const auto& [slope, rest] : pieces) {
      fits = fits && std::abs(slope) <= 1;
      if (slope == 0) continue;
      const Term root = slope > 0 ? negated(rest) : rest;
      const bool at_root = keeps_zero_above == (slope > 0);
      if (both || at_root) add_unique(breaks, simplify(root));
      if (both || !at_root) add_unique(breaks, simplify(plus(root, integer(1))));
    }
  }

  static Term negated(const Term& term) {
    if (term.is(Op::Subtract)) return minus(term.arg(1), term.arg(0));
    return term.is(Op::Negative) ? term.arg(0) : apply(Op::Negative, {term});
  }

  /// Between two breaks, the integer equals one of these throughout.
  Pieces pieces_of(const Term& term) {
    constexpr std::size_t most_pieces = 8;
    if (!mentions(term, sample_)) return {{0, term}};
    if (term == sample_) return {{1, integer(0)}};
    if (term.is(Op::If)) {
      scan(term.arg(0));
      return joined(pieces_of(term.arg(1)), pieces_of(term.arg(2)));
    }
    if (term.is(Op::Negative)) return pieces_of(minus(integer(0), term.arg(0)));
    if (term.is(Op::Abs) || term.is(Op::Min) || term.is(Op::Max)) {
      const Term other = term.is(Op::Abs) ? apply(Op::Negative, term.args()) : term.arg(1);
      add_test(Op::AtLeast, pieces_of(term.is(Op::Abs) ? term.arg(0) : minus(term.arg(0), other)));
      return joined(pieces_of(term.arg(0)), pieces_of(other));
    }
    Pieces pieces;
    fits = fits && (term.is(Op::Add) || term.is(Op::Subtract));
    const Pieces second = fits ? pieces_of(term.arg(1)) : Pieces();
    for (const Piece& a : fits ? pieces_of(term.arg(0)) : Pieces()) {
      for (const Piece& b : second)
        pieces.push_back({term.is(Op::Add) ? a.slope + b.slope : a.slope - b.slope,
                          simplify(apply(term.op(), {a.rest, b.rest}))});
    }
    fits = fits && pieces.size() <= most_pieces;
    return pieces;
  }

  Term sample_;
};

}  // namespace

std::vector<Operator> tail_operators() {
  return {called(Op::Tail, "laplace_tail", "irr", "Laplace.tail", nullptr,
                 {{"tail_range", "Laplace", "ir", tail_range},
                  {"tail_bound", "Laplace", "ir", tail_bound},
                  {"tail_exact", "Laplace", "ir", tail_exact},
                  {"tail_mirror", "Laplace", "iri", tail_mirror},
                  {"tail_order", "Laplace", "iri", tail_order},
                  {"tail_step", "Laplace", "iri", tail_step}})};
}

Term mass_of_laplace(const Terms& arguments, const Term& value) {
  const Term step = decay(integer(1), arguments[1]);
  return times(apply(Op::Divide, {minus(real(1), step), plus(real(1), step)}),
               decay(apply(Op::Abs, {minus(value, arguments[0])}), arguments[1]));
}

std::optional<Terms> breaks_of(const Term& sample, const Term& value) {
  constexpr std::size_t most_breaks = 8;
  BreakFinder finder(sample);
  finder.scan(opened_at(sample, value));
  return finder.fits && finder.breaks.size() <= most_breaks ? std::optional(finder.breaks) : std::nullopt;
}

// The value below every break, and each jump times the chance of getting past it.
Term mean_of_laplace(const Terms& arguments, const Term& sample, const Term& value) {
  const std::optional<Terms> breaks = breaks_of(sample, value);
  if (!breaks) return {};
  const auto before = [&](const Term& place) { return substitute(value, {{sample, minus(place, integer(1))}}); };
  Term lowest = breaks->empty() ? integer(0) : breaks->back();
  Term jumps = real(0);
  Terms later;
  for (auto place = breaks->rbegin(); place != breaks->rend(); ++place) {
    const Term is_again = any_of(mapped(later, [&](const Term& other) { return equal(*place, other); }));
    const Term jump = minus(substitute(value, {{sample, *place}}), before(*place));
    jumps = plus(apply(Op::If, {is_again, real(0), times(jump, tail(minus(*place, arguments[0]), arguments[1]))}),
                 jumps);
    if (!later.empty()) lowest = apply(Op::Min, {*place, lowest});
    later.insert(later.begin(), *place);
  }
  return simplify(plus(before(lowest), jumps));
}

}  // namespace couplet::lang
