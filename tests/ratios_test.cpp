// Couplings that pay for their draws. Each side condition has a claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

std::string costed(const std::string& left, const std::string& right, const std::string& clauses) {
  return fmt::format("program L(x : int) {}\nprogram R(x : int) {}\ncoupling c : L ~ R {} end", left, right,
                     clauses);
}
std::string costed(const std::string& code, const std::string& clauses) { return costed(code, code, clauses); }

std::string within(const std::string& price) {
  return "requires abs(x{1} - x{2}) <= 1 conclude private(res{1}, res{2}, " + price + ") ";
}

const std::string noisy_answer = "y ~~ Laplace(x, 1) return y";
const std::string shared_answer = "couple y by identity ";
const std::string laplace_mechanism = costed(noisy_answer, shared_answer + within("1"));

/// It tells its input, if the noise is at least 3.
const std::string leaking = "y ~~ Laplace(0, 1) return y >= 3 ? x : 0";
const std::string leak_left_out = "couple y by identity unless y{1} >= 3 ";

/// The answer is the truth, three times in four.
const std::string deniable = "b ~~ {0,1}; if b then y ~~ [0..1] else y := x fi return y";
std::string on_bits(const std::string& price) {
  return "requires 0 <= x{1} <= 1 and 0 <= x{2} <= 1 conclude private(res{1}, res{2}, " + price + ")";
}

/// What the kernel says to the proof of the last theorem, after a change to it or to the theorem.
template <class Rule>
std::string with_rule(const std::string& text, const std::function<void(Rule&, lang::Coupling&)>& change) {
  const check::Report report = check_text(text, as_written);
  INFO(messages(report));
  REQUIRE(report.proved());
  kernel::Justification by = report.certificate.justifications.at("c");
  lang::Coupling coupling = *report.spec->couplings.back();
  change(std::get<Rule>(by.rule), coupling);
  return verdict_on(coupling, by);
}

lang::conclude::Ratio& goal_of(lang::Coupling& coupling) {
  return std::get<lang::conclude::Ratio>(coupling.conclusions[0].form);
}

}  // namespace

TEST_CASE("kernel: a run that matters ends with the same output, within its cost") {
  CHECK(outcome(laplace_mechanism) == "proved");
  CHECK(outcome(costed(noisy_answer, shared_answer + within("99/100"))) == "ratio-cost");
  CHECK(outcome(costed(noisy_answer, "couple y by fun v -> v + x{2} - x{1} " + within("0"))) == "ratio-output");
  CHECK(outcome(costed("y ~~ [x..x + 1] return y", shared_answer + within("9"))) == "ratio-finite");
  CHECK(outcome(costed(noisy_answer, "y ~~ Laplace(x, 1/2) return y", shared_answer + within("9"))) ==
        "ratio-finite");
  const std::string halves = "y ~~ [0..1] return y";
  const std::string thirds = "y ~~ [0..2] return y";
  CHECK(outcome(costed(halves, thirds, shared_answer + "conclude ratio(res{1}, res{2}) <= 3/2")) == "proved");
  CHECK(outcome(costed(halves, thirds, shared_answer + "conclude ratio(res{1}, res{2}) <= 7/5")) == "ratio-cost");
}

TEST_CASE("kernel: a weight and a delta are not negative") {
  const std::string bit = "y ~~ [0..1] return y";
  CHECK(outcome(costed(bit, "y ~~ [0..2] return y",
                       shared_answer + "conclude ratio(res{1}, res{2}) <= fun v -> v = 2 ? -1 : 2")) ==
        "ratio-sign");
  CHECK(outcome(costed(noisy_answer, shared_answer + within("1, -1"))) == "ratio-sign");
}

