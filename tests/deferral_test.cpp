// Deferred decisions. Each condition on the table has a claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

const std::string coin_table = "a ~~ each j in [1..3] : {0,1}; ";

std::string deferring(const std::string& code, const std::string& clauses = "conclude Pr[res] = 1/2") {
  return fmt::format("program P(x : int, given : bool array) {}\nclaim c : P defer a as fresh {} end", code,
                     clauses);
}

const std::string one_cell = deferring(coin_table + "return a[1]");

/// What the kernel says to the proof of `one_cell`, after a change to its first step.
std::string with_deferral(const std::function<void(rule::Defer&)>& change) {
  return reused(one_cell, one_cell, {}, [&](kernel::TheoremRule& any) { change(std::get<rule::Defer>(any)); });
}

}  // namespace

TEST_CASE("kernel: a deferred cell is drawn once, when it is first read") {
  CHECK(outcome(one_cell) == "proved");
  CHECK(outcome(deferring(coin_table + "return a[1] and a[1]")) == "proved");
  CHECK(outcome(deferring(coin_table + "return a[1] and a[1]", "conclude Pr[res] = 1/4")) == "conclusion");
  CHECK(outcome(deferring(coin_table + "return a[4]")) == "conclusion");
  CHECK(outcome(deferring(coin_table + "a[1] := true; return a[1]")) == "conclusion");
  CHECK(outcome(deferring(coin_table + "a[1] ~~ Bern(1/3); return a[1]")) == "conclusion");
  CHECK(outcome(deferring(coin_table + "b := a[1]; a[1] ~~ {0,1}; return a[1] = b")) == "proved");
}

TEST_CASE("kernel: a deferred table is used only by cells") {
  CHECK(outcome(deferring(coin_table + "b := a; return b[1]")) == "defer-use");
  CHECK(outcome(deferring(coin_table + "return exists i in [1..1], a[i]")) == "defer-use");
  CHECK(outcome(deferring(coin_table + "a := given; return a[1]")) == "defer-use");
  CHECK(outcome(deferring(coin_table + "return a", "ensures not res[1]")) == "defer-use");
}

TEST_CASE("kernel: a theorem does not read a deferred table") {
  CHECK(outcome(deferring(coin_table + "return true", "ensures not a[1]")) == "defer-claim");
  CHECK(outcome(deferring(coin_table + "return true", "conclude Pr[a[1]] = 0")) == "defer-claim");
  const std::string unless = "program P(x : int) " + coin_table +
                             "return true\ncoupling c : P ~ P defer a{1} as fresh unless a{1}[1] "
                             "conclude private(res{1}, res{2}, 0, 1) end";
  CHECK(outcome(unless) == "defer-claim");

  // The search sees that first, so here the event is changed under a finished proof.
  const check::Report report = check_text(replaced(unless, "a{1}[1]", "x{1} = x{1}"), as_written);
  REQUIRE(report.proved());
  kernel::Justification by = report.certificate.justifications.at("c");
  auto& step = std::get<rule::Defer>(by.rule);
  kernel::Justification then = *step.then;
  lang::Coupling rare = *std::get<rule::Ratio>(then.rule).rare;
  std::get<lang::conclude::Arithmetic>(rare.conclusions[0].form).quantities[0].subject =
      lang::apply(lang::Op::Select, {on_side(step.table, Side::Left), lang::integer(1)});
  std::get<rule::Ratio>(then.rule).rare = &rare;
  step.then = std::make_shared<const kernel::Justification>(then);
  CHECK_THROWS_AS(kernel::justify(by, *report.spec->couplings.back()), kernel::Misfit);
}

TEST_CASE("kernel: a deferred table has one law, which lasts and is proper") {
  CHECK(outcome(deferring(coin_table + "a ~~ each j in [1..3] : Bern(1/3); return a[1]")) == "defer-table");
  CHECK(outcome(deferring("a ~~ each j in [1..3] : Bern(x = 0 ? 1 : 0); x := 0; return a[1]", "ensures res")) ==
        "defer-law");
  CHECK(outcome(deferring("a ~~ each j in [1..3] : Bern(j); return a[1]", "conclude terminates")) ==
        "defer-proper");
  CHECK(outcome(replaced(deferring(coin_table + "return a[1]"), "given", "a")) == "defer-table");
  CHECK(outcome(deferring(coin_table + "return a[1]", "requires x ~~ [0..1] conclude Pr[res] = 1/2")) ==
        "defer-shape");
}

TEST_CASE("kernel: a deferred table has new variables") {
  CHECK(with_deferral([](rule::Defer& /*it*/) {}) == "proved");
  CHECK_THAT(with_deferral([](rule::Defer& it) { it.fresh = lang::variable("given", Side::Own, it.fresh.type()); }),
             Contains("two new variables"));
}

}  // namespace couplet::test
