// What the theorems about numbers share: the product, its marginals, and that it ends.
#include "numbers.hpp"

#include <fmt/core.h>

#include "couplet/surface/proofs.hpp"

namespace couplet::emitter {

NumberWriter::NumberWriter(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling,
                           const kernel::Proof& proof, bool local, const kernel::Justified* justified)
    : emitter_(emitter),
      goals_(goals),
      coupling_(coupling),
      proof_(proof),
      justified_(justified),
      module_(emitter, coupling, proof),
      local_(local),
      where_(goals.origin(coupling.span)),
      start_(emitter.words) {
  for (const Term& outcome : coupling.outcomes()) emitter.names.of(NameKind::Ghost, outcome.name());
  const auto inputs = mapped(module_.inputs, [&](const Term& input) {
    // The inputs keep their names in use, so that no bound variable takes one.
    const Term named = lang::unique_variable(coupling.is_claim() || input.side() == Side::Logical
                                                 ? input.name()
                                                 : input.name() + std::to_string(number_of(input.side())),
                                             input.type());
    start_.spell(input, contains(module_.logical, input) ? start_(input) : start_.bind(named, {}));
    return start_(input);
  });
  arguments_ = join(joined({"&m"}, inputs), " ");
  for (const Side side : sides())
    runs_[side] = run_of(*coupling.programs[side], on_side(coupling.programs[side]->inputs, side));
  shared_ = {{"source", emitter.source_of(coupling.span)},
             {"product", module_of(module_.program)},
             {"product_run", run_of(module_.program, module_.inputs)},
             {"parameters", start_.declarations(module_.inputs)},
             {"given", start_(pre(), Printer::Disjunction)},
             {"run", runs_.left},
             {"input", module_.inputs.empty() ? "tt" : start_(lang::tuple(module_.inputs), Printer::Atom)}};
}

Script NumberWriter::write() {
  const bool has_numbers = std::ranges::any_of(
      coupling_.conclusions, [](const Conclusion& each) { return !each.is<lang::conclude::Termination>(); });
  if (has_numbers || !coupling_.ensures.empty()) add_product();
  if (coupling_.is_claim() && !coupling_.is_partial()) add_termination();
  Script theorems;
  if (coupling_.is_claim() && !coupling_.ensures.empty()) add_paragraph(theorems, postcondition());
  if (std::ranges::any_of(coupling_.conclusions, &Conclusion::is_exact) && module_.product.loops.empty()) add_law();
  for (const Conclusion& conclusion : coupling_.conclusions) {
    if (conclusion.is_numeric()) add_paragraph(theorems, conclude(conclusion));
  }
  return theorems;
}

std::vector<std::string> NumberWriter::write_closeness(const std::string& theory) {
  // Code that draws nothing needs no product.
  const bool is_straight =
      !theory.empty() && std::ranges::all_of(module_.product.code, [](const lang::StatementPtr& each) {
        return each->is<lang::form::Assign>();
      });
  is_straight ? add_result_type() : add_product();
  return mapped(coupling_.conclusions,
                [&](const Conclusion& each) { return closeness(each, is_straight ? theory : ""); });
}

std::vector<Side> NumberWriter::sides() const {
  return coupling_.is_claim() ? std::vector{Side::Left} : std::vector{Side::Left, Side::Right};
}

std::string NumberWriter::module_of(const lang::Program& program) const {
  return emitter_.names.of(NameKind::Program, program.name);
}

std::string NumberWriter::helper(const std::string& what) const {
  return emitter_.names.numbered(NameKind::Theorem, coupling_.name + " " + what);
}

std::string NumberWriter::run_of(const lang::Program& program, const Terms& inputs) const {
  return fmt::format("{}.main({}) @ &m", module_of(program),
                     join(mapped(inputs, [&](const Term& each) { return start_(each); }), ", "));
}

std::string NumberWriter::part_of(const std::string& result, Side side) const {
  return coupling_.is_claim() ? result : fmt::format("{}.`{}", result, number_of(side));
}

Script NumberWriter::filled(const std::string& name, Fields fields, const Origin& where, Parts parts) const {
  fields.values.insert(shared_.values.begin(), shared_.values.end());
  return fill("numbers/" + name, std::move(fields), where, std::move(parts));
}

Printer NumberWriter::on_product(Printer printer, const std::string& result) const {
  for (const Side side : sides()) outputs(side).spell(printer, side, part_of(result, side));
  return printer;
}

Printer NumberWriter::on_program(Side side, Printer printer, const std::string& result) const {
  outputs(side).spell(printer, side, result);
  return printer;
}

std::string NumberWriter::function_of(std::optional<Side> side,
                                      const std::function<std::string(const Printer&, const std::string&)>& body,
                                      Printer printer) const {
  const Term result = lang::unique_variable("v", (side ? outputs(*side).value() : module_.result).type());
  const std::string name = printer.bind(result, {});
  return fmt::format("(fun ({} : {}) => {})", name, side ? printer(result.type()) : result_type_,
                     body(side ? on_program(*side, printer, name) : on_product(printer, name), name));
}

std::string NumberWriter::function_of(std::optional<Side> side, const Term& value) const {
  return function_of(
      side, [&](const Printer& printer, const std::string& /*name*/) { return printer(value); }, start_);
}

std::string NumberWriter::of_inputs(const std::function<std::string(const Printer&)>& body,
                                    bool keeps_parameters) const {
  std::string frame;
  Printer printer = start_;
  const std::string name = printer.fresh("x");
  for (std::size_t i = 0; i < module_.inputs.size(); ++i) {
    const Term& input = module_.inputs[i];
    const std::string part = module_.inputs.size() == 1 ? name : fmt::format("{}.`{}", name, i + 1);
    if (keeps_parameters && contains(module_.framed, input))
      frame += fmt::format("{} = {} /\\ ", part, printer(input));
    if (!keeps_parameters || !contains(module_.logical, input)) printer.spell(input, part);
  }
  return fmt::format("(fun ({} : {}) => {}{})", name, input_type_, frame, body(printer));
}

std::string NumberWriter::masses(Side side) const {
  return function_of(
      side,
      [&](const Printer& /*printer*/, const std::string& v) {
        return fmt::format("Pr[{} : res = {}]", runs_[side], v);
      },
      start_);
}

std::string NumberWriter::series(Side side, const Term& number, const Printer& outer) const {
  return function_of(
      side,
      [&](const Printer& printer, const std::string& v) {
        return fmt::format("{} * Pr[{} : res = {}]", printer(as_real(number), Printer::Application), runs_[side],
                           v);
      },
      outer);
}

std::string NumberWriter::text_of(const Term& subject, const Printer& outer) const {
  if (!subject.type().is(Kind::Bool)) return fmt::format("(RealSeries.sum {})", series(Side::Left, subject, outer));
  return fmt::format("Pr[{} : {}]", runs_.left, on_program(Side::Left, outer, "res")(subject));
}

void NumberWriter::add_marginal(Side side) {
  const Marginal marginal = marginal_of(module_, emitter_.spec, coupling_, proof_, side);
  const kernel::Proof proof = apply_rules(marginal.derivation, marginal.judgment);
  const Printer plain(emitter_.words);
  std::string post = part_of("res{1}", side) + " = res{2}";
  if (coupling_.is_claim() && !coupling_.ensures.empty())
    post +=
        " /\\ " + on_program(side, plain, "res{2}")(lang::all_of(terms_of(coupling_.ensures)), Printer::Negation);
  const std::string stem = coupling_.is_claim() ? "program" : name_of(side);
  const std::string chances = helper(stem + " chances");
  const std::string name = helper(stem);
  const auto values = mapped(coupling_.parameters, [&](const Term& each) { return start_(each); });
  const std::string instance = values.empty() ? name : fmt::format("({} {})", name, join(values, " "));
  // A lone distance uses each marginal once, and so needs no lemma about its chances.
  const bool transfers =
      coupling_.conclusions.size() != 1 || !coupling_.conclusions[0].is<lang::conclude::DistanceBound>();
  shared_.values.insert({{name_of(side), chances + " " + arguments_},
                         {fmt::format("{}_equiv", name_of(side)), instance},
                         {"transfers", transfers}});
  const Script tactics = emit_tactics(emitter_, goals_, proof, {&module_.program, coupling_.programs[side]});
  add_paragraph(
      emitter_.helpers,
      filled("marginal",
             {{"name", name},
              {"instance", instance},
              {"chances", chances},
              {"purpose", coupling_.is_claim() ? std::string("The product returns what the program does.")
                                               : fmt::format("The {} part of the product is the {} program.",
                                                             name_of(side), name_of(side))},
              {"ghosts", plain.declarations(coupling_.parameters)},

              {"program", module_of(*coupling_.programs[side])},
              {"pre", plain.assertion(marginal.judgment.pre, Printer::Implication)},
              {"post", post},
              {"event", Printer(start_).fresh("event")},
              {"type", plain(outputs(side).value().type())},
              {"run", runs_[side]},
              {"part", part_of("res", side)}},
             where_, {{"script", tactics}}));
}

void NumberWriter::add_termination() {
  kernel::Judgment judgment = kernel::judgment_of(coupling_);
  judgment.post.clear();
  const kernel::Derivation derivation = derivation_of(proof_);
  const Script tactics = emit_tactics(emitter_, goals_, apply_rules(derivation, judgment), coupling_.programs);
  const std::string chances = helper("surely ends");
  const std::string name = helper("ends");
  shared_.values["ends"] = chances + " " + arguments_;
  add_paragraph(
      emitter_.helpers,
      filled("ends",
             {{"name", name},
              {"ghosts", start_.declarations(module_.logical)},
              {"instance",
               module_.logical.empty() ? name : fmt::format("({} {})", name, atoms(module_.logical, start_))},
              {"chances", chances},
              {"nothing", emitter_.names.of(NameKind::Program, "nothing " + coupling_.name)},
              {"program", module_of(*coupling_.programs.left)},
              {"pre", Printer(emitter_.words)(pre(), Printer::Implication)}},
             where_, {{"script", tactics}}));
}

void NumberWriter::add_result_type() { result_type_ = short_type(emitter_, "results", module_.result.type()); }

void NumberWriter::add_product() {
  add_paragraph(
      emitter_.helpers,
      emit_local_program(emitter_, module_.program,
                         coupling_.is_claim() ? "The program, in the form that its derivation gives it."
                                              : "The two programs as one, in which coupled draws are one draw."));
  input_type_ =
      module_.inputs.empty() ? "unit" : short_type(emitter_, "inputs", lang::tuple(module_.inputs).type());
  add_result_type();
  for (const Side side : sides()) add_marginal(side);
}

void NumberWriter::add_clone(const std::string& field, const std::string& theory) {
  if (shared_.values.contains(field)) return;
  const std::string name = emitter_.names.numbered(NameKind::Program, theory + " " + coupling_.name);
  shared_.values[field] = name;
  add_paragraph(
      emitter_.helpers,
      fill("numbers/clone", {{"theory", theory}, {"name", name}, {"input", input_type_}, {"output", result_type_}},
           where_));
}

void NumberWriter::add_law() {
  add_clone("chances_of", "Chances");
  const std::string law = emitter_.names.of(NameKind::Function, coupling_.name + " law");
  const auto applied = [&](const Printer& printer) {
    return "(" + join(joined({law}, mapped(module_.inputs, [&](const Term& each) { return printer(each); })), " ") +
           ")";
  };
  const std::string chances = helper("exact chances");
  Printer naming = start_;
  shared_.values.insert({{"law", law}, {"given_law", applied(start_)}});
  add_paragraph(emitter_.helpers,
                filled("law",
                       {{"name", helper("follows")},
                        {"chances", chances},
                        {"marginal", shared_.values["left"]},
                        {"type", start_(module_.result.type(), true)},
                        {"tree", law_of(exact_runs(module_.product, lang::real(0)), module_.result, start_)},
                        {"event", naming.fresh("event")},
                        {"limit", naming.fresh("limit")},
                        {"own_law", applied(module_.code_printer(emitter_.words))},
                        {"laws", of_inputs(applied)}},
                       where_));
  shared_.values["chances"] = chances + " " + arguments_;
}

Script emit_numbers(Emitter& emitter, GoalWriter& goals, const lang::Coupling& coupling, const kernel::Proof& proof,
                    bool local, const kernel::Justified* justified) {
  // These are named first, so that no helper takes a name that a statement would have.
  for (const Conclusion& conclusion : coupling.conclusions) lemma_name(emitter, coupling, conclusion);
  return NumberWriter(emitter, goals, coupling, proof, local, justified).write();
}

}  // namespace couplet::emitter
