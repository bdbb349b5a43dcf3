// Run-time values. They carry no type: a bool or a member is its rank, and the empty list is 0.
#pragma once

#include <cstdint>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::exact {

using lang::Rational;
using lang::Term;
using lang::Terms;

struct History;
class Value;
using Values = std::vector<Value>;

class Value {
 public:
  Value() = default;
  explicit Value(std::int64_t small) : small_(small) {}
  explicit Value(const Rational& number);
  static Value truth(bool holds) { return Value(std::int64_t{holds ? 1 : 0}); }
  /// A tuple; a head and a tail; or an array as its default, then each other cell's index and value, in order.
  static Value compound(Values items);
  /// A list that is kept only as the answers to the questions of `history`.
  static Value summary(History& history, Values answers);

  [[nodiscard]] bool is_small() const { return !box_; }
  [[nodiscard]] std::int64_t small() const { return small_; }
  [[nodiscard]] bool is_true() const { return small_ != 0; }
  [[nodiscard]] Rational number() const;
  [[nodiscard]] const Values& items() const;
  [[nodiscard]] bool is_summary() const;
  /// The history of a summary anywhere inside this value, or null.
  [[nodiscard]] History* history() const;
  [[nodiscard]] std::size_t hash() const;

  [[nodiscard]] Value select(const Value& index) const;
  [[nodiscard]] Value store(const Value& index, const Value& value) const;

  bool operator==(const Value& other) const;
  /// Numbers by size, and the rest item by item.
  bool operator<(const Value& other) const;

 private:
  struct Box;

  std::int64_t small_ = 0;
  std::shared_ptr<const Box> box_;
};

struct ValuesHash {
  std::size_t operator()(const Values& values) const;
};

Term to_term(const Value& value, const lang::Type& type);
/// As after `--set`, where an array is written `{1: 0, 2: 5}`.
std::string to_string(const Value& value, const lang::Type& type);

/// An operator on numbers.
Value calculate(lang::Op op, const Value& a, const Value& b);

/// The evaluation has passed one of its limits, or met something that it cannot decide.
class GaveUp : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace couplet::exact
