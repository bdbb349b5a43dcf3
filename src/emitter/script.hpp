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

/// Breaks long lines at their loosest operators.
Script wrapped(const Script& script);

}  // namespace couplet::emitter
