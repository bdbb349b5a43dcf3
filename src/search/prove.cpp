#include "couplet/search/prove.hpp"

#include <sstream>

#include "couplet/derive/potentials.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/text.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

Attempt searched(const Problem& problem, const std::optional<InputError>& misfit) {
  // On a long program the search takes many seconds, which a plainly false claim is spared.
  constexpr exact::Patience glance = {.tries = 25};
  if (scale_of(problem.coupling) > 1 && !misfit &&
      exact::refute(problem.spec, problem.coupling, problem.solver, glance).counterexample)
    return follow(problem, hints_of(problem.coupling), most_failures);
  // What is assumed of the neighbours of one vertex says little of two states that are far apart.
  const bool path_first = lang::involves(problem.facts, lang::is_sum);
  if (auto by_path = path_first ? find_path(problem) : std::nullopt) return std::move(*by_path);
  Found found = find_hints(problem);
  if (auto by_path = found.complete || path_first ? std::nullopt : find_path(problem)) return std::move(*by_path);
  if (auto hints = found.complete ? std::nullopt : complete_hints(problem)) found = {std::move(*hints), true};
  if (const auto hints = found.complete ? std::nullopt : find_by_cases(problem)) {
    if (Attempt attempt = follow(problem, *hints, 1); attempt.checked.proved()) return attempt;
  }
  if (misfit && !found.complete) throw InputError(*misfit);
  Attempt attempt = follow(problem, found.hints, most_failures);
  if (attempt.checked.proved()) return attempt;
  if (found.complete && !problem.is_read && problem.coupling.measures().empty()) {
    // An idle invariant may have followed only beside the others, whose terms led the solver to its instances.
    Problem tidy = problem;
    tidy.is_read = true;
    return searched(tidy, misfit);
  }
  attempt.search_notes = found.notes;
  return attempt;
}

/// Whether it is a claim that limits chances or means over a loop.
bool may_take_any_sign(const lang::Coupling& claim) {
  const auto limits = [](const lang::Conclusion& each) {
    return each.is<lang::conclude::Arithmetic>() && !each.arithmetic().limits().empty();
  };
  return claim.is_claim() && has_loop(claim.programs.left->body) && hints_of(claim).laws.empty() &&
         std::ranges::any_of(claim.conclusions, limits);
}

/// Whether each loop counts its rounds or has a plain variant written, and each draw has finitely many values.
bool seems_short(const lang::Coupling& claim) {
  bool is_short = true;
  for_each_statement(claim.programs.left->body, [&](const lang::StatementPtr& each) {
    if (each->is<form::Sample>())
      is_short = is_short && !each->distribution().is_unlisted() && !each->distribution().is_infinite();
    if (!each->is<form::While>() || counter_of(*each, Side::Left)) return;
    const lang::LoopHint* hint = hints_of(claim).find({each->label, {}});
    is_short = is_short && hint != nullptr && hint->variant && !hint->variant->ceiling;
  });
  return is_short;
}

/// A lower bound wants a potential of at most 1. Few laws bound a factorial, a product or an `exp` from above.
bool is_hard_to_cap(const lang::Coupling& claim) {
  return std::ranges::any_of(claim.measures(), &lang::Measure::reversed) &&
         lang::involves(hints_of(claim).terms(), [](const Term& each) {
           return (is_opaque(each) && !lang::is_power(each)) || each.is(Op::Product) ||
                  (each.is(Op::Call) && each.function().recurses_on(Kind::Int));
         });
}

Attempt with_any_sign(const Problem& problem, bool infer) {
  const lang::Coupling restated = problem.coupling.with_any_sign();
  return on_the_code(problem.about(restated), infer);
}

/// Whether it has a mean from below.
bool needs_any_sign(const lang::Coupling& claim) {
  return std::ranges::any_of(claim.conclusions, [](const lang::Conclusion& each) {
    return each.is_exact() && !each.arithmetic().limits().empty();
  });
}

