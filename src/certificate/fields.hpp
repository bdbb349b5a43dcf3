// The fields of each rule in a certificate, in order. The reader and the writer both go by this.
#pragma once

#include "couplet/kernel/derivation.hpp"
#include "couplet/support/overloaded.hpp"

namespace couplet::certificate {

/// Calls `field(name, parameter)` for each parameter of `rule`.
template <class Field>
void for_each_field(kernel::Rule& any, Field& field) {
  namespace rule = kernel::rule;
  std::visit(Overloaded{[](rule::Skip&) {}, [](rule::Absurd&) {}, [](rule::If&) {}, [](rule::Via&) {},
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

}  // namespace couplet::certificate
