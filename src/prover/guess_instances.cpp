// The solver finds no instance inside a product, and shows none that it has found. So those are written out.
#include "couplet/trusted/lang/substitute.hpp"

#include "guesses.hpp"

namespace couplet::prover {
namespace {

constexpr std::size_t most_values = 6;
constexpr std::size_t most_of_one = 40;
constexpr std::size_t most_instances = 120;

/// The quantifiers whose instances could help: a `forall` that may be known, and an `exists` that may be due.
void add_general(const Term& formula, bool known, Terms& found) {
  if (formula.is(known ? Op::Forall : Op::Exists)) add_unique(found, formula);
  if (!formula.binders().empty()) return;
  const bool is_connective = formula.op() >= Op::Not && formula.op() <= Op::Implies && !formula.is(Op::Xor);
  for (const Term& part : formula.args()) {
    if (!lang::involves_outside_sums({part}, lang::is_quantifier)) continue;
    const bool flips = formula.is(Op::Not) || (formula.is(Op::Implies) && &part == formula.args().data());
    add_general(part, known != flips, found);
    if (!is_connective) add_general(part, !known, found);
  }
}

bool is_pattern(const Term& term) {
  return (term.is(Op::Call) && !term.args().empty()) || term.is(Op::Select) || term.is(Op::Length) ||
         is_opaque(term) || term.is(Op::Apply) || has_shape(term) || is_symbolic_division(term);
}

Terms places_in(const Term& pattern) { return has_shape(pattern) ? shape_of(pattern).arguments : pattern.args(); }

bool may_match(const Term& pattern, const Term& term) {
  if (pattern.op() != term.op() || pattern.name() != term.name() || pattern.type() != term.type()) return false;
  return !has_shape(pattern) || shape_of(pattern).shape == shape_of(term).shape;
}

class Instantiator {
 public:
  explicit Instantiator(const Terms& formulas) : terms_(ground_terms(formulas, is_pattern)) {
    const Terms products = ground_terms(formulas, lang::is_nonlinear);
    multiplied_ = ground_terms(products, is_pattern);
    plain_ = ground_terms(products, [](const Term& each) {
      return each.type().is_number() && (each.is(Op::Variable) || each.is(Op::Call) || each.is(Op::Select));
    });
    for (const Term& each :
         ground_terms({formulas[0]}, [](const Term& part) { return part.is(Op::Variable) || part.is(Op::Call); }))
      add_unique(plain_, each);
  }

  void add(const Term& quantified, bool in_any_case, std::vector<logic::QuantifierLaw>& laws) const {
    Terms bound;
    Term body = quantified;
    for (; body.is(quantified.op()); body = Term(body.arg(0))) append(bound, body.binders());
    const Terms patterns = ground_terms({body}, is_pattern);
    const bool has_products = lang::involves_outside_sums({body}, lang::is_nonlinear);
    const auto is_multiplied = [&](const Term& pattern) {
      return std::ranges::any_of(multiplied_, [&](const Term& each) { return may_match(pattern, each); });
    };
    if (!in_any_case && !has_products && std::ranges::none_of(patterns, is_multiplied)) return;
    std::vector<Terms> rows(1);
    for (const Term& variable : bound) {
      const Terms values =
          values_for(variable, bound, patterns, has_products || in_any_case ? terms_ : multiplied_);
      std::vector<Terms> longer;
      for (const Terms& row : rows)
        append(longer, mapped(values, [&](const Term& each) { return joined(row, {each}); }));
      rows = slice(longer, 0, std::min(longer.size(), most_of_one));
    }
    for (const Terms& row : rows) laws.push_back({quantified, row});
  }

 private:
  [[nodiscard]] Terms values_for(const Term& variable, const Terms& bound, const Terms& patterns,
                                 const Terms& met) const {
    Terms values;
    bool has_pattern = false;
    for (const Term& pattern : patterns) {
      const Terms places = places_in(pattern);
      for (const Term& term : mentions(pattern, variable) ? met : Terms()) {
        const Terms there = may_match(pattern, term) ? places_in(term) : Terms();
        for (std::size_t i = 0; i < there.size(); ++i) {
          const Term value = solved(variable, places[i], there[i]);
          if (value && std::ranges::none_of(bound, [&](const Term& each) { return mentions(value, each); }))
            add_unique(values, value);
        }
      }
      has_pattern = has_pattern || contains(places, variable);
    }
    if (values.empty()) values = values_of(variable.type());
    for (const Term& each :
         values.empty() && !has_pattern ? joined(plain_, {default_value(variable.type())}) : Terms()) {
      const bool widens = each.type().is_number() && variable.type().is(lang::Kind::Real);
      if (widens || each.type() == variable.type()) add_unique(values, widens ? as_real(each) : each);
    }
    return slice(values, 0, std::min(values.size(), most_values));
  }

  static Term solved(const Term& variable, const Term& place, const Term& value) {
    if (place.type() != value.type() || !mentions(place, variable)) return {};
    if (place == variable) return value;
    const auto root =
        variable.type().is(lang::Kind::Int) ? threshold_of(equal(place, value), variable) : std::nullopt;
    return root ? root->root : Term();
  }

  Terms terms_;
  Terms multiplied_;
  /// What a variable that stands in no pattern may be.
  Terms plain_;
};

}  // namespace

std::vector<logic::QuantifierLaw> instances_for(const Terms& formulas, bool all) {
  Terms general;
  for (const Term& each : formulas) add_general(each, &each != formulas.data(), general);
  std::vector<logic::QuantifierLaw> laws;
  if (general.empty()) return laws;
  const Instantiator instantiator(formulas);
  for (const Term& each : general) {
    if (laws.size() < most_instances) instantiator.add(each, all, laws);
  }
  return laws;
}

Terms calls_by_heads(const Term& goal) {
  const Terms matches = ground_terms({goal}, [](const Term& each) { return each.is(Op::Match); });
  const auto part_of = [&](const Term& list, std::size_t part) {
    const auto found = std::ranges::find_if(
        matches, [&](const Term& each) { return each.arg(0) == list && each.arg(2) == each.binders().at(part); });
    return found == matches.end() ? Term() : *found;
  };
  Terms equations;
  for (const Term& call : ground_terms({goal}, [](const Term& each) {
         return each.is(Op::Call) && each.function().recurses_on(lang::Kind::List);
       })) {
    Terms args = call.args();
    Term& list = args[*call.function().shrinking];
    const Terms parts = {part_of(list, 0), part_of(list, 1)};
    if (contains(parts, Term())) continue;
    list = lang::apply(Op::Cons, parts);
    equations.push_back(equal(call, call.with(args)));
  }
  return equations;
}

std::vector<logic::DefinitionLaw> unfoldings_for(const Terms& formulas) {
  const auto takes_a_step = [](const Term& each) {
    if (!each.is(Op::Call) || !each.function().shrinking) return false;
    return each.arg(*each.function().shrinking).is(Op::Cons) || each.arg(*each.function().shrinking).is(Op::Nil);
  };
  std::vector<logic::DefinitionLaw> laws;
  Terms calls = ground_terms(formulas, takes_a_step);
  if (!lang::involves(formulas, lang::is_nonlinear)) return laws;
  for (std::size_t i = 0; i < calls.size() && i < most_of_one; ++i) {
    laws.push_back({calls[i]});
    for (const Term& each : ground_terms({conclusion_of(laws.back())}, takes_a_step)) add_unique(calls, each);
  }
  return laws;
}

}  // namespace couplet::prover
