// One entry for each operator: how it is written, its type, its value, its name in EasyCrypt, and its laws.
#pragma once

#include "couplet/trusted/lang/term.hpp"

namespace couplet::lang {

/// A law that is one formula, and one lemma of our EasyCrypt library.
struct Schema {
  std::string_view name;
  /// The theory that proves it.
  std::string_view theory;
  /// A letter for the type of each argument, as in a signature; or `*`, where the formula's own terms must fit.
  std::string_view parameters;
  Term (*formula)(const Terms& arguments);
  /// Whether the formula is an implication whose premise is argued by itself.
  bool has_premise = false;
};

struct Operator {
  Op op;
  /// In a certificate; and in a spec, if it `is_called`.
  std::string_view name;
  /// A letter for each argument, and one for the result: `b`ool, `i`nt, `r`eal, `p` for an `int array`; `n` is one
  /// type of number throughout, and `a` any one type. Empty for one that `term.cpp` types by a rule of its own.
  std::string_view signature = {};
  /// On numbers, with a bool as 0 or 1. With one argument, `b` is `a`. Nothing if it has too many digits, or
  /// is irrational.
  std::optional<Rational> (*value)(const Rational& a, const Rational& b) = nullptr;
  /// Whether a spec writes it `name(a, b)`.
  bool is_called = false;
  /// Whether the solver knows nothing of it but the laws that it is given. It is then never worked out in a proof.
  bool is_opaque = false;
  /// The function that EasyCrypt calls it, if it has no symbol there.
  std::string_view easycrypt = {};
  std::vector<Schema> laws = {};
  /// Whether a program of the same name hides it. Only the first built-in functions do not give way.
  bool gives_way = false;
};

/// In the order of `Op`.
const std::vector<Operator>& operators();
inline const Operator& entry_of(Op op) { return operators()[static_cast<std::size_t>(op)]; }
inline bool is_opaque(const Term& term) { return entry_of(term.op()).is_opaque; }
/// Those that are `is_called`; or of those, just the ones that hide a program.
std::vector<std::string> builtin_names(bool over_programs = false);
/// For `b`, `i`, `r` or `p`.
Type type_of_letter(char letter);

/// `base ^ exponent`; nothing if it would take more than about `most_bits` to write.
std::optional<Rational> raised(const Rational& base, const Rational& exponent, std::size_t most_bits);

}  // namespace couplet::lang
