#include "term_printer.hpp"

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/operators.hpp"

namespace couplet::lang {
namespace {

struct Infix {
  const char* symbol;
  int level;
  int left;
  int right;
};

const std::map<Op, Infix>& infixes() {
  using enum TermPrinter::Level;
  static const std::map<Op, Infix> table = {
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
  return table;
}

/// Whether the plain text of a term, read by itself, has a narrower type than the term.
bool reads_narrower(const Term& term) {
  if (term.is(Op::Tuple)) return std::ranges::any_of(term.args(), reads_narrower);
  return term.is(Op::ToReal) || term.is(Op::Nil) ||
         (term.is(Op::Literal) && term.type().is(Kind::Real) && term.value().get_den() == 1);
}

/// How often a product repeats its last factor, as a small power does once it is read; 0 if it has another.
int repeats_in(const Term& product, const Term& factor) {
  if (product == factor) return 1;
  const int before = product.is(Op::Multiply) && product.arg(1) == factor ? repeats_in(product.arg(0), factor) : 0;
  return before == 0 ? 0 : before + 1;
}

/// The count in a term that is how a chance under a range is read; else no term.
Term count_in_chance(const Term& term) {
  if (!term.is(Op::Divide) || !term.arg(0).is(Op::ToReal) || !term.arg(0).arg(0).is(Op::Count)) return {};
  const Term& count = term.arg(0).arg(0);
  const Distribution range = {Distribution::Kind::Range, {count.arg(0), count.arg(1)}};
  return term == range.chance(count.binders()[0], count.arg(2)) ? count : Term();
}

std::string name_in_text(const Term& variable) { return variable.name() == "return" ? "res" : variable.name(); }

/// The words in the text of these terms that a bound variable would hide.
void add_names(const Terms& terms, const Terms& bound, std::set<std::string>& names) {
  for (const Term& free : free_variables(terms)) {
    if (!contains(bound, free)) names.insert(name_in_text(free));
  }
  for_each_subterm(terms, false, [&](const Term& part) {
    if (is_quantity(part)) {
      names.insert(part.function().measured.type().is(Kind::Bool) ? "Pr" : "E");
      add_names({part.function().measured}, part.function().parameters, names);
    } else if (part.is(Op::Mean)) {
      for (const Term& each : free_variables(WrittenRun(part).subject)) {
        if (each.side() == Side::Own) names.insert(each.name());
      }
    } else if (part.is(Op::Call)) {
      names.insert(part.name());
    } else if (part.is(Op::Literal) && part.type().is(Kind::Enum)) {
      names.insert(to_string(part));
    }
  });
}

}  // namespace

std::string TermPrinter::at(int place, Printed printed) {
  return printed.level < place ? "(" + printed.text + ")" : std::move(printed.text);
}

std::vector<std::string> TermPrinter::alike(const Terms& terms, int first, int others) const {
  // One of them must show the type, and a number does that most quietly.
  auto shows_type = std::ranges::find_if_not(terms, reads_narrower);
  if (shows_type == terms.end()) shows_type = std::ranges::find(terms, Op::Literal, &Term::op);
  if (shows_type == terms.end()) shows_type = terms.begin();
  std::vector<std::string> texts;
  for (auto each = terms.begin(); each != terms.end(); ++each)
    texts.push_back(at(texts.empty() ? first : others, each == shows_type ? print_typed(*each) : print(*each)));
  return texts;
}

std::string TermPrinter::arguments(const Terms& args) const {
  return "(" + join(mapped(args, [&](const Term& arg) { return text(arg); }), ", ") + ")";
}

std::string TermPrinter::builtin_name(std::string name) const {
  const auto is_taken = [&](const Spec& spec) {
    const auto is_named = [&](const auto& each) { return each->name == name; };
    // The first built-in names give way to neither a program nor a type.
    const bool gives_way = !contains(builtin_names(true), name) && name != "Bern" && !name.starts_with("witness");
    return declares(spec, name) ||
           (gives_way && (spec.type_places.contains(name) || std::ranges::any_of(spec.programs, is_named)));
  };
  while (style_.spec != nullptr && is_taken(*style_.spec)) name += '\'';
  return name;
}

Terms TermPrinter::printable(const Terms& bound, const Terms& bodies) const {
  std::set<std::string> names;
  add_names(bodies, bound, names);
  return mapped(bound, [&](const Term& each) {
    // In a pattern, the name of a member is that member.
    const auto is_taken = [&](const std::string& name) {
      return names.contains(name) ||
             (style_.spec != nullptr ? has_member(*style_.spec, name) : contains(each.type().members(), name));
    };
    std::string name = each.name();
    for (int suffix = 1; is_taken(name) || name == builtin_name("witness"); ++suffix)
      name = fmt::format("{}_{}", each.name(), suffix);
    return variable(*names.insert(name).first, Side::Logical, each.type());
  });
}

TermPrinter::Printed TermPrinter::print_typed(const Term& term) const {
  if (!style_.exact || !reads_narrower(term)) return print(term);
  if (term.is(Op::Tuple))
    return {"(" + join(mapped(term.args(), [&](const Term& part) { return typed(part); }), ", ") + ")", Atom};
  if (term.is(Op::Literal)) return {text(term) + ".0", print(term).level};
  return {fmt::format("({} : {})", text(term), to_string(term.type())), Atom};
}

/// Empty parentheses reach past a program variable of the same name.
TermPrinter::Printed TermPrinter::print_constant(const std::string& name) const {
  return {style_.spec != nullptr && has_variable(*style_.spec, name) ? name + "()" : name, Atom};
}

TermPrinter::Printed TermPrinter::print_literal(const Term& term) const {
  const Rational& value = term.value();
  if (term.type().is(Kind::Bool)) return {value == 1 ? "true" : "false", Atom};
  if (term.type().is(Kind::Enum)) return print_constant(term.type().members().at(value.get_num().get_ui()));
  // Only an instance has numbers for such values. A proof has the one that the type is known to have.
  if (term.type().is(Kind::Abstract) && style_.spec != nullptr) {
    std::string name = builtin_name("witness");
    while (has_variable(*style_.spec, name) || has_member(*style_.spec, name)) name = builtin_name(name + "'");
    return {fmt::format("({} : {})", name, term.type().name()), Atom};
  }
  if (value.get_den() != 1) return {value.get_str(), Product};
  return {value.get_str(), value < 0 ? Unary : Atom};
}

TermPrinter::Printed TermPrinter::print_builtin(const std::string& name, const Terms& args) const {
  return {fmt::format("{}({})", builtin_name(name), join(alike(args), ", ")), Atom};
}

TermPrinter::Printed TermPrinter::print_quantifier(const Term& term, const Term& bound, const Term& body) const {
  const char* word = term.is(Op::Forall) ? "forall" : "exists";
  if (body.is(term.is(Op::Forall) ? Op::Implies : Op::And) && body.args().size() == 2 &&
      bound.type().is(Kind::Int)) {
    const Term& range = body.arg(0);
    if (range.is(Op::And) && range.arg(0).is(Op::AtMost) && range.arg(1).is(Op::AtMost)) {
      const Term& low = range.arg(0).arg(0);
      const Term& high = range.arg(1).arg(1);
      if (low.type() == bound.type() && high.type() == bound.type() && range == between(low, bound, high) &&
          !mentions(low, bound) && !mentions(high, bound)) {
        return {fmt::format("{} {} in [{}..{}], {}", word, bound.name(), text(low), text(high), text(body.arg(1))),
                Loosest};
      }
    }
  }
  return {fmt::format("{} {} : {}, {}", word, bound.name(), to_string(bound.type()), text(body)), Loosest};
}

/// A bound variable takes its type from this text, so even in a loose style a widening is written out.
std::string TermPrinter::value_to_bind(const Term& value) const {
  const bool inferable = !value.type().mentions(Kind::Real) && !value.type().mentions(Kind::List);
  if (style_.exact || inferable || value.is(Op::Variable) || value.is(Op::Call)) return typed(value);
  return fmt::format("({} : {})", text(value), to_string(value.type()));
}

TermPrinter::Printed TermPrinter::print_chance(const Distribution& law, const Lambda& event) const {
  const Term sample = printable({event.parameter}, {event.body})[0];
  return {fmt::format("chance({} ~~ {}, {})", sample.name(), to_string(law, style_), text(event(sample))), Atom};
}

std::string TermPrinter::print_run(const WrittenRun& run) const {
  return fmt::format("{}{} : {}", run.program, arguments(run.arguments),
                     typed(run.subject.is(Op::ToReal) ? run.subject.arg(0) : run.subject));
}

TermPrinter::Printed TermPrinter::print_binding(const Term& term) const {
  if (const auto distance = as_distance(term))
    return {fmt::format("tv({}, {}) <= {}", print_run(distance->runs.left), print_run(distance->runs.right),
                        text(distance->bound, Cons)),
            Comparison};
  if (term.is(Op::HasMean)) return {fmt::format("E[{}] exists", print_run(WrittenRun(term))), Comparison};
  if (term.is(Op::Mean))
    return {fmt::format("{}[{}]", term.arg(2).type().is(Kind::Bool) ? "Pr" : "E", print_run(WrittenRun(term))),
            Atom};
  const Terms bound = printable(term.binders(), {term.args().back()});
  const Term body = term.body_at(bound);
  if (is_quantifier(term)) return print_quantifier(term, bound[0], body);
  if (term.is(Op::Lambda)) return {fmt::format("fun {} -> {}", bound[0].name(), text(body)), Loosest};
  if (term.is(Op::Total))
    return {fmt::format("sum({} : {}, {})", bound[0].name(), to_string(bound[0].type()), text(body)), Atom};
  if (has_shape(term)) {
    return {fmt::format("{}({} in [{}..{}], {})", term.is(Op::Cells) ? "array" : entry_of(term.op()).name,
                        bound[0].name(), text(term.arg(0)), text(term.arg(1)), typed(body)),
            Atom};
  }
  if (term.is(Op::Let))
    return {fmt::format("let {} = {} in {}", bound[0].name(), value_to_bind(term.arg(0)), typed(body)), Loosest};
  const std::vector<std::string> cases = alike({term.arg(1), body});
  return {fmt::format("match {} with | [] -> {} | {} :: {} -> {} end", value_to_bind(term.arg(0)), cases[0],
                      bound[0].name(), bound[1].name(), cases[1]),
          Atom};
}

std::optional<TermPrinter::Printed> TermPrinter::print_infix(const Term& term) const {
  constexpr int most_factors = 4;
  const auto found = infixes().find(term.op());
  if (found == infixes().end()) return std::nullopt;
  const Infix& infix = found->second;
  const Terms& args = term.args();
  if (term.is(Op::Equal) && args[0].is(Op::Variable) && args[0].side() == Side::Left &&
      args[1] == move_side(args[0], Side::Left, Side::Right))
    return Printed{fmt::format("={{{}}}", name_in_text(args[0])), Comparison};
  if (style_.exact && term.is(Op::Multiply) && args[1].is(Op::ToReal)) {
    if (const int factors = repeats_in(term, args[1]); factors > 1 && factors <= most_factors)
      return Printed{fmt::format("{} ^ {}", text(args[1], Atom), factors), Raised};
  }
  std::vector<std::string> operands;
  if (term.is(Op::Cons) && args[1].is(Op::Nil)) {
    operands = {typed(args[0], infix.left), "[]"};
  } else if (term.is(Op::Cons) || term.is(Op::Divide) || term.is(Op::Power)) {
    operands = {text(args[0], infix.left), text(args[1], infix.right)};
  } else {
    operands = alike(args, infix.left, infix.right);
  }
  return Printed{join(operands, fmt::format(" {} ", infix.symbol)), infix.level};
}

TermPrinter::Printed TermPrinter::print(const Term& term) const {
  tick();
  // The front end would turn `w = v` round.
  if (const Term count = count_in_chance(term);
      count && !(count.arg(2).is(Op::Equal) && count.arg(2).arg(1) == count.binders()[0]))
    return print_chance({Distribution::Kind::Range, slice(count.args(), 0, 2)}, {count.binders()[0], count.arg(2)});
  if (std::optional<Printed> printed = print_infix(term)) return std::move(*printed);
  const Terms& args = term.args();
  if (term.is(Op::Chance) || is_mass(term)) {
    const Distribution law = distribution_in(term);
    const Term any = unique_variable(term.binders().empty() ? "v" : term.binders()[0].name(), law.type());
    return print_chance(law, {any, event_of(term, any)});
  }
  if (const Operator& entry = entry_of(term.op()); entry.is_called)
    return print_builtin(std::string(entry.name), args);
  if (is_quantity(term)) {
    const Term subject = subject_at(term);
    return {fmt::format("{}[{}]", subject.type().is(Kind::Bool) ? "Pr" : "E", typed(subject)), Atom};
  }
  switch (term.op()) {
    case Op::Literal: return print_literal(term);
    case Op::Variable:
      if (term.side() == Side::Own || term.side() == Side::Logical) return {term.name(), Atom};
      return {fmt::format("{}{{{}}}", name_in_text(term), number_of(term.side())), Atom};
    case Op::Call: return args.empty() ? print_constant(term.name()) : Printed{term.name() + arguments(args), Atom};
    case Op::Apply:
      return {text(args[0], Atom) + arguments(args[1].is(Op::Tuple) ? args[1].args() : Terms{args[1]}), Atom};
    case Op::IsRun: return {"true", Atom};
    case Op::Not: return {"not " + text(args[0], Cons), Not};
    case Op::Negative: return {"-" + typed(args[0], Raised), Unary};
    case Op::ToReal:
    case Op::Member:
    case Op::Rank: return print(args[0]);
    case Op::If:
      return {fmt::format("{} ? {}", text(args[0], Or), join(alike({args[1], args[2]}, Or, Or), " : ")), Loosest};
    case Op::Tuple: return {arguments(args), Atom};
    case Op::Project: return {fmt::format("{}.{}", typed(args[0], Atom), term.index() + 1), Atom};
    case Op::Nil: return {"[]", Atom};
    case Op::Select: return {fmt::format("{}[{}]", text(args[0], Atom), text(args[1])), Atom};
    case Op::Store: return {fmt::format("{}[{} := {}]", text(args[0], Atom), text(args[1]), text(args[2])), Atom};
    default: return print_binding(term);
  }
}

std::string to_string(const Term& term, const Style& style) { return TermPrinter(style).text(term); }

Lambda printable(const Lambda& lambda, const Style& style) {
  const Term parameter = TermPrinter(style).printable({lambda.parameter}, {lambda.body})[0];
  return {parameter, lambda(parameter)};
}

}  // namespace couplet::lang
