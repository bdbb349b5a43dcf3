// The library's parser and printer are slow to compile, so only this file holds them.
#include "couplet/support/json.hpp"

namespace couplet {

Json parse_json(const std::string& text) {
  return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    constexpr int deepest = 16;
    if (depth > deepest) throw InputError({}, "limit", "this JSON is nested too deeply");
    return true;
  });
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace couplet
