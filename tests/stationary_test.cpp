// Laws that loops carry, and the distance to a distribution. Each side condition has a claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

std::string chain(const std::string& code, const std::string& clauses) {
  return fmt::format("program P(x : int) {}\nclaim c : P {} end", code, clauses);
}

std::string rounds_of(const std::string& body) { return "for t in [1..3] do " + body + " end return x"; }

const std::string keeps_digits = "requires x ~~ [0..3] conclude res ~~ [0..3]";
const std::string turning = chain(rounds_of("d ~~ [0..1]; x := (x + d) mod 4"), keeps_digits);

/// What the kernel says to the proof of `turning`, after a change to the law of its loop.
std::string with_loop(const std::function<void(rule::Carried&)>& change, const std::string& target = turning) {
  return reused(turning, target, {},
                [&](kernel::TheoremRule& any) { change(std::get<rule::Reversal>(any).loops[0]); });
}

Term left_variable(const std::string& name) { return lang::variable(name, Side::Left, integer); }

/// A chain that forgets its start in one round, its two theorems, and a claim `c` that may join them.
std::string forgetful(const std::string& near, const std::string& law, const std::string& claim) {
  return fmt::format(
      "program P(x : int, k : int) for t in [1..1] do d ~~ [0..1]; x := d end return x\n"
      "program Q(x : int, k : int, j : int) return x\n"
      "coupling near{} end\nclaim law{} end\nclaim c : P via near, law {} end",
      near, law, claim);
}
const std::string meets =
    " : P ~ P invariant ={t} and t{1} >= 1 and (t{1} > 1 => ={x}) potential 0 conclude tv(res{1}, res{2}) <= 0";
const std::string is_fair = " : P requires x ~~ [0..1] reverse d := x conclude res ~~ [0..1]";
const std::string is_near = "conclude tv(res, [0..1]) <= 0";

/// What the kernel says to `Mixing` on the theorems of a spec, after a change to them.
std::string mixing_in(const std::string& text,
                      const std::function<void(lang::Coupling&, lang::Coupling&)>& change) {
  const check::Report report = check::load(Source("", text));
  lang::Coupling law = *report.spec->couplings.at(1);
  lang::Coupling claim = *report.spec->couplings.at(2);
  change(law, claim);
  return verdict_on(claim, {rule::Mixing{report.spec->couplings[0].get(), &law}});
}

}  // namespace

TEST_CASE("kernel: a round keeps a law if it can be reversed with its mass") {
  CHECK(outcome(turning) == "proved");
  CHECK(outcome(chain(rounds_of("d ~~ [0..1]; x := x + d"), keeps_digits)) == "law-mass");
  CHECK(outcome(chain(rounds_of("d ~~ [0..1]; x := min(x + d, 3)"), keeps_digits)) == "law-merge");
  // The masses agree only because those of the reversed draw sum to 2.
  CHECK(outcome(chain(
            "x := 0; for t in [1..1] do b ~~ {0,1}; x := b ? 1 : 0 end return x",
            "invariant x ~~ [0..2 * t - 2] reverse b ~~ table { false: 3/2; true: 3/2 } conclude res ~~ [0..2]")) ==
        "law-proper");
  CHECK(outcome(chain(rounds_of("b ~~ Bern(x)"), "reverse b ~~ Bern(x) " + keeps_digits)) == "law-proper");
  // Each round loses half of the runs, and they all have images of the right mass.
  CHECK(outcome(chain(rounds_of("d ~~ table { 0: 1/2 }"), "reverse d ~~ [0..1] " + keeps_digits)) == "law-proper");
  CHECK(outcome(chain("b ~~ Bern(2); return x", "conclude res ~~ [x..x]")) != "proved");
}

TEST_CASE("kernel: a law cannot read the state behind its arguments") {
  const auto reads_state = [](rule::Carried& loop) {
    const std::vector<lang::Row> rows = {{left_variable("x"), lang::real(1), {}}};
    loop.law = {
        lang::Distribution::Kind::Table, {}, std::make_shared<lang::Table>(lang::Table{"", {}, integer, rows, {}})};
  };
  CHECK_THAT(with_loop(reads_state), Contains("more than its parameters"));
}

