// The library's parser and printer are slow to compile, so only this file holds them.
#include "couplet/support/json.hpp"

#include <set>

namespace couplet {

Json parse_json(const std::string& text) {
  return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    constexpr int deepest = 16;
    if (depth > deepest) throw InputError({}, "limit", "this JSON is nested too deeply");
    return true;
  });
}

Json parse_unambiguous_json(const std::string& text) {
  parse_json(text);
  std::vector<std::set<std::string>> keys;
  return Json::parse(text, [&](int /*depth*/, Json::parse_event_t event, Json& value) {
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second)
      throw InputError({}, "json", "this JSON has the key " + value.dump() + " twice");
    return true;
  });
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace couplet
