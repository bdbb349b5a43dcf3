// Reading and writing JSON. A module that includes this links nlohmann-json itself.
#pragma once

#include <concepts>
#include <utility>

#include <nlohmann/json.hpp>

#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet {

using Json = nlohmann::ordered_json;

/// Throws Json::exception, or InputError if the nesting is deeper than any of our formats.
Json parse_json(const std::string& text);
/// Also refuses an object that has a key twice, in which two readers may see different things.
Json parse_unambiguous_json(const std::string& text);

/// Throws Json::exception unless the number is whole and fits. The library's own conversion is undefined then.
template <std::integral Whole>
Whole read_whole(const Json& json) {
  const bool fits = json.is_number_unsigned()
                        ? std::in_range<Whole>(json.get<std::uint64_t>())
                        : json.is_number_integer() && std::in_range<Whole>(json.get<std::int64_t>());
  constexpr int number_overflow = 406;
  if (!fits) throw Json::out_of_range::create(number_overflow, "a number is not whole, or is too large", &json);
  return json.get<Whole>();
}

/// A file name need not be UTF-8, and JSON must be.
std::string dump(const Json& json, int indent = 2);

}  // namespace couplet
