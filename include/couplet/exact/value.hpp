// Run-time values. They carry no type: a bool or a member is its rank, and the empty list is 0.
#pragma once

#include <cstdint>

#include "couplet/trusted/lang/term.hpp"

namespace couplet::exact {

using lang::Rational;
using lang::Term;
using lang::Terms;

struct History;
class Interval;
class Value;
using Values = std::vector<Value>;

class Value {
 public:
  Value() = default;
  explicit Value(std::int64_t small) : small_(small) {}
  explicit Value(const Rational& number);
  explicit Value(const Interval& number);
  /// Some number between these. An end that is not given is infinite.
  static Value within(const std::optional<Rational>& low, const std::optional<Rational>& high);
  static Value truth(bool holds) { return Value(std::int64_t{holds ? 1 : 0}); }
  /// A tuple; a head and a tail; or an array as its default, then each other cell's index and value, in order.
  static Value compound(Values items);
  /// A list that is kept only as the answers to the questions of `history`.
  static Value summary(History& history, Values answers);

  [[nodiscard]] bool is_small() const { return !box_; }
  [[nodiscard]] std::int64_t small() const { return small_; }
  [[nodiscard]] bool is_true() const { return small_ != 0; }
  /// Throws GaveUp if it is rounded.
  [[nodiscard]] Rational number() const;
  /// Whether it is, or holds, a number that is known only to lie in an interval.
  [[nodiscard]] bool is_rounded() const;
  [[nodiscard]] const Interval& interval() const;
  /// Of any number: the least and the most that it can be, and something between those.
  [[nodiscard]] std::pair<std::optional<Rational>, std::optional<Rational>> ends() const;
  [[nodiscard]] Rational nearly() const;
  [[nodiscard]] const Values& items() const;
  [[nodiscard]] bool is_summary() const;
  /// The history of a summary anywhere inside this value, or null.
  [[nodiscard]] History* history() const;
  [[nodiscard]] std::size_t hash() const;

  [[nodiscard]] Value select(const Value& index) const;
  [[nodiscard]] Value store(const Value& index, const Value& value) const;

  bool operator==(const Value& other) const;
  /// Exact numbers by size, and the rest item by item. These two say how a value is stored, and no more.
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

/// A comparison that its intervals do not decide.
class Open : public GaveUp {
 public:
  Open() : GaveUp("two numbers are too close to tell apart") {}
};

/// `a < b`. Throws Open.
bool is_below(const Value& a, const Value& b);
/// In full if it is short, and else as "about 0.367879".
std::string text_of(const Rational& number);
enum class Rounding { Down, Up };
/// With six digits.
std::string decimal_of(const Rational& number, Rounding rounding);
/// In full if it is short, and else with six digits.
std::string bound_text(const Rational& number, Rounding rounding);

/// How finely this thread rounds, from 64 bits up. It is put back at the end.
class Precision {
 public:
  Precision();
  Precision(const Precision&) = delete;
  Precision& operator=(const Precision&) = delete;
  ~Precision();

  [[nodiscard]] bool has_rounded() const;
  static bool is_highest();
  /// Doubles it, unless nothing was rounded or it is at its highest.
  [[nodiscard]] bool raise() const;

 private:
  long outer_bits_;
  std::size_t roundings_;
};

}  // namespace couplet::exact
