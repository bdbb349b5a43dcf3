#include "script.hpp"

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::emitter {
namespace {

constexpr char marker = '\x01';
constexpr std::size_t width = 116;

/// Breaking before a loose operator, outside brackets, reads best. Lower is better.
int cost_of_break(std::string_view text, std::size_t space, int depth) {
  constexpr int for_each_bracket = 6;
  const std::string_view after = text.substr(space + 1);
  const std::string_view before = text.substr(0, space);
  int cost = after.starts_with('(') ? 7 : 11;
  for (const std::string_view tight : {"* ", "/ ", "@ "}) cost = after.starts_with(tight) ? 6 : cost;
  for (const std::string_view tight : {"+ ", "- "}) cost = after.starts_with(tight) ? 5 : cost;
  for (const std::string_view tight : {"= ", "<= ", "< "}) cost = after.starts_with(tight) ? 4 : cost;
  for (const std::string_view branch : {"then ", "else "}) cost = after.starts_with(branch) ? 3 : cost;
  for (const std::string_view loose : {"/\\ ", "\\/ ", "=> ", "with ", "| "})
    cost = after.starts_with(loose) ? 2 : cost;
  if (const std::size_t binder = before.rfind("fun "); after.starts_with("=> ") &&
                                                       binder != std::string_view::npos &&
                                                       before.find("=>", binder) == std::string_view::npos)
    cost = 11;
  if (depth == 0 && before.ends_with(" =") && (before.starts_with("local ") || before.starts_with("op ")) &&
      before.find(" = ") == std::string_view::npos)
    cost = 0;
  if (before.ends_with(" in")) cost = 2;
  if (before.ends_with(',') && !before.ends_with("(int,")) cost = 3;
  if (before.ends_with(';')) cost = 1;
  if (after.starts_with("==> ") ||
      (after.starts_with("by ") && !before.ends_with("first") && !before.ends_with("last")))
    cost = 0;
  return cost + for_each_bracket * depth;
}

std::size_t best_break(std::string_view text, std::size_t earliest) {
  // A fuller line is worth a slightly worse place.
  constexpr std::size_t columns_for_a_point = 28;
  std::size_t best = std::string_view::npos;
  int lowest = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size() && (at <= width || best == std::string_view::npos); ++at) {
    depth += text[at] == '(' || text[at] == '[' ? 1 : 0;
    depth -= text[at] == ')' || text[at] == ']' ? 1 : 0;
    if (text[at] != ' ' || at < earliest) continue;
    const int cost = cost_of_break(text, at, depth) - static_cast<int>(at / columns_for_a_point);
    if (best != std::string_view::npos && cost > lowest) continue;
    best = at;
    lowest = cost;
  }
  return best;
}

}  // namespace

Script fill(const std::string& name, Fields fields, const Origin& origin, Parts parts) {
  for (const auto& entry : parts) fields.values[entry.first] = marker + entry.first;
  Script script;
  for (std::string& text : lines_of(fill_template("easycrypt/" + name + ".ec", fields))) {
    const std::size_t at = text.find(marker);
    if (at == std::string::npos) {
      script.push_back({std::move(text), origin});
      continue;
    }
    std::string prefix = text.substr(0, at);
    const std::string indent(prefix.find_first_not_of("+ ") == std::string::npos ? prefix.size() : 0, ' ');
    for (Line& line : parts.at(text.substr(at + 1))) {
      line.text.insert(0, std::exchange(prefix, indent));
      script.push_back(std::move(line));
    }
  }
  return script;
}

Script have(const std::string& name, const std::string& formula, const Script& reason, const Origin& origin) {
  const bool is_brief = reason.size() == 1 && !reason[0].text.starts_with("by ");
  return fill("numbers/cut", {{"name", name.empty() ? "" : name + " "}, {"formula", formula}, {"brief", is_brief}},
              origin, {{"reason", reason}});
}

Script chained(const Script& first, Script second) {
  // A `by` takes the rest of its sentence.
  if (first.size() != 1 || second.size() != 1 || first[0].text.find(" by ") != std::string::npos)
    return joined(first, second);
  second[0].text.insert(0, first[0].text.substr(0, first[0].text.size() - 1) + "; ");
  return second;
}

Script wrapped(const Script& script) {
  constexpr std::size_t deepest = 60;
  constexpr std::size_t shortest = 36;
  Script out;
  for (const Line& line : script) {
    const std::size_t margin = std::min(deepest, line.text.find_first_not_of("+ ")) + 4;
    std::string indent;
    std::string_view rest = line.text;
    // `recheck.sh` knows a comment only on a line of its own.
    const bool stays = line.origin.is_ours || (rest.starts_with("(* ") && rest.ends_with(" *)"));
    while (!stays && indent.size() + rest.size() > width) {
      constexpr std::size_t horizon = 4 * width;
      const std::string head = indent + std::string(rest.substr(0, horizon));
      const std::size_t at = best_break(head, margin + shortest);
      if (at == std::string_view::npos) break;
      out.push_back({head.substr(0, at), line.origin});
      rest.remove_prefix(at + 1 - indent.size());
      indent.assign(margin, ' ');
    }
    out.push_back({indent + std::string(rest), line.origin});
  }
  return out;
}

std::string Document::text() const {
  std::string out;
  for (const Line& line : lines) out += line.text + "\n";
  return out;
}

}  // namespace couplet::emitter
