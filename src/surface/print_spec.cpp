// Declarations, claims and hints.
#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/surface/terms.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "term_printer.hpp"

namespace couplet::lang {
namespace {

std::string parameter_list(const Terms& parameters) {
  if (parameters.empty()) return {};
  const auto declared = [](const Term& each) { return each.name() + " : " + to_string(each.type()); };
  return "(" + join(mapped(parameters, declared), ", ") + ")";
}

std::string table_of(const std::vector<Row>& rows, const Style& style) {
  const TermPrinter print(style);
  std::vector<std::string> texts = print.alike(mapped(rows, std::mem_fn(&Row::value)));
  for (std::size_t i = 0; i < rows.size(); ++i) texts[i] += ": " + print.text(rows[i].weight);
  return "table { " + join(texts, "; ") + " }";
}

/// A table or a compound, written out.
std::string definition_of(const Distribution& distribution, const Style& style) {
  if (!distribution.is_compound()) return table_of(distribution.rows(), style);
  const TermPrinter print(style);
  const Compound compound = parts_of(distribution);
  if (distribution.is(Distribution::Kind::Maximal))
    return fmt::format("maximal({}, {})", to_string(compound.parts[0], style), to_string(compound.parts[1], style));
  const Term named = print.printable({compound.bound}, joined(compound.terms, compound.parts[0].args))[0];
  const Bindings renamed = {{compound.bound, named}};
  const std::string part = to_string(compound.parts[0].at(renamed), style);
  if (distribution.is(Distribution::Kind::Each))
    return fmt::format("each {} in [{}..{}] : {}", named.name(), print.text(compound.terms[0]),
                       print.text(compound.terms[1]), part);
  return fmt::format("weighted {} in {} by ({})", named.name(), part,
                     print.text(substitute(compound.terms[0], renamed)));
}

class CodePrinter {
 public:
  CodePrinter(const Program& program, const Style& style)
      : style_(style), print_(style), known_(program.inputs.begin(), program.inputs.end()) {}

  std::string block(const Block& code, const std::string& indent) {
    std::string out;
    for (const StatementPtr& each : code) out += indent + statement(*each, indent) + "\n";
    return out;
  }

 private:
  std::string statement(const Statement& each, const std::string& indent) {
    // A variable takes its type from the first value that it is given.
    const bool is_new = each.target() && known_.insert(each.target()).second;
    const auto inner = [&](const Block& code) { return block(code, indent + "  ") + indent; };
    return each.match(
        [&](const form::Assign& it) {
          return is_new ? it.target.name() + " := " + print_.typed(it.value) : assignment(it.target, it.value);
        },
        [&](const form::Sample& it) {
          return fmt::format("{}{} ~~ {}", each.label.empty() ? "" : each.label + ": ", it.target.name(),
                             to_string(it.distribution, style_));
        },
        [&](const form::If& it) {
          const std::string first = inner(it.branches[0]);
          return fmt::format("if {} then\n{}{}fi", print_.text(it.guard), first,
                             it.branches[1].empty() ? "" : "else\n" + inner(it.branches[1]));
        },
        [&](const form::While& it) {
          return fmt::format("{}while {} do\n{}end", each.label == "loop" ? "" : each.label + ": ",
                             print_.text(it.guard), inner(it.body));
        },
        [&](const form::Call& it) {
          return it.target.name() + " := " + it.callee->name + print_.arguments(it.arguments);
        });
  }

  [[nodiscard]] std::string assignment(const Term& target, const Term& value) const {
    if (value.is(Op::Store) && value.arg(0) == target)
      return assignment(apply(Op::Select, {target, value.arg(1)}), value.arg(2));
    return print_.text(target) + " := " + print_.text(value);
  }

