// Each step is one line. The steps of its reason follow it, up to their leaf.
#include "arguments.hpp"

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/limits.hpp"

#include "table.hpp"

namespace couplet::certificate {
namespace {

using lang::Term;
using lang::Terms;
using logic::SumPart;
namespace step = logic::step;

/// In the order of `SumPart::Kind`, each with the number of its terms.
constexpr std::array<std::pair<std::string_view, std::size_t>, 4> part_kinds = {
    {{"series", 1}, {"constant", 3}, {"point", 2}, {"steps", 1}}};

class ArgumentWriter {
 public:
  std::string line(std::string head, const Terms& terms) {
    for (const Term& each : terms) head += each ? " " + table.number_of(each) : "";
    return head;
  }

  void write(const logic::Argument& argument) {
    for (const logic::Step& each : argument) {
      steps.push_back(line_of(each));
      if (each.reason() != nullptr) write(*each.reason());
    }
  }

  TableWriter table;
  std::vector<std::string> steps;

 private:
  std::string line_of(const logic::Step& any) {
    return std::visit(
        Overloaded{[&](const step::Introduce& each) { return line("introduce", {each.variable}); },
                   [&](const step::Take& each) {
                     return line("take", {each.existential, each.variable});
                   },
                   [&](const step::Cut& each) {
                     return line("cut", {each.formula}) + (each.line == 0 ? "" : fmt::format(" {}", each.line));
                   },
                   [&](const step::Instance& each) {
                     return line("instance", joined({each.of.quantified}, each.of.values));
                   },
                   [&](const step::Induct& each) { return line("induct", joined({each.measure}, each.variables)); },
                   [&](const step::Use& each) { return "law " + line_of(each.law); },
                   [&](const step::Rewrite& each) { return line("rewrite", {each.equation}); },
                   [&](const step::Cases& each) { return line("cases", {each.condition}); },
                   [&](const step::Leaf& each) {
                     return line(
                         std::string(each.absurd ? "absurd" : "leaf") + (each.thorough ? " thorough" : " plain"),
                         each.used);
                   }},
        static_cast<const logic::Step::variant&>(any));
  }

  std::string line_of(const logic::Law& any) {
    const auto of_sums = [&](const logic::SumLaw& law) {
      std::string text = law.relation == lang::Op::Equal ? "sums_equal" : "sums_ordered";
      for (const SumPart& part : law.parts)
        text += " " + line(std::string(part_kinds.at(static_cast<std::size_t>(part.kind)).first),
                           joined({part.factor}, part.terms));
      return text;
    };
    const auto of_modulo = [&](const logic::ModuloLaw& law) {
      Terms terms = joined(law.congruent, {law.modulus, law.offset});
      for (const logic::ModuloLaw::Part& part : law.parts) append(terms, {part.factor, part.dividend});
      return line(law.congruent.empty() ? "multiple" : "congruent", terms);
    };
    return std::visit(
        Overloaded{
            [&](const logic::SchemaLaw& law) { return line(std::string(law.schema->name), law.arguments); },
            [&](const logic::ImageLaw& law) {
              return line("image", {law.values, law.members, law.member, law.image, law.source});
            },
            [&](const logic::ChanceLaw& law) { return line("chances", law.chances); },
            [&](const logic::OverlapLaw& law) { return line("overlap", {law.total}); },
            [&](const logic::QuantifierLaw& law) { return line("instance", joined({law.quantified}, law.values)); },
            [&](const logic::DefinitionLaw& law) { return line("definition", {law.call}); }, of_sums, of_modulo},
        any);
  }
};

class ArgumentReader {
 public:
  ArgumentReader(const Json& json, const lang::Spec& spec) : table_(json, spec), steps_(json.at("steps")) {}

  logic::Argued read_all(const Json& json) {
    Words statement(json.at("lemma").get_ref<const std::string&>());
    const Term goal = table_.term(statement);
    logic::Argued argued = {goal, table_.terms(statement), {}, read(0)};
    for (const std::string name : json.value("sealed", Json::array()))
      argued.sealed.push_back(&table_.function(name));
    if (next_ != steps_.size()) throw malformed("there are steps after the end of an argument");
    return argued;
  }

 private:
  logic::Argument read(std::size_t depth) {
    if (depth > limits::expression_depth) throw malformed("an argument is deeper than any proof needs");
    logic::Argument argument;
    while (argument.empty() || !std::holds_alternative<step::Leaf>(argument.back())) {
      if (next_ >= steps_.size()) throw malformed("an argument ends before its leaf");
      argument.push_back(read_step(Words(steps_.at(next_++).get_ref<const std::string&>()), depth + 1));
    }
    return argument;
  }

