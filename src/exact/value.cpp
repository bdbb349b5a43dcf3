#include "couplet/exact/value.hpp"

#include <boost/container_hash/hash.hpp>

#include "couplet/exact/evaluator.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/print.hpp"

#include "interval.hpp"

namespace couplet::exact {

using lang::Kind;
using lang::Op;

struct Value::Box {
  std::optional<Rational> number;
  Values items;
  History* history = nullptr;
  bool summary = false;
  std::size_t hash = 0;
  std::shared_ptr<const Interval> interval = {};
  bool is_rounded = false;
};

Value::Value(const Rational& number) {
  constexpr std::size_t longest_exact = 1'000'000;
  if (number.get_den() == 1 && number.get_num().fits_slong_p()) {
    small_ = number.get_num().get_si();
    return;
  }
  if (mpz_sizeinbase(number.get_num_mpz_t(), 2) + mpz_sizeinbase(number.get_den_mpz_t(), 2) > longest_exact) {
    throw GaveUp("a number has grown past a million bits");
  }
  const std::size_t hash = mpz_get_ui(number.get_num_mpz_t()) * 31 + mpz_get_ui(number.get_den_mpz_t());
  box_ = std::make_shared<const Box>(Box{number, {}, nullptr, false, hash});
}

Value::Value(const Interval& number)
    : box_(std::make_shared<const Box>(Box{.number = {},
                                           .items = {},
                                           .hash = std::hash<double>()(mpfi_get_d(number.ends())),
                                           .interval = std::make_shared<Interval>(number),
                                           .is_rounded = true})) {}

Value Value::within(const std::optional<Rational>& low, const std::optional<Rational>& high) {
  return low && low == high ? Value(*low) : Value(Interval(low, high));
}

Value Value::compound(Values items) {
  Box box = {{}, {}, nullptr, false, ValuesHash()(items)};
  for (const Value& item : items) box.history = box.history != nullptr ? box.history : item.history();
  box.is_rounded = std::ranges::any_of(items, &Value::is_rounded);
  box.items = std::move(items);
  Value value;
  value.box_ = std::make_shared<const Box>(std::move(box));
  return value;
}

Value Value::summary(History& history, Values answers) {
  if (std::ranges::any_of(answers, &Value::is_rounded)) need_whole(history);
  const std::size_t hash = ValuesHash()(answers);
  Value value;
  value.box_ = std::make_shared<const Box>(Box{{}, std::move(answers), &history, true, hash});
  return value;
}

Rational Value::number() const {
  if (is_rounded()) throw GaveUp("an irrational number stands where an exact one is needed");
  return box_ ? box_->number.value() : Rational(small_);
}

std::pair<std::optional<Rational>, std::optional<Rational>> Value::ends() const {
  if (is_rounded()) return {interval().low(), interval().high()};
  return {number(), number()};
}

Rational Value::nearly() const {
  const auto [low, high] = ends();
  return low && high ? Rational((*low + *high) / 2) : low.value_or(high.value_or(0));
}

bool Value::is_rounded() const { return box_ && box_->is_rounded; }

const Interval& Value::interval() const {
  if (!box_->interval) throw Open();
  return *box_->interval;
}

const Values& Value::items() const { return box_->items; }
bool Value::is_summary() const { return box_ && box_->summary; }
History* Value::history() const { return box_ ? box_->history : nullptr; }
std::size_t Value::hash() const { return box_ ? box_->hash : static_cast<std::size_t>(small_); }

Value Value::select(const Value& index) const {
  for (std::size_t i = 1; i < items().size(); i += 2) {
    if (items()[i] == index) return items()[i + 1];
  }
  return items()[0];
}

Value Value::store(const Value& index, const Value& value) const {
  Values cells = items();
  auto at = cells.begin() + 1;
  while (at != cells.end() && *at < index) at += 2;
  if (at != cells.end() && *at == index) at = cells.erase(at, at + 2);
  if (value != cells[0]) cells.insert(at, {index, value});
  return compound(std::move(cells));
}

bool Value::operator==(const Value& other) const {
  if (box_ == other.box_) return small_ == other.small_;
  if (!box_ || !other.box_) return false;
  const Box& a = *box_;
  const Box& b = *other.box_;
  if (a.interval || b.interval)
    return a.interval && b.interval && ends() == other.ends() && a.interval->logarithm == b.interval->logarithm &&
           a.interval->reciprocal == b.interval->reciprocal && a.interval->exponent == b.interval->exponent;
  return a.hash == b.hash && a.summary == b.summary && a.history == b.history && a.number == b.number &&
         a.items == b.items;
}

bool Value::operator<(const Value& other) const {
  if (!box_ && !other.box_) return small_ < other.small_;
  const bool numeric = !box_ || box_->number || box_->interval;
  const bool other_numeric = !other.box_ || other.box_->number || other.box_->interval;
  if (numeric != other_numeric) return numeric;
  if (numeric) return is_rounded() || other.is_rounded() ? ends() < other.ends() : number() < other.number();
  const auto [mine, theirs] = std::ranges::mismatch(items(), other.items());
  return theirs != other.items().end() && (mine == items().end() || *mine < *theirs);
}

std::size_t ValuesHash::operator()(const Values& values) const {
  std::size_t hash = values.size();
  for (const Value& value : values) boost::hash_combine(hash, value.hash());
  return hash;
}

Term to_term(const Value& value, const lang::Type& type) {
  if (type.parts().empty()) return lang::literal(value.number(), type);
  if (value.is_small()) return lang::nil(type.element());
  const Values& items = value.items();
  if (type.is(Kind::List))
    return lang::apply(Op::Cons, {to_term(items[0], type.element()), to_term(items[1], type)});
  if (type.is(Kind::Tuple)) {
    Terms parts;
    for (std::size_t i = 0; i < items.size(); ++i) parts.push_back(to_term(items[i], type.parts()[i]));
    return lang::tuple(parts);
  }
  Term array = lang::apply(Op::Fill, {to_term(items[0], type.element())});
  for (std::size_t i = 1; i < items.size(); i += 2) {
    array =
        lang::apply(Op::Store, {array, lang::integer(items[i].number()), to_term(items[i + 1], type.element())});
  }
  return array;
}

std::string to_string(const Value& value, const lang::Type& type) {
  if (value.is_rounded() && type.is_number()) {
    const auto [low, high] = value.ends();
    if (!low || !high) return low ? "at least " + text_of(*low) : high ? "at most " + text_of(*high) : "unknown";
    return fmt::format("about {:.9g}", value.nearly().get_d());
  }
  std::vector<std::string> parts;
  if (value.is_rounded() && type.is(Kind::Tuple)) {
    for (std::size_t i = 0; i < type.parts().size(); ++i)
      parts.push_back(to_string(value.items()[i], type.parts()[i]));
    return "(" + join(parts, ", ") + ")";
  }
  if (value.is_rounded() && type.is(Kind::Array)) return "an array with irrational cells";
  if (type.is(Kind::List)) {
    for (Value rest = value; !rest.is_small(); rest = Value(rest.items()[1]))
      parts.push_back(to_string(rest.items()[0], type.element()));
    return "[" + join(parts, ", ") + "]";
  }
  if (!type.is(Kind::Array) || value.items().size() == 1 || value.items()[0] != Value())
    return lang::to_string(to_term(value, type));
  for (std::size_t i = 1; i < value.items().size(); i += 2) {
    parts.push_back(value.items()[i].number().get_str() + ": " + to_string(value.items()[i + 1], type.element()));
  }
  return "{" + join(parts, ", ") + "}";
}

std::string text_of(const Rational& number) {
  constexpr std::size_t longest = 36;
  const std::string whole = number.get_str();
  return whole.size() <= longest ? whole : fmt::format("about {:.9g}", number.get_d());
}

Value calculate(Op op, const Value& a, const Value& b) {
  if (std::int64_t result = 0; a.is_small() && b.is_small()) {
    if (op == Op::Add && !__builtin_add_overflow(a.small(), b.small(), &result)) return Value(result);
    if (op == Op::Subtract && !__builtin_sub_overflow(a.small(), b.small(), &result)) return Value(result);
    if (op == Op::Multiply && !__builtin_mul_overflow(a.small(), b.small(), &result)) return Value(result);
  }
  if (a.is_rounded() || b.is_rounded()) return on_intervals(op, a, b);
  const Rational x = a.number();
  const Rational y = b.number();
  if (op == Op::Add) return Value(Rational(x + y));
  if (op == Op::Subtract) return Value(Rational(x - y));
  if (op == Op::Multiply) return Value(Rational(x * y));
  if (y == 0) return op == Op::Mod ? a : Value();
  if (op == Op::Divide) return Value(Rational(x / y));
  // Euclidean: round down for a positive divisor, and up for a negative one.
  mpz_class quotient;
  (y > 0 ? mpz_fdiv_q : mpz_cdiv_q)(quotient.get_mpz_t(), x.get_num_mpz_t(), y.get_num_mpz_t());
  return Value(op == Op::Div ? Rational(quotient) : Rational(x - y * quotient));
}

}  // namespace couplet::exact
