#include "axioms.hpp"

#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::smt {
namespace {

using lang::all_of;
using lang::apply;
using lang::equal;
using lang::integer;
using lang::Kind;
using lang::Op;
using lang::Type;
using Some = std::vector<Axiom>;

/// An axiom must bind each of these, since an argument may have variables of any name.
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

Some cons_axioms(const Type& list) {
  const Term cons = any_cons(list);
  return {
      {all_of({negation(equal(cons, lang::nil(list.element()))), equal(part_of(cons, 0, cons.arg(0)), cons.arg(0)),
               equal(part_of(cons, 1, cons.arg(1)), cons.arg(1))}),
       cons}};
}

/// A list that is taken apart is empty, or is its parts put together.
Some match_axioms(const Type& type) {
  const Term list = any_list(type);
  const Terms parts = {part_of(list, 0, lang::default_value(type.element())), part_of(list, 1, list)};
  const Term shapes = lang::any_of({equal(list, lang::nil(type.element())), equal(list, apply(Op::Cons, parts))});
  return joined(cons_axioms(type), {{shapes, parts[0]}, {shapes, parts[1]}});
}

Some length_axioms(const Type& type) {
  const Term length = apply(Op::Length, {any_list(type)});
  const Term longer = apply(Op::Length, {any_cons(type)});
  return {{all_of({apply(Op::AtMost, {integer(0), length}),
                   apply(Op::Iff, {equal(length, integer(0)), equal(any_list(type), lang::nil(type.element()))})}),
           length},
          {equal(longer, apply(Op::Add, {length, integer(1)})), longer}};
}

Some division_axioms(Op op) {
  const Term x = logical("x", Type::integer());
  const Term m = logical("m", Type::integer());
  const Term remainder = apply(Op::Mod, {x, m});
  const Term in_range =
      all_of({apply(Op::AtMost, {integer(0), remainder}), apply(Op::Less, {remainder, apply(Op::Abs, {m})})});
  Some axioms = {{apply(Op::If, {equal(m, integer(0)), equal(remainder, x), in_range}), remainder}};
  if (op == Op::Div)
    axioms.push_back({logic::SchemaLaw("quotient_law", {x, m}).conclusion(), apply(Op::Div, {x, m})});
  return axioms;
}

/// The two equations of a function that recurses on a list.
Some equations(const lang::Function& function) {
  const Type& list = function.parameters[*function.shrinking].type();
  return mapped(Terms{lang::nil(list.element()), any_cons(list)}, [&](const Term& shape) {
    Terms args = function.parameters;
    args[*function.shrinking] = shape;
    const Term call = lang::call(function, args);
    return Axiom{equal(call, lang::reduce_matches(unfold(call))), call};
  });
}

/// A term with the same axioms as this one, which many share; no term if it has no axioms.
Term representative(const Term& term) {
  if (term.is(Op::Call) && (term.function().recurses_on(Kind::List) || term.function().is_mass))
    return lang::call(term.function(), term.function().parameters);
  if (term.is(Op::Member) || (term.is(Op::Literal) && term.type().is(Kind::Abstract))) return term;
  if (term.is(Op::Cons)) return any_cons(term.type());
  if (term.is(Op::Length)) return apply(Op::Length, {any_list(term.arg(0).type())});
  if (term.is(Op::Match)) return part_of(any_list(term.arg(0).type()), 1, any_list(term.arg(0).type()));
  if (lang::is_symbolic_division(term)) return term.with({integer(0), integer(0)});
  return (term.is(Op::Equal) || term.is(Op::Unequal)) && term.arg(0).type().mentions(Kind::Array) ? term : Term();
}

}  // namespace

/// Two arrays that differ do so at some index, which gets a name that nothing else has.
void Axioms::add_extensionality(const Term& a, const Term& b, Some& axioms) {
  for (std::size_t i = 0; a.type().is(Kind::Tuple) && i < a.type().parts().size(); ++i)
    add_extensionality(lang::project(a, i), lang::project(b, i), axioms);
  if (!a.type().is(Kind::Array)) return;
  const Term index = lang::unique_variable("index", Type::integer());
  const Terms cells = {apply(Op::Select, {a, index}), apply(Op::Select, {b, index})};
  axioms.push_back({lang::implies(equal(cells[0], cells[1]), equal(a, b))});
  add_extensionality(cells[0], cells[1], axioms);
}

// forall s, F(f(e))  is  forall s t, e <= t <= e => F(f(t)).  Z3 would solve `t = e` for `t`, and undo this.
const Term& Axioms::with_plain_arguments(const Term& hypothesis) {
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
    if (!lang::is_ring_operation(arg) || std::ranges::find_first_of(read, bound) == read.end() ||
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

const Some& Axioms::axioms_of(const Term& term) {
  const auto [entry, is_new] = known_.try_emplace(term);
  Some& axioms = entry->second;
  if (!is_new) return axioms;
  switch (term.op()) {
    case Op::Call:
      return axioms = is_mass(term) ? Some{{logic::law_of_masses(term), term}} : equations(term.function());
    // Different numbers stand for different values of an instance. A proof names only one, so this tells it
    // nothing.
    case Op::Member: return axioms = {{equal(apply(Op::Rank, {term}), term.arg(0))}};
    case Op::Literal: return axioms = {{equal(apply(Op::Rank, {term}), integer(term.value()))}};
    case Op::Cons: return axioms = cons_axioms(term.type());
    case Op::Length: return axioms = length_axioms(term.arg(0).type());
    case Op::Match: return axioms = match_axioms(term.type());
    case Op::Div:
    case Op::Mod: return axioms = division_axioms(term.op());
    default: add_extensionality(term.arg(0), term.arg(1), axioms); return axioms;
  }
}

const std::vector<const Axiom*>& Axioms::about(const Term& formula) {
  if (const auto known = by_formula_.find(formula); known != by_formula_.end()) return known->second;
  std::vector<const Axiom*> found;
  lang::for_each_outside_sums({formula}, [&](const Term& term) {
    if (const Term key = representative(term))
      for (const Axiom& axiom : axioms_of(key)) add_unique(found, &axiom);
  });
  return by_formula_[formula] = std::move(found);
}

}  // namespace couplet::smt
