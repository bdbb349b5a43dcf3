#include "couplet/trusted/kernel/proof.hpp"
#include "couplet/trusted/lang/runs.hpp"
#include "couplet/trusted/logic/argument.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

void check_closed(const Terms& terms, const Terms& parameters) {
  for (const Term& parameter : parameters) {
    const bool own = parameter.is(Op::Variable) && parameter.side() == Side::Logical &&
                     std::ranges::count(parameters, parameter) == 1;
    require(own, "its parameters are not distinct logical variables");
  }
  for (const Term& free : free_variables(terms)) {
    require(contains(parameters, free), "it reads a variable that is not a parameter");
  }
}

/// Each variable is bound in one place, and the walk meets that place before any use. So one set of tails will do.
void check_descent(const lang::Function& function) {
  const Term list = function.shrinking ? function.parameters.at(*function.shrinking) : Term();
  lang::TermSet tails;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    if (term.is(Op::Match) && (term.arg(0) == list || tails.contains(term.arg(0)))) tails.insert(term.binders()[1]);
    if (!term.is(Op::Call) || &term.function() != &function) return;
    require(list && tails.contains(term.arg(*function.shrinking)), "its recursion may never end");
  });
}

/// Under the tests of the `? :` around each call, the integer is positive, and the call passes a smaller one.
void add_descents(const lang::Function& function, const Term& part, const Terms& tests, SideConditions& owed) {
  const auto is_again = [&](const Term& each) { return each.is(Op::Call) && &each.function() == &function; };
  if (!lang::involves({part}, is_again)) return;
  if (is_again(part)) {
    const Term& before = function.parameters.at(*function.shrinking);
    const Term falls = lang::all_of(
        {compare(Op::Less, lang::integer(0), before), compare(Op::Less, part.arg(*function.shrinking), before)});
    oblige(owed, {mapped(tests, logic::written_out),
                  {logic::written_out(falls), {function.span, "recursion", {}, function.name, before}}});
  }
  for (std::size_t i = 0; i < part.args().size(); ++i) {
    const bool is_branch = part.is(Op::If) && i > 0;
    // A call counts even if its value is never used, since evaluation makes it.
    add_descents(function, part.is(Op::Let) && i > 0 ? part.body_at({part.arg(0)}) : part.arg(i),
                 is_branch ? joined(tests, {i == 1 ? part.arg(0) : negation(part.arg(0))}) : tests, owed);
  }
}

void check_unnumbered(const Term& term) {
  const bool is_numbered = term.is(Op::Member) ||
                           (term.is(Op::Rank) && term.arg(0).type().is(lang::Kind::Abstract)) ||
                           (term.is(Op::Literal) && term.type().is(lang::Kind::Abstract) && term.value() != 0);
  require(!is_numbered, "it takes the values of an abstract type for numbers");
}

}  // namespace

void Definitions::admit_calls(const Terms& terms) {
  lang::for_each_subterm(terms, false, [&](const Term& term) {
    if (term.is(Op::Call)) admit(term.function());
    check_unnumbered(term);
  });
}

void Definitions::admit(const lang::Function& function) {
  if (admitted_.contains(&function)) return;
  const bool first_visit = started_.insert(&function).second;
  require(first_visit, "it is one of several functions that call one another");
  if (const auto position = function.shrinking) {
    const bool has_measure = function.body && *position < function.parameters.size() &&
                             (function.recurses_on(lang::Kind::List) || function.recurses_on(lang::Kind::Int));
    require(has_measure, "it has no list or integer to recurse on");
  }
  if (function.body && first_visit) {
    require(function.body.type() == function.result, "its body has another type than its result");
    check_closed({function.body}, function.parameters);
    if (function.recurses_on(lang::Kind::Int)) {
      add_descents(function, function.body, {}, descents);
    } else {
      check_descent(function);
    }
    lang::for_each_subterm({function.body}, false, [&](const Term& term) {
      if (term.is(Op::Call) && &term.function() != &function) admit(term.function());
      check_unnumbered(term);
    });
  }
  admitted_.insert(&function);
}

Diagnostics find_inadmissible(const lang::Spec& spec) {
  Definitions definitions;
  Span place;
  try {
    for (const auto& function : spec.functions) {
      place = function->span;
      definitions.admit(*function);
    }
    for (const auto& table : spec.tables) {
      place = table->span;
      for (const lang::Row& row : table->rows) {
        const bool is_of_any = !table->compound.parts.empty();
        check_closed({row.value, row.weight},
                     is_of_any ? joined(table->parameters, {row.value}) : table->parameters);
      }
    }
    for (const lang::Fact& fact : spec.facts) {
      place = fact.span;
      check_closed({fact.formula}, fact.is_corollary
                                       ? mapped(spec.programs, [](const auto& each) { return run_of(*each); })
                                       : Terms());
    }
  } catch (const Misapplied& why) {
    return {{place, "definition", std::string("the kernel does not admit this: ") + why.what()}};
  }
  return {};
}

}  // namespace couplet::kernel
