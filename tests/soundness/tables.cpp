// Tables that are read a cell at a time, guesses, and sums of pointwise bounds. A slip reads a cell twice, moves or
// breaks a law, uses a table whole, or makes a claim a little too strong.
#include <array>

#include <fmt/core.h>

#include "couplet/check/eval.hpp"
#include "couplet/support/text.hpp"

#include "choices.hpp"
#include "generator.hpp"

namespace couplet::soundness {
namespace {

constexpr std::array<const char*, 11> table_forms = {
    R"(program P()
  a ~~ each j in [1..«n¦n - 1»] : Bern(«$bias¦j = 2 ? 0 : $bias»)
  streak := $start
  for i in [1..n] do streak := a[«i¦1¦i div 2 + 1¦i + 1»] ? $grown : «$start¦0» end
  return streak
program Q()
  streak := $start
  for i in [1..n] do coin ~~ Bern($bias); streak := coin ? $grown : $start end
  return streak
coupling c : P ~ Q
  defer a{1} as fresh
  invariant ={i, streak} and 1 <= i{1} and forall j in [«i{1}¦1¦i{1} + 1»..n], fresh{1}[j]
  couple a ~ coin by «identity¦fun s -> not s»
  conclude same(res{1}, res{2})
end)",
    R"(program P()
  total := $start
  for i in [1..n] do roll ~~ [0..$top]; total := ⟦total + roll¦roll + total⟧ end
  return total
program Q()
  a ~~ each j in [1..1] : [0..$top]
  total := $start
  for i in [1..n] do total := total + a[1]; «a[1] ~~ [0..$top]¦skip¦a[2] ~~ [0..$top]¦a[1] := 0¦a[1] ~~ [1..$top]» end
  return total
coupling c : P ~ Q
  defer a{2} as fresh
  invariant ={i, total} and «fresh{2}[1]¦true»
  couple roll ~ a by identity
  conclude same(res{1}, res{2})
end)",
    R"(const ask(H : int list) : int
assume forall H : int list, «1¦0» <= ask(H) <= $top
program P()
  f ~~ each j in [1..$top] : [$start..2]
  H := []
  for t in [1..n] do H := f[ask(H)] :: H end
  return H
program Q()
  memo := array(0); asked := array(false); H := []
  for t in [1..n] do
    if «not asked[ask(H)]¦true» then memo[ask(H)] ~~ [$start..2]; asked[ask(H)] := «true¦false» fi
    H := memo[ask(H)] :: H
  end
  return H
coupling c : P ~ Q
  defer f{1} as fresh
  invariant ={t, H} and f{1} = memo{2} and forall j in [1..$top], «fresh{1}[j] != asked{2}[j]¦fresh{1}[j]»
  couple f ~ memo by identity
  conclude same(res{1}, res{2})
end)",
    R"(program P(p : real)
  open ~~ each j in [1..⟦n¦$top¦n + $top⟧] : Bern(p)
  size := 0
  while open[size + 1] do size++; «skip¦open[size + 1] := size < 3¦open[size + 1] := open[size] and size < 2¦p := 0» end
  return size
claim c : P
  requires ⟦0 <= p «<¦<=» 1¦p = $bias¦«0¦-1» <= p <= $bias⟧
  defer open as fresh
  invariant size >= 0 and not fresh[size + 1] and forall j : int, j > size + 1 => fresh[j] or not open[j]
  potential size + (open[size + 1] ? «1 / (1 - p)¦1» : 0)
  conclude E[res] <= «p / (1 - p)¦p¦p * p / (1 - p)»
end)",
    R"(program P(p : real)
  a ~~ each j in [1..n] : Bern(p)
  all := true
  for i in [1..n] do all := all and a[«i¦1¦min(i, 2)»]; ⟦skip¦a[i] ~~ Bern(p)¦a[i] := true¦a[i + «0¦1»] ~~ Bern(1)⟧ end
  return all
claim c : P
  requires ⟦0 <= p <= «1¦2»¦p = $bias⟧
  defer a as fresh
  invariant 1 <= i <= n + 1 and forall j in [i..n], fresh[j]
  potential all ? p ^ (n + 1 - i) : 0
  conclude Pr[res] <= p ^ «n¦(n + 1)»
end)",
    R"(program P(p : real)
  a ~~ each j in [1..n] : Bern(p)
  hits := $start
  for i in [1..n] do if a[i] then hits++ fi end
  return hits
coupling c : P ~ P
  requires 0 <= p{2} «<= p{1}¦<= p{1} + $bias and 0 <= p{1} and p{2} <= 1 and p{1}» <= 1
  defer a{1} as left
  defer a{2} as right
  invariant ={i} and 1 <= i{1} and hits{1} >= hits{2} and forall j in [i{1}..n], left{1}[j] and «right{2}[j]¦true»
  couple a by «monotone¦identity»
  conclude «res{1} dominates res{2}¦res{2} dominates res{1}¦same(res{1}, res{2})»
end)",
    R"(program P(secret : int)
  x := «secret mod ($top + 1)¦secret¦secret mod ($top + 2)»
  return $shown
