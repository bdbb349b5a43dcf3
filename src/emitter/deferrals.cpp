// The lemmas that tie a deferred program to the written one, and the tactics that carry a theorem over.
#include "deferrals.hpp"

#include <sstream>

#include <fmt/core.h>

#include "distributions.hpp"
#include "led_product.hpp"
#include "reversals.hpp"

namespace couplet::emitter {
namespace {

class DeferralWriter {
 public:
  DeferralWriter(Emitter& emitter, const kernel::Deferral& step, const lang::Coupling& theorem,
                 const kernel::Deferred& deferred, const Span& hint)
      : emitter_(emitter),
        step_(step),
        theorem_(theorem),
        written_(*theorem.programs[step.side]),
        deferred_(deferred),
        goals_(emitter, theorem),
        where_(goals_.origin(hint)),
        print_(emitter.words, Printer::Style::Code) {}

  DeferredTable write() {
    const Outputs outputs(emitter_.spec, written_);
    const Terms others = outputs.others();
    DeferredTable table = {step_.side,
                           module_of(emitter_, deferred_.program),
                           module_of(emitter_, written_),
                           outputs.value().type(),
                           {}};
    if (const auto found = std::ranges::find(others, step_.table); found != others.end())
      table.hidden_part = static_cast<std::size_t>(found - others.begin()) + 1;
    for (const Side side : both_sides) table.proper[side] = proper(side, print_);
    table.is_proper = helper("proper");
    table.same_results = helper("same results");
    table.alike = helper("alike");

    const std::string theory = clone_at(emitter_, "Deferral.Of_types", "table " + step_.table.name(),
                                        {{"cell_type", deferred_.law.type()},
                                         {"input_type", input_type_of(written_.inputs)},
                                         {"output_type", table.output}});
    add_paragraph(emitter_.helpers,
                  emit_local_program(emitter_, deferred_.program,
                                     fmt::format("`{}`, where each cell of `{}` is drawn when it is first read.",
                                                 table.written_module, print_(step_.table))));
    TableClient client(emitter_, step_, written_, deferred_, theory, where_);
    fields_ = {{"theory", theory},
               {"client", client.declare("client " + deferred_.program.name)},
               {"written", table.written_module},
               {"deferred", table.module},
               {"is_proper", table.is_proper},
               {"same_results", table.same_results},
               {"alike", table.alike},
               {"proper", table.proper.left},
               {"seen1", seen_of(table, "res{1}", print_)},
               {"seen2", seen_of(table, "res{2}", print_)}};
    fields_.values["eagerly"] = add_walk(client, TableClient::Table::Eager, table);
    fields_.values["lazily"] = add_walk(client, TableClient::Table::Lazy, table);
    describe_functions(table);
    add_lemmas();
    return table;
  }

 private:
  std::string helper(const std::string& what) {
    return emitter_.names.numbered(NameKind::Theorem,
                                   fmt::format("{} {} {}", theorem_.name, print_(step_.table), what));
  }

  [[nodiscard]] std::string proper(Side side, Printer printer) const {
    const lang::Distribution law = deferred_.law.on_side(side);
    printer.bind(deferred_.index, law.args);
    return fmt::format("(forall{}, is_lossless {})", printer.declarations({deferred_.index}), printer(law, true));
  }

  std::string add_walk(const TableClient& client, TableClient::Table kind, const DeferredTable& table) {
    const bool is_lazy = kind == TableClient::Table::Lazy;
    const lang::Program& program = is_lazy ? deferred_.program : written_;
    std::string name = helper(is_lazy ? "lazily" : "eagerly");
    Fields fields = {{"name", name},
                     {"purpose", std::string(is_lazy ? "With a lazy table, that is the deferred program."
                                                     : "With an eager table, that is the written program.")},
                     {"program", module_of(emitter_, program)},
                     {"table", std::string(is_lazy ? "Lazy" : "Eager")},
                     {"law", client.law()},
                     {"seen", seen_of(table, "res{1}", print_)}};
    fields.values.insert(fields_.values.begin(), fields_.values.end());
    const Script inlined = emit_inlining(emitter_, goals_, {&program, &lang::no_program()}, {});
    add_paragraph(emitter_.helpers,
                  fill("deferral/walk", fields, where_, {{"inlined", inlined}, {"script", client.walk(kind)}}));
    return name;
  }

