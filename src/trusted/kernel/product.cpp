#include "couplet/trusted/kernel/product.hpp"

#include "rules.hpp"

namespace couplet::kernel {
namespace {

using lang::Block;
using lang::Statement;

class ProductBuilder {
 public:
  Block build(const Proof& proof) {
    Block code = std::visit([&](const auto& step) { return of(step, proof); }, proof.step->rule);
    product.lengths[&proof] = code.size();
    return code;
  }

  Product product;

 private:
  static lang::StatementPtr assign(const Term& target, const Term& value, const Span& span) {
    return lang::shared({form::Assign{target, value}, span});
  }
  static Term guard(const Proof& proof, Side side) { return on_side(proof.code[side].at(0)->guard(), side); }

  static bool sets_one_variable(const Statement& conditional) {
    const Block both = joined(conditional.body(), conditional.otherwise());
    return conditional.body().size() == 1 && both.size() == 2 && both[0]->is<form::Assign>() &&
           both[1]->is<form::Assign>() && both[0]->target() == both[1]->target();
  }

  /// `x := e` under the condition `c` is `x := c ? e : x`.
  static void flatten(const Block& block, Side side, const Term& condition, Block& out) {
    for (const lang::StatementPtr& statement : block) {
      const Term value = on_side(
          statement->is<form::Assign>() ? statement->value() : std::get<form::If>(statement->form).guard, side);
      if (statement->is<form::Assign>()) {
        const Term target = on_side(statement->target(), side);
        out.push_back(assign(target, condition.is_true() ? value : lang::apply(Op::If, {condition, value, target}),
                             statement->span));
        continue;
      }
      const Term test = lang::unique_variable("test", value.type());
      out.push_back(assign(test, value, statement->span));
      if (condition.is_true() && sets_one_variable(*statement)) {
        const Term either = lang::apply(Op::If, {test, on_side(statement->body()[0]->value(), side),
                                                 on_side(statement->otherwise()[0]->value(), side)});
        out.push_back(assign(on_side(statement->body()[0]->target(), side), either, statement->span));
        continue;
      }
      flatten(statement->body(), side, lang::all_of({condition, test}), out);
      flatten(statement->otherwise(), side, lang::all_of({condition, negation(test)}), out);
    }
  }

  Block branch(const Term& condition, const Proof& proof) {
    const std::array<Block, 2> paths = {build(proof.premises.at(0)), build(proof.premises.at(1))};
    if (is_void(proof.premises[0])) return paths[1];
    if (is_void(proof.premises[1])) return paths[0];
    return {lang::shared({form::If{condition, paths}, proof.step->span})};
  }

  /// It runs while the loop on `side` does, or with `either` while either loop does.
  Block loop(const Proof& proof, Side side, Block body, bool either = false) {
    const Term running =
        either ? lang::any_of({guard(proof, Side::Left), guard(proof, Side::Right)}) : guard(proof, side);
    const lang::StatementPtr made =
        lang::shared({form::While{running, std::move(body)}, proof.code[side].at(0)->span});
    product.loops[made.get()] = proof.step;
    return {made};
  }

  /// Draws into temporaries, since a coupling may read the values that the samples replace.
  static Term draw(const Block& draws, Side side, Block& out) {
    return lang::tuple(mapped(draws, [&](const lang::StatementPtr& each) {
      const Term sample = lang::unique_variable(each->target().name(), each->target().type());
      out.push_back(lang::shared({form::Sample{sample, each->distribution().on_side(side)}, each->span}));
      return sample;
    }));
  }

  void hand_over(const Block& draws, Side side, const Term& sample, Block& out) {
    const Terms parts = components(sample, draws.size());
    for (std::size_t i = 0; i < draws.size(); ++i)
      product.samples.insert(
          out.emplace_back(assign(on_side(draws[i]->target(), side), parts.at(i), draws[i]->span)).get());
  }

