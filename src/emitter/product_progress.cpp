// Why a loop of the product ends, from why the programs' own loops do.
#include "product.hpp"

namespace couplet::emitter {
namespace {

using kernel::Proof;

const lang::Block& product_round(const ProductModule& module, const Proof& proof) {
  const auto made =
      std::ranges::find_if(module.product.loops, [&](const auto& entry) { return entry.second == proof.step; });
  return made->first->body();
}

lang::Block product_draws(const ProductModule& module, const Proof& proof) {
  return statements_of<lang::form::Sample>(product_round(module, proof));
}

}  // namespace

/// Each of the product's draws comes from the draw of the program that stands at the same place.
kernel::Progress progress_on_product(const ProductModule& module, const lang::Bindings& moves,
                                     const kernel::Progress& progress, Side side, const Proof& proof) {
  kernel::Progress made = {
      substitute(progress.variant, moves), progress.ceiling, progress.floor, {}, progress.span};
  const lang::Block draws = statements_of<lang::form::Sample>(proof.code[side][0]->body());
  for (const lang::StatementPtr& draw : product_draws(module, proof)) {
    kernel::GoodSamples& lucky = made.lucky.emplace_back();
    for (std::size_t i = 0; i < std::min(draws.size(), progress.lucky.size()); ++i) {
      if (draws[i]->span == draw->span && draws[i]->target().type() == draw->target().type())
        lucky = progress.lucky[i];
    }
    lucky.samples = substitute(lucky.samples, moves);
  }
  return made;
}

std::vector<kernel::Stop> stops_on_product(const ProductModule& module, const kernel::rule::WhileByRounds& rule,
                                           const Proof& proof) {
  const lang::Block own = statements_of<lang::form::While>(proof.code[rule.side][0]->body());
  return mapped(statements_of<lang::form::While>(product_round(module, proof)),
                [&](const lang::StatementPtr& made) {
                  std::size_t same = 0;
                  for (std::size_t i = 0; i < own.size(); ++i) {
                    if (own[i]->span == made->span && on_side(own[i]->guard(), rule.side) == made->guard())
                      same = i;
                  }
                  return rule.inner.at(same);
                });
}

/// The left variant counts for more than all of the right one, so the product's falls if that of a loop that
/// moves does.
kernel::Progress joint_progress(const ProductModule& module, const lang::Bindings& moves,
                                const kernel::rule::AdvanceAlmostSurely& rule, const Proof& proof) {
  using lang::apply;
  const auto moved = [&](const Term& term) { return substitute(term, moves); };
  const Term zero = lang::integer(0);
  Pair<Term> digit;
  Pair<Term> base;
  Pair<kernel::Progress> each;
  for (const Side side : both_sides) {
    each[side] = progress_on_product(module, moves, rule.progress[side], side, proof);
    const Term most = lang::simplify(apply(Op::Max, {zero, each[side].ceiling}));
    const Term within = apply(Op::Max, {zero, apply(Op::Min, {each[side].variant, most})});
    digit[side] = apply(Op::If, {moved(on_side(proof.code[side][0]->guard(), side)), within, zero});
    base[side] = apply(Op::Add, {most, lang::integer(1)});
  }
  kernel::Progress joint = {
      lang::simplify(apply(Op::Add, {apply(Op::Multiply, {digit.left, base.right}), digit.right})),
      lang::simplify(apply(Op::Multiply, {base.left, base.right})),
      lang::simplify(apply(Op::Min, {each.left.floor, each.right.floor})), each.left.lucky, proof.step->span};
  lang::Bindings named;
  for (const Term& fact : proof.pre) {
    if (fact.is(Op::Equal) && contains(proof.ghosts, fact.arg(0)) && fact.arg(1).is(Op::Variable))
      named[fact.arg(1)] = fact.arg(0);
  }
  const lang::Block draws = product_draws(module, proof);
  for (std::size_t i = 0; i < draws.size(); ++i) {
    kernel::GoodSamples& lucky = joint.lucky[i];
    lucky.needed = lucky.needed || each.right.lucky[i].needed;
    for (const Term& sample : each.right.lucky[i].samples) add_unique(lucky.samples, sample);
    // A joint table is the product's own.
    for (const lang::Row& row : !lucky.needed && draws[i]->distribution().table ? draws[i]->distribution().rows()
                                                                                : std::vector<lang::Row>()) {
      const Term weight = substitute(row.weight, named);
      lucky = {true, joined(lucky.samples, {moved(row.value)})};
      if (reads_only(weight, proof.ghosts))
        joint.floor = lang::simplify(
            apply(Op::Min,
                  {joint.floor, apply(Op::If, {apply(Op::Less, {lang::real(0), weight}), weight, lang::real(1)})}));
    }
  }
  return joint;
}

}  // namespace couplet::emitter
