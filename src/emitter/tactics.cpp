// One template for each rule of a derivation.
#include <fmt/core.h>

#include "couplet/surface/terms.hpp"
#include "couplet/trusted/lang/substitute.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "distributions.hpp"
#include "goals.hpp"
#include "loops.hpp"

namespace couplet::emitter {
namespace {

using kernel::Proof;
namespace rule = kernel::rule;
using Shape = lang::Distribution::Kind;
using Lemmas = std::vector<std::string>;

lang::Distributions distributions_of(const lang::Block& draws) {
  return mapped(draws, [](const lang::StatementPtr& draw) { return draw->distribution(); });
}

class Tactics {
 public:
  Tactics(Emitter& emitter, GoalWriter& goals, Pair<const lang::Program*> programs)
      : emitter_(emitter), goals_(goals), programs_(programs), print_(emitter.words) {}

  /// `lemmas` are about the draws that earlier steps have put into the postcondition. `parent` is the step before.
  Script script(const Proof& proof, Lemmas lemmas, const Proof* parent = nullptr) {
    Filling filling = {proof, parent, goals_.origin(proof.step->span), std::move(lemmas)};
    filling.where.step = proof.step->number;
    std::visit([&](const auto& step) { describe(step, filling); }, proof.step->rule);
    if (proof.premises.size() == 2 && !filling.wrote_rounds)
      filling.parts["first"] = script(proof.premises[0], filling.first_has_own_post ? Lemmas() : filling.lemmas);
    if (!proof.premises.empty()) filling.parts["rest"] = script(proof.premises.back(), filling.lemmas, &proof);
    return fill("rules/" + filling.form, filling.fields, filling.where, std::move(filling.parts));
  }

 private:
  /// What goes into the template of one step.
  struct Filling {
    const Proof& proof;
    const Proof* parent;
    Origin where;
    Lemmas lemmas;
    Fields fields = {};
    Parts parts = {};
    bool first_has_own_post = false;
    /// Whether all premises but the last are among the parts already.
    bool wrote_rounds = false;
    std::string form = proof.step->shape().name;

    void set(const std::string& name, std::string text) { fields.values[name] = std::move(text); }
    void set(const std::string& name, std::size_t number) { set(name, std::to_string(number)); }
    void set(Side side) { set("side", std::to_string(number_of(side))); }
  };

  void close(Filling& out, const std::string& opener, const Lemmas& lemmas = {},
             const std::vector<GoalWriter::Sample>& samples = {}) {
    const Proof& proof = out.proof;
    out.parts["close"] =
        goals_.close({proof.pre, proof.obligations, proof.ghosts, opener, lemmas, samples}, print_, out.where);
  }

  /// A term that the script holds, so that what it mentions gets defined.
  const Term& used(const Term& term) { return emitter_.needs.terms.emplace_back(term); }
  std::string formula(const Terms& parts) { return print_.assertion({used(lang::all_of(parts))}); }

  /// A midpoint that keeps the whole precondition says so, and does not repeat it.
  std::string midpoint(const Terms& pre, const Terms& parts) {
    constexpr std::size_t worth_naming = 12;
    const bool keeps_pre = lang::all_of(pre).size() > worth_naming &&
                           std::ranges::all_of(pre, [&](const Term& each) { return contains(parts, each); });
    if (!keeps_pre) return formula(parts);
    const Term rest = lang::all_of(filtered(parts, [&](const Term& each) { return !contains(pre, each); }));
    return rest.is_true() ? "#pre" : "#pre /\\ " + print_.assertion({used(rest)}, Printer::Conjunction);
  }

  void describe(const rule::Skip& /*step*/, Filling& out) {
    std::vector<GoalWriter::Sample> samples;
    for (const Side side : both_sides) {
      if (out.parent != nullptr && out.parent->samples[side])
        samples.push_back({out.parent->samples[side], on_side(written_by(out.parent->code[side]), side)});
    }
    close(out, "skip", out.lemmas, samples);
  }
  void describe(const rule::Absurd& /*step*/, Filling& out) { close(out, "exfalso"); }
  void describe(const rule::If& /*step*/, Filling& out) {
    // EasyCrypt gives a branch only the left guard. The provers cannot get the right one from an array's cells.
    const bool keeps_both = lang::involves(out.proof.pre, [](const Term& each) { return each.is(Op::Cells); });
    close(out, keeps_both ? "skip" : "move");
    if (!keeps_both) return;
    const auto guard = [&](Side side) { return on_side(out.proof.code[side].at(0)->guard(), side); };
    out.form = "if-both-guards";
    out.set("agree", print_(used(lang::apply(Op::Iff, {guard(Side::Left), guard(Side::Right)})), Printer::Atom));
  }
  static void describe(const rule::IfOneSide& step, Filling& out) { out.set(step.side); }
  static void describe(const rule::Assign& /*step*/, Filling& /*out*/) {}
  void describe(const rule::Case& step, Filling& out) { out.set("condition", print_(used(step.condition))); }

