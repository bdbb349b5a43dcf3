// The theorems about numbers. Each is stated on the user's own modules, and proved through the product.
#include <fmt/core.h>

#include "product.hpp"

namespace couplet::emitter {
namespace {

using lang::Conclusion;
using lang::Quantity;

class NumberWriter {
 public:
  NumberWriter(Emitter& emitter, Closer& closer, const lang::Coupling& coupling, const kernel::Proof& proof)
      : emitter_(emitter),
        closer_(closer),
        coupling_(coupling),
        proof_(proof),
        module_(emitter, coupling, proof),
        where_(closer.origin(coupling.span)),
        start_(emitter.names) {
    const auto inputs = mapped(module_.inputs, [&](const Term& input) {
      // The inputs keep their names in use, so that no bound variable takes one.
      const Term named = lang::unique_variable(
          coupling.is_claim() ? input.name() : input.name() + std::to_string(number_of(input.side())),
          input.type());
      start_.spell(input, start_.bind(named, {}));
      return start_(input);
    });
    arguments_ = join(joined({"&m"}, inputs), " ");
    for (const Side side : sides())
      runs_[side] = run_of(*coupling.programs[side], on_side(coupling.programs[side]->inputs, side));
    shared_ = {{"source", emitter.source},
               {"product", module_of(module_.program)},
               {"product_run", run_of(module_.program, module_.inputs)},
               {"parameters", start_.declarations(module_.inputs)},
               {"given", start_(pre(), Printer::Disjunction)},
               {"run", runs_.left},
               {"input", module_.inputs.empty() ? "tt" : start_(lang::tuple(module_.inputs), Printer::Atom)}};
  }

  Script write() {
    add_paragraph(emitter_.helpers, emit_local_program(emitter_, module_.program));
    for (const Side side : sides()) add_marginal(side);
    if (coupling_.is_claim() && !coupling_.is_partial()) add_termination();
    Script theorems;
    if (coupling_.is_claim() && !coupling_.ensures.empty()) add_paragraph(theorems, postcondition());
    if (!coupling_.conclusions.empty()) add_bounds();
    if (std::ranges::any_of(coupling_.conclusions, &Conclusion::exact)) add_law();
    for (const Conclusion& conclusion : coupling_.conclusions) {
      if (conclusion.is_numeric()) add_paragraph(theorems, conclude(conclusion));
    }
    return theorems;
  }

 private:
  [[nodiscard]] std::vector<Side> sides() const {
    return coupling_.is_claim() ? std::vector{Side::Left} : std::vector{Side::Left, Side::Right};
  }
  [[nodiscard]] Term pre() const { return lang::all_of(terms_of(coupling_.pre)); }
  [[nodiscard]] std::string module_of(const lang::Program& program) const {
    return emitter_.names.of(NameKind::Program, program.name);
  }
  [[nodiscard]] std::string helper(const std::string& what) const {
    return emitter_.names.numbered(NameKind::Theorem, coupling_.name + " " + what);
  }
  [[nodiscard]] std::string run_of(const lang::Program& program, const Terms& inputs) const {
    return fmt::format("{}.main({}) @ &m", module_of(program),
                       join(mapped(inputs, [&](const Term& each) { return start_(each); }), ", "));
  }
  [[nodiscard]] Outputs outputs(Side side) const { return {emitter_.spec, *coupling_.programs[side]}; }
  [[nodiscard]] std::string part_of(const std::string& result, Side side) const {
    return coupling_.is_claim() ? result : fmt::format("{}.`{}", result, number_of(side));
  }

  [[nodiscard]] Script filled(const std::string& name, Fields fields, const Origin& where, Parts parts = {}) const {
    fields.values.insert(shared_.values.begin(), shared_.values.end());
    return fill("numbers/" + name, std::move(fields), where, std::move(parts));
  }

  /// A printer for the final state, where `result` is what the product returns.
  [[nodiscard]] Printer on_product(Printer printer, const std::string& result) const {
    for (const Side side : sides()) outputs(side).spell(printer, side, part_of(result, side));
    return printer;
  }
  [[nodiscard]] Printer on_program(Side side, Printer printer, const std::string& result) const {
    outputs(side).spell(printer, side, result);
    return printer;
  }

