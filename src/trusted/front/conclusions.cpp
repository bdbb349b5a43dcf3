// What follows `conclude`.
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Conclusion;
using namespace lang::conclude;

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
Compared placed(const Terms& terms, const std::vector<const Node*>& nodes) {
  const auto fits = [&](std::size_t i, Side side) { return !mentions_side(terms[i], opposite(side)); };
  if (fits(0, Side::Left) && fits(1, Side::Right)) return {{terms[0], terms[1]}, Side::Left};
  if (fits(0, Side::Right) && fits(1, Side::Left)) return {{terms[1], terms[0]}, Side::Right};
  const bool first_is_mixed = !fits(0, Side::Left) && !fits(0, Side::Right);
  throw InputError(nodes[first_is_mixed ? 0 : 1]->span, "side",
                   "a conclusion compares the two programs: one part reads only `{1}`, and the other only `{2}`");
}

std::optional<Conclusion> read_probabilities(const Node& expr, const Span& span, const Scope& scope) {
  static const std::map<std::string, Op> relations = {
      {"EQUAL", Op::Equal}, {"AT_MOST", Op::AtMost}, {"AT_LEAST", Op::AtLeast}};
  if (expr.children.size() != 3 || !relations.contains(expr.children[1].kind)) return std::nullopt;
  const Op relation = relations.at(expr.children[1].kind);
  const Node* bound = event_of(expr.children[2]);
  const auto compared = arguments_of(expr.children[0], "tv");
  if (bound != nullptr && compared.size() == 2 && relation == Op::AtMost) {
    const Distance distance = {read_values(compared, span, scope), check(*bound, Type::boolean(), scope)};
    if (!mentions_side(distance.event, Side::Right)) return {{distance, span}};
    throw InputError(
        bound->span, "side", "the event that bounds a distance may read the left program only",
        {"its chance is taken over one program; name a left-side event that covers every way to differ"});
  }
  const Node* event = event_of(expr.children[0]);
  if (event == nullptr || bound == nullptr) return std::nullopt;
  const Compared events =
      placed({check(*event, Type::boolean(), scope), check(*bound, Type::boolean(), scope)}, {event, bound});
  const Op reversed = relation == Op::AtMost ? Op::AtLeast : Op::AtMost;
  return {{Probability{events, relation == Op::Equal || events.first == Side::Left ? relation : reversed}, span}};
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
Arithmetic read_formula(const Node& expr, Scope start, const Scope& finish) {
  Arithmetic read;
  start.final_sides = finish.sides;
  start.quantities = &read.quantities;
  const Term formula = check(expr, Type::boolean(), start);
  read.formula = read.has_families() ? rewrite(formula, with_arguments_named) : formula;
  return read;
}

std::optional<Conclusion> read_numbers(const Node& expr, const Span& span, const Scope& start,
                                       const Scope& finish) {
  if (expr.children.size() != 3 || !expr.children[1].is("AT_MOST")) return std::nullopt;
  if (const auto compared = arguments_of(expr.children[0], "tv"); compared.size() == 2)
    return {
        {DistanceBound{read_values(compared, span, finish), check(expr.children[2], Type::real(), start)}, span}};
  if (arguments_of(expr.children[0], "abs").size() != 1) return std::nullopt;
  const Arithmetic general = read_formula(expr, start, finish);
  const std::vector<lang::Quantity>& means = general.quantities;
  if (means.empty() || means.size() > 2 || std::ranges::any_of(means, &lang::Quantity::is_chance) ||
      general.has_families())
    return std::nullopt;
  const Term gap = lang::apply(Op::Abs, {minus(means.front().name, means.back().name)});
  const Term& bound = general.formula.arg(1);
  const auto in_bound = [&](const lang::Quantity& each) { return mentions(bound, each.name); };
  if (general.formula.arg(0) != gap || std::ranges::any_of(means, in_bound)) return std::nullopt;
  const Node* whole = expr.children.data();
  return {{MeanGap{placed({means.front().subject, means.back().subject}, {whole, whole}), bound}, span}};
}

Conclusion read_arithmetic(const Node& expr, const Span& span, const lang::Program& program, const Scope& start,
                           const Scope& finish) {
  Arithmetic read = read_formula(expr, start, finish);
  if (read.quantities.empty())
    throw InputError(
        span, "syntax", "this names no chance and no mean",
        {"write `Pr[A] <= e` or `E[f] <= e`; for what holds at the end of every run, write `ensures`"});
  const std::vector<lang::Limit> limits = read.limits();
  const auto is_known = [](const lang::Limit& each) {
    return each.quantity.is_chance() || each.relation == Op::AtMost;
  };
  // Over a loop, a potential gives these bounds and no others.
  read.exact = !has_loop(program.body) || limits.empty() || !std::ranges::all_of(limits, is_known);
  return {read, span};
}

/// `tv(e, D) <= b` or `>= b`, if that is what `expr` is.
std::optional<Conclusion> read_nearness(const Node& expr, const Span& span, const Scope& start,
                                        const Scope& finish) {
  if (expr.children.size() != 3 || expr.children[0].children.size() != 1) return std::nullopt;
  const auto compared = variation_in(expr.children[0].children[0], finish);
  if (compared.empty() || is_distribution(*compared[0], finish)) return std::nullopt;
  const bool is_upper = expr.children[1].is("AT_MOST");
  if (!is_upper && !expr.children[1].is("AT_LEAST"))
    throw InputError(expr.children[1].span, "syntax", "the distance to a distribution is bounded by `<=` or `>=`");
  const Term subject = infer_settled(*compared[0], finish);
  const lang::Distribution law = read_distribution(*compared[1], subject.type(), start);
  check_drawn_type(law, subject.type(), compared[1]->span);
  return {
      {Nearness{subject, law, check(expr.children[2], Type::real(), start), is_upper ? Op::AtMost : Op::AtLeast},
       span}};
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
    return {{Law{subject, law, globals.new_outcome(subject.type(), coupling)}, span}};
  }
  if (ends) return {{Termination(), span}};
  if (pair.size() != 2)
    throw InputError(span, "syntax", "`independent` takes two values", {"make a tuple of several"});
  const lang::Pair<Term> subjects = {infer_settled(*pair[0], finish), infer_settled(*pair[1], finish)};
  const Term first = globals.new_outcome(subjects.left.type(), coupling);
  return {{Independence(subjects, {first, globals.new_outcome(subjects.right.type(), coupling, {first})}), span}};
}

}  // namespace

