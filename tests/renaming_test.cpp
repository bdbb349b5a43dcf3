// The name of a bound variable changes nothing, whatever binds it and wherever it stands.
#include <fmt/core.h>

#include "couplet/support/json.hpp"
#include "couplet/surface/fingerprint.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/names.hpp"

#include "helpers.hpp"

namespace couplet::test {
namespace {

/// Each is an `int`. It binds `#` to 2, and `@` is an `int` that reads `#`.
const Words binders = {"(let # = 2 in @)",
                       "(let (#, _) = (2, 5) in @)",
                       "(let (_, (#, _)) = (4, (2, 5)) in @)",
                       "sum(# in [2..2], @)",
                       "(2 * count(# in [2..2], @ = 2))",
                       "((forall # in [2..2], @ = 2) ? 2 : 9)",
                       "((exists # in [2..2], @ = 2) ? 2 : 9)",
                       "((forall other # in [2..2], @ = other) ? 2 : 9)",
                       "((exists # : int, # = 2 and @ = 2) ? 2 : 9)",
                       "(match [2] with | [] -> 9 | # :: _ -> @ end)",
                       "(match [(2, true)] with | (#, _) :: _ -> @ | _ -> 9 end)",
                       "(chance(# ~~ [2..2], @ = 2) = 1 ? 2 : 9)",
                       "(let # = 7 in let # = 2 in @)"};

const std::string declarations = R"(type Item
type Way = Down | Up
const n : int where n = 5
const rate(s : int) : int
fun twice(v : int) : int = 2 * v
dist die : int = [1..6]
program P(a : int)
  k := 0
  x ~~ [1..6]
  a := a + 1
  return x
program Q(a : int)
  k := 0
  while k < 3 do x ~~ [1..6]; k++ end
  return k
)";

/// All that a spec declares but for members, which a pattern matches; and names that couplet makes up or knows.
const Words names = {"n", "rate", "twice", "die", "P", "Item", "Way",  "a",     "k",       "x",     "res",  "old",
                     "E", "Pr",   "v",     "abs", "c", "u",    "loop", "value", "outcome", "old_a", "item", "Bern"};

struct Place {
  /// True just when `$` is 2.
  std::string text;
  /// Ways to read `#` there. Each gives its value.
  Words uses = {"#"};
};

const Words in_two_runs = {"#", "(#){1}", "(# + a - a){2}", "old(# + a{1}) - old(a{1})"};
const Words in_one_run = {"#", "old(#)", "old(# + a) - old(a)"};

const std::vector<Place> places = {
    {"lemma c : $ = 2"},
    {"fun f(a : int) : int = $\nlemma c : f(0) = 2", {"#", "# + a"}},
    {"const m : int where m = $\nlemma c : m = 2"},
    {"const m : int\nassume m = $\nlemma c : m = 2"},
    {"dist d(a : int) : int = table { $: 1 }\nlemma c : chance(w ~~ d(0), w = 2) = 1", {"#", "# + a"}},
    {"program R(a : int) k := 0; x := $ return x\nclaim c : R ensures x = 2 end", {"#", "# + k"}},
    {"program R(a : int) k := 0; if $ = 2 then k := 1 fi return k\nclaim c : R ensures k = 1 end"},
    {"program R(a : int) k := 0; x ~~ [2..$] return x\nclaim c : R ensures x = 2 end"},
    {"program R(a : int) k := 0; x := array(0); x[$] := 1 return x\nclaim c : R ensures x[2] = 1 end"},
    {"program R(a : int) k := 0 return $\nclaim c : R ensures res = 2 end"},
    {"program I(b : int) return b\nprogram R(a : int) x := I($) return x\nclaim c : R ensures x = 2 end"},
    {"program R(a : int) x := 0; for k in [1..$] do x := k end return x\n"
     "claim c : R invariant x = k - 1 ensures x = 2 end"},
    {"claim c : P requires a = $ ensures a = 3 end", {"#", "# + a - a"}},
    {"claim c : P ensures $ = 2 end", in_one_run},
    {"coupling c : P ~ P ensures $ = 2 end", in_two_runs},
    {"claim c : P conclude Pr[x <= $] = 1/3 end", in_one_run},
    {"claim c : P conclude E[x + $] = 11/2 end", in_one_run},
    {"claim c : P conclude Pr[x <= 2] = $ / 6 end", {"#", "# + a - a"}},
    {"claim c : P conclude $ = 2 end",
     {"(Pr[x <= #] = 1/3 ? 2 : 8)", "(E[x + #] = 11/2 ? 2 : 8)", "(Pr[x <= old(#)] = 1/3 ? 2 : 8)",
      "(Pr[exists y in [#..#], x <= y] = 1/3 ? 2 : 8)"}},
    {"claim c : P conclude x + $ ~~ [3..8] end", in_one_run},
    {"claim c : P conclude x ~~ [1..4 + $] end"},
    {"coupling c : P ~ P conclude same(x{1} + $, x{2} + 2) end", {"#", "(#){1}"}},
    {"coupling c : P ~ P conclude tv(x{1}, x{2}) <= $ - 2 end"},
    {"coupling c : P ~ P conclude Pr[x{1} <= $] = Pr[x{2} <= 2] end", {"#", "(#){1}"}},
    {"coupling c : Q ~ Q invariant k{1} = k{2} + $ - 2 ensures ={k} end", in_two_runs},
    {"claim c : Q variant 3 - k + 9 * ($ - 2) conclude terminates end", in_one_run},
    {"claim c : Q invariant 0 <= k <= 3 potential 1 + $ conclude E[k] <= 3 end", in_one_run},
    {"coupling c : P ~ P couple x by fun w -> w + $ - 2 ensures ={x} end", {"#", "(#){1}"}},
    {"coupling c : P ~ P couple x by if $ = 2 then identity else mirror ensures ={x} end", {"#", "(#){1}"}},
    {"coupling c : P ~ P couple x when $ = 2 by mirror ensures x{1} + x{2} = 7 end", {"#", "(#){1}"}},
    {"coupling c : Q ~ Q split loop{1} at k{1} < $ as A, B ensures true end"}};

/// Binders that stand in one place only. Each spec is true.
const Words others = {"fun f(# : int) : int = # + 1\nlemma c : f(1) = 2",
                      "dist d(# : int) : int = table { #: 1 }\nlemma c : chance(w ~~ d(2), w = 2) = 1",
                      "lemma c : forall # : int, # + 1 > # by induction #",
                      "lemma c : forall # : int list, length(#) >= 0 by induction #",
                      "lemma c : match [1, 2] with | [] -> false | _ :: # -> # = [2] end",
                      "coupling c : P ~ P couple x by fun # -> 7 - # ensures x{1} + x{2} = 7 end",
                      "coupling c : P ~ P couple x by inverse fun # -> 7 - # ensures x{1} + x{2} = 7 end",
                      "coupling c : P ~ P couple x by let # = 7 in fun w -> # - w ensures x{1} + x{2} = 7 end",
                      "coupling c : P ~ P conclude ratio(x{1}, x{2}) <= fun # -> # > 0 ? 1 : 0 end",
                      "claim c : P conclude forall # in [1..6], Pr[x = #] = 1/6 end",
                      "claim c : P conclude let # = a in Pr[a = # + 1] = 1 end"};

bool has_word(const std::string& text, const std::string& word) {
  const auto is_letter = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(text[at]) != 0 || text[at] == '_');
  };
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
    if (!is_letter(at - 1) && !is_letter(at + word.size())) return true;
  }
  return false;
}

