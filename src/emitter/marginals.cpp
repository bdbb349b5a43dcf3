// Each step of a derivation is also a step of the proof that a side is a part of the product. The product is on the
// left in that proof, so that a bijection keeps its direction. EasyCrypt checks the result, so none of this is
// trusted.
#include <fmt/core.h>

#include "couplet/surface/print.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/trusted/lang/substitute.hpp"

#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Derivation;
using kernel::Formulas;
using kernel::Proof;
namespace rule = kernel::rule;

class Translator {
 public:
  Translator(const ProductModule& module, const lang::Program& program, Side side, Terms ghosts)
      : module_(module), program_(program), side_(side), assigned_(program.inputs), ghosts_(std::move(ghosts)) {
    for (const auto& [original, own] : module.variables) {
      if (original.side() != Side::Logical || contains(module.counters, original))
        on_product_[original] = on_side(own, Side::Left);
    }
  }

  [[nodiscard]] Term moved(const Term& term) const { return substitute(term, on_product_); }

  /// The formulas as they read on the product, and what ties it to the program and to the ghosts.
  [[nodiscard]] Formulas tied(Formulas formulas, const Span& span) const {
    for (kernel::Formula& each : formulas) each.term = moved(each.term);
    for (const Term& variable : assigned_)
      formulas.push_back({equal(moved(on_side(variable, side_)), on_side(variable, Side::Right)), span});
    for (const Term& ghost : ghosts_)
      formulas.push_back({equal(on_side(module_.variables.at(ghost), Side::Left), ghost), span});
    return formulas;
  }
  [[nodiscard]] Formulas tied(const Terms& terms, const Span& span) const {
    return tied(mapped(terms, [&](const Term& each) { return kernel::Formula{each, span}; }), span);
  }

  Derivation translate(const Proof& proof) {
    if (is_void(proof) && proof.premises.empty()) return {*proof.step};
    return std::visit([&](const auto& step) { return of(step, proof); }, proof.step->rule);
  }

 private:
  struct Leading {
    Formulas invariant;
    Formulas finished;
    std::vector<Derivation> premises;
  };

  /// With `Side::Own` for its side, the product runs by itself.
  template <class Item>
  [[nodiscard]] Item own(const Pair<Item>& items) const {
    return side_ == Side::Own ? Item() : items[side_];
  }

  [[nodiscard]] std::size_t length(const Proof& proof) const { return module_.product.lengths.at(&proof); }
  /// How many statements the step adds to those of its premise.
  [[nodiscard]] std::size_t added(const Proof& proof) const {
    return length(proof) - (proof.premises.empty() ? 0 : length(proof.premises[0]));
  }
  static Derivation step(kernel::Rule rule, const Proof& proof, std::vector<Derivation> premises = {}) {
    return {{std::move(rule), proof.step->span, proof.step->number}, std::move(premises)};
  }

  /// The premise, which comes before the step's own code.
  Derivation before(const Proof& proof) {
    Derivation derivation = proof.premises.empty() ? step(rule::Skip(), proof) : translate(proof.premises[0]);
    assigned_ = lang::assigned_before({"", {}, assigned_, program_.variables, own(proof.code)}, nullptr);
    return derivation;
  }

  /// The product starts by giving `count` ghosts their values. After that `known` holds, and the ghosts in `same`
  /// equal their copies.
  Derivation after_ghosts(std::size_t count, const Terms& same, const Terms& known, const Proof& proof,
                          const std::function<Derivation()>& next) {
    const Terms outer = std::exchange(ghosts_, joined(ghosts_, same));
    const rule::Sequence cut = {{count, 0}, tied(known, proof.step->span)};
    Derivation derivation =
        step(cut, proof, {step(rule::Assign{{count, 0}}, proof, {step(rule::Skip(), proof)}), next()});
    ghosts_ = outer;
    return derivation;
  }

  Derivation after_ghosts(std::size_t count, const Terms& same, const Proof& proof) {
    return after_ghosts(count, same, proof.premises[0].pre, proof, [&] { return translate(proof.premises[0]); });
  }

