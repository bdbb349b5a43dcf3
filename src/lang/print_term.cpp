// Terms, with no more parentheses than the precedence needs.
#include <map>

#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/support/collections.hpp"
#include "couplet/support/text.hpp"

namespace couplet::lang {
namespace {

enum Level { Loosest, Iff, Implies, Or, And, Not, Comparison, Cons, Sum, Product, Unary, Raised, Atom };

struct Printed {
  std::string text;
  int level;
};

struct Infix {
  const char* symbol;
  int level;
  int left;
  int right;
};

const std::map<Op, Infix> infixes = {
    {Op::Iff, {"<=>", Iff, Or, Or}},
    {Op::Implies, {"=>", Implies, Or, Implies}},
    {Op::Or, {"or", Or, And, And}},
    {Op::Xor, {"xor", Or, And, And}},
    {Op::And, {"and", And, Not, Not}},
    {Op::Equal, {"=", Comparison, Cons, Cons}},
    {Op::Unequal, {"!=", Comparison, Cons, Cons}},
    {Op::Less, {"<", Comparison, Cons, Cons}},
    {Op::AtMost, {"<=", Comparison, Cons, Cons}},
    {Op::Greater, {">", Comparison, Cons, Cons}},
    {Op::AtLeast, {">=", Comparison, Cons, Cons}},
    {Op::Cons, {"::", Cons, Sum, Cons}},
    {Op::Add, {"+", Sum, Sum, Product}},
    {Op::Subtract, {"-", Sum, Sum, Product}},
    {Op::Multiply, {"*", Product, Product, Unary}},
    {Op::Divide, {"/", Product, Product, Unary}},
    {Op::Div, {"div", Product, Product, Unary}},
    {Op::Power, {"^", Raised, Atom, Raised}},
    {Op::Mod, {"mod", Product, Product, Unary}},
};

Printed print_literal(const Term& term) {
  const Rational& value = term.value();
  if (term.type().is(Kind::Bool)) return {value == 1 ? "true" : "false", Atom};
  if (term.type().is(Kind::Enum)) return {term.type().members().at(value.get_num().get_ui()), Atom};
  if (value.get_den() != 1) return {value.get_str(), Product};
  return {value.get_str(), value < 0 ? Unary : Atom};
}

std::string print_variable(const Term& term) {
  if (term.side() == Side::Own || term.side() == Side::Logical) return term.name();
  return fmt::format("{}{{{}}}", term.name() == "return" ? "res" : term.name(), number_of(term.side()));
}

/// Variables named like `bound`, but so that in the text of `body` they hide no constant, member or other variable.
Terms printable(const Terms& bound, const Term& body) {
  Terms visible = filtered(free_variables(body), [&](const Term& free) {
    return free.side() != Side::Left && free.side() != Side::Right && !contains(bound, free);
  });
  for_each_subterm({body}, false, [&](const Term& part) {
    if (part.is(Op::Call)) visible.push_back(part);
    if (part.is(Op::Literal) && part.type().is(Kind::Enum))
      visible.push_back(variable(to_string(part), Side::Own, part.type()));
  });
  return mapped(bound, [&](const Term& each) {
    return visible.emplace_back(fresh_variable(each.name(), each.type(), visible));
  });
}

class TermPrinter {
 public:
  explicit TermPrinter(const Spec* spec) : spec_(spec) {}

  [[nodiscard]] std::string text(const Term& term) const { return print(term).text; }

 private:
  /// A spec may take the name of a built-in function for its own. The built-in one then answers to it with primes.
  [[nodiscard]] std::string builtin_name(std::string name) const {
    while (spec_ != nullptr && spec_->declares(name)) name += '\'';
    return name;
  }

  [[nodiscard]] Printed builtin(const std::string& name, const Terms& args) const {
    return {builtin_name(name) + arguments(args), Atom};
  }

  [[nodiscard]] std::string at(int level, const Term& term) const {
    Printed printed = print(term);
    return printed.level < level ? "(" + printed.text + ")" : std::move(printed.text);
  }

  [[nodiscard]] std::string arguments(const Terms& args) const {
    return "(" + join(mapped(args, [&](const Term& arg) { return text(arg); }), ", ") + ")";
  }

  [[nodiscard]] Printed print_quantifier(const Term& term, const Term& bound, const Term& body) const {
    const char* word = term.is(Op::Forall) ? "forall" : "exists";
    if (body.is(term.is(Op::Forall) ? Op::Implies : Op::And) && body.args().size() == 2 &&
        bound.type().is(Kind::Int)) {
      const Term& range = body.arg(0);
      if (range.is(Op::And) && range.arg(0).is(Op::AtMost) && range.arg(1).is(Op::AtMost)) {
        const Term& low = range.arg(0).arg(0);
        const Term& high = range.arg(1).arg(1);
        if (low.type() == bound.type() && high.type() == bound.type() && range == between(low, bound, high) &&
            !mentions(low, bound) && !mentions(high, bound)) {
          return {
              fmt::format("{} {} in [{}..{}], {}", word, bound.name(), text(low), text(high), text(body.arg(1))),
              Loosest};
        }
      }
    }
    return {fmt::format("{} {} : {}, {}", word, bound.name(), to_string(bound.type()), text(body)), Loosest};
  }

