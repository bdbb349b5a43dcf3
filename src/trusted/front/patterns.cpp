#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

/// A tuple that holds a bare `[]` is taken apart where it is made, so that no part keeps another's `[]`, which
/// would never get a type.
Term part_of(const Term& whole, std::size_t index) {
  if (!whole.type().mentions(Kind::Unknown)) return lang::project(whole, index);
  if (whole.is(Op::Tuple)) return whole.arg(index);
  if (!whole.is(Op::If) && whole.binders().empty()) return lang::project(whole, index);
  Terms args = whole.args();
  for (std::size_t i = 1; i < args.size(); ++i) args[i] = part_of(args[i], index);
  return whole.with(args);
}

class PatternReader {
 public:
  PatternReader(Scope& scope, bool may_fail) : scope_(scope), may_fail_(may_fail) {}

  void read(const Node& pattern, const Term& value, bool in_tuple) {
    const auto parts = pattern.all("pattern");
    if (parts.empty()) return read_name(pattern, value, in_tuple);
    if (parts.size() == 1) return read(*parts[0], value, in_tuple);
    if (!value.type().is(Kind::Tuple) || value.type().parts().size() != parts.size())
      throw InputError(pattern.span, "type",
                       fmt::format("this pattern has {} parts, but the value has type `{}`", parts.size(),
                                   to_string(value.type())));
    for (std::size_t i = 0; i < parts.size(); ++i) read(*parts[i], part_of(value, i), true);
  }

  Tests tests;

 private:
  void read_name(const Node& name, const Term& value, bool in_tuple) {
    const Globals& globals = scope_.globals;
    const auto member = name.text == "_" ? globals.members.end() : globals.members.find(name.text);
    if (member != globals.members.end()) {
      if (value.type().is(Kind::Enum) && (may_fail_ || in_tuple)) return add_test(name, value, member->second);
      globals.warn(name.span,
                   fmt::format("`{}` is a new variable here, and not the member of `{}`", name.text,
                               member->second.type().name()),
                   "give the variable another name");
    }
    if (name.text != "_" && !names_.insert(name.text).second) {
      globals.warn(name.span,
                   fmt::format("this `{}` hides the one before it, and is not compared with it", name.text),
                   "give each part a name of its own, or write `_`");
    }
    scope_.add_name(name, value);
  }

  void add_test(const Node& name, const Term& value, const Term& member) {
    if (member.type() != value.type())
      throw InputError(name.span, "type",
                       fmt::format("`{}` is a member of `{}`, but the value here has type `{}`", name.text,
                                   member.type().name(), value.type().name()));
    if (!may_fail_)
      throw InputError(
          name.span, "match",
          fmt::format("`{}` matches only that member, and this pattern must fit every value", name.text),
          {fmt::format("give the part a name, and compare that with `{}`", name.text)});
    tests.push_back(lang::equal(value, member));
  }

  Scope& scope_;
  bool may_fail_;
  std::set<std::string> names_;
};

}  // namespace

void name_parts(Scope& scope, const Node& pattern, const Term& value) {
  if (pattern.is("name")) return scope.add_name(pattern, value);
  PatternReader(scope, false).read(pattern, value, false);
}

Tests match_parts(Scope& scope, const std::vector<const Node*>& patterns, const Terms& values) {
  PatternReader reader(scope, true);
  for (std::size_t i = 0; i < patterns.size(); ++i) reader.read(*patterns[i], values[i], false);
  return reader.tests;
}

std::optional<Tests> find_uncovered(const std::vector<Tests>& cases, const Tests& given) {
  const auto is_open = [&](const Term& test) {
    return std::ranges::none_of(given, [&](const Term& each) { return each.arg(0) == test.arg(0); });
  };
  const std::vector<Tests> possible = filtered(cases, [&](const Tests& tests) {
    return std::ranges::all_of(tests, [&](const Term& test) { return is_open(test) || contains(given, test); });
  });
  if (possible.empty()) return given;
  if (std::ranges::any_of(possible, [&](const Tests& tests) { return std::ranges::none_of(tests, is_open); }))
    return std::nullopt;
  const Term part = std::ranges::find_if(possible[0], is_open)->arg(0);
  for (const Term& member : values_of(part.type())) {
    if (auto found = find_uncovered(possible, joined(given, {lang::equal(part, member)}))) return found;
  }
  return std::nullopt;
}

}  // namespace couplet::syntax