TEST_CASE("kernel: a map that costs is one-to-one, between proper distributions") {
  CHECK(outcome(costed("y ~~ Laplace(0, 1) return 0", "y ~~ Laplace(0, 1) return y",
                       "couple y by fun v -> 0 " + within("0"))) == "one-to-one");
  CHECK(outcome(costed("y ~~ Laplace(0, -1) return y", "y ~~ Laplace(1, -1) return y",
                       shared_answer + within("9"))) != "proved");
  const auto reads_sample =
      on_each<rule::SampleAtCost>([](rule::SampleAtCost& it) { it.map.body = ghost("stray"); });
  CHECK_THAT(reused(laplace_mechanism, laplace_mechanism, reads_sample), Contains("not in scope"));
}

TEST_CASE("kernel: the image of a sample has the type of the draw that it is given to") {
  // A wider type would let a map be one-to-one where its values are not.
  const auto widened = on_each<rule::SampleAtCost>([](rule::SampleAtCost& it) {
    it.map.body = lang::tuple({lang::integer(0), lang::integer(0), it.map.parameter});
  });
  const std::string twice =
      costed("y ~~ Laplace(x, 1); z ~~ Laplace(x, 1) return y + z", "couple (y, z) by identity " + within("2"));
  CHECK_THAT(reused(twice, twice, widened), Contains("another type"));
  const std::string unread = costed("y ~~ [0..1] return 0", "y ~~ [0..2] return 0",
                                    shared_answer + "conclude ratio(res{1}, res{2}) <= 3/2");
  CHECK_THAT(reused(unread, replaced(replaced(unread, "[0..2]", "{0,1}"), shared_answer, "")),
             Contains("another type"));
}

TEST_CASE("kernel: only the proof of a ratio pays, and a ratio has only its own rules") {
  const Claim exact("true", "x ~~ [0..1]", "x ~~ [0..2]", "={x}");
  CHECK_THAT(exact.by({{rule::SampleAtCost{exact.map("v")}}}), Contains("proof of a ratio"));
  CHECK_THAT(reused(costed("return x", "ensures true"), costed("return x", within("0"))),
             Contains("proves no ratio"));
  CHECK_THAT(
      with_rule<rule::Ratio>(laplace_mechanism, [](rule::Ratio& /*step*/,
                                                   lang::Coupling& it) { it.ensures = {{lang::boolean(false)}}; }),
      Contains("all that its coupling states"));
}

TEST_CASE("kernel: an approximate coupling is no stage of an exact one") {
  const check::Report report =
      check::load(Source("",
                         "program P(x : int) return x\ncoupling first : P ~ P requires ={x} ensures ={x} end\n"
                         "coupling near : P ~ P requires ={x} conclude ratio(res{1}, res{2}) <= 1 end\n"
                         "coupling c : P ~ P via P(x{1}) by first, first requires ={x} ensures true end"));
  INFO(messages(report));
  REQUIRE(report.spec);
  lang::Coupling theorem = *report.spec->couplings.back();
  theorem.via->second = report.spec->couplings[1].get();
  CHECK_THAT(verdict_on(theorem, {rule::Via{}}), Contains("no stage"));
}

