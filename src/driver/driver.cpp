#include "couplet/driver/driver.hpp"

#include <mutex>
#include <set>

#include <fmt/core.h>

#include "couplet/driver/audit.hpp"
#include "couplet/support/files.hpp"
#include "couplet/support/process.hpp"
#include "couplet/support/templates.hpp"
#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"
#include "couplet/trusted/base/diagnostic.hpp"

namespace couplet::driver {
namespace {

constexpr const char* own_settings = "[general]\ntimeout = 20\nquorum = 1\n";
constexpr const char* file_name = "Proof.ec";
/// If this dies while a prover is at work, EasyCrypt waits for its answer for ever.
constexpr const char* prover_server = "why3server";
constexpr const char* how_to_install =
    "install EasyCrypt as https://github.com/EasyCrypt/easycrypt describes, with Z3 and CVC5, or use `--backend "
    "builtin`";
constexpr const char* how_to_add_provers = "install Z3 and CVC5, then run `easycrypt why3config`";

std::string variable_or(const char* name, const std::string& otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

/// An `easycrypt.conf` can set the provers, their quorum and the folders that `require` looks in. EasyCrypt reads
/// only the first that it finds, so ours goes ahead of the user's folders, where it still finds its
/// provers.
std::map<std::string, std::string> without_user_settings(const fs::path& folder) {
  write_new_file(folder / "easycrypt" / "easycrypt.conf", own_settings);
  return {{"XDG_CONFIG_HOME", folder.string()},
          {"XDG_CONFIG_DIRS", variable_or("XDG_CONFIG_HOME", variable_or("HOME", "") + "/.config") + ":" +
                                  variable_or("XDG_CONFIG_DIRS", "/etc/xdg")},
          {"EC_IDIRS", ""},
          {"EC_RDIRS", ""}};
}

enum class UserSettings { Hidden, Read };

/// One tactic of the theories `Costs` and `Deferral` has no spelling that all releases read. Only a proof changes,
/// and no statement.
enum class Spelling { Current, Earlier };

std::string spelt_for(Spelling spelling, std::string text) {
  if (spelling == Spelling::Current) return text;
  for (const auto& [moved, state] : {std::pair{"Debt.settle();", "={Ledger.m, Debt.side, Debt.owed}"},
                                     std::pair{"Unseen.draw();", "={State.law, State.cells, State.due}"}})
    text = replaced(text, fmt::format("\neager proc ({})", state),
                    fmt::format("\neager proc (h : {0} ~ {0} : {1} ==> {1}) ({1})", moved, state));
  return text;
}

bool has_two_spellings(const std::string& text) {
  const auto differs = [](const std::string& each) { return spelt_for(Spelling::Earlier, each) != each; };
  return differs(text) || std::ranges::any_of(theories_loaded_by(text), differs, &Theory::text);
}

/// Runs EasyCrypt where no `.eco`, no `.ec` file but our theories and no project file of a parent folder can affect
/// it.
Finished run_alone(const fs::path& program, std::vector<std::string> arguments, const std::string& text,
                   const RunOptions& options, UserSettings settings = UserSettings::Hidden,
                   Spelling spelling = Spelling::Current) {
  const TemporaryFolder folder;
  write_new_file(folder.path() / "easycrypt.project", own_settings);
  write_new_file(folder.path() / file_name, spelt_for(spelling, text));
  for (const Theory* each : theories_loaded_by(text))
    write_new_file(folder.path() / each->file_name(), spelt_for(spelling, each->text));
  const int lines = static_cast<int>(std::ranges::count(text, '\n'));
  return run_command({program, std::move(arguments), folder.path(), options.time_limit,
                      [&](const std::string& line) {
                        if (const auto reached = read_progress(line); reached && options.on_progress)
                          options.on_progress(*reached, lines);
                      },
                      prover_server,
                      settings == UserSettings::Hidden ? without_user_settings(folder.path() / "settings")
                                                       : std::map<std::string, std::string>()});
}

std::string describe_ending(const Finished& finished, const RunOptions& options) {
  constexpr std::size_t longest = 200;
  if (finished.how == Finished::How::TimedOut)
    return fmt::format("EasyCrypt ran out of time after {:g} s; allow more with `--timeout`",
                       options.time_limit.count());
  if (finished.how == Finished::How::LostHelper)
    return fmt::format("EasyCrypt's provers stopped answering, because `{}` ended; run the check again",
                       prover_server);
  const std::string words = read_transcript(finished.output, file_name).last_words.substr(0, longest);
  const std::string said = words.empty() ? "" : " (" + words + ")";
  if (finished.how == Finished::How::NotStarted)
    return fmt::format("EasyCrypt could not be started{}; {}", said, how_to_install);
  const char* how = finished.how == Finished::How::Signalled ? "was killed by signal" : "ended with status";
  return fmt::format("EasyCrypt {} {} without checking the proof{}; if it is broken, {}", how, finished.status,
                     said, how_to_install);
}

/// The file ends in a false lemma. Exit status 0 would show nothing, but refusing that lemma shows that EasyCrypt
/// accepted all before it, outside any open proof, and not in the weak mode that lets every `smt` pass.
Run compile(const Installation& installation, const std::string& text, const RunOptions& options) {
  const std::string whole = text + fill_template("easycrypt/canary.ec");
  const int canary = static_cast<int>(std::ranges::count(whole, '\n'));
  std::vector<std::string> arguments = {"compile", "-script", "-no-eco", "-timeout",
                                        std::to_string(options.prover_seconds)};
  for (const std::string& prover : installation.prover_names()) append(arguments, {"-p", prover});
  if (const std::string& why3 = installation.configuration.why3_file; !why3.empty())
    append(arguments, {"-why3", why3});
  arguments.emplace_back(file_name);
  Finished finished = run_alone(installation.program, arguments, whole, options);
  if (finished.output.find("parse error") != std::string::npos && has_two_spellings(text))
    finished = run_alone(installation.program, arguments, whole, options, UserSettings::Hidden, Spelling::Earlier);
  const std::optional<Transcript::Error> error = read_transcript(finished.output, file_name).error;
  if (finished.how != Finished::How::Exited || finished.status != 1 || !error || error->line < 1 ||
      error->line > canary) {
    return {Run::Result::Unknown, {.message = describe_ending(finished, options)}};
  }
  if (error->line == canary && error->unproved()) return {Run::Result::Accepted};
  return {Run::Result::Rejected, *error};
}

/// What an acceptance is remembered by. Comments and layout do not count, but each byte of a theory that it loads
/// does. The size and date of the program stand for a build that reports no version.
std::string key_of(const Installation& installation, const std::string& text) {
  std::error_code ignored;
  return sha256(fmt::format(
      "{}\n{}\n{}\n{}\n{}\n{}{}", fs::canonical(installation.program, ignored).string(),
      fs::file_size(installation.program, ignored),
      fs::last_write_time(installation.program, ignored).time_since_epoch().count(),
      installation.configuration.version, join(installation.configuration.provers, " "),
      join(sentences_of(text), "\n"),
      join(mapped(theories_loaded_by(text), [](const Theory* each) { return "\n" + each->text; }), "")));
}

bool is_remembered(const std::string& key, const fs::path& cache) {
  std::error_code ignored;
  return !cache.empty() && fs::is_regular_file(cache / key, ignored);
}

void remember(const std::string& key, const fs::path& cache) try {
  if (!cache.empty()) write_atomically(cache / key, "accepted\n");
} catch (const InputError&) {
  // A cache that cannot be written only costs time.
}

/// An unproved goal is a rejection only if the provers work.
Run compile_with_care(const Installation& installation, const std::string& text, const RunOptions& options) {
  Run run = compile(installation, text, options);
  if (!run.error.unproved() || options.provers_work) return run;
  const auto problem = probe_provers(installation, options);
  return problem ? Run{Run::Result::Unknown, {.message = *problem}} : run;
}

std::string loading(const Theory& theory) { return fmt::format("require import {}.\n", theory.stem()); }

/// `require` checks no proof, so the theories are checked first. Starting EasyCrypt takes longer than most of them
/// do, so those that it has not yet accepted go into one file. Says what is wrong, if anything is.
std::optional<std::string> check_theories(const Installation& installation, const Theories& theories,
                                          const RunOptions& options) {
  static std::mutex one_at_a_time;
  static std::set<std::string> accepted;
  const std::lock_guard lock(one_at_a_time);
  std::vector<std::string> keys;
  std::vector<std::string> standard;
  std::string loads;
  std::string bodies;
  for (const Theory* each : theories) {
    const std::string key = key_of(installation, loading(*each) + each->body);
    if (accepted.contains(key) || is_remembered(key, options.cache)) {
      loads += loading(*each);
      continue;
    }
    keys.push_back(key);
    bodies += each->body;
    for (const std::string& name : each->standard) add_unique(standard, name);
  }
  if (keys.empty()) return std::nullopt;
  RunOptions quiet = options;
  quiet.on_progress = {};
  const Run run =
      compile_with_care(installation, fmt::format("require {}.\n{}{}", join(standard, " "), loads, bodies), quiet);
  if (run.result == Run::Result::Unknown) return run.error.message;
  if (run.result == Run::Result::Rejected)
    return fmt::format(
        "this EasyCrypt does not accept couplet's own theories ({}); the manual lists the releases that do",
        run.error.message);
  for (const std::string& key : keys) remember(*accepted.insert(key).first, options.cache);
  return std::nullopt;
}

}  // namespace

std::vector<std::string> Installation::prover_names() const {
  std::vector<std::string> names;
  for (const std::string& prover : configuration.provers) add_unique(names, prover.substr(0, prover.find('@')));
  return names;
}

std::vector<std::string> Installation::missing_provers() const {
  return filtered<std::string>({"Z3", "CVC5"},
                               [&](const std::string& name) { return !contains(prover_names(), name); });
}

Installation discover(const std::string& program, Seconds time_limit) {
  const std::optional<fs::path> path = find_program(program);
  if (!path) return {{}, {}, fmt::format("`{}` was not found; {}", program, how_to_install)};
  const RunOptions options = {std::min(time_limit, Seconds(60))};
  const Finished finished = run_alone(*path, {"config"}, "", options);
  const auto configuration = read_configuration(finished.output);
  if (finished.how != Finished::How::Exited || finished.status != 0 || !configuration)
    return {*path, {}, describe_ending(finished, options)};
  Installation found = {*path, *configuration, {}};
  // The user's settings may be the only place that says where the provers are listed.
  if (!found.missing_provers().empty()) {
    const auto theirs = read_configuration(run_alone(*path, {"config"}, "", options, UserSettings::Read).output);
    if (theirs && theirs->provers.size() > configuration->provers.size()) found.configuration = *theirs;
  }
  if (found.configuration.provers.empty())
    found.problem = fmt::format("EasyCrypt knows no SMT solver; {}", how_to_add_provers);
  return found;
}

Run run_easycrypt(const Installation& installation, const std::string& text, std::size_t assumptions,
                  const RunOptions& options) {
  if (!installation.problem.empty()) return {Run::Result::Unknown, {.message = installation.problem}};
  if (const auto loophole = find_loophole(text, assumptions))
    return {Run::Result::Rejected, {.message = "this is not a complete proof: " + *loophole}};
  const std::string key = key_of(installation, text);
  if (is_remembered(key, options.cache)) return {Run::Result::Accepted, {}, true};
  if (const auto problem = check_theories(installation, theories_loaded_by(text), options))
    return {Run::Result::Unknown, {.message = *problem}};
  Run run = compile_with_care(installation, text, options);
  if (run.result == Run::Result::Accepted) remember(key, options.cache);
  return run;
}

std::optional<std::string> probe_provers(const Installation& installation, const RunOptions& options) {
  const std::vector<std::string> names = installation.prover_names();
  std::vector<Fields> provers;
  provers.reserve(names.size());
  for (const std::string& name : names)
    provers.push_back({{"name", name}, {"number", std::to_string(provers.size())}});
  const Run run =
      compile(installation, fill_template("easycrypt/probe.ec", {{"provers", provers}}), {options.time_limit});
  if (run.result == Run::Result::Unknown) return run.error.message;
  if (run.result == Run::Result::Rejected) {
    const auto index = static_cast<std::size_t>(run.error.line) - 2;
    return fmt::format("EasyCrypt's prover {} cannot prove a trivial goal; {}",
                       index < names.size() ? names[index] : "set-up", how_to_add_provers);
  }
  const std::vector<std::string> missing = installation.missing_provers();
  if (missing.empty()) return std::nullopt;
  return fmt::format("EasyCrypt found no proof, but it lacks {}; {}", join(missing, " and "), how_to_add_provers);
}

fs::path default_cache() {
  for (const auto& [variable, below] :
       {std::pair("XDG_CACHE_HOME", "couplet"), std::pair("HOME", ".cache/couplet")}) {
    if (const char* folder = std::getenv(variable); folder != nullptr && *folder == '/')
      return fs::path(folder) / below;
  }
  return {};
}

}  // namespace couplet::driver
