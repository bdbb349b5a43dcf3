// Exact linear algebra, for the coefficients of a template.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::search {

using lang::Rational;
using Numbers = std::vector<Rational>;

/// A number modulo a large prime, in which elimination makes no long fractions.
class Residue {
 public:
  Residue() = default;
  explicit Residue(const Rational& number);

  Residue operator+(Residue other) const;
  Residue operator-(Residue other) const;
  Residue operator*(Residue other) const;
  [[nodiscard]] Residue inverse() const;
  [[nodiscard]] bool is_zero() const { return value_ == 0; }
  /// The short fraction that it stands for, if there is one.
  [[nodiscard]] std::optional<Rational> fraction() const;

 private:
  std::uint64_t value_ = 0;
};

// A row has a factor for each unknown, and then a constant.

/// Equations that say that a row adds up to 0.
class Equations {
 public:
  /// Returns false if it contradicts those before it.
  bool add(std::vector<Residue> row);
  /// The solution that uses the earliest unknowns, if its fractions are short.
  [[nodiscard]] std::optional<Numbers> solution(std::size_t unknowns) const;

 private:
  /// By the first unknown that each reads, whose factor is 1.
  std::map<std::size_t, std::vector<Residue>> rows_;
};

Rational total_of(const Numbers& row, const Numbers& unknowns);

/// The unknowns, none of them negative, of the least cost at which no row is negative. No cost is negative.
/// It gives up once it has spent `work`.
std::optional<Numbers> cheapest(const std::vector<Numbers>& rows, const Numbers& costs, std::size_t& work);

/// The fraction with the least denominator that is within `slack` of a number.
Rational simplest_near(const Rational& number, const Rational& slack);
Rational rounded_up(const Rational& number);

}  // namespace couplet::search
