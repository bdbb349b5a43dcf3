#include "printer.hpp"

#include <fmt/core.h>

#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/sums.hpp"

namespace couplet::emitter {
namespace {

bool is_rising(const Term& term) { return (term.is(Op::Less) || term.is(Op::AtMost)) && !term.arg(0).is(Op::Rank); }

std::string name_of_family(const lang::Distribution& distribution) {
  if (distribution.is(lang::Distribution::Kind::Binomial)) return "Compounds.binomial";
  if (distribution.is(lang::Distribution::Kind::Permutation)) return "Compounds.orders";
  if (distribution.is(lang::Distribution::Kind::Laplace)) return "Noise.laplace";
  return distribution.is_infinite() ? std::string("Integers.") + family_of(distribution)->name : "dbiased";
}

}  // namespace

void Vocabulary::note(const lang::Distribution& distribution) {
  kinds.insert(distribution.kind);
  for (const auto& table : tables_in(distribution)) add_unique(tables, table);
}

bool has_family_inside(const Term& shaped) {
  return lang::involves({lang::shape_of(shaped).shape}, lang::is_quantity);
}

/// Earlier revisions pasted the library into each file.
std::string Printer::ours(const char* theory, const std::string& name) const {
  return has_theories() ? fmt::format("{}.{}", theory, name) : name;
}

std::string Printer::mean(const Term& term) const {
  const Printer& self = *this;
  const Term& output = term.binders()[0];
  const bool is_chance = term.is(Op::Mean) && term.arg(2).type().is(Kind::Bool);
  if (!runs_are_modules_)
    return fmt::format("{}{} {} {}",
                       is_chance           ? ""
                       : term.is(Op::Mean) ? "Runs.mean "
                                           : "Runs.has_mean ",
                       self(term.arg(0), Atom), self(term.arg(1), Atom), self(lang::Lambda{output, term.arg(2)}));
  const lang::WrittenRun written(term);
  const std::string run = fmt::format(
      "{}.main({}) @ &m", names_->of(NameKind::Program, written.program),
      join(mapped(written.arguments, [&](const Term& each) { return self(logic::written_out(each)); }), ", "));
  Printer inner = *this;
  if (is_chance) inner.spell(output, "res");
  if (is_chance) return fmt::format("Pr[{} : {}]", run, inner(term.arg(2)));
  const std::string name = inner.bind(output, {term.arg(2)});
  return fmt::format("{} (fun{} => {} * Pr[{} : res = {}])",
                     term.is(Op::Mean) ? "RealSeries.sum" : "RealSeries.summable", inner.declarations({output}),
                     inner(term.arg(2), Application), run, name);
}

std::string Printer::sum_in_full(const Term& shaped) const {
  const Printer& self = *this;
  const Term& bound = shaped.binders()[0];
  if (shaped.is(Op::Mean) || shaped.is(Op::HasMean)) return mean(shaped);
  if (shaped.is(Op::Product))
    return fmt::format("Counting.{}_product {} {} {}", self(shaped.type()), self(shaped.arg(0), Atom),
                       self(shaped.arg(1), Atom), self(lang::Lambda{bound, shaped.arg(2)}));
  if (shaped.is(Op::Total)) return "Compounds.total " + self(lang::Lambda{bound, shaped.arg(0)});
  if (shaped.is(Op::Least) || shaped.is(Op::Cells))
    return fmt::format("Arrays.{} {} {} {}",
                       shaped.is(Op::Least) ? "least" : "cells " + self(default_value(shaped.arg(2).type()), Atom),
                       self(shaped.arg(0), Atom), self(shaped.arg(1), Atom),
                       self(lang::Lambda{bound, shaped.arg(2)}));
  if (shaped.is(Op::Chance))
    return fmt::format("mu {} {}", self(distribution_in(shaped), true),
                       self(lang::Lambda{bound, event_of(shaped, bound)}));
  const char* count = has_theories() ? "count" : "how_many";
  const char* name = shaped.is(Op::Count) ? count : shaped.type().is(Kind::Int) ? "int_sum" : "real_sum";
  return fmt::format("{} {} {} {}", ours("Sums", name), self(shaped.arg(0), Atom), self(shaped.arg(1), Atom),
                     self(lang::Lambda{bound, shaped.arg(2)}));
}

std::string Printer::bind(const Term& variable, const Terms& scope) {
  std::set<std::string> hidden;
  for (const auto& entry : spelt_) hidden.insert(entry.second);
  for (const Term& free : free_variables(scope)) {
    if (free.side() != Side::Logical && !spelt_.contains(free))
      hidden.insert(names_->of(NameKind::Variable, free.name()));
  }
  return spelt_[variable] = names_->local(sided_name(variable), hidden,
                                          is_closed_ ? Names::Hides::VariablesAndGhosts : Names::Hides::Variables);
}

std::string Printer::introduce(const Term& variable) {
  std::set<std::string> hidden;
  for (const auto& entry : spelt_) hidden.insert(entry.second);
  return spelt_[variable] = names_->local(sided_name(variable), hidden,
                                          is_closed_ ? Names::Hides::VariablesAndGhosts : Names::Hides::Nothing);
}

std::string Printer::declarations(const Terms& variables) const {
  std::string text;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Type& type = variables[i].type();
    text += (i > 0 && variables[i - 1].type() == type ? " " : " (") + variable(variables[i]);
    if (i + 1 == variables.size() || variables[i + 1].type() != type) text += " : " + (*this)(type) + ")";
  }
  return text;
}

