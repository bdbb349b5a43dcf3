#include "laws.hpp"

#include "couplet/lang/simplify.hpp"
#include "couplet/lang/sums.hpp"
#include "couplet/smt/chances.hpp"
#include "couplet/smt/division.hpp"
#include "couplet/support/collections.hpp"

namespace couplet::smt {
namespace {

using lang::all_of;
using lang::apply;
using lang::equal;
using lang::integer;
using lang::Kind;
using lang::Op;
using lang::Type;
using Laws = std::vector<Law>;

/// No spec can write these names.
Term logical(const std::string& name, const Type& type) {
  return lang::variable("#" + name, lang::Side::Logical, type);
}
Term any_list(const Type& list) { return logical("list", list); }
Term any_cons(const Type& list) { return apply(Op::Cons, {logical("item", list.element()), any_list(list)}); }

/// The head or the tail of a list, by a `match` whose other case is the one given.
Term part_of(const Term& list, std::size_t part, const Term& if_empty) {
  const Terms parts = {logical("head", list.type().element()), logical("tail", list.type())};
  return lang::binding(Op::Match, parts, {list, if_empty, parts[part]});
}

Laws cons_laws(const Type& list) {
  const Term cons = any_cons(list);
  return {
      {all_of({negation(equal(cons, lang::nil(list.element()))), equal(part_of(cons, 0, cons.arg(0)), cons.arg(0)),
               equal(part_of(cons, 1, cons.arg(1)), cons.arg(1))}),
       cons}};
}

/// A list that is taken apart is empty, or is its parts put together.
Laws match_laws(const Type& type) {
  const Term list = any_list(type);
  const Terms parts = {part_of(list, 0, lang::default_value(type.element())), part_of(list, 1, list)};
  const Term shapes = lang::any_of({equal(list, lang::nil(type.element())), equal(list, apply(Op::Cons, parts))});
  return joined(cons_laws(type), {{shapes, parts[0]}, {shapes, parts[1]}});
}

Laws length_laws(const Type& type) {
  const Term length = apply(Op::Length, {any_list(type)});
  const Term longer = apply(Op::Length, {any_cons(type)});
  return {{all_of({apply(Op::AtMost, {integer(0), length}),
                   apply(Op::Iff, {equal(length, integer(0)), equal(any_list(type), lang::nil(type.element()))})}),
           length},
          {equal(longer, apply(Op::Add, {length, integer(1)})), longer}};
}

Laws division_laws(Op op) {
  const Term x = logical("x", Type::integer());
  const Term m = logical("m", Type::integer());
  const Term remainder = apply(Op::Mod, {x, m});
  const Term quotient = apply(Op::Div, {x, m});
  const Term by_zero = equal(m, integer(0));
  const Term in_range =
      all_of({apply(Op::AtMost, {integer(0), remainder}), apply(Op::Less, {remainder, apply(Op::Abs, {m})})});
  Laws laws = {{apply(Op::If, {by_zero, equal(remainder, x), in_range}), remainder}};
  const Term recombined = apply(Op::Add, {apply(Op::Multiply, {quotient, m}), remainder});
  if (op == Op::Div)
    laws.push_back({all_of({equal(x, recombined), lang::implies(by_zero, equal(quotient, integer(0)))}), quotient});
  return laws;
}

/// Chances are products of factors like `q` and `1 - q`. Left to itself, the solver multiplies them out, and then
/// takes longer to find their sign than over all the rest of a proof.
Law sign_law(const Term& product) {
  const auto non_negative = [](const Term& term) { return apply(Op::AtMost, {lang::real(0), term}); };
  return {lang::implies(all_of(mapped(product.args(), non_negative)), non_negative(product))};
}

/// The two equations of a recursive function.
Laws equations(const lang::Function& function) {
  const Type& list = function.parameters[*function.shrinking].type();
  return mapped(Terms{lang::nil(list.element()), any_cons(list)}, [&](const Term& shape) {
    Terms args = function.parameters;
    args[*function.shrinking] = shape;
    const Term call = lang::call(function, args);
    return Law{equal(call, lang::reduce_matches(unfold(call))), call};
  });
}

/// A term with the same laws as this one, which many share; no term if it has no laws.
Term representative(const Term& term) {
  if (term.is(Op::Call) && (term.function().shrinking || term.function().is_mass))
    return lang::call(term.function(), term.function().parameters);
  if (term.is(Op::Member) || (term.is(Op::Literal) && term.type().is(Kind::Abstract))) return term;
  if (term.is(Op::Cons)) return any_cons(term.type());
  if (term.is(Op::Length)) return apply(Op::Length, {any_list(term.arg(0).type())});
  if (term.is(Op::Match)) return part_of(any_list(term.arg(0).type()), 1, any_list(term.arg(0).type()));
  if (lang::is_symbolic_division(term)) return term.with({integer(0), integer(0)});
  if (term.is(Op::Multiply) && term.type().is(Kind::Real) && lang::is_nonlinear(term)) return term;
  return (term.is(Op::Equal) || term.is(Op::Unequal)) && term.arg(0).type().mentions(Kind::Array) ? term : Term();
}

}  // namespace

bool is_ring_operation(const Term& term) {
  return term.is(Op::Add) || term.is(Op::Subtract) || term.is(Op::Multiply) || term.is(Op::Negative);
}

/// Two arrays that differ do so at some index, which gets a name that nothing else has.
void LawBook::add_extensionality(const Term& a, const Term& b, Laws& laws) {
  for (std::size_t i = 0; a.type().is(Kind::Tuple) && i < a.type().parts().size(); ++i)
    add_extensionality(lang::project(a, i), lang::project(b, i), laws);
  if (!a.type().is(Kind::Array)) return;
  const Term index = logical("index" + std::to_string(++witnesses_), Type::integer());
  const Terms cells = {apply(Op::Select, {a, index}), apply(Op::Select, {b, index})};
  laws.push_back({lang::implies(equal(cells[0], cells[1]), equal(a, b))});
  add_extensionality(cells[0], cells[1], laws);
}

// forall s, F(f(e))  is  forall s t, e <= t <= e => F(f(t)).  Z3 would solve `t = e` for `t`, and undo this.
const Term& LawBook::with_plain_arguments(const Term& hypothesis) {
  const auto [entry, is_new] = restated_.try_emplace(hypothesis, hypothesis);
  if (!is_new || (!hypothesis.is(Op::Forall) && !hypothesis.is(Op::And))) return entry->second;
  if (hypothesis.is(Op::And)) {
    const Term whole =
        hypothesis.with(mapped(hypothesis.args(), [&](const Term& part) { return with_plain_arguments(part); }));
    return restated_[hypothesis] = whole;
  }
  Terms bound;
  Term body = hypothesis;
  for (; body.is(Op::Forall); body = Term(body.arg(0))) append(bound, body.binders());
  const Terms visible = free_variables(body);
  Terms computed;
  Terms standing_in;
  const auto plain = [&](const Term& arg) {
    const Terms read = free_variables(arg);
    if (!is_ring_operation(arg) || std::ranges::find_first_of(read, bound) == read.end() ||
        !reads_only(arg, visible))
      return arg;
    if (add_unique(computed, arg)) standing_in.push_back(lang::unique_variable("t", arg.type()));
    return standing_in[static_cast<std::size_t>(std::ranges::find(computed, arg) - computed.begin())];
  };
  body = rewrite(body, [&](const Term& term) {
    return term.is(Op::Call) && !term.function().body ? term.with(mapped(term.args(), plain)) : term;
  });
  if (computed.empty()) return entry->second;
  for (std::size_t i = 0; i < computed.size(); ++i)
    body = implies(between(computed[i], standing_in[i], computed[i]), body);
  for (const Term& each : joined(standing_in, bound)) body = lang::binding(Op::Forall, {each}, {body});
  return entry->second = body;
}

const Laws& LawBook::laws_of(const Term& term) {
  const auto [entry, is_new] = known_.try_emplace(term);
  Laws& laws = entry->second;
  if (!is_new) return laws;
  switch (term.op()) {
    case Op::Call: return laws = is_mass(term) ? Laws{{law_of_masses(term), term}} : equations(term.function());
    // Different numbers stand for different values of an instance. A proof names only one, so this tells it
    // nothing.
    case Op::Member: return laws = {{equal(apply(Op::Rank, {term}), term.arg(0))}};
    case Op::Literal: return laws = {{equal(apply(Op::Rank, {term}), integer(term.value()))}};
    case Op::Cons: return laws = cons_laws(term.type());
    case Op::Length: return laws = length_laws(term.arg(0).type());
    case Op::Match: return laws = match_laws(term.type());
    case Op::Multiply: return laws = {sign_law(term)};
    case Op::Div:
    case Op::Mod: return laws = division_laws(term.op());
    default: add_extensionality(term.arg(0), term.arg(1), laws); return laws;
  }
}

Laws LawBook::laws_for(const Terms& formulas) {
  Laws found;
  lang::TermSet done;
  lang::for_each_outside_sums(formulas, [&](const Term& term) {
    const Term key = representative(term);
    if (!key || !done.insert(key).second) return;
    for (const Law& law : laws_of(key)) add_unique(found, law);
  });
  for (const DivisionLaw& law : division_laws_for(formulas)) found.push_back({law.formula()});
  return found;
}

}  // namespace couplet::smt
