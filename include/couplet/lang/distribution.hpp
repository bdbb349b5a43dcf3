// The distributions that a program can draw from, and what each one means.
#pragma once

#include "couplet/lang/term.hpp"

namespace couplet::lang {

struct Row {
  Term value;
  Term weight;
  Span span = {};
};

/// A `dist` declaration, or a table written in a program, closed over the variables that it reads.
struct Table {
  std::string name;
  Terms parameters;
  Type type;
  std::vector<Row> rows;
  Span span;
  bool declared = false;
};

struct Distribution {
  enum class Kind { Coin, Range, Bernoulli, Table };
  Kind kind = Kind::Coin;
  /// The two ends, the bias, or the table's arguments.
  Terms args = {};
  std::shared_ptr<const Table> table = {};

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] Type type() const;
  [[nodiscard]] Distribution on_side(Side side) const;
  /// The rows of a table at these arguments.
  [[nodiscard]] std::vector<Row> rows() const;

  /// What it takes for the weights to be non-negative and to sum to 1. The rest assumes it.
  [[nodiscard]] Term proper() const;
  [[nodiscard]] Term mass(const Term& value) const;
  /// Whether `value` has positive mass.
  [[nodiscard]] Term supports(const Term& value) const;

  bool operator==(const Distribution&) const = default;
};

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
