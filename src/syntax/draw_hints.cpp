// `couple ... by ...`.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "hints.hpp"

namespace couplet::syntax {
namespace {

using lang::Statement;
using lang::Strategy;
using Types = lang::Pair<Type>;

/// The draws that each name stands for. A variable wins over a label, and an array stands for its cells' draws.
std::map<std::string, lang::Block> named_draws(const lang::Program& program) {
  std::map<std::string, lang::Block> named;
  std::map<std::string, lang::Block> otherwise;
  for_each_statement(program.body, [&, last = lang::StatementPtr()](const lang::StatementPtr& each) mutable {
    const lang::StatementPtr previous = std::exchange(last, each);
    if (each->is<lang::form::Sample>()) {
      named[each->target().name()].push_back(each);
      if (!each->label.empty()) otherwise[each->label] = {each};
    } else if (previous && previous->is<lang::form::Sample>() && previous->span == each->span && each->target()) {
      otherwise[each->target().name()].push_back(previous);
    }
  });
  named.merge(otherwise);
  return named;
}

Term read_case(const Node& expr, const Globals& globals, const lang::Coupling& coupling) {
  View start;
  for (const Side side : lang::both_sides) {
    const lang::Program& program = *coupling.programs[side];
    start.frames[side] = Frame::of(program, program.inputs,
                                   "at the start, where `when` is read; for a later test, write `by if ...`");
    start.frames[side].initial = lang::bind(program.inputs, program.inputs);
  }
  return check(expr, Type::boolean(), start.scope(globals));
}

lang::Lambda read_lambda(const Node& node, const Type& from, const Type& to, const Scope& scope) {
  Scope inner = scope;
  const Term parameter = inner.bind(node.get("pattern"), from);
  return {parameter, check(node.get("expr"), to, inner)};
}

Strategy::Kind read_word(const Node& name, const Types& types, const Scope& scope) {
  static const std::map<std::string, Strategy::Kind> words = {{"identity", Strategy::Kind::Identity},
                                                              {"mirror", Strategy::Kind::Mirror},
                                                              {"monotone", Strategy::Kind::Monotone},
                                                              {"maximal", Strategy::Kind::Maximal},
                                                              {"independent", Strategy::Kind::Independent}};
  const Strategy::Kind kind = scope.globals.lookup(words, name, "coupling");
  if (kind != Strategy::Kind::Independent && types.left != types.right) {
    throw InputError(name.span, "type",
                     fmt::format("`{}` relates samples of one type, but these are `{}` and `{}`", name.text,
                                 to_string(types.left), to_string(types.right)),
                     {"relate them by `fun v -> e` or by a `table`"});
  }
  if (kind == Strategy::Kind::Monotone && !types.left.is_ordered()) {
    throw InputError(name.span, "type",
                     fmt::format("`monotone` needs an order, and `{}` has none", to_string(types.left)));
  }
  return kind;
}

Strategy read_strategy(const Node& node, const Types& types, const Scope& scope) {
  Strategy strategy = {.span = node.span};
  if (node.find("THEN") != nullptr) {
    strategy.kind = Strategy::Kind::If;
    strategy.condition = check(node.get("expr"), Type::boolean(), scope);
    strategy.branches =
        mapped(node.all("strategy"), [&](const Node* branch) { return read_strategy(*branch, types, scope); });
  } else if (const Node* rest = node.find("strategy")) {
    Scope inner = scope;
    if (const Node* pattern = node.find("pattern")) name_parts(inner, *pattern, infer(node.get("expr"), scope));
    return read_strategy(*rest, types, inner);
  } else if (node.children[0].is("INVERSE")) {
    strategy.kind = Strategy::Kind::Inverse;
    strategy.inverse = read_lambda(node.get("lambda"), types.right, types.left, scope);
  } else if (const Node* map = node.find("lambda")) {
    strategy.kind = Strategy::Kind::Map;
    strategy.map = read_lambda(*map, types.left, types.right, scope);
    if (const Node* inverse = node.find("lambda", 1))
      strategy.inverse = read_lambda(*inverse, types.right, types.left, scope);
  } else if (const Node* weights = node.find("weights")) {
    strategy.kind = Strategy::Kind::Table;
    strategy.rows = read_rows(*weights, Type::tuple({types.left, types.right}), scope);
  } else {
    strategy.kind = read_word(node.get("name"), types, scope);
  }
  return strategy;
}

void refuse_maximal(const Strategy& strategy) {
  if (strategy.kind == Strategy::Kind::Maximal) {
    throw InputError(strategy.span, "hint", "`maximal` couples one draw a side, and not a group",
                     {"give each pair of draws a hint of its own"});
  }
  std::ranges::for_each(strategy.branches, refuse_maximal);
}

}  // namespace

DrawHintReader::DrawHintReader(const Globals& globals, const lang::Coupling& coupling)
    : globals_(globals), coupling_(coupling), programs_(with_laws(coupling.programs, hints_of(coupling))) {
  for (const Side side : lang::both_sides) {
    in_order_[side] = statements_of<lang::form::Sample>(programs_[side].body);
    named_[side] = named_draws(programs_[side]);
  }
  if (coupling.ratio() == nullptr) return;
  // At a cost, a right draw can guess what the left program assigns.
  std::map<std::string, lang::Block> assigned;
  in_order_.left.clear();
  for_each_statement(programs_.left.body, [&](const lang::StatementPtr& each) {
    if (each->is<lang::form::Assign>()) assigned[each->target().name()].push_back(each);
    if (each->target()) in_order_.left.push_back(each);
  });
  named_.left.merge(assigned);
}

void DrawHintReader::read_group(const Node& group, Side side, lang::DrawHint& hint) const {
  const std::map<std::string, lang::Block>& drawn = named_[side];
  for (const Node* name : group.all("name")) {
    if (!drawn.contains(name->text)) {
      auto details = suggestion(name->text, Globals::keys_of(drawn));
      if (details.empty() && !drawn.empty())
        details = {"it draws " + listed(Globals::keys_of(drawn), "and") +
                   "; draws with different names are paired by `couple x ~ y`"};
      throw InputError(name->span, "unknown-name",
                       fmt::format("the {} program never draws `{}`", name_of(side), name->text), details);
    }
    if (!add_unique(hint.variables[side], drawn.at(name->text)[0]->target())) {
      throw InputError(name->span, "duplicate",
                       fmt::format("`{}{{{}}}` is already coupled", name->text, number_of(side)));
    }
    append(hint.draws[side], drawn.at(name->text));
  }
  hint.draws[side] =
      filtered(in_order_[side], [&](const lang::StatementPtr& each) { return contains(hint.draws[side], each); });
}

lang::DrawHint DrawHintReader::read(const Node& node, const std::vector<Scope::Local>& bound) const {
  const auto groups = node.all("group");
  lang::DrawHint hint = {.draws = {}, .variables = {}, .strategy = {}, .span = node.span};
  read_group(*groups.front(), Side::Left, hint);
  read_group(*groups.back(), Side::Right, hint);
  if (const Node* when = node.find("expr")) hint.when = read_case(*when, globals_, coupling_);
  if (hint.when && hints_of(coupling_).path)
    throw InputError(node.span, "hint", "`when` does not go with a `path`", {"write `by if ...`"});
  for (const lang::DrawHint& earlier : hints_of(coupling_).draws) {
    if (hint.when && earlier.when && hint.when != earlier.when) continue;
    const auto shared = [&](Side side) {
      const auto found = std::ranges::find_first_of(hint.draws[side], earlier.draws[side]);
      return found == hint.draws[side].end() ? Term() : (*found)->target();
    };
    if (!shared(Side::Left) || !shared(Side::Right)) continue;
    throw InputError(groups.front()->span, "duplicate",
                     fmt::format("`{}{{1}}` is already coupled with `{}{{2}}`, on line {}",
                                 shared(Side::Left).name(), shared(Side::Right).name(), earlier.span.line));
  }
  const Node& strategy = node.get("strategy");
  View view;
  Types types;
  for (const Side side : lang::both_sides) {
    const lang::Program& program = programs_[side];
    types[side] = lang::tuple(hint.variables[side]).type();
    // A word reads no variable, and gathering them takes as long as the program is.
    if (strategy.find("name") != nullptr) continue;
    view.frames[side] =
        Frame::of(program, readable_at_draws(program, hint.variables[side], hint.draws[side]),
                  "before this draw; a coupling that read the sample it is about to make would be a cycle");
  }
  hint.strategy = read_strategy(strategy, types, view.scope(globals_, bound));
  if (hint.variables.left.size() > 1 || hint.variables.right.size() > 1) refuse_maximal(hint.strategy);
  return hint;
}

}  // namespace couplet::syntax
