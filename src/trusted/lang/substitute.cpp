#include "couplet/trusted/lang/substitute.hpp"

#include <set>

#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "nameless.hpp"

namespace couplet::lang {
namespace {

/// Meeting a term of this size again costs less than noting it.
constexpr std::size_t small = 32;

void collect_free(const Term& term, TermSet& seen, Terms& found) {
  if ((term.size() > small || term.is(Op::Variable)) && !seen.insert(term).second) return;
  tick();
  if (term.is(Op::Variable)) found.push_back(term);
  for (const Term& arg : Nameless::node(term).args) collect_free(arg, seen, found);
}

class Substitution {
 public:
  explicit Substitution(const Bindings& bindings) : bindings_(bindings) {}

  Term operator()(const Term& term) {
    const Terms& args = Nameless::node(term).args;
    if (args.empty()) {
      const auto found = bindings_.find(term);
      if (found == bindings_.end()) return term;
      if (found->second.type() != term.type()) throw IllTyped("a variable is replaced by a term of another type");
      return found->second;
    }
    if (const auto found = done_.find(term); found != done_.end()) return found->second;
    Term result = Nameless::with(term, mapped(args, std::ref(*this)));
    done_.emplace(term, result);
    return result;
  }

 private:
  const Bindings& bindings_;
  Rebuilt done_;
};

void walk(const Term& term, bool into_calls, TermSet& seen, const std::function<void(const Term&)>& visit) {
  if (!seen.insert(term).second) return;
  tick();
  visit(term);
  for (const Term& arg : term.args()) walk(arg, into_calls, seen, visit);
  if (into_calls && term.is(Op::Call) && term.function().body) walk(term.function().body, into_calls, seen, visit);
}

bool reaches(const Term& term, bool into_sums, TermSet& seen, const std::function<bool(const Term&)>& test) {
  // A call must be noted, since it may be recursive.
  if ((term.size() > small || term.is(Op::Call)) && !seen.insert(term).second) return false;
  tick();
  if (test(term)) return true;
  const auto inside = [&](const Term& part) { return reaches(part, into_sums, seen, test); };
  if (!into_sums && has_shape(term)) return std::ranges::any_of(shape_of(term).arguments, inside);
  return std::ranges::any_of(term.args(), inside) ||
         (term.is(Op::Call) && term.function().body && inside(term.function().body));
}

Term rewrite(const Term& term, const std::function<Term(const Term&)>& change, bool into_sums, Rebuilt& done) {
  if (term.size() == 1) return change(term);
  if (const auto found = done.find(term); found != done.end()) return found->second;
  tick();
  const auto rewritten = [&](const Term& part) { return rewrite(part, change, into_sums, done); };
  Term result;
  if (!into_sums && has_shape(term)) {
    const SumShape& parts = shape_of(term);
    const Terms arguments = mapped(parts.arguments, rewritten);
    const bool is_same = std::ranges::equal(arguments, parts.arguments, Nameless::identical);
    result = change(is_same ? term : substitute(parts.shape, lang::bind(parts.parameters, arguments)));
  } else {
    result = change(term.with(mapped(term.args(), rewritten)));
  }
  done.emplace(term, result);
  return result;
}

}  // namespace

Terms free_variables(const Terms& terms) {
  TermSet seen;
  Terms found;
  for (const Term& term : terms) collect_free(term, seen, found);
  return found;
}

bool mentions(const Term& term, const Term& variable) {
  if (term.size() > small) return contains(free_variables(term), variable);
  const auto inside = [&](const Term& arg) { return mentions(arg, variable); };
  return term.is(Op::Variable) ? term == variable : std::ranges::any_of(Nameless::node(term).args, inside);
}

bool mentions_side(const Term& term, Side side) {
  return std::ranges::any_of(free_variables(term), [&](const Term& free) { return free.side() == side; });
}

Terms substitute(const Terms& terms, const Bindings& bindings) {
  if (bindings.empty()) return terms;
  Substitution substitution(bindings);
  return mapped(terms, std::ref(substitution));
}

Term substitute(const Term& term, const Bindings& bindings) { return Substitution(bindings)(term); }

Bindings bind(const Terms& variables, const Terms& values) {
  Bindings bindings;
  for (std::size_t i = 0; i < variables.size(); ++i) bindings[variables[i]] = values.at(i);
  return bindings;
}

Term on_side(const Term& term, Side side) { return move_side(term, Side::Own, side); }

Term move_side(const Term& term, Side from, Side to) {
  return rewrite(term, [&](const Term& part) {
    return part.is(Op::Variable) && part.side() == from ? variable(part.name(), to, part.type()) : part;
  });
}

Term unfold(const Term& call) {
  return substitute(call.function().body, lang::bind(call.function().parameters, call.args()));
}

Term without_lambdas(const Term& term) {
  return rewrite(term, [](const Term& part) {
    if (!part.is(Op::Apply) || !part.arg(0).is(Op::Lambda)) return part;
    const Term& parameter = part.arg(0).binders()[0];
    const Term& value = part.arg(1);
    const auto taken_apart = [&](const Term& each) {
      return each.is(Op::Project) && each.arg(0) == parameter && value.is(Op::Tuple) ? value.arg(each.index())
                                                                                     : each;
    };
    return substitute(rewrite(part.arg(0).arg(0), taken_apart), {{parameter, value}});
  });
}

Term fresh_variable(const std::string& stem, const Type& type, const Terms& taken) {
  std::set<std::string_view> alike;
  for (const Term& each : taken) {
    if (each.name().starts_with(stem)) alike.insert(each.name());
  }
  std::string name = stem;
  for (int suffix = 1; alike.contains(name); ++suffix) name = stem + "_" + std::to_string(suffix);
  return variable(name, Side::Logical, type);
}

Terms conjuncts(const Term& formula) {
  if (formula.is_true()) return {};
  if (!formula.is(Op::And)) return {formula};
  Terms parts;
  for (const Term& arg : formula.args()) append(parts, conjuncts(arg));
  return parts;
}

void for_each_subterm(const Terms& terms, bool into_calls, const std::function<void(const Term&)>& visit) {
  TermSet seen;
  for (const Term& term : terms) walk(term, into_calls, seen, visit);
}

bool involves(const Terms& terms, const std::function<bool(const Term&)>& test) {
  TermSet seen;
  return std::ranges::any_of(terms, [&](const Term& term) { return reaches(term, true, seen, test); });
}

bool involves_outside_sums(const Terms& terms, const std::function<bool(const Term&)>& test) {
  TermSet seen;
  return std::ranges::any_of(terms, [&](const Term& term) { return reaches(term, false, seen, test); });
}

Term rewrite(const Term& term, const std::function<Term(const Term&)>& change) {
  Rebuilt done;
  return rewrite(term, change, true, done);
}

Term rewrite_around_sums(const Term& term, const std::function<Term(const Term&)>& change) {
  Rebuilt done;
  return rewrite(term, change, false, done);
}

bool is_quantifier(const Term& term) { return term.is(Op::Forall) || term.is(Op::Exists); }

bool is_nonlinear(const Term& term) {
  if (term.is(Op::Divide)) return !term.arg(1).is(Op::Literal) || term.arg(1).is_number(0);
  return term.is(Op::Multiply) && !term.arg(0).is(Op::Literal) && !term.arg(1).is(Op::Literal);
}

std::size_t shared_size(const Term& term) {
  std::size_t size = 1;
  for_each_subterm({term}, false, [&](const Term& part) { size += part.args().size(); });
  return size;
}

}  // namespace couplet::lang