  /// The product does not follow what is lost to a law, so that is not tied across the code that holds one.
  void untie_lost(const Proof& proof) {
    std::erase_if(assigned_, [&](const Term& each) {
      return contains(module_.product.lost, on_side(each, side_)) && contains(written_by(own(proof.code)), each);
    });
  }

  Derivation fork(const Proof& proof, const Term& condition, bool in_program) {
    const bool in_product = !is_void(proof.premises[0]) && !is_void(proof.premises[1]);
    const Terms entry = assigned_;
    Terms everywhere = program_.variables;
    const auto paths = mapped(proof.premises, [&](const Proof& path) {
      assigned_ = entry;
      Derivation derivation = translate(path);
      // The laws of an array's cells are found for the variable that is known to be that array: the product's.
      if (in_program && is_void(path) &&
          lang::involves(path.pre, [](const Term& each) { return each.is(Op::Cells); }))
        derivation = step(rule::Conseq{tied(path.pre, proof.step->span)}, proof, {std::move(derivation)});
      if (!is_void(path))
        everywhere = filtered(everywhere, [&](const Term& each) { return contains(assigned_, each); });
      return derivation;
    });
    assigned_ = everywhere;
    if (in_product && in_program) return step(rule::If(), proof, paths);
    if (in_product || in_program) return step(rule::IfOneSide{in_product ? Side::Left : Side::Right}, proof, paths);
    return step(rule::Case{moved(condition)}, proof, paths);
  }

  Derivation trailing_loop(const Proof& proof) {
    Derivation first = translate(proof.premises[1]);
    untie_lost(proof);
    const Terms entry = assigned_;
    const rule::While loop = {tied(*proof.step->invariant(), proof.step->span)};
    Derivation body = translate(proof.premises[0]);
    assigned_ = entry;
    return step(loop, proof, {std::move(body), std::move(first)});
  }

  /// The draws into temporaries, and then the assignments that hand the samples over.
  Derivation handed_over(const Proof& proof, std::size_t draws, kernel::Rule rule) {
    Derivation earlier = before(proof);
    Derivation drawing = step(std::move(rule), proof);
    if (drawing.step.shape().premises > 0) drawing.premises = {std::move(earlier)};
    return step(rule::Assign{{added(proof) - draws, 0}}, proof, {std::move(drawing)});
  }

  Derivation drawn_alone(const Proof& proof, std::size_t draws) {
    Derivation derivation = before(proof);
    for (std::size_t i = 0; i < draws; ++i)
      derivation = step(rule::SampleOneSide{Side::Left}, proof, {std::move(derivation)});
    return step(rule::Assign{{added(proof) - draws, 0}}, proof, {std::move(derivation)});
  }

  static rule::Sample identity(const lang::Block& draws) {
    const Term v = lang::unique_variable("v", lang::tuple(written_by(draws)).type());
    return {{draws.size(), draws.size()}, {v, v}, {v, v}};
  }

  template <class Rule>
  static Derivation of(const Rule& rule, const Proof& proof) requires(Rule::shape.premises == 0) {
    return step(rule, proof);
  }
  static Derivation of(const rule::Call& rule, const Proof& proof) { return step(rule, proof); }
  static Derivation of(const rule::WhileLed& /*rule*/, const Proof& /*proof*/) {
    throw std::logic_error("a loop that is led has no exact marginal");
  }
  Derivation of(const rule::While& /*rule*/, const Proof& proof) { return trailing_loop(proof); }
  Derivation of(const rule::WhilePartial& /*rule*/, const Proof& proof) { return trailing_loop(proof); }
  Derivation of(const rule::Case& rule, const Proof& proof) { return fork(proof, rule.condition, false); }
  Derivation of(const rule::If& /*rule*/, const Proof& proof) { return fork(proof, {}, true); }
  Derivation of(const rule::IfOneSide& rule, const Proof& proof) {
    return fork(proof, on_side(proof.code[rule.side][0]->guard(), rule.side), rule.side == side_);
  }

  Derivation of(const rule::Assign& rule, const Proof& proof) {
    return step(rule::Assign{{added(proof), own(rule.counts)}}, proof, {before(proof)});
  }

  Derivation of(const rule::Sequence& rule, const Proof& proof) {
    Derivation first = translate(proof.premises[0]);
    const rule::Sequence cut = {{length(proof.premises[0]), own(rule.counts)},
                                tied(rule.midpoint, proof.step->span)};
    return step(cut, proof, {std::move(first), translate(proof.premises[1])});
  }

