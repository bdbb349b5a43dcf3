#include "tables.hpp"

namespace couplet::search {
namespace {

using Rows = std::vector<TableRow>;

/// Takes tuples apart, and arrays into the cells that some row sets, since provers compare those more easily.
void take_apart(Terms& variables, Rows& rows) {
  for (std::size_t at = 0; at < variables.size();) {
    const Term whole = variables[at];
    if (!whole.type().is(Kind::Tuple) && !whole.type().is(Kind::Array)) {
      ++at;
      continue;
    }
    std::set<lang::Rational> cells;
    for (const TableRow& row : rows) {
      for (Term rest = row.values[at]; rest.is(Op::Store); rest = Term(rest.arg(0)))
        cells.insert(rest.arg(1).value());
    }
    const auto replace = [&](Terms& terms) {
      const Term value = terms[at];
      terms.erase(terms.begin() + static_cast<std::ptrdiff_t>(at));
      for (std::size_t i = 0; whole.type().is(Kind::Tuple) && i < whole.type().parts().size(); ++i)
        terms.push_back(lang::simplify(lang::project(value, i)));
      for (const lang::Rational& cell : cells) {
        Term rest = value;
        while (rest.is(Op::Store) && rest.arg(1).value() != cell) rest = Term(rest.arg(0));
        terms.push_back(rest.is(Op::Store) || rest.is(Op::Fill)
                            ? rest.args().back()
                            : lang::apply(Op::Select, {value, lang::integer(cell)}));
      }
    };
    replace(variables);
    for (TableRow& row : rows) replace(row.values);
  }
}

/// By their value in one column; numbers in order.
std::vector<Rows> grouped(const Rows& rows, std::size_t column) {
  std::vector<Rows> groups;
  std::unordered_map<Term, std::size_t> places;
  for (const TableRow& row : rows) {
    const auto [place, is_new] = places.try_emplace(row.values[column], groups.size());
    (is_new ? groups.emplace_back() : groups[place->second]).push_back(row);
  }
  if (rows[0].values[column].is(Op::Literal))
    std::ranges::sort(groups, {}, [&](const Rows& each) { return each[0].values[column].value(); });
  return groups;
}

Term has_value(const Term& variable, const Term& value) {
  if (!variable.type().is(Kind::Bool)) return equal(variable, value);
  return value.is_true() ? variable : negation(variable);
}

Term lookup(const Terms& variables, const Rows& rows, std::size_t column) {
  if (column == variables.size() ||
      std::ranges::all_of(rows, [&](const TableRow& each) { return each.entry == rows[0].entry; }))
    return rows[0].entry;
  const Term& variable = variables[column];
  // Each value, or the last of a run of numbers, with its entry.
  std::vector<std::pair<Term, Term>> cases;
  for (const Rows& group : grouped(rows, column)) {
    const Term entry = lookup(variables, group, column + 1);
    if (!cases.empty() && cases.back().second == entry && variable.type().is_number()) cases.pop_back();
    cases.emplace_back(group[0].values[column], entry);
  }
  if (variable.type().is(Kind::Bool)) std::ranges::reverse(cases);
  const std::function<Term(std::size_t, std::size_t)> among = [&](std::size_t first, std::size_t end) {
    // A short table reads best as a list, and a long one would nest too deeply.
    constexpr std::size_t longest_list = 8;
    if (first + 1 == end) return cases[first].second;
    const std::size_t split =
        variable.type().is_number() && end - first > longest_list ? (first + end) / 2 : first + 1;
    const Term& value = cases[split - 1].first;
    const Terms branches = {among(first, split), among(split, end)};
    if (branches[0] == branches[1]) return branches[0];
    return lang::apply(Op::If, joined({variable.type().is_number() ? lang::compare(Op::AtMost, variable, value)
                                                                   : has_value(variable, value)},
                                      branches));
  };
  return among(0, cases.size());
}

Term membership(const Terms& variables, const Rows& rows, const lang::Bindings& caps, std::size_t column) {
  if (column == variables.size()) return lang::boolean(true);
  const Term& variable = variables[column];
  struct Run {
    Term first;
    Term last;
    Term rest;
  };
  std::vector<Run> runs;
  for (const Rows& group : grouped(rows, column)) {
    const Term& value = group[0].values[column];
    const Term rest = membership(variables, group, caps, column + 1);
    const bool goes_on = !runs.empty() && runs.back().rest == rest &&
                         (variable.type().is(Kind::Int) || variable.type().is(Kind::Bool)) &&
                         runs.back().last.value() + 1 == value.value();
    (goes_on ? runs.back() : runs.emplace_back(Run{value, {}, rest})).last = value;
  }
  return lang::any_of(mapped(runs, [&](const Run& run) {
    Term test = has_value(variable, run.first);
    if (run.first != run.last)
      test = variable.type().is(Kind::Bool) ? lang::boolean(true) : lang::between(run.first, variable, run.last);
    if (caps.contains(variable) && caps.at(variable) == run.last)
      test = lang::compare(Op::AtLeast, variable, run.first);
    return lang::all_of({test, run.rest});
  }));
}

}  // namespace

Term as_table(const Terms& variables, const std::vector<TableRow>& rows) {
  std::pair parts(variables, rows);
  take_apart(parts.first, parts.second);
  return lookup(parts.first, parts.second, 0);
}

Term is_among(const Terms& variables, const std::vector<TableRow>& rows, const lang::Bindings& caps) {
  if (rows.empty()) return lang::boolean(false);
  std::pair parts(variables, rows);
  take_apart(parts.first, parts.second);
  return membership(parts.first, parts.second, caps, 0);
}

}  // namespace couplet::search
