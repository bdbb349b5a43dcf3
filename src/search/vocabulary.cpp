// The terms and conditions that the programs and the claim suggest.
#include "couplet/surface/hints.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

bool is_connective(const Term& term) {
  return (term.op() >= Op::Not && term.op() <= Op::Iff) ||
         ((term.is(Op::Equal) || term.is(Op::Unequal)) && term.arg(0).type().is(Kind::Bool));
}

/// Every list of arguments for a function from these variables, all from one side.
void add_calls(const lang::Function& function, const Terms& variables, Terms args, Terms& calls) {
  constexpr std::size_t most_calls = 24;
  if (calls.size() >= most_calls) return;
  if (args.size() == function.parameters.size()) return calls.push_back(lang::call(function, args));
  for (const Term& variable : variables) {
    const bool fits = variable.type() == function.parameters[args.size()].type() && !contains(args, variable);
    if (fits && (args.empty() || args[0].side() == variable.side()))
      add_calls(function, variables, joined(args, {variable}), calls);
  }
}

/// The guards, conditions and array cells in a program's own expressions.
Terms things_tested(const lang::Program& program) {
  Terms found;
  for (const auto& conditional : statements_of<form::If>(program.body))
    append(found, atoms_of(conditional->guard()));
  lang::for_each_subterm(joined(expressions_in(program.body), {program.result}), false, [&](const Term& term) {
    if (term.is(Op::If)) append(found, atoms_of(term.arg(0)));
    if (term.is(Op::Xor)) append(found, atoms_of(term));
    if (term.is(Op::Select)) found.push_back(term);
    if (term.is(Op::Store)) found.push_back(lang::apply(Op::Select, slice(term.args(), 0, 2)));
  });
  return found;
}

}  // namespace

std::size_t scale_of(const lang::Coupling& coupling) {
  constexpr std::size_t ordinary = 600;
  return 1 + expressions_in(joined(coupling.programs.left->body, coupling.programs.right->body)).size() / ordinary;
}

Block outer_loops(const Block& block) {
  Block loops;
  for (const auto& statement : block)
    append(loops, statement->is<form::While>() ? Block{statement}
                                               : outer_loops(joined(statement->body(), statement->otherwise())));
  return loops;
}

Terms atoms_of(const Term& formula) {
  if (!is_connective(formula)) return formula.is(Op::Literal) ? Terms() : Terms{formula};
  Terms atoms;
  for (const Term& arg : formula.args()) append(atoms, atoms_of(arg));
  return atoms;
}

Terms measures_of(const Problem& problem, const Terms& variables) {
  Terms measures;
  lang::for_each_subterm(joined(problem.coupling.final_terms(), hints_of(problem.coupling).terms()), false,
                         [&](const Term& written) {
                           if (!written.is(Op::Call) && !written.is(Op::Select)) return;
                           const Term term = problem.coupling.expand_results(written);
                           if (!free_variables(term).empty() && reads_only(term, variables))
                             add_unique(measures, term);
                         });
  for (const auto& function : problem.spec.functions) {
    Terms calls;
    // One that calls an unknown function which the claim never meets has no values to observe.
    if (function->body && !function->parameters.empty()) add_calls(*function, variables, {}, calls);
    for (const Term& each : calls) add_unique(measures, each);
  }
  for (const Term& variable : variables) {
    if (variable.type().is(Kind::List)) measures.push_back(lang::apply(Op::Length, {variable}));
    for (std::size_t i = 0; variable.type().is(Kind::Tuple) && i < variable.type().parts().size(); ++i)
      measures.push_back(lang::project(variable, i));
  }
  return measures;
}

Terms predicates_on(const Problem& problem, const Terms& variables) {
  const lang::Coupling& coupling = problem.coupling;
  Terms predicates;
  lang::TermSet seen;
  const lang::TermSet readable(variables.begin(), variables.end());
  const auto add = [&](const Term& predicate) {
    if (!predicate.type().is(Kind::Bool) || free_variables(predicate).empty() || !reads_only(predicate, readable))
      return;
    const Term positive = predicate.is(Op::Unequal) ? negation(predicate) : predicate;
    if (seen.insert(positive).second) predicates.push_back(positive);
  };
  for (const Term& variable : variables) {
    if (variable.side() == Side::Left) add(equal(variable, move_side(variable, Side::Left, Side::Right)));
  }
  const Pair<Terms> tested = {things_tested(*coupling.programs.left), things_tested(*coupling.programs.right)};
  for (const Term& each : tested.left) {
    // The right sample of an index is not known yet when the two cells are compared, but it is the same.
    const Term left = on_side(each, Side::Left);
    const Term right = on_side(each, Side::Right);
    add(equal(left, each.is(Op::Select) ? right.with({right.arg(0), left.arg(1)}) : right));
  }
  for (const Term& term : joined(coupling.final_terms(), terms_of(coupling.pre)))
    std::ranges::for_each(atoms_of(coupling.expand_results(term)), add);
  for (const lang::LoopHint& loop : hints_of(coupling).loops) {
    for (const lang::Clause& invariant : loop.invariants) std::ranges::for_each(atoms_of(invariant.term), add);
  }
  std::ranges::for_each(joined(variables, measures_of(problem, variables)), add);
  for (const Side side : both_sides) std::ranges::for_each(on_side(tested[side], side), add);
  return predicates;
}

}  // namespace couplet::search
