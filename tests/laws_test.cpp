// What the solver is told beyond the logic is trusted, so each law is tried under exact evaluation.
#include "couplet/trusted/logic/laws.hpp"

#include "couplet/exact/evaluator.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/logic/polynomial.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

using lang::Term;

const lang::Terms numbers = mapped(Words{"x", "y", "m"}, [](const std::string& name) {
  return lang::variable(name, lang::Side::Logical, lang::Type::integer());
});

/// Each is a permutation of `1..m` for some values, and not for others.
const Words decks = {"array(j in [1..m], (j * y + x) mod m + 1)", "array(j in [1..m], j)[x := y]"};

bool holds_near_zero(const Term& formula) {
  const exact::Instance none;
  exact::Evaluator evaluate(none, {100'000'000}, nullptr);
  constexpr std::int64_t width = 9;
  for (std::int64_t code = 0; code < width * width * width; ++code) {
    const auto digit = [&](std::int64_t place) { return exact::Value(code / place % width - width / 2); };
    try {
      if (!evaluate(formula, exact::layout_of(numbers), {digit(1), digit(width), digit(width * width)}).is_true())
        return false;
    } catch (const exact::Open&) {
      // The two sides of an equation between irrational numbers lie in intervals that meet.
    }
  }
  return true;
}

}  // namespace

TEST_CASE("each law that is one formula holds, for numbers of any sign") {
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  // Some of these are tied to the others, so that a premise which is an equation is met too.
  const lang::Terms reals = mapped(Words{"x / 2", "y / 3", "x * y / 6", "x / 2 + y / 3"}, term);
  const lang::Terms integers = mapped(Words{"x", "y", "m", "y + m", "x * m + y"}, term);
  const lang::Terms arrays = mapped(decks, term);
  std::vector<lang::Schema> schemas;
  for (const lang::Operator& each : lang::operators()) append(schemas, each.laws);
  for (const lang::Schema& schema : schemas) {
    // Those that take functions, and the one with no bound on its integer, have tests of their own.
    if (schema.parameters.ends_with('*') || schema.name == "integer_above") continue;
    std::vector<lang::Terms> rows(1);
    for (const char type : schema.parameters) {
      std::vector<lang::Terms> longer;
      for (const lang::Terms& row : rows) {
        for (const Term& each : type == 'r' ? reals : type == 'p' ? arrays : integers) {
          if (!contains(row, each)) longer.push_back(joined(row, {each}));
        }
      }
      rows = longer;
    }
    for (const lang::Terms& row : rows) {
      const Term formula = logic::SchemaLaw(schema.name, row).conclusion();
      INFO(schema.name << ": " << to_string(formula));
      CHECK(holds_near_zero(formula));
    }
  }
}

TEST_CASE("the laws of cells, least indices and permutations hold, on ranges that may be empty") {
  const lang::Spec spec;
  const Term j = lang::variable("j", lang::Side::Logical, lang::Type::integer());
  const lang::Terms locals = joined(numbers, {j});
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, locals}); };
  const auto holds = [&](const char* law, const Words& terms, const std::string& function = "") {
    lang::Terms arguments = mapped(terms, term);
    if (!function.empty()) arguments.push_back(lambda(j, term(function)));
    return holds_near_zero(logic::SchemaLaw(law, arguments).conclusion());
  };
  CHECK(holds("cell_law", {"x", "y", "m", "0"}, "j * j - 2"));
  CHECK(holds("least_law", {"x", "y"}, "j * j > m"));
  CHECK(holds("least_first", {"x", "y", "m"}, "j mod 3 = 1"));
  for (const std::string& deck : decks) {
    INFO(deck);
    CHECK(holds("permutation_value", {deck, "m", "y"}));
    CHECK(holds("permutation_sum", {deck, "m"}, "y / j"));
    CHECK(holds("permutation_sum_int", {deck, "m"}, "j * j"));
    CHECK(holds("permutation_count", {deck, "m"}, "j > y"));
  }
}

TEST_CASE("the manual lists each law of an operator once, and the library has its lemma") {
  const std::string manual = read(source_path("docs/trust.md"));
  for (const lang::Operator& entry : lang::operators()) {
    for (const lang::Schema& law : entry.laws) {
      INFO(law.name);
      const std::string name = fmt::format("`{}`", replaced(std::string(law.name), "_int", ""));
      CHECK((manual.find(name) != std::string::npos && manual.find(name) == manual.rfind(name)));
      CHECK_THAT(read(source_path(fmt::format("theories/Couplet{}.ec", law.theory))),
                 Catch::Contains(fmt::format("lemma {} ", law.name)));
    }
  }
}

TEST_CASE("the laws of mod hold, for a modulus of any sign") {
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  CHECK(holds_near_zero(
      logic::ModuloLaw{term("m"), {{term("1"), term("x")}, {term("y"), term("x + y")}}, term("x")}.conclusion()));
  CHECK(holds_near_zero(logic::ModuloLaw{
      term("m"), {{term("y"), term("x")}}, term("2"), {term("x * y + 2 * m"), term("y * (x mod m)")}}
                            .conclusion()));
}

