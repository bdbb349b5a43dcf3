// The tactics for the maximal coupling of two laws.
#pragma once

#include "goals.hpp"

namespace couplet::emitter {

/// Puts a fact called `name` in the context: the two laws of `pair` are proper, and have the masses that the kernel
/// gives them. `proper` names the hypotheses from which their side conditions follow.
Script emit_two_laws(Emitter& emitter, const lang::Compound& pair, const std::string& name,
                     const std::string& proper, Printer printer, const Origin& where);

/// The fields of `numbers/maximal` that give the mean over this draw.
void describe_agreement(Emitter& emitter, const GoalWriter& goals, const kernel::Runs& draw, const Printer& printer,
                        Fields& fields);

}  // namespace couplet::emitter
