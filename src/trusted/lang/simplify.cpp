#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {
namespace {

bool is_literal(const Term& term) { return term.is(Op::Literal); }

/// The value of an operator on literals.
Term fold(const Term& term) {
  const Operator& entry = entry_of(term.op());
  if (entry.value == nullptr || entry.is_opaque) return {};
  return literal(entry.value(term.args().front().value(), term.args().back().value()).value(), term.type());
}

bool is_offset(const Term& term) { return (term.is(Op::Add) || term.is(Op::Subtract)) && is_literal(term.arg(1)); }
Rational offset_of(const Term& term) { return term.is(Op::Add) ? term.arg(1).value() : -term.arg(1).value(); }

Term simplify_sum(const Term& term) {
  const Term& a = term.arg(0);
  const Term& b = term.arg(1);
  if (term.is(Op::Add) && a.is_number(0)) return b;
  if (a.is(term.is(Op::Add) ? Op::Subtract : Op::Add) && a.arg(1) == b) return a.arg(0);
  if (term.is(Op::Subtract) && a == b) return literal(0, term.type());
  if (!is_offset(term)) return term;
  const Term& base = is_offset(a) ? a.arg(0) : a;
  const Rational offset = offset_of(term) + (is_offset(a) ? offset_of(a) : 0);
  if (offset == 0) return base;
  return apply(offset > 0 ? Op::Add : Op::Subtract, {base, literal(abs(offset), term.type())});
}

Term simplify_equality(const Term& term) {
  const Term& a = term.arg(0);
  const Term& b = term.arg(1);
  if (a == b) return boolean(true);
  if (a.is_true() || b.is_true()) return a.is_true() ? b : a;
  if (a.is_false() || b.is_false()) return negation(a.is_false() ? b : a);
  if (!a.is(Op::Tuple) || !b.is(Op::Tuple)) return term;
  Terms parts;
  for (std::size_t i = 0; i < a.args().size(); ++i) parts.push_back(equal(a.arg(i), b.arg(i)));
  return simplify(all_of(parts));
}

Term reduce_match(const Term& term) {
  if (!term.is(Op::Match)) return term;
  if (term.arg(0).is(Op::Nil)) return term.arg(1);
  if (!term.arg(0).is(Op::Cons)) return term;
  return reduce_matches(term.body_at(term.arg(0).args()));
}

Term simplify_top(const Term& term) {
  const Terms& args = term.args();
  if (args.empty()) return term;
  // A rank has no syntax outside a comparison of two, so it is folded only there.
  if (is_comparison(term.op()) && args[0].is(Op::Rank) && args[1].is(Op::Rank) && is_literal(args[0].arg(0)) &&
      is_literal(args[1].arg(0))) {
    return fold(term.with({integer(args[0].arg(0).value()), integer(args[1].arg(0).value())}));
  }
  if (term.is(Op::Rank) && args[0].is(Op::Member)) return args[0].arg(0);
  if (term.is(Op::Member)) return member(args[0], term.type());
  if (std::ranges::all_of(args, is_literal) && term.degree() <= limits::factors) {
    if (Term folded = fold(term)) return folded;
  }
  switch (term.op()) {
    case Op::Not: return negation(args[0]);
    case Op::And: return contains(args, boolean(false)) ? boolean(false) : all_of(args);
    case Op::Or: return contains(args, boolean(true)) ? boolean(true) : any_of(args);
    case Op::Implies: return args[0].is_false() || args[1].is_true() ? boolean(true) : implies(args[0], args[1]);
    case Op::Iff:
    case Op::Equal: return simplify_equality(term);
    case Op::AtMost:
    case Op::AtLeast: return args[0] == args[1] ? boolean(true) : term;
    case Op::Add:
    case Op::Subtract: return simplify_sum(term);
    case Op::Multiply:
      if (args[0].is_number(0) || args[1].is_number(1)) return args[0];
      return args[1].is_number(0) || args[0].is_number(1) ? args[1] : term;
    case Op::If:
      if (args[0].is_true() || args[1] == args[2]) return args[1];
      return args[0].is_false() ? args[2] : term;
    case Op::Project: return args[0].is(Op::Tuple) ? args[0].arg(term.index()) : term;
    default: return reduce_match(term);
  }
}

}  // namespace

Term simplify(const Term& term) { return rewrite_around_sums(term, simplify_top); }
Term reduce_matches(const Term& term) { return rewrite(term, reduce_match); }

}  // namespace couplet::lang
