// From the obligations that the kernel could not discharge to what the user is told.
#include "couplet/surface/faults.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/surface/proofs.hpp"
#include "couplet/surface/runs.hpp"

#include "stages.hpp"

namespace couplet::check {
namespace {

/// What to try next, by the code of a failure. None says to weaken a claim: if it is false, the refuter says so.
std::optional<std::string> advice_for(const kernel::Blame& blame, const Diagnostic& told) {
  static const std::map<std::string, std::string> advice = {
      {"variant-falls", "if it only has a chance to fall, write `variant e up to B`"},
      {"variant-positive", "add a constant to it, or bound it from below in an `invariant`"},
      {"variant-bound", "raise the number after `up to`, or bound the variant in an `invariant`"},
      {"variant-chance",
       "if a chance may be 0, rule that out with `requires`; if it varies, give its least value with `by p`"},
      {"potential-sign", "if no run reaches such a state, rule it out with an `invariant`"},
      {"potential-round",
       "a potential is what is measured so far, plus the mean of what is still to come; a state that no run "
       "reaches needs an `invariant`"},
      {"potential-end",
       "once the guard is false, it must cover what is measured; an `invariant` may be needed to show that"},
      {"potential-start", "look for a potential that starts nearer to the true value"},
      {"potential-start/gap", "make the two sides agree more often, with a `couple` hint"},
      {"mean-stopping",
       "`stays within B` bounds the potential itself; `moves by c` bounds its change in a round, and needs "
       "`rounds`"},
      {"mean-stopping/limit", "it may read constants, and what the program sets before its first draw or loop"},
      {"mean-within", "bound the potential in an `invariant`; if it has no bound, try `moves by`"},
      {"mean-moves",
       "raise the limit; if the moves have no bound, this rule does not apply, though `<=` may still be proved"},
      {"rounds-sign", "it must not be negative when the loop ends either; an `invariant` may show that"},
      {"rounds-fall", "any number that is large enough will do, so try a multiple of it"},
      {"rounds-end", "add the rounds of the loops that follow"},
      {"variant-mean",
       "a loop whose variant drifts upwards may never end; for a chance, try `up to B / potential`"},
      {"variant-mean/leaving", "an `invariant` may show that"},
      {"law-mass",
       "if the law is kept, a `reverse` hint may be missing or wrong: `reverse d := e` gives the sample that "
       "undoes the round, and `reverse d ~~ B` its law"},
      {"law-merge",
       "if the law is kept, a reversed sample must recall what the round overwrites, as in `reverse d := x`"},
      {"path-step", "raise the rate, or make neighbours agree more often with a `couple` hint"},
      {"path-start", "a path gives the distance at the start, times `rate ^ rounds`; look for a smaller rate"}};
  const auto found = advice.find(told.code == code_of(blame) && advice.contains(std::string(blame.fault))
                                     ? std::string(blame.fault)
                                     : told.code);
  return found == advice.end() ? std::nullopt : std::optional(found->second);
}

/// One obligation's share in the verdict.
struct Complaint {
  Verdict verdict;
  Diagnostic diagnostic;
};

/// `patience` is for the search for a state.
Complaint complain(const derive::Failure& failure, const lang::Spec& spec, const Span& theorem, Seconds patience) {
  const kernel::Blame& blame = failure.blame;
  if (!failure.formula) return {Verdict::Failed, {blame.span, code_of(blame), message_of(blame)}};
  // The message is written after the deadline has ended, since the search may use it up.
  const auto state = [&] {
    const Deadline deadline(patience);
    return failing_state(spec, theorem, failure);
  }();
  if (state)
    return {Verdict::Failed,
            {blame.span, code_of(blame), blame.fault == "step" ? "this step is false" : message_of(blame), *state}};
  if (failure.is_step && code_of(blame) == "step")
    return {Verdict::Unknown,
            {blame.span,
             "step",
             message_of(blame),
             {"no proof was found, and no values that break it; try a smaller step, or name a lemma after `by`"}}};
  if (failure.undecided) {
    return {Verdict::Unknown,
            {blame.span, "undecided", "the solver gave up: " + message_of(blame), {"a `lemma` may help it"}}};
  }
  return {Verdict::Unknown,
          {blame.span,
           "undecided",
           "the solver gave up: " + message_of(blame),
           {"it found no proof, but no state was found that breaks this either; a `lemma` may help it"}}};
}

Seconds patience_for(const derive::Failures& failures, Seconds time_limit) {
  return time_limit / (4 * std::max<std::size_t>(1, failures.size()));
}

void add(Result& result, const Complaint& complaint) {
  result.verdict = std::max(result.verdict, complaint.verdict);
  add_once(result.diagnostics, complaint.diagnostic);
}

/// The places of the potentials that the user wrote.
std::vector<Span> written_potentials(const lang::Coupling& coupling) {
  std::vector<Span> places;
  for (const lang::LoopHint& loop : hints_of(coupling).loops) {
    for (const lang::PotentialHint& each : loop.potentials) append(places, {each.value.span, each.bound.span});
  }
  return places;
}

/// A hint that is missing is stood in for, and what then fails says nothing to the user.
std::optional<Complaint> missing_hint(const kernel::Blame& blame, const derive::Attempt& attempt,
                                      const lang::Coupling& coupling) {
  if (code_of(blame).starts_with("variant") && contains(attempt.unended, blame.span))
    return {{Verdict::Failed, {blame.span, code_of(blame), "this loop may not end"}}};
  const bool has_loops = has_loop(joined(coupling.programs.left->body, coupling.programs.right->body));
  if (!code_of(blame).starts_with("potential-") || !has_loops || attempt.hints.path) return std::nullopt;
  const std::vector<Span> written = written_potentials(coupling);
  const bool at_start = code_of(blame) == "potential-start";
  if (at_start ? !written.empty() : contains(written, blame.span)) return std::nullopt;
  return {{Verdict::Failed,
           {blame.span,
            code_of(blame),
            at_start ? "no `potential` or `contracts` is written, and none was found that gives this bound"
                     : "a loop has no `potential` or `contracts`, and none was found for it",
            {"a potential is what is measured so far, plus the mean of what is still to come"}}}};
}

}  // namespace

void record(Result& result, const derive::Failures& failures, const lang::Spec& spec, Seconds time_limit) {
  result.checkers = {"builtin"};
  for (const derive::Failure& each : failures) {
    Complaint complaint = complain(each, spec, result.span, patience_for(failures, time_limit));
    if (result.fact != nullptr && result.fact->is_corollary)
      complaint.diagnostic.message = replaced(complaint.diagnostic.message, "this lemma", "this corollary");
    if (complaint.verdict == Verdict::Unknown && lang::involves_runs({each.formula}))
      complaint.diagnostic.details = {
          "of a run, only what the named theorems state is known: a sign may need an `ensures`, and a constant "
          "`conclude terminates`",
          "an inequality between the means that holds in each final state can be a `have`"};
    const Deadline deadline(patience_for(failures, time_limit));
    if (complaint.verdict == Verdict::Unknown)
      append(complaint.diagnostic.details, ways_forward(spec, result, each));
    add(result, complaint);
  }
}

void record(Result& result, const derive::Attempt& attempt, const lang::Spec& spec, Seconds time_limit) {
  const derive::Failures& failures = attempt.checked.failures;
  const lang::Coupling& coupling = *result.coupling;
  result.checkers = {"builtin"};
  result.hints = attempt.hints;
  bool lacks_steps = false;
  for (const derive::Failure& failure : failures) {
    const std::optional<Complaint> missing = missing_hint(failure.blame, attempt, coupling);
    Complaint complaint =
        missing ? *missing : complain(failure, spec, result.span, patience_for(failures, time_limit));
    Diagnostic& diagnostic = complaint.diagnostic;
    for (const auto& [span, remark] : attempt.remarks) {
      if (span == diagnostic.span) add_unique(diagnostic.details, remark);
    }
    if (const auto advice = advice_for(failure.blame, diagnostic); advice && !missing)
      diagnostic.details.push_back(*advice);
    const Deadline deadline(patience_for(failures, time_limit));
    if (complaint.verdict == Verdict::Unknown) append(diagnostic.details, ways_forward(spec, result, failure));
    lacks_steps = lacks_steps || failure.is_step ||
                  (complaint.verdict == Verdict::Unknown && lang::involves_series({failure.formula}));
    add(result, complaint);
  }
  if (!attempt.search_notes.empty() && !lacks_steps) {
    result.diagnostics.push_back(
        {result.span, "search", attempt.search_notes[0], without_first(attempt.search_notes, 1), Severity::Note});
  }
}

}  // namespace couplet::check
