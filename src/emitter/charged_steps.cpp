// A pair of draws or of calls at a cost: its code in the product, and the tactics for it.
#include <fmt/core.h>

#include "couplet/surface/faults.hpp"

#include "distributions.hpp"
#include "led_product.hpp"

namespace couplet::emitter {
namespace {

namespace form = lang::form;

/// The step as the kernel has it.
struct ChargedPair {
  ChargedPair(const LedProduct& product, const LedStep& step)
      : code(step.code), sample(step.proof->samples.left), image(sample) {
    if (const auto* call = step.proof->step->as<kernel::rule::CallAtCost>()) {
      ratio = &product.ratio_for(call->by);
      for (const Side side : both_sides) callees[side] = &product.laws[ratio->laws[side]];
      charge = kernel::charge_of(*call->by, code, sample);
      return;
    }
    for (const Side side : both_sides) laws[side] = kernel::laws_of(code[side], side);
    image = step.proof->step->as<kernel::rule::SampleAtCost>()->map(sample);
    charge = kernel::charge_of(laws, {sample, image});
  }

  /// The distribution of one side. It reads the variables of `place`.
  [[nodiscard]] std::string law(Side side, Side place, const Printer& print) const {
    if (ratio != nullptr) {
      const Terms arguments = on_side(code[side][0]->call().arguments, place);
      return print(callees[side]->ghost) + " " +
             (arguments.empty() ? "tt" : print(lang::tuple(arguments), Printer::Atom, true));
    }
    const bool is_group = code[side].size() > 1;
    const auto parts = mapped(code[side], [&](const auto& each) { return part(*each, place, print, is_group); });
    return (is_group ? fmt::format("product{} ", parts.size()) : "") + join(parts, " ");
  }

  static std::string part(const lang::Statement& draw, Side place, const Printer& print, bool as_argument) {
    if (!draw.is<form::Assign>()) return print(draw.distribution().on_side(place), as_argument);
    const std::string point = "dunit " + print(on_side(draw.value(), place), Printer::Atom);
    return as_argument ? "(" + point + ")" : point;
  }

  /// `fun s => ...`, of the left sample.
  [[nodiscard]] std::string function_of(const Term& body, const Printer& print) const {
    const Term bound = lang::unique_variable("s", sample.type());
    return print(lang::Lambda{bound, substitute(body, {{sample, bound}})});
  }

  [[nodiscard]] Term can_be_drawn() const {
    return ratio != nullptr ? lang::boolean(true) : supports(laws.left, sample);
  }

  const Pair<lang::Block>& code;
  Term sample;
  Term image;
  kernel::Charge charge;
  /// For draws.
  Pair<lang::Distributions> laws;
  /// For calls.
  const CalleeRatio* ratio = nullptr;
  Pair<const CalleeLaw*> callees = {};
};

class ChargeWriter {
 public:
  ChargeWriter(const LedProduct& product, GoalWriter& goals, const LedStep& step, const Origin& where)
      : emitter_(product.emitter),
        goals_(goals),
        module_(product.module()),
        step_(step),
        proof_(*step.proof),
        pair_(product, step),
        tally_(product.rule.tally),
        theory_(product.theory_for(step)),
        where_(where),
        plain_(emitter_.words),
        print_(product.module().printer(emitter_.words, "{1}")),
        inside_(print_.in_context()) {}

  Script led_by_right() {
    return fill("ratios/right_draw", {{"theory", theory_}}, where_, {{"as_call", as_one_call(Side::Right)}});
  }

