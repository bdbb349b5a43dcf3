// The checker of arguments, on steps that are written by hand. Each condition has a false lemma that only it stops.
#include "couplet/surface/faults.hpp"

#include "judgments.hpp"

namespace couplet::test {
namespace {

using lang::Op;
using logic::Argument;
using logic::step::Cases;
using logic::step::Cut;
using logic::step::Introduce;
using logic::step::Leaf;
using logic::step::Rewrite;
using logic::step::Take;
using logic::step::Use;

/// The last lemma of a spec with the constants `x`, `y` and `m`.
class Lemma {
 public:
  explicit Lemma(const std::string& text)
      : report_(check::load(Source("", "const x : int const y : int const m : int " + text))) {
    INFO(messages(report_));
    REQUIRE(report_.spec);
  }

  [[nodiscard]] Term operator()(const std::string& text) const {
    return syntax::read_term(text, {*report_.spec, nullptr, {ghost("u"), ghost("v")}});
  }

  /// "proved", "not shown" if a leaf fails, or why a step does not fit.
  [[nodiscard]] std::string by(const Argument& argument, const Words& premises = {}) const {
    const lang::Fact& lemma = report_.spec->facts.back();
    logic::Arguments arguments;
    arguments.add(std::make_shared<logic::Argued>(
        logic::Argued{lemma.formula, mapped(premises, std::cref(*this)), {}, argument}));
    smt::Solver solver;
    const auto refusal = theorems::Environment(*report_.spec).prove(lemma, arguments, solver);
    return !refusal                                   ? "proved"
           : code_of(refusal->blame) == "certificate" ? message_of(refusal->blame)
                                                      : "not shown";
  }

  [[nodiscard]] std::string by_law(const logic::Law& law, const Argument& reason = {Leaf()}) const try {
    return by({Use{law, reason}, Leaf{{conclusion_of(law)}}});
  } catch (const lang::IllTyped& why) {
    return why.what();
  }

