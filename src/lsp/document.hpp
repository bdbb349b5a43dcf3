// An open document: its text, what is known of its theorems, and the checks that are under way.
#pragma once

#include "analysis.hpp"
#include "worker.hpp"

namespace couplet::lsp {

/// What a check said of a theorem, or of the file as a whole.
struct Finding {
  check::Verdict verdict = check::Verdict::Unknown;
  /// "checked by ..."
  std::string checked = "not checked";
  std::vector<std::string> hints = {};
  /// With anchors for their places.
  Json diagnostics = Json::array();
};

class Document {
 public:
  using Hire = std::function<std::unique_ptr<Worker>()>;

  Document(std::string its_uri, std::string text) : uri(std::move(its_uri)), text_(std::move(text)) {}

  std::string uri;
  Json version;

  [[nodiscard]] const std::string& text() const { return text_; }
  /// Takes one of the protocol's content changes.
  void change(const Json& edit);
  /// Asks for EasyCrypt's verdicts on the text as it is.
  void save() { is_saved_ = true; }
  /// If the text has changed, or with `imports_too` an import, reads it and checks what has no verdict. Returns
  /// whether anything has changed.
  bool refresh(const Texts& texts, bool imports_too, const Hire& hire);
  /// Takes in what the workers have sent. Returns whether there is news of a theorem.
  bool collect();
  [[nodiscard]] std::vector<const Channel*> channels() const;

  [[nodiscard]] bool is_checking() const { return builtin_.worker != nullptr; }

  /// As of the last `refresh`.
  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
  /// The latest spec that had no errors, if any.
  [[nodiscard]] const lang::Spec* last_spec() const { return last_good_ ? last_good_->report.spec.get() : nullptr; }
  /// Null while it is being checked.
  [[nodiscard]] const Finding* finding(const Theorem& theorem) const;
  [[nodiscard]] const Finding* file_finding() const;
  /// Whether EasyCrypt is at work on it.
  [[nodiscard]] bool awaits_easycrypt(const Theorem& theorem) const;
  /// How far EasyCrypt has come, in percent, if it is at work.
  [[nodiscard]] std::optional<int> progress() const {
    return easycrypt_.worker ? std::optional(easycrypt_.percent) : std::nullopt;
  }

 private:
  /// One checker's findings, by key, and its check that is under way.
  struct Lane {
    std::map<std::string, Finding> findings;
    std::unique_ptr<Worker> worker;
    /// Those of the theorems that it was started for, and that of the whole file.
    std::set<std::string> keys;
    std::string last_key;
    int percent = 0;
  };

  void start(Lane& lane, Json job, std::set<std::string> keys, const Hire& hire);
  static bool collect(Lane& lane);
  static void give_up(Lane& lane, const std::string& why);
  [[nodiscard]] const Finding* builtin_finding(const Theorem& theorem) const;
  void check_builtin(const Hire& hire);
  void check_easycrypt(const Hire& hire);
  void forget_old_findings();

  std::string text_;
  bool is_changed_ = true;
  bool is_saved_ = false;
  std::shared_ptr<const Analysis> analysis_;
  std::shared_ptr<const Analysis> last_good_;
  Lane builtin_;
  Lane easycrypt_;
};

}  // namespace couplet::lsp
