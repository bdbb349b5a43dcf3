#include "list_cases.hpp"

namespace couplet::emitter {
namespace {

/// The lists in a formula that can be named outside it, and whose shape it does not show.
Terms lists_in(const Term& formula) {
  const Terms visible = free_variables(formula);
  Terms lists;
  lang::for_each_subterm({formula}, false, [&](const Term& term) {
    if (term.type().is(Kind::List) && !term.is(Op::Cons) && !term.is(Op::Nil) && reads_only(term, visible))
      add_unique(lists, term);
  });
  return lists;
}

/// Why3 gives the provers their own arrays only at the types that a goal shows, and not at those in definitions.
std::vector<lang::Type> hidden_array_types(const Term& formula) {
  const auto array_types = [&](bool in_definitions) {
    std::vector<lang::Type> types;
    lang::for_each_subterm({formula}, in_definitions, [&](const Term& term) {
      if (term.type().is(Kind::Array)) add_unique(types, term.type());
    });
    return types;
  };
  const std::vector<lang::Type> shown = array_types(false);
  return filtered(array_types(true), [&](const lang::Type& type) { return !contains(shown, type); });
}

/// That each general premise gives its instance at the simplest values.
Terms plain_instances(Term formula) {
  Terms instances;
  for (; formula.is(Op::Implies); formula = Term(formula.arg(1))) {
    for (const Term& premise : conjuncts(formula.arg(0))) {
      Term instance = premise;
      while (instance.is(Op::Forall))
        instance = instance.body_at({lang::default_value(instance.binders()[0].type())});
      if (instance != premise) instances.push_back(lang::implies(premise, instance));
    }
  }
  return instances;
}

bool is_match(const Term& term) { return term.is(Op::Match); }

void add_matched(const Term& formula, const Terms& visible, Terms& lists) {
  constexpr std::size_t most = 12;
  lang::for_each_subterm({formula}, false, [&](const Term& term) {
    if (!is_match(term) || !reads_only(term.arg(0), visible) || lists.size() >= most) return;
    const Term& list = term.arg(0);
    if (!list.is(Op::Cons) && !list.is(Op::Nil)) add_unique(lists, list);
    if (!lang::involves({term.arg(2)}, is_match)) return;
    // An inner `match` may take apart the head or the tail.
    const auto part = [&](const Term& bound) {
      return term.with({list, lang::default_value(bound.type()), bound});
    };
    add_matched(term.body_at(list.is(Op::Cons) ? list.args() : mapped(term.binders(), part)), visible, lists);
  });
}

}  // namespace

Terms matched_lists(const Terms& formulas, const Terms& visible) {
  // Only the functions that hold a `match` are written out, since the others could be of any size.
  const std::function<Term(const Term&)> opened = [&](const Term& part) {
    const bool is_call = part.is(Op::Call) && part.function().body && !part.function().shrinking;
    if (part.is(Op::Let)) return rewrite_around_sums(part.body_at({part.arg(0)}), opened);
    if (part.is(Op::Project) && part.arg(0).is(Op::Tuple)) return part.arg(0).arg(part.index());
    return is_call && lang::involves({part.function().body}, is_match) ? rewrite_around_sums(unfold(part), opened)
                                                                       : part;
  };
  Terms lists;
  if (lang::involves(formulas, is_match))
    add_matched(rewrite_around_sums(lang::all_of(formulas), opened), visible, lists);
  return lists;
}

Term with_values_named(const Term& formula) {
  if (formula.is(Op::Forall)) return with_values_named(formula.arg(0));
  return formula.is(Op::Implies) ? formula.with({formula.arg(0), with_values_named(formula.arg(1))}) : formula;
}

bool is_recursive_call(const Term& term) { return term.is(Op::Call) && term.function().recurses_on(Kind::List); }
bool hides_arrays(const Term& formula) { return !hidden_array_types(formula).empty(); }

Script list_cases(const Term& formula, bool by_cases, Terms lists, const Printer& printer, const Origin& where) {
  for (const Term& each : by_cases ? lists_in(formula) : Terms()) add_unique(lists, each);
  const auto printed = [&](const Terms& terms) {
    return mapped(terms, [&](const Term& each) { return Fields{{"term", printer(each, Printer::Atom)}}; });
  };
  const auto arrays = mapped(hidden_array_types(formula), [&](const lang::Type& type) {
    return Fields{{"element", printer(type.element())}};
  });
  return fill("rules/reminders",
              {{"lists", printed(lists)},
               {"instances", printed(by_cases ? plain_instances(formula) : Terms())},
               {"arrays", arrays}},
              where);
}

}  // namespace couplet::emitter
