// Lines that remember where they come from, and the filling of templates with them.
#pragma once

#include "couplet/emitter/emit.hpp"
#include "couplet/support/templates.hpp"

namespace couplet::emitter {

using Script = std::vector<Line>;
using Parts = std::map<std::string, Script>;

/// Fills in templates/easycrypt/<name>.ec. The template's own lines get `origin`, and each of `parts` keeps its
/// own. A part ends its line. It is indented to where it starts if only a bullet or space comes before it.
Script fill(const std::string& name, Fields fields, const Origin& origin = {}, Parts parts = {});

/// `have name : formula`, with its proof on the same line if that is one tactic. With no name, the formula is left
/// on the goal as a premise.
Script have(const std::string& name, const std::string& formula, const Script& reason, const Origin& origin);
/// One after the other, as one sentence if each is one line. The first must leave one goal.
Script chained(const Script& first, Script second);

/// Breaks long lines at their loosest operators.
Script wrapped(const Script& script);

}  // namespace couplet::emitter