/// A spec with `#` for the name of a variable, and the names that this may take.
struct Shape {
  std::string text;
  Words free_names;

  [[nodiscard]] std::string with(const std::string& name) const {
    return declarations + replaced(text, "#", name) + "\n";
  }
};

Words unused_in(const std::string& body) {
  return filtered(names, [&](const std::string& name) { return !has_word(body, name); });
}

std::vector<Shape> shapes() {
  std::vector<Shape> all = mapped(others, [](const std::string& text) {
    return Shape{text, unused_in(text.substr(text.find('#')))};
  });
  for (const Place& place : places) {
    for (const std::string& use : place.uses) {
      for (const std::string& binder : binders)
        all.push_back({replaced(place.text, "$", replaced(binder, "@", "(" + use + ")")), unused_in(use)});
    }
  }
  return all;
}

/// What was read, hints included.
Words meaning_of(const std::string& text) {
  // An input is copied if its name stands in any `old`, so this has it copied always.
  const check::Report report = check::load(Source("spec.cpl", text + "claim copies : P ensures old(a) < a end"));
  INFO(text << messages(report));
  REQUIRE(report.spec);
  Words lines = fingerprints(*report.spec);
  for (const auto& coupling : report.spec->couplings) append(lines, fingerprints_of(hints_of(*coupling)));
  return lines;
}