  /// `fun v => ...` of what a side returns, or with no side of what the product returns.
  [[nodiscard]] std::string function_of(std::optional<Side> side,
                                        const std::function<std::string(const Printer&, const std::string&)>& body,
                                        Printer printer) const {
    const Term result = lang::unique_variable("v", (side ? outputs(*side).value() : module_.result).type());
    const std::string name = printer.bind(result, {});
    return fmt::format("(fun{} => {})", printer.declarations({result}),
                       body(side ? on_program(*side, printer, name) : on_product(printer, name), name));
  }
  [[nodiscard]] std::string function_of(std::optional<Side> side, const Term& value) const {
    return function_of(
        side, [&](const Printer& printer, const std::string& /*name*/) { return printer(value); }, start_);
  }

  /// `fun x => ...` of the product's argument.
  [[nodiscard]] std::string of_inputs(const std::function<std::string(const Printer&)>& body) const {
    Printer printer = start_;
    const std::string name = printer.fresh("x");
    for (std::size_t i = 0; i < module_.inputs.size(); ++i)
      printer.spell(module_.inputs[i], module_.inputs.size() == 1 ? name : fmt::format("{}.`{}", name, i + 1));
    return fmt::format("(fun ({} : {}) => {})", name, input_type(), body(printer));
  }
  [[nodiscard]] std::string input_type() const {
    return module_.inputs.empty() ? "unit" : start_(lang::tuple(module_.inputs).type());
  }

  [[nodiscard]] std::string masses(Side side) const {
    return function_of(
        side,
        [&](const Printer& /*printer*/, const std::string& v) {
          return fmt::format("Pr[{} : res = {}]", runs_[side], v);
        },
        start_);
  }
  /// The terms of the series that is the mean of a number.
  [[nodiscard]] std::string series(Side side, const Term& number) const {
    return function_of(
        side,
        [&](const Printer& printer, const std::string& v) {
          return fmt::format("{} * Pr[{} : res = {}]", printer(as_real(number), Printer::Application), runs_[side],
                             v);
        },
        start_);
  }
  [[nodiscard]] std::string text_of(const Quantity& quantity) const {
    if (!quantity.is_chance()) return fmt::format("(RealSeries.sum {})", series(Side::Left, quantity.subject));
    return fmt::format("Pr[{} : {}]", runs_.left, on_program(Side::Left, start_, "res")(quantity.subject));
  }

  void add_marginal(Side side) {
    const Marginal marginal = marginal_of(module_, emitter_.spec, coupling_, proof_, side);
    const kernel::Proof proof = apply_rules(marginal.derivation, marginal.judgment);
    const Printer plain(emitter_.names);
    std::string post = part_of("res{1}", side) + " = res{2}";
    if (coupling_.is_claim() && !coupling_.ensures.empty())
      post +=
          " /\\ " + on_program(side, plain, "res{2}")(lang::all_of(terms_of(coupling_.ensures)), Printer::Negation);
    const std::string stem = coupling_.is_claim() ? "program" : name_of(side);
    const std::string chances = helper(stem + " chances");
    shared_.values.insert({{name_of(side), chances + " " + arguments_}, {"equiv", helper(stem)}});
    const Script tactics = emit_tactics(emitter_, closer_, proof, false);
    add_paragraph(
        emitter_.helpers,
        filled("marginal",
               {{"name", side == Side::Left ? shared_.values["equiv"]
                                            : emitter_.names.of(NameKind::Theorem, coupling_.name + " " + stem)},
                {"chances", chances},
                {"program", module_of(*coupling_.programs[side])},
                {"pre", plain(lang::all_of(marginal.judgment.pre), Printer::Implication)},
                {"post", post},
                {"event", Printer(start_).fresh("event")},
                {"type", plain(outputs(side).value().type())},
                {"run", runs_[side]},
                {"part", part_of("res", side)}},
               where_, {{"script", tactics}}));
  }

