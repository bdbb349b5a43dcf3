// Paths with weights, and the maximal coupling. Each side condition has a false claim that only it stops.
#include "judgments.hpp"

namespace couplet::test {
namespace {

const std::string weighted_line = R"(const steps : int where steps >= 0
program P(x : int, z : int)
  for t in [1..steps] do
    b ~~ {0,1}
    x := b ? z : x
  end
  return x
coupling c : P ~ P
  requires ={z} and x{1} = 0 and x{2} = 1
  path over x weight 3 by 1/2
  conclude tv(res{1}, res{2}) <= 3 * (1/2) ^ steps
end)";

const std::string weighted_cells = R"(const steps : int where steps >= 0
program P(a : int array)
  for t in [1..steps] do
    b ~~ {0,1}
    a[1] := b ? 0 : a[1]
  end
  return a
coupling c : P ~ P
  requires forall j : int, j != 1 => a{1}[j] = a{2}[j]
  path over a[1..1] at u weight 3 * u by 1/2
  conclude tv(res{1}, res{2}) <= 3 * (1/2) ^ steps
end)";

}  // namespace

TEST_CASE("kernel: no step of a path is shorter than 1") {
  for (const std::string& text : {weighted_line, weighted_cells}) {
    CHECK(outcome(text) == "proved");
    CHECK(outcome(replaced(replaced(text, "weight 3", "weight 1/2"), "<= 3", "<= 1/2")) == "path-weight");
  }
}

TEST_CASE("kernel: a step contracts in its own length, and the start adds up the lengths") {
  for (const std::string& text : {weighted_line, weighted_cells}) {
    CHECK(outcome(replaced(replaced(text, "by 1/2", "by 1/4"), "(1/2) ^", "(1/4) ^")) == "path-step");
    CHECK(outcome(replaced(text, "<= 3", "<= 1/2")) == "path-start");
  }
}

TEST_CASE("kernel: what a weight may read") {
  const auto weighed_by = [](const std::string& text, const std::string& weight) {
    return messages(check_text(replaced(text, "weight 3", "weight " + weight), as_written));
  };
  CHECK_THAT(weighed_by(weighted_line, "t"), Contains("leaves alone"));
  CHECK_THAT(weighed_by(replaced(weighted_cells, "a[1] := b ? 0 : a[1]", "skip"), "a[1]"),
             Contains("may not read the array"));
  const auto of_the_right = [](kernel::TheoremRule& each) {
    std::get<rule::Path>(each).weight = as_real(lang::variable("x", Side::Right, integer));
  };
  CHECK_THAT(reused(weighted_line, weighted_line, {}, of_the_right), Contains("not in scope"));
}

TEST_CASE("kernel: sample maximally") {
  const auto by = [](const std::string& left, const std::string& right, const std::string& post) {
    return Claim("true", left, right, post).by({{rule::SampleMaximal{}}});
  };
  CHECK(by("x ~~ [1..3]", "x ~~ [1..3]", "={x}") == "proved");
  CHECK(by("x ~~ [1..3]", "x ~~ [1..4]", "={x} or x{2} = 4") == "proved");
  CHECK(by("x ~~ [1..3]", "x ~~ [1..4]", "={x}") == "postcondition");
  CHECK(by("x ~~ [1..0]", "x ~~ [1..4]", "false") == "proper");
  CHECK(by("x ~~ [1..4]", "x ~~ [1..0]", "false") == "proper");
  CHECK_THAT(by("x ~~ [1..3]", "b ~~ {0,1}", "true"), Contains("of one type"));
  CHECK_THAT(by("x ~~ [1..3]; x := 0", "x ~~ [1..3]", "={x}"), Contains("one draw a side"));
}

TEST_CASE("kernel: a mean under the maximal coupling") {
  const std::string coins = R"(program L() b ~~ Bern(1/4) return b
program R() b ~~ Bern(3/4) return b
coupling c : L ~ R
  couple b by maximal
  conclude tv(res{1}, res{2}) <= 1/2
end)";
  CHECK(outcome(coins) == "proved");
  CHECK(outcome(replaced(coins, "<= 1/2", "<= 2/5")) == "potential-start");
  CHECK(outcome(replaced(coins, "res{2})", "not res{2})")) == "mean");
}

}  // namespace couplet::test
