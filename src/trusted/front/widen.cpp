// Fitting a term to a type.
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

constexpr const char* about_coins = "a `bool` is `true` or `false`, and so is a draw from `{0,1}`";

Type with_integers(const Type& type) {
  if (type.is(Kind::Abstract)) return Type::integer();
  return type.parts().empty() ? type : Type::compound(type.kind(), mapped(type.parts(), with_integers));
}

/// No term if `term` cannot be rebuilt at `type`.
Term rebuild(const Term& term, const Type& type, const Scope& scope) {
  if (term.type() == type) return term;
  if (type.is(Kind::Abstract))
    return term.is(Op::Rank) && term.arg(0).type() == type ? term.arg(0) : lang::member(term, type);
  if (type.is(Kind::Real)) return term.is(Op::Literal) ? lang::real(term.value()) : lang::apply(Op::ToReal, {term});
  if (term.is(Op::Nil)) return lang::nil(type.element());
  // A tuple that holds a bare `[]` cannot be taken apart from outside: the `[]` would stay inside, without a type.
  const bool from_inside = term.is(Op::If) || (term.type().mentions(Kind::Unknown) && !term.binders().empty());
  const bool by_parts = type.is(Kind::Tuple) && !from_inside;
  Terms args = by_parts ? lang::components(term, type.parts().size()) : term.args();
  std::vector<Type> wanted = mapped(args, [](const Term& arg) { return arg.type(); });
  if (by_parts) {
    wanted = type.parts();
  } else if (term.is(Op::If) || term.is(Op::Match)) {
    wanted[1] = wanted[2] = type;
  } else if (term.is(Op::Cons)) {
    wanted = {type.element(), type};
  } else if (term.is(Op::Fill)) {
    wanted = {type.element()};
  } else if (term.is(Op::Store)) {
    wanted = {type, Type::integer(), type.element()};
  } else if (term.is(Op::Let)) {
    wanted[1] = type;
  } else {
    // While a program's types are being worked out, only the type of the result matters.
    return scope.provisional ? lang::variable("", Side::Logical, type) : Term();
  }
  for (std::size_t i = 0; i < args.size(); ++i) {
    args[i] = rebuild(args[i], wanted[i], scope);
    if (!args[i]) return {};
  }
  return by_parts ? lang::tuple(args) : term.with(args);
}

}  // namespace

Term widen(const Term& term, const Type& type, const Span& span, const Scope& scope) {
  const auto fits = [&](const Type& wanted) { return lang::common_type(term.type(), wanted) == wanted; };
  if (fits(type) || (scope.concrete && fits(with_integers(type)))) {
    if (Term widened = rebuild(term, type, scope)) return widened;
  }
  std::vector<std::string> details;
  if (term.is(Op::Divide) && type.is(Kind::Int)) details = {"`/` gives a real; whole division is `div`"};
  if (type.is(Kind::Bool) && (term.is_number(0) || term.is_number(1))) details = {about_coins};
  if (term.type().is(Kind::Bool) && type.is_number()) details = {"to count a `bool`, write `(b ? 1 : 0)`"};
  throw InputError(
      span, "type",
      fmt::format("expected `{}` here, but this has type `{}`", to_string(type), to_string(term.type())), details);
}

Terms unify(const Terms& terms, const Span& span, const Scope& scope) {
  Type type;
  for (const Term& term : terms) {
    const auto common = lang::common_type(type, term.type());
    if (!common) {
      const bool coin =
          (type.is(Kind::Bool) && term.type().is_number()) || (type.is_number() && term.type().is(Kind::Bool));
      throw InputError(
          span, "type",
          fmt::format("`{}` and `{}` do not go together here", to_string(type), to_string(term.type())),
          coin ? std::vector<std::string>{about_coins} : std::vector<std::string>());
    }
    type = *common;
  }
  return mapped(terms, [&](const Term& term) { return widen(term, type, span, scope); });
}

Term check(const Node& expr, const Type& type, const Scope& scope) {
  return widen(infer(expr, scope), type, expr.span, scope);
}

Term infer_settled(const Node& expr, const Scope& scope) {
  const Term term = infer(expr, scope);
  return scope.provisional ? term : widen(term, term.type().settled(), expr.span, scope);
}

}  // namespace couplet::syntax