program Q()
  x ~~ [«0¦1»..$top]
  return $shown
coupling c : P ~ Q
  couple x by «identity¦fun s -> 0¦fun s -> s + 1»
  conclude ratio(res{1}, res{2}) <= «$top + 1¦$top¦1»
end
claim rare : Q
  conclude Pr[res = $start] <= $bias
end
corollary summed_up(s : int) : Pr[P(s) : res = «$start¦1 - $start»] <= «($top + 1)¦$top¦1» * $bias by «summed c¦c», rare)",
    R"(program P()
  coin ~~ Bern($bias)
  bad := ⟦coin¦not coin⟧
  return bad
program Q()
  coin ~~ Bern($bias)
  guess ~~ Bern(«1 / 2¦1 / 4¦1¦0»)
  return «guess¦not guess¦coin and guess»
coupling c : P ~ Q
  couple coin by identity
  couple bad ~ guess by «identity¦fun s -> true¦fun s -> not s»
  conclude ratio(res{1}, res{2}) <= ⟦«2¦1¦$bias»¦fun v -> v ? «2¦1» : «2¦1 / 2¦-2»¦2 + $bias⟧
end)",
    R"(program P()
  a ~~ each j in [1..n] : Bern($bias)
  all := true
  for i in [1..n] do bad := a[i]; all := all and bad end
  return all
program Q()
  a ~~ each j in [1..n] : Bern($bias)
  all := true
  for i in [1..n] do guess ~~ {0,1}; all := all and «guess¦not guess¦guess and a[1]» end
  return all
coupling c : P ~ Q
  couple bad ~ guess by identity
  invariant ={i, all} and 1 <= i{1} <= n + 1 and exp(cost) <= «2 ^ (i{1} - 1)¦1¦2»
  conclude ratio(res{1}, res{2}) <= «2 ^ n¦2¦1¦2 ^ n / 2»
end
corollary summed_up : Pr[P() : res] <= «2 ^ n¦2¦1» * Pr[Q() : «res¦not res¦false»] by summed c)",
    R"(program P()
  roll ~~ table { 1: 1 / 10; 2: 2 / 10; 3: 3 / 10; 4: 4 / 10 }
  return roll
program Q()
  roll ~~ [1..«4¦3¦5»]
  return roll
coupling c : P ~ Q
  couple roll by identity
  conclude ratio(res{1}, res{2}) <= fun v -> «2 * abs(v) / 5¦2 * v / 5¦abs(v) / 3¦8 / 5»
end
claim weighted : Q
  conclude E[res «>¦>=¦<» $top ? 2 * abs(res) / 5 : 0] <= (10 - $top * ($top + 1) / 2) / «10¦11»
end
corollary summed_up : Pr[P() : res «>¦>=¦<=» $top] «<=¦<¦>=» (10 - $top * ($top + 1) / 2) / «10¦11» by summed c«, weighted¦»)",
    R"(program P(p : real)
  b ~~ Bern(p)
  ⟦skip¦skip¦while b do skip end⟧
  return b
coupling c : P ~ P
  requires 0 <= p{1} <= «2¦3» * p{2} and p{1} <= 1 and p{2} <= $bias
  couple b by identity
  conclude ratio(res{1}, res{2}) <= «2¦1¦fun v -> v ? 2 : 1 / (1 - $bias)¦fun v -> v ? 2 : 0»
end
corollary summed_up(p : real, q : real) : «0 <= p <= 2 * q¦0 <= p and 0 <= q» and p <= 1 and q <= $bias => Pr[P(p) : «res¦not res¦true»] <= «2¦1¦3» * Pr[P(«q¦q / 2») : res] by summed c)"};

constexpr std::array<Part, 5> table_parts = {{{"$bias", "⟦(1 / 2)¦(1 / 3)¦(1 / 4)¦(2 / 3)¦(2 / 5)⟧"},
                                              {"$top", "⟦1¦2¦3⟧"},
                                              {"$start", "⟦0¦1⟧"},
                                              {"$shown", "⟦x¦x mod 2¦min(x, 1)⟧"},
                                              {"$grown", "⟦streak + 1¦2 * streak + 1¦1 - streak¦streak + i⟧"}}};

/// Code on the integers `x` and `y`, the input `k`, and the table `a`. Its slips are left to be chosen.
class TableCode {
 public:
  TableCode(std::mt19937& random, bool has_loops)
      : random_(random),
        has_loops_(has_loops),
        law_(chosen(random() % 6 == 0
                        ? "⟦[0..abs(x) + 1]¦[1..@]¦[y..y + 1]⟧"
                        : "⟦[0..1]¦[0..1]¦[0..2]¦[@..@ + 1]¦[0..@ mod 2 + 1]¦[0..k]¦table { 0: 1 / 4; 2: 3 / 4 }⟧",
                    random)) {}

  std::string body(std::size_t length) {
    std::string text = chosen("  x := ⟦0¦1¦k⟧; y := ⟦0¦1¦2⟧\n  ", random_);
    text += table() + "\n";
    for (std::size_t i = 0; i < length; ++i) text += "  " + statement(1) + "\n";
    return text;
  }

