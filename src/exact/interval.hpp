// Irrational numbers, as intervals that are rounded outwards.
#pragma once

#include <mpfi.h>

#include "couplet/exact/value.hpp"

namespace couplet::exact {

class Interval {
 public:
  /// Of any number.
  explicit Interval(const Value& number);
  /// An end that is not given is infinite.
  Interval(const std::optional<Rational>& low, const std::optional<Rational>& high);
  Interval(const Interval& other);
  Interval& operator=(const Interval&) = delete;
  ~Interval() { mpfi_clear(ends_); }

  [[nodiscard]] std::optional<Rational> low() const;
  [[nodiscard]] std::optional<Rational> high() const;
  [[nodiscard]] mpfi_srcptr ends() const { return ends_; }
  mpfi_ptr ends() { return ends_; }

  /// If set, the number is exactly `factor * ln(base)`; or it is `exp(exponent)`.
  struct Logarithm {
    Rational factor;
    Rational base;
    bool operator==(const Logarithm&) const = default;
  };
  std::optional<Logarithm> logarithm;
  std::optional<Rational> exponent;
  /// If set, the number is exactly 1 over this, as the scale `4 / ln(16)` is.
  std::optional<Logarithm> reciprocal;

 private:
  mpfi_t ends_;
};

/// An operator on numbers of which one is an interval, or whose value is irrational.
Value on_intervals(lang::Op op, const Value& a, const Value& b);

}  // namespace couplet::exact