/// With the rule that the hints name, or else the plainest that fits.
Attempt by_guesses(const Problem& problem, bool infer) {
  const lang::Coupling& claim = problem.coupling;
  if (hints_of(claim).fading() != nullptr) return on_the_code(problem.about(claim.with_fading()), infer);
  if (hints_of(claim).stopping) {
    Attempt all = with_any_sign(problem, infer);
    const lang::Coupling fewer = claim.with_any_sign(true);
    if (all.checked.proved() || !needs_any_sign(claim) ||
        std::ranges::all_of(fewer.measures(), &lang::Measure::is_signed))
      return all;
    Attempt some = on_the_code(problem.about(fewer), infer);
    return std::move(some.checked.proved() ? some : all);
  }
  if (!may_take_any_sign(claim)) return on_the_code(problem, infer);
  if (needs_any_sign(claim)) return with_any_sign(problem, infer);
  if (!seems_short(claim)) return on_the_code(problem, infer);
  if (is_hard_to_cap(claim)) return with_any_sign(problem, infer);
  // Where signs are no trouble, the other rule has the shorter proof.
  Attempt first = on_the_code(problem, infer);
  const auto is_on_signs = [](const derive::Failure& each) {
    return contains(std::array{"potential-sign", "bound-sign", "postcondition/needed"}, each.blame.fault);
  };
  if (std::ranges::none_of(first.checked.failures, is_on_signs)) return first;
  Attempt second = with_any_sign(problem, infer);
  return std::move(second.checked.proved() ? second : first);
}

void add_callees(const Block& written, std::vector<const lang::Program*>& callees) {
  for (const lang::StatementPtr& each : statements_of<form::Call>(written)) {
    if (add_unique(callees, each->call().callee)) add_callees(each->call().callee->written, callees);
  }
}

/// A proof in which the couplings of the callees stand for their calls, if that works.
std::optional<Attempt> by_calls(const Problem& problem, bool infer) {
  lang::Coupling coupling = problem.coupling;
  Pair<std::vector<const lang::Program*>> called;
  for (const Side side : both_sides) add_callees(coupling.programs[side]->written, called[side]);
  rule::KeepCalls step;
  for (const lang::Coupling* each : problem.proved) {
    if (!contains(called.left, each->programs.left) || !contains(called.right, each->programs.right)) continue;
    for (const Side side : both_sides) add_unique(step.callees[side], each->programs[side]);
  }
  if (step.callees.left.empty() || coupling.via || hints_of(coupling).path || !coupling.measures().empty())
    return std::nullopt;
  Pair<lang::Program> programs = {*coupling.programs.left, *coupling.programs.right};
  for (const Side side : both_sides)
    programs[side].body = with_calls_of(programs[side].written, step.callees[side]);
  coupling.programs = {&programs.left, &programs.right};
  try {
    Problem with_calls = problem.about(coupling);
    if (coupling.ratio() != nullptr) {
      with_calls.stated = &problem.coupling;
      Attempt attempt = by_costs(with_calls, infer);
      return attempt.checked.proved() ? std::optional(std::move(attempt)) : std::nullopt;
    }
    Attempt attempt = on_the_code(with_calls, infer);
    if (!attempt.checked.proved() || !attempt.checked.justification.is<rule::Direct>()) return std::nullopt;
    attempt.checked = {problem.coupling,
                       {step, coupling.span, attempt.checked.justification.premises},
                       derive::Discharger(problem.solver, problem.facts, 1)};
    if (attempt.checked.proved()) return attempt;
  } catch (const InputError&) {
    // The hints are about the callees' own code, or a call has no partner.
  } catch (const kernel::Misapplied&) {
    // A loop with a call in it has to end by chance.
  }
  return std::nullopt;
}

/// A theorem that the spec does not write out, as comments; none if the text has them already.
std::vector<std::string> quoted(const lang::Coupling& theorem, const lang::Spec& spec, const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stated(to_string(theorem, {&spec}));
  for (std::string line; std::getline(stated, line);) lines.push_back("// " + line);
  return text.find(lines.at(0)) == std::string::npos ? lines : std::vector<std::string>();
}

}  // namespace

