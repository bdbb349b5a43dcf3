#include "trial.hpp"

#include <set>

#include "couplet/check/check.hpp"
#include "couplet/exact/instances.hpp"
#include "couplet/support/collections.hpp"
#include "couplet/support/text.hpp"

#include "generator.hpp"

namespace couplet::soundness {

std::vector<std::string> read_examples(const std::filesystem::path& folder) {
  const std::set<std::filesystem::path> paths(std::filesystem::directory_iterator(folder),
                                              std::filesystem::directory_iterator{});
  return mapped(paths, [](const std::filesystem::path& path) { return Source::load(path.string()).text(); });
}

Trial run_trial(std::uint32_t seed, const std::vector<std::string>& examples) {
  Trial trial = {Trial::Origin::Generated, random_spec(seed)};
  if (seed % 10 == 2) trial = {Trial::Origin::Chained, random_chain(seed)};
  if (seed % 5 == 3) trial = {Trial::Origin::Unhinted, without_hints(trial.text)};
  if (seed % 5 == 4) trial = {Trial::Origin::Mutated, mutated(examples[seed / 5 % examples.size()], seed)};

  check::Report report = check::load(Source("trial.cpl", trial.text));
  // Without search, a wrong hint reaches the kernel as it is.
  check::Checker(
      {.backend = check::Backend::Builtin, .infer = trial.origin == Trial::Origin::Unhinted, .refute = false})
      .check(report);
  if (!report.spec) return trial;
  trial.outcome = report.proved() ? Trial::Outcome::Accepted : Trial::Outcome::Rejected;
  for (const check::Result& result : report.results) {
    if (result.coupling == nullptr || result.verdict != check::Verdict::Proved) continue;
    // The kernel vouches for the whole judgment, so a postcondition that the conclusions imply is tested too.
    lang::Coupling judged = *result.coupling;
    judged.ensures = judged.post();
    smt::Solver solver;
    const exact::Refutation refutation =
        exact::refute(*report.spec, judged, solver, {.tries = 60, .time = smt::Seconds(60)});
    trial.instances += refutation.held;
    if (!refutation.counterexample && refutation.improper == 0) continue;
    trial.outcome = Trial::Outcome::Unsound;
    trial.counterexample = refutation.counterexample
                               ? join(settings_of(judged, refutation.counterexample->instance), ", ")
                               : "a draw is not proper";
  }
  return trial;
}

}  // namespace couplet::soundness