  Derivation of(const rule::Conseq& rule, const Proof& proof) {
    const rule::Conseq weaker = {tied(rule.weaker_pre, proof.step->span)};
    return step(weaker, proof, {translate(proof.premises[0])});
  }

  Derivation of(const rule::Remember& rule, const Proof& proof) {
    return step(rule::Remember{rule.ghost, moved(rule.value)}, proof, {after_ghosts(1, {rule.ghost}, proof)});
  }

  Derivation of(const rule::WhileOneSide& rule, const Proof& proof) {
    const bool is_own = rule.side == side_;
    Leading loop =
        leading(proof, [&] { return std::vector{after_ghosts(1, is_own ? Terms{rule.ghost} : Terms(), proof)}; });
    if (!is_own)
      return apart(rule::WhileOneSide{Side::Left, loop.invariant, moved(rule.variant), rule.ghost}, proof, loop);
    loop.premises[0] = step(bound_of(rule.variant, rule.ghost), proof, {std::move(loop.premises[0])});
    return in_step(proof, loop);
  }

  Derivation of(const rule::WhileAlmostSurely& rule, const Proof& proof) {
    Leading loop = leading(proof, [&] { return std::vector{translate(proof.premises[0])}; });
    if (rule.side == side_) return in_step(proof, loop);
    return apart(
        rule::WhileAlmostSurely{Side::Left, loop.invariant,
                                progress_on_product(module_, on_product_, rule.progress, rule.side, proof)},
        proof, loop);
  }

  Derivation of(const rule::WhileUnbounded& rule, const Proof& proof) {
    Leading loop = leading(proof, [&] { return std::vector{translate(proof.premises[0])}; });
    if (rule.side == side_) return in_step(proof, loop);
    return apart(rule::WhileUnbounded{Side::Left, loop.invariant,
                                      progress_on_product(module_, on_product_, rule.progress, rule.side, proof)},
                 proof, loop);
  }

  Derivation of(const rule::WhileByRounds& rule, const Proof& proof) {
    Leading loop = leading(proof, [&] { return std::vector{translate(proof.premises[0])}; });
    if (rule.side == side_) return in_step(proof, loop);
    const auto inner = mapped(stops_on_product(module_, rule, proof), [&](const kernel::Stop& each) {
      return kernel::Stop{tied(each.known, proof.step->span), {moved(each.potential.value), each.potential.span}};
    });
    return apart(rule::WhileByRounds{Side::Left, loop.invariant, moved(rule.rounds), inner}, proof, loop);
  }

  Derivation of(const rule::Nest& rule, const Proof& proof) {
    const bool is_outer = rule.side == side_;
    Leading loop = leading(proof, [&] {
      return std::vector{after_ghosts(2, is_outer ? Terms{rule.ghost, rule.mark} : Terms{rule.mark}, proof)};
    });
    if (!is_outer)
      return apart(rule::Nest{Side::Left, loop.invariant, moved(rule.variant), rule.ghost, rule.mark,
                              moved(rule.marked), rule.condition},
                   proof, loop);
    loop.premises[0] =
        step(bound_of(rule.variant, rule.ghost), proof,
             {step(rule::Remember{rule.mark, moved(rule.marked)}, proof, {std::move(loop.premises[0])})});
    return in_step(proof, loop);
  }

  Derivation of(const rule::Advance& rule, const Proof& proof) {
    const Term idle = rule.pace.alone(opposite(side_));
    const Term bounded =
        lang::apply(Op::AtMost, {rule.variant, lang::apply(Op::Add, {rule.ghost, lang::integer(1)})});
    const auto round = [&](bool alone) {
      const Terms known = joined(proof.pre, {bounded, running(proof), alone ? idle : negation(idle)});
      return after_ghosts(1, {}, known, proof, [&] { return paced(rule.pace, proof, alone); });
    };
    Leading loop = leading(proof, [&] {
      return std::vector{round(true), step(rule::Absurd(), proof), round(false)};
    });
    return apart(
        rule::Advance{loop.invariant, {{moved(idle), lang::boolean(false)}}, moved(rule.variant), rule.ghost},
        proof, loop);
  }

