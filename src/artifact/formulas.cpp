#include "formulas.hpp"

#include "couplet/surface/print.hpp"
#include "couplet/surface/runs.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/deadline.hpp"
#include "couplet/trusted/lang/operators.hpp"

namespace couplet::artifact {
namespace {

using lang::Kind;
using lang::Op;

constexpr Sign dots = {"\\ldots", "…"};

bool is_rising(const Term& term) { return term.is(Op::Less) || term.is(Op::AtMost); }
Sign order_sign(const Term& term) { return term.is(Op::Less) ? Sign{"<", "<"} : sign::at_most; }
const Term& unwidened(const Term& term) { return term.is(Op::ToReal) ? term.arg(0) : term; }

}  // namespace

Formulas::Formulas(const Notation& notation, const lang::Spec& spec, bool sided)
    : notation_(notation), sided_(sided) {
  const auto add_hiding = [&](const Terms& parameters, const Terms& body) {
    lang::for_each_subterm(body, false, [&](const Term& each) {
      const auto has_its_name = [&](const Term& parameter) { return parameter.name() == each.name(); };
      if (each.is(Op::Call) && std::ranges::any_of(parameters, has_its_name)) variables_.insert(each.name());
    });
  };
  for (const auto& program : spec.programs) {
    for (const Term& each : program->variables) variables_.insert(each.name());
  }
  for (const auto& function : spec.functions) {
    if (function->body) add_hiding(function->parameters, {function->body});
  }
  for (const auto& table : spec.tables) {
    for (const lang::Row& row : table->rows) add_hiding(table->parameters, {row.value, row.weight});
  }
}

Formulas Formulas::at_end() const {
  Formulas later = *this;
  later.is_at_end_ = true;
  return later;
}

std::string Formulas::name_of(const lang::Function& function) const {
  const std::string name = notation_.name(function.name);
  if (!function.parameters.empty() || !variables_.contains(function.name)) return name;
  return notation_.row({name, notation_.fenced('(', notation_.row({}))});
}

Formulas::Printed Formulas::variable(const Term& term) const {
  const std::string name = term.name() != "return"      ? notation_.name(term.name())
                           : variables_.contains("res") ? notation_.word("output", false)
                                                        : notation_.name("res");
  Pieces below;
  if (sided_ && (term.side() == lang::Side::Left || term.side() == lang::Side::Right))
    below.push_back(whole(number_of(term.side())));
  if (is_at_end_ && contains(changed_, term)) below.push_back(notation_.word("end", false));
  return {below.empty() ? name : notation_.lowered(name, listed(below))};
}

std::string Formulas::at(Level place, const Term& term) const {
  Printed printed = print(term);
  return printed.level < place ? notation_.fenced('(', printed.text) : std::move(printed.text);
}

std::string Formulas::listed(const Pieces& items) const {
  Pieces pieces;
  for (const std::string& each : items) {
    if (!pieces.empty()) pieces.push_back(notation_.sign(sign::comma));
    pieces.push_back(each);
  }
  return notation_.row(pieces);
}

std::string Formulas::applied(const std::string& head, const Terms& arguments) const {
  if (arguments.empty()) return head;
  return notation_.row({head, notation_.fenced('(', listed(mapped(arguments, std::cref(*this))))});
}

std::string Formulas::measured(const Term& subject) const {
  return notation_.row({notation_.word(subject.type().is(Kind::Bool) ? "Pr" : "E", false),
                        notation_.fenced('[', at_end()(subject))});
}

std::string Formulas::run(const lang::WrittenRun& written) const {
  return applied(notation_.word(written.program, false), mapped(written.arguments, logic::written_out));
}

std::string Formulas::range(const Term& low, const Term& high) const {
  return notation_.fenced('{', listed({(*this)(low), notation_.letter(dots), (*this)(high)}));
}

std::string Formulas::operator()(const lang::Type& type) const {
  const Formulas& self = *this;
  const auto part = [&](const lang::Type& each) {
    return each.parts().empty() ? self(each) : notation_.fenced('(', self(each));
  };
  switch (type.kind()) {
    case Kind::Bool: return notation_.fenced('{', listed({self(lang::boolean(false)), self(lang::boolean(true))}));
    case Kind::Int: return notation_.letter({"\\mathbf{Z}", "ℤ"});
    case Kind::Real: return notation_.letter({"\\mathbf{R}", "ℝ"});
    case Kind::List:
      return notation_.row({notation_.word("List", false), notation_.fenced('(', self(type.element()))});
    case Kind::Array: return notation_.raised(part(type.element()), self(lang::Type::integer()));
    case Kind::Function: return related(self(type.parts()[0]), {"\\to", "→"}, self(type.parts()[1]));
    case Kind::Tuple: break;
    default: return notation_.name(type.name());
  }
  std::string text = part(type.parts()[0]);
  for (const lang::Type& each : without_first(type.parts(), 1)) text = related(text, {"\\times", "×"}, part(each));
  return text;
}

Pieces Formulas::conjuncts_of(const Term& formula) const {
  const Terms parts = conjuncts(formula);
  Pieces pieces;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i > 0 && is_rising(parts[i - 1]) && is_rising(parts[i]) && parts[i - 1].arg(1) == parts[i].arg(0))
      pieces.back() = related(pieces.back(), order_sign(parts[i]), operand(parts[i].arg(1)));
    else
      pieces.push_back(at(formula.is(Op::And) ? Not : Loosest, parts[i]));
  }
  return pieces;
}

