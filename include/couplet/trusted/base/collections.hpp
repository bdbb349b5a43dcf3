// Shorthands for the vector operations that the whole code base uses. They are plain loops, because each use of
// `std::erase_if`, `std::find` or a range `insert` costs the compiler several times as much.
#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

namespace couplet {

template <class Range, class Function>
auto mapped(const Range& items, Function function) {
  std::vector<std::decay_t<decltype(function(*items.begin()))>> result;
  result.reserve(items.size());
  for (const auto& item : items) result.push_back(function(item));
  return result;
}

template <class Item, class Predicate>
std::vector<Item> filtered(const std::vector<Item>& items, Predicate keep) {
  std::vector<Item> kept;
  for (const Item& item : items) {
    if (keep(item)) kept.push_back(item);
  }
  return kept;
}

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  if (items.empty()) items.reserve(more.size());
  for (std::size_t i = 0, count = more.size(); i < count; ++i) items.push_back(more[i]);
}

template <class Item>
std::vector<Item> joined(std::vector<Item> items, const std::vector<Item>& more) {
  append(items, more);
  return items;
}

template <class Item>
std::vector<Item> slice(const std::vector<Item>& items, std::size_t from, std::size_t to) {
  using Offset = typename std::vector<Item>::difference_type;
  return {items.begin() + static_cast<Offset>(from), items.begin() + static_cast<Offset>(to)};
}

template <class Item>
std::vector<Item> without_first(const std::vector<Item>& items, std::size_t count) {
  return slice(items, count, items.size());
}

template <class Range, class Item>
bool contains(const Range& items, const Item& item) {
  if constexpr (requires { items.contains(item); }) {
    return items.contains(item);
  } else {
    for (const auto& each : items) {  // NOLINT(readability-use-anyofallof)
      if (each == item) return true;
    }
    return false;
  }
}

/// Returns whether `item` was new.
template <class Item>
bool add_unique(std::vector<Item>& items, const Item& item) {
  if (contains(items, item)) return false;
  items.push_back(item);
  return true;
}

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace couplet
