// The long run of the soundness test, which `scripts/soundness` starts.
#include <atomic>
#include <map>
#include <set>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "couplet/driver/driver.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/parallel.hpp"
#include "couplet/support/text.hpp"

#include "generator.hpp"
#include "translation.hpp"
#include "trial.hpp"

namespace {

using namespace couplet;
using soundness::Trial;

const char* stem_of(const Trial& trial) {
  if (trial.origin == Trial::Origin::Mechanisms) return "ratio";
  if (trial.origin == Trial::Origin::Tables) return "table";
  return trial.origin == Trial::Origin::Bounds || trial.origin == Trial::Origin::Paths ? "bound" : "other";
}

int run(std::uint32_t first, std::size_t count, unsigned jobs, const std::string& keep,
        const std::set<Trial::Origin>& only) {
  const auto examples = soundness::read_examples(COUPLET_SOURCE_DIR "/examples");
  std::vector<Trial> trials;
  std::set<std::string> texts;
  // The generators repeat themselves, and have only so many specs.
  for (std::uint32_t seed = first; trials.size() < count && seed - first < 1000 * count; ++seed) {
    if (Trial trial = soundness::make_trial(seed, examples);
        (only.empty() || only.contains(trial.origin)) && texts.insert(trial.text).second)
      trials.push_back(std::move(trial));
  }
  for_each_index(trials.size(), jobs, [&](std::size_t i) {
    Trial& trial = trials[i];
    try {
      trial = run_trial(trial);
    } catch (const std::exception& error) {
      // It counts like any internal error, and the other specs still get their turn.
      trial.outcome = Trial::Outcome::Unsound;
      trial.faults.push_back(fmt::format("an exception escaped: {}", error.what()));
    }
    if (trial.outcome == Trial::Outcome::Unsound)
      fmt::print("UNSOUND at seed {}: {}\n{}\n", trial.seed, join(trial.faults, "; "), trial.text);
    if (trial.outcome == Trial::Outcome::Accepted && !keep.empty())
      write_atomically(fs::path(keep) / fmt::format("{}{:07}.cpl", stem_of(trial), trial.seed),
                       "// expect: proved\n" + trial.text);
  });
  std::map<Trial::Origin, std::map<Trial::Outcome, std::size_t>> counts;
  std::size_t instances = 0;
  std::size_t spoilt = 0;
  std::size_t deferrals = 0;
  std::size_t unsound = 0;
  for (const Trial& trial : trials) {
    ++counts[trial.origin][trial.outcome];
    instances += trial.instances;
    spoilt += trial.spoilt;
    deferrals += trial.deferrals;
    unsound += trial.outcome == Trial::Outcome::Unsound ? 1 : 0;
  }
  constexpr std::array<const char*, 14> names = {"random, with hints",
                                                 "random, no hints",
                                                 "random, by via",
                                                 "mutated examples",
                                                 "definitions",
                                                 "bounds",
                                                 "loops",
                                                 "paths",
                                                 "unknowns and calls",
                                                 "steps, corollaries",
                                                 "exact means",
                                                 "chains with laws",
                                                 "mechanisms",
                                                 "tables"};
  fmt::print("{:<20} {:>9} {:>9} {:>9} {:>9}\n", "", "accepted", "rejected", "bad input", "unsound");
  for (auto& [origin, row] : counts) {
    fmt::print("{:<20} {:>9} {:>9} {:>9} {:>9}\n", names.at(static_cast<std::size_t>(origin)),
               row[Trial::Outcome::Accepted], row[Trial::Outcome::Rejected], row[Trial::Outcome::BadInput],
               row[Trial::Outcome::Unsound]);
  }
  fmt::print("these different specs are from seeds {} to {}, and the accepted claims held on {} instances\n", first,
             trials.empty() ? first : trials.back().seed, instances);
  fmt::print("with spoilt hints, {} of those claims went to the refuter\n", spoilt);
  fmt::print("deferred programs were compared with their originals on {} instances\n", deferrals);
  return unsound == 0 ? 0 : 1;
}

int run_translations(std::uint32_t first, std::size_t count, unsigned jobs) {
  const driver::Installation easycrypt = driver::discover("easycrypt", Seconds(60));
  std::atomic<std::size_t> agreed = 0;
  std::atomic<std::size_t> unanswered = 0;
  std::atomic<bool> differs = false;
  for_each_index(count, jobs, [&](std::size_t i) {
    const soundness::Translation made = soundness::random_translation(static_cast<std::uint32_t>(first + i));
    const driver::Run run = run_easycrypt(easycrypt, made.proof, 0, {.time_limit = Seconds(30)});
    if (run.result == driver::Run::Result::Accepted) {
      agreed += made.values;
      return;
    }
    // Unfolding a nested recursion under a quantifier can take for ever, which says nothing either way.
    if (run.result == driver::Run::Result::Unknown) {
      ++unanswered;
      return;
    }
    differs = true;
    fmt::print("NOT PROVED at seed {}, line {}: {}\n{}\n", first + i, run.error.line, run.error.message,
               made.proof);
  });
  fmt::print("EasyCrypt proved {} values that exact evaluation computed, and gave no answer on {} of {} files\n",
             agreed.load(), unanswered.load(), count);
  return differs || unanswered * 10 > count ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) try {
  std::uint32_t first = 0;
  std::size_t count = 5000;
  unsigned jobs = 2;
  std::string keep;
  std::string strip;
  bool translations = false;
  std::set<Trial::Origin> only;
  CLI::App app("Checks that whatever the kernel accepts holds under exact evaluation.");
  app.add_option("--first", first, "The first seed");
  app.add_option("--count", count, "How many different specs");
  app.add_option("-j", jobs, "How many at once");
  app.add_option("--keep", keep, "A folder for the accepted specs, to send through EasyCrypt");
  app.add_option("--strip", strip, "Only print this spec without its hints");
  app.add_flag_callback(
      "--bounds",
      [&] {
        only.insert({Trial::Origin::Bounds, Trial::Origin::Paths});
      },
      "Only bounds and paths");
  app.add_flag_callback(
      "--steps", [&] { only.insert(Trial::Origin::Mathematics); }, "Only lemmas in steps, and corollaries");
  app.add_flag_callback(
      "--means", [&] { only.insert(Trial::Origin::Means); }, "Only exact means, and loops with no bounded variant");
  app.add_flag_callback(
      "--laws", [&] { only.insert(Trial::Origin::Laws); }, "Only chains with laws");
  app.add_flag_callback(
      "--privacy", [&] { only.insert(Trial::Origin::Mechanisms); }, "Only mechanisms, with approximate couplings");
  app.add_flag_callback(
      "--tables", [&] { only.insert(Trial::Origin::Tables); }, "Only deferred tables, guesses and sums of ratios");
  app.add_flag("--translations", translations, "Instead, have EasyCrypt prove the values of random expressions");
  CLI11_PARSE(app, argc, argv);
  int status = 0;
  if (strip.empty()) {
    on_large_stack([&] {
      status = translations ? run_translations(first, count, jobs) : run(first, count, jobs, keep, only);
    });
  } else {
    fmt::print("{}", soundness::without_hints(read_file(strip, std::size_t{1} << 20)));
  }
  return status;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "error: %s\n", error.what()));
  return 2;
}