  /// The theory takes the law as a function of the one value that holds all inputs.
  void describe_functions(const DeferredTable& table) {
    Printer print = print_;
    const std::string input = print.fresh("x");
    const std::string result = print.fresh("r");
    const Terms inputs = on_side(written_.inputs, Side::Left);
    for (std::size_t i = 0; i < inputs.size(); ++i)
      print.spell(inputs[i], inputs.size() == 1 ? input : fmt::format("{}.`{}", input, i + 1));
    const auto of_input = [&](const std::string& body) {
      return fmt::format("(fun ({} : {}) => {})", input, inputs.empty() ? "unit" : print(input_type_of(inputs)),
                         body);
    };
    fields_.values.insert(
        {{"law_at", of_input(cell_laws(deferred_, Side::Left, print))},
         {"proper_at", of_input(proper(Side::Left, print))},
         {"seen", fmt::format("(fun ({} : {}) => {})", result, short_type(emitter_, "output_type", table.output),
                              seen_of(table, result, print))}});
  }

  void add_lemmas() {
    Printer print(emitter_.words);
    const Terms given = given_to(theorem_);
    for (const Term& each : given) {
      if (each.side() != Side::Logical)
        print.spell(each, print.bind(lang::unique_variable(each.name() + std::to_string(number_of(each.side())),
                                                           each.type()),
                                     {}));
    }
    const Terms inputs = on_side(written_.inputs, step_.side);
    const lang::Distribution law = deferred_.law.on_side(step_.side);
    fields_.values.insert({{"parameters", print.declarations(given)},
                           {"conditional", !theorem_.pre.empty()},
                           {"pre", print(lang::all_of(terms_of(theorem_.pre)), Printer::Disjunction)},
                           {"given_proper", proper(step_.side, print)},
                           {"event", Printer(print).fresh("event")},
                           {"inputs", join(mapped(inputs, [&](const Term& each) { return print(each); }), ", ")},
                           {"input", inputs.empty() ? "tt" : print(lang::tuple(inputs), Printer::Atom)},
                           {"arguments", applied_to("", given, print) + (theorem_.pre.empty() ? "" : " pre")}});
    fields_.values["index"] = print.introduce(deferred_.index);
    fields_.values["lossless"] = lemmas_of(emitter_, law, print).lossless;
    const Script holds = have_condition(goals_, "holds", deferred_.conditions.at(0), "pre", print);
    add_paragraph(emitter_.helpers,
                  fill("deferral/lemmas", emitter_.heading(where_.span, "the law of each cell is proper", fields_),
                       where_, {{"holds", holds}}));
  }

  Emitter& emitter_;
  const kernel::Deferral& step_;
  const lang::Coupling& theorem_;
  const lang::Program& written_;
  const kernel::Deferred& deferred_;
  GoalWriter goals_;
  Origin where_;
  Printer print_;
  Fields fields_;
};

std::string start_of_chance(const std::string& module) { return "Pr[" + module + ".main("; }

std::string on_written_program(const DeferredTable& table, const std::string& claim) {
  return replaced(claim, start_of_chance(table.module), start_of_chance(table.written_module));
}

/// The names in ` (x y : int) (b : bool)`.
std::vector<std::string> declared_names(const std::string& declarations) {
  std::vector<std::string> names;
  std::istringstream words(declarations);
  std::ptrdiff_t depth = 0;
  bool in_type = false;
  for (std::string word; words >> word;) {
    in_type = depth > 0 && (in_type || word == ":");
    if (!in_type) names.push_back(word.substr(depth == 0 ? 1 : 0));
    depth += std::ranges::count(word, '(') - std::ranges::count(word, ')');
  }
  return names;
}

/// The place of the last round bracket that is open at the end of `text`, if any.
std::size_t open_bracket(const std::string& text) {
  std::size_t at = text.size();
  for (int depth = 1; depth > 0 && at-- > 0;) depth += text[at] == ')' ? 1 : text[at] == '(' ? -1 : 0;
  return at;
}

/// EasyCrypt rewrites nothing that reads a bound variable. So a claim is written as a function of the chances of a
/// module, of its means and of their existence, for which these names stand.
struct Measures {
  std::string chance;
  std::string mean;
  std::string has_mean;
  std::string result;
  std::string type;

