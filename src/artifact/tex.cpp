// theorems.tex: each theorem as a paper would state it, in plain LaTeX with no package needed.
#include <fmt/core.h>

#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"

#include "contents.hpp"
#include "theorem_text.hpp"

namespace couplet::artifact {
namespace {

namespace form = lang::form;

class Pseudocode {
 public:
  Pseudocode(const lang::Spec& spec, const lang::Program& program) : math_(latex(), spec, false) {
    const Pieces inputs = mapped(
        program.inputs, [&](const Term& each) { return math_.related(math_(each), sign::in, math_(each.type())); });
    add(0, fmt::format("\\textbf{{program}} {}$({})$", latex().code(program.name), math_.listed(inputs)));
    add(program.written.empty() ? program.body : program.written, 1);
    add(1, fmt::format("\\textbf{{return}} ${}$", math_(program.result)));
  }

  std::vector<Fields> lines;

 private:
  void add(int depth, const std::string& text) {
    lines.push_back({{"depth", std::to_string(depth)}, {"code", text}});
  }

  [[nodiscard]] std::string assignment(const Term& target, const Term& value) const {
    if (value.is(lang::Op::Store) && value.arg(0) == target)
      return assignment(lang::apply(lang::Op::Select, {target, value.arg(1)}), value.arg(2));
    return fmt::format("${} \\gets {}$", math_(target), math_.operand(value));
  }

  void add(const lang::Block& block, int depth) {
    if (block.empty() && depth > 1) add(depth, "\\textbf{skip}");
    for (const lang::StatementPtr& statement : block) {
      statement->match(
          [&](const form::Assign& it) { add(depth, assignment(it.target, it.value)); },
          [&](const form::Sample& it) {
            add(depth, fmt::format("\\textbf{{draw}} ${} \\sim {}$", math_(it.target), math_(it.distribution)));
          },
          [&](const form::If& it) {
            add(depth, fmt::format("\\textbf{{if}} ${}$ \\textbf{{then}}", math_(it.guard)));
            add(it.branches[0], depth + 1);
            if (it.branches[1].empty()) return;
            add(depth, "\\textbf{else}");
            add(it.branches[1], depth + 1);
          },
          [&](const form::While& it) {
            add(depth, fmt::format("\\textbf{{while}} ${}$ \\textbf{{do}}", math_(it.guard)));
            add(it.body, depth + 1);
          },
          [&](const form::Call& it) {
            add(depth, fmt::format("${} \\gets {{}}${}$({})$", math_(it.target), latex().code(it.callee->name),
                                   math_.listed(mapped(it.arguments, std::cref(math_)))));
          });
    }
  }

  Formulas math_;
};

Fields theorem(const Entry& entry, const check::Result& result, const Passages& passages) {
  const auto escaped = [](const std::string& text) { return replaced(ascii_name(text), "_", "\\_"); };
  return {{"name", escaped(result.name)},
          {"kind", std::string(title_of(result))},
          {"scripted", !result.scripts.empty()},
          {"scripts", join(mapped(result.scripts, escaped), ", ")},
          {"file", escaped(entry.stem)},
          {"passages", mapped(passages, [&](const Passage& each) {
             if (each.program != nullptr)
               return Fields{{"program", true}, {"lines", Pseudocode(*entry.report.spec, *each.program).lines}};
             return Fields{{each.kind == Passage::Kind::Prose ? "prose" : "display", true}, {"text", each.text}};
           })}};
}

}  // namespace

std::string theorems_tex(const std::vector<Entry>& entries) {
  std::vector<Fields> theorems;
  for (const Entry& entry : entries) {
    const lang::Spec& spec = *entry.report.spec;
    for (const check::Result& result : entry.report.results) {
      if (is_in_library(spec, result.span)) continue;
      theorems.push_back(theorem(entry, result,
                                 result.coupling != nullptr ? statement_of(spec, *result.coupling, latex())
                                                            : statement_of(spec, *result.fact, latex())));
    }
  }
  return fill_template("bundle/theorems.tex", {{"theorems", theorems}});
}

}  // namespace couplet::artifact
