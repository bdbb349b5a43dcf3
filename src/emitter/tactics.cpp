// One template for each rule of a derivation.
#include <fmt/core.h>

#include "couplet/lang/simplify.hpp"

#include "emitter.hpp"

namespace couplet::emitter {
namespace {

using kernel::Proof;
using kernel::Rule;
using Shape = lang::Distribution::Kind;
using Lemmas = std::vector<std::string>;

lang::Distributions distributions_of(const lang::Block& draws) {
  return mapped(draws, [](const lang::StatementPtr& draw) { return draw->distribution; });
}

std::string counts(Side side, std::size_t count) {
  return side == Side::Left ? fmt::format("{} 0", count) : fmt::format("0 {}", count);
}

class Tactics {
 public:
  Tactics(Emitter& emitter, Closer& closer) : emitter_(emitter), closer_(closer), print_(emitter.names) {}

  /// `lemmas` are about the draws that earlier steps have put into the postcondition.
  Script script(const Proof& proof, Lemmas lemmas) {
    const kernel::Step& step = *proof.step;
    Origin where = closer_.origin(step.span);
    where.step = steps_++;
    append(emitter_.needs.terms, terms_of(step.formulas));
    if (step.term) emitter_.needs.terms.push_back(step.term);
    if (step.rule == Rule::Skip) return close(proof, "skip", lemmas, where);
    if (step.rule == Rule::SampleJoint) return joint(proof, where);

    Fields fields = {{"side", std::to_string(number_of(step.side))}};
    Parts parts;
    if (step.term && step.rule != Rule::Split)
      fields.values["term"] = step.ghost ? print_.in_context()(step.term, Printer::Atom) : print_(step.term);
    if (step.ghost) fields.values["ghost"] = print_(step.ghost);
    describe(proof, where, fields, parts, lemmas);
    // A loop's body, and the first part of a sequence, have a postcondition of their own.
    const bool own_post =
        step.rule == Rule::Sequence || step.rule == Rule::While || step.rule == Rule::WhileOneSide;
    if (proof.premises.size() == 2) parts["first"] = script(proof.premises[0], own_post ? Lemmas() : lemmas);
    if (!proof.premises.empty()) parts["rest"] = script(proof.premises.back(), lemmas);
    return fill(std::string("rules/") + name_of(step.rule), fields, where, std::move(parts));
  }

 private:
  Script close(const Proof& proof, const std::string& opener, const Lemmas& lemmas, const Origin& where) {
    return closer_.close({proof.pre, proof.obligations, proof.ghosts, opener, lemmas}, print_, where);
  }

  /// A midpoint that keeps the whole precondition says so, and does not repeat it.
  [[nodiscard]] std::string formula(const Proof& proof, const Terms& parts) const {
    constexpr std::size_t worth_naming = 12;
    const bool keeps_pre = lang::all_of(proof.pre).size() > worth_naming &&
                           std::ranges::all_of(proof.pre, [&](const Term& each) { return contains(parts, each); });
    if (!keeps_pre || proof.step->rule != Rule::Sequence) return print_(lang::all_of(parts));
    const Term rest = lang::all_of(filtered(parts, [&](const Term& each) { return !contains(proof.pre, each); }));
    return rest.is_true() ? "#pre" : "#pre /\\ " + print_(rest, Printer::Conjunction);
  }

  void describe(const Proof& proof, const Origin& where, Fields& fields, Parts& parts, Lemmas& lemmas) {
    const kernel::Step& step = *proof.step;
    auto& values = fields.values;
    switch (step.rule) {
      case Rule::Conseq: parts["close"] = close(proof, "skip", {}, where); [[fallthrough]];
      case Rule::Sequence:
      case Rule::While:
        values["formula"] = formula(proof, terms_of(step.formulas));
        values["left"] = std::to_string(step.counts.left);
        values["right"] = std::to_string(step.counts.right);
        break;
      case Rule::Absurd: parts["close"] = close(proof, "exfalso", {}, where); break;
      case Rule::If: parts["close"] = close(proof, "move", {}, where); break;
      case Rule::WhileOneSide: {
        const lang::Statement& loop = *proof.code[step.side][0];
        values["loop"] = counts(step.side, 1);
        values["body"] = counts(step.side, loop.body.size());
        values["finished"] = print_(lang::all_of(joined(proof.pre, {negation(on_side(loop.value, step.side))})));
        values["bounded"] =
            print_(lang::all_of(joined(proof.pre, {lang::apply(Op::AtMost, {step.term, step.ghost})})));
        parts["close"] = close(proof, "exfalso", {}, where);
        break;
      }
      case Rule::Sample:
        values["maps"] = maps(step);
        parts["merges"] = merges(proof, where);
        add_mass_lemmas(proof, lemmas);
        break;
      case Rule::SampleOneSide: add_mass_lemmas(proof, lemmas); break;
      case Rule::Split: values["condition"] = print_(step.term); [[fallthrough]];
      case Rule::Swap:
        values["position"] = std::to_string(step.from + 1);
        values["distance"] = std::to_string(step.from - step.to);
        break;
      default: break;
    }
  }

