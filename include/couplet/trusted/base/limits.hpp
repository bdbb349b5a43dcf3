// The stated limits on input. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace couplet::limits {

constexpr std::size_t file_bytes = std::size_t{1} << 20;
constexpr std::size_t imports = 200;
constexpr std::size_t nesting = 200;
constexpr std::size_t expression_depth = 1000;
constexpr std::size_t expanded_terms = 1'000'000;
/// A mean may be longer than that if it is this short with each distinct part counted once.
constexpr std::size_t shared_terms = 20'000;
constexpr std::size_t statements = 20'000;
constexpr std::size_t table_rows = 256;
constexpr std::size_t type_size = 100;
constexpr std::size_t number_digits = 1000;
/// Repeated squaring soon gives products that no machine can multiply out.
constexpr std::size_t factors = 5000;
constexpr std::size_t monomials = 20'000;
/// The calls of functions that one formula may come to.
constexpr std::size_t unfoldings = 20'000;
constexpr std::size_t proof_cases = 2000;
constexpr std::size_t errors = 30;
/// Of a power that is worked out.
constexpr std::size_t number_bits = 1'000'000;

}  // namespace couplet::limits