  static Block of(const rule::Skip& /*step*/, const Proof& /*proof*/) { return {}; }
  static Block of(const rule::Absurd& /*step*/, const Proof& /*proof*/) { return {}; }
  static Block of(const rule::Call& /*step*/, const Proof& /*proof*/) { throw Misapplied("a call has no product"); }
  static Block of(const rule::SampleMonotone& /*step*/, const Proof& /*proof*/) {
    throw Misapplied("this coupling of two ranges has no product");
  }
  static Block of(const rule::SampleAtCost& /*step*/, const Proof& /*proof*/) { throw inexact(); }
  static Block of(const rule::CallAtCost& /*step*/, const Proof& /*proof*/) { throw inexact(); }
  static Block of(const rule::WhileLed& /*step*/, const Proof& /*proof*/) { throw inexact(); }
  static Misapplied inexact() { return Misapplied("a step that has a cost has no product"); }
  Block of(const rule::Conseq& /*step*/, const Proof& proof) { return build(proof.premises.at(0)); }
  Block of(const rule::Swap& /*step*/, const Proof& proof) { return build(proof.premises.at(0)); }
  Block of(const rule::Split& /*step*/, const Proof& proof) { return build(proof.premises.at(0)); }
  Block of(const rule::Unroll& /*step*/, const Proof& proof) { return build(proof.premises.at(0)); }
  Block of(const rule::WhileSkipped& /*step*/, const Proof& proof) { return build(proof.premises.at(0)); }

  Block of(const rule::WhileAsDraw& step, const Proof& proof) {
    const Terms others =
        filtered(written_by(proof.code[step.side]), [&](const Term& each) { return each != step.variable; });
    append(product.lost, on_side(others, step.side));
    return build(proof.premises.at(1));
  }

  Block of(const rule::Case& step, const Proof& proof) { return branch(step.condition, proof); }
  Block of(const rule::If& /*step*/, const Proof& proof) { return branch(guard(proof, Side::Left), proof); }
  Block of(const rule::IfOneSide& step, const Proof& proof) { return branch(guard(proof, step.side), proof); }

  Block of(const rule::Sequence& /*step*/, const Proof& proof) {
    const Block first = build(proof.premises.at(0));
    return joined(first, build(proof.premises.at(1)));
  }

  Block of(const rule::Remember& step, const Proof& proof) {
    return joined({assign(step.ghost, step.value, proof.step->span)}, build(proof.premises.at(0)));
  }

  Block of(const rule::Assign& /*step*/, const Proof& proof) {
    Block code = build(proof.premises.at(0));
    for (const Side side : both_sides) flatten(proof.code[side], side, lang::boolean(true), code);
    return code;
  }

  Block trailing_loop(const Proof& proof) {
    const Block before = build(proof.premises.at(1));
    return joined(before, loop(proof, Side::Left, build(proof.premises.at(0))));
  }
  Block of(const rule::While& /*step*/, const Proof& proof) { return trailing_loop(proof); }
  Block of(const rule::WhilePartial& /*step*/, const Proof& proof) { return trailing_loop(proof); }

  Block leading_loop(const Proof& proof, Side side, Block body, bool either = false) {
    const Block first = loop(proof, side, std::move(body), either);
    return joined(first, build(proof.premises.back()));
  }

  /// The ghost of a round is the variant's bound at its end.
  template <class Rule>
  static lang::StatementPtr bounding(const Rule& step, const Proof& proof) {
    return assign(step.ghost, lang::apply(Op::Subtract, {step.variant, lang::integer(1)}), proof.step->span);
  }

  Block of(const rule::WhileOneSide& step, const Proof& proof) {
    return leading_loop(proof, step.side, joined({bounding(step, proof)}, build(proof.premises.at(0))));
  }

  Block alone(Side side, const Proof& proof) { return leading_loop(proof, side, build(proof.premises.at(0))); }
  Block of(const rule::WhileAlmostSurely& step, const Proof& proof) { return alone(step.side, proof); }
  Block of(const rule::WhileUnbounded& step, const Proof& proof) { return alone(step.side, proof); }
  Block of(const rule::WhileByRounds& step, const Proof& proof) { return alone(step.side, proof); }

  Block of(const rule::Nest& step, const Proof& proof) {
    const Block ghosts = {bounding(step, proof), assign(step.mark, step.marked, proof.step->span)};
    return leading_loop(proof, step.side, joined(ghosts, build(proof.premises.at(0))));
  }

  Block paced_round(const Pace& pace, const Proof& proof) {
    Block round = build(proof.premises.at(2));
    for (const Side side : {Side::Right, Side::Left}) {
      if (pace.when[side].is_false()) continue;
      round = {lang::shared(
          {form::If{pace.when[side], {build(proof.premises.at(number_of(side) - 1)), round}}, proof.step->span})};
    }
    return round;
  }

