#include "couplet/surface/terms.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::lang {

bool involves_series(const Terms& terms) {
  return involves(terms, [](const Term& term) { return has_shape(term) || is_opaque(term); });
}

Term unsealed(const Term& term) {
  return rewrite(term, [](const Term& part) {
    return part.is(Op::Call) && part.function().original != nullptr ? call(*part.function().original, part.args())
                                                                    : part;
  });
}

std::optional<std::vector<Row>> listed_rows(const Distribution& distribution) {
  if (distribution.is_unlisted()) return std::nullopt;
  if (distribution.table) return distribution.rows();
  if (!distribution.is(Distribution::Kind::Range))
    return mapped(distribution.rows(), [](const Row& row) { return Row{row.value, simplify(row.weight)}; });
  const Term width = simplify(apply(Op::Subtract, {distribution.args[1], distribution.args[0]}));
  if (!width.is(Op::Literal) || width.value() < 0 || width.value() >= limits::table_rows) return std::nullopt;
  std::vector<Row> rows;
  while (rows.size() <= width.value())
    rows.push_back(
        {simplify(apply(Op::Add, {distribution.args[0], integer(rows.size())})), real(1 / (width.value() + 1))});
  return rows;
}

}  // namespace couplet::lang
