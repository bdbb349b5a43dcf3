#include "expressions.hpp"

#include <functional>
#include <map>
#include <set>

#include <fmt/core.h>

#include "couplet/trusted/base/collections.hpp"

namespace couplet::soundness {
namespace {

using Words = std::vector<std::string>;

/// `L` and `l` meet in EasyCrypt, where a variable starts with a small letter.
const Words pool = {"T", "L", "l"};

/// `@` and a letter is an expression of that type.
const std::map<char, Words> expression_forms = {
    {'I',
     {"(@I + @I)", "(@I + @I)", "(@I - @I)", "(2 * @I)", "(-@I)", "(@I div 2)", "(@I mod 3)", "(@I div (-2))",
      "min(@I, @I)", "max(@I, @I)", "abs(@I)", "(@B ? @I : @I)", "@P.1", "@P.1", "length(@L)", "@A[@I]",
      "(match @W with None -> @I | _ -> @I end)"}},
    {'B',
     {"(@I < @I)", "(@I = @I)", "(@I >= @I)", "(@I <= @I < @I)", "(@L = @L)", "(@P != @P)", "(@R > @R)",
      "(@W <= @W)", "(not @B)", "(@B and @B)", "(@B or @B)", "(@B xor @B)", "(@B => @B)", "(@B <=> @B)",
      "(@B < @B)"}},
    {'R', {"(@R + @I)", "(@R - @R)", "(@R / 3)", "(@I / 2)", "(-0.5 * @R)", "min(@R, @R)", "abs(@R)"}},
    {'L', {"(@I :: @L)", "[@I, @I]", "(@B ? @L : @L)", "@P.2"}},
    {'P', {"(@I, @L)", "(@I, [])", "(@B ? @P : @P)"}},
    {'W', {"(@B ? @W : @W)", "max(@W, @W)"}},
    {'A', {"@A[@I := @I]", "array(@I)", "{1: @I, 2: @I}"}}};

const std::map<char, Words> constants = {
    {'I', {"0", "1", "1", "2", "(-3)"}}, {'B', {"true", "false"}},
    {'R', {"0.5", "1.0", "(-2/3)"}},     {'L', {"[]", "[1]", "[2, 0]", "[1, 1, 3, 0]"}},
    {'P', {"(1, [])", "(0, [2])"}},      {'W', {"None", "Some", "Other"}},
    {'A', {"array(0)", "{0: 2}"}}};

}  // namespace

Expressions::Local Expressions::fresh(char sort) { return {{pick(pool), fmt::format("v{}", ++names_)}, sort}; }

Expressions::Scope Expressions::visible(const Scope& scope, char sort) {
  Scope found;
  std::set<std::string> hiding;
  for (auto local = scope.rbegin(); local != scope.rend(); ++local) {
    if (hiding.insert(local->name[0]).second && local->sort == sort) found.push_back(*local);
  }
  return found;
}

/// `$` and a digit stands for one of `given`.
Twins Expressions::fill(const std::string& pattern, const Scope& scope, int depth,
                        const std::vector<Twins>& given) {
  Twins text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    Twins part = {pattern.substr(at, 1), pattern.substr(at, 1)};
    if (pattern[at] == '@') {
      part = expression(pattern[++at], scope, depth - 1);
    } else if (pattern[at] == '$') {
      part = given.at(static_cast<std::size_t>(pattern[++at] - '0'));
    }
    text = {text[0] + part[0], text[1] + part[1]};
  }
  return text;
}

Twins Expressions::leaf(char sort, const Scope& scope) {
  if (const Scope pairs = visible(scope, 'P'); sort == 'I' && !pairs.empty() && chance(2))
    return fill("$0.1", {}, 0, {pairs[0].name});
  const Scope variables = visible(scope, sort);
  if (variables.empty() || chance(4)) return fill(pick(constants.at(sort)), {}, 0);
  const Twins& name = variables[below(variables.size())].name;
  return {name[0], drift > 0 && chance(drift) ? variables[below(variables.size())].name[1] : name[1]};
}

