// Reading and writing JSON. A module that includes this links nlohmann-json itself.
#pragma once

#include <nlohmann/json.hpp>

#include "couplet/support/diagnostic.hpp"

namespace couplet {

using Json = nlohmann::ordered_json;

/// Throws Json::exception, or InputError if the nesting is deeper than any of our formats.
inline Json parse_json(const std::string& text) {
  return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    constexpr int deepest = 16;
    if (depth > deepest) throw InputError({}, "limit", "this JSON is nested too deeply");
    return true;
  });
}

/// A file name need not be UTF-8, and JSON must be.
inline std::string dump(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace couplet