TEST_CASE("kernel: a law must hold at the start, and be the one that is claimed") {
  const std::string claimed = "invariant x ~~ [0..3] conclude res ~~ [0..3]";
  CHECK(outcome(chain("x ~~ [0..3]; " + rounds_of("x := 3 - x"), claimed)) == "proved");
  CHECK(outcome(chain("x := 0; " + rounds_of("x := 3 - x"), claimed)) == "law-start");
  CHECK(outcome(chain("x ~~ [0..3]; x := min(x, 2); " + rounds_of("x := 3 - x"), claimed)) == "law-start");
  CHECK(outcome(chain("if x > 0 then x ~~ [0..3] fi " + rounds_of("x := 3 - x"), claimed)) == "law-start");
  CHECK(outcome(chain("for s in [1..2] do x := 0 end second: " + rounds_of("x := 3 - x"),
                      "invariant at second: x ~~ [0..3] conclude res ~~ [0..3]")) == "law-start");
  CHECK(reused(turning, replaced(turning, "res ~~ [0..3]", "res ~~ [0..4]")) == "conclusion");
  CHECK(reused(turning, replaced(turning, "res ~~", "res div 2 * 2 ~~")) == "conclusion");
  CHECK_THAT(reused(turning, replaced(turning, "conclude", "ensures false conclude")), Contains("only laws"));
  CHECK_THAT(reused(turning, replaced(turning, "claim c", "claim c(k : int)")), Contains("no parameters"));
  CHECK_THAT(reused(turning, chain("t := 1; return x", keeps_digits)), Contains("no loop"));
}

TEST_CASE("kernel: a loop with a law counts its rounds") {
  const auto counting = [](const std::string& loop) {
    return chain("t := 1; " + loop + " return x",
                 "requires x ~~ [0..0] invariant x ~~ [t - 1..t - 1] conclude res ~~ [3..3]");
  };
  const std::string thrice = counting("while t <= 3 do x++; t++ end");
  CHECK(outcome(thrice) == "proved");
  CHECK(reused(thrice, counting("while t <= 2 do x++; t++ end")) == "law-shape");
  CHECK(reused(thrice, counting("while t <= 4 do x++; t++ end")) == "law-shape");
  CHECK(reused(thrice, counting("while t <= 3 do x++; t := t + 2 end")) == "law-shape");
  CHECK(reused(thrice, replaced(counting("while t <= 3 do x := x + 1; t++ end"), "t := 1;", "t := 5; x := 4;")) ==
        "law-shape");
  CHECK(outcome(chain(rounds_of("if x > 0 then x ~~ [0..0] fi"), keeps_digits)) == "law-shape");
  CHECK(outcome(chain("if x > 0 then for t in [1..1] do x := 3 - x end fi return x", keeps_digits)) == "law-shape");
  CHECK_THAT(reused(thrice, counting("if x > 0 then while t <= 3 do x++; t++ end fi")), Contains("does not fit"));
}

TEST_CASE("kernel: a law names all that is random and is read again") {
  // Each round keeps the law of x, for each value of y alone.
  CHECK(outcome(chain("y := x; " + rounds_of("x := (x + y) mod 4"), keeps_digits)) == "law-state");
  CHECK(outcome(chain("y := 0; for t in [1..3] do y := x end x := (x + y) mod 4; return x", keeps_digits)) ==
        "law-state");
  CHECK(outcome(chain("for t in [x..0] do x := 3 - x end return x", keeps_digits)) == "law-state");
  CHECK(outcome(chain("y := x; t := 0; while t < y do x := 3 - x; t++ end return x", keeps_digits)) == "law-state");
  CHECK(outcome(chain("y := x; " + rounds_of("skip"),
                      "requires x ~~ [0..3] invariant x ~~ [y..y] conclude res ~~ [0..0]")) == "law-state");
  const auto misfit = Contains("does not fit");
  CHECK_THAT(with_loop([](rule::Carried& it) { it.draws[0].law.args[0] = it.draws[0].ghost; }), misfit);
  CHECK_THAT(with_loop([](rule::Carried& it) { it.draws[0].value = left_variable("d"); }), misfit);
}

TEST_CASE("kernel: the parts of a law fit its loop") {
  CHECK(with_loop([](rule::Carried& /*it*/) {}) == "proved");
  CHECK_THAT(with_loop([](rule::Carried& it) {
               it.draws.push_back({ghost("e"), ghost("e"), it.law});
             }),
             Contains("other draws"));
  CHECK_THAT(with_loop([](rule::Carried& it) { it.draws[0].value = lang::boolean(true); }),
             Contains("type of its law"));
  CHECK_THAT(with_loop([](rule::Carried& it) { it.draws[0].ghost = it.draws[0].value = left_variable("x"); }),
             Contains("ghost of its own"));
  CHECK_THAT(with_loop([](rule::Carried& it) { it.state = {it.counter}; }), Contains("names no variables"));
  CHECK_THAT(with_loop([](rule::Carried& it) { it.last = lang::real(4); }), Contains("not an integer"));
}

TEST_CASE("kernel: after a law, a loop is one draw") {
  const auto measured = [](const std::string& chance) {
    return replaced(turning, "conclude res ~~ [0..3]", "invariant x ~~ [0..3] conclude Pr[res < 1] = " + chance);
  };
  CHECK(outcome(measured("1/4")) == "proved");
  CHECK(outcome(measured("1/2")) == "conclusion");
  CHECK(outcome(replaced(measured("1/4"), "(x + d) mod 4", "min(x + d, 3)")) == "law-merge");
}

