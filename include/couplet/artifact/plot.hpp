// Pictures of an evaluation.
#pragma once

#include "couplet/check/eval.hpp"

namespace couplet::artifact {

/// The two distributions as bars, or over a sweep the two sides of each conclusion as lines.
std::string plot_svg(const check::EvalResult& result);

/// Throws InputError rather than replace a file that is not one of these plots.
void write_plot(const check::EvalResult& result, const std::filesystem::path& path);

}  // namespace couplet::artifact