/// The verdict and the values, as the program gives them.
Json outcome_of(const Workspace& workspace, const std::string& text) {
  workspace.write("spec.cpl", text);
  const auto json = [&](const Words& command) {
    return parse_json(workspace.couplet(joined(command, {"spec.cpl", "--json"})).output);
  };
  const Words settings = text.find("claim c") != std::string::npos ? Words{"--set", "a = 2"} : Words();
  return {mapped(json({"check", "--backend", "builtin", "--no-infer"}).at("results"),
                 [](const Json& each) { return each.at("verdict"); }),
          settings.empty() ? Json() : json(joined({"eval"}, settings)).at("conclusions")};
}

}  // namespace

TEST_CASE("renaming a bound variable changes no term") {
  std::size_t count = 0;
  for (const Shape& shape : shapes()) {
    const Words meaning = meaning_of(shape.with("fresh"));
    // Program variables are tried everywhere, and the other names in turn.
    for (const std::string& name : shape.free_names) {
      if (++count % 5 != 0 && name != "k" && name != "a") continue;
      INFO(shape.with(name));
      REQUIRE((meaning_of(shape.with(name)) == meaning));
    }
  }
}

TEST_CASE("renaming a bound variable changes no verdict and no value") {
  const Workspace workspace;
  std::size_t count = 0;
  std::size_t proved = 0;
  std::size_t tried = 0;
  for (const Shape& shape : shapes()) {
    if (++count > others.size() && count % 11 != 0) continue;
    const Json outcome = outcome_of(workspace, shape.with("fresh"));
    ++tried;
    proved += outcome[0] == Json::array({"proved"}) ? 1U : 0U;
    INFO(shape.with("fresh"));
    CHECK_FALSE(contains(outcome[0], "refuted"));
    const Words variables = filtered(shape.free_names, [](const std::string& name) { return name == "k"; });
    for (const std::string& name : joined(variables, {shape.free_names[count % shape.free_names.size()]})) {
      INFO("renamed to " << name);
      CHECK(outcome_of(workspace, shape.with(name)) == outcome);
    }
  }
  CHECK(proved * 4 > tried * 3);
}

TEST_CASE("EasyCrypt takes a statement with a variable renamed for the same one") {
  if (!has_easycrypt()) return;
  const Words claims = {"conclude forall # in [1..2], Pr[x = # + k] = 1/6 * (a + n) / (a + 5) or a = -5",
                        "conclude let # = a in E[x + # - a] = 5/2",
                        "ensures exists # in [1..6], # = x + old(a) + 1 - a"};
  std::string text = declarations;
  // For each theorem, the number of the one that has a fresh name in its place.
  std::vector<std::size_t> twins;
  for (const std::string& claim : claims) {
    const std::size_t first = twins.size();
    for (const char* name : {"fresh", "n", "k", "res", "v", "outcome", "twice", "old_a"}) {
      if (has_word(claim, name)) continue;
      twins.push_back(first);
      text += fmt::format("claim c{} : P {} end\n", twins.size(), replaced(claim, "#", name));
    }
  }
  const check::Report report = check_text(text);
  REQUIRE(report.proved());
  const emitter::Document document = check::Checker({}).write(report, "spec.cpl", report.selection());
  REQUIRE(document.claims.size() == twins.size());
  std::string proof = document.text();
  // Each statement is made once more, and proved by its twin alone.
  for (std::size_t i = 0; i < twins.size(); ++i) {
    const std::size_t start = proof.rfind("\nlemma " + document.claims[i] + " ");
    const std::string statement = proof.substr(start, proof.find("\nproof.", start) - start);
    proof += fmt::format("{}\nproof. by have := {} &m a. qed.\n", replaced(statement, "\nlemma ", "\nlemma again_"),
                         document.claims[twins[i]]);
  }
  const driver::Run run = run_easycrypt(driver::discover("easycrypt", Seconds(60)), proof,
                                        axiom_count(*report.spec), {.time_limit = Seconds(600)});
  INFO(run.error.line << ": " << run.error.message);
  CHECK(run.result == driver::Run::Result::Accepted);
}

}  // namespace couplet::test
