// The fields of each rule in a certificate, in order. The reader and the writer both go by this.
#pragma once

#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/kernel/justification.hpp"

namespace couplet::certificate {

/// In the order of `lang::Distribution::Kind`.
inline const std::vector<std::string> distribution_names =
    joined(mapped(lang::families(), [](const lang::Family& each) { return std::string(each.name); }),
           {"table", "unknown"});

/// Calls `field(name, parameter)` for each parameter of `rule`.
template <class Field>
void for_each_field(kernel::Rule& any, Field& field) {
  namespace rule = kernel::rule;
  std::visit(Overloaded{[](rule::Skip&) {},
                        [](rule::Absurd&) {},
                        [](rule::If&) {},

                        [](rule::SampleMonotone&) {},
                        [](rule::SampleMaximal&) {},
                        [&](rule::SampleMap& step) {
                          field("side", step.side);
                          field("map", step.map);
                        },
                        [&](rule::Call& step) { field("coupling", step.by); },
                        [&](rule::SampleAtCost& step) { field("map", step.map); },
                        [&](rule::CallAtCost& step) { field("coupling", step.by); },
                        [&](rule::WhileLed& step) {
                          field("formulas", step.invariant);
                          field("entered", step.entered);
                        },
                        [&](rule::Assign& step) { field("counts", step.counts); },
                        [&](rule::Sequence& step) {
                          field("counts", step.counts);
                          field("formulas", step.midpoint);
                        },
                        [&](rule::Conseq& step) { field("formulas", step.weaker_pre); },
                        [&](rule::Case& step) { field("value", step.condition); },
                        [&](rule::Remember& step) {
                          field("value", step.value);
                          field.ghost(step.ghost);
                        },
                        [&](rule::IfOneSide& step) { field("side", step.side); },
                        [&](rule::While& step) {
                          field("formulas", step.invariant);
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhilePartial& step) {
                          field("formulas", step.invariant);
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhileOneSide& step) {
                          field("side", step.side);
                          field("value", step.variant);
                          field.ghost(step.ghost);
                          field("formulas", step.invariant);
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhileAlmostSurely& step) {
                          field("side", step.side);
                          field("formulas", step.invariant);
                          field("progress", step.progress);
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhileUnbounded& step) {
                          field("side", step.side);
                          field("formulas", step.invariant);
                          field.ghost(step.progress.ceiling);
                          field.with_ghosts({step.progress.ceiling}, [&] { field("progress", step.progress); });
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhileByRounds& step) {
                          field("side", step.side);
                          field("formulas", step.invariant);
                          field("value", step.rounds);
                          field("inner", step.inner);
                          field("potentials", step.potentials);
                        },
                        [&](rule::WhileSkipped& step) { field("side", step.side); },
                        [&](rule::WhileAsDraw& step) {
                          field("side", step.side);
                          field.in_code(step.side, step.variable);
                          field.law(step.side, step.law);
                          field("formulas", step.given);
                          field.ghost(step.outcome);
                        },
                        [&](rule::Advance& step) {
                          field("formulas", step.invariant);
                          field("left", step.pace.when.left);
                          field("right", step.pace.when.right);
                          field("value", step.variant);
                          field.ghost(step.ghost);
                          field("potentials", step.potentials);
                        },
                        [&](rule::AdvanceAlmostSurely& step) {
                          field("formulas", step.invariant);
                          field("left", step.pace.when.left);
                          field("right", step.pace.when.right);
                          field("left_formulas", step.own_invariant.left);
                          field("left_progress", step.progress.left);
                          field("right_formulas", step.own_invariant.right);
                          field("right_progress", step.progress.right);
                          field("potentials", step.potentials);
                        },
                        [&](rule::Nest& step) {
                          field("side", step.side);
                          field("formulas", step.invariant);
                          field("variant", step.variant);
                          field.ghost(step.ghost);
                          field("marked", step.marked);
                          field.ghost(step.mark, "mark");
                          field.in_code(opposite(step.side), step.condition, {step.mark});
                          field("potentials", step.potentials);
                        },
                        [&](rule::Unroll& step) {
                          field("side", step.side);
                          field("from", step.position);
                        },
                        [&](rule::Sample& step) {
                          field("counts", step.counts);
                          field("map", step.map);
                          field("inverse", step.inverse);
                        },
                        [&](rule::SampleOneSide& step) { field("side", step.side); },
                        [&](rule::SampleJoint& step) { field("rows", step.rows); },
                        [&](rule::Swap& step) {
                          field("side", step.side);
                          field("from", step.from);
                          field("to", step.to);
                        },
                        [&](rule::Split& step) {
                          field("side", step.side);
                          field("from", step.position);
                          field.in_code(step.side, step.condition);
                        }},
             any);
}

/// All but its draws.
template <class Loop, class Field>
requires std::same_as<std::remove_const_t<Loop>, kernel::rule::Carried>
void for_each_field(Loop& loop, Field& field) {
  field("state", loop.state);
  field("law", loop.law);
  field("counter", loop.counter);
  field("counts_down", loop.counts_down);
  field("last", loop.last);
}

template <class Field>
void for_each_field(kernel::TheoremRule& any, Field& field) {
  namespace rule = kernel::rule;
  std::visit(Overloaded{[](rule::Direct&) {},
                        [&](rule::KeepCalls& step) {
                          field("left", step.callees.left);
                          field("right", step.callees.right);
                        },
                        [&](rule::Path& step) {
                          field("value", step.variable);
                          field("ends", step.ends);
                          field("rate", step.rate);
                          field("rounds", step.rounds);
                          field("formulas", step.invariant);
                          field.ghosts("cell", step.cell);
                          field.ghosts("before", step.before);
                          field("bound", step.cover, step.cell);
                          field.with_ghosts(step.cell, [&] { field.if_given("weight", step.weight); });
                        },
                        [&](rule::BoundedValues& step) {
                          field("value", step.limit);
                          field("only_where_needed", step.only_where_needed);
                        },
                        [&](rule::BoundedMoves& step) {
                          field("value", step.limit);
                          field("only_where_needed", step.only_where_needed);
                          field("each_run", step.each_run);
                        },
                        [&](rule::Fading& step) {
                          field.ghosts("ghosts", step.ghosts);
                          field("values", step.values);
                          field.with_ghosts(step.ghosts, [&] {
                            field("formulas", step.invariant);
                            field("progress", step.progress);
                            field("potentials", step.potentials);
                          });
                        },
                        [&](rule::Reversal& step) { field("loops", step.loops); },
                        [&](rule::ReversalThen& step) { field("loops", step.loops); },
                        [&](rule::Mixing& step) {
                          field("near", step.near);
                          field("law", step.law);
                        },
                        [&](rule::Event& step) {
                          field("event", step.event);
                          field.ghosts("ghosts", step.ghosts);
                        },
                        [&](rule::Ratio& step) {
                          field.ghost(step.tally.cost, "cost");
                          field.ghost(step.tally.finite, "finite");
                          field.ghosts("ghosts", step.ghosts);
                          field("left", step.callees.left);
                          field("right", step.callees.right);
                          field.if_given("rare", step.rare);
                          field("arguments", step.arguments);
                        },
                        [&](rule::RatioOfLaws& step) {
                          field("left_formulas", step.given.left);
                          field("right_formulas", step.given.right);
                          field("left", step.masses.left);
                          field("right", step.masses.right);
                          field("values", step.values);
                        },
                        [&](rule::Defer& step) {
                          field("side", step.side);
                          field.in_code(step.side, step.table);
                          field.local("fresh", step.fresh);
                          field.local("sample", step.sample);
                        },
                        [](rule::Via&) {}, [](rule::FewRounds&) {}},
             any);
}

}  // namespace couplet::certificate
