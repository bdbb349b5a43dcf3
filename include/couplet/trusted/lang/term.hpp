// Typed expressions and formulas. A term is immutable, shares its parts, and is well typed by construction.
// Bound variables are stored without names, so terms that differ only in those names are equal.
#pragma once

#include <array>
#include <mutex>

#include <gmpxx.h>

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/diagnostic.hpp"
#include "couplet/trusted/lang/type.hpp"

namespace couplet::lang {

using Rational = mpq_class;

/// Whose a variable is: bound or logical, a program's own, or the left or right program's in an assertion.
enum class Side { Left, Right, Own, Logical };
constexpr std::array<Side, 2> both_sides = {Side::Left, Side::Right};
constexpr Side opposite(Side side) { return side == Side::Left ? Side::Right : Side::Left; }
constexpr int number_of(Side side) { return side == Side::Left ? 1 : 2; }
constexpr const char* name_of(Side side) { return side == Side::Left ? "left" : "right"; }

/// One of something for each program.
template <class Item>
struct Pair {
  Item left = {};
  Item right = {};

  Item& operator[](Side side) { return side == Side::Left ? left : right; }
  const Item& operator[](Side side) const { return side == Side::Left ? left : right; }
  bool operator==(const Pair&) const = default;
};

// clang-format off
enum class Op {
  Literal,  // a bool, a number or a member of an enumeration, each held as a number
  Variable, Call,
  Not, And, Or, Xor, Implies, Iff,
  Equal, Unequal, Less, AtMost, Greater, AtLeast,
  Negative, Add, Subtract, Multiply, Divide, Div, Mod, Min, Max, Abs,
  Power,  // of a real
  Pow,    // of an integer
  Exp, Ln, Sqrt, Factorial, Choose,
  Tail,         // the chance that `Laplace(0, b)` gives at least `k`; 0 unless `b` is positive
  Permutation,  // an array and a size
  ToReal,
  Rank,  // the position of a bool or a member in its type's order
  If, Tuple, Project, Nil, Cons, Length, Fill, Select, Store,
  Apply,  // a function that is a variable, and its argument
  IsRun,  // that the chances of a `Run` are those of distributions, which may lack some mass
  Let, Forall, Exists,
  Match,  // list, value if empty, value otherwise; binds head and tail
  Sum, Count, Product, Least, Cells,  // first index, last index, body; they bind the index
  Total,    // the sum of a real over all values of the variable that it binds; 0 if that has none
  Chance,   // binds a sample in a pair: its mass under an unknown distribution, and an event
  Mean, HasMean,  // a `Run`, its input, and an event or a real; they bind the output
  Lambda,   // only as the value of a function in an instance; the solver never meets one
  Member,   // only in an instance: the value of an abstract type that an integer stands for, whose `Rank` that is
  Bound,  // only in the stored form of a body; `args` never shows one
};
// clang-format on

struct Function;
struct SumShape;
class Term;
using Terms = std::vector<Term>;

/// A bug, or a damaged derivation: the front end never builds an ill-typed term.
class IllTyped : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

class Term {
  /// A binding term as its users see it, made on first use.
  struct Inside {
    std::once_flag made;
    Terms binders;
    Terms args;
    std::once_flag shaped;
    std::shared_ptr<const SumShape> shape;
  };

 public:
  struct Node {
    Op op = Op::Literal;
    Type type = {};
    Terms args = {};
    /// The types of what is bound in the last argument, and names to print it by.
    Terms binders = {};
    std::string name = {};
    Side side = Side::Logical;
    std::optional<Rational> value = {};
    /// The part that is projected, the distance of a bound variable, or the serial number of a unique one.
    std::size_t index = 0;
    const Function* function = nullptr;
    std::size_t hash = 0;
    std::size_t size = 1;
    std::size_t depth = 1;
    std::size_t degree = 1;
    /// How many variables must be bound around this part.
    std::size_t reach = 0;
    bool holds_logical = false;
    bool holds_binder = false;
    std::shared_ptr<Inside> inside = {};
  };

