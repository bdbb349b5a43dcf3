// Types, operators, assumptions and modules.
#include <fmt/core.h>

#include "couplet/trusted/lang/runs.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "distributions.hpp"

namespace couplet::emitter {
namespace {

using lang::Function;
using Style = Printer::Style;
namespace form = lang::form;

Origin at(const Span& span) { return {.span = span}; }

Script enumeration(Emitter& emitter, const Type& type) {
  std::vector<std::string> members;
  std::vector<Fields> ranks;
  for (const std::string& member : type.members()) {
    ranks.push_back(
        {{"member", emitter.names.of(NameKind::Member, member)}, {"number", std::to_string(members.size())}});
    members.push_back(emitter.names.of(NameKind::Member, member));
  }
  const bool ranked = lang::involves(
      emitter.needs.terms, [&](const Term& term) { return term.is(Op::Rank) && term.arg(0).type() == type; });
  return fill("enumeration", {{"name", Printer(emitter.words)(type)},
                              {"members", join(members, " | ")},
                              {"ranked", ranked},
                              {"rank", emitter.names.rank_of(type)},
                              {"qualified", emitter.selection.stated_as > 3},
                              {"ranks", ranks}});
}

/// EasyCrypt allows a recursive call only on the direct tail. A call further down becomes a call on that tail
/// to `skipping`, whose first argument says how many items to pass over. `depths` counts from the direct tail.
Term with_skips(const Term& term, const Function& function, const Function& skipping, const Term& tail,
                const std::unordered_map<Term, int>& depths, bool& skips) {
  Terms args;
  for (const Term& arg : term.args()) {
    auto deeper = depths;
    if (term.is(Op::Match) && &arg == &term.args().back() && depths.contains(term.arg(0)))
      deeper[term.binders()[1]] = depths.at(term.arg(0)) + 1;
    args.push_back(with_skips(arg, function, skipping, tail, deeper, skips));
  }
  if (!term.is(Op::Call) || &term.function() != &function) return term.with(args);
  const int depth = depths.at(std::exchange(args[*function.shrinking], tail));
  skips = skips || depth > 0;
  return lang::call(skipping, joined({lang::integer(depth)}, args));
}

Script recursive(Emitter& emitter, const Function& function) {
  const Term& list = function.parameters[*function.shrinking];
  Terms taken = function.parameters;
  lang::for_each_subterm({function.body}, false, [&](const Term& term) { append(taken, term.binders()); });
  const bool opens = function.body.is(Op::Match) && function.body.arg(0) == list;
  const Terms parts = opens ? function.body.binders()
                            : Terms{lang::fresh_variable("head", list.type().element(), taken),
                                    lang::fresh_variable("tail", list.type(), taken)};
  const auto body_at = [&](const Term& shape) {
    return lang::reduce_matches(substitute(function.body, {{list, shape}}));
  };
  Term otherwise = body_at(lang::apply(Op::Cons, parts));

  const Term skip = lang::fresh_variable("passed", Type::integer(), joined(taken, parts));
  const Function skipping = {skipping_name(function), joined({skip}, function.parameters), function.result,
                             function.span};
  bool skips = false;
  const Term skipped = with_skips(otherwise, function, skipping, parts[1], {{parts[1], 0}}, skips);
  if (skips) {
    Terms onwards = joined({lang::apply(Op::Subtract, {skip, lang::integer(1)})}, function.parameters);
    onwards[*function.shrinking + 1] = parts[1];
    otherwise = lang::apply(
        Op::If, {lang::apply(Op::Less, {lang::integer(0), skip}), lang::call(skipping, onwards), skipped});
  }
  const Function& defined = skips ? skipping : function;
  Printer print(emitter.words, Style::Definition);
  for (const Term& each : joined(defined.parameters, parts)) print.bind(each, {});
  Script script = fill("recursive",
                       {{"name", emitter.names.of(NameKind::Function, defined.name)},
                        {"parameters", print.declarations(defined.parameters)},
                        {"type", print(function.result)},
                        {"list", print(list)},
                        {"head", print(parts[0])},
                        {"tail", print(parts[1])},
                        {"if_empty", print(body_at(lang::nil(list.type().element())), Printer::Anything, true)},
                        {"otherwise", print(otherwise, Printer::Anything, true)}},
                       at(function.span));
  if (!skips) return script;
  return joined(script,
                fill("function",
                     {{"name", emitter.names.of(NameKind::Function, function.name)},
                      {"parameters", print.declarations(function.parameters)},
                      {"type", print(function.result)},
                      {"defined", true},
                      {"body", print(lang::call(skipping, joined({lang::integer(0)}, function.parameters)))}},
                     at(function.span)));
}

/// The declaration of an unknown distribution, or the lemma on its masses.
Script unknown(Emitter& emitter, const Function& masses, const std::string& part) {
  Printer print(emitter.words, Style::Definition);
  for (const Term& parameter : masses.parameters) print.bind(parameter, {});
  const Term mass = lang::call(masses, masses.parameters);
  const lang::Distribution law = distribution_in(mass);
  const auto types = mapped(law.args, [&](const Term& each) { return print(each.type()) + " -> "; });
  const auto values = mapped(values_of(law.type()), [&](const Term& each) { return print(each); });
  return fill(part,
              {{"name", emitter.names.of(masses)},
               {"type", join(types, "") + print(law.type(), true)},
               {"arguments", print.declarations(law.args)},
               {"parameters", print.declarations(masses.parameters)},
               {"applied", print(law, true)},
               {"lossless", emitter.names.lemma_of(masses, "lossless")},
               {"masses", emitter.names.lemma_of(masses, "masses")},
               {"law", print(logic::law_of_masses(mass))},
               {"finite", !values.empty()},
               {"values", join(values, "; ")}},
              at(masses.span));
}

Script function(Emitter& emitter, const Function& function) {
  if (function.recurses_on(Kind::Int)) return emit_descent(emitter, function, "descent");
  if (function.shrinking) return recursive(emitter, function);
  if (function.is_mass) return unknown(emitter, function, "unknown");
  Printer print(emitter.words, Style::Statement);
  Fields fields = {{"name", emitter.names.of(NameKind::Function, function.name)},
                   {"hidden", writes_sums(function) && emitter.selection.stated_as >= first_with_theories},
                   {"defined", static_cast<bool>(function.body)}};
  std::string type;
  for (const Term& parameter : function.parameters) {
    print.bind(parameter, {});
    if (!function.body) type += print(parameter.type()) + " -> ";
  }
  fields.values["type"] = type + print(function.result);
  if (function.body)
    fields.values.insert({{"parameters", print.declarations(function.parameters)},
                          {"body", print(function.body, Printer::Anything, true)}});
  return fill("function", fields, at(function.span));
}

/// The definition of a table, or its lemmas.
Script table(Emitter& emitter, const std::shared_ptr<const lang::Table>& table, const std::string& part,
             const std::string& local = {}) {
  if (!table->compound.parts.empty()) return emit_compound(emitter, table, part == "table_lemmas");
  Printer print(emitter.words, local.empty() ? Style::Definition : Style::Code);
  const Term value = lang::variable("#value", Side::Logical, table->type);
  for (const Term& parameter : table->parameters) print.bind(parameter, {});
  print.spell(value, print.bind(lang::fresh_variable("v", table->type, table->parameters), {}));
  const lang::Distribution distribution = {lang::Distribution::Kind::Table, table->parameters, table};
  const std::string& name = emitter.names.of(*table);
  return fill(part,
              {{"name", name},
               {"local", local},
               {"qualifier", std::string(emitter.selection.stated_as < first_with_theories ? "" : "Tables.")},
               {"parameters", print.declarations(table->parameters)},
               {"type", print(table->type, true)},
               {"rows", print(table->rows)},
               {"value", print(value)},
               {"applied", print(distribution, true)},
               {"proper", print(distribution.proper(), Printer::Disjunction)},
               {"mass", print(distribution.mass(value), Printer::Sum)},
               {"mass_lemma", emitter.names.lemma_of(*table, "mass")},
               {"lossless_lemma", emitter.names.lemma_of(*table, "lossless")},
               {"alone", !local.empty() || emitter.needs.drawn_alone.contains(table.get())}},
              at(table->span));
}

void add_statements(const lang::Spec& spec, const lang::Block& block, const Printer& print,
                    const std::string& indent, Script& out) {
  for (const lang::StatementPtr& statement : block) {
    const auto add = [&](const std::string& text) { out.push_back({indent + text, at(statement->span)}); };
    const auto add_blocks = [&](const char* word) {
      add(fmt::format("{} ({}) {{", word, print(statement->guard())));
      add_statements(spec, statement->body(), print, indent + "  ", out);
      if (!statement->otherwise().empty()) add("} else {");
      add_statements(spec, statement->otherwise(), print, indent + "  ", out);
      add("}");
    };
    statement->match(
        [&](const form::Assign& each) {
          const Term& value = each.value;
          const bool cell = value.is(Op::Store) && value.arg(0) == each.target;
          add(fmt::format("{} <- {};",
                          print(cell ? lang::apply(Op::Select, {value.arg(0), value.arg(1)}) : each.target),
                          print(cell ? value.arg(2) : value, Printer::Anything, true)));
        },
        [&](const form::Sample& each) {
          add(fmt::format("{} <$ {};", print(each.target), print(each.distribution)));
        },
        [&](const form::If&) { add_blocks("if"); }, [&](const form::While&) { add_blocks("while"); },
        [&](const form::Call& call) {
          // What else the callee returns for its own theorems goes into the caller's copies of those variables.
          const Terms others = substitute(Outputs(spec, *call.callee).others(), call.copies);
          const auto arguments =
              mapped(call.arguments, [&](const Term& each) { return print(each, Printer::Anything, true); });
          add(fmt::format("{} <@ {}.main({});", print(lang::tuple(joined({call.target}, others))),
                          print.names().of(NameKind::Program, call.callee->name), join(arguments, ", ")));
        });
  }
}

/// In a product, short statements share a line.
Script side_by_side(const Script& code) {
  constexpr std::size_t longest = 110;
  const auto margin = [](const Line& line) { return line.text.find_first_not_of(' '); };
  Script out;
  for (const Line& line : code) {
    const Line* last = out.empty() ? nullptr : &out.back();
    if (last != nullptr && margin(*last) == margin(line) && last->text.ends_with(';') && line.text.ends_with(';') &&
        last->text.size() + line.text.size() <= longest) {
      out.back().text += " " + line.text.substr(margin(line));
    } else {
      out.push_back(line);
    }
  }
  return out;
}

Script module(Emitter& emitter, const lang::Program& program, const std::string& scope = {},
              const std::string& parameter = {}, const Script& code = {}) {
  const Style style = scope.empty() ? Style::Definition : Style::Code;
  const Printer print(emitter.words, style);
  std::vector<Type> types;
  const Terms locals = without_first(program.variables, program.inputs.size());
  for (const Term& local : locals) add_unique(types, local.type());
  const auto declarations = mapped(types, [&](const Type& type) {
    const Terms group = filtered(locals, [&](const Term& local) { return local.type() == type; });
    return Fields{{"names", join(mapped(group, [&](const Term& local) { return print(local); }), ", ")},
                  {"type", print(type)}};
  });
  const auto inputs =
      mapped(program.inputs, [&](const Term& input) { return print(input) + " : " + print(input.type()); });
  const Term output = Outputs(emitter.spec, program).value();
  const Script body = !parameter.empty()
                          ? code
                          : emit_code(emitter, program.written.empty() ? program.body : program.written, style);
  return fill("module",
              {{"name", emitter.names.of(NameKind::Program, program.name) + parameter},
               {"local", scope},
               {"inputs", join(inputs, ", ")},
               {"type", print(output.type())},
               {"locals", declarations},
               {"result", print(output, Printer::Anything, true)}},
              at(program.span), {{"body", scope.empty() ? body : side_by_side(body)}});
}

void spell_parts(Printer& printer, const Term& value, Side side, const std::string& path) {
  if (value.is(Op::Variable)) printer.spell(on_side(value, side), path);
  for (std::size_t i = 0; value.is(Op::Tuple) && i < value.args().size(); ++i)
    spell_parts(printer, value.arg(i), side, fmt::format("{}.`{}", path, i + 1));
}

bool returns(const Term& value, const Term& variable) {
  return value == variable || (value.is(Op::Tuple) && std::ranges::any_of(value.args(), [&](const Term& part) {
                                 return returns(part, variable);
                               }));
}

bool is_computed(const Term& value) {
  return value.is(Op::Tuple) ? std::ranges::any_of(value.args(), is_computed) : !value.is(Op::Variable);
}

}  // namespace

Terms result_equations(const lang::Spec& spec, const lang::Coupling& coupling) {
  const auto is_called = [&](Side side) {
    return std::ranges::any_of(spec.programs, [&](const auto& caller) {
      return std::ranges::any_of(statements_of<form::Call>(caller->written),
                                 [&](const auto& each) { return each->call().callee == coupling.programs[side]; });
    });
  };
  const bool composed = coupling.via ||
                        std::ranges::any_of(spec.couplings,
                                            [&](const auto& other) {
                                              return other->via && (other->via->first == &coupling ||
                                                                    other->via->second == &coupling);
                                            }) ||
                        std::ranges::all_of(both_sides, is_called);
  if (!composed && (coupling.ensures.empty() || coupling.conclusions.empty())) return {};
  Terms equations;
  for (const Side side : both_sides) {
    const lang::Program& program = *coupling.programs[side];
    if (is_computed(program.result))
      equations.push_back(lang::apply(Op::Equal, {program.result_variable(side), on_side(program.result, side)}));
  }
  return equations;
}

Outputs::Outputs(const lang::Spec& spec, const lang::Program& program) : program_(program), parts_{program.result} {
  // With its input drawn, a program returns what it does without.
  const auto original_of = [](const lang::Program* each) { return each->starts != nullptr ? each->starts : each; };
  const lang::Program* original = original_of(&program);
  lang::TermSet named;
  for (const auto& coupling : spec.couplings) {
    for (const Term& free : free_variables(joined(coupling->final_terms(), result_equations(spec, *coupling)))) {
      if (free.side() != Side::Logical && original_of(coupling->programs[free.side()]) == original)
        named.insert(move_side(free, free.side(), Side::Own));
    }
  }
  // A corollary may read any of them.
  const bool is_own = std::ranges::any_of(spec.programs, [&](const auto& each) { return each.get() == original; });
  if (is_own && has_corollaries(spec)) parts_ = outputs_of(*original);
  append(parts_, filtered(original->variables, [&](const Term& each) {
           return named.contains(each) && !returns(program.result, each) && !contains(parts_, each);
         }));
}

void Outputs::spell(Printer& printer, Side side, const std::string& res) const {
  printer.spell(program_.result_variable(side), parts_.size() == 1 ? res : res + ".`1");
  spell_parts(printer, value(), side, res);
}

Script emit_code(Emitter& emitter, const lang::Block& code, Style style) {
  Script script;
  add_statements(emitter.spec, code, Printer(emitter.words, style), "", script);
  return script;
}

Script emit_table_lemmas(Emitter& emitter) {
  Script script;
  for (const auto& each : emitter.spec.functions)
    add_paragraph(script, each->is_mass ? unknown(emitter, *each, "unknown_lemmas") : Script());
  const auto tables = global_tables(emitter);
  // The lemmas of a compound rest on all those of its parts.
  for (const auto& each : tables) {
    for (const lang::Distribution& part : each->compound.parts) emitter.needs.drawn_alone.insert(part.table.get());
  }
  for (const auto& each : tables) add_paragraph(script, table(emitter, each, "table_lemmas"));
  return script;
}

Script emit_local_program(Emitter& emitter, const lang::Program& program, const std::string& purpose,
                          const std::string& parameter, const Script& code) {
  Script script;
  for (const auto& draw : statements_of<form::Sample>(program.body)) {
    const auto& drawn = draw->distribution().table;
    if (!draw->distribution().is(lang::Distribution::Kind::Table) || contains(emitter.spec.tables, drawn) ||
        !add_unique(emitter.joint_tables, drawn))
      continue;
    for (const lang::Row& row : drawn->rows) append(emitter.needs.terms, {row.value, row.weight});
    for (const char* part : {"table", "table_lemmas"}) add_paragraph(script, table(emitter, drawn, part, "local "));
  }
  append(emitter.needs.terms, expressions_in(program.body));
  add_paragraph(script, joined({{fmt::format("(* {} *)", purpose), at(program.span)}},
                               module(emitter, program, "local ", parameter, code)));
  return without_first(script, 1);
}

Script emit_definitions(Emitter& emitter) {
  const lang::Spec& spec = emitter.spec;
  Script script;
  Script constants;
  for (const Type& type : spec.abstract_types)
    append(constants, fill("abstract", {{"name", Printer(emitter.words)(type)}}));
  add_paragraph(script, std::exchange(constants, {}));
  for (const Type& type : spec.enumerations) add_paragraph(script, enumeration(emitter, type));
  // The sums were named in the order of the functions, and each is defined just before the first that has it.
  std::size_t defined = 0;
  const auto add_sums = [&](std::size_t end) {
    if (end <= defined) return;
    add_paragraph(script, std::exchange(constants, {}));
    Script sums;
    for (; defined < end; ++defined) append(sums, emit_global_sum(emitter, Term(emitter.names.sums()[defined])));
    add_paragraph(script, sums);
  };
  for (const auto& each : spec.functions) {
    if (!each->body) {
      append(constants, function(emitter, *each));
      continue;
    }
    add_paragraph(script, std::exchange(constants, {}));
    lang::for_each_subterm({each->body}, false, [&](const Term& term) {
      const Terms& sums = emitter.names.sums();
      if (lang::has_shape(term) &&
          (each->recurses_on(Kind::List) || emitter.selection.stated_as < first_with_theories))
        add_sums(static_cast<std::size_t>(std::ranges::find(sums, lang::shape_of(term).shape) - sums.begin()) + 1);
    });
    add_paragraph(script, function(emitter, *each));
  }
  add_sums(emitter.names.sums().size());
  for (const lang::Fact& fact : spec.facts) {
    if (fact.assumed)
      append(constants, fill("axiom",
                             {{"name", emitter.names.of(NameKind::Theorem, fact.name)},
                              {"formula", Printer(emitter.words, Style::Statement)(fact.formula)}},
                             at(fact.span)));
  }
  add_paragraph(script, constants);
  for (const auto& each : global_tables(emitter)) add_paragraph(script, table(emitter, each, "table"));
  for (const auto& program : spec.programs) add_paragraph(script, module(emitter, *program));
  for (const auto& each : spec.couplings)
    add_paragraph(script, each->started ? module(emitter, *each->started) : Script());
  return script;
}

}  // namespace couplet::emitter
