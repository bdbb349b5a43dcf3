// The typing rules, and the identity of terms.
#include "couplet/trusted/lang/term.hpp"

#include <set>

#include <boost/container_hash/hash.hpp>

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/operators.hpp"

#include "nameless.hpp"

namespace couplet::lang {
namespace {

using Types = std::vector<Type>;

Types types_of(const Terms& terms) {
  return mapped(terms, [](const Term& term) { return term.type(); });
}

Type provided(bool well_typed, const Type& type) {
  if (!well_typed) throw IllTyped("an operator is applied to arguments of the wrong type");
  return type;
}

Type type_of_binding(const Term::Node& node, const Types& args) {
  const Types bound = types_of(node.binders);
  if (node.op == Op::Let) return provided(args.size() == 2 && bound == Types{args[0]}, args.at(1));
  if (node.op == Op::Match)
    return provided(args.size() == 3 && args[0].is(Kind::List) && args[1] == args[2] &&
                        bound == Types{args[0].element(), args[0]},
                    args.at(1));
  if (node.op == Op::Chance) {
    const bool fits = bound.size() == 1 && args == Types{Type::tuple({Type::real(), Type::boolean()})};
    return provided(fits && node.args[0].is(Op::Tuple) && is_mass(node.args[0].arg(0)), Type::real());
  }
  if (node.op == Op::Lambda)
    return provided(bound.size() == 1 && args.size() == 1, Type::compound(Kind::Function, joined(bound, args)));
  if (node.op == Op::Mean || node.op == Op::HasMean) {
    const bool fits =
        bound.size() == 1 && args.size() == 3 && args[0] == Type::compound(Kind::Run, {args[1], bound[0]});
    return provided(fits && (args[2].is(Kind::Real) || (args[2].is(Kind::Bool) && node.op == Op::Mean)),
                    node.op == Op::Mean ? Type::real() : Type::boolean());
  }
  if (node.op == Op::Total) return provided(bound.size() == 1 && args == Types{Type::real()}, Type::real());
  if (node.op >= Op::Sum && node.op <= Op::Cells) {
    const Type whole = Type::integer();
    const bool fits = args.size() == 3 && bound == Types{whole} && args[0] == whole && args[1] == whole;
    if (node.op == Op::Cells) return provided(fits, Type::array(args.back()));
    return node.op == Op::Count || node.op == Op::Least ? provided(fits && args[2].is(Kind::Bool), whole)
                                                        : provided(fits && args[2].is_number(), args.back());
  }
  return provided(bound.size() == 1 && args == Types{Type::boolean()}, Type::boolean());
}

Type by_signature(std::string_view signature, const Terms& args) {
  provided(args.size() + 1 == signature.size(), {});
  const auto meant = [&](char letter) {
    return letter == 'a' || letter == 'n' ? args[signature.find(letter)].type() : type_of_letter(letter);
  };
  for (std::size_t i = 0; i < args.size(); ++i)
    provided(args[i].type() == meant(signature[i]) && (signature[i] != 'n' || args[i].type().is_number()), {});
  return meant(signature.back());
}

Type type_of(const Term::Node& node) {
  if (const std::string_view signature = entry_of(node.op).signature; !signature.empty())
    return by_signature(signature, node.args);
  const Types args = types_of(node.args);
  const Type truth = Type::boolean();
  const Type whole = Type::integer();
  const Type first = args.empty() ? Type() : args.front();
  const Type last = args.empty() ? Type() : args.back();
  const bool alone = args.size() == 1;
  switch (node.op) {
    case Op::Literal:
    case Op::Variable:
    case Op::Bound:
    case Op::Nil: return node.type;
    case Op::Call: return provided(args == types_of(node.function->parameters), node.function->result);
    case Op::And:
    case Op::Or: return provided(args.size() > 1 && args == Types(args.size(), truth), truth);
    case Op::Rank:
      return provided(alone && (first == truth || first.is(Kind::Enum) || first.is(Kind::Abstract)), whole);
    case Op::Member: return provided(args == Types{whole} && node.type.is(Kind::Abstract), node.type);
    case Op::Tuple: return provided(args.size() > 1, Type::compound(Kind::Tuple, args));
    case Op::Project:
      return provided(alone && first.is(Kind::Tuple) && node.index < first.parts().size(), first)
          .parts()[node.index];
    case Op::Cons: return provided(args == Types{first, Type::list(first)}, last);
    case Op::Length: return provided(alone && first.is(Kind::List), whole);
    case Op::Fill: return provided(alone, Type::array(first));
    case Op::Select: return provided(first.is(Kind::Array) && args == Types{first, whole}, first).element();
    case Op::Store: return provided(args == Types{Type::array(last), whole, last}, first);
    case Op::Apply:
      return provided(args.size() == 2 && first.is(Kind::Function) && first.parts()[0] == last, first).parts()[1];
    default: return type_of_binding(node, args);
  }
}

std::size_t degree_of(const Term::Node& node) {
  constexpr std::size_t immense = std::size_t{1} << 30;
  if (node.value) return std::max(mpz_size(node.value->get_num_mpz_t()), mpz_size(node.value->get_den_mpz_t()));
  std::size_t degree = 1;
  for (const Term& arg : node.args) degree = std::max(degree, arg.degree());
  if (node.op == Op::Multiply || node.op == Op::Divide) degree = node.args[0].degree() + node.args[1].degree();
  if (node.op == Op::Let) degree = node.args[0].degree() * node.args[1].degree();
  if (node.op == Op::Call && node.function->body) degree *= node.function->body.degree();
  return std::min(degree, immense);
}

}  // namespace

Term Nameless::make(Term::Node node) {
  constexpr std::size_t immense = std::size_t{1} << 40;
  tick();
  node.type = type_of(node);
  node.degree = degree_of(node);
  node.hash = 0;
  node.size = node.depth = 1;
  node.reach = node.op == Op::Bound ? node.index + 1 : 0;
  node.holds_logical = node.op == Op::Variable && node.side == Side::Logical;
  node.holds_binder = !node.binders.empty();
  if (node.holds_binder) node.inside = std::make_shared<Term::Inside>();
  boost::hash_combine(node.hash, static_cast<int>(node.op));
  boost::hash_combine(node.hash, static_cast<int>(node.side));
  boost::hash_combine(node.hash, node.name);
  boost::hash_combine(node.hash,
                      node.value ? static_cast<std::size_t>(node.value->get_num().get_si()) : node.index);
  for (const Term& arg : node.args) {
    boost::hash_combine(node.hash, arg.hash());
    node.size = std::min(immense, node.size + arg.size());
    node.depth = std::max(node.depth, arg.depth() + 1);
    const std::size_t bound = &arg == &node.args.back() ? node.binders.size() : 0;
    node.reach = std::max(node.reach, std::max(arg.node_->reach, bound) - bound);
    node.holds_logical = node.holds_logical || arg.node_->holds_logical;
    node.holds_binder = node.holds_binder || arg.node_->holds_binder;
  }
  Term term;
  term.node_ = std::make_shared<const Term::Node>(std::move(node));
  return term;
}

Term Nameless::with(const Term& term, Terms args) {
  const Term::Node& old = node(term);
  if (std::ranges::equal(args, old.args, identical)) return term;
  return make({.op = old.op,
               .type = old.type,
               .args = std::move(args),
               .binders = old.binders,
               .name = old.name,
               .index = old.index,
               .function = old.function});
}

Term Term::with(Terms args) const {
  if (!node_->inside) return Nameless::with(*this, std::move(args));
  return std::ranges::equal(args, this->args(), Nameless::identical) ? *this
                                                                     : binding(op(), binders(), std::move(args));
}

bool Term::same_structure(const Term& other) const {
  constexpr std::size_t modest = 200;
  const auto same_head = [](const Node& a, const Node& b) {
    return a.op == b.op && a.side == b.side && a.index == b.index && a.function == b.function && a.name == b.name &&
           a.value == b.value && a.type == b.type &&
           std::ranges::equal(a.binders, b.binders, {}, &Term::type, &Term::type);
  };
  if (size() <= modest) return same_head(*node_, *other.node_) && node_->args == other.node_->args;
  // Each pair of shared parts is compared once, however often they occur.
  std::set<std::pair<const Node*, const Node*>> seen;
  std::vector<std::pair<const Node*, const Node*>> pending = {{node_.get(), other.node_.get()}};
  while (!pending.empty()) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (!same_head(*a, *b) || a->args.size() != b->args.size()) return false;
    for (std::size_t i = 0; i < a->args.size(); ++i) {
      const std::pair parts = {a->args[i].node_.get(), b->args[i].node_.get()};
      if (a->args[i].size() <= modest) {
        if (a->args[i] != b->args[i]) return false;
      } else if (parts.first != parts.second && seen.insert(parts).second) {
        pending.push_back(parts);
      }
    }
  }
  return true;
}

}  // namespace couplet::lang