  [[nodiscard]] std::string abstracted(const std::string& claim, const std::string& module) const {
    constexpr std::string_view before_event = "@ &m : ";
    std::string general;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = claim.find(start_of_chance(module), done)) != std::string::npos;) {
      const std::size_t start = claim.find(before_event, at) + before_event.size();
      const std::size_t end = closing_bracket(claim, start);
      const std::string event = claim.substr(start, end - start);
      general += claim.substr(done, at - done);
      done = end + 1;
      if (!make_mean(general, event))
        general +=
            fmt::format("({} (fun ({} : {}) => {}))", chance, result, type, with_result_named(event, result));
    }
    return general + claim.substr(done);
  }

  /// If a chance of `event` after `text` ends the series `sum (fun (v : t) => e * Pr[res = v])`, makes `text` end
  /// in `mean (fun (v : t) => e`.
  bool make_mean(std::string& text, const std::string& event) const {
    constexpr std::string_view has_value = "res = ";
    constexpr std::string_view times = " * ";
    const std::size_t open = open_bracket(text);
    if (!event.starts_with(has_value) || !text.ends_with(times) || open == std::string::npos ||
        !text.substr(open).starts_with(fmt::format("(fun ({} : ", event.substr(has_value.size()))))
      return false;
    for (const std::string_view series : {"RealSeries.sum ", "RealSeries.summable ", "summable "}) {
      if (!text.substr(0, open).ends_with(series)) continue;
      text.resize(text.size() - times.size());
      text.replace(open - series.size(), series.size() - 1, series.ends_with("sum ") ? mean : has_mean);
      return true;
    }
    return false;
  }
};

}  // namespace

Terms given_to(const lang::Coupling& theorem) {
  return joined(joined(on_side(theorem.programs.left->inputs, Side::Left),
                       on_side(theorem.programs.right->inputs, Side::Right)),
                theorem.parameters);
}

std::unique_ptr<const kernel::Deferred> defer_table(Emitter& emitter, const kernel::Deferral& step,
                                                    const lang::Coupling& theorem, const Span& hint) {
  auto deferred = std::make_unique<kernel::Deferred>(step, theorem, hint);
  // It returns what the user's program does, and no other deferral shares its module.
  lang::Program& program = deferred->program;
  if (program.starts == nullptr) program.starts = theorem.programs[step.side];
  program.name =
      fmt::format("{} deferring {}#{} {}", program.starts->name,
                  emitter.names.of(NameKind::Variable, step.table.name()), theorem.name, emitter.deferred.size());
  emitter.deferred.push_back(DeferralWriter(emitter, step, theorem, *deferred, hint).write());
  return deferred;
}

std::string seen_of(const DeferredTable& table, const std::string& result, const Printer& printer) {
  if (!table.hidden_part) return result;
  std::vector<std::string> parts;
  for (const Type& type : table.output.parts())
    parts.push_back(parts.size() == table.hidden_part
                        ? printer.in_style(Printer::Style::Code)(lang::default_value(type))
                        : fmt::format("{}.`{}", result, parts.size() + 1));
  return "(" + join(parts, ", ") + ")";
}

std::string on_written_programs(const Emitter& emitter, std::string claim) {
  for (auto each = emitter.deferred.rbegin(); each != emitter.deferred.rend(); ++each)
    claim = on_written_program(*each, claim);
  return claim;
}