  /// No term at all.
  Term() = default;

  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] Op op() const { return node_->op; }
  [[nodiscard]] bool is(Op op) const { return node_->op == op; }
  [[nodiscard]] const Type& type() const { return node_->type; }
  [[nodiscard]] const Terms& args() const { return node_->inside ? inside().args : node_->args; }
  [[nodiscard]] const Term& arg(std::size_t index) const { return args()[index]; }
  /// What the last argument calls the variables that are bound in it. They are unique variables, made for this
  /// term after it was built, so they differ from all that is free in it or bound around it.
  [[nodiscard]] const Terms& binders() const { return node_->inside ? inside().binders : node_->binders; }
  /// The last argument, with these in place of the variables that are bound in it.
  [[nodiscard]] Term body_at(const Terms& values) const;
  [[nodiscard]] const std::string& name() const { return node_->name; }
  [[nodiscard]] Side side() const { return node_->side; }
  [[nodiscard]] const Rational& value() const { return *node_->value; }
  [[nodiscard]] std::size_t index() const { return node_->index; }
  [[nodiscard]] const Function& function() const { return *node_->function; }
  [[nodiscard]] std::size_t hash() const { return node_->hash; }
  /// The number of nodes when shared parts are written out.
  [[nodiscard]] std::size_t size() const { return node_->size; }
  [[nodiscard]] std::size_t depth() const { return node_->depth; }
  /// A bound on the number of factors in a product, once it is multiplied out. A long number counts as several.
  [[nodiscard]] std::size_t degree() const { return node_->degree; }
  [[nodiscard]] bool is_true() const { return is(Op::Literal) && type().is(Kind::Bool) && value() == 1; }
  [[nodiscard]] bool is_false() const { return is(Op::Literal) && type().is(Kind::Bool) && value() == 0; }
  [[nodiscard]] bool is_number(int number) const {
    return is(Op::Literal) && type().is_number() && value() == number;
  }

  /// The same operator on other arguments. It binds `binders()` in the last.
  [[nodiscard]] Term with(Terms args) const;

  bool operator==(const Term& other) const {
    return node_ == other.node_ || (node_ && other.node_ && hash() == other.hash() && same_structure(other));
  }

 private:
  friend struct Nameless;

  [[nodiscard]] const Inside& inside() const;
  [[nodiscard]] bool same_structure(const Term& other) const;

  std::shared_ptr<const Node> node_;
};

/// A constant or function of the spec. One with no body is unknown.
struct Function {
  std::string name;
  Terms parameters;
  Type result;
  Span span;
  Term body = {};
  /// The list or `int` parameter that is said to shrink in every recursive call. The kernel checks that it does.
  std::optional<std::size_t> shrinking = {};
  /// For a function with a power in it: an unknown one of the same name, which may stand for it in an argument.
  std::shared_ptr<const Function> sealed = {};
  /// For that unknown one: the function that it stands for.
  const Function* original = nullptr;
  /// Whether it is an unknown distribution. It then gives the mass of its last argument.
  bool is_mass = false;
  /// For `Pr[...]` or `E[...]`: what stands in the brackets. It reads the parameters and the final state.
  Term measured = {};

  [[nodiscard]] bool recurses_on(Kind kind) const { return shrinking && parameters.at(*shrinking).type().is(kind); }
};

Term literal(Rational value, Type type);
Term boolean(bool value);
Term integer(const Rational& value);
Term real(const Rational& value);
Term variable(std::string name, Side side, Type type);
/// A logical variable that equals no other, whatever their names.
Term unique_variable(std::string name, Type type);
Term nil(Type element);
Term member(Term number, Type abstract);
Term call(const Function& function, Terms args);
Term apply(Op op, Terms args);
/// Binds logical variables in the last of `args`.
Term binding(Op op, Terms binders, Terms args);
inline Term lambda(const Term& parameter, const Term& body) { return binding(Op::Lambda, {parameter}, {body}); }
/// Counts from 0.
Term project(Term tuple, std::size_t index);
/// A tuple of one part is that part.
Term tuple(Terms parts);
/// The `count` parts of what `tuple` made.
Terms components(const Term& whole, std::size_t count);

Term all_of(Terms formulas);
Term any_of(Terms formulas);
Term negation(const Term& formula);
Term implies(const Term& premise, Term conclusion);
Term equal(Term a, Term b);
/// A comparison that also orders bools and enumerations.
Term compare(Op op, const Term& a, const Term& b);
Term between(const Term& low, const Term& middle, const Term& high);
inline Term plus(const Term& a, const Term& b) { return apply(Op::Add, {a, b}); }
inline Term minus(const Term& a, const Term& b) { return apply(Op::Subtract, {a, b}); }
inline Term times(const Term& a, const Term& b) { return apply(Op::Multiply, {a, b}); }
Term sum(const Terms& reals);
Term as_real(const Term& number);
/// 1 or 0, as a real.
Term indicator(const Term& formula);
inline bool is_mass(const Term& term) { return term.is(Op::Call) && term.function().is_mass; }
inline bool is_quantity(const Term& term) { return term.is(Op::Call) && term.function().measured; }
/// Every value of a `bool` or an enumeration; none of any other type.
Terms values_of(const Type& type);
bool is_comparison(Op op);
/// A `div` or `mod` whose modulus is anything but a number other than 0.
bool is_symbolic_division(const Term& term);

/// Some value of the type: 0, false, the first member, the empty list.
Term default_value(const Type& type);

}  // namespace couplet::lang

template <>
struct std::hash<couplet::lang::Term> {
  std::size_t operator()(const couplet::lang::Term& term) const noexcept { return term.hash(); }
};