Twins Expressions::let(char sort, const Scope& scope, int depth, bool then_match) {
  if (reckless && then_match && chance(2)) {
    // A call that is made outside a `match`, and read inside it.
    const Scope pair = {fresh('P')};
    const Twins outside = call(scope, 0);
    const Twins inside = fill("($0.1 + @I)", joined(scope, pair), 0, {pair[0].name});
    return fill("(let $0 = ($1, []) in match @L with [] -> 0 | $2 :: $3 -> $4 end)", scope, 0,
                {pair[0].name, outside, fresh('I').name, fresh('L').name, inside});
  }
  const char bound = "PPPILBR"[below(7)];
  const Scope names = bound == 'P' && chance(3) ? Scope{fresh('I'), fresh('L')} : Scope{fresh(bound)};
  const Twins value =
      bound == 'P' && !chance(3) ? fill("(@I, [])", scope, depth) : expression(bound, scope, depth - 1);
  const Scope inner = joined(scope, names);
  const Twins body = then_match ? match(sort, inner, depth) : expression(sort, inner, depth - 1);
  return fill(names.size() == 1 ? "(let $0 = $2 in $3)" : "(let ($0, $1) = $2 in $3)", {}, 0,
              {names.front().name, names.back().name, value, body});
}

Twins Expressions::match(char sort, const Scope& scope, int depth) {
  const Scope lists = visible(scope, 'L');
  const Local list =
      lists.empty() || chance(6) ? Local{expression('L', scope, depth - 1), 'L'} : lists[below(lists.size())];
  Scope parts = {fresh('I'), fresh('L')};
  parts[1].is_tail = !defining_.empty() && (list.is_tail || list.name == scope[0].name);
  const Twins if_empty = expression(sort, scope, depth - 2);
  return fill(
      "(match $0 with [] -> $1 | $2 :: $3 -> $4 end)", {}, 0,
      {list.name, if_empty, parts[0].name, parts[1].name, expression(sort, joined(scope, parts), depth - 1)});
}

Twins Expressions::quantifier(const Scope& scope, int depth) {
  const Local bound = fresh("IIBW"[below(4)]);
  const std::string word = pick({"forall", "exists"});
  const std::string domain = bound.sort == 'I'   ? pick({"in [0..1]", "in [1..0]", "in [-1..1]"})
                             : bound.sort == 'B' ? ": bool"
                                                 : ": Way";
  return fill(fmt::format("({} $0 {}, $1)", word, domain), {}, 0,
              {bound.name, expression('B', joined(scope, {bound}), depth - 1)});
}

Twins Expressions::call(const Scope& scope, int depth) {
  const Scope lists = visible(scope, 'L');
  const Scope tails = filtered(lists, std::mem_fn(&Local::is_tail));
  if (!tails.empty()) return fill(defining_ + "($0, @I)", scope, depth - 1, {tails[below(tails.size())].name});
  if (reckless && !defining_.empty() && !lists.empty()) {
    const Local alias = fresh('L');
    return fill("(let $0 = $1 in " + defining_ + "($0, @I))", joined(scope, {alias}), 0,
                {alias.name, lists.back().name});
  }
  return functions_.empty() ? leaf('I', scope) : fill(pick(functions_) + "(@L, @I)", scope, depth - 1);
}

Twins Expressions::expression(char sort, const Scope& scope, int depth) {
  if (sort == 'I' && depth >= 0 && chance(3)) return call(scope, depth);
  if (depth <= 0) return leaf(sort, scope);
  if (chance(6)) return let(sort, scope, depth, false);
  if (chance(6)) return match(sort, scope, depth);
  if (sort == 'B' && chance(5)) return quantifier(scope, depth);
  return fill(pick(expression_forms.at(sort)), scope, depth);
}

std::string Expressions::definitions(const std::vector<std::string>& names) {
  std::string text = "type Way = None | Some | Other\n";
  for (const std::string& name : names) {
    defining_ = name;
    const Scope parameters = {{{"L", "L"}, 'L'}, {{"x", "x"}, 'I'}};
    const Twins body = chance(2) ? let('I', parameters, 3, true) : match('I', parameters, 3);
    text += fmt::format("fun {}(L : int list, x : int) : int =\n  {}\n", name, body[0]);
    functions_.push_back(name);
  }
  defining_.clear();
  return text;
}

Twins Expressions::over(const std::vector<std::pair<std::string, char>>& variables, char sort, int depth) {
  return expression(sort,
                    mapped(variables,
                           [](const auto& each) {
                             return Local{{each.first, each.first}, each.second};
                           }),
                    depth);
}

}  // namespace couplet::soundness
