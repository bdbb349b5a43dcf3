// Optional stopping, and loops with no bounded variant. Each side condition has a false claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

std::string about_x(const std::string& program, const std::string& clauses) {
  return fmt::format("program P(x : int) {}\nclaim c : P {} end", program, clauses);
}

std::string walk_while(const std::string& guard, const std::string& up) {
  return fmt::format("t := 0; while {} do b ~~ Bern({}); x := b ? x + 1 : x - 1; t++ end return x", guard, up);
}

const std::string fair_ruin = about_x(
    walk_while("0 < x < 4", "1/2"),
    "requires x = 1 invariant 0 <= x <= 4 variant x up to 4 potential x stays within 4 conclude E[res] = 1");
const std::string drifting = "requires x = 1 invariant x >= 0 rounds 3 * x conclude terminates";
const std::string stuck_or_not = "stuck ~~ {0,1}; while stuck do skip end return true";
const std::string hopeless =
    about_x(stuck_or_not, "potential stuck ? 0 : 1 variant 1 up to 1 / potential conclude Pr[res] >= 1 / 2");

}  // namespace

TEST_CASE("kernel: a loop ends if its number of rounds has a mean") {
  CHECK(outcome(about_x(walk_while("x > 0", "1/3"), drifting)) == "proved");
  CHECK(outcome(about_x(walk_while("x > 0", "2/3"), drifting)) == "rounds-fall");
  CHECK(outcome(about_x("while true do x-- end return x", "rounds x conclude terminates")) == "rounds-sign");
  // A true claim, for which the number is negative only on leaving.
  CHECK(outcome(about_x("b := true; while b do b := false end return x",
                        "rounds b ? 1 : -1/2 conclude terminates")) == "rounds-sign");
}

TEST_CASE("kernel: the rounds of a loop pass through those inside it") {
  const auto nested = [](const std::string& step, const std::string& inner) {
    return about_x("outer: while x > 0 do j := 1; inner: while j > 0 do j--; " + step + " end end return x",
                   "requires x >= 0 invariant at outer: x >= 0 invariant at inner: 0 <= j <= 1 and x >= j variant "
                   "at inner: j rounds at outer: x rounds at inner: " +
                       inner + " conclude terminates");
  };
  CHECK(outcome(nested("x--", "x - j")) == "proved");
  CHECK(outcome(nested("skip", "x - j")) == "rounds-fall");
  CHECK(outcome(nested("skip", "x - 1 / 2 - j / 2")) != "proved");
  CHECK(outcome(nested("skip", "max(x - 1, 0)")) == "rounds-end");

  const std::string source = nested("x--", "x - j");
  const auto with_inner = [&](const std::function<void(std::vector<kernel::Stop>&)>& change) {
    return reused(source, source,
                  on_each<rule::WhileByRounds>([&](rule::WhileByRounds& step) { change(step.inner); }));
  };
  CHECK(with_inner([](auto& stops) { stops[0] = {{{lang::boolean(false)}}, {lang::real(0)}}; }) == "invariant");
  CHECK_THAT(with_inner([](auto& stops) { stops.clear(); }), Contains("does not provide for"));
}

TEST_CASE("kernel: a mean over a passage needs proper draws, and an end that is not negative") {
  const check::Report report = check::load(Source("", about_x("b ~~ Bern(x) return b", "conclude terminates")));
  const kernel::Passage passage(report.spec->programs[0]->body, Side::Left, {}, {lang::real(0)},
                                {{}, {lang::real(-1)}}, {}, {});
  prover::Prover solver;
  Words codes;
  for (const kernel::SideCondition& due : passage.side_conditions()) {
    if (!solver.proves(due.hypotheses, due.obligation.formula)) codes.push_back(code_of(due.obligation.blame));
  }
  CHECK(codes == Words{"weights", "potential-sign"});
}

