// Pictures of an evaluation, and of coupled runs.
#pragma once

#include "couplet/check/trace.hpp"

namespace couplet::artifact {

/// The two distributions as bars, or over a sweep the two sides of each conclusion as lines.
std::string plot_svg(const check::EvalResult& result);
/// The two paths of each run, and over several the mean of the potential against the bound.
std::string plot_svg(const check::Trace& trace);

/// Throws InputError rather than replace a file that is not one of these plots.
void write_plot(const std::string& svg, const std::filesystem::path& path);

}  // namespace couplet::artifact
