// Each step of a derivation is also a step of the proof that a side is a part of the product. The product is on the
// left in that proof, so that a bijection keeps its direction. EasyCrypt checks the result, so none of this is
// trusted.
#include <fmt/core.h>

#include "couplet/lang/print.hpp"

#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Derivation;
using kernel::Formulas;
using kernel::Proof;
namespace rule = kernel::rule;

lang::Block renamed(const lang::Block& block, const lang::Bindings& variables) {
  return mapped(block, [&](const lang::StatementPtr& original) -> lang::StatementPtr {
    lang::Statement copy = *original;
    for (Term* term : {&copy.target, &copy.value}) *term = *term ? substitute(*term, variables) : Term();
    copy.distribution.args = substitute(copy.distribution.args, variables);
    copy.body = renamed(copy.body, variables);
    copy.otherwise = renamed(copy.otherwise, variables);
    return std::make_shared<const lang::Statement>(std::move(copy));
  });
}

class Translator {
 public:
  Translator(const ProductModule& module, const lang::Program& program, Side side)
      : module_(module), program_(program), side_(side), assigned_(program.inputs) {
    for (const auto& [original, own] : module.variables) {
      if (original.side() != Side::Logical) on_product_[original] = on_side(own, Side::Left);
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
  [[nodiscard]] std::size_t length(const Proof& proof) const { return module_.product.lengths.at(&proof); }
  /// How many statements the step adds to those of its premise.
  [[nodiscard]] std::size_t added(const Proof& proof) const {
    return length(proof) - (proof.premises.empty() ? 0 : length(proof.premises[0]));
  }
  static Derivation step(kernel::Rule rule, const Proof& proof, std::vector<Derivation> premises = {}) {
    return {{std::move(rule), proof.step->span}, std::move(premises)};
  }

  /// The premise, which comes before the step's own code.
  Derivation before(const Proof& proof) {
    Derivation derivation = proof.premises.empty() ? Derivation() : translate(proof.premises[0]);
    assigned_ = lang::assigned_before({"", {}, assigned_, program_.variables, proof.code[side_]}, nullptr);
    return derivation;
  }

  /// The product starts by giving a ghost its value. `next` knows the ghost, and the product's copy if `same`.
  Derivation after_ghost(const Term& ghost, bool same, const Proof& proof, const Proof& next) {
    const Terms outer = std::exchange(ghosts_, same ? joined(ghosts_, {ghost}) : ghosts_);
    const rule::Sequence cut = {{1, 0}, tied(next.pre, proof.step->span)};
    Derivation derivation =
        step(cut, proof, {step(rule::Assign{{1, 0}}, proof, {step(rule::Skip(), proof)}), translate(next)});
    ghosts_ = outer;
    return derivation;
  }

  Derivation fork(const Proof& proof, const Term& condition, bool in_program) {
    const bool in_product = !is_void(proof.premises[0]) && !is_void(proof.premises[1]);
    const Terms entry = assigned_;
    Terms everywhere = program_.variables;
    const auto paths = mapped(proof.premises, [&](const Proof& path) {
      assigned_ = entry;
      Derivation derivation = translate(path);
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
    const Terms entry = assigned_;
    const rule::While loop = {tied(*proof.step->invariant(), proof.step->span)};
    Derivation body = translate(proof.premises[0]);
    assigned_ = entry;
    return step(loop, proof, {std::move(body), std::move(first)});
  }

  /// The draws into temporaries, and then the assignments that hand the samples over.
  Derivation handed_over(const Proof& proof, std::size_t draws, kernel::Rule rule) {
    Derivation earlier = before(proof);
    Derivation drawing =
        proof.premises.empty() ? step(std::move(rule), proof) : step(std::move(rule), proof, {std::move(earlier)});
    return step(rule::Assign{{added(proof) - draws, 0}}, proof, {std::move(drawing)});
  }

  static rule::Sample identity(const lang::Block& draws) {
    const Term v = lang::unique_variable("v", lang::tuple(written_by(draws)).type());
    return {{draws.size(), draws.size()}, {v, v}, {v, v}};
  }

  template <class Rule>
  static Derivation of(const Rule& rule, const Proof& proof) requires(Rule::shape.premises == 0 &&
                                                                      !std::is_same_v<Rule, rule::SampleJoint>) {
    return step(rule, proof);
  }
  Derivation of(const rule::While& /*rule*/, const Proof& proof) { return trailing_loop(proof); }
  Derivation of(const rule::WhilePartial& /*rule*/, const Proof& proof) { return trailing_loop(proof); }
  Derivation of(const rule::Case& rule, const Proof& proof) { return fork(proof, rule.condition, false); }
  Derivation of(const rule::If& /*rule*/, const Proof& proof) { return fork(proof, {}, true); }
  Derivation of(const rule::IfOneSide& rule, const Proof& proof) {
    return fork(proof, on_side(proof.code[rule.side][0]->value, rule.side), rule.side == side_);
  }

  Derivation of(const rule::Assign& rule, const Proof& proof) {
    return step(rule::Assign{{added(proof), rule.counts[side_]}}, proof, {before(proof)});
  }

  Derivation of(const rule::Sequence& rule, const Proof& proof) {
    Derivation first = translate(proof.premises[0]);
    const rule::Sequence cut = {{length(proof.premises[0]), rule.counts[side_]},
                                tied(rule.midpoint, proof.step->span)};
    return step(cut, proof, {std::move(first), translate(proof.premises[1])});
  }

  Derivation of(const rule::Conseq& rule, const Proof& proof) {
    const rule::Conseq weaker = {tied(rule.weaker_pre, proof.step->span)};
    return step(weaker, proof, {translate(proof.premises[0])});
  }

  Derivation of(const rule::Remember& rule, const Proof& proof) {
    return step(rule::Remember{rule.ghost, moved(rule.value)}, proof,
                {after_ghost(rule.ghost, true, proof, proof.premises[0])});
  }

  Derivation of(const rule::WhileOneSide& rule, const Proof& proof) {
    const Span& span = proof.step->span;
    const Formulas invariant = tied(rule.invariant, span);
    const rule::Sequence cut = {{1, 1}, tied(proof.premises[1].pre, span)};
    const Terms entry = assigned_;
    Derivation body = after_ghost(rule.ghost, rule.side == side_, proof, proof.premises[0]);
    assigned_ = entry;
    Derivation rest = translate(proof.premises[1]);
    if (rule.side != side_) {
      return step(rule::Conseq{invariant}, proof,
                  {step(rule::WhileOneSide{Side::Left, invariant, moved(rule.variant), rule.ghost}, proof,
                        {std::move(body), std::move(rest)})});
    }
    const rule::Remember bound = {rule.ghost, moved(lang::apply(Op::Subtract, {rule.variant, lang::integer(1)}))};
    return step(
        cut, proof,
        {step(rule::While{invariant}, proof, {step(bound, proof, {std::move(body)}), step(rule::Skip(), proof)}),
         std::move(rest)});
  }

  Derivation of(const rule::Sample& rule, const Proof& proof) {
    const auto on_product = [&](const lang::Lambda& map) { return lang::Lambda{map.parameter, moved(map.body)}; };
    return handed_over(proof, rule.counts.left,
                       side_ == Side::Left
                           ? identity(proof.code.left)
                           : rule::Sample{rule.counts, on_product(rule.map), on_product(rule.inverse)});
  }

  Derivation of(const rule::SampleOneSide& rule, const Proof& proof) {
    return handed_over(
        proof, 1, rule.side == side_ ? kernel::Rule(identity(proof.code[side_])) : rule::SampleOneSide{Side::Left});
  }

  Derivation of(const rule::SampleJoint& rule, const Proof& proof) {
    return handed_over(proof, 1, rule::SampleJoint{mapped(rule.rows, [&](const lang::Row& row) {
                         return lang::Row{
                             moved(lang::tuple({row.value, components(row.value, 2)[number_of(side_) - 1]})),
                             moved(row.weight)};
                       })});
  }

  template <class Rule>
  Derivation of(Rule rule, const Proof& proof) requires(std::is_same_v<Rule, rule::Swap> ||
                                                        std::is_same_v<Rule, rule::Split>) {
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

ProductModule::ProductModule(Emitter& emitter, const lang::Coupling& coupling, const Proof& proof)
    : product(product_of(proof)), program{"product " + coupling.name, coupling.span} {
  Terms results;
  Terms all;
  for (const Side side : both_sides) {
    if (side == Side::Right && coupling.is_claim()) break;
    const lang::Program& each = *coupling.programs[side];
    append(inputs, on_side(each.inputs, side));
    append(all, on_side(each.variables, side));
    results.push_back(on_side(Outputs(emitter.spec, each).value(), side));
  }
  result = lang::tuple(results);
  std::set<std::string> taken;
  for (const Term& each : free_variables(joined(joined(inputs, all), written_by(product.code)))) {
    const std::string stem =
        each.side() == Side::Logical ? "the " + each.name() : coupling.as_written(to_string(each));
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) name = fmt::format("{} {}", stem, number);
    variables[each] = program.variables.emplace_back(lang::variable(name, Side::Own, each.type()));
    emitter.names.of(NameKind::Variable, name);
  }
  program.inputs = substitute(inputs, variables);
  program.body = renamed(product.code, variables);
  program.result = substitute(result, variables);
}

Printer ProductModule::printer(Names& names, const std::string& suffix) const {
  Printer made(names);
  for (const auto& [original, own] : variables)
    made.spell(original, names.of(NameKind::Variable, own.name()) + suffix);
  return made;
}

Marginal marginal_of(const ProductModule& module, const lang::Spec& spec, const lang::Coupling& coupling,
                     const Proof& proof, Side side) {
  const lang::Program& program = *coupling.programs[side];
  Translator translator(module, program, side);
  kernel::Judgment judgment = {
      terms_of(translator.tied(proof.pre, coupling.span)), {module.program.body, program.body}, {}};
  const Term output = Outputs(spec, program).value();
  judgment.post.push_back(
      {equal(translator.moved(on_side(output, side)), on_side(output, Side::Right)),
       {coupling.span, "product", "the product of the two programs may not return what they do"}});
  for (kernel::Obligation each : coupling.is_claim() && !coupling.ensures.empty()
                                     ? kernel::judgment_of(coupling).post
                                     : kernel::Obligations()) {
    each.formula = move_side(each.formula, Side::Left, Side::Right);
    judgment.post.push_back(each);
  }
  return {judgment, translator.translate(proof)};
}

}  // namespace couplet::emitter