  static void describe(const rule::WhilePartial& /*step*/, Filling& /*out*/) {
    throw std::logic_error("a loop that need not end runs in step with the product's, in `marginals.cpp`");
  }

  void describe(const rule::Call& step, Filling& out) { out.set("equiv", name_in_proofs(emitter_, *step.by)); }
  void describe(const rule::SampleMap& /*step*/, Filling& out) {
    if (out.proof.code.left.at(0)->distribution().is(Shape::Maximal)) out.form = "sample-marginal";
    describe_pairing(emitter_, goals_, out.proof, out.where, out.fields, out.parts);
  }
  void describe(const rule::SampleMonotone& /*step*/, Filling& out) {
    describe_pairing(emitter_, goals_, out.proof, out.where, out.fields, out.parts);
  }

  void describe(const rule::SampleMaximal& /*step*/, Filling& out) {
    describe_pairing(emitter_, goals_, out.proof, out.where, out.fields, out.parts);
  }

  void describe(const rule::Sequence& step, Filling& out) {
    out.set("formula", midpoint(out.proof.pre, terms_of(step.midpoint)));
    out.set("left", step.counts.left);
    out.set("right", step.counts.right);
    out.first_has_own_post = true;
  }

  void describe(const rule::Conseq& step, Filling& out) {
    out.set("formula", formula(terms_of(step.weaker_pre)));
    close(out, "skip");
  }

  void describe(const rule::Remember& step, Filling& out) {
    out.set("value", print_.in_context()(used(step.value), Printer::Atom));
    out.set("ghost", print_(step.ghost));
  }

  void describe(const rule::While& step, Filling& out) {
    out.set("formula", formula(terms_of(step.invariant)));
    out.first_has_own_post = true;
  }

  void describe(const rule::WhileOneSide& step, Filling& out) {
    const lang::Statement& loop = *out.proof.code[step.side][0];
    out.set(step.side);
    out.set("variant", print_.in_context()(step.variant, Printer::Atom));
    out.set("ghost", print_(step.ghost));
    out.set("loop", counts(step.side, 1));
    out.set("body", counts(step.side, loop.body().size()));
    out.set("finished", formula(joined(out.proof.pre, {negation(on_side(loop.guard(), step.side))})));
    out.set("bounded", formula(joined(out.proof.pre, {lang::apply(Op::AtMost, {step.variant, step.ghost})})));
    close(out, "exfalso");
    out.first_has_own_post = true;
  }

  template <class Rule>
  static void describe(const Rule& /*step*/, Filling& /*out*/) requires(std::is_same_v<Rule, rule::SampleAtCost> ||
                                                                        std::is_same_v<Rule, rule::CallAtCost> ||
                                                                        std::is_same_v<Rule, rule::WhileLed>) {
    throw std::logic_error("a step that has a cost is no step of an exact proof");
  }

  /// The rules that `LoopWriter` has.
  template <class Rule>
  void describe(const Rule& step, Filling& out) {
    const auto premise = [&](std::size_t index) { return script(out.proof.premises.at(index), {}); };
    LoopWriter(emitter_, goals_, programs_, out.proof, out.where, premise, out.fields, out.parts).describe(step);
    out.wrote_rounds = true;
  }

  void describe(const rule::Sample& step, Filling& out) {
    out.set("maps", maps(step));
    out.parts["merges"] = merges(out.proof, out.where);
    add_mass_lemmas(out.proof, out.lemmas);
  }

  void describe(const rule::SampleOneSide& step, Filling& out) {
    out.set(step.side);
    add_mass_lemmas(out.proof, out.lemmas);
  }

