// Statements, and the inference of the types of local variables.
#include <fmt/core.h>

#include "couplet/support/collections.hpp"
#include "couplet/support/limits.hpp"

#include "declarations.hpp"
#include "expressions.hpp"

namespace couplet::syntax {
namespace {

using lang::Block;
using lang::Statement;
using Form = Statement::Kind;

void collect(const Node& node, std::string_view kind, std::vector<const Node*>& found) {
  if (node.is(kind)) found.push_back(&node);
  if (node.is("expr")) return;
  for (const Node& child : node.children) collect(child, kind, found);
}

std::vector<const Node*> all_within(const Node& node, std::string_view kind) {
  std::vector<const Node*> found;
  collect(node, kind, found);
  return found;
}

/// Reads a program several times: provisionally while the types of its variables widen, and then for good.
class ProgramReader {
 public:
  ProgramReader(const Node& node, const Globals& globals)
      : node_(node), scope_{.globals = globals, .own = &frame_} {
    program_.name = frame_.program = node.get("name").text;
    program_.span = node.get("name").span;
    for (const auto& [name, type] : read_parameters(node.find("parameters"), globals)) {
      program_.inputs.push_back(frame_.declared[name->text] = lang::variable(name->text, Side::Own, type));
      order_.push_back(name->text);
    }
    const auto targets = all_within(node, "target");
    if (targets.size() + all_within(node, "block").size() > limits::statements) {
      throw InputError(program_.span, "limit",
                       fmt::format("this program has more statements than the limit of {}", limits::statements));
    }
    for (const Node* target : targets) declare(*target);
    label_loops();
  }

  std::unique_ptr<lang::Program> read(Diagnostics& diagnostics) {
    constexpr int most_passes = 20;
    scope_.provisional = true;
    for (int passes = 0; passes < most_passes && (passes == 0 || widened_); ++passes) pass();
    for (auto& [name, variable] : frame_.declared) {
      if (!variable.type().is(Kind::Unknown)) variable = lang::variable(name, Side::Own, variable.type().settled());
    }
    scope_.provisional = false;
    pass();
    append(diagnostics, errors_);
    if (failed_) return nullptr;
    program_.variables = mapped(order_, [&](const std::string& name) { return frame_.declared.at(name); });
    return std::make_unique<lang::Program>(program_);
  }

 private:
  void declare(const Node& target) {
    if (frame_.declared.contains(target.text)) return;
    const auto function = scope_.globals.functions.find(target.text);
    if (scope_.globals.members.contains(target.text) ||
        (function != scope_.globals.functions.end() && function->second->parameters.empty())) {
      throw InputError(target.span, "constant",
                       fmt::format("`{}` is a constant, and cannot be assigned", target.text),
                       {"give the variable another name"});
    }
    frame_.declared[target.text] = lang::variable(target.text, Side::Own, Type());
    order_.push_back(target.text);
  }

  void label_loops() {
    const auto loops = all_within(node_, "whileLoop");
    std::set<std::string> taken;
    for (const Node* loop : loops) {
      const Node* label = loop->find("name");
      if (label == nullptr) continue;
      if (!taken.insert(label->text).second)
        throw InputError(label->span, "duplicate", fmt::format("there are two loops labelled `{}`", label->text));
      labels_[loop] = label->text;
    }
    for (std::size_t i = 0; i < loops.size(); ++i) {
      std::string label = loops.size() == 1 ? "loop" : fmt::format("loop{}", i + 1);
      while (taken.contains(label)) label += "_";
      labels_.emplace(loops[i], label);
    }
  }

  void pass() {
    widened_ = failed_ = false;
    errors_.clear();
    frame_.assigned.clear();
    for (const Term& input : program_.inputs) frame_.assigned.insert(input.name());
    program_.body = block(node_.get("block"), 0);
    step([&] { program_.result = infer_settled(node_.get("expr"), scope_); });
  }

  template <class Step>
  void step(Step read_part) {
    if (errors_.size() > limits::errors || !attempt(errors_, read_part)) failed_ = true;
  }

