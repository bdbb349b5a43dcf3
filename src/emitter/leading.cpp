// The proofs that each program is the product, when its side leads. On the left the invariants hold, and the cost
// that the product counts covers the ledger. On the right only the shape of the code matters, outside the exact
// parts.
#include <fmt/core.h>

#include "led_product.hpp"

namespace couplet::emitter {
namespace {

namespace rule = kernel::rule;

class LeadWriter {
 public:
  LeadWriter(const LedProduct& product, GoalWriter& goals, Side side)
      : product_(product),
        emitter_(product.emitter),
        goals_(goals),
        side_(side),
        program_(*product.coupling.programs[side]),
        plain_(emitter_.words),
        print_(product.module().printer(emitter_.words, "{1}")) {}

  Script lemma(const std::string& name, const Term& limit) {
    const lang::Coupling& coupling = product_.coupling;
    const LedStep& whole = product_.whole;
    const lang::conclude::Ratio& goal = *coupling.ratio();
    const kernel::Tally& tally = product_.rule.tally;
    const Origin where = goals_.origin(coupling.span);
    const Terms ghosts = product_.ghosts_at(*whole.proof);
    Printer end = plain_;
    Outputs(emitter_.spec, program_).spell(end, side_, "res{2}");
    std::vector<std::string> pre = ties(ghosts, whole.tied[side_]);
    Fields fields = {{"name", name},
                     {"left", is_left()},
                     {"parameters", plain_.declarations(joined(ghosts, is_left() ? Terms{limit} : Terms()))},
                     {"product", emitter_.names.of(NameKind::Program, product_.module().program.name)},
                     {"program", emitter_.names.of(NameKind::Program, program_.name)},
                     {"subject", end(goal.subject[side_], Printer::Sum)},
                     {"start", assertion(*whole.proof, whole.proof->pre, whole.tied[side_])}};
    if (is_left()) {
      const Terms given = filtered(whole.proof->pre, [&](const Term& each) {
        return !mentions(each, tally.cost) && !mentions(each, tally.finite);
      });
      const Term weight =
          substitute(goal.weight, lang::bind(kernel::changed_inputs(coupling), product_.rule.ghosts));
      pre.insert(pre.begin(), formula(joined(given, {equal(weight, limit)}), Printer::Negation));
      const Terms post = mapped(whole.post, std::mem_fn(&kernel::Obligation::formula));
      fields.values.insert({{"outcome", plain_(goal.outcome)},
                            {"limit", plain_(limit)},
                            {"by", std::string(goal.eps ? "by_cost" : "by_weight")},
                            {"finish", assertion(*whole.proof, post, whole.tied_after[side_])}});
      if (product_.rule.rare != nullptr)
        fields.values["left_out"] =
            end(kernel::rare_limit(product_.rule, coupling).quantity.subject, Printer::Atom);
      fields.values["leaves_out"] = product_.rule.rare != nullptr;
    } else {
      fields.values["finish"] = assertion(*whole.proof, {}, whole.tied_after[side_]);
    }
    fields.values["pre"] = join(pre, " /\\ ");
    add_hypotheses(fields);
    Pair<lang::Block> code = {{}, whole.code[side_]};
    const Script inlining = emit_inlining(emitter_, goals_, {&product_.module().program, &program_}, code);
    return fill("ratios/led", fields, where, {{"inlining", inlining}, {"script", script(whole)}});
  }

 private:
  [[nodiscard]] bool is_left() const { return side_ == Side::Left; }