TEST_CASE("each part of a law of sums adds up to its total, on ranges that may be empty") {
  using Part = logic::SumPart::Kind;
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const std::vector<std::pair<Part, Words>> parts = {{Part::Series, {"sum(j in [x..y], j * m - 1)"}},
                                                     {Part::Series, {"sum(j in [x..y], m / j)"}},
                                                     {Part::Series, {"count(j in [x..y], j > m)"}},
                                                     {Part::Constant, {"x", "y", "m / 3"}},
                                                     {Part::Point, {"x", "m / 3"}},
                                                     {Part::Steps, {"sum(j in [x..y], j * j / m)"}}};
  for (const auto& [kind, terms] : parts) {
    const logic::SumPart part = {kind, mapped(terms, term)};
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
      const logic::ImageLaw law = {term(values), members, j, image};
      CHECK(holds_near_zero(implies(rewrite(law.premise(), bounded), law.conclusion())));
      const logic::ImageLaw inverted = {term(values), members, j, image, j};
      CHECK(holds_near_zero(implies(rewrite(inverted.premise(), bounded), inverted.conclusion())));
    }
  }
}

TEST_CASE("a number has the value of its polynomial, also where a divisor is 0") {
  const lang::Spec spec;
  for (const char* text : {"(x - y) * (m + 1) * -(x + 2) / 3", "(x + y / m) * (x - 1) / (m - y)",
                           "x / (y - y) + m / (2 * 3)", "abs(x - y) * (x div m + 1) / (1 / y)"}) {
    const Term number = syntax::read_term(text, {spec, nullptr, numbers});
    logic::Ring ring;
    lang::Terms summands;
    for (const auto& [monomial, coefficient] : ring(number)) {
      Term& product = summands.emplace_back(lang::real(coefficient));
      for (const std::size_t atom : monomial) product = times(product, as_real(ring.atom(atom)));
    }
    INFO(text);
    CHECK(holds_near_zero(equal(number, lang::sum(summands))));
  }
}

TEST_CASE("what the solver proves by multiplying out holds, also where a divisor is 0") {
  const lang::Spec spec;
  const Words sides = {
      "x / m * m", "x / 1",        "x * y / (m * y)", "x / m", "abs(x) * y / m * m", "x * (x > 0 ? y : -y)",
      "m / m * x", "x * y / m / y"};
  prover::Prover solver;
  std::size_t proved = 0;
  for (const char* given : {"true", "m != 0", "m > 0 and y > 0"}) {
    for (std::size_t pair = 0; pair < sides.size() * sides.size(); ++pair) {
      const std::string text = sides[pair / sides.size()] + " <= " + sides[pair % sides.size()];
      const Term hypothesis = syntax::read_term(given, {spec, nullptr, numbers});
      const Term goal = syntax::read_term(text, {spec, nullptr, numbers});
      if (!solver.proves({hypothesis}, goal)) continue;
      INFO(given << " => " << text);
      CHECK(holds_near_zero(implies(hypothesis, goal)));
      ++proved;
    }
  }
  CHECK(proved > 6 * sides.size());
}

TEST_CASE("a step modulo an unknown is proved, and a wrong step fails") {
  const lang::Spec spec;
  const auto term = [&](const std::string& text) { return syntax::read_term(text, {spec, nullptr, numbers}); };
  const lang::Terms known = {term("y = (3 * x) mod m")};
  prover::Prover solver;
  CHECK(solver.proves(known, term("(y + 2) mod m = (3 * x + 2) mod m")));
  CHECK_FALSE(solver.check({known, term("(y + 2) mod m = (3 * x + 1) mod m"), {}, prover::Effort::Full}).valid());
  CHECK_FALSE(solver.check({known, term("(y + 2) mod x = (3 * x + 2) mod x"), {}, prover::Effort::Full}).valid());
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
    const logic::ChanceLaw law = {
        {chances[code % 5], chances[code / 5 % 5], chances[code / 25 % 5], chances[code / 125]}};
    if (std::ranges::all_of(law.chances, [](const Term& each) { return each.is(lang::Op::Literal); })) continue;
    const auto at = [&](int sample) { return holds(law.premise().body_at({lang::integer(sample)})); };
    if (!at(0) || !at(1) || !at(2)) continue;
    CHECK(holds(law.conclusion()));
    ++applied;
  }
  CHECK(applied > 100);
  CHECK(holds(logic::law_of_masses(lang::call(*spec.functions[0], {lang::integer(1)}))));
  CHECK(holds(logic::law_of_masses(lang::call(*spec.functions[1], {lang::boolean(false)}))));
}

TEST_CASE("a state that breaks an assumption is never shown as a reason") {
  // The first lemma is true, but takes many instances of the assumption.
  const check::Report report = check_text(
      "const f(s : int) : int\nassume forall s : int, f(s) <= f(s + 1)\nlemma far : f(0) <= f(40)\n"
      "lemma wrong : f(1) <= f(0)");
  INFO(messages(report));
  CHECK(report.results.at(0).verdict <= Verdict::Unknown);
  CHECK(report.results.at(1).verdict == Verdict::Refuted);
}

}  // namespace couplet::test
