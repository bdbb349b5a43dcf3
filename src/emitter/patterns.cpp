#include "patterns.hpp"

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/base/strings.hpp"

namespace couplet::emitter {
namespace {

using lang::Op;
using lang::Term;
using lang::Terms;

bool has_same_head(const Term& a, const Term& b) {
  return a.op() == b.op() && a.type() == b.type() && a.index() == b.index() && a.args().size() == b.args().size() &&
         (!a.is(Op::Call) || &a.function() == &b.function()) && (!a.is(Op::Literal) || a == b) &&
         std::ranges::equal(a.binders(), b.binders(), {}, &Term::type, &Term::type);
}

bool matches_under(const Term& pattern, const Term& term, Terms& bound, lang::Bindings& found) {
  tick();
  if (pattern.is(Op::Variable)) {
    if (const auto known = found.find(pattern); known != found.end()) return known->second == term;
    const auto escapes = [&](const Term& each) { return mentions(term, each); };
    if (pattern.type() != term.type() || std::ranges::any_of(bound, escapes)) return false;
    found[pattern] = term;
    return true;
  }
  if (!has_same_head(pattern, term)) return false;
  for (std::size_t i = 0; i < pattern.binders().size(); ++i)
    found[pattern.binders()[i]] = bound.emplace_back(term.binders()[i]);
  for (std::size_t i = 0; i < pattern.args().size(); ++i) {
    if (!matches_under(pattern.arg(i), term.arg(i), bound, found)) return false;
  }
  return true;
}

Term tidied_sum(const Term& term) {
  const Term& a = term.arg(0);
  const Term& b = term.arg(1);
  if (b.is_number(0)) return a;
  if (a.is_number(0)) return term.is(Op::Add) ? b : b.is(Op::Literal) ? term : lang::apply(Op::Negative, {b});
  const bool cancels = term.is(Op::Add) && term.type().is(lang::Kind::Int) && b.is(Op::Literal) &&
                       a.is(Op::Subtract) && a.arg(1) == b;
  return cancels ? a.arg(0) : term;
}

Term tidied_product(const Term& term) {
  const Term& a = term.arg(0);
  const Term& b = term.arg(1);
  if (a.is_number(1) || b.is_number(1)) return a.is_number(1) ? b : a;
  return b.is(Op::Divide) && b.arg(0).is_number(1) ? lang::apply(Op::Divide, {a, b.arg(1)}) : term;
}

}  // namespace

Term canonical(const Term& term) {
  lang::Bindings renaming;
  for (const Term& each : free_variables(term))
    renaming.emplace(each, lang::variable("#" + std::to_string(renaming.size()), lang::Side::Logical, each.type()));
  return substitute(term, renaming);
}

bool matches(const Term& pattern, const Term& term, lang::Bindings& found) {
  Terms bound;
  return matches_under(pattern, term, bound, found);
}

Term tidied(const Term& term) {
  // This comes first, since EasyCrypt does not see through a divisor that it would have to work out.
  const Term undivided = rewrite(term, [](const Term& part) {
    const bool is_idle =
        part.is(Op::Divide) && (part.arg(1).is(Op::ToReal) ? part.arg(1).arg(0) : part.arg(1)).is_number(1);
    return is_idle ? part.arg(0) : part;
  });
  return rewrite(undivided, [](const Term& part) {
    if (part.is(Op::Add) || part.is(Op::Subtract)) return tidied_sum(part);
    if (part.is(Op::Multiply)) return tidied_product(part);
    if (part.is(Op::And) && part.args().size() == 2 && part.arg(0).is_true()) return part.arg(1);
    // `iota` does this by itself, and a later `case` must still find its condition in the goal.
    if (part.is(Op::Forall) && part.arg(0).is(Op::If) && part.arg(0).arg(1).is_true()) {
      const Term& choice = part.arg(0);
      return part.with({lang::apply(Op::Implies, {lang::apply(Op::Not, {choice.arg(0)}), choice.arg(2)})});
    }
    return part;
  });
}

bool is_under_connective(const Term& condition, const Term& formula) {
  return lang::involves({formula}, [&](const Term& part) {
    return (part.is(Op::And) || part.is(Op::Or)) && contains(part.args(), condition);
  });
}

std::string stem_of(const Term& variable) {
  const std::string& name = variable.name();
  const std::size_t start = name.starts_with('#')                 ? 1
                            : variable.type().is(lang::Kind::Run) ? name.find(' ') + 1
                                                                  : 0;
  return name.substr(start, name.find_first_of("#{", start) - start);
}

std::string sided_name(const Term& variable) {
  const bool sided = variable.side() == lang::Side::Left || variable.side() == lang::Side::Right;
  const std::string stem = variable.name() == "return" ? "result" : variable.name();
  return sided ? stem + std::to_string(number_of(variable.side())) : stem;
}

const char* kind_of_sum(const Term& shaped) {
  if (shaped.is(Op::Product)) return "product";
  if (shaped.is(Op::Least)) return "least";
  if (shaped.is(Op::Cells)) return "cells";
  if (shaped.is(Op::Total)) return "total";
  if (shaped.is(Op::HasMean)) return "has_mean";
  if (shaped.is(Op::Mean) && shaped.arg(2).type().is(lang::Kind::Real)) return "mean";
  return shaped.is(Op::Count) ? "count" : shaped.is(Op::Sum) ? "sum" : "chance";
}

std::vector<std::string> telling_names(const Term& term) {
  std::vector<std::string> names;
  lang::for_each_subterm({term}, false, [&](const Term& part) {
    if (part.is(Op::Call) && !part.args().empty()) add_unique(names, replaced(part.function().name, "'", ""));
  });
  const Terms free = free_variables(term);
  for (const bool arrays : {true, false}) {
    for (const Term& each : free) {
      if (each.type().is(lang::Kind::Array) == arrays) add_unique(names, stem_of(each));
    }
  }
  return names;
}

}  // namespace couplet::emitter
