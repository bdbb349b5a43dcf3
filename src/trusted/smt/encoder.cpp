#include "encoder.hpp"

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::smt {
namespace {

using lang::apply;
using lang::Kind;
using lang::Op;
using lang::Type;

constexpr std::size_t most_terms = 1'000'000;
/// What the stack can hold, with room to spare.
constexpr std::size_t most_levels = 25'000;

/// An order on the factors of a product that does not depend on what the solver has met before.
std::strong_ordering order_of(const Term& a, const Term& b) {
  tick();
  const auto head = [](const Term& term) {
    return std::tuple(term.op(), std::string_view(term.name()), term.side(), term.is(Op::Literal) ? term.hash() : 0,
                      term.args().size());
  };
  std::strong_ordering order = head(a) <=> head(b);
  for (std::size_t i = 0; order == 0 && a != b && i < a.args().size(); ++i) order = order_of(a.arg(i), b.arg(i));
  return order;
}

z3::expr ite_chain(const z3::expr& member, const std::vector<z3::func_decl>& members) {
  z3::expr rank = member.ctx().int_val(0);
  for (std::size_t i = 1; i < members.size(); ++i)
    rank = z3::ite(member == members[i](), member.ctx().int_val(static_cast<int>(i)), rank);
  return rank;
}

}  // namespace

const Encoder::Sort& Encoder::sort_of(const Type& type) {
  const std::string name = to_string(type);
  const auto found = sorts_.find(name);
  return found != sorts_.end() ? found->second : sorts_.emplace(name, declare(type)).first->second;
}

Encoder::Sort Encoder::declare(const Type& type) {
  if (type.is(Kind::Bool)) return {context_.bool_sort()};
  if (type.is(Kind::Int)) return {context_.int_sort()};
  if (type.is(Kind::Real)) return {context_.real_sort()};
  if (type.is(Kind::Array)) return {context_.array_sort(context_.int_sort(), sort_of(type.element()).sort)};
  const std::string name = "type " + to_string(type);
  if (type.is(Kind::Function))
    return {context_.array_sort(sort_of(type.parts()[0]).sort, sort_of(type.parts()[1]).sort)};
  if (type.is(Kind::Abstract) || type.is(Kind::Run)) return {context_.uninterpreted_sort(name.c_str())};
  const auto pointers = [](const std::vector<std::string>& names) {
    return mapped(names, [](const std::string& each) { return each.c_str(); });
  };
  z3::func_decl_vector made(context_);
  std::vector<z3::func_decl> parts;
  if (type.is(Kind::Enum)) {
    z3::func_decl_vector testers(context_);
    const z3::sort sort = context_.enumeration_sort(name.c_str(), type.members().size(),
                                                    pointers(type.members()).data(), made, testers);
    for (const z3::func_decl& member : made) parts.push_back(member);
    return {sort, parts};
  }
  if (type.is(Kind::Tuple)) {
    std::vector<std::string> fields;
    while (fields.size() < type.parts().size()) fields.push_back(fmt::format("{}.{}", name, fields.size()));
    const auto sorts = mapped(type.parts(), [&](const Type& part) { return sort_of(part).sort; });
    const z3::func_decl constructor =
        context_.tuple_sort(name.c_str(), sorts.size(), pointers(fields).data(), sorts.data(), made);
    for (const z3::func_decl& field : made) parts.push_back(field);
    return {constructor.range(), {constructor}, parts};
  }
  // As a datatype, the solver would split every list into head and tail, and unfold recursive functions for ever.
  const z3::sort element = sort_of(type.element()).sort;
  const z3::sort list = context_.uninterpreted_sort(name.c_str());
  return {list,
          {context_.function("nil", 0, nullptr, list), context_.function("cons", element, list, list)},
          {context_.function("head", list, element), context_.function("tail", list, list)}};
}

z3::expr Encoder::encode(const Term& term) {
  if (const auto found = encoded_.find(term); found != encoded_.end()) return found->second;
  // Functions that call one another can unfold to a formula of any size.
  if (encoded_.size() > most_terms) {
    encoded_.clear();
    throw z3::exception("the formula is too large");
  }
  if (depth_ > most_levels) throw z3::exception("the formula is too deep");
  ++depth_;
  const std::unique_ptr<std::size_t, void (*)(std::size_t*)> returning(&depth_,
                                                                       [](std::size_t* depth) { --*depth; });
  z3::expr expression = translate(term);
  encoded_.emplace(term, expression);
  return expression;
}

z3::expr Encoder::monomial(Terms factors, const Type& type) {
  std::ranges::stable_sort(factors, [](const Term& a, const Term& b) { return order_of(a, b) < 0; });
  const bool is_whole = std::ranges::all_of(factors, [](const Term& each) { return each.type().is(Kind::Int); });
  z3::expr_vector args(context_);
  for (const Term& each : factors) {
    z3::expr_vector parts(context_);
    for (const Term& part : lang::is_nonlinear(each) ? each.args() : Terms()) parts.push_back(encode(part));
    // An inverse, or a product that was too large to multiply out.
    const z3::expr atom =
        parts.empty() ? encode(each) : uninterpreted(each.is(Op::Divide) ? "ratio" : "large", each, parts);
    args.push_back(is_whole || !atom.is_int() ? atom : z3::to_real(atom));
  }
  const z3::expr whole = args.size() == 1
                             ? args[0]
                             : uninterpreted("product", lang::literal(0, is_whole ? Type::integer() : type), args);
  return is_whole && type.is(Kind::Real) ? z3::to_real(whole) : whole;
}

z3::expr Encoder::multiplied_out(const Term& product) {
  z3::expr_vector summands(context_);
  summands.push_back(encode(lang::literal(0, product.type())));
  for (const auto& [factors, coefficient] : ring_(product)) {
    const z3::expr number = encode(lang::literal(coefficient, product.type()));
    const Terms atoms = mapped(factors, [&](std::size_t each) { return ring_.atom(each); });
    summands.push_back(atoms.empty() ? number : number * monomial(atoms, product.type()));
  }
  return z3::sum(summands);
}

z3::expr Encoder::uninterpreted(const std::string& name, const Term& term, const z3::expr_vector& args) {
  z3::sort_vector domain(context_);
  for (const z3::expr& arg : args) domain.push_back(arg.get_sort());
  return context_.function(name.c_str(), domain, sort_of(term.type()).sort)(args);
}

z3::expr Encoder::translate(const Term& term) {
  if (lang::has_shape(term)) {
    const lang::SumShape& parts = lang::shape_of(term);
    z3::expr_vector args(context_);
    for (const Term& argument : parts.arguments) args.push_back(encode(argument));
    return uninterpreted(fmt::format("sum {}", shapes_.try_emplace(parts.shape, shapes_.size()).first->second),
                         term, args);
  }
  if (!term.binders().empty()) return translate_binding(term);
  if (lang::is_nonlinear(term)) return multiplied_out(term);
  if (term.is(Op::Call) && term.function().body && !term.function().shrinking) return encode(unfold(term));
  z3::expr_vector args(context_);
  for (const Term& arg : term.args()) args.push_back(encode(arg));
  if (term.is(Op::Variable)) {
    // Z3 tells symbols apart by name, so none holds a name of the user's.
    const std::size_t number = variables_.try_emplace(term, variables_.size()).first->second;
    return uninterpreted(fmt::format("variable {}", number), term, args);
  }
  if (term.is(Op::Call)) return uninterpreted((is_mass(term) ? "mass " : "fun ") + term.name(), term, args);
  if (is_opaque(term)) return uninterpreted("operator " + std::string(entry_of(term.op()).name), term, args);
  if (term.is(Op::Member)) return uninterpreted("member", term, args);
  if (term.is(Op::Rank) && term.arg(0).type().is(Kind::Abstract)) return uninterpreted("rank", term, args);
  if (lang::is_symbolic_division(term))
    return uninterpreted(term.is(Op::Mod) ? "remainder" : "quotient", term, args);
  if (!term.is(Op::Literal)) return translate_operator(term, args);
  if (term.type().is(Kind::Bool)) return context_.bool_val(term.is_true());
  if (term.type().is(Kind::Enum)) return sort_of(term.type()).constructors.at(term.value().get_num().get_ui())();
  const std::string digits = term.value().get_str();
  if (term.type().is(Kind::Abstract)) {
    args.push_back(context_.int_val(digits.c_str()));
    return uninterpreted("member", term, args);
  }
  return term.type().is(Kind::Int) ? context_.int_val(digits.c_str()) : context_.real_val(digits.c_str());
}

z3::expr Encoder::translate_binding(const Term& term) {
  if (term.is(Op::Lambda)) throw z3::exception("a function is written out");
  z3::expr_vector bound(context_);
  for (const Term& binder : term.binders()) bound.push_back(encode(binder));
  if (lang::is_quantifier(term)) {
    // Directly nested quantifiers become one, so that a trigger can cover all their variables.
    Term inner = term.arg(0);
    for (; inner.is(term.op()); inner = Term(inner.arg(0))) bound.push_back(encode(inner.binders()[0]));
    return term.is(Op::Forall) ? z3::forall(bound, encode(inner)) : z3::exists(bound, encode(inner));
  }
  z3::expr body = encode(term.args().back());
  const z3::expr subject = encode(term.arg(0));
  z3::expr_vector values(context_);
  if (term.is(Op::Let)) {
    values.push_back(subject);
    return body.substitute(bound, values);
  }
  const Sort& list = sort_of(term.arg(0).type());
  for (const z3::func_decl& selector : list.selectors) values.push_back(selector(subject));
  return z3::ite(subject == list.constructors[0](), encode(term.arg(1)), body.substitute(bound, values));
}

z3::expr Encoder::translate_operator(const Term& term, const z3::expr_vector& args) {
  if (term.is(Op::Nil)) return sort_of(term.type()).constructors[0]();
  const z3::expr a = args[0];
  const z3::expr b = args[args.size() > 1 ? 1 : 0];
  switch (term.op()) {
    case Op::Not: return !a;
    case Op::And: return z3::mk_and(args);
    case Op::Or: return z3::mk_or(args);
    case Op::Implies: return z3::implies(a, b);
    case Op::Iff:
    case Op::Equal: return a == b;
    case Op::Xor:
    case Op::Unequal: return !(a == b);
    case Op::Less: return a < b;
    case Op::AtMost: return a <= b;
    case Op::Greater: return a > b;
    case Op::AtLeast: return a >= b;
    case Op::Negative: return -a;
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide:
    case Op::Div: return a / b;
    case Op::Mod: return z3::mod(a, b);
    case Op::Min: return z3::ite(a < b, a, b);
    case Op::Max: return z3::ite(a < b, b, a);
    case Op::Abs: return z3::ite(a < 0, -a, a);
    case Op::ToReal: return z3::to_real(a);
    case Op::Rank:
      return a.is_bool() ? z3::ite(a, context_.int_val(1), context_.int_val(0))
                         : ite_chain(a, sort_of(term.arg(0).type()).constructors);
    case Op::If: return z3::ite(a, b, args[2]);
    case Op::Tuple: return sort_of(term.type()).constructors[0](args);
    case Op::Project: return sort_of(term.arg(0).type()).selectors[term.index()](a);
    case Op::Cons: return sort_of(term.type()).constructors[1](args);
    case Op::Length: return uninterpreted("length", term, args);
    case Op::Fill: return z3::const_array(context_.int_sort(), a);
    case Op::Apply:
    case Op::Select: return z3::select(a, b);
    case Op::Store: return z3::store(a, b, args[2]);
    default: throw lang::IllTyped("an operator has no encoding");
  }
}

z3::expr Encoder::encode(const Axiom& axiom) {
  if (const auto found = encoded_axioms_.find(&axiom); found != encoded_axioms_.end()) return found->second;
  z3::expr closed = encode(axiom.formula);
  const auto bound = mapped(axiom.trigger ? free_variables(axiom.trigger) : Terms(),
                            [&](const Term& each) { return static_cast<Z3_app>(encode(each)); });
  if (!bound.empty()) {
    z3::expr trigger = encode(axiom.trigger);
    // A `match` is an `ite`, which cannot be a pattern. Its last branch is the part that it takes.
    if (axiom.trigger.is(Op::Match)) trigger = trigger.arg(2);
    Z3_ast raw_trigger = trigger;
    Z3_pattern pattern = Z3_mk_pattern(context_, 1, &raw_trigger);
    closed = z3::expr(context_, Z3_mk_forall_const(context_, 0, bound.size(), bound.data(), 1, &pattern, closed));
    context_.check_error();
  }
  encoded_axioms_.emplace(&axiom, closed);
  return closed;
}

Term Encoder::decode(const z3::expr& value, const Type& type) {
  if (!value.is_app()) return {};
  if (type.is(Kind::Bool)) return value.is_true() || value.is_false() ? lang::boolean(value.is_true()) : Term();
  if (type.is_number()) {
    std::string digits;
    return !value.is_algebraic() && value.is_numeral(digits) ? lang::literal(lang::Rational(digits, 10), type)
                                                             : Term();
  }
  const auto build = [&](Op op, const std::vector<Type>& types) {
    Terms parts;
    for (unsigned i = 0; i < types.size(); ++i) parts.push_back(decode(value.arg(i), types[i]));
    return contains(parts, Term()) ? Term() : apply(op, parts);
  };
  if (value.decl().decl_kind() == Z3_OP_CONST_ARRAY) return build(Op::Fill, {type.element()});
  if (value.decl().decl_kind() == Z3_OP_STORE) return build(Op::Store, {type, Type::integer(), type.element()});
  const auto& constructors = sort_of(type).constructors;
  for (std::size_t i = 0; i < constructors.size(); ++i) {
    if (!z3::eq(constructors[i], value.decl())) continue;
    if (type.is(Kind::Enum)) return lang::literal(i, type);
    if (type.is(Kind::Tuple)) return build(Op::Tuple, type.parts());
  }
  return {};
}

}  // namespace couplet::smt