  void add_termination() {
    kernel::Judgment judgment = kernel::judgment_of(coupling_);
    judgment.post.clear();
    const kernel::Derivation& derivation = *emitter_.selection.couplings.at(&coupling_);
    const Script tactics = emit_tactics(emitter_, closer_, apply_rules(derivation, judgment));
    const std::string chances = helper("surely ends");
    shared_.values["ends"] = chances + " " + arguments_;
    add_paragraph(emitter_.helpers,
                  filled("ends",
                         {{"name", helper("ends")},
                          {"chances", chances},
                          {"nothing", emitter_.names.of(NameKind::Program, "nothing " + coupling_.name)},
                          {"program", module_of(*coupling_.programs.left)},
                          {"pre", Printer(emitter_.names)(pre(), Printer::Implication)}},
                         where_, {{"script", tactics}}));
  }

  void add_bounds() {
    emitter_.needs.numbers.insert({"averages", "potentials", "bounds"});
    shared_.values["bounds"] = emitter_.names.of(NameKind::Program, "bounds " + coupling_.name);
    add_paragraph(emitter_.helpers, fill("numbers/clone",
                                         {{"name", shared_.values["bounds"]},
                                          {"input", input_type()},
                                          {"output", start_(module_.result.type())}},
                                         where_));
  }

  void add_law() {
    emitter_.needs.numbers.insert("exact");
    const std::string law = emitter_.names.of(NameKind::Function, coupling_.name + " law");
    const auto applied = [&](const Printer& printer) {
      return "(" +
             join(joined({law}, mapped(module_.inputs, [&](const Term& each) { return printer(each); })), " ") +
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
                          {"own_law", applied(module_.printer(emitter_.names, ""))},
                          {"laws", of_inputs(applied)}},
                         where_));
    shared_.values["chances"] = chances + " " + arguments_;
  }

  Script theorem(const std::string& name, const std::string& more_parameters, const std::string& claim,
                 const Script& steps, const Origin& where) {
    emitter_.claims.push_back(name);
    const bool conditional = !coupling_.pre.empty();
    return fill("conclusion",
                {{"source", emitter_.source},
                 {"line", std::to_string(where.span.line)},
                 {"name", name},
                 {"parameters", start_.declarations(module_.inputs) + more_parameters},
                 {"conditional", conditional},
                 {"pre", shared_.values["given"]},
                 {"claim", claim}},
                where,
                {{"script", joined({{conditional ? "move=> pre." : "have pre : true by done.", where}}, steps)}});
  }

  Script postcondition() {
    const Origin where = closer_.origin(coupling_.ensures[0].span);
    const std::string holds =
        on_program(Side::Left, start_, "res")(lang::all_of(terms_of(coupling_.ensures)), Printer::Atom);
    return theorem(emitter_.names.of(NameKind::Theorem, coupling_.name), "",
                   fmt::format("Pr[{} : !{}] = 0%r", runs_.left, holds), filled("ensures", {}, where), where);
  }

  /// States the next measure's potential among the helpers. Gives the fields that the templates use it by, and in
  /// `steps` the sign of its bound.
  Fields add_potential(const lang::Measure& measure, Printer& context, Script& steps, const Origin& where) {
    const kernel::Calculus calculus(module_.product, coupling_, coupling_.measures().at(measures_done_),
                                    measures_done_);
    ++measures_done_;
    const Term needs = measure.conclusion->needs();
    append(emitter_.needs.terms, {measure.value, measure.bound, needs});
    const auto starts = [&](const Printer& printer, const std::string& limit) {
      return fmt::format("{} /\\ {} <= {}", printer(pre(), Printer::Atom), printer(measure.bound, Printer::Sum),
                         limit);
    };
    const std::string limit = Printer(start_).fresh("limit");
    const std::string name = helper("potential");
    const Printer end = on_product(Printer(emitter_.names), "res");
    const Script tactics = emit_potential(emitter_, closer_, module_, calculus, where);
    add_paragraph(emitter_.helpers, filled("potential",
                                           {{"name", name},
                                            {"limit", limit},
                                            {"pre", starts(module_.printer(emitter_.names, ""), limit)},
                                            {"needs", end(needs, Printer::Atom)},
                                            {"value", end(measure.value, Printer::Atom)}},
                                           where, {{"script", tactics}}));
    const kernel::Duty sign = calculus.sign_of_bound();
    const std::string bound = start_(measure.bound, Printer::Atom);
    const std::string sign_name = context.fresh("sign");
    append(steps, fill("numbers/sign", {{"name", sign_name}, {"bound", bound}}, where,
                       {{"proof", closer_.step_for(sign.hypotheses, sign.obligation).use(start_, where, "pre")}}));
    return {{"bound", bound},
            {"sign", sign_name},
            {"starts", of_inputs([&](const Printer& printer) { return starts(printer, bound); })},
            {"ending", fmt::format("{} {} {} ({} {})", function_of({}, needs), function_of({}, measure.value),
                                   bound, name, bound)}};
  }