  [[nodiscard]] std::string maps(const kernel::Step& step) const {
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
                           {"distribution", print_(distributions_of(draws))},
                           {"goal", std::string(side == Side::Left ? "first" : "last")}},
                          where));
    }
    return script;
  }

  std::string mass_lemma(const lang::Distribution& distribution) {
    emitter_.needs.bernoulli_mass |= distribution.is(Shape::Bernoulli);
    if (distribution.is(Shape::Table))
      return emitter_.names.of(NameKind::Theorem, emitter_.names.of(*distribution.table) + " mass");
    if (distribution.is(Shape::Bernoulli)) return "dbiased_mass";
    return distribution.is(Shape::Coin) ? "dbool1E" : "dinter1E";
  }

  std::string lossless_lemma(const lang::Distribution& distribution) {
    if (distribution.is(Shape::Bernoulli)) return "dbiased_ll";
    if (!distribution.is(Shape::Table)) return distribution.is(Shape::Coin) ? "dbool_ll" : "dinter_ll";
    emitter_.needs.drawn_alone.insert(distribution.table.get());
    return emitter_.names.of(NameKind::Theorem, emitter_.names.of(*distribution.table) + " lossless");
  }

  void add_mass_lemmas(const Proof& proof, Lemmas& lemmas) {
    const kernel::Step& step = *proof.step;
    const bool alone = step.rule == Rule::SampleOneSide;
    const lang::Distributions left = distributions_of(proof.code.left);
    const bool closed = free_variables(expressions_in(proof.code.left)).empty();
    // Equal masses need no argument when both sides draw the same value from the same distribution.
    const bool same_draw = !alone && step.map.body == step.map.parameter && closed &&
                           left == distributions_of(proof.code.right) && left.size() == 1;
    for (const Side side : both_sides) {
      const lang::Distributions group = distributions_of(proof.code[side]);
      if (group.size() > 1)
        append(lemmas,
               {fmt::format("product{}_mass", group.size()), fmt::format("product{}_support", group.size())});
      for (const lang::Distribution& distribution : group) {
        if (alone) lemmas.push_back(lossless_lemma(distribution));
        if (distribution.is(Shape::Range)) lemmas.emplace_back("supp_dinter");
        const bool uniform = distribution.is(Shape::Range) || distribution.is(Shape::Coin);
        if (!uniform || !(alone || same_draw)) lemmas.push_back(mass_lemma(distribution));
      }
    }
  }

  Script joint(const Proof& proof, Origin where) {
    const kernel::Step& step = *proof.step;
    const Pair<lang::Distributions> groups = {distributions_of(proof.code.left),
                                              distributions_of(proof.code.right)};
    const Pair<Type> types = {type_of(groups.left), type_of(groups.right)};
    std::vector<Pair<Type>>& joints = emitter_.needs.joints;
    add_unique(joints, types);

    // The kernel lists that the draws are proper, then the weights and the two marginals, and then what follows.
    const std::size_t draws = groups.left.size() + groups.right.size();
    const std::size_t own = draws + step.rows.size() + 2;
    const std::string smt = closer_.smt(Closer::Goal{proof.pre, slice(proof.obligations, 0, own)}.terms());
    const Closer::Goal whole = {proof.pre, proof.obligations, proof.ghosts, "skip"};
    Printer inside = print_;
    Script entry = fill("rules/enter", closer_.opening(whole, inside), where);
    Script proper;
    for (const kernel::Obligation& each : slice(proof.obligations, 0, draws)) {
      if (lang::simplify(each.formula).is_true()) continue;
      const Origin blamed = {where.theorem, each.blame.span, {each.blame}, where.step};
      proper.push_back(
          {fmt::format("have proper_{} : {} by {}.", proper.size() + 1, inside.in_context()(each.formula), smt),
           blamed});
    }
    Fields fields = {{"theory", fmt::format("Joint{}", std::ranges::find(joints, types) - joints.begin() + 1)},
                     {"rows", print_.in_context()(step.rows)},
                     {"smt", smt}};
    for (const Side side : both_sides) {
      const std::string digit = std::to_string(number_of(side));
      Lemmas masses = mapped(groups[side], [&](const lang::Distribution& each) { return mass_lemma(each); });
      if (masses.size() > 1) masses.insert(masses.begin(), fmt::format("product{}_mass", masses.size()));
      fields.values["variables" + digit] = targets(proof.code[side]);
      fields.values["distribution" + digit] = print_(groups[side]);
      fields.values["masses" + digit] = join(masses, "; last rewrite ");
    }
    Script after = closer_.close(
        {proof.pre, without_first(proof.obligations, own), joined(proof.ghosts, whole.program_variables())}, inside,
        where);
    Script merging = merges(proof, where);
    where.blames = {
        {step.span, "marginal",
         "this coupling may have a negative weight, or may not give each program its own distribution"}};
    return fill("rules/sample-joint", fields, where,
                {{"merges", std::move(merging)},
                 {"enter", std::move(entry)},
                 {"proper", std::move(proper)},
                 {"after", std::move(after)}});
  }

  Emitter& emitter_;
  Closer& closer_;
  Printer print_;
  std::size_t steps_ = 0;
};

}  // namespace

Script emit_tactics(Emitter& emitter, Closer& closer, const Proof& proof) {
  return Tactics(emitter, closer).script(proof, {});
}

}  // namespace couplet::emitter
