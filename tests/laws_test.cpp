// What the solver is told beyond the logic is trusted, so each law is tried under exact evaluation.
#include "couplet/exact/evaluator.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/smt/chances.hpp"
#include "couplet/smt/division.hpp"
#include "couplet/smt/products.hpp"
#include "couplet/smt/series.hpp"
#include "couplet/syntax/read.hpp"

#include "../src/smt/expansion.hpp"
#include "../src/smt/restate.hpp"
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
      const smt::ImageLaw inverted = {term(values), members, j, image, j};
      CHECK(holds_near_zero(implies(rewrite(inverted.premise(), bounded), inverted.conclusion())));
    }
  }
}

TEST_CASE("products keep their values when they are rewritten for the solver") {
  const lang::Spec spec;
  for (const char* text : {"abs(x - y) * max(m, 1) <= x * x", "(x = m ? y : 1 - x) * min(y, m) / (x - 1) >= y / m",
                           "-(x > 0 ? m : y) * (y = 2 ? x * m : abs(m)) = x / y * y"}) {
    const Term formula = syntax::read_term(text, {spec, nullptr, numbers});
    INFO(text);
    CHECK(smt::with_plain_factors(formula) != formula);
    for (const auto rewritten : {smt::with_inverses, smt::with_plain_factors, smt::split_at_equations})
      CHECK(holds_near_zero(lang::equal(rewritten(formula), formula)));
  }
}

TEST_CASE("what the solver proves by multiplying out holds, also where a divisor is 0") {
  const lang::Spec spec;
  const Words sides = {
      "x / m * m", "x / 1",        "x * y / (m * y)", "x / m", "abs(x) * y / m * m", "x * (x > 0 ? y : -y)",
      "m / m * x", "x * y / m / y"};
  smt::Solver solver;
  std::size_t proved = 0;
  for (const char* given : {"true", "m != 0", "m > 0 and y > 0"}) {
    for (std::size_t pair = 0; pair < sides.size() * sides.size(); ++pair) {
      const std::string text = sides[pair / sides.size()] + " <= " + sides[pair % sides.size()];
      const Term hypothesis = syntax::read_term(given, {spec, nullptr, numbers});
      const Term goal = syntax::read_term(text, {spec, nullptr, numbers});
      for (const smt::Effort effort : {smt::Effort::Linear, smt::Effort::Brief}) {
        if (!solver.check_directly({.hypotheses = {hypothesis}, .goal = goal, .effort = effort, .for_us = true})
                 .valid())
          continue;
        INFO(given << " => " << text);
        CHECK(holds_near_zero(implies(hypothesis, goal)));
        ++proved;
      }
    }
  }
  CHECK(proved > 6 * sides.size());
}

TEST_CASE("a restated goal is valid just when the goal is") {
  const lang::Spec spec;
  const lang::Type coins = lang::Type::tuple({lang::Type::boolean(), lang::Type::boolean()});
  const lang::Terms variables = joined(numbers, {lang::variable("v", lang::Side::Logical, coins)});
  const std::string sum = "(min(x, y) + max(x, y) + min(m, max(x, 0)) + max(m, max(x, 0))) / 2";
  const std::vector<std::pair<std::string, bool>> goals = {
      {sum + " = (x + y + m + max(x, 0)) / 2", true},
      {sum + " = (x + y + m + x) / 2", false},
      {sum + " = (v = (true, false) ? x + y + m + min(x, 0) : x + y + m + max(x, 0)) / 2", false},
      {"(v.1 ? x : y) / 2 = (v = (true, true) or v = (true, false) ? x : y) / 2", true},
      {"(v.1 ? x : y) / 2 = (v = (true, true) ? x : y) / 2", false},
      // What a bound variable decides has no one value to name.
      {"(forall j : int, max(j, x) >= j) and " + sum + " >= (x + y + m) / 2", true},
      {"(forall j : int, max(j, x) = max(0, x)) or " + sum + " = 1 / 3", false}};
  smt::Solver solver;
  for (const auto& [text, is_valid] : goals) {
    const Term goal = syntax::read_term(text, {spec, nullptr, variables});
    const Term restated = smt::with_named_extremes(smt::split_at_values(goal));
    INFO(text);
    CHECK(restated != goal);
    CHECK(solver.proves({}, restated) == is_valid);
    CHECK(solver.check({{}, goal, {}, smt::Effort::Full}).valid() == is_valid);
  }
}

TEST_CASE("a step modulo an unknown takes one law, which holds, and a wrong step fails") {
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const lang::Terms known = {term("y = (3 * x) mod m")};
  smt::Solver solver;
  const smt::Answer step = solver.check({known, term("(y + 2) mod m = (3 * x + 2) mod m"), {}, smt::Effort::Full});
  REQUIRE(step.laws.size() == 1);
  CHECK(holds_near_zero(step.laws[0].formula()));
  CHECK_FALSE(solver.check({known, term("(y + 2) mod m = (3 * x + 1) mod m"), {}, smt::Effort::Full}).valid());
  CHECK_FALSE(solver.check({known, term("(y + 2) mod x = (3 * x + 2) mod x"), {}, smt::Effort::Full}).valid());
}

TEST_CASE("the laws of chances hold under a table, wherever their premise does") {
  const check::Report report = check::load(Source("", "dist d : int\ndist b : bool"));
  const lang::Spec& spec = *report.spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec}); };
  const lang::Distribution table =
      syntax::read_distribution("table { 0: 1/2; 1: 1/3; 2: 1/6 }", {spec}, lang::Type::integer());
  exact::Instance instance;
  instance.unknowns[spec.functions[0].get()] = exact::as_body(table.rows());
  instance.unknowns[spec.functions[1].get()] = exact::as_body({{lang::boolean(true), lang::real(1)}});
  const auto holds = [&](const Term& formula) {
    return exact::Evaluator(instance, {1'000'000}, nullptr).closed(formula).is_true();
  };
  const lang::Terms chances =
      mapped(Words{"0.0", "1.0", "chance(v ~~ d, v > 0)", "chance(v ~~ d, v < 2)", "chance(v ~~ d, v = 1)"}, term);
  std::size_t applied = 0;
  for (std::size_t code = 0; code < 625; ++code) {
    const smt::ChanceLaw law = {
        lang::distribution_in(chances[2]),
        {chances[code % 5], chances[code / 5 % 5], chances[code / 25 % 5], chances[code / 125]}};
    const auto at = [&](int sample) { return holds(law.premise().body_at({lang::integer(sample)})); };
    if (!at(0) || !at(1) || !at(2)) continue;
    CHECK(holds(law.conclusion()));
    ++applied;
  }
  CHECK(applied > 100);
  CHECK(holds(smt::law_of_masses(lang::call(*spec.functions[0], {lang::integer(1)}))));
  CHECK(holds(smt::law_of_masses(lang::call(*spec.functions[1], {lang::boolean(false)}))));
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
