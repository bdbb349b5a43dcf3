// A program: its variables, whose types are inferred, and its loops and conditionals.
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/expressions.hpp"

#include "program_reader.hpp"

namespace couplet::syntax {
namespace {

void check_depth(const Span& span, std::size_t depth) {
  if (depth >= limits::nesting)
    throw InputError(span, "limit",
                     fmt::format("this is nested deeper than the limit of {} levels", limits::nesting));
}

bool writes(const Node& code, const Term& variable) {
  return std::ranges::any_of(all_within(code, "target"),
                             [&](const Node* target) { return target->text == variable.name(); });
}

}  // namespace

ProgramReader::ProgramReader(const Node& node, const Globals& globals)
    : node_(node), scope_{.globals = globals, .own = &frame_} {
  program_.name = frame_.program = node.get("name").text;
  program_.span = node.get("name").span;
  for (const auto& [name, type] : read_parameters(node.find("parameters"), globals)) {
    program_.inputs.push_back(frame_.declared[name->text] = lang::variable(name->text, Side::Own, type));
    order_.push_back(name->text);
  }
  const auto targets = all_within(node, "target");
  if (targets.size() + all_within(node, "block").size() > limits::statements)
    throw InputError(program_.span, "limit",
                     fmt::format("this program has more statements than the limit of {}", limits::statements));
  for (const Node* target : targets) declare(*target);
  label_loops();
}

std::unique_ptr<lang::Program> ProgramReader::read(Diagnostics& diagnostics) {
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
  const Terms named = mapped(order_, [&](const std::string& name) { return frame_.declared.at(name); });
  program_.variables = joined(named, temporaries_);
  program_.hidden =
      joined(filtered(named, [&](const Term& each) { return frame_.hidden.contains(each.name()); }), temporaries_);
  if (!calls_.empty()) program_.written = std::exchange(program_.body, with_calls_of(program_.body, {}));
  return std::make_unique<lang::Program>(program_);
}

void ProgramReader::declare(const Node& target) {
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

void ProgramReader::label_loops() {
  auto loops = joined(all_within(node_, "whileLoop"), all_within(node_, "forLoop"));
  std::ranges::sort(loops, {}, &Node::span);
  for (const Node* each : joined(loops, all_within(node_, "draw"))) {
    const Node* label = each->find("name");
    if (label == nullptr) continue;
    if (!labels_taken_.insert(label->text).second)
      throw InputError(
          label->span, "duplicate",
          fmt::format("there are two {} labelled `{}`", each->is("draw") ? "statements" : "loops", label->text));
    labels_[each] = label->text;
  }
  for (std::size_t i = 0; i < loops.size(); ++i) {
    std::string label = loops.size() == 1 ? "loop" : fmt::format("loop{}", i + 1);
    while (labels_taken_.contains(label)) label += "_";
    labels_.emplace(loops[i], label);
  }
}

void ProgramReader::pass() {
  widened_ = failed_ = false;
  errors_.clear();
  frame_.assigned.clear();
  frame_.hidden.clear();
  temporaries_.clear();
  calls_.clear();
  copied_statements_ = 0;
  for (const Term& input : program_.inputs) frame_.assigned.insert(input.name());
  program_.body = keep_inputs();
  append(program_.body, block(node_.get("block"), 0));
  step([&] { program_.result = infer_settled(node_.get("expr"), scope_); });
}

void ProgramReader::step(const std::function<void()>& read_part) {
  if (errors_.size() > limits::errors || !attempt(errors_, read_part)) failed_ = true;
}

std::string ProgramReader::unused(const std::string& stem) const {
  std::string name = stem;
  for (int suffix = 2; frame_.declared.contains(name) || scope_.globals.is_value(name); ++suffix)
    name = fmt::format("{}_{}", stem, suffix);
  return name;
}

Term ProgramReader::temporary(const std::string& stem, const Type& type) {
  const Term made = lang::variable(unused(stem), Side::Own, type);
  const auto namesake = std::ranges::find(temporaries_, made.name(), &Term::name);
  if (namesake == temporaries_.end()) return temporaries_.emplace_back(made);
  const bool is_copy =
      std::ranges::any_of(program_.initial, [&](const auto& entry) { return entry.second == *namesake; });
  return *namesake == made && !is_copy ? made : temporary(stem + "_", type);
}

Block ProgramReader::keep_inputs() {
  program_.initial.clear();
  const auto names = scope_.globals.recalled.find(program_.name);
  Block copying;
  for (const Term& input : names == scope_.globals.recalled.end() ? Terms() : program_.inputs) {
    if (!names->second.contains(input.name())) continue;
    if (!writes(node_, input)) {
      program_.initial[input] = input;
      continue;
    }
    const Term copy = temporary("old_" + input.name(), input.type());
    add(copying, {form::Assign{program_.initial[input] = copy, input}, program_.span});
  }
  return copying;
}

Block ProgramReader::block(const Node& node, std::size_t depth) {
  Block out;
  for (const Node& child : node.children) {
    step([&] {
      for (const Node* target : child.all("target")) {
        if (counters_.contains(target->text))
          throw InputError(target->span, "counter",
                           fmt::format("`{}` counts a `for` loop, whose body cannot assign it", target->text));
      }
      if (child.is("assignment")) assignment(child, out);
      if (child.is("draw")) draw(child, out);
      if (child.is("counting")) add(out, counting(child));
      if (child.is("conditional")) add(out, conditional(child, 0, depth));
      if (child.is("whileLoop")) add(out, while_loop(child, depth));
      if (child.is("forLoop")) for_loop(child, depth, out);
    });
    for (const Node* target : child.is("forLoop") ? std::vector<const Node*>() : child.all("target")) {
      frame_.assigned.insert(target->text);
      frame_.hidden.erase(target->text);
    }
  }
  return out;
}

Block ProgramReader::loop_body(const Node& loop, std::size_t depth) {
  const Frame before = frame_;
  Block body = block(loop.get("block"), depth + 1);
  // The next round, or the guard, may read what this one leaves.
  for (const Node* inner : all_within(loop.get("block"), "forLoop")) {
    const Node& counter = inner->get("target");
    if (!frame_.hidden.contains(counter.text) || !before.assigned.contains(counter.text) ||
        before.hidden.contains(counter.text))
      continue;
    step([&] {
      throw InputError(counter.span, "counter", fmt::format("`{}` is in use around this loop", counter.text),
                       {"give the counter a name of its own"});
    });
  }
  frame_.assigned = before.assigned;
  frame_.hidden.insert(before.hidden.begin(), before.hidden.end());
  return body;
}

/// An `if` from its `link`th guard on.
Statement ProgramReader::conditional(const Node& node, std::size_t link, std::size_t depth) {
  const Node& guard = node.get("expr", link);
  check_depth(guard.span, depth);
  form::If statement;
  step([&] { statement.guard = check(guard, Type::boolean(), scope_); });
  // Only what the branches may assign for the first time is followed, since a long program has many variables.
  std::set<std::string> unassigned;
  for (const Node* target : all_within(node, "target")) {
    if (!frame_.assigned.contains(target->text)) unassigned.insert(target->text);
  }
  std::set<std::string> hidden_by_body = frame_.hidden;
  statement.branches[0] = block(node.get("block", link), depth + 1);
  std::erase_if(unassigned, [&](const std::string& name) { return frame_.assigned.erase(name) > 0; });
  std::swap(hidden_by_body, frame_.hidden);
  if (node.find("expr", link + 1) != nullptr) {
    add(statement.branches[1], conditional(node, link + 1, depth + 1));
  } else if (const Node* otherwise = node.find("block", link + 1)) {
    statement.branches[1] = block(*otherwise, depth + 1);
  }
  for (const std::string& name : unassigned) frame_.assigned.erase(name);
  frame_.hidden.merge(hidden_by_body);
  return {std::move(statement), guard.span};
}

Statement ProgramReader::while_loop(const Node& node, std::size_t depth) {
  const Node& guard = node.get("expr");
  check_depth(guard.span, depth);
  form::While loop;
  step([&] { loop.guard = check(guard, Type::boolean(), scope_); });
  loop.body = loop_body(node, depth);
  return {std::move(loop), guard.span, labels_.at(&node)};
}

void ProgramReader::for_loop(const Node& node, std::size_t depth, Block& out) {
  const Node& name = node.get("target");
  const Node& range = node.get("range");
  const Span span = {name.span.line, name.span.column, range.span.end_line, range.span.end_column, name.span.file};
  check_depth(span, depth);
  const Term counter = holding(name, Type::integer());
  Term end = lang::integer(0);
  step([&] {
    if (!counter.type().is(Kind::Int))
      throw InputError(
          name.span, "type",
          fmt::format("a counter is an `int`, and `{}` has type `{}`", name.text, to_string(counter.type())));
    const Term first = check(range.get("expr"), Type::integer(), scope_);
    end = check(range.get("expr", 1), Type::integer(), scope_);
    if (std::ranges::any_of(free_variables(end), [&](const Term& each) { return writes(node, each); })) {
      const Term fixed = temporary(name.text + "_end", end.type());
      add(out, {form::Assign{fixed, std::exchange(end, fixed)}, span});
    }
    add(out, {form::Assign{counter, first}, span});
  });
  frame_.assigned.insert(name.text);
  frame_.hidden.erase(name.text);
  counters_.insert(name.text);
  Block body = loop_body(node, depth);
  counters_.erase(name.text);
  frame_.hidden.insert(name.text);
  if (!counter.type().is(Kind::Int)) return;
  add(body, {form::Assign{counter, lang::apply(Op::Add, {counter, lang::integer(1)})}, span});
  add(out, {form::While{lang::apply(Op::AtMost, {counter, end}), std::move(body), true}, span, labels_.at(&node)});
}

std::unique_ptr<lang::Program> read_program(const Node& node, const Globals& globals, Diagnostics& diagnostics) {
  return ProgramReader(node, globals).read(diagnostics);
}

}  // namespace couplet::syntax
