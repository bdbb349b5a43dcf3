#include "couplet/prove/prove.hpp"

#include "couplet/support/text.hpp"

#include "derive.hpp"
#include "search.hpp"

namespace couplet::prove {
namespace {

constexpr std::size_t most_failures = 8;

kernel::Checked check(const Problem& problem, kernel::Derivation derivation, std::size_t enough) {
  return {problem.coupling, std::move(derivation),
          kernel::Discharger(problem.solver, problem.facts, smt::Effort::Full, enough)};
}

/// Follows the hints to the letter. Stops after `enough` failures.
Attempt follow(const Problem& problem, const Hints& hints, std::size_t enough) {
  const Product product = align(problem, hints);
  Derived brief = derive(problem, hints, product, Midpoints::BriefWhereNeeded);
  Attempt attempt = {check(problem, std::move(brief.derivation), enough), hints, brief.remarks};
  // Exact midpoints grow with the square of the code, so past some length the brief ones have the last word.
  constexpr std::size_t most_stages = 250;
  std::size_t stages = 0;
  for_each_stage(product, [&](const Stage& /*stage*/) { ++stages; });
  if (attempt.checked.proved() || !brief.forgot || stages > most_stages) return attempt;
  kernel::Checked exact = check(problem, derive(problem, hints, product, Midpoints::Exact).derivation, 1);
  if (exact.proved()) attempt.checked = std::move(exact);
  return attempt;
}

}  // namespace

Attempt prove(const Problem& problem, bool infer) {
  const lang::Coupling& coupling = problem.coupling;
  if (coupling.via)
    return {check(problem, {{.rule = kernel::Rule::Via, .span = coupling.via->span}}, most_failures), {}};
  std::optional<InputError> misfit;
  try {
    Attempt plain = follow(problem, coupling.hints, infer ? 1 : most_failures);
    if (plain.checked.proved() || !infer) return plain;
  } catch (const InputError& error) {
    // Draws that never meet may yet do so once the search has paired their loops.
    if (!infer || error.diagnostic().code != "hint") throw;
    misfit = error;
  }
  const Found found = search(problem);
  if (misfit && !found.complete) throw InputError(*misfit);
  Attempt attempt = follow(problem, found.hints, most_failures);
  if (!attempt.checked.proved()) attempt.search_notes = found.notes;
  return attempt;
}

std::string with_hints(const std::string& text,
                       const std::vector<std::pair<std::size_t, const lang::Hints*>>& ends) {
  std::string out;
  std::size_t copied = 0;
  for (const auto& [end, hints] : ends) {
    const std::vector<std::string> lines = inferred_lines(*hints);
    if (lines.empty()) continue;
    const std::size_t line_start = text.rfind('\n', end) + 1;
    const bool own_line = trimmed(text.substr(line_start, end - line_start)).empty();
    const std::size_t at = own_line ? line_start : end;
    out += text.substr(copied, at - copied) + (own_line ? "  " : "\n  ") + join(lines, "\n  ") + "\n";
    copied = at;
  }
  return out + text.substr(copied);
}

}  // namespace couplet::prove
