// The statements that give variables their values.
#include "couplet/trusted/base/strings.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "program_reader.hpp"

namespace couplet::syntax {

Term ProgramReader::holding(const Node& target, const Type& type) {
  Term& variable = frame_.declared.at(target.text);
  const auto common = lang::common_type(variable.type(), type);
  if (scope_.provisional && common && *common != variable.type() && !contains(program_.inputs, variable)) {
    widened_ = widened_ || !variable.type().is(Kind::Unknown);
    variable = lang::variable(target.text, Side::Own, *common);
  }
  if (lang::common_type(variable.type(), type) == variable.type()) return variable;
  throw InputError(target.span, "type",
                   fmt::format("`{}` has type `{}`, but here it is given a value of type `{}`", target.text,
                               to_string(variable.type()), to_string(type)));
}

namespace {

/// What `a[i][j]` holds in `whole`: that itself, then each cell on the way down.
Terms path_to(const Node& target, const Term& whole, const Scope& scope) {
  Terms path = {whole};
  for (const Node* index : target.all("expr")) {
    if (!path.back().type().is(Kind::Array))
      throw InputError(
          target.span, "type",
          fmt::format("`{}` has no cells here: its type is `{}`", target.text, to_string(whole.type())));
    path.push_back(lang::apply(Op::Select, {path.back(), check(*index, Type::integer(), scope)}));
  }
  return path;
}

}  // namespace

Term ProgramReader::stored(const Node& target, Term whole, Term value, const Span& span) {
  if (target.find("expr") == nullptr) return value;
  const Terms path = path_to(
      target, whole ? std::move(whole) : frame_.read(target.get("name"), Side::Own, scope_.globals.guide), scope_);
  for (std::size_t depth = path.size(); depth > 1; --depth) {
    const Terms arrays = unify({path[depth - 2], lang::apply(Op::Fill, {value})}, span, scope_);
    value = lang::apply(Op::Store, {arrays[0], path[depth - 1].arg(1), arrays[1].arg(0)});
  }
  return value;
}

Statement ProgramReader::assign(const Node& target, const Term& value, const Span& span) {
  const Term variable = holding(target, value.type());
  return {form::Assign{variable, widen(value, variable.type(), span, scope_)}, span};
}

/// Each gets its value as it was before all of them, so a variable that is still to be read is written last.
void ProgramReader::assign_all(std::vector<Statement> pending, Block& out) {
  while (!pending.empty()) {
    const auto next = std::ranges::find_if(pending, [&](const Statement& write) {
      return std::ranges::none_of(pending, [&](const Statement& other) {
        return &other != &write && mentions(other.value(), write.target());
      });
    });
    if (next != pending.end()) {
      add(out, *next);
      pending.erase(next);
      continue;
    }
    const Statement first = pending.front();
    if (std::ranges::all_of(pending, [&](const Statement& other) { return other.value() == first.value(); })) {
      // For `x, y := x + y`: the others copy the first.
      add(out, first);
      pending.erase(pending.begin());
      for (Statement& other : pending) other.form = form::Assign{other.target(), first.target()};
      continue;
    }
    const Term kept = temporary(first.target().name() + "_next", first.target().type());
    add(out, {form::Assign{kept, first.value()}, first.span});
    pending.erase(pending.begin());
    pending.push_back({form::Assign{first.target(), kept}, first.span});
  }
}

/// One value for each target. A call among them is made first.
Terms ProgramReader::values_in(const Node& node, Block& out) {
  const std::size_t count = node.all("target").size();
  const auto written = node.all("expr");
  if (written.size() > 1 && written.size() != count)
    throw InputError(
        node.span, "assignment",
        fmt::format("this gives {} to {}", counted(written.size(), "value"), counted(count, "target")));
  if (written.size() > 1) return mapped(written, [&](const Node* each) { return infer(*each, scope_); });
  Term value;
  if (const lang::Program* callee = callee_of(*written[0])) {
    value = temporary(node.get("target").text + "_result", callee->result.type());
    add(out, call(*written[0], value, node.span));
  } else {
    value = infer(*written[0], scope_);
  }
  if (node.find("OPEN_TARGETS") == nullptr || count == 1) return {count, value};
  if (!value.type().is(Kind::Tuple) || value.type().parts().size() != count)
    throw InputError(
        node.span, "type",
        fmt::format("there are {} targets, but the value has type `{}`", count, to_string(value.type())));
  return components(value, count);
}

void ProgramReader::assignment(const Node& node, Block& out) {
  if (const Node* slip = node.find("EQUAL")) {
    failed_ = true;
    errors_.push_back({slip->span, "syntax", "an assignment is written `:=`; `=` only compares"});
  }
  const auto targets = node.all("target");
  const bool plain = targets.size() == 1 && targets[0]->find("expr") == nullptr && node.find("expr", 1) == nullptr;
  if (const lang::Program* callee = plain ? callee_of(node.get("expr")) : nullptr) {
    const Term variable = holding(*targets[0], callee->result.type());
    if (variable.type() == callee->result.type()) return add(out, call(node.get("expr"), variable, node.span));
  }
  const Terms values = values_in(node, out);
  const bool one_value = node.find("expr", 1) == nullptr && node.find("OPEN_TARGETS") == nullptr;
  std::vector<Statement> writes;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const Node& target = *targets[i];
    const auto earlier =
        std::ranges::find_if(writes, [&](const Statement& each) { return each.target().name() == target.text; });
    if (earlier == writes.end()) {
      writes.push_back(assign(target, stored(target, {}, values[i], node.span), node.span));
    } else if (target.find("expr") != nullptr || one_value) {
      *earlier = assign(target, stored(target, earlier->value(), values[i], node.span), node.span);
    } else {
      throw InputError(target.span, "assignment", fmt::format("`{}` is given two values at once", target.text));
    }
  }
  assign_all(std::move(writes), out);
}

void ProgramReader::draw(const Node& node, Block& out) {
  const Node& target = node.get("target");
  const bool in_cell = target.find("expr") != nullptr;
  const Type known =
      in_cell
          ? path_to(target, frame_.read(target.get("name"), Side::Own, scope_.globals.guide), scope_).back().type()
          : frame_.declared.at(target.text).type();
  const bool settled = !scope_.provisional && !known.is(Kind::Unknown);
  const auto distribution =
      read_distribution(node.get("distribution"), settled ? std::optional(known) : std::nullopt, scope_);
  const Term variable =
      in_cell ? temporary(target.text + "_cell", distribution.type()) : holding(target, distribution.type());
  if (variable.type() != distribution.type())
    throw InputError(target.span, "type",
                     fmt::format("`{}` has type `{}`, but here it is drawn as `{}`", target.text,
                                 to_string(variable.type()), to_string(distribution.type())),
                     {"draw into a variable of its own"});
  add(out, {form::Sample{variable, distribution}, node.span, labels_.contains(&node) ? labels_.at(&node) : ""});
  if (in_cell) add(out, assign(target, stored(target, {}, variable, node.span), node.span));
}

Statement ProgramReader::counting(const Node& node) {
  const Node& target = node.get("target");
  const Term old = path_to(target, frame_.read(target.get("name"), Side::Own, scope_.globals.guide), scope_).back();
  if (!old.type().is_number())
    throw InputError(node.span, "type",
                     fmt::format("only a number can be counted, but this has type `{}`", to_string(old.type())));
  const Op op = node.find("INCREMENT") != nullptr ? Op::Add : Op::Subtract;
  return assign(target, stored(target, {}, lang::apply(op, {old, lang::literal(1, old.type())}), node.span),
                node.span);
}

}  // namespace couplet::syntax
