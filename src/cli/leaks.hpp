// What `eval` says of a `ratio` or a `private`.
#pragma once

#include "couplet/exact/evaluation.hpp"

#include "output.hpp"

namespace couplet::cli {

/// A chance that may be larger by `doubt`, rounded outwards.
std::string range_text(const exact::Rational& chance, const exact::Rational& doubt);
std::string least_eps_text(const exact::Leak& leak);
std::vector<std::string> leak_lines(const exact::Finding& finding, const exact::Leak& leak,
                                    const lang::Coupling& coupling);
/// The fields that its conclusion gains.
Json leak_as_json(const exact::Leak& leak, const lang::conclude::Ratio& ratio);

}  // namespace couplet::cli
