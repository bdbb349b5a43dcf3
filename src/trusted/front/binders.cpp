// The expressions that bind names.
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

bool is_wildcard(const Node& arm) { return arm.text == "_" && arm.find("CONS") == nullptr; }

InputError unreachable(const Node& arm) { return {arm.span, "match", "an earlier case already covers this one"}; }

/// The first of `values` whose test holds. The last needs none.
Term first_of(const Terms& tests, const Terms& values) {
  Term result = values.back();
  for (std::size_t i = values.size() - 1; i-- > 0;) result = lang::apply(Op::If, {tests[i], values[i], result});
  return result;
}

/// A part of a value as a pattern, with `_` for what the tests leave open.
std::string pattern_for(const Term& part, const Tests& tests) {
  for (const Term& test : tests) {
    if (test.arg(0) == part) return part.type().members().at(test.arg(1).value().get_num().get_ui());
  }
  if (!part.type().is(Kind::Tuple)) return "_";
  const auto parts = mapped(components(part, part.type().parts().size()),
                            [&](const Term& each) { return pattern_for(each, tests); });
  return "(" + join(parts, ", ") + ")";
}

Term match_list(const Node& matching, const Term& list, const Scope& scope) {
  Term if_empty;
  Scope opened = scope;
  Terms binders;
  std::vector<Tests> cases;
  Terms values;
  for (const Node* arm : matching.all("arm")) {
    const bool empty = arm->find("OPEN_SQUARE") != nullptr;
    const bool nonempty = arm->find("CONS") != nullptr;
    if (!empty && !nonempty && !is_wildcard(*arm))
      throw InputError(arm->span, "match", "the cases of a list are `[]` and `x :: T`");
    const bool takes_empty = !nonempty && !if_empty;
    if (takes_empty) if_empty = infer(arm->get("expr"), scope);
    if (empty && !takes_empty) throw unreachable(*arm);
    if (empty) continue;
    if (binders.empty()) {
      binders = {opened.add_variable(arm->get("pattern"), list.type().element()),
                 opened.add_variable(arm->get("pattern", nonempty ? 1 : 0), list.type())};
    }
    Scope inner = opened;
    const Tests tests = match_parts(inner, arm->all("pattern"), binders);
    if (find_uncovered(cases, tests)) {
      cases.push_back(tests);
      values.push_back(infer(arm->get("expr"), inner));
    } else if (!takes_empty) {
      throw unreachable(*arm);
    }
  }
  if (const auto left_out = find_uncovered(cases, {}); left_out || !if_empty) {
    const std::string example =
        !if_empty ? "[]" : (cases.empty() ? "x" : pattern_for(binders[0], *left_out)) + " :: T";
    throw InputError(matching.span, "match", fmt::format("this `match` has no case for `{}`", example));
  }
  values = unify(joined({if_empty}, values), matching.span, scope);
  return lang::binding(Op::Match, binders,
                       {list, values[0], first_of(mapped(cases, lang::all_of), without_first(values, 1))});
}

Term match_member(const Node& matching, const Term& subject, const Scope& scope) {
  std::vector<std::string> uncovered = subject.type().members();
  Terms tests;
  Terms values;
  for (const Node* arm : matching.all("arm")) {
    if (is_wildcard(*arm) && !uncovered.empty()) {
      uncovered.clear();
    } else if (arm->find("CONS") == nullptr && std::erase(uncovered, arm->text) == 1) {
      tests.push_back(lang::equal(subject, scope.globals.members.at(arm->text)));
    } else if (is_wildcard(*arm) || contains(subject.type().members(), arm->text)) {
      throw unreachable(*arm);
    } else {
      scope.globals.unknown(arm->children[0], fmt::format("member of `{}`", subject.type().name()),
                            subject.type().members());
    }
    values.push_back(infer(arm->get("expr"), scope));
  }
  if (!uncovered.empty())
    throw InputError(matching.span, "match", fmt::format("this `match` has no case for `{}`", uncovered.front()));
  return first_of(tests, unify(values, matching.span, scope));
}

}  // namespace

Term read_let(const Node& expr, const Scope& scope) {
  const Term value = infer(expr.get("expr"), scope);
  Scope inner = scope;
  if (value.type().mentions(Kind::Unknown)) {
    // Each use of `[]` takes its own type.
    name_parts(inner, expr.get("pattern"), value);
    return infer(expr.get("expr", 1), inner);
  }
  const Term bound = inner.bind(expr.get("pattern"), value.type());
  return lang::binding(Op::Let, {bound}, {value, infer(expr.get("expr", 1), inner)});
}

Term read_quantifier(const Node& expr, const Scope& scope) {
  const Op op = expr.children[0].is("FORALL") ? Op::Forall : Op::Exists;
  const Node& binder = expr.get("binder");
  const Node* range = binder.find("range");
  const Type type = range != nullptr ? Type::integer() : read_type(binder.get("typeExpr"), scope.globals);
  if (binder.children.size() > limits::nesting)
    throw InputError(binder.span, "limit",
                     fmt::format("this binds more names than the limit of {}", limits::nesting));
  const Terms ends = range == nullptr
                         ? Terms()
                         : Terms{check(range->get("expr"), type, scope), check(range->get("expr", 1), type, scope)};
  Scope inner = scope;
  const Terms bound = mapped(binder.all("name"), [&](const Node* name) { return inner.bind(*name, type); });
  Term formula = check(expr.get("expr"), Type::boolean(), inner);
  for (auto each = bound.rbegin(); each != bound.rend(); ++each) {
    if (range != nullptr)
      formula =
          lang::apply(op == Op::Forall ? Op::Implies : Op::And, {lang::between(ends[0], *each, ends[1]), formula});
    formula = lang::binding(op, {*each}, {formula});
  }
  return formula;
}

Term read_match(const Node& matching, const Scope& scope) {
  const Term subject = infer_settled(matching.get("expr"), scope);
  if (subject.type().is(Kind::List)) return match_list(matching, subject, scope);
  if (subject.type().is(Kind::Enum)) return match_member(matching, subject, scope);
  throw InputError(
      matching.get("expr").span, "type",
      fmt::format("`match` takes a list or an enumeration, but this has type `{}`", to_string(subject.type())));
}

}  // namespace couplet::syntax
