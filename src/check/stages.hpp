// The stages of a check. Each that takes a `time_limit` gives that much to one theorem, and a part of it to what
// else it does.
#pragma once

#include "couplet/check/check.hpp"
#include "couplet/trusted/base/collections.hpp"

namespace couplet::check {

/// Whether anyone will read the proofs, and not only their verdicts.
inline bool is_read(const Options& options) {
  return !options.verdicts_only || options.backend != Backend::Builtin;
}
void prepare(prover::Prover& prover, const lang::Spec& spec, bool is_read);
/// Errors for assumptions, or preconditions, from which everything would follow.
Diagnostics find_contradictions(const lang::Spec& spec, prover::Prover& solver);
/// Gives the report a result for each lemma and coupling. Returns false, and drops the spec, if its assumptions or
/// a precondition are contradictory.
bool list_results(Report& report, prover::Prover& solver, Seconds time_limit, const Settled& settled = {});
/// What a proof at this place sees without naming it.
lang::Terms facts_at(const Report& report, const Span& place);
/// The theorems that a theorem's proof names or goes through, each with the place where it does.
std::vector<std::pair<std::string, Span>> theorems_under(const Report& report, const Result& result);
/// Proves a lemma or a corollary.
void prove_fact(Report& report, Result& result, prover::Prover& prover, Seconds time_limit);
/// Hands the kernel the proof that the certificate has for a theorem. Nothing else makes its verdict `proved`.
void submit(Report& report, Result& result, smt::Solver& solver);
/// Finds the arguments for a lemma, or for the derivation that the certificate has, and submits them.
void argue_again(Report& report, Result& result, prover::Prover& prover, Seconds time_limit);
/// Lists the results, and proves the lemmas.
bool start_results(Report& report, prover::Prover& solver, Seconds time_limit, const Settled& settled = {});
/// Searches for a derivation, and records the kernel's verdict on it. Returns the error if the hints do not fit the
/// programs.
std::optional<Diagnostic> prove_coupling(Report& report, Result& result, prover::Prover& solver,
                                         const Options& options);
/// Runs `work` on a theorem. If it is stopped, the verdict is unknown, the result says why, and this returns false.
/// `doing` ends the sentence "time ran out ...".
bool in_time(Result& result, Seconds time_limit, const std::string& doing, const std::function<void()>& work);
/// Whether its proof may use the couplings before it, which must then have their verdicts.
bool has_calls(const lang::Coupling& coupling);
/// A warning for each loop whose guard, once true, stays true.
Diagnostics find_endless_loops(const lang::Spec& spec, prover::Prover& solver);
/// Turns the report into one of bad input.
void reject(Report& report, const Diagnostics& errors);

/// The couplings before a place that are proved, and may stand for calls in an exact proof or in an approximate
/// one.
std::vector<const lang::Coupling*> couplings_at(const Report& report, const Span& place, bool is_approximate);

/// Says why obligations failed.
void record(Result& result, const derive::Failures& failures, const lang::Spec& spec, Seconds time_limit);
void record(Result& result, const derive::Attempt& attempt, const lang::Spec& spec, Seconds time_limit);
/// Lines that show a state which is seen to break the obligation, and its exhibits there; nothing if none is found.
std::optional<std::vector<std::string>> failing_state(const lang::Spec& spec, const Span& theorem,
                                                      const derive::Failure& failure);
/// Lines that tell how to go on from an obligation that was not proved: what to paste, and what the library has.
std::vector<std::string> ways_forward(const lang::Spec& spec, const Result& result, const derive::Failure& failure);
/// Adds EasyCrypt's verdict to the kernel's, or with `alone` puts it in its place.
void record(Result& result, const Ruling& ruling, bool alone);

/// Nothing that rests on an unproved theorem is proved.
void settle_dependencies(Report& report);
void settle_dependencies(const Report& report, Result& result);

/// Looks for a counterexample to a claim that is not proved.
void try_to_refute(const Report& report, Result& result, Seconds time_limit);

}  // namespace couplet::check