std::string Formulas::whole(const lang::Rational& number) const { return notation_.number(number.get_str()); }

Formulas::Printed Formulas::literal(const Term& term) const {
  if (!term.type().is_number()) return {notation_.word(to_string(term), false)};
  const lang::Rational size = abs(term.value());
  const bool is_whole = size.get_den() == 1;
  const std::string text =
      is_whole ? whole(size) : notation_.fraction(whole(size.get_num()), whole(size.get_den()));
  if (term.value() < 0) return {notation_.row({notation_.sign(sign::minus), text}), Sum};
  return {text, is_whole ? Atom : Raised};
}

Formulas::Printed Formulas::product(const Term& term) const {
  // A small power is read as a product.
  int repeats = 0;
  Term rest = term;
  for (; rest.is(Op::Multiply) && rest.arg(1) == term.arg(1) && rest != term.arg(1); rest = Term(rest.arg(0)))
    ++repeats;
  if (rest == term.arg(1)) return {notation_.raised(at(Atom, rest), whole(repeats + 1)), Raised};
  if (repeats > 1)
    return {related(at(Product, rest), sign::times, notation_.raised(at(Atom, term.arg(1)), whole(repeats))),
            Product};
  const Printed last = print(term.arg(1));
  const bool is_named = unwidened(term.arg(1)).is(Op::Variable) || unwidened(term.arg(1)).is(Op::Call);
  if (term.arg(0).is(Op::Literal) && term.arg(0).value() > 0 && is_named)
    return {notation_.row({(*this)(term.arg(0)), notation_.letter({"\\,", "\u2009"}), last.text}), Product};
  const bool is_open = last.level == Series;
  return {related(at(Product, term.arg(0)), sign::times,
                  is_open || last.level > Product ? last.text : notation_.fenced('(', last.text)),
          is_open ? Series : Product};
}

Formulas::Printed Formulas::choice(const Term& term) const {
  const Formulas& self = *this;
  if (term.arg(1).is_number(1) && term.arg(2).is_number(0))
    return {notation_.row({notation_.letter({"\\mathbf{1}", "𝟏"}), notation_.fenced('[', self(term.arg(0)))})};
  std::vector<std::pair<std::string, std::string>> rows;
  Term rest = term;
  for (; unwidened(rest).is(Op::If); rest = Term(unwidened(rest).arg(2))) {
    const Term& each = unwidened(rest);
    Pieces when = {notation_.word("if", true), self(each.arg(0))};
    if (!rows.empty()) when.insert(when.begin(), notation_.word("else", true));
    rows.emplace_back(self(each.arg(1)), notation_.row(when));
  }
  rows.emplace_back(self(rest), notation_.word("otherwise", true));
  return {notation_.cases(rows), Raised};
}

Formulas::Printed Formulas::quantified(const Term& term, const Term& bound, const Term& body) const {
  const bool is_all = term.is(Op::Forall);
  std::string among = (*this)(bound.type());
  Term claim = body;
  if (body.is(is_all ? Op::Implies : Op::And) && body.args().size() == 2 && bound.type().is(Kind::Int)) {
    const Terms ends = conjuncts(body.arg(0));
    if (ends.size() == 2 && ends[0].is(Op::AtMost) && ends[1].is(Op::AtMost) && ends[0].arg(1) == bound &&
        ends[1].arg(0) == bound && !mentions(ends[0].arg(0), bound) && !mentions(ends[1].arg(1), bound)) {
      among = range(ends[0].arg(0), ends[1].arg(1));
      claim = body.arg(1);
    }
  }
  return {notation_.row({notation_.sign(is_all ? Sign{"\\forall", "∀"} : Sign{"\\exists", "∃"}),
                         related(related((*this)(bound), sign::in, among), sign::colon, (*this)(claim))}),
          Loosest};
}

