// What the solver is told beyond the logic is trusted, so each law is tried under exact evaluation.
#include "couplet/exact/evaluator.hpp"
#include "couplet/smt/division.hpp"
#include "couplet/smt/products.hpp"
#include "couplet/smt/series.hpp"
#include "couplet/syntax/read.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

using lang::Term;

const lang::Terms numbers = mapped(Words{"x", "y", "m"}, [](const std::string& name) {
  return lang::variable(name, lang::Side::Logical, lang::Type::integer());
});

bool holds_near_zero(const Term& formula) {
  const exact::Instance none;
  exact::Evaluator evaluate(none, {100'000'000}, nullptr);
  constexpr std::int64_t width = 9;
  for (std::int64_t code = 0; code < width * width * width; ++code) {
    const auto digit = [&](std::int64_t place) { return exact::Value(code / place % width - width / 2); };
    if (!evaluate(formula, exact::layout_of(numbers), {digit(1), digit(width), digit(width * width)}).is_true())
      return false;
  }
  return true;
}

}  // namespace

TEST_CASE("the laws of division hold, for a modulus of any sign") {
  const lang::Spec spec;
  for (const char* text : {"(x * m + y) div m", "(m * x + y - 1) mod m", "(y - x * m) div m",
                           "(x * (m + 1) + y) div (m + 1)", "(x + m) div m"}) {
    const auto laws = smt::division_laws_for({syntax::read_term(text, {spec, nullptr, numbers})});
    INFO(text);
    CHECK_FALSE(laws.empty());
    for (const smt::DivisionLaw& law : laws) CHECK(holds_near_zero(law.formula()));
  }
  CHECK(holds_near_zero(smt::DivisionLaw{numbers[0], numbers[2], numbers[1], lang::integer(1)}.formula()));
}

TEST_CASE("the steps between products hold, for factors of any sign") {
  const lang::Spec spec;
  for (const char* text : {"m * x < m * y", "x * m = m * (y + 1)", "x * x <= x * y"}) {
    const lang::Terms steps = smt::steps_between_products({syntax::read_term(text, {spec, nullptr, numbers})});
    INFO(text);
    CHECK_FALSE(steps.empty());
    for (const Term& step : steps) CHECK(holds_near_zero(step));
  }
}

TEST_CASE("the laws of powers hold, for bases and exponents of any sign") {
  using Law = smt::PowerLaw::Kind;
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const std::vector<std::pair<Law, Words>> instances = {{Law::Zero, {"x / 2", "y"}},
                                                        {Law::Sign, {"x / 2", "y"}},
                                                        {Law::Step, {"x / 2", "y", "m"}},
                                                        {Law::Sum, {"x / 2", "y + m", "y", "m"}},
                                                        {Law::Sum, {"x / 2", "y", "m", "1"}},
                                                        {Law::Product, {"x * y / 6", "x / 2", "y / 3", "m"}},
                                                        {Law::Product, {"x / 2", "y / 2", "2 / 1", "m"}},
                                                        {Law::Range, {"x / 2", "y"}},
                                                        {Law::Order, {"x / 2", "y", "m"}},
                                                        {Law::Base, {"x / 2", "y / 3", "m"}},
                                                        {Law::Whole, {"x", "y"}}};
  for (const auto& [kind, arguments] : instances) {
    INFO(static_cast<int>(kind) << ": " << join(arguments, ", "));
    CHECK(holds_near_zero(smt::PowerLaw{kind, mapped(arguments, term)}.formula()));
  }
}

TEST_CASE("each part of a law of sums adds up to its total, on ranges that may be empty") {
  using Part = smt::SumPart::Kind;
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const std::vector<std::pair<Part, Words>> parts = {{Part::Series, {"sum(j in [x..y], j * m - 1)"}},
                                                     {Part::Series, {"sum(j in [x..y], m / j)"}},
                                                     {Part::Series, {"count(j in [x..y], j > m)"}},
                                                     {Part::Constant, {"x", "y", "m / 3"}},
                                                     {Part::Point, {"x", "m / 3"}},
                                                     {Part::Steps, {"sum(j in [x..y], j * j / m)"}}};
  for (const auto& [kind, terms] : parts) {
    const smt::SumPart part = {kind, mapped(terms, term)};
    const Term index = lang::unique_variable("j", lang::Type::integer());
    const Term everywhere =
        lang::binding(lang::Op::Sum, {index}, {lang::integer(-6), lang::integer(6), part.at(index)});
    INFO(terms[0]);
    CHECK(holds_near_zero(lang::equal(everywhere, part.total())));
  }
}

TEST_CASE("the law of images holds wherever its premise does") {
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const Term members = term("count(j in [x..y], j != m)");
  const Term j = lang::unique_variable("j", lang::Type::integer());
  // The premise has unbounded quantifiers, which small numbers exhaust here.
  const auto bounded = [](const Term& part) {
    if (!is_quantifier(part)) return part;
    const bool all = part.is(lang::Op::Forall);
    const Term found =
        lang::binding(lang::Op::Count, part.binders(),
                      {lang::integer(-5), lang::integer(5), all ? negation(part.arg(0)) : part.arg(0)});
    return lang::apply(all ? lang::Op::Equal : lang::Op::Unequal, {found, lang::integer(0)});
  };
  for (const char* values :
       {"count(v in [0..3], true)", "count(v in [x..y], v mod 2 = 0)", "count(v in [m..4], v > x)"}) {
    for (const Term& image : {j, lang::apply(lang::Op::Abs, {j}), numbers[2]}) {
      const smt::ImageLaw law = {term(values), members, j, image};
      CHECK(holds_near_zero(implies(rewrite(law.premise(), bounded), law.conclusion())));
    }
  }
}

TEST_CASE("a state that breaks an assumption is never shown as a reason") {
  // The first lemma is true, but takes many instances of the assumption.
  const check::Report report = check_text(
      "const f(s : int) : int\nassume forall s : int, f(s) <= f(s + 1)\nlemma far : f(0) <= f(40)\n"
      "lemma wrong : f(1) <= f(0)");
  INFO(messages(report));
  CHECK(report.results.at(0).verdict <= Verdict::Unknown);
  CHECK(report.results.at(1).verdict == Verdict::Failed);
}

}  // namespace couplet::test
