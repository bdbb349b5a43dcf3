// What the solver is told beyond the logic is trusted, so each law is tried under exact evaluation.
#include "couplet/exact/evaluator.hpp"
#include "couplet/smt/division.hpp"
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