TEST_CASE("kernel: the left guard leads, and guards that differ cost without bound") {
  const std::string counting = "i := 0; while i < x do y ~~ Laplace(x, 1); i++ end return ";
  const std::string hints = "couple y by fun v -> v + x{2} - x{1} invariant ={i} and cost <= 0 ";
  CHECK(outcome(costed(counting + "i", hints + "requires ={x} " + within("0"))) == "proved");
  CHECK(outcome(costed(counting + "i", hints + within("0"))) != "proved");

  const std::string paying = "i := 0; s := 0; while i < 2 do y ~~ Laplace(x, 1); s := s + y; i++ end return s";
  const auto summing = [&](const std::string& price) {
    return costed(paying, shared_answer + "invariant ={i, s} and i{1} <= 2 and cost <= i{1} " + within(price));
  };
  CHECK(outcome(summing("2")) == "proved");
  CHECK(outcome(summing("3/2")) == "ratio-cost");
  const auto assumes_false =
      on_each<rule::WhileLed>([](rule::WhileLed& it) { it.entered.push_back({lang::boolean(false)}); });
  CHECK(reused(summing("2"), summing("2"), assumes_false) == "midpoint");

  // What stands after the loop would be skipped.
  Derivation loop = done;
  const auto keeps_loop = [&](Derivation& each) {
    if (each.step.as<rule::WhileLed>() != nullptr) loop = each;
  };
  reused(summing("2"), summing("2"), keeps_loop);
  kernel::Judgment more = {terms_of(loop.step.as<rule::WhileLed>()->invariant), {}, {}};
  const check::Report report = check::load(Source("", summing("2")));
  for (const Side side : lang::both_sides)
    more.code[side] = without_first(report.spec->couplings[0]->programs[side]->body, 2);
  more.code.left.push_back(more.code.left[0]);
  more.tally = {lang::variable("cost", Side::Logical, lang::Type::real()),
                lang::variable("finite", Side::Logical, lang::Type::boolean())};
  more.ghosts = {more.tally.cost, more.tally.finite};
  CHECK_THROWS_WITH(kernel::apply_rules(loop, more), Contains("one loop a side"));

  // What should hold after the loop is still owed.
  more.code.left.pop_back();
  more.post = {{lang::boolean(false), {{}, "postcondition"}}};
  const auto is_post = [](const kernel::Obligation& each) { return each.blame.fault == "postcondition"; };
  CHECK(std::ranges::any_of(kernel::apply_rules(loop, more).obligations, is_post));
}

TEST_CASE("kernel: a pair of calls costs what their coupling says, where it applies") {
  const auto calling = [](const std::string& argument, const std::string& price) {
    return fmt::format(
               "program Once(x : int) {}\nprogram Other(x : int) return x\ncoupling once : Once ~ Once {} end\n",
               noisy_answer, shared_answer + within("1")) +
           costed(fmt::format("a := Once({}) return a", argument), within(price));
  };
  const auto verdict = [](const std::string& text, const std::function<void(lang::Coupling&)>& change = {}) {
    const check::Report report = check::load(Source("", text));
    lang::Coupling once = *report.spec->couplings.at(0);
    if (change) change(once);
    const lang::Coupling& theorem = *report.spec->couplings.at(1);
    const lang::Program* callee = theorem.programs.left->written.at(0)->call().callee;
    const kernel::Tally tally = {lang::variable("cost", Side::Logical, lang::Type::real()),
                                 lang::variable("finite", Side::Logical, lang::Type::boolean())};
    return verdict_on(theorem, {rule::Ratio{tally, {}, {{callee}, {callee}}}, {}, {{{rule::CallAtCost{&once}}}}});
  };
  CHECK(verdict(calling("x", "1")) == "proved");
  CHECK(verdict(calling("x", "1/2")) == "ratio-cost");
  CHECK(verdict(calling("2 * x", "1")) == "call");
  CHECK_THAT(verdict(calling("x", "1"), [](lang::Coupling& once) { goal_of(once).delta = lang::real(1); }),
             Contains("two whole results"));
  CHECK_THAT(verdict(replaced(calling("x", "1"), "a := Once(", "a := Other(")), Contains("another program"));
}