  Derivation of(const rule::AdvanceAlmostSurely& rule, const Proof& proof) {
    Translator by_itself(module_, lang::no_program(), Side::Own, ghosts_);
    Leading loop = leading(proof, [&] {
      return std::vector{paced(rule.pace, proof, true), step(rule::Absurd(), proof), paced(rule.pace, proof, false),
                         by_itself.paced(rule.pace, proof, false), step(rule::Absurd(), proof)};
    });
    const Span& span = proof.step->span;
    return apart(rule::AdvanceAlmostSurely{loop.invariant,
                                           {{moved(rule.pace.alone(opposite(side_))), lang::boolean(false)}},
                                           {by_itself.tied(rule.invariant, span), {{lang::boolean(false), span}}},
                                           {joint_progress(module_, on_product_, rule, proof),
                                            {lang::integer(0), lang::integer(0), lang::real(1), {}, span}}},
                 proof, loop);
  }

  Derivation of(const rule::WhileAsDraw& rule, const Proof& proof) {
    if (rule.side != side_) return translate(proof.premises[1]);
    rule::WhileAsDraw on_right = rule;
    on_right.side = Side::Right;
    for (kernel::Formula& each : on_right.given) each.term = move_side(each.term, side_, Side::Right);
    untie_lost(proof);
    return step(on_right, proof, {derivation_of(proof.premises[0]), translate(proof.premises[1])});
  }

  /// The rounds and the rest of a step for leading loops.
  Leading leading(const Proof& proof, const std::function<std::vector<Derivation>()>& rounds) {
    untie_lost(proof);
    const Terms entry = assigned_;
    const Span& span = proof.step->span;
    Leading loop = {tied(*proof.step->invariant(), span), tied(proof.premises.back().pre, span), rounds()};
    assigned_ = entry;
    loop.premises.push_back(translate(proof.premises.back()));
    return loop;
  }

  /// The product's loop is the program's own.
  static Derivation in_step(const Proof& proof, Leading& loop) {
    return step(rule::Sequence{{1, 1}, loop.finished}, proof,
                {step(rule::While{loop.invariant}, proof, {std::move(loop.premises[0]), step(rule::Skip(), proof)}),
                 std::move(loop.premises[1])});
  }

  static Derivation apart(kernel::Rule rule, const Proof& proof, Leading& loop) {
    return step(rule::Conseq{loop.invariant}, proof, {step(std::move(rule), proof, std::move(loop.premises))});
  }

  [[nodiscard]] rule::Remember bound_of(const Term& variant, const Term& ghost) const {
    return {ghost, moved(lang::apply(Op::Subtract, {variant, lang::integer(1)}))};
  }

  static Term running(const Proof& proof) {
    return lang::any_of(mapped(both_sides, [&](Side side) { return on_side(proof.code[side][0]->guard(), side); }));
  }

  /// A round of the product, in which the program either waits or moves.
  Derivation paced(const kernel::Pace& pace, const Proof& proof, bool waits) {
    const Terms entry = assigned_;
    const auto branch = [&](std::size_t premise) {
      const bool moves = side_ == Side::Own || premise != static_cast<std::size_t>(number_of(opposite(side_)) - 1);
      if (moves == waits) return step(rule::Absurd(), proof);
      const rule::Conseq known = {tied(proof.premises[premise].pre, proof.step->span)};
      Derivation derivation = step(known, proof, {translate(proof.premises[premise])});
      assigned_ = entry;
      return derivation;
    };
    Derivation round = branch(2);
    for (const Side side : {Side::Right, Side::Left}) {
      if (!pace.when[side].is_false())
        round = step(rule::IfOneSide{Side::Left}, proof, {branch(number_of(side) - 1), std::move(round)});
    }
    return round;
  }

  Derivation of(const rule::Sample& rule, const Proof& proof) {
    if (side_ == Side::Own) return drawn_alone(proof, rule.counts.left);
    const auto moved_map = [&](const lang::Lambda& map) { return lang::Lambda{map.parameter, moved(map.body)}; };
    return handed_over(proof, rule.counts.left,
                       side_ == Side::Left
                           ? identity(proof.code.left)
                           : rule::Sample{rule.counts, moved_map(rule.map), moved_map(rule.inverse)});
  }