Formulas::Printed Formulas::least(const Term& term, const Term& bound, const Term& body) const {
  const Formulas& self = *this;
  const std::string among = related(self(bound), sign::in, range(term.arg(0), term.arg(1)));
  const Term otherwise = lang::apply(Op::Max, {term.arg(0), lang::simplify(plus(term.arg(1), lang::integer(1)))});
  const std::string both = related(notation_.fenced('{', related(among, sign::colon, self(body))), {"\\cup", "∪"},
                                   notation_.fenced('{', self(otherwise)));
  return {notation_.row({notation_.word("min", false), notation_.fenced('(', both)})};
}

Formulas::Printed Formulas::binding(const Term& term) const {
  const Formulas& self = *this;
  const Notation& put = notation_;
  Terms bound;
  Term body = term.args().back();
  for (const Term& each : term.binders()) {
    const lang::Lambda named = lang::printable({each, lang::tuple(joined({body}, bound))});
    bound.push_back(named.parameter);
    body = components(named.body, bound.size())[0];
  }
  if (is_quantifier(term)) return quantified(term, bound[0], body);
  switch (term.op()) {
    case Op::Lambda: return {related(self(bound[0]), {"\\mapsto", "↦"}, self(body)), Loosest};
    case Op::Product:
    case Op::Sum:
      return {put.row({put.big(term.is(Op::Sum) ? Sign{"\\sum", "∑"} : Sign{"\\prod", "∏"},
                               related(self(bound[0]), sign::equal, self(term.arg(0))), self(term.arg(1))),
                       at(Series, body)}),
              Series};
    case Op::Total:
      return {
          put.row({put.big({"\\sum", "∑"}, related(self(bound[0]), sign::in, self(bound[0].type())), put.row({})),
                   at(Series, body)}),
          Series};
    case Op::Cells:
      return {put.lowered(put.fenced('(', self(body)),
                          related(self(bound[0]), sign::in, range(term.arg(0), term.arg(1)))),
              Raised};
    case Op::Least: return least(term, bound[0], body);
    case Op::Count:
      return {put.row({put.letter({"\\#", "#"}),
                       put.fenced('{', related(related(self(bound[0]), sign::in, range(term.arg(0), term.arg(1))),
                                               sign::colon, self(body)))})};
    case Op::Chance:
      return {put.row(
          {put.lowered(put.word("Pr", false), related(self(bound[0]), sign::drawn, self(distribution_in(term)))),
           put.fenced('[', self(event_of(term, bound[0])))})};
    case Op::Let:
      return {put.row({put.word("let", true), related(self(bound[0]), sign::equal, operand(term.arg(0))),
                       put.word("in", true), self(body)}),
              Loosest};
    default: break;
  }
  const auto when = [&](const Term& shape) {
    return put.row({put.word("if", true), self(equal(term.arg(0), shape))});
  };
  return {put.cases({{self(term.arg(1)), when(lang::nil(bound[0].type()))},
                     {self(body), when(lang::apply(Op::Cons, bound))}}),
          Raised};
}

std::optional<Formulas::Printed> Formulas::infix(const Term& term) const {
  struct Infix {
    Sign sign;
    Level level;
    Level left;
    Level right;
  };
  static const std::map<Op, Infix> table = {{Op::Iff, {{"\\Leftrightarrow", "⇔"}, Implies, Or, Or}},
                                            {Op::Implies, {{"\\Rightarrow", "⇒"}, Implies, Or, Or}},
                                            {Op::Or, {{"\\lor", "∨"}, Or, Not, Not}},
                                            {Op::Xor, {{"\\oplus", "⊕"}, Or, Cons, Cons}},
                                            {Op::Equal, {sign::equal, Comparison, Cons, Cons}},
                                            {Op::Unequal, {{"\\ne", "≠"}, Comparison, Cons, Cons}},
                                            {Op::Less, {{"<", "<"}, Comparison, Cons, Cons}},
                                            {Op::AtMost, {sign::at_most, Comparison, Cons, Cons}},
                                            {Op::Greater, {{">", ">"}, Comparison, Cons, Cons}},
                                            {Op::AtLeast, {{"\\ge", "≥"}, Comparison, Cons, Cons}},
                                            {Op::Cons, {{"\\mathbin{::}", "∷"}, Cons, Sum, Cons}},
                                            {Op::Add, {{"+", "+"}, Sum, Sum, Series}},
                                            {Op::Subtract, {sign::minus, Sum, Sum, Series}}};
  const auto found = table.find(term.op());
  if (found == table.end()) return std::nullopt;
  const Infix& form = found->second;
  const Printed first = print(term.arg(0));
  // What follows a sum sign would seem to be in its summand.
  const bool is_open = (first.level == Series || first.ends_in_series) && form.level == Sum;
  std::string text = is_open || first.level < form.left ? notation_.fenced('(', first.text) : first.text;
  bool ends_in_series = false;
  for (const Term& each : without_first(term.args(), 1)) {
    const Printed next = print(each);
    if (std::exchange(ends_in_series, form.level == Sum && next.level == Series))
      text = notation_.fenced('(', text);
    text = related(text, form.sign, next.level < form.right ? notation_.fenced('(', next.text) : next.text);
  }
  return Printed{text, form.level, ends_in_series};
}