  static void describe(const rule::Swap& step, Filling& out) {
    out.set(step.side);
    out.set("position", step.from + 1);
    out.set("distance", step.from - step.to);
  }

  static void describe(const rule::Unroll& step, Filling& out) {
    out.set(step.side);
    out.set("position", step.position + 1);
  }

  void describe(const rule::Split& step, Filling& out) {
    out.set(step.side);
    out.set("position", step.position + 1);
    out.set("condition", print_(used(step.condition)));
  }

  [[nodiscard]] std::string maps(const rule::Sample& step) const {
    append(emitter_.needs.terms, {step.map.body, step.inverse.body});
    const std::string map = print_(step.map);
    const std::string inverse = print_(step.inverse);
    if (step.map.body == step.map.parameter && step.inverse.body == step.inverse.parameter) return "";
    const bool involution = step.map.parameter.type() == step.inverse.parameter.type() &&
                            step.inverse(step.map.parameter) == step.map.body;
    return involution ? " " + map : " " + map + " " + inverse;
  }

  [[nodiscard]] std::string targets(const lang::Block& draws) const {
    return print_(lang::tuple(written_by(draws)));
  }

  /// Turns each group of draws into one draw of a tuple.
  Script merges(const Proof& proof, const Origin& where) {
    Script script;
    for (const Side side : both_sides) {
      const lang::Block& draws = proof.code[side];
      if (draws.size() < 2) continue;
      emitter_.needs.products.insert(draws.size());
      append(script, fill("rules/merge",
                          {{"side", std::to_string(number_of(side))},
                           {"variables", targets(draws)},
                           {"size", std::to_string(draws.size())},
                           {"distribution", print_(distributions_of(draws))},
                           {"goal", std::string(side == Side::Left ? "first" : "last")}},
                          where));
    }
    return script;
  }

  /// The simplifier deals with coins, ranges and groups. The provers get lemmas about the rest.
  void add_mass_lemmas(const Proof& proof, Lemmas& lemmas) {
    Needs& needs = emitter_.needs;
    const bool alone = proof.step->is<rule::SampleOneSide>();
    for (const Side side : both_sides) {
      const lang::Distributions group = distributions_of(proof.code[side]);
      if (group.size() > 1) needs.rewritten_products.insert(group.size());
      for (const lang::Distribution& distribution : group) {
        needs.coins = needs.coins || distribution.is(Shape::Coin);
        needs.ranges = needs.ranges || distribution.is(Shape::Range);
        needs.range_alone = needs.range_alone || (alone && distribution.is(Shape::Range));
        if (distribution.is(Shape::Coin) || distribution.is(Shape::Range)) continue;
        if (const std::string facts = facts_lemma(emitter_, distribution); !facts.empty()) {
          lemmas.push_back(facts);
          continue;
        }
        if (alone) lemmas.push_back(lossless_lemma(emitter_, distribution));
        lemmas.push_back(distribution.is(Shape::Unknown) ? emitter_.names.lemma_of(*distribution.masses, "masses")
                                                         : mass_lemma(emitter_, distribution));
        if (distribution.is_averaged() || distribution.is(Shape::Laplace))
          lemmas.push_back(support_lemma(emitter_, distribution));
      }
    }
  }