 private:
  check::Report report_;
};

const Term u = ghost("u");
const Term v = ghost("v");

}  // namespace

TEST_CASE("kernel: a leaf is linear, and uses only what is known") {
  const Lemma square("lemma l : x * x >= 0");
  CHECK(square.by({Leaf()}) == "not shown");
  CHECK(square.by_law(logic::SchemaLaw("times_self_int", {square("x")})) == "proved");
  CHECK(Lemma("lemma l : (x + y) * (x - y) = x * x - y * y").by({Leaf()}) == "proved");
  const Lemma sign("lemma l : x > 0");
  CHECK_THAT(sign.by({Leaf{{sign("x > 1")}}}), Contains("not known"));
  CHECK(sign.by({Leaf{{}, true}}) == "not shown");
  CHECK_THAT(sign.by({}), Contains("no leaf"));
}

TEST_CASE("kernel: the premises of an argument are assumptions or proved lemmas") {
  const auto from = [](const std::string& fact) {
    const Lemma sign(fact + " x > 1 lemma l : x > 0");
    return sign.by({Leaf{{sign("x > 1")}}}, {"x > 1"});
  };
  CHECK(from("assume") == "proved");
  CHECK(from("lemma unproved :") == "not shown");
  const Lemma circular("lemma l : x > 0");
  CHECK(circular.by({Leaf{{circular("x > 0")}}}, {"x > 0"}) == "not shown");
}

TEST_CASE("kernel: only a premise is assumed, and only a forall is named") {
  const Lemma either("lemma l : x > 0 or x > -1");
  CHECK_THAT(either.by({Introduce(), Leaf{{either("x > 0")}}}), Contains("no premise"));
  CHECK_THAT(Lemma("lemma l : let a = x in a > 0").by({Introduce{u}, Leaf()}), Contains("no variable"));
  const Lemma order("lemma l : forall a : int, forall b : int, a <= b");
  CHECK_THAT(order.by({Introduce{u}, Introduce{u}, Leaf()}), Contains("not new"));
  CHECK_THAT(order.by({Introduce{order("0")}, Introduce{order("1")}, Leaf()}), Contains("not new"));
  CHECK(order.by({Introduce{u}, Introduce{v}, Leaf()}) == "not shown");
}

TEST_CASE("kernel: a witness is known to exist, and has a new name") {
  const Lemma lemma("lemma l : forall a : int, (exists b : int, b > x) => a > x");
  const Term some = lemma("exists b : int, b > x");
  CHECK_THAT(lemma.by({Introduce{u}, Introduce(), Take{some, u}, Leaf{{lemma("u > x")}}}), Contains("not new"));
  CHECK(lemma.by({Introduce{u}, Introduce(), Take{some, v}, Leaf{{lemma("v > x")}}}) == "not shown");
  CHECK_THAT(lemma.by({Take{lemma("exists b : int, b < b"), v}, Leaf{{lemma("v < v")}}}),
             Contains("not known to exist"));
  const Lemma counted("lemma l : not (forall b : int, b < x) => false");
  CHECK_THAT(counted.by({Take{counted("forall b : int, b < x"), v}, Leaf()}), Contains("only an `exists`"));
}

TEST_CASE("kernel: a cut and both cases are argued, and only a known equation rewrites") {
  const Lemma lemma("lemma l : x <= y => x = y");
  CHECK(lemma.by({Cut{lemma("x = y"), {Leaf()}}, Leaf{{lemma("x = y")}}}) == "not shown");
  CHECK(lemma.by({Cases{lemma("x = y"), {Leaf()}}, Leaf{{lemma("x != y")}}}) == "not shown");
  CHECK(lemma.by({Cases{lemma("x < y"), {Leaf()}}, Leaf{{lemma("not x < y")}}}) == "not shown");
  CHECK_THAT(lemma.by({Introduce(), Rewrite{lemma("x <= y")}, Leaf()}), Contains("only an equation"));
  CHECK_THAT(lemma.by({Rewrite{lemma("x = y")}, Leaf()}), Contains("not known"));
  CHECK_THAT(lemma.by({Cut{lemma("1"), {Leaf()}}, Leaf()}), Contains("only a formula can be cut"));
  CHECK_THAT(lemma.by({Cases{lemma("1"), {Leaf()}}, Leaf()}), Contains("only a formula has cases"));
  const Lemma sound("lemma l : x = y => abs(x) * m = abs(y) * m");
  CHECK(sound.by({Introduce(), Rewrite{sound("x = y")}, Leaf()}) == "proved");
}

TEST_CASE("kernel: a law of sums needs its premise, at a relation that sums keep") {
  using Kind = logic::SumPart::Kind;
  const Lemma counted("lemma l : count(j in [1..x], j > y) >= 0");
  CHECK(counted.by_law(logic::SumLaw{Op::AtMost, {{Kind::Series, {counted("count(j in [1..x], j > y)")}}}}) ==
        "proved");
  const Lemma summed("lemma l : sum(j in [1..x], y) >= 0");
  CHECK(summed.by_law(logic::SumLaw{Op::AtMost, {{Kind::Series, {summed("sum(j in [1..x], y)")}}}}) == "not shown");
  CHECK_THAT(summed.by_law(logic::SumLaw{Op::Unequal, {}}), Contains("no such law"));
  CHECK_THAT(summed.by_law(logic::SumLaw{Op::AtMost, {{Kind::Series, {summed("x + y")}}}}),
             Contains("wrong terms"));
}

TEST_CASE("kernel: each other law takes only the terms that it is about") {
  const Lemma lemma("dist d : int dist e : int fun f(a : int) : int = a lemma l : false");
  CHECK_THAT(lemma.by_law(logic::SchemaLaw("times_self", {lemma("x")})), Contains("wrong arguments"));
  CHECK_THAT(lemma.by_law(logic::ImageLaw{lemma("count(j in [1..1], true)"), lemma("count(j in [1..1], true)"),
                                          lemma("1"), lemma("1")}),
             Contains("about counts"));
  const Term nothing = lang::real(0);
  CHECK_THAT(lemma.by_law(logic::ChanceLaw{
                 {lemma("chance(a ~~ d, a > 0)"), nothing, lemma("chance(a ~~ e, a > 0)"), nothing}}),
             Contains("one distribution"));
  CHECK_THAT(lemma.by_law(logic::ChanceLaw{{lemma("chance(a ~~ d, a > 0)"), nothing, nothing, nothing, nothing}}),
             Contains("four"));
  CHECK_THAT(lemma.by_law(logic::ChanceLaw{{lemma("chance(a ~~ d, a > 0)"), lang::real({1, 2}), nothing, nothing}}),
             Contains("no chance"));
  CHECK_THAT(lemma.by_law(logic::ModuloLaw{lemma("m"), {}, lemma("1"), {lemma("x + m + 1"), lemma("x")}}),
             Contains("do not differ"));
  CHECK_THAT(
      lemma.by_law(logic::QuantifierLaw{lemma("forall a : int, exists b : int, b > a"), {lemma("0"), lemma("0")}}),
      Contains("more values"));
  CHECK_THAT(lemma.by_law(logic::DefinitionLaw{lemma("x")}), Contains("defined function"));
}

TEST_CASE("kernel: no variable of an argument is the index at which two arrays differ") {
  const Lemma lemma("lemma l : 0 = 1");
  const Term zeros = lemma("array(0)");
  for (const char* name : {"#index1", "index", "index#1", "#list"}) {
    const Term beside = plus(ghost(name), lang::integer(1));
    const Term same = equal(zeros, lang::apply(Op::Store, {zeros, beside, lang::integer(1)}));
    CHECK(lemma.by({Cut{same, {Leaf()}}, Leaf{{same}, true}}) == "not shown");
  }
}

TEST_CASE("a question that a later one has replaced gets no answer") {
  smt::Solver solver;
  smt::Question first(solver, {{}, lang::boolean(false)}, {.steps = 10'000});
  smt::Question second(solver, {{}, lang::boolean(true)}, {.steps = 10'000});
  CHECK(first.ask() == smt::Validity::Unknown);
  CHECK(second.ask() == smt::Validity::Valid);
}

TEST_CASE("kernel: a theorem rests only on theorems that have entered") {
  const check::Report report = check_text(read(source_path("tests/specs/rules/via.cpl")));
  REQUIRE(report.proved());
  smt::Solver solver;
  theorems::Environment environment(*report.spec);
  const auto enters = [&](const lang::Coupling& each) {
    return !environment.prove(each, report.certificate.justifications.at(each.name),
                              report.certificate.arguments.at(each.name), solver);
  };
  const auto chained =
      std::ranges::find_if(report.spec->couplings, [](const auto& each) { return each->via.has_value(); });
  CHECK_FALSE(enters(**chained));
  for (const auto& each : report.spec->couplings) CHECK(enters(*each));
  CHECK_FALSE(enters(lang::Coupling(*report.spec->couplings[0])));
  CHECK(environment.prove(lang::Fact{"stranger", lang::boolean(true), {}}, {}, solver));
}

TEST_CASE("a true lemma in scope loses no proof") {
  const std::string idle =
      "const g(s : int) : int\nlemma idle_1 : forall a : int, a * a >= a\n"
      "lemma idle_2 : forall a : int, forall b : int, g(a + b) <= max(g(a + b), g(a * b + 1))\n"
      "lemma idle_3 : forall a : int, forall b : int, b > 0 => (a + b) mod b = a mod b\n";
  for (const char* name : {"hypercube_rate", "random_walk", "torus", "union_bound"}) {
    const check::Report report = check_text(idle + read(source_path(fmt::format("examples/{}.cpl", name))));
    INFO(name << messages(report));
    CHECK(report.proved());
  }
}

TEST_CASE("kernel: an instance is of a `forall` that is known, and an induction assumes only what is smaller") {
  using logic::step::Induct;
  using logic::step::Instance;
  const Lemma sign("assume exists k : int, k > 0 lemma l : x > 0");
  const auto instance = [&](const char* known) {
    return Argument{Instance{{sign(known), {sign("x")}}}, Leaf{{sign("x > 0")}}};
  };
  CHECK_THAT(sign.by(instance("forall k : int, k > 0")), Contains("not known"));
  CHECK_THAT(sign.by(instance("exists k : int, k > 0"), {"exists k : int, k > 0"}), Contains("only a `forall`"));
  const Lemma all("lemma l : forall k : int, k >= 0 => k > 5");
  const Term smaller = all("forall k : int, 0 <= k and k < u => (k >= 0 => k > 5)");
  CHECK(all.by({Induct{{u}, u}, Leaf{{smaller}}}) == "not shown");
  CHECK_THAT(all.by({Induct{{u}, all("u / 2")}, Leaf()}), Contains("on an integer"));
}

}  // namespace couplet::test
