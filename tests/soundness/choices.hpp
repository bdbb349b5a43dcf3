// Specs that start as true claims with good hints, of which any part may slip.
#pragma once

#include <random>
#include <string>

namespace couplet::soundness {

/// Makes each choice in the text, from the innermost and first. `«a¦b»` is `a` but for a slip, and `⟦a¦b⟧` is
/// either.
std::string chosen(std::string text, std::mt19937& random);

}  // namespace couplet::soundness