TEST_CASE("kernel: a coupling and a law give the distance to that law") {
  CHECK(outcome(forgetful(meets, is_fair, is_near)) == "proved");
  CHECK(outcome(forgetful(meets + " requires ={x}", is_fair, is_near)) == "via-requires");
  CHECK(outcome(forgetful(meets, is_fair + " requires k > 0", is_near)) == "via-requires");
  CHECK(outcome(forgetful(meets + " + 1/2", is_fair, is_near)) == "via-bound");
  CHECK(outcome(forgetful(meets, is_fair, "conclude tv(res, [0..2]) <= 0")) == "via-law");
  CHECK(outcome(forgetful(meets, is_fair, "conclude tv(res, table { 0: 1/2; 1: 1; 1: -1/2 }) <= 0")) == "via-law");
  CHECK(outcome(forgetful(meets, is_fair, "conclude tv(res + 1, [0..1]) <= 0")) == "via");
  CHECK(outcome(forgetful("(m : int)" + meets, is_fair, is_near)) == "via");
  const std::string stays = " : Q requires x ~~ [0..1] conclude res ~~ [0..1]";
  CHECK(outcome(forgetful(meets, stays, is_near)) == "via");
  CHECK(outcome(replaced(forgetful(meets, stays, is_near), ", j : int", "")) == "via");
  CHECK(outcome(forgetful(" : P ~ Q conclude tv(res{1}, res{2}) <= 1", stays, "conclude tv(res, [0..1]) <= 1")) ==
        "via");
  CHECK(outcome(forgetful(" : Q ~ P conclude tv(res{1}, res{2}) <= 1", is_fair, "conclude tv(res, [0..1]) <= 1")) ==
        "via");
}

TEST_CASE("kernel: a distance is proved only by its own rules") {
  const std::string text = forgetful(meets, is_fair, is_near);
  const auto with_program = [&](const std::function<void(lang::Program&)>& change) {
    lang::Program program;
    return mixing_in(text, [&](lang::Coupling& law, lang::Coupling& /*claim*/) {
      change(program = *law.started);
      law.programs.left = &program;
    });
  };
  CHECK(with_program([](lang::Program& /*it*/) {}) == "proved");
  CHECK(mixing_in(replaced(text, "requires x ~~ [0..1]", "requires x ~~ [1..0]"),
                  [](auto& /*law*/, auto& /*claim*/) {}) == "law-proper");
  // The masses agree, and one of the two tables is no distribution.
  CHECK(mixing_in(replaced(text, "res ~~ [0..1]", "res ~~ table { 0: 1/2; 1: 1; 1: -1/2 }"),
                  [](auto& /*law*/, auto& /*claim*/) {}) == "via-law");
  CHECK_THAT(with_program([](lang::Program& it) { it.body.resize(1); }), Contains("does more than draw"));
  CHECK_THAT(with_program([](lang::Program& it) { it.inputs.push_back(it.body[0]->target()); }),
             Contains("first value"));
  CHECK_THAT(with_program([](lang::Program& it) {
               it.body[0] = draw_of(lang::variable("d", Side::Own, integer), it.body[0]->distribution(), {});
             }),
             Contains("no input"));
  CHECK_THAT(mixing_in(text, [](lang::Coupling& /*law*/,
                                lang::Coupling& claim) { claim.ensures = {{lang::boolean(false)}}; }),
             Contains("one distance"));
  CHECK_THAT(mixing_in(text,
                       [](lang::Coupling& /*law*/, lang::Coupling& claim) {
                         std::get<lang::conclude::Nearness>(claim.conclusions[0].form).relation = lang::Op::AtLeast;
                       }),
             Contains("other side"));
  CHECK_THAT(reused(chain("return x", "conclude terminates"), chain("return x", "conclude tv(res, [0..1]) >= 1")),
             Contains("no distance"));
}

TEST_CASE("kernel: an event bounds a distance from below") {
  const auto apart = [](const std::string& law, const std::string& bound) {
    return chain("x++; return x",
                 fmt::format("requires x = 0 event fun v -> v != x + 1 conclude tv(res, {}) >= {}", law, bound));
  };
  CHECK(outcome(apart("[0..3]", "3/4")) == "proved");
  CHECK(outcome(apart("[0..3]", "4/5")) == "conclusion");
  CHECK(outcome(apart("table { 0: 2; 1: -1 }", "2")) == "proper");
  const std::string source = apart("[0..3]", "3/4");
  const auto with_event = [&](const std::function<void(rule::Event&)>& change) {
    return reused(source, source, {}, [&](kernel::TheoremRule& any) { change(std::get<rule::Event>(any)); });
  };
  CHECK_THAT(with_event([](rule::Event& it) { it.event.body = equal(it.ghosts[0], it.event.parameter); }),
             Contains("reads more"));
  CHECK_THAT(with_event([](rule::Event& it) { it.ghosts.push_back(ghost("spare")); }), Contains("no ghost"));
}

}  // namespace couplet::test