Script to_deferred_claim(Emitter& emitter, const lang::Coupling& theorem, const Statement& statement,
                         const Origin& where) {
  Script script;
  std::string claim = statement.claim;
  for (auto each = emitter.deferred.rbegin(); each != emitter.deferred.rend(); ++each) {
    if (claim.find(start_of_chance(each->module)) == std::string::npos) continue;
    // Each statement takes the inputs and the parameters first.
    std::vector<std::string> arguments = declared_names(statement.parameters);
    arguments.resize(given_to(theorem).size());
    if (!theorem.pre.empty()) arguments.emplace_back("pre");
    const auto own_name = [&](const char* name) { return emitter.names.of(NameKind::Theorem, name); };
    const Measures measures = {own_name("its chance"), own_name("its average"), own_name("has average"),
                               own_name("its output"), short_type(emitter, "output_type", each->output)};
    script = joined(fill("deferral/claim",
                         {{"chance", measures.chance},
                          {"mean", measures.mean},
                          {"has_mean", measures.has_mean},
                          {"type", measures.type},
                          {"claim", measures.abstracted(claim, each->module)},
                          {"alike", join(joined({each->alike, "&m"}, arguments), " ")},
                          {"restated", claim}},
                         where),
                    script);
    claim = on_written_program(*each, claim);
  }
  return script;
}

Script to_deferred_judgment(Emitter& emitter, const lang::Coupling& theorem, const Pair<std::string>& conditions,
                            const Origin& where) {
  const Printer print(emitter.words);
  Script script;
  for (const DeferredTable& table : emitter.deferred) {
    const lang::Program& program = *theorem.programs[table.side];
    const Outputs outputs(emitter.spec, program);
    // The postcondition may say that the result is what the code returns, and that may read the table.
    const Terms equations = filtered(result_equations(emitter.spec, theorem), [&](const Term& each) {
      return table.hidden_part && mentions(each, on_side(outputs.value().arg(*table.hidden_part), table.side));
    });
    const auto returns = [&](const std::string& result) {
      Printer end = print;
      outputs.spell(end, table.side, result);
      return end(lang::all_of(equations), Printer::Negation);
    };
    const std::string side = std::to_string(number_of(table.side));
    const Fields fields = {
        {"middle", table.module},
        {"is_left", table.side == Side::Left},
        {"side", side},
        {"pre", conditions.left},
        {"post", conditions.right},
        {"alike", fmt::format("={{arg}} /\\ {} ==> {} = {}{}", table.proper[table.side],
                              seen_of(table, "res{1}", print), seen_of(table, "res{2}", print),
                              equations.empty() ? "" : " /\\ " + returns("res{" + side + "}"))},
        {"has_inputs", !program.inputs.empty()},
        {"is_proper", applied_to(table.is_proper, given_to(theorem), print) + (theorem.pre.empty() ? "" : " pre")},
        {"same_results", table.same_results},
        {"reads_table", !equations.empty()},
        {"returns", returns("res")}};
    append(script, fill("deferral/judgment", fields, where, {{"same", fill("deferral/same", fields, where)}}));
  }
  return script;
}

Script to_written_bound(Emitter& emitter, const lang::Coupling& theorem, const std::string& event,
                        const Term& bound, const Printer& printer, const Origin& where) {
  Script script;
  for (auto each = emitter.deferred.rbegin(); each != emitter.deferred.rend(); ++each) {
    if (each->side != Side::Left) continue;
    append(script, fill("deferral/bound",
                        {{"chance", Printer(printer).fresh("chance")},
                         {"type", short_type(emitter, "output_type", each->output)},
                         {"event", event},
                         {"bound", printer(bound, Printer::Sum)},
                         {"alike", applied_to(each->alike + " &m", given_to(theorem), printer) +
                                       (theorem.pre.empty() ? "" : " pre")}},
                        where));
  }
  return script;
}

}  // namespace couplet::emitter