  void add_hypotheses(Fields& fields) const {
    std::vector<Fields> premises;
    std::string names;
    for (const CalleeLaw& law : product_.laws) {
      Printer end = plain_;
      Outputs(emitter_.spec, *law.program).spell(end, Side::Left, "res{2}");
      premises.push_back(
          {{"premise", fmt::format("equiv [{}.Draw.sample ~ {}.main : d{{1}} = {} arg{{2}} ==> res{{1}} = {}]",
                                   law.theory, emitter_.names.of(NameKind::Program, law.program->name),
                                   plain_(law.ghost), end(law.program->result_variable(Side::Left)))}});
      names += law.is_draw + " ";
    }
    for (const CalleeRatio& each : is_left() ? product_.ratios : std::vector<CalleeRatio>()) {
      const Terms laws = {product_.laws[each.laws.left].ghost, product_.laws[each.laws.right].ghost};
      premises.push_back({{"premise", each.predicate + " " + atoms(laws, plain_)}});
      names += each.hypothesis + " ";
    }
    fields.values.insert({{"premises", premises},
                          {"opening", names.empty() ? "" : "move=> " + names.substr(0, names.size() - 1) + "; "}});
  }

  std::string formula(const Terms& parts, Printer::Level level = Printer::Anything) {
    return print_.assertion({emitter_.needs.terms.emplace_back(lang::all_of(parts))}, level);
  }

  [[nodiscard]] std::vector<std::string> ties(const Terms& ghosts, const Terms& variables) const {
    const auto tie = [&](const Term& original, const Term& other) {
      return plain_(on_side(product_.module().variables.at(original), Side::Left)) + " = " + plain_(other);
    };
    return joined(
        mapped(variables, [&](const Term& each) { return tie(on_side(each, side_), on_side(each, Side::Right)); }),
        mapped(ghosts, [&](const Term& each) { return tie(each, each); }));
  }

  /// What holds between two steps. If the tally has yet to be brought up to date, `paid` says how.
  std::string assertion(const kernel::Proof& scope, const Terms& known, const Terms& tied,
                        const lang::Bindings& paid = {}) {
    std::vector<std::string> parts = ties(product_.ghosts_at(scope), tied);
    if (!is_left()) return join(parts, " /\\ ");
    const kernel::Tally& tally = product_.rule.tally;
    if (!lang::all_of(known).is_true()) parts.insert(parts.begin(), formula(known, Printer::Conjunction));
    parts.push_back("Costs.covers Costs.Ledger.m{1} " +
                    atoms(substitute(Terms{tally.finite, tally.cost}, paid), print_));
    return join(parts, " /\\ ");
  }
  std::string assertion(const LedStep& step) { return assertion(*step.proof, step.proof->pre, step.tied[side_]); }

  /// When the right side leads, nothing is owed.
  Script close(const kernel::Proof& proof, const kernel::Obligations& obligations, const std::string& opener,
               const Origin& where) {
    if (!is_left())
      return fill("rules/close", {{"opener", true}, {"tactic", opener}, {"smt", std::string("smt()")}}, where);
    return goals_.close({proof.pre, obligations, proof.ghosts, opener}, print_, where);
  }

  Script script(const LedStep& step) {
    using Led = LedStep::Kind;
    const kernel::Proof& proof = *step.proof;
    Origin where = goals_.origin(proof.step->span);
    where.step = proof.step->number;
    switch (step.kind) {
      case Led::Straight: return straight(step, where);
      case Led::Exact: return exact(step, where);
      case Led::Absurd:
        return is_left() ? close(proof, proof.obligations, "exfalso", where) : same_code(step, where);
      case Led::Sequence: return sequence(step, where);
      case Led::Weaken: return weaken(step, where);
      case Led::Remember: return remember(step, where);
      case Led::Branch: return branch(step, where);
      case Led::Reshape: return reshape(step, where);
      case Led::Skipped: return skipped(step, where);
      case Led::Loop: return loop(step, where);
      case Led::Charged: break;
    }
    const auto printed = [&](const Terms& known, const Terms& tied, const lang::Bindings& paid) {
      return assertion(proof, known, tied, paid);
    };
    return emit_charged(product_, goals_, step, side_, printed, where);
  }

  Script straight(const LedStep& step, Origin where) {
    const kernel::Proof* leaf = step.proof;
    while (!leaf->premises.empty()) leaf = leaf->premises.data();
    where.step = leaf->step->number;
    const Script rest = close(*leaf, leaf->obligations, "skip", where);
    return step.length == 0 ? rest : fill("rules/assign", {}, where, {{"rest", rest}});
  }

