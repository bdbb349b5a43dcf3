// Which laws of arrays given by a formula, of least indices and of permutations might help.
#include "guesses.hpp"

namespace couplet::prover {
namespace {

constexpr std::size_t most_places = 14;

bool is_described(const Term& term) { return term.is(Op::Cells) || term.is(Op::Least) || term.is(Op::Permutation); }

Term function_in(const Term& series) {
  const Term index = lang::unique_variable("j", lang::Type::integer());
  return lambda(index, series.body_at({index}));
}

/// Whether a cell of the first array may be that cell of the second.
bool reads_through(const Term& array, const Term& source) {
  if (array.is(Op::If)) return reads_through(array.arg(1), source) || reads_through(array.arg(2), source);
  return array == source || (array.is(Op::Store) && reads_through(array.arg(0), source));
}

class ArrayLaws {
 public:
  explicit ArrayLaws(const Terms& formulas) {
    for (const Term& each : formulas) gather(each);
  }

  std::vector<SchemaLaw> laws() {
    for (const Term& each : described_) {
      if (each.is(Op::Cells)) add_cells(each);
      if (each.is(Op::Least)) add_least(each);
      if (each.is(Op::Permutation)) add_permutation(each);
    }
    return std::move(laws_);
  }

 private:
  /// What a solver sees outside quantifiers.
  void gather(const Term& term) {
    if (!seen_.insert(term).second || (!term.binders().empty() && !has_shape(term))) return;
    for (const Term& part : has_shape(term) ? shape_of(term).arguments : term.args()) gather(part);
    if (is_described(term)) described_.push_back(term);
    if (term.is(Op::Select)) reads_.push_back(term);
    if ((term.is(Op::Equal) || term.is(Op::Unequal)) && term.arg(0).type().is(lang::Kind::Array))
      equations_.push_back(term);
  }

  [[nodiscard]] Terms equals_of(const Term& array) const {
    Terms arrays = {array};
    for (const Term& each : equations_) {
      for (const std::size_t side : {0, 1}) {
        if (reads_through(each.arg(side), array)) add_unique(arrays, each.arg(1 - side));
      }
    }
    return arrays;
  }

  /// The indices at which an array, or one that may equal it, is read.
  [[nodiscard]] Terms places_in(const Term& array) const {
    Terms places;
    for (const Term& other : equals_of(array)) {
      for (const Term& read : reads_) {
        if (places.size() < most_places && (reads_through(read.arg(0), other) || reads_through(other, read.arg(0))))
          add_unique(places, read.arg(1));
      }
    }
    return places;
  }

  /// The indices at which a formula for cells reads what is read elsewhere, or tests for one index.
  [[nodiscard]] Terms sources_in(const Term& series) const {
    const Term index = lang::unique_variable("j", lang::Type::integer());
    Terms places;
    const auto add = [&](const Term& test) {
      const std::optional<Threshold> solved = threshold_of(test, index);
      if (solved && !mentions(solved->root, index) && places.size() < most_places) add_unique(places, solved->root);
    };
    for (const Term& part :
         ground_terms({series.body_at({index})}, [&](const Term& each) { return mentions(each, index); })) {
      if (part.is(Op::Equal)) add(part);
      for (const Term& place : part.is(Op::Select) ? places_in(part.arg(0)) : Terms())
        add(equal(part.arg(1), place));
    }
    return places;
  }

  void add_cells(const Term& array) {
    Terms places = places_in(array);
    if (equals_of(array).size() > 1) append(places, sources_in(array));
    for (const Term& place : places)
      laws_.push_back(
          {"cell_law",
           {array.arg(0), array.arg(1), place, default_value(array.type().element()), function_in(array)}});
  }

  void add_least(const Term& least) {
    const Term test = function_in(least);
    laws_.push_back({"least_law", {least.arg(0), least.arg(1), test}});
    Terms places = sources_in(least);
    for (const Term& other : described_) {
      if (other.is(Op::Least)) add_unique(places, other);
    }
    for (const Term& place : places) {
      if (place != least) laws_.push_back({"least_first", {least.arg(0), least.arg(1), place, test}});
    }
    const Term& body = least.arg(2);
    for (std::size_t side = 0; side < 2 && body.is(Op::Equal); ++side) {
      const Term& index = least.binders()[0];
      const Term& cell = body.arg(side);
      if (!cell.is(Op::Select) || cell.arg(1) != index || mentions(cell.arg(0), index) ||
          mentions(body.arg(1 - side), index))
        continue;
      for (const Term& each : described_) {
        if (each.is(Op::Permutation) && contains(equals_of(each.arg(0)), cell.arg(0)))
          laws_.push_back({"permutation_value", {cell.arg(0), each.arg(1), body.arg(1 - side)}});
      }
    }
  }

  void add_permutation(const Term& fact) {
    const Terms places = places_in(fact.arg(0));
    for (std::size_t i = 0; i < places.size(); ++i) {
      laws_.push_back({"permutation_cell", joined(fact.args(), {places[i]})});
      for (const Term& other : slice(places, 0, i))
        laws_.push_back({"permutation_distinct", joined(fact.args(), {other, places[i]})});
    }
  }

  lang::TermSet seen_;
  Terms described_;
  Terms reads_;
  Terms equations_;
  std::vector<SchemaLaw> laws_;
};

}  // namespace

bool involves_array_laws(const Terms& formulas) { return lang::involves_outside_sums(formulas, is_described); }

std::vector<SchemaLaw> array_laws_for(const Terms& formulas) { return ArrayLaws(formulas).laws(); }

std::vector<SchemaLaw> reorderings_of(const Term& sum, const Terms& hypotheses) {
  std::vector<SchemaLaw> laws;
  const Term index = lang::unique_variable("j", lang::Type::integer());
  const Term value = lang::unique_variable("j", lang::Type::integer());
  for (const Term& fact : hypotheses) {
    if (!fact.is(Op::Permutation) || !sum.arg(0).is_number(1) || sum.arg(1) != fact.arg(1)) continue;
    const Term cell = lang::apply(Op::Select, {fact.arg(0), index});
    const Term body = rewrite(sum.body_at({index}), [&](const Term& part) { return part == cell ? value : part; });
    if (mentions(body, index) || !mentions(body, value)) continue;
    const char* name = sum.is(Op::Count)                ? "permutation_count"
                       : sum.type().is(lang::Kind::Int) ? "permutation_sum_int"
                                                        : "permutation_sum";
    laws.push_back({name, joined(fact.args(), {lambda(value, body)})});
  }
  return laws;
}

}  // namespace couplet::prover
