// Which parameter a recursive function descends on.
#include "couplet/trusted/lang/sums.hpp"

#include "mistakes.hpp"

namespace couplet::syntax {
namespace {

using lang::Function;
using lang::Op;
using lang::Term;
using lang::Terms;

/// Whether every recursive call in `term` passes, at `position`, a tail of that parameter.
bool shrinks(const Term& term, const Function& function, std::size_t position, const Terms& tails) {
  if (term.is(Op::Call) && &term.function() == &function && !contains(tails, term.arg(position))) return false;
  const bool opens =
      term.is(Op::Match) && (term.arg(0) == function.parameters[position] || contains(tails, term.arg(0)));
  return std::ranges::all_of(term.args(), [&](const Term& arg) {
    return shrinks(arg, function, position,
                   opens && &arg == &term.args().back() ? joined(tails, {term.binders()[1]}) : tails);
  });
}

}  // namespace

std::optional<std::size_t> find_descent(const Function& function) {
  const Span& span = function.span;
  bool recursive = false;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    recursive |= term.is(Op::Call) && &term.function() == &function;
  });
  if (!recursive) return std::nullopt;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    const auto is_again = [&](const Term& part) { return part.is(Op::Call) && &part.function() == &function; };
    if (lang::has_shape(term) && lang::involves({lang::shape_of(term).shape}, is_again))
      throw InputError(
          span, "recursion",
          fmt::format("inside a sum or a chance, a call of `{}` by itself cannot read the index", function.name));
  });
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    if (shrinks(function.body, function, i, {})) return i;
  }
  throw InputError(span, "recursion",
                   fmt::format("`{}` may never end: its recursion must be structural, on a list", function.name),
                   {"`match` on a list parameter, and pass its tail in every recursive call"});
}

}  // namespace couplet::syntax
