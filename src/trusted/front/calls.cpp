// A call runs its callee's code, on copies of the callee's variables that are named after its target.
#include "couplet/trusted/base/limits.hpp"
#include "couplet/trusted/front/expressions.hpp"
#include "couplet/trusted/lang/operators.hpp"

#include "program_reader.hpp"

namespace couplet::syntax {

const lang::Program* ProgramReader::callee_of(const Node& expr) const {
  static const std::vector<std::string> builtins = lang::builtin_names(true);
  const Node* application = expr.children.size() == 1 ? expr.find("application") : nullptr;
  const Globals& globals = scope_.globals;
  if (application == nullptr || application->find("arguments") == nullptr || globals.is_value(expr.text) ||
      contains(builtins, expr.text.substr(0, expr.text.find('\''))))
    return nullptr;
  if (expr.text == program_.name)
    throw InputError(expr.span, "recursion", "a program cannot call itself", {"write a loop"});
  const auto found = globals.programs.find(expr.text);
  return found == globals.programs.end() ? nullptr : found->second;
}

Statement ProgramReader::call(const Node& expr, const Term& target, const Span& span) {
  const lang::Program& callee = *callee_of(expr);
  lang::for_each_statement(callee.body, [&](const lang::StatementPtr& /*each*/) { ++copied_statements_; });
  copied_statements_ += callee.variables.size();
  if (copied_statements_ > limits::statements)
    throw InputError(
        span, "limit",
        fmt::format("with its calls written out, this program has more statements than the limit of {}",
                    limits::statements));
  const auto clashes = [&](const std::string& prefix) {
    return std::ranges::any_of(labels_taken_,
                               [&](const std::string& label) { return label.starts_with(prefix); }) ||
           calls_.contains(prefix);
  };
  std::string prefix = target.name() + "_";
  for (int number = 2; clashes(prefix); ++number) prefix = fmt::format("{}{}_", target.name(), number);
  calls_.insert(prefix);

  form::Call made = {target, &callee, check_arguments(expr.get("application"), callee.inputs, scope_)};
  for (const Term& each : callee.variables) {
    std::string name = unused(prefix + each.name());
    while (contains(mapped(temporaries_, std::mem_fn(&Term::name)), name)) name = unused(name + "_");
    made.copies[each] = temporary(name, each.type());
  }
  for (std::size_t i = 0; i < callee.inputs.size(); ++i)
    add(made.code, {form::Assign{made.copies.at(callee.inputs[i]), made.arguments[i]}, span});
  append(made.code, renamed(callee.written.empty() ? callee.body : callee.written, made.copies, prefix));
  add(made.code, {form::Assign{target, substitute(callee.result, made.copies)}, span});
  return {std::move(made), span};
}

}  // namespace couplet::syntax