  /// Where the product has the right program's own code.
  Script same_code(const LedStep& step, const Origin& where) {
    const auto equations = [&](const Terms& tied) { return tied.empty() ? "true" : join(ties({}, tied), " /\\ "); };
    if (step.code.right.empty()) return close(*step.proof, {}, "skip", where);
    return fill("ratios/same_code",
                {{"pre", equations(step.tied.right)}, {"post", equations(step.tied_after.right)}}, where);
  }

  Script exact(const LedStep& step, const Origin& where) {
    const ProductModule& module = product_.module();
    const lang::Program part = {"", {}, step.tied[side_], program_.variables, step.code[side_]};
    const Terms ghosts =
        filtered(step.proof->ghosts, [&](const Term& each) { return !contains(module.counters, each); });
    const Marginal marginal = marginal_of_part(module, {step.made, part, ghosts, step.tied_after[side_]},
                                               *step.proof, is_left() ? step.post : kernel::Obligations(), side_);
    const kernel::Proof proof = apply_rules(marginal.derivation, marginal.judgment);
    const Terms post = mapped(marginal.judgment.post, std::mem_fn(&kernel::Obligation::formula));
    append(emitter_.needs.terms, joined(marginal.judgment.pre, post));
    const Fields fields = {{"left", is_left()},
                           {"pre", plain_.assertion(marginal.judgment.pre, Printer::Implication)},
                           {"post", plain_.assertion(post)}};
    Script tactics = emit_tactics(emitter_, goals_, proof, {&module.program, &program_}, {{}, program_.written});
    return fill("ratios/exact", fields, where,
                {{"otherwise", is_left() ? Script() : same_code(step, where)}, {"rest", std::move(tactics)}});
  }

  Script sequence(const LedStep& step, const Origin& where) {
    const LedStep& first = step.next[0];
    const Fields fields = {{"left", std::to_string(first.length)},
                           {"right", std::to_string(first.code[side_].size())},
                           {"formula", assertion(step.next[1])}};
    Script before = script(first);
    return fill("rules/sequence", fields, where, {{"first", std::move(before)}, {"rest", script(step.next[1])}});
  }

  Script weaken(const LedStep& step, const Origin& where) {
    if (!is_left()) return script(step.next[0]);
    return knowing(
        step, assertion(step.next[0]), [&] { return script(step.next[0]); }, where);
  }

  /// Makes `known` the precondition, by the obligations of the step.
  Script knowing(const LedStep& step, const std::string& known, const std::function<Script()>& rest,
                 const Origin& where) {
    Script shown = close(*step.proof, step.proof->obligations, "skip", where);
    return fill("rules/conseq", {{"formula", known}}, where, {{"close", std::move(shown)}, {"rest", rest()}});
  }

  /// The same, where they are to be known themselves.
  Script with_obligations(const LedStep& step, const std::function<Script()>& rest, const Origin& where) {
    if (!is_left() || step.proof->obligations.empty()) return rest();
    const Terms owed = mapped(step.proof->obligations, std::mem_fn(&kernel::Obligation::formula));
    return knowing(step, "#pre /\\ " + formula(owed, Printer::Conjunction), rest, where);
  }

  Script remember(const LedStep& step, const Origin& where) {
    const rule::Remember& named = *step.proof->step->as<rule::Remember>();
    const Fields fields = {
        {"value", print_.in_context()(emitter_.needs.terms.emplace_back(named.value), Printer::Atom)},
        {"ghost", plain_(named.ghost)},
        {"formula", assertion(step.next[0])}};
    return fill("ratios/remember", fields, where, {{"rest", script(step.next[0])}});
  }