TEST_CASE("kernel: a variant with no bound must not drift, and must be likely to fall") {
  const std::string ends = "variant x without bound conclude terminates";
  const std::string fair = about_x(walk_while("x > 0", "1/2"), ends);
  CHECK(outcome(fair) == "proved");
  CHECK(outcome(about_x(walk_while("x > 0", "2/3"), ends)) == "variant-mean");
  CHECK(outcome(about_x("while x > 0 do b ~~ {0,1} end return x", ends)) == "variant-chance");
  CHECK(outcome(about_x("while true do x-- end return x", ends)) == "variant-positive");
  CHECK(outcome(about_x("while x >= 0 do x-- end return x", ends)) == "variant-positive");
  // The chance of stopping halves in each round, and the variant does not say so.
  CHECK(outcome(
            about_x("p := 1/2; while p > 0 do b ~~ Bern(p); p := b ? 0 : p / 2 end return x",
                    "invariant 0 <= p <= 1 variant 1 without bound by fun k -> 1 / (k + 9) conclude terminates")) ==
        "variant-chance");
  const auto changed = [&](const std::function<void(kernel::Progress&)>& change) {
    return reused(fair, fair,
                  on_each<rule::WhileUnbounded>([&](rule::WhileUnbounded& step) { change(step.progress); }));
  };
  CHECK_THAT(changed([](kernel::Progress& it) { it.variant = as_real(it.variant); }), Contains("not an integer"));
  CHECK_THAT(changed([](kernel::Progress& it) { it.variant = it.ceiling; }), Contains("not in scope"));
}

TEST_CASE("kernel: a variant's own mean serves only if it is not negative on leaving") {
  const auto family = [](const std::string& mean) {
    return about_x("while x > 0 do c ~~ Poisson(" + mean + "); x := x - 1 + c end return x",
                   "requires x >= 0 invariant x >= 0 variant x without bound conclude terminates");
  };
  CHECK(outcome(family("1")) == "proved");
  CHECK(outcome(family("2")) == "variant-mean");
  // A true claim. Large debts of the runs that stop could pay for the growth of the others.
  CHECK(outcome(about_x("while x > 0 do c ~~ Poisson(1); x := x - 2 + c end return x",
                        "variant x without bound conclude terminates")) == "variant-mean");
}

TEST_CASE("kernel: a potential that stays within a limit") {
  CHECK(outcome(fair_ruin) == "proved");
  // The walk does reach 0, and so does not keep its mean.
  CHECK(outcome(about_x(walk_while("x > 0", "1/2"),
                        "requires x = 1 invariant x >= 0 variant x without bound potential x stays within 9 "
                        "conclude E[res] = 1")) == "mean-within");
  // The prize has no mean.
  CHECK(outcome(about_x("t := 0; b := true; while b do b ~~ {0,1}; t++ end return pow(2, t)",
                        "invariant t >= 0 variant 1 up to 1 potential 0 stays within 9 conclude E[res] >= 0")) ==
        "mean-within");
  const auto with_moving_limit = [](kernel::TheoremRule& any) {
    std::get<rule::BoundedValues>(any).limit = as_real(lang::variable("x", Side::Left, integer));
  };
  CHECK(reused(fair_ruin, fair_ruin, {}, with_moving_limit) == "mean-stopping");
}

TEST_CASE("kernel: a potential that moves by a limit") {
  const auto moving = [](const std::string& up, const std::string& rest) {
    return about_x(walk_while("x > 0", up),
                   "requires x = 1 invariant x >= 0 variant x without bound moves by 4 " + rest);
  };
  CHECK(outcome(moving("1/3", "rounds 3 * x potential t + 3 * x conclude E[t] = 3")) == "proved");
  // The fair walk ends at 0, after a time that has no mean.
  CHECK(outcome(moving("1/2", "rounds x potential x conclude E[res] = 1")) == "rounds-fall");
  CHECK(outcome(moving("1/2", "rounds x > 0 ? -t : 0 potential x conclude E[res] = 1")) != "proved");
  CHECK(outcome(moving("1/2", "rounds -t potential x conclude E[res] = 1")) == "rounds-sign rounds-end");

  const auto doubling = [](const std::string& factor) {
    return about_x(
        "g := 0; s := 1; won := false; while not won do won ~~ {0,1}; g := g + (won ? s : -s); s := " + factor +
            " end return g",
        "invariant s = 1 or " + factor + " != 1 rounds won ? 0 : 2 potential g moves by 1 conclude E[res] = 0");
  };
  CHECK(outcome(doubling("1")) == "proved");
  CHECK(outcome(doubling("2 * s")) == "mean-moves");
  const std::string source =
      about_x("g := 0; won := false; while not won do won ~~ {0,1}; g := g + (won ? 1 : -1) end return g",
              "rounds won ? 0 : 2 potential g moves by 1 conclude E[res] = 0");
  for (const bool each_run : {true, false}) {
    CHECK(reused(source, replaced(source, "won ? 1 : -1", "won ? 1 - g : g - 1"), {},
                 [&](kernel::TheoremRule& any) { std::get<rule::BoundedMoves>(any).each_run = each_run; }) ==
          "mean-moves");
  }
}

