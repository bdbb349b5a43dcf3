#include "couplet/search/prove.hpp"

#include "couplet/lang/sums.hpp"
#include "couplet/support/text.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

Attempt searched(const Problem& problem, const std::optional<InputError>& misfit) {
  // What is assumed of the neighbours of one vertex says little of two states that are far apart.
  const bool path_first = lang::involves(problem.facts, lang::is_sum);
  if (auto by_path = path_first ? find_path(problem) : std::nullopt) return std::move(*by_path);
  Found found = find_hints(problem);
  if (auto by_path = found.complete || path_first ? std::nullopt : find_path(problem)) return std::move(*by_path);
  if (auto hints = found.complete ? std::nullopt : complete_hints(problem)) found = {std::move(*hints), true};
  if (misfit && !found.complete) throw InputError(*misfit);
  Attempt attempt = follow(problem, found.hints, most_failures);
  if (!attempt.checked.proved()) attempt.search_notes = found.notes;
  return attempt;
}

}  // namespace

Attempt prove(const Problem& problem, bool infer) {
  const lang::Coupling& coupling = problem.coupling;
  infer = infer && !coupling.via;
  if (infer && coupling.hints.path) return find_path(problem).value();
  // A bound that lacks an invariant would fail slowly, and the search starts from the same hints.
  if (infer && !coupling.measures().empty()) {
    if (coupling.hints.empty()) return searched(problem, {});
    const bool bare =
        std::ranges::all_of(coupling.hints.loops, [](const auto& each) { return each.invariants.empty(); });
    if (const Found found = bare ? find_hints(problem) : Found(); found.complete) {
      if (Attempt attempt = follow(problem, found.hints, 1); attempt.checked.proved()) return attempt;
    }
  }
  std::optional<InputError> misfit;
  try {
    Attempt plain = follow(problem, coupling.hints, infer ? 1 : most_failures);
    if (plain.checked.proved() || !infer) return plain;
  } catch (const InputError& error) {
    // Draws that never meet may yet do so once the search has paired their loops.
    if (!infer || error.diagnostic().code != "hint") throw;
    misfit = error;
  }
  return searched(problem, misfit);
}

std::string with_hints(const std::string& text, const lang::Spec& spec,
                       const std::vector<Completion>& completions) {
  std::string out;
  std::size_t copied = 0;
  for (const auto& [coupling, hints, end] : completions) {
    const std::vector<std::string> lines = inferred_lines(*hints, *coupling, spec);
    if (lines.empty()) continue;
    const std::size_t line_start = text.rfind('\n', end) + 1;
    const bool own_line = trimmed(text.substr(line_start, end - line_start)).empty();
    const std::size_t at = own_line ? line_start : end;
    out += text.substr(copied, at - copied) + (own_line ? "  " : "\n  ") + join(lines, "\n  ") + "\n";
    copied = at;
  }
  return out + text.substr(copied);
}

}  // namespace couplet::search