  Style style_;
  TermPrinter print_;
  TermSet known_;
};

std::string print_lambda(const Lambda& lambda, const Style& style) {
  const Lambda named = printable(lambda, style);
  return fmt::format("fun {} -> {}", named.parameter.name(), to_string(named.body, style));
}

using Placed = std::vector<std::pair<Span, std::string>>;

Placed placed_definitions(const Spec& spec) {
  Placed parts;
  for (const Type& type : joined(spec.abstract_types, spec.enumerations)) {
    parts.emplace_back(spec.type_places.at(type.name()),
                       "type " + type.name() + (type.is(Kind::Enum) ? " = " + join(type.members(), " | ") : ""));
  }
  for (const auto& function : spec.functions)
    parts.emplace_back(function->span, to_string(*function, exactly_in(spec)));
  for (const auto& table : spec.tables) {
    if (table->declared) parts.emplace_back(table->span, to_string(*table, exactly_in(spec)));
  }
  return parts;
}

std::vector<std::string> in_order_written(Placed parts) {
  std::ranges::stable_sort(parts, {}, &Placed::value_type::first);
  return mapped(parts, std::mem_fn(&Placed::value_type::second));
}

}  // namespace

std::string to_string(const Distribution& distribution, const Style& style) {
  const TermPrinter print(style);
  const Terms& args = distribution.args;
  const auto applied = [&](const std::string& name) { return args.empty() ? name : name + print.arguments(args); };
  switch (distribution.kind) {
    case Distribution::Kind::Coin: return "{0,1}";
    case Distribution::Kind::Range: return fmt::format("[{}..{}]", print.text(args[0]), print.text(args[1]));
    case Distribution::Kind::Bernoulli: return applied(print.builtin_name("Bern"));
    case Distribution::Kind::Geometric: return applied(print.builtin_name("Geometric"));
    case Distribution::Kind::Poisson: return applied(print.builtin_name("Poisson"));
    case Distribution::Kind::Laplace: return applied(print.builtin_name("Laplace"));
    case Distribution::Kind::Unknown: return applied(distribution.masses->name);
    case Distribution::Kind::Binomial: return applied(print.builtin_name("Binomial"));
    case Distribution::Kind::Permutation: return applied(print.builtin_name("Permutation"));
    default: break;
  }
  return distribution.table->declared ? applied(distribution.table->name) : definition_of(distribution, style);
}

std::string to_string(const Strategy& strategy, const Style& style) {
  switch (strategy.kind) {
    case Strategy::Kind::Identity: return "identity";
    case Strategy::Kind::Mirror: return "mirror";
    case Strategy::Kind::Monotone: return "monotone";
    case Strategy::Kind::Maximal: return "maximal";
    case Strategy::Kind::Independent: return "independent";
    case Strategy::Kind::Table: return table_of(strategy.rows, style);
    case Strategy::Kind::Map:
      return print_lambda(strategy.map, style) +
             (strategy.inverse ? " inverse " + print_lambda(*strategy.inverse, style) : "");
    case Strategy::Kind::Inverse: return "inverse " + print_lambda(strategy.inverse.value(), style);
    case Strategy::Kind::If: break;
  }
  return fmt::format("if {} then {} else {}", to_string(strategy.condition, style),
                     to_string(strategy.branches[0], style), to_string(strategy.branches[1], style));
}

std::string to_string(const Conclusion& conclusion, const Style& style) {
  using namespace conclude;
  const TermPrinter print(style);
  const auto in_order = [](const Compared& it) {
    return Terms{it.subject[it.first], it.subject[opposite(it.first)]};
  };
  const auto both = [&](const Compared& it, const std::string& between) {
    return join(print.alike(in_order(it)), between);
  };
  const auto alone = [](const std::string& text) { return replaced(text, "{1}", ""); };
  return conclusion.match(
      [&](const Distance& it) { return fmt::format("tv({}) <= Pr[{}]", both(it, ", "), print.text(it.event)); },
      [&](const Dominance& it) { return both(it, " dominates "); },
      [&](const Same& it) { return fmt::format("same({})", both(it, ", ")); },
      [&](const Probability& it) {
        const char* order = (it.relation == Op::AtMost) == (it.first == Side::Left) ? "] <= Pr[" : "] >= Pr[";
        return fmt::format("Pr[{}]", both(it, it.relation == Op::Equal ? "] = Pr[" : order));
      },
      [&](const DistanceBound& it) {
        return fmt::format("tv({}) <= {}", both(it, ", "), print.text(it.bound, TermPrinter::Cons));
      },
      [&](const MeanGap& it) {
        return fmt::format("abs(E[{}] - E[{}]) <= {}", print.typed(in_order(it)[0]), print.typed(in_order(it)[1]),
                           print.text(it.bound, TermPrinter::Cons));
      },
      [&](const Arithmetic& it) { return alone(print.text(formula_in_full(it))); },
      [&](const Independence& it) {
        return alone(
            fmt::format("independent({}, {})", print.typed(it.subject.left), print.typed(it.subject.right)));
      },
      [&](const Law& it) { return alone(print.typed(it.subject) + " ~~ " + to_string(it.distribution, style)); },
      [&](const Nearness& it) {
        return alone(fmt::format("tv({}, {}) {} {}", print.typed(it.subject), to_string(it.distribution, style),
                                 it.relation == Op::AtMost ? "<=" : ">=", print.text(it.bound, TermPrinter::Cons)));
      },
      [&](const Ratio& it) {
        if (it.eps)
          return fmt::format("private({}, {}{})", both(it, ", "), print.text(it.eps),
                             it.delta ? ", " + print.text(it.delta) : "");
        return fmt::format("ratio({}) <= {}", both(it, ", "),
                           mentions(it.weight, it.outcome) ? print_lambda({it.outcome, it.weight}, style)
                                                           : print.text(it.weight, TermPrinter::Cons));
      },
      [](const Termination&) { return std::string("terminates"); },
      [&](const PartOfPath& it) {
        return fmt::format("E[{}] <= {}", print.typed(it.value), print.text(it.bound, TermPrinter::Cons));
      });
}

std::string to_string(const Function& function, const Style& style) {
  if (function.is_mass) {
    const Terms& all = function.parameters;
    return fmt::format("dist {}{} : {}", function.name, parameter_list(slice(all, 0, all.size() - 1)),
                       to_string(all.back().type()));
  }
  const std::string result = to_string(function.result);
  if (!function.body)
    return fmt::format("const {}{} : {}", function.name, parameter_list(function.parameters), result);
  const Terms named = TermPrinter(style).printable(function.parameters, {function.body});
  return fmt::format("fun {}{} : {} = {}", function.name, parameter_list(named), result,
                     to_string(unfold(call(function, named)), style));
}

std::string to_string(const Table& table, const Style& style) {
  Terms cells;
  for (const Row& row : table.rows) append(cells, {row.value, row.weight});
  const Terms named = TermPrinter(style).printable(table.parameters, cells);
  const Distribution applied = {table.compound.kind, named, std::make_shared<Table>(table)};
  return fmt::format("dist {}{} : {} = {}", table.name, parameter_list(named), to_string(table.type),
                     definition_of(applied, style));
}

std::string to_string(const Fact& fact, const Style& style) {
  const WrittenFact written(fact);
  const Term premise = written.premise ? written.premise : boolean(true);
  const Terms named = TermPrinter(style).printable(written.parameters, {premise, written.claim});
  const auto text = [&](const Term& part) {
    return to_string(substitute(part, lang::bind(written.parameters, named)), style);
  };
  const auto declared = [](const Term& each) {
    if (!each.type().is(Kind::Function)) return fmt::format("{} : {}", each.name(), to_string(each.type()));
    const Type& domain = each.type().parts()[0];
    Terms arguments;
    for (const Type& part : domain.is(Kind::Tuple) ? domain.parts() : std::vector{domain})
      arguments.push_back(fresh_variable("x", part, arguments));
    return fmt::format("{}{} : {}", each.name(), parameter_list(arguments), to_string(each.type().parts()[1]));
  };
  return fmt::format("{} {}{} : {}{}",
                     fact.assumed        ? "assume"
                     : fact.is_corollary ? "corollary"
                                         : "lemma",
                     fact.name, named.empty() ? "" : "(" + join(mapped(named, declared), ", ") + ")",
                     text(written.claim), written.premise ? "\n  requires " + text(premise) : "");
}

std::string to_string(const Program& program, const Style& style) {
  return fmt::format(
      "program {}{}\n{}  return {}", program.name, program.inputs.empty() ? "()" : parameter_list(program.inputs),
      CodePrinter(program, style).block(program.written.empty() ? program.body : program.written, "  "),
      TermPrinter(style).typed(program.result));
}

std::string to_string(const Coupling& coupling, const Style& style) {
  const Program* starts = coupling.programs.left->starts;
  const std::string& left = (starts != nullptr ? starts : coupling.programs.left)->name;
  const std::string name = coupling.name + parameter_list(coupling.parameters);
  std::string out = coupling.is_claim()
                        ? fmt::format("claim {} : {}\n", name, left)
                        : fmt::format("coupling {} : {} ~ {}\n", name, left, coupling.programs.right->name);
  if (starts != nullptr) {
    const Statement& draw = *coupling.programs.left->body[0];
    out += fmt::format("  requires {} ~~ {}\n", draw.target().name(), to_string(draw.distribution(), style));
  }
  if (const auto& mixing = hints_of(coupling).mixing; mixing && mixing->stated.empty())
    out += fmt::format("  via {}, {}\n", mixing->near, mixing->law);
  if (const auto& ratio = hints_of(coupling).ratio; ratio && ratio->rare)
    out += "  unless " + to_string(ratio->left_out.term, style) + "\n";
  for (const Clause& clause : coupling.pre) out += "  requires " + to_string(clause.term, style) + "\n";
  for (const Clause& clause : coupling.ensures) out += "  ensures " + to_string(clause.term, style) + "\n";
  for (const Conclusion& each : coupling.conclusions) out += "  conclude " + to_string(each, style) + "\n";
  return as_written(coupling, out) + "end";
}

std::string to_string(const LoopPair& loops) {
  if (loops.right.empty()) return loops.left + "{1}";
  if (loops.left.empty()) return loops.right + "{2}";
  return loops.left == loops.right ? loops.left : loops.left + " ~ " + loops.right;
}

std::vector<std::string> declarations_of(const Spec& spec, int first) {
  const Style style = exactly_in(spec);
  Placed parts = placed_definitions(spec);
  for (const Fact& fact : spec.facts) parts.emplace_back(fact.span, to_string(fact, style));
  for (const auto& program : spec.programs) parts.emplace_back(program->span, to_string(*program, style));
  for (const auto& coupling : spec.couplings) {
    if (stated_by(spec, *coupling) == nullptr) parts.emplace_back(coupling->span, to_string(*coupling, style));
  }
  for (auto& [span, text] : parts) {
    if (first != 0 &&
        (span.file == first || spec.imports.at(static_cast<std::size_t>(first) - 1).reaches.contains(span.file)))
      span.file -= static_cast<int>(spec.imports.size()) + 1;
  }
  return in_order_written(std::move(parts));
}

}  // namespace couplet::lang
