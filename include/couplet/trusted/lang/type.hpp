// The types of the language.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace couplet::lang {

class Type {
 public:
  /// `Unknown` stands only during inference, for the elements of `[]`. A `Function` is a parameter of a lemma, with
  /// its argument and its result for parts. A `Run` gives the chances of a program's output from each input.
  enum class Kind { Unknown, Bool, Int, Real, Enum, Tuple, List, Array, Abstract, Function, Run };

  Type() = default;
  static Type boolean() { return Type(Kind::Bool); }
  static Type integer() { return Type(Kind::Int); }
  static Type real() { return Type(Kind::Real); }
  static Type enumeration(std::string name, std::vector<std::string> members);
  /// It has at least one value, and nothing else is known of it.
  static Type abstract(std::string name);
  /// A tuple of one part is that part.
  static Type tuple(std::vector<Type> parts);
  static Type list(Type element) { return compound(Kind::List, {std::move(element)}); }
  static Type array(Type element) { return compound(Kind::Array, {std::move(element)}); }
  static Type compound(Kind kind, std::vector<Type> parts);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is(Kind kind) const { return kind_ == kind; }
  [[nodiscard]] bool is_number() const { return is(Kind::Int) || is(Kind::Real); }
  [[nodiscard]] bool is_ordered() const { return is_number() || is(Kind::Bool) || is(Kind::Enum); }
  [[nodiscard]] const std::string& name() const { return details().name; }
  [[nodiscard]] const std::vector<std::string>& members() const { return details().members; }
  [[nodiscard]] const std::vector<Type>& parts() const { return details().parts; }
  [[nodiscard]] const Type& element() const { return parts().at(0); }
  [[nodiscard]] std::size_t size() const { return details().size; }
  [[nodiscard]] bool mentions(Kind kind) const;
  /// This type with `int` in place of whatever is still unknown.
  [[nodiscard]] Type settled() const;

  bool operator==(const Type& other) const;

 private:
  struct Details {
    std::string name;
    std::vector<std::string> members;
    std::vector<Type> parts;
    std::size_t size = 1;
  };

  explicit Type(Kind kind) : kind_(kind) {}
  [[nodiscard]] const Details& details() const;

  Kind kind_ = Kind::Unknown;
  std::shared_ptr<const Details> details_;
};

using Kind = Type::Kind;

/// The narrowest type that both widen to.
std::optional<Type> common_type(const Type& a, const Type& b);
std::string to_string(const Type& type);

}  // namespace couplet::lang