  /// A bound variable takes its type from this text, so a widening that is otherwise left unsaid is written out.
  [[nodiscard]] std::string typed(const Term& value) const {
    const bool inferable = !value.type().mentions(Kind::Real) && !value.type().mentions(Kind::List);
    if (inferable || value.is(Op::Variable) || value.is(Op::Call)) return text(value);
    return fmt::format("({} : {})", text(value), to_string(value.type()));
  }

  [[nodiscard]] Printed print_chance(const Term& term) const {
    const Distribution law = distribution_in(term);
    const Term any = unique_variable(term.binders().empty() ? "v" : term.binders()[0].name(), law.type());
    const Term sample = printable({any}, event_of(term, any))[0];
    return {fmt::format("chance({} ~~ {}{}, {})", sample.name(), law.masses->name,
                        law.args.empty() ? "" : arguments(law.args), text(event_of(term, sample))),
            Atom};
  }

  [[nodiscard]] Printed print_binding(const Term& term) const {
    const Terms bound = printable(term.binders(), term.args().back());
    const Term body = term.body_at(bound);
    if (is_quantifier(term)) return print_quantifier(term, bound[0], body);
    if (term.is(Op::Sum) || term.is(Op::Count)) {
      return {fmt::format("{}({} in [{}..{}], {})", term.is(Op::Sum) ? "sum" : "count", bound[0].name(),
                          text(term.arg(0)), text(term.arg(1)), text(body)),
              Atom};
    }
    if (term.is(Op::Let))
      return {fmt::format("let {} = {} in {}", bound[0].name(), typed(term.arg(0)), text(body)), Loosest};
    return {fmt::format("match {} with | [] -> {} | {} :: {} -> {} end", typed(term.arg(0)), text(term.arg(1)),
                        bound[0].name(), bound[1].name(), text(body)),
            Atom};
  }

  [[nodiscard]] Printed print_infix(const Term& term, const Infix& infix) const {
    const Terms& args = term.args();
    if (term.is(Op::Equal) && args[0].is(Op::Variable) && args[0].side() == Side::Left &&
        args[1] == move_side(args[0], Side::Left, Side::Right)) {
      return {fmt::format("={{{}}}", args[0].name() == "return" ? "res" : args[0].name()), Comparison};
    }
    std::string chain = at(infix.left, args[0]);
    for (std::size_t i = 1; i < args.size(); ++i)
      chain += fmt::format(" {} {}", infix.symbol, at(infix.right, args[i]));
    return {chain, infix.level};
  }

  [[nodiscard]] Printed print(const Term& term) const {
    if (const auto infix = infixes.find(term.op()); infix != infixes.end()) return print_infix(term, infix->second);
    const Terms& args = term.args();
    if (term.is(Op::Chance) || is_mass(term)) return print_chance(term);
    // Only an instance has numbers for such values. A proof has the one that the type is known to have.
    if (spec_ != nullptr && term.is(Op::Literal) && term.type().is(Kind::Abstract))
      return {fmt::format("({} : {})", builtin_name("witness"), term.type().name()), Atom};
    switch (term.op()) {
      case Op::Literal: return print_literal(term);
      case Op::Variable: return {print_variable(term), Atom};
      case Op::Call: return {args.empty() ? term.name() : term.name() + arguments(args), Atom};
      case Op::Not: return {"not " + at(Cons, args[0]), Not};
      case Op::Negative: return {"-" + at(Raised, args[0]), Unary};
      case Op::Min: return builtin("min", args);
      case Op::Max: return builtin("max", args);
      case Op::Pow: return builtin("pow", args);
      case Op::Abs: return builtin("abs", args);
      case Op::Length: return builtin("length", args);
      case Op::Fill: return builtin("array", args);
      case Op::ToReal:
      case Op::Member:
      case Op::Rank: return print(args[0]);
      case Op::If: return {fmt::format("{} ? {} : {}", at(Or, args[0]), at(Or, args[1]), at(Or, args[2])), Loosest};
      case Op::Tuple: return {arguments(args), Atom};
      case Op::Project: return {fmt::format("{}.{}", at(Atom, args[0]), term.index() + 1), Atom};
      case Op::Nil: return {"[]", Atom};
      case Op::Select: return {fmt::format("{}[{}]", at(Atom, args[0]), text(args[1])), Atom};
      case Op::Store: return {fmt::format("{}[{} := {}]", at(Atom, args[0]), text(args[1]), text(args[2])), Atom};
      default: return print_binding(term);
    }
  }

  const Spec* spec_;
};

}  // namespace

std::string to_string(const Term& term, const Spec* spec) { return TermPrinter(spec).text(term); }

Lambda printable(const Lambda& lambda) {
  const Term parameter = printable({lambda.parameter}, lambda.body)[0];
  return {parameter, lambda(parameter)};
}

}  // namespace couplet::lang