  Block of(const rule::Advance& step, const Proof& proof) {
    return leading_loop(proof, Side::Left, joined({bounding(step, proof)}, paced_round(step.pace, proof)), true);
  }

  Block of(const rule::AdvanceAlmostSurely& step, const Proof& proof) {
    return leading_loop(proof, Side::Left, paced_round(step.pace, proof), true);
  }

  Block by_map(const lang::Lambda& map, Side side, const Proof& proof, Block code) {
    Pair<Term> samples;
    const Term& sample = samples[side] = draw(proof.code[side], side, code);
    Term& image = samples[opposite(side)] = map(sample);
    if (image != sample)
      image = code.emplace_back(assign(lang::unique_variable("image", image.type()), image, proof.step->span))
                  ->target();
    for (const Side each : both_sides) hand_over(proof.code[each], each, samples[each], code);
    return code;
  }
  Block of(const rule::Sample& step, const Proof& proof) {
    return by_map(step.map, Side::Left, proof, build(proof.premises.at(0)));
  }
  Block of(const rule::SampleMap& step, const Proof& proof) { return by_map(step.map, step.side, proof, {}); }

  Block of(const rule::SampleOneSide& step, const Proof& proof) {
    Block code = build(proof.premises.at(0));
    const Term sample = draw(proof.code[step.side], step.side, code);
    hand_over(proof.code[step.side], step.side, sample, code);
    return code;
  }

  Block of(const rule::SampleMaximal& /*step*/, const Proof& proof) {
    lang::Compound both = {lang::Distribution::Kind::Maximal};
    for (const Side side : both_sides) both.parts.push_back(proof.code[side].at(0)->distribution().on_side(side));
    return draw_pair(compounded(both, proof.step->span), proof);
  }

  Block of(const rule::SampleJoint& step, const Proof& proof) {
    if (step.rows.empty()) throw Misapplied("a joint table has no row");
    Terms cells;
    for (const lang::Row& row : step.rows) append(cells, {row.value, row.weight});
    const Terms read = free_variables(cells);
    const Terms parameters =
        mapped(read, [](const Term& each) { return lang::unique_variable(name_after(each), each.type()); });
    const lang::Bindings closing = lang::bind(read, parameters);
    const auto rows = mapped(step.rows, [&](const lang::Row& row) {
      return lang::Row{substitute(row.value, closing), substitute(row.weight, closing)};
    });
    const lang::Type& type = step.rows.at(0).value.type();
    const auto table =
        std::make_shared<const lang::Table>(lang::Table{"", parameters, type, rows, proof.step->span});
    return draw_pair({lang::Distribution::Kind::Table, read, table}, proof);
  }

  Block draw_pair(const lang::Distribution& joint, const Proof& proof) {
    const Term pair = lang::unique_variable("pair", joint.type());
    Block code = {lang::shared({form::Sample{pair, joint}, proof.step->span})};
    for (const Side side : both_sides)
      hand_over(proof.code[side], side, components(pair, 2).at(number_of(side) - 1), code);
    return code;
  }
};

}  // namespace

bool is_void(const Proof& proof) {
  const bool forks =
      proof.step->is<rule::Case>() || proof.step->is<rule::If>() || proof.step->is<rule::IfOneSide>();
  return proof.step->is<rule::Absurd>() || (forks && std::ranges::all_of(proof.premises, is_void));
}

Product product_of(const Proof& proof) {
  ProductBuilder builder;
  builder.product.code = builder.build(proof);
  return std::move(builder.product);
}

bool depends_on_lost(const Product& product, const Terms& measured) {
  Terms lost = product.lost;
  const auto reads_lost = [&](const Terms& terms) {
    return std::ranges::any_of(free_variables(terms), [&](const Term& each) { return contains(lost, each); });
  };
  bool steers = false;
  for (bool grown = !lost.empty(); std::exchange(grown, false);) {
    for_each_statement(product.code, [&](const lang::StatementPtr& each) {
      if (!reads_lost(each->expressions())) return;
      steers = steers || !each->is<form::Assign>();
      grown = (each->is<form::Assign>() && add_unique(lost, each->target())) || grown;
    });
  }
  return steers || reads_lost(measured);
}

}  // namespace couplet::kernel