std::string Printer::operator()(const Type& type, bool as_argument) const {
  if (type.is(Kind::Enum) || type.is(Kind::Abstract)) return names_->of(NameKind::Type, type.name());
  if (type.is(Kind::List)) return (*this)(type.element(), true) + " list";
  if (type.is(Kind::Array)) return fmt::format("(int, {}) map", (*this)(type.element()));
  if (type.is(Kind::Function) || type.is(Kind::Run)) {
    const std::string text =
        fmt::format(fmt::runtime(type.is(Kind::Run) ? "{} -> ({} -> bool) -> real" : "{} -> {}"),
                    (*this)(type.parts()[0]), (*this)(type.parts()[1]));
    return as_argument ? "(" + text + ")" : text;
  }
  if (!type.is(Kind::Tuple)) return to_string(type);
  const std::string text = join(mapped(type.parts(), [&](const Type& part) { return (*this)(part, true); }), " * ");
  return as_argument ? "(" + text + ")" : text;
}

std::string Printer::operator()(const Term& term, Level place, bool typed) const {
  Printed printed = print(term, typed);
  return printed.level < place ? "(" + printed.text + ")" : std::move(printed.text);
}

std::string Printer::operator()(const lang::Distribution& distribution, bool as_argument) const {
  using Family = lang::Distribution::Kind;
  const Terms& args = distribution.args;
  if (distribution.is(Family::Maximal)) {
    const std::vector<lang::Distribution> parts = parts_of(distribution).parts;
    return fmt::format(fmt::runtime(as_argument ? "(Maximal.coupling {} {})" : "Maximal.coupling {} {}"),
                       (*this)(parts[0], true), (*this)(parts[1], true));
  }
  vocabulary_->note(distribution);
  if (distribution.is(Family::Coin)) return "{0,1}";
  if (distribution.is(Family::Range)) {
    // A space keeps `..` from running into a projection or a sign.
    const bool plain = std::ranges::all_of(
        args, [&](const Term& end) { return end.args().empty() && print(end, false).level == Atom; });
    return fmt::format(fmt::runtime(plain ? "[{}..{}]" : "[{} .. {}]"), (*this)(args[0], Sum),
                       (*this)(args[1], Sum));
  }
  const std::string name = distribution.table               ? names_->of(*distribution.table)
                           : distribution.masses != nullptr ? names_->of(*distribution.masses)
                                                            : name_of_family(distribution);
  const Printed printed = application(name, args, true);
  return as_argument && printed.level < Atom ? "(" + printed.text + ")" : printed.text;
}

