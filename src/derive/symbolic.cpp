#include "symbolic.hpp"

#include <fmt/core.h>

namespace couplet::derive {
namespace {

constexpr std::size_t largest_definition = 25;

/// `unknown` in terms of the rest, given that `side` equals `other`; no term if that is not evident.
Term solve(const Term& side, const Term& other, const Term& unknown) {
  if (side == unknown) return other;
  if (side.is(Op::Not)) return solve(side.arg(0), negation(other), unknown);
  if (!side.is(Op::Add) && !side.is(Op::Subtract)) return {};
  const bool in_first = mentions(side.arg(0), unknown);
  if (in_first == mentions(side.arg(1), unknown)) return {};
  if (in_first)
    return solve(side.arg(0), lang::apply(side.is(Op::Add) ? Op::Subtract : Op::Add, {other, side.arg(1)}),
                 unknown);
  return solve(side.arg(1),
               lang::apply(Op::Subtract, side.is(Op::Add) ? Terms{other, side.arg(0)} : Terms{side.arg(0), other}),
               unknown);
}

Term definition_in(const Term& formula, const Term& unknown) {
  if (formula == unknown) return lang::boolean(true);
  if (formula.is(Op::Not) && formula.arg(0) == unknown) return lang::boolean(false);
  if (!formula.is(Op::Equal) && !formula.is(Op::Iff)) return {};
  const bool in_first = mentions(formula.arg(0), unknown);
  if (in_first == mentions(formula.arg(1), unknown)) return {};
  return solve(formula.arg(in_first ? 0 : 1), formula.arg(in_first ? 1 : 0), unknown);
}

Formulas substituted(const Formulas& formulas, const lang::Bindings& bindings) {
  const Terms terms = substitute(terms_of(formulas), bindings);
  Formulas result;
  for (std::size_t i = 0; i < terms.size(); ++i)
    add_parts(result, terms[i] == formulas[i].term ? terms[i] : lang::simplify(terms[i]), formulas[i].span);
  return result;
}

/// Removes `unknown` without losing anything, if some formula defines it. Returns whether it is gone.
bool eliminate(Formulas& formulas, const Term& unknown, std::size_t largest) {
  Term best;
  auto source = formulas.end();
  std::size_t uses = 0;
  for (auto each = formulas.begin(); each != formulas.end(); ++each) {
    if (!mentions(each->term, unknown)) continue;
    ++uses;
    const Term definition = definition_in(each->term, unknown);
    if (!definition || (best && best.size() <= definition.size())) continue;
    best = definition;
    source = each;
  }
  if (!best || (uses > 1 && best.size() > largest)) return uses == 0;
  formulas.erase(source);
  if (uses > 1) formulas = substituted(formulas, {{unknown, best}});
  return true;
}

/// Drops the formulas that speak only of old values which nothing else speaks of.
void drop_stale(Formulas& formulas, const Terms& old_values) {
  const auto is_old = [&](const Term& free) { return contains(old_values, free); };
  std::vector<bool> kept(formulas.size());
  lang::TermSet relevant;
  for (bool grown = true; std::exchange(grown, false);) {
    for (std::size_t i = 0; i < formulas.size(); ++i) {
      const Terms free = kept[i] ? Terms() : free_variables(formulas[i].term);
      const bool stale =
          std::ranges::all_of(free, [&](const Term& each) { return is_old(each) && !relevant.contains(each); });
      if (kept[i] ||
          (stale && !lang::involves({formulas[i].term}, [](const Term& part) { return part.is(Op::Call); })))
        continue;
      relevant.insert(free.begin(), free.end());
      kept[i] = grown = true;
    }
  }
  std::size_t next = 0;
  formulas = filtered(formulas, [&](const Formula& each) { return kept[next++] || each.term.is_false(); });
}

}  // namespace

void add_parts(Formulas& formulas, const Term& term, const Span& span, kernel::Role role) {
  for (const Term& part : conjuncts(term)) {
    if (std::ranges::find(formulas, part, &Formula::term) == formulas.end()) formulas.push_back({part, span, role});
  }
}

Formulas with(Formulas formulas, const Terms& more, const Span& span) {
  for (const Term& term : more) add_parts(formulas, term, span);
  return formulas;
}

void Symbolic::run(const Pair<Block>& code) {
  for (const Side side : both_sides) {
    execute(code[side], side, values_);
    for (const Term& written : written_by(code[side])) add_unique(written_, on_side(written, side));
  }
}

void Symbolic::draw(const Terms& variables, const Span& span, const std::function<Term(const Terms&)>& relation) {
  Terms samples;
  for (const Term& variable : variables) {
    samples.push_back(lang::variable(fmt::format("#drawn{}", holders_.size()), Side::Logical, variable.type()));
    holders_[samples.back()] = variable;
  }
  add_parts(facts_, lang::simplify(substitute(relation(samples), values_)), span);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    values_[variables[i]] = samples[i];
    add_unique(written_, variables[i]);
  }
}

bool Symbolic::holds_sample(const Terms& variables) const {
  return std::ranges::any_of(holders_, [&](const auto& entry) { return contains(variables, entry.second); });
}

std::size_t Symbolic::size() const {
  std::size_t total = 0;
  for (const auto& entry : values_) total += entry.second.size();
  return total;
}

Midpoint Symbolic::midpoint(const std::function<bool(const Term&)>& wanted, const Terms& forgotten,
                            const Span& span, Terms& taken) const {
  Terms changed = written_;
  for (const Term& variable : forgotten) add_unique(changed, variable);
  const Terms old_values = mapped(changed, [](const Term& each) {
    return lang::variable("#old " + to_string(each), Side::Logical, each.type());
  });
  lang::Bindings renaming = lang::bind(changed, old_values);
  renaming.insert(holders_.begin(), holders_.end());

  Midpoint result = {substituted(facts_, renaming), {}};
  for (const Term& variable : written_) {
    if (!wanted(variable) || contains(forgotten, variable)) continue;
    add_parts(result.formulas, lang::simplify(equal(variable, substitute(values_.at(variable), renaming))), span);
  }
  for (const Term& old : old_values) eliminate(result.formulas, old, largest_definition);
  for (const Term& free : free_variables(terms_of(result.formulas))) {
    if (free.side() != Side::Logical && !wanted(free)) eliminate(result.formulas, free, 1);
  }
  drop_stale(result.formulas, old_values);

  const Terms remaining = free_variables(terms_of(result.formulas));
  lang::Bindings ghosts;
  for (std::size_t i = 0; i < changed.size(); ++i) {
    if (!contains(remaining, old_values[i])) continue;
    const std::string stem =
        "old_" + changed[i].name() +
        (changed[i].side() == Side::Logical ? "" : std::to_string(number_of(changed[i].side())));
    ghosts[old_values[i]] = taken.emplace_back(lang::fresh_variable(stem, changed[i].type(), taken));
    result.ghosts.emplace_back(taken.back(), changed[i]);
  }
  result.formulas = substituted(result.formulas, ghosts);
  return result;
}

}  // namespace couplet::derive
