// The whole path of a spec, from its text to a verdict on each of its lemmas and couplings.
#pragma once

#include <mutex>

#include "couplet/certificate/certificate.hpp"
#include "couplet/check/judge.hpp"
#include "couplet/search/prove.hpp"
#include "couplet/support/source.hpp"
#include "couplet/surface/hints.hpp"
#include "couplet/syntax/read.hpp"
#include "couplet/trusted/theorems/environment.hpp"

namespace couplet::check {

enum class Backend { Auto, Builtin, EasyCrypt, Both };
enum class Verdict { Proved, Unknown, Failed, Refuted };

/// A line of a message that starts so is a hint, ready to be pasted into its theorem.
constexpr std::string_view pasted_hint = "  show ";

struct Options {
  Backend backend = Backend::Auto;
  bool infer = true;
  bool refute = true;
  /// Whether EasyCrypt proofs state every obligation by itself.
  bool detailed = false;
  /// Whether the process ends after one call of `check_files`, and so need not tidy up.
  bool last_run = false;
  unsigned jobs = 1;
  /// For each theorem, and for each run of EasyCrypt.
  Seconds time_limit = Seconds(600);
  std::string easycrypt = "easycrypt";
  std::filesystem::path cache = {};
  std::function<void(const std::string& file, int line, int lines)> on_progress = {};
  /// Whether the caller has no use for the hints and derivations.
  bool verdicts_only = false;
};

struct Result {
  std::string name;
  Span span;
  /// Null for a lemma or a corollary.
  const lang::Coupling* coupling = nullptr;
  Verdict verdict = Verdict::Unknown;
  /// Who gave a verdict: "builtin", "easycrypt".
  std::vector<std::string> checkers = {};
  /// Whether EasyCrypt's verdict is remembered from an earlier run.
  bool cached = false;
  /// The user's hints, and the inferred ones.
  lang::Hints hints = {};
  Diagnostics diagnostics = {};
  /// Null for a coupling or a claim.
  const lang::Fact* fact = nullptr;
  /// The lemmas with scripts that it rests on, which only EasyCrypt can check.
  theorems::Scripts scripts = {};

  /// The diagnostics in the user's names: in a claim, variables have no side.
  [[nodiscard]] Diagnostics as_written() const;
};

struct Report {
  std::string path;
  std::optional<Source> source = {};
  /// Null after bad input.
  std::unique_ptr<lang::Spec> spec = {};
  /// About the file as a whole. Each result has its own.
  Diagnostics diagnostics = {};
  std::vector<Result> results = {};
  /// The best derivation of each coupling, proved or not.
  certificate::Certificate certificate = {};
  syntax::Imported imported = {};
  syntax::BoundNames bound = {};
  /// What the kernel has taken. The built-in checker calls nothing else proved.
  std::unique_ptr<theorems::Environment> proved_so_far = {};

  /// The path of the file that a place is in.
  [[nodiscard]] const std::string& path_of(const Span& span) const;
  /// Null unless that is the path of the spec or of one of its imports.
  [[nodiscard]] const Source* source_at(const std::string& file) const;
  /// Of all that the spec is read from.
  [[nodiscard]] std::string digest() const;
  [[nodiscard]] Diagnostics all_diagnostics() const;
  /// A lemma of the standard library is mentioned only if something is wrong with it.
  [[nodiscard]] bool is_worth_telling(const Result& result) const;
  [[nodiscard]] bool proved() const;
  /// Whether the kernel has taken each theorem, some perhaps as following from scripts.
  [[nodiscard]] bool proved_up_to_scripts() const;
  /// Every lemma and coupling, for the emitter, with the arguments that the certificate has.
  [[nodiscard]] emitter::Selection selection() const;
  /// The same, but an argument that it lacks is looked for, and added to it.
  [[nodiscard]] emitter::Selection open_selection();
  [[nodiscard]] std::string file_name() const { return std::filesystem::path(path).filename().string(); }
};

/// The spec is in order, and yet no proof could be written.
class Unwritten : public InputError {
 public:
  using InputError::InputError;
};

/// Where the imports of the spec at a path are: beside it, or under the names that its bundle gave them.
syntax::Files files_for(const std::string& path);

/// Reads and types a spec, and no more.
Report load(const std::string& path, Seconds time_limit = Options().time_limit);
Report load(Source source);
Report load(Source source, const syntax::Files& files, Seconds time_limit = Options().time_limit);

class Checker {
 public:
  explicit Checker(Options options);

  /// Finds derivations, and has them checked as the options say.
  void check(Report& report);
  /// Checks `report.certificate` with the kernel. Nothing is searched for, but the arguments if it has none.
  void recheck(Report& report) const;
  /// Several files at a time. `on_report` sees each report once, in the order of `paths`.
  std::vector<Report> check_files(const std::vector<std::string>& paths,
                                  const std::function<void(const Report&)>& on_report);

  /// Makes the derivations just what reading them from a certificate gives, so that every command emits the same
  /// text.
  static void normalize(Report& report);
  /// The EasyCrypt file of a report. Throws Unwritten if that takes too long.
  [[nodiscard]] emitter::Document write(const Report& report, const std::string& source_name,
                                        const emitter::Selection& selection) const;

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] bool uses_easycrypt() const { return options_.backend != Backend::Builtin; }
  /// "checked by the built-in checker and EasyCrypt r2026.06"
  std::string who_checked(const Result& result);
  /// Looks for EasyCrypt on first use.
  const driver::Installation& installation();
  [[nodiscard]] driver::RunOptions run_options(const std::string& file) const;

 private:
  void check(Report& report, prover::Prover& first_solver, unsigned jobs);
  void ask_easycrypt(Report& report);

  Options options_;
  std::once_flag discovered_;
  driver::Installation installation_;
};

/// The verdicts that an earlier check gave, by name.
using Settled = std::map<std::string, Verdict>;

/// The built-in checker, for an editor. `on_result` sees each theorem that is not `settled` as soon as its verdict
/// is final. Hints that do not fit their programs leave only their own theorem unchecked.
void check_one_by_one(Report& report, const Settled& settled, prover::Prover& solver, Seconds time_limit,
                      const std::function<void(const Result&)>& on_result);

const char* name_of(Verdict verdict);
/// "lemma", "corollary", "claim" or "coupling".
const char* kind_of(const Result& result);
/// With the scripts that it rests on.
std::string verdict_of(const Result& result);
/// 2 for bad input, else 1 for a failed or refuted claim, else 3 for an unknown one, else 0.
int exit_status(const std::vector<Report>& reports);
/// A word as a POSIX shell reads it back.
std::string shell_quoted(const std::string& word);

}  // namespace couplet::check