std::string Printer::operator()(const lang::Distributions& group) const {
  if (group.size() == 1) return (*this)(group[0]);
  return fmt::format("product{} {}", group.size(),
                     join(mapped(group, [&](const lang::Distribution& each) { return (*this)(each, true); }), " "));
}

std::string Printer::operator()(const std::vector<lang::Row>& rows) const {
  return "[" +
         join(mapped(rows,
                     [&](const lang::Row& row) {
                       return (*this)(lang::tuple({row.value, row.weight}));
                     }),
              "; ") +
         "]";
}

std::string Printer::operator()(const lang::Lambda& lambda) const {
  Printer inner = *this;
  inner.bind(lambda.parameter, {lambda.body});
  return fmt::format("(fun{} => {})", inner.declarations({lambda.parameter}), inner(lambda.body));
}

Printer::Printed Printer::literal(const Term& term) const {
  const lang::Rational& value = term.value();
  if (term.type().is(Kind::Bool)) return {term.is_true() ? "true" : "false", Atom};
  if (term.type().is(Kind::Enum))
    return {names_->of(NameKind::Member, term.type().members().at(value.get_num().get_ui())), Atom};
  if (term.type().is(Kind::Abstract)) return {fmt::format("witness<:{}>", (*this)(term.type())), Atom};
  const std::string digits = value.get_num().get_str() + (term.type().is(Kind::Real) ? "%r" : "");
  if (value.get_den() != 1)
    return {fmt::format("{}/{}%r", digits, value.get_den().get_str()), value < 0 ? Sum : Product};
  return {digits, value < 0 ? Sum : Atom};
}

std::string Printer::variable(const Term& term) const {
  if (const auto found = spelt_.find(term); found != spelt_.end()) return found->second;
  if (term.side() == Side::Logical) return names_->of(NameKind::Ghost, term.name());
  const std::string& name = names_->of(NameKind::Variable, term.name());
  return term.side() == Side::Own ? name : fmt::format("{}{{{}}}", name, number_of(term.side()));
}

Printer::Printed Printer::application(const std::string& function, const Terms& args, bool typed) const {
  std::string text = function;
  for (const Term& arg : args) text += " " + (*this)(arg, Atom, typed);
  return {text, args.empty() ? Atom : Application};
}

/// Whether the term is `x{1} = x{2}`, for a variable that is printed as itself.
bool Printer::agree(const Term& term) const {
  return writes_agreement_ && term.is(Op::Equal) && term.arg(0).is(Op::Variable) &&
         term.arg(0).side() == Side::Left && !spelt_.contains(term.arg(0)) &&
         term.arg(1) == move_side(term.arg(0), Side::Left, Side::Right);
}

Printer::Printed Printer::conjunction(const Terms& parts) const {
  std::vector<Printed> printed;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (agree(parts[i])) {
      std::vector<std::string> names = {names_->of(NameKind::Variable, parts[i].arg(0).name())};
      while (i + 1 < parts.size() && agree(parts[i + 1]))
        names.push_back(names_->of(NameKind::Variable, parts[++i].arg(0).name()));
      printed.push_back({"={" + join(names, ", ") + "}", Equality});
    } else if (i + 1 < parts.size() && is_rising(parts[i]) && is_rising(parts[i + 1]) &&
               parts[i].arg(1) == parts[i + 1].arg(0)) {
      const std::string start = comparison(parts[i++]).text;
      printed.push_back(
          {fmt::format("{} {} {}", start, parts[i].is(Op::Less) ? "<" : "<=", (*this)(parts[i].arg(1), Sum)),
           Negation});
    } else if (i + 1 < parts.size() && is_rising(parts[i]) && is_rising(parts[i + 1]) && !instance_.empty() &&
               substitute(parts[i].arg(1), instance_) == substitute(parts[i + 1].arg(0), instance_)) {
      printed.push_back(
          {fmt::format("({} && {})", comparison(parts[i]).text, comparison(parts[i + 1]).text), Atom});
      ++i;
    } else {
      printed.push_back({(*this)(parts[i], Negation), Negation});
    }
  }
  return printed.size() == 1 ? printed[0]
                             : Printed{join(mapped(printed, std::mem_fn(&Printed::text)), " /\\ "), Conjunction};
}

