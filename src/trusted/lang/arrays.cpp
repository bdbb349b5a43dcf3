// Arrays given by a formula, the least index with a property, and permutations.
#include "couplet/trusted/lang/substitute.hpp"

#include "entries.hpp"

namespace couplet::lang {
namespace {

/// `op` over a range, of a function of the index.
Term over_range(Op op, const Term& low, const Term& high, const Term& function) {
  const Term j = unique_variable("j", Type::integer());
  return binding(op, {j}, {low, high, applied(function, j)});
}
Term cell_in(const Term& array, const Term& index) { return apply(Op::Select, {array, index}); }

/// Two ends, an index, the value of the other cells, and a function.
Term cell_law(const Terms& x) {
  const Term array = over_range(Op::Cells, x[0], x[1], x[4]);
  if (x[3] != default_value(array.type().element())) throw IllTyped("the other cells hold a fixed value");
  return equal(cell_in(array, x[2]), apply(Op::If, {between(x[0], x[2], x[1]), applied(x[4], x[2]), x[3]}));
}

/// Two ends, and a test.
Term least_law(const Terms& x) {
  const Term least = over_range(Op::Least, x[0], x[1], x[2]);
  return all_of({between(x[0], least, apply(Op::Max, {x[0], plus(x[1], integer(1))})),
                 implies(ordered(least, x[1]), applied(x[2], least))});
}
/// The same, with an index before the test.
Term least_first(const Terms& x) {
  return implies(all_of({between(x[0], x[2], x[1]), applied(x[3], x[2])}),
                 ordered(over_range(Op::Least, x[0], x[1], x[3]), x[2]));
}

// The laws of permutations take the array and the size first.

Term is_permutation(const Terms& x) { return apply(Op::Permutation, {x[0], x[1]}); }
Term is_place(const Terms& x, const Term& index) { return between(integer(1), index, x[1]); }
Term cell_fits(const Terms& x, const Term& p) {
  return apply(Op::If, {is_place(x, p), is_place(x, cell_in(x[0], p)), is_zero(cell_in(x[0], p))});
}
Term cells_differ(const Terms& x, const Term& p, const Term& q) {
  return implies(all_of({is_place(x, p), is_place(x, q), equal(cell_in(x[0], p), cell_in(x[0], q))}), equal(p, q));
}

Term permutation_cell(const Terms& x) { return implies(is_permutation(x), cell_fits(x, x[2])); }
Term permutation_distinct(const Terms& x) { return implies(is_permutation(x), cells_differ(x, x[2], x[3])); }
Term permutation_shown(const Terms& x) {
  const Term p = unique_variable("p", Type::integer());
  const Term q = unique_variable("q", Type::integer());
  const Term distinct = binding(Op::Forall, {p}, {binding(Op::Forall, {q}, {cells_differ(x, p, q)})});
  return implies(all_of({binding(Op::Forall, {p}, {cell_fits(x, p)}), distinct}), is_permutation(x));
}
/// Each value is held.
Term permutation_value(const Terms& x) {
  const Term p = unique_variable("p", Type::integer());
  const Term place = binding(Op::Least, {p}, {integer(1), x[1], equal(cell_in(x[0], p), x[2])});
  return implies(all_of({is_permutation(x), is_place(x, x[2])}), ordered(place, x[1]));
}
/// Of a number or a test.
Term permutation_sum(const Terms& x) {
  const Term j = unique_variable("j", Type::integer());
  const Op op = applied(x[2], j).type().is(Kind::Bool) ? Op::Count : Op::Sum;
  return implies(is_permutation(x), equal(binding(op, {j}, {integer(1), x[1], applied(x[2], cell_in(x[0], j))}),
                                          over_range(op, integer(1), x[1], x[2])));
}

}  // namespace

std::vector<Operator> array_operators() {
  return {{.op = Op::Cells, .name = "cells", .laws = {{"cell_law", "Decks", "iii**", cell_law}}},
          {.op = Op::Least,
           .name = "least",
           .laws = {{"least_law", "Decks", "ii*", least_law}, {"least_first", "Decks", "iii*", least_first}}},
          called(Op::Permutation, "permutation", "pib", "Arrays.permutation", nullptr,
                 {{"permutation_cell", "Decks", "pii", permutation_cell},
                  {"permutation_distinct", "Decks", "piii", permutation_distinct},
                  {"permutation_shown", "Decks", "p*", permutation_shown, true},
                  {"permutation_value", "Decks", "pi*", permutation_value},
                  {"permutation_sum", "Decks", "pi*", permutation_sum},
                  {"permutation_sum_int", "Decks", "pi*", permutation_sum},
                  {"permutation_count", "Decks", "pi*", permutation_sum}})};
}

}  // namespace couplet::lang