  Script distance(const Conclusion& conclusion, const std::string& name, const Origin& where) {
    emitter_.needs.numbers.insert("distances");
    Printer context = start_;
    const std::string event = context.bind(lang::unique_variable("event", Type()), {});
    const Printer naming = context;
    Script steps;
    Fields fields = add_potential(measures_of(conclusion).at(0), context, steps, where);
    Pair<std::string> chances;
    for (const Side side : both_sides) {
      const auto happens = [&](const Printer& printer, const std::string& /*result*/) {
        return event + " " + printer(conclusion.subject[side], Printer::Atom, true);
      };
      chances[side] = fmt::format("Pr[{} : {}]", runs_[side], happens(on_program(side, naming, "res"), ""));
      fields.values[fmt::format("event{}", number_of(side))] = function_of(side, happens, naming);
      fields.values[fmt::format("joint{}", number_of(side))] = function_of({}, happens, naming);
    }
    return theorem(
        name, fmt::format(" ({} : {} -> bool)", event, start_(conclusion.subject.left.type())),
        fmt::format("`|{} - {}| <= {}", chances.left, chances.right, start_(conclusion.bound, Printer::Sum)),
        joined(steps, filled("distance", fields, where)), where);
  }

  Script means(Fields fields, const Pair<Term>& subject, const Origin& where) {
    emitter_.needs.numbers.insert("means");
    fields.values["gap"] = !coupling_.is_claim();
    for (const Side side : sides()) {
      fields.values[fmt::format("masses{}", number_of(side))] = masses(side);
      fields.values[fmt::format("value{}", number_of(side))] = function_of(side, as_real(subject[side]));
    }
    return filled("means", std::move(fields), where);
  }

  Script mean_gap(const Conclusion& conclusion, const std::string& name, const Origin& where) {
    Printer context = start_;
    Script steps;
    const Fields fields = add_potential(measures_of(conclusion).at(0), context, steps, where);
    const std::string claim = fmt::format(
        "(summable {0} <=> summable {1}) /\\ (summable {0} => `|RealSeries.sum {0} - RealSeries.sum {1}| <= {2})",
        series(Side::Left, conclusion.subject.left), series(Side::Right, conclusion.subject.right),
        start_(conclusion.bound, Printer::Sum));
    return theorem(name, "", claim, joined(steps, means(fields, conclusion.subject, where)), where);
  }

  [[nodiscard]] std::string formula_of(const Conclusion& conclusion) const {
    Printer printer = start_;
    for (const Quantity& each : conclusion.quantities) printer.spell(each.name, text_of(each));
    return printer(conclusion.formula);
  }

