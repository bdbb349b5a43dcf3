// What follows `conclude`.
#include <fmt/core.h>

#include "couplet/support/collections.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Conclusion;

/// The arguments of `name(...)`, if that is what `expr` is.
std::vector<const Node*> arguments_of(const Node& expr, std::string_view name) {
  const Node* application = expr.find("application");
  if (application == nullptr || application->text != name || application->find("arguments") == nullptr) return {};
  return application->get("arguments").all("expr");
}

/// The event of `Pr[...]`, if that is what `expr` is.
const Node* event_of(const Node& expr) {
  const Node* subscript = expr.find("subscript");
  if (subscript == nullptr || expr.text != "Pr" || expr.children[0].find("application") == nullptr) return nullptr;
  return subscript->find("expr", 1) == nullptr ? subscript->find("expr") : nullptr;
}

/// Gives each of two terms to the side that it reads.
void place_subjects(Conclusion& conclusion, const Terms& terms, const std::vector<const Node*>& nodes) {
  const auto fits = [&](std::size_t i, Side side) { return !mentions_side(terms[i], opposite(side)); };
  for (const Side side : lang::both_sides) {
    if (!fits(0, side) || !fits(1, opposite(side))) continue;
    conclusion.first = side;
    conclusion.subject[side] = terms[0];
    conclusion.subject[opposite(side)] = terms[1];
    return;
  }
  const bool first_is_mixed = !fits(0, Side::Left) && !fits(0, Side::Right);
  throw InputError(nodes[first_is_mixed ? 0 : 1]->span, "side",
                   "a conclusion compares the two programs: one part reads only `{1}`, and the other only `{2}`");
}

void read_values(Conclusion& conclusion, const std::vector<const Node*>& nodes, const Scope& scope) {
  Terms values = unify({infer(*nodes[0], scope), infer(*nodes[1], scope)}, conclusion.span, scope);
  for (Term& value : values) value = widen(value, value.type().settled(), conclusion.span, scope);
  place_subjects(conclusion, values, nodes);
}

bool read_probabilities(Conclusion& conclusion, const Node& expr, const Scope& scope) {
  static const std::map<std::string, Op> relations = {
      {"EQUAL", Op::Equal}, {"AT_MOST", Op::AtMost}, {"AT_LEAST", Op::AtLeast}};
  if (expr.children.size() != 3 || !relations.contains(expr.children[1].kind)) return false;
  const Op relation = relations.at(expr.children[1].kind);
  const Node* bound = event_of(expr.children[2]);
  const auto compared = arguments_of(expr.children[0], "tv");
  if (bound != nullptr && compared.size() == 2 && relation == Op::AtMost) {
    conclusion.kind = Conclusion::Kind::Distance;
    read_values(conclusion, compared, scope);
    conclusion.bound = check(*bound, Type::boolean(), scope);
    if (!mentions_side(conclusion.bound, Side::Right)) return true;
    throw InputError(
        bound->span, "side", "the event that bounds a distance may read the left program only",
        {"its chance is taken over one program; name a left-side event that covers every way to differ"});
  }
  const Node* event = event_of(expr.children[0]);
  if (event == nullptr || bound == nullptr) return false;
  conclusion.kind = Conclusion::Kind::Probability;
  place_subjects(conclusion, {check(*event, Type::boolean(), scope), check(*bound, Type::boolean(), scope)},
                 {event, bound});
  const Op reversed = relation == Op::AtMost ? Op::AtLeast : Op::AtMost;
  conclusion.relation = relation == Op::Equal || conclusion.first == Side::Left ? relation : reversed;
  return true;
}

/// Inside `Pr[...]` a program variable has its last value. So an argument that reads the initial state, or another
/// quantity, gets a name outside.
Term with_arguments_named(const Term& term) {
  if (!is_quantity(term)) return term;
  for (const Term& argument : term.args()) {
    if (argument.is(Op::Literal) || (argument.is(Op::Variable) && argument.side() == Side::Logical)) continue;
    const Term name = lang::unique_variable("value", argument.type());
    Terms args = term.args();
    std::ranges::replace(args, argument, name);
    return lang::binding(Op::Let, {name}, {argument, with_arguments_named(term.with(args))});
  }
  return term;
}

/// A formula on the initial state, and on the chances and means that it names.
void read_formula(Conclusion& conclusion, const Node& expr, Scope start, const Scope& finish) {
  start.final_sides = finish.sides;
  start.quantities = &conclusion.quantities;
  const Term formula = check(expr, Type::boolean(), start);
  conclusion.formula = conclusion.has_families() ? rewrite(formula, with_arguments_named) : formula;
}

bool read_numbers(Conclusion& conclusion, const Node& expr, const Scope& start, const Scope& finish) {
  if (expr.children.size() != 3 || !expr.children[1].is("AT_MOST")) return false;
  if (const auto compared = arguments_of(expr.children[0], "tv"); compared.size() == 2) {
    conclusion.kind = Conclusion::Kind::DistanceBound;
    read_values(conclusion, compared, finish);
    conclusion.bound = check(expr.children[2], Type::real(), start);
    return true;
  }
  if (arguments_of(expr.children[0], "abs").size() != 1) return false;
  Conclusion general = conclusion;
  read_formula(general, expr, start, finish);
  const std::vector<lang::Quantity>& means = general.quantities;
  if (means.empty() || means.size() > 2 || std::ranges::any_of(means, &lang::Quantity::is_chance) ||
      general.has_families())
    return false;
  const Term gap = lang::apply(Op::Abs, {lang::apply(Op::Subtract, {means.front().name, means.back().name})});
  conclusion.bound = general.formula.arg(1);
  const auto in_bound = [&](const lang::Quantity& each) { return mentions(conclusion.bound, each.name); };
  if (general.formula.arg(0) != gap || std::ranges::any_of(means, in_bound)) return false;
  conclusion.kind = Conclusion::Kind::MeanGap;
  place_subjects(conclusion, {means.front().subject, means.back().subject},
                 {expr.children.data(), expr.children.data()});
  return true;
}

