// The distributions that a program can draw from, and what each one means.
#pragma once

#include <unordered_map>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

struct Row {
  Term value;
  Term weight;
  Span span = {};
};

struct Table;

struct Distribution {
  enum class Kind {
    Coin,
    Range,
    Bernoulli,
    Geometric,
    Poisson,
    Binomial,
    Permutation,
    Laplace,
    Table,
    Unknown,
    Each,
    Weighted,
    Maximal
  };
  Kind kind = Kind::Coin;
  /// Those of its family, of its table, or of an unknown distribution.
  Terms args = {};
  std::shared_ptr<const Table> table = {};
  const Function* masses = nullptr;

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] Type type() const;
  [[nodiscard]] Distribution on_side(Side side) const;
  [[nodiscard]] Distribution at(const std::unordered_map<Term, Term>& values) const;
  /// The rows of a table at these arguments, or one for each value of a finite type.
  [[nodiscard]] std::vector<Row> rows() const;

  /// What it takes for the weights to be non-negative and to sum to 1. The rest assumes it.
  [[nodiscard]] Term proper() const;
  [[nodiscard]] Term mass(const Term& value) const;
  /// Whether `value` has positive mass.
  [[nodiscard]] Term supports(const Term& value) const;

  /// How many values a range has.
  [[nodiscard]] Term size() const;
  /// Whether it is unknown, and may have infinitely many values.
  [[nodiscard]] bool is_unlisted() const { return is(Kind::Unknown) && values_of(type()).empty(); }
  /// Whether it is known, and has infinitely many values.
  [[nodiscard]] bool is_infinite() const { return is(Kind::Geometric) || is(Kind::Poisson) || is(Kind::Laplace); }
  /// Whether it is made of other distributions.
  [[nodiscard]] bool is_compound() const { return kind >= Kind::Each; }
  /// Whether its values are arrays or pairs that no formula lists, or are weighted.
  [[nodiscard]] bool is_averaged() const { return is_compound() || is(Kind::Permutation); }
  /// Whether it is written with finitely many values.
  [[nodiscard]] bool is_finite() const;
  /// The chance of `event`, in which the logical variable `sample` stands for what is drawn. No term if it has no
  /// closed form.
  [[nodiscard]] Term chance(const Term& sample, const Term& event) const;
  bool operator==(const Distribution&) const = default;
};

/// What a compound distribution is made of.
///
/// | kind | parts | terms | bound |
/// | `Each` | the law of a cell | the two ends | the index of that cell |
/// | `Weighted` | the law that is weighted | the weight | the value that has it |
/// | `Maximal` | the two marginals | | |
struct Compound {
  Distribution::Kind kind = Distribution::Kind::Table;
  std::vector<Distribution> parts = {};
  Terms terms = {};
  Term bound = {};

  [[nodiscard]] Type type() const;
  /// At some values of its variables, with a new `bound`.
  [[nodiscard]] Compound at(std::unordered_map<Term, Term> values) const;
  [[nodiscard]] Term proper() const;
  /// The maximal coupling has no formula for this.
  [[nodiscard]] Term mass(const Term& value) const;
  [[nodiscard]] Term supports(const Term& value) const;
};

/// A `dist` declaration, or a table or a compound in a program, closed over the variables that it reads.
struct Table {
  std::string name;
  Terms parameters;
  Type type;
  /// A compound has one, in which a variable stands for each value. It is for those who gather terms.
  std::vector<Row> rows;
  Span span;
  bool declared = false;
  Compound compound = {};
};

/// With no name, closed over the variables that it reads; or with that of a `dist`, over its parameters.
Distribution compounded(const Compound& compound, const Span& span, const std::string& name = {},
                        Terms parameters = {});
/// At its arguments.
Compound parts_of(const Distribution& compound);
/// The tables that a distribution needs, each after those that it is made of.
std::vector<std::shared_ptr<const Table>> tables_in(const Distribution& distribution);
/// `tv(a, b)`: 1 less the sum, over all values, of the smaller mass.
Term distance_between(const Distribution& a, const Distribution& b);

/// The one entry for a built-in distribution. Its functions take the arguments first.
struct Family {
  Distribution::Kind kind;
  /// In a certificate.
  const char* name;
  /// As that of an operator, with the type of a sample for the result.
  std::string_view signature;
  Term (*proper)(const Terms&);
  const char* improper;
  Term (*mass)(const Terms&, const Term& value);
  Term (*supports)(const Terms&, const Term& value);
  /// No term if it has no closed form.
  Term (*mean)(const Terms&, const Term& sample, const Term& value);
  /// The lemma of EasyCrypt, or of our library, that gives its masses.
  const char* mass_lemma;
};

/// A real that reads an integer sample, as a polynomial of degree 2 in it that is right at all but a few values.
struct NearlyQuadratic {
  /// From the constant up.
  std::array<Term, 3> coefficients;
  /// Where it may be wrong. Two of these may be equal. It says nothing of negative samples.
  Terms exceptions;

  [[nodiscard]] Term at(const Term& sample) const;
};
std::optional<NearlyQuadratic> as_quadratic(const Term& sample, const Term& value);

/// In the order of `Kind`.
const std::vector<Family>& families();
/// Null for a table, a compound or an unknown distribution.
const Family* family_of(const Distribution& distribution);

/// The unknown distribution that a mass or a chance is taken under.
Distribution distribution_in(const Term& chance);
/// The event that a mass or a chance measures, about this sample.
Term event_of(const Term& chance, const Term& sample);

/// A table with no name, closed over the variables that these rows read.
Distribution tabulated(std::vector<Row> rows, const Span& span);

/// Independent draws, taken together as one draw of a tuple.
using Distributions = std::vector<Distribution>;

Type type_of(const Distributions& group);
Term mass(const Distributions& group, const Term& value);
Term supports(const Distributions& group, const Term& value);

/// The total weight of the rows that hold `value`.
Term weight_of(const std::vector<Row>& rows, const Term& value);

}  // namespace couplet::lang