  std::string value() { return filled("⟦$cell¦$cell¦$cell + $cell¦$cell + x¦y + 1¦(x > 0 ? $cell : y)⟧"); }

 private:
  std::string table() {
    return chosen("a ~~ each j in [⟦0¦1¦1¦x⟧..⟦1¦2¦2⟧] : ", random_) + replaced(law_, "@", "j");
  }

  std::string index() { return chosen("⟦1¦1¦2¦2¦0¦x¦y¦k¦a[⟦1¦2¦x⟧]⟧", random_); }

  /// Each `$cell` and `$value` is chosen by itself, and `$at` once.
  std::string filled(const std::string& form) {
    std::string text = chosen(form, random_);
    text = replaced(replaced(text, "$law", replaced(law_, "@", "$at")), "$at", index());
    for (std::size_t at = 0; (at = text.find("$value")) != std::string::npos;) text.replace(at, 6, value());
    for (std::size_t at = 0; (at = text.find("$cell")) != std::string::npos;)
      text.replace(at, 5, "a[" + index() + "]");
    return text;
  }

  std::string statement(int depth) {
    const std::size_t kind = random_() % (depth == 0 ? 6 : has_loops_ ? 11 : 8);
    if (kind < 3) return filled("⟦⟦x¦y⟧ := $value¦⟦x¦y⟧ := $value¦x, y := $value, x¦y ~~ [0..abs($cell) mod 2]⟧");
    if (kind < 5)
      return filled(
          "⟦a[$at] ~~ $law¦a[$at] ~~ $law¦a[$at] ~~ [1..2]¦a[$at] := $value¦a[$at] ~~ [0..abs($cell) mod 2]⟧");
    if (kind == 5) {
      return random_() % 2 == 0 ? table()
                                : filled(
                                      "⟦b := a; x := b[1]¦y := sum(u in [1..2], a[u])¦k := 2¦a := array(1)¦"
                                      "a[1], y := $cell, $cell¦x := sum(u in [1..2], u * $cell)⟧");
    }
    const std::string guard = filled("$cell ⟦>¦=¦!=⟧ ⟦0¦1¦x¦$cell⟧");
    const std::string first = statement(depth - 1);
    const std::string second = statement(depth - 1);
    if (kind < 8) return fmt::format("if {} then {} else {} fi", guard, first, second);
    if (kind == 8) return fmt::format("for i in [1..2] do y := y + a[i]; {} end", first);
    return fmt::format("t := 0; while {} and t < 2 do {}; {}; t++ end", guard, first, second);
  }

  std::mt19937& random_;
  bool has_loops_;
  /// With `@` for the index.
  std::string law_;
};

/// A bound is only a test if it is tight, or just past that.
std::string tight_claim(const std::string& program, std::mt19937& random) {
  const std::string quantity = chosen("⟦Pr[res ⟦>¦=¦<=⟧ ⟦0¦1¦2⟧]¦Pr[res mod 2 = 0]¦E[abs(res)]⟧", random);
  const std::string head = program + "claim c : P\n  requires k = 1\n  defer a as fresh\n  conclude " + quantity;
  std::string exact = "1 / 2";
  try {
    const check::Report draft = check::load(Source("draft.cpl", head + " <= 0\nend\n"));
    if (draft.spec)
      exact =
          check::evaluate(*draft.spec, {"", {"k = 1"}, ""}).points.at(0).evaluation.findings.at(0).left.get_str();
  } catch (const InputError&) {
    // A draw is not proper, so no bound may be proved.
  }
  return head + replaced(chosen(" ⟦<= @¦>= @¦<= @ - 1 / 500¦>= @ + 1 / 500⟧\nend\n", random), "@", exact);
}

}  // namespace

std::string random_table_program(std::uint32_t seed) {
  std::mt19937 random(seed);
  TableCode code(random, true);
  const std::string body = code.body(2 + random() % 4);
  return "program P(k : int)\n" + body + "  return (x, y, " + code.value() + ")\n";
}

std::string random_tables(std::uint32_t seed) {
  std::mt19937 random(seed);
  const std::size_t kind = random() % 8;
  if (kind < 3) return one_of(table_forms, table_parts, "const n : int where n >= 0\n", random());
  TableCode code(random, random() % 4 == 0);
  const std::string body = code.body(1 + random() % 3);
  const std::string result = "  return " + code.value() + "\n";
  const std::string program = "program P(k : int)\n" + body + result;
  if (kind < 7) return tight_claim(program, random);
  const std::string other = random() % 2 == 0 ? body : replaced(body, "a[1]", "a[2]");
  return program + "program Q(k : int)\n" + other + result +
         chosen(
             "coupling c : P ~ Q\n  requires «={k}¦0 <= k{2} <= 2» and «0¦-1» <= k{1} <= 2\n  defer a{1} as fresh\n"
             "«  defer a{2} as fresh\n¦»  conclude same(res{1}, res{2})\nend\n",
             random);
}

}  // namespace couplet::soundness
