// The affine equations that a set of observed states satisfies.
#include "search.hpp"

namespace couplet::search {
namespace {

using lang::Rational;
/// The constant, then one coefficient for each quantity.
using Relation = std::vector<Rational>;

/// Keeps the combinations that also vanish on `row`. Each relation gives its last quantity in terms of earlier
/// ones, and removing the earliest that fails keeps it so.
void restrict_to(std::vector<Relation>& basis, const exact::Values& row) {
  std::optional<Relation> pivot;
  for (Relation& relation : basis) {
    Rational value = relation[0];
    for (std::size_t i = 1; i < relation.size(); ++i) {
      if (relation[i] != 0) value += relation[i] * row[i - 1].nearly();
    }
    if (value == 0) continue;
    if (!pivot) {
      pivot = mapped(std::exchange(relation, {}), [&](const Rational& each) { return Rational(each / value); });
      continue;
    }
    for (std::size_t i = 0; i < relation.size(); ++i) relation[i] -= value * (*pivot)[i];
  }
  std::erase(basis, Relation());
}

Term equation(const Relation& relation, const Terms& quantities) {
  constexpr int largest_coefficient = 12;
  mpz_class scale = 1;
  bool whole = true;
  for (std::size_t i = 0; i < relation.size(); ++i) {
    scale = lcm(scale, relation[i].get_den());
    whole = whole && (i == 0 || relation[i] == 0 || quantities[i - 1].type().is(Kind::Int));
  }
  const lang::Type type = whole ? lang::Type::integer() : lang::Type::real();
  Pair<Term> sides = {lang::literal(0, type), lang::literal(0, type)};
  for (std::size_t i = relation.size(); i-- > 0;) {
    const Rational coefficient = relation[i] * scale;
    if (coefficient == 0) continue;
    if (i > 0 && abs(coefficient) > largest_coefficient) return {};
    Term quantity = i == 0 ? lang::literal(1, type) : quantities[i - 1];
    if (quantity.type() != type) quantity = lang::apply(Op::ToReal, {quantity});
    Term& side = coefficient > 0 ? sides.left : sides.right;
    side =
        lang::apply(Op::Add, {side, lang::apply(Op::Multiply, {lang::literal(abs(coefficient), type), quantity})});
  }
  return lang::simplify(equal(sides.left, sides.right));
}

}  // namespace

std::optional<std::vector<Rational>> combination_for(const std::vector<exact::Values>& rows) {
  const std::size_t columns = rows.empty() ? 0 : rows[0].size();
  std::vector basis(columns, Relation(columns + 1));
  for (std::size_t i = 0; i < columns; ++i) basis[i][i + 1] = 1;
  for (const exact::Values& row : rows) restrict_to(basis, row);
  if (basis.empty() || basis.back().back() == 0) return std::nullopt;
  return mapped(slice(basis.back(), 1, columns),
                [&](const Rational& each) { return Rational(-each / basis.back().back()); });
}

Terms affine_relations(const Terms& quantities, const std::vector<const exact::Values*>& rows) {
  std::vector basis(quantities.size() + 1, Relation(quantities.size() + 1));
  for (std::size_t i = 0; i < basis.size(); ++i) basis[i][i] = 1;
  for (const exact::Values* row : rows) restrict_to(basis, *row);
  return filtered(mapped(basis, [&](const Relation& relation) { return equation(relation, quantities); }),
                  [](const Term& each) { return bool(each); });
}

}  // namespace couplet::search
