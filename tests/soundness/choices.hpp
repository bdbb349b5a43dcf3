// Specs that start as true claims with good hints, of which any part may slip.
#pragma once

#include <random>
#include <span>
#include <string>

namespace couplet::soundness {

/// Makes each choice in the text, from the innermost and first. `«a¦b»` is `a` but for a slip, and `⟦a¦b⟧` is
/// either.
std::string chosen(std::string text, std::mt19937& random);

/// A `$name`, and the text that is chosen for it once for a whole spec.
using Part = std::pair<const char*, const char*>;
/// One of the forms after the declarations, with its parts filled in and every choice made.
std::string one_of(std::span<const char* const> forms, std::span<const Part> parts, const std::string& declarations,
                   std::uint32_t seed);

}  // namespace couplet::soundness
