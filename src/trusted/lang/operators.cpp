// The operators that the solver knows, and so have no laws.
#include "entries.hpp"

namespace couplet::lang {
namespace {

Result truth(bool holds) { return holds ? 1 : 0; }

std::vector<Operator> plain_operators() {
  // clang-format off
  return {
      {Op::Not, "not", "bb", [](Number a, Number) { return truth(a == 0); }},
      {Op::Xor, "xor", "bbb", [](Number a, Number b) { return truth(a != b); }},
      {Op::Implies, "=>", "bbb", [](Number a, Number b) { return truth(a <= b); }},
      {Op::Iff, "<=>", "bbb", [](Number a, Number b) { return truth(a == b); }},
      {Op::Equal, "=", "aab", [](Number a, Number b) { return truth(a == b); }},
      {Op::Unequal, "!=", "aab", [](Number a, Number b) { return truth(a != b); }},
      {Op::Less, "<", "nnb", [](Number a, Number b) { return truth(a < b); }},
      {Op::AtMost, "<=", "nnb", [](Number a, Number b) { return truth(a <= b); }},
      {Op::Greater, ">", "nnb", [](Number a, Number b) { return truth(a > b); }},
      {Op::AtLeast, ">=", "nnb", [](Number a, Number b) { return truth(a >= b); }},
      {Op::Negative, "negative", "nn", [](Number a, Number) { return Result(-a); }},
      {Op::Add, "+", "nnn", [](Number a, Number b) { return Result(a + b); }},
      {Op::Subtract, "-", "nnn", [](Number a, Number b) { return Result(a - b); }},
      {Op::Min, "min", "nnn", [](Number a, Number b) { return Result(std::min(a, b)); }, true},
      {Op::Max, "max", "nnn", [](Number a, Number b) { return Result(std::max(a, b)); }, true},
      {Op::Abs, "abs", "nn", [](Number a, Number) { return Result(abs(a)); }, true},
      {Op::ToReal, "real", "ir", [](Number a, Number) { return Result(a); }},
      {Op::Length, "length", {}, nullptr, true, false, "size"}, {Op::Fill, "array", {}, nullptr, true},
      {Op::If, "if", "baaa"}, {Op::And, "and"}, {Op::Or, "or"}, {Op::Rank, "rank"}, {Op::Member, "member"},
      {Op::Literal, "literal"}, {Op::Variable, "variable"}, {Op::Bound, "bound"}, {Op::Call, "call"},
      {Op::Tuple, "tuple"}, {Op::Project, "part"}, {Op::Nil, "nil"}, {Op::Cons, "::"}, {Op::Select, "cell"},
      {Op::Store, "store"}, {Op::Let, "let"}, {Op::Forall, "forall"}, {Op::Exists, "exists"}, {Op::Match, "match"},
      {Op::Sum, "sum"}, {Op::Count, "count"}, {Op::Chance, "chance"}, {Op::Apply, "apply"},
      {Op::Lambda, "lambda"}, {Op::Total, "total"}};
  // clang-format on
}

}  // namespace

const std::vector<Operator>& operators() {
  static const std::vector<Operator> all = [] {
    std::vector<Operator> entries = plain_operators();
    for (const auto more : {product_operators, power_operators, exponential_operators, counting_operators,
                            mean_operators, array_operators, tail_operators})
      append(entries, more());
    std::ranges::sort(entries, {}, &Operator::op);
    if (entries.size() != static_cast<std::size_t>(Op::Bound) + 1)
      throw std::logic_error("an operator has no entry");
    return entries;
  }();
  return all;
}

std::vector<std::string> builtin_names(bool over_programs) {
  const auto is_wanted = [&](const Operator& each) { return each.is_called && !(over_programs && each.gives_way); };
  return mapped(filtered(operators(), is_wanted), [](const Operator& each) { return std::string(each.name); });
}

Type type_of_letter(char letter) {
  if (letter == 'p') return Type::array(Type::integer());
  return letter == 'b' ? Type::boolean() : letter == 'i' ? Type::integer() : Type::real();
}

}  // namespace couplet::lang
