// Binders and definitions, built by hand so that no front end stands between them and the kernel.
#include "couplet/surface/faults.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/syntax/read.hpp"

#include "judgments.hpp"

namespace couplet::test {
namespace {

using lang::apply;
using lang::Function;
using lang::Op;
using lang::Side;
using lang::Term;
using lang::Type;

const Type list = Type::list(integer);
Term logical(const std::string& name, const Type& type = integer) {
  return lang::variable(name, Side::Logical, type);
}
const Term whole = logical("L", list);
const Term head = logical("h");
const Term tail = logical("T", list);

Term matching(const Term& subject, const Term& otherwise) {
  return lang::binding(Op::Match, {head, tail}, {subject, lang::integer(0), otherwise});
}

std::string admission(const Function& function) {
  try {
    kernel::Definitions().admit(function);
    return "admitted";
  } catch (const kernel::Misapplied& why) {
    return why.what();
  }
}

/// What the kernel says to a lemma with no argument.
std::string refusal_of(const Term& formula) {
  lang::Spec spec;
  spec.facts.push_back({"l", formula, {}});
  smt::Solver solver;
  const auto refusal = theorems::Environment(spec).prove(spec.facts[0], {}, solver);
  return refusal ? message_of(refusal->blame) : "proved";
}

}  // namespace

TEST_CASE("terms that differ only in bound names are equal, and substitution captures nothing") {
  const Term x = logical("x");
  const Term y = logical("y");
  const auto some_above = [](const Term& bound, const Term& free) {
    return lang::binding(Op::Exists, {bound}, {apply(Op::Less, {free, bound})});
  };
  CHECK(some_above(y, x) == some_above(logical("z"), x));
  const Term moved = substitute(some_above(y, x), {{x, y}});
  CHECK(moved == some_above(x, y));
  CHECK(free_variables(moved) == lang::Terms{y});
  CHECK(moved.binders()[0] != y);
  CHECK(substitute(some_above(y, x), {{y, lang::integer(0)}}) == some_above(y, x));
  const lang::Spec spec;
  CHECK(syntax::read_term(to_string(moved), {spec, nullptr, {y}}) == moved);
}

TEST_CASE("kernel: a recursion must descend to a tail of its own list") {
  Function f = {"f", {whole}, integer, {}, {}, 0};
  const auto with_body = [&](const Term& body) {
    f.body = body;
    return admission(f);
  };
  const Term again = lang::call(f, {tail});
  CHECK(with_body(matching(whole, again)) == "admitted");
  CHECK(with_body(matching(whole, matching(tail, again))) == "admitted");
  CHECK_THAT(with_body(matching(whole, lang::call(f, {whole}))), Contains("never end"));
  CHECK_THAT(with_body(matching(whole, lang::binding(Op::Let, {tail}, {whole, again}))), Contains("never end"));
  CHECK_THAT(with_body(matching(apply(Op::Cons, {lang::integer(0), whole}), again)), Contains("never end"));
  CHECK_THAT(with_body(lang::binding(Op::Let, {whole},
                                     {apply(Op::Cons, {lang::integer(0), whole}), matching(whole, again)})),
             Contains("never end"));
  f.shrinking = std::nullopt;
  CHECK_THAT(with_body(matching(whole, again)), Contains("never end"));
}

TEST_CASE("kernel: a recursion on an integer must descend, and stop at 0") {
  const auto recursing = [](const std::string& body) {
    return outcome("fun f(n : int) : int = " + body + "\nlemma l : f(0) = f(0)");
  };
  CHECK(recursing("n <= 0 ? 0 : f(n - 1) + 1") == "proved");
  CHECK(recursing("n = 0 ? 0 : f(n - 1) + 1") == "recursion");
}

TEST_CASE("kernel: a definition is closed, well typed and not circular") {
  CHECK(admission({"f", {head}, integer, {}, head}) == "admitted");
  CHECK_THAT(admission({"f", {}, integer, {}, head}), Contains("not a parameter"));
  CHECK_THAT(admission({"f", {head, head}, integer, {}, head}), Contains("not distinct"));
  CHECK_THAT(admission({"f", {head}, Type::boolean(), {}, head}), Contains("another type"));
  CHECK_THAT(admission({"f", {head}, integer, {}, head, 1}), Contains("no list or integer"));
  Function f = {"f", {}, integer, {}};
  const Function g = {"g", {}, integer, {}, apply(Op::Add, {lang::call(f, {}), lang::integer(1)})};
  f.body = lang::call(g, {});
  CHECK_THAT(admission(f), Contains("call one another"));

  CHECK_THAT(refusal_of(apply(Op::AtMost, {f.body, f.body})), Contains("call one another"));
}

TEST_CASE("kernel: an abstract type may have one value, so its values have no numbers") {
  const Type item = Type::abstract("Item");
  const lang::Terms differ = {
      negation(equal(lang::literal(0, item), lang::literal(1, item))),
      negation(equal(lang::member(head, item), lang::member(plus(head, lang::integer(1)), item)))};
  for (const Term& claim : differ) {
    CHECK_THAT(refusal_of(claim), Contains("for numbers"));
    CHECK_THAT(admission({"f", {head}, Type::boolean(), {}, claim}), Contains("for numbers"));
  }
  const Term any = logical("v", item);
  CHECK_THAT(admission({"f", {any}, integer, {}, apply(Op::Rank, {any})}), Contains("for numbers"));
}

TEST_CASE("a built-in function that a declaration hides is printed so that it reads back") {
  const check::Report report = check::load(Source("", "fun abs(x : int) : int = 0 const abs' : int"));
  const Term both = apply(Op::Abs, {lang::call(*report.spec->functions[0], {head})});
  CHECK(to_string(both, exactly_in(*report.spec)) == "abs''(abs(h))");
  CHECK(syntax::read_term(to_string(both, exactly_in(*report.spec)), {*report.spec, nullptr, {head}}) == both);
}

}  // namespace couplet::test