  Script led_by_left(const LedAssertion& assertion) {
    const kernel::Charge& charge = pair_.charge;
    const Terms targets = written_by(step_.code.left);
    const Terms tied = filtered(step_.tied.left, [&](const Term& each) { return !contains(targets, each); });
    const Terms known = {pair_.can_be_drawn(), charge.fact(tally_), equal(step_.subject, pair_.image)};
    const Terms parts = components(pair_.sample, targets.size());
    std::string drawn = assertion(joined(proof_.pre, known), tied, charge.paid(tally_));
    for (std::size_t i = 0; i < parts.size(); ++i)
      drawn +=
          fmt::format(" /\\ {} = {}", plain_(on_side(targets[i], Side::Right)), print_(parts[i], Printer::Sum));
    const Fields fields = {
        {"copies", copies_read()},
        {"count", std::to_string(step_.code.left.size())},
        {"drawn", drawn},
        {"theory", theory_},
        {"arguments", join({function_of(pair_.image), what_is_known(), function_of(charge.possible),
                            function_of(charge.price), atoms({tally_.finite, tally_.cost}, inside_)},
                           " ")}};
    Parts made = {{"as_call", as_one_call(Side::Left)}};
    made["proper"] = proper_facts();
    made["one_to_one"] = one_to_one();
    made["priced"] = pair_.ratio != nullptr ? by_theorem() : charge.factor ? by_masses() : by_distances();
    const auto follows = [](const kernel::Obligation& each) {
      return !contains(std::vector<std::string>{"proper", "one-to-one", "call"}, code_of(each.blame));
    };
    made["after"] = goals_.close(
        {proof_.pre, filtered(proof_.obligations, follows), joined(proof_.ghosts, {pair_.sample}), "skip"}, print_,
        where_);
    return fill("ratios/left_draw", fields, where_, std::move(made));
  }

 private:
  [[nodiscard]] std::string function_of(const Term& body) const {
    return pair_.function_of(emitter_.needs.terms.emplace_back(body), inside_);
  }
  [[nodiscard]] kernel::Obligations owed(const char* code) const {
    return filtered(proof_.obligations,
                    [&](const kernel::Obligation& each) { return code_of(each.blame) == code; });
  }
  /// For a goal in whose context the memories, the precondition and the samples are.
  Script shown(const Terms& known, const kernel::Obligations& obligations, const Printer& printer) {
    GoalWriter::Goal goal = {known, obligations};
    goal.bound = free_variables(goal.terms());
    return goals_.close(goal, printer, where_);
  }

  /// The ghosts whose copies the product's statement reads.
  [[nodiscard]] std::vector<Fields> copies_read() const {
    Terms ghosts = free_variables(pair_.image);
    for (const Side side : both_sides) {
      if (pair_.ratio != nullptr) add_unique(ghosts, pair_.callees[side]->ghost);
    }
    return mapped(
        filtered(ghosts, [&](const Term& each) { return contains(module_.logical, each); }), [&](const Term& each) {
          return Fields{{"copy", plain_(on_side(module_.variables.at(each), Side::Left))}, {"ghost", plain_(each)}};
        });
  }

  /// In the very form that the lemma for the price gives.
  [[nodiscard]] std::string what_is_known() const {
    const kernel::Charge& charge = pair_.charge;
    Printer print = inside_;
    const Term bound = lang::unique_variable("s", pair_.sample.type());
    print.spell(pair_.sample, print.bind(bound, {}));
    std::string known = charge.factor ? "Charges.scales " + atoms({tally_.cost, charge.factor}, print) : "true";
    if (charge.factor && pair_.ratio == nullptr)
      known = fmt::format("{} /\\ ({} => {})", print(pair_.can_be_drawn(), Printer::Equality),
                          print(charge.possible, Printer::Disjunction), known);
    return fmt::format("(fun{} => {})", print.declarations({bound}), known);
  }