Attempt on_the_code(const Problem& problem, bool infer) {
  const lang::Coupling& coupling = problem.coupling;
  if (infer && has_cases(hints_of(coupling))) {
    Attempt plain = follow(problem, hints_of(coupling), most_failures);
    const std::optional<Hints> hints = plain.checked.proved() ? std::nullopt : find_by_cases(problem);
    return hints ? follow(problem, *hints, most_failures) : plain;
  }
  if (infer && hints_of(coupling).path) return find_path(problem).value();
  // A bound that lacks an invariant would fail slowly, and the search starts from the same hints.
  if (infer && !coupling.measures().empty()) {
    if (hints_of(coupling).empty()) return searched(problem, {});
    const bool bare =
        std::ranges::all_of(hints_of(coupling).loops, [](const auto& each) { return each.invariants.empty(); });
    if (const Found found = bare ? find_hints(problem) : Found(); found.complete) {
      if (Attempt attempt = follow(problem, found.hints, 1); attempt.checked.proved()) return attempt;
    }
  }
  std::optional<InputError> misfit;
  try {
    Attempt plain = follow(problem, hints_of(coupling), infer ? 1 : most_failures);
    if (plain.checked.proved() || !infer) return plain;
  } catch (const InputError& error) {
    // Draws that never meet may yet do so once the search has paired their loops.
    if (!infer || error.diagnostic().code != "hint") throw;
    misfit = error;
  }
  return searched(problem, misfit);
}

Attempt as_it_is(const Problem& problem, bool infer) {
  if (std::optional<Attempt> attempt = by_laws(problem, infer)) return std::move(*attempt);
  infer = infer && !problem.coupling.via;
  if (std::optional<Attempt> attempt = infer ? by_its_rate(problem) : std::nullopt) return std::move(*attempt);
  std::optional<Attempt> reusing = by_calls(problem, infer);
  if (reusing) return std::move(*reusing);
  const lang::Coupling& claim = problem.coupling;
  if (claim.ratio() != nullptr) return by_costs(problem, infer);
  if (!infer || !may_be_solved(claim)) return by_guesses(problem, infer);
  std::vector<std::string> notes;
  // No guess gives the limit of optional stopping.
  const bool solves_first = needs_any_sign(claim) && !seems_short(claim) && !hints_of(claim).stopping;
  if (auto solved = solves_first ? solve(problem, notes) : std::nullopt) return std::move(*solved);
  Attempt guessed = by_guesses(problem, true);
  if (guessed.checked.proved()) return guessed;
  if (auto solved = solves_first ? std::nullopt : solve(problem, notes)) return std::move(*solved);
  append(guessed.search_notes, notes);
  return guessed;
}

Attempt prove(const Problem& problem, bool infer) {
  const auto& deferrals = hints_of(problem.coupling).deferrals;
  if (!deferrals.empty()) return by_deferrals(problem, deferrals, infer);
  try {
    Attempt attempt = as_it_is(problem, infer);
    if (attempt.checked.proved() || !infer) return attempt;
    return find_deferrals(problem).value_or(std::move(attempt));
  } catch (const InputError& error) {
    // A mean over a whole table may have no closed form, where that over one cell has.
    if (auto deferred = infer && error.diagnostic().code == "mean" ? find_deferrals(problem) : std::nullopt)
      return std::move(*deferred);
    throw;
  }
}

std::string with_hints(const std::string& text, const lang::Spec& spec,
                       const std::vector<Completion>& completions) {
  std::string out;
  std::size_t copied = 0;
  for (const auto& [coupling, hints, end] : completions) {
    std::vector<std::string> lines = inferred_lines(*hints, *coupling, spec);
    if (stated_by(spec, *coupling) != nullptr) lines = joined(quoted(*coupling, spec, text), lines);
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