  Derivation of(const rule::SampleMap& rule, const Proof& proof) {
    if (side_ == Side::Own) return drawn_alone(proof, 1);
    if (side_ != rule.side)
      return handed_over(proof, 1, rule::SampleMap{Side::Left, {rule.map.parameter, moved(rule.map.body)}});
    return handed_over(proof, 1, identity(proof.code[side_]));
  }

  Derivation of(const rule::SampleMaximal& /*rule*/, const Proof& proof) {
    if (side_ == Side::Own) return drawn_alone(proof, 1);
    const Type drawn = proof.samples.left.type();
    const Term pair = lang::unique_variable("pair", Type::tuple({drawn, drawn}));
    return handed_over(proof, 1, rule::SampleMap{Side::Left, {pair, components(pair, 2)[number_of(side_) - 1]}});
  }

  Derivation of(const rule::SampleOneSide& rule, const Proof& proof) {
    return handed_over(
        proof, 1, rule.side == side_ ? kernel::Rule(identity(proof.code[side_])) : rule::SampleOneSide{Side::Left});
  }

  Derivation of(const rule::SampleJoint& rule, const Proof& proof) {
    if (side_ == Side::Own) return drawn_alone(proof, 1);
    return handed_over(proof, 1, rule::SampleJoint{mapped(rule.rows, [&](const lang::Row& row) {
                         return lang::Row{
                             moved(lang::tuple({row.value, components(row.value, 2)[number_of(side_) - 1]})),
                             moved(row.weight)};
                       })});
  }

  template <class Rule>
  Derivation of(Rule rule, const Proof& proof) requires(std::is_same_v<Rule, rule::Swap> ||
                                                        std::is_same_v<Rule, rule::Split> ||
                                                        std::is_same_v<Rule, rule::Unroll> ||
                                                        std::is_same_v<Rule, rule::WhileSkipped>) {
    if (std::exchange(rule.side, Side::Right) != side_) return translate(proof.premises[0]);
    return step(rule, proof, {translate(proof.premises[0])});
  }

  const ProductModule& module_;
  const lang::Program& program_;
  Side side_;
  lang::Bindings on_product_;
  /// The program's variables that certainly have values by now, and the ghosts that equal their copies.
  Terms assigned_;
  Terms ghosts_;
};

}  // namespace

Marginal marginal_of(const ProductModule& module, const lang::Spec& spec, const lang::Coupling& coupling,
                     const Proof& proof, Side side) {
  const lang::Program& program = *coupling.programs[side];
  Translator translator(module, program, side, coupling.parameters);
  kernel::Judgment judgment = {terms_of(translator.tied(proof.pre, coupling.span)),
                               {module.program.body, program.body},
                               {},
                               coupling.parameters};
  const Term output = Outputs(spec, program).value();
  judgment.post.push_back(
      {equal(translator.moved(on_side(output, side)), on_side(output, Side::Right)), {coupling.span, "product"}});
  for (kernel::Obligation each : coupling.is_claim() && !coupling.ensures.empty()
                                     ? kernel::judgment_of(coupling).post
                                     : kernel::Obligations()) {
    each.formula = move_side(each.formula, Side::Left, Side::Right);
    judgment.post.push_back(each);
  }
  return {judgment, translator.translate(proof)};
}

Marginal marginal_of_part(const ProductModule& module, const ProductPart& part, const Proof& proof,
                          kernel::Obligations post, Side side) {
  Translator translator(module, part.program, side, part.ghosts);
  const Span& span = proof.step->span;
  for (kernel::Obligation& each : post) each.formula = translator.moved(each.formula);
  for (const Term& each : part.tied_after)
    post.push_back({equal(translator.moved(on_side(each, side)), on_side(each, Side::Right)), {span, "product"}});
  const kernel::Judgment judgment = {terms_of(translator.tied(proof.pre, span)),
                                     {renamed(part.code, module.variables), part.program.body},
                                     std::move(post),
                                     part.ghosts};
  return {judgment, translator.translate(proof)};
}

}  // namespace couplet::emitter