TEST_CASE("kernel: the rounds of one loop cover those of the next") {
  // The second loop runs for 2 ^ t rounds, so the mean of its count does not exist.
  CHECK(outcome(about_x("s := 1; b := true; one: while b do b ~~ {0,1}; s := 2 * s end g := 0; two: while s > 0 do "
                        "s--; c ~~ {0,1}; g := g + (c ? 1 : -1) end return g",
                        "invariant at one: s >= 0 invariant at two: s >= 0 rounds at one: b ? 2 : 0 rounds at two: "
                        "s potential at one: 0 potential at two: g moves by 1 conclude E[res] = 0")) ==
        "rounds-end");
}

TEST_CASE("kernel: a run that never ends must lose its potential") {
  CHECK(outcome(hopeless) == "proved");
  CHECK(outcome(about_x(stuck_or_not, "potential 1 variant 1 up to 1 / potential conclude Pr[res] >= 1")) ==
        "variant-chance");
  CHECK(
      outcome(about_x(
          walk_while("x > 0", "2/3"),
          "requires x = 1 invariant x >= 0 potential 1 variant x up to 9 / potential conclude Pr[res = 0] >= 1")) ==
      "variant-bound");
  CHECK(outcome(about_x("while true do x-- end return x",
                        "potential 1 variant min(x, 1) up to 1 / potential conclude Pr[true] >= 1"))
            .starts_with("variant-positive"));
  CHECK(outcome(about_x("x := 0; while true do x-- end return x",
                        "invariant x <= 0 potential 1 variant x up to 1 / potential conclude Pr[true] >= 1")) ==
        "variant-positive");
  CHECK(outcome(replaced(hopeless, "1 / 2", "2 / 3")) == "potential-start");

  const auto changed = [](const std::function<void(rule::Fading&)>& change) {
    return reused(hopeless, hopeless, {}, [&](kernel::TheoremRule& any) { change(std::get<rule::Fading>(any)); });
  };
  CHECK(changed([](rule::Fading& it) { it.invariant = {{lang::boolean(false)}}; }) == "invariant");
  CHECK_THAT(changed([](rule::Fading& it) { it.values.push_back(lang::integer(0)); }), Contains("no first value"));
  const std::string no_loop = about_x("b ~~ {0,1}; return b", "conclude Pr[res] >= 1 / 2");
  CHECK_THAT(reused(no_loop, no_loop, {}, [](kernel::TheoremRule& any) { any = rule::Fading(); }),
             Contains("one loop"));
  CHECK_THAT(changed([](rule::Fading& it) { it.progress.variant = lang::real(1); }), Contains("not an integer"));
  CHECK_THAT(changed([](rule::Fading& it) {
               it.ghosts = {lang::variable("first", Side::Logical, lang::Type::boolean())};
               it.values = {lang::variable("stuck", Side::Left, lang::Type::boolean())};
             }),
             Contains("more than the inputs"));
}

TEST_CASE("a potential may hold over several rounds") {
  const auto over = [](const std::string& rounds, const std::string& more) {
    return outcome(about_x(
        "b := true; while b do b ~~ {0,1}; if b then x++ fi end return x",
        fmt::format(
            "requires x >= 0 invariant x >= 0 potential x + {1} every {0} rounds conclude E[res] <= x + {1}",
            rounds, more)));
  };
  CHECK(over("2", "1") == "proved");
  CHECK(over("1", "1") == "potential-round");
  CHECK(over("8", "9 / 10") == "potential-round");
  CHECK(over("9", "1") == "hint");
}

}  // namespace couplet::test
