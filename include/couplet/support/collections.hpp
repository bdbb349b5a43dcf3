// Shorthands for the vector operations that the whole code base uses.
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
std::vector<Item> filtered(std::vector<Item> items, Predicate keep) {
  std::erase_if(items, [&](const Item& item) { return !keep(item); });
  return items;
}

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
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
    return std::find(items.begin(), items.end(), item) != items.end();
  }
}

/// Returns whether `item` was new.
template <class Item>
bool add_unique(std::vector<Item>& items, const Item& item) {
  if (contains(items, item)) return false;
  items.push_back(item);
  return true;
}

}  // namespace couplet