Compared read_values(const std::vector<const Node*>& nodes, const Span& span, const Scope& scope) {
  Terms values = unify({infer(*nodes[0], scope), infer(*nodes[1], scope)}, span, scope);
  for (Term& value : values) value = widen(value, value.type().settled(), span, scope);
  return placed(values, nodes);
}

Conclusion read_conclusion(const Node& node, const lang::Coupling& coupling, const Scope& start,
                           const Scope& finish, const std::string& output) {
  const auto parts = node.all("expr");
  const Span span = {parts[0]->span.line, parts[0]->span.column, node.span.end_line, node.span.end_column,
                     node.span.file};
  const bool is_own_word = coupling.is_claim() && finish.globals.is_value(parts[0]->text);
  if (is_ratio(node, finish.globals) && !is_own_word) {
    if (!coupling.is_claim()) return {read_ratio(node, coupling, start, finish, output), span};
    throw InputError(span, "syntax", "this compares two programs, and a claim is about one",
                     {"state it in a `coupling` of the program with itself"});
  }
  if (const Node* lambda = node.find("lambda"))
    throw InputError(lambda->span, "syntax", "only the bound of a `ratio` is a function");
  if (auto read = read_distributional(node, span, coupling, start, finish)) return std::move(*read);
  const auto same = arguments_of(*parts[0], "same");
  if (coupling.is_claim()) {
    if (auto read = parts.size() == 1 ? read_nearness(*parts[0], span, start, finish) : std::nullopt)
      return std::move(*read);
    const bool own_word = finish.globals.is_value(parts[0]->text);
    const Node* first = parts[0];
    while (first->children[0].is("expr")) first = first->children.data();
    const bool compares_results = parts[0]->text == "tv" && variation_in(first->children[0], finish).empty();
    if (parts.size() == 2 || (!own_word && (compares_results || same.size() == 2)))
      throw InputError(span, "syntax", "this compares two programs, and a claim is about one",
                       {"state it in a `coupling`; for the distance to a distribution, write `tv(e, D) <= b`"});
    return read_arithmetic(*parts[0], span, *coupling.programs.left, start, finish);
  }
  if (parts.size() == 2) {
    const Compared values = read_values(parts, span, finish);
    if (values.subject.left.type().is_ordered()) return {Dominance{values}, span};
    throw InputError(
        span, "type",
        fmt::format("`dominates` needs an order, and `{}` has none", to_string(values.subject.left.type())));
  }
  if (same.size() == 2) return {Same{read_values(same, span, finish)}, span};
  if (auto read = read_probabilities(*parts[0], span, finish)) return std::move(*read);
  if (auto read = read_numbers(*parts[0], span, start, finish)) return std::move(*read);
  throw InputError(span, "syntax", "this is not one of the forms of conclusion",
                   {"write `tv(e{1}, f{2}) <= Pr[B]`, `e{1} dominates f{2}`, `same(e{1}, f{2})`, or `Pr[A] = "
                    "Pr[B]` with `=`, `<=` or `>=`",
                    "for a number `b`, write `tv(e{1}, f{2}) <= b` or `abs(E[e{1}] - E[f{2}]) <= b`; a bound on "
                    "one program is a `claim`",
                    "for an approximate coupling, write `private(e{1}, f{2}, eps)` or `ratio(e{1}, f{2}) <= w`"});
}

}  // namespace couplet::syntax
