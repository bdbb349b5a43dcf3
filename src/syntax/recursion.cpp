// Which parameter a recursive function descends on.
#include "couplet/trusted/lang/sums.hpp"
#include "couplet/trusted/logic/argument.hpp"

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

/// How much an `int` parameter looks as if it falls: it is tested, and each call passes a part of it.
int promise_of(const Function& function, std::size_t position) {
  const Term& parameter = function.parameters[position];
  int promise = parameter.type().is(lang::Kind::Int) ? 4 : 0;
  bool is_tested = false;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) {
    is_tested = is_tested || (term.is(Op::If) && mentions(term.arg(0), parameter));
    if (!term.is(Op::Call) || &term.function() != &function) return;
    const Term& passed = term.arg(position);
    const bool cuts = passed.is(Op::Subtract) || passed.is(Op::Div) || passed.is(Op::Mod);
    promise =
        std::min(promise, passed == parameter ? 0 : 1 + (cuts ? 1 : 0) + (mentions(passed, parameter) ? 1 : 0));
  });
  return is_tested && promise > 0 ? promise + 4 : promise;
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
    if (function.parameters[i].type().is(lang::Kind::List) && shrinks(function.body, function, i, {})) return i;
  }
  std::size_t best = 0;
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    if (promise_of(function, i) > promise_of(function, best)) best = i;
  }
  if (!function.parameters.empty() && promise_of(function, best) > 0) return best;
  throw InputError(
      span, "recursion",
      fmt::format("`{}` may never end: its recursion must be structural, on a list, or on an `int` that falls",
                  function.name),
      {"`match` on a list parameter, and pass its tail in every recursive call; or write `n <= 0 ? ... : f(n - "
       "1)`"});
}

}  // namespace couplet::syntax
