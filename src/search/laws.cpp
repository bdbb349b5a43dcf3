// Proofs of laws that loops carry, and of the distance to a distribution.
#include "couplet/derive/reversal.hpp"
#include "couplet/prover/terms.hpp"
#include "couplet/search/prove.hpp"
#include "couplet/surface/faults.hpp"
#include "couplet/surface/names.hpp"
#include "couplet/trusted/lang/sums.hpp"

#include "search.hpp"

namespace couplet::search {
namespace {

Attempt checked_by(const Problem& problem, const Hints& hints, kernel::Justification by,
                   std::size_t enough = most_failures) {
  return {{problem.coupling, std::move(by), derive::Discharger(problem.solver, problem.facts, enough)}, hints};
}

/// The one premise of a rule that restates a claim is proved like any claim, but by no rule for a whole theorem.
Attempt by_restating(const Problem& problem, const Hints& hints, const kernel::TheoremRule& step, const Span& span,
                     bool infer) {
  lang::Coupling restated = kernel::restated_by(step, problem.coupling);
  Hints rest = hints;
  rest.carried.clear();
  rest.reverses.clear();
  set_hints(restated, rest);
  const Attempt inner = on_the_code(problem.about(restated), infer);
  if (!inner.checked.justification.is<rule::Direct>()) throw kernel::Misfit({span, "no-rule"});
  Hints found = inner.hints;
  found.carried = hints.carried;
  found.reverses = hints.reverses;
  Attempt whole = checked_by(problem, found, {step, span, inner.checked.justification.premises});
  whole.remarks = inner.remarks;
  whole.unended = inner.unended;
  whole.search_notes = inner.search_notes;
  return whole;
}

Attempt by_mixing(const Problem& problem, const lang::MixingHint& hint) {
  const auto named = [&](const std::string& name) {
    return std::ranges::find(problem.spec.couplings, name, &lang::Coupling::name)->get();
  };
  try {
    return checked_by(problem, hints_of(problem.coupling),
                      {rule::Mixing{named(hint.near), named(hint.law)}, hint.span});
  } catch (const kernel::Misfit& misfit) {
    throw InputError(hint.span, "via", message_of(misfit.blame));
  }
}

Attempt by_event(const Problem& problem, bool infer) {
  const Hints& hints = hints_of(problem.coupling);
  if (!hints.event) throw kernel::Misfit({problem.coupling.conclusions[0].span, "no-rule/event"});
  rule::Event step = {hints.event->event};
  for (const Term& each : on_side(written_by(problem.coupling.programs.left->body), Side::Left)) {
    if (mentions(step.event.body, each))
      step.ghosts.push_back(fresh_variable("first_" + each.name(), each.type(),
                                           joined(names_in(problem.spec, problem.coupling), step.ghosts)));
  }
  return by_restating(problem, hints, step, hints.event->span, infer);
}

Attempt by_reversal(const Problem& problem, Hints hints, bool infer) {
  const lang::Coupling& claim = problem.coupling;
  if (infer) hints = with_reversed_draws(problem, std::move(hints));
  const rule::Carrying step = carrying_step(problem, hints);
  const Span span = step.loops[0].span;
  if (claim.ensures.empty() && std::ranges::all_of(claim.conclusions, &lang::Conclusion::is<lang::conclude::Law>)) {
    try {
      Attempt direct = checked_by(problem, hints, {rule::Reversal{step}, span});
      const auto is_at_the_end = [](const derive::Failure& each) { return code_of(each.blame) == "conclusion"; };
      if (direct.checked.proved() || !std::ranges::all_of(direct.checked.failures, is_at_the_end)) return direct;
    } catch (const kernel::Misfit& misfit) {
      if (misfit.blame.fault != "law-shape/rest") throw;
    }
  }
  return by_restating(problem, hints, rule::ReversalThen{step}, span, infer);
}

/// What `steps >= a * ln(m) + ...` suggests that a coupling shows: `m * (1 - 1 / a) ^ steps`.
Term rate_behind(const Term& threshold) {
  if (!threshold.is(Op::AtLeast) && !threshold.is(Op::AtMost)) return {};
  const Term& time = threshold.arg(threshold.is(Op::AtLeast) ? 0 : 1);
  const Term& least = threshold.arg(threshold.is(Op::AtLeast) ? 1 : 0);
  const Terms logarithms = prover::ground_terms({least}, [](const Term& each) { return each.is(Op::Ln); });
  if (!time.is(Op::ToReal) || logarithms.empty()) return {};
  // The inverse of the factor of the logarithm.
  const std::function<Term(const Term&)> gap_in = [&](const Term& part) {
    if (part == logarithms[0]) return lang::real(1);
    for (std::size_t i = 0; i < part.args().size(); ++i) {
      const Term inner = gap_in(part.arg(i));
      if (inner && part.is(Op::Add)) return inner;
      if (inner && part.is(Op::Multiply)) return lang::apply(Op::Divide, {inner, part.arg(1 - i)});
      if (inner && part.is(Op::Divide) && i == 0)
        return inner.is(Op::Divide) ? inner.with({lang::simple_product(part.arg(1), inner.arg(0)), inner.arg(1)})
                                    : times(inner, part.arg(1));
    }
    return Term();
  };
  const Term gap = gap_in(least);
  const Term& size = logarithms[0].arg(0);
  return gap ? times(size.is(Op::Divide) ? size.arg(0) : size,
                     lang::apply(Op::Power, {minus(lang::real(1), gap), time.arg(0)}))
             : Term();
}

}  // namespace

std::optional<Attempt> by_its_rate(const Problem& problem) {
  const lang::Coupling& coupling = problem.coupling;
  const auto* distance =
      coupling.conclusions.size() == 1 ? coupling.conclusions[0].as<lang::conclude::DistanceBound>() : nullptr;
  if (distance == nullptr || lang::involves({distance->bound}, lang::is_power)) return std::nullopt;
  for (const Term& known : conjuncts(lang::all_of(joined(terms_of(coupling.pre), problem.facts)))) {
    const Term bound = rate_behind(logic::written_out(known));
    if (!bound) continue;
    lang::Coupling rated = coupling;
    std::get<lang::conclude::DistanceBound>(rated.conclusions[0].form).bound = bound;
    const Attempt found = on_the_code(problem.about(rated), true);
    if (!found.checked.proved()) continue;
    if (Attempt attempt = follow(problem, found.hints, 1); attempt.checked.proved()) return attempt;
  }
  return std::nullopt;
}

std::optional<Attempt> by_laws(const Problem& problem, bool infer) {
  const lang::Coupling& claim = problem.coupling;
  if (const auto& mixing = hints_of(claim).mixing) return by_mixing(problem, *mixing);
  if (std::ranges::any_of(claim.conclusions, &lang::Conclusion::is<lang::conclude::Nearness>))
    return by_event(problem, infer);
  const Hints hints = derive::with_stationary_laws(claim, hints_of(claim));
  for (const lang::ReverseHint& each : hints.reverses) {
    const auto is_carried = [&](const lang::StatementPtr& loop) {
      return contains(loop->body(), each.draw) &&
             contains(mapped(hints.carried, std::mem_fn(&lang::CarriedHint::loop)), loop->label);
    };
    if (std::ranges::none_of(statements_of<form::While>(claim.programs.left->body), is_carried))
      throw InputError(each.span, "hint", "`reverse` is for a loop that has a law", {"write `invariant x ~~ D`"});
  }
  if (hints.carried.empty()) return std::nullopt;
  return by_reversal(problem, hints, infer);
}

}  // namespace couplet::search