  Script branch(const LedStep& step, const Origin& where) {
    const auto paths = [&] {
      Script first = script(step.next[0]);
      return fill("ratios/branch", {{"both", !step.proof->code[side_].empty()}}, where,
                  {{"first", std::move(first)}, {"rest", script(step.next[1])}});
    };
    return with_obligations(step, paths, where);
  }

  Script reshape(const LedStep& step, const Origin& where) {
    const kernel::Step& how = *step.proof->step;
    if (step.proof->code[side_].empty()) return script(step.next[0]);
    Fields fields = {{"side", std::string("2")}};
    if (const auto* swap = how.as<rule::Swap>())
      fields.values.insert(
          {{"position", std::to_string(swap->from + 1)}, {"distance", std::to_string(swap->from - swap->to)}});
    if (const auto* unroll = how.as<rule::Unroll>())
      fields.values["position"] = std::to_string(unroll->position + 1);
    if (const auto* split = how.as<rule::Split>())
      fields.values.insert(
          {{"position", std::to_string(split->position + 1)},
           {"condition", plain_.in_style(Printer::Style::Code)(emitter_.needs.terms.emplace_back(step.subject))}});
    return fill(std::string("rules/") + how.shape().name, fields, where, {{"rest", script(step.next[0])}});
  }

  /// The product tests the guard of a loop on the right, since only the invariant says that it fails.
  Script skipped(const LedStep& step, const Origin& where) {
    const bool on_right = step.proof->code.left.empty();
    if (!is_left() && !on_right) return script(step.next[0]);
    const auto rest = [&] {
      const Fields fields = {{"tested", !is_left()},
                             {"tactic", std::string(is_left() && on_right ? "rcondt{1}" : "rcondf{2}")}};
      return fill("ratios/skipped", fields, where,
                  {{"otherwise", is_left() ? Script() : same_code(step, where)}, {"rest", script(step.next[0])}});
    };
    return with_obligations(step, rest, where);
  }

  Script loop(const LedStep& step, const Origin& where) {
    const kernel::Proof& proof = *step.proof;
    const LedStep& round = step.next[0];
    const kernel::Tally& tally = product_.rule.tally;
    const Terms guards = mapped(both_sides, [&](Side side) { return on_side(step.code[side][0]->guard(), side); });
    const Term agreed = lang::apply(Op::And, {tally.finite, lang::apply(Op::Iff, guards)});
    const Printer inside = print_.in_context();
    const Term& own_guard = guards[is_left() ? 0 : 1];
    const Fields fields = {
        {"goes_on", print_(product_.goes_on)},
        {"guard", print_(own_guard, Printer::Atom)},
        {"tested", assertion(proof, proof.pre, round.tied[side_], {{tally.finite, agreed}})},
        {"entered", assertion(round)},
        {"invariant", assertion(proof, proof.pre, round.tied[side_])},
        {"lengths", fmt::format("{} {}", round.length, round.code[side_].size())},
        {"test", is_left() ? "Costs.left_test " + atoms(joined(guards, {tally.finite, tally.cost}), inside)
                           : "Costs.right_test " + inside(own_guard, Printer::Atom)}};
    // The kernel lists what a round starts from, and then what follows the loop.
    const std::size_t count = proof.step->as<rule::WhileLed>()->entered.size();
    Parts parts;
    parts["enter"] = close(proof, slice(proof.obligations, 0, count), "skip", where);
    parts["round"] = script(round);
    parts["leave"] = close(proof, without_first(proof.obligations, count), "skip", where);
    return fill("ratios/loop", fields, where, std::move(parts));
  }

  const LedProduct& product_;
  Emitter& emitter_;
  GoalWriter& goals_;
  Side side_;
  const lang::Program& program_;
  Printer plain_;
  /// It prints the kernel's variables as the product's, which is on the left.
  Printer print_;
};

}  // namespace

Script emit_led(const LedProduct& product, GoalWriter& goals, Side side, const std::string& name,
                const Term& limit) {
  return LeadWriter(product, goals, side).lemma(name, limit);
}

}  // namespace couplet::emitter
