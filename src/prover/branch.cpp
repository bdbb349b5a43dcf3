#include "branch.hpp"

#include "leaves.hpp"

namespace couplet::prover {
namespace {

bool has_one_head(const Term& a, const Term& b) {
  if (a.op() != b.op() || a.type() != b.type() || a.name() != b.name() || a.args().empty()) return false;
  if (has_shape(a)) return shape_of(a).shape == shape_of(b).shape;
  return a.binders().empty() && !is_choice(a) && a.index() == b.index();
}

Terms arguments_of(const Term& atom) { return has_shape(atom) ? shape_of(atom).arguments : atom.args(); }

}  // namespace

std::set<std::size_t> atoms_in(const Polynomial& polynomial) {
  std::set<std::size_t> atoms;
  for (const auto& each : polynomial) atoms.insert(each.first.begin(), each.first.end());
  return atoms;
}

std::size_t degree_of(const Polynomial& polynomial) {
  std::size_t degree = 0;
  for (const auto& each : polynomial) degree = std::max(degree, each.first.size());
  return degree;
}

Polynomial scaled(const lang::Rational& factor, const Polynomial& polynomial) {
  Polynomial result;
  logic::add_multiple(result, factor, polynomial);
  return result;
}

Polynomial difference(Polynomial a, const Polynomial& b) {
  logic::add_multiple(a, -1, b);
  return a;
}

Branch::Branch(logic::Ring& ring, const Terms& formulas, const ValueOf& value) : ring_(ring), value_(value) {
  for (const Term& each : formulas) follow(each, &each != formulas.data());
  // Describing an atom adds constraints, with atoms of their own.
  for (std::size_t next = 0; next < constraints.size(); ++next) {
    for (const std::size_t each : atoms_in(constraints[next].polynomial)) {
      if (described_.insert(each).second) describe(Term(atom(each)));
    }
  }
  add_congruences();
  keep_what_bears_on_products();
  const auto is_square = [](const Term& each) {
    return is_nonlinear(each) && each.is(Op::Multiply) && each.arg(0) == each.arg(1);
  };
  for (const Term& each : ground_terms(formulas, is_square)) {
    const Polynomial& root = ring_(each.arg(0));
    if (root.size() > 1 && std::ranges::includes(factors, atoms_in(root))) add_unique(squared, root);
  }
}

std::optional<bool> Branch::truth(const Term& formula) const {
  const Term value = value_(formula);
  return value ? std::optional(value.is_true()) : std::nullopt;
}

void Branch::follow_as_it_is(const Term& formula) {
  if (const std::optional<bool> holds = truth(formula)) follow(formula, *holds);
}

void Branch::follow(const Term& formula, bool holds) {
  if (!followed_.insert(formula).second) return;
  const Terms& args = formula.args();
  if (formula.is(Op::Not)) return follow(args[0], !holds);
  if (formula.is(holds ? Op::And : Op::Or)) {
    for (const Term& each : args) follow(each, holds);
  } else if (formula.is(Op::And) || formula.is(Op::Or)) {
    const auto deciding = std::ranges::find_if(args, [&](const Term& each) { return truth(each) == holds; });
    if (deciding != args.end()) follow(*deciding, holds);
  } else if (formula.is(Op::Implies)) {
    const std::optional<bool> applies = holds ? truth(args[0]) : true;
    if (applies) follow(args[0], *applies);
    if (applies ? *applies : truth(args[1]) == true) follow(args[1], holds);
  } else if (is_choice(formula)) {
    if (const Term taken = resolved(formula)) follow(taken, holds);
  } else if (lang::is_comparison(formula.op()) || formula.is(Op::Iff) || formula.is(Op::Xor)) {
    compare(formula, holds);
  }
}

void Branch::compare(const Term& comparison, bool holds) {
  const Term& a = comparison.arg(0);
  const Term& b = comparison.arg(1);
  if (a.type().is(lang::Kind::Bool)) return follow_as_it_is(a), follow_as_it_is(b);
  if (a.is(Op::Tuple) || b.is(Op::Tuple)) {
    const std::size_t count = a.type().parts().size();
    for (std::size_t i = 0; i < count; ++i)
      follow_as_it_is(equal(components(a, count)[i], components(b, count)[i]));
  }
  if (!a.type().is_number()) return;
  if (comparison.is(holds ? Op::Equal : Op::Unequal)) return add(a, b, Sign::Zero);
  if (comparison.is(Op::Equal) || comparison.is(Op::Unequal)) {
    const Term less = lang::apply(Op::Less, {a, b});
    return follow_as_it_is(truth(less) == true ? less : less.with({b, a}));
  }
  const bool rises = (comparison.is(Op::Less) || comparison.is(Op::AtMost)) == holds;
  const bool strict = (comparison.is(Op::Less) || comparison.is(Op::Greater)) == holds;
  add(rises ? b : a, rises ? a : b, strict ? Sign::Strict : Sign::Weak);
}

void Branch::add(const Term& larger, const Term& smaller, Sign sign) {
  constraints.push_back({difference(ring_(larger), ring_(smaller)), sign});
}

Term Branch::resolved(const Term& term) {
  const auto by_test = [&](const Term& test, const Term& yes, const Term& no) {
    const std::optional<bool> holds = truth(test);
    if (holds) follow(test, *holds);
    return holds ? (*holds ? yes : no) : Term();
  };
  const Terms& args = term.args();
  switch (term.op()) {
    case Op::If: return by_test(args[0], args[1], args[2]);
    case Op::Min: return by_test(test_of(term), args[0], args[1]);
    case Op::Max: return by_test(test_of(term), args[1], args[0]);
    case Op::Abs: return by_test(test_of(term), args[0], lang::apply(Op::Negative, args));
    case Op::Rank: return value_(term);
    case Op::Let: return term.body_at({args[0]});
    case Op::Call: return term.function().body && !term.function().shrinking ? unfold(term) : Term();
    case Op::Project:
    case Op::Select: break;
    default: return {};
  }
  const Term& whole = args[0];
  if (whole.is(Op::Tuple) || whole.is(Op::Fill)) return whole.arg(term.index());
  if (whole.is(Op::Store))
    return by_test(equal(args[1], whole.arg(1)), whole.arg(2), term.with({whole.arg(0), args[1]}));
  const Term simpler = resolved(whole);
  return simpler ? term.with(joined({simpler}, without_first(args, 1))) : Term();
}

void Branch::describe(const Term& atom) {
  if (const Term simpler = resolved(atom)) return add(atom, simpler, Sign::Zero);
  const Term zero = lang::literal(0, atom.type());
  if (atom.is(Op::Divide)) follow_as_it_is(equal(atom.arg(1), zero));
  if (atom.is(Op::Length)) follow_as_it_is(lang::compare(Op::AtMost, zero, atom));
  if (is_mass(atom)) {
    follow_as_it_is(between(zero, atom, lang::real(1)));
    const Terms weights = mapped(distribution_in(atom).rows(), std::mem_fn(&lang::Row::weight));
    if (!weights.empty()) follow_as_it_is(equal(sum(weights), lang::real(1)));
  }
  if (!atom.is(Op::Div) && !atom.is(Op::Mod)) return;
  const Term remainder = lang::apply(Op::Mod, atom.args());
  const Term& modulus = atom.arg(1);
  follow_as_it_is(between(zero, remainder, minus(lang::apply(Op::Abs, {modulus}), lang::integer(1))));
  if (!is_symbolic_division(atom))
    add(atom.arg(0), plus(times(modulus, lang::apply(Op::Div, atom.args())), remainder), Sign::Zero);
}

void Branch::add_congruences() {
  const std::function<bool(const Term&, const Term&)> agree = [&](const Term& a, const Term& b) {
    if (a.is(Op::Tuple) && b.is(Op::Tuple)) return std::ranges::equal(a.args(), b.args(), agree);
    return a == b || (a.type().is_number() && b.type().is_number() && Polynomial(ring_(a)) == ring_(b));
  };
  Terms firsts;
  for (const std::size_t each : described_) {
    const Term own = atom(each);
    if (!own.is(Op::Apply) && !own.is(Op::Mean) && !involves_functions({own})) continue;
    const auto same = std::ranges::find_if(firsts, [&](const Term& other) {
      return has_one_head(own, other) && std::ranges::equal(arguments_of(own), arguments_of(other), agree);
    });
    same == firsts.end() ? firsts.push_back(own) : add(own, *same, Sign::Zero);
  }
}

void Branch::keep_what_bears_on_products() {
  for (const Constraint& each : constraints) {
    for (const auto& [monomial, coefficient] : each.polynomial) {
      if (monomial.size() > 1) factors.insert(monomial.begin(), monomial.end());
    }
  }
  std::set<std::size_t> near = factors;
  for (const Twins& each : twins()) {
    for (const Polynomial& gap : each.differences) near.merge(atoms_in(gap));
  }
  const auto touches = [&](const Constraint& each) {
    return std::ranges::any_of(
        each.polynomial, [&](const auto& term) { return !term.first.empty() && near.contains(term.first[0]); });
  };
  for (std::size_t before = 0; before != near.size();) {
    before = near.size();
    for (const Constraint& each : constraints) {
      if (touches(each)) near.merge(atoms_in(each.polynomial));
    }
  }
  std::erase_if(constraints, std::not_fn(touches));
}

lang::Rational Branch::value(const Polynomial& polynomial) const {
  lang::Rational total = 0;
  for (const auto& [monomial, coefficient] : polynomial) {
    lang::Rational product = coefficient;
    for (const std::size_t each : monomial) {
      const auto [entry, is_new] = values_.try_emplace(each);
      if (const Term found = is_new ? value_(atom(each)) : Term()) entry->second = found.value();
      product *= entry->second;
    }
    total += product;
  }
  return total;
}

bool Branch::is_whole(const Polynomial& polynomial) const {
  return std::ranges::all_of(polynomial, [&](const auto& term) {
    return term.second.get_den() == 1 &&
           std::ranges::all_of(term.first, [&](std::size_t each) { return atom(each).type().is(lang::Kind::Int); });
  });
}

Term Branch::term_of(const Polynomial& polynomial, bool whole) const {
  const lang::Type type = whole ? lang::Type::integer() : lang::Type::real();
  Term total;
  // What is added comes first, so that no term starts with a minus sign if it need not.
  for (const bool added : {true, false}) {
    for (const auto& [monomial, coefficient] : polynomial) {
      if ((coefficient > 0) != added) continue;
      const lang::Rational number = total ? abs(coefficient) : coefficient;
      Term product = number == 1 && !monomial.empty() ? Term() : lang::literal(number, type);
      for (const std::size_t each : monomial) {
        const Term factor = whole ? atom(each) : as_real(atom(each));
        product = product ? times(product, factor) : factor;
      }
      total = total ? lang::apply(added ? Op::Add : Op::Subtract, {total, product}) : product;
    }
  }
  return total ? total : lang::literal(0, type);
}

bool Branch::is_exact() const {
  return std::ranges::all_of(constraints,
                             [&](const Constraint& each) { return meets(value(each.polynomial), each.sign); });
}

std::vector<Twins> Branch::twins() const {
  std::vector<Twins> found;
  for (const std::size_t first : factors) {
    for (const std::size_t second : described_) {
      if (second == first || (second < first && factors.contains(second))) continue;
      const Terms pair = {atom(first), atom(second)};
      if (!has_one_head(pair[0], pair[1]) || value(of_atom(first)) != value(of_atom(second))) continue;
      const std::array<Terms, 2> args = {arguments_of(pair[0]), arguments_of(pair[1])};
      Twins twins = {difference(of_atom(first), of_atom(second)), {}};
      bool may_agree = true;
      for (std::size_t i = 0; i < args[0].size(); ++i) {
        if (args[0][i] == args[1][i]) continue;
        if (args[0][i].type().is_number() && args[1][i].type().is_number())
          twins.differences.push_back(difference(ring_(args[0][i]), ring_(args[1][i])));
        else
          may_agree = may_agree && args[0][i].type() == args[1][i].type() &&
                      (followed_.contains(equal(args[0][i], args[1][i])) ||
                       followed_.contains(equal(args[1][i], args[0][i])));
      }
      if (may_agree) found.push_back(std::move(twins));
    }
  }
  return found;
}

Constraints Branch::orders() const {
  constexpr std::size_t most_ordered = 6;
  Constraints found;
  const auto add_sign = [&](const Polynomial& polynomial) {
    const int sign = sgn(value(polynomial));
    found.push_back({scaled(sign < 0 ? -1 : 1, polynomial), sign == 0 ? Sign::Weak : Sign::Strict});
  };
  for (const std::size_t first : factors) {
    add_sign(of_atom(first));
    for (const std::size_t second : factors) {
      if (second < first && factors.size() <= most_ordered && atom(first).type() == atom(second).type())
        add_sign(difference(of_atom(first), of_atom(second)));
    }
  }
  return found;
}

Constraints Branch::coincidences(bool with_values) const {
  Constraints found;
  for (const Constraint& each : constraints) {
    if (each.sign == Sign::Zero || degree_of(each.polynomial) > 1) continue;
    const Polynomial slack = difference(each.polynomial, of_number(each.sign == Sign::Strict ? 1 : 0));
    if (value(slack) == 0 && (each.sign == Sign::Weak || is_whole(slack))) found.push_back({slack, Sign::Zero});
  }
  for (const std::size_t first : described_) {
    const Polynomial own = of_atom(first);
    const bool is_factor = factors.contains(first);
    const bool is_digit = atom(first).is(Op::Mod) && !is_symbolic_division(atom(first));
    if (is_digit || (is_factor && (value(own) == 0 || (with_values && is_whole(own)))))
      found.push_back({difference(own, of_number(value(own))), Sign::Zero});
    for (const std::size_t second : is_factor ? described_ : std::set<std::size_t>()) {
      if (second != first && has_one_head(atom(first), atom(second)) && value(own) == value(of_atom(second)))
        found.push_back({difference(own, of_atom(second)), Sign::Zero});
    }
  }
  return found;
}

Terms Branch::pins() const {
  std::set<Monomial> products;
  for (const Constraint& each : constraints) {
    for (const auto& [monomial, coefficient] : each.polynomial) {
      if (monomial.size() > 1) products.insert(monomial);
    }
  }
  // An inverse is left free, so that it can follow its divisor.
  const auto is_freer = [&](std::size_t a, std::size_t b) {
    return std::pair(atom(a).is(Op::Divide), a) > std::pair(atom(b).is(Op::Divide), b);
  };
  Terms equations;
  const auto pin = [&](const Polynomial& pinned, const Polynomial& to) {
    add_unique(equations, equal(term_of(pinned, false), term_of(to, false)));
  };
  for (const Monomial& product : products) {
    Monomial rest = product;
    const auto free = std::ranges::min_element(rest, is_freer);
    const Polynomial left_free = of_atom(*free);
    rest.erase(free);
    for (const std::size_t each : rest) pin(of_atom(each), of_number(value(of_atom(each))));
    pin({{product, 1}}, scaled(value({{rest, 1}}), left_free));
  }
  return equations;
}

}  // namespace couplet::prover
