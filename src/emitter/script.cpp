#include "script.hpp"

#include "couplet/support/text.hpp"

namespace couplet::emitter {
namespace {

constexpr char marker = '\x01';
constexpr std::size_t width = 110;

/// Breaking before a loose operator, outside brackets, reads best. Lower is better.
int cost_of_break(std::string_view text, std::size_t space, int depth) {
  const std::string_view after = text.substr(space + 1);
  int cost = 9;
  for (const std::string_view tight : {"= ", "<= ", "< ", "+ ", "- ", "then ", "else "})
    cost = after.starts_with(tight) ? 4 : cost;
  for (const std::string_view loose : {"/\\ ", "\\/ ", "=> ", "with "}) cost = after.starts_with(loose) ? 1 : cost;
  if (text[space - 1] == ';' || (text[space - 1] == ',' && !text.substr(0, space).ends_with("(int,"))) cost = 2;
  if (after.starts_with("==> ") || after.starts_with("by ")) cost = 0;
  return cost + 3 * depth;
}

std::size_t best_break(std::string_view text, std::size_t earliest) {
  std::size_t best = std::string_view::npos;
  int lowest = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size() && (at <= width || best == std::string_view::npos); ++at) {
    depth += text[at] == '(' || text[at] == '[' ? 1 : 0;
    depth -= text[at] == ')' || text[at] == ']' ? 1 : 0;
    if (text[at] != ' ' || at < earliest) continue;
    const int cost = cost_of_break(text, at, depth);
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

Script wrapped(const Script& script) {
  constexpr std::size_t deepest = 60;
  constexpr std::size_t shortest = 25;
  Script out;
  for (const Line& line : script) {
    const std::size_t margin = std::min(deepest, line.text.find_first_not_of("+ ")) + 4;
    std::string indent;
    std::string_view rest = line.text;
    while (indent.size() + rest.size() > width) {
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
