#include "couplet/trusted/lang/type.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/strings.hpp"

namespace couplet::lang {

Type Type::enumeration(std::string name, std::vector<std::string> members) {
  Type type(Kind::Enum);
  type.details_ = std::make_shared<Details>(Details{std::move(name), std::move(members), {}});
  return type;
}

Type Type::abstract(std::string name) {
  Type type(Kind::Abstract);
  type.details_ = std::make_shared<Details>(Details{std::move(name), {}, {}});
  return type;
}

Type Type::tuple(std::vector<Type> parts) {
  return parts.size() == 1 ? parts[0] : compound(Kind::Tuple, std::move(parts));
}

Type Type::compound(Kind kind, std::vector<Type> parts) {
  std::size_t size = 1;
  for (const Type& part : parts) size += part.size();
  Type type(kind);
  type.details_ = std::make_shared<Details>(Details{{}, {}, std::move(parts), size});
  return type;
}

const Type::Details& Type::details() const {
  static const Details none;
  return details_ ? *details_ : none;
}

bool Type::mentions(Kind kind) const {
  return is(kind) || std::ranges::any_of(parts(), [&](const Type& part) { return part.mentions(kind); });
}

Type Type::settled() const {
  if (is(Kind::Unknown)) return integer();
  if (parts().empty()) return *this;
  return compound(kind_, mapped(parts(), [](const Type& part) { return part.settled(); }));
}

bool Type::operator==(const Type& other) const {
  return kind_ == other.kind_ &&
         (details_ == other.details_ || (name() == other.name() && parts() == other.parts()));
}

std::optional<Type> common_type(const Type& a, const Type& b) {
  if (a == b || b.is(Kind::Unknown)) return a;
  if (a.is(Kind::Unknown)) return b;
  if (a.is_number() && b.is_number()) return Type::real();
  if (a.kind() != b.kind() || a.parts().empty() || a.parts().size() != b.parts().size()) return std::nullopt;
  std::vector<Type> parts;
  for (std::size_t i = 0; i < a.parts().size(); ++i) {
    const auto part = common_type(a.parts()[i], b.parts()[i]);
    if (!part) return std::nullopt;
    parts.push_back(*part);
  }
  return Type::compound(a.kind(), std::move(parts));
}

std::string to_string(const Type& type) {
  const auto inner = [](const Type& part) {
    return part.is(Kind::Tuple) || part.is(Kind::Function) || part.is(Kind::Run) ? "(" + to_string(part) + ")"
                                                                                 : to_string(part);
  };
  switch (type.kind()) {
    case Kind::Bool: return "bool";
    case Kind::Int: return "int";
    case Kind::Real: return "real";
    case Kind::Abstract:
    case Kind::Enum: return type.name();
    case Kind::Tuple: return join(mapped(type.parts(), inner), " * ");
    case Kind::List: return inner(type.element()) + " list";
    case Kind::Array: return inner(type.element()) + " array";
    case Kind::Function: return join(mapped(type.parts(), inner), " -> ");
    case Kind::Run: return join(mapped(type.parts(), inner), " ~> ");
    case Kind::Unknown: break;
  }
  return "_";
}

}  // namespace couplet::lang
