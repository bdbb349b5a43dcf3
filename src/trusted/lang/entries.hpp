// What the files of operators share.
#pragma once

#include "couplet/trusted/lang/operators.hpp"

namespace couplet::lang {

using Number = const Rational&;
using Result = std::optional<Rational>;

inline Term ordered(const Term& a, const Term& b) { return apply(Op::AtMost, {a, b}); }
inline Term at_least_zero(const Term& number) { return ordered(literal(0, number.type()), number); }
inline Term positive(const Term& number) { return apply(Op::Less, {literal(0, number.type()), number}); }
inline Term is_zero(const Term& number) { return equal(number, literal(0, number.type())); }

/// A function that a spec calls by name, and of which the solver knows only the laws.
inline Operator called(Op op, std::string_view name, std::string_view signature, std::string_view easycrypt,
                       decltype(Operator::value) value, std::vector<Schema> laws) {
  return {op, name, signature, value, true, true, easycrypt, std::move(laws), true};
}

std::vector<Operator> product_operators();
std::vector<Operator> power_operators();
std::vector<Operator> exponential_operators();
std::vector<Operator> counting_operators();
std::vector<Operator> mean_operators();
std::vector<Operator> array_operators();
std::vector<Operator> tail_operators();

}  // namespace couplet::lang
