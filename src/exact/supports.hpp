// Finite sets of values outside which a formula is false, or a number is 0.
#pragma once

#include "couplet/exact/evaluator.hpp"

namespace couplet::exact {

/// A quantifier over the integers whose body tests `low <= j <= high`, and outside that range reads `j` only as the
/// index of some arrays. The law of a table is stated so.
struct Cellwise {
  Term index;
  Term low;
  Term high;
  /// The body, where the test holds and where it fails.
  Term inside;
  Term outside;
  Terms arrays;
};
std::optional<Cellwise> as_cellwise(const Term& quantified);

/// Each array `a` with `permutation(a, size)`; nothing if there are more than `most`.
std::optional<Values> permutations_of(const Rational& size, std::size_t most);

/// Reads the other variables as the evaluator does at this moment. An answer may have values to spare, each once.
/// There is none if no finite set was found, or none within the limit on states.
class Evaluator::Support {
 public:
  using Found = std::optional<Values>;

  Support(Evaluator& evaluator, const Term& variable)
      : evaluator_(evaluator), variable_(variable), open_{variable} {}

  /// Where a formula may be true, or a number other than 0.
  Found of(const Term& term);
  /// Where a formula may be false.
  Found against(const Term& formula);

 private:
  [[nodiscard]] bool is_fixed(const Term& term) const;
  Found by_form(const Term& term);
  Found of_one(const Terms& factors);
  Found of_all(const Terms& summands);
  Found of_choice(const Term& choice);
  Found of_call(const Term& call);
  Found in_bounds(const Term& conjunction);
  Found of_cell(const Cellwise& table, const Term& formula, const Rational& index);
  Found of_table(const Term& formula);

  Evaluator& evaluator_;
  Term variable_;
  /// The variables that have no value yet.
  Terms open_;
};

}  // namespace couplet::exact
