// `conclude ratio(...) <= w`, and `conclude private(...)`.
#include "couplet/trusted/front/declarations.hpp"
#include "couplet/trusted/front/expressions.hpp"

namespace couplet::syntax {
namespace {

/// The `ratio(...)` or `private(...)` that a conclusion starts with; null if it starts with neither.
const Node* heading_of(const Node& conclusion, const Globals& globals) {
  const Node* first = &conclusion.get("expr");
  while (first->children[0].is("expr")) first = first->children.data();
  const Node* heading = first->find("application");
  const bool is_ours = heading != nullptr && heading->find("arguments") != nullptr &&
                       (heading->text == "ratio" || heading->text == "private");
  // A function of that name keeps the readings that it had.
  return is_ours && !(globals.is_value(heading->text) && conclusion.find("DOMINATES") != nullptr) ? heading
                                                                                                  : nullptr;
}

}  // namespace

bool is_ratio(const Node& conclusion, const Globals& globals) { return heading_of(conclusion, globals) != nullptr; }

lang::conclude::Ratio read_ratio(const Node& node, const lang::Coupling& coupling, Scope start, const Scope& finish,
                                 const std::string& output) {
  const Node& heading = *heading_of(node, finish.globals);
  const Node& expr = node.get("expr");
  const Node* lambda = node.find("lambda");
  const auto arguments = heading.get("arguments").all("expr");
  const bool is_private = heading.text == "private";
  const bool stands_alone = expr.children.size() == 1;
  const bool is_bounded = expr.children.size() == 3 && expr.children[0].children.size() == 1 &&
                          expr.children[0].children[0].is("application") && expr.children[1].is("AT_MOST");
  const bool fits =
      is_private
          ? stands_alone && node.children.size() == 2 && arguments.size() >= 3 && arguments.size() <= 4
          : arguments.size() == 2 && (lambda != nullptr ? stands_alone : is_bounded && node.children.size() == 2);
  if (!fits)
    throw InputError(expr.span, "syntax", fmt::format("this is not one of the forms of `{}`", heading.text),
                     {is_private ? "write `private(e{1}, f{2}, eps)`, or `private(e{1}, f{2}, eps, delta)`"
                                 : "write `ratio(e{1}, f{2}) <= w`, or `ratio(e{1}, f{2}) <= fun v -> w`"});
  lang::conclude::Ratio ratio = {read_values({arguments[0], arguments[1]}, heading.span, finish)};
  if (ratio.first != Side::Left)
    throw InputError(arguments[0]->span, "side", "the left program leads, so its output comes first",
                     {"for the other direction, state a coupling with the two programs exchanged"});
  const Node* name = lambda != nullptr ? lambda->get("pattern").find("name") : nullptr;
  const std::string stem = !output.empty() ? output : name != nullptr && name->text != "_" ? name->text : "v";
  ratio.outcome = finish.globals.new_outcome(ratio.subject.left.type(), coupling, {}, stem);
  if (is_private) {
    ratio.eps = check(*arguments[2], Type::real(), start);
    ratio.weight = lang::apply(Op::Exp, {ratio.eps});
    if (arguments.size() == 4) ratio.delta = check(*arguments[3], Type::real(), start);
    return ratio;
  }
  if (lambda != nullptr) name_parts(start, lambda->get("pattern"), ratio.outcome);
  ratio.weight = check(lambda != nullptr ? lambda->get("expr") : expr.children[2], Type::real(), start);
  return ratio;
}

}  // namespace couplet::syntax