  /// The variable, once its type has room for a value of type `type`.
  Term holding(const Node& target, const Type& type) {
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

  /// What `a[i][j]` holds now: the variable, then each cell on the way down.
  Terms path_to(const Node& target) {
    Terms path = {frame_.read(target.get("name"), Side::Own)};
    for (const Node* index : target.all("expr")) {
      if (!path.back().type().is(Kind::Array))
        throw InputError(
            target.span, "type",
            fmt::format("`{}` has no cells here: its type is `{}`", target.text, to_string(path.front().type())));
      path.push_back(lang::apply(Op::Select, {path.back(), check(*index, Type::integer(), scope_)}));
    }
    return path;
  }

  Statement assign(const Node& target, Term value, const Node& whole) {
    const Terms path = target.find("expr") == nullptr ? Terms() : path_to(target);
    for (std::size_t depth = path.size(); depth > 1; --depth) {
      const Terms arrays = unify({path[depth - 2], lang::apply(Op::Fill, {value})}, whole.span, scope_);
      value = lang::apply(Op::Store, {arrays[0], path[depth - 1].arg(1), arrays[1].arg(0)});
    }
    const Term variable = holding(target, value.type());
    return {.span = whole.span, .target = variable, .value = widen(value, variable.type(), whole.span, scope_)};
  }

  void assignment(const Node& node, Block& out) {
    if (const Node* slip = node.find("EQUAL")) {
      failed_ = true;
      errors_.push_back({slip->span, "syntax", "an assignment is written `:=`; `=` only compares"});
    }
    const Term value = infer(node.get("expr"), scope_);
    std::vector<Statement> pending =
        mapped(node.all("target"), [&](const Node* target) { return assign(*target, value, node); });
    // All get the value as it was before, so a variable that is still to be read is written last.
    while (!pending.empty()) {
      const auto next = std::ranges::find_if(pending, [&](const Statement& write) {
        return std::ranges::none_of(pending, [&](const Statement& other) {
          return &other != &write && mentions(other.value, write.target);
        });
      });
      const Statement chosen = next == pending.end() ? pending.front() : *next;
      const bool circular = next == pending.end();
      out.push_back(std::make_shared<Statement>(chosen));
      pending.erase(circular ? pending.begin() : next);
      if (circular) copy_from(chosen, pending, node);
    }
  }

  /// For `x, y := x + y`: the others copy the first.
  static void copy_from(const Statement& written, std::vector<Statement>& pending, const Node& node) {
    for (Statement& other : pending) {
      if (other.value != written.value)
        throw InputError(node.span, "assignment", "these targets read one another; assign them one at a time");
      other.value = written.target;
    }
  }

  Statement draw(const Node& node) {
    const Node& target = node.get("target");
    if (target.find("expr") != nullptr) {
      throw InputError(target.span, "syntax", "a draw goes into a variable, not a cell",
                       {"write `x ~~ d` and then `a[i] := x`"});
    }
    const Type known = frame_.declared.at(target.text).type();
    const bool settled = !scope_.provisional && !known.is(Kind::Unknown);
    const auto distribution =
        read_distribution(node.get("distribution"), settled ? std::optional(known) : std::nullopt, scope_);
    const Term variable = holding(target, distribution.type());
    if (variable.type() != distribution.type()) {
      throw InputError(target.span, "type",
                       fmt::format("`{}` has type `{}`, but here it is drawn as `{}`", target.text,
                                   to_string(variable.type()), to_string(distribution.type())),
                       {"draw into a variable of its own"});
    }
    return {.kind = Form::Sample, .span = node.span, .target = variable, .distribution = distribution};
  }

  Statement counting(const Node& node) {
    const Term old = path_to(node.get("target")).back();
    if (!old.type().is_number())
      throw InputError(node.span, "type",
                       fmt::format("only a number can be counted, but this has type `{}`", to_string(old.type())));
    const Op op = node.find("INCREMENT") != nullptr ? Op::Add : Op::Subtract;
    return assign(node.get("target"), lang::apply(op, {old, lang::literal(1, old.type())}), node);
  }

  /// An `if` from its `link`th guard on, or a loop.
  Statement compound(const Node& node, std::size_t link, std::size_t depth) {
    const Node& guard = node.get("expr", link);
    if (depth >= limits::nesting)
      throw InputError(guard.span, "limit",
                       fmt::format("this is nested deeper than the limit of {} levels", limits::nesting));
    Statement statement = {.kind = node.is("whileLoop") ? Form::While : Form::If, .span = guard.span};
    step([&] { statement.value = check(guard, Type::boolean(), scope_); });
    std::set<std::string> after_body = frame_.assigned;
    statement.body = block(node.get("block", link), depth + 1);
    std::swap(after_body, frame_.assigned);
    if (statement.is(Form::While)) {
      statement.label = labels_.at(&node);
    } else if (node.find("expr", link + 1) != nullptr) {
      statement.otherwise = {std::make_shared<Statement>(compound(node, link + 1, depth + 1))};
    } else if (const Node* otherwise = node.find("block", link + 1)) {
      statement.otherwise = block(*otherwise, depth + 1);
    }
    if (!statement.otherwise.empty() || failed_)
      std::erase_if(frame_.assigned, [&](const std::string& name) { return !after_body.contains(name); });
    return statement;
  }

  Block block(const Node& node, std::size_t depth) {
    Block out;
    for (const Node& child : node.children) {
      step([&] {
        if (child.is("assignment")) assignment(child, out);
        if (child.is("draw")) out.push_back(std::make_shared<Statement>(draw(child)));
        if (child.is("counting")) out.push_back(std::make_shared<Statement>(counting(child)));
        if (child.is("conditional") || child.is("whileLoop"))
          out.push_back(std::make_shared<Statement>(compound(child, 0, depth)));
      });
      for (const Node* target : child.all("target")) frame_.assigned.insert(target->text);
    }
    return out;
  }

  const Node& node_;
  Frame frame_;
  Scope scope_;
  lang::Program program_;
  std::vector<std::string> order_;
  std::map<const Node*, std::string> labels_;
  Diagnostics errors_;
  bool widened_ = false;
  bool failed_ = false;
};

}  // namespace

std::unique_ptr<lang::Program> read_program(const Node& node, const Globals& globals, Diagnostics& diagnostics) {
  return ProgramReader(node, globals).read(diagnostics);
}

}  // namespace couplet::syntax