  /// Turns the program's code into one call of the theory's procedure for a draw.
  Script as_one_call(Side side) {
    const lang::Block& code = step_.code[side];
    std::vector<std::string> draws;
    std::vector<std::string> backwards;
    for (const lang::StatementPtr& each : pair_.ratio != nullptr ? lang::Block() : code) {
      draws.push_back(
          fmt::format("{} <$ {};", plain_(each->target()), ChargedPair::part(*each, Side::Own, plain_, false)));
      backwards.insert(backwards.begin(), each->is<form::Assign>() ? "wp; rnd{1}" : "rnd");
    }
    const CalleeLaw* callee = pair_.callees[side];
    return fill("ratios/as_call",
                {{"assigns", !statements_of<form::Assign>(code).empty()},
                 {"draws", join(draws, " ")},
                 {"backwards", join(backwards, "; ")},
                 {"group", code.size() > 1},
                 {"size", std::to_string(code.size())},
                 {"calls", callee != nullptr},
                 {"callee_theory", callee != nullptr ? callee->theory : ""},
                 {"is_draw", callee != nullptr ? callee->is_draw : ""},
                 {"variables", plain_(lang::tuple(written_by(code)))},
                 {"distribution", pair_.law(side, Side::Own, plain_)},
                 {"procedure", theory_ + (side == Side::Left ? ".Draw.lhs" : ".Draw.rhs")}},
                where_);
  }

  /// The kernel lists those of the left side first.
  [[nodiscard]] std::string proper_name(Side side, std::size_t index) const {
    return fmt::format("proper_{}", index + 1 + (side == Side::Left ? 0 : step_.code.left.size()));
  }

  Script proper_facts() {
    Script script;
    std::size_t number = 0;
    for (const kernel::Obligation& each : owed("proper")) {
      const Origin blamed = {where_.theorem, each.blame.span, {each.blame}, where_.step};
      const Script steps = lang::simplify(each.formula).is_true()
                               ? Script{{"smt().", blamed}}
                               : goals_.step_for(proof_.pre, each).use(inside_, blamed, "pre");
      append(script, have(proper_name(Side::Left, number++), inside_(each.formula), steps, blamed));
    }
    return script;
  }

  Script one_to_one() {
    if (pair_.image == pair_.sample) return {{"done.", where_}};
    Printer print = inside_;
    const std::string first = print.introduce(pair_.sample);
    const Line naming = {fmt::format("move=> {} {}; beta.", first, print.introduce(proof_.samples.right)), where_};
    return chained({naming}, shown(proof_.pre, owed("one-to-one"), print));
  }

  Script by_theorem() {
    const kernel::Charge& charge = pair_.charge;
    Printer print = inside_;
    Terms arguments;
    for (const Side side : both_sides) append(arguments, on_side(step_.code[side][0]->call().arguments, side));
    const std::string lemma = charge.factor
                                  ? fmt::format("by_weight {} {}", print(tally_.cost), function_of(charge.factor))
                                  : "by_cost " + print(charge.price, Printer::Atom);
    const Fields fields = {{"lemma", lemma},
                           {"sample", print.introduce(pair_.sample)},
                           {"hypothesis", pair_.ratio->hypothesis},
                           {"predicate", pair_.ratio->predicate},
                           {"arguments", atoms(joined(arguments, {pair_.sample}), print)}};
    return fill("ratios/by_theorem", fields, where_, {{"required", shown(proof_.pre, owed("call"), print)}});
  }

  Script by_distances() {
    std::vector<Fields> parts;
    while (parts.size() < pair_.laws.left.size())
      parts.push_back({{"proper", proper_name(Side::Left, parts.size())}});
    return fill("ratios/by_distances",
                {{"sample", Printer(inside_).introduce(pair_.sample)},
                 {"group", parts.size() > 1},
                 {"size", std::to_string(parts.size())},
                 {"parts", parts}},
                where_);
  }

  /// That a side's values and masses are those that the kernel takes them to be.
  Script described(Side side) {
    Printer print = inside_;
    const lang::Distributions& group = pair_.laws[side];
    const Term value = lang::unique_variable("s", type_of(group));
    const std::string name = print.introduce(value);
    std::vector<Fields> facts;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const lang::Statement& draw = *step_.code[side][i];
      const std::string part = print(components(value, group.size())[i], Printer::Atom);
      if (draw.is<form::Assign>()) {
        const std::string both = print(on_side(draw.value(), side), Printer::Atom) + " " + part;
        facts.push_back({{"support", "Charges.point_support " + both}, {"mass", "Charges.point_mass " + both}});
        continue;
      }
      const LawLemmas lemmas = lemmas_of(emitter_, group[i], print);
      const std::string at = fmt::format(" {} {}", part, proper_name(side, i));
      facts.push_back({{"support", lemmas.support + at}, {"mass", lemmas.mass + at}});
    }
    return fill(
        "ratios/described",
        {{"sample", name}, {"facts", facts}, {"group", group.size() > 1}, {"size", std::to_string(group.size())}},
        where_);
  }