Printer::Printed Printer::comparison(const Term& term) const {
  if (agree(term)) return conjunction({term});
  const bool flipped = term.is(Op::Greater) || term.is(Op::AtLeast);
  const Term& a = term.arg(flipped ? 1 : 0);
  const Term& b = term.arg(flipped ? 0 : 1);
  const char* order = term.is(Op::Less) || term.is(Op::Greater) ? "<" : "<=";
  const char* symbol = term.is(Op::Equal) ? "=" : (term.is(Op::Unequal) || term.is(Op::Xor) ? "<>" : order);
  return {fmt::format("{} {} {}", (*this)(a, Sum), symbol, (*this)(b, Sum, a.is(Op::Variable))), Equality};
}

Printer::Printed Printer::binding(const Term& term) const {
  Printer inner = *this;
  Terms bound = term.binders();
  Term body = term.args().back();
  for (; lang::is_quantifier(term) && body.is(term.op()); body = Term(body.arg(0))) append(bound, body.binders());
  const auto names = mapped(bound, [&](const Term& each) { return inner.bind(each, {body}); });
  if (term.is(Op::Let))
    return {fmt::format("let {} = {} in {}", names[0], (*this)(term.arg(0), Implication), inner(body)), Anything};
  if (term.is(Op::Match)) {
    // Without parentheses, EasyCrypt reads it as a statement after `<-`.
    return {fmt::format("(match {} with | [] => {} | {} :: {} => {} end)", (*this)(term.arg(0)),
                        (*this)(term.arg(1), Implication), names[0], names[1], inner(body, Implication)),
            Atom};
  }
  return {
      fmt::format("{}{}, {}", term.is(Op::Forall) ? "forall" : "exists", inner.declarations(bound), inner(body)),
      Anything};
}

Printer::Style Printer::style() const {
  const Style chosen = vocabulary_->is_stating && style_ >= Style::Proof ? Style::Statement : style_;
  return chosen == Style::Statement && !has_theories() ? Style::Definition : chosen;
}

std::string Printer::assertion(const Terms& parts, Level place) const {
  Printed printed = print(lang::all_of(parts), false, true);
  return printed.level < place ? "(" + printed.text + ")" : std::move(printed.text);
}

Printer::Printed Printer::print(const Term& term, bool typed, bool list) const {
  tick();
  // A quantity reads a memory, so nothing that holds one can have a name.
  if (style() <= Style::Definition || term.args().empty() ||
      (quantity_ && lang::involves({term}, lang::is_quantity)))
    return in_full(term, typed);
  const Shortening how = style_ == Style::Code    ? Shortening::Sums
                         : style_ == Style::Proof ? Shortening::Roles
                                                  : Shortening::Arithmetic;
  Glossary& glossary = vocabulary_->glossary;
  if (glossary.is_settled()) {
    return in_style(Style::Statement).in_full(glossary.shortened(term, how, list), typed);
  }
  glossary.record(term, how, list);
  // The first writing is not read, but it must name its variables, and tell its terms apart.
  std::string text = std::to_string(term.hash());
  for (const Term& each : free_variables(term)) text += "_" + variable(each);
  return {text, Atom};
}

Printer::Printed Printer::call(const Term& term) const {
  const Glossary::Entry* entry = vocabulary_->glossary.entry_of(term.function());
  if (entry == nullptr) return application(names_->of(NameKind::Function, term.name()), term.args(), true);
  if (!entry->is_global) add_unique(vocabulary_->used, entry);
  return application(entry->function.name, term.args(), true);
}

