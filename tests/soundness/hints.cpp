// Specs with their hints taken out, or only some put back.
#include <random>
#include <set>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "generator.hpp"

namespace couplet::soundness {
namespace {

using Words = std::vector<std::string>;

bool names_part_of(const std::string& hint, const std::string& split) {
  const Words parts = lines_of(replaced(split.substr(split.rfind(" as ") + 4), ", ", "\n"));
  return std::ranges::any_of(parts,
                             [&](const std::string& part) { return hint.find(" " + part) != std::string::npos; });
}

/// Each line of a text, and whether it is part of a hint.
std::vector<std::pair<std::string, bool>> marked_lines(const std::string& text) {
  static const Words hint_words = {
      "invariant ", "variant ", "split ",        "couple ",   "potential ", "contracts ",
      "bound ",     "advance ", "unroll ",       "nest ",     "law ",       "path ",
      "show ",      "rounds ",  "stays within ", "moves by ", "reverse ",   "for each output ",
      "unless ",    "defer "};
  bool in_hint = false;
  return mapped(lines_of(text), [&](const std::string& line) {
    const bool continues = line.starts_with("    ") || line.starts_with("  }");
    in_hint = (in_hint && continues) || std::ranges::any_of(hint_words, [&](const std::string& word) {
                return line.starts_with("  " + word) && !line.starts_with("  " + word + ":=");
              });
    return std::pair(line + "\n", in_hint);
  });
}

}  // namespace

std::string without_hints(const std::string& text) {
  std::string out;
  for (const auto& [line, is_hint] : marked_lines(text)) out += is_hint ? "" : line;
  return out;
}

std::string with_spoilt_hints(const std::string& text, std::uint32_t seed) {
  std::mt19937 random(seed);
  std::string out;
  for (const auto& [line, is_hint] : marked_lines(text)) {
    const std::size_t way = is_hint ? random() % 3 : 0;
    const bool is_whole = line.starts_with("  invariant ") || line.starts_with("  potential ");
    if (way == 1 && is_whole && line.find("//") == std::string::npos)
      out += replaced(line, "\n", line.starts_with("  invariant ") ? " and false\n" : " - 1000\n");
    else
      out += way == 0 ? line : mutated(line, static_cast<std::uint32_t>(random()));
  }
  return out;
}

Words with_some_hints(const std::string& text, const std::string& hinted, std::size_t most) {
  const Words before = lines_of(text);
  const Words after = lines_of(hinted);
  const std::size_t added = std::min<std::size_t>(after.size() - before.size(), 31);
  const std::size_t ways = std::size_t{1} << added;
  std::mt19937 random(added);
  std::set<std::string> texts;
  for (std::size_t way = 0; added > 0 && way < std::min(ways, most); ++way) {
    std::size_t kept = ways <= most ? way : random();
    auto original = before.begin();
    Words dropped_splits;
    std::string part;
    for (const std::string& line : after) {
      const bool is_old = original != before.end() && line == *original;
      const bool stranded =
          std::ranges::any_of(dropped_splits, [&](const std::string& split) { return names_part_of(line, split); });
      if (is_old || (kept % 2 == 1 && !stranded)) {
        part += line + "\n";
      } else if (line.starts_with("  split ")) {
        dropped_splits.push_back(line);
      }
      if (is_old)
        ++original;
      else
        kept /= 2;
    }
    texts.insert(part);
  }
  return {texts.begin(), texts.end()};
}

}  // namespace couplet::soundness
