// Random specs: programs, claims and hints, of which a good share are true and a good share false.
#pragma once

#include <cstdint>
#include <string>

namespace couplet::soundness {

std::string random_spec(std::uint32_t seed);

/// Three short programs that return computed values, a coupling for each stage, and a claim `via` the middle one.
std::string random_chain(std::uint32_t seed);

/// The text with one to three small changes that keep it likely to parse.
std::string mutated(const std::string& text, std::uint32_t seed);

/// The text without its invariants, variants, splits and `couple` hints.
std::string without_hints(const std::string& text);

}  // namespace couplet::soundness