Printer::Printed Printer::in_full(const Term& term, bool typed) const {
  const Printer& self = *this;
  const Terms& args = term.args();
  const auto infix = [&](const char* symbol, Level level, Level left, Level right) {
    return Printed{fmt::format("{} {} {}", self(args[0], left), symbol, self(args[1], right)), level};
  };
  const bool real = term.type().is(Kind::Real);
  if (lang::is_symbolic_division(term))
    return application(ours("Numbers", term.is(Op::Mod) ? "modulo" : "quotient"), args);
  if (lang::is_comparison(term.op()) || term.is(Op::Xor)) return comparison(term);
  if (is_mass(term))
    return {fmt::format("mu1 {} {}", self(distribution_in(term), true), self(args.back(), Atom, true)),
            Application};
  if (is_quantity(term)) return {quantity_(term, self), Atom};
  if (lang::has_shape(term) && (style() != Style::Definition || has_family_inside(term)))
    return {sum_in_full(term), Application};
  if (lang::has_shape(term)) {
    const lang::SumShape& parts = lang::shape_of(term);
    return application(names_->of_sum(parts.shape), parts.arguments, true);
  }
  if (const std::string_view name = entry_of(term.op()).easycrypt; !name.empty())
    return application(std::string(has_theories() ? name : name.substr(name.find('.') + 1)), args);
  switch (term.op()) {
    case Op::Literal: return literal(term);
    case Op::Variable: return {variable(term), Atom};
    case Op::Call: return call(term);
    case Op::Apply: return application(self(args[0], Atom), {args[1]}, true);
    case Op::Lambda: return {self(lang::Lambda{term.binders()[0], args[0]}), Atom};
    case Op::Not: return {"!" + self(args[0], Application), Negation};
    case Op::And: return conjunction(args);
    case Op::Or:
      return {join(mapped(args, [&](const Term& arg) { return self(arg, Conjunction); }), " \\/ "), Disjunction};
    case Op::Implies:
      return infix("=>", Implication, Disjunction, args[1].is(Op::Implies) ? Implication : Disjunction);
    case Op::Iff: return infix("<=>", Equivalence, Disjunction, Disjunction);
    case Op::Negative: return {"-" + self(args[0], Application), Sum};
    case Op::Add: return infix("+", Sum, Sum, Product);
    case Op::Subtract: return infix("-", Sum, Sum, Product);
    case Op::Multiply: return infix("*", Product, Product, has_theories() ? Cons : Application);
    case Op::Divide: return infix("/", Product, Product, has_theories() ? Cons : Application);
    case Op::Div: return infix("%/", Product, Product, Application);
    case Op::Mod: return infix("%%", Product, Product, Application);
    case Op::Power: return infix("^", Cons, Application, Application);
    case Op::Min: return application(real ? "minr" : "min", args);
    case Op::Max: return application(real ? "maxr" : "max", args);
    case Op::Abs:
      return {args[0].args().empty() && !args[0].is(Op::Literal) ? "`|" + self(args[0]) + "|"
                                                                 : "`|(" + self(args[0]) + ")|",
              Application};
    case Op::ToReal:
      return {(args[0].args().empty() ? self(args[0], Atom) : "(" + self(args[0]) + ")") + "%r", Atom};
    case Op::Rank:
      return application(args[0].type().is(Kind::Bool) ? "b2i" : names_->rank_of(args[0].type()), args);
    case Op::If:
      return {fmt::format("if {} then {} else {}", self(args[0], Implication), self(args[1], Implication, typed),
                          self(args[2], args[2].is(Op::If) ? Anything : Disjunction, true)),
              Anything};
    case Op::Tuple:
      return {"(" + join(mapped(args, [&](const Term& arg) { return self(arg, Implication, typed); }), ", ") + ")",
              Atom};
    case Op::Project: return {fmt::format("{}.`{}", self(args[0], Atom), term.index() + 1), Atom};
    case Op::Nil: return {typed ? "[]" : fmt::format("[<:{}>]", self(term.type().element())), Atom};
    case Op::Cons:
      return {fmt::format("{} :: {}", self(args[0], Application, typed), self(args[1], Cons, true)), Cons};
    case Op::Fill:
      return application(typed ? "cst" : fmt::format("cst<:int, {}>", self(args[0].type())), args, true);
    case Op::Select: return {fmt::format("{}.[{}]", self(args[0], Atom), self(args[1])), Atom};
    case Op::Store:
      return {fmt::format("{}.[{} <- {}]", self(args[0], Atom, typed), self(args[1], Implication),
                          self(args[2], Anything, true)),
              Atom};
    default: return binding(term);
  }
}

}  // namespace couplet::emitter
