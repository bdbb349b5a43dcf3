// Properties of random terms: the printer, the parser, the simplifier, the solver and the evaluator agree.
#include <fmt/core.h>
#include <rapidcheck.h>

#include "couplet/exact/evaluator.hpp"
#include "couplet/surface/print.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

using lang::Term;

std::string pick(const Words& words) { return *rc::gen::resize(100, rc::gen::elementOf(words)); }

/// Fills in a pattern, in which `I`, `B` and `R` stand for an integer, a formula and a real.
std::string random_text(char kind, int depth) {
  static const std::map<char, std::array<Words, 2>> patterns = {
      {'I',
       {Words{"0", "1", "2", "(-3)", "7", "x", "y"},
        Words{"(I + I)", "(I - I)", "(I * I)", "(I div I)", "(I mod I)", "(-I)", "min(I, I)", "abs(I)",
              "(B ? I : I)", "(let y = I in I)", "(I, B).1", "array(I)[I := I][I]", "length([I, I])",
              "(match I :: [] with | [] -> I | x :: t -> I end)"}}},
      {'B',
       {Words{"true", "false"}, Words{"(I < I)", "(I = I)", "(R >= R)", "(not B)", "(B and B)", "(B or B)",
                                      "(B xor B)", "(B => B)", "(B <=> B)", "(B <= B)", "(I <= I < I)"}}},
      {'R', {Words{"0.5", "2", "x"}, Words{"(R / R)", "(R - R)", "(R * R)", "max(R, I)"}}}};
  std::string text;
  for (const char letter : pick(patterns.at(kind).at(depth > 0 ? 1 : 0)))
    text += patterns.contains(letter) ? random_text(letter, depth - 1) : std::string(1, letter);
  return text;
}

struct Sample {
  lang::Spec spec;
  lang::Terms variables = {lang::variable("x", lang::Side::Logical, lang::Type::integer()),
                           lang::variable("y", lang::Side::Logical, lang::Type::integer())};
  lang::Terms values = {lang::integer(*rc::gen::inRange(-4, 5)), lang::integer(*rc::gen::inRange(-4, 5))};
  Term term = syntax::read_term(random_text(pick({"I", "B", "R"})[0], 3), {spec, nullptr, variables});

  [[nodiscard]] Term value_of(const Term& open) const {
    const exact::Instance none;
    const auto state = mapped(values, [](const Term& each) { return exact::Value(each.value()); });
    return to_term(exact::Evaluator(none, {100'000}, nullptr)(open, exact::layout_of(variables), state),
                   open.type());
  }
};

}  // namespace

TEST_CASE("a printed term reads back with the same value") {
  CHECK(rc::check([] {
    const Sample sample;
    RC_ASSERT(sample.value_of(syntax::read_term(to_string(sample.term), {sample.spec, nullptr, sample.variables},
                                                sample.term.type())) == sample.value_of(sample.term));
  }));
}

TEST_CASE("simplifying and substituting keep a term's value") {
  CHECK(rc::check([] {
    Sample sample;
    const Term value = sample.value_of(sample.term);
    RC_ASSERT(sample.value_of(lang::simplify(sample.term)) == value);
    const Term exchanged =
        substitute(sample.term, lang::bind(sample.variables, {sample.variables[1], sample.variables[0]}));
    std::swap(sample.values[0], sample.values[1]);
    RC_ASSERT(sample.value_of(exchanged) == value);
  }));
}

TEST_CASE("the solver never proves that a term differs from its value") {
  prover::Prover solver;
  int agreed = 0;
  CHECK(rc::check([&] {
    const Sample sample;
    const lang::Terms known = {equal(sample.variables[0], sample.values[0]),
                               equal(sample.variables[1], sample.values[1])};
    const Term has_value = equal(sample.term, sample.value_of(sample.term));
    RC_ASSERT_FALSE(solver.proves(known, negation(has_value)));
    agreed += solver.proves(known, has_value) ? 1 : 0;
  }));
  CHECK(agreed > 150);
}

TEST_CASE("operators bind as the manual says") {
  const lang::Spec spec;
  const auto same = [&](const std::string& text, const std::string& bracketed) {
    CHECK(syntax::read_term(text, {spec}) == syntax::read_term(bracketed, {spec}));
  };
  same("true or false and not 1 = 2 => false => true <=> true",
       "((true or (false and (not (1 = 2)))) => (false => true)) <=> true");
  same("1 < 2 <= 3", "1 < 2 and 2 <= 3");
  same("1 + 2 :: 3 :: [] = []", "((1 + 2) :: (3 :: [])) = []");
  same("true ? 1 : false ? 2 : 3 + 4", "true ? 1 : (false ? 2 : 7)");
  same("true and forall j in [1..2], j > 0 or false", "true and (forall j in [1..2], (j > 0 or false))");
  same("-7 div 2 * 2 - -7 mod 2", "-9");
  same("1 / 0 + 5 div 0 + 5 mod 0", "5.0");
  same(
      "¬(1 ≠ 2 ∧ 2 ≤ 3 ∨ 3 ≥ 4) ⇒ (∀ j : int, ∃ i : int, i · 2 − j <> 0) ⇔ !true /\\ true \\/ true && true || "
      "false",
      "not (1 != 2 and 2 <= 3 or 3 >= 4) => (forall j : int, exists i : int, i * 2 - j != 0) <=> not true and true "
      "or true and true or false");
}

}  // namespace couplet::test