Formulas::Printed Formulas::print(const Term& term) const {
  tick();
  const Formulas& self = *this;
  const Notation& put = notation_;
  if (std::optional<Printed> printed = infix(term)) return std::move(*printed);
  if (const auto distance = as_distance(term)) {
    const auto value = [&](const lang::WrittenRun& each) {
      return related(run(each), sign::colon, self(each.subject));
    };
    return {related(self.distance(value(distance->runs.left), value(distance->runs.right)), sign::at_most,
                    operand(distance->bound)),
            Comparison};
  }
  if (term.is(Op::Mean)) {
    const lang::WrittenRun written(term);
    return {put.row({put.lowered(put.word(written.subject.type().is(Kind::Bool) ? "Pr" : "E", false), run(written)),
                     put.fenced('[', self(written.subject))})};
  }
  if (!term.binders().empty()) return binding(term);
  if (is_quantity(term)) return {measured(subject_at(term))};
  const Terms& args = term.args();
  if (is_mass(term)) return {put.row({self(distribution_in(term)), put.fenced('{', self(args.back()))})};
  switch (term.op()) {
    case Op::Literal: return literal(term);
    case Op::Variable: return variable(term);
    case Op::Call: return {applied(name_of(term.function()), args)};
    case Op::And: {
      const Pieces parts = conjuncts_of(term);
      std::string text = parts.empty() ? self(lang::boolean(true)) : parts[0];
      for (std::size_t i = 1; i < parts.size(); ++i) text = related(text, {"\\land", "∧"}, parts[i]);
      return {text, And};
    }
    case Op::Not: return {put.row({put.sign({"\\lnot", "¬"}), at(Raised, args[0])}), Not};
    case Op::Negative: return {put.row({put.sign(sign::minus), at(Product, args[0])}), Sum};
    case Op::Multiply: return product(term);
    case Op::Divide: return {put.fraction(self(args[0]), self(args[1])), Raised};
    case Op::Div:
    case Op::Mod:
      return {
          put.row({at(Unary, args[0]), put.word(std::string(entry_of(term.op()).name), true), at(Unary, args[1])}),
          Cons};
    case Op::Power: return {put.raised(at(Atom, args[0]), self(args[1])), Raised};
    case Op::Tail: return {applied(put.word("LapTail", false), args)};
    case Op::Sqrt: return {put.root(self(args[0])), Raised};
    case Op::Factorial: return {put.row({at(Atom, args[0]), put.letter({"!", "!"})}), Raised};
    case Op::Choose: return {put.binomial(self(args[0]), self(args[1]))};
    case Op::Apply: return {applied(at(Atom, args[0]), args[1].is(Op::Tuple) ? args[1].args() : Terms{args[1]})};
    case Op::Permutation: return {related(operand(args[0]), sign::in, orders(args[1])), Comparison};
    case Op::Abs: return {put.fenced('|', self(args[0]))};
    case Op::ToReal:
    case Op::Member:
    case Op::Rank: return print(args[0]);
    case Op::If: return choice(term);
    case Op::Tuple: return {put.fenced('(', listed(mapped(args, std::cref(self))))};
    case Op::Project: return {applied(put.lowered(put.letter({"\\pi", "π"}), whole(term.index() + 1)), args)};
    case Op::Nil: return {put.fenced('[', put.letter({"\\,", " "}))};
    case Op::Select: return {put.row({at(Atom, args[0]), put.fenced('[', self(args[1]))})};
    case Op::Store:
      return {
          put.row({at(Atom, args[0]), put.fenced('[', related(self(args[1]), {"\\mapsto", "↦"}, self(args[2])))})};
    default: return {applied(put.word(std::string(entry_of(term.op()).name), false), args)};
  }
}

}  // namespace couplet::artifact