  logic::Step read_step(Words words, std::size_t depth) {
    const std::string_view head = words.word();
    if (head == "introduce") return step::Introduce{words.ended() ? Term() : table_.term(words)};
    if (head == "take") return step::Take{table_.term(words), table_.term(words)};
    if (head == "cut")
      return step::Cut{table_.term(words), read(depth),
                       words.ended() ? 0 : static_cast<int>(words.number(limits::file_bytes))};
    if (head == "instance") return step::Instance{{table_.term(words), table_.terms(words)}};
    if (head == "induct") {
      const Term measure = table_.term(words);
      return step::Induct{table_.terms(words), measure};
    }
    if (head == "rewrite") return step::Rewrite{table_.term(words)};
    if (head == "cases") return step::Cases{table_.term(words), read(depth)};
    if (head == "law") {
      const logic::Law law = read_law(words);
      const bool has_premise =
          std::visit(Overloaded{[](const logic::SchemaLaw& each) { return each.schema->has_premise; },
                                [](const auto& each) {
                                  return requires { each.premise(); };
                                }},
                     law);
      return step::Use{law, has_premise ? read(depth) : logic::Argument()};
    }
    if (head != "leaf" && head != "absurd") throw malformed("an argument has a step that does not exist");
    const bool thorough = words.word() == "thorough";
    return step::Leaf{table_.terms(words), head == "absurd", thorough};
  }

  logic::Law read_law(Words& words) const {
    const std::string_view name = words.word();
    const auto term = [&] { return table_.term(words); };
    if (name == "sums_equal" || name == "sums_ordered") {
      logic::SumLaw law = {name == "sums_equal" ? lang::Op::Equal : lang::Op::AtMost};
      while (!words.ended()) law.parts.push_back(read_part(words));
      return law;
    }
    if (name == "multiple" || name == "congruent") {
      const Terms congruent = name == "congruent" ? Terms{term(), term()} : Terms();
      logic::ModuloLaw law = {term(), {}, term(), congruent};
      while (!words.ended()) law.parts.push_back({term(), term()});
      return law;
    }
    if (name == "image") return logic::ImageLaw{term(), term(), term(), term(), words.ended() ? Term() : term()};
    if (name == "chances") return logic::ChanceLaw{table_.terms(words)};
    if (name == "overlap") return logic::OverlapLaw{term()};
    if (name == "instance") return logic::QuantifierLaw{term(), table_.terms(words)};
    if (name == "definition") return logic::DefinitionLaw{term()};
    return logic::SchemaLaw(name, table_.terms(words));
  }

  SumPart read_part(Words& words) const {
    const auto* const kind =
        std::ranges::find(part_kinds, words.word(), [](const auto& each) { return each.first; });
    if (kind == part_kinds.end()) throw malformed("a law of sums has a part that does not exist");
    SumPart part = {static_cast<SumPart::Kind>(kind - part_kinds.begin()), {}, table_.term(words)};
    while (part.terms.size() < kind->second) part.terms.push_back(table_.term(words));
    return part;
  }

  TableReader table_;
  const Json& steps_;
  std::size_t next_ = 0;
};

}  // namespace

Json write_argued(const logic::Argued& argued) {
  ArgumentWriter writer;
  Json json = {{"lemma", writer.line("", joined({argued.goal}, argued.premises)).substr(1)}};
  if (!argued.sealed.empty()) json["sealed"] = mapped(argued.sealed, std::mem_fn(&lang::Function::name));
  writer.write(argued.argument);
  json["steps"] = writer.steps;
  json["types"] = writer.table.types;
  json["terms"] = writer.table.lines;
  return json;
}

logic::Arguments::Entry read_argued(const Json& json, const lang::Spec& spec) {
  return std::make_shared<logic::Argued>(ArgumentReader(json, spec).read_all(json));
}

logic::Arguments arguments_in(std::string_view text, const std::string& theorem, const lang::Spec& spec) try {
  // A file's lemmas are asked for in turn, and its text is built into the binary.
  thread_local std::pair<const char*, Json> parsed;
  if (parsed.first != text.data()) parsed = {text.data(), parse_json(std::string(text))};
  logic::Arguments arguments;
  for (const Json& each : parsed.second.at("arguments").at(theorem)) arguments.add(read_argued(each, spec));
  return arguments;
} catch (const Json::exception&) {
  return {};
} catch (const InputError&) {
  return {};
} catch (const lang::IllTyped&) {
  return {};
}

logic::Arguments::Entry as_stored(const logic::Argued& argued, const lang::Spec& spec) {
  return read_argued(write_argued(argued), spec);
}

}  // namespace couplet::certificate