  Script limits(const Conclusion& conclusion, const std::string& name, const Origin& where) {
    Printer context = start_;
    Script steps;
    std::string exist;
    std::string facts;
    Script splits;
    const std::vector<lang::Measure> measures = measures_of(conclusion);
    auto measure = measures.begin();
    for (const auto& [quantity, relation, bound] : conclusion.limits()) {
      for (int count = relation == Op::Equal ? 2 : 1; count > 0; --count, ++measure) {
        Fields fields = add_potential(*measure, context, steps, where);
        const std::string fact = context.fresh("limited");
        facts += " " + fact;
        if (!quantity.is_chance()) {
          const std::string exists = context.fresh("exists_mean");
          const std::string summable = "summable " + series(Side::Left, quantity.subject);
          exist += summable + " /\\ ";
          splits.push_back({fmt::format("split; first exact {}.", exists), where});
          append(steps, fill("numbers/cut",
                             {{"name", fmt::format("[{} {}]", exists, fact)},
                              {"formula", fmt::format("{} /\\ {} <= {}", summable, text_of(quantity),
                                                      start_(bound, Printer::Sum))}},
                             where, {{"reason", means(fields, {quantity.subject}, where)}}));
          continue;
        }
        const Term event = measure->reversed ? lang::apply(Op::Not, {quantity.subject}) : quantity.subject;
        const Printer end = on_program(Side::Left, start_, "res");
        fields.values.insert({{"name", fact},
                              {"event", end(event)},
                              {"event1", function_of(Side::Left, event)},
                              {"reversed", measure->reversed},
                              {"wanted", end(quantity.subject)},
                              {"whole", context.fresh("whole")}});
        if (measure->reversed) facts += " " + std::get<std::string>(fields.values["whole"]);
        append(steps, filled("chance", fields, where));
      }
    }
    // The provers need not see inside a series.
    std::string hidden;
    for (const Quantity& each : conclusion.quantities)
      hidden += each.is_chance() ? "" : fmt::format("move: {} => ?; ", text_of(each));
    append(steps, joined(splits, {{fmt::format("move:{}; {}clear; smt().", facts, hidden), where}}));
    return theorem(name, "", exist + formula_of(conclusion), steps, where);
  }

  Script exactly(const Conclusion& conclusion, const std::string& name, const Origin& where) {
    Printer context = start_;
    Script steps;
    std::string equations;
    for (const Quantity& quantity : conclusion.quantities) {
      const kernel::Runs runs = exact_runs(module_.product, coupling_.expand_results(quantity.value()));
      const std::string equation = context.fresh("equation");
      equations += " ?" + equation;
      const Script walk = emit_exact_mean(emitter_, closer_, runs, conjuncts(pre()), context, where);
      append(
          steps,
          filled("exact",
                 {{"name", equation},
                  {"quantity", text_of(quantity)},
                  {"mean", start_(runs.mean, Printer::Sum)},
                  {"chance", quantity.is_chance()},
                  {"subject", function_of(Side::Left, quantity.is_chance() ? quantity.subject : quantity.value())},
                  {"masses", masses(Side::Left)}},
                 where, {{"runs", walk}}));
    }
    const kernel::Duty duty = exact_duty(module_.product, coupling_, conclusion);
    steps.push_back({"rewrite" + equations + ".", where});
    return theorem(name, "", formula_of(conclusion),
                   joined(steps, closer_.step_for(duty.hypotheses, duty.obligation).use(start_, where, "pre")),
                   where);
  }

  Script conclude(const Conclusion& conclusion) {
    const Origin where = closer_.origin(conclusion.span);
    const std::string name = lemma_name(emitter_, coupling_, conclusion);
    if (conclusion.kind == Conclusion::Kind::DistanceBound) return distance(conclusion, name, where);
    if (conclusion.kind == Conclusion::Kind::MeanGap) return mean_gap(conclusion, name, where);
    return conclusion.exact ? exactly(conclusion, name, where) : limits(conclusion, name, where);
  }

  Emitter& emitter_;
  Closer& closer_;
  const lang::Coupling& coupling_;
  const kernel::Proof& proof_;
  ProductModule module_;
  Origin where_;
  /// It spells the inputs as the parameters of a theorem.
  Printer start_;
  std::string arguments_;
  Pair<std::string> runs_;
  /// The fields that many templates have.
  Fields shared_;
  std::size_t measures_done_ = 0;
};

}  // namespace

Script emit_numbers(Emitter& emitter, Closer& closer, const lang::Coupling& coupling, const kernel::Proof& proof) {
  // These are named first, so that no helper takes a name that a statement would have.
  for (const Conclusion& conclusion : coupling.conclusions) lemma_name(emitter, coupling, conclusion);
  return NumberWriter(emitter, closer, coupling, proof).write();
}

}  // namespace couplet::emitter