TEST_CASE("kernel: the runs that are left out have a chance of at most delta") {
  const std::string rarely = costed(leaking, leak_left_out + within("0, exp(-3)"));
  CHECK(outcome(rarely) == "proved");
  CHECK(outcome(costed(leaking, leak_left_out + within("0, exp(-4)"))) != "proved");

  // Each of these changes the claim about the rare event, or what it is used for.
  using Change = std::function<void(lang::Coupling&, rule::Ratio&, lang::Coupling&)>;
  const auto changed = [&](const Change& change) {
    lang::Coupling rare;
    return with_rule<rule::Ratio>(rarely, [&](rule::Ratio& step, lang::Coupling& theorem) {
      change(rare = *step.rare, step, theorem);
      step.rare = &rare;
    });
  };
  const auto bound_of = [](lang::Coupling & rare) -> auto& {
    return std::get<lang::conclude::Arithmetic>(rare.conclusions[0].form);
  };
  const Term sample = lang::variable("y", Side::Left, integer);
  CHECK(changed([](auto& /*rare*/, auto& /*step*/, auto& /*theorem*/) {}) == "proved");
  CHECK(changed([](auto& /*rare*/, auto& /*step*/, auto& theorem) { goal_of(theorem).delta = lang::real(0); }) ==
        "ratio-delta");
  CHECK(changed([](auto& rare, auto& /*step*/, auto& /*theorem*/) { rare.pre = {{lang::boolean(false)}}; }) ==
        "via-requires");
  CHECK_THAT(
      changed([](auto& rare, auto& /*step*/, auto& theorem) { rare.programs.left = theorem.programs.right; }),
      Contains("another program"));
  CHECK_THAT(
      changed([&](auto& rare, auto& /*step*/, auto& /*theorem*/) {
        bound_of(rare).formula = lang::apply(lang::Op::AtLeast, {bound_of(rare).quantities[0].name, lang::real(0)});
      }),
      Contains("from above"));
  CHECK_THAT(changed([&](auto& rare, auto& step, auto& /*theorem*/) {
               rare.parameters = {ghost("k")};
               step.arguments = {sample};
             }),
             Contains("more than first values"));
  CHECK_THAT(changed([&](auto& rare, auto& step, auto& /*theorem*/) {
               rare.parameters = {ghost("k")};
               step.arguments = {lang::integer(3)};
               bound_of(rare).quantities[0].subject = equal(sample, ghost("k"));
             }),
             Contains("stands for something else"));
}

TEST_CASE("kernel: two laws are compared at each output") {
  const std::string exactly = costed(deniable, on_bits("ln(3)"));
  const std::string nearly = costed(deniable, on_bits("0, 1/2"));
  CHECK(outcome(exactly) == "proved");
  CHECK(outcome(nearly) == "proved");
  CHECK(reused(exactly, costed(deniable, on_bits("ln(2)"))) == "ratio-laws");
  CHECK(reused(nearly, costed(deniable, on_bits("0, 1/3"))) == "ratio-delta");
  CHECK_THAT(reused(nearly, costed(deniable, on_bits("0"))), Contains("no output may be too likely"));

  const auto changed = [&](const std::function<void(rule::RatioOfLaws&)>& change) {
    return reused(nearly, nearly, {}, [&](kernel::TheoremRule& any) { change(std::get<rule::RatioOfLaws>(any)); });
  };
  const Term sample = lang::variable("y", Side::Left, integer);
  CHECK(changed([](auto& it) { it.given.left.push_back({lang::boolean(false)}); }) != "proved");
  CHECK(changed([](auto& it) { it.masses.left = lang::real(0); }) == "conclusion");
  CHECK_THAT(changed([&](auto& it) { it.given.left.push_back({equal(sample, sample)}); }),
             Contains("is given reads"));
  CHECK_THAT(changed([&](auto& it) { it.masses.left = as_real(sample); }), Contains("a mass reads"));
  CHECK_THAT(changed([&](auto& it) { it.values.push_back(sample); }), Contains("an output reads"));
}

TEST_CASE("kernel: no program can tell what its run has cost") {
  const check::Report report =
      check::load(Source("", costed("i := 0; while i < x do i++ end return i", within("0"))));
  const kernel::Tally tally = {lang::variable("cost", Side::Logical, lang::Type::real()),
                               lang::variable("finite", Side::Logical, lang::Type::boolean())};
  const Derivation splitting = then({rule::Split{.side = Side::Right, .condition = tally.finite}});
  CHECK_THAT(verdict_on(*report.spec->couplings[0], {rule::Ratio{tally}, {}, {splitting}}),
             Contains("reads the cost"));
}

}  // namespace couplet::test