  void describe(const rule::SampleJoint& step, Filling& out) {
    const Proof& proof = out.proof;
    Origin& where = out.where;
    const Pair<lang::Distributions> groups = {distributions_of(proof.code.left),
                                              distributions_of(proof.code.right)};
    const Pair<Type> types = {type_of(groups.left), type_of(groups.right)};
    std::vector<Pair<Type>>& joints = emitter_.needs.joints;
    add_unique(joints, types);

    // The kernel lists that the draws are proper, then the weights and the two marginals, and then what follows.
    const std::size_t draws = groups.left.size() + groups.right.size();
    const std::size_t own = draws + step.rows.size() + 2;
    const std::string smt = goals_.smt(GoalWriter::Goal{proof.pre, slice(proof.obligations, 0, own)}.terms());
    const GoalWriter::Goal whole = {proof.pre, proof.obligations, proof.ghosts, "skip"};
    Printer inside = print_;
    Script entry = fill("rules/enter", goals_.opening(whole, inside), where);
    // What the solver has to argue in steps is stated first.
    const GoalWriter::Goal weights = {proof.pre, slice(proof.obligations, 0, own),
                                      joined(proof.ghosts, whole.program_variables())};
    Script proper = lang::needs_laws(weights.terms()) ? goals_.singled_out(weights, inside, where) : Script();
    if (!proper.empty()) proper.push_back({"move=> *.", where});
    for (const kernel::Obligation& each : slice(proof.obligations, 0, draws)) {
      if (lang::simplify(each.formula).is_true()) continue;
      const Origin blamed = {where.theorem, each.blame.span, {each.blame}, where.step};
      proper.push_back(
          {fmt::format("have proper_{} : {} by {}.", proper.size() + 1, inside.in_context()(each.formula), smt),
           blamed});
    }
    Fields& fields = out.fields;
    fields = {{"theory", fmt::format("Joint{}", std::ranges::find(joints, types) - joints.begin() + 1)},
              {"rows", print_.in_context()(step.rows)},
              {"smt", smt}};
    for (const Side side : both_sides) {
      const std::string digit = std::to_string(number_of(side));
      Lemmas masses =
          mapped(groups[side], [&](const lang::Distribution& each) { return mass_lemma(emitter_, each); });
      if (masses.size() > 1) masses.insert(masses.begin(), fmt::format("product{}_mass", masses.size()));
      fields.values["variables" + digit] = targets(proof.code[side]);
      fields.values["distribution" + digit] = print_(groups[side]);
      fields.values["masses" + digit] = join(masses, "; last rewrite ");
    }
    Script after = goals_.close(
        {proof.pre, without_first(proof.obligations, own), joined(proof.ghosts, whole.program_variables())}, inside,
        where);
    Script merging = merges(proof, where);
    where.blames = {{proof.step->span, "marginal/table"}};
    out.parts = {{"merges", std::move(merging)},
                 {"enter", std::move(entry)},
                 {"proper", std::move(proper)},
                 {"after", std::move(after)}};
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  Pair<const lang::Program*> programs_;
  Printer print_;
};

}  // namespace

Script emit_inlining(Emitter& emitter, const GoalWriter& goals, Pair<const lang::Program*> programs,
                     const Pair<lang::Block>& with_calls) {
  Script script;
  for (const Side side : both_sides) {
    const lang::Program& program = *programs[side];
    const lang::Block& code = with_calls[side].empty() ? program.body : with_calls[side];
    if (program.written.empty() || code == program.written) continue;
    const Fields fields = {{"side", std::to_string(number_of(side))},
                           {"goal", std::string(side == Side::Left ? "first" : "last")}};
    append(script, fill("rules/inlined", fields, goals.origin(program.span), {{"code", emit_code(emitter, code)}}));
  }
  return script;
}

Script emit_tactics(Emitter& emitter, GoalWriter& goals, const Proof& proof, Pair<const lang::Program*> programs,
                    const Pair<lang::Block>& with_calls) {
  const Script script = emit_inlining(emitter, goals, programs, with_calls);
  return joined(script, Tactics(emitter, goals, programs).script(proof, {}));
}

std::string lossless_lemma(Emitter& emitter, const lang::Distribution& distribution) {
  if (distribution.is(Shape::Unknown)) return emitter.names.lemma_of(*distribution.masses, "lossless");
  if (distribution.is(Shape::Coin)) return "dbool_ll";
  if (distribution.is(Shape::Range)) return "dinter_ll";
  if (distribution.is(Shape::Bernoulli)) return "dbiased_ll";
  if (distribution.is(Shape::Binomial)) return "Binomials.binomial_lossless";
  if (distribution.is(Shape::Permutation)) return "Shuffles.orders_lossless";
  if (distribution.is(Shape::Laplace)) return "Laplace.laplace_ll";
  if (distribution.is_infinite()) return fmt::format("Tails.{}_ll", family_of(distribution)->name);
  emitter.needs.drawn_alone.insert(distribution.table.get());
  return emitter.names.lemma_of(*distribution.table, "lossless");
}

std::string mass_lemma(Emitter& emitter, const lang::Distribution& distribution) {
  if (distribution.table) return emitter.names.lemma_of(*distribution.table, "mass");
  if (distribution.is(Shape::Unknown)) return "Unknowns.own_mass";
  return family_of(distribution)->mass_lemma;
}

}  // namespace couplet::emitter
