// Declarations, claims and hints.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"
#include "couplet/support/collections.hpp"
#include "couplet/support/text.hpp"

namespace couplet::lang {
namespace {

std::string comma_separated(const Terms& terms) {
  return join(mapped(terms, [](const Term& term) { return to_string(term); }), ", ");
}

std::string parameter_list(const Terms& parameters) {
  if (parameters.empty()) return {};
  const auto declared = [](const Term& each) { return each.name() + " : " + to_string(each.type()); };
  return "(" + join(mapped(parameters, declared), ", ") + ")";
}

std::string table_of(const std::vector<Row>& rows) {
  const auto printed = [](const Row& row) { return to_string(row.value) + ": " + to_string(row.weight); };
  return "table { " + join(mapped(rows, printed), "; ") + " }";
}

std::string print_assignment(const Term& target, const Term& value) {
  if (value.is(Op::Store) && value.arg(0) == target) {
    return print_assignment(apply(Op::Select, {target, value.arg(1)}), value.arg(2));
  }
  return to_string(target) + " := " + to_string(value);
}

void print_block(const Block& block, const std::string& indent, std::string& out) {
  for (const StatementPtr& statement : block) {
    out += indent;
    if (statement->is(Statement::Kind::Assign)) {
      out += print_assignment(statement->target, statement->value) + "\n";
    } else if (statement->is(Statement::Kind::Sample)) {
      out += fmt::format("{}{} ~~ {}\n", statement->label.empty() ? "" : statement->label + ": ",
                         statement->target.name(), to_string(statement->distribution));
    } else if (statement->call) {
      out += fmt::format("{} := {}({})\n", statement->target.name(), statement->call->callee->name,
                         comma_separated(statement->call->arguments));
    } else if (statement->is(Statement::Kind::While)) {
      out += fmt::format("{}while {} do\n", statement->label == "loop" ? "" : statement->label + ": ",
                         to_string(statement->value));
      print_block(statement->body, indent + "  ", out);
      out += indent + "end\n";
    } else {
      out += fmt::format("if {} then\n", to_string(statement->value));
      print_block(statement->body, indent + "  ", out);
      if (!statement->otherwise.empty()) out += indent + "else\n";
      print_block(statement->otherwise, indent + "  ", out);
      out += indent + "fi\n";
    }
  }
}

std::string print_lambda(const Lambda& lambda) {
  const Lambda named = printable(lambda);
  return fmt::format("fun {} -> {}", named.parameter.name(), to_string(named.body));
}

std::string about_one_program(const Conclusion& conclusion) {
  const Pair<Term>& subject = conclusion.subject;
  switch (conclusion.kind) {
    case Conclusion::Kind::Termination: return "terminates";
    case Conclusion::Kind::Law: return to_string(subject.left) + " ~~ " + to_string(conclusion.law);
    case Conclusion::Kind::Independence:
      return fmt::format("independent({}, {})", to_string(subject.left), to_string(subject.right));
    default: return to_string(conclusion.formula);
  }
}

}  // namespace

std::string to_string(const Distribution& distribution) {
  const Terms& args = distribution.args;
  switch (distribution.kind) {
    case Distribution::Kind::Coin: return "{0,1}";
    case Distribution::Kind::Range: return fmt::format("[{}..{}]", to_string(args[0]), to_string(args[1]));
    case Distribution::Kind::Bernoulli: return fmt::format("Bern({})", to_string(args[0]));
    case Distribution::Kind::Unknown:
      return distribution.masses->name + (args.empty() ? "" : "(" + comma_separated(args) + ")");
    case Distribution::Kind::Table: break;
  }
  if (!distribution.table->declared) return table_of(distribution.rows());
  return distribution.table->name + (args.empty() ? "" : "(" + comma_separated(args) + ")");
}

std::string to_string(const Strategy& strategy) {
  switch (strategy.kind) {
    case Strategy::Kind::Identity: return "identity";
    case Strategy::Kind::Mirror: return "mirror";
    case Strategy::Kind::Monotone: return "monotone";
    case Strategy::Kind::Independent: return "independent";
    case Strategy::Kind::Table: return table_of(strategy.rows);
    case Strategy::Kind::Map:
      return print_lambda(strategy.map) + (strategy.inverse ? " inverse " + print_lambda(*strategy.inverse) : "");
    case Strategy::Kind::Inverse: return "inverse " + print_lambda(strategy.inverse.value());
    case Strategy::Kind::If: break;
  }
  return fmt::format("if {} then {} else {}", to_string(strategy.condition), to_string(strategy.branches[0]),
                     to_string(strategy.branches[1]));
}

std::string to_string(const Conclusion& conclusion) {
  if (conclusion.kind >= Conclusion::Kind::Arithmetic) return replaced(about_one_program(conclusion), "{1}", "");
  const std::string first = to_string(conclusion.subject[conclusion.first]);
  const std::string second = to_string(conclusion.subject[opposite(conclusion.first)]);
  switch (conclusion.kind) {
    case Conclusion::Kind::Distance:
      return fmt::format("tv({}, {}) <= Pr[{}]", first, second, to_string(conclusion.bound));
    case Conclusion::Kind::Dominance: return fmt::format("{} dominates {}", first, second);
    case Conclusion::Kind::Same: return fmt::format("same({}, {})", first, second);
    case Conclusion::Kind::DistanceBound:
      return fmt::format("tv({}, {}) <= {}", first, second, to_string(conclusion.bound));
    case Conclusion::Kind::MeanGap:
      return fmt::format("abs(E[{}] - E[{}]) <= {}", first, second, to_string(conclusion.bound));
    default: break;
  }
  const char* order = (conclusion.relation == Op::AtMost) == (conclusion.first == Side::Left) ? "<=" : ">=";
  return fmt::format("Pr[{}] {} Pr[{}]", first, conclusion.relation == Op::Equal ? "=" : order, second);
}

std::string to_string(const Function& function) {
  if (function.is_mass) {
    const Terms& all = function.parameters;
    return fmt::format("dist {}{} : {}", function.name, parameter_list(slice(all, 0, all.size() - 1)),
                       to_string(all.back().type()));
  }

  const std::string head = function.name + parameter_list(function.parameters) + " : " + to_string(function.result);
  return function.body ? fmt::format("fun {} = {}", head, to_string(function.body)) : "const " + head;
}

std::string to_string(const Table& table) {
  return fmt::format("dist {}{} : {} = {}", table.name, parameter_list(table.parameters), to_string(table.type),
                     table_of(table.rows));
}

std::string to_string(const Fact& fact) {
  return fmt::format("{} {} : {}", fact.assumed ? "assume" : "lemma", fact.name, to_string(fact.formula));
}

std::string to_string(const Program& program) {
  std::string out =
      fmt::format("program {}{}\n", program.name, program.inputs.empty() ? "()" : parameter_list(program.inputs));
  print_block(program.written.empty() ? program.body : program.written, "  ", out);
  return out + "  return " + to_string(program.result);
}

std::string to_string(const Coupling& coupling) {
  const std::string& left = coupling.programs.left->name;
  std::string out = coupling.is_claim() ? fmt::format("claim {} : {}\n", coupling.name, left)
                                        : fmt::format("coupling {} : {} ~ {}\n", coupling.name, left,
                                                      coupling.programs.right->name);
  for (const Clause& clause : coupling.pre) out += "  requires " + to_string(clause.term) + "\n";
  for (const Clause& clause : coupling.ensures) out += "  ensures " + to_string(clause.term) + "\n";
  for (const Conclusion& conclusion : coupling.conclusions) out += "  conclude " + to_string(conclusion) + "\n";
  return coupling.as_written(out) + "end";
}

std::string to_string(const LoopPair& loops) {
  if (loops.right.empty()) return loops.left + "{1}";
  if (loops.left.empty()) return loops.right + "{2}";
  return loops.left == loops.right ? loops.left : loops.left + " ~ " + loops.right;
}

std::vector<std::string> definitions_of(const Spec& spec) {
  std::vector<std::string> parts;
  for (const Type& type : spec.abstract_types) parts.push_back("type " + type.name());
  for (const Type& type : spec.enumerations)
    parts.push_back(fmt::format("type {} = {}", type.name(), join(type.members(), " | ")));
  for (const auto& function : spec.functions) parts.push_back(to_string(*function));
  for (const auto& table : spec.tables) {
    if (table->declared) parts.push_back(to_string(*table));
  }
  return parts;
}

}  // namespace couplet::lang