  Script by_masses() {
    const kernel::Charge& charge = pair_.charge;
    const Pair<lang::Distributions>& laws = pair_.laws;
    std::vector<std::string> arguments = {inside_(tally_.cost), function_of(charge.factor)};
    for (const Side side : both_sides) {
      const Term value = lang::unique_variable("s", type_of(laws[side]));
      for (const Term& each : {supports(laws[side], value), mass(laws[side], value)})
        arguments.push_back(inside_(lang::Lambda{value, emitter_.needs.terms.emplace_back(each)}));
    }
    const Term drawn = lang::all_of({pair_.can_be_drawn(), charge.possible});
    const Term ratio = lang::apply(Op::Divide, {mass(laws.left, pair_.sample), mass(laws.right, pair_.image)});
    const kernel::Blame blame = {where_.span, "price"};
    const kernel::Obligations due = {{implies(drawn, supports(laws.right, pair_.image)), blame},
                                     {implies(drawn, equal(charge.factor, ratio)), blame}};
    Printer print = inside_;
    const Fields fields = {{"arguments", join(arguments, " ")},
                           {"possible", function_of(charge.possible)},
                           {"sample", print.introduce(pair_.sample)}};
    Parts parts = {{"left", described(Side::Left)}, {"right", described(Side::Right)}};
    parts["ratio"] = shown(mapped(owed("proper"), std::mem_fn(&kernel::Obligation::formula)), due, print);
    return fill("ratios/by_masses", fields, where_, std::move(parts));
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const ProductModule& module_;
  const LedStep& step_;
  const kernel::Proof& proof_;
  ChargedPair pair_;
  const kernel::Tally& tally_;
  std::string theory_;
  const Origin& where_;
  Printer plain_;
  /// These print the kernel's variables as the product's. The second is for when the memories are in the context.
  Printer print_;
  Printer inside_;
};

}  // namespace

Script charged_code(const LedProduct& product, const LedStep& step, const std::string& source) {
  const ChargedPair pair(product, step);
  const kernel::Tally& tally = product.rule.tally;
  Needs& needs = product.emitter.needs;
  const Printer print = product.module().code_printer(product.emitter.words);
  Terms targets = pair.charge.possible.is_true() ? Terms{tally.cost} : Terms{tally.cost, tally.finite};
  Terms values = substitute(targets, pair.charge.paid(tally));
  for (const Side side : both_sides) {
    const std::size_t count = step.code[side].size();
    if (count > 1) needs.products.insert(count);
    append(targets, on_side(written_by(step.code[side]), side));
    append(values, components(side == Side::Left ? pair.sample : step.subject, count));
  }
  append(needs.terms, joined(values, {pair.image}));
  const auto listed = [&](const Terms& terms) {
    return join(mapped(terms, [&](const Term& each) { return print(each, Printer::Implication); }), ", ");
  };
  return fill("ratios/draw_code",
              {{"samples", listed({pair.sample, step.subject})},
               {"theory", product.theory_for(step)},
               {"source", source},
               {"left", pair.law(Side::Left, Side::Left, print)},
               {"right", pair.law(Side::Right, Side::Right, print)},
               {"map", pair.function_of(pair.image, print)},
               {"targets", listed(targets)},
               {"values", listed(values)}},
              {.span = step.proof->step->span});
}

Script emit_charged(const LedProduct& product, GoalWriter& goals, const LedStep& step, Side side,
                    const LedAssertion& assertion, const Origin& where) {
  ChargeWriter writer(product, goals, step, where);
  return side == Side::Left ? writer.led_by_left(assertion) : writer.led_by_right();
}

}  // namespace couplet::emitter