void read_arithmetic(Conclusion& conclusion, const Node& expr, const lang::Program& program, const Scope& start,
                     const Scope& finish) {
  conclusion.kind = Conclusion::Kind::Arithmetic;
  read_formula(conclusion, expr, start, finish);
  if (conclusion.quantities.empty()) {
    throw InputError(
        conclusion.span, "syntax", "this names no chance and no mean",
        {"write `Pr[A] <= e` or `E[f] <= e`; for what holds at the end of every run, write `ensures`"});
  }
  const std::vector<lang::Limit> limits = conclusion.limits();
  const auto is_known = [](const lang::Limit& each) {
    return each.quantity.is_chance() || each.relation == Op::AtMost;
  };
  // Over a loop, a potential gives these bounds and no others.
  conclusion.exact = !has_loop(program.body) || limits.empty() || !std::ranges::all_of(limits, is_known);
}

/// `e ~~ D`, `independent(e, f)` or `terminates`, if that is what `node` is.
std::optional<Conclusion> read_distributional(const Node& node, const Span& span, const lang::Coupling& coupling,
                                              const Scope& start, const Scope& finish) {
  const Node& expr = node.get("expr");
  const Globals& globals = finish.globals;
  const Node* distribution = node.find("distribution");
  const Node* word =
      globals.is_value(expr.text) || node.all("expr").size() > 1 ? nullptr : expr.find("application");
  const bool ends = word != nullptr && word->text == "terminates" && word->children.size() == 1;
  const auto pair = word != nullptr ? arguments_of(expr, "independent") : std::vector<const Node*>();
  if (distribution == nullptr && !ends && pair.empty()) return std::nullopt;
  if (!coupling.is_claim())
    throw InputError(span, "syntax", "this is about one program, and a coupling compares two",
                     {"state it in a `claim`"});
  if (distribution != nullptr) {
    const Term subject = infer_settled(expr, finish);
    const lang::Distribution law = read_distribution(*distribution, subject.type(), start);
    check_drawn_type(law, subject.type(), distribution->span);
    return law_of(subject, law, globals.new_outcome(subject.type(), coupling), span);
  }
  if (ends) return Conclusion{.kind = Conclusion::Kind::Termination, .span = span};
  if (pair.size() != 2)
    throw InputError(span, "syntax", "`independent` takes two values", {"make a tuple of several"});
  const lang::Pair<Term> subjects = {infer_settled(*pair[0], finish), infer_settled(*pair[1], finish)};
  const Term first = globals.new_outcome(subjects.left.type(), coupling);
  return independence_of(subjects, {first, globals.new_outcome(subjects.right.type(), coupling, {first})}, span);
}

}  // namespace

Conclusion read_conclusion(const Node& node, const lang::Coupling& coupling, const Scope& start,
                           const Scope& finish) {
  const auto parts = node.all("expr");
  Conclusion conclusion = {.span = {parts[0]->span.line, parts[0]->span.column, node.span.end_line,
                                    node.span.end_column, node.span.file}};
  if (auto read = read_distributional(node, conclusion.span, coupling, start, finish)) return std::move(*read);
  const auto same = arguments_of(*parts[0], "same");
  if (coupling.is_claim()) {
    const bool own_word = finish.globals.is_value(parts[0]->text);
    if (parts.size() == 2 || (!own_word && (parts[0]->text == "tv" || same.size() == 2))) {
      throw InputError(conclusion.span, "syntax", "this compares two programs, and a claim is about one",
                       {"state it in a `coupling`"});
    }
    read_arithmetic(conclusion, *parts[0], *coupling.programs.left, start, finish);
  } else if (parts.size() == 2) {
    conclusion.kind = Conclusion::Kind::Dominance;
    read_values(conclusion, parts, finish);
    const Type& type = conclusion.subject.left.type();
    if (!type.is_ordered())
      throw InputError(conclusion.span, "type",
                       fmt::format("`dominates` needs an order, and `{}` has none", to_string(type)));
  } else if (same.size() == 2) {
    read_values(conclusion, same, finish);
  } else if (!read_probabilities(conclusion, *parts[0], finish) &&
             !read_numbers(conclusion, *parts[0], start, finish)) {
    throw InputError(conclusion.span, "syntax", "this is not one of the forms of conclusion",
                     {"write `tv(e{1}, f{2}) <= Pr[B]`, `e{1} dominates f{2}`, `same(e{1}, f{2})`, or `Pr[A] = "
                      "Pr[B]` with `=`, `<=` or `>=`",
                      "for a number `b`, write `tv(e{1}, f{2}) <= b` or `abs(E[e{1}] - E[f{2}]) <= b`; a bound on "
                      "one program is a `claim`"});
  }
  return conclusion;
}

}  // namespace couplet::syntax
