// The laws that an argument may use. Each holds whatever its terms are, so how those are found is not trusted.
// Terms that do not fit a law make it throw IllTyped.
#pragma once

#include <variant>

#include "couplet/trusted/lang/distribution.hpp"
#include "couplet/trusted/lang/operators.hpp"
#include "couplet/trusted/lang/substitute.hpp"

namespace couplet::logic {

using lang::Term;
using lang::Terms;

/// Every condition of a step or a law goes through here.
inline void require(bool fits, const char* otherwise) {
  if (!fits) throw lang::IllTyped(otherwise);
}

/// One of the laws in the entry of an operator.
struct SchemaLaw {
  SchemaLaw(std::string_view name, Terms terms);

  const lang::Schema* schema = nullptr;
  Terms arguments;

  [[nodiscard]] bool takes_functions() const { return schema->parameters.ends_with('*'); }
  [[nodiscard]] Term formula() const;
  [[nodiscard]] Term premise() const { return schema->has_premise ? formula().arg(0) : Term(); }
  [[nodiscard]] Term conclusion() const { return schema->has_premise ? formula().arg(1) : formula(); }
};

/// A multiple of something whose sum over all the integers is known.
struct SumPart {
  enum class Kind {
    Series,    // {a sum or a count}: its summand on its range
    Constant,  // {low, high, c}: c on that range
    Point,     // {i, c}: c at i
    Steps,     // {a real sum of f}: f(j) - f(j - 1) on its range
  };
  Kind kind = Kind::Series;
  Terms terms = {};
  Term factor = lang::real(1);

  /// These leave out the factor.
  [[nodiscard]] Term at(const Term& index) const;
  [[nodiscard]] Term total() const;
};

/// If the parts add up to 0 at each index, or to at least 0, then so do their sums.
struct SumLaw {
  /// Equal or AtMost, with 0 on its left.
  lang::Op relation = lang::Op::Equal;
  std::vector<SumPart> parts = {};

  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
};

/// If each index that `values` counts is the `image` of one that `members` counts, then it counts no more.
struct ImageLaw {
  Term values;
  Term members;
  /// The image is a function of this variable.
  Term member;
  Term image;
  /// If set, a function of that variable too: the member that has it for its image.
  Term source = {};

  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
};

/// If no sample is in more of the first two events than of the last two, then their chances add up to no more.
struct ChanceLaw {
  /// Four terms. Each is the number 0 or 1, or a chance or a mass under one unknown distribution.
  Terms chances;

  [[nodiscard]] lang::Distribution distribution() const;
  [[nodiscard]] Terms events(const Term& sample) const;
  [[nodiscard]] Term premise() const;
  [[nodiscard]] Term conclusion() const;
};

/// What two unknown distributions share is between 0 and 1, and is 1 if they are the same.
struct OverlapLaw {
  /// The sum, over all values, of the smaller of two masses.
  Term total;

  [[nodiscard]] lang::Pair<lang::Distribution> distributions() const;
  [[nodiscard]] Term conclusion() const;
};

/// Each `x - x mod m` is a multiple of `m`, and so is any integer combination `S` of those and of `m`.
/// The law says so without multiplying by `m`: `S` is 0, or `m` or `-m`, or at least twice as far from 0.
struct ModuloLaw {
  struct Part {
    Term factor;
    Term dividend;
  };
  Term modulus;
  std::vector<Part> parts;
  /// The factor of the modulus itself.
  Term offset = lang::integer(0);
  /// If set, two terms whose difference is `S` as a polynomial. The law then says that their remainders are equal.
  Terms congruent = {};

  [[nodiscard]] Term conclusion() const;
};

/// A `forall` gives its instance, and an `exists` follows from one.
struct QuantifierLaw {
  Term quantified;
  /// One for each of some quantifiers in a row.
  Terms values;

  [[nodiscard]] Term instance() const;
  [[nodiscard]] Term conclusion() const;
};

/// A call equals the body of its function.
struct DefinitionLaw {
  Term call;

  [[nodiscard]] Term conclusion() const;
};

using Law =
    std::variant<SchemaLaw, SumLaw, ImageLaw, ChanceLaw, ModuloLaw, QuantifierLaw, DefinitionLaw, OverlapLaw>;

/// A mass is between 0 and 1, and those of a finite type sum to 1. Every leaf may use this.
Term law_of_masses(const Term& mass);

/// No term for a law that has none.
Term premise_of(const Law& law);
Term conclusion_of(const Law& law);

}  // namespace couplet::logic
